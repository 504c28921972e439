"""The addition formulas, from the fact that a function with slope 0 is constant; and periods."""

from collections.abc import Callable

from rss_exact.derive import (
    Calc, Expr, Integral, Rational, Theorem, Whole, antiderivative, at, atan, calc, cases, claim,
    cos, induction, n, pi, rearranging, sin, sqrt, t, u, x, y,
)  # fmt: skip


def constant(term: Callable[[Expr], Expr]) -> Theorem:
    """A function whose slope is 0 has the same value at 0 and at x."""
    change, by_slope = term(x) - term(Rational(0)), antiderivative(term(t))
    right = calc(change, [x >= 0]).eq(Integral(0, (t, 0, x)), by=by_slope).eq(0).qed()
    left = calc(change, [x < 0]).eq(-Integral(0, (t, x, 0)), by=by_slope).eq(0).qed()
    return calc(change).eq(0, by=cases(x >= 0, rearranging(right), rearranging(left))).qed()


@claim("addition", "The addition formulas")
def addition() -> tuple[Theorem, ...]:
    of_cos = constant(lambda t: cos(t) * cos(x + y - t) - sin(t) * sin(x + y - t))
    of_sin = constant(lambda t: sin(t) * cos(x + y - t) + cos(t) * sin(x + y - t))
    return (
        calc(cos(x + y)).eq(cos(x) * cos(y) - sin(x) * sin(y), by=rearranging(of_cos)).qed(),
        calc(sin(x + y)).eq(sin(x) * cos(y) + cos(x) * sin(y), by=rearranging(of_sin)).qed(),
    )


@claim("pythagoras", "sin² + cos² = 1")
def pythagoras() -> Theorem:
    circle = constant(lambda t: sin(t) ** 2 + cos(t) ** 2)
    return calc(sin(x) ** 2 + cos(x) ** 2).eq(1, by=rearranging(circle)).qed()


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


@claim("sine-signs", "Within half a turn, an angle has the sign of its sine")
def sine_signs() -> tuple[Theorem, ...]:
    above = calc(x, [x < pi, sin(x) <= 0]).le(0).qed()
    odd = calc(sin(-x, evaluate=False), [sin(x) >= 0]).eq(-sin(x)).le(0).qed()
    below = calc(-x, [x > -pi, sin(x) >= 0], [odd]).le(0, by=at(above, x=-x))
    return above, below.qed()


@claim("of-atan", "cos and sin of an arctangent")
def of_atan() -> tuple[Theorem, ...]:
    def turned(t: Expr) -> tuple[Expr, Expr]:
        return cos(atan(t), evaluate=False), sin(atan(t), evaluate=False)

    along = constant(lambda t: (turned(t)[0] + t * turned(t)[1]) / sqrt(1 + t**2))
    across = constant(lambda t: (turned(t)[1] - t * turned(t)[0]) / sqrt(1 + t**2))
    (cosine, sine), length = turned(x), sqrt(1 + x**2)
    tangent = calc(sine / length).eq(x * cosine / length, by=rearranging(across)).qed()
    unit = calc(1).eq((cosine + x * sine) / length, by=rearranging(along))
    first = calc(cosine).eq(1 / length, by=unit.eq(cosine * length, by=tangent).qed()).qed()
    return first, calc(sine).eq(x * cosine, by=tangent).eq(x / length, by=first).qed()
