"""`verify` and `show` on the paper."""

import json
import subprocess
import sys

import pytest

from rss_exact.audit import on_the_grid, printed, tables

EXPECTED = {
    "assumed": "2.1 2.2 2.3",
    "proved": "3.4 3.3 p-sum g 3.5 3.5-k1 h-mass loss 3.6 case-q0 5.1 case-L0 6.3 6.4 6.5 "
    "6.5-repeated 6.6 alpha-sum cycle-demand 6.7 6.7-to-6.6 safety-factor alpha-finite "
    "real-cycle real-shortage real-to-6.7 undershoot-density undershoot-mean service-level "
    "continuous-review cycle-demand-limit on-hand backlog-level service-monotone",
    "checked": "table-4.1 table-4.1-intervals table-7.1 not-monotone-q",
    "refuted": "tg-0.6 alpha-increasing case-R0",
}


@pytest.fixture(scope="module")
def claims():
    command = [sys.executable, "-m", "rss_exact", "verify", "--json"]
    found = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return {claim["id"]: claim for claim in found["claims"]}


@pytest.mark.parametrize("verdict", EXPECTED)
def test_every_claim_has_its_verdict(claims, verdict):
    assert {claims[name]["verdict"] for name in EXPECTED[verdict].split()} == {verdict}


def test_a_verdict_names_what_stays_assumed(claims):
    assert claims["continuous-review"]["assumes"] == ["limit-rates"]
    assert claims["cycle-demand-limit"]["assumes"] == claims["6.7"]["assumes"] == []


def test_nothing_is_undecided_and_no_premise_is_missing(claims):
    for claim in claims.values():
        assert claim["verdict"] != "undecided"
        assert set(claim["depends_on"]) <= claims.keys()
        if claim["verdict"] == "proved":
            premises = {claims[name]["verdict"] for name in claim["depends_on"]}
            assert premises <= {"proved", "assumed"}


@pytest.mark.parametrize(
    ("erratum", "figure"),
    [("tg-0.6", "0.9199565"), ("alpha-increasing", "0.3643"), ("case-R0", "0.84458403")],
)
def test_each_erratum_has_a_command_that_shows_it(cli, claims, erratum, figure):
    shown = cli(claims[erratum]["counterexample"]["command"].removeprefix("rss-exact"))
    assert shown.code == 0 and figure in shown.out


def test_plain_verify_fits_a_terminal(cli):
    found = cli("verify")
    lines = found.out.splitlines()
    assert found.code == 0 and len(lines) <= 70 and max(map(len, lines)) <= 100
    for words in ("36 of 36", "12 of 12", "--full: tg-errors, simulation-grid", "Trusted base"):
        assert words in found.out
    listed = [line.split()[0] for line in lines if line.startswith("  ")]
    assert listed.index("3.3") < listed.index("3.6") < listed.index("6.7") < listed.index("tg-0.6")
    assert "Coq" not in found.out


def test_verbose_leaves_nothing_out(cli, claims):
    lines = cli("verify --verbose").out.splitlines()
    assert claims.keys() <= {line.split()[0] for line in lines if line}
    assert max(map(len, lines)) <= 100 and "    1 ≤ EK  for b > 0, q ≥ 0" in lines
    assert all(words in "".join(lines) for words in ("euler-beta: ", "limit-rates: ", "Abel-Plana"))


@pytest.mark.long
def test_the_claims_on_the_grid():
    assert on_the_grid.approximation_errors().verdict == "checked"
    assert on_the_grid.simulation().verdict == "checked"


def test_a_wrong_figure_would_be_noticed(monkeypatch):
    monkeypatch.setitem(printed.TABLE_4_1, (1, 1, 2, 0), ("0.5941", "1", "0.4060", "0.41", "0.5"))
    monkeypatch.setitem(printed.TABLE_7_1, (1, 1, 1), "4.0379")
    checks = (tables.theory_figures, tables.intervals, tables.reorder_points)
    assert [check().verdict for check in checks] == ["refuted"] * 3


def test_show_gives_steps_rules_and_conditions(cli):
    shown = cli("show 3.5").out
    for words in ("[proved]", "by def-h", "conditions met", "k ≥ 2", "Rests on:"):
        assert words in shown
    assert "conditions met where u - q ≤ 0: d + j > 1" in shown and ": b > 0" not in shown
    assert "E(T) = Σ_{j=1..b} α_j·v_{d+j}(s) - v_d(S)" in cli("show 3.6").out
    assert r"v_{d}(S)" in cli("show 3.6 --latex").out
    assert "counterexample" in cli("show case-R0").out


def test_an_unknown_id(cli):
    assert cli("show 3.55").refuses("unknown claim", "3.5")
