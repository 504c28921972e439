"""For any demand: the fill rate of base stock (the paper's Section 2), and Scarf's bound."""

from rss_exact.derive import (
    Abs, Calc, Expr, Max, Min, Theorem, a, assume, b, calc, claim, d, s, sqrt, symbols, v, x,
)  # fmt: skip
from rss_exact.stats import Distribution, E, Gamma

mu, sigma = symbols("mu sigma")

assume(
    "def-any-law",
    "The moments of a Distribution, whose quantile function is otherwise any function",
    *Distribution.definition(),
    kind="definition",
)


@claim("any-demand", "The fill rate at q = 0, for any demand that is not negative")
def any_demand() -> Theorem:
    """Y is the demand in a period and Z that in the lead time. At q = 0, S is s."""
    Y, Z = Distribution("Y", mean=b, left=0), Distribution("Z", mean=d, left=0)
    sold, late = Min(Y, Max(s - Z, 0)), E(Max(Y + Z - s, 0)) - E(Max(Z - s, 0))
    given = [b > 0, d >= 0]
    sales = calc(E(sold), given).eq(E(Y) - late).qed()
    return calc(E(sold) / E(Y), given).eq(1 - late / E(Y), by=sales).qed()


def scarf(demand: Expr, mean: Expr, variance: Expr, given: list) -> Calc:
    """Scarf (1958). The mean distance from x is at most the root of its mean square."""
    return (
        calc(E(Max(demand - x, 0)), given)
        .eq((E(Abs(demand - x)) + mean - x) / 2)
        .le((sqrt(E((demand - x) ** 2)) + mean - x) / 2)
        .eq((sqrt(variance + (x - mean) ** 2) - (x - mean)) / 2)
    )


@claim("scarf", "Scarf's bound on the mean shortage, for any law")
def for_any_law() -> Theorem:
    return scarf(Distribution("D", mean=mu, std=sigma), mu, sigma**2, [sigma >= 0]).qed()


@claim("scarf-gamma", "Scarf's bound on v")
def for_gamma_demand() -> Theorem:
    bound = scarf(Gamma("X", a, 1), a, a, [a > 0]).qed()
    return calc(v(a, x), [a > 0]).eq(bound.lhs).le(bound.rhs, by=bound).qed()
