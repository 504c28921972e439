"""The conditions for want of which a rule did not apply: proving them, or splitting on them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs
from rss_exact.proof.kernel.polynomials import expanded, factors, slope
from rss_exact.proof.kernel.signs import contradictory, holds, nonnegative, spelled_out, whole
from rss_exact.proof.kernel.terms import (
    BINDERS, Condition, Term, integer, is_integer, number, subterms, unbind,
)  # fmt: skip
from rss_exact.proof.language.conditions import context, edges, in_order
from rss_exact.proof.language.points import fails_early, meets
from rss_exact.proof.tactics.order.obvious import obvious
from rss_exact.proof.tactics.rewriting import Goal, Prover

MOST_CONDITIONS = 6  # that are tried after one failure
FEW = 12  # values of an integer, which are taken one by one


def proved(asked: Iterable[Condition], goal: Goal) -> list[Fact]:
    """Those that are obvious, although the kernel does not see them."""
    given = goal.given
    symbols = goal.statement.free.union(*(c.free for c in given.conditions))
    wanted = (x for c in asked if c.free <= symbols for x in _inequalities(c))
    open_ones = (c for c in dict.fromkeys(wanted) if _is_open(c, given))
    likely = (c for c in open_ones if not fails_early(c, given.conditions))
    found = (obvious(c, given, goal.hints) for c in islice(likely, MOST_CONDITIONS))
    return [*filter(None, found)]


def supposed(conditions: Iterable[Condition]) -> Context:
    """Their context. That 1/(mu - lam) in one has a value may be obvious from another."""
    return context(conditions, lambda need, given: proved([need], Goal(*need, given)))


def _inequalities(condition: Condition) -> list[Condition]:
    relation, left, right = condition
    options = {"≠": [left < right, right < left], "=": [left <= right, right <= left]}
    return [] if relation == "integer" else options.get(relation, [condition])


def _is_open(condition: Condition, given: Context) -> bool:
    gap = condition.right - condition.left
    if not gap.free or gap.height or not has_value(gap, given.facts, given.known):
        return False
    return not holds(condition, given.conditions) and not holds(condition.negated, given.facts)


def under(facts: list[Fact], goal: Goal, prover: Prover) -> Fact:
    """Prove the goal with these among its conditions, where every rule sees them."""
    inner = goal.given
    for fact in facts:
        inner = inner.supposing(fact.statement)
    found = prover(replace(goal, given=inner))
    return rules.instantiate(found, {}, goal.given.knowing(*facts))


def undecided(asked: Iterable[Condition], goal: Goal) -> Iterator[Condition]:
    """What is worth a case split: what was asked, an open sign, or an integer with few values."""
    facts = goal.given.facts
    for relation, left, right in dict.fromkeys([*asked, *_open_signs(goal)]):
        gap = right - left
        if relation == "integer" or not gap.free or not gap.free <= goal.statement.free:
            continue
        if relation in ("=", "≠"):
            left, right = (right, left) if nonnegative(-gap, facts) else (left, right)
        question = Condition("≤" if relation == "≤" else "<", left, right)
        if has_value(gap, facts) and not gap.height:
            cases = (question, question.negated)
            if not any(holds(c, facts) or contradictory(facts | {c}) for c in cases):
                yield question


def _open_signs(goal: Goal) -> Iterator[Condition]:
    """The arguments of |·|, the bases of powers and the lengths of ranges."""
    for part in subterms(spelled_out(goal.left - goal.right), deep=True):
        if part.head is Abs or part.head == "^" and part.args[1].free:
            for base, _ in factors(part.args[0])[1]:
                yield from (base > 0, base < 0)
        if part.head == "If":
            yield part.args[0] > 0
        if part.head == "Limit":  # a parameter on the edge of its range may change the limit
            weak = (c for c in in_order(goal.given.conditions) if c.relation == "≤")
            yield from (c.left < c.right for c in weak)
        if part.head in BINDERS and len((over := unbind(part)[0]).ends) == 2:
            yield over.lo < over.hi + int(part.head == "Sum")


def few_values(goal: Goal) -> list[Condition]:
    """Comparisons that part the few values of one of the goal's integers."""
    given = goal.given.conditions
    for var in (x for x in sorted(goal.statement.free, key=str) if integer(x) in given):
        ends = [x for x in edges(var, given) if whole(x, given)] + _by_trial(var, goal)
        lows = [x for x in ends if holds(var >= x, given)]
        widths = ((lo, expanded(hi - lo)) for lo in lows for hi in ends if holds(var <= hi, given))
        for lo, width in widths:
            if is_integer(width) and 0 < width.value < FEW:
                cuts = (var <= lo + n for n in range(int(width.value)))
                if found := [c for c in cuts if _is_open(c, goal.given)]:
                    return found
    return []


def ends_of_integers(goal: Goal) -> Iterator[Condition]:
    """Bounds that a nonlinear condition may put on an integer, as n² < 10 does."""
    given = goal.given.conditions
    for var in (x for x in sorted(goal.statement.free, key=str) if integer(x) in given):
        own = (c for c in given if c.free == {var} and c.relation != "integer")
        if not all(slope(c.right - c.left, var) for c in own) and (ends := _by_trial(var, goal)):
            yield from (var >= ends[0], var <= ends[1])


def _by_trial(var: Term, goal: Goal) -> list[Term]:
    """The least and the largest value, if all of them seem to lie near 0."""
    own = [c for c in goal.given.conditions if c.free == {var}]
    near = [*map(number, range(-2 * FEW, 2 * FEW + 1))]
    found = [n for n in near if all(meets(c.at({var: n})) for c in own)]
    return [] if not found or {*found} & {near[0], near[-1]} else [found[0], found[-1]]
