"""Integrals of the kinds that are hard to enclose, each with its value in closed form."""

from rss_exact.derive import *

INTEGRALS = {
    "slower": (Integral(x * u ** Rational(-101, 100), (u, 1, oo)), "100*x"),
    "slow_log": (Integral(x * log(u) * u ** Rational(-11, 10), (u, 1, oo)), "100*x"),
    "shifted": (Integral((x + u) ** Rational(-21, 20), (u, 0, oo)), "20*x**(-1/20)"),
    "spike": (Integral(exp(-(10**12) * (u - 50 * x) ** 2), (u, -oo, oo)), "sqrt(pi)/10**6"),
    "cauchy": (Integral(1 / (Rational(1, 10**12) + (u - x) ** 2), (u, 0, 2 * x)), "2*10**6*atan(10**6*x)"),
    "narrow": (Integral(u * f(50000 * x, u), (u, 0, oo)), "50000*x"),
    "far_tail": (Integral(f(3, u), (u, 1000 * x, oo)), "uppergamma(3, 1000*x)/2"),
    "small": (Integral(exp(-3000 * x - u), (u, 0, 1)), "exp(-3000*x)*(1 - exp(-1))"),
    "logs": (Integral(x * (1 - u) ** Rational(-99, 100) * log(1 - u) ** 3, (u, 0, 1)), "-6*10**8*x"),
    "waves": (Integral(sin(u) ** 12 * exp(-x * u), (u, 0, oo)), "factorial(12)/x/Product(x**2 + 4*k**2, (k, 1, 6)).doit()"),
    "renewal": (Integral(F(u, 100 * x), (u, 0, oo)), "100*x + 1/2"),
    "densities": (Integral(f(u, 50 * x), (u, 0, oo)), "1"),
}

for name, (integral, _) in INTEGRALS.items():
    value = function(name, (x,), given=[x > 0], body=integral)
    chain = calc(value(x), [x > 0]).eq(integral)
    evaluator(name, claim(name, name)(chain.qed))
