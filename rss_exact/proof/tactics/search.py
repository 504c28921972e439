"""A whole search for a goal: its budget, what it starts from, and contraposition at the last."""

from dataclasses import replace as changed
from functools import partial
from itertools import islice

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.polynomials import slope
from rss_exact.proof.kernel.signs import holds
from rss_exact.proof.kernel.terms import Condition, Rejected
from rss_exact.proof.language.conditions import in_order
from rss_exact.proof.language.finite_laws import examples
from rss_exact.proof.language.means import ranges_of
from rss_exact.proof.language.points import fails_early, fails_somewhere, is_dear
from rss_exact.proof.tactics.attempts import MOST_ATTEMPTS, budget, one_goal, questions, trying
from rss_exact.proof.tactics.automatic import by_cases, established, solve
from rss_exact.proof.tactics.order import side_conditions
from rss_exact.proof.tactics.probability.inequalities import means_in
from rss_exact.proof.tactics.rewriting import Goal, Prover, atoms
from rss_exact.proof.theory import is_anything_assumed, is_proving_the_paper


def decide(goal: Goal) -> Fact:
    return searched_for(goal, solve)


def searched_for(goal: Goal, prover: Prover) -> Fact:
    """A whole search, of a fixed length."""
    with one_goal(), budget(MOST_ATTEMPTS, is_hopeless=partial(_is_false, goal)):
        failures: list[Rejected] = []
        with trying(failures):
            search = partial(by_cases, prover=prover)
            if ranges := in_range(ready := with_conditions(goal)):
                return side_conditions.under(ranges, ready, search)
            return search(ready)
        if found := _contraposed(goal):
            return found
        raise failures[0]


def with_conditions(goal: Goal) -> Goal:
    """A condition such as Σ w_i = 1 is a hint too."""
    equations = (c for c in goal.given.conditions if c.relation == "=")
    stated = in_order(c for c in equations if atoms(c.left - c.right))
    facts = (rules.compare(condition, Context(goal.given.conditions)) for condition in stated)
    return changed(goal, hints=(*goal.hints, *facts))


def in_range(goal: Goal) -> list[Fact]:
    """That the parameters of its laws are in range, as far as that is obvious and yet unseen."""
    given = goal.given
    needs = (c for mean in means_in(goal.left - goal.right) for c in ranges_of(mean.call))
    for need in (c for c in dict.fromkeys(needs) if c.relation != "integer"):
        if not holds(need, given.facts):
            with trying(), questions():
                ready = established(Goal(*need, given, goal.hints))
                given = ready.given.knowing(*side_conditions.proved([need], ready))
    return [x for x in given.lemmas if x.relation != "=" and x not in goal.given.lemmas]


def _is_false(goal: Goal) -> bool:
    """Only a false assumption could prove it then."""
    if is_proving_the_paper() or is_anything_assumed():
        return False
    tries = 3 if is_dear(goal.left - goal.right) else 40
    return any(
        fails_somewhere(example.statement, example.conditions, tries, attempts=2 * tries + 6)
        for example in islice(examples(goal.statement, goal.given.conditions), 4)
    )


def _contraposed(goal: Goal) -> Fact | None:
    """An inequality holds if its opposite would contradict a condition, as for exp(x) < y."""
    if goal.relation == "=" or fails_early(goal.statement, goal.given.conditions):
        return None
    for condition in in_order(c for c in goal.given.conditions if c.relation in ("<", "≤", "=")):
        gap = condition.right - condition.left
        if gap.free & goal.statement.free and not all(slope(gap, var) for var in gap.free):
            for against in [gap < 0, gap > 0] if condition.relation == "=" else [condition.negated]:
                with trying():
                    return _by_contradiction(goal, condition, against)
    return None


def _by_contradiction(goal: Goal, condition: Condition, against: Condition) -> Fact:
    stated, given = goal.statement, goal.given
    opposite = side_conditions.supposed([*given.conditions - {condition}, stated.negated])
    absurd = by_cases(Goal(*against, opposite, goal.hints), partial(solve, depth=0), 2)
    held = rules.compare(stated, given.supposing(stated))
    denied = rules.compare(stated, given.supposing(stated.negated).knowing(absurd))
    return rules.cases(stated, held, denied, given)
