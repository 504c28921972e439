"""Rigorous integrals of curves, by Arb's Gauss-Legendre rules with bounds in the complex plane.

The range is cut where a linear argument changes sign. At an end where a polynomial vanishes, a
value is kept as c·t**p in the distance t, and the integral is taken in log t. What is left next to
such an end, or far out, is bounded.
"""

from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise
from math import prod
from typing import NamedTuple

from flint import acb, arb, fmpq

from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.curves import VARIABLE, Curve, Unbounded, coefficients, is_whole
from rss_exact.numeric.functions import SPECIAL
from rss_exact.numeric.tails import tail

Scaled = tuple[Number, acb]  # p and c
NAN = acb(arb.nan(), arb.nan())
LOG_COST = fmpq(1, 64)  # |log t| ≤ 24 t**(-1/64) for t ≤ 1
EVALUATIONS = 150  # on one stretch, for each bit of precision


class _Place(NamedTuple):
    """Where t is: its powers, and at a singular end its logarithm."""

    power: Callable[[Number], acb]
    logarithm: Scaled | None
    analytic: bool  # whether the value must show that the curve is analytic there

    def plain(self, value: Scaled) -> acb:
        return value[1] * self.power(value[0]) if value[0] else value[1]


def integral(
    ar: Arithmetic, function: Callable[[Curve], Number], lo: Number | None, hi: Number | None
) -> Number:
    """None is an infinite end. The bounds are in order."""
    body, total = function(VARIABLE) + 0 * VARIABLE, arb(0)
    ends = [end if end is None or ar.is_exact(end) else _centre(ar, end) for end in (lo, hi)]
    if None not in ends and ends[0] == ends[1] and ar.is_exact(lo) and ar.is_exact(hi):
        return ar.ratio(0)
    for end in (end for end in (lo, hi) if end is not None and not ar.is_exact(end)):
        total += _on_the_line(body)(acb(end), False).real * ar.within(end.rad())
    inside = (
        x for x in _kinks(body) if (lo is None or ends[0] < x) and (hi is None or x < ends[1])
    )
    cuts = sorted({*inside, *(fmpq(end) for end in ends if end is not None)}) or [fmpq(0)]
    for left, right in pairwise(cuts):
        total += _from_end(ar, body.along(left, 1), (right - left) / 2)
        total += _from_end(ar, body.along(right, -1), (right - left) / 2)
    for end, start, step in ((lo, cuts[0], -1), (hi, cuts[-1], 1)):
        if end is None:
            total += _to_infinity(ar, body.along(start, step))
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


def _quadrature(ar: Arithmetic, function: Callable, lo: Number, hi: Number) -> arb:
    """python-flint goes on after an exception in its callback, such as that of a time limit."""
    raised: list[BaseException] = []

    def guarded(t: acb, analytic: bool) -> acb:
        try:
            return acb(0) if raised else function(t, analytic)
        except BaseException as failure:
            raised.append(failure)
            return acb(0)

    try:
        found = acb.integral(guarded, arb(lo), arb(hi), eval_limit=EVALUATIONS * ar.precision)
    except SystemError as failure:  # it arrived just outside the guard
        raised.append(failure)
    while raised and raised[0].__cause__:
        raised[0] = raised[0].__cause__
    if raised:
        raise raised[0]
    return found.real


def _on_the_line(body: Curve) -> Callable[[acb, bool], acb]:
    return lambda t, analytic: _value(body, _Place(lambda _: t, None, analytic))[1]


def _from_end(ar: Arithmetic, body: Curve, width: fmpq) -> arb:
    """Over (0, width]."""
    if _on_the_line(body)(acb(arb(0, width / 1024), arb(0, width / 1024)), True).is_finite():
        return _quadrature(ar, _on_the_line(body), 0, width)

    def in_logarithms(log_t: acb, analytic: bool) -> acb:
        place = _Place(lambda p: (log_t * arb(p)).exp(), (fmpq(0), log_t), analytic)
        power, factor = _value(body, place)
        return place.plain((power + 1, factor))

    def below(log_t: arb) -> Scaled:
        def power(p: Number) -> acb:
            return acb(arb(0).union((log_t * p).exp())) if p > 0 else NAN

        return _value(body, _Place(power, (-LOG_COST, acb(arb(0, 24))), False))

    top = arb(width).log()
    order = below(first := top.min(0).mid() - ar.precision)[0] + 1
    if not order > 0:
        raise Unbounded("an integral could not be enclosed at an end: it may diverge")
    last = (first / min(order, 1)).mid()
    rest = below(last)[1].real * (last * order).exp() / order
    return rest + _quadrature(ar, in_logarithms, last, top) if rest.is_finite() else rest


def _to_infinity(ar: Arithmetic, body: Curve) -> arb:
    """Over (0, ∞)."""
    best = None
    for bits in (*range(2, 40), *range(40, 4 * ar.precision, 16)):
        with suppress(Unbounded):
            if (rest := tail(body, reach := fmpq(2) ** bits, is_sum=False)).is_finite():
                best = reach, rest
                if ar.magnitude(rest) < -ar.precision:
                    break
    if best is None:
        raise Unbounded("an integral could not be enclosed at infinity: it may diverge")
    return _from_end(ar, body, fmpq(1)) + _quadrature(ar, _on_the_line(body), 1, best[0]) + best[1]


def _value(item: Number, place: _Place) -> Scaled:
    """Not a number where the curve may have no value, or is not analytic and has to be."""
    zero = fmpq(0)
    if found := coefficients(item):
        vanishing = (n for n, x in enumerate(found) if not x == 0)  # noqa: SIM201
        order = next(vanishing, 0) if place.logarithm else 0
        total = acb(arb(found[-1]))
        for coefficient in reversed(found[order:-1]):
            total = total * place.power(1) + arb(coefficient)
        return fmpq(order), total
    kind, values = item.kind, [_value(part, place) for part in item.parts]
    if not all(factor.is_finite() for _, factor in values):
        return zero, NAN
    if kind == "+":
        least = min(power for power, _ in values)
        return least, sum((place.plain((p - least, c)) for p, c in values), acb(0))
    if kind == "*":
        return sum((p for p, _ in values), zero), prod(c for _, c in values)
    power, factor = values[0]
    if kind == "^":
        return _power(values[0], item.parts[1], values[1], place)
    if kind in ("f", "F", "Q"):
        return _distribution(kind, item.parts[0], values[0], values[1], place)
    if kind == "abs" and not place.analytic:
        return power, acb(abs(factor))
    if kind == "abs":
        return power, factor if factor.real > 0 else -factor if factor.real < 0 else NAN
    if kind in ("log", "gamma") and not factor.real > 0:
        return zero, NAN
    if kind == "log" and power and place.logarithm:
        cost, log_t = place.logarithm
        return cost, log_t * arb(power) + place.plain((-cost, factor.log()))
    if kind in SPECIAL and (ball := SPECIAL[kind].ball):
        points = [place.plain(value) for value in values]
        return zero, ball(*points) if SPECIAL[kind].analytic(*points) else NAN
    return zero, getattr(place.plain(values[0]), kind)()


def _power(base: Scaled, exponent: Number, value: Scaled, place: _Place) -> Scaled:
    power, factor = base
    if is_whole(exponent):
        return power * exponent, factor ** int(exponent)
    if not factor.real > 0:
        return fmpq(0), NAN
    raised = (factor.log() * place.plain(value)).exp()
    if not power or isinstance(exponent, fmpq):
        return power * exponent if power else power, raised
    if isinstance(exponent, Curve):
        return fmpq(0), NAN
    whole = fmpq(int((power * exponent * 256).mid().floor().unique_fmpz()) - 1, 256)
    return whole, raised * place.power(power * exponent - whole)


def _distribution(kind: str, a: Number, shape: Scaled, point: Scaled, place: _Place) -> Scaled:
    zero, size, x = fmpq(0), place.plain(shape), place.plain(point)
    if not (shape[1].real > 0 or size == 0 and kind != "f"):
        return zero, NAN
    if point[1].real < 0 or size == 0 and point[1].real > 0:
        return zero, acb(kind == ("Q" if point[1].real < 0 else "F"))
    if not point[1].real > 0:
        bounded = not place.analytic and (kind != "f" or size.real >= 1)
        return zero, acb(arb(0).union(arb(1))) if bounded else NAN
    if kind == "f":
        power, factor = _power(point, a - 1, (zero, size - 1), place)
        return power, factor * (-x).exp() * size.rgamma()
    if isinstance(a, Curve):
        lower = x.gamma_lower(size, regularized=1) if x.real > 0 else NAN
        return zero, lower if kind == "F" else 1 - lower
    wide = place.analytic or x.rel_accuracy_bits() < 20
    if point[0] > 0 and not x.real > size.real + 1:
        # F_a(x)/x**a is the mean of exp(-xw) over a distribution on [0, 1], divided by Γ(a + 1).
        power, factor = _power(point, a, shape, place)
        bound = (-x.real).max(0).exp() * (size.real + 1).rgamma()
        factor *= _disc(bound) if wide else x.gamma_lower(size, regularized=2)
        return (power, factor) if kind == "F" else (zero, 1 - place.plain((power, factor)))
    if not x.real > 0:
        return zero, NAN
    if not wide:
        return zero, acb(distribution(kind, size.real, x.real))
    # Along the ray to x, |f_a| is at most f_a at the real part, times sec(arg x)**a.
    worst = x.real.upper() if kind == "F" else x.real.lower()
    secant = (1 + (abs(x.imag).upper() / x.real.lower()) ** 2).sqrt()
    return zero, _disc(distribution(kind, size.real, worst) * secant**size.real)


def _disc(radius: arb) -> acb:
    side = arb(0, radius.abs_upper())
    return acb(side, side) if radius.is_finite() else NAN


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


def distribution(kind: str, a: arb, x: arb) -> arb:
    """F or Q at positive balls."""
    if x.mid() > a.mid():
        upper = x.gamma_upper(a, regularized=1)
        return upper if kind == "Q" else 1 - upper
    lower = x.gamma_lower(a, regularized=1)
    return lower if kind == "F" else 1 - lower
