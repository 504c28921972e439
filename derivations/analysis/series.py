"""The series of the logarithm, the cosine and the sine."""

from rss_exact.derive import (
    Integral, Sum, Theorem, at, blocks, calc, claim, cos, factorial, interchange, j, k, log, n, oo,
    pi, sin, substitute, u, x,
)  # fmt: skip

from ..basis import exp_series


@claim("elementary-series", "The series of log, cos and sin")
def elementary() -> tuple[Theorem, ...]:
    logarithm = (
        calc(Sum(x**k / k, (k, 1, oo)), [x >= 0, x < 1])
        .eq(Sum(Integral(u ** (k - 1), (u, 0, x)), (k, 1, oo)))
        .eq(Integral(Sum(u ** (k - 1), (k, 1, oo)), (u, 0, x)), by=interchange)
        .eq(-log(1 - x))
        .qed()
    )
    waves = []
    for odd, value in enumerate((cos(x), sin(x))):
        term = (-1) ** k * x ** (2 * k + odd) / factorial(2 * k + odd)
        every = Sum(x**n * cos((n - odd) * pi / 2) / factorial(n), (n, 0, oo))
        waves.append(
            calc(Sum(term, (k, 0, oo)))
            .eq(Sum(term.subs(k, k - 1), (k, 1, oo)), by=substitute(k, k - 1))
            .eq(every, by=blocks(n, 2, k, j))
            .eq(value, by=at(exp_series[1], t=pi / 2, y=-odd * pi / 2))
            .qed()
        )
    return logarithm, *waves
