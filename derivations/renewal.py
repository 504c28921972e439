"""Expectations on K = k, for any real b.

Each argument here holds for a family φ(a, x) = E φ(0, x - Y_a) with Y_a gamma of shape a: the
constant 1, the loss v, or the tail 1 - F. It is written once and run for each.
"""

from collections.abc import Callable
from functools import cache

from rss_exact.derive import (
    REAL_B, Calc, Eq, Expr, Integral, S, Sum, Theorem, b, calc, cases, claim, d, f, integrate,
    interchange, k, oo, pg, ph, q, rearranging, split, substitute, termwise, tonelli, u, w, y,
)  # fmt: skip

from .gamma_functions import convolution
from .model import CYCLE, def_h, event

Family = Callable[[Expr, Expr], Expr]


def below(shape: Expr, term: Expr) -> Expr:
    """The expectation of a term in y, over a gamma variable y of this shape that stays below q."""
    return Integral(f(shape, y) * term, (y, 0, q))


def over_reviews(term: Expr) -> Expr:
    """The expected total of a term in y over a cycle, where y is the demand since the order."""
    return term.subs(y, 0) + Sum(below(k * b, term), (k, 1, oo))


@cache
def crossing(phi: Family, *more: object) -> tuple[Theorem, Theorem]:
    """E(φ_d(S - X_k); K = k) for k = 1 and for k ≥ 2: the paths that pass q in period k are
    those below q before it, less those still below q after it."""
    crossed = Integral(pg(k, w) * phi(d, S - w), (w, q, oo))
    stayed = below(k * b, phi(d, S - y))
    only = [*CYCLE, Eq(k, 1), d >= 0, *more]
    first = (
        calc(phi(b + d, S), only)
        .eq(Integral(f(b, w) * phi(d, S - w), (w, 0, oo)), by=integrate)
        .eq(stayed + crossed, by=[split(w, q), event[0]])
        .qed()
    )
    before, given = f((k - 1) * b, y), [*CYCLE, k >= 2, d >= 0, *more]
    last_period = Integral(f(b, w - y) * phi(d, S - w), (w, 0, oo))
    later = (
        calc(below((k - 1) * b, phi(b + d, S - y)), given)
        .eq(Integral(before * last_period, (y, 0, q)), by=termwise(integrate))
        .eq(Integral(before * f(b, w - y) * phi(d, S - w), (y, 0, q), (w, 0, oo)), by=interchange)
        .eq(
            Integral(phi(d, S - w) * Integral(before * f(b, w - y), (y, 0, q)), (w, 0, oo)),
            by=termwise(),
        )
        .eq(stayed + crossed, by=[split(w, q), convolution, event[1]])
        .qed()
    )
    return (
        calc(crossed, only).eq(first.lhs - stayed, by=rearranging(first)).qed(),
        calc(crossed, given).eq(later.lhs - stayed, by=rearranging(later)).qed(),
    )


@claim("g-sign", "The density of X_k on K = k is not negative")
def density_sign() -> Theorem:
    return calc(0, [*CYCLE, w > q]).le(pg(k, w), by=cases(k > 1, event[1], event[0])).qed()


@cache
def without_lead_time(phi: Family, quantity: Expr, definition: object) -> Theorem:
    """Integrate Z out of a quantity that is defined as E(φ_0(S - X_k - Z); K = k)."""
    result = Integral(pg(k, w) * phi(d, S - w), (w, q, oo))
    with_lead_time = (
        calc(quantity, [*CYCLE, d > 0])
        .eq(Integral(phi(0, S - u) * ph(k, u), (u, q, oo)), by=definition)
        .eq(
            Integral(phi(0, S - u) * Integral(pg(k, w) * f(d, u - w), (w, q, oo)), (u, q, oo)),
            by=def_h,
        )
        .eq(
            Integral(phi(0, S - u) * pg(k, w) * f(d, u - w), (u, q, oo), (w, q, oo)),
            by=tonelli(density_sign),
        )
        .eq(result, by=termwise(integrate))
        .qed()
    )
    without = (
        calc(quantity, [*CYCLE, Eq(d, 0)])
        .eq(Integral(phi(0, S - w) * pg(k, w), (w, q, oo)), by=[definition, def_h])
        .eq(result, by=termwise())
        .qed()
    )
    return (
        calc(quantity, [*CYCLE, d >= 0]).eq(result, by=cases(d > 0, with_lead_time, without)).qed()
    )


def over_all_cycles(phi: Family, total: Theorem, per_cycle: object) -> Calc:
    """Go on from `total`, whose right-hand side holds the sum over k of such an expectation."""
    (series,) = total.rhs.atoms(Sum)
    first, later = crossing(phi)

    def with_series(value: Expr) -> Expr:
        return total.rhs.xreplace({series: value})

    def arrived(k: Expr) -> Expr:
        return below(k * b, phi(b + d, S - y))

    def stayed(k: Expr) -> Expr:
        return below(k * b, phi(d, S - y))

    start = phi(b + d, S) - stayed(1)
    change = below(k * b, phi(b + d, S - y) - phi(d, S - y))
    shifted = (
        calc(Sum(arrived(k - 1), (k, 2, oo)), REAL_B)
        .eq(Sum(arrived(k), (k, 1, oo)), by=substitute(k, k + 1))
        .qed()
    )
    return (
        calc(total.lhs, REAL_B)
        .eq(
            with_series(start + Sum(arrived(k - 1), (k, 2, oo)) - Sum(stayed(k), (k, 2, oo))),
            by=[total, per_cycle, split(k, 1), first, later],
        )
        .eq(with_series(phi(b + d, S) + Sum(change, (k, 1, oo))), by=shifted)
    )
