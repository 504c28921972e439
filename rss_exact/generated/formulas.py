"""Written by `rss-exact generate` from the derivations. Do not edit."""

from rss_exact.runtime import (
    Arithmetic, BadInput, F, F_run, Number, Q, alphas, count, cut_run, f, f_run, renewal_integral,
    renewal_moment, series, shared, surplus, surplus_run, v, v_run, vanishing,
)


@shared
def expected_cycle_length(ar: Arithmetic, b: Number, q: Number) -> Number:
    """EK, from case-q0, cycle-demand, real-cycle."""
    if b > 0 and q == 0:  # 'case-q0'
        return ar.ratio(1)
    if b.denominator == 1 and b >= 1 and q >= 0:  # 'cycle-demand'
        weights = alphas(ar, b, q)
        total = sum(
            (alpha_j*j for j, alpha_j in zip(range(1, int(b + 1)), weights, strict=True)),
            ar.ratio(0),
        )
        return (q + total)/b
    if b > 0 and q >= 0:  # 'real-cycle'
        total = renewal_moment(ar, b, q, 0)
        return total + 1
    raise BadInput('expected_cycle_length needs b > 0, q = 0; or b integer, b ≥ 1, q ≥ 0; or b > 0, q ≥ 0')


@shared
def expected_shortage(ar: Arithmetic, b: Number, d: Number, s: Number, q: Number) -> Number:
    """ET, from case-q0, 3.6, real-fill-rate, tiny-shapes, real-shortage."""
    if b > 0 and d >= 0 and q == 0:  # 'case-q0'
        return v(ar, b + d, q + s) - v(ar, d, q + s)
    if b.denominator == 1 and b >= 1 and d >= 0 and q >= 0:  # '3.6'
        weights = alphas(ar, b, q)
        total = sum(
            (alpha_j*v_j
             for v_j, alpha_j in zip(v_run(ar, d + 1, s, int(b)), weights, strict=True)),
            ar.ratio(0),
        )
        return total - v(ar, d, q + s)
    if b > 0 and d >= 0 and q >= 0 and s <= 0:  # 'real-fill-rate'
        return b*expected_cycle_length(ar, b, q) - served_demand(ar, b, d, s, q)
    c = vanishing(ar)
    if b > 0 and b < ar.ratio(1, 1000000000000000000000000000000) and b < c and c <= 1 and d >= 0 and q >= 0:  # 'tiny-shapes'
        return expected_shortage(ar, c, d, s, q) + ar.within(b*Q(ar, d + 2, s) + c*Q(ar, d + 2, s))
    if b > 0 and d >= 0 and q >= 0:  # 'real-shortage'
        total = renewal_integral(
            ar,
            b,
            q + s,
            ar.ratio(0),
            q,
            [(ar.ratio(-1), 'v', d), (ar.ratio(1), 'v', b + d)],
        )
        return total + v(ar, b + d, q + s) - v(ar, d, q + s)
    raise BadInput('expected_shortage needs b > 0, d ≥ 0, q = 0; or b integer, b ≥ 1, d ≥ 0, q ≥ 0; or b > 0, d ≥ 0, q ≥ 0, s ≤ 0; or b > 0, b < 1/1000000000000000000000000000000, b < c, c ≤ 1, d ≥ 0, q ≥ 0; or b > 0, d ≥ 0, q ≥ 0')


@shared
def fill_rate(ar: Arithmetic, b: Number, d: Number, s: Number, q: Number) -> Number:
    """beta, from no-stock, small-fill-rate, real-fill-rate, 2.3."""
    if b > 0 and d >= 0 and q >= 0 and q + s <= 0:  # 'no-stock'
        return ar.ratio(0)
    if b.denominator == 1 and b >= 1 and d >= 0 and q >= 0:  # 'small-fill-rate'
        weights = alphas(ar, b, q)
        total = sum(
            (alpha_j*j for j, alpha_j in zip(range(1, int(b + 1)), weights, strict=True)),
            ar.ratio(0),
        )
        total2 = sum(
            (alpha_j2*surplus_j
             for surplus_j, alpha_j2 in zip(surplus_run(ar, d + 1, s, int(b)), weights, strict=True)),
            ar.ratio(0),
        )
        return (surplus(ar, d, q + s) - total2)/(q + total)
    if b > 0 and d >= 0 and q >= 0 and s <= 0:  # 'real-fill-rate'
        return served_demand(ar, b, d, s, q)/(b*expected_cycle_length(ar, b, q))
    if b > 0 and d >= 0 and q >= 0 and q + s <= b + d:  # 'real-fill-rate'
        return served_demand(ar, b, d, s, q)/(b*expected_cycle_length(ar, b, q))
    if b > 0 and d >= 0 and q >= 0:  # '2.3'
        return 1 - expected_shortage(ar, b, d, s, q)/(b*expected_cycle_length(ar, b, q))
    raise BadInput('fill_rate needs b > 0, d ≥ 0, q ≥ 0, q + s ≤ 0; or b integer, b ≥ 1, d ≥ 0, q ≥ 0; or b > 0, d ≥ 0, q ≥ 0, s ≤ 0; or b > 0, d ≥ 0, q ≥ 0, q + s ≤ b + d; or b > 0, d ≥ 0, q ≥ 0')


@shared
def unfilled_fraction(ar: Arithmetic, b: Number, d: Number, s: Number, q: Number) -> Number:
    """1 - beta, from no-stock, unfilled."""
    if b > 0 and d >= 0 and q >= 0 and q + s <= 0:  # 'no-stock'
        return ar.ratio(1)
    if b > 0 and d >= 0 and q >= 0:  # 'unfilled'
        return expected_shortage(ar, b, d, s, q)/(b*expected_cycle_length(ar, b, q))
    raise BadInput('unfilled_fraction needs b > 0, d ≥ 0, q ≥ 0, q + s ≤ 0; or b > 0, d ≥ 0, q ≥ 0')


@shared
def served_demand(ar: Arithmetic, b: Number, d: Number, s: Number, q: Number) -> Number:
    """served, from served, served-integral, tiny-shapes."""
    if b > 0 and d >= 0 and q >= 0 and s <= 0:  # 'served'
        return surplus(ar, d, q + s)
    if b.denominator == 1 and b >= 1 and d >= 0 and q >= 0:  # 'served-integral'
        weights = alphas(ar, b, q)
        total = sum(
            (alpha_j*surplus_j
             for surplus_j, alpha_j in zip(surplus_run(ar, d + 1, s, int(b)), weights, strict=True)),
            ar.ratio(0),
        )
        return surplus(ar, d, q + s) - total
    c = vanishing(ar)
    if b > 0 and b < ar.ratio(1, 1000000000000000000000000000000) and b < c and c <= 1 and d >= 0 and q >= 0:  # 'tiny-shapes'
        return served_demand(ar, c, d, s, q) + ar.within(b*F(ar, d, s) + c*F(ar, d, s))
    if b > 0 and d >= 0 and q >= 0:  # 'served-integral'
        total = renewal_integral(
            ar,
            b,
            q + s,
            ar.ratio(0),
            q,
            [(ar.ratio(-1), 'surplus', b + d), (ar.ratio(1), 'surplus', d)],
        )
        return surplus(ar, d, q + s) + total - surplus(ar, b + d, q + s)
    raise BadInput('served_demand needs b > 0, d ≥ 0, q ≥ 0, s ≤ 0; or b integer, b ≥ 1, d ≥ 0, q ≥ 0; or b > 0, b < 1/1000000000000000000000000000000, b < c, c ≤ 1, d ≥ 0, q ≥ 0; or b > 0, d ≥ 0, q ≥ 0')


@shared
def tijms_groenevelt(ar: Arithmetic, b: Number, d: Number, s: Number, q: Number) -> Number:
    """beta_T, from 6.6, 6.2-loss."""
    if b.denominator == 1 and b >= 1 and d >= 0 and q >= 0:  # '6.6'
        total = sum((v_j for v_j in v_run(ar, d + 1, s, int(b))), ar.ratio(0))
        return 1 - total/(b*(ar.ratio(1, 2) + b/2 + q))
    if b > 0 and d >= 0 and q >= 0:  # '6.2-loss'
        return 1 - ((b + d)*v(ar, b + d + 1, s) + s*v(ar, d, s) - d*v(ar, d + 1, s) - s*v(ar, b + d, s))/(b*(b + 1 + 2*q))
    raise BadInput('tijms_groenevelt needs b integer, b ≥ 1, d ≥ 0, q ≥ 0; or b > 0, d ≥ 0, q ≥ 0')


@shared
def undershoot_density(ar: Arithmetic, u: Number, b: Number, q: Number) -> Number:
    """undershoot_density(u), from undershoot-density."""
    if b.denominator == 1 and b >= 1 and q >= 0 and u > 0:  # 'undershoot-density'
        weights = alphas(ar, b, q)
        return sum(
            (alpha_j*f_j
             for alpha_j, f_j in zip(weights, f_run(ar, ar.ratio(1), u, int(b)), strict=True)),
            ar.ratio(0),
        )
    if b > 0 and q == 0 and u > 0:  # 'undershoot-density'
        return f(ar, b, u)
    if b > 0 and q >= 0 and u > 0:  # 'undershoot-density'
        total = renewal_integral(ar, b, q + u, ar.ratio(0), q, [(ar.ratio(1), 'f', b)])
        return f(ar, b, q + u) + total
    raise BadInput('undershoot_density needs b integer, b ≥ 1, q ≥ 0, u > 0; or b > 0, q = 0, u > 0; or b > 0, q ≥ 0, u > 0')


@shared
def mean_undershoot(ar: Arithmetic, b: Number, q: Number) -> Number:
    """mean_undershoot, from undershoot-mean."""
    if b.denominator == 1 and b >= 1 and q >= 0:  # 'undershoot-mean'
        weights = alphas(ar, b, q)
        return sum(
            (alpha_j*j for j, alpha_j in zip(range(1, int(b + 1)), weights, strict=True)),
            ar.ratio(0),
        )
    if b > 0 and q >= 0:  # 'undershoot-mean'
        return b*expected_cycle_length(ar, b, q) - q
    raise BadInput('mean_undershoot needs b integer, b ≥ 1, q ≥ 0; or b > 0, q ≥ 0')


@shared
def cycle_service_level(ar: Arithmetic, b: Number, d: Number, s: Number, q: Number) -> Number:
    """cycle_service_level, from service-level, service-integral, tiny-shapes."""
    if b.denominator == 1 and b >= 1 and d >= 0 and q >= 0:  # 'service-level'
        weights = alphas(ar, b, q)
        return sum(
            (F_j*alpha_j
             for F_j, alpha_j in zip(F_run(ar, d + 1, s, int(b)), weights, strict=True)),
            ar.ratio(0),
        )
    if b > 0 and d >= 0 and q >= 0 and s <= 0:  # 'service-level'
        return ar.ratio(0)
    if b > 0 and d >= 0 and q == 0:  # 'service-integral'
        return F(ar, b + d, s)
    c = vanishing(ar)
    if b > 0 and b < ar.ratio(1, 1000000000000000000000000000000) and b < c and c <= 1 and d >= 0 and q > 0:  # 'tiny-shapes'
        return cycle_service_level(ar, c, d, s, q) + ar.within(6*b*(1 + 1/q)*F(ar, d, s) + 6*c*(1 + 1/q)*F(ar, d, s))
    if b > 0 and d >= 0 and q >= 0 and ar.ratio(1, 64) + b**2/(b + 100) + d <= s:  # 'service-integral'
        total = renewal_integral(
            ar,
            b,
            q + s,
            ar.ratio(0),
            q,
            [(ar.ratio(-1), 'F', b + d), (ar.ratio(1), 'F', d)],
        )
        return F(ar, b + d, q + s) - total
    if b > 0 and d >= 0 and q >= 0 and s >= 0:  # 'service-integral'
        return renewal_integral(
            ar,
            b,
            q + s,
            q,
            q + s,
            [(ar.ratio(-1), 'F', b + d), (ar.ratio(1), 'F', d)],
        )
    raise BadInput('cycle_service_level needs b integer, b ≥ 1, d ≥ 0, q ≥ 0; or b > 0, d ≥ 0, q ≥ 0, s ≤ 0; or b > 0, d ≥ 0, q = 0; or b > 0, b < 1/1000000000000000000000000000000, b < c, c ≤ 1, d ≥ 0, q > 0; or b > 0, d ≥ 0, q ≥ 0, b**2/(b + 100) + d + 1/64 ≤ s; or b > 0, d ≥ 0, q ≥ 0, s ≥ 0')


@shared
def mean_backlog(ar: Arithmetic, b: Number, d: Number, s: Number, q: Number) -> Number:
    """mean_backlog, from levels-series, backlog-level."""
    if b.denominator == 1 and b > 0 and b <= 50 and d >= 0 and q >= 0 and q <= 30 + 30*b and s <= d + 30 + 30*b and s - 60 <= b + d:  # 'levels-series'
        total = series(
            ar,
            1,
            (b*k*F(ar, b*k + 1, q) for k in map(ar.rational, count(1))),
            lambda k_next: q*F(ar, b*k_next, q)/Q(ar, b, q),
        )
        return b + d + mean_on_hand(ar, b, d, s, q) + total/expected_cycle_length(ar, b, q) - q - s
    if b > 0 and d >= 0 and q >= 0:  # 'backlog-level'
        total = renewal_integral(ar, b, q + s, ar.ratio(0), q, [(ar.ratio(1), 'v', b + d)])
        return (total + v(ar, b + d, q + s))/expected_cycle_length(ar, b, q)
    raise BadInput('mean_backlog needs b integer, b > 0, b ≤ 50, d ≥ 0, q ≥ 0, q ≤ 30*b + 30, s ≤ 30*b + d + 30, s - 60 ≤ b + d; or b > 0, d ≥ 0, q ≥ 0')


@shared
def mean_on_hand(ar: Arithmetic, b: Number, d: Number, s: Number, q: Number) -> Number:
    """mean_on_hand, from levels-series, on-hand, served-integral."""
    if b.denominator == 1 and b > 0 and b <= 50 and d >= 0 and q >= 0 and q <= 30 + 30*b and s <= d + 30 + 30*b:  # 'levels-series'
        total = series(
            ar,
            1,
            (served_demand(ar, b, b*m + d, s, q) for m in map(ar.rational, count(1))),
            lambda m_next: expected_cycle_length(ar, b, q)*surplus(ar, b*m_next + d, q + s),
        )
        return total/expected_cycle_length(ar, b, q)
    if b > 0 and d >= 0 and q >= 0 and q + s <= b + d + 1:  # 'on-hand'
        total = renewal_integral(ar, b, q + s, ar.ratio(0), q, [(ar.ratio(1), 'surplus', b + d)])
        return (surplus(ar, b + d, q + s) + total)/expected_cycle_length(ar, b, q)
    if b > 0 and d >= 0 and q >= 0:  # 'on-hand'
        total = renewal_moment(ar, b, q, 1)
        return mean_backlog(ar, b, d, s, q) + q + s - b - d - total/expected_cycle_length(ar, b, q)
    raise BadInput('mean_on_hand needs b integer, b > 0, b ≤ 50, d ≥ 0, q ≥ 0, q ≤ 30*b + 30, s ≤ 30*b + d + 30; or b > 0, d ≥ 0, q ≥ 0, q + s ≤ b + d + 1; or b > 0, d ≥ 0, q ≥ 0')


@shared
def stock(ar: Arithmetic, c: Number, a: Number, s: Number, q: Number) -> Number:
    """stock(c, a), from stock-series, stock-tails."""
    if a >= 0 and c > 0 and q >= 0 and s <= 0:  # 'stock-series'
        return surplus(ar, a + c, q + s)
    if a >= 0 and c > 0 and q == 0:  # 'stock-series'
        return ar.ratio(0)
    if a >= 0 and c > 0 and q > 0 and s > 0:  # 'stock-series'
        return series(
            ar,
            0,
            (cut_n*(n + 1)
             for n, cut_n in zip(count(0), cut_run(ar, c, a + 2, q + s, q), strict=False)),
            lambda n_next: (q + s)*F(ar, a + c + n_next, q + s),
        )
    raise BadInput('stock needs a ≥ 0, c > 0, q ≥ 0, s ≤ 0; or a ≥ 0, c > 0, q = 0; or a ≥ 0, c > 0, q > 0, s > 0')


@shared
def covered(ar: Arithmetic, c: Number, a: Number, s: Number, q: Number) -> Number:
    """covered(c, a), from covered-series."""
    if a >= 0 and c > 0 and q == 0:  # 'covered-series'
        return ar.ratio(0)
    if a >= 0 and c > 0 and q > 0 and s > 0:  # 'covered-series'
        return series(
            ar,
            0,
            (cut_n for cut_n in cut_run(ar, c, a + 1, q + s, q)),
            lambda n_next: F(ar, a + c + n_next, q + s),
        )
    raise BadInput('covered needs a ≥ 0, c > 0, q = 0; or a ≥ 0, c > 0, q > 0, s > 0')


@shared
def continuous_cycle_demand(ar: Arithmetic, q: Number) -> Number:
    """cycle_demand_0(q), from cycle-demand-limit."""
    if q == 0:  # 'cycle-demand-limit'
        return ar.ratio(0)
    b = vanishing(ar)
    if b > 0 and q >= 0:  # 'cycle-demand-limit'
        return b*expected_cycle_length(ar, b, q) + ar.within(b)
    raise BadInput('continuous_cycle_demand needs q = 0; or b > 0, q ≥ 0')


@shared
def continuous_served_demand(ar: Arithmetic, d: Number, s: Number, q: Number) -> Number:
    """served_0, from def-continuous, limit-rates."""
    if d >= 0 and q >= 0 and s <= 0:  # 'def-continuous'
        return surplus(ar, d, q + s)
    b = vanishing(ar)
    if b > 0 and b <= 1 and d >= 0 and q >= 0:  # 'limit-rates'
        return served_demand(ar, b, d, s, q) + ar.within(b*F(ar, d, s))
    raise BadInput('continuous_served_demand needs d ≥ 0, q ≥ 0, s ≤ 0; or b > 0, b ≤ 1, d ≥ 0, q ≥ 0')


@shared
def continuous_expected_shortage(ar: Arithmetic, d: Number, s: Number, q: Number) -> Number:
    """ET_0, from limit-edges, def-continuous, limit-rates."""
    if d >= 0 and q == 0:  # 'limit-edges'
        return ar.ratio(0)
    if d >= 0 and q >= 0 and s <= 0:  # 'def-continuous'
        return continuous_cycle_demand(ar, q) - continuous_served_demand(ar, d, s, q)
    b = vanishing(ar)
    if b > 0 and b <= 1 and d >= 0 and q >= 0:  # 'limit-rates'
        return expected_shortage(ar, b, d, s, q) + ar.within(b*Q(ar, d + 2, s))
    raise BadInput('continuous_expected_shortage needs d ≥ 0, q = 0; or d ≥ 0, q ≥ 0, s ≤ 0; or b > 0, b ≤ 1, d ≥ 0, q ≥ 0')


@shared
def continuous_fill_rate(ar: Arithmetic, d: Number, s: Number, q: Number) -> Number:
    """beta_0, from limit-edges, def-continuous, limit-rates."""
    if d >= 0 and q >= 0 and q + s <= 0:  # 'limit-edges'
        return ar.ratio(0)
    if d >= 0 and q > 0:  # 'def-continuous'
        return continuous_served_demand(ar, d, s, q)/continuous_cycle_demand(ar, q)
    b = vanishing(ar)
    if b > 0 and b <= 1 and d >= 0 and q == 0 and s > 0:  # 'limit-rates'
        return fill_rate(ar, b, d, s, q) + ar.within(2*b*(f(ar, d + 1, s) + f(ar, d + 2, s)))
    raise BadInput('continuous_fill_rate needs d ≥ 0, q ≥ 0, q + s ≤ 0; or d ≥ 0, q > 0; or b > 0, b ≤ 1, d ≥ 0, q = 0, s > 0')


@shared
def continuous_unfilled_fraction(ar: Arithmetic, d: Number, s: Number, q: Number) -> Number:
    """unfilled_0, from limit-edges, def-continuous, limit-rates."""
    if d >= 0 and q >= 0 and q + s <= 0:  # 'limit-edges'
        return ar.ratio(1)
    if d >= 0 and q > 0:  # 'def-continuous'
        return continuous_expected_shortage(ar, d, s, q)/continuous_cycle_demand(ar, q)
    b = vanishing(ar)
    if b > 0 and b <= 1 and d >= 0 and q == 0 and s > 0:  # 'limit-rates'
        return expected_shortage(ar, b, d, s, q)/b + ar.within(2*b*(f(ar, d + 1, s) + f(ar, d + 2, s)))
    raise BadInput('continuous_unfilled_fraction needs d ≥ 0, q ≥ 0, q + s ≤ 0; or d ≥ 0, q > 0; or b > 0, b ≤ 1, d ≥ 0, q = 0, s > 0')


@shared
def continuous_cycle_service_level(ar: Arithmetic, d: Number, s: Number, q: Number) -> Number:
    """service_0, from limit-edges, limit-rates."""
    if d >= 0 and q >= 0 and s <= 0:  # 'limit-edges'
        return ar.ratio(0)
    if d >= 0 and q == 0 and s > 0:  # 'limit-edges'
        return F(ar, d, s)
    b = vanishing(ar)
    if b > 0 and b <= 1 and d >= 0 and q > 0:  # 'limit-rates'
        return cycle_service_level(ar, b, d, s, q) + ar.within(6*b*(1 + 1/q)*F(ar, d, s))
    raise BadInput('continuous_cycle_service_level needs d ≥ 0, q ≥ 0, s ≤ 0; or d ≥ 0, q = 0, s > 0; or b > 0, b ≤ 1, d ≥ 0, q > 0')


@shared
def continuous_mean_on_hand(ar: Arithmetic, d: Number, s: Number, q: Number) -> Number:
    """on_hand_0, from limit-edges, limit-rates."""
    if d >= 0 and q >= 0 and q + s <= 0:  # 'limit-edges'
        return ar.ratio(0)
    if d >= 0 and q == 0:  # 'limit-edges'
        return surplus(ar, d, s)
    b = vanishing(ar)
    if b > 0 and b <= 1 and d >= 0 and q >= 0:  # 'limit-rates'
        return mean_on_hand(ar, b, d, s, q) + ar.within(b*F(ar, d, q + s) + surplus(ar, d, q + s)/expected_cycle_length(ar, b, q))
    raise BadInput('continuous_mean_on_hand needs d ≥ 0, q ≥ 0, q + s ≤ 0; or d ≥ 0, q = 0; or b > 0, b ≤ 1, d ≥ 0, q ≥ 0')


@shared
def continuous_mean_backlog(ar: Arithmetic, d: Number, s: Number, q: Number) -> Number:
    """backlog_0, from limit-edges, limit-rates."""
    if d == 0 and q >= 0 and s >= 0:  # 'limit-edges'
        return ar.ratio(0)
    if d >= 0 and q == 0:  # 'limit-edges'
        return v(ar, d, s)
    b = vanishing(ar)
    if b > 0 and b <= 1 and d >= 0 and q >= 0:  # 'limit-rates'
        return mean_backlog(ar, b, d, s, q) + ar.within(b*Q(ar, d + 1, s) + 2*v(ar, d, s)/expected_cycle_length(ar, b, q))
    raise BadInput('continuous_mean_backlog needs d = 0, q ≥ 0, s ≥ 0; or d ≥ 0, q = 0; or b > 0, b ≤ 1, d ≥ 0, q ≥ 0')


@shared
def continuous_mean_undershoot(ar: Arithmetic, q: Number) -> Number:
    """undershoot_0, from def-continuous."""
    if q >= 0:  # 'def-continuous'
        return continuous_cycle_demand(ar, q) - q
    raise BadInput('continuous_mean_undershoot needs q ≥ 0')


@shared
def continuous_undershoot_density(ar: Arithmetic, u: Number, q: Number) -> Number:
    """undershoot_density_0(u), from limit-edges, limit-rates."""
    if q == 0 and u > 0:  # 'limit-edges'
        return ar.ratio(0)
    b = vanishing(ar)
    if b > 0 and b <= 1 and q >= 0 and u > 0:  # 'limit-rates'
        return undershoot_density(ar, u, b, q) + ar.within(b*(1 + 1/u + 2*q + 2*u)*(q + 4)*ar.call("exp", -u)/u)
    raise BadInput('continuous_undershoot_density needs q = 0, u > 0; or b > 0, b ≤ 1, q ≥ 0, u > 0')


# The claims that each comes from, and what they assume beyond the trusted base.
SOURCES = {
    'expected_cycle_length': (['case-q0', 'cycle-demand', 'real-cycle'], []),
    'expected_shortage': (['case-q0', '3.6', 'real-fill-rate', 'tiny-shapes', 'real-shortage'], ['limit-rates']),
    'fill_rate': (['no-stock', 'small-fill-rate', 'real-fill-rate', '2.3'], []),
    'unfilled_fraction': (['no-stock', 'unfilled'], []),
    'served_demand': (['served', 'served-integral', 'tiny-shapes'], ['limit-rates']),
    'tijms_groenevelt': (['6.6', '6.2-loss'], []),
    'undershoot_density': (['undershoot-density'], []),
    'mean_undershoot': (['undershoot-mean'], []),
    'cycle_service_level': (['service-level', 'service-integral', 'tiny-shapes'], ['limit-rates']),
    'mean_backlog': (['levels-series', 'backlog-level'], []),
    'mean_on_hand': (['levels-series', 'on-hand', 'served-integral'], []),
    'stock': (['stock-series', 'stock-tails'], []),
    'covered': (['covered-series'], []),
    'continuous_cycle_demand': (['cycle-demand-limit'], []),
    'continuous_served_demand': (['def-continuous', 'limit-rates'], ['limit-rates']),
    'continuous_expected_shortage': (['limit-edges', 'def-continuous', 'limit-rates'], ['limit-edges', 'limit-rates']),
    'continuous_fill_rate': (['limit-edges', 'def-continuous', 'limit-rates'], ['limit-edges', 'limit-rates']),
    'continuous_unfilled_fraction': (['limit-edges', 'def-continuous', 'limit-rates'], ['limit-edges', 'limit-rates']),
    'continuous_cycle_service_level': (['limit-edges', 'limit-rates'], ['limit-edges', 'limit-rates']),
    'continuous_mean_on_hand': (['limit-edges', 'limit-rates'], ['limit-edges', 'limit-rates']),
    'continuous_mean_backlog': (['limit-edges', 'limit-rates'], ['limit-edges', 'limit-rates']),
    'continuous_mean_undershoot': (['def-continuous'], []),
    'continuous_undershoot_density': (['limit-edges', 'limit-rates'], ['limit-edges', 'limit-rates']),
}
