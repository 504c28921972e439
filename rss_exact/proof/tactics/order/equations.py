"""Equations that follow from inequalities."""

from itertools import permutations

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import PI, atan, sin
from rss_exact.proof.kernel.polynomials import coefficients, slope
from rss_exact.proof.kernel.terms import HALF, ZERO, Condition, replace, symbol
from rss_exact.proof.tactics.attempts import questions, trying
from rss_exact.proof.tactics.matching import HOLE, instance
from rss_exact.proof.tactics.order.obvious import obvious
from rss_exact.proof.tactics.rewriting import Goal, Prover, atoms, reflexive
from rss_exact.proof.theory import library

_X = symbol("x")


def by_two_bounds(goal: Goal) -> Fact | None:
    """Each side is at most the other: by the conditions, or as a root has one sign."""
    gap, given = goal.left - goal.right, goal.given
    has_root = any(x.head == "^" and x.args[1].head == "number" for x in atoms(gap))
    narrow = (c for c in given.conditions if c.relation in ("=", "≤") and c.free & gap.free)
    if not has_root and not any(c.relation == "=" or _is_curved(c) for c in narrow):
        return None
    found = []
    for x, y in permutations(goal.statement[1:]):
        if not (bound := obvious(x <= y, given, goal.hints)):
            return None
        found.append(bound)
    return rules.compare(goal.statement, Context(given.conditions, tuple(found)))


def _is_curved(condition: Condition) -> bool:
    return not all(slope(condition.right - condition.left, var) for var in condition.free)


def by_squaring(goal: Goal, prover: Prover) -> Fact | None:
    """√x = y, if y ≥ 0 and x = y², which may take more than algebra."""
    gap, given = goal.left - goal.right, goal.given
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
    if not any(x.head is atan for x in atoms(gap)):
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
