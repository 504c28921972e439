"""The value of a term at a point, enclosed in Arb. It rests on no theorem about the term."""

from collections.abc import Mapping
from contextlib import suppress
from functools import reduce
from math import factorial
from operator import add, mul
from typing import Any

from rss_exact.numeric import gamma as primitives, weights
from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.curves import VARIABLE, Curve, Unbounded, curve, is_whole
from rss_exact.numeric.functions import SPECIAL, special
from rss_exact.numeric.integrals import at_balls, integral
from rss_exact.numeric.precision import member
from rss_exact.numeric.tails import tail
from rss_exact.proof.kernel.functions import PI, TABLE, Abs, F, Where, exp, f, gamma, log, v
from rss_exact.proof.kernel.terms import (
    INFINITIES, NEGATIVE_OO, OO, Condition, Function, Term, is_defined, unbind,
)  # fmt: skip
from rss_exact.proof.language.vocabulary import TYPED, alpha, cut, surplus

# Within an integral or a tail, the variable's value is a curve. A family's value is a list,
# and that of a quantity of the model its evaluator.
Point = Mapping[Any, Number]
MOST_TERMS = 5000
LARGEST_ARGUMENT = 10**8
MOST_BITS = 200_000  # of an exact power
_AT_RATIONALS = {
    f: primitives.f, F: primitives.F, v: primitives.v, surplus: primitives.surplus,
    cut: primitives.cut, alpha: weights.alpha,
}  # fmt: skip


class NoValue(Exception):
    """The term may be undefined at the point, or is of a kind that cannot be enclosed."""


def enclose(term: Term, point: Point, ar: Arithmetic) -> Number:
    head = term.head
    if head == "number" or term is PI:
        return ar.pi() if term is PI else term.value
    if term in point:
        return point[term]
    if head in ("Sum", "Integral"):
        try:
            return _sum(term, point, ar) if head == "Sum" else _integral(term, point, ar)
        except Unbounded:
            raise NoValue from None
    if not term.args or head in ("Derivative", "Limit"):
        raise NoValue
    if head == "If":
        test, then, otherwise = term.args
        for branch, where in ((then, test > 0), (otherwise, test <= 0)):
            if satisfied(where, point, ar):
                return enclose(branch, point, ar)
        raise NoValue
    parts = [enclose(part, point, ar) for part in term.args]
    if head in ("+", "*"):
        return reduce(add if head == "+" else mul, parts)
    if head in point and not callable(point[head]):  # a family
        return member(point[head], int(parts[0]), head.name)
    if any(isinstance(part, Curve) for part in parts):
        return _moving(term, parts, ar)
    if head in point and all(map(ar.is_exact, parts)):
        return point[head](ar, *parts)
    families = {key: x for key, x in point.items() if isinstance(key, Function)}
    found = _power(parts[0], parts[1], ar) if head == "^" else _call(head, parts, ar, families)
    if not ar.is_exact(found) and not found.is_finite():
        raise NoValue
    return found


def satisfied(condition: Condition, point: Point, ar: Arithmetic) -> bool:
    """Whether the condition certainly holds."""
    gap = enclose(condition.right, point, ar) - enclose(condition.left, point, ar)
    if isinstance(gap, Curve):
        raise NoValue
    outcomes = {"=": gap == 0, "≠": gap < 0 or gap > 0, "<": gap > 0, "≤": gap >= 0}
    return outcomes.get(condition.relation, is_whole(gap))


def _power(base: Number, exponent: Number, ar: Arithmetic) -> Number:
    if is_whole(exponent) and (exponent >= 0 or base > 0 or base < 0):
        small = ar.is_exact(base) and base.height_bits() * abs(exponent) < MOST_BITS
        return (base if small else ar.real(base)) ** int(exponent) if exponent else ar.ratio(1)
    if base == 0 and exponent > 0:
        return ar.ratio(0)
    if not base > 0:
        raise NoValue
    return ar.real(base) ** ar.real(exponent)


def _call(function: Function, values: list[Number], ar: Arithmetic, families: Point) -> Number:
    inner = {**families, **dict(zip(function.parameters, values, strict=True))}
    if not all(satisfied(condition, inner, ar) for condition in function.domain):
        raise NoValue
    x = values[-1]

    def meets(where: Where) -> bool:
        return all(satisfied(condition, inner, ar) for condition in where)

    if function.either and not any(map(meets, function.either)):
        raise NoValue
    if _is_special(function):
        if function.parameters[1:] and not all(abs(value) < LARGEST_ARGUMENT for value in values):
            raise NoValue
        return special(ar, function.name, *values)
    for case in TABLE[function].values if function in TABLE else ():
        if meets(case.where):
            return enclose(case.value, inner, ar)
    if function in _AT_RATIONALS:
        if not all(abs(value) < LARGEST_ARGUMENT for value in values):
            raise NoValue
        if all(map(ar.is_exact, values)):
            return _AT_RATIONALS[function](ar, *values)  # type: ignore[operator]
    if function.body:
        return enclose(function.body, inner, ar)
    if function in (f, F, v):
        return at_balls(ar, values[0], values[1], function.name)
    if function is Abs:
        return abs(x)
    if function is gamma and is_whole(x) and x < 1000:
        return ar.ratio(factorial(int(x) - 1))
    if function in (exp, log, gamma):
        return ar.call(function.name, x)
    raise NoValue


def _moving(term: Term, parts: list[Number], ar: Arithmetic) -> Number:
    head = term.head
    if head == "^":
        return parts[0] ** parts[1] if isinstance(parts[0], Curve) else curve("^", *parts)
    if head in (f, F, v, surplus, exp, log, gamma, Abs) or _is_special(head):
        return curve("abs" if head is Abs else head.name, *parts)
    if head in TABLE:
        return _moving_formula(head, parts, ar)
    if not is_defined(term):
        raise NoValue
    inner = dict(zip(head.parameters, parts, strict=True))
    found = enclose(head.body, inner, ar)
    for condition in head.domain:
        gap = enclose(condition.right - condition.left, inner, ar)
        if isinstance(gap, Curve) and condition.relation in ("<", "≤"):
            found *= 1 + 0 * curve("^", gap, ar.ratio(1, 2))  # no value outside the domain
        elif not satisfied(condition, inner, ar):
            raise NoValue
    return found


def _is_special(function: Function) -> bool:
    entry = SPECIAL.get(function.name) if function in TYPED.values() else None
    return bool(entry and entry.ball)


def _moving_formula(function: Function, parts: list[Number], ar: Arithmetic) -> Number:
    """The first formula is made of Γ, whose curve has no value where that formula does not hold."""
    first = TABLE[function].values[0].value
    return enclose(first, dict(zip(function.parameters, parts, strict=True)), ar)


def _is_moving(term: Term, point: Point) -> bool:
    return any(isinstance(point.get(symbol), Curve) for symbol in term.free)


def _sum(term: Term, point: Point, ar: Arithmetic) -> Number:
    over, body = unbind(term)
    ends = [enclose(end, point, ar) for end in over.ends]
    if not all(map(is_whole, ends)) or len(ends) < 2 and _is_moving(term, point):
        raise NoValue

    def partial(indices: range) -> Number:
        terms = (enclose(body, {**point, over.var: ar.ratio(n)}, ar) for n in indices)
        return sum(terms, ar.ratio(0))

    def series(start: int, step: int) -> Number:
        terms = enclose(body, {**point, over.var: start + step * VARIABLE}, ar)
        total, best, done = ar.ratio(0), None, 0
        for count in (2**bits for bits in range(4, MOST_TERMS.bit_length())):
            with suppress(Unbounded):
                if (rest := tail(terms, count, is_sum=True)).is_finite():
                    total += ar.real(
                        partial(range(start + step * done, start + step * count, step))
                    )
                    best, done = total + rest, count
                    if ar.negligible(rest, total):
                        break
        if best is None:
            raise NoValue
        return best

    if len(ends) == 2:
        if not -1 <= ends[1] - ends[0] <= MOST_TERMS:
            raise NoValue
        return partial(range(int(ends[0]), int(ends[1]) + 1))
    start = int(ends[0]) if ends else 0
    upward = series(start, 1) if over.hi is OO else 0
    return upward + (series(start - (over.hi is OO), -1) if over.lo is NEGATIVE_OO else 0)


def _integral(term: Term, point: Point, ar: Arithmetic) -> Number:
    over, body = unbind(term)
    if _is_moving(term, point):
        raise NoValue
    lo, hi = (None if x in INFINITIES else enclose(x, point, ar) for x in (over.lo, over.hi))
    if lo is not None and hi is not None and not lo <= hi:
        raise NoValue
    return integral(ar, lambda u: enclose(body, {**point, over.var: u}, ar), lo, hi)
