"""The real-shape formulas as single integrals over the renewal measure, as they are evaluated.

Each has a form for either tail, in which nothing large is subtracted.
"""

from rss_exact.derive import (
    EK, INTEGER_B, REAL_B, Eq, F, Integral, S, Sum, Theorem, alpha, at, b, beta, calc, claim,
    covered, cycle_service_level, d, f, j, k, oo, pg, q, s, served, short, stock, surplus, t,
    telescope, termwise, w, y,
)  # fmt: skip

from .cycle_length import cycle_demand
from .measures import beyond, def_service, service_level
from .model import CYCLE
from .numerics import small_fill_rate
from .real_shapes import at_least_one, by_served_demand
from .renewal import over_reviews, without_lead_time


@claim(
    "served-integral",
    "The demand served in a cycle, as one integral; its sign; and for an integer b",
)
def served_integral() -> tuple[Theorem, ...]:
    in_one_period = surplus(d, S - y) - surplus(b + d, S - y)
    integral = calc(served, REAL_B).eq(over_reviews(in_one_period), by=[served, stock]).qed()
    integer = (
        calc(served, INTEGER_B, [at_least_one])
        .eq(beta * b * EK, by=by_served_demand[1])
        .eq(beta * (q + Sum(j * alpha(j), (j, 1, b))), by=cycle_demand)
        .eq(surplus(d, S) - Sum(alpha(j) * surplus(d + j, s), (j, 1, b)), by=small_fill_rate)
        .qed()
    )
    return integral, calc(0, REAL_B).le(integral.rhs).eq(served, by=integral).qed(), integer


@claim("service-integral", "The cycle service level as one integral, below q or beyond it")
def service_integral() -> tuple[Theorem, ...]:
    runs_out = F(d, S - y) - F(b + d, S - y)
    below_q = (
        calc(cycle_service_level, REAL_B)
        .eq(F(d, S) - over_reviews(runs_out), by=[service_level[2], covered])
        .qed()
    )
    given, each = [*REAL_B, s >= 0], f(k * b, y) * runs_out
    change = F(k * b + d, S) - F(k * b + b + d, S)
    everywhere = (
        calc(Sum(Integral(each, (y, 0, S)), (k, 1, oo)), given)
        .eq(Sum(change, (k, 1, oo)), by=termwise())
        .eq(F(b + d, S), by=telescope(-F(k * b + d, S)))
        .qed()
    )
    beyond_q = (
        calc(cycle_service_level, given)
        .eq(below_q.rhs, by=below_q)
        .eq(everywhere.lhs - Sum(Integral(each, (y, 0, q)), (k, 1, oo)), by=everywhere)
        .eq(Sum(Integral(each, (y, 0, S)) - Integral(each, (y, 0, q)), (k, 1, oo)))
        .eq(Sum(Integral(each, (y, q, S)), (k, 1, oo)), by=termwise())
        .qed()
    )
    no_gap = calc(cycle_service_level, [*REAL_B, Eq(q, 0)]).eq(F(b + d, s), by=below_q).qed()
    return below_q, beyond_q, no_gap


@claim("service-monotone", "The cycle service level does not fall as s grows")
def service_rises() -> Theorem:
    per_cycle = without_lead_time(beyond, short(k), def_service[1])
    less_short = (
        calc(short(k, s=t), [*CYCLE, d >= 0, s <= t], [per_cycle])
        .eq(Integral(pg(k, w) * beyond(d, q + t - w), (w, q, oo)), by=per_cycle)
        .le(per_cycle.rhs)
        .eq(short(k), by=per_cycle)
        .qed()
    )
    return (
        calc(cycle_service_level, [*REAL_B, s <= t], [at(def_service[0], s=t)])
        .eq(1 - Sum(short(k), (k, 1, oo)), by=def_service[0])
        .le(1 - Sum(short(k, s=t), (k, 1, oo)), by=less_short)
        .eq(cycle_service_level.subs(s, t), by=def_service[0])
        .qed()
    )
