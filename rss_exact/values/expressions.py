"""Certified values of terms: by enclosure, after the paper's theorems where that needs them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from flint import fmpq

from rss_exact.errors import BadInput
from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.effort import effort
from rss_exact.numeric.precision import Value, refine
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.instances.counterexamples import around_the_point
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import TABLE
from rss_exact.proof.kernel.terms import (
    ZERO,
    Rejected,
    Term,
    arguments,
    is_defined,
    number,
    rebuilt,
    subterms,
    unfold,
)  # fmt: skip
from rss_exact.proof.language import model
from rss_exact.proof.language.enclosures import NoValue, Undefined, enclose
from rss_exact.proof.language.evaluators import EVALUATORS
from rss_exact.proof.language.means import is_expected
from rss_exact.proof.language.points import meets
from rss_exact.proof.tactics.algebra.closing import equal
from rss_exact.proof.tactics.attempts import Rule, attempt, budget, questions
from rss_exact.proof.tactics.matching import by_lemma
from rss_exact.proof.tactics.rewriting import definition, repeated, throughout
from rss_exact.proof.tactics.working_out import evaluate, interpret

STEPS = 120_000  # for one form of a term, up to 30 digits
ATTEMPTS = 20_000  # of the search for one form

# The quantities without an evaluator, and the claims that reduce them to those with one.
REDUCED = {
    model.p: "3.3",
    model.pg: "g g-k1 2.1",
    model.ph: "3.5 3.5-k1 real-parts def-h",
    model.excess: "real-parts",
    model.short: "real-parts",
    model.M: "6.4",
    model.pg_theta: "scale-parts",
    model.ph_theta: "scale-parts",
    model.v_theta: "scale-parts",
    model.beta_theta: "safety-factor",
}
_CLAIMS = {kind.function(): claims.split() for kind, claims in REDUCED.items()}


def value_of(term: Term, point: Mapping[Any, Any], bits: int) -> Value:
    """The point gives symbols their rationals, and families their lists. It raises NoValue."""
    failures = []
    for form in _forms(term, point):
        try:
            return enclosed(form, point, bits)
        except Undefined:
            raise
        except NoValue as failure:
            failures.append(failure)
    raise failures[0]


def enclosed(term: Term, point: Mapping[Any, Any], bits: int, steps: int = STEPS) -> Value:
    """As it stands. A value of the point may be a function of the arithmetic, for a constant."""
    failures: list[NoValue] = []

    def compute(ar: Arithmetic) -> Number:
        constants = {
            var: x(ar) for var, x in point.items() if isinstance(var, Term) and callable(x)
        }
        try:
            return enclose(term, {**EVALUATORS, **point, **constants}, ar)
        except NoValue as failure:
            if failure.why or failure.__class__ is Undefined:
                raise
            failures.append(failure)  # a ball was too wide, and more bits may tell
            return ar.real(float("nan"))

    try:
        with effort(steps * max(1, bits / 120) ** 2):
            return refine(compute, Arb, bits, 0, {}, 8 * bits + 8000)
    except BadInput as failure:
        raise failures[-1] if failures else NoValue(str(failure)) from None


def _forms(term: Term, point: Mapping[Any, Any]) -> Iterator[Term]:
    """The term itself, and then ever more of what the kernel proves it equal to."""
    yield term
    values = {var: number(x) for var, x in point.items() if isinstance(x, fmpq)}
    closed, given = around_the_point(term, values)
    seen = {closed}
    steps: tuple[Callable[[Term], Term], ...] = (
        partial(_explicit, given=given),
        partial(_part_by_part, rule=evaluate, given=given),
        partial(_part_by_part, rule=interpret, given=given),
        lambda last: equal(last, ZERO, given).rhs,
    )
    for step in steps:
        with questions(), suppress(Rejected), budget(ATTEMPTS):
            closed = step(closed)
        if closed not in seen:
            seen.add(closed)
            yield closed


def _part_by_part(term: Term, rule: Rule, given: Context) -> Term:
    """Each by itself, as it is the enclosure that shows that a divisor is not 0."""
    if is_defined(term) and not term.head.body.height and not is_expected(term):
        inputs = arguments(term)
        if all(meets(condition.at(inputs)) for condition in term.head.domain):
            return _part_by_part(unfold(term), rule, given)
    if term.head in ("+", "*", "^", *TABLE):
        return rebuilt(term, (_part_by_part(part, rule, given) for part in term.args))
    return found.rhs if term.args and (found := rule(term, given)) else term


def _explicit(term: Term, given: Context) -> Term:
    reduced = repeated(throughout(attempt(_one_step)))
    return _part_by_part(term, reduced, given) if _is_abstract(term) else term


def _is_abstract(term: Term) -> bool:
    def needs_theorems(part: Term) -> bool:
        hidden = is_defined(part) and part.head not in EVALUATORS and _is_abstract(part.head.body)
        return hidden or part.head in (*_CLAIMS, "Derivative", "Limit") or is_expected(part)

    return any(map(needs_theorems, subterms(term, deep=True)))


def _one_step(term: Term, given: Context) -> Fact | None:
    if term.head in _CLAIMS:
        return by_lemma(term.head, *_CLAIMS[term.head])(term, given)
    if term.head in ("Derivative", "Limit") or is_expected(term):
        return evaluate(term, given)
    return definition(term, given) if is_defined(term) and _is_abstract(term) else None
