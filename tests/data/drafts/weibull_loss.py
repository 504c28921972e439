from rss_exact.derive import *

lam = symbols("lam")
density = c / lam * (u / lam) ** (c - 1) * exp(-((u / lam) ** c))


@claim("weibull-loss", "The loss function of Weibull demand")
def loss():
    z = (x / lam) ** c
    result = lam * uppergamma(1 + 1 / c, z) - x * exp(-z)
    return calc(Integral((u - x) * density, (u, x, oo)), [c > 0, lam > 0, x > 0]).eq(result).qed()


evaluator("weibull_loss", loss)
