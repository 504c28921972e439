"""From theorems to code."""

import ast
import runpy
import subprocess
import sys
from pathlib import Path

import mpmath
import pytest
from oracles import REFERENCE, agree, loss

from rss_exact.codegen import modules
from rss_exact.codegen.expressions import Printer
from rss_exact.codegen.python_functions import CHECKED_IN, evaluated_by
from rss_exact.proof.claims.files import load
from rss_exact.proof.language.evaluators import BORROWED
from rss_exact.proof.theory import paper

TWO_RUNS = """
from rss_exact.derive import *

terms = Sum(v(d + j, s) * v(j, q) / j, (j, 1, n))
g = function("g", (n, d, s, q), given=[Whole(n), n >= 1, d >= 0], body=terms)

@claim("unfolded", "Two runs in one sum")
def unfolded():
    return calc(g(), g.domain).eq(terms, by=g).qed()

evaluator("value", unfolded)
"""

SERIES = """
from rss_exact.derive import *

series = Sum(f(a + j, x), (j, 1, oo))
given = [a > 0, x > 0]

@claim("series", "F as a series")
def as_series():
    return calc(F(a, x), given).eq(series, by=automatic).qed()

@claim("tail", "Its tail")
def tail():
    rest = calc(Sum(f(a + j, x), (j, n, oo)), [*given, Whole(n), n >= 1])
    return rest.eq(F(a + n - 1, x), by=automatic).le(F(a + n - 1, x)).qed()

evaluator("value", as_series, tails=[tail])
"""


def generate(cli, source):
    Path("model.py").write_text(source)
    return cli("generate model.py -o out.py")


def test_the_checked_in_code_is_not_stale():
    assert CHECKED_IN.read_text(encoding="utf-8") == modules.package_module()


def test_two_runs_in_one_sum_stay_apart(cli):
    assert generate(cli, TWO_RUNS).code == 0
    value = runpy.run_path("out.py")["value"]
    with mpmath.workdps(40):
        assert agree(value(3, 1, 2, 5), sum(loss(1 + j, 2) * loss(j, 5) / j for j in (1, 2, 3)), 35)
    with pytest.raises(ValueError, match="n integer"):
        value("2.5", 1, 2, 5)


def test_a_series_needs_a_proved_tail_bound(cli):
    assert generate(cli, SERIES.replace(", tails=[tail]", "")).refuses("tail")
    assert generate(cli, SERIES).code == 0
    with mpmath.workdps(40):
        assert agree(runpy.run_path("out.py")["value"](1, 30), 1 - mpmath.exp(-30), 38)


def test_a_claim_that_is_not_proved_is_refused(cli):
    assert generate(cli, TWO_RUNS.replace(".eq(terms,", ".eq(terms + 1,")).refuses("not proved")
    assert not Path("out.py").exists()


def test_an_assumption_is_refused(cli):
    source = TWO_RUNS + 'evaluator("guess", assume("guess", "", Equation(g(), 0, g.domain)))'
    assert generate(cli, source).refuses("assumed, not proved")


@pytest.mark.parametrize("name", ["v_run", "sum", "fill_rate"])
def test_a_name_that_is_taken_is_refused(cli, name):
    assert generate(cli, TWO_RUNS.replace('"value"', repr(name))).refuses(name)


def test_a_fault_in_the_printer_is_caught(cli, monkeypatch):
    monkeypatch.setattr(Printer, "_product", lambda self, term: self._written(term.args[0]))
    assert generate(cli, TWO_RUNS).refuses("disagrees")


def test_a_title_stays_text(tmp_path):
    title = '""" + str(1/0) + """\\'
    (tmp_path / "model.py").write_text(TWO_RUNS.replace('"Two runs in one sum"', repr(title)))
    source = modules.public_module(load([str(tmp_path / "model.py")]), standalone=False)
    assert title in ast.get_docstring(ast.parse(source))


def test_the_derivation_is_not_overwritten(cli):
    Path("model.py").write_text(TWO_RUNS)
    assert cli("generate model.py -o ./model.py").refuses("overwrite")
    assert Path("model.py").read_text() == TWO_RUNS


def test_the_standalone_file_needs_only_mpmath(cli, tmp_path):
    assert cli("generate --standalone -o reference.py").code == 0
    header = ast.get_docstring(ast.parse(Path("reference.py").read_text(encoding="utf-8")))
    assert f"3.6: {paper().claims['3.6'].title}" in header
    (tmp_path / "mpmath").symlink_to(Path(mpmath.__file__).parent)
    rows = [(*(row[x] for x in "bdsq"), int(row["digits"])) for row in REFERENCE]
    script = (
        f"import mpmath, reference\nfor *point, digits in {rows}:\n"
        "    value = reference.expected_shortage(*point, digits=digits)\n"
        "    print(mpmath.nstr(value, digits, strip_zeros=False))"
    )
    without_packages = [sys.executable, "-S", "-E", "-c", script]
    found = subprocess.run(without_packages, check=True, capture_output=True, text=True)
    assert found.stdout.split() == [row["expected_shortage"] for row in REFERENCE]


def test_the_listed_evaluators_are_those_of_their_quantities():
    assert evaluated_by(paper()) == BORROWED


NAMESAKE = """
from rss_exact.derive import *

@claim("own", "Not the paper's")
def own():
    return calc((b + q) ** 2, []).eq(b**2 + 2 * b * q + q**2).qed()

twice = function("twice", (b, q), given=[b > 0, q >= 0], body=2 * EK)

@claim("doubled", "Twice the paper's")
def doubled():
    return calc(twice(), twice.domain).eq(2 * EK, by=twice).qed()

evaluator("paper_expected_cycle_length", own)
evaluator("value", doubled)
"""


def test_a_namesake_is_not_called_for_a_quantity_of_the_paper(tmp_path):
    (tmp_path / "namesake.py").write_text(NAMESAKE, encoding="utf-8")
    module = {}
    exec(modules.public_module(load([str(tmp_path / "namesake.py")]), standalone=False), module)
    assert module["value"](1, 3) == 8  # E(K) = q + 1 at b = 1
    assert module["paper_expected_cycle_length"](1, 3) == 16
