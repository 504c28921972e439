"""What a reader takes as obvious needs no lemma, and a failure says what is missing.

The first statements of `obvious.txt` include facts from the tests of Mathlib and Polya, and from
Macbeth's The Mechanics of Proof.
"""

import re
from pathlib import Path

import pytest
from oracles import ROOT

from rss_exact import check

DATA = ROOT / "tests/data/statements"
LINES = (DATA / "obvious.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("line", LINES)
def test_proved(line):
    text, *where = line.split("|")
    assert check(text, where, time_limit=60).verdict == "proved"


@pytest.mark.parametrize(
    "line",
    [
        "a*c <= b*d|a, b, c, d real|a <= b|c <= d",
        "n^2 > 2*n + 11|n >= 4",
        "(x+y)^2 < 3/2|x, y real|x^2 + y^2 <= 1",
        "r^n < 1|-1 <= r|r < 1",
        "r^n < 1|-1 < r < 1|n >= 0",
        "p*x + (1-p)*y > 0|p >= 0",
        "1/x < 1/y|x, y nonzero|y < x",
        "x^a < y^a|a real|x < y",
        "c*exp(x) > 1 + x + log(c)|x real",
        "n^3 == n|n integer|n^2 <= 4",
        "x*y <= 1/5|x + y = 1",
        "x^9 < 512|x <= 2",
        "x^2/10^12 + 10^12*y^2 >= 3*x*y|x = 10^12*y",
        "x^6 < y^6|x, y real|x < y",
        "x^7 < y^7|x, y real|x <= y",
        "x^8 + y^6 > 257|x, y real|x <= -2|y <= 1",
        "c > 0|c real|c^55 >= 0",
        "(2*n-7)^2 >= 1|n real",
        "z > 1/lam|z real|lam/mu < 1|z = 1/(mu-lam)",
        "Abs(x^2-a^2) < t*(2*Abs(a)+1)|x, a real|Abs(x-a) < t",
    ],
)
def test_a_condition_less_is_refuted(line):
    text, *where = line.split("|")
    assert check(text, where).verdict == "refuted"


@pytest.mark.parametrize(
    "line",
    [
        "log(p*x + (1-p)*y) == -log(1/(p*x + (1-p)*y))|0 <= p <= 1",
        "Integral(exp(-(mu-lam)*u),(u,0,oo)) == 1/(mu-lam)|lam/mu < 1",
        "F(b*d-a*c, x) <= 1|a <= b|c <= d",
        "Sum((x*y)^k,(k,0,oo)) == 1/(1-x*y)|x < 1|y < 1",
        "z > 1/mu|z real|lam/mu < 1|z = 1/(mu-lam)",
        "z > 0|z real|a < c|x < y|z >= log(1+c*y-a*x)",
    ],
)
def test_side_conditions_go_the_same_way(line):
    text, *where = line.split("|")
    assert check(text, where).verdict == "proved"


@pytest.mark.parametrize(
    "where", [["lam/mu <= 1", "z = 1/(mu-lam)"], ["z real", "log(z) > 0"], ["1/z < -1"]]
)
def test_a_condition_that_may_have_no_value_is_refused(where):
    with pytest.raises(ValueError, match="must have a value"):
        check("z > 0", where)


def test_a_default_sign_stays_only_where_a_condition_needs_it():
    found = check("x > 1", ["log(x) > 0"])
    assert found.verdict == "proved" and "x > 0" in found.conditions
    for other in ("x != 0", "x < -y"):
        assert check("x > 0", ["1/x^2 > 1", other]).verdict == "refuted"


@pytest.mark.parametrize("name", ["v", "f", "F", "gamma", "lambda", "Max"])
def test_a_name_that_is_not_called_is_a_variable(name):
    found = check(f"{name} + v(2, x) > {name}/2")
    assert found.verdict == "proved" and f"{name} > 0" in found.conditions


@pytest.mark.long
def test_an_undecided_statement_says_how_far_it_came():
    reason = check("Integral(u,(u,0,x)) + Integral(sin(u^3),(u,0,x)) <= x^2/2 + 1").reason
    assert "it was brought to" in reason and "Integral(u," not in reason


def notes(cli, source):
    Path("mine.py").write_text("from rss_exact.derive import *\n" + source, encoding="utf-8")
    return {claim["id"]: claim for claim in cli("verify mine.py --json").json["claims"]}


def test_a_condition_in_a_file_has_a_value_by_another(cli):
    claims = notes(
        cli,
        "given = [a > 0, c > 0, a / c < 1, Eq(x, 1 / (c - a))]\n"
        "@claim('it', 'It')\ndef it():\n    return calc(x, given).gt(1 / c).qed()\n"
        "@claim('more', 'More')\ndef more():\n    return calc(x, given).gt(2 / c).qed()\n",
    )
    assert [claims[name]["verdict"] for name in ("it", "more")] == ["proved", "refuted"]


SMALL = "small = assume('small', 'A bound', Inequality(F(a, x), x**5, [a > 9, x > 0]))\n"


@pytest.mark.parametrize(
    ("chain", "said"),
    [
        ("calc(F(c, x), [c > 0, x > 0]).le(x**5, by=small)", "its condition c > 9 is open"),
        ("calc(erf(x), [x > 0]).le(x**5, by=small)", "no part of the step matches it"),
    ],
)
def test_a_lemma_that_did_not_apply_is_told(cli, chain, said):
    claims = notes(cli, f"{SMALL}@claim('it', 'It')\ndef it():\n    return {chain}.qed()\n")
    assert f"small does not apply, as {said}" in claims["it"]["notes"]


def test_a_failure_is_told_in_the_authors_terms(cli):
    claims = notes(
        cli,
        "from rss_exact.stats import E, Gamma\n"
        "@claim('it', 'It')\ndef it():\n"
        "    return calc(E(sin(Gamma('X', a, 1) ** 3)), [a >= 0]).eq(a / (1 + a**2)).qed()\n"
        "@claim('later', 'Later')\ndef later():\n"
        "    return calc(x + x).eq(2 * x, by=it).qed()\n",
    )
    assert not re.search(r"If\(|\w_\b|time limit", " ".join(claims["it"]["notes"]))
    assert claims["later"]["statement"] == "2*x = 2*x"


@pytest.mark.long
@pytest.mark.parametrize("line", (DATA / "beyond_reach.txt").read_text("utf-8").splitlines())
def test_what_is_true_and_hard_is_not_refuted_and_ends_by_itself(line):
    text, *where = line.split("|")
    found = check(text, where, time_limit=200)
    assert found.verdict != "refuted" and not re.search("time limit|failed", found.reason or "")
