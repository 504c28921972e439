"""Values from the definitions and from other libraries. Nothing here uses rss_exact."""

import csv
import math
from fractions import Fraction
from pathlib import Path

import mpmath
from hypothesis import strategies as st
from scipy import integrate, special

ROOT = Path(__file__).parents[1]
with (ROOT / "tests/data/reference-values.csv").open() as stream:
    REFERENCE = list(csv.DictReader(stream))


def real(x):
    x = Fraction(x)
    return mpmath.mpf(x.numerator) / x.denominator


def agree(left, right, digits):
    with mpmath.workdps(digits + 20):
        left, right = mpmath.mpf(left), mpmath.mpf(right)
        return abs(left - right) <= abs(right) * mpmath.mpf(10) ** -digits


def log_uniform(least, most):
    """Rationals from 10**least to 10**most, with three significant digits."""
    return st.builds(
        lambda mantissa, exponent: Fraction(mantissa, 100) * Fraction(10) ** exponent,
        st.integers(100, 999),
        st.integers(least, most - 1),
    )


def between(least, most):
    return st.fractions(least, most, max_denominator=16)


def loss(a, x):
    """v_a(x), at mpmath's current precision."""
    a, x = real(a), real(x)
    if x <= 0 or a == 0:
        return max(a - x, 0)
    above, here = (mpmath.gammainc(shape, x, regularized=True) for shape in (a + 1, a))
    return a * above - x * here


def by_quadrature(b, d, s, q):
    """E(T) and E(K) in double precision, straight from the model. It needs b ≥ 1."""
    cycles = range(1, int((q + 12 * math.sqrt(q) + 30) / b) + 2)

    def density(a, x):
        return math.exp((a - 1) * math.log(x) - x - math.lgamma(a))

    def excess(x):
        if x <= 0 or d == 0:
            return max(d - x, 0)
        return d * special.gammaincc(d + 1, x) - x * special.gammaincc(d, x)

    def last_period(x):
        """The excess over S, from a position that is x below S and one period from an order."""
        kink = max(q, s + q)
        parts = (
            integrate.quad(lambda w: density(b, w - x) * excess(s + q - w), *ends)[0]
            for ends in ((q, kink), (kink, math.inf))
        )
        return sum(parts)

    def visits(x):
        return sum(density(k * b, x) for k in cycles)

    later = integrate.quad(lambda x: visits(x) * last_period(x), 0, q)[0] if q else 0
    return last_period(0) + later - excess(s + q), 1 + (integrate.quad(visits, 0, q)[0] if q else 0)
