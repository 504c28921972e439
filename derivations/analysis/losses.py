"""The loss function of a sum of gamma variables, and the steps of which losses are made."""

from rss_exact.derive import Abs, F, Integral, Theorem, a, c, calc, cases, claim, f, oo, u, v, x


@claim("v-convolution", "Shapes add when f is convolved with v")
def v_convolution() -> Theorem:
    whole = Integral(f(a, u) * v(c, x - u), (u, 0, oo))
    return calc(whole, [a > 0, c >= 0]).eq(v(a + c, x)).qed()


@claim("steps", "A kink is a loss function of shape 0; a step does not change with the scale")
def steps() -> tuple[Theorem, ...]:
    return (
        calc(Abs(c * x), [c > 0]).eq(c * (x + 2 * v(0, x))).qed(),
        calc(F(0, c * x), [c > 0]).eq(F(0, x), by=cases(x >= 0)).qed(),
    )


@claim("f-tail", "The mass of f from a step on")
def f_tail() -> Theorem:
    return calc(Integral(f(a, u) * F(0, u - x), (u, 0, oo)), [a > 0]).eq(1 - F(a, x)).qed()
