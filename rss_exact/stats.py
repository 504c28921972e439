"""Random variables for derivation files, named as in `sympy.stats`. See docs/probability.md."""

from rss_exact.proof.language.random_variables import E, P, RandomVariable, indicator, variance

__all__ = [
    "Bernoulli", "Binomial", "E", "Exponential", "Gamma", "Geometric", "Normal", "P", "Poisson",
    "Uniform", "indicator", "variance",
]  # fmt: skip


class Gamma(RandomVariable):
    """Gamma(name, shape, scale). Shape 0 is a point mass at 0."""


class Exponential(RandomVariable):
    """Exponential(name, rate)."""


class Uniform(RandomVariable):
    """Uniform(name, left, right)."""


class Normal(RandomVariable):
    """Normal(name, mean, std)."""


class Poisson(RandomVariable):
    """Poisson(name, mean)."""


class Bernoulli(RandomVariable):
    """Bernoulli(name, p): 1 with chance p, and else 0."""


class Binomial(RandomVariable):
    """Binomial(name, n, p)."""


class Geometric(RandomVariable):
    """Geometric(name, p): the number of the first success, from 1 on."""
