"""Seeded properties of the evaluators."""

from fractions import Fraction

import mpmath
import pytest
from hypothesis import example, given, settings, strategies as st
from oracles import agree, between, by_quadrature, log_uniform, loss, real

import rss_exact
from rss_exact import (
    enclosure, expected_cycle_length, expected_shortage, fill_rate, reorder_policy,
    tijms_groenevelt, unfilled_fraction,
)  # fmt: skip
from rss_exact.derive import F, Rational, alpha, v
from rss_exact.numeric.inputs import exact
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.kernel.terms import symbol
from rss_exact.proof.language.enclosures import enclose
from rss_exact.values.quantities import STANDARD

whole_b = st.integers(1, 12)
any_b = whole_b | between(Fraction(1, 2), 6)
shapes, stocks, gaps = between(0, 12), between(-10, 25), between(0, 15)
positive = between(Fraction(1, 16), 20)

wide = st.fixed_dictionaries(
    {
        "b": log_uniform(0, 3).map(int),
        "d": st.just(0) | log_uniform(-12, 4),
        "s": log_uniform(-12, 5) | log_uniform(-12, 4).map(lambda x: -x),
        "q": st.just(0) | log_uniform(-12, 7),
    }
)
fractional = st.fixed_dictionaries(
    {
        "b": log_uniform(0, 2).map(lambda x: x / 2),
        "d": st.just(0) | log_uniform(-6, 2),
        "s": log_uniform(-6, 1) | log_uniform(-6, 1).map(lambda x: -x),
        "q": log_uniform(-6, 1),
    }
)


@pytest.fixture(autouse=True, scope="module")
def sixty_digits():
    with mpmath.workdps(60):
        yield


def value(function, *arguments):
    return mpmath.mpf(function(*map(Rational, arguments)).evalf(60))


@given(st.integers(0, 30), positive)
def test_recursion_3_4(k, q):
    term = real(q) ** k * mpmath.exp(-real(q)) / mpmath.factorial(k)
    assert agree(value(F, k + 1, q) + term, value(F, k, q), 55)


@given(shapes, stocks)
def test_recursion_6_5(a, x):
    low, middle, high = (value(v, a + n, x) for n in range(3))
    assert agree(real(a + 1) * high, real(a + x + 2) * middle - real(x) * low, 50)


@given(whole_b, positive)
def test_cycle_probabilities_add_up_to_one(b, q):
    chance = rss_exact.theorem("3.3").theorems[1].fact.rhs
    with Arb(200) as ar:
        point = {symbol("b"): ar.ratio(b), symbol("q"): ar.rational(q)}
        p = {
            k: enclose(chance, {**point, symbol("k"): ar.ratio(k)}, ar) for k in range(1, 130 // b)
        }
        assert agree(sum(p.values()).mid(), 1, 20)
        assert agree(sum(k * p[k] for k in p).mid(), expected_cycle_length(b, q), 20)


@given(whole_b, st.just(0) | log_uniform(-9, 9))
def test_weights_add_up_to_one(b, q):
    assert agree(sum(value(alpha, j, b, q) for j in range(1, b + 1)), 1, 55)


@given(any_b, shapes, stocks)
def test_reduction_at_q_0(b, d, s):
    with mpmath.workdps(120):
        shortage = loss(d + b, s) - loss(d, s)
        assert agree(expected_shortage(b, d, s, 0, 40), shortage, 40)
        assert abs(fill_rate(b, d, s, 0, 40) - (1 - shortage / real(b))) < 1e-40


@given(shapes, stocks, gaps)
def test_reduction_at_b_1(d, s, q):
    assert agree(expected_shortage(1, d, s, q), loss(d + 1, s) - loss(d, s + q), 40)
    assert agree(expected_cycle_length(1, q), real(1 + q), 55)


@given(whole_b, positive, gaps)
def test_reduction_at_d_0(b, s, q):
    mixture = sum(value(alpha, j, b, q) * loss(j, s) for j in range(1, b + 1))
    assert agree(expected_shortage(b, 0, s, q), mixture, 50)


@given(any_b, shapes, stocks, gaps, between(Fraction(1, 16), 3))
def test_the_fill_rate_is_a_fraction_that_rises_with_s(b, d, s, q, step):
    low, high = fill_rate(b, d, s, q, 30), fill_rate(b, d, s + step, q, 30)
    assert 0 <= low <= high <= 1
    assert (low < high) is (s + step + q > 0)


@given(st.integers(1, 6) | between(1, 6), between(0, 6), between(-3, 8), between(0, 6))
def test_against_quadrature_of_the_model(b, d, s, q):
    shortage, length = by_quadrature(*map(float, (b, d, s, q)))
    assert abs(expected_shortage(b, d, s, q, 15) - shortage) < 1e-6
    assert abs(expected_cycle_length(b, q, 15) - length) < 1e-6


@given(any_b, between(1, 6), between(0, 10), gaps)
def test_the_approximation_is_6_2(b, d, s, q):
    def second_loss(a):
        tails = [mpmath.gammainc(real(a + n), real(s), regularized=True) for n in range(3)]
        return real(a * (a + 1)) * tails[2] - real(2 * a * s) * tails[1] + real(s * s) * tails[0]

    defined = 1 - (second_loss(b + d) - second_loss(d)) / real((2 * q + b + 1) * b)
    assert abs(tijms_groenevelt(b, d, s, q, 50) - defined) < 1e-45


def both_backends_agree(point, digits):
    for quantity in (fill_rate, unfilled_fraction, expected_shortage):
        certified = quantity(**point, digits=digits)
        assert agree(quantity(**point, digits=digits, backend="mpmath"), certified, digits)


@settings(max_examples=100)
@given(wide)
def test_mpmath_and_arb_agree(point):
    both_backends_agree(point, 30)


@settings(max_examples=8)
@given(fractional)
def test_mpmath_and_arb_agree_for_a_real_b(point):
    both_backends_agree(point, 12)


@settings(max_examples=200)
@given(wide | fractional, st.sampled_from([*STANDARD, "cycle_service_level", "mean_undershoot"]))
def test_an_enclosure_holds_the_finer_value(point, name):
    coarse, fine = (enclosure(name, digits=digits, **point) for digits in (30, 100))
    with Arb(1000):
        assert coarse.contains(fine.mid())
        assert coarse.rad() <= abs(fine.mid()) / 10**30


targets = log_uniform(-3, 0) | log_uniform(-12, 0).map(lambda x: 1 - x)


@given(whole_b | st.just(Fraction(5, 2)), shapes, gaps, targets)
@example(2, 1, 5, Fraction(1, 1000))
@example(2, 1, 5, 1 - Fraction(1, 10**12))
def test_the_reorder_point_meets_the_target(b, d, q, target):
    found = reorder_policy(b, d, q, target, 20)
    s = exact(found["reorder_point"], "s")
    unit = abs(s) / 10**20
    assert fill_rate(b, d, s - unit, q, 45) < real(target) < fill_rate(b, d, s + unit, q, 45)
    assert agree(fill_rate(b, d, s, q, 20), real(target), 15)
    assert agree(found["order_up_to"], real(s + q), 17)
    assert agree(found["safety_factor"], real(s - b - d) / mpmath.sqrt(real(b + d)), 15)
