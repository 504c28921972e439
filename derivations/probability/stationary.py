"""The position after review, and a second road to the fill rate.

That position is S - y, where y has the law dU(y)/U(q) on [0, q], and U(y) = Σ_{k≥0} F(kb, y) is
E(K) at q = y. So the mean of a term in y is `over_reviews` of it, divided by E(K).
"""

from rss_exact.derive import (
    EK, ET, REAL_B, Expr, F, Max, S, Sum, Theorem, b, beta, calc, claim, d, k, linearity, oo, q,
    substitute, v, x, y,
)  # fmt: skip
from rss_exact.stats import E, Gamma, P

from ..model import fill_rate
from ..real_shapes import at_least_one, cycle_length, renewal_shortage
from ..renewal import over_reviews

Y, Z = Gamma("Y", b, 1), Gamma("Z", d, 1)


@claim("stationary", "The position has a stationary law, and it gives 1 - β")
def stationary() -> tuple[Theorem, ...]:
    # The next position is at least S - x if an order is placed, or else if y + Y ≤ x.
    given, next_below = [b > 0, x >= 0, x <= q], P((y + Y > q) | (y + Y <= x))
    step: Expr = 1 - F(b, q - y) + F(b, x - y)
    moved = F(k * b, q) - F(k * b + b, q) + F(k * b + b, x)
    shifted = (
        calc(Sum(F(k * b + b, x), (k, 1, oo)), [b > 0, x >= 0])
        .eq(Sum(F(k * b, x), (k, 2, oo)), by=substitute(k, k - 1))
        .eq(Sum(F(k * b, x), (k, 1, oo)) - F(b, x))
        .qed()
    )
    renewal = (
        calc(over_reviews(next_below), given)
        .eq(over_reviews(step), by=calc(next_below, [b > 0, x <= q]).eq(step).qed())
        .eq(step.subs(y, 0) + Sum(moved, (k, 1, oo)))
        .eq(1 + Sum(F(k * b, x), (k, 1, oo)), by=[linearity, shifted])
        .eq(EK.subs(q, x), by=cycle_length)
        .qed()
    )
    lost = E(Max(Z + Y - (S - y), 0)) - E(Max(Z - (S - y), 0))
    return (
        calc(renewal.lhs / EK, given, [at_least_one]).eq(renewal.rhs / EK, by=renewal).qed(),
        calc(1 - beta, REAL_B, [at_least_one])
        .eq(ET / EK / b, by=fill_rate)
        .eq(over_reviews(v(b + d, S - y) - v(d, S - y)) / EK / b, by=renewal_shortage)
        .eq(over_reviews(lost) / EK / b)
        .qed(),
    )
