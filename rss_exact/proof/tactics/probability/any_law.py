"""An integral over any law: its moments are put in, and what is left is shown to converge."""

from collections import defaultdict

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import cancelled, coefficients
from rss_exact.proof.kernel.terms import (
    ONE, ZERO, Term, add, arguments, multiply, operands, replace, split_power, symbol, unbind,
)  # fmt: skip
from rss_exact.proof.language.means import is_expected
from rss_exact.proof.language.quantiles import QUANTILES, quantiles_in
from rss_exact.proof.tactics.algebra.closing import Weighted, edges, modulus
from rss_exact.proof.tactics.attempts import Rule, attempt, questions
from rss_exact.proof.tactics.calculus.binders import combination, spread
from rss_exact.proof.tactics.calculus.integration import integral
from rss_exact.proof.tactics.matching import HOLE, instance
from rss_exact.proof.tactics.probability.convergence import converging
from rss_exact.proof.tactics.rewriting import (
    atoms, reflexive, spell_out, then, throughout, with_powers,
)  # fmt: skip
from rss_exact.proof.theory import library


def over_any_law(term: Term) -> Term | None:
    """The quantile, if this is an integral over all of its range."""
    is_whole = term.head == "Integral" and term.args[2:] == (ZERO, ONE)
    own = (x for x in quantiles_in(term) if is_whole and x.args[-1] is term.args[1])
    return next(own, None)


def by_moments(term: Term, given: Context, evaluate: Rule) -> Fact | None:
    if not (call := over_any_law(term)):
        return None
    over, body = unbind(term)
    values = {x: y for x, y in arguments(call).items() if y is not over.var}
    stated = [e for e in library("def-any-law") if quantiles_in(e.lhs - e.rhs)[0].head is call.head]
    moments = [instance(fact, values, given) for fact in stated]
    given = given.knowing(*moments)
    within = converging(given.within(over, body), evaluate, body)
    parts = spread(_plain(body, within), over.var)
    squared = (c * multiply(*map(_without_modulus, operands(part, "*"))) for c, part in parts)
    parts = _in_powers(spread(add(*squared), over.var), call)
    given = converging(given, evaluate, *(x for c, part in parts for x in (c, over.of(part))))
    found = combination(term, parts, given)
    unit = integral(over.of(ONE), given)
    known = [
        rules.algebra(over.of(QUANTILES[call.head].value(call) ** power), e.rhs, given, e)
        for power, e in enumerate((e for e in moments if e.relation == "="), 1)
    ]
    found = rules.rewrite(found, given, *filter(None, [unit, *known]))
    inner = throughout(lambda x, there: evaluate(x, there) if is_expected(x) else None, enter=False)
    return then(found, inner, given)


def _plain(body: Term, given: Context) -> Term:
    """Without flat parts and idle moduli, and with its exponentials cancelled."""
    found = reflexive(body, given)
    with questions():
        for rule in (spell_out, throughout(modulus, enter=False), throughout(edges, enter=False)):
            found = then(found, attempt(rule), given)
    kept = [x for x in atoms(found.rhs) if x.head is Abs or x.height]
    masks = {x: symbol(f"#kept{n}") for n, x in enumerate(kept)}
    plain = with_powers(normal(replace(found.rhs, masks), given.facts))
    return replace(plain, {mask: x for x, mask in masks.items()})


def _in_powers(parts: Weighted, call: Term) -> Weighted:
    """With each power whose mean is known written in the variable's own value."""
    known = QUANTILES[call.head]
    offset, scale, core = known.parts(call)
    found: dict[Term, Term] = defaultdict(lambda: ZERO)
    for weight, part in parts:
        degree = next((n for n in range(1, known.moments + 1) if core**n is part), 0)
        powers = coefficients(((HOLE - offset) / scale) ** degree, HOLE) if degree else ()
        for power, share in enumerate(powers or ()):
            found[known.value(call) ** power] += weight * cancelled(share)
        if not degree:
            found[part] += weight
    return [(weight, part) for part, weight in found.items()]


def _without_modulus(factor: Term) -> Term:
    base, count = split_power(factor)
    return base.args[0] ** count if base.head is Abs and count % 2 == 0 else factor
