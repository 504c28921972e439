"""Rigorous integrals of curves, by Arb's Gauss-Legendre rules with bounds in the complex plane.

The range is cut at kinks and at peaks. At an end where a polynomial vanishes, and far out, the
integral is taken in the logarithm of the distance t, and what is left is bounded. Errors are held
to the integral's own size, as far as samples tell it; a poor guess costs time or precision.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, pairwise, product
from typing import NamedTuple

from flint import acb, arb, fmpq

from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.integrals.curves import VARIABLE, Curve, Unbounded, coefficients
from rss_exact.numeric.integrals.integrands import (
    Place,
    distribution,
    next_to_zero,
    on_the_line,
    value_on,
)
from rss_exact.numeric.integrals.tails import tail

EVALUATIONS = 150  # on one stretch, for each bit of precision
DEEPEST = 2**24  # the largest |log t| that is reached, at an end or far out


def integral(
    ar: Arithmetic,
    function: Callable[[Curve], Number],
    lo: Number | None,
    hi: Number | None,
    bits: int | None = None,
) -> Number:
    """None is an infinite end. The bounds are in order. It aims at `bits`, or at all there are."""
    body, total = function(VARIABLE) + 0 * VARIABLE, arb(0)
    ends = [end if end is None or ar.is_exact(end) else _centre(ar, end) for end in (lo, hi)]
    if None not in ends and ends[0] == ends[1] and ar.is_exact(lo) and ar.is_exact(hi):
        return ar.ratio(0)
    for end in (end for end in (lo, hi) if end is not None and not ar.is_exact(end)):
        total += on_the_line(body)(acb(end), False).real * ar.within(end.rad())
    inside = (
        x
        for x in (*_kinks(body), *_peaks(ar, body))
        if (lo is None or ends[0] < x) and (hi is None or x < ends[1])
    )
    cuts = sorted({*inside, *(fmpq(end) for end in ends if end is not None)}) or [fmpq(0)]
    stretches: list[tuple[Curve, fmpq | None]] = []
    for left, right in pairwise(cuts):
        stretches += [
            (body.along(x, step), (right - left) / 2) for x, step in ((left, 1), (right, -1))
        ]
    for end, start, step in ((lo, cuts[0], -1), (hi, cuts[-1], 1)):
        stretches += [(body.along(start, step), None)] if end is None else []
    stretches = [(part.unkinked(width or fmpq(1)), width) for part, width in stretches]
    size = max((x for stretch in stretches for x in _samples(*stretch)), default=arb(1))
    bits = bits or ar.precision
    rule = _Rule(bits, size * arb(2) ** -bits)
    for part, width in stretches:
        total += rule.to_infinity(part) if width is None else rule.from_end(part, width)
    if not total.is_finite():
        raise Unbounded("an integral could not be enclosed: it may diverge, or have no value")
    return total


def _centre(ar: Arithmetic, x: Number) -> fmpq:
    mantissa, exponent = ar.midpoint(x)
    if not x.is_finite() or abs(exponent) > 10**5:
        raise Unbounded("an end of an integral is out of reach")
    return mantissa * fmpq(2) ** exponent


def _kinks(body: Curve) -> list[fmpq]:
    sharp = (node for node in body.nodes() if node.kind in ("^", "log", "abs", "f", "F", "Q"))
    lines = (coefficients(part) for node in sharp for part in node.parts)
    exact = (line for line in lines if line and all(isinstance(x, fmpq) for x in line))
    return [
        -x[0] / x[1] if len(x) == 2 else x[0] for x in exact if len(x) == 2 or x[1:] and not x[0]
    ]


def _peaks(ar: Arithmetic, body: Curve) -> Iterator[fmpq]:
    """The vertex of each parabola, and the mean of each narrow density."""
    for node in body.nodes():
        line, peak = coefficients(node), None
        if len(line) == 3:
            peak = -line[1] / line[2] / 2
        elif node.kind in ("f", "F", "Q") and not isinstance(shape := node.parts[0], Curve):
            line = coefficients(node.parts[1])
            peak = (shape - line[0]) / line[1] if len(line) == 2 and shape > 50 else None
        if peak is not None and arb(peak).is_finite():
            yield peak if ar.is_exact(peak) else _centre(ar, peak)


def _samples(body: Curve, width: fmpq | None) -> Iterator[arb]:
    """t·|body|, which is about the integral of |body| from t to 2t."""
    for bits in (-40, -30, -20, -15, -10, -7, -4, -2, -1, 0, *(() if width else (2, 4, 7, 10, 20))):
        t = acb(arb(2) ** bits * (width or 1))
        if (size := (abs(on_the_line(body)(t, False)) * t.real).lower()) > 0:
            yield size


def _in_logarithms(body: Curve, far: bool) -> Callable[[acb, bool], acb]:
    def function(log_t: acb, analytic: bool) -> acb:
        place = Place(lambda p: (log_t * arb(p)).exp(), (fmpq(0), log_t), analytic, far)
        power, factor = value_on(body, place)
        return place.plain((power + 1, factor))

    return function


class _Rule(NamedTuple):
    bits: int
    tolerance: arb

    def from_end(self, body: Curve, width: fmpq) -> arb:
        """Over (0, width]."""
        if on_the_line(body)(acb(arb(0, width / 1024), arb(0, width / 1024)), True).is_finite():
            return self._between(on_the_line(body), 0, width)
        top = arb(width).log()
        depths = (2**n for n in range(4, DEEPEST.bit_length()) if top + 2**n > 0)
        bounds = partial(_next_to_the_end, body), partial(_in_log_t, body, -1)
        depth, rest = self._far_enough(depths, bounds, "at an end")
        return rest + self._between(_in_logarithms(body, far=False), -depth, top)

    def to_infinity(self, body: Curve) -> arb:
        """Over (0, ∞)."""
        exponents = chain(range(2, 40), (2**n for n in range(6, DEEPEST.bit_length())))
        bounds = (
            lambda n: tail(body, arb(2) ** n, False),
            lambda n: _in_log_t(body, 1, n * arb.const_log2()),
        )
        bits, rest = self._far_enough(exponents, bounds, "far out")
        near = self._between(on_the_line(body), 1, 2 ** min(bits, 12))
        if bits > 12:
            ends = (n * arb.const_log2() for n in (12, bits))
            near += self._between(_in_logarithms(body, far=True), *ends)
        return self.from_end(body, fmpq(1)) + near + rest

    def _far_enough(self, cuts: Iterable[int], bounds: Sequence[Callable], where: str) -> tuple:
        """The first cut beyond which little is left, with a bound on that; or else the best."""
        best = None
        for cut, rest in product(cuts, bounds):
            with suppress(Unbounded):
                if (found := rest(cut)).is_finite():
                    if abs(found) < self.tolerance:
                        return cut, found
                    if best is None or found.abs_upper() < best[1].abs_upper():
                        best = cut, found
        if best is None or not abs(best[1]) < self.tolerance * 2 ** (self.bits - 8):
            raise Unbounded(
                f"an integral could not be enclosed {where}: it may diverge, or converge slowly"
            )
        return best

    def _between(self, function: Callable, lo: Number, hi: Number) -> arb:
        """python-flint goes on after an exception in its callback, such as that of a time limit."""
        raised: list[BaseException] = []

        def guarded(t: acb, analytic: bool) -> acb:
            try:
                return acb(0) if raised else function(t, analytic)
            except BaseException as failure:
                raised.append(failure)
                return acb(0)

        most = EVALUATIONS * self.bits
        try:
            found = acb.integral(
                guarded, arb(lo), arb(hi), abs_tol=self.tolerance, rel_tol=arb(2) ** -self.bits,
                eval_limit=most, depth_limit=most, use_heap=True,
            )  # fmt: skip
        except SystemError as failure:  # it arrived just outside the guard
            raised.append(failure)
        while raised and raised[0].__cause__:
            raised[0] = raised[0].__cause__
        if raised:
            raise raised[0]
        return found.real


def _next_to_the_end(body: Curve, depth: int) -> arb:
    """Over (0, exp(-depth))."""
    order, factor = value_on(body, next_to_zero(depth))
    return factor.real * arb(-depth * (order + 1)).exp() / (order + 1) if order > -1 else arb.nan()


def _in_log_t(body: Curve, sign: int, depth: Number) -> arb:
    """Over sign·log t > depth. So it is seen that exp(-log(t)²) and exp(-1/t) beat every power."""
    return tail((body * VARIABLE).at_exp(sign), depth, False)


def at_balls(ar: Arithmetic, shape: Number, point: Number, kind: str) -> arb:
    """f, F, Q, v or surplus. Not a number where the balls leave the case open."""
    a, x = ar.real(shape), ar.real(point)
    if x < 0 or x == 0 and a > int(kind == "f"):
        return a - x if kind == "v" else arb(int(kind == "Q"))
    if a == 0 and x >= 0:
        return x if kind == "surplus" else arb(int(kind == "F"))
    if not (a > 0 and x > 0):
        return arb.nan()
    if kind in ("v", "surplus"):
        tail, sign = ("Q", 1) if kind == "v" else ("F", -1)
        return sign * (a * distribution(tail, a + 1, x) - x * distribution(tail, a, x))
    return x ** (a - 1) * (-x).exp() / a.gamma() if kind == "f" else distribution(kind, a, x)
