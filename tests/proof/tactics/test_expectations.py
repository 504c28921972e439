"""Expectations in `check`: families, any law, the classical inequalities, and their limits.

The first statements of `laws.txt` include facts from SymPy's tests and issues, and from stockpyl.
"""

import re
from fractions import Fraction
from random import Random

import pytest
from oracles import ROOT

from rss_exact import check

LINES = (ROOT / "tests/data/statements/laws.txt").read_text(encoding="utf-8").splitlines()
FIRST = 4  # of them are in the short tests


def checked(line):
    text, *where = line.split(" ; ")
    return check(text, where, time_limit=90)


@pytest.mark.parametrize(
    "line",
    [x if n < FIRST else pytest.param(x, marks=pytest.mark.long) for n, x in enumerate(LINES)],
)
def test_proved(line):
    assert checked(line).verdict == "proved"


@pytest.mark.parametrize(
    "line",
    [
        "E(U, U > 1/2) == 1/2 ; U ~ Uniform(0, 1)",
        "P(X + Y <= 1) == 1/3 ; X, Y ~ Uniform(0, 1)",
        "P(X + Y <= x) == P(Z <= x) ; X, Y ~ Normal(0, 1) ; Z ~ Normal(0, 2)",
        "P(D >= x) <= mu/x ; D ~ Distribution(mean=mu)",
        "P(A <= x) == P(B <= x) ; A, B ~ Distribution(mean=mu, std=sigma)",
        "P(A < B) == 1/2 ; A, B ~ Distribution(mean=0, std=1)",
        "P(D > x) == P(D >= x) ; D ~ Distribution(mean=mu, std=sigma)",
        "P(D >= mu) >= 1/4 ; D ~ Distribution(mean=mu, std=sigma, left=0)",
        "E(Max(D - mu, 0)) <= sigma/3 ; D ~ Distribution(mean=mu, std=sigma)",
        "E(D, D > 0) <= 2*mu ; D ~ Distribution(mean=mu, left=0) ; P(D > 0) > 0",
    ],
)
def test_refuted(line):
    assert checked(line).verdict == "refuted"


def test_a_counterexample_names_a_law_that_has_the_moments():
    found = checked("P(D >= mu) >= 1/4 ; D ~ Distribution(mean=mu, std=sigma, left=0)")
    values = found.counterexample.values
    pairs = [tuple(map(Fraction, x)) for x in re.findall(r"([-\d/]+): ([\d/]+)", values["D"])]
    mean, std = Fraction(values["mu"]), Fraction(values["sigma"])
    assert sum(p for _, p in pairs) == 1 and min(pairs)[0] >= 0
    assert sum(p * x for x, p in pairs) == mean
    assert sum(p * (x - mean) ** 2 for x, p in pairs) == std**2
    assert sum(p for x, p in pairs if x >= mean) < Fraction(1, 4)


@pytest.mark.long
@pytest.mark.parametrize(
    "line",
    [
        "E(D^2) >= mu^2 ; D ~ Distribution(mean=mu)",
        "E(D^3) == E(D^3) ; D ~ Distribution(mean=mu, std=sigma)",
        "E(1/D) > 0 ; D ~ Distribution(mean=mu, left=0)",
        "E(exp(D)) >= exp(mu) ; D ~ Distribution(mean=mu, std=sigma)",
        "E(D) >= 0 ; D ~ Distribution(left=0)",
        "E(D) == mu*l ; L ~ Distribution(mean=l, left=0) ; D ~ Distribution(mean=mu*L)",
        "E(D, D > x) >= x ; D ~ Distribution(mean=mu)",
        "diff(E(D^2), mu) == 2*mu ; D ~ Distribution(mean=mu, left=0, right=1) ; mu < 1",
    ],
)
def test_what_has_no_value_under_some_law_is_not_proved(line):
    found = checked(line)
    assert found.verdict == "undecided" and "q_" not in found.reason


@pytest.mark.parametrize(
    "line",
    [
        "E(D) == mu ; D ~ Distribution(mean=mu, left=1)",
        "E(D) == 2 ; D ~ Distribution(mean=2, std=3, left=0, right=4)",
        "E(D) == 0 ; D ~ Distribution(mean=0, std=1, left=0)",
        "P(D > 0) <= 1 ; D ~ Distribution(left=2, right=1)",
        "E(D - D) == 0 ; D ~ Distribution(mean=0, std=-1)",
        "E(D) == 1.2 ; D ~ FiniteRV({0: 0.5, 2: 0.6})",
        "E(D) == p ; D ~ Bernoulli(p)",
        "E(D) == (x + 1)/2 ; D ~ Die(x)",
    ],
)
def test_parameters_out_of_range_are_named(line):
    found = checked(line)
    assert found.verdict == "undecided" and "the law of D is in range only where" in found.reason


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("X == 1 ; X ~ Die(6)", "X stands outside"),
        ("E(X) == 1 ; X ~ Die(6) ; X > 2", "X stands outside"),
        ("E(X) == 1 ; X ~ Die(6) ; X real", "X is a random variable"),
        ("E(X) == 1 ; X ~ Die(6) ; X ~ Die(4)", "two laws"),
        ("E(X) == 1 ; X, Y ~ Die(6)", "Y has a law, but"),
        ("E(X) == 1 ; X ~ Poisson(Y) ; Y ~ Poisson(X)", "depends on itself"),
        ("E(X) == 1 ; X ~ Poisson(E(X))", "depends on itself"),
        ("E(X) == 1 ; X ~ Cauchy(0, 1)", "one of Gamma"),
        ("E(X) == 1 ; X ~ Gamma(1)", "takes shape and scale"),
        ("E(X) == 1 ; X ~ Distribution(std=1)", "std needs mean"),
        ("E(X) == 1 ; X ~ FiniteRV({1: 0.5, 1: 0.5})", "listed twice"),
        ("E(X) == 1 ; X ~ Poisson({1: 1})", "only FiniteRV"),
        ("P(X > 1 & X < 3) == 1 ; X ~ Die(6)", "in brackets"),
        ("P(X > 2 | X > 1) == 1 ; X ~ Die(6)", "in brackets"),
        ("P(X) == 1 ; X ~ Die(6)", "an event is a comparison"),
        ("E(Sum(X, (k, 1, 2))) == 3 ; X ~ Poisson(k)", "bound here"),
        ("Sum(E(X), (k, 1, 2)) == 2*k ; X ~ Poisson(k)", "bound in one place and free"),
        ("Sum(X, (X, 1, 2)) == E(X) ; X ~ Die(6)", "cannot be bound"),
    ],
)
def test_misuse_is_named(line, cause):
    with pytest.raises(ValueError, match=cause):
        checked(line)


def test_the_laws_are_among_the_conditions():
    found = checked("E(D) == c*l ; D ~ Poisson(c*L) ; L ~ Distribution(left=0, mean=l)")
    assert found.verdict == "proved" and found.tried_at >= 8
    assert found.conditions[-2:] == [
        "D ~ Poisson(c*L)",
        "L ~ Distribution(mean=l, left=0) (any such law)",
    ]
    assert r"\text{E(D)}" in found._repr_latex_()
    assert check(found.statement, found.conditions).conditions == found.conditions


def test_a_law_may_have_the_index_of_a_sum_around_it():
    assert checked("Sum(E(X), (k, 1, n)) == n*(n + 1)/2 ; X ~ Poisson(k)").verdict == "proved"


def test_names_that_are_not_called_stay_what_they_were():
    found = checked("E*P(X > 0) + P == exp(1) + P ; X ~ Gamma(a, 1)")
    assert found.verdict == "proved" and "P > 0" in found.conditions


SEVERAL = [x for x in LINES if x.count("~") > 1 or re.search(r"\w, ?\w ~", x)]


@pytest.mark.long
@pytest.mark.parametrize("seed", range(60))
def test_a_verdict_does_not_depend_on_names(seed):
    """Variables are bound in the order of their names, so that order is shuffled."""
    random = Random(seed)
    text, *where = (line := random.choice(SEVERAL)).split(" ; ")
    labels = [x.strip() for law in where if "~" in law for x in law.split("~")[0].split(",")]
    names = dict(zip(labels, random.sample(["Aa", "Ip", "Lead", "Zz"], len(labels)), strict=True))
    text, *where = re.sub(r"\b\w+\b(?!\()", lambda x: names.get(x[0], x[0]), line).split(" ; ")
    assert check(text, random.sample(where, len(where)), time_limit=90).verdict == "proved"
