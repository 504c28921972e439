"""erf and the upper incomplete gamma function as integrals and in terms of F; duplication."""

from rss_exact.derive import (
    Equation, Expr, F, Integral, Rational, Theorem, Whole, a, antiderivative, assume, at, binomial,
    c, calc, claim, cos, erf, exp, f, gamma, n, oo, pi, rf, sin, split, sqrt, substitute, t, u,
    uppergamma, x,
)  # fmt: skip

from ..basis import euler_beta


@claim("erf-F", "F of shape 1/2 is the error function")
def erf_as_F() -> Theorem:
    half = Rational(1, 2)
    density = Integral(f(half, u), (u, 0, x))
    return (
        calc(F(half, x), [x >= 0])
        .eq(density)
        .eq(erf(sqrt(x)), by=antiderivative(erf(sqrt(u))))
        .qed()
    )


def tail(shape: Expr) -> Expr:
    return Integral(u ** (shape - 1) * exp(-u), (u, x, oo))


@claim("uppergamma-integral", "The upper incomplete gamma function, for every real shape")
def upper_integral() -> Theorem:
    by_slope = antiderivative(-uppergamma(a, u))
    return calc(uppergamma(a, x), [x > 0]).eq(tail(a), by=by_slope).qed()


@claim("uppergamma-step", "One step in the shape of the upper incomplete gamma function")
def upper_step() -> Theorem:
    lower = a * uppergamma(a, x) + x**a * exp(-x)
    return (
        calc(uppergamma(a + 1, x), [x > 0])
        .eq(tail(a + 1), by=upper_integral)
        .eq(lower, by=antiderivative(-lower.subs(x, u)))
        .qed()
    )


@claim("uppergamma-F", "For a positive shape it is a multiple of 1 - F")
def upper_as_F() -> Theorem:
    both = Integral(u ** (a - 1) * exp(-u), (u, x, oo))
    return (
        calc(uppergamma(a, x), [a > 0, x >= 0])
        .eq(both, by=antiderivative(-uppergamma(a, u)))
        .eq(gamma(a) * (1 - F(a, x)))
        .qed()
    )


@claim("duplication", "Legendre's duplication formula, from Euler's beta integral")
def duplication() -> Theorem:
    half, given = Rational(1, 2), [a > 0]
    arch = (t * (1 - t)) ** (a - 1)
    folded = 4**-a * u ** (-half) * (1 - u) ** (a - 1)
    halves = [
        calc(Integral(arch, (t, *ends)), given)
        .eq(Integral(folded, (u, 0, 1)), by=substitute(t, (1 + sign * sqrt(u)) / 2, u))
        .qed()
        for sign, ends in ((-1, (0, half)), (1, (half, 1)))
    ]
    euler = Integral(t ** (a - 1) * (1 - t) ** (a - 1), (t, 0, 1))
    value = (
        calc(euler, given)
        .eq(halves[0].lhs + halves[1].lhs, by=split(t, half))
        .eq(2 * Integral(folded, (u, 0, 1)), by=halves)
        .eq(2 * 4**-a * sqrt(pi) * gamma(a) / gamma(a + half))
        .qed()
    )
    return (
        calc(gamma(x), [x > 0])
        .eq(gamma(x / 2) ** 2 / euler.subs(a, x / 2), by=euler_beta)
        .eq(2 ** (x - 1) * gamma(x / 2) * gamma(x / 2 + half) / sqrt(pi), by=at(value, a=x / 2))
        .qed()
    )


reflection = assume(
    "reflection",
    "Euler's reflection formula, also as it gives 1/Γ in rf and binomial",
    Equation(gamma(a), pi / sin(pi * a) / gamma(1 - a), [a > 0, a < 1]),
    Equation(
        rf(a, n),
        gamma(a + n) * gamma(1 - a) * sin(pi * a) / pi,
        [Whole(n), n >= 0, a < 1, a + n > 0],
    ),
    Equation(
        binomial(a, x),
        gamma(a + 1) * gamma(x - a) * sin(pi * (x - a)) / pi / gamma(x + 1),
        [a > -1, x > a],
    ),
    kind="textbook",
)


@claim("trigonometric-beta", "Euler's beta integral, with t = sin² u")
def trigonometric_beta() -> tuple[Theorem, ...]:
    first, second = (a + 1) / 2, (c + 1) / 2
    value = gamma(first) * gamma(second) / gamma(first + second) / 2
    euler = Integral(t ** (first - 1) * (1 - t) ** (second - 1), (t, 0, 1))
    waves = Integral(sin(u) ** a * cos(u) ** c, (u, 0, pi / 2))
    square = calc(1 - sin(u) ** 2).eq(cos(u) ** 2).qed()
    both = (
        calc(waves, [a > -1, c > -1])
        .eq(euler / 2, by=[substitute(t, sin(u) ** 2, u), square])
        .eq(value, by=at(euler_beta, a=first, c=second))
        .qed()
    )
    alone = (
        calc(waves.subs(gone, 0), [kept > -1]).eq(
            value.subs(gone, 0), by=at(both, **{gone.name: 0})
        )
        for kept, gone in ((a, c), (c, a))
    )
    return both, *(chain.qed() for chain in alone)
