"""Bounds on a modulus, by which a sum or an integral is seen to converge; and a discriminant."""

from rss_exact.derive import (
    Abs, Expr, Theorem, a, at, b, c, calc, cases, claim, exp, log, theorem, v, x, y,
)  # fmt: skip


@claim("sizes", "A term is no larger than the sizes of its parts allow")
def sizes() -> tuple[Theorem, ...]:
    both = [Abs(x) <= a, Abs(y) <= b]
    product = Abs(x) * Abs(y) + (a - Abs(x)) * b + Abs(x) * (b - Abs(y))
    return (
        calc(Abs(x), [-a <= x, x <= a]).le(a).qed(),
        calc(Abs(x + y), both).le(a + b).qed(),
        calc(Abs(x * y), both).eq(Abs(x) * Abs(y)).le(product).eq(a * b).qed(),
        calc(1 / x, [a > 0, a <= x]).le(1 / x + (x - a) / (a * x)).eq(1 / a).qed(),
        calc(Abs(log(x)), [x >= 1, x <= a]).eq(log(x)).le(x - 1).le(a).qed(),
        calc(exp(x), [Abs(x) <= a]).le(exp(a)).qed(),
        calc(Abs(x), [x**2 <= a]).le(2 * Abs(x) + (Abs(x) - 1) ** 2).eq(1 + x**2).le(1 + a).qed(),
    )


@claim("loss-size", "A loss is no larger than its shape and its point allow")
def loss_size() -> Theorem:
    farthest = at(theorem("loss-order")[2], a=c, c=a, x=-b, y=y)
    whole = calc(v(a, -b), [a >= 0, b >= 0]).eq(a + b).qed()
    size = calc(Abs(v(c, y)), [c >= 0, c <= a, Abs(y) <= b]).eq(v(c, y))
    return size.le(v(a, -b), by=farthest).eq(a + b, by=whole).qed()


@claim("discriminant", "A quadratic form that is not negative at four points has c² ≤ ab")
def discriminant() -> Theorem:
    def form(s: Expr, t: Expr) -> Expr:
        return s**2 * a - 2 * s * t * c + t**2 * b

    given = [form(b, c) >= 0, form(c, a) >= 0, form(1, 1) >= 0, form(1, -1) >= 0]
    by_a, by_b = (
        calc(c**2, [*given, end > 0]).le(c**2 + value / end).eq(a * b).qed()
        for end, value in ((a, form(c, a)), (b, form(b, c)))
    )
    flat = calc(c**2, [*given, a <= 0, b <= 0]).eq(0).le(a * b).qed()
    return calc(c**2, given).le(a * b, by=cases(a > 0, by_a, cases(b > 0, by_b, flat))).qed()
