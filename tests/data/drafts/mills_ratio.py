from rss_exact.derive import *


@claim("mills", "The normal tail is below its density over x, and close to it")
def mills():
    tail = Integral(exp(-(u**2) / 2), (u, x, oo))
    return (
        calc(tail, [x > 0])
        .le(Integral(u / x * exp(-(u**2) / 2), (u, x, oo)))
        .eq(exp(-(x**2) / 2) / x)
        .qed(),
        calc(Limit(x * exp(x**2 / 2) * tail, x, oo)).eq(1).qed(),
    )
