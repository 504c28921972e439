"""Signs, which are facts 0 ≤ term or 0 < term, and their sums and products.

Each operation is a law about symbols, proved once and then instantiated. So the kernel never has
to search among the large terms that are put in.
"""

from collections.abc import Callable
from functools import cache, reduce

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.signs import holds
from rss_exact.proof.kernel.terms import ZERO, Condition, Term, symbol
from rss_exact.proof.tactics.rewriting import reflexive

# Proves 0 ≤ term or 0 < term, by the relation that it is given; or returns None.
Search = Callable[[str, Term, Context], Fact | None]

_x, _y = symbol("x"), symbol("y")


def sign(relation: str, term: Term) -> Condition:
    return Condition(relation, ZERO, term)


@cache
def law_of_symbols(statement: Condition, *conditions: Condition) -> Fact:
    return rules.compare(statement, Context(frozenset(conditions)))


def just(given: Context, *facts: Fact) -> Context:
    """The conditions with these lemmas alone, so that the elimination stays small."""
    return Context(given.conditions, facts)


def stated(condition: Condition, given: Context) -> Fact:
    """The sign of the gap in an inequality that is given, or is the statement of a lemma."""
    relation, left, right = condition
    law = law_of_symbols(sign(relation, _y - _x), Condition(relation, _x, _y))
    return rules.instantiate(law, {_x: left, _y: right}, given)


def gap_of(fact: Fact, given: Context) -> Fact:
    return fact if fact.lhs is ZERO else stated(fact.statement, just(given, fact))


def plainly(statement: Condition, given: Context, *facts: Fact) -> Fact | None:
    """What the kernel sees by itself, knowing these facts."""
    known = given.knowing(*facts)
    if not holds(statement, known.facts):
        return None
    return rules.compare(statement, slim(known, statement.left, statement.right))


def slim(given: Context, *terms: Term) -> Context:
    """Without the equations, which slow the elimination down, but knowing that terms exist."""
    bounds = (lemma for lemma in given.lemmas if lemma.relation != "=")
    return Context(given.conditions, (*bounds, *(reflexive(term, given) for term in terms)))


def _combined(relation: str, result: Term, one: Fact, other: Fact, given: Context) -> Fact:
    law = law_of_symbols(sign(relation, result), sign(one.relation, _x), sign(other.relation, _y))
    return rules.instantiate(law, {_x: one.rhs, _y: other.rhs}, just(given, one, other))


def product(given: Context, *signs: Fact) -> Fact:
    def times(one: Fact, other: Fact) -> Fact:
        relation = "<" if one.relation == other.relation == "<" else "≤"
        return _combined(relation, _x * _y, one, other, given)

    return reduce(times, signs)


def total(given: Context, *signs: Fact) -> Fact:
    def plus(one: Fact, other: Fact) -> Fact:
        relation = "≤" if one.relation == other.relation == "≤" else "<"
        return _combined(relation, _x + _y, one, other, given)

    return reduce(plus, signs)


def square(term: Term, given: Context) -> Fact:
    return rules.instantiate(law_of_symbols(_x**2 >= 0), {_x: term}, given)


def valued(fact: Fact, given: Context) -> Fact:
    """It tells that the fact's terms have values, and adds nothing to what is compared."""
    return reflexive(fact.rhs, just(given, fact))


def restated(fact: Fact, relation: str, term: Term, given: Context) -> Fact | None:
    """The same sign, of a term with the same normal form. None, if it is too weak."""
    if fact.relation not in (relation, "<"):
        return None
    same = rules.algebra(fact.rhs, term, given.knowing(valued(fact, given)))
    fact = rules.rewrite(fact, just(given), same)
    law = law_of_symbols(sign(relation, _x), sign(fact.relation, _x))
    return rules.instantiate(law, {_x: term}, just(given, fact))


def by_contradiction(statement: Condition, absurd: Fact, given: Context) -> Fact:
    """`absurd` is 0 < 0, proved where the statement fails."""
    held, denied = given.supposing(statement), given.supposing(statement.negated)
    anything = law_of_symbols(Condition(statement.relation, _x, _y), absurd.statement)
    values = {_x: statement.left, _y: statement.right}
    otherwise = rules.instantiate(anything, values, denied.knowing(absurd))
    return rules.cases(statement, rules.compare(statement, held), otherwise, given)
