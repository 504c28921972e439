"""A verdict is about exactly the statement that is printed."""

import json
import re

import pytest
from flint import arb
from oracles import ROOT

from rss_exact import check

TRIALS = ROOT / "tests/data/trials/misleading"


def listed(name):
    return json.loads((TRIALS / name).read_text(encoding="utf-8"))


@pytest.fixture
def verify(cli, tmp_path):
    def run(source, *flags):
        (tmp_path / "own.py").write_text(
            "from rss_exact.derive import *\n" + source, encoding="utf-8"
        )
        return cli("verify own.py --json", *flags).json["claims"][-1]

    return run


def one_claim(*lines, before=""):
    return f"{before}\n@claim('it', 'It')\ndef it():\n" + "".join(f"    {x}\n" for x in lines)


@pytest.mark.parametrize("case", listed("expected.json"), ids=lambda case: case["file"])
def test_files(cli, case):
    found = {x["id"]: x for x in cli("verify --json", TRIALS / case["file"]).json["claims"]}
    for name, allowed in case["claims"].items():
        assert found[name]["verdict"] in allowed
    for name in case.get("must_assume", ()):
        assert found[name]["verdict"] == "undecided" or found[name]["assumes"]
    for name, words in case.get("never_printed", {}).items():
        assert " ".join(found[name]["statement"].split()) != words and found[name]["notes"]
    for name, words in case.get("never_noted", {}).items():
        assert words not in " ".join(found[name]["notes"])
    for name, words in case.get("never_shown", {}).items():
        assert words not in " ".join(cli("show", name, TRIALS / case["file"]).out.split())


@pytest.mark.parametrize("case", listed("statements.json"), ids=lambda case: case["text"])
def test_statements(case):
    found = check(case["text"], case["where"], model=case.get("model", False))
    assert found.verdict in case["allowed"]
    if "same_as" in case:
        other = check(case["text"], case["same_as"])
        assert (other.verdict, other.conditions) == (found.verdict, found.conditions)


@pytest.mark.parametrize("text", ["x > 2*x + 1", "exp(-x) >= 1", "x == x + 1"])
def test_the_sides_are_as_typed(text):
    left, right = map(arb, check(text).counterexample.enclosures.values())
    assert left < right


@pytest.mark.parametrize(
    "text, one, other, verdict",
    [
        ("x > 0", "x >= y - 1", "x + 1 >= y", "proved"),
        ("y > 0", "y > x - 5", "x - y < 5", "proved"),
        ("x > 0", "x + y < 0", "-x > y", "refuted"),
        ("x > 0", "x + 1 > 0", "-1 < x", "refuted"),
        ("e < 2", "e < 1", "1 > e", "proved"),
        ("x > 2", "x > E", "E < x", "proved"),
    ],
)
def test_a_condition_however_it_is_turned(text, one, other, verdict):
    assert check(text, one).verdict == check(text, other).verdict == verdict


@pytest.mark.parametrize("name", ["infinity", "Inf", "INFTY"])
def test_names_of_infinity(name):
    assert check(f"Integral(exp(-u),(u,0,{name})) == 1").verdict == "proved"
    assert check(f"{name} > 1", f"{name} > 2").verdict == "proved"


@pytest.mark.parametrize(
    "text, where, verdict",
    [
        ("S == s + q", (), "proved"),
        ("Sum(alpha(j),(j,1,b)) == 1", (), "proved"),
        ("alpha(j) <= 1", (), "proved"),
        ("p(1) == 1 - F(b,q)", (), "proved"),
        ("EK >= 1", "b real", "proved"),
        ("beta >= 0", "b real", "proved"),
        ("ET >= 0", (), "proved"),
        ("beta >= 1/2", (), "refuted"),
        ("s > 0", (), "refuted"),
    ],
)
def test_the_model(text, where, verdict):
    assert check(text, where, model=True).verdict == verdict


def test_the_flag_is_pointed_to(cli):
    assert "--model" in cli("check", "beta <= 1").out
    assert "--model" in cli("check", "alpha(1) <= 1").err
    assert cli("check --model", "beta <= 1").code == 0


def test_a_false_claim_is_refuted_in_spite_of_its_false_lemma(verify):
    lemma = "lemma = calc(x, [x > 0]).eq(2 * x).qed()"
    found = verify(one_claim(lemma, "return calc(x + 1, [x > 0]).ge(x + 2, by=lemma).qed()"))
    assert (found["verdict"], found["statement"]) == ("refuted", "x + 1 ≥ x + 2  for x > 0")
    assert arb(found["counterexample"]["enclosures"]["left"]) == 2
    assert "own.py:5: step 1 of a lemma" in found["notes"][0]


def test_a_refutation_names_what_it_assumes(verify):
    before = "g = function('g', (x,)); law = assume('law', 'L', Equation(g(x), x))"
    found = verify(one_claim("return calc(g(x)).eq(x, by=law).eq(x + 1).qed()", before=before))
    assert (found["verdict"], found["assumes"]) == ("refuted", ["law"])


def test_a_false_lemma_refutes_nothing(verify):
    lemma, before = "lemma = calc(g(x)).eq(x).qed()", "g = function('g', (x,))"
    chain = "return calc(g(x)).eq(x, by=lemma).eq(x + 1).qed()"
    assert verify(one_claim(lemma, chain, before=before))["verdict"] == "undecided"


def test_a_timeout_names_its_step(verify):
    before = "from rss_exact.proof.tactics.reasons import Tactic\ndef spin(*_):\n  while 1: pass"
    chain = "return calc(x).eq(x).eq(x, by=Tactic('spin', spin)).qed()"
    (note,) = verify(one_claim(chain, before=before), "--time-limit", "0.5")["notes"]
    assert "own.py:7: step 2" in note and "time limit" in note


def test_what_is_not_needed_breaks_no_step(verify):
    lemma = "lemma = calc(0, [y > 0]).lt(y).qed()"
    chain = "return calc(2 * x, knowing=[lemma]).eq(x + x, by=[theorem('loss'), interchange]).qed()"
    assert verify(one_claim(lemma, chain))["verdict"] == "proved"


def test_names_are_apart_in_latex_and_in_the_report(cli, tmp_path):
    file = TRIALS / "one_name.py"
    assert r"F\ own" in cli("show own-function", file, "--latex").out
    cli("verify --report page", file)
    page = (tmp_path / "page/index.html").read_text(encoding="utf-8")
    assert any(
        "own" in re.sub("<.*?>", "", formula) for formula in re.findall("<math.*?</math>", page)
    )
