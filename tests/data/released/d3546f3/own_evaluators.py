"""Written by `rss-exact generate`. Do not edit.

Functions: cost, upper, bell, doubled.
Each takes exact numbers (int, Fraction, or strings such as '0.1' and '1/3') and
`digits`, raises its precision as far as needed, and returns an mpmath.mpf.
Arb certifies the digits.

The theorems that it comes from:
    own-symbols: Symbols that are called as other things are
    p-meaning: An id that the paper does not have
    bell: An integral
    shifted: A quantity of the paper
    case-q0: The (R, S) system, for any real b
    cycle-demand: The mean demand in a cycle
    real-cycle: The mean cycle length is the renewal function at q
    3.6: The expected shortage in a cycle
    real-fill-rate: Shortage and fill rate in terms of the demand that is served
    tiny-shapes: Two shapes near 0 give nearly the same measures
    real-shortage: The expected shortage as an integral over the renewal measure
    served: The demand served in a cycle: its sums telescope when s ≤ 0
    served-integral: The demand served in a cycle, as one integral; its sign; and for an integer b

They hold only under the assumptions limit-rates.
"""

from rss_exact.runtime import (
    Arb, Arithmetic, BadInput, F, Number, Q, alphas, curve, integral, public, renewal_integral,
    renewal_moment, shared, surplus, surplus_run, v, v_run, vanishing,
)


@shared
def _cost(ar: Arithmetic, a: Number, S: Number, E: Number, Limit: Number, P: Number, h: Number) -> Number:
    """E*Limit + P*v(a, S) + h*surplus(a, S), from own-symbols."""
    if a > 0:  # 'own-symbols'
        return (P + h)*v(ar, a, S) + E*Limit + h*(S - a)
    raise BadInput('cost needs a > 0')


@shared
def _upper(ar: Arithmetic, a: Number, x: Number) -> Number:
    """upper(a, x), from p-meaning."""
    if a > 0 and x >= 0:  # 'p-meaning'
        return Q(ar, a, x)*ar.call("exp", ar.call("lgamma", a))
    raise BadInput('upper needs a > 0, x ≥ 0')


@shared
def _bell(ar: Arithmetic, x: Number) -> Number:
    """g_k(x), from bell."""
    if x > 0:  # 'bell'
        return integral(
            ar,
            lambda u: (curve('F', ar.ratio(1, 2), (curve('abs', u)/2 + u/2)**2) - curve('F', ar.ratio(1, 2), (u/2 - curve('abs', u)/2)**2))*curve('exp', -u**2),
            ar.ratio(0),
            x,
        )
    raise BadInput('bell needs x > 0')


@shared
def _doubled(ar: Arithmetic, b: Number, d: Number, s: Number, q: Number) -> Number:
    """beta, from shifted."""
    if b > 0 and d >= 0 and q >= 0:  # 'shifted'
        return 1 - _paper_expected_shortage(ar, b, d, s, q)/(b*_paper_expected_cycle_length(ar, b, q))
    raise BadInput('doubled needs b > 0, d ≥ 0, q ≥ 0')


@shared
def _paper_expected_cycle_length(ar: Arithmetic, b: Number, q: Number) -> Number:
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
def _paper_expected_shortage(ar: Arithmetic, b: Number, d: Number, s: Number, q: Number) -> Number:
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
        return b*_paper_expected_cycle_length(ar, b, q) - _paper_served_demand(ar, b, d, s, q)
    c = vanishing(ar)
    if b > 0 and b < ar.ratio(1, 1000000000000000000000000000000) and b < c and c <= 1 and d >= 0 and q >= 0:  # 'tiny-shapes'
        return _paper_expected_shortage(ar, c, d, s, q) + ar.within(b*Q(ar, d + 2, s) + c*Q(ar, d + 2, s))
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
def _paper_served_demand(ar: Arithmetic, b: Number, d: Number, s: Number, q: Number) -> Number:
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
        return _paper_served_demand(ar, c, d, s, q) + ar.within(b*F(ar, d, s) + c*F(ar, d, s))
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


cost = public(_cost, Arb, costly=True)
upper = public(_upper, Arb, costly=True)
bell = public(_bell, Arb, costly=True)
doubled = public(_doubled, Arb, costly=True)
