"""Beyond the paper: the undershoot of s, and the cycle service level."""

from rss_exact.derive import (
    EK, ET, INTEGER_B, REAL_B, Eq, Equation, Expr, F, Integral, Rational, S, Sum, Theorem, a, alpha,
    assume, b, c, calc, cases, claim, covered, cut, cycle_service_level, d, f, integrate, j, k, m,
    mean_undershoot, n, oo, pg, ph, q, s, short, split, substitute, surplus, telescope, termwise, u,
    undershoot_density as psi, x,
)  # fmt: skip

from .cycle_demand import as_printed, either_density, either_total_density
from .cycle_length import WHOLE_B, WHOLE_CYCLE, collect, cycle_demand, weight, weights_sum
from .model import CYCLE, event, excess, mean_shortage
from .numerics import F_monotone, renewal_tail
from .real_series import FROM_M, FROM_N, INTERIOR, cut_bound, cycles_tail, expansion, served_demand
from .real_shapes import by_served_demand
from .renewal import over_all_cycles, without_lead_time

ANY_B = [b > 0, q >= 0]

density, mean, service = psi, mean_undershoot, cycle_service_level


def beyond(shape: Expr, point: Expr) -> Expr:
    return 1 - F(shape, point)


def_undershoot = assume(
    "def-undershoot",
    "The undershoot X_K - q is the distance below s at which an order is placed",
    Equation(density(u), Sum(pg(k, q + u), (k, 1, oo)), [*ANY_B, u > 0]),
    Equation(mean, Sum(excess(k, d=0, s=0), (k, 1, oo)), ANY_B),
    kind="definition",
)

def_service = assume(
    "def-service",
    "The cycle service level is the chance that net stock is not negative just before a delivery",
    Equation(service, 1 - Sum(short(k), (k, 1, oo)), REAL_B),
    Equation(short(k), Integral(beyond(0, S - u) * ph(k, u), (u, q, oo)), [*CYCLE, d >= 0]),
    kind="definition",
)


@claim("undershoot-density", "The density of the undershoot")
def undershoot_density() -> tuple[Theorem, ...]:
    given = [*WHOLE_B, u > 0]
    integer = (
        calc(density(u), given)
        .eq(Sum(pg(k, q + u), (k, 1, oo)), by=def_undershoot)
        .eq(Sum(Sum(weight * f(j, u), (j, 1, b)), (k, 1, oo)), by=termwise(either_density))
        .eq(Sum(alpha(j) * f(j, u), (j, 1, b)), by=collect(f(j, u), given))
        .qed()
    )
    real = (
        calc(density(u), [*ANY_B, u > 0])
        .eq(
            f(b, q + u) + Sum(cut((k - 1) * b, b, q + u), (k, 2, oo)),
            by=[def_undershoot, split(k, 1), event, cut],
        )
        .eq(f(b, q + u) + Sum(cut(k * b, b, q + u), (k, 1, oo)), by=substitute(k, k + 1))
        .qed()
    )
    no_gap = calc(density(u), [b > 0, Eq(q, 0), u > 0]).eq(f(b, u), by=[real, cut]).qed()
    return integer, no_gap, real


@claim("undershoot-mean", "The mean undershoot")
def undershoot_mean() -> tuple[Theorem, ...]:
    real = (
        calc(mean, ANY_B)
        .eq(ET.subs({d: 0, s: 0}), by=[def_undershoot, mean_shortage])
        .eq(b * EK - q, by=[by_served_demand[0], served_demand[0], surplus])
        .qed()
    )
    integer = calc(mean, WHOLE_B).eq(Sum(j * alpha(j), (j, 1, b)), by=[real, cycle_demand]).qed()
    moment = (
        calc(Integral(u * density(u), (u, 0, oo)), WHOLE_B)
        .eq(mean, by=[undershoot_density[0], integer])
        .qed()
    )
    return integer, real, moment


@claim("covered-series", "P(c, a) without quadrature, and the bounds on the tails")
def covered_series() -> tuple[Theorem, ...]:
    tail = (
        calc(Sum(f(a + n + 1, x), (n, m, oo)), [a >= 0, x >= 0, *FROM_M])
        .eq(F(a + m, x), by=telescope(-F(a + n, x)))
        .qed()
    )
    inner = (
        calc(Sum(cut(c, a + n + 1, S), (n, m, oo)), [*INTERIOR, *FROM_M])
        .le(Sum(f(c + a + n + 1, S), (n, m, oo)), by=termwise(cut_bound))
        .eq(F(c + a + m, S), by=tail)
        .qed()
    )
    return (
        calc(covered(c, a), [c > 0, a >= 0, Eq(q, 0)]).eq(0, by=covered).qed(),
        expansion(covered, Rational(1), a + n + 1, tail, ()),
        inner,
        cycles_tail(covered, F, F_monotone, []),
    )


@claim("service-level", "The cycle service level")
def service_level() -> tuple[Theorem, ...]:
    per_cycle = (
        calc(short(k), [*WHOLE_CYCLE, d >= 0])
        .eq(Integral(beyond(0, S - u) * ph(k, u), (u, q, oo)), by=def_service)
        .eq(
            Integral(beyond(0, S - u) * as_printed(d, u), (u, q, oo)),
            by=termwise(either_total_density),
        )
        .eq(Sum(weight * beyond(d + j, s), (j, 1, b)), by=integrate)
        .qed()
    )
    covered_part = Sum(alpha(j) * F(d + j, s), (j, 1, b))
    integer = (
        calc(service, INTEGER_B)
        .eq(
            1 - Sum(alpha(j), (j, 1, b)) + covered_part,
            by=[def_service, per_cycle, collect(beyond(d + j, s), [*INTEGER_B])],
        )
        .eq(covered_part, by=weights_sum)
        .qed()
    )
    sums = Sum(covered(k * b, b + d), (k, 1, oo)) - Sum(covered(k * b, d), (k, 1, oo))
    without = without_lead_time(beyond, short(k), def_service[1])
    real = (
        over_all_cycles(beyond, def_service.theorems[0], without)
        .eq(F(b + d, S) + sums, by=covered)
        .qed()
    )
    changes = Sum(F(k * b + b + d, S) - F(k * b + d, S), (k, 1, oo))
    backlog = (
        calc(service, [*REAL_B, s <= 0])
        .eq(F(b + d, S) + changes, by=[real, covered, cases(S >= 0, integrate, integrate)])
        .eq(0, by=telescope(F(k * b + d, S)))
        .qed()
    )
    return integer, backlog, real


@claim("undershoot-tail", "A bound on the tail of the series for the undershoot")
def undershoot_tail() -> Theorem:
    below_F = calc(f(a, x), [a >= 1]).le(f(a, x) + F(a, x)).eq(F(a - 1, x)).qed()
    return (
        calc(Sum(cut(k * b, b, x), (k, n, oo)), [*ANY_B, *FROM_N, x > q, n * b + b >= 1])
        .le(Sum(f(k * b + b, x), (k, n, oo)), by=termwise(cut_bound))
        .le(Sum(F(k * b + b - 1, x), (k, n, oo)), by=termwise(below_F))
        .le(F(n * b + b - 1, x) / (1 - F(b, x)), by=renewal_tail)
        .qed()
    )
