"""The hand-written primitives against plain Arb, at a low precision so that a loose bound shows."""

from decimal import Decimal
from fractions import Fraction
from itertools import islice
from math import inf

import pytest
from flint import arb
from hypothesis import given, settings, strategies as st
from oracles import between, log_uniform

from rss_exact.errors import BadInput
from rss_exact.numeric import gamma, weights
from rss_exact.numeric.fixed_point import hypergeometric, terms
from rss_exact.numeric.precision import Value, refine
from rss_exact.numeric.series import series
from rss_exact.numeric.upper_gamma import upper_by_arb
from rss_exact.numeric.with_arb import Arb

shapes = st.integers(1, 300).map(Fraction) | log_uniform(-3, 3)
points = log_uniform(-4, 3)
precisions = st.sampled_from([8, 24, 64, 200])
FINE = 4000


def plain_tail(a, x):
    return arb(x).gamma_upper(arb(a), regularized=1)


def plain_density(a, x):
    return arb(x) ** arb(a - 1) * arb(-x).exp() / arb(a).gamma()


PLAIN = {
    "f": plain_density,
    "F": lambda a, x: arb(x).gamma_lower(arb(a), regularized=1),
    "v": lambda a, x: a * plain_tail(a + 1, x) - x * plain_tail(a, x),
    "surplus": lambda a, x: x * PLAIN["F"](a, x) - a * PLAIN["F"](a + 1, x),
}


def holds(ball, truth):
    """The truth is far tighter than the ball, so overlapping is containing."""
    assert truth.rel_accuracy_bits() > 400
    return arb(ball).overlaps(truth)


class ArbBySeries(Arb):
    def gamma_ratio(self, a, x):
        return None


@pytest.mark.parametrize("name", PLAIN)
@given(shapes, points, precisions, st.sampled_from([Arb, ArbBySeries]))
def test_functions_and_their_runs(name, a, x, precision, arithmetic):
    with arithmetic(precision) as ar:
        a, x = ar.rational(a), ar.rational(x)
        single, run = getattr(gamma, name)(ar, a, x), getattr(gamma, f"{name}_run")(ar, a, x, 4)
    with Arb(FINE):
        truths = [PLAIN[name](a + step, x) for step in range(4)]
        assert all(map(holds, [single, *run], [truths[0], *truths]))
    assert precision < 200 or single.rel_accuracy_bits() > 100


@given(log_uniform(-2, 2), log_uniform(-2, 2), log_uniform(-2, 2), log_uniform(-2, 2), precisions)
def test_the_cut_convolution(c, a, s, q, precision):
    with Arb(precision) as ar:
        c, a, x, q = map(ar.rational, (c, a, s + q, q))
        run = list(islice(gamma.cut_run(ar, c, a, x, q), 3))
    with Arb(1200):
        for step, ball in enumerate(run):
            ratio = arb(q / x).beta_lower(arb(c), arb(a + step), regularized=1)
            assert holds(ball, plain_density(c + a + step, x) * ratio)


@settings(max_examples=120)
@given(st.integers(2, 60), log_uniform(-8, 3), precisions)
def test_the_weights(b, q, precision):
    with Arb(precision) as ar:
        q = ar.rational(q)
        found = weights.alphas(ar, ar.ratio(b), q)
    with Arb(600):
        term, totals = arb(-q).exp(), [arb(0)] * b
        for n in range(3 * int(q) + 600):
            totals[n % b] += term
            term *= q / (n + 1)
        assert all(map(holds, found, reversed(totals)))
    assert precision < 200 or min(ball.rel_accuracy_bits() for ball in found) > 150


@given(st.integers(1, 10**6), st.integers(1, 300), st.integers(1, 40))
def test_the_error_bound_of_fixed_point_terms(unit, top, bottom):
    true = Fraction(unit)
    for i, term in enumerate(terms(unit, top, 0, bottom, 1)):
        assert 0 <= true - term <= i * max(1, true / unit)
        true *= Fraction(top, bottom + i)


@given(between(Fraction(1, 16), Fraction(15, 16)), log_uniform(-2, 2), precisions)
def test_a_series_whose_ratios_tend_to_a_limit(z, a, precision):
    """The binomial series of (1 - z)^-a."""
    with Arb(precision) as ar:
        z, a = ar.rational(z), ar.rational(a)
        ball = hypergeometric(ar, z * a, z, 1, 1)
    with Arb(FINE):
        assert holds(ball, arb(1 - z) ** arb(-a))


def test_the_tail_of_a_series_goes_into_the_radius():
    class Hasty(Arb):
        def magnitude(self, x):
            return -inf

    with Hasty(200) as ar:
        halves = (ar.ratio(1, 2**n) for n in range(100))
        found = series(ar, 0, halves, lambda n: ar.ratio(2, 2 ** int(n)))
        assert found.mid() < 2 and found.contains(2)


@settings(max_examples=300)
@given(
    st.integers().filter(bool),
    st.integers(-300, 300) | st.integers(-(10**9), 0),
    st.integers(1, 60),
)
def test_a_decimal_has_its_digits_and_is_the_nearest(mantissa, exponent, digits):
    text = Value(None, (mantissa, exponent)).decimal(digits)
    shown = Decimal(text).as_tuple()
    assert len(shown.digits) == digits
    with Arb(600):
        assert abs(arb(text) - arb((mantissa, exponent))) < arb(10) ** shown.exponent * 0.50001


def test_the_working_precision_has_a_bound():
    with pytest.raises(BadInput, match="working precision"):
        refine(lambda ar: ar.pi() - ar.pi(), Arb, 10)


@pytest.mark.parametrize("shape", [1, 3, 2.5])
@pytest.mark.parametrize("bits", [44, 50, 57])
def test_a_far_and_wide_ball_has_its_upper_gamma_at_once(shape, bits):
    with Arb(64):
        found = upper_by_arb(arb(shape), arb(2**bits, 2), regularized=1)
    with Arb(200):
        for step in (-1, 0, 1):
            assert found.contains(arb(2**bits + step).gamma_upper(arb(shape), regularized=1))
        assert found < arb(2**bits - 4).gamma_upper(arb(shape), regularized=1)
