"""The reorder point in the limit sd → 0. It is not among the theorems, so it is not certified."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple


class Steady(NamedTuple):
    """Demand in a review period and in the lead time, and S - s, in units of stock."""

    per_review: Fraction
    per_lead_time: Fraction
    q: Fraction
    sells: bool = True

    def cycles(self) -> list[Fraction]:
        """The equally likely demands in a cycle. The least noise decides a tie at q either way."""
        if not self.per_review:
            return [self.q]
        periods, rest = divmod(self.q, self.per_review)
        longer = (periods + 1) * self.per_review
        return [self.q, longer] if periods and not rest else [longer]

    def reorder_point(self, target: Fraction, measure: str) -> Fraction:
        cycles, lead = self.cycles(), self.per_lead_time
        if not self.sells:
            return Fraction(0)
        if measure != "fill_rate" or not any(cycles):
            return lead + cycles[0 if 2 * target < 1 else -1] - self.q

        def served(stock: Fraction) -> Fraction:
            """The share of demand, if so much is on hand when an order has arrived."""
            return sum((min(stock, x) for x in cycles), Fraction(0)) / sum(cycles)

        low, high = next(x for x in pairwise([Fraction(0), *cycles]) if served(x[1]) >= target)
        stock = low + (high - low) * (target - served(low)) / (served(high) - served(low))
        return lead + stock - self.q
