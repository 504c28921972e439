"""The inequalities of Markov, Chebyshev, Cantelli, Jensen, and Cauchy and Schwarz.

Each is a line or a square that lies on one side of the outcome. Those that fit the expectations of
a goal are averaged, and the rest is arithmetic. It does not search for the best such bound.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import product

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.derivatives import derivative
from rss_exact.proof.kernel.existence import require_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs, F
from rss_exact.proof.kernel.normal import normal, same
from rss_exact.proof.kernel.polynomials import coefficients, expanded, quotient, slope
from rss_exact.proof.kernel.signs import spelled_out
from rss_exact.proof.kernel.terms import (
    CLOSED, HALF, ONE, ZERO, Condition, Rejected, Term, add, equal, multiply, operands, replace,
    split_power, subterms, symbol,
)  # fmt: skip
from rss_exact.proof.language.means import Drawn, Expectation, is_random
from rss_exact.proof.tactics.algebra.arithmetic import gap_of, restated, sign
from rss_exact.proof.tactics.algebra.closing import pin
from rss_exact.proof.tactics.attempts import Rule, ask, budget, questions, trying
from rss_exact.proof.tactics.matching import HOLE
from rss_exact.proof.tactics.probability.outcomes import Averaging, Mean
from rss_exact.proof.tactics.rewriting import Goal, Prover, atoms, calls, reflexive, then
from rss_exact.proof.theory import library

MOST_MEANS = 6
ATTEMPTS = 15_000  # to finish from the bounds of one kind
Combination = list[tuple[Term, Term]]  # Σ c·outcome


def means_in(term: Term) -> list[Mean]:
    found = (x for x in subterms(term) if isinstance(x.head, Expectation))
    return [Mean.of(call) for call in dict.fromkeys(found)]


def outcome_by_outcome(goal: Goal, evaluate: Rule, prover: Prover) -> Fact | None:
    """A goal that is linear in its expectations, and holds before they are taken."""
    gap, scale, given = goal.right - goal.left, ONE, goal.given
    if goal.relation == "=" and not _linear(gap):  # as for a conditional mean
        gap, scale = quotient(gap)
    if goal.relation == "<" or gap.height or not (line := _linear(gap)):
        return None
    averaging, found = Averaging(evaluate, prover), list[Fact]()
    for way in (1, -1) if goal.relation == "=" else (1,):
        fact = averaging.sign([(way * c, mean) for c, mean in line[0]], way * line[1], given)
        found += filter(None, [restated(fact, "≤", way * gap, given.knowing(fact))])
    signs = Context(given.conditions, (*found,))
    if goal.relation != "=":
        return rules.compare(goal.statement, signs)
    nothing = rules.compare(equal(ZERO, gap), signs)
    return rules.algebra(goal.left, goal.right, given, nothing, scale=1 / scale)


def _linear(term: Term) -> tuple[list[tuple[Term, Mean]], Term] | None:
    """The pairs (c, E) and the rest, if the term is Σ c·E + rest."""
    means = means_in(term)
    masks = {mean.call: symbol(f"#mean{n}") for n, mean in enumerate(means)}
    lines = [coefficients(replace(term, masks), mask) or () for mask in masks.values()]
    if not means or any(len(line) != 2 or line[1].free & {*masks.values()} for line in lines):
        return None
    pairs = [(line[1], mean) for line, mean in zip(lines, means, strict=True)]
    return pairs, replace(term, dict.fromkeys(masks, ZERO))


def by_known_bounds(goal: Goal, evaluate: Rule, prover: Prover) -> Fact:
    """It asks only for the cases that a moment needs to be worked out."""
    bounds = _Bounds(Averaging(evaluate, prover), means_in(goal.right - goal.left), goal.given)
    with questions():
        if len(bounds.means) <= MOST_MEANS and (found := _kind_by_kind(goal, bounds)):
            return found
    ask(*bounds.wanted)
    raise Rejected("no classical inequality shows it")


def _kind_by_kind(goal: Goal, bounds: "_Bounds") -> Fact | None:
    signs = bounds.all_of(bounds.signs)
    signs += _without_its_denominator(goal, bounds.averaging)
    kinds = [bounds.kinks, bounds.tails, bounds.tangents, bounds.chords]
    kinds.insert(len(kinds) if _linear(goal.right - goal.left) else 0, bounds.squares)
    for kind in kinds:
        if (found := bounds.all_of(kind)) or kind == bounds.kinks and signs:
            for is_all in (False, True):
                with trying(), budget(ATTEMPTS):
                    return bounds.concluded(goal, [*found, *signs], is_all)
    return None


def _without_its_denominator(goal: Goal, averaging: Averaging) -> list[Fact]:
    """The sign of the numerator, as for a conditional mean."""
    top, bottom = quotient(goal.right - goal.left)
    if not means_in(bottom) or not (line := _linear(top)):
        return []
    for way in (1, -1):
        with trying():
            return [averaging.sign([(way * c, x) for c, x in line[0]], way * line[1], goal.given)]
    return []


@dataclass
class _Bounds:
    averaging: Averaging
    means: list[Mean]
    given: Context
    others: dict[Term, Mean] = field(default_factory=dict)  # that the bounds bring, by outcome
    wanted: list[Condition] = field(default_factory=list)

    @property
    def variables(self) -> list[Drawn]:
        return [x for mean in self.means for x in mean.variables]

    def all_of(self, kind: Callable[[Term], Iterator[Callable[[], Fact]]]) -> list[Fact]:
        found = {}
        for mean in self.means:
            with trying(), questions():
                for bound in kind(mean.outcome):
                    with trying():
                        fact = bound()
                        found[fact.statement] = fact
        return list(found.values())

    # The kinds of bound. Each offers guesses, of which the false ones fail at once.

    def signs(self, g: Term) -> Iterator[Callable[[], Fact]]:
        yield from self._either_way([(ONE, g)])
        if calls(g, F):
            yield self._averaged([(ONE, ONE), (-ONE, g)])

    def kinks(self, g: Term) -> Iterator[Callable[[], Fact]]:
        """A convex function lies above each of its straight pieces."""
        for kink in _kinks(g)[:2]:
            for way in (1, -1):
                piece = expanded(replace(spelled_out(g), {kink: way * kink.args[0]}))
                yield from self._either_way([(ONE, g), (-ONE, piece)])

    def tails(self, g: Term) -> Iterator[Callable[[], Fact]]:
        """The step at T = t lies below T/t, and below a square that is 1 there."""
        steps = [x.args[1] for x in calls(g, F) if x.args[0] is ZERO and is_random(x)]
        for line in (expanded(way * x) for x in steps[:2] for way in (1, -1)):
            level = -add(*(x for x in operands(line, "+") if not is_random(x)))
            size, covers = expanded(line + level), []
            covers += [[(1 / level, size)], [(level**-2, _squared(size))]] * (level is not ZERO)
            if not atoms(size) and (centre := self._value(size)):
                away, square = level - centre, (size - centre) ** 2
                spread = self._value(square) if away is not ZERO else None
                covers += [[(away**-2, square)]] if spread else []
                if spread:
                    shifted = ((size - centre) * away + spread) ** 2
                    covers.append([((away**2 + spread) ** -2, shifted)])
            for cover in covers:
                yield self._averaged([*cover, (-ONE, g)])
                yield self._averaged([*cover, (ONE, g), (-ONE, ONE)])

    def tangents(self, g: Term) -> Iterator[Callable[[], Fact]]:
        """At the mean of its variable, or of the one argument that holds its variables."""
        for inner in subterms(g)[:0:-1]:
            shape = replace(g, {inner: HOLE})
            if is_random(inner) and not is_random(shape) and (centre := self._value(inner)):
                near = self.given.facts | {HOLE > 0}
                rate = replace(derivative(shape, HOLE, near, require_value), {HOLE: centre})
                start = replace(shape, {HOLE: centre}) - rate * centre
                yield from self._either_way([(ONE, g), (-rate, inner), (-start, ONE)])
                return

    def chords(self, g: Term) -> Iterator[Callable[[], Fact]]:
        """Between the ends of its variable's range; or from one end, along a straight piece."""
        own = [x for x in dict.fromkeys(self.variables) if x.value in g.free]
        if len(own) != 1:
            return
        x, support = own[0].value, self.averaging.support(own[0], self.given)
        weak = [c for c in support if c.relation == "≤"]
        lows, highs = [c.left for c in weak if c.right is x], [c.right for c in weak if c.left is x]
        pieces = (
            replace(spelled_out(g), {y: way * y.args[0]}) for y in _kinks(g) for way in (1, -1)
        )
        rates = [*filter(None, (slope(piece, x) for piece in pieces))]
        for lo, hi in zip(lows[-1:], highs[-1:], strict=False):
            rates = [(replace(g, {x: hi}) - replace(g, {x: lo})) / (hi - lo), *rates]
        for rate, end in product(rates, (lows[-1:] or highs[-1:])):
            start = replace(g, {x: end}) - rate * end
            yield from self._either_way([(ONE, g), (-rate, x), (-start, ONE)])

    def squares(self, g: Term) -> Iterator[Callable[[], Fact]]:
        pairs = [(x, ONE) for x in dict.fromkeys([g, *_kinks(g)[:1]])]
        inner = g.args[0] if g.head is Abs else g
        first, *others = [x for x in operands(inner, "*") if is_random(x)] or [ONE]
        if others:
            rest = multiply(*(x for x in operands(inner, "*") if x is not first))
            pairs.append((Abs(first), Abs(rest)) if g.head is Abs else (first, rest))
        for one, other in pairs:
            yield partial(self._cauchy_schwarz, one, other)

    def _either_way(self, parts: Combination) -> Iterator[Callable[[], Fact]]:
        yield from (self._averaged([(way * c, g) for c, g in parts]) for way in (1, -1))

    def _averaged(self, parts: Combination) -> Callable[[], Fact]:
        def prove() -> Fact:
            means = [(c, self._mean(g)) for c, g in parts if is_random(g)]
            rest = add(*(c * g for c, g in parts if not is_random(g)))
            self.given.require_value(rest, *(c for c, _ in parts))
            return self.averaging.sign(means, rest, self.given)

        return prove

    def _cauchy_schwarz(self, one: Term, other: Term) -> Fact:
        s, t = symbol("#s"), symbol("#t")
        outcomes = _squared(one), _squared(other), one * other
        form = self._averaged(list(zip((s**2, t**2, -2 * s * t), outcomes, strict=True)))()
        a, b, c = (self._mean(g).call if is_random(g) else g for g in outcomes)
        known = self.given.knowing(form)
        points = ((b, c), (c, a), (ONE, ONE), (ONE, -ONE))
        instances = [rules.instantiate(form, {s: x, t: y}, known) for x, y in points]
        values = dict(zip(map(symbol, "abc"), (a, b, c), strict=True))
        for lemma in library("discriminant"):
            found = rules.instantiate(lemma, values, Context(known.conditions, (*instances,)))
            return gap_of(found, known)
        raise Rejected("the lemma on discriminants comes later")

    def _mean(self, outcome: Term) -> Mean:
        """The goal's own, if it has one."""
        for mean in (*self.means, *self.others.values()):
            if _is_same(mean.outcome, outcome):
                return mean
        return self.others.setdefault(outcome, Mean.new(outcome, self.variables))

    def _value(self, outcome: Term) -> Term | None:
        found = self.averaging.evaluate(self._mean(outcome).call, self.given)
        return found.rhs if found and not found.rhs.height else None

    def concluded(self, goal: Goal, bounds: list[Fact], is_all: bool) -> Fact:
        """With the plain expectations worked out, or all of them; and a symbol for each other."""
        gap = goal.right - goal.left
        given = self.averaging.valued(self.given.knowing(*bounds), gap)
        values = []
        for mean in means_in(add(gap**2, *(x.rhs**2 for x in bounds))):
            if is_all or not atoms(mean.outcome) or mean not in self.means and _is_plain(mean):
                with questions() as asked:
                    value = self.averaging.evaluate(mean.call, given)
                values += [then(value, _pinned, given)] if value else []
                if value and value.rhs.height and mean not in self.means:
                    self.wanted += asked
        facts = [rules.rewrite(x, given, *values) for x in (reflexive(gap, given), *bounds)]
        given = given.knowing(*facts)
        unknown = [x for fact in facts for x in subterms(fact.rhs) if _is_unknown(x)]
        first = {normal(x, given.facts): x for x in reversed(unknown)}
        twins = [rules.algebra(x, first[normal(x, given.facts)], given) for x in unknown]
        same_gap, *bounds = (rules.rewrite(x, given, *twins) for x in facts)
        names = {x: symbol(f"unknown{n}'") for n, x in enumerate(first.values())}
        conditions = [sign("≤", replace(x.rhs, names)) for x in bounds]
        conditions += [x.at(names) for x in given.conditions]
        general = Context(frozenset(c for c in conditions if c.free))
        found = self.averaging.prover(
            Goal(goal.relation, ZERO, replace(same_gap.rhs, names), general)
        )
        back = {name: x for x, name in names.items()}
        found = rules.instantiate(found, back, Context(given.conditions, (same_gap, *bounds)))
        found = rules.rewrite(found, given, rules.flip(same_gap, given))
        return rules.compare(goal.statement, Context(given.conditions, (found,)))


def _pinned(term: Term, given: Context) -> Fact | None:
    """A case may leave a symbol one value."""
    found = pin(term, given)
    return found and then(
        found, lambda x, there: rules.algebra(x, normal(x, there.facts), there), given
    )


def _is_unknown(term: Term) -> bool:
    return term.head in CLOSED or isinstance(term.head, Expectation)


def _is_plain(mean: Mean) -> bool:
    return not calls(spelled_out(mean.outcome), Abs, F)


def _kinks(outcome: Term) -> list[Term]:
    return [x for x in calls(spelled_out(outcome), Abs) if is_random(x)]


def _squared(term: Term) -> Term:
    """Without the moduli, roots and steps that squaring makes idle."""

    def one(factor: Term) -> Term:
        base, count = split_power(factor)
        if base.head == "^" and base.args[1] is HALF:
            return base.args[0] ** count
        if any(x.head is F and x.args[0] is ZERO for x in (base, 1 - base)):
            return factor
        return (base.args[0] if base.head is Abs else base) ** (2 * count)

    return multiply(*map(one, operands(term, "*")))


def _is_same(one: Term, other: Term) -> bool:
    return one is other or one.free == other.free and same(one, other, frozenset())
