"""The products and squares that the linear program is offered, the cheapest first."""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product
from math import comb, prod
from operator import sub
from typing import NamedTuple

from flint import fmpq_mpoly

from rss_exact.proof.tactics.attempts import spend
from rss_exact.proof.tactics.order.certificates import (
    Certificate, Column, Monomial, certificate, wanted_squares,
)  # fmt: skip

MOST_COLUMNS = 2500
MOST_TERMS = 300  # of a product
LARGEST_BASIS = 10  # of the monomials that squares are made of
ROUNDS = 10  # in which squares are added


class Origin(NamedTuple):
    """A product of known signs, by their places, and of a square."""

    signs: tuple[int, ...] = ()
    root: fmpq_mpoly | None = None


class Multiple(NamedTuple):
    """Of a known equation, by its place."""

    equation: int
    factor: fmpq_mpoly


class Candidates:
    """The first `core` of the signs are the denied goal, the conditions, and signs of atoms."""

    def __init__(
        self,
        signs: Sequence[tuple[fmpq_mpoly, str]],
        core: int,
        equations: Sequence[fmpq_mpoly],
        roots: Sequence[fmpq_mpoly],
    ) -> None:
        self.ring = signs[0][0].context()
        self.one = self.ring.constant(1)
        self.signs = [Column(x, relation, Origin((n,))) for n, (x, relation) in enumerate(signs)]
        self.core, self.bounds = self.signs[:core], self.signs[core:]
        self.equations = equations
        stated = [*(x.polynomial for x in self.core), *equations]
        self.basis = self._basis(stated)
        completing = (root for x in stated for root in _completing(x))
        self.squares = _squares([*roots, *completing, *self._binomials(stated)])

    def by_pairs(self) -> Certificate | None:
        return self._tried([]) or self._tried(self._pairs())

    def by_more(self) -> Certificate | None:
        return self._with_new_squares() or self._by_longer_products()

    def _pairs(self) -> list[Column]:
        pairs = [*combinations_with_replacement(self.core, 2), *product(self.core, self.bounds)]
        pairs += [*product(self.core, self.squares), *combinations(self.bounds, 2)]
        return _multiplied(pairs[:MOST_COLUMNS])

    def _by_longer_products(self) -> Certificate | None:
        columns = self._pairs()
        for length in (3, 4):
            shorter = comb(len(self.core) + length - 2, length - 1)
            if len(columns) + comb(len(self.core) + length - 1, length) > MOST_COLUMNS:
                return None
            columns += _multiplied([*combinations_with_replacement(self.core, length)])
            for others in (self.bounds, self.squares):
                if len(columns) + shorter * len(others) <= MOST_COLUMNS:
                    starts = combinations_with_replacement(self.core, length - 1)
                    columns += _multiplied([(*x, y) for x, y in product(starts, others)])
            if found := self._tried(columns):
                return found
        return None

    def _with_new_squares(self) -> Certificate | None:
        if all(x.polynomial.total_degree() < 2 for x in self.core):
            return None
        plain = [x + sign * y for x, y in combinations(self.basis, 2) for sign in (1, -1)]
        more = [*_multiplied([*combinations_with_replacement(self.core, 2)]), *_squares(plain)]
        for _ in range(ROUNDS):
            if not (new := _squares([*wanted_squares(self._with(more), self.basis)])):
                break
            more += new
        return self._tried(more)

    def _tried(self, more: list[Column]) -> Certificate | None:
        return certificate(self._with(more))

    def _with(self, more: list[Column]) -> list[Column]:
        columns = [Column(self.one, "<", Origin()), *self.signs, *self.squares, *more]
        columns += self._multiples(columns)
        spend(60 + 2 * len(columns))
        return columns

    def _multiples(self, columns: list[Column]) -> list[Column]:
        """Those that can cancel a monomial of the columns, or one that such a multiple brings."""
        found: dict[tuple[int, Monomial], Column] = {}
        for _ in range(2 if self.equations else 0):
            present = {m for x in (*columns, *found.values()) for m in x.polynomial.monoms()}
            spend(1 + len(present) * sum(map(len, self.equations)) // 20)
            for n, equation in enumerate(self.equations):
                for monomial, own in product(sorted(present, key=_degree), equation.monoms()):
                    rest = tuple(map(sub, monomial, own))
                    if len(found) == MOST_COLUMNS:
                        return [*found.values()]
                    is_new = min(rest) >= 0 and (n, rest) not in found
                    if is_new and (any(own) or not any(rest)):
                        factor = self.ring.term(1, rest)
                        found[n, rest] = Column(equation * factor, "=", Multiple(n, factor))
        return [*found.values()]

    def _basis(self, stated: list[fmpq_mpoly]) -> list[fmpq_mpoly]:
        """1, the roots of the squares among the monomials, their means, and lower powers."""
        monomials = [m for x in stated for m in x.monoms()]
        halves = [tuple(e // 2 for e in m) for m in monomials if not any(e % 2 for e in m)]
        halves = [*dict.fromkeys(halves)][:LARGEST_BASIS]
        sums = ([x + y for x, y in zip(*pair, strict=True)] for pair in combinations(halves, 2))
        halves += [tuple(e // 2 for e in m) for m in sums if not any(e % 2 for e in m)]
        degree = max(map(sum, monomials), default=0)
        used = [x for n, x in enumerate(self.ring.gens()) if any(m[n] for m in monomials)]
        found = [self.one, *(self.ring.term(1, half) for half in halves), *used]
        found += [x * y for x in found for y in used if 2 * (x * y).total_degree() < degree]
        return [*{x.monoms()[0]: x for x in found}.values()][:LARGEST_BASIS]

    def _binomials(self, stated: list[fmpq_mpoly]) -> Iterator[fmpq_mpoly]:
        present = {m for x in stated for m in x.monoms()}
        present |= {(x * x).monoms()[0] for x in self.basis}
        yield from self.basis
        for x, y in combinations(self.basis, 2):
            if max(x.total_degree(), y.total_degree()) < 2 or (x * y).monoms()[0] in present:
                yield from (x - y, x + y)


def _degree(monomial: Monomial) -> tuple:
    return sum(monomial), monomial


def _completing(polynomial: fmpq_mpoly) -> Iterator[fmpq_mpoly]:
    """For a·x² + b·x + c it is 2a·x + b, and the discriminant is then treated likewise."""
    for n in range(polynomial.context().nvars()):
        if polynomial.degrees()[n] == 2 and len(polynomial) < 40:
            yield (slope := polynomial.derivative(n))
            polynomial = slope**2 - 2 * slope.derivative(n) * polynomial


def _squares(roots: Sequence[fmpq_mpoly]) -> list[Column]:
    monic = (x / x.leading_coefficient() for x in roots if not x.is_constant())
    return [Column(x * x, "≤", Origin((), x)) for x in {str(x): x for x in monic}.values()]


def _multiplied(groups: Sequence[Sequence[Column]]) -> list[Column]:
    """Only the last of a group may be a square."""
    found = []
    for group in groups:
        if prod(len(x.polynomial) for x in group) > 10 * MOST_TERMS:
            continue
        polynomial: fmpq_mpoly = prod(x.polynomial for x in group)
        relation = "<" if all(x.relation == "<" for x in group) else "≤"
        origin = Origin(tuple(n for x in group for n in x.origin.signs), group[-1].origin.root)
        found += [Column(polynomial, relation, origin)] * (len(polynomial) <= MOST_TERMS)
    return found
