"""The expected shortage (3.6) and the fill rate (6.7)."""

from rss_exact.derive import (
    EK, ET, INTEGER_B, Integral, S, Sum, Theorem, alpha, b, beta, calc, claim, d, integrate, j, k,
    oo, ph, q, s, termwise, u, v,
)  # fmt: skip

from .cycle_demand import as_printed, either_total_density
from .cycle_length import WHOLE_CYCLE, collect, cycle_demand, weight
from .model import event, excess, fill_rate, mean_shortage

mean_undershoot = Sum(j * alpha(j), (j, 1, b))


@claim("3.6", "The expected shortage in a cycle")
def shortage() -> Theorem:
    per_cycle = (
        calc(excess(k), [*WHOLE_CYCLE, d >= 0])
        .eq(Integral(v(0, S - u) * ph(k, u), (u, q, oo)), by=event[2])
        .eq(Integral(v(0, S - u) * as_printed(d, u), (u, q, oo)), by=termwise(either_total_density))
        .eq(Sum(weight * v(d + j, s), (j, 1, b)), by=integrate)
        .qed()
    )
    return (
        calc(ET, INTEGER_B)
        .eq(Sum(excess(k), (k, 1, oo)) - v(d, S), by=mean_shortage)
        .eq(Sum(weight * v(d + j, s), (j, 1, b), (k, 1, oo)) - v(d, S), by=per_cycle)
        .eq(Sum(alpha(j) * v(d + j, s), (j, 1, b)) - v(d, S), by=collect(v(d + j, s), [*INTEGER_B]))
        .qed()
    )


@claim("6.7", "The fill rate")
def exact_fill_rate() -> Theorem:
    lost = Sum(alpha(j) * v(d + j, s), (j, 1, b)) - v(d, S)
    return (
        calc(beta, INTEGER_B)
        .eq(1 - ET / (b * EK), by=fill_rate)
        .eq(1 - lost / (q + mean_undershoot), by=[shortage, cycle_demand])
        .qed()
    )
