"""Numbers are read exactly, and what is not a valid input is refused with its cause."""

from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, strategies as st

from rss_exact import fill_rate, reorder_point
from rss_exact.numeric.inputs import exact, written

FORMS = {
    Fraction(19, 20): [0.95, "0.95", " 19/20 ", "95e-2", Decimal("0.95"), np.float32(0.95)],
    Fraction(1, 3): [Fraction(1, 3), sympy.Rational(1, 3), "1/3"],
    Fraction(-3, 4): [mpmath.mpf(-0.75), sympy.Float(-0.75), np.float64(-0.75), "−.75"],
    Fraction(7): [7, np.int8(7), sympy.Integer(7), "+7."],
}


@pytest.mark.parametrize("number", FORMS, ids=str)
def test_every_form_of_a_number(number):
    assert {exact(form, "x") for form in FORMS[number]} == {number}


@given(st.fractions() | st.decimals(allow_nan=False, allow_infinity=False).map(Fraction))
def test_a_written_number_reads_back(number):
    assert exact(written(number), "x") == number


REFUSED = [
    ("b", "-1", "b must not be negative"),
    ("d", "-1/2", "d must not be negative"),
    ("q", "-1e-30", "q must not be negative"),
    ("s", "nan", "must be finite"),
    ("s", "-inf", "must be finite"),
    ("s", "two", "not a number"),
    ("s", "1/0", "divides by zero"),
    ("s", "1e999999999", "exponent"),
    ("s", "1" * 12_001, "longer than"),
    ("b", "100001", "at most 100,000"),
    ("d", "100000.5", "at most 100,000"),
    ("s", "-1000000001", "at least -1,000,000,000"),
    ("q", "1e10", "at most 1,000,000,000"),
    ("digits", "10001", "at most 10,000"),
    ("digits", "0", "at least 1"),
    ("digits", "2.5", "whole number"),
    ("mean", "100", "give b and d, or"),
]


@pytest.mark.parametrize(("name", "text", "cause"), REFUSED, ids=lambda word: word[:16])
def test_refusals(cli, name, text, cause):
    point = {"b": "2", "d": "1", "s": "2", "q": "1", name: text}
    assert cli("eval", *(x for key in point for x in (f"--{key}", point[key]))).refuses(cause)
    with pytest.raises(ValueError, match=cause):
        fill_rate(**point)


@pytest.mark.parametrize(
    "s", [None, True, 1j, {2}, np.nan, mpmath.inf, Decimal("1e999999999"), sympy.pi, 10**10**5],
    ids=lambda s: type(s).__name__,
)  # fmt: skip
def test_python_values_that_are_refused(s):
    with pytest.raises(ValueError, match="^s "):
        fill_rate(2, 1, s, 1)


@pytest.mark.parametrize("target", [0, 1, "1.5", -1])
def test_a_target_lies_between_0_and_1(target):
    with pytest.raises(ValueError, match="strictly between"):
        reorder_point(2, 1, 5, target)
