"""Section 6: the approximation of Tijms and Groenevelt."""

from rss_exact.derive import (
    INTEGER_B, REAL_B, Eq, Equation, F, Integral, M, S, Sum, Theorem, Whole, a, alpha, assume, b,
    beta_T as approximation, calc, claim, d, f, j, oo, q, s, telescope, u, v, x,
)  # fmt: skip

from .gamma_functions import loss
from .main_result import exact_fill_rate

def_M = assume(
    "def-M",
    "The second loss moment",
    Equation(M(a, x), Integral((u - x) ** 2 * f(a, u), (u, x, oo)), [a > 0]),
    Equation(M(a, x), v(a, x) ** 2, [Eq(a, 0)]),
    kind="definition",
)

beta_T = approximation.func

point_mass = def_M[1]


@claim("6.3", "The second loss moment in terms of F")
def second_moment() -> Theorem:
    tails = a * (a + 1) * (1 - F(a + 2, s)) - 2 * a * s * (1 - F(a + 1, s)) + s**2 * (1 - F(a, s))
    return calc(M(a, s), [a >= 0]).eq(tails, by=[def_M[0], point_mass]).qed()


@claim("6.4", "The second loss moment in terms of first ones")
def second_loss() -> Theorem:
    result = a * v(a + 1, s) - s * v(a, s)
    return calc(M(a, s), [a >= 0]).eq(result, by=def_M).qed()


@claim("6.5", "The recursion of the loss function")
def loss_recursion() -> Theorem:
    return (
        calc((a + 1) * v(a + 2, x), [a >= 0])
        .eq((a + x + 2) * v(a + 1, x) - x * v(a, x), by=loss)
        .qed()
    )


@claim("6.5-repeated", "The recursion, used b times")
def repeated() -> Theorem:
    moment = (d + j - 1) * v(d + j, s) - s * v(d + j - 1, s)
    twice = Sum(2 * v(d + j, s), (j, 1, b))
    rest = d * v(d + 1, s) - s * v(d, s)
    return (
        calc(M(b + d, s), [Whole(b), b >= 1, d >= 0])
        .eq((b + d) * v(b + d + 1, s) - s * v(b + d, s), by=second_loss)
        .eq(twice + rest, by=telescope(moment, by=loss_recursion))
        .eq(2 * Sum(v(d + j, s), (j, 1, b)) + rest)
        .qed()
    )


@claim("6.6", "The approximation for an integer b")
def plain_average() -> Theorem:
    average = Sum(v(d + j, s), (j, 1, b)) / b
    return (
        calc(beta_T(), INTEGER_B)
        .eq(1 - average / (q + (b + 1) / 2), by=[beta_T, repeated, second_loss])
        .qed()
    )


@claim("6.2-loss", "The approximation for any real b")
def real_approximation() -> Theorem:
    moments = (b + d) * v(b + d + 1, s) - s * v(b + d, s) - d * v(d + 1, s) + s * v(d, s)
    result = 1 - moments / ((2 * q + b + 1) * b)
    return calc(beta_T(), REAL_B).eq(result, by=[beta_T, second_loss]).qed()


@claim("6.7-to-6.6", "Equal weights turn (6.7) into (6.6), apart from v_d(S)")
def equal_weights() -> Theorem:
    uniform = exact_fill_rate.theorems[0].rhs.xreplace({alpha(j): 1 / b})
    mean = q + (b + 1) / 2
    return (
        calc(uniform, INTEGER_B)
        .eq(
            1 - (Sum(v(d + j, s) / b, (j, 1, b)) - v(d, S)) / mean,
            by=telescope(j * (j - 1) / (2 * b)),
        )
        .eq(beta_T() + v(d, S) / mean, by=plain_average)
        .qed()
    )
