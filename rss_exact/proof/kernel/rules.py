"""The rules of inference: the only code that makes a `Theorem`.

A theorem says: for all real values of its symbols that meet its conditions, both sides of its
statement have a value (see `existence`) and the relation (=, ≤ or <) holds between them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import InitVar, dataclass
from functools import cached_property
from typing import Any

from sympy import Add, Derivative, Eq, Expr, Ge, Gt, Integral, Le, Lt, Ne, S, Sum, Symbol, oo
from sympy.logic.boolalg import Boolean

from rss_exact.symbolic.functions import Whole

from .existence import (
    almost_everywhere, decays, derivative, has_value, require_definition, require_ordered,
    require_value,
)  # fmt: skip
from .normal import same
from .signs import positive, require
from .terms import (
    Conditions, Range, Rejected, free, instance, is_polynomial, replace, slope, subterms, unbind,
    unfold,
)  # fmt: skip

_SEAL = object()  # stops a theorem from being built by mistake; Python cannot stop malice


@dataclass(frozen=True, eq=False, repr=False)
class Theorem:
    statement: Boolean
    conditions: Conditions
    premises: tuple["Theorem", ...]
    rule: str
    seal: InitVar[object]

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL:
            raise Rejected("a theorem is made only by a rule of the kernel")

    @property
    def lhs(self) -> Expr:
        return self.statement.lhs

    @property
    def rhs(self) -> Expr:
        return self.statement.rhs

    def __repr__(self) -> str:
        from rss_exact.symbolic.printing import theorem_text

        return theorem_text(self.statement, self.conditions)

    def _repr_latex_(self) -> str:
        from rss_exact.symbolic.printing import theorem_latex

        return f"$\\displaystyle {theorem_latex(self.statement, self.conditions)}$"


@dataclass(frozen=True)
class Context:
    """Where a rule is applied: conditions, and lemmas that hold under them.

    A lemma tells that its terms have values; an inequality also settles side conditions.
    """

    conditions: Conditions = frozenset()
    lemmas: tuple[Theorem, ...] = ()

    def __post_init__(self) -> None:
        for item in self.conditions:
            if not isinstance(item, Whole | Eq | Ne | Ge | Gt | Le | Lt):
                raise Rejected("{} is not a comparison or Whole(...)", item)
        for lemma in self.lemmas:
            self.admit(lemma)

    @cached_property
    def facts(self) -> Conditions:
        bounds = {lemma.statement for lemma in self.lemmas if not isinstance(lemma.statement, Eq)}
        return self.conditions | bounds

    @cached_property
    def known(self) -> frozenset[Expr]:
        sides = (side for lemma in self.lemmas for side in lemma.statement.args)
        return frozenset(part for side in sides for part in subterms(side))

    def admit(self, theorem: Theorem) -> None:
        """A theorem may be used only where its conditions hold."""
        if not isinstance(theorem, Theorem):
            raise Rejected("{} is not a theorem", theorem)
        for condition in theorem.conditions - self.conditions:
            require(condition, self.conditions, "{} needs it", theorem.statement)

    def knowing(self, *lemmas: Theorem) -> "Context":
        return Context(self.conditions, tuple(dict.fromkeys(self.lemmas + lemmas)))

    def supposing(self, *conditions: Boolean) -> "Context":
        for side in (side for condition in conditions for side in condition.args):
            require_value(side, self.facts, self.known)
        return Context(self.conditions | set(conditions), self.lemmas)

    def within(self, over: Range, *bodies: Expr) -> "Context":
        """Under a binder, nothing that was known about its variable still holds."""
        inside = over.enter(self.conditions).union(
            *(almost_everywhere(over, body, self.conditions) for body in bodies)
        )
        about = (frozenset().union(*map(free, (e.statement, *e.conditions))) for e in self.lemmas)
        kept = (e for e, seen in zip(self.lemmas, about, strict=True) if over.var not in seen)
        return Context(inside, tuple(e for e in kept if e.conditions <= inside))

    def require_value(self, *terms: Expr) -> None:
        for term in terms:
            require_value(term, self.facts, self.known)

    def require(self, relation: type, left: Expr, right: Expr, why: str) -> None:
        require(relation(left, right, evaluate=False), self.facts, why)

    def _conclude(
        self, rule: str, left: Expr, right: Expr, *premises: Theorem, relation: type = Eq
    ) -> Theorem:
        statement = relation(left, right, evaluate=False)
        return Theorem(statement, self.conditions, premises + self.lemmas, rule, _SEAL)


def _equations(given: Context, *theorems: Theorem) -> None:
    for theorem in theorems:
        given.admit(theorem)
        if not isinstance(theorem.statement, Eq):
            raise Rejected("{} is not an equation", theorem.statement)


def _require_same(left: Expr, right: Expr, given: Context) -> None:
    if not same(left, right, given.facts):
        raise Rejected("the two sides differ", difference=left - right)


def _require_unbound(var: Symbol, *terms: Expr) -> None:
    for term in terms:
        if var in free(term):
            raise Rejected("{} would escape from its binder in {}", var, term)


# Logic and algebra


def assume(statement: Boolean, given: Context) -> Theorem:
    """Take a statement on trust. Everything derived from it has it among its premises."""
    if not isinstance(statement, Eq | Le | Lt):
        raise Rejected("{} is not a statement with =, ≤ or <", statement)
    return given._conclude("assume", *statement.args, relation=type(statement))


def define(function: Any) -> Theorem:
    """A function equals its body, which must have a value on the whole domain."""
    if function.body is None:
        raise Rejected("{} has no body", function.__name__)
    require_definition(function)
    return Context(frozenset(function.domain))._conclude("define", function(), unfold(function()))


def algebra(
    left: Expr, right: Expr, given: Context, *equations: Theorem, scale: Expr = S.One
) -> Theorem:
    """left = right, if left - right has the normal form of scale·Σ(lhs - rhs) of the equations."""
    _equations(given, *equations)
    given.knowing(*equations).require_value(left, right, scale)
    _require_same(left, right + scale * Add(*(e.lhs - e.rhs for e in equations)), given)
    return given._conclude("algebra", left, right, *equations)


def compare(relation: type, left: Expr, right: Expr, given: Context) -> Theorem:
    """left = right, left ≤ right or left < right, from the conditions and the lemmas."""
    if relation not in (Eq, Le, Lt):
        raise Rejected("a statement has =, ≤ or <")
    given.require_value(left, right)
    facts = given.conditions | {lemma.statement for lemma in given.lemmas}
    require(relation(left, right, evaluate=False), facts, "it does not follow from the others")
    return given._conclude("compare", left, right, relation=relation)


def rewrite(theorem: Theorem, given: Context, *equations: Theorem) -> Theorem:
    """Replace equals by equals on the right of a theorem."""
    given.admit(theorem)
    _equations(given, *equations)
    right = replace(theorem.rhs, {e.lhs: e.rhs for e in equations})
    relation = type(theorem.statement)
    return given._conclude("rewrite", theorem.lhs, right, theorem, *equations, relation=relation)


def flip(theorem: Theorem, given: Context) -> Theorem:
    _equations(given, theorem)
    return given._conclude("flip", theorem.rhs, theorem.lhs, theorem)


def instantiate(theorem: Theorem, values: Mapping[Symbol, Expr], given: Context) -> Theorem:
    """Put terms for symbols, where the theorem's conditions hold for them."""
    if not all(symbol.is_Symbol for symbol in values):
        raise Rejected("only symbols can be instantiated")
    given.require_value(*values.values())
    statement = replace(theorem.statement, values)
    for condition in theorem.conditions:
        require(instance(condition, values), given.facts, "{} needs it", statement)
    return given._conclude("instantiate", *statement.args, theorem, relation=type(statement))


def cases(condition: Boolean, then: Theorem, otherwise: Theorem, given: Context) -> Theorem:
    """A statement that holds with a comparison and with its negation."""
    given.supposing(condition).admit(then)
    given.supposing(condition.negated).admit(otherwise)
    if then.statement != otherwise.statement:
        raise Rejected("the cases prove {} and {}", then.statement, otherwise.statement)
    relation = type(then.statement)
    return given._conclude("cases", then.lhs, then.rhs, then, otherwise, relation=relation)


def induction(
    goal: Eq, var: Symbol, start: Expr, ratio: Expr, base: Theorem, step: Theorem, given: Context
) -> Theorem:
    """With D(var) = lhs - rhs: D = 0 follows from D(start) = 0 and D(var + 1) = ratio D(var)."""
    _require_unbound(var, start)
    require(Whole(var), given.facts, "induction runs over integers")
    given.require(Ge, var, start, "induction starts there")
    onward = Range(Sum, var, start, oo)
    require_ordered(onward, given.facts, given.known)
    inside = given.within(onward)
    inside.require_value(goal.lhs, goal.rhs, ratio)
    _equations(given, base)
    _equations(inside, step)
    gap = goal.lhs - goal.rhs
    _require_same(base.lhs - base.rhs, replace(gap, {var: start}), given)
    _require_same(step.lhs - step.rhs, replace(gap, {var: var + 1}) - ratio * gap, inside)
    return given._conclude("induction", goal.lhs, goal.rhs, base, step)


# Sums and integrals


def termwise(over: Range, inner: Theorem, given: Context) -> Theorem:
    """Sum or integrate both sides of an equation or an inequality that holds within the range."""
    given.within(over, inner.lhs, inner.rhs).admit(inner)
    require_ordered(over, given.facts, given.known)
    left, right = over.of(inner.lhs), over.of(inner.rhs)
    if not isinstance(inner.statement, Eq):
        # A smaller term converges with the larger one if it is not negative.
        given.require_value(right)
        if not has_value(left, given.facts, given.known):
            given.within(over).require(Ge, inner.lhs, S.Zero, "the smaller side must converge")
        return given._conclude("termwise", left, right, inner, relation=Le)
    if not has_value(left, given.facts, given.known):
        given.require_value(right)
    return given._conclude("termwise", left, right, inner)


def summand(term: Expr, given: Context) -> Theorem:
    """Each term of a sum that has a value has one too."""
    over, body = unbind(term)
    if over.kind is not Sum:
        raise Rejected("{} is not a sum", term)
    _require_unbound(over.var, *given.conditions)
    given.require_value(term)
    return given.within(over)._conclude("summand", body, body, *given.lemmas)


def linearity(over: Range, parts: Sequence[tuple[Expr, Expr]], given: Context) -> Theorem:
    """∫ Σ c·e = Σ c·∫ e for (c, e) in `parts`, and likewise for a sum."""
    require_ordered(over, given.facts, given.known)
    for factor, body in parts:
        _require_unbound(over.var, factor)
        given.require_value(factor, over.of(body))
    left = over.of(Add(*(factor * body for factor, body in parts)))
    return given._conclude("linearity", left, Add(*(c * over.of(body) for c, body in parts)))


def split(term: Expr, point: Expr, given: Context) -> Theorem:
    """Cut a range in two; a sum's first part ends with `point`."""
    over, body = unbind(term)
    _require_unbound(over.var, point)
    halves = over._replace(hi=point), over._replace(lo=point + 1 if over.kind is Sum else point)
    given.require_value(term)
    for half in halves:
        require_ordered(half, given.facts, given.known)
    return given._conclude("split", term, halves[0].of(body) + halves[1].of(body))


def collapse(term: Expr, given: Context) -> Theorem:
    """A sum of one term is that term; an empty sum and an integral over a point are 0."""
    over, body = unbind(term)
    given.require_value(term)
    if over.hi == oo:
        raise Rejected("the range of {} is infinite", term)
    if over.kind is Sum and positive(over.hi - over.lo + 1, given.facts):
        given.require(Eq, over.hi, over.lo, "the sum must have one term")
        return given._conclude("collapse", term, replace(body, {over.var: over.lo}))
    least = over.lo - 1 if over.kind is Sum else over.lo
    given.require(Eq, over.hi, least, "the range must be empty")
    return given._conclude("collapse", term, S.Zero)


def change_variable(term: Expr, new: Symbol, old: Expr, given: Context) -> Theorem:
    """Put `old`, which is linear in `new`, for the bound variable. A sum is shifted or reversed."""
    over, body = unbind(term)
    given.require_value(term, new)
    rate = slope(old, new)
    if not rate or (new != over.var and (new in free(body) or over.var in free(old))):
        raise Rejected("{} must be linear in a symbol that {} does not use", old, term)
    _require_unbound(new, over.lo, over.hi)
    offset, forward = replace(old, {new: S.Zero}), positive(rate, given.facts)
    given.require_value(offset, rate)
    if not forward:
        given.require(Lt, rate, S.Zero, "the change of variable must be monotone")
    size = rate if forward else -rate
    if over.kind is Sum:
        given.require(Eq, size, S.One, "a sum moves in steps of 1")
        require(Whole(offset), given.facts, "it shifts an index")
    if over.hi == oo and not forward:
        raise Rejected("an infinite range cannot be reversed")
    ends = [oo if end == oo else (end - offset) / rate for end in (over.lo, over.hi)]
    moved = Range(over.kind, new, *(ends if forward else ends[::-1]))
    return given._conclude("change variable", term, moved.of(size * replace(body, {over.var: old})))


def interchange(term: Expr, inner: Expr, given: Context, *signs: Theorem) -> Theorem:
    """Swap the binder `term` with `inner`, a factor of its body, over a rectangle.

    One must be a finite sum, or else `signs` must show that the terms are not negative (Tonelli).
    """
    (outer_range, body), (inner_range, core) = unbind(term), unbind(inner)
    if inner not in body.as_ordered_factors():
        raise Rejected("{} is not a factor of {}", inner, body)
    if inner_range.var == outer_range.var:
        raise Rejected("both ranges bind {}", inner_range.var)
    _require_unbound(outer_range.var, inner_range.lo, inner_range.hi)
    _require_unbound(inner_range.var, body / inner, outer_range.lo, outer_range.hi)
    require_ordered(inner_range, given.facts, given.known)
    given.require_value(term)
    core *= body / inner
    swapped = inner_range.of(outer_range.of(core))
    if any(over.kind is Sum and over.hi != oo for over in (outer_range, inner_range)):
        given.require_value(swapped)
    else:
        inside = given.within(outer_range, core).within(inner_range, core).knowing(*signs)
        inside.require(Ge, core, S.Zero, "an interchange needs terms of one sign")
    return given._conclude("interchange", term, swapped, *signs)


def blocks(term: Expr, size: Expr, block: Symbol, place: Symbol, given: Context) -> Theorem:
    """Each n ≥ 0 is k·size - j for exactly one k ≥ 1 and one j in 1..size."""
    over, body = unbind(term)
    if over != Range(Sum, over.var, 0, oo) or len({block, place, over.var}) < 3:
        raise Rejected("{} must run from 0 to infinity, and needs two new indices", term)
    for index in (block, place):
        _require_unbound(index, body, size)
    given.require_value(term, size, block, place)
    require(Whole(size), given.facts, "it is the size of a block")
    given.require(Ge, size, S.One, "it is the size of a block")
    moved = replace(body, {over.var: block * size - place})
    return given._conclude("blocks", term, Sum(moved, (place, 1, size), (block, 1, oo)))


def fundamental(over: Range, primitive: Expr, given: Context) -> Theorem:
    """The integral of G' and the sum of G(j + 1) - G(j) are the difference of G's end values.

    G has a value on the closed range and is smooth inside. On an infinite range it decays.
    """
    require_ordered(over, given.facts, given.known)
    var, end = over.var, over.hi + 1 if over.kind is Sum else over.hi
    require_value(primitive, over._replace(hi=end).enter(given.facts, closed=True))
    inside = over.enter(given.facts)
    left = over.of(rate_of_change(over, primitive, given))
    if end == oo and not decays(primitive, var, inside):
        raise Rejected("open condition: {} must vanish as {} grows", primitive, var)
    if over.kind is Integral:
        given.require_value(left)
    last = S.Zero if end == oo else replace(primitive, {var: end})
    return given._conclude("fundamental", left, last - replace(primitive, {var: over.lo}))


def rate_of_change(over: Range, primitive: Expr, given: Context) -> Expr:
    if over.kind is Integral:
        return derivative(primitive, over.var, over.enter(given.facts))
    return replace(primitive, {over.var: over.var + 1}) - primitive


def differentiate(inner: Theorem, var: Symbol, given: Context) -> Theorem:
    """From A = B on an open set of `var`, where B is smooth: dA/dvar = B'."""
    _equations(given, inner)
    for item in (item for item in inner.conditions if var in free(item)):
        if not isinstance(item, Gt | Lt | Ne) or not all(map(is_polynomial, item.args)):
            raise Rejected("a derivative needs an open range, and {} is not one", item)
    result = derivative(inner.rhs, var, inner.conditions)
    given.require_value(var, result)
    return given._conclude("differentiate", Derivative(inner.lhs, var), result, inner)
