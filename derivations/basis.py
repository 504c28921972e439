"""The definitions of f, F and v, and the textbook facts that are taken on trust."""

from rss_exact.derive import (
    Eq, Equation, F, Integral, Sum, Whole, a, assume, b, c, cos, exp, f, factorial, gamma, i, k, m,
    n, oo, pi, sin, t, u, v, x, y,
)  # fmt: skip

density = x ** (a - 1) * exp(-x) / gamma(a)

def_f = assume(
    "def-f",
    "The gamma density (3.2)",
    Equation(f(a, x), density, [a > 0, x > 0]),
    Equation(f(a, x), density, [a >= 1, x >= 0]),
    Equation(f(a, x), 0, [a > 0, x < 0]),
    kind="definition",
)

def_F = assume(
    "def-F",
    "The gamma distribution function",
    Equation(F(a, x), Integral(f(a, u), (u, 0, x)), [a > 0, x >= 0]),
    Equation(F(a, x), 0, [a >= 0, x < 0]),
    Equation(F(a, x), 1, [Eq(a, 0), x >= 0]),
    kind="definition",
)

def_v = assume(
    "def-v",
    "The loss function",
    Equation(v(a, x), Integral((u - x) * f(a, u), (u, x, oo)), [a > 0]),
    Equation(v(a, x), 0, [Eq(a, 0), x >= 0]),
    Equation(v(a, x), -x, [Eq(a, 0), x < 0]),
    kind="definition",
)

gamma_step = assume(
    "gamma-step",
    "The functional equation of Γ",
    Equation(gamma(a + 1), a * gamma(a), [a > 0]),
    kind="textbook",
)

euler_gamma = assume(
    "euler-gamma",
    "Euler's gamma integral",
    Equation(Integral(u ** (a - 1) * exp(-u), (u, 0, oo)), gamma(a), [a > 0]),
    kind="textbook",
)

euler_beta = assume(
    "euler-beta",
    "Euler's beta integral",
    Equation(
        Integral(t ** (a - 1) * (1 - t) ** (c - 1), (t, 0, 1)),
        gamma(a) * gamma(c) / gamma(a + c),
        [a > 0, c > 0],
    ),
    kind="textbook",
)

exp_series = assume(
    "exp-series",
    "The exponential series, and the real part of exp(iy) times it at x·exp(it)",
    Equation(Sum(x**n / factorial(n), (n, 0, oo)), exp(x)),
    Equation(
        Sum(x**n * cos(n * t + y) / factorial(n), (n, 0, oo)),
        exp(x * cos(t)) * cos(x * sin(t) + y),
    ),
    kind="textbook",
)

powers = Sum(cos(2 * pi * m * (k * b + i) / b + y), (m, 0, b - 1))
integers = [Whole(b), Whole(k), Whole(i), b >= 1]

unity = assume(
    "roots-of-unity",
    "The n-th powers of the b-th roots of unity add up to b if b divides n, and else to 0",
    Equation(powers, b * cos(y), [*integers, Eq(i, 0)]),
    Equation(powers, 0, [*integers, i > 0, i < b]),
    Equation(powers, 0, [*integers, i < 0, i > -b]),
    kind="textbook",
)
