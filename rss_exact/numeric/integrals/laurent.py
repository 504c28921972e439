"""The Laurent series of a curve at a point or at infinity, where it has one."""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

from flint import arb, arb_poly, arb_series, ctx, fmpq

from rss_exact.numeric.arithmetic import Number
from rss_exact.numeric.effort import spend
from rss_exact.numeric.integrals.curves import Curve, Unbounded, coefficients, is_whole

LENGTH = 10  # FLINT's own cap on a series
ENTIRE_ON_THE_LINE = ("exp", "cos", "sin", "atan", "erf", "erfc")


class Laurent(NamedTuple):
    """t**order times a power series in t, of which the first coefficients are known."""

    order: int
    known: list[arb]


def constant_term(body: Curve, far: bool) -> arb:
    """At t = 0 from above, or at ∞. If the curve has a finite limit there, it is this."""
    order, known = _expanded(body, far)
    if order + len(known) <= 0:
        raise Unbounded("too many terms cancel")
    return known[-order] if order <= 0 else arb(0)


def _expanded(item: Number, far: bool) -> Laurent:
    spend(LENGTH)
    if line := list(coefficients(item)):
        return _trimmed(1 - len(line) if far else 0, _padded(line[::-1] if far else line))
    if item.kind == "^" and isinstance(item.parts[1], Curve):
        return _expanded(Curve("exp", (item.parts[1] * Curve("log", item.parts[:1]),)), far)
    parts = [_expanded(part, far) for part in item.parts]
    if item.kind in ("+", "*"):
        return reduce(_sum if item.kind == "+" else _product, parts)
    order, known = parts[0]
    first = known[0] if known else arb.nan()
    if item.kind == "abs" and (first > 0 or first < 0):
        return Laurent(order, known if first > 0 else [-x for x in known])
    if item.kind == "^" and (first > 0 or first < 0 and is_whole(item.parts[1])):
        return _power(parts[0], item.parts[1])
    is_positive = order == 0 and first > 0
    if (
        order >= 0
        and item.kind in ENTIRE_ON_THE_LINE
        or is_positive
        and item.kind in ("log", "gamma")
    ):
        plain = ([arb(0)] * order + known)[:LENGTH]
        return _trimmed(0, _applied(plain, lambda series: getattr(series, item.kind)()))
    raise Unbounded("it has no Laurent series there")


def _padded(values: list[Number], length: int = LENGTH) -> list[arb]:
    return [*map(arb, values), *[arb(0)] * length][:length]


def _trimmed(order: int, known: list[arb]) -> Laurent:
    """Only a coefficient that is exactly 0 is dropped."""
    zeros = next((n for n, x in enumerate(known) if not x == 0), len(known))  # noqa: SIM201
    return Laurent(order + zeros, known[zeros:])


def _applied(known: list[arb], function: Callable[[arb_series], arb_series]) -> list[arb]:
    if not 0 < len(known) <= ctx.cap:
        raise Unbounded("too many terms cancel")
    return _padded(function(arb_series(known, prec=len(known))).coeffs(), len(known))


def _sum(*parts: Laurent) -> Laurent:
    order, end = min(x.order for x in parts), min(x.order + len(x.known) for x in parts)
    each = (_padded([0] * min(x.order - order, LENGTH) + x.known, end - order) for x in parts)
    return _trimmed(order, [x + y for x, y in zip(*each, strict=True)])


def _product(one: Laurent, other: Laurent) -> Laurent:
    found = (arb_poly(one.known) * arb_poly(other.known)).coeffs()
    return Laurent(one.order + other.order, _padded(found, min(len(one.known), len(other.known))))


def _power(base: Laurent, exponent: Number) -> Laurent:
    if not is_whole(order := base.order * exponent if base.order else fmpq(0)):
        raise Unbounded("it has no Laurent series there")
    first = base.known[0]
    scaled = [arb(1), *(x / first for x in base.known[1:])]
    rest = _applied(scaled, lambda series: (series.log() * arb(exponent)).exp())
    return Laurent(int(order), [first**exponent * x for x in rest])
