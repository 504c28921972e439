"""Induction, and the search for its variable, its start and the ratio of one step."""

from collections.abc import Iterable, Iterator
from itertools import chain

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.polynomials import cancelled
from rss_exact.proof.kernel.signs import nonnegative, whole
from rss_exact.proof.kernel.terms import ONE, OO, Range, Term, number, replace, unbind
from rss_exact.proof.language.conditions import edges
from rss_exact.proof.language.points import fails_early
from rss_exact.proof.tactics.algebra.closing import linear_groups
from rss_exact.proof.tactics.attempts import questions, trying
from rss_exact.proof.tactics.calculus.summation import step_ratio
from rss_exact.proof.tactics.rewriting import Goal, Prover, atoms


def induct(goal: Goal, steps: Range, ratio: Term, first: Prover, then: Prover) -> Fact:
    var, given = steps.var, goal.given
    base = first(Goal(*goal.statement.at({var: steps.lo}), given, goal.hints))
    left, right = (replace(x, {var: var + 1}) - ratio * x for x in (goal.left, goal.right))
    weakly = "=" if goal.relation == "=" else "≤"
    step = then(Goal(weakly, left, right, given.within(steps), goal.hints))
    return rules.induction(goal.statement, steps, ratio, base, step, given)


def steps_from(start: Term, var: Term, given: Context) -> Range:
    """As far as the conditions let the variable go."""
    for end in edges(var, given.conditions):
        if whole(end, given.facts) and nonnegative(end - var, given.facts):
            return Range("Sum", var, start, end - 1)
    return Range("Sum", var, start, OO)


def _ranges(about: Iterable[Term], given: Context) -> Iterator[Range]:
    for var in sorted(about, key=str):
        starts = (n for n in range(20, -3, -1) if nonnegative(var - n, given.facts))
        if whole(var, given.facts) and (start := next(starts, None)) is not None:
            yield steps_from(number(start), var, given)


def by_induction_on_a_sum(goal: Goal, prover: Prover) -> Fact | None:
    """On a symbol in the bounds of a sum. The hypothesis is scaled as the sum's coefficient is."""
    for weight, part in chain(*linear_groups(goal.left - goal.right, goal.given)):
        ends = unbind(part)[0].ends if part.head == "Sum" else []
        for steps in _ranges({x for end in ends for x in end.free} - part.args[0].free, goal.given):
            ratio = cancelled(replace(weight, {steps.var: steps.var + 1}) / weight)
            with trying():
                return induct(goal, steps, ratio, prover, prover)
    return None


def by_induction_on_a_bound(goal: Goal, prover: Prover) -> Fact | None:
    """On a symbol in a power or a factorial. The ratio is that of a side, which so drops out."""
    if fails_early(goal.statement, goal.given.conditions):
        return None
    parts = (x for x in atoms(goal.left - goal.right) if x.head != "symbol")
    for steps in _ranges({var for x in parts for var in x.args[-1].free}, goal.given):
        inside = goal.given.within(steps)
        ratios = (step_ratio(side, steps.var, inside) for side in (goal.left, goal.right))
        for ratio in dict.fromkeys([*filter(None, ratios), ONE]):
            with trying(), questions():
                return induct(goal, steps, ratio, prover, prover)
    return None
