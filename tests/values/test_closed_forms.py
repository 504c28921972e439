import pytest
from oracles import agree
from sympy import I, Rational, Sum, symbols

from rss_exact import closed_form, expected_cycle_length, expected_shortage, fill_rate


@pytest.mark.parametrize(("b", "d"), [(1, 0), (2, 1), (3, 2), (4, "5/2"), (5, 0), (7, 1)])
def test_each_range_agrees_with_the_evaluators(b, d):
    forms, q = closed_form(b, d), Rational(7, 3)
    for s in (Rational(5, 2), 0, -1, -q, -4):
        point = dict(zip(symbols("s q"), (s, q), strict=True))
        (form,) = (form for form in forms if form.holds_for.subs(point))
        pairs = [
            (form.expected_shortage, expected_shortage(b, d, s, q, 30)),
            (form.expected_cycle_length, expected_cycle_length(b, q, 30)),
            (1 + form.fill_rate, 1 + fill_rate(b, d, s, q, 30)),
        ]
        for formula, value in pairs:
            assert not formula.has(I, Sum)
            assert agree(formula.subs(point).evalf(30), value, 14)


def test_the_command(cli):
    shown = cli("formula --b 2 --d 1").out
    assert "s ≥ 0" in shown and "exp(-2*q)" in shown
    assert r"\beta &=" in cli("formula --b 2 --d 1 --latex").out
    assert cli("formula --b 2.5 --d 1").refuses("integer b")
