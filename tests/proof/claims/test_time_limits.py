"""A time limit holds wherever a user's claim spends its time."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

FILE = """
import os
from rss_exact.derive import *
from rss_exact.proof.tactics.reasons import Tactic

first = claim("first", "Before")(lambda: calc(2 * x).eq(x + x).qed())
stuck = claim("stuck", "Stuck")(lambda: calc(x).eq(x).eq(x, by=Tactic("C", lambda *_: {})).qed())
claim("leaning", "On it")(lambda: calc(y).eq(y, by=stuck.theorems[0]).qed())
last = claim("last", "After")(lambda: calc(4 * y).eq(4 * y, by=at(first, x=y)).qed())
evaluator("four_times", last)
"""
LONG_SUM = "sum(range(10**13))"  # it runs in C, and never looks for a signal


@pytest.mark.parametrize("stuck", [LONG_SUM, "os._exit(9)"])
def test_later_claims_get_their_verdicts(cli, stuck):
    Path("own.py").write_text(FILE.format(stuck))
    found = cli("verify own.py --time-limit 0.3")
    heads = re.findall(r"^  (\w+) +(\w+)", found.out, re.MULTILINE)
    verdicts = {"first": "proved", "stuck": "undecided", "leaning": "undecided", "last": "proved"}
    assert found.code == 3 and heads == list(verdicts.items())
    assert "own.py:7: step 2: no answer within the time limit of 0.3 s" in found.out


@pytest.mark.long
def test_generate_too_and_without_a_fork(tmp_path):
    (tmp_path / "own.py").write_text(FILE.format(LONG_SUM))
    (tmp_path / "run.py").write_text(
        "from rss_exact.cli import main\nfrom rss_exact.system import supervisor\n"
        "supervisor.START = 'spawn'\n"
        "if __name__ == '__main__':\n"
        "    raise SystemExit(main('generate own.py --time-limit 1'.split()))"
    )
    source = subprocess.check_output([sys.executable, "run.py"], cwd=tmp_path, encoding="utf-8")
    assert source.count("four_times = public") == 1
