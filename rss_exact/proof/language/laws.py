"""The laws of random variables, each as the sum or the integral that averages over it."""

from collections.abc import Callable
from typing import NamedTuple

from rss_exact.proof.kernel.function_table import PI, binomial, exp, f
from rss_exact.proof.kernel.terms import (
    HALF, NEGATIVE_OO, ONE, OO, ZERO, Condition, Function, Range, Term, if_positive, integer,
    symbol,
)  # fmt: skip
from rss_exact.proof.language.vocabulary import factorial

Outcome = Callable[[Term], Term]  # the term to be averaged, at a value of the variable


class Law(NamedTuple):
    valid: Function  # 1 where the parameters are in range, and undefined elsewhere
    mean: Callable[..., Term]  # of an outcome, given a symbol to bind and the parameters
    support: Callable[..., tuple[Condition, ...]] = lambda value, *_: (value >= 0,)


def _valid(name: str, parameters: tuple[Term, ...], *domain: Condition) -> Function:
    return Function(name, parameters, domain, ONE)


def _gamma(g: Outcome, u: Term, shape: Term, scale: Term) -> Term:
    return if_positive(
        shape, Range("Integral", u, ZERO, OO).of(f(shape, u) * g(scale * u)), g(ZERO)
    )


def _exponential(g: Outcome, u: Term, rate: Term) -> Term:
    return Range("Integral", u, ZERO, OO).of(f(1, u) * g(u / rate))


def _uniform(g: Outcome, u: Term, left: Term, right: Term) -> Term:
    return Range("Integral", u, left, right).of(g(u)) / (right - left)


def _normal(g: Outcome, u: Term, mean: Term, std: Term) -> Term:
    weighted = exp(-(u**2) / 2) * g(mean + std * u)
    return Range("Integral", u, NEGATIVE_OO, OO).of(weighted) / (2 * PI) ** HALF


def _poisson(g: Outcome, k: Term, mean: Term) -> Term:
    return exp(-mean) * Range("Sum", k, ZERO, OO).of(mean**k / factorial(k) * g(k))


def _bernoulli(g: Outcome, _: Term, p: Term) -> Term:
    return p * g(ONE) + (1 - p) * g(ZERO)


def _binomial(g: Outcome, k: Term, n: Term, p: Term) -> Term:
    return Range("Sum", k, ZERO, n).of(binomial(n, k) * p**k * (1 - p) ** (n - k) * g(k))


def _geometric(g: Outcome, k: Term, p: Term) -> Term:
    return p * Range("Sum", k, ZERO, OO).of((1 - p) ** k * g(k + 1))


shape, scale, rate, left, right, mean, std, n, p = map(
    symbol, ("shape", "scale", "rate", "left", "right", "mean", "std", "n", "p")
)
LAWS = {
    law.valid.name: law
    for law in (
        Law(_valid("Gamma", (shape, scale), shape >= 0, scale > 0), _gamma),
        Law(_valid("Exponential", (rate,), rate > 0), _exponential),
        Law(_valid("Uniform", (left, right), left < right), _uniform, lambda x, lo, _: (x >= lo,)),
        Law(_valid("Normal", (mean, std), std > 0), _normal, lambda *_: ()),
        Law(_valid("Poisson", (mean,), mean >= 0), _poisson),
        Law(_valid("Bernoulli", (p,), p >= 0, p <= 1), _bernoulli),
        Law(_valid("Binomial", (n, p), integer(n), n >= 0, p >= 0, p <= 1), _binomial),
        Law(_valid("Geometric", (p,), p > 0, p <= 1), _geometric),
    )
}
FINITE = ("Bernoulli", "Binomial")


def described() -> str:
    """The definitions, for the trusted base."""
    g = Function("g", (x := symbol("x"),))
    lines = (
        f"{law.valid(*law.valid.parameters)} for {', '.join(map(str, law.valid.domain))}: "
        f"{law.mean(g, x, *law.valid.parameters)}"
        for law in LAWS.values()
    )
    return (
        "E(g(X)) is, for X ~ " + "; for X ~ ".join(lines) + ". If(t, A, B) is A for t > 0, else B. "
        "Several variables are averaged one after the other, a random parameter last, and the "
        "average of a bound on |g| must converge too. The indicator of x ≥ 0 is F(0, x), P(A) is "
        "the mean of A's, E(g, A) = E(g·indicator(A))/P(A), and variance(g) = E(g**2) - E(g)**2"
    )
