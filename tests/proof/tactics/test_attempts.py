"""How a search shares out its attempts, and the questions on which it spends none."""

import pytest

from rss_exact.proof.identities.hypotheses import identity
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language.points import fails_at_a_glance
from rss_exact.proof.tactics.attempts import (
    DEEP_ATTEMPTS, at_most, budget, one_goal, renew_deep_attempts, spend,
)  # fmt: skip


def spent_in_a_part(attempts, **options):
    count = 0
    with at_most(attempts, **options):
        while True:
            spend(1)
            count += 1
    return count


def test_a_part_ends_quietly_and_is_charged_to_the_whole():
    with budget(90):
        assert [spent_in_a_part(40) for _ in range(3)] == [40, 40, 10]
    with pytest.raises(Rejected, match="fixed length"), budget(90):
        spent_in_a_part(100)
        spend(1)


def test_spare_attempts_are_not_charged_to_the_whole():
    with budget(90):
        assert spent_in_a_part(100, spare=True) == 30
        assert spent_in_a_part(100) == 90


@pytest.mark.parametrize(
    ("line", "fails"),
    [
        ("x^2 <= 300", True),
        ("x >= 1/10", True),
        ("x^2 > 0|x real", True),
        ("x^2 >= 0|x real", False),
        ("x^2 <= 2|x <= sqrt(2)", False),
        ("exp(x)*exp(y) <= exp(x+y)", False),
        ("1/(x-1)^2 > 0", False),
        ("x <= 2|Integral(u,(u,0,x)) <= 1", False),
    ],
)
def test_a_glance_sees_only_what_certainly_fails(line, fails):
    text, *where = line.split("|")
    typed = identity(text, where)
    assert fails_at_a_glance(typed.statement, frozenset(typed.conditions)) == fails


def test_deep_searches_share_their_attempts_until_one_succeeds():
    with one_goal():
        for left in (DEEP_ATTEMPTS - 10, 10, 0):
            with budget(DEEP_ATTEMPTS - 10):
                assert spent_in_a_part(DEEP_ATTEMPTS, deep=True) == left
        renew_deep_attempts()
        with budget(50):
            assert spent_in_a_part(DEEP_ATTEMPTS, deep=True) == 50
