"""Bounds on the body of a sum or an integral that hold for a whole range of a parameter.

Dominated convergence needs them, for a derivative and for a limit alike.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import product

from .continuity import is_continuous
from .domains import first_case
from .functions import TABLE, exp, log
from .polynomials import expanded, slope
from .signs import all_hold, nonnegative, positive
from .terms import (
    Conditions, Rejected, Term, add, arguments, fresh, is_defined, multiply, operands, replace,
    split_power, symbol, unfold,
)  # fmt: skip

MOST_PRODUCTS = 200


@dataclass
class Neighbours:
    """New symbols for points close to `var`. Whatever holds all around it holds for each."""

    var: Term
    near: Conditions
    avoid: Iterable[Term]
    conditions: Conditions = field(init=False)

    def __post_init__(self) -> None:
        self.conditions, self.avoid = self.near, [self.var, *self.avoid]

    def moved(self, term: Term) -> Term:
        """The term at one more such point."""
        if self.var not in term.free:
            return term
        other = fresh(symbol(f"{self.var.value}~"), [*self.avoid, *self.conditions])
        self.avoid = [*self.avoid, other]
        self.conditions |= {item.at({self.var: other}) for item in self.near}
        return replace(term, {self.var: other})


@dataclass(frozen=True)
class Envelope:
    """For all values of `var` that are given, |term| ≤ C·Σ|product|, with products free of `var`.

    The term has a value for all of them, and they form an interval. `extremes(g, h)` lists the
    values of a factor g where h, a continuous function of `var` alone, is least and greatest.
    """

    var: Term
    index: Term
    given: Conditions
    extremes: Callable[[Term, Term], list[Term]]

    def of(self, term: Term) -> list[Term]:
        if self.var not in term.free:
            return [term]
        if inner := self._driver(term, outermost=True):
            return self.extremes(term, inner)
        if term.head == "+":  # |x + y| ≤ |x| + |y|
            return [bound for part in term.args for bound in self.of(part)]
        if factors := self._factors(term):  # |x·y| = |x|·|y|
            each = [self.of(part) for part in factors]
            if len(found := [multiply(*choice) for choice in product(*each)]) <= MOST_PRODUCTS:
                return found
        elif other := self._at_least_as_large(term):
            return self.of(other)
        raise Rejected("no rule bounds {} for all values of {} nearby", term, self.var)

    def _factors(self, term: Term) -> list[Term]:
        """Of a product, of a small power, and of exp(x + y)."""
        base, count = split_power(term)
        if base.head is exp and len(parts := operands(expanded(count * base.args[0]), "+")) > 1:
            return [exp(part) for part in parts]
        return list(term.args) if term.head == "*" else [base] * count if 1 < count < 9 else []

    def _at_least_as_large(self, term: Term) -> Term | None:
        """A function's formula or its size, and exp(y·log x) for x**y."""
        if is_defined(term):
            return unfold(term)
        if (
            term.head == "^"
            and self.var in term.args[1].free
            and positive(term.args[0], self.given)
        ):
            return exp(term.args[1] * log(term.args[0]))
        if not (entry := TABLE.get(term.head)):
            return None
        formula = first_case((*entry.values, *entry.pieces), term, self.given)
        return formula or entry.size and replace(entry.size, arguments(term))

    def _driver(self, term: Term, outermost: bool = False) -> Term | None:
        """An h, free of the index, of which the term is a monotone function at each index.

        Then |term| is largest where h is least or greatest, and so is every fixed power of it.
        """
        if self.index not in term.free:
            return term if is_continuous(term, self.var, self.given) else None
        if slope(term, self.var):
            return self.var
        moving = [part for part in term.args if self.var in part.free]
        if term.head in ("+", "*"):
            together = (add if term.head == "+" else multiply)(*moving)
            return self._driver(together) if together is not term else None
        if len(moving) != 1:
            return None
        if term.head == "^" and moving[0] is term.args[1]:
            return self._driver(moving[0]) if positive(term.args[0], self.given) else None
        if term.head == "^":
            return (
                self._driver(moving[0]) if outermost or nonnegative(moving[0], self.given) else None
            )
        trends = TABLE[term.head].trends if term.head in TABLE else ()
        if moving[0] is term.args[-1] and any(all_hold(x.where, term, self.given) for x in trends):
            return self._driver(moving[0])
        return None
