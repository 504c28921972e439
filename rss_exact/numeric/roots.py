"""The root of a rising function, between two points at which its sign is certain."""

from collections.abc import Callable
from fractions import Fraction

Probe = tuple[Fraction, Fraction]  # a point, and an estimate of the function with its true sign


def narrow(
    function: Callable[[Fraction], Fraction],
    low: Probe,
    high: Probe,
    tolerance: Callable[[Fraction, Fraction], Fraction],
) -> tuple[Fraction, Fraction]:
    """Shrink a bracket, 0 < low < high, until it is no wider than `tolerance(low, high)`.

    Secant steps give the speed and bisection the guarantee; only signs decide what is kept.
    """
    previous, latest, stalled = low, high, 0
    while (width := high[0] - low[0]) > (enough := tolerance(low[0], high[0])):
        x = (low[0] + high[0]) / 2
        if high[0] > 4 * low[0]:
            x = Fraction(2) ** ((_log2(low[0]) + _log2(high[0])) // 2) * Fraction(3, 2)
            x = x if low[0] < x < high[0] else 2 * low[0]
        elif stalled < 2 and latest[1] != previous[1]:
            step = latest[1] * (latest[0] - previous[0]) / (previous[1] - latest[1])
            # A step of at least half the tolerance lands beyond the root, and closes the bracket.
            step = max(abs(step), enough / 2) * (1 if step > 0 else -1)
            grid = Fraction(2) ** _log2(
                max(enough / 64, min(abs(step) ** 2 / high[0], abs(step)) ** 2 / high[0] / 64)
            )
            guess = round((latest[0] + step) / grid) * grid
            x = guess if low[0] < guess < high[0] else x
        probe = (x, function(x))
        if not probe[1]:
            return x, x
        low, high = (probe, high) if probe[1] < 0 else (low, probe)
        progress = high[0] - low[0] <= width / 2 or abs(probe[1]) < abs(latest[1]) / 4
        previous, latest, stalled = latest, probe, 0 if progress else stalled + 1
    return low[0], high[0]


def _log2(x: Fraction) -> int:
    return x.numerator.bit_length() - x.denominator.bit_length()
