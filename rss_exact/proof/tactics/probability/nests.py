"""Nested averages: taking them in another order, and cutting an outer range for an inner one."""

from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from dataclasses import replace as changed
from functools import partial

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.domains import settled
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs
from rss_exact.proof.kernel.polynomials import root, slope
from rss_exact.proof.kernel.signs import Unmet, holds, nonnegative, positive
from rss_exact.proof.kernel.terms import (
    BINDERS, OO, ZERO, Condition, Range, Term, multiply, number, operands, unbind,
)  # fmt: skip
from rss_exact.proof.language.means import is_drawn
from rss_exact.proof.tactics.algebra.closing import equal
from rss_exact.proof.tactics.attempts import Rule, ask, questions, trying
from rss_exact.proof.tactics.calculus.binders import swap
from rss_exact.proof.tactics.probability.convergence import converging
from rss_exact.proof.tactics.rewriting import calls, everywhere, inside, reflexive, then

# The orders of three variables, each by the depths at which two neighbours are swapped.
ORDERS = ((), (0,), (1,), (0, 1), (1, 0), (0, 1, 0))
MOST_CUTS = 4  # on one path
_cuts = ContextVar("cuts", default=0)


def orders(count: int) -> Iterator[Sequence[int]]:
    return (swaps for swaps in ORDERS if max(swaps, default=-1) < count - 1)


def outermost(rule: Rule, evaluate: Rule) -> Rule:
    """The rule on the outermost binders and choices, knowing that they converge."""

    def there(term: Term, given: Context) -> Fact | None:
        return rule(term, given) if term.head in ("If", *BINDERS) else None

    return lambda term, given: everywhere(
        there, term, converging(given, evaluate, term), enter=False
    )


def without_choices(term: Term, given: Context, evaluate: Rule) -> Fact:
    """A gamma variable is an integral only where its shape is known to be positive."""

    def taken(part: Term, known: Context) -> Fact | None:
        if part.head != "If":
            return inside(deeper)(part, known) if calls(part, "If", deep=True) else None
        if not settled(part, known.facts):
            raise Unmet(part.args[0] > 0, "it decides between two formulas")
        return then(rules.define(part, known), deeper, known)

    deeper = outermost(taken, evaluate)
    return deeper(term, given) or reflexive(term, converging(given, evaluate, term))


def reordered(fact: Fact, swaps: Sequence[int], given: Context, evaluate: Rule) -> Fact:
    """Go on with the right side of the fact."""

    def by_fubini(term: Term, known: Context) -> Fact | None:
        if term.head not in BINDERS or not (inner := inner_binder(term)):
            return None
        (over, body), (inner_range, core) = unbind(term), unbind(inner)
        if over.var in inner_range.hi.free and inner_range.kind == "Sum":
            endless = inside(outermost(partial(_without_an_end, evaluate=evaluate), evaluate))
            found = endless(term, known)
            return found and then(found, outermost(by_fubini, evaluate), known)
        core *= multiply(*(x for x in operands(body, "*") if x is not inner))
        if not nonnegative(core, inner_range.enter(over.enter(known.facts))):
            known = converging(known, evaluate, over.of(inner_range.of(Abs(core))))
        return swap(term, known)

    for depth in swaps:
        rule = outermost(by_fubini, evaluate)
        for _ in range(depth):
            rule = outermost(inside(rule), evaluate)
        fact = then(fact, rule, given)
    return fact


def _without_an_end(term: Term, given: Context, evaluate: Rule) -> Fact:
    """A binomial variable has weight 0 beyond its count, so its range need not depend on that."""
    over, body = unbind(term)
    beyond = Range("Sum", over.var, over.hi + 1, OO)
    nothing = vanishing(beyond.of(body), given, evaluate)
    whole = rules.split(changed(over, hi=OO).of(body), over.hi, given.knowing(nothing))
    return rules.flip(rules.rewrite(whole, given, nothing), given)


def alike(over: Range, body: Term, other: Term, given: Context, evaluate: Rule) -> Fact:
    """Two binders whose bodies are equal by algebra, and may hold further averages."""
    within = converging(given.within(over, body, other), evaluate, body, other)
    return rules.termwise(over, equal(body, other, within), given)


def vanishing(term: Term, given: Context, evaluate: Rule) -> Fact:
    over, body = unbind(term)
    nothing = rules.linearity(over, [], given)
    return rules.rewrite(alike(over, body, ZERO, given, evaluate), given, nothing)


def inner_binder(term: Term) -> Term | None:
    return next((x for x in operands(term.args[0], "*") if x.head in BINDERS), None)


def from_outside(term: Term, given: Context, evaluate: Rule) -> Fact | None:
    """An inner average may be stuck for want of the outer one's convergence, or of a case."""
    over, body = unbind(term)
    if not is_drawn(over.var) or not body.height or _cuts.get() == MOST_CUTS:
        return None
    is_known = has_value(term, given.facts, given.known)
    given = converging(given, evaluate, term)
    if not has_value(term, given.facts, given.known):
        return None
    with questions() as asked:
        inner = evaluate(body, within := given.within(over, body))
    asked[:0] = (x.args[0] >= 0 for x in calls(body, Abs, deep=True))
    if inner and inner.rhs is not body and not is_known:
        return then(rules.termwise(over, inner, given), evaluate, given)
    for condition in dict.fromkeys(asked):
        if condition.free - {over.var} <= term.free and (point := _turn(condition, over, within)):
            with trying():
                return _cut(term, point, given, evaluate)
    ask(*(c for c in asked if over.var not in c.free))
    return None


def _turn(condition: Condition, over: Range, given: Context) -> Term | None:
    """Where the condition begins or ceases to hold; in a sum, the last index before that."""
    gap = condition.right - condition.left
    if condition.relation not in ("<", "≤") or not (rate := slope(gap, over.var)):
        return None
    if any(holds(case, given.facts) for case in (condition, condition.negated)):
        return None
    point = root(gap, over.var)
    if over.kind == "Integral":
        return point
    is_later = positive(rate, given.facts) == (condition.relation == "≤")  # is the root itself
    if point.head == "number" and point.value.q != 1:
        return number(point.value.floor())
    return point - int(is_later)


def _cut(term: Term, point: Term, given: Context, evaluate: Rule) -> Fact:
    found, token = rules.split(term, point, given), _cuts.set(_cuts.get() + 1)
    try:
        return then(found, evaluate, given)
    finally:
        _cuts.reset(token)
