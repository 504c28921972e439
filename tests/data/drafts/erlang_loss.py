from rss_exact.derive import *


@claim("erlang-b", "The inverse of Erlang's loss formula as an integral")
def inverse():
    return (
        calc(a * Integral(exp(-a * y) * (1 + y) ** n, (y, 0, oo)), [a > 0, n >= 0])
        .eq(exp(a) * a**-n * Integral(exp(-t) * t**n, (t, a, oo)), by=substitute(y, t / a - 1, t))
        .eq(exp(a) * a**-n * uppergamma(n + 1, a))
        .qed()
    )


evaluator("inverse_blocking", inverse)
