"""The series of the cosine and the sine."""

from rss_exact.derive import (
    Sum, Theorem, at, blocks, calc, claim, cos, factorial, j, k, n, oo, pi, sin, substitute, x,
)  # fmt: skip

from ..basis import exp_series


@claim("elementary-series", "The series of cos and sin")
def elementary() -> tuple[Theorem, ...]:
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
    return tuple(waves)
