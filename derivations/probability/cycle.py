"""The paper's densities and expectations, from the demands of a cycle.

X is the demand in the first k - 1 periods, Y that in period k, and Z that in the lead time. Each
argument holds for a family φ(a, x) = E φ(0, x - W), with W gamma of shape a, as in `renewal`.
"""

from rss_exact.derive import (
    Eq, Expr, F, Integral, Max, S, Theorem, b, backwards, calc, cases, claim, d, excess, f,
    interchange, k, oo, p, pg, ph, q, short, split, substitute, termwise, u, v, w, x, y,
)  # fmt: skip
from rss_exact.stats import E, Gamma, P, indicator

from ..cycle_length import cycle_probability
from ..measures import beyond, def_service
from ..model import CYCLE, event
from ..real_shapes import cycle_excess
from ..renewal import without_lead_time

X, Y, Z = Gamma("X", (k - 1) * b, 1), Gamma("Y", b, 1), Gamma("Z", d, 1)
ends = (X <= q) & (X + Y > q)  # K = k
WITH_LEAD_TIME = [*CYCLE, d >= 0]


def on_the_event(term: Expr, expectation: Expr, given: list) -> Theorem:
    """The integral of p_k g_k(w) times a term in w is the mean of that term at X + Y, on K = k."""
    weighted, before = Integral(pg(k, w) * term, (w, q, oo)), f((k - 1) * b, y)
    first = (
        calc(expectation, [*given, Eq(k, 1)])
        .eq(Integral(f(b, w) * term, (w, q, oo)))
        .eq(weighted, by=event[0])
        .qed()
    )
    last_period = Integral(f(b, w) * term.subs(w, y + w), (w, q - y, oo))
    later = (
        calc(expectation, [*given, k >= 2])
        .eq(Integral(before * last_period, (y, 0, q)))
        .eq(Integral(before * f(b, w - y) * term, (w, q, oo), (y, 0, q)), by=substitute(w, w - y))
        .eq(Integral(before * f(b, w - y) * term, (y, 0, q), (w, q, oo)), by=interchange)
        .eq(Integral(term * Integral(before * f(b, w - y), (y, 0, q)), (w, q, oo)), by=termwise())
        .eq(weighted, by=backwards(event[1]))
        .qed()
    )
    return calc(weighted, given).eq(expectation, by=cases(k > 1, later, first)).qed()


@claim("p-meaning", "p_k is the chance that a cycle has k periods")
def chance() -> Theorem:
    return calc(p(k), CYCLE).eq(P(ends), by=cycle_probability[0]).qed()


@claim("excess-meaning", "excess(k) is the mean of [X_k + Z - S]⁺ on K = k")
def mean_excess() -> Theorem:
    mean = E(Max(X + Y + Z - S, 0) * indicator(ends))
    meaning = on_the_event(v(d, S - w), mean, WITH_LEAD_TIME)
    chain = calc(excess(k), WITH_LEAD_TIME).eq(meaning.lhs, by=cycle_excess)
    return chain.eq(mean, by=meaning).qed()


@claim("service-meaning", "short(k) is the chance that X_k + Z > S and K = k")
def chance_of_shortage() -> Theorem:
    likely = P((X + Y + Z > S) & ends)
    meaning = on_the_event(beyond(d, S - w), likely, WITH_LEAD_TIME)
    integrated = without_lead_time(beyond, short(k), def_service[1])
    chain = calc(short(k), WITH_LEAD_TIME).eq(meaning.lhs, by=integrated)
    return chain.eq(likely, by=meaning).qed()


@claim("g-meaning", "p_k g_k is the density of X_k on K = k")
def density() -> Theorem:
    given, likely = [*CYCLE, x >= q], P((X + Y <= x) & ends)
    meaning = on_the_event(F(0, x - w), likely, given)
    return (
        calc(Integral(pg(k, w), (w, q, x)), given, [meaning])
        .eq(meaning.lhs, by=split(w, x))
        .eq(likely, by=meaning)
        .qed()
    )


@claim("h-meaning", "p_k h_k is the density of X_k + Z on K = k")
def total_density() -> Theorem:
    given, likely = [*WITH_LEAD_TIME, x >= q], P((X + Y + Z <= x) & ends)
    integrated = without_lead_time(beyond, short(k), def_service[1])
    tail = (
        calc(short(k, s=x - q), given)
        .eq(Integral(beyond(0, x - u) * ph(k, u), (u, q, oo)), by=def_service[1])
        .eq(Integral(ph(k, u), (u, x, oo)), by=split(u, x))
        .qed()
    )
    from_x = (
        calc(tail.rhs, given)
        .eq(tail.lhs, by=backwards(tail))
        .eq(Integral(pg(k, w) * beyond(d, x - w), (w, q, oo)), by=integrated)
        .qed()
    )
    from_q = calc(tail.rhs.subs(x, q), WITH_LEAD_TIME).eq(from_x.rhs.subs(x, q), by=from_x).qed()
    meaning = on_the_event(F(d, x - w), likely, given)
    return (
        calc(Integral(ph(k, u), (u, q, x)), given, [from_q, from_x, meaning])
        .eq(from_q.lhs - from_x.lhs, by=split(u, x))
        .eq(from_q.rhs - from_x.rhs, by=[from_q, from_x])
        .eq(meaning.lhs)
        .eq(likely, by=meaning)
        .qed()
    )
