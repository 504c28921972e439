"""The law of a sum within a family. The tactics merge two variables into one by these."""

from rss_exact.derive import (
    Integral, Sum, Theorem, Whole, a, binomial, c, calc, cases, claim, exp, f, induction, j, k,
    linearity, m, n, oo, pi, split, sqrt, substitute, t, telescope, termwise, theorem, u, x,
)  # fmt: skip


@claim("sum-gamma", "The shapes of gamma variables add")
def gammas() -> Theorem:
    both = Integral(f(a, u) * f(c, x - u), (u, 0, oo))
    return calc(both, [a > 0, c > 0, x > 0]).eq(f(a + c, x)).qed()


@claim("sum-normal", "The variances of normal variables add")
def normals() -> Theorem:
    line, spread = (u, -oo, oo), a + c * t**2
    bell = calc(Integral(exp(-a * u**2), line), [a > 0]).eq(sqrt(pi / a)).qed()
    both, outside = exp(-a * u**2 - c * (x - t * u) ** 2), exp(-a * c * x**2 / spread)
    return (
        calc(Integral(both, line), [a > 0, c > 0])
        .eq(outside * bell.lhs.subs(a, spread), by=[substitute(u, u + c * t * x / spread)])
        .eq(outside * sqrt(pi / spread), by=bell)
        .qed()
    )


@claim("sum-poisson", "The means of Poisson variables add")
def poissons() -> Theorem:
    term, given = binomial(k, j) * a**j * c ** (k - j), [a > 0, c > 0, Whole(k), k >= 0]
    beyond = calc(Sum(term, (j, k + 1, oo)), given).eq(Sum(0, (j, k + 1, oo)), by=termwise())
    return (
        calc(Sum(term, (j, 0, oo)), given, [beyond.eq(0).qed()])
        .eq(Sum(term, (j, 0, k)), by=split(j, k))
        .eq((a + c) ** k, by=theorem("binomial"))
        .qed()
    )


@claim("sum-binomial", "The counts of binomial variables add: Vandermonde's identity")
def binomials() -> Theorem:
    given = [Whole(m), Whole(n), Whole(k), m >= 0, n >= 0, k >= 0]
    term, ratio = binomial(n, j) * binomial(m, k - j), (n + m - k) / (k + 1)
    whole, later = Sum(term, (j, 0, n)), term.subs(k, k + 1)
    by_place = cases(j > k + 1, (), cases(k - j > m))
    recurrence = (
        calc(whole.subs(k, k + 1), given)
        .eq(Sum(later - ratio * term, (j, 0, n)) + ratio * whole, by=linearity)
        .eq(ratio * whole, by=telescope(-j * later / (k + 1), by_place))
        .qed()
    )
    first = calc(whole.subs(k, 0), given).eq(1, by=split(j, 0)).qed()
    step = [recurrence, cases(k > n + m)]
    return calc(whole, given).eq(binomial(n + m, k), by=[induction(k, 0, step, ratio), first]).qed()
