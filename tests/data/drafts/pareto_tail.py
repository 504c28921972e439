from rss_exact.derive import *


@claim("pareto", "The mean excess of Pareto demand grows with the level")
def excess_over():
    tail = (1 + u) ** -a
    mean = Integral(tail, (u, x, oo)) / tail.subs(u, x)
    given = [a > 1, x >= 0]
    value = calc(mean, given).eq((1 + x) / (a - 1)).qed()
    return value, calc(Derivative((1 + x) / (a - 1), x), given).gt(0).qed()
