"""The short form of `make fuzz`, and that the hunt can succeed."""

import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest
from oracles import ROOT

from fuzz import clock, oracle
from fuzz.statements import Statement
from fuzz.verdicts import judge, smallest, unlike_its_mirror


@pytest.mark.long
def test_a_short_hunt():
    sizes = ["--statements", "400", "--rules", "400", "--readers", "400", "--files", "60"]
    sizes += ["--chances", "20", "--expressions", "60", "--histories", "60", "--cores", "1"]
    found = subprocess.run([sys.executable, "-m", "fuzz", *sizes], cwd=ROOT, capture_output=True)
    assert found.returncode == 0 and found.stdout.count(b"; 0 faults") == 7, found.stdout


def credulous(text, where):
    return SimpleNamespace(verdict="proved", conditions=[])


def test_a_wrong_verdict_is_found_and_made_small():
    case = Statement("2*exp(y)*x/x == 2*exp(y)", ("x real", "y > 1"))
    assert "undefined at x = 0" in judge(case, credulous)[1]
    assert len(smallest(case, credulous).text) < 10
    for text in ("0*Sum(1/j,(j,1,oo)) == 0", "0*Integral(1/u,(u,0,1)) == 0"):
        assert "undefined" in judge(Statement(text, ()), credulous)[1]
    assert "false" in judge(Statement("Integral(f(2,u),(u,0,oo)) == 1.05", ()), credulous)[1]


@pytest.mark.parametrize("watched", [True, False])
def test_each_point_of_the_oracle_has_the_whole_time_for_a_hang(monkeypatch, watched):
    left = []

    def slow(text, point):
        left.append(signal.getitimer(signal.ITIMER_PROF)[0])
        signal.setitimer(signal.ITIMER_PROF, watched * clock.HANG / 4)

    monkeypatch.setattr(oracle, "truth", slow)
    signal.setitimer(signal.ITIMER_PROF, watched * clock.HANG / 4)
    try:
        judge(Statement("x == x", ()), credulous)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    assert len(left) > 1
    assert all(x > clock.HANG / 2 if watched else x == 0 for x in left)


def test_a_mirror_is_compared_without_the_oracle(monkeypatch):
    def refusing(text, where):
        raise ValueError("bad input")

    monkeypatch.delattr(oracle, "truth")
    case = Statement("x < x + 1", ())
    assert unlike_its_mirror(case, "proved", credulous) is None
    assert unlike_its_mirror(case, "undecided", credulous).endswith(": proved")
    assert unlike_its_mirror(case, "proved", refusing).endswith(": refused")
