"""Whether any values meet a set of conditions. A theorem without them says nothing."""

from rss_exact.proof.kernel.facts import Context
from rss_exact.proof.kernel.signs import contradictory
from rss_exact.proof.kernel.terms import (
    ZERO, Condition, Conditions, Function, Term, number, rebuilt, symbol,
)  # fmt: skip
from rss_exact.proof.language.conditions import in_order
from rss_exact.proof.language.finite_laws import examples
from rss_exact.proof.language.points import meets, points
from rss_exact.proof.language.sympy_functions import FAMILIES
from rss_exact.proof.tactics.attempts import trying
from rss_exact.proof.tactics.order.side_conditions import supposed
from rss_exact.proof.tactics.search import decide
from rss_exact.proof.tactics.rewriting import Goal

NO_WITNESS = "no values were found that meet the conditions, so it may say nothing"


def has_witness(given: Context) -> bool:
    conditions = with_examples(given.conditions)[0]
    each = (example.conditions for example in examples(ZERO <= ZERO, conditions))
    return any(next(points((), x), None) is not None for x in each)


def with_examples(conditions: Conditions, *terms: Term) -> tuple[Conditions, list[Term]]:
    """With a geometric sequence for each family."""
    found = {Condition(relation, *map(_geometric, sides)) for relation, *sides in conditions}
    sides = list(map(_geometric, terms))
    present = frozenset().union(*(item.free for item in found), *(x.free for x in sides))
    found |= {x > 0 for family in FAMILIES for x in _parameters(family) if x in present}
    return frozenset(found), sides


def _parameters(family: Function) -> tuple[Term, Term]:
    return symbol(f"{family.name}(1)"), symbol(f"{family.name}(2)/{family.name}(1)")


def _geometric(term: Term) -> Term:
    if term.head in FAMILIES:
        first, ratio = _parameters(term.head)
        return first * ratio ** (_geometric(term.args[0]) - 1)
    return rebuilt(term, map(_geometric, term.args)) if term.args else term


def is_contradictory(given: Context) -> bool:
    if contradictory(given.conditions) or _misses_every_integer(given):
        return True
    for condition in (item for item in in_order(given.conditions) if item.relation != "integer"):
        _, left, right = opposite = condition.negated
        for claim in [left < right, right < left] if opposite.relation == "≠" else [opposite]:
            with trying():
                decide(Goal(*claim, supposed(given.conditions - {condition})))
                return True
    return False


def _misses_every_integer(given: Context) -> bool:
    """As for 2n = 3: a whole symbol is confined to a short range, and no value in it will do."""
    for whole in (item for item in given.conditions if item.relation == "integer"):
        var, reach = whole.left, 200
        own: list[Condition] = [c for c in given.conditions if c.free == {var} and c != whole]
        outside = (var > reach, var < -reach)
        if var.head == "symbol" and all(contradictory(given.conditions | {c}) for c in outside):
            values = ({var: number(n)} for n in range(-reach, reach + 1))
            if all(any(meets(c.negated.at(value)) for c in own) for value in values):
                return True
    return False
