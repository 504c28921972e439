"""Order: how exp, log, F and the loss functions move. `.le` and `.lt` find these by themselves."""

from rss_exact.derive import (
    Expr, F, Integral, Ne, Theorem, a, at, b, c, calc, cases, claim, exp, f, linearity, log, oo,
    surplus, termwise, u, v, x, y,
)  # fmt: skip

from .gamma_functions import loss_integrals


def touching(lower: Expr, upper: Expr, point: int, given: list) -> object:
    """Their gap is 0 at the point, and grows on both sides of it."""
    slope = (upper - lower).diff(x).subs(x, u).factor()
    right, left = (
        calc(lower, [*given, side]).lt(lower + gap).eq(upper).qed()
        for side, gap in (
            (x > point, Integral(slope, (u, point, x))),
            (x < point, Integral(-slope, (u, x, point))),
        )
    )
    return cases(x > point, right, cases(x < point, left))


@claim("exp-order", "exp rises, and lies above its tangent at 0")
def exp_order() -> tuple[Theorem, ...]:
    tangent = touching(1 + x, exp(x), 0, [])
    return (
        calc(1 + x).le(exp(x), by=tangent).qed(),
        calc(1 + x, [Ne(x, 0)]).lt(exp(x), by=tangent).qed(),
        calc(exp(x), [x <= y]).le(exp(x) + Integral(exp(u), (u, x, y))).eq(exp(y)).qed(),
        calc(exp(x), [x < y]).lt(exp(x) + Integral(exp(u), (u, x, y))).eq(exp(y)).qed(),
    )


@claim("log-order", "log rises, and lies below its tangent at 1")
def log_order() -> tuple[Theorem, ...]:
    rise = log(x) + Integral(1 / u, (u, x, y))
    return (
        calc(log(x), [x > 0]).le(x - 1, by=touching(log(x), x - 1, 1, [x > 0])).qed(),
        calc(1 - 1 / x, [x > 0]).le(log(x), by=touching(1 - 1 / x, log(x), 1, [x > 0])).qed(),
        calc(log(x), [x > 0, x <= y]).le(rise).eq(log(y)).qed(),
        calc(log(x), [x > 0, x < y]).lt(rise).eq(log(y)).qed(),
    )


def product(rising: object) -> Theorem:
    """A sum stays below x only if both its parts do."""
    return (
        calc(F(a + b, x), [a >= 0, b > 0, x >= 0])
        .eq(Integral(f(b, u) * F(a, x - u), (u, 0, x)))
        .le(Integral(f(b, u) * F(a, x), (u, 0, x)), by=rising)
        .eq(F(a, x) * F(b, x))
        .qed()
    )


@claim("F-order", "F rises with its argument, and falls with its shape")
def F_order() -> tuple[Theorem, ...]:
    rise = F(a, x) + Integral(f(a, u), (u, x, y))
    weakly = calc(F(a, x), [a > 0, x <= y]).le(rise).eq(F(a, y)).qed()
    in_argument = calc(F(a, x), [a >= 0, x <= y]).le(F(a, y), by=weakly).qed()
    strictly = (
        calc(F(c, x), [a >= 0, a < c, x > 0])
        .le(F(a, x) * F(c - a, x), by=at(product(in_argument), a=a))
        .lt(F(a, x))
        .qed()
    )
    in_shape = calc(F(c, x), [a >= 0, a <= c]).le(F(a, x), by=strictly).qed()
    both = calc(F(c, x), [a >= 0, a <= c, x <= y]).le(F(a, x), by=in_shape)
    return (
        both.le(F(a, y), by=in_argument).qed(),
        calc(F(a, x), [a > 0, x >= 0, x < y]).lt(rise).eq(F(a, y)).qed(),
        strictly,
    )


@claim("F-bounds", "F is submultiplicative in its shape, and Markov's inequality")
def F_bounds() -> tuple[Theorem, ...]:
    start = calc(x * (1 - F(a, x)), [a >= 0]).eq(a * (1 - F(a + 1, x)) - v(a, x))
    markov = start.le(a * (1 - F(a + 1, x))).le(a).qed()
    return product(F_order[0]), calc(1 - F(a, x), [a >= 0, x > 0], [markov]).le(a / x).qed()


@claim("loss-order", "v falls with its argument and rises with its shape; surplus does the reverse")
def loss_order() -> tuple[Theorem, ...]:
    given, apart = [a >= 0, a <= c, x <= y], F(a, u) - F(c, u)
    mass = loss_integrals[0]
    tail = calc(v(a, x), [a >= 0]).eq(Integral(1 - F(a, u), (u, x, oo))).qed()
    return (
        calc(0, [a >= 0]).le(Integral(F(a, u), (u, -abs(x), x))).eq(surplus(a, x)).qed(),
        calc(0, [a >= 0, x > 0]).lt(Integral(F(a, u), (u, 0, x))).eq(surplus(a, x), by=mass).qed(),
        calc(v(a, y), given)
        .le(v(a, y) + Integral(1 - F(a, u), (u, x, y)))
        .eq(v(a, x), by=[linearity, mass])
        .eq(tail.rhs, by=tail)
        .le(tail.rhs.subs(a, c), by=termwise())
        .eq(v(c, x), by=tail)
        .qed(),
        calc(surplus(c, x), given)
        .le(surplus(c, x) + Integral(apart, (u, -abs(x), x)) + Integral(F(a, u), (u, x, y)))
        .eq(surplus(a, y))
        .qed(),
    )
