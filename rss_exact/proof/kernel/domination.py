"""Bounds on the body of a sum or an integral that hold for a whole range of a parameter.

Dominated convergence needs them, for a derivative and for a limit alike.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import product

from .continuity import is_continuous
from .domains import first_case
from .function_table import TABLE, exp, log
from .polynomials import expanded, slope
from .signs import all_hold, nonnegative, positive
from .terms import (
    Condition, Conditions, Rejected, Term, add, arguments, fresh, is_defined, multiply, operands,
    replace, split_power, symbol, unfold,
)  # fmt: skip
from .trust import trusted

MOST_PRODUCTS = 200


@dataclass(frozen=True)
class Neighbours:
    """Hands out new symbols for points close to `var`, where `near` holds as it does for `var`."""

    var: Term
    near: Conditions
    avoid: tuple[Term, ...]
    points: list[Term] = field(default_factory=list)

    def moved(self, term: Term) -> Term:
        """The term at one more such point."""
        if self.var not in term.free:
            return term
        taken: list[Term | Condition] = [self.var, *self.avoid, *self.near, *self.points]
        self.points.append(other := fresh(symbol(f"{self.var.value}~"), taken))
        return replace(term, {self.var: other})

    def conditions(self) -> Conditions:
        """What holds for `var`, and for each point that has been handed out."""
        return self.near | {item.at({self.var: x}) for x in self.points for item in self.near}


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
        if driver := self._driver_of_size(term):
            return self.extremes(term, driver)
        if term.head == "+":
            return [bound for part in term.args for bound in self.of(part)]
        if factors := self._factors(term):
            each = [self.of(part) for part in factors]
            if len(found := [multiply(*choice) for choice in product(*each)]) <= MOST_PRODUCTS:
                return found
        elif other := self._at_least_as_large(term):
            return self.of(other)
        raise Rejected("no rule bounds {} for all values of {} nearby", term, self.var)

    @trusted("bounds multiply", "a power is whole and positive")
    def _factors(self, term: Term) -> list[Term]:
        """A product, a power and exp(x + y) are bounded by the bounds of their factors, as a sum is
        by those of its terms.
        """
        base, count = split_power(term)
        if base.head is exp and len(parts := operands(expanded(count * base.args[0]), "+")) > 1:
            return [exp(part) for part in parts]
        return list(term.args) if term.head == "*" else [base] * count if 1 < count < 9 else []

    @trusted(
        "a larger term", "a power's base is positive", "a formula's conditions hold all the way"
    )
    def _at_least_as_large(self, term: Term) -> Term | None:
        """A function is bounded by its formula or its size, and x**y by exp(y·log x)."""
        if is_defined(term):
            return unfold(term)
        if term.head == "^" and self.var in term.args[1].free:
            base, exponent = term.args
            return exp(exponent * log(base)) if positive(base, self.given) else None
        if not (entry := TABLE.get(term.head)):
            return None
        formula = first_case((*entry.values, *entry.pieces), term, self.given)
        return formula or entry.size and replace(entry.size, arguments(term))

    @trusted(
        "extremes of a size", "the term has a value all the way", "a power's exponent is fixed"
    )
    def _driver_of_size(self, term: Term) -> Term | None:
        """The size of a monotone function of h, and of a power of one, is greatest where h is least
        or greatest.
        """
        if driver := self._driver(term):
            return driver
        is_fixed_power = term.head == "^" and self.var not in term.args[1].free
        return self._driver(term.args[0]) if is_fixed_power else None

    @trusted(
        "monotone in one quantity",
        "h is continuous, and free of the index",
        "only one argument moves",
        "a power's base is not negative, and is positive if the exponent moves",
        "a function rises or falls all the way",
    )
    def _driver(self, term: Term) -> Term | None:
        """At each index a term is monotone in h if it is h, or is a line, a power or a function of
        something that is.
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
        if term.head == "^":
            has_sign = positive if moving[0] is term.args[1] else nonnegative
            return self._driver(moving[0]) if has_sign(term.args[0], self.given) else None
        trends = TABLE[term.head].trends if term.head in TABLE else ()
        if moving[0] is term.args[-1] and any(all_hold(x.where, term, self.given) for x in trends):
            return self._driver(moving[0])
        return None
