"""The weights α_1, ..., α_b, by their series or by the claim alpha-finite, whichever is shorter."""

from bisect import bisect_left
from math import acos, lgamma, log, pi, sqrt

from rss_exact.numeric.arithmetic import Arithmetic, Number, shared
from rss_exact.numeric.gamma import f


@shared
def alphas(ar: Arithmetic, b: Number, q: Number) -> list[Number]:
    size = int(b)
    if q == 0 or size == 1:
        return [ar.ratio(0)] * (size - 1) + [ar.ratio(1)]
    depth, mean = ar.precision * log(2), float(q)
    # For smaller q some weights are tiny, and the finite form would find them by cancellation.
    if size * size <= 8 * mean:
        modes = min(size // 2, int(size * acos(max(-1, 1 - depth / mean)) / (2 * pi)))
        if size * (modes + 2) + 10 * modes < depth / 4 + 2 * sqrt(2 * mean * depth):
            return _by_roots(ar, size, q, modes)
    return _by_series(ar, size, q, depth)


def alpha(ar: Arithmetic, j: Number, b: Number, q: Number) -> Number:
    return alphas(ar, b, q)[int(j) - 1]


def _by_roots(ar: Arithmetic, b: int, q: Number, modes: int) -> list[Number]:
    """The terms m and b - m are equal. Those past `modes` are no larger than the first of them."""
    turn = 2 * ar.pi() / b
    rest = ar.real(1)
    if modes < b // 2:
        rest += b * ar.within(ar.call("exp", (ar.call("cos", turn * (modes + 1)) - 1) * q))
    totals = [rest] * b
    cosines = [ar.call("cos", turn * r) for r in range(b if modes else 0)]
    sines = [ar.call("sin", turn * r) for r in range(b if modes else 0)]
    for m in range(1, modes + 1):
        size, phase = ar.call("exp", (cosines[m] - 1) * q) * (1 if 2 * m == b else 2), sines[m] * q
        even, odd = size * ar.call("cos", phase), size * ar.call("sin", phase)
        totals = [
            total + even * cosines[m * j % b] - odd * sines[m * j % b]
            for j, total in enumerate(totals, 1)
        ]
    return [total / b for total in totals]


def _by_series(ar: Arithmetic, b: int, q: Number, depth: float) -> list[Number]:
    """Poisson probabilities in a window, folded modulo b. The claim tail-bounds bounds the rest."""
    first, last = poisson_window(q, depth, b)
    mean, term = ar.real(q), f(ar, ar.ratio(first + 1), q)
    below = term * (first / (q - first + 1)) if first else 0
    totals = [ar.real(0)] * b
    for n in range(first, last + 1):
        totals[n % b] += term
        term = term * mean / (n + 1)
    rest = ar.within(below + term * ((last + 2) / (last + 2 - q)))
    return [total + rest for total in reversed(totals)]


def poisson_window(q: Number, depth: float, width: int = 1) -> tuple[int, int]:
    """Counts outside which a probability is below exp(-depth) times the `width` central ones.

    It is an estimate in floating point, and only decides how much work is done.
    """
    log_mean = log(int(q.numerator)) - log(int(q.denominator))

    def height(n: int) -> float:
        return n * log_mean - lgamma(n + 1)

    left = max(0, int(q) - width // 2)
    right = left + width - 1
    floor = min(height(left), height(right)) - depth
    reach = int(2 * (width + depth + sqrt(2 * right * depth)))
    first = bisect_left(range(left), floor, key=height) if floor > 0 else 0
    return first, right + bisect_left(range(right, right + reach), -floor, key=lambda n: -height(n))
