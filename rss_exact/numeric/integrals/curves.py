"""A real function of one variable as a tree, from which integrals and tails are bounded."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial, reduce
from itertools import zip_longest
from operator import add, mul

from flint import arb, fmpq

from rss_exact.errors import BadInput
from rss_exact.numeric.arithmetic import Number
from rss_exact.numeric.effort import spend
from rss_exact.numeric.special_functions import SPECIAL

MOST_DEGREE = 40  # a higher power of a polynomial is not multiplied out


class Unbounded(BadInput):
    """No finite enclosure was found. That need not mean that there is no value."""


@dataclass(frozen=True, eq=False)
class Curve:
    """A "polynomial" with its coefficients, or an operation with its curves and numbers.

    The operations are + * ^, exp, log, abs, gamma, f, F, Q = 1 - F, and those with a `ball` in
    the table of functions.
    """

    kind: str
    parts: tuple[Number, ...]

    def __add__(self, other: Number) -> Curve:
        if (ours := coefficients(self)) and (theirs := coefficients(other)):
            return _polynomial([x + y for x, y in zip_longest(ours, theirs, fillvalue=0)])
        return Curve("+", (*_operands(self, "+"), *_operands(other, "+")))

    def __mul__(self, other: Number) -> Curve:
        if (ours := coefficients(self)) and (theirs := coefficients(other)):
            spend(len(ours) * len(theirs) / 8)
            product = [fmpq(0)] * (len(ours) + len(theirs) - 1)
            for i, x in enumerate(ours):
                for j, y in enumerate(theirs):
                    product[i + j] += x * y
            return _polynomial(product)
        return Curve("*", (*_operands(self, "*"), *_operands(other, "*")))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Curve:
        return self * -1

    def __sub__(self, other: Number) -> Curve:
        return self + -other

    def __rsub__(self, other: Number) -> Curve:
        return -self + other

    def __pow__(self, exponent: Number) -> Curve:
        if is_whole(exponent) and 0 < exponent * len(coefficients(self)) <= 2 * MOST_DEGREE:
            return self if exponent == 1 else self * self ** (exponent - 1)
        return Curve("^", (self, exponent))

    def __truediv__(self, other: Number) -> Curve:
        return self * (fmpq(1) / other)

    def __rtruediv__(self, other: Number) -> Curve:
        return self**-1 * other

    def along(self, start: Number, step: int) -> Curve:
        """t ↦ curve(start + step·t)."""
        spend(10)  # with what is done to each node before a stretch is integrated
        if self.kind != "polynomial":
            moved = (x.along(start, step) if isinstance(x, Curve) else x for x in self.parts)
            return Curve(self.kind, tuple(moved))
        result = _polynomial([0])
        for coefficient in reversed(self.parts):
            result = result * _polynomial([start, step]) + coefficient
        return result

    def at_exp(self, sign: int) -> Curve:
        """w ↦ curve(exp(sign·w))."""
        if self.kind != "polynomial":
            moved = (x.at_exp(sign) if isinstance(x, Curve) else x for x in self.parts)
            return Curve(self.kind, tuple(moved))
        powers = (c * Curve("exp", (sign * n * VARIABLE,)) for n, c in enumerate(self.parts) if n)
        return reduce(add, powers, _polynomial([self.parts[0]]))

    def unkinked(self, probe: fmpq) -> Curve:
        """With ±line for each |line|, by its sign at a point of a stretch where it has no root."""
        if self.kind == "polynomial":
            return self
        parts = [x.unkinked(probe) if isinstance(x, Curve) else x for x in self.parts]
        line = coefficients(parts[0])
        is_exact = all(isinstance(x, fmpq) for x in coefficients(self.parts[0]))
        if self.kind == "abs" and len(coefficients(self.parts[0])) == 2 and is_exact:
            return parts[0] * (1 if line[0] + line[1] * probe > 0 else -1)
        if self.kind in ("+", "*"):
            return reduce(add if self.kind == "+" else mul, parts)
        is_power = self.kind == "^" and isinstance(parts[0], Curve)
        return parts[0] ** parts[1] if is_power else Curve(self.kind, tuple(parts))

    def nodes(self) -> Iterator[Curve]:
        yield self
        for part in self.parts:
            if isinstance(part, Curve):
                yield from part.nodes()


def _polynomial(values: list[Number]) -> Curve:
    while len(values) > 1 and values[-1] == 0:
        values.pop()
    return Curve("polynomial", tuple(fmpq(x) if isinstance(x, int) else x for x in values))


def _operands(item: Number, kind: str) -> tuple[Number, ...]:
    return item.parts if isinstance(item, Curve) and item.kind == kind else (item,)


def coefficients(item: Number) -> tuple[Number, ...]:
    """From the constant one upward; none, unless the item is a number or a polynomial."""
    if not isinstance(item, Curve):
        return (item,)
    return item.parts if item.kind == "polynomial" else ()


def is_whole(item: Number) -> bool:
    return isinstance(item, int | fmpq) and item.denominator == 1


def curve(kind: str, *parts: Number) -> Curve:
    """An operation on curves and numbers. v and surplus are written with F and Q."""
    if kind in SPECIAL and not any(isinstance(x, Curve) for x in parts[:-1]):
        others = (lambda a: arb(a).gamma()), partial(curve, "Q")
        if (found := SPECIAL[kind].instead(*others, *parts)) is not None:
            return found
    if kind not in ("v", "surplus"):
        return Curve(kind, parts)
    (a, x), tail = parts, "Q" if kind == "v" else "F"
    return (a * Curve(tail, (a + 1, x)) - x * Curve(tail, (a, x))) * (1 if kind == "v" else -1)


VARIABLE = _polynomial([0, 1])
