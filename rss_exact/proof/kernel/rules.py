"""The rules of inference: the only code that makes a `Fact`."""

from collections.abc import Mapping, Sequence

from . import limits
from .derivatives import derivative, is_open
from .domains import settled
from .existence import Known, has_value, require_value
from .facts import SEAL, Context, Fact
from .function_table import TABLE, Abs
from .growth import is_integrable, vanishing
from .limits import end_values, same_end
from .normal import same
from .polynomials import coefficients, expanded
from .signs import all_hold, nonnegative, positive, require
from .terms import (
    INFINITIES, NEGATIVE_OO, ONE, OO, ZERO, Approach, Condition, Conditions, Range, Rejected, Term,
    add, approach_of, derivative_of, equal, integer, is_defined, multiply, operands, replace,
    unbind, unfold,
)  # fmt: skip
from .trust import trusted


NOTHING: Conditions = frozenset()


def _conclude(rule: str, statement: Condition, given: Context, *premises: Fact) -> Fact:
    return Fact(*statement, given.conditions, premises + given.lemmas, rule, SEAL)


def _equations(given: Context, *facts: Fact) -> None:
    for fact in facts:
        given.admit(fact)
        if fact.relation != "=":
            raise Rejected("{} is not an equation", fact.statement)


def _require_same(left: Term, right: Term, given: Context) -> None:
    if not same(left, right, given.facts):
        raise Rejected("no rule shows that the two sides are equal", difference=left - right)


def _require_unbound(var: Term, *terms: Term | Condition) -> None:
    for term in terms:
        if var in term.free:
            raise Rejected("{} would escape from its binder in {}", var, term)


# Logic and algebra


@trusted("assumption")
def assume(statement: Condition, given: Context) -> Fact:
    """A statement is taken on trust. All that is derived from it has it among its premises."""
    return _conclude("assume", statement, given)


@trusted("definition")
def define(call: Term, given: Context) -> Fact:
    """On its domain a function equals its body, where either has a value."""
    if not (body := unfold(call) if is_defined(call) else settled(call, given.facts)):
        raise Rejected("{} has no body", call)
    if call.head == "If":
        given.require_value(call.args[0])
    if call.head != "If" or not has_value(body, given.facts, given.known):
        given.require_value(call)
    return _conclude("define", equal(call, body), given)


@trusted("algebra")
def algebra(left: Term, right: Term, given: Context, *equations: Fact, scale: Term = ONE) -> Fact:
    """left = right, if left - right has the normal form of scale·Σ(lhs - rhs) of the equations."""
    _equations(given, *equations)
    given.knowing(*equations).require_value(left, right, scale)
    _require_same(left, right + scale * add(*(e.lhs - e.rhs for e in equations)), given)
    return _conclude("algebra", equal(left, right), given, *equations)


@trusted("comparison")
def compare(statement: Condition, given: Context) -> Fact:
    """An equation or an inequality holds if it follows from the conditions and the lemmas."""
    given.require_value(statement.left, statement.right)
    facts = given.conditions | {lemma.statement for lemma in given.lemmas}
    require(statement, facts, "it does not follow from the others")
    return _conclude("compare", statement, given)


@trusted("monotone functions")
def monotone(lower: Term, upper: Term, given: Context) -> Fact:
    """Where the table has a function rise or fall, its values are ordered as that says."""
    if (
        lower.head not in TABLE
        or upper.head is not lower.head
        or lower.args[:-1] != upper.args[:-1]
    ):
        raise Rejected("{} and {} differ in more than their last argument", lower, upper)
    given.require_value(lower, upper)
    for trend in TABLE[lower.head].trends:
        rise = trend.sign * (upper.args[-1] - lower.args[-1])
        there = all(all_hold(trend.where, call, given.facts) for call in (lower, upper))
        if there and nonnegative(rise, given.facts):
            strictly = trend.strictly and positive(rise, given.facts)
            return _conclude("monotone", lower < upper if strictly else lower <= upper, given)
    raise Rejected("no rule shows that {} is monotone between the two", lower.head.name)


@trusted("rewriting")
def rewrite(fact: Fact, given: Context, *equations: Fact) -> Fact:
    """Equals may be replaced by equals."""
    given.admit(fact)
    _equations(given, *equations)
    right = replace(fact.rhs, {e.lhs: e.rhs for e in equations})
    return _conclude("rewrite", Condition(fact.relation, fact.lhs, right), given, fact, *equations)


@trusted("symmetry")
def flip(fact: Fact, given: Context) -> Fact:
    """The sides of an equation may be swapped."""
    _equations(given, fact)
    return _conclude("flip", equal(fact.rhs, fact.lhs), given, fact)


@trusted("instances")
def instantiate(fact: Fact, values: Mapping[Term, Term], given: Context) -> Fact:
    """Terms may be put for the symbols of a fact, where its conditions hold for them."""
    if any(var.head != "symbol" for var in values):
        raise Rejected("only symbols can be instantiated")
    given.require_value(*values.values())
    statement = fact.statement.at(values)
    for condition in fact.conditions:
        given.require(condition.at(values), "{} needs it", statement)
    return _conclude("instantiate", statement, given, fact)


@trusted("cases")
def cases(condition: Condition, then: Fact, otherwise: Fact, given: Context) -> Fact:
    """A statement holds if it does with a comparison and with its negation."""
    given.supposing(condition).admit(then)
    given.supposing(condition.negated).admit(otherwise)
    if then.statement != otherwise.statement:
        raise Rejected("the cases prove {} and {}", then.statement, otherwise.statement)
    return _conclude("cases", then.statement, given, then, otherwise)


@trusted("induction over the integers")
def induction(
    goal: Condition, steps: Range, ratio: Term, base: Fact, step: Fact, given: Context
) -> Fact:
    """D(n) = rhs - lhs has the sign that the goal asks for, up to one past the last step.

    The base shows that of D at the start, and the step that D(n + 1) = ratio·D(n). For an
    inequality ≥ is enough there, and the ratio must keep the sign.
    """
    var, gap = steps.var, goal.right - goal.left
    _require_unbound(var, steps.lo, steps.hi)
    given.require(integer(var), "induction runs over integers")
    given.require(var >= steps.lo, "induction starts there")
    if steps.hi is not OO:
        given.require(var <= steps.hi + 1, "induction ends there")
    given.require_ordered(steps := Range("Sum", var, steps.lo, steps.hi))
    inside = given.within(steps)
    reached = Range("Sum", var, steps.lo, OO if steps.hi is OO else steps.hi + 1)
    given.within(reached).require_value(goal.left, goal.right)
    inside.require_value(ratio)
    if goal.relation != "=":
        inside.require(Condition(goal.relation, ZERO, ratio), "a step must keep the sign")
    weakly = "=" if goal.relation == "=" else "≤"
    _require_gap(base, goal.relation, replace(gap, {var: steps.lo}), given)
    _require_gap(step, weakly, replace(gap, {var: var + 1}) - ratio * gap, inside)
    return _conclude("induction", goal, given, base, step)


def _require_gap(fact: Fact, relation: str, gap: Term, given: Context) -> None:
    given.admit(fact)
    if fact.relation != relation and relation != "≤":
        raise Rejected("{} is not a statement with {}", fact.statement, relation)
    _require_same(fact.rhs - fact.lhs, gap, given)


# Sums and integrals


@trusted("comparison of sums and integrals")
def termwise(over: Range, inner: Fact, given: Context) -> Fact:
    """An equation or an inequality that holds within a range may be summed or integrated. What is
    not negative converges if something larger does.
    """
    given.within(over, inner.lhs, inner.rhs).admit(inner)
    given.require_ordered(over)
    left, right, relation = over.of(inner.lhs), over.of(inner.rhs), inner.relation
    if relation != "=" or not has_value(left, given.facts, given.known):
        given.require_value(right)
    if relation != "=" and not has_value(left, given.facts, given.known):
        # A smaller term converges with the larger one if it is not negative.
        require(inner.lhs >= 0, given.within(over).facts, "the smaller side must converge")
    if relation == "<" and not positive(over.of(ONE), given.facts):
        relation = "≤"
    return _conclude("termwise", Condition(relation, left, right), given, inner)


@trusted("terms of a sum")
def summand(term: Term, given: Context) -> Fact:
    """Each term of a sum that has a value has one too."""
    over, body = unbind(term)
    if over.kind != "Sum":
        raise Rejected("{} is not a sum", term)
    _require_unbound(over.var, *given.conditions)
    given.require_value(term)
    return _conclude("summand", equal(body, body), given.within(over), *given.lemmas)


@trusted("linearity")
def linearity(over: Range, parts: Sequence[tuple[Term, Term]], given: Context) -> Fact:
    """∫ Σ c·e = Σ c·∫ e where each part converges, and likewise for a sum."""
    given.require_ordered(over)
    for factor, body in parts:
        _require_unbound(over.var, factor)
        given.require_value(factor, over.of(body))
    left = over.of(add(*(factor * body for factor, body in parts)))
    return _conclude("linearity", equal(left, add(*(c * over.of(e) for c, e in parts))), given)


@trusted("splitting a range")
def split(term: Term, point: Term, given: Context) -> Fact:
    """A range may be cut in two, if the whole converges or both parts do. A sum's first part ends
    at the point.
    """
    over, body = unbind(term)
    _require_unbound(over.var, point)
    after = point + int(over.kind == "Sum")
    halves = Range(over.kind, over.var, over.lo, point), Range(over.kind, over.var, after, over.hi)
    parts = halves[0].of(body) + halves[1].of(body)
    for half in halves:
        given.require_ordered(half)
    if not has_value(parts, given.facts, given.known):
        given.require_value(term)
    return _conclude("split", equal(term, parts), given)


@trusted("short ranges")
def collapse(term: Term, given: Context) -> Fact:
    """A sum of one term is that term; an empty sum and an integral over a point are 0."""
    over, body = unbind(term)
    if len(over.ends) < 2:
        raise Rejected("the range of {} is infinite", term)
    given.require_ordered(over)
    if over.kind == "Sum" and positive(over.hi - over.lo + 1, given.facts):
        given.require(equal(over.hi, over.lo), "the sum must have one term")
        only = replace(body, {over.var: over.lo})
        if not has_value(only, given.facts, given.known):
            given.require_value(term)
        return _conclude("collapse", equal(term, only), given)
    given.require(equal(over.hi, over.lo - int(over.kind == "Sum")), "the range must be empty")
    return _conclude("collapse", equal(term, ZERO), given)


@trusted("linear substitution")
def change_variable(term: Term, new: Term, old: Term, given: Context) -> Fact:
    """A linear term may be put for the bound variable. A sum is shifted or reversed."""
    over, body = unbind(term)
    line = coefficients(old, new) or ()
    if len(line) != 2 or new is not over.var and (new in body.free or over.var in old.free):
        raise Rejected("{} must be linear in a symbol that {} does not use", old, term)
    _require_unbound(new, over.lo, over.hi)
    offset, rate = line
    given.require_value(offset, rate)
    if not (forward := positive(rate, given.facts)):
        given.require(rate < 0, "the change of variable must be monotone")
    size = rate if forward else -rate
    if over.kind == "Sum":
        given.require(equal(size, 1), "a sum moves in steps of 1")
        given.require(integer(offset), "it shifts an index")
    if not forward and over.hi is OO and over.lo is not NEGATIVE_OO:
        raise Rejected("a range to infinity is not reversed")
    lo, hi = (
        infinity if end in INFINITIES else expanded((end - offset) / rate)
        for end, infinity in zip(
            (over.lo, over.hi)[:: 1 if forward else -1], INFINITIES, strict=True
        )
    )
    moved = Range(over.kind, new, lo, hi).of(size * replace(body, {over.var: offset + rate * new}))
    given.require_value(*over.ends)
    if not has_value(moved, given.facts, given.known):
        given.require_value(term)
    return _conclude("change variable", equal(term, moved), given)


@trusted("monotone substitution")
def substitute(term: Term, over: Range, old: Term, given: Context, *signs: Fact) -> Fact:
    """A map whose slope has one sign may be put for the variable of an integral."""
    former, body = unbind(term)
    if former.kind != "Integral" or over.kind != "Integral":
        raise Rejected("{} must be an integral, and stay one", term)
    if over.var is not former.var:
        _require_unbound(over.var, body)
    for each in (former, over):
        given.require_ordered(each)
    inside = given.within(over).knowing(*signs)
    inside.require_value(old)
    inside.require_value(rate := derivative(old, over.var, inside.facts, require_value))
    if not (forward := positive(rate, inside.facts)):
        require(rate < 0, inside.facts, "the change of variable must be monotone")
    images = end_values(old, over, given.facts, frozenset())[:: 1 if forward else -1]
    if not all(map(same_end, images, (former.lo, former.hi), [given.facts] * 2)):
        raise Rejected("{} does not map its range onto that of {}", old, term)
    moved = over.of((rate if forward else -rate) * replace(body, {former.var: old}))
    if not has_value(moved, given.facts, given.known):
        given.require_value(term)
    return _conclude("substitute", equal(term, moved), given, *signs)


@trusted("Tonelli's and Fubini's theorems")
def interchange(term: Term, inner: Term, given: Context, *signs: Fact) -> Fact:
    """Two sums or integrals over a rectangle may be swapped, if one is a finite sum, or the terms
    are not negative, or their absolute values converge.
    """
    (outer_range, body), (inner_range, core) = unbind(term), unbind(inner)
    if inner not in operands(body, "*"):
        raise Rejected("{} is not a factor of {}", inner, body)
    if inner_range.var is outer_range.var:
        raise Rejected("both ranges bind {}", inner_range.var)
    others = multiply(*(part for part in operands(body, "*") if part is not inner))
    _require_unbound(outer_range.var, inner_range.lo, inner_range.hi)
    _require_unbound(inner_range.var, others, outer_range.lo, outer_range.hi)
    given.require_ordered(inner_range)
    given.require_value(term)
    core *= others
    swapped = inner_range.of(outer_range.of(core))
    if any(over.kind == "Sum" and len(over.ends) == 2 for over in (outer_range, inner_range)):
        given.require_value(swapped)
    elif outer_range.of(inner_range.of(Abs(core))) not in given.known:
        inside = given.within(outer_range, core).within(inner_range, core).knowing(*signs)
        require(core >= 0, inside.facts, "an interchange needs terms of one sign")
    return _conclude("interchange", equal(term, swapped), given, *signs)


@trusted("regrouping a series")
def blocks(term: Term, size: Term, block: Term, place: Term, given: Context) -> Fact:
    """A series may be summed in blocks: each n ≥ 0 is k·size - j for exactly one k ≥ 1 and one j in
    1..size.
    """
    over, body = unbind(term)
    if over != Range("Sum", over.var, ZERO, OO) or len({block, place, over.var}) < 3:
        raise Rejected("{} must run from 0 to infinity, and needs two new indices", term)
    for index in (block, place):
        _require_unbound(index, body, size)
    given.require_value(term)
    given.require(integer(size), "it is the size of a block")
    given.require(size >= 1, "it is the size of a block")
    moved = Range("Sum", place, ONE, size).of(replace(body, {over.var: block * size - place}))
    return _conclude("blocks", equal(term, Range("Sum", block, ONE, OO).of(moved)), given)


@trusted("the fundamental theorem")
def fundamental(over: Range, primitive: Term, given: Context, *signs: Fact) -> Fact:
    """The integral of G' and the sum of G(j + 1) - G(j) are the difference of G's end values.

    G is differentiable inside, and its end values are finite limits. The left side must converge,
    as it does if its body is not negative.
    """
    given.require_ordered(over)
    var, inside = over.var, over.enter(given.facts)
    outside = frozenset(item for item in given.known if var not in item.free)
    if over.kind == "Integral":
        require_value(primitive, inside, outside)
        first, last = end_values(primitive, over, given.facts, outside)
    else:
        first, last = _end_terms(primitive, over, given.facts, outside)
    require_value(body := rate_of_change(over, primitive, given), inside, outside)
    if first in INFINITIES or last in INFINITIES:
        raise Rejected("{} has no finite limit at an end of its range", primitive)
    summable = over.kind == "Sum" and (over.hi is not OO or is_integrable(primitive, var, inside))
    if not summable and not nonnegative(body, given.within(over).knowing(*signs).facts):
        given.require_value(over.of(body))
    return _conclude("fundamental", equal(over.of(body), last - first), given, *signs)


def _end_terms(primitive: Term, over: Range, given: Conditions, known: Known) -> tuple[Term, Term]:
    if over.lo is NEGATIVE_OO:
        raise Rejected("reflect a sum that starts at -oo")
    end = OO if over.hi is OO else over.hi + 1
    require_value(primitive, Range("Sum", over.var, over.lo, end).enter(given), known)
    first = replace(primitive, {over.var: over.lo})
    if end is OO:
        return first, limits.limit(primitive, Approach(over.var, OO), given)
    return first, replace(primitive, {over.var: end})


def rate_of_change(over: Range, primitive: Term, given: Context) -> Term:
    if over.kind == "Integral":
        return derivative(primitive, over.var, over.enter(given.facts), require_value)
    return replace(primitive, {over.var: over.var + 1}) - primitive


# Derivatives and limits


@trusted("differentiating an equation")
def differentiate(inner: Fact, var: Term, given: Context) -> Fact:
    """If A = B on an open set, and B is differentiable there, then A' = B'."""
    _equations(given, inner)
    for item in inner.conditions:
        if var in item.free and not is_open(item, var, given.facts):
            raise Rejected("a derivative needs an open range, and {} is not one", item)
    result = derivative(inner.rhs, var, given.facts, require_value)
    given.knowing(inner).require_value(result)
    return _conclude("differentiate", equal(derivative_of(inner.lhs, var), result), given, inner)


def near(approach: Approach, given: Context, *terms: Term, wanted: Conditions = NOTHING) -> Context:
    """What holds close enough to the point."""
    given.require_value(*{approach.point} - {*INFINITIES})
    found = limits.nearby(approach, given.conditions, terms, wanted)
    kept = (e for e in given.lemmas if approach.var not in e.free and e.conditions <= found)
    return Context(found, tuple(kept))


@trusted("limits")
def limit(term: Term, given: Context, *parts: Fact) -> Fact:
    """A limit follows from the expansion of its body, and from the limits of its parts."""
    approach, body = approach_of(term)
    _equations(given, *parts)
    for part in parts:
        way, moving = approach_of(part.lhs)
        if way != approach or approach.var not in moving.free - part.rhs.free:
            raise Rejected("{} is not the limit of a part of {}", part.lhs, term)
    known = {part.lhs.args[0]: part.rhs + vanishing(part.lhs.args[0]) for part in parts}
    close = near(approach, given, body)
    require_value(body, close.facts, close.known.union(known))
    value = limits.finite_limit(replace(body, known), approach, close.facts)
    given.knowing(*parts).require_value(value)
    return _conclude("limit", equal(term, value), given, *parts)


@trusted("limits on both sides")
def limitwise(approach: Approach, inner: Fact, given: Context) -> Fact:
    """What holds near a point holds for the limits, if they exist; < becomes ≤."""
    near(approach, given, wanted=inner.conditions).admit(inner)
    left, right = approach.of(inner.lhs), approach.of(inner.rhs)
    exists = [has_value(side, given.facts, given.known) for side in (left, right)]
    if not (any if inner.relation == "=" else all)(exists):
        raise Rejected("no rule shows that {} exists", right if exists[0] else left)
    relation = "=" if inner.relation == "=" else "≤"
    return _conclude("limitwise", Condition(relation, left, right), given, inner)


@trusted("squeezing")
def squeeze(below: Fact, above: Fact, first: Fact, last: Fact, given: Context) -> Fact:
    """If A ≤ G ≤ B near a point, and A and B have one limit, G has it too."""
    _equations(given, first, last)
    approach = approach_of(first.lhs)[0]
    for bound in (below, above):
        near(approach, given, wanted=bound.conditions).admit(bound)
    chained = first.lhs.args[0] is below.lhs and below.rhs is above.lhs
    if not chained or last.lhs is not approach.of(above.rhs):
        raise Rejected("{} and {} do not enclose one term", below.statement, above.statement)
    _require_same(first.rhs, last.rhs, given)
    statement = equal(approach.of(above.lhs), first.rhs)
    return _conclude("squeeze", statement, given, below, above, first, last)


@trusted("a limit under the sign")
def dominated(term: Term, given: Context) -> Fact:
    """The limit of a sum or an integral is that over the limit of its body, by dominated
    convergence.
    """
    approach, body = approach_of(term)
    given.require_value(*{approach.point} - {*INFINITIES})
    given.require_value(value := limits.dominated_limit(body, approach, given.facts))
    return _conclude("dominated", equal(term, value), given)
