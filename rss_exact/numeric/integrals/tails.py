"""Rigorous bounds on the tail of a series or an integral, from the curve of its terms.

For all t ≥ start, a curve is a sum of germs c(t)·exp(order·t·log t + rate·t)·t**degree, each c(t)
within a known ball. Γ enters by Stirling's formula with its remainder, and F by `tail-bounds`.
"""

from functools import reduce
from typing import NamedTuple

from flint import arb, fmpq

from rss_exact.numeric.arithmetic import Number
from rss_exact.numeric.effort import spend
from rss_exact.numeric.integrals.curves import Curve, Unbounded, coefficients, curve, is_whole
from rss_exact.numeric.special_functions import SPECIAL, Far

MOST_GERMS = 200


class Germ(NamedTuple):
    factor: Number
    order: Number = fmpq(0)
    rate: Number = fmpq(0)
    degree: Number = fmpq(0)


def tail(terms: Number, start: Number, is_sum: bool) -> arb:
    """An interval around the sum from the integer `start` ≥ 1 on, or around the integral."""
    beyond, total = _Beyond(start, is_sum), arb(0)
    for germ in beyond.germs(terms):
        reaches = [-1 / fall] if (fall := beyond.log_slope(germ)) < 0 else []
        if beyond.log_slope(germ._replace(degree=0)) <= 0 and germ.degree < -1:
            reaches.append(arb(start) / (-1 - germ.degree))
        if not reaches:
            raise Unbounded("a tail has no known bound")
        total += germ.factor * _up_to(beyond.height(germ) * (reduce(arb.min, reaches) + is_sum))
    return total


def values_beyond(terms: Number, start: Number) -> arb:
    """An interval around all values from `start` ≥ 1 on."""
    beyond = _Beyond(start, at_integers=False)
    return beyond.ball(beyond.germs(terms))


def _up_to(bound: Number) -> arb:
    return arb(0).union(arb(bound))


def _between(low: int, high: int) -> Number:
    return fmpq(low) if low == high else arb(low).union(arb(high))


def _log(x: Number) -> Number:
    return fmpq(0) if x == 1 else arb(x).log()


def _added(germs: list[Germ]) -> list[Germ]:
    """Germs of exactly one scale are gathered, so that 1 - F cancels."""
    spend(1 + len(germs) ** 2 // 8)
    gathered: list[Germ] = []
    for germ in germs:
        for place, other in enumerate(gathered):
            if all(x == y for x, y in zip(germ[1:], other[1:], strict=True)):
                gathered[place] = germ._replace(factor=germ.factor + other.factor)
                break
        else:
            gathered.append(germ)
    if len(gathered) > MOST_GERMS:
        raise Unbounded("a tail has too many parts")
    return [germ for germ in gathered if not germ.factor == 0]  # noqa: SIM201 (a ball is neither)


def _times(left: list[Germ], right: list[Germ]) -> list[Germ]:
    return _added(
        [
            Germ(x.factor * y.factor, x.order + y.order, x.rate + y.rate, x.degree + y.degree)
            for x in left
            for y in right
        ]
    )


class _Beyond:
    def __init__(self, start: Number, at_integers: bool) -> None:
        self.start, self.at_integers = arb(start), at_integers
        self.inverse = _up_to(1 / self.start)

    def height(self, germ: Germ) -> arb:
        t = self.start
        return ((germ.order * t + germ.degree) * t.log() + germ.rate * t).exp()

    def log_slope(self, germ: Germ) -> arb:
        """An upper bound on the logarithmic derivative of the scale."""
        if not germ.order <= 0:
            return arb.pos_inf()
        growth = 0 if germ.degree <= 0 else abs(germ.degree) / self.start
        return germ.order * (self.start.log() + 1) + germ.rate + growth

    def ball(self, germs: list[Germ], scale: Germ = Germ(1)) -> arb:  # noqa: B008
        """All values of a sum of germs, divided by a scale."""
        total = arb(0)
        for germ in germs:
            rest = Germ(1, *(x - y for x, y in zip(germ[1:], scale[1:], strict=True)))
            if germ is scale or all(part == 0 for part in rest[1:]):
                total += germ.factor
            elif self.log_slope(rest) <= 0:
                total += germ.factor * _up_to(self.height(rest))
            else:
                raise Unbounded("a tail has no known bound")
        return total

    def leading(self, item: Number) -> Germ:
        """The curve as one germ."""
        if len(germs := self.germs(item)) < 2:
            return germs[0] if germs else Germ(fmpq(0))
        first = max(germs, key=lambda germ: [float(arb(part).mid()) for part in germ[1:]])
        return first._replace(factor=self.ball(germs, first))

    def germs(self, item: Number) -> list[Germ]:
        spend(1)
        if found := coefficients(item):
            return _added([Germ(x, degree=fmpq(degree)) for degree, x in enumerate(found)])
        kind, parts = item.kind, item.parts
        if kind == "+":
            return _added([germ for part in parts for germ in self.germs(part)])
        if kind == "*":
            return reduce(_times, map(self.germs, parts))
        if kind in ("^", "exp", "gamma"):
            return getattr(self, "_power" if kind == "^" else f"_{kind}")(*parts)
        if kind in ("f", "F", "Q"):
            return self._distribution(kind, *parts)
        inner = self.leading(parts[-1])
        if kind == "abs":
            signed = [self.germs(sign * parts[0]) for sign in (1, -1) if sign * inner.factor > 0]
            return signed[0] if signed else [inner._replace(factor=abs(inner.factor))]
        if not arb(inner.factor).is_finite():
            raise Unbounded("a tail has no known bound")
        if kind != "log":
            far = Far((inner.factor > 0) - (inner.factor < 0), curve, _between)
            fixed = not any(isinstance(part, Curve) for part in parts[:-1])
            if not fixed or (bound := SPECIAL[kind].far(far, *parts)) is None:
                raise Unbounded(f"{kind} has no known bound")
            return self.germs(bound)
        if not (inner.factor > 0 and inner.order == 0):
            raise Unbounded("a logarithm has no known bound")
        # log t ≤ 3 t**(1/8); and log t ≤ L·(t/start)**(1/n) from start = exp(L) on, for n ≤ L.
        depth = self.start.log()
        n = int(depth.lower().floor().unique_fmpz())
        size, degree = (3, fmpq(1, 8)) if n <= 8 else (depth * (-depth / n).exp(), fmpq(1, n))
        slow = Germ(inner.degree * _up_to(size), degree=degree)
        return _added([Germ(_log(inner.factor)), slow, Germ(inner.rate, degree=fmpq(1))])

    def _power(self, base: Number, exponent: Number) -> list[Germ]:
        if isinstance(exponent, Curve):
            line = coefficients(exponent)
            if isinstance(base, Curve) or len(line) != 2:
                return self._exp(exponent * Curve("log", (base,)))
            if base == 0 and line[1] > 0 and line[0] + line[1] * self.start > 0:
                return []
            if not (base > 0 or base < 0 and self.at_integers and all(map(is_whole, line))):
                raise Unbounded("a power has no value")
            sign = Germ(1 if base > 0 else arb(0, 1))
            return _times([sign], self._exp(exponent * _log(abs(base))))
        if is_whole(exponent) and 0 < exponent <= 8:
            return reduce(_times, [self.germs(base)] * int(exponent))
        factor, *scale = self.leading(base)
        if not (factor > 0 or is_whole(exponent) and (exponent > 0 or factor < 0)):
            raise Unbounded("a power has no known bound")
        signed = factor > 0 or factor < 0  # Arb has no power of a ball that holds 0
        raised = arb(factor) ** exponent if signed else arb(0, arb(factor).abs_upper() ** exponent)
        return [Germ(raised, *(exponent * part for part in scale))]

    def _exp(self, exponent: Number) -> list[Germ]:
        if 0 < len(line := coefficients(exponent)) <= 2:
            return [Germ(arb(line[0]).exp(), rate=line[1] if line[1:] else fmpq(0))]
        first = self.leading(exponent)
        # If exponent/t falls from the start on, the exponent is at most t times its first value.
        is_steep = first.rate >= 0 and (
            first.degree >= 1 or first.rate * self.start + first.degree >= 1
        )
        if first.factor < 0 and first.order == 0 and is_steep:
            least = arb(first.factor).upper() * self.height(first) / self.start
            return [Germ(_up_to(1), rate=least)]
        return [Germ(self.ball([first]).exp())]

    def _gamma(self, point: Number) -> list[Germ]:
        if len(line := coefficients(point)) == 1 and line[0] > 0:
            return [Germ(arb(line[0]).gamma())]
        if len(line) != 2 or not (line[1] > 0 and line[0] + line[1] * self.start > 0):
            raise Unbounded("Γ has no known bound")
        (shift, rate), near = line, self.inverse / line[1]
        degree = shift - fmpq(1, 2)
        # (z - 1/2)·log(1 + w) for w = shift/(rate·t), by the mean value theorem
        bend = shift * (1 + degree * near) / (1 + shift * near)
        rest = bend - shift + degree * _log(rate) + _up_to(1 / (12 * (rate * self.start + shift)))
        return [Germ((2 * arb.pi()).sqrt() * rest.exp(), rate, rate * _log(rate) - rate, degree)]

    def _distribution(self, kind: str, a: Number, x: Number) -> list[Germ]:
        shape, point = self.leading(a), self.leading(x)
        if not (shape.factor > 0 or shape.factor == 0 and kind != "f"):
            raise Unbounded("a shape has no known sign")
        # Which of F and Q is small, and its germs.
        if point.factor < 0 or point.factor == 0 and self.leading(a - (kind == "f")).factor > 0:
            small, germs = "F", list[Germ]()
        elif shape.factor == 0 and point.factor >= 0:
            small, germs = "Q", []
        elif not point.factor > 0:
            raise Unbounded("an argument has no known sign")
        elif kind == "f":
            return self._density(a, x)
        elif not isinstance(x, Curve):
            small, germs = "F", self._geometric(self._density(a + 1, x), x / (a + 1))
        elif not isinstance(a, Curve) and point.degree > 0:
            small, germs = "Q", self._geometric(self._density(a, x), abs(a - 1) / x)
        else:
            return [Germ(_up_to(1))]
        if kind in ("f", small):
            return germs
        return _added([Germ(fmpq(1)), *_times([Germ(fmpq(-1))], germs)])

    def _density(self, a: Number, x: Number) -> list[Germ]:
        below = self._power(Curve("gamma", (a,)), fmpq(-1))
        return reduce(_times, [self._power(x, a - 1), self._exp(-x), below])

    def _geometric(self, first: list[Germ], ratio: Number) -> list[Germ]:
        if not (room := 1 - self.ball(self.germs(ratio))) > 0:
            raise Unbounded("a tail has no known bound")
        return _times(first, [Germ(_up_to(1 / room))])
