"""How powers and roots move."""

from rss_exact.derive import Integral, Theorem, a, at, calc, cases, claim, n, u, x, y


@claim("power-order", "A positive power rises with its base")
def power_order() -> tuple[Theorem, ...]:
    rise = x**a + Integral(a * u ** (a - 1), (u, x, y))
    strictly = calc(x**a, [a > 0, x >= 0, x < y]).lt(rise).eq(y**a).qed()
    weakly = calc(x**a, [a > 0, x >= 0, x <= y]).le(rise).eq(y**a).qed()
    fall = y**a - Integral(a * u ** (a - 1), (u, x, y))
    return (
        weakly,
        strictly,
        calc(y**a, [a <= 0, x > 0, x <= y]).le(fall).eq(x**a).qed(),
        calc(y**a, [a < 0, x > 0, x < y]).lt(fall).eq(x**a).qed(),
    )


@claim("root-order", "Numbers that are not negative are ordered as their powers are")
def root_order() -> tuple[Theorem, ...]:
    given = [n > 0, x >= 0, y >= 0]
    weakly, strictly = (at(power_order[place], a=n, x=y, y=x) for place in (1, 0))
    return (
        calc(x, [*given, x**n <= y**n]).le(y, by=cases(x <= y, (), weakly)).qed(),
        calc(x, [*given, x**n < y**n]).lt(y, by=cases(x < y, (), strictly)).qed(),
    )
