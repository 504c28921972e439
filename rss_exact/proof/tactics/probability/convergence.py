"""Convergence by comparison: each part of a term is bounded by a polynomial, and the weights stay.

So E|X·Y - x| converges under any laws that have a mean. It does not see that E(exp(X)·Y) does,
unless that can be worked out.
"""

from contextvars import ContextVar
from dataclasses import dataclass, replace as changed
from functools import reduce

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.domains import settled
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import TABLE, Abs, F, exp, log, v
from rss_exact.proof.kernel.signs import holds, nonnegative, positive
from rss_exact.proof.kernel.terms import (
    BINDERS, HALF, ONE, ZERO, Condition, Rejected, Term, is_abbreviation, number, operands, replace,
    split_power, symbol, unbind,
)  # fmt: skip
from rss_exact.proof.language.means import Expectation
from rss_exact.proof.language.quantiles import QUANTILES, quantiles_in
from rss_exact.proof.language.vocabulary import factorial
from rss_exact.proof.tactics.algebra.arithmetic import just, law_of_symbols
from rss_exact.proof.tactics.algebra.closing import edges, modulus
from rss_exact.proof.tactics.attempts import Rule, questions, spend, trying
from rss_exact.proof.tactics.rewriting import calls, join, reflexive, then, throughout
from rss_exact.proof.theory import library

_x, _y, _a, _b, _c = map(symbol, "xyabc")
_under_way: ContextVar[tuple[Term, ...]] = ContextVar("under way", default=())


def converging(given: Context, evaluate: Rule, *terms: Term) -> Context:
    """The context, knowing of the sums and integrals in the terms that they converge."""
    for part in (x for term in terms for x in calls(term, "If", *BINDERS)):
        if part in _under_way.get() or has_value(part, given.facts, given.known):
            continue
        token = _under_way.set((*_under_way.get(), part))
        try:
            with questions(), trying():
                size = _Sizes(evaluate, frozenset()).of(part, given)
                given = given.knowing(reflexive(part, given.knowing(size)))
        finally:
            _under_way.reset(token)
    return given


def _by_lemma(statement: Condition, values: dict[Term, Term], given: Context) -> Fact:
    lemmas = (e for name in ("sizes", "loss-size") for e in library(name))
    for lemma in (e for e in lemmas if e.statement == statement):
        return rules.instantiate(lemma, values, given)
    raise Rejected("the lemma {} comes later", statement)


def _between(term: Term, size: Term, given: Context) -> Fact:
    return _by_lemma(Abs(_x) <= _a, {_x: term, _a: size}, given)


def _follows(statement: Condition, size: Fact, given: Context) -> Fact:
    """A linear consequence of |x| ≤ a."""
    values = {_x: size.lhs.args[0], _a: size.rhs}
    return rules.instantiate(law_of_symbols(statement, Abs(_x) <= _a), values, just(given, size))


@dataclass(frozen=True)
class _Sizes:
    """Each method proves |term| ≤ B. `moving` has the symbols that are bound around the term."""

    evaluate: Rule
    moving: frozenset[Term]

    def of(self, term: Term, given: Context) -> Fact:
        spend(20)
        if isinstance(term.head, Expectation) and not has_value(term, given.facts, given.known):
            given = given.knowing(*filter(None, [self.evaluate(term, given)]))
        if not term.free & self.moving and has_value(term, given.facts, given.known):
            return self._itself(term, given)
        if term.head in BINDERS:
            return self._of_a_binder(term, given)
        if term.head == "If":
            return self._of_a_choice(term, given)
        if is_abbreviation(term) and term.head is not factorial:
            return self._of_an_equal(rules.define(term, given), given)
        if term.head == "+" and (1 - term).head is F:
            return _between(term, ONE, given)
        if split_power(term)[0].head in QUANTILES:
            return self._itself(term, given)
        if term.head in ("+", "*") or split_power(term)[1] > 1:
            return self._of_a_polynomial(term, given)
        with trying():
            if found := self._of_a_call(term, given):
                return found
        return self._itself(term, given)

    def _itself(self, term: Term, given: Context) -> Fact:
        is_plain = term.head == "symbol" and term in self.moving or self._has_moving_law(term)
        if is_plain and not nonnegative(term, given.facts):
            return _by_lemma(Abs(_x) <= 1 + _a, {_x: term, _a: term**2}, given)
        same = modulus(Abs(term), given) or reflexive(Abs(term), given)
        return join(same, _reflexive_bound(same.rhs, given.knowing(same)), given)

    def _has_moving_law(self, term: Term) -> bool:
        """Then the mean of |q| moves too, and only that of q² is known."""
        return term.head in QUANTILES and any(x.free & self.moving for x in term.args[:-1])

    def _of_an_equal(self, same: Fact, given: Context) -> Fact:
        return self._carried(same, self.of(same.rhs, given.knowing(same)), given)

    def _carried(self, same: Fact, size: Fact, given: Context) -> Fact:
        """From the right side of an equation to its left."""
        turned = _follows(-_a <= -Abs(_x), size, given)  # only a right side can be rewritten
        moduli = rules.rewrite(reflexive(Abs(same.lhs), just(given, same)), given, same)
        turned = rules.rewrite(turned, given, rules.flip(moduli, given))
        law = law_of_symbols(_x <= _a, -_a <= -_x)
        return rules.instantiate(law, {_x: Abs(same.lhs), _a: size.rhs}, just(given, turned))

    def _of_a_polynomial(self, term: Term, given: Context) -> Fact:
        base, count = split_power(term)
        parts = [base] * count if count > 1 else list(term.args)
        has_inner = term.head == "*" and any(x.height for x in parts)
        # A number comes last, as it would be multiplied into a sum.
        sizes = [
            (self._itself if has_inner and _is_exponential(x) else self.of)(x, given)
            for x in sorted(parts, key=lambda x: x.head == "number")
        ]
        law = Abs(_x + _y) <= _a + _b if term.head == "+" else Abs(_x * _y) <= _a * _b

        def together(one: Fact, other: Fact) -> Fact:
            values = {_x: one.lhs.args[0], _a: one.rhs, _y: other.lhs.args[0], _b: other.rhs}
            return _by_lemma(law, values, just(given, one, other))

        return reduce(together, sizes)

    def _of_a_call(self, term: Term, given: Context) -> Fact | None:
        inner = term.args[-1 if term.head in TABLE else 0] if term.args else term
        if term.head is Abs:
            return self._of_a_modulus(self.of(inner, given), given)
        if term.head is v:
            shape, point = (self.of(x, given) for x in term.args)
            values = {_c: term.args[0], _a: shape.rhs, _y: inner, _b: point.rhs}
            known = given.knowing(_follows(_x <= _a, shape, given), point)
            return _by_lemma(Abs(v(_c, _y)) <= _a + _b, values, known)
        if term.head in TABLE and (most := TABLE[term.head].size) and not most.free:
            return _between(term, ONE if most is ONE else number(2), given)
        if term.head is exp and (quantiles_in(term) or len(term.free & self.moving) > 1):
            return self._of_an_exponential(term, given)
        if term.head is log and holds(inner >= 1, given.facts):
            size = self.of(inner, given)
            known = given.knowing(_follows(_x <= _a, size, given))
            return _by_lemma(Abs(log(_x)) <= _a, {_x: inner, _a: size.rhs}, known)
        if term.head == "^" and term.args[1] is HALF:
            square = self.of(inner, given)
            known = given.knowing(_follows(_x <= _a, square, given))
            return _by_lemma(Abs(_x) <= 1 + _a, {_x: term, _a: square.rhs}, known)
        if split_power(term)[1] == -1 and inner.head == "+":
            floor = replace(inner, dict.fromkeys(quantiles_in(inner), ZERO))
            floor = replace(floor, dict.fromkeys(self.moving, ZERO))
            if positive(floor, given.facts):
                upper = _by_lemma(1 / _x <= 1 / _a, {_x: inner, _a: floor}, given)
                return _between(term, upper.rhs, given.knowing(upper))
        if term.head == "^" and quantiles_in(term) and holds(term <= 1, given.facts):
            return _between(term, ONE, given)
        return None

    def _of_a_modulus(self, size: Fact, given: Context) -> Fact:
        lower = _follows(-_a <= Abs(_x), size, given)
        return _between(size.lhs, size.rhs, just(given, lower, size))

    def _of_an_exponential(self, term: Term, given: Context) -> Fact | None:
        if nonnegative(-term.args[0], given.facts):
            return _between(term, ONE, given)
        size = self.of(term.args[0], given)
        if size.rhs.free & self.moving:
            return None
        values = {_x: term.args[0], _a: size.rhs}
        upper = _by_lemma(exp(_x) <= exp(_a), values, just(given, size))
        return _between(term, upper.rhs, just(given, upper))

    def _of_a_choice(self, term: Term, given: Context) -> Fact:
        if taken := settled(term, given.facts):
            size = self.of(taken, given)
            return self._carried(rules.define(term, given.knowing(size)), size, given)
        question = term.args[0] > 0
        cases = [given.supposing(case) for case in (question, question.negated)]
        sizes = [self._of_a_choice(term, there) for there in cases]
        widened = law_of_symbols(_x <= _a + _b, _x <= _a, _b >= 0)
        first, second = (
            rules.instantiate(
                widened, {_x: own.lhs, _a: own.rhs, _b: other.rhs}, there.knowing(own)
            )
            for own, other, there in zip(sizes, sizes[::-1], cases, strict=True)
        )
        return rules.cases(question, first, second, given)

    def _of_a_binder(self, term: Term, given: Context) -> Fact:
        over, body = unbind(term)
        within = given.within(over, body)
        inner = changed(self, moving=self.moving | {over.var}).of(body, within)
        large = over.of(inner.rhs)
        is_wanted = self.moving or not has_value(large, given.facts, given.known)
        value = self.evaluate(large, given) if is_wanted else None
        value = value and then(value, throughout(edges, enter=False), given)
        given = given.knowing(value or reflexive(large, given))
        size = self._under(over.of(body), inner, within, given)
        return rules.rewrite(size, given, value) if value else size

    def _under(self, term: Term, size: Fact, within: Context, given: Context) -> Fact:
        """With |g| ≤ B, the term g + B lies between 0 and 2B, so it converges; and so does g."""
        (over, body), bound = unbind(term), size.rhs
        total, lifted = over.of(bound), body + bound
        if nonnegative(body, given.within(over).facts):
            below = rules.termwise(over, _follows(_x <= _a, size, within), given)
            return join(self._itself(term, given.knowing(below)), below, given)
        lower, upper = (_follows(x, size, within) for x in (_x + _a >= 0, _x + _a <= 2 * _a))
        plain = modulus(Abs(lifted), just(within, lower))
        assert plain
        twice = rules.linearity(over, [(number(2), bound)], given)
        below = rules.termwise(over, join(plain, upper, within), given.knowing(twice))
        same = rules.termwise(over, plain, given.knowing(below))
        apart = rules.linearity(over, [(ONE, lifted), (-ONE, bound)], given.knowing(same))
        back = rules.algebra(body, apart.lhs.args[0], just(within, size))
        whole = rules.termwise(over, back, given.knowing(apart))
        above = rules.compare(same.lhs >= 0, just(given, same))
        ends = just(given, twice, above, below, same, apart, whole)
        signs = [rules.compare(x <= total, ends) for x in (term, -term)]
        return _between(term, total, just(given, *signs))


def _is_exponential(term: Term) -> bool:
    """Beside a sum or an integral it is a weight, which the value of that may cancel."""
    return any(split_power(x)[0].head is exp for x in operands(term, "*"))


def _reflexive_bound(term: Term, given: Context) -> Fact:
    return rules.instantiate(law_of_symbols(_x <= _x), {_x: term}, given)
