"""Working out the derivatives, integrals and sums in a term."""

from functools import partial

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.terms import BINDERS, Function, Term, is_defined, is_integer
from rss_exact.proof.language.means import is_expected
from rss_exact.proof.language.vocabulary import alpha, factorial
from rss_exact.proof.tactics.algebra.closing import edges
from rss_exact.proof.tactics.attempts import attempt, remembered
from rss_exact.proof.tactics.calculus.integration import integral
from rss_exact.proof.tactics.calculus.limits import limit_value
from rss_exact.proof.tactics.calculus.summation import total
from rss_exact.proof.tactics.matching import by_lemma
from rss_exact.proof.tactics.probability.expectations import (
    chosen, expected, first_apart, gamma_sum,
)  # fmt: skip
from rss_exact.proof.tactics.probability.any_law import by_moments, over_any_law
from rss_exact.proof.tactics.probability.nests import from_outside
from rss_exact.proof.tactics.rewriting import (
    around, calls, reflexive, repeated, spell_out, then, throughout,
)  # fmt: skip

# The claims that give the model's quantities their values, the most explicit first.
MEANINGS = {
    "beta": ("6.7", "2.3"),
    "ET": ("case-q0", "3.6"),
    "EK": ("case-q0", "cycle-demand", "real-cycle"),
    "p": ("3.3",),
    "pg": ("g", "g-k1"),
    "ph": ("3.5", "3.5-k1"),
    "excess": ("excess",),
    "M": ("6.4",),
    "undershoot_density": ("undershoot-density",),
    "mean_undershoot": ("undershoot-mean",),
    "cycle_service_level": ("service-level",),
    "mean_on_hand": ("on-hand",),
    "mean_backlog": ("backlog-level",),
}


def meaning(term: Term, given: Context) -> Fact | None:
    if term.head is alpha:
        return _small_weight(term, given)
    if is_defined(term):
        return None if term.head is factorial else rules.define(term, given)
    names = MEANINGS.get(term.head.name, ()) if isinstance(term.head, Function) else ()
    return by_lemma(term.head, *names)(term, given)


def _small_weight(term: Term, given: Context) -> Fact | None:
    small = term.head is alpha and is_integer(term.args[1]) and term.args[1].value <= 12
    return by_lemma(alpha, "alpha-finite")(term, given) if small else None


def _calculus(term: Term, given: Context) -> Fact | None:
    if term.head == "Derivative":
        body, var = term.args
        near = around(var, given, body)
        inner = evaluate(body, near) or reflexive(body, near)
        inner = then(then(inner, spell_out, near), throughout(edges), near)
        return then(rules.differentiate(inner, var, given), evaluate, given)
    if term.head == "Limit":
        found = limit_value(term, given, _for_a_limit)
        return found and then(found, evaluate, given)
    if is_expected(term):
        return remembered(partial(expected, evaluate=evaluate))(term, given)
    if term.head == "If":
        return remembered(partial(chosen, evaluate=evaluate))(term, given)
    if term.head in BINDERS and calls(term.args[0], "If", *BINDERS):
        if nested := (first_apart if term.head == "Sum" else gamma_sum)(term, given, evaluate):
            return then(nested, evaluate, given)
        if nested := attempt(partial(from_outside, evaluate=evaluate))(term, given):
            return nested
    if over_any_law(term):
        return by_moments(term, given, evaluate)
    if term.head not in BINDERS or not (found := integral(term, given) or total(term, given)):
        return None
    # What is left may be of the other kind.
    other = total if term.head == "Integral" else integral
    found = then(found, attempt(throughout(other, enter=False)), given)
    return then(found, attempt(throughout(_small_weight)), given)


def _for_a_limit(term: Term, given: Context) -> Fact | None:
    """With the paper's formulas put in, and the calculus done."""
    meant = interpret(term, given)
    return then(meant, evaluate, given) if meant else evaluate(term, given)


evaluate = attempt(throughout(attempt(_calculus), inside_first=True))
interpret = attempt(repeated(throughout(attempt(meaning))))
