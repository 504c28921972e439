"""Beyond the paper: the mean stock on hand and the mean backlog at the end of a period.

The position just after a review is S - y. In a cycle y takes each value X_k ≤ q once, k = 0, 1, ...
"""

from rss_exact.derive import (
    EK, REAL_B, Equation, Expr, F, Integral, S, Sum, Theorem, Whole, a, assume, at, b, c, calc,
    cases, claim, d, f, integrate, k, m, mean_backlog, mean_on_hand, n, oo, q, rearranging, s,
    served, split, surplus, telescope, termwise, tonelli, v, w, x, y,
)  # fmt: skip

from .numerics import renewal_tail
from .real_integrals import served_integral
from .real_shapes import at_least_one, cycle_length
from .renewal import below, over_reviews


def after_demand(amount: Expr) -> Expr:
    """The mean of [amount]⁺ over the demand w in R + L."""
    return Integral(v(0, -amount) * f(b + d, w), (w, 0, oo))


def_levels = assume(
    "def-levels",
    "Stock on hand and backlog are [Y - D]⁺ and [D - Y]⁺, averaged over the reviews of a cycle",
    Equation(mean_on_hand, over_reviews(after_demand(S - y - w)) / EK, REAL_B),
    Equation(mean_backlog, over_reviews(after_demand(w - S + y)) / EK, REAL_B),
    kind="definition",
)


def level(quantity: Expr, loss: type, sign: int) -> Theorem:
    by_sign = cases(x >= 0, [split(w, x), integrate], integrate)
    one = calc(after_demand(sign * (w - x)), [b > 0, d >= 0]).eq(loss(b + d, x), by=by_sign).qed()
    chain = calc(quantity, REAL_B, [at_least_one])
    return chain.eq(over_reviews(loss(b + d, S - y)) / EK, by=[def_levels, one]).qed()


@claim("backlog-level", "The mean backlog")
def backlog() -> Theorem:
    return level(mean_backlog, v, 1)


@claim("on-hand", "The mean stock on hand, and from the backlog by a balance")
def on_hand() -> tuple[Theorem, ...]:
    direct = level(mean_on_hand, surplus, -1)
    reviews = 1 + Sum(F(k * b, q), (k, 1, oo))
    net = (
        calc(over_reviews(surplus(b + d, S - y)), REAL_B)
        .eq(over_reviews(v(b + d, S - y)) + (S - b - d) * over_reviews(1 + 0 * y) - over_reviews(y))
        .eq(over_reviews(v(b + d, S - y)) + (S - b - d) * reviews - over_reviews(y))
        .eq(over_reviews(v(b + d, S - y)) + (S - b - d) * EK - over_reviews(y), by=cycle_length)
        .qed()
    )
    balance = (
        calc(mean_on_hand, REAL_B, [at_least_one])
        .eq(net.rhs / EK, by=[direct, net])
        .eq(mean_backlog + S - b - d - over_reviews(y) / EK, by=backlog)
        .qed()
    )
    return direct, balance


@claim("levels-series", "The stock levels as series, with the bounds on their tails")
def as_series() -> tuple[Theorem, ...]:
    """Stock on hand is what all later periods would be served from it, if no order arrived."""
    given, later = [*REAL_B, Whole(n), n >= 1], served.subs(d, d + m * b)
    left, used = (surplus(d + i * b, S - y) for i in (n, m))
    used -= used.subs(m, m + 1)
    sign = calc(0, [b > 0, d >= 0, m >= 0]).le(used).qed()
    rest = (S - y) * F(d + m * b, S - y) - (d + m * b) * F(d + m * b + 1, S - y)
    used_up = (
        calc(left, given)
        .eq(Sum(rest - rest.subs(m, m + 1), (m, n, oo)), by=telescope(-rest))
        .eq(Sum(used, (m, n, oo)), by=termwise())
        .qed()
    )
    one_period = (
        calc(below(c, left), [*given, c > 0])
        .eq(below(c, used_up.rhs), by=termwise(at(used_up, n=n, b=b, d=d, y=y)))
        .eq(Sum(below(c, used), (m, n, oo)), by=tonelli(sign))
        .qed()
    )
    signs = calc(0, [*REAL_B, c > 0, m >= 0]).le(below(c, used), by=sign).qed()
    after_demand = (
        calc(Sum(below(k * b, left), (k, 1, oo)), given)
        .eq(
            Sum(below(k * b, used), (m, n, oo), (k, 1, oo)),
            by=termwise(at(one_period, n=n, b=b, c=k * b)),
        )
        .eq(Sum(below(k * b, used), (k, 1, oo), (m, n, oo)), by=tonelli(signs))
        .qed()
    )
    at_top = left.subs(y, 0)
    total = (
        calc(over_reviews(left), given)
        .eq(at_top + after_demand.rhs, by=after_demand)
        .eq(used_up.rhs.subs(y, 0) + after_demand.rhs, by=rearranging(at(used_up, y=0)))
        .eq(Sum(over_reviews(used), (m, n, oo)))
        .eq(Sum(later, (m, n, oo)), by=termwise(served_integral[0]))
        .qed()
    )
    at_most = (
        calc(below(k * b, left), [*given, k >= 1])
        .le(below(k * b, at_top), by=termwise())
        .eq(at_top * F(k * b, q))
        .qed()
    )
    in_all = (
        calc(after_demand.lhs, given)
        .le(Sum(at_most.rhs, (k, 1, oo)), by=termwise(at_most))
        .eq(at_top * (EK - 1), by=cycle_length)
        .qed()
    )
    tail = (
        calc(total.rhs, given)
        .eq(total.lhs, by=rearranging(total))
        .le(at_top * EK, by=at(in_all, n=n, b=b, d=d, s=s, q=q))
        .qed()
    )
    hand = (
        calc(mean_on_hand, REAL_B, [at_least_one])
        .eq(total.rhs.subs(n, 1) / EK, by=[on_hand[0], at(total, n=1)])
        .qed()
    )
    ordered = k * b * F(k * b + 1, q)
    drawn = calc(over_reviews(y), REAL_B).eq(Sum(ordered, (k, 1, oo)), by=termwise()).qed()
    short = (
        calc(mean_backlog, REAL_B, [at_least_one])
        .eq(mean_on_hand - S + b + d + drawn.rhs / EK, by=[on_hand[1], drawn])
        .qed()
    )
    drawn_tail = (
        calc(Sum(ordered, (k, n, oo)), [b > 0, q >= 0, Whole(n), n >= 1])
        .le(Sum(q * F(k * b, q), (k, n, oo)), by=termwise(at(stock_sign(), a=k * b, x=q)))
        .eq(q * Sum(F(k * b, q), (k, n, oo)))
        .le(q * F(n * b, q) / (1 - F(b, q)), by=renewal_tail)
        .qed()
    )
    return hand, short, tail, drawn_tail


def stock_sign() -> Theorem:
    chain = calc(a * F(a + 1, x), [a >= 0]).eq(x * F(a, x) - surplus(a, x))
    return chain.le(x * F(a, x)).qed()
