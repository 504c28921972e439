"""The kernel is broken on purpose, and the second opinion has to stop what it then proves."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from oracles import ROOT

from rss_exact.proof.identities.decision import decide
from rss_exact.proof.identities.hypotheses import identity
from rss_exact.proof.language.points import unlike_points

# What is broken: the file of the kernel, a part of it, what takes its place, and a false statement.
BREAKS = {
    "continuity in the ends": (
        "continuity", "var not in over.lo.free & over.hi.free", "True",
        "Integral(exp(-u)/u,(u,Abs(x),2*Abs(x))) <= Abs(x)",
    ),
    "a root of a square": (
        "normal", "if signed else (base**2, count / 2))", "if signed else (base, count))",
        "sqrt(x^2) == x | x real",
    ),
    "a real taken for an integer": (
        "signs", "if strict and whole(term, counts) else", "if strict else", "x >= 1",
    ),
    "an empty sum as positive": (
        "signs", "if strict and len(over.ends) == 2:", "if False:", "Sum(j,(j,1,n)) > 0 | n >= 0",
    ),
    "an odd power as even": (
        "signs", "split_power(term)[1] % 2 == 0", "split_power(term)[1] != 1", "x^3 >= 0 | x real",
    ),
    "a divisor that may be 0": (
        "domains", "else [unequal(base, 0)]", "else []", "(x^2-1)/(x-1) == x+1",
    ),
    "0**0": ("normal", "if positive(exponent, given) else base**exponent", "", "0^n == 0 | n >= 0"),
    "a slope in the table": (
        "function_table", "Case(1 / (1 + x**2))", "Case(1 / (1 + x**4))",
        "diff(atan(x),x) == 1/(1+x^4)",
    ),
    "a bound in the table": (
        "function_table", "Bound(F(a, x) < 1, (a > 0,))", "Bound(F(a, x) < 1)",
        "F(a,x) < 1 | a >= 0",
    ),
    "a trend in the table": (
        "function_table", "Trend(1, (x >= 3 * HALF,))", "Trend(1)", "gamma(x) <= gamma(x+y)",
    ),
    "Taylor's theorem": (
        "growth", "slope / factorial(order)", "slope", "Limit((1-cos(x))/x^2,x,0) == 1",
    ),
    "the last term of a sum": (
        "rules", "return first, replace(primitive, {over.var: end})",
        "return first, replace(primitive, {over.var: over.hi})", "Sum(j,(j,1,n)) == n*(n-1)/2",
    ),
    "the ends of an integral": (
        "rules", "equal(over.of(body), last - first)", "equal(over.of(body), last)",
        "Integral(exp(-u),(u,x,y)) == -exp(-y) | x < y",
    ),
    "a slow tail": (
        "scales", "decisive = _decisive(product(scale, T, given), given)",
        "decisive = _decisive(scale, given)", "Sum(1/j,(j,1,oo)) >= 0",
    ),
}  # fmt: skip
# A series that diverges has no enclosure, so there is nothing to object to.
UNSEEN = {"a slow tail"}

BROKEN = """
import json, sys
from importlib.machinery import SourceFileLoader

file, old, new, line = sys.argv[1:]
honest = SourceFileLoader.get_code
def get_code(loader, name):
    if name != f"rss_exact.proof.kernel.{file}":
        return honest(loader, name)
    assert (source := loader.get_source(name)).count(old) == 1
    return compile(source.replace(old, new), loader.path, "exec")
SourceFileLoader.get_code = get_code

from rss_exact.proof.identities import decision
from rss_exact.proof.identities.hypotheses import identity
from rss_exact.proof.language import points

# Or a counterexample would come before the false proof.
decision.FIRST_LOOK = points.SHARED_POINTS = 0
text, *where = line.split(" | ")
first = decision.by_the_kernel(text, typed := identity(text, where))
print(json.dumps([first.verdict, vars(decision.reviewed(first, typed))], default=str))
"""


@pytest.mark.long
@pytest.mark.parametrize("name", BREAKS)
def test_a_broken_kernel(name):
    printed = subprocess.check_output([sys.executable, "-c", BROKEN, *BREAKS[name]])
    by_the_kernel, found = json.loads(printed)
    assert by_the_kernel == "proved"
    if name in UNSEEN:
        assert found["tried_at"] == 0
    else:
        assert found["verdict"] == "undecided"
        assert "the kernel and the enclosures disagree, which is our fault" in found["reason"]


def checked(text, *where):
    return decide(text, identity(text, where))


@pytest.mark.parametrize(
    "line",
    [
        "x + y == y + x",
        "Sum(x^k/k,(k,1,oo)) == -log(1-x) | x < 1",
        "Integral(u*f(a,u),(u,0,x)) == a*F(a+1,x)",
        "diff(v(a,x),x,2) == f(a,x)",
        "Limit((a^x-1)/x,x,0) == log(a)",
        "x*y <= 1/4 | x == 1 - y",
    ],
)
def test_at_least_eight_points(line):
    found = checked(*line.split(" | "))
    assert found.verdict == "proved" and found.tried_at >= 8


def test_as_many_points_as_there_are():
    assert checked("log(6) == log(2) + log(3)").tried_at == 1
    assert checked("n^2 < 10", "n <= 3").tried_at == 3
    assert checked("Limit(x^x,x,0,'+') == 1").tried_at == 0


def test_the_points_are_plain_small_large_and_at_the_edges():
    typed = identity("x + n > 0", ["x >= -3", "n >= 4"])
    found = list(unlike_points(typed.statement[1:], frozenset(typed.conditions)))[:8]
    xs, ns = ({x.value for p in found for var, x in p.items() if str(var) == z} for z in "xn")
    assert -3 in xs and 4 in ns and max(xs) > 20 and min(abs(x) for x in xs if x) < 1


def verified(cli, source, *flags):
    Path("own.py").write_text("from rss_exact.derive import *\n" + source, encoding="utf-8")
    return {claim["id"]: claim for claim in cli("verify own.py --json", *flags).json["claims"]}


def test_a_false_assumption_leaves_the_verdict_and_gets_a_note(cli):
    found = verified(
        cli,
        "guess = assume('guess', 'G', Equation(F(2, x), 1, [x > 0]))\n"
        "claim('it', 'T')(lambda: calc(2 * F(2, x), [x > 0]).eq(2, by=guess).qed())",
    )
    assert (found["it"]["verdict"], found["guess"]["verdict"]) == ("proved", "assumed")
    assert "at x = " in (note := found["it"]["notes"][0]) and "guess cannot hold there" in note


def test_in_a_file_a_false_proof_takes_down_what_rests_on_it(cli):
    found = verified(
        cli,
        "from rss_exact.proof.kernel import rules\n"
        "def broken():\n"
        "    honest, rules.same = rules.same, lambda *_: True\n"
        "    from rss_exact.proof.tactics.reasons import Tactic\n"
        "    leap = Tactic('leap', lambda g, _: rules.algebra(g.left, g.right, g.given))\n"
        "    try: return calc(exp(x)).eq(1 + x, by=leap).qed()\n"
        "    finally: rules.same = honest\n"
        "first = claim('first', 'T')(broken)\n"
        "claim('next', 'T')(lambda: calc(exp(y) - y).ge(1, by=at(first, x=y)).qed())\n"
        "claim('plain', 'T')(lambda: calc(2 * beta, REAL_B).eq(2 - 2 * ET / (b * EK)).qed())\n"
        "evaluator('wrong', first)",
    )
    assert found["first"]["verdict"] == found["next"]["verdict"] == "undecided"
    assert "our fault: it fails at x = " in found["first"]["notes"][0]
    assert found["plain"]["verdict"] == "proved" and found["plain"]["tried_at"] >= 8
    assert cli("generate own.py").refuses("undecided")


CASES = ROOT / "tests/data/false_proofs"


def listed(name):
    return json.loads((CASES / name).read_text(encoding="utf-8"))


@pytest.mark.long
@pytest.mark.parametrize("case", listed("expected.json"), ids=lambda case: case["file"])
def test_files_that_once_went_wrong(cli, case):
    shown = cli("verify --json --time-limit", case.get("time_limit", 20), CASES / case["file"])
    found = {claim["id"]: claim for claim in shown.json["claims"]}
    for name, allowed in case.get("claims", {}).items():
        assert found[name]["verdict"] in allowed
    for name, words in case.get("never_printed", {}).items():
        assert found[name]["verdict"] == "proved"
        assert " ".join(found[name]["statement"].split()) != words


@pytest.mark.parametrize("case", listed("statements.json"), ids=lambda case: case["text"])
def test_statements_that_once_went_wrong(case):
    assert checked(case["text"], *case["where"]).verdict in case["allowed"]
