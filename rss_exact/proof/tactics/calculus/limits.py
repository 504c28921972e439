"""Limits: by expansion, from the limits of parts, or under a sum or an integral."""

from collections.abc import Iterable
from dataclasses import replace as changed
from itertools import product

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs, exp
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import expanded, factored
from rss_exact.proof.kernel.terms import BINDERS, Rejected, Term, approach_of, replace, subterms
from rss_exact.proof.language.vocabulary import alpha
from rss_exact.proof.tactics.attempts import Rule, attempt, questions, trying
from rss_exact.proof.tactics.matching import apply, bounds_on, by_lemma, instance
from rss_exact.proof.tactics.rewriting import Goal, Prover, atoms, by_equations, calls, throughout
from rss_exact.proof.theory import library


def limit_value(term: Term, given: Context, prepare: Rule) -> Fact | None:
    """`prepare` puts the body into a more explicit form."""
    failures: list[Rejected] = []
    with trying(failures):
        return _directly(term, given)
    approach, body = approach_of(term)
    for rule in (prepare, _factored):
        with trying(failures):
            if inner := rule(body, rules.near(approach, given, body)):
                found = _directly(approach.of(inner.rhs), given)
                same = rules.limitwise(approach, inner, given.knowing(found))
                return rules.rewrite(same, given, found)
    raise failures[0]


def _factored(body: Term, given: Context) -> Fact | None:
    """exp(x + ε) - exp(x) cancels beyond every term of its series, but exp(ε) - 1 does not."""
    if body.height or not calls(body, exp)[1:]:
        return None
    return rules.algebra(body, factored(normal(body, given.facts)), given)


def _directly(term: Term, given: Context) -> Fact:
    approach, body = approach_of(term)
    for part in (x for x in calls(body, "Sum") if calls(x, alpha, deep=True)):
        with questions():  # the mean undershoot is a divisor in the fill rate
            bounds = [x for e in library("alpha-order") for x in bounds_on(part, e, given)]
        given = given.knowing(*bounds)
    known = [e for e in given.lemmas if e.relation == "=" and e.lhs.args[1:] == term.args[1:]]
    known = [e for e in known if e.lhs.head == "Limit" and approach.var in e.lhs.args[0].free]
    with trying():
        return rules.limit(term, given)
    if calls(body, alpha, deep=True):
        close = rules.near(approach, given, body)
        if inner := throughout(attempt(_weights(approach.var)))(body, close):
            found = rules.limit(approach.of(inner.rhs), given, *known)
            return rules.rewrite(
                rules.limitwise(approach, inner, given.knowing(found)), given, found
            )
    for part in (x for x in calls(body, *BINDERS) if approach.var in x.free):
        with trying():
            if not any(e.lhs.args[0] is part for e in known):
                known.append(rules.dominated(approach.of(part), given))
    return rules.limit(term, given, *known)


def _weights(var: Term) -> Rule:
    """α_j as 1/b plus waves that die out."""

    def rule(term: Term, given: Context) -> Fact | None:
        return by_lemma(alpha, "alpha-waves")(term, given) if var in term.free else None

    return rule


def limits_of_parts(term: Term, facts: Iterable[Fact], given: Context) -> list[Fact]:
    """What the facts say of the limits of subterms of a limit's body."""
    approach, body = approach_of(term)
    about = [fact for fact in facts if fact.relation == "=" and fact.lhs.head == "Limit"]
    parts = (x for x in dict.fromkeys(subterms(body)) if x.args and approach.var in x.free)
    return [found for x in parts if about and (found := apply(about, approach.of(x), given))]


def compared(goal: Goal, prover: Prover) -> Fact:
    """Two limits, by what holds between their bodies near the point."""
    (approach, left), right = approach_of(goal.left), goal.right.args[0]
    close = rules.near(approach, goal.given, left, right)
    inner = prover(changed(goal, left=left, right=right, given=close))
    return rules.limitwise(approach, inner, goal.given)


def under_limits(rule: Rule, goal: Goal, prover: Prover) -> Fact | None:
    """Rewrite the bodies of limits, whose existence the rest of the proof then shows."""
    inner = {}
    for part in calls(goal.left - goal.right, "Limit"):
        approach, body = approach_of(part)
        if found := rule(body, rules.near(approach, goal.given, body)):
            inner[part] = approach, found
    if not inner:
        return None
    new = {part: approach.of(fact.rhs) for part, (approach, fact) in inner.items()}
    proof = prover(changed(goal, left=replace(goal.left, new), right=replace(goal.right, new)))
    given = goal.given.knowing(proof)
    return by_equations(goal, proof, [rules.limitwise(*pair, given) for pair in inner.values()])


def squeezed(term: Term, bounds: Iterable[Fact], given: Context, value: Rule) -> Fact | None:
    """The limit of a body that an inequality |body - L| ≤ B, or two inequalities, enclose."""
    approach, body = approach_of(term)
    close = rules.near(approach, given, body)
    found = [x for e in bounds if e.relation != "=" for x in _instances(e, body, close)]
    lower, upper = [], []
    for bound in found:
        gap, known = bound.rhs - bound.lhs, close.knowing(bound)
        for sign in (1, -1):
            slack = replace(gap, {x: sign * x.args[0] for x in calls(gap, Abs)})
            with trying():
                if not {*atoms(body)} & {*atoms(low := expanded(body - slack))}:
                    lower.append(rules.compare(low <= body, known))
                if not {*atoms(body)} & {*atoms(high := expanded(body + slack))}:
                    upper.append(rules.compare(body <= high, known))
    for below, above in product(lower, upper):
        with trying():
            first, last = (value(approach.of(side), given) for side in (below.lhs, above.rhs))
            if first and last:
                return rules.squeeze(below, above, first, last, given)
    return None


def _instances(fact: Fact, body: Term, given: Context) -> list[Fact]:
    with trying():
        return [instance(fact, {}, given)]
    return bounds_on(body, fact, given)
