"""The short cuts of linear arithmetic may lose an answer, but never give a wrong one."""

import pytest

from rss_exact.proof.kernel import signs
from rss_exact.proof.kernel.terms import symbol

a, b, c, x, y = map(symbol, "abcxy")


@pytest.fixture(autouse=True)
def nothing_remembered():
    def forget():
        for function in vars(signs).values():
            getattr(function, "cache_clear", lambda: None)()

    forget()
    yield
    forget()


def holds(condition, *given):
    return signs.holds(condition, frozenset(given))


def test_a_product_is_marked_by_the_sum_of_its_factors_marks():
    assert signs._mark(x**3 * y) == signs._mark(x * y) + signs._mark(x**2)
    assert signs._mark(x**3 * y) != signs._mark(x * y**3)


def test_marks_that_collide_prove_nothing_false(monkeypatch):
    monkeypatch.setattr(signs, "_mark", lambda _: 0)
    assert holds(a * c <= b * c, a <= b, c >= 0)
    assert not holds(a * c < b * c, a <= b, c >= 0)
    assert not holds(a * c <= b * c, a <= b, c <= 0)


@pytest.mark.parametrize(("most", "is_shown"), [(8, False), (9, True)])
def test_an_elimination_that_grows_too_large_shows_nothing(monkeypatch, most, is_shown):
    monkeypatch.setattr(signs, "MOST_CONSTRAINTS", most)
    gaps = [x - 1, x - 2, x - 3, 1 - x, 4 - x, 5 - x]  # three bounds on each side give nine
    assert signs._infeasible([(signs._linear(gap), False) for gap in gaps]) is is_shown
