"""Moves that sums and integrals share: linearity, primitives, and the order of two binders."""

from collections import defaultdict

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import F, atan, erf
from rss_exact.proof.kernel.limits import finite_limit
from rss_exact.proof.kernel.polynomials import expanded, monomials
from rss_exact.proof.kernel.signs import nonnegative
from rss_exact.proof.kernel.terms import (
    BINDERS, ONE, OO, ZERO, Approach, Function, Term, fresh, multiply, number, operands, rebuilt,
    replace, split_coefficient, split_power, symbol, unbind,
)  # fmt: skip
from rss_exact.proof.tactics.algebra.closing import Weighted, by_algebra, under
from rss_exact.proof.tactics.attempts import trying
from rss_exact.proof.tactics.rewriting import Goal, Prover, calls


def separated(product: Term, var: Term) -> tuple[Term, Term]:
    """The factors that do not depend on the variable, and those that do."""
    factors = operands(product, "*")
    constant = multiply(*(part for part in factors if var not in part.free))
    return constant, multiply(*(part for part in factors if var in part.free))


def spread(body: Term, var: Term) -> Weighted:
    """Pairs (c, e) with body = Σ c·e. What does not depend on the variable stays as it is."""
    hidden: dict[Term, Term] = {}

    def hide(part: Term) -> Term:
        if var not in part.free and part.head not in ("number", "symbol"):
            return hidden.setdefault(part, symbol(f"#c{len(hidden)}"))
        plain = part.head in ("+", "*") or split_power(part)[1] > 1
        return rebuilt(part, map(hide, part.args)) if plain else part

    weights: dict[Term, Term] = defaultdict(lambda: ZERO)
    for monomial, count in monomials(hide(body)).items():
        constant, core = separated(monomial, var)
        weights[core] += number(count) * constant
    back = {mask: part for part, mask in hidden.items()}
    return [(replace(c, back), core) for core, c in weights.items() if c is not ZERO]


def distribute(term: Term, given: Context) -> Fact | None:
    """Multiply the body out, and take every factor that does not depend on the variable outside."""
    if term.head not in BINDERS:
        return None
    over, body = unbind(term)
    parts = spread(body, over.var)
    return None if parts == [(ONE, body)] else combination(term, parts, given)


def distribute_tails(term: Term, given: Context) -> Fact | None:
    """Where F tends to 1 only 1 - F may stand alone, so multiply out in terms of such tails."""
    over, body = unbind(term)
    masked, back = {}, {}
    for call in (x for x in calls(body, F, erf, atan) if over.var in x.args[-1].free):
        with trying():
            if (end := finite_limit(call, Approach(over.var, OO), given.facts)) is not ZERO:
                tail = Function("tail", (over.var,))(over.var)
                masked[call], back[tail] = end - tail, end - call
    parts = [(c, replace(e, back)) for c, e in spread(replace(body, masked), over.var)]
    return None if not masked or parts == [(ONE, body)] else combination(term, parts, given)


def pull_out(term: Term, given: Context) -> Fact | None:
    """Only take the constant factors outside."""
    if term.head not in BINDERS:
        return None
    over, body = unbind(term)
    constant, core = separated(body, over.var)
    if split_coefficient(constant)[0] == 0:
        return combination(term, [], given)
    return None if constant is ONE else combination(term, [(constant, core)], given)


def combination(term: Term, parts: Weighted, given: Context) -> Fact:
    """The binder as Σ c·(binder of e), if its body is Σ c·e."""
    over, body = unbind(term)
    apart = rules.linearity(over, parts, given)
    return rules.rewrite(under(over, body, apart.lhs.args[0], given.knowing(apart)), given, apart)


def by_primitive(term: Term, primitive: Term, given: Context, prover: Prover = by_algebra) -> Fact:
    over, body = unbind(term)
    change = rules.rate_of_change(over, primitive, given)
    within = given.within(over, body, change)
    inner = prover(Goal("=", body, change, within))
    signs, ends = [], None
    if nonnegative(body, within.facts):
        signs.append(rules.rewrite(rules.compare(body >= 0, within.knowing(inner)), within, inner))
    with trying():  # it may be the primitive that shows that the term converges
        given = given.knowing(ends := rules.fundamental(over, primitive, given, *signs))
    same_body = rules.termwise(over, inner, given)
    ends = ends or rules.fundamental(over, primitive, given.knowing(same_body))
    return rules.rewrite(same_body, given, ends)


def by_parts(term: Term, primitive: Term, rest: Weighted, given: Context) -> Fact:
    """The body is the primitive's rate of change plus Σ c·e."""
    if not rest:
        return by_primitive(term, primitive, given)
    ends = rules.fundamental(unbind(term)[0], primitive, given)
    apart = combination(term, [(ONE, ends.lhs.args[0]), *rest], given.knowing(ends))
    return rules.rewrite(apart, given, ends)


def swap(term: Term, given: Context, prover: Prover | None = None) -> Fact | None:
    """Swap a binder with one in its body. `prover` shows that the terms are not negative."""
    if term.head not in BINDERS:
        return None
    over, body = unbind(term)
    inner = next((part for part in operands(body, "*") if part.head in BINDERS), None)
    if inner is None:
        return None
    others = multiply(*(part for part in operands(body, "*") if part is not inner))
    inner_range, core = unbind(inner)
    if (var := fresh(inner_range.var, [others, over.var, *over.ends])) is not inner_range.var:
        renamed = rebuilt(inner, [replace(core, {inner_range.var: var}), var, *inner.args[2:]])
        same = under(over, body, others * renamed, given)
        found = swap(same.rhs, given.knowing(same), prover)
        return found and rules.rewrite(same, given, found)
    signs = []
    if prover:
        inside = given.within(over, core * others).within(inner_range, core * others)
        signs.append(prover(Goal("≤", ZERO, core * others, inside)))
    return rules.interchange(term, inner, given, *signs)


def moved(term: Term, old: Term, given: Context) -> Fact:
    """Put `old`, which is linear in the bound variable, for it."""
    return rules.change_variable(term, term.args[1], expanded(old), given)
