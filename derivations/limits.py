"""Beyond the paper: what happens as s or q grows, and as b shrinks."""

from rss_exact.derive import (
    ET, INTEGER_B, Abs, Eq, F, Limit, S, Sum, Theorem, Whole, alpha, b, beta, beta_T, calc, claim,
    cos, cycle_service_level, d, exp, j, m, oo, pi, q, s, sin, split, termwise,
)  # fmt: skip

from .approximation import plain_average
from .cycle_length import PLACE
from .main_result import exact_fill_rate
from .measures import service_level
from .real_integrals import service_integral
from .real_series import no_stock
from .roots_of_unity import angle, finite_form
from .special_cases import order_every_period

damping = exp(q * (cos(angle) - 1))
wave = damping * cos(q * sin(angle) + j * angle)


@claim("full-service", "For an integer b, the fill rate tends to 1 as s grows")
def full_service() -> Theorem:
    return calc(Limit(beta, s, oo), INTEGER_B).eq(1, by=exact_fill_rate).qed()


@claim("alpha-waves", "The root 1 gives 1/b, and every other a damped wave")
def waves() -> Theorem:
    others = Sum(wave, (m, 1, b - 1))
    return calc(alpha(j), PLACE).eq((1 + others) / b, by=[finite_form[0], split(m, 0)]).qed()


@claim("alpha-limit", "For an integer b, α_j → 1/b exponentially as q grows")
def weights_limit() -> tuple[Theorem, ...]:
    slowest = exp(q * (cos(2 * pi / b) - 1))
    rate = (
        calc(Abs(alpha(j) - 1 / b), PLACE)
        .eq(Abs(Sum(wave, (m, 1, b - 1))) / b, by=waves)
        .le(Sum(damping, (m, 1, b - 1)) / b)
        .le(Sum(slowest, (m, 1, b - 1)) / b)
        .eq((b - 1) / b * slowest)
        .qed()
    )
    place = [item for item in PLACE if not item.has(q)]
    return calc(Limit(alpha(j), q, oo), place).eq(1 / b, by=waves).qed(), rate


@claim("tg-limit", "For an integer b, β_T is exact in the limit: q·(β - β_T) → 0")
def approximation_limit() -> Theorem:
    given = [Whole(b), b >= 1, d >= 0]
    gap = exact_fill_rate.theorems[0].rhs - plain_average.theorems[0].rhs
    return (
        calc(Limit(q * (beta - beta_T), q, oo), given)
        .eq(Limit(q * gap, q, oo), by=termwise([exact_fill_rate, plain_average]))
        .eq(0)
        .qed()
    )


@claim("edge-limits", "The limits as b → 0 at q = 0, and without stock")
def edge_limits() -> tuple[Theorem, ...]:
    """These are statements of `limit-edges`, of the periodic model's own limits."""
    no_gap, empty = [d >= 0, Eq(q, 0)], [d >= 0, q >= 0, S <= 0]
    limits = (
        (ET, no_gap, order_every_period[0], 0),
        (beta, empty, no_stock[0], 0),
        (cycle_service_level, [d >= 0, q >= 0, s <= 0], service_level[1], 0),
        (cycle_service_level, [*no_gap, s > 0], service_integral[2], F(d, s)),
    )
    return tuple(
        calc(Limit(measure, b, 0, "+"), given).eq(value, by=formula).qed()
        for measure, given, formula, value in limits
    )
