"""The addition formulas, from the fact that a function with slope 0 is constant; and periods."""

from rss_exact.derive import (
    Calc, Expr, Integral, Theorem, Whole, antiderivative, at, calc, cases, claim, cos, induction, n,
    pi, rearranging, sin, t, u, x, y,
)  # fmt: skip


def constant(term: Expr) -> Theorem:
    """A term in t whose slope is 0 has the same value at 0 and at x."""
    change = term.subs(t, x) - term.subs(t, 0)
    right = calc(change, [x >= 0]).eq(Integral(0, (t, 0, x)), by=antiderivative(term)).eq(0).qed()
    left = calc(change, [x < 0]).eq(-Integral(0, (t, x, 0)), by=antiderivative(term)).eq(0).qed()
    return calc(change).eq(0, by=cases(x >= 0, rearranging(right), rearranging(left))).qed()


@claim("addition", "The addition formulas")
def addition() -> tuple[Theorem, ...]:
    rest = x + y - t
    of_cos = constant(cos(t) * cos(rest) - sin(t) * sin(rest))
    of_sin = constant(sin(t) * cos(rest) + cos(t) * sin(rest))
    return (
        calc(cos(x + y)).eq(cos(x) * cos(y) - sin(x) * sin(y), by=rearranging(of_cos)).qed(),
        calc(sin(x + y)).eq(sin(x) * cos(y) + cos(x) * sin(y), by=rearranging(of_sin)).qed(),
    )


@claim("pythagoras", "sin² + cos² = 1")
def pythagoras() -> Theorem:
    circle = sin(x) ** 2 + cos(x) ** 2
    return calc(circle).eq(1, by=rearranging(constant(circle.subs(x, t)))).qed()


@claim("half-turns", "cos and sin at the multiples of π")
def half_turns() -> tuple[Theorem, ...]:
    def at_every_integer(wave: Expr, value: Expr) -> Theorem:
        onward = calc(wave, [Whole(n), n >= 0]).eq(value, by=induction(n, 0, ratio=-1)).qed()
        by_sign = cases(n >= 0, onward, rearranging(at(onward, n=-n)))
        return calc(wave, [Whole(n)]).eq(value, by=by_sign).qed()

    return at_every_integer(cos(pi * n), (-1) ** n), at_every_integer(sin(pi * n), 0)


@claim("cos-order", "On the circle, cos is the larger the closer its angle is to 0")
def cos_order() -> tuple[Theorem, ...]:
    def closer(low: Expr, high: Expr) -> Calc:
        fall = Integral(sin(u), (u, y, x))
        return calc(cos(x), [y >= 0, low, high]).le(cos(x) + fall).eq(cos(y))

    near = closer(y <= x, x <= pi).qed()
    far = at(near, x=2 * pi - x, y=y)
    both = calc(cos(x), [y >= 0, y <= x, x <= 2 * pi - y]).le(cos(y), by=cases(x <= pi, near, far))
    return (both.qed(),)


@claim("sin-order", "sin x lies between -x and x")
def sin_order() -> tuple[Theorem, ...]:
    return (calc(sin(x), [x >= 0]).le(x).qed(), calc(-x, [x >= 0]).le(sin(x)).qed())
