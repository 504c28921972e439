"""`rss_exact.evaluate`, and that SymPy's `evalf` agrees with it on the paper's theorems."""

from contextlib import suppress
from itertools import islice
from random import Random

import numpy as np
import pytest
import sympy
from oracles import agree

from rss_exact import evaluate, fill_rate, theorem
from rss_exact.derive import (
    EK, ET, Derivative, F, Integral, Limit, M, Max, Sum, a, alpha, b, beta, d, erf, exp, f, family,
    function, gamma, i, j, k, log, n, oo, p, pi, q, s, sin, sqrt, u, v, w, x,
)  # fmt: skip
from rss_exact.proof.language.points import meets
from rss_exact.proof.language.translation import read
from rss_exact.proof.theory import paper
from rss_exact.stats import E, Gamma, P, Poisson, variance

X, Y = Gamma("X", a, 1), Gamma("Y", 2, 1)
SYSTEM = {"b": 2, "d": 1, "s": 2, "q": 1}
weight = family("weight")


@pytest.mark.parametrize(
    "expression, values, right",
    [
        (f(2, x) / (1 - F(2, x)), {"x": 700}, "700/701"),
        (f(2, x) / (1 - F(2, x)), {"x": "1e9"}, "1000000000/1000000001"),
        (theorem("3.6").rhs - ET + 1, SYSTEM, "1"),
        (Sum(alpha(j), (j, 1, b)), {"b": 1000, "q": 5000}, "1"),
        (Sum(p(k), (k, 1, 3)) + F(3 * b, q), SYSTEM, "1"),
        (EK.subs(q, sqrt(2)) - sqrt(2), {"b": 1}, "1"),
        (M(1, x) * exp(x), {"x": 0.1}, "2"),
        (F(1, 0.1 * x) + exp(-x / 10), {"x": 3}, "1"),
        (F(1, 1 - erf(20)) / sympy.erfc(20), {}, "1"),
        (Integral(exp(-(log(u) ** 2)) / u, (u, 0, oo)) ** 2 / pi, {}, "1"),
        (Integral(Integral(exp(-u - w), (w, 0, u)), (u, 0, oo)), {}, "1/2"),
        (Derivative(v(a, x), x, 2) / f(a, x), {"a": "1/2", "x": 3}, "1"),
        (Limit(sin(a * x) / x, x, 0), {"a": 3}, "3"),
        (E(Max(X + Y - x, 0)) / v(a + 2, x), {"a": "1/2", "x": 3}, "1"),
        (variance(X) + P(Poisson("N", 1) < 1) * exp(1), {"a": 3}, "4"),
        (Sum(weight(i) * i, (i, 1, n)), {"n": 2, "weight": ["1/4", 0.5]}, "5/4"),
        (gamma(sympy.Symbol("z", positive=True)), {"z": 4, "unused": 1}, "6"),
    ],
    ids=lambda item: str(item)[:40],
)
def test_values(expression, values, right):
    assert agree(evaluate(expression, digits=30, **values), str(sympy.N(right, 50)), 30)


def test_an_exact_zero():
    assert evaluate(F(1, x) + exp(-x) - 1, x=2) == evaluate(E(X) - a, a=2) == evaluate(0) == 0


def test_the_whole_range_and_many_digits():
    assert evaluate(beta, 40, b="0.5", d=1.3, s=2, q=3) == fill_rate("0.5", 1.3, 2, 3, 40)
    low, high = (fill_rate("0.5", 1, x, 3) for x in ("1.41421356237", "1.41421356238"))
    assert low < evaluate(beta.subs(s, sqrt(2)), b="0.5", d=1, q=3) < high
    assert agree(evaluate(F(a, x) + v(a, -x), a=10**5, x=10**9), 1 + 10**5 + 10**9, 14)
    assert agree(evaluate(F(a, x) / erf(sqrt(x)), 10_000, a="1/2", x=3), 1, 10_000)


def test_arrays():
    found = evaluate(beta, b=2, d=1, s=np.array([2.0, 3.0]), q=1)
    assert (found == fill_rate(2, 1, [2, 3], 1)).all()


@pytest.mark.parametrize(
    "expression, values, cause",
    [
        (F(a, x), {"a": 1}, "no value is given for x"),
        (F(2, x), {"x": "two"}, "x is not a number"),
        (1 + log(x - 1), {"x": 1}, r"log\(x - 1\) has no value"),
        (x + 1 / F(2, x), {"x": 0}, r"1/F\(2, x\) has no value: it divides by 0"),
        (beta, SYSTEM | {"q": -1}, "beta has no value.*q ≥ 0"),
        (beta, SYSTEM | {"b": 10**7}, "shapes may reach"),
        (1 + Sum(1 / k, (k, 1, oo)), {}, r"^Sum\(1/k, \(k, 1, oo\)\) cannot be enclosed"),
        (Limit(sin(1 / x), x, 0), {}, "Limit.* cannot be enclosed"),
        (function("g", (x,))(2), {}, r"g\(2\) cannot be enclosed"),
        (sympy.zeta(3), {}, r"zeta\(3\) is not"),
        (X, {"a": 1}, "X stands outside E"),
        (weight(3), {"weight": [1]}, "weight has no member 3"),
        (sympy.Symbol("z", positive=True), {"z": -1}, "assumptions"),
        ("F(2, 1)", {}, "takes a SymPy expression"),
        (x > 1, {"x": 2}, "takes a SymPy expression"),
    ],
    ids=lambda item: str(item)[:30],
)
def test_refusals(expression, values, cause):
    with pytest.raises(ValueError, match=cause):
        evaluate(expression, **values)


def points(found, random):
    """At random, and at q = 0, at d = 0 and at a large s."""
    symbols = sorted(
        {*found.statement.free_symbols}.union(*(c.free_symbols for c in found.conditions)), key=str
    )
    for edge in ({}, {q: 0}, {d: 0}, {s: 300}):
        if edge.keys() <= {*symbols}:
            draws = (
                {
                    z: sympy.Rational(random.randint(-2, 9), random.choice([1, 1, 4]))
                    for z in symbols
                }
                | edge
                for _ in range(300)
            )
            yield from islice((x for x in draws if is_met(found, x)), 1)


def is_met(found, point):
    values = {read(z): read(sympy.S(value)) for z, value in point.items()}
    return all(meets(condition.at(values)) for condition in found.fact.conditions)


@pytest.mark.long
@pytest.mark.parametrize("claim", paper().claims.values(), ids=lambda claim: claim.id)
def test_evalf_of_a_side_agrees_or_stays_unevaluated(claim):
    random = Random(claim.id)
    for found in claim.theorems:
        sides = [x for x in (found.lhs, found.rhs) if not x.has(Derivative, Limit)]
        for point in points(found, random):
            for side in sides:
                if (theirs := side.subs(point, simultaneous=True).evalf()).is_Number:
                    with suppress(ValueError):
                        ours = evaluate(side, 20, **{z.name: x for z, x in point.items()})
                        assert agree(str(theirs), ours, 13) or ours == 0 == theirs.round(100), point


@pytest.mark.long
def test_a_long_series_under_an_integral_ends():
    """The terms of F's series count as steps. The fuzzer found it hanging while they did not."""
    with suppress(ValueError):
        found = evaluate(Integral(F(a - 1, u), (u, -1, x)), digits=20, a=700, x=700)
        assert agree(found, evaluate(v(699, 700) + 1, digits=20), 18)
