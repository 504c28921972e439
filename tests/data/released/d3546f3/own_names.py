from rss_exact.derive import *

E, P, h, level, Limit = symbols("E P h S Limit")
g_k = function("g_k", (x,), given=[x > 0], body=Integral(exp(-(u**2)) * erf(u), (u, 0, x)))
upper = function("upper", (a, x), given=[a > 0, x >= 0], body=uppergamma(a, x))


@claim("own-symbols", "Symbols that are called as other things are")
def own_symbols():
    cost = h * surplus(a, level) + P * v(a, level) + E * Limit
    return calc(cost, [a > 0]).eq((h + P) * v(a, level) + h * (level - a) + E * Limit).qed()


@claim("p-meaning", "An id that the paper does not have")
def special():
    return calc(upper(a, x), [a > 0, x >= 0]).eq(gamma(a) * (1 - F(a, x)), by=upper).qed()


@claim("bell", "An integral")
def bell():
    return calc(g_k(x), [x > 0]).eq(g_k.body, by=g_k).qed()


@claim("shifted", "A quantity of the paper")
def shifted():
    return calc(2 * beta, REAL_B).eq(2 - 2 * ET / (b * EK)).qed()


evaluator("cost", own_symbols)
evaluator("upper", special)
evaluator("bell", bell)
evaluator("doubled", shifted)
