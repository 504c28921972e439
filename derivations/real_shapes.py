"""Beyond the paper: E(K), E(T) and β for any real b > 0.

With the renewal function U(y) = Σ_{k≥0} F_{kb}(y), E(K) = U(q) and
E(T) = ∫_[0,q] (v_{b+d} - v_d)(S - y) dU(y). dU has mass 1 at 0 and the density Σ_{k≥1} f_{kb}.
"""

from rss_exact.derive import (
    EK, ET, INTEGER_B, REAL_B, F, S, Sum, Theorem, alpha, b, beta, c, calc, claim, d, j, k, oo, p,
    q, rearranging, served as served_demand, stock, substitute, surplus, telescope, v, y,
)  # fmt: skip

from .basis import def_F
from .cycle_length import PLACE, WHOLE_B, alpha_as_densities, cycle_probability, weight
from .main_result import exact_fill_rate, mean_undershoot, shortage
from .model import def_p, event, excess, fill_rate, mean_shortage
from .renewal import below, over_all_cycles, without_lead_time

served = served_demand.func


@claim("real-cycle", "The mean cycle length is the renewal function at q")
def cycle_length() -> Theorem:
    by_parts = Sum((k - 1) * F((k - 1) * b, q) - k * F(k * b, q), (k, 1, oo))
    return (
        calc(EK, [b > 0, q >= 0])
        .eq(Sum(k * p(k), (k, 1, oo)), by=def_p[1])
        .eq(Sum(F((k - 1) * b, q), (k, 1, oo)) + by_parts, by=cycle_probability[0])
        .eq(Sum(F((k - 1) * b, q), (k, 1, oo)), by=telescope(-(k - 1) * F((k - 1) * b, q)))
        .eq(1 + Sum(F(k * b, q), (k, 1, oo)), by=substitute(k, k + 1))
        .qed()
    )


@claim("cycle-length-sign", "A cycle has at least one period")
def at_least_one() -> Theorem:
    return calc(1, [b > 0, q >= 0]).le(EK, by=cycle_length).qed()


@claim("renewal-sums", "Sums over the multiples of an integer shape")
def renewal_sums() -> tuple[Theorem, ...]:
    mean = (q + mean_undershoot) / b
    return (
        calc(Sum(F(k * b, q), (k, 1, oo)), WHOLE_B).eq(EK - 1, by=cycle_length).eq(mean - 1).qed(),
        calc(Sum(weight, (k, 1, oo)), PLACE).eq(alpha(j), by=alpha_as_densities).qed(),
    )


@claim("excess", "The expected excess over S, with the lead time integrated out")
def cycle_excess() -> Theorem:
    return without_lead_time(v, excess(k), event[2])


@claim("real-shortage", "The expected shortage as an integral over the renewal measure")
def renewal_shortage() -> Theorem:
    return over_all_cycles(v, mean_shortage.theorems[0], cycle_excess).qed()


@claim("real-fill-rate", "Shortage and fill rate in terms of the demand that is served")
def by_served_demand() -> tuple[Theorem, ...]:
    lost = (
        calc(below(c, v(b + d, S - y) - v(d, S - y)), [*REAL_B, c > 0])
        .eq(b * F(c, q) - stock(c, d) + stock(c, b + d), by=[stock, surplus, def_F[0]])
        .qed()
    )
    unserved = (
        calc(ET, REAL_B)
        .eq(renewal_shortage.theorems[0].rhs, by=renewal_shortage)
        .eq(b * EK - served(), by=[lost, cycle_length, served, surplus])
        .qed()
    )
    fraction = (
        calc(beta, REAL_B).eq(1 - ET / (b * EK), by=fill_rate).eq(served() / (b * EK), by=unserved)
    )
    return unserved, fraction.qed()


@claim("real-to-6.7", "At an integer b the renewal formulas reduce to (3.6) and (6.7)")
def reduction() -> tuple[Theorem, ...]:
    def agree(real: Theorem, integer: Theorem) -> Theorem:
        chain = calc(real.rhs, INTEGER_B).eq(real.lhs, by=rearranging(real))
        return chain.eq(integer.rhs, by=integer).qed()

    return (
        agree(renewal_shortage.theorems[0], shortage.theorems[0]),
        agree(by_served_demand.theorems[1], exact_fill_rate.theorems[0]),
    )
