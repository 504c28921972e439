"""What holds for every outcome holds on average: linearity and order, with nothing worked out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace as changed
from typing import NamedTuple

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.domains import settled
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.signs import holds
from rss_exact.proof.kernel.terms import (
    BINDERS, ONE, ZERO, Condition, Function, Rejected, Term, add, arguments, integer, multiply,
    operands, rebuilt, replace, subterms, symbol, unbind, unfold,
)  # fmt: skip
from rss_exact.proof.language.means import (
    Drawn, Expectation, averaged, expectation, in_order, is_random,
)  # fmt: skip
from rss_exact.proof.language.points import fails_early
from rss_exact.proof.language.vocabulary import Max, Min
from rss_exact.proof.kernel.function_table import Abs, F
from rss_exact.proof.tactics.algebra.closing import edges, modulus
from rss_exact.proof.tactics.algebra.arithmetic import product, restated, total
from rss_exact.proof.tactics.attempts import Rule, questions
from rss_exact.proof.tactics.probability.convergence import converging
from rss_exact.proof.tactics.rewriting import (
    Goal, Prover, after, calls, reflexive, repeated, throughout,
)  # fmt: skip

_G = Function("#g", (symbol("x"),))  # stands for what is averaged


class Mean(NamedTuple):
    """An expectation, with its arguments put in."""

    call: Term
    outcome: Term
    variables: tuple[Drawn, ...]

    @classmethod
    def of(cls, call: Term) -> "Mean":
        values = arguments(call)
        variables = tuple(x.at(values) for x in call.head.variables)
        return cls(call, replace(call.head.outcome, values), variables)

    @classmethod
    def new(cls, outcome: Term, among: Sequence[Drawn]) -> "Mean":
        needed = set(outcome.free)
        for drawn in reversed(in_order(among)):
            if drawn.value in needed:
                needed = needed.union(*(x.free for x in drawn.parameters))
        variables = in_order(x for x in among if x.value in needed)
        return cls(expectation(f"E({outcome})", outcome, variables), outcome, variables)


class Part(NamedTuple):
    """A multiple of an outcome, with the variables over which it is still to be averaged."""

    weight: Term
    outcome: Term
    variables: tuple[Drawn, ...] = ()

    def at(self, values: dict[Term, Term]) -> "Part":
        variables = tuple(x.at(values) for x in self.variables)
        return Part(self.weight, replace(self.outcome, values), variables)

    @property
    def average(self) -> Term:
        return averaged(self.outcome, self.variables)


@dataclass(frozen=True)
class Averaging:
    evaluate: Rule
    prover: Prover  # for what holds at every outcome

    def sign(self, means: Sequence[tuple[Term, Mean]], rest: Term, given: Context) -> Fact:
        """0 ≤ Σ c·E(g) + rest, as 0 ≤ Σ c·g + rest wherever the variables can be."""
        variables = in_order(x for _, mean in means for x in mean.variables)
        if len({x for _, mean in means for x in mean.variables}) > len(variables):
            raise Rejected("one name has two laws")
        inner = (x for _, mean in means for x in subterms(mean.outcome) if _is_mean(x))
        anywhere = given = self.valued(given, *inner)
        for drawn in variables:
            for condition in self.support(drawn, anywhere):
                anywhere = anywhere.supposing(condition)
        gap = add(*(c * mean.outcome for c, mean in means), rest)
        if fails_early(gap >= 0, anywhere.conditions):
            raise Rejected("it fails for some outcome")
        pointwise = self._piece_by_piece(Goal("≤", ZERO, gap, anywhere))
        given = self.valued(given, *(mean.call for _, mean in means))
        parts = [Part(c, mean.outcome, mean.variables) for c, mean in means] + [Part(rest, ONE)]
        found = self._over(variables, parts, pointwise, {}, given)
        meanings = [rules.define(mean.call, given) for _, mean in means]
        wanted = add(*(c * mean.call for c, mean in means), rest)
        same = rules.rewrite(reflexive(wanted, given), given, *meanings)
        found = _restated(found, same.rhs, given.knowing(same))
        return rules.rewrite(found, given, rules.flip(same, given))

    def _piece_by_piece(self, goal: Goal) -> Fact:
        """With a case for each side of each kink and step, the innermost first."""
        flat = repeated(throughout(_flattened, enter=False))
        if found := after(flat, goal, self._piece_by_piece):
            return found
        turns = [x for x in calls(goal.right, Abs, F) if x.head is Abs or x.args[0] is ZERO]
        if not (turns := [x for x in turns if is_random(x)]):
            return self.prover(goal)
        question = min(turns, key=lambda x: len(subterms(x))).args[-1] >= 0
        if any(holds(case, goal.given.facts) for case in (question, question.negated)):
            return self.prover(goal)
        first, second = (
            self._piece_by_piece(changed(goal, given=goal.given.supposing(case)))
            for case in (question, question.negated)
        )
        return rules.cases(question, first, second, goal.given)

    def valued(self, given: Context, *terms: Term) -> Context:
        for term in terms:
            bodies = [unfold(x) for x in subterms(term) if _is_mean(x)]
            given = converging(given, self.evaluate, term, *bodies)
            if not has_value(term, given.facts, given.known):
                with questions():
                    given = given.knowing(*filter(None, [self.evaluate(term, given)]))
            given = given.knowing(reflexive(term, given))
        return given

    def support(self, drawn: Drawn, given: Context) -> list[Condition]:
        """What the law's own sum or integral shows of its variable."""
        x, ends = drawn.value, (ZERO, ONE, *drawn.parameters)
        likely = [integer(x), x > 0, *(c for end in ends for c in (x >= end, x <= end))]
        for point, there in _points(_shape(drawn, []), given):
            likely = [c for c in likely if holds(c.at({x: point}), there.facts)]
        return list(dict.fromkeys(likely))

    def _over(
        self,
        variables: Sequence[Drawn],
        parts: list[Part],
        pointwise: Fact,
        chosen: dict[Term, Term],
        given: Context,
    ) -> Fact:
        """0 ≤ Σ c·average. `chosen` has the values of the variables that are bound outside."""
        if not variables:
            return rules.instantiate(pointwise, chosen, given)
        first, *later = variables
        inner = [x._replace(variables=x.variables[1:]) if _has(x, first) else x for x in parts]
        # What does not depend on the variable is a multiple of the average of 1.
        terms = [
            (x.weight, y.average) if _has(x, first) else (x.weight * x.average, ONE)
            for x, y in zip(parts, inner, strict=True)
        ]

        def at(point: Term, there: Context) -> Fact:
            values = {first.value: point}
            others = [x.at(values) for x in later]
            return self._over(
                others, [x.at(values) for x in inner], pointwise, chosen | values, there
            )

        taken: list[Term | Condition] = [
            *(x for pair in terms for x in pair),
            *chosen.values(),
            *given.conditions,
        ]
        shape = _shape(first, taken)
        lifting = _Lifting(self, first.value, terms, at)
        given = self.valued(given, *(x.average for x in parts))
        found = lifting.of(shape, given)
        with questions():
            unit = self.evaluate(one := lifting.filled(shape, ONE), given) or reflexive(one, given)
        wanted = add(*(x.weight * x.average for x in parts))
        scale = add(*(c for c, body in terms if body is ONE))
        is_one = rules.algebra(unit.rhs, ONE, given.knowing(unit))
        unit = rules.rewrite(unit, given, is_one)
        same = rules.algebra(found.rhs, wanted, given.knowing(found), unit, scale=scale)
        return rules.rewrite(found, given, same)


def _flattened(term: Term, given: Context) -> Fact | None:
    if term.head in (Max, Min):
        return rules.define(term, given)
    with questions():
        return modulus(term, given) or edges(term, given) if term.head in (Abs, F) else None


def _is_mean(term: Term) -> bool:
    return isinstance(term.head, Expectation)


def _has(part: Part, drawn: Drawn) -> bool:
    return bool(part.variables) and part.variables[0].value is drawn.value


def _shape(drawn: Drawn, taken: Sequence[Term | Condition]) -> Term:
    """The average of an unknown function. Its bound symbol is none of those in `taken`."""
    occupied = frozenset().union(*(x.free for x in taken)) - {drawn.value}
    mark = Function("#mark", tuple(occupied))(*occupied)
    return replace(averaged(_G(drawn.value) * mark, [drawn]), {mark: ONE})


def _points(shape: Term, given: Context) -> Iterator[tuple[Term, Context]]:
    """Where the function is called, with what holds there."""
    if shape.head is _G:
        yield shape.args[0], given
    elif shape.head in BINDERS:
        over, body = unbind(shape)
        yield from _points(body, given.within(over))
    elif shape.head == "If":
        for branch in [taken] if (taken := settled(shape, given.facts)) else shape.args[1:]:
            yield from _points(branch, given)
    else:
        yield from (found for part in shape.args for found in _points(part, given))


def _restated(fact: Fact, term: Term, given: Context) -> Fact:
    found = restated(fact, "≤", term, given)
    assert found
    return found


@dataclass(frozen=True)
class _Lifting:
    """It follows the shape of one law, and proves 0 ≤ Σ c·shape[g] for the pairs (c, g)."""

    averaging: Averaging
    value: Term
    terms: list[tuple[Term, Term]]
    at: Rule  # proves it at one value of the variable

    def filled(self, shape: Term, outcome: Term) -> Term:
        if shape.head is _G:
            return replace(outcome, {self.value: shape.args[0]})
        if not calls(shape, _G, deep=True):
            return shape
        return rebuilt(shape, [self.filled(part, outcome) for part in shape.args])

    def of(self, shape: Term, given: Context) -> Fact:
        each = [self.filled(shape, outcome) for _, outcome in self.terms]
        given = self.averaging.valued(given, *each)
        wanted = add(*(c * x for (c, _), x in zip(self.terms, each, strict=True)))
        if shape.head == "If":
            return self._of_a_choice(shape, each, wanted, given)
        if shape.head in BINDERS:
            return self._of_a_binder(shape, given)
        if shape.head is _G:
            found = self.at(shape.args[0], given)
        elif shape.head == "+":
            found = total(given, *(self.of(part, given) for part in shape.args))
        else:
            (inner,) = (x for x in operands(shape, "*") if calls(x, _G, deep=True))
            weight = multiply(*(x for x in operands(shape, "*") if x is not inner))
            found = product(given, rules.compare(weight >= 0, given), self.of(inner, given))
        assert found
        return _restated(found, wanted, given)

    def _of_a_binder(self, shape: Term, given: Context) -> Fact:
        over, body = unbind(shape)
        parts = [(c, self.filled(body, outcome)) for c, outcome in self.terms]
        apart = rules.linearity(over, parts, given)
        inner = self.of(body, given.within(over, *(part for _, part in parts)))
        found = rules.termwise(over, inner, given.knowing(apart))
        nothing = rules.linearity(over, [], given)
        return rules.compare(apart.rhs >= 0, Context(given.conditions, (found, nothing, apart)))

    def _of_a_choice(self, shape: Term, each: list[Term], wanted: Term, given: Context) -> Fact:
        if not (taken := settled(shape, given.facts)):
            question = shape.args[0] > 0
            cases = (given.supposing(case) for case in (question, question.negated))
            first, second = (self._of_a_choice(shape, each, wanted, there) for there in cases)
            return rules.cases(question, first, second, given)
        same = rules.rewrite(
            reflexive(wanted, given), given, *(rules.define(x, given) for x in each)
        )
        found = _restated(self.of(taken, given.knowing(same)), same.rhs, given.knowing(same))
        return rules.rewrite(found, given, rules.flip(same, given))
