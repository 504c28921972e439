from rss_exact.derive import *

h, g = symbols("h g")
cost = function("cost", (x, a, h, g), given=[a > 0], body=h * surplus(a, x) + g * v(a, x))


@claim("newsvendor", "The cost is convex, and its slope rises to h")
def slope():
    given = [a > 0, h > 0, g > 0]
    return (
        calc(Derivative(cost(x), x), given).eq((h + g) * F(a, x) - g).qed(),
        calc(0, [*given, x > 0]).lt(Derivative(cost(x), (x, 2))).qed(),
        calc(Limit(cost(x) / x, x, oo), given).eq(h).qed(),
    )
