"""Beyond the paper: α_j = (1/b) Σ_m ω^(mj) exp(q(ω^m - 1)), with ω = exp(2πi/b).

Terms are real, so the identity is proved as its real and its imaginary part. Both come from one
argument, with a free phase y.
"""

from rss_exact.derive import (
    Expr, Sum, Theorem, Whole, alpha, at, b, blocks, calc, claim, cos, exp, factorial, i,
    interchange, j, k, m, n, oo, pi, q, sin, split, y,
)  # fmt: skip

from .basis import exp_series, unity
from .cycle_length import PLACE

angle = 2 * pi * m / b


def filtered(phase: Expr) -> Expr:
    term = exp(q * (cos(angle) - 1)) * cos(q * sin(angle) + j * angle + phase)
    return Sum(term, (m, 0, b - 1)) / b


def poisson(count: Expr) -> Expr:
    return exp(-q) * q**count / factorial(count)


def roots(count: Expr) -> Expr:
    return Sum(cos((count + j) * angle + y), (m, 0, b - 1))


@claim("alpha-finite", "The weights as a finite sum over roots of unity")
def finite_form() -> tuple[Theorem, ...]:
    block = Sum(poisson(k * b - i) * roots(k * b - i), (i, 1, b))
    one_survives = (
        calc(block, [*PLACE, Whole(k), k >= 1])
        .eq(
            b * cos(y) * poisson(k * b - j),
            by=[split(i, j), split(i, j - 1), at(unity, i=j - i, k=k, b=b, y=y)],
        )
        .qed()
    )
    term = q**n * cos(n * angle + j * angle + y) / factorial(n)
    general = (
        calc(filtered(y), PLACE)
        .eq(
            exp(-q) * Sum(term, (n, 0, oo), (m, 0, b - 1)) / b,
            by=at(exp_series[1], x=q, t=angle, y=j * angle + y),
        )
        .eq(Sum(poisson(n) * roots(n), (n, 0, oo)) / b, by=interchange)
        .eq(Sum(block, (k, 1, oo)) / b, by=blocks(n, b, k, i))
        .eq(cos(y) * alpha(j), by=[one_survives, alpha])
        .qed()
    )
    return (
        calc(alpha(j), PLACE).eq(filtered(0), by=at(general, y=0)).qed(),
        calc(filtered(-pi / 2), PLACE).eq(0, by=at(general, y=-pi / 2)).qed(),
    )


@claim("alpha-b2", "For b = 2 the weights do increase")
def two_weights() -> Theorem:
    first = alpha(1, b=2)
    return calc(first, [q >= 0]).lt(first + exp(-2 * q)).eq(alpha(2, b=2), by=finite_form[0]).qed()
