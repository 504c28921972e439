"""What was written against, or stored with, a release. Never edit data/released."""

import json
import runpy
import subprocess
import sys
from importlib import import_module
from inspect import signature

import pytest
from oracles import REFERENCE, ROOT, agree

import rss_exact

RELEASED = ROOT / "tests/data/released"
SECOND, THIRD = RELEASED / "d3546f3", RELEASED / "1b6d51b"


def stored(path):
    return json.loads(path.read_text(encoding="utf-8"))


INTERFACES = [stored(folder / "interface.json") for folder in (RELEASED, SECOND, THIRD)]
NAMES, CLAIMS = (
    [x for each in INTERFACES for x in each[key].items()] for key in ("names", "claims")
)


@pytest.mark.long
def test_a_program():
    printed = subprocess.check_output([sys.executable, RELEASED / "program.py"], encoding="utf-8")
    assert printed == (RELEASED / "program.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize("module, names", NAMES, ids=[x for x, _ in NAMES])
def test_every_name(module, names):
    assert [name for name in names.split() if not hasattr(import_module(module), name)] == []


def test_a_topic_can_be_imported_before_anything_else():
    code = "from rss_exact.derivations.series import binomial_theorem as it; import rss_exact\n"
    subprocess.check_call(
        [sys.executable, "-c", code + "assert rss_exact.theorem('binomial') is it"]
    )


@pytest.mark.parametrize("claim_id, stated", CLAIMS, ids=[x for x, _ in CLAIMS])
def test_every_theorem_keeps_its_place(claim_id, stated):
    theorems = rss_exact.theorem(claim_id).theorems
    assert [f"{e.lhs} {e.statement.rel_op} {e.rhs}" for e in theorems[: len(stated)]] == stated


@pytest.mark.parametrize("name", ["table-v1.csv", "table-v1.json"])
def test_tables(cli, name):
    assert cli("compare --rtol 1e-11", RELEASED / name).code == 0


def test_a_derivation_file_and_its_evaluator(cli):
    assert cli("verify", RELEASED / "two_lead_times.py").code == 0
    assert cli("generate -o again.py", RELEASED / "two_lead_times.py").code == 0
    old, new = (runpy.run_path(str(path)) for path in (RELEASED / "evaluator.py", "again.py"))
    point = {"b": 2, "d1": 1, "d2": 3, "s": 4, "q": 2, "r": "1/4", "digits": 30}
    assert agree(old["mixed_fill_rate"](**point), new["mixed_fill_rate"](**point), 30)


def test_an_evaluator_with_series_and_a_file_whose_id_is_now_taken(cli):
    assert cli("generate -o again.py", RELEASED / "real_shapes.py").code == 0
    row = next(row for row in REFERENCE if "." in row["b"])
    for path in (RELEASED / "real_evaluator.py", "again.py"):
        found = runpy.run_path(str(path))["filled"](*(row[x] for x in "bdsq"), digits=15)
        assert agree(found, row["fill_rate"], 15)


def test_the_verdicts_on_the_paper(cli):
    found = {x["id"]: [x["verdict"], *x["assumes"]] for x in cli("verify --json").json["claims"]}
    corrected = {"reflection": ["assumed"]}  # it was derived from a trusted fact as strong as it
    assert (stored(THIRD / "verdicts.json") | corrected).items() <= found.items()
    assert found["case-R0"].pop() == "limit-rates"  # it was named only in a note
    assert stored(SECOND / "verdicts.json").items() <= found.items()


def test_a_file_with_names_that_are_now_taken(cli):
    assert cli("verify", SECOND / "own_names.py").code == 0
    assert cli("generate -o again.py", SECOND / "own_names.py").code == 0
    old, new = (runpy.run_path(str(path)) for path in (SECOND / "own_evaluators.py", "again.py"))
    for name in ("cost", "upper", "bell", "doubled"):
        point = [2 for x in signature(old[name]).parameters if x not in ("digits", "backend")]
        assert agree(old[name](*point, digits=25), new[name](*point, digits=25), 25)


@pytest.mark.parametrize("kind", ["csv", "json", "xlsx"])
def test_stock_lists(cli, kind):
    again = cli("reorder-point --json --from", SECOND / f"reorder-points.{kind}")
    assert again.code == 0 and again.out


def test_a_workbook(cli):
    assert cli("compare --rtol 1e-11", SECOND / "table.xlsx").code == 0


def test_a_file_with_random_variables_and_its_evaluators(cli):
    assert cli("verify", THIRD / "random_demand.py").code == 0
    assert cli("generate -o again.py", THIRD / "random_demand.py").code == 0
    old, new = (runpy.run_path(str(x)) for x in (THIRD / "random_evaluators.py", "again.py"))
    calls = [("thinned_loss", 2, "1/3", 1), ("rise", "-5/2", 4), ("rise", "-9/2", 2)]
    calls += [("choose", "1/2", k) for k in ("1/3", 5, "17/4")]
    for name, *point in calls:
        assert agree(old[name](*point, digits=25), new[name](*point, digits=25), 25)


def test_reorder_points_from_a_history(cli):
    flags = "--period week --review 1 --lead-time 10d --q 40 --target 95% --digits 6"
    again = cli(f"reorder-point {flags} --history", THIRD / "sales.csv")
    assert again.out == (THIRD / "from-history.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize("kind", ["csv", "json", "xlsx"])
def test_those_open_as_a_stock_list(cli, kind):
    assert "74.2125" in cli("reorder-point --digits 6 --from", THIRD / f"from-history.{kind}").out
