"""The expansion of a term as its variable t tends to infinity, one lemma for each kind of term.

An expansion speaks of the large t at which the term has a value. A lemma that does not apply
returns None.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace as changed
from functools import cache, reduce
from math import factorial
from operator import add, mul

from . import scales
from .continuity import is_bounded
from .derivatives import derivative
from .expansions import Expansion, NoExpansion, collected, exactly
from .function_table import LARGE, TABLE, Growth, Where, exp, log
from .integrability import is_locally_integrable
from .normal import normal
from .scales import SMALL, UNIT, Basis, Scale
from .signs import all_hold, holds, nonnegative, positive
from .terms import (
    NEGATIVE_OO, ONE, OO, ZERO, Condition, Conditions, Function, Rejected, Term, arguments, equal,
    fresh, is_defined, multiply, operands, replace, split_power, symbol, unbind, unfold, without,
)  # fmt: skip
from .trust import trusted

DEPTHS = (1, 3, 6)  # terms of each Taylor series; more are taken where the first ones cancel
MOST_FACTORS = 4  # a higher power is not multiplied out

# The distance of a term from its limit, where only a theorem knows that it has one.
vanishing = Function("o(1)", (symbol("x"),))


@trusted("light tails", "p < -1")
def is_integrable(term: Term, var: Term, given: Conditions) -> bool:
    """What is O(t**p) has a convergent sum and integral far out."""
    return any(
        all(scales.is_integrable(size, found.given) for size in found.sizes)
        for found in expansions(term, var, given, DEPTHS[:2])
    )


def expansions(
    term: Term, var: Term, given: Conditions, depths: tuple[int, ...] = DEPTHS
) -> Iterator[Expansion]:
    """Ever finer ones."""
    for depth in depths:
        with suppress(Rejected):
            yield _expansion(Large(var, without(var, given), depth), term)


def for_large(condition: Condition, var: Term, given: Conditions) -> bool:
    """Whether the condition holds from some t on."""
    return any(Large(var, without(var, given), depth).meets(condition) for depth in DEPTHS)


@cache
def _expansion(large: "Large", term: Term) -> Expansion:
    if (found := large.by_kind(term)) is None:
        raise NoExpansion
    return found


@dataclass(frozen=True)
class Large:
    var: Term
    given: Conditions
    depth: int

    def of(self, term: Term) -> Expansion:
        return _expansion(self, term)

    def maybe(self, term: Term) -> Expansion | None:
        with suppress(Rejected):
            return self.of(term)
        return None

    def constant(self, value: Term, scale: Scale = UNIT) -> Expansion:
        return exactly(value, self.given, scale)

    def bounded_by(self, *sizes: Scale) -> Expansion:
        return collected((), sizes, self.given)

    @trusted(
        "the sign far out",
        "one term outgrows all others and the errors",
        "its coefficient has a known sign",
    )
    def sign(self, term: Term) -> int:
        """A term ends up with the sign of its leading coefficient."""
        if (found := self.maybe(term)) and (lead := found.leading()):
            return next((sign for sign in (1, -1) if positive(sign * lead[0], self.given)), 0)
        return 0  # it is not known

    def meets(self, condition: Condition) -> bool:
        if self.var not in condition.free:
            return holds(condition, self.given)
        enough = {"<": [1], "≤": [1], "≠": [1, -1]}.get(condition.relation, [])
        return self.sign(condition.right - condition.left) in enough

    def meets_all(self, where: Where, call: Term) -> bool:
        return all(self.meets(condition.at(arguments(call))) for condition in where)

    def by_kind(self, term: Term) -> Expansion | None:
        head = term.head
        if self.var not in term.free:
            return self.constant(term)
        if term is self.var:
            return self.constant(ONE, scales.T)
        if head in ("+", "*"):
            return reduce(add if head == "+" else mul, map(self.of, term.args))
        if head == "^" and self.var in term.args[1].free:
            return self._moving_power(*term.args) or self._power_of_any_sign(*term.args)
        if head == "^":
            return self._whole_power(term) or self._power(term) or self._bound_on_power(term)
        if head is exp:
            return self._exponential(self.of(term.args[0]))
        if head is log:
            return self._logarithm(self.of(term.args[0]))
        if head is vanishing:
            return self.bounded_by(SMALL)
        if is_defined(term):
            return self.of(unfold(term))
        if head in TABLE:
            finer = (self._piece, self._at_an_end, self._smooth, self._small)
            lemmas = (*finer, self._continuous, self._sized)
            return next(filter(None, (lemma(term) for lemma in lemmas)), None)
        if head == "If":
            return self._branch(term)
        if head in ("Sum", "Integral"):
            return self._tail(term) or self._finite_sum(term) or self._finite_integral(term)
        return None

    # Powers, exp and log

    @trusted("Taylor's theorem", "g has n derivatives at c")
    def _taylor(self, function: Term, z: Term, centre: Term, small: Expansion) -> Expansion | None:
        """g(c + ε) = Σ_{k<n} g⁽ᵏ⁾(c)·εᵏ/k! + O(εⁿ)."""
        slopes = _slopes(function, z, centre, self.given, self.depth)
        if len(slopes) < 2:
            return None
        total, power = self.constant(ZERO), self.constant(ONE)
        for order, slope in enumerate(slopes[:-1]):
            total += self.constant(slope / factorial(order)) * power
            power *= small
        return total + power.bound()

    @trusted("growth of a whole power", "n is a positive integer")
    def _whole_power(self, term: Term) -> Expansion | None:
        """xⁿ is a product."""
        base, count = split_power(term)
        return reduce(mul, [self.of(base)] * count) if 1 < count <= MOST_FACTORS else None

    @trusted("growth of a power", "c ≠ 0", "ε → 0")
    def _power(self, term: Term) -> Expansion | None:
        """(c·m·(1 + ε))**p = c**p · m**p · (1 + ε)**p."""
        base, exponent = term.args
        if not (lead := self.of(base).leading()):
            return None
        coefficient, scale, small = lead
        z = fresh(symbol("#z"), [exponent, *self.given])
        rest = self._taylor(z**exponent, z, ONE, small)
        first = self.constant(coefficient**exponent, scales.raised(scale, exponent, self.given))
        return rest and first * rest

    @trusted("a bound on a power", "p ≥ 0")
    def _bound_on_power(self, term: Term) -> Expansion | None:
        """|Σ O(m)|**p = Σ O(m**p) for p > 0, and 1 for p = 0."""
        base, exponent = term.args
        if not nonnegative(exponent, self.given):
            return None
        sizes = [scales.raised(size, exponent, self.given) for size in self.of(base).sizes]
        return self.bounded_by(*sizes, *([] if positive(exponent, self.given) else [UNIT]))

    @trusted("growth of a moving power", "x ends up positive")
    def _moving_power(self, base: Term, exponent: Term) -> Expansion | None:
        """x**y = exp(y·log x)."""
        return self.of(exp(exponent * log(base))) if self.meets(base > 0) else None

    @trusted("a bound on a moving power", "x ends up negative, or y ends up with one sign")
    def _power_of_any_sign(self, base: Term, exponent: Term) -> Expansion | None:
        """|x**y| is (-x)**y for x < 0. For y > 0 it is at most ((1 + x²)/2)**y, and for y < 0 that
        with 1/x and -y.
        """
        if self.meets(base < 0):
            return self.of((-base) ** exponent).bound()
        if not (sign := self.sign(exponent)):
            return None
        return self.of(exp(sign * exponent * log((1 + base ** (2 * sign)) / 2))).bound()

    @trusted("growth of exp", "each b tends to ∞", "ε → 0")
    def _exponential(self, x: Expansion) -> Expansion | None:
        """exp(Σ c·b + c₀ + ε) = exp(Σ c·b)·exp(c₀)·exp(ε)."""
        large = {m: c for m, c in x.terms.items() if scales.grows(m, self.given)}
        rest = changed(x, terms={m: c for m, c in x.terms.items() if m not in large})
        scale = scales.exponential(large.items(), self.given)
        if not (centred := rest.centred()):
            return self._bound_on_exponential(scale, rest)
        z = fresh(symbol("#z"), self.given)
        series = self._taylor(exp(z), z, ZERO, centred[1])
        return series and self.constant(normal(exp(centred[0]), self.given), scale) * series

    @trusted("a bound on exp", "r is bounded, or tends to ∞")
    def _bound_on_exponential(self, scale: Scale, rest: Expansion) -> Expansion | None:
        """exp(O(r)) is bounded if r is, and else at most exp(exp(C)·r)."""
        unbounded = [size for size in rest.sizes if not scales.is_bounded(size, self.given)]
        if not all(scales.grows(size, self.given) for size in unbounded):
            return None
        pairs: list[tuple[Basis, Term]] = [*scale, *((size, LARGE) for size in unbounded)]
        return self.bounded_by(scales.exponential(pairs, self.given))

    @trusted("growth of log", "c ≠ 0", "ε → 0")
    def _logarithm(self, x: Expansion) -> Expansion | None:
        """log(c·exp(Σ cᵢ·bᵢ)·(1 + ε)) = log c + Σ cᵢ·bᵢ + log(1 + ε)."""
        if not (lead := x.leading()):
            return None
        coefficient, scale, small = lead
        parts = [(scales.as_scale(basis), c) for basis, c in scale]
        first = collected([*parts, (UNIT, normal(log(coefficient), self.given))], (), self.given)
        z = fresh(symbol("#z"), self.given)
        return (series := self._taylor(log(z), z, ONE, small)) and first + series

    # The functions of the table

    @trusted("a formula far out", "its conditions come true")
    def _piece(self, call: Term) -> Expansion | None:
        """A function is the formula that the table gives it."""
        entry = TABLE[call.head]
        for case in (*entry.values, *entry.pieces):
            if self.meets_all(case.where, call):
                return self.maybe(replace(case.value, arguments(call)))
        return None

    @trusted(
        "a function at an end",
        "x(t) tends to that end, and to 0 from above",
        "the other arguments are fixed",
        "the line's conditions come true",
    )
    def _at_an_end(self, call: Term) -> Expansion | None:
        """g(x(t)) behaves as the table says of an end."""
        values = arguments(call)
        for line in TABLE[call.head].growth:
            fixed = all(
                self.var not in x.free for name, x in values.items() if name is not line.var
            )
            if (
                fixed
                and self._tends(values[line.var], line.end)
                and self.meets_all(line.where, call)
            ):
                main, error = (self.maybe(replace(x, values)) for x in (line.main, line.error))
                return main and error and main + error.bound()
        return None

    def _tends(self, term: Term, end: Term) -> bool:
        """To ±∞, or to 0 from above."""
        if not (found := self.maybe(term)) or not (lead := found.leading()):
            return False
        moves = scales.vanishes if end is ZERO else scales.grows
        return moves(lead[1], self.given) and self.sign(term) == (-1 if end is NEGATIVE_OO else 1)

    @trusted(
        "a smooth function",
        "the other arguments are fixed",
        "the last one tends to a point",
        "that point is in the domain",
    )
    def _smooth(self, call: Term) -> Expansion | None:
        """A function has its Taylor series in its last argument."""
        *others, last = call.args
        if any(self.var in part.free for part in others):
            return None
        if not (found := self.maybe(last)) or not (centred := found.centred()):
            return None
        z = fresh(symbol("#z"), [call, centred[0], *self.given])
        if not _is_in_domain(call.head(*others, centred[0]), self.given):
            return None
        return self._taylor(call.head(*others, z), z, *centred)

    def _small(self, call: Term) -> Expansion | None:
        """A function whose size vanishes is of that order, which says more than o(1)."""
        with suppress(Rejected):
            return found if (found := self._sized(call)) and found.vanishes() else None
        return None

    @trusted(
        "a continuous function",
        "each argument has a limit",
        "the limit is in the domain",
        "the limit and the way to it lie in one region of continuity",
    )
    def _continuous(self, call: Term) -> Expansion | None:
        """g(c + o(1)) = g(c) + o(1)."""
        limits = [(found := self.maybe(part)) and found.centred() for part in call.args]
        if not all(limits):
            return None
        there = call.head(*(pair[0] for pair in limits if pair))
        for where in TABLE[call.head].continuous if _is_in_domain(there, self.given) else ():
            if all_hold(where, there, self.given) and self.meets_all(where, call):
                return self.constant(there) + self.bounded_by(SMALL)
        return None

    @trusted("the size of a function", "the table gives it one")
    def _sized(self, call: Term) -> Expansion | None:
        """A function is at most its size."""
        size = TABLE[call.head].size
        return self.of(replace(size, arguments(call))).bound() if size else None

    @trusted("a choice far out", "its test ends up with one sign")
    def _branch(self, term: Term) -> Expansion | None:
        """A choice ends up as one of its branches."""
        test, then, otherwise = term.args
        if self.meets(test > 0):
            return self.of(then)
        return self.of(otherwise) if self.meets(test <= 0) else None

    # Sums and integrals

    @trusted(
        "the bound on tails",
        "x → ∞",
        "the range has no upper end",
        "the body does not move",
        "m is integrable",
    )
    def _tail(self, term: Term) -> Expansion | None:
        """From x on, what is O(m) adds up to O(x·m(x)), in a sum or an integral."""
        over, body = unbind(term)
        if over.hi is not OO or self.var in body.free - {over.var} or not self._tends(over.lo, OO):
            return None
        inner = Large(over.var, without(over.var, self.given), self.depth).of(body)
        total = self.constant(ZERO)
        for size in inner.sizes:
            if not scales.is_integrable(size, inner.given) or not (m := scales.at(size, over.lo)):
                return None
            total += self.of(over.lo * m).bound()
        return total

    @trusted(
        "growth of a sum",
        "its range is finite and fixed",
        "the bases of its scales are free of the index",
    )
    def _finite_sum(self, term: Term) -> Expansion | None:
        """Expansions add up term by term, and a rate that depends on the index gives way to the
        largest.
        """
        over, body = unbind(term)
        if over.kind != "Sum" or len(over.ends) < 2 or self.var in over.lo.free | over.hi.free:
            return None
        inner = changed(self, given=over.enter(self.given)).of(body)
        exact = {m: c for m, c in inner.terms.items() if over.var not in scales.symbols_of(m)}
        sizes = [*inner.errors, *(m for m in inner.terms if m not in exact)]
        for basis in (basis for size in (*sizes, *exact) for basis, _ in size):
            fixed = over.var not in scales.symbols_of(basis)
            if not fixed or not scales.grows(scales.as_scale(basis), self.given):
                return None  # it has to be a basis even where the sum is empty
        errors = [frozenset((b, _largest(c, over.var, inner.given)) for b, c in m) for m in sizes]
        return collected(((m, over.of(c)) for m, c in exact.items()), errors, self.given)

    @trusted(
        "growth of an integral",
        "its range is finite and fixed",
        "h is integrable",
        "g has one bound for all u",
    )
    def _finite_integral(self, term: Term) -> Expansion | None:
        """|∫ g(t, u)·h(u) du| ≤ sup |g| · ∫|h|."""
        over, body = unbind(term)
        if over.kind != "Integral" or len(over.ends) < 2 or self.var in over.lo.free | over.hi.free:
            return None
        factors, closed = operands(body, "*"), over.enter(self.given, closed=True)
        rest = multiply(*(part for part in factors if self.var not in part.free))
        if not is_locally_integrable(rest, over, self.given):
            return None
        total = self.bounded_by(UNIT)
        for part in (part for part in factors if self.var in part.free):
            largest = self._uniform(part, over.var, closed) if over.var in part.free else part
            if largest is None:
                return None
            total *= self.of(largest)
        return total

    @trusted(
        "one bound for all arguments",
        "the shape tends to its end, and is free of the index",
        "x is fixed, and bounded",
    )
    def _uniform(self, call: Term, index: Term, given: Conditions) -> Term | None:
        """An error in the table that is free of x holds alike for all x."""
        for line in TABLE[call.head].growth if call.head in TABLE else ():
            moving, others = arguments(call)[line.var], _others(line, call)
            bounded = all(self.var not in x.free and is_bounded(x, index, given) for x in others)
            plain = line.main is ZERO and line.error.free == {line.var} and not line.where
            if plain and bounded and index not in moving.free and self._tends(moving, line.end):
                return replace(line.error, {line.var: moving})
        return None


def _others(line: Growth, call: Term) -> list[Term]:
    return [x for name, x in arguments(call).items() if name is not line.var]


@trusted("the largest rate", "it is negative only if all are")
def _largest(coefficient: Term, index: Term, given: Conditions) -> Term:
    """Finitely many numbers have a largest one."""
    if index not in coefficient.free:
        return coefficient
    if positive(-coefficient, given):
        return -1 / LARGE
    return ZERO if nonnegative(-coefficient, given) else LARGE


def _is_in_domain(call: Term, given: Conditions) -> bool:
    alternatives = (all_hold(where, call, given) for where in call.head.either or [()])
    return all_hold(call.head.domain, call, given) and any(alternatives)


@cache
def _slopes(function: Term, z: Term, centre: Term, given: Conditions, most: int) -> list[Term]:
    """The value and as many derivatives at the centre as there are, up to `most`."""
    found, there = [function], given | {equal(z, centre)}
    with suppress(Rejected):
        while len(found) <= most:
            found.append(derivative(found[-1], z, there))
    return [normal(replace(slope, {z: centre}), given) for slope in found]
