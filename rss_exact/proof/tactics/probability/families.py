"""Two variables of one family become one, where the outcome depends on their sum alone.

With z = w + ρ·u for the inner variable w, the two averages are swapped, and that over u is a lemma.
"""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs, binomial, exp, f
from rss_exact.proof.kernel.normal import same
from rss_exact.proof.kernel.polynomials import cancelled, coefficients, expanded, slope
from rss_exact.proof.kernel.signs import nonnegative
from rss_exact.proof.kernel.terms import (
    BINDERS, INFINITIES, ONE, OO, ZERO, Range, Term, fresh, multiply, operands, replace, subterms,
    symbol, unbind,
)  # fmt: skip
from rss_exact.proof.language.vocabulary import factorial
from rss_exact.proof.tactics.algebra.closing import equal, under
from rss_exact.proof.tactics.attempts import Rule, ask
from rss_exact.proof.tactics.calculus.binders import moved
from rss_exact.proof.tactics.matching import instance
from rss_exact.proof.tactics.probability.convergence import converging
from rss_exact.proof.tactics.probability.nests import alike, inner_binder, vanishing
from rss_exact.proof.tactics.rewriting import calls
from rss_exact.proof.theory import library


class Pair(NamedTuple):
    """Two weights of one family, and the lemma on their convolution."""

    claim: str
    values: dict[str, Term]  # for the lemma's symbols
    weights: tuple[Term, ...]
    top: Term = OO  # of the sum's range
    share: Term = ONE  # ρ
    scale: Term = ONE  # of the weight of z, beside the lemma's own


def _gammas(parts: list[Term], u: Term, w: Term, z: Term) -> Iterator[Pair]:
    for one in (x for x in parts if x.head is f and x.args[1] is u):
        for other in (x for x in parts if x.head is f and x.args[1] is w):
            yield Pair("sum-gamma", {"a": one.args[0], "c": other.args[0], "x": z}, (one, other))


def _normals(parts: list[Term], u: Term, w: Term, z: Term) -> Iterator[Pair]:
    one, other = _bell(parts, u), _bell(parts, w)
    lines = (x for part in parts for x in subterms(part, deep=True) if slope(x, u) and slope(x, w))
    if one and other and (line := next(lines, None)):
        share = cancelled((slope(line, u) or ZERO) / (slope(line, w) or ONE))
        values = {"a": one[1], "c": other[1], "t": share, "x": z}
        yield Pair("sum-normal", values, (one[0], other[0]), share=share)


def _bell(parts: list[Term], var: Term) -> tuple[Term, Term] | None:
    """A factor exp(-a·var²), and its a."""
    for factor in (x for x in parts if x.head is exp):
        exponent = coefficients(factor.args[0], var) or ()
        if exponent[:-1] == (ZERO, ZERO):
            return factor, -exponent[-1]
    return None


def _poissons(parts: list[Term], u: Term, w: Term, z: Term) -> Iterator[Pair]:
    powers = [next((x for x in parts if x.head == "^" and x.args[1] is k), None) for k in (u, w)]
    below = [1 / factorial(k) for k in (u, w)]
    if powers[0] and powers[1] and {*below} <= {*parts}:
        values = {"a": powers[0].args[0], "c": powers[1].args[0], "k": z}
        yield Pair("sum-poisson", values, (powers[0], powers[1], *below), scale=1 / factorial(z))


def _binomials(parts: list[Term], u: Term, w: Term, z: Term) -> Iterator[Pair]:
    for one in (x for x in parts if x.head is binomial and x.args[1] is u):
        for other in (x for x in parts if x.head is binomial and x.args[1] is w):
            values = {"n": one.args[0], "m": other.args[0], "k": z}
            yield Pair("sum-binomial", values, (one, other), top=one.args[0] + other.args[0])


FAMILIES = (_gammas, _normals, _poissons, _binomials)


def family_sum(term: Term, given: Context, evaluate: Rule) -> Fact | None:
    if term.head not in BINDERS or not (inner := inner_binder(term)) or inner.head != term.head:
        return None
    (outer, body), (inner_range, core) = unbind(term), unbind(inner)
    u, w = outer.var, inner_range.var
    if u in frozenset().union(*(end.free for end in inner_range.ends)) or u is w:
        return None
    z = fresh(symbol("z_"), [term, core, u, w, *given.conditions])
    parts = [x for x in (*operands(body, "*"), *operands(core, "*")) if x is not inner]
    both = inner_range.enter(outer.enter(given.facts))
    for pair in (pair for family in FAMILIES for pair in family(parts, u, w, z)):
        rest = multiply(*(x for x in parts if x not in pair.weights))
        ask(*(x.args[0] > 0 for x in calls(rest, "^") if u in x.args[1].free))
        if same(replace(rest, {u: u + 1, w: w - pair.share}), rest, both):
            outcome = replace(rest, {u: ZERO, w: z})
            return _Merger(term, pair, Range(term.head, z, outer.lo, pair.top), evaluate).of(
                outcome * pair.scale, given
            )
    return None


class _Merger(NamedTuple):
    term: Term
    pair: Pair
    over: Range  # of z
    evaluate: Rule

    def of(self, outcome: Term, given: Context) -> Fact | None:
        """It is proved from the single average backwards, as that is seen to converge."""
        if not (lemmas := library(self.pair.claim)):
            return None
        outer, body = unbind(self.term)
        values = {symbol(name): value for name, value in self.pair.values.items()}
        law = instance(lemmas[0], values, given.within(self.over))
        joint = replace(law.lhs.args[0], {law.lhs.args[1]: outer.var})
        if not nonnegative(outcome, self.over.enter(given.facts)):
            sizes = self._averaged(Abs(outcome), joint, law, given, Abs(joint * outcome))
            given = given.knowing(sizes)
        merged = self._averaged(outcome, joint, law, given, joint * outcome)
        swapped = rules.interchange(merged.lhs, merged.lhs.args[0], given := given.knowing(merged))
        within = converging(given.within(outer, body), self.evaluate, body)
        inner = self._shifted(swapped.rhs.args[0], within)
        same_body = rules.termwise(outer, inner, given.knowing(swapped))
        back = (rules.flip(e, given) for e in (same_body, swapped))
        return reduce(lambda one, other: rules.rewrite(one, given, other), (*back, merged))

    def _averaged(self, outcome: Term, joint: Term, law: Fact, given: Context, core: Term) -> Fact:
        """The nest of `core`, which is joint·outcome, with the lemma put for its inner average."""
        outer, single = unbind(self.term)[0], law.rhs * outcome
        given = converging(given, self.evaluate, self.over.of(single))
        within = converging(given.within(self.over, single).knowing(law), self.evaluate, outcome)
        apart = rules.linearity(outer, [(outcome, joint)], within)
        value = rules.algebra(apart.rhs, single, within.knowing(apart), law, scale=outcome)
        found = under(outer, core, apart.lhs.args[0], within.knowing(apart))
        found = rules.rewrite(rules.rewrite(found, within, apart), within, value)
        return rules.termwise(self.over, found, given)

    def _shifted(self, binder: Term, given: Context) -> Fact:
        """The average over z is the one over w: where w is out of its range, the weight is 0."""
        outer, body = unbind(self.term)
        inner = inner_binder(self.term)
        assert inner
        own, core = unbind(inner)
        others = multiply(*(x for x in operands(body, "*") if x is not inner))
        z, shift, gap = self.over.var, self.pair.share * outer.var, int(own.kind == "Sum")
        moving = replace(binder.args[0], {z: shift + z})
        lo, hi = (x if x in INFINITIES else expanded(x - shift) for x in binder.args[2:])

        def part(start: Term, end: Term) -> Term:
            return Range(own.kind, z, start, end).of(moving)

        kept = Range(own.kind, z, own.lo, own.hi)
        apart = rules.linearity(kept, [(others, replace(core, {own.var: z}))], given)
        main = alike(kept, moving, apart.lhs.args[0], given.knowing(apart), self.evaluate)
        facts = [rules.rewrite(main, given, apart)]
        whole = facts[0]
        if hi is not own.hi:
            facts.append(vanishing(part(own.hi + gap, hi), given, self.evaluate))
            whole = self._joined(part(own.lo, hi), own.hi, facts, given)
        if lo is not own.lo:
            facts = [whole, vanishing(part(lo, own.lo - gap), given, self.evaluate)]
            whole = self._joined(part(lo, hi), own.lo - gap, facts, given)
        found = rules.rewrite(moved(binder, z + shift, given.knowing(whole)), given, whole)
        return rules.rewrite(found, given, equal(found.rhs, body, given.knowing(found)))

    def _joined(self, binder: Term, point: Term, parts: list[Fact], given: Context) -> Fact:
        return rules.rewrite(rules.split(binder, point, given.knowing(*parts)), given, *parts)
