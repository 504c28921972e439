"""The loss function of a sum of gamma variables."""

from rss_exact.derive import Integral, Theorem, a, c, calc, claim, f, oo, u, v, x


@claim("v-convolution", "Shapes add when f is convolved with v")
def v_convolution() -> Theorem:
    whole = Integral(f(a, u) * v(c, x - u), (u, 0, oo))
    return calc(whole, [a > 0, c >= 0]).eq(v(a + c, x)).qed()
