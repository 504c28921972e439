"""The value of a term at exact numbers, enclosed in Arb. It rests on no theorem about the term."""

from collections.abc import Mapping
from functools import reduce
from operator import add, mul

from sympy import Abs, Expr, Float, Rational, S, Sum, Symbol, cos, exp, factorial, gamma, oo, sin
from sympy.logic.boolalg import Boolean

from rss_exact.errors import BadInput
from rss_exact.numeric import gamma as primitives
from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.precision import refine
from rss_exact.numeric.weights import alpha as weight
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.kernel.terms import unbind
from rss_exact.symbolic.functions import F, Named, Whole, alpha, cut, f, v

Point = Mapping[Symbol, Number]
MOST_TERMS = 5000
LARGEST_ARGUMENT = 10**12


class NoValue(Exception):
    """The term is undefined at the point, or is of a kind that cannot be enclosed directly."""


def enclose(term: Expr, point: Point, ar: Arithmetic) -> Number:
    if term.is_Rational:
        return ar.ratio(term.p, term.q)
    if term in point:
        return point[term]
    if term in (S.Pi, S.Exp1):
        return ar.pi() if term is S.Pi else ar.call("exp", 1)
    if isinstance(term, Sum):
        return _sum(term, point, ar)
    if not (term.is_Add or term.is_Mul or term.is_Pow or term.is_Function):
        raise NoValue
    parts = [enclose(part, point, ar) for part in term.args]
    if term.is_Add or term.is_Mul:
        return reduce(add if term.is_Add else mul, parts)
    if isinstance(term, Named):
        return _named(term, parts, ar)
    if term.is_Pow:
        base, power = parts
        whole = ar.is_exact(power) and power.denominator == 1
        if not (base > 0 or whole and base < 0 or (base >= 0 or whole) and power >= 0):
            raise NoValue
        if not whole and not ar.is_exact(power) and not base > 0 and not power > 0:
            raise NoValue
        return ar.power(base, power)
    if isinstance(term, Abs):
        return abs(parts[0])
    if isinstance(term, exp | cos | sin):
        return ar.call(type(term).__name__, parts[0])
    if isinstance(term, gamma | factorial) and (x := parts[0] + isinstance(term, factorial)) > 0:
        return ar.call("gamma", x)
    raise NoValue


def satisfied(condition: Boolean, point: Point, ar: Arithmetic) -> bool:
    """Whether the condition certainly holds."""
    sides = [enclose(side, point, ar) for side in condition.args]
    if isinstance(condition, Whole):
        return ar.is_exact(sides[0]) and sides[0].denominator == 1
    gap = sides[0] - sides[1]
    outcomes = {"==": gap == 0, "!=": gap < 0 or gap > 0, "<": gap < 0, "<=": gap <= 0}
    return {**outcomes, ">": gap > 0, ">=": gap >= 0}[condition.rel_op]


def _sum(term: Sum, point: Point, ar: Arithmetic) -> Number:
    over, body = unbind(term)
    if over.hi == oo or not all(satisfied(Whole(end), point, ar) for end in (over.lo, over.hi)):
        raise NoValue
    lo, hi = (int(enclose(end, point, ar)) for end in (over.lo, over.hi))
    if not -1 <= hi - lo <= MOST_TERMS:
        raise NoValue
    terms = (enclose(body, {**point, over.var: ar.ratio(n)}, ar) for n in range(lo, hi + 1))
    return sum(terms, ar.ratio(0))


def _named(call: Named, values: list[Number], ar: Arithmetic) -> Number:
    inner = dict(zip(call.parameters, values, strict=True))
    if not all(satisfied(condition, inner, ar) for condition in call.domain):
        raise NoValue
    known = {f: primitives.f, F: primitives.F, v: primitives.v, cut: primitives.cut, alpha: weight}
    if type(call) not in known:
        if call.body is None:
            raise NoValue
        return enclose(call.body, inner, ar)
    if not all(ar.is_exact(x) and abs(x) < LARGEST_ARGUMENT for x in values):
        raise NoValue
    if isinstance(call, f) and values[1] == 0 and values[0] < 1:
        raise NoValue
    return known[type(call)](ar, *values)  # type: ignore[operator]


def approximate(call: Named, precision: int) -> Float | None:
    """For SymPy's `evalf`."""
    if not all(part.is_Rational or part.is_Float for part in call.args):
        return None
    exact = call.func(*(Rational(str(part)) if part.is_Float else part for part in call.args))
    try:
        value = refine(lambda ar: enclose(exact, {}, ar), Arb, precision + 8)
    except (NoValue, BadInput):
        return None
    return Float(value.mpf(precision), precision=precision) if value.centre[0] else S.Zero
