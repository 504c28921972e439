"""The root of a rising function on x > 0, between two points at which its sign is certain."""

from collections.abc import Callable, Collection
from fractions import Fraction
from typing import NamedTuple

from rss_exact.errors import BadInput

# At a point, with about so many bits: an estimate with the true sign, or None if that is open.
Rising = Callable[[Fraction, int], Fraction | None]
FIRST_BITS = 56  # below this, fewer bits are hardly cheaper
SMALLEST = 2**16  # -log2 of the smallest root that is sought


class Probe(NamedTuple):
    x: Fraction
    value: Fraction


class TooClose(BadInput):
    """The root is at a mark or next to it, and no precision within the limit tells which."""


def root(
    function: Rising,
    guess: Fraction,
    width: Fraction,
    marks: Collection[Fraction],
    bits: int,
    most_bits: int,
) -> Fraction:
    """The root, with `bits` right bits in its distance from 0 and from each mark.

    The function changes by about 1 over `width`. Interpolation gives the speed and bisection the
    guarantee; only signs decide what is kept. No sign is insisted on, except at a mark.
    """

    def room(x: Fraction) -> Fraction:
        return min([x, *(abs(x - mark) for mark in marks)])

    bracket, x, closest, patience = _Bracket(width), guess, 0, 0
    while True:
        near = min((abs(x - mark) for mark in marks if mark != x), default=width)
        full = bits + 6 + max(_log2(width / near), 0)
        value = function(x, max(min(full, max(3 * closest + 24, FIRST_BITS)), patience))
        if value == 0:
            return x
        if value is None:
            if patience > most_bits:
                raise TooClose(x)
            patience, x = max(2 * patience, full + 32), x + room(x) / 2 ** (bits + 2)
            continue
        closest = max(closest, -_log2(abs(value)))
        bracket.add(Probe(x, value))
        if (found := bracket.chord()) and bracket.length() <= room(found) / 2**bits:
            return found
        estimate = bracket.next_point()
        step, enough = estimate - x, room(estimate) / 2**bits
        nearby = [m for m in marks if bracket.holds(m) and abs(estimate - m) <= abs(step) / 64]
        if nearby:
            x = nearby[0]
        elif abs(step) < enough / 2:  # this lands beyond the root, and closes the bracket
            x = rounded(x + (enough if value < 0 else -enough) * 3 / 4, enough / 16)
        else:  # a little aside, where the sign is plain
            x = rounded(
                estimate + enough / 4,
                max(enough / 16, min(abs(step), room(estimate)) / 2 ** (2 * closest + 16)),
            )
            x = x if bracket.holds(x) else estimate


class _Bracket:
    def __init__(self, width: Fraction) -> None:
        self.low: Probe | None = None
        self.high: Probe | None = None
        self.recent: list[Probe] = []
        self.width, self.stride, self.shrink, self.stalled = width, 4 * width, 4, 0

    def add(self, probe: Probe) -> None:
        progress = not self.recent or abs(probe.value) < min(abs(p.value) for p in self.recent) / 2
        self.stalled = 0 if progress else self.stalled + 1
        self.recent = [*self.recent[-2:], probe]
        self.low, self.high = (probe, self.high) if probe.value < 0 else (self.low, probe)

    def holds(self, x: Fraction) -> bool:
        return (self.low.x if self.low else 0) < x and (not self.high or x < self.high.x)

    def length(self) -> Fraction:
        assert self.low and self.high
        return self.high.x - self.low.x

    def chord(self) -> Fraction | None:
        return _interpolated([self.low, self.high]) if self.low and self.high else None

    def next_point(self) -> Fraction:
        last = self.recent[-1]
        if self.stalled < 2:
            tries = (_interpolated(self.recent[n:]) for n in range(len(self.recent) - 1))
            for x in tries if self.recent[1:] else [last.x - last.value * self.width]:
                if x and self.holds(x) and (self.high or x <= last.x + self.stride):
                    return x
        self.stalled = 1
        if not self.high:
            self.stride *= 4
            return last.x + self.stride / 4
        if not self.low:
            if -_log2(self.high.x) > SMALLEST:
                raise BadInput("the level of stock that meets this target is below 1e-19000")
            self.shrink, x = self.shrink**2, self.high.x / self.shrink
            return x
        if self.high.x > 16 * self.low.x:
            return Fraction(2) ** ((_log2(self.low.x) + _log2(self.high.x)) // 2)
        return (self.low.x + self.high.x) / 2


def _interpolated(probes: list[Probe]) -> Fraction | None:
    """Where the polynomial in the value that passes through the probes has the value 0."""
    if len({probe.value for probe in probes}) < len(probes):
        return None
    points = [probe.x for probe in probes]
    for gap in range(1, len(probes)):
        points = [
            (x * last.value - y * first.value) / (last.value - first.value)
            for x, y, first, last in zip(points, points[1:], probes, probes[gap:], strict=False)
        ]
    return points[0]


def rounded(x: Fraction, grid: Fraction) -> Fraction:
    grid = Fraction(2) ** (_log2(grid) - 1)
    return round(x / grid) * grid


def _log2(x: Fraction) -> int:
    return x.numerator.bit_length() - x.denominator.bit_length()
