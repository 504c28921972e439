"""The search for a counterexample ends by its steps, and still reaches its cheap points."""

from contextlib import contextmanager

import pytest

from rss_exact.numeric.effort import effort
from rss_exact.proof.identities.hypotheses import identity
from rss_exact.proof.instances import counterexamples
from rss_exact.proof.tactics.order.side_conditions import supposed


@pytest.fixture
def allowances(monkeypatch):
    given = []

    @contextmanager
    def watched(steps):
        with effort(steps) as allowance:
            given.append(allowance)
            yield allowance

    monkeypatch.setattr(counterexamples, "effort", watched)
    return given


def refuted(text, *where):
    typed = identity(text, where)
    return counterexamples.refute(typed.statement, supposed(typed.conditions), seconds=600)


def test_dear_points_share_their_steps(allowances):
    assert not refuted("Sum(1/(j+x),(j,1,10^5*n)) > 0")
    few = counterexamples.FEW_STEPS * len(allowances)
    assert len(allowances) > 100
    assert sum(x.used for x in allowances) <= counterexamples.STEPS_IN_ALL + few


def test_a_cheap_point_is_reached_after_the_steps_are_spent(allowances):
    found = refuted("Sum(x/j,(j,1,50+10^5*Min(1,(n-55)^2))) > 5*x")
    assert found.counterexample.values["n"] == "55"
    assert min(x.steps for x in allowances) == counterexamples.FEW_STEPS
