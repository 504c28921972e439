"""The short form of `make fuzz`, and that the hunt can succeed."""

import subprocess
import sys
from types import SimpleNamespace

import pytest
from oracles import ROOT

from fuzz.statements import Statement
from fuzz.verdicts import judge, smallest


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
