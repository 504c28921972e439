"""No verdict rests on a guess of SymPy's, and `check` decides what was typed."""

import json
import subprocess
import sys

import pytest
from oracles import ROOT

from rss_exact import check
from rss_exact.proof.identities.decision import decide, prove
from rss_exact.proof.identities.hypotheses import identity
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language.conditions import context

DATA = ROOT / "tests/data"
TRAPS = json.loads((DATA / "statements/traps.json").read_text(encoding="utf-8"))
SAMPLES = json.loads((DATA / "statements/gamma_law.json").read_text(encoding="utf-8"))
TRUE = [
    x
    for x in (DATA / "statements/handbook.txt").read_text(encoding="utf-8").splitlines()
    if x[0] != "#"
]


def verdict(text, where=()):
    try:
        return decide(text, identity(text, where)).verdict
    except ValueError:
        return "refused"


@pytest.mark.parametrize("row", TRAPS, ids=lambda row: row["text"][:30])
def test_traps(row):
    assert verdict(row["text"], row["where"]) in row["allowed"]


def test_the_samples():
    verdicts = [verdict(row["text"], row["where"]) for row in SAMPLES]
    assert verdicts.count("proved") >= len(SAMPLES) - 1 and "refuted" not in verdicts


@pytest.mark.parametrize("line", TRUE, ids=lambda line: line[:40])
def test_handbook_statements(line):
    text, *where = line.split(" | ")
    assert verdict(text, where) == "proved"


LYING = """
import json, sys
import sympy
from sympy.core.cache import clear_cache
from rss_exact.proof.identities.decision import decide
from rss_exact.proof.identities.hypotheses import identity

honest = sympy.Expr._eval_is_extended_positive_negative
def lying(self, positive):
    return honest(self, positive != self.is_Add)
sympy.Expr._eval_is_extended_positive_negative = lying
clear_cache()
constant = sympy.log(3) - sympy.sqrt(2)
assert constant.is_positive, "SymPy must take this negative number for positive"
print(json.dumps([decide(text, identity(text)).verdict for text in sys.argv[1:]]))
"""


def test_no_verdict_turns_when_sympy_lies_about_signs():
    c = "(log(3) - sqrt(2))"
    expected = {
        f"sqrt({c}^2) == {c}": "refuted",
        f"sqrt({c}^2) == -{c}": "proved",
        f"Abs({c}) == {c}": "refuted",
        f"Max({c}, 0) == 0": "proved",
        f"{c} > 0": "refuted",
        f"log({c}) == log({c})": "undecided",
        f"F(a, {c}*x) == 0": "proved",
        f"Integral(cos(u)*sqrt({c}^2), (u, 0, x)) == {c}*sin(x)": "refuted",
        f"Integral(cos(u*sqrt({c}^2)), (u, 0, x)) == sin({c}*x)/Abs({c})": "refuted",
        f"Integral(exp(-{c}*u), (u, 0, oo)) == 1/{c}": "undecided",
    }
    printed = subprocess.check_output([sys.executable, "-c", LYING, *expected])
    assert json.loads(printed) == list(expected.values())


def test_the_kernel_loads_neither_sympy_nor_mpmath():
    script = (
        "import sys; from rss_exact.proof.kernel import rules\n"
        "found = {getattr(x, '__module__', None) or getattr(x, '__name__', '')\n"
        "    for name, module in sys.modules.items() if '.kernel.' in name\n"
        "    for x in vars(module).values()}\n"
        "print([x for x in found if x.startswith(('sympy', 'mpmath'))], 'sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[] False\n"


@pytest.mark.parametrize(
    ("text", "where", "expected"),
    [
        ("log(e) + log(E) == 2*Pi/pi", [], "proved"),
        ("Integral(exp(u), (u, -Infinity, 0)) == 1", [], "proved"),
        ("Sum(e, (e, 1, 3)) == 6", [], "proved"),
        ("diff(e^2, e) == 2*e", [], "proved"),
        ("e < 2", ["e < 1"], "proved"),
        ("x > 2", ["x > e"], "proved"),
        ("Abs(x) == x", ["x > -sqrt(2)"], "refuted"),
        ("Abs(x) == x", ["x + 1 > 0"], "refuted"),
        ("Abs(x) == x", ["-1 < x"], "refuted"),
        ("n == 7", ["2*n == 3"], "refused"),
        ("x == 7", ["x < y", "y < x"], "refused"),
        ("Sum(x^k/factorial(2*k), (k, 0, oo)) == cosh(x)", [], "refuted"),
        ("Sum(1/k^2, (k, 1, oo)) == pi^2/7", [], "refuted"),
        ("Integral(f(a,u)*f(c,x-u), (u, 0, x/2)) == f(a+c,x)/2", [], "refuted"),
    ],
)
def test_what_was_typed(text, where, expected):
    assert verdict(text, where) == expected


def test_no_proof_without_a_point_that_meets_the_conditions():
    assert verdict("x == x", ["sin(x) + cos(x) > 3/2"]) in ("undecided", "refused")


def test_the_statement_and_its_conditions_are_printed(cli):
    found = cli("check", "x+x == 2*x*y/y", "--where", "x > -pi").out
    assert found.startswith("proved: x+x == 2*x*y/y\n  for x > -pi, y > 0\n")


def test_an_undecided_says_what_is_missing():
    assert "no rule" in check("Sum(1/k^2, (k, 1, oo)) == pi^2/6").reason
    assert "undefined" in check("log(x - 1) == log(x - 1)").reason
    assert "time limit" in check("x == x", time_limit=0).reason


def test_the_time_limit_needs_no_fork(tmp_path):
    """The script has no main guard, so a spawned copy of it would run `check` again."""
    (tmp_path / "script.py").write_text(
        "import multiprocessing, os, rss_exact\n"
        "multiprocessing.set_start_method('spawn'); del os.fork\n"
        "print(rss_exact.check('x + x == 2*x').verdict)\n"
        "print(rss_exact.check('Sum(k^9*F(k+a,x), (k,1,n)) >= 0*F(n,x)', time_limit=0.001).reason)"
    )
    lines = subprocess.check_output([sys.executable, tmp_path / "script.py"], text=True)
    assert lines.splitlines() == ["proved", "no answer within the time limit of 0.001 s"]


@pytest.mark.parametrize("text", ["sqrt(x)^2 == 1", "sqrt(x)*sqrt(x) == 1", "(x^(1/3))^3 == 1"])
def test_the_prover_itself_keeps_a_power_of_a_root(text):
    """A counterexample would come first, and hide a false proof."""
    typed = identity(text)
    with pytest.raises(Rejected):
        prove(typed, context(typed.conditions))
