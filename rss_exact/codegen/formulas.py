"""The theorems of an evaluator, each read as a formula for one quantity."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, product

from rss_exact.codegen.expressions import PRIMITIVES, is_rational
from rss_exact.errors import BadInput
from rss_exact.proof.claims.declarations import Choice
from rss_exact.proof.claims.verdicts import judge
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs
from rss_exact.proof.kernel.normal import same
from rss_exact.proof.kernel.polynomials import expanded, slope
from rss_exact.proof.kernel.signs import contradictory
from rss_exact.proof.kernel.terms import (
    BINDERS, ONE, ZERO, Condition, Conditions, Function, Rejected, Term, equal, is_defined, replace,
    subterms, symbol,
)  # fmt: skip
from rss_exact.proof.language.finite_laws import has_open_law
from rss_exact.proof.language.translation import CLASSES, read_conditions
from rss_exact.proof.tactics.attempts import attempt
from rss_exact.proof.tactics.matching import isolated
from rss_exact.proof.tactics.rewriting import inside, reflected, repeated, then, throughout
from rss_exact.proof.tactics.working_out import meaning
from rss_exact.proof.theory import Claim, Part


@dataclass(frozen=True)
class Formula:
    """lhs = rhs ± error. The error vanishes with `step`, a symbol that lhs does not have."""

    claim: Claim
    lhs: Term
    rhs: Term
    conditions: Conditions
    error: Term = ZERO
    step: Term | None = None

    @property
    def terms(self) -> list[Term]:
        return [self.lhs, self.rhs, self.error, *(x for item in self.conditions for x in item[1:])]

    @property
    def free(self) -> frozenset[Term]:
        return frozenset().union(*(term.free for term in self.terms)) - {self.step}


def claim_of(source: Claim | Part) -> Claim:
    return source.claim if isinstance(source, Part) else source


def facts_of(source: Claim | Part) -> list[Fact]:
    claim = claim_of(source)
    verdict, trusted = judge(claim).verdict, claim.is_built_in or claim.trust == "definition"
    if verdict != "proved" and not (verdict == "assumed" and trusted):
        raise BadInput(f"cannot generate code from {claim.id}: it is {verdict}, not proved")
    return [theorem.fact for theorem in source.theorems]


def is_named(term: Term) -> bool:
    return hasattr(CLASSES.get(term.head), "notation")


def formulas(choice: Choice, coded: Mapping[Function, str] | None = None) -> list[Formula]:
    """With `coded`, the paper's formula is put in for each other quantity of the model."""
    claim, more = claim_of(choice.source), read_conditions(choice.conditions)
    found = []
    for fact in map(_solved, facts_of(choice.source)):
        conditions = fact.conditions | frozenset(more)
        if has_open_law(fact.rhs):
            raise BadInput(f"cannot generate code from {claim.id}: a Distribution leaves it open")
        if fact.relation == "=":
            rhs = fact.rhs if coded is None else _explicit(fact, coded)
            found.append(Formula(claim, fact.lhs, rhs, conditions))
        else:
            found.append(_limit(claim, fact, conditions))
    return found


def exact_zeros(formula: Formula) -> Iterator[Condition]:
    """Where a symbol is 0, 1 or another one, and the formula cancels. No enclosure shows that."""
    symbols = sorted(formula.rhs.free, key=str)
    if formula.step or is_rational(formula.rhs):
        return
    for var, value in [*product(symbols, (ZERO, ONE)), *combinations(symbols, 2)]:
        with suppress(Rejected):
            there = frozenset(item.at({var: value}) for item in formula.conditions)
            if not contradictory(there) and same(replace(formula.rhs, {var: value}), ZERO, there):
                yield equal(var, value)


def _solved(fact: Fact) -> Fact:
    """c·X = Y gives an evaluator of X, if X is the one named quantity, sum or integral there."""
    factors = fact.lhs.args if fact.relation == "=" and fact.lhs.head == "*" else ()
    wanted = [x for x in factors if is_named(x) or x.head in BINDERS]
    return isolated(fact) if len(wanted) == 1 else fact


def _limit(claim: Claim, fact: Fact, conditions: Conditions) -> Formula:
    gap, hole = fact.lhs.args[0] if fact.lhs.head is Abs else ZERO, symbol("#limit")
    for call in (x for x in subterms(gap) if is_named(x) and x.args == x.head.parameters):
        steps, sign = fact.free - call.free, slope(replace(gap, {call: hole}), hole)
        if len(steps) == 1 and sign and sign in (ONE, -ONE):
            return Formula(claim, call, expanded(call - sign * gap), conditions, fact.rhs, *steps)
    raise BadInput(f"cannot generate code from {claim.id}: its cases must be equations")


def _explicit(fact: Fact, coded: Mapping[Function, str]) -> Term:
    def rule(term: Term, given: Context) -> Fact | None:
        has_code = term.head in (*coded, *PRIMITIVES) or is_defined(term)
        return None if has_code else meaning(term, given)

    def in_an_integral(term: Term, given: Context) -> Fact | None:
        return inside(throughout(reflected))(term, given) if term.head == "Integral" else None

    for each in (rule, in_an_integral):
        fact = then(fact, attempt(repeated(throughout(attempt(each)))), Context(fact.conditions))
    return fact.rhs
