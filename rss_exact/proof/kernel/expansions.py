"""Asymptotic expansions as t → ∞, and their arithmetic."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product

from . import scales
from .normal import normal
from .scales import UNIT, Scale
from .signs import nonzero
from .terms import ONE, ZERO, Conditions, Rejected, Term
from .trust import trusted

MOST_PARTS = 400


class NoExpansion(Rejected):
    def __init__(self) -> None:
        super().__init__("no rule finds how it behaves in the limit")


@dataclass(frozen=True, eq=False)
class Expansion:
    """Σ c·m + Σ O(r), over the `terms` {m: c} and the `errors` r, for what is given."""

    terms: dict[Scale, Term]
    errors: frozenset[Scale]
    given: Conditions

    @property
    def sizes(self) -> frozenset[Scale]:
        return self.errors | self.terms.keys()

    def __add__(self, other: Expansion) -> Expansion:
        pairs = [*self.terms.items(), *other.terms.items()]
        return collected(pairs, self.errors | other.errors, self.given)

    @trusted("products of expansions")
    def __mul__(self, other: Expansion) -> Expansion:
        """(x + O(r))·(y + O(s)) = x·y + O(r)·O(y + s) + O(x)·O(s)."""
        if len(self.sizes) * len(other.sizes) > MOST_PARTS:
            raise NoExpansion
        pairs = [
            (scales.product(m, n, self.given), c * e)
            for (m, c), (n, e) in product(self.terms.items(), other.terms.items())
        ]
        inexact = [*product(self.errors, other.sizes), *product(self.terms, other.errors)]
        return collected(pairs, (scales.product(*x, self.given) for x in inexact), self.given)

    def bound(self) -> Expansion:
        """c·m is O(m)."""
        return collected((), self.sizes, self.given)

    def vanishes(self) -> bool:
        return all(scales.vanishes(size, self.given) for size in self.sizes)

    def leading(self) -> tuple[Term, Scale, Expansion] | None:
        """c ≠ 0, m and ε → 0, such that it is c·m·(1 + ε)."""
        for scale, coefficient in self.terms.items():
            others = [*self.errors, *(other for other in self.terms if other != scale)]
            ratios = (scales.ratio(other, scale, self.given) for other in others)
            if all(scales.vanishes(x, self.given) for x in ratios):
                if not nonzero(coefficient, self.given):
                    return None
                inverse = exactly(
                    ONE / coefficient, self.given, scales.ratio(UNIT, scale, self.given)
                )
                return coefficient, scale, self._without(scale) * inverse
        return None

    def centred(self) -> tuple[Term, Expansion] | None:
        """c and ε → 0, such that it is c + ε."""
        rest = self._without(UNIT)
        return (self.terms.get(UNIT, ZERO), rest) if rest.vanishes() else None

    def _without(self, scale: Scale) -> Expansion:
        terms = {other: c for other, c in self.terms.items() if other != scale}
        return Expansion(terms, self.errors, self.given)


def exactly(coefficient: Term, given: Conditions, scale: Scale = UNIT) -> Expansion:
    return Expansion({} if coefficient is ZERO else {scale: coefficient}, frozenset(), given)


@trusted("sums of expansions")
def collected(
    pairs: Iterable[tuple[Scale, Term]], errors: Iterable[Scale], given: Conditions
) -> Expansion:
    """Like terms are added, and what is O(r) for an error r is taken in by that."""

    def is_within(scale: Scale, bounds: Iterable[Scale]) -> bool:
        return any(scales.is_bounded(scales.ratio(scale, r, given), given) for r in bounds)

    kept = set(errors)
    for error in list(kept):
        if is_within(error, kept - {error}):
            kept.remove(error)
    alike: dict[Scale, list[Term]] = defaultdict(list)
    for scale, coefficient in pairs:
        alike[scale].append(coefficient)
    terms = {
        scale: normal(sum(parts, ZERO), given) if parts[1:] else parts[0]
        for scale, parts in alike.items()
        if not is_within(scale, kept)
    }
    return Expansion({m: c for m, c in terms.items() if c is not ZERO}, frozenset(kept), given)
