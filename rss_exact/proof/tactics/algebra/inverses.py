"""Equations with a root or an arctangent, by undoing that function on both sides."""

from itertools import permutations

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import PI, atan, sin
from rss_exact.proof.kernel.polynomials import coefficients
from rss_exact.proof.kernel.terms import HALF, ZERO, replace, symbol
from rss_exact.proof.language.points import fails_early
from rss_exact.proof.tactics.matching import HOLE, instance
from rss_exact.proof.tactics.rewriting import Goal, Prover, atoms, questions, reflexive, trying
from rss_exact.proof.theory import library

_X = symbol("x")


def by_squaring(goal: Goal, prover: Prover) -> Fact | None:
    """√x = y, if y ≥ 0 and x = y²."""
    gap, given = goal.left - goal.right, goal.given
    if gap.height or fails_early(goal.statement, given.conditions):
        return None
    for radical in (x for x in atoms(gap) if x.head == "^" and x.args[1] is HALF):
        line = coefficients(replace(gap, {radical: HOLE}), HOLE) or ()
        if len(line) == 2 and radical.args[0].head != "symbol":
            value = -line[0] / line[1]
            with trying(), questions():
                square = prover(Goal("=", radical.args[0], value**2, given))
                known = given.knowing(square, prover(Goal("≤", ZERO, value, given)))
                law = rules.algebra((_X**2) ** HALF, _X, Context(frozenset([_X >= 0])))
                same = rules.rewrite(reflexive(radical, given), given, square)
                found = rules.rewrite(same, given, instance(law, {_X: value}, known))
                return rules.algebra(goal.left, goal.right, given, found, scale=line[1])
    return None


def by_angles(goal: Goal, prover: Prover) -> Fact | None:
    """Two angles are equal if they are less than π apart, and their difference has sine 0.

    Failing that, each may be shown to be at most the other, by its slope.
    """
    gap, given = goal.left - goal.right, goal.given
    if not any(x.head is atan for x in atoms(gap)) or fails_early(goal.statement, given.conditions):
        return None
    with trying(), questions():
        close = [prover(Goal("<", x, PI, given)) for x in (gap, -gap)]
        sine = prover(Goal("=", sin(gap), ZERO, given))
        signs = [
            rules.compare(x, Context(given.conditions, (sine,)))
            for x in (sin(gap) <= 0, sin(gap) >= 0)
        ]
        known = given.knowing(*close, *signs)
        bounds = [instance(fact, {_X: gap}, known) for fact in library("sine-signs")]
        return rules.compare(goal.statement, given.knowing(*bounds))
    both = (prover(Goal("≤", x, y, given)) for x, y in permutations(goal.statement[1:]))
    return rules.compare(goal.statement, given.knowing(*both))
