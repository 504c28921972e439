"""Working out an expectation: its sums and integrals from the inside out, and their convergence."""

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.domains import settled
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.functions import F, f
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import factors
from rss_exact.proof.kernel.signs import nonnegative, positive
from rss_exact.proof.kernel.terms import (
    BINDERS, ONE, OO, ZERO, Range, Term, arguments, fresh, multiply, operands, replace, symbol,
    unbind, unfold,
)  # fmt: skip
from rss_exact.proof.language.laws import averaged
from rss_exact.proof.tactics.binders import moved
from rss_exact.proof.tactics.closing import equal
from rss_exact.proof.tactics.integration import integral
from rss_exact.proof.tactics.rewriting import (
    Rule, ask, calls, reflexive, spell_out, then, trying, with_powers,
)  # fmt: skip
from ..kernel.terms import Condition
from functools import reduce


def expected(call: Term, given: Context, evaluate: Rule) -> Fact | None:
    """It is the value of its body that shows that an expectation has one."""
    body = unfold(call)
    found = evaluate(body, given)
    if not found and not has_value(body, given.facts, given.known):
        bound = _without_indicators(call, given, evaluate)
        found = bound and evaluate(body, given := given.knowing(bound))
    given = given.knowing(found) if found else given
    defined = rules.define(call, given)
    return then(rules.rewrite(defined, given, found) if found else defined, spell_out, given)


def chosen(term: Term, given: Context, evaluate: Rule) -> Fact | None:
    """The branch that is taken; or the first one's value, if that holds for the other too."""

    def branch(within: Context) -> Fact:
        taken = settled(term, within.facts) or term
        found = evaluate(taken, within)
        within = within.knowing(found) if found else within
        return rules.rewrite(rules.define(term, within), within, *filter(None, [found]))

    if settled(term, given.facts):
        return branch(given)
    doubtful = [x for x, _ in factors(term.args[0])[1] if not positive(x, given.facts)]
    ask(question := (doubtful[0] if len(doubtful) == 1 else term.args[0]) > 0)
    inside, outside = map(given.supposing, (question, question.negated))
    first, second = branch(inside), branch(outside)
    for value in (first.rhs, with_powers(normal(first.rhs, inside.facts))):
        with trying():
            each = (
                rules.rewrite(e, there, equal(e.rhs, value, there.knowing(e)))
                for e, there in ((first, inside), (second, outside))
            )
            return rules.cases(question, next(each), next(each), given)
    return None


# Convergence by comparison

_y, _z, _t = map(symbol, "yzt")


def _without_indicators(call: Term, given: Context, evaluate: Rule) -> Fact | None:
    """E(g) bounds the expectation of g ≥ 0 times indicators."""
    mean, parts = call.head, operands(call.head.outcome, "*")
    kept = multiply(*(x for x in parts if not _is_chance(x)))
    large = replace(averaged(kept, mean.variables), arguments(call))
    with trying():
        return None if kept is mean.outcome else _below(unfold(call), large, given, evaluate)
    return None


def _is_chance(term: Term) -> bool:
    return bool(calls(term, F)) and all(nonnegative(x, frozenset()) for x in (term, 1 - term))


def _below(small: Term, large: Term, given: Context, evaluate: Rule) -> Fact | None:
    """small ≤ large, for two terms that differ by factors between 0 and 1 in the innermost body."""
    if not has_value(large, given.facts, given.known):
        given = given.knowing(*filter(None, [evaluate(large, given)]))
    if small.head in BINDERS:
        (over, body), other = unbind(small), large.args[0]
        inner = _below(body, other, given.within(over, body, other), evaluate)
        return inner and rules.termwise(over, inner, given)
    if small.head == "If":
        ask(small.args[0] > 0)
        one, other = (settled(x, given.facts) or x for x in (small, large))
        if one is small or not (inner := _below(one, other, given, evaluate)):
            return None
        ends = [rules.define(x, given.knowing(inner)) for x in (small, large)]
        return rules.compare(small <= large, Context(given.conditions, (inner, *ends)))
    ours, theirs = (set(operands(x, "*")) - {ONE} for x in (small, large))
    if theirs <= ours:
        rest = multiply(*theirs)
        found, chances = rules.compare(rest <= rest, given), ours - theirs
        for chance in chances:
            found = _scaled(chance, found, given, _t * _y <= _z, _t <= 1, _y >= 0)
        return found
    inner = (
        _below(multiply(*ours - theirs), multiply(*theirs - ours), given, evaluate)
        if ours & theirs
        else None
    )
    return inner and _scaled(multiply(*ours & theirs), inner, given, _t * _y <= _t * _z)


def _scaled(factor: Term, bound: Fact, given: Context, law: Condition, *where: Condition) -> Fact:
    general = rules.compare(law, Context(frozenset([_t >= 0, _y <= _z, *where])))
    values = {_t: factor, _y: bound.lhs, _z: bound.rhs}
    return rules.instantiate(general, values, given.knowing(bound))


# Sums of gamma variables


def gamma_sum(term: Term, given: Context) -> Fact | None:
    """∫ f(a, u) ∫ f(c, w) h(u + w) dw du = ∫ f(a + c, y) h(y) dy, for h ≥ 0."""
    outer, body = unbind(term)
    inner, u = next((x for x in operands(body, "*") if x.head == "Integral"), None), outer.var
    if inner is None or term.args[2:] != (ZERO, OO) or inner.args[2:] != (ZERO, OO):
        return None
    w, y = inner.args[1], fresh(symbol("y"), [term, u, inner.args[1], *given.conditions])
    parts = [x for x in (*operands(body, "*"), *operands(inner.args[0], "*")) if x is not inner]
    densities = [x for var in (u, w) for x in parts if x.head is f and x.args[1] is var]
    if len(densities) != 2:
        return None
    h = replace(multiply(*(x for x in parts if x not in densities)), {u: y, w: ZERO})
    (a, _), (c, _) = (x.args for x in densities)
    over = Range("Integral", y, ZERO, OO)
    given.require_value(over.of(single := f(a + c, y) * h))
    convolved, within = outer.of(f(a, u) * f(c, y - u)), given.within(over, single)
    if not (value := integral(convolved, within)):
        return None
    merged = rules.termwise(over, _by(h * convolved, single, value, within), given)
    swapped = rules.interchange(merged.lhs, convolved, given := given.knowing(merged))
    within = given.within(outer, body)
    shifted = moved(swapped.rhs.args[0], y + u, within)
    cut = then(shifted, lambda part, there: rules.split(part, ZERO, there), within)
    left = next(x for x in calls(cut.rhs, "Integral") if x.args[3] is ZERO)
    cut = rules.rewrite(cut, within, *filter(None, [integral(left, within.knowing(cut))]))
    same = rules.termwise(outer, _by(cut.lhs, body, cut, within), given.knowing(swapped))
    back = (rules.flip(e, given) for e in (same, swapped))
    return reduce(lambda one, other: rules.rewrite(one, given, other), (*back, merged))


def _by(left: Term, right: Term, fact: Fact, given: Context) -> Fact:
    """left = right, by algebra after the fact."""
    found = rules.rewrite(reflexive(left, given := given.knowing(fact)), given, fact)
    return rules.rewrite(found, given, equal(found.rhs, right, given))
