"""Whether a term has a finite real value.

Sums and integrals must have ordered bounds and converge absolutely. An integrand may be undefined
on a null set. 0**0 is 1. Whatever is not mentioned here has no value.
"""

from enum import IntEnum
from functools import cache
from itertools import combinations, product

from sympy import (
    Abs, Add, Derivative, Expr, Ge, Gt, Integral, Mul, Ne, S, Sum, Symbol, cos, exp, factorial,
    gamma, oo, sin,
)  # fmt: skip

from rss_exact.symbolic.functions import F, Named, Whole, f, v

from .normal import same
from .signs import nonnegative, nonzero, positive, require, whole
from .terms import (
    BINDERS, Conditions, Range, Rejected, arguments, free, instance, is_polynomial, replace, slope,
    unbind, underive, unfold,
)  # fmt: skip

NOTHING: frozenset[Expr] = frozenset()


@cache
def require_value(term: Expr, given: Conditions, known: frozenset[Expr] = NOTHING) -> None:
    """Raise unless the term has a value wherever `given` holds. `known` terms have one."""
    if term in known or term.is_Rational or term in (S.Pi, S.Exp1):
        return
    if term.is_Symbol:
        if term.assumptions0 != Symbol("x", real=True).assumptions0:
            raise Rejected("make the symbol {} with `symbols`, and state its conditions", term)
    elif isinstance(term, BINDERS):
        _require_convergent(term, given, known)
    elif isinstance(term, Derivative):
        var, body = underive(term)
        require_value(body, given)
        require_value(derivative(body, var, given), given)
    else:
        for part in term.args:
            require_value(part, given, known)
        _require_in_domain(term, given)


def has_value(term: Expr, given: Conditions, known: frozenset[Expr] = NOTHING) -> bool:
    try:
        require_value(term, given, known)
    except Rejected:
        return False
    return True


def _require_in_domain(term: Expr, given: Conditions) -> None:
    if term.is_Pow:
        base, power = term.args
        if not (whole(power, given) and (nonnegative(power, given) or nonzero(base, given))):
            needed = Ne if whole(power, given) else Ge if nonnegative(power, given) else Gt
            require(needed(base, 0, evaluate=False), given, "{} must have a value", term)
    elif isinstance(term, gamma | factorial):
        least = 0 if isinstance(term, gamma) else -1
        require(Gt(term.args[0], least, evaluate=False), given, "{} must have a value", term)
    elif isinstance(term, Named):
        if term.body is not None:
            require_definition(term.func)
        for condition in term.domain:
            require(instance(condition, arguments(term)), given, "{} must have a value", term)
        if isinstance(term, f) and not nonnegative(term.args[0] - 1, given):
            require(Ne(term.args[1], 0, evaluate=False), given, "{} may have a pole", term)
    elif not isinstance(term, Add | Mul | Abs | exp | cos | sin):
        advice = "; write decimals with Rational" if term.is_Float else ""
        raise Rejected("{} is not a finite real term of the language" + advice, term)


@cache
def require_definition(function: type[Named]) -> None:
    parameters = set(function.parameters)
    loose = frozenset().union(*map(free, (function.body, *function.domain))) - parameters
    if loose or len(parameters) != len(function.parameters):
        raise Rejected("the parameters of {} must be its symbols, each once", function.__name__)
    require_value(function.body, frozenset(function.domain))


def require_ordered(over: Range, given: Conditions, known: frozenset[Expr]) -> None:
    """A sum may be empty (hi = lo - 1) and an interval may be a point; neither is reversed."""
    require_value(over.var, given)
    for bound in (over.lo,) if over.hi == oo else (over.lo, over.hi):
        require_value(bound, given, known)
        if over.kind is Sum:
            require(Whole(bound), given, "it bounds a sum")
    if over.hi != oo:
        least = over.lo - 1 if over.kind is Sum else over.lo
        require(Ge(over.hi, least, evaluate=False), given, "the bounds must be in order")


def almost_everywhere(over: Range, body: Expr, given: Conditions) -> Conditions:
    """What holds within a range, leaving out the points where a density may have its pole."""
    inside = over.enter(given)
    calls = body.atoms(f) if over.kind is Integral else ()
    points = {call.args[1] for call in calls if free(call.args[1]) <= free(body)}
    crossing = [p for p in points if (rate := slope(p, over.var)) and nonzero(rate, inside)]
    return inside | {Ne(p, 0, evaluate=False) for p in crossing if not nonzero(p, inside)}


def _require_convergent(term: Expr, given: Conditions, known: frozenset[Expr]) -> None:
    over, body = unbind(term)
    require_ordered(over, given, known)
    outside = frozenset(item for item in known if over.var not in free(item))
    require_value(body, almost_everywhere(over, body, given), outside)
    local = over.kind is Sum or _poles(body, over, given) is not None
    if local and (over.hi != oo or decays(body, over.var, over.enter(given))):
        return
    unscaled = over.of(Mul(*(part for part in Mul.make_args(body) if over.var in free(part))))
    alike = [other for other in known if isinstance(other, over.kind)]
    if not any(same(this, other, given) for this in (term, unscaled) for other in alike):
        raise Rejected("open condition: {} must converge", term)


def _poles(term: Expr, over: Range, given: Conditions) -> list[Expr] | None:
    """The points off which the term is locally bounded, if it is integrable at each of them."""
    var, inside = over.var, over.enter(given)
    if var not in free(term):
        return []
    if _is_tame(term, var) and has_value(term, over.enter(given, closed=True)):
        return []
    if term.is_Add or term.is_Mul:
        found = [_poles(part, over, given) for part in term.args]
        each = [points for points in found if points is not None]
        pairs = (pair for lists in combinations(each, 2) for pair in product(*lists))
        if (
            len(each) < len(found)
            or term.is_Mul
            and not all(nonzero(p - r, inside) for p, r in pairs)
        ):
            return None
        return [point for points in each for point in points]
    if isinstance(term, f) or term.is_Pow:
        order, point = term.args if isinstance(term, f) else (term.exp + 1, term.base)
        rate = slope(point, var)
        if rate and nonzero(rate, inside) and var not in free(order) and positive(order, inside):
            return [-replace(point, {var: S.Zero}) / rate]
    return None


def _is_tame(term: Expr, var: Symbol, continuous: bool = False) -> bool:
    """Whether having a value on a compact interval makes the term bounded (or continuous) there."""
    if var not in free(term) or term == var:
        return True
    if isinstance(term, Sum):
        over, body = unbind(term)
        fixed = over.hi != oo and var not in free(over.lo) | free(over.hi)
        return fixed and _is_tame(body, var, continuous)
    if isinstance(term, f | F | v):
        jumps = continuous and not isinstance(term, v)
        return not jumps and var not in free(term.args[0]) and _is_tame(term.args[1], var, True)
    if isinstance(term, Named):
        return term.body is not None and _is_tame(unfold(term), var, continuous)
    if term.is_Pow and var in free(term.exp):
        return var not in free(term.base) and not continuous and is_polynomial(term.exp)
    plain = term.is_Add or term.is_Mul or term.is_Pow and term.exp.is_Integer and term.exp.p > 0
    smooth = term.is_Pow or isinstance(term, exp | gamma | factorial | cos | sin)
    return (plain or smooth) and all(_is_tame(p, var, continuous or not plain) for p in term.args)


class Growth(IntEnum):
    """Upper bounds on a term as a variable t tends to infinity."""

    FACTORIAL_DECAY = 0  # O(r**t) for every r > 0
    DECAY = 1  # O(r**t) for some r < 1
    POLYNOMIAL = 2
    EXPONENTIAL = 3
    UNKNOWN = 4


def decays(term: Expr, var: Symbol, given: Conditions) -> bool:
    return term == 0 or _growth(term, var, given) <= Growth.DECAY


def _growth(term: Expr, var: Symbol, given: Conditions) -> Growth:
    def fixed(*parts: Expr) -> bool:
        return all(var not in free(part) for part in parts)

    def rises(part: Expr) -> bool:
        return (rate := slope(part, var)) is not None and positive(rate, given)

    if fixed(term) or is_polynomial(term) or isinstance(term, cos | sin):
        return Growth.POLYNOMIAL
    for rest in (1 - term, 1 + term):
        if isinstance(rest, F) and fixed(rest.args[0]) and rises(rest.args[1]):
            return Growth.DECAY
    if term.is_Add or term.is_Mul:
        parts = [_growth(part, var, given) for part in term.args]
        slowest, fastest = min(parts), max(parts)
        absorbed = fastest <= (Growth.POLYNOMIAL if slowest else Growth.EXPONENTIAL)
        return slowest if term.is_Mul and absorbed else fastest
    if isinstance(term, f | F | v):
        shape, point = term.args
        if rises(shape) and fixed(point) and not isinstance(term, v):
            return Growth.FACTORIAL_DECAY
        if fixed(shape) and rises(point) and not isinstance(term, F):
            return Growth.DECAY
        if is_polynomial(shape) and is_polynomial(point) and not isinstance(term, f):
            return Growth.POLYNOMIAL
    elif isinstance(term, Named) and term.body is not None:
        return _growth(unfold(term), var, given)
    elif term.is_Pow or isinstance(term, exp):
        base, power = term.as_base_exp()
        if fixed(base) and slope(power, var) is not None:
            small = rises(power) and positive(1 - base, given) and positive(1 + base, given)
            small |= rises(-power) and (base is S.Exp1 or positive(base - 1, given))
            return Growth.DECAY if small else Growth.EXPONENTIAL
        if isinstance(base, gamma | factorial) and power == -1 and rises(base.args[0]):
            return Growth.FACTORIAL_DECAY
        if rises(base) and fixed(power):
            return Growth.POLYNOMIAL
    elif isinstance(term, BINDERS):
        over, body = unbind(term)
        if over.hi != oo and fixed(over.lo, over.hi) and _is_uniform(over, body, var, given):
            return _growth(body, var, over.enter(given))
    return Growth.UNKNOWN


def _is_uniform(over: Range, body: Expr, var: Symbol, given: Conditions) -> bool:
    """Whether the growth in `var` is the same throughout a finite range.

    Under an integral, one density whose shape grows may multiply something integrable.
    """
    if over.kind is Sum:
        return True
    mixed = [part for part in Mul.make_args(body) if {var, over.var} <= free(part)]
    if len(mixed) != 1 or not isinstance(mixed[0], f):
        return False
    shape, point = mixed[0].args
    separate = over.var not in free(shape) and var not in free(point) and is_polynomial(point)
    return separate and _poles(body / mixed[0], over, given) is not None


def derivative(term: Expr, var: Symbol, given: Conditions) -> Expr:
    """The derivative of a term that has a value; raises unless it is smooth where `given` holds."""

    def inner(part: Expr) -> Expr:
        return derivative(part, var, given)

    if var not in free(term) or term == var:
        return S(int(term == var))
    if term.is_Add:
        return Add(*map(inner, term.args))
    if term.is_Mul:
        first, rest = term.as_two_terms()
        return inner(first) * rest + first * inner(rest)
    if isinstance(term, Derivative):
        other, body = underive(term)
        return inner(derivative(body, other, given))
    if isinstance(term, Sum):
        over, body = unbind(term)
        if over.hi != oo and var not in free(over.lo) | free(over.hi):
            return over.of(derivative(body, var, over.enter(given)))
    if term.is_Pow and var not in free(term.exp):
        if not whole(term.exp, given):
            require(Gt(term.base, 0, evaluate=False), given, "{} must be smooth", term)
        return term.exp * term.base ** (term.exp - 1) * inner(term.base)
    if isinstance(term, f | F) and var not in free(term.args[0]):
        require(Gt(term.args[1], 0, evaluate=False), given, "{} must be smooth", term)
        return term.fdiff(2) * inner(term.args[1])
    if isinstance(term, exp | cos | sin):
        return term.fdiff(1) * inner(term.args[0])
    raise Rejected("no rule differentiates {} with respect to {}", term, var)
