"""Nonlinear arithmetic: deny the goal, multiply what is known, add squares, and finish linearly.

It shows a·c ≤ b·d for 0 ≤ a ≤ b and 0 ≤ c ≤ d. Denominators are cleared, and a root is an
indeterminate with an equation. It does not find every sum of squares, and knows of a function only
the bounds that it is given.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import lcm, prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import factors, quotient
from rss_exact.proof.kernel.signs import whole
from rss_exact.proof.kernel.terms import (
    ONE, ZERO, Condition, Rejected, Term, add, by_key, multiply, number, split_power, subterms,
)  # fmt: skip
from rss_exact.proof.tactics.algebra.arithmetic import (
    by_contradiction, plainly, product, sign, square, stated, total, valued,
)  # fmt: skip
from rss_exact.proof.tactics.attempts import trying
from rss_exact.proof.tactics.order.candidates import MOST_TERMS, Candidates, Multiple
from rss_exact.proof.tactics.order.certificates import Certificate

MOST_DEGREE = 40


class Ring:
    """Polynomials in normal form, as FLINT's. x**(1/n) is one indeterminate for all roots of x."""

    def __init__(self, polynomials: Iterable[Term]) -> None:
        self.orders: dict[Term, int] = {}
        for polynomial in polynomials:
            self._collect(polynomial)
        self.bases = sorted(self.orders, key=by_key)
        self.context = fmpq_mpoly_ctx.get(("x", max(len(self.bases), 1)), "deglex")
        self._of_base = dict(zip(self.bases, self.context.gens(), strict=False))

    @property
    def indeterminates(self) -> list[Term]:
        return [base ** number(1, self.orders[base]) for base in self.bases]

    def _collect(self, term: Term) -> None:
        base, exponent = _as_power(term)
        if _is_compound(base):
            for part in base.args if base is term else [base]:
                self._collect(part)
        if not _is_compound(base) or exponent.q != 1:
            self.orders[base] = lcm(self.orders.get(base, 1), int(exponent.q))

    def polynomial(self, term: Term) -> fmpq_mpoly:
        base, exponent = _as_power(term)
        if term.head == "number":
            return self.context.constant(term.value)
        if term.head in ("+", "*"):
            return (sum if term.head == "+" else prod)(map(self.polynomial, term.args))
        if not 0 <= exponent <= MOST_DEGREE:
            raise Rejected("{} is no small polynomial", term)
        if _is_compound(base) and exponent.q == 1:
            return self.polynomial(base) ** int(exponent)
        return self._of_base[base] ** int(exponent * self.orders[base])

    def term(self, polynomial: fmpq_mpoly) -> Term:
        parts = []
        for degrees, coefficient in polynomial.terms():
            powers = (x ** int(n) for x, n in zip(self.indeterminates, degrees, strict=False) if n)
            parts.append(multiply(number(coefficient), *powers))
        return add(*parts)

    def identities(self) -> Iterator[fmpq_mpoly]:
        """What is 0 by the normal form itself."""
        for base, indeterminate in self._of_base.items():
            if _is_compound(base):
                yield indeterminate ** self.orders[base] - self.polynomial(base)
            elif base.head == "^" and base.args[0] is -ONE:
                yield indeterminate ** (2 * self.orders[base]) - 1


def _as_power(term: Term) -> tuple[Term, fmpq]:
    is_rational = term.head == "^" and term.args[1].head == "number"
    return (term.args[0], term.args[1].value) if is_rational else (term, ONE.value)


def _is_compound(term: Term) -> bool:
    return term.head in ("number", "+", "*") or _as_power(term)[0] is not term


def divisors(term: Term, given: Context) -> tuple[tuple[Term, fmpq], ...]:
    """The factors of its denominator, with their exponents."""
    return factors(quotient(normal(term, given.facts))[1])[1]


class Products:
    """One attempt at a statement. `signs` are multiplied with each other, `bounds` with those."""

    def __init__(
        self,
        statement: Condition,
        given: Context,
        signs: Sequence[Fact],
        bounds: Sequence[Fact],
        equations: Sequence[Fact],
    ) -> None:
        self.statement, self.given, self.equations = statement, given, equations
        self.denied = given.supposing(statement.negated)
        self._valued = given.knowing(*(valued(fact, given) for fact in (*signs, *bounds)))
        self._known = {(fact.relation, fact.rhs): fact for fact in (*signs, *bounds)}
        denial = self._cleared(stated(statement.negated, self.denied), self.denied)
        core = self._in_normal_form(signs, {self._top(denial.rhs): denial})
        gaps = [self._top(fact.lhs - fact.rhs) for fact in equations]
        core = self._in_normal_form(self._of_roots(Ring([*core, *gaps])), core)
        tops = self._in_normal_form(bounds, core)
        roots = [*self._written_squares([denial, *signs])]
        self.ring, self.signs = Ring([*tops, *gaps, *roots]), [*tops.values()]
        self.candidates = Candidates(
            [(self.ring.polynomial(top), fact.relation) for top, fact in tops.items()],
            len(core),
            [*map(self.ring.polynomial, gaps), *self.ring.identities()],
            [*map(self.ring.polynomial, roots)],
        )

    def by_pairs(self) -> Fact | None:
        return self._checked(self.candidates.by_pairs())

    def by_more(self) -> Fact | None:
        return self._checked(self.candidates.by_more())

    def _top(self, term: Term) -> Term:
        top = quotient(normal(term, self.given.facts))[0]
        if len(top.args) > MOST_TERMS or _degree(top) > MOST_DEGREE:
            raise Rejected("{} is no small polynomial", term)
        return top

    def _in_normal_form(self, signs: Iterable[Fact], earlier: dict[Term, Fact]) -> dict[Term, Fact]:
        found = dict(earlier)
        for fact in signs:
            with trying():
                top = self._top((fact := self._cleared(fact, self.given)).rhs)
                is_idle = top.head == "number" and (top.value > 0 or fact.statement == (top <= 0))
                if not is_idle and (top not in found or fact.relation == "<"):
                    found[top] = fact
        return found

    def _cleared(self, fact: Fact, given: Context) -> Fact:
        """Times its denominator, or that squared. A positive integer is at least 1."""
        if fact.relation == "<" and whole(fact.rhs, self.given.conditions):
            fact = plainly(fact.rhs - 1 >= 0, Context(given.conditions), fact) or fact
        scales = (self._scale(*divisor) for divisor in divisors(fact.rhs, self.given))
        fact = product(given, fact, *scales)
        if quotient(normal(fact.rhs, self.given.facts))[1] is not ONE:
            raise Rejected("the denominator of {} cannot be cleared", fact.rhs)
        return fact

    def _scale(self, base: Term, count: fmpq) -> Fact:
        for side in (base, -base):
            known = [fact for fact in [self._known.get(("<", side))] if fact]
            if found := plainly(side ** number(count) > 0, self._valued, *known):
                return found
            if count.q != 1:
                break
        even = base ** number((count / 2).ceil())
        return plainly(even**2 > 0, self._valued) or square(even, self._valued)

    def _of_roots(self, ring: Ring) -> Iterator[Fact]:
        for term in (x for x in ring.indeterminates if x.args):
            with trying():
                signs = (plainly(sign(relation, term), self._valued) for relation in "<≤")
                yield from filter(None, [next(filter(None, signs), None)])

    def _written_squares(self, facts: Iterable[Fact]) -> Iterator[Term]:
        powers = (split_power(part) for fact in facts for part in subterms(fact.rhs))
        for base in dict.fromkeys(x for x, count in powers if x.head == "+" and count > 1):
            with trying():
                yield self._top(base)

    def _checked(self, found: Certificate | None) -> Fact | None:
        if not found:
            return None
        parts, multiples = [], defaultdict[int, Term](lambda: ZERO)
        for weight, (_, _, origin) in found:
            if isinstance(origin, Multiple):
                multiples[origin.equation] += self.ring.term(weight * origin.factor)
                continue
            signs = [rules.compare(number(weight) > 0, Context())]
            signs += [self.signs[n] for n in origin.signs]
            if origin.root is not None:
                signs.append(square(self.ring.term(origin.root), self._valued))
            parts.append(product(self.denied, *signs))
        positive = total(self.denied, *parts)
        zeros = [self._times(fact, multiples[n]) for n, fact in enumerate(self.equations)]
        nothing = rules.algebra(positive.rhs, ZERO, self._valued, *zeros, scale=-ONE)
        absurd = rules.rewrite(positive, self.denied, nothing)
        return by_contradiction(self.statement, absurd, self.given)

    def _times(self, equation: Fact, factor: Term) -> Fact:
        gap = equation.lhs - equation.rhs
        factor *= quotient(normal(gap, self.given.facts))[1]
        return rules.algebra(factor * gap, ZERO, self._valued, equation, scale=factor)


def _degree(term: Term) -> fmpq:
    base, exponent = _as_power(term)
    if base is not term:
        return abs(exponent) * _degree(base)
    return max(map(_degree, term.args)) if term.head in ("+", "*") else ONE.value
