"""Derivations in a file of one's own."""

import shutil
from pathlib import Path

import pytest
from oracles import ROOT

HEAD = "from rss_exact.derive import *\n"


def verified(cli, source):
    Path("mine.py").write_text(HEAD + source)
    found = cli("verify mine.py --json")
    return found.code, {claim["id"]: claim for claim in found.json["claims"]}


def proof(name, chain):
    return f"@claim({name!r}, 'A title')\ndef {name}():\n    return {chain}\n"


def test_an_assumption_shows_in_every_output(cli):
    shutil.copy(ROOT / "tests/data/released/two_lead_times.py", ".")
    found = cli("verify two_lead_times.py")
    assert found.code == 0 and "proved, assuming mixture" in found.out
    assert "[proved, assuming mixture]" in cli("show two-lead-times two_lead_times.py").out
    assert cli("generate two_lead_times.py -o mixed.py").code == 0
    assert "only under the assumptions mixture" in Path("mixed.py").read_text(encoding="utf-8")


def test_an_assumption_is_named_by_all_that_rests_on_it(cli):
    code, claims = verified(
        cli,
        "guess = assume('guess', 'A guess', Equation(F(2, x), 1, [x > 0]))\n"
        + proof("first", "calc(F(2, 1)).eq(1, by=guess).qed()")
        + proof("second", "calc(2 * F(2, 1)).eq(2, by=first).qed()"),
    )
    assert code == 0 and claims["guess"]["verdict"] == "assumed"
    assert claims["first"]["assumes"] == claims["second"]["assumes"] == ["guess"]


@pytest.mark.parametrize(
    "chain",
    ["Equation(x, 0).assumed()", "calc(F(2, 1)).eq(1, by=Equation(F(2, 1), 1).assumed()).qed()"],
)
def test_an_assumption_that_is_not_declared_proves_nothing(cli, chain):
    code, claims = verified(cli, proof("hidden", chain))
    assert code == 3 and "without declaring" in claims["hidden"]["notes"][0]


def test_a_false_step_gets_its_line_its_difference_and_a_counterexample(cli):
    code, claims = verified(
        cli,
        proof("wrong", "calc(F(a + 1, x), [a > 0, x > 0]).eq(F(a, x) + f(a + 1, x)).qed()")
        + proof("leaning", "calc(F(2, 1)).eq(F(1, 1) + f(2, 1), by=wrong).qed()"),
    )
    place, difference = claims["wrong"]["notes"]
    assert place.startswith("mine.py:4: step 1 of wrong") and "-2*f(a + 1, x)" in difference
    assert code == 1 and claims["wrong"]["counterexample"]["values"] == {"a": "1", "x": "1"}
    assert claims["leaning"]["verdict"] == "undecided"


def test_a_false_claim_about_an_integral_of_ones_own_is_refuted(cli):
    mean = "g = function('g', (x,), given=[x > 0], body=Integral(u * f(2, u), (u, 0, x)))\n"
    code, claims = verified(cli, mean + proof("it", "calc(g(x), [x > 0]).eq(F(3, x), by=g).qed()"))
    assert code == 1 and claims["it"]["verdict"] == "refuted"


def test_a_true_claim_with_a_false_step_is_not_refuted(cli):
    code, claims = verified(cli, proof("detour", "calc(x).eq(x + 1).eq(x).qed()"))
    assert code == 3 and "this step is false" in claims["detour"]["notes"][-1]


@pytest.mark.parametrize(
    ("chain", "cause"),
    [
        ("calc(v(a, x)).eq(v(a, x)).qed()", "open condition a ≥ 0"),
        ("calc(x, [x > 1, x < 0]).le(0).qed()", "no values meet the conditions"),
        ("calc(x).eq(x)", ".qed()"),
        ("calc(x).eq(x, by=theorem('it')).qed()", "not proved"),
        ("1 / 0", "mine.py:4: ZeroDivisionError"),
    ],
)
def test_what_is_no_proof_is_undecided(cli, chain, cause):
    code, claims = verified(cli, proof("it", chain))
    assert code == 3 and cause in claims["it"]["notes"][0]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("def (", "mine.py:2"),
        ("unheard_of", "mine.py:2: NameError"),
        ("theorem('3.66')", "did you mean 3.6"),
        ("assume('3.6', 'Again', Equation(x, x))", "already a claim"),
        ("", "declares nothing"),
    ],
)
def test_a_file_that_does_not_load(cli, source, cause):
    Path("mine.py").write_text(HEAD + source)
    assert cli("verify mine.py").refuses(cause)
