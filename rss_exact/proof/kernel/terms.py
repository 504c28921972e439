"""Binders and substitution, without SymPy's `subs`, which captures bound variables."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from sympy import Derivative, Expr, Ge, Gt, Integral, Sum, Symbol, oo
from sympy.logic.boolalg import Boolean

from rss_exact.symbolic.functions import Named, Whole

Conditions = frozenset[Boolean]
BINDERS = (Sum, Integral)


class Rejected(Exception):
    """A rule does not apply. `about` fills the reason's braces when it is printed."""

    def __init__(self, reason: str, *about: object, difference: Expr | None = None) -> None:
        self.reason, self.about, self.difference = reason, about, difference

    def __str__(self) -> str:
        from rss_exact.symbolic.printing import text

        return self.reason.format(*map(text, self.about))


class Range(NamedTuple):
    """What a sum or an integral runs over."""

    kind: type
    var: Symbol
    lo: Expr
    hi: Expr

    def of(self, body: Expr) -> Expr:
        return self.kind(body, (self.var, self.lo, self.hi))

    def enter(self, given: Conditions, closed: bool = False) -> Conditions:
        """What holds within: the bounds, and what was given about other symbols."""
        above = Ge if closed or self.kind is Sum else Gt
        inside = {item for item in given if self.var not in free(item)}
        inside.add(above(self.var, self.lo, evaluate=False))
        if self.hi != oo:
            inside.add(above(self.hi, self.var, evaluate=False))
        return frozenset(inside | {Whole(self.var)} if self.kind is Sum else inside)


def unbind(term: Expr) -> tuple[Range, Expr]:
    """The outermost range and its body. SymPy flattens nested binders; this undoes that."""
    if not isinstance(term, BINDERS) or len(term.limits[-1]) != 3:
        raise Rejected("{} is not a sum or an integral with two bounds", term)
    *inner, (var, lo, hi) = term.limits
    if not var.is_Symbol or var in free(lo) | free(hi):
        raise Rejected("{} is bound in {} and occurs in its own bounds", var, term)
    body = term.func(term.function, *inner) if inner else term.function
    return Range(term.func, var, lo, hi), body


def underive(term: Derivative) -> tuple[Symbol, Expr]:
    *inner, var = term.variables
    return var, Derivative(term.expr, *inner) if inner else term.expr


@cache
def free(term: Expr) -> frozenset[Symbol]:
    if isinstance(term, BINDERS):
        over, body = unbind(term)
        return free(body) - {over.var} | free(over.lo) | free(over.hi)
    return frozenset([term]) if term.is_Symbol else frozenset().union(*map(free, term.args))


def fresh(var: Symbol, terms: Iterable[Expr]) -> Symbol:
    taken = {symbol.name for term in terms for symbol in free(term)}
    while var.name in taken:
        var = Symbol(var.name + "'", real=True)
    return var


def replace(term: Expr, changes: Mapping[Expr, Expr]) -> Expr:
    """Replace subterms at once, renaming a bound variable that would capture a free one."""
    changes = {old: new for old, new in changes.items() if free(old) <= free(term)}
    if term in changes or not changes or not term.args:
        return changes.get(term, term)
    if isinstance(term, BINDERS):
        over, body = unbind(term)
        within = {old: new for old, new in changes.items() if over.var not in free(old)}
        var, bounds = over.var, (replace(over.lo, changes), replace(over.hi, changes))
        arriving = [*bounds, *(new for old, new in within.items() if free(old) <= free(body))]
        if any(var in free(new) for new in arriving):
            var = within[over.var] = fresh(var, [body, *arriving])
        return over.kind(replace(body, within), (var, *bounds))
    if isinstance(term, Derivative):
        var, body = underive(term)
        changes = {old: new for old, new in changes.items() if old.is_Symbol}
        if any(var in free(old) | free(new) for old, new in changes.items()):
            raise Rejected("cannot substitute for or with {} inside {}", var, term)
        return Derivative(replace(body, changes), var)
    parts = [replace(part, changes) for part in term.args]
    return term.func(*parts, evaluate=False) if term.is_Relational else term.func(*parts)


def instance(condition: Boolean, values: Mapping[Symbol, Expr]) -> Boolean:
    """A condition at other values. In x/y > 0, putting y for x would hide the case y = 0."""
    if free(condition) & values.keys() and not all(map(is_polynomial, condition.args)):
        raise Rejected("write the condition {} with polynomials", condition)
    return replace(condition, values)


def arguments(call: Named) -> dict[Symbol, Expr]:
    return dict(zip(call.parameters, call.args, strict=True))


def unfold(call: Named) -> Expr:
    return replace(call.body, arguments(call))


def subterms(term: Expr) -> Iterator[Expr]:
    """The term and its parts, outermost first, without entering a binder or a derivative."""
    yield term
    if not isinstance(term, (*BINDERS, Derivative)):
        for part in term.args:
            yield from subterms(part)


@cache
def slope(term: Expr, var: Symbol) -> Expr | None:
    """The coefficient of `var`, if the term is linear in it and rational in the other symbols."""
    if not is_polynomial(term, var):
        return None
    rate = term.diff(var).expand()
    return None if var in free(rate) else rate


def is_polynomial(term: Expr, var: Symbol | None = None) -> bool:
    """In all its symbols; or in `var`, with coefficients that are rational functions."""
    if term.is_Pow:
        may_divide = var is not None and var not in free(term)
        return (
            term.exp.is_Integer and (term.exp.p > 0 or may_divide) and is_polynomial(term.base, var)
        )
    if term.is_Add or term.is_Mul:
        return all(is_polynomial(part, var) for part in term.args)
    return term.is_Symbol or term.is_Rational
