"""Side conditions, by the rule of signs and Fourier-Motzkin elimination over monomials.

Every term here is taken to have a value; `existence` sees to that.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import combinations, product

from sympy import Eq, Expr, Function, Ne, S, Sum, exp, factor, factorial, false, gamma, true
from sympy.logic.boolalg import Boolean

from rss_exact.symbolic.functions import F, Whole, f, v

from .terms import BINDERS, Conditions, Rejected, unbind

Linear = dict[Expr, Fraction]  # monomial -> coefficient; the monomial 1 holds the constant
Constraint = tuple[Linear, bool]  # the form is > 0 if the flag is set, else >= 0
MOST_CONSTRAINTS = 600


def require(condition: Boolean, given: Conditions, why: str, *about: object) -> None:
    if not holds(condition, given):
        raise Rejected("open condition {}: " + why, condition, *about)


def holds(condition: Boolean, given: Conditions) -> bool:
    if condition is true or condition is false or condition in given:
        return condition is not false
    if isinstance(condition, Whole):
        return whole(condition.args[0], given)
    if isinstance(condition, Eq | Ne):
        gap = condition.lhs - condition.rhs
        if isinstance(condition, Ne):
            return nonzero(gap, given)
        return nonnegative(gap, given) and nonnegative(-gap, given)
    return _above_zero(condition.gts - condition.lts, condition.rel_op in ("<", ">"), given)


def positive(term: Expr, given: Conditions) -> bool:
    return _above_zero(term, True, given)


def nonnegative(term: Expr, given: Conditions) -> bool:
    return _above_zero(term, False, given)


def nonzero(term: Expr, given: Conditions) -> bool:
    if _said_nonzero(term, given) or positive(term, given) or positive(-term, given):
        return True
    parts = term.args if term.is_Mul else [term.base] if term.is_Pow else []
    return bool(parts) and all(nonzero(part, given) for part in parts)


def whole(term: Expr, given: Conditions) -> bool:
    if term.is_Integer or Whole(term) in given:
        return True
    if term.is_Pow:
        return term.exp.is_Integer and term.exp.p > 0 and whole(term.base, given)
    return (term.is_Add or term.is_Mul) and all(whole(part, given) for part in term.args)


def _said_nonzero(term: Expr, given: Conditions) -> bool:
    gaps = (_linear(item.lhs - item.rhs) for item in given if isinstance(item, Ne))
    return any(gap in (_linear(term), _linear(-term)) for gap in gaps)


@cache
def _above_zero(term: Expr, strict: bool, given: Conditions) -> bool:
    if term.is_Rational:
        return term.p > 0 if strict else term.p >= 0
    if _by_structure(term, strict, given):
        return True
    if strict and _said_nonzero(term, given):
        return nonnegative(term, given)
    form, known = _linear(term), list(_constraints(given))
    monomials = [m for m in form if m != 1 and not m.is_Symbol]
    for monomial in monomials:
        known += _bounds(monomial, given)
    present = {m for other, _ in known for m in other} | form.keys()
    for (left, sharp), (right, keen) in combinations(known if monomials else [], 2):
        if all(m * n in present or m == 1 or n == 1 for m in left for n in right):
            both = _times(left, right)
            known.append((both, sharp and keen))
    if _contradictory([*known, _tightened(-term, not strict, given)]):
        return True
    if not monomials or not term.is_Add or term.atoms(*BINDERS, Function):
        return False
    factored = factor(term)
    return not factored.as_coeff_Mul()[1].is_Add and _by_structure(factored, strict, given)


def _by_structure(term: Expr, strict: bool, given: Conditions) -> bool:
    """The sign of a product, a power, a binder or a function, from the signs of its parts."""
    if (-term).is_Pow and (-term).exp.is_Integer and (-term).exp.p % 2:
        return _above_zero(-(-term).base, strict, given)
    if term.is_Mul:
        ups = [_above_zero(part, strict, given) for part in term.args]
        downs = [-part for part, up in zip(term.args, ups, strict=True) if not up]
        paired = len(downs) % 2 == 0 and term not in downs
        return paired and all(_above_zero(part, strict, given) for part in downs)
    if term.is_Pow:
        if term.exp.is_Integer and term.exp.p % 2 == 0:
            return not strict or nonzero(term.base, given)
        return _above_zero(term.base, strict, given)
    if isinstance(term, BINDERS):
        over, body = unbind(term)
        width = over.hi - over.lo + (1 if over.kind is Sum else 0)
        occupied = not strict or over.hi is S.Infinity or positive(width, given)
        return occupied and _above_zero(body, strict, over.enter(given))
    if isinstance(term, f | F):
        return not strict or positive(term.args[1], given)
    if isinstance(term, v):
        return not strict or positive(term.args[0], given)
    return isinstance(term, exp | gamma | factorial) or term in (S.Pi, S.Exp1)


def _bounds(monomial: Expr, given: Conditions) -> list[Constraint]:
    signed = monomial.is_Mul or monomial.is_Pow and monomial.exp.is_Integer
    found = [
        ({monomial: Fraction(sign)}, _by_structure(sign * monomial, True, given))
        for sign in ((1, -1) if signed else (1,))
        if _by_structure(sign * monomial, False, given)
    ]
    if isinstance(monomial, F):
        found.append((_linear(1 - monomial), positive(monomial.args[0], given)))
    return found


@cache
def _constraints(given: Conditions) -> tuple[Constraint, ...]:
    found = []
    for item in given:
        if isinstance(item, Eq):
            found += [(_linear(item.lhs - item.rhs), False), (_linear(item.rhs - item.lhs), False)]
        elif item.is_Relational and not isinstance(item, Ne):
            found.append(_tightened(item.gts - item.lts, item.rel_op in ("<", ">"), given))
    return tuple(found)


def _tightened(term: Expr, strict: bool, given: Conditions) -> Constraint:
    """A positive integer is at least 1."""
    return (_linear(term - 1), False) if strict and whole(term, given) else (_linear(term), strict)


@cache
def _linear(term: Expr) -> Linear:
    if term.is_Add:
        return _combine([(Fraction(1), _linear(part)) for part in term.args])
    if term.is_Mul:
        first, rest = term.as_two_terms()
        return _times(_linear(first), _linear(rest))
    if term.is_Pow and term.base.is_Add and term.exp.is_Integer and 1 < term.exp.p < 10:
        return _times(_linear(term.base), _linear(term.base ** (term.exp - 1)))
    if term.is_Rational:
        return {S.One: Fraction(term.p, term.q)} if term else {}
    if isinstance(term, f | F | v):
        term = term.func(*(part.expand(power_exp=False, basic=False) for part in term.args))
    return {term: Fraction(1)}


def _combine(scaled: list[tuple[Fraction, Linear]]) -> Linear:
    total: Linear = defaultdict(Fraction)
    for scale, form in scaled:
        for monomial, coefficient in form.items():
            total[monomial] += scale * coefficient
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def _times(left: Linear, right: Linear) -> Linear:
    return _combine(
        [(c * e, {m * n: Fraction(1)}) for m, c in left.items() for n, e in right.items()]
    )


def _contradictory(constraints: list[Constraint]) -> bool:
    while len(constraints) <= MOST_CONSTRAINTS:
        sides: dict[Expr, tuple[list[Constraint], list[Constraint]]] = defaultdict(lambda: ([], []))
        for form, strict in constraints:
            if form.keys() <= {S.One} and (
                (value := form.get(S.One, 0)) < 0 or strict and not value
            ):
                return True
            for monomial in form.keys() - {S.One}:
                sides[monomial][form[monomial] < 0].append((form, strict))
        if not sides:
            break
        var = min(sides, key=lambda m: len(sides[m][0]) * len(sides[m][1]))
        constraints = [item for item in constraints if var not in item[0]] + [
            (_combine([(-upper[var], lower), (lower[var], upper)]), sharp or keen)
            for (lower, sharp), (upper, keen) in product(*sides[var])
        ]
    return False
