from rss_exact.derive import *

r = symbols("r")


@claim("annuity", "Without interest, the present value is the plain total")
def annuity():
    value = Integral((q - t) * exp(-r * t), (t, 0, q))
    return (
        calc(Limit(value, r, 0), [q > 0])
        .eq(Limit((r * q - 1 + exp(-r * q)) / r**2, r, 0))
        .eq(q**2 / 2)
        .qed()
    )
