"""Random variables for derivation files, named as in `sympy.stats`. See docs/probability.md."""

from collections.abc import Iterator

from rss_exact.proof.claims.declarations import Equation, Inequality
from rss_exact.proof.language.quantiles import QUANTILES
from rss_exact.proof.language.random_variables import E, P, RandomVariable, indicator, variance
from rss_exact.proof.language.sympy_functions import mirrored
from rss_exact.proof.language.translation import write, write_condition

__all__ = [
    "Bernoulli", "Binomial", "Die", "Distribution", "E", "Exponential", "FiniteRV", "Gamma",
    "Geometric", "LogNormal", "NegativeBinomial", "Normal", "P", "Poisson", "Uniform", "indicator",
    "variance",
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


class LogNormal(RandomVariable):
    """LogNormal(name, mean, std), where these are the mean and the std of its logarithm."""


class NegativeBinomial(RandomVariable):
    """NegativeBinomial(name, r, p): the failures before success number r, from 0 on."""


class Die(RandomVariable):
    """Die(name, sides=6)."""


class FiniteRV(RandomVariable):
    """FiniteRV(name, {value: chance, …}). A float counts as the decimal that it prints."""


class Distribution(RandomVariable):
    """Distribution(name, mean=, std=, left=, right=): every law with these properties."""

    @staticmethod
    def definition() -> Iterator[Equation]:
        """What the keywords say of the function of which such a variable is made."""
        for known in QUANTILES.values():
            mirrored(known.function)
            given = [write_condition(condition) for condition in known.domain]
            for relation, left, right in known.definition():
                yield (Equation if relation == "=" else Inequality)(
                    write(left), write(right), given
                )
