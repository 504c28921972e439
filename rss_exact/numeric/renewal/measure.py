"""Integrals against the renewal density u, at a cost that does not grow with q or 1/b.

The range is halved, largest bound first, until a piece is negligible, or has u = 1/b, or is a
short one at the singular point of u or of φ, or suits a Gauss-Legendre rule. Every error goes into
the interval. docs/renewal.md derives the bounds.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from heapq import heappop, heappush
from itertools import pairwise
from math import acos, ceil, inf, log, log2, pi
from typing import cast

from rss_exact.errors import BadInput
from rss_exact.numeric.arithmetic import Arithmetic, Number, shared
from rss_exact.numeric.renewal.density import (
    decay, density_ceiling, density_on, density_on_disc, exponential, mass_ceiling,
    moments_at_origin, ripple,
)  # fmt: skip
from rss_exact.numeric.renewal.profiles import Losses, Part, Power, Profile
from rss_exact.numeric.series import ROUNDING

REACH = 5, 2  # the radius of the disc on which a piece is bounded, in half widths
ELLIPSE = 19, 4  # the parameter of a Bernstein ellipse within that disc
FAR_REACH = 9  # the same where u is interpolated; each node then gains four bits
LONGEST_AT_ORIGIN = 3


def renewal_integral(
    ar: Arithmetic, b: Number, level: Number, lo: Number, hi: Number, parts: Sequence[Part]
) -> Number:
    """Σ_{k≥1} ∫ f_kb(y) φ(level - y) dy over 0 ≤ lo ≤ y ≤ hi, where φ = Σ c·K_a."""
    if lo == hi:
        return ar.ratio(0)
    if hi >= level and any(kind == "f" for _, kind, _ in parts):
        raise BadInput("a renewal integral cannot reach the origin of a density")
    widest = max(a for _, _, a in parts)
    if level - lo > widest + 1 and not sum(c for c, kind, _ in parts if kind == "F"):
        parts = [(-c, "Q", a) if kind == "F" else (c, kind, a) for c, kind, a in parts]
    total = ar.ratio(0)
    constant = sum(c * {"Q": 1, "v": a - level}.get(kind, 0) for c, kind, a in parts)
    for order, factor in enumerate((constant, sum(c for c, kind, _ in parts if kind == "v"))):
        if factor and hi > level:  # there φ is linear
            ends = [renewal_moment(ar, b, y, order) for y in (max(lo, level), hi)]
            total += factor * (ends[1] - ends[0])
    if lo >= level:
        return total
    with _finer(ar, max(level, widest, b)) as bits:
        profile = Losses(ar, level, parts)
        # The mass of dU at 0 is added to such an integral, so it sets the scale too.
        size = max(ar.magnitude(total), -inf if lo else ar.magnitude(profile.ceiling(lo, lo)) - 2)
        return total + _Quadrature(ar, b, profile, bits, size).over(lo, min(hi, level))


@shared
def renewal_moment(ar: Arithmetic, b: Number, y: Number, order: int) -> Number:
    """Σ_{k≥1} ∫ x^order f_kb(x) dx over [0, y], for the orders 0 and 1."""
    if not y:
        return ar.ratio(0)
    with _finer(ar, max(y, b)) as bits:
        depth = bits * log(2) + 2 + 2 * log(float(y) + 2) * (b > 2)
        if float(y) <= 1.001 * depth:
            scale = ar.magnitude(y**order)
            return _Quadrature(ar, b, Power(order), bits, scale).over(ar.ratio(0), y)
        return _by_modes(ar, b, y, order, int(float(b) * acos(1 - depth / float(y)) / (2 * pi)))


def _by_modes(ar: Arithmetic, b: Number, y: Number, order: int, modes: int) -> Number:
    """The asymptote, and what the poles of the Laplace transform add. y ≥ 1, and 4·modes < b."""
    total = ar.real((y * y / 2 + (1 - b * b) / 12) if order else y + (1 - b) / 2)
    for m in range(1, modes + 1):
        half = ar.pi() * (m / b)
        sine, phase = ar.call("sin", half), ar.call("sin", 2 * half) * y
        wave = ar.call("sin", phase + half) / sine
        if order:
            wave = wave * y + ar.call("cos", phase) / (2 * sine**2)
        total += wave * ar.call("exp", -2 * y * sine**2)
    return total / b + ar.within(modes_rest(ar, b, y, order, modes))


def modes_rest(ar: Arithmetic, b: Number, y: Number, order: int, modes: int) -> Number:
    rest = ar.call("exp", -y) * (2 / min(b, ar.ratio(1)))
    if 2 * (modes + 1) >= b:
        return rest
    rate = decay(ar, b, modes + 1)
    return rest + ar.call("exp", -rate * y) * (y + 1 / rate) ** order / rate


@contextmanager
def _finer(ar: Arithmetic, largest: Number) -> Iterator[int]:
    """The bits to aim at. Meanwhile there are more, for Taylor series and for large arguments."""
    bits, memo = max(ar.precision - ROUNDING, 16), ar.memo
    working = 4 * bits // 3 + 4 + 3 * int(largest).bit_length()
    ar.memo = {} if memo is None else memo
    try:
        with ar.raised(working + -working % 64 - ar.precision):
            yield bits
    finally:
        ar.memo = memo


class _Quadrature:
    """`size` is log2 of the largest gross contribution so far; errors stay `bits` below it."""

    def __init__(self, ar: Arithmetic, b: Number, profile: Profile, bits: int, size: float) -> None:
        self.ar, self.b, self.profile, self.bits, self.size = ar, b, profile, bits, size

    def over(self, lo: Number, hi: Number) -> Number:
        ar, total = self.ar, self.ar.real(0)
        waiting = [self._bounded(lo, hi)]
        while waiting:
            smallness, y1, y2, bound = heappop(waiting)
            if -smallness <= self.size - self.bits:
                found = neglected(ar, bound)
            elif not y1:
                found = self._at_origin(y2)
            elif (found := self._flat(y1, y2, -smallness)) is None:
                rule = self._at_level if self._is_at_level(y1, y2) else self._by_gauss
                found = rule((y1 + y2) / 2, (y2 - y1) / 2)
            if found is None:
                heappush(waiting, self._bounded(y1, (y1 + y2) / 2))
                heappush(waiting, self._bounded((y1 + y2) / 2, y2))
            else:
                total += found
        return total

    def _bounded(self, y1: Number, y2: Number) -> tuple[float, Number, Number, Number]:
        bound = mass_ceiling(self.ar, self.b, y1, y2) * self.profile.ceiling(y1, y2)
        return -self.ar.magnitude(bound), y1, y2, bound

    def _flat(self, y1: Number, y2: Number, at_most: float) -> Number | None:
        ar, b = self.ar, self.b
        gain = -ar.magnitude((deviation := ripple(ar, b, y1)) * b)
        if gain < 4 or gain < min(self.bits, at_most - self.size + self.bits):
            return None
        area, gross = self.profile.area(y1, y2)
        self.size = max(self.size, ar.magnitude(gross / b) - 1)
        return area / b + ar.within(deviation * gross)

    def _bits_needed(self, bound: Number, own_size: float) -> float | None:
        """None if that is too many, and the halves will be cheaper."""
        needed = self.ar.magnitude(bound) - max(self.size, own_size) + self.bits
        return max(needed, 4) if needed <= 2 * self.bits + 40 else None

    def _at_origin(self, end: Number) -> Number | None:
        """exp(-y) φ(y) as a polynomial, against the moments of exp(y) u(y)."""
        ar, profile, zero = self.ar, self.profile, self.ar.ratio(0)
        radius = end * ar.ratio(*REACH)
        if end > LONGEST_AT_ORIGIN or not profile.is_analytic(zero, radius):
            return None
        bound = profile.on_disc(zero, radius) * ar.call("exp", radius)
        mass = ar.magnitude(moments_at_origin(ar, self.b, end, 1, self.bits)[0])
        own_size = ar.magnitude(profile.ceiling(zero, zero)) + mass - 2 - ceil(1.5 * float(end))
        if not (needed := self._bits_needed(bound * ar.real(2) ** int(mass), own_size)):
            return None
        length = _taylor_length(needed)
        moments = moments_at_origin(ar, self.b, end, _rounded_up(length), self.bits)
        series = ar.product(profile.taylor(zero, end, length), exponential(ar, -end, length))
        self.size = max(self.size, own_size)
        rest = ar.within(taylor_rest(ar, length) * bound * moments[0])
        return sum((c * m for c, m in zip(series[:length], moments, strict=False)), rest)

    def _is_at_level(self, y1: Number, y2: Number) -> bool:
        return isinstance(self.profile, Losses) and 16 * (self.profile.level - y2) < y2 - y1 <= 4

    def _at_level(self, centre: Number, half: Number) -> Number | None:
        """u as a sum of Chebyshev polynomials, against the moments of φ."""
        ar, b, profile = self.ar, self.b, cast(Losses, self.profile)
        if (radius := FAR_REACH * half) >= centre:
            return None
        gross = profile.area(centre - half, centre + half)[1]
        bound = density_on_disc(ar, b, centre, radius) * gross
        own_size = ar.magnitude(_typical_density(ar, b, centre) * gross)
        if not (needed := self._bits_needed(bound, own_size)):
            return None
        points = _chebyshev_points(needed)
        cosines = [ar.call("cos", ar.pi() * n / (2 * points)) for n in range(4 * points)]
        density = density_on(ar, b, centre - half, centre + half, self.bits)
        values = {n: density(centre + half * cosines[n]) for n in range(1, 2 * points, 2)}
        found = sum(
            moment
            * (2 if m else 1)
            * sum(u * cosines[m * n % (4 * points)] for n, u in values.items())
            for m, moment in enumerate(_chebyshev_moments(ar, profile, centre, half, points))
        )
        self.size = max(self.size, own_size)
        return found / points + ar.within(bound * chebyshev_rest(ar, points))

    def _by_gauss(self, centre: Number, half: Number) -> Number | None:
        ar, b, profile = self.ar, self.b, self.profile
        radius = half * ar.ratio(*REACH)
        if radius >= centre or not profile.is_analytic(centre, radius):
            return None
        on_disc, typical = _density_bounds(ar, b, centre, half)
        bound = on_disc * profile.on_disc(centre, radius)
        own_size = ar.magnitude(typical * profile.ceiling(centre, centre))
        if not (needed := self._bits_needed(bound, own_size)):
            return None
        # Integrals that share a piece mostly share its rule too, and with it the values of u.
        usual = 5 * self.bits // 4 + 12
        length, points = (
            _taylor_length(needed),
            _gauss_points(usual if usual / 2 < needed < usual else needed),
        )
        series = ar.polynomial(profile.taylor(centre, half, length))
        rule = _weighted_nodes(ar, b, centre, half, points, self.bits)
        found = sum(weight * series(node) for node, weight in rule)
        self.size = max(self.size, own_size, ar.magnitude(found) - 1)
        return found + ar.within(bound * (gauss_rest(ar, points) + 2 * taylor_rest(ar, length)))


def _chebyshev_moments(
    ar: Arithmetic, profile: Losses, centre: Number, half: Number, length: int
) -> list[Number]:
    """∫ T_m(t) φ over y = centre + half·t. Each step of the recurrence loses three bits."""
    with ar.raised(3 * length):
        row = profile.moments(centre - half, centre + half, length)
        middle = ar.real((profile.level - centre) / half)  # t = middle - (middle + 1)·x/X
        rows, end = [row], middle + 1
        found = [row[0]]
        for _ in range(length - 1):
            row = [middle * x - end * y for x, y in pairwise(row)]
            if rows[1:]:
                row = [2 * x - y for x, y in zip(row, rows[0], strict=False)]
            rows = [rows[-1], row]
            found.append(row[0])
    return found


def chebyshev_rest(ar: Arithmetic, points: int) -> Number:
    """Hermite's estimate for the interpolant of a function that is at most 1 out to FAR_REACH."""
    return ar.ratio(2 * FAR_REACH, FAR_REACH - 1) / ar.real(2 * (FAR_REACH - 1)) ** points


def _chebyshev_points(bits: float) -> int:
    return 2 + int(bits / 4)


def neglected(ar: Arithmetic, bound: Number) -> Number:
    return ar.within(bound)


def taylor_rest(ar: Arithmetic, length: int) -> Number:
    """Cauchy's estimate on the unit disc, for a function that is at most 1 out to REACH."""
    shrink = ar.real(1 / ar.ratio(*REACH))
    return shrink**length / (1 - shrink)


def gauss_rest(ar: Arithmetic, points: int) -> Number:
    """The error of the rule on [-1, 1], for a function that is at most 1 in the ellipse."""
    square = ar.real(ar.ratio(*ELLIPSE) ** 2)
    return 64 / (15 * (square - 1) * square ** (points - 1))


def _taylor_length(bits: float) -> int:
    return 3 + int(bits / log2(REACH[0] / REACH[1]))


def _gauss_points(bits: float) -> int:
    return _rounded_up(1 + ceil(bits / 2 / log2(ELLIPSE[0] / ELLIPSE[1])))


def _rounded_up(count: int) -> int:
    """To three leading bits, so that rules and moments are used again."""
    return count + -count % (1 << max(count.bit_length() - 3, 1))


@shared
def _density_bounds(ar: Arithmetic, b: Number, centre: Number, half: Number) -> tuple:
    """Times the half width: a bound on |u| over the disc, and a low guess at its centre."""
    on_disc = density_on_disc(ar, b, centre, half * ar.ratio(*REACH))
    return on_disc * half, _typical_density(ar, b, centre) * half


def _typical_density(ar: Arithmetic, b: Number, y: Number) -> Number:
    return density_ceiling(ar, b, y, y) / (4 + b)


@shared
def _weighted_nodes(
    ar: Arithmetic, b: Number, centre: Number, half: Number, points: int, bits: int
) -> list[tuple[Number, Number]]:
    density = density_on(ar, b, centre - half, centre + half, bits)
    centre, half = ar.real(centre), ar.real(half)
    return [(x, weight * half * density(centre + half * x)) for x, weight in ar.legendre(points)]
