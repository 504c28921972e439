"""A history is read as its data bears out, or is refused; and the reading is shown."""

import csv
import io
import json
import re
from pathlib import Path
from random import Random
from statistics import mean, stdev

import pytest
from oracles import ROOT

from fuzz import histories

CASES = ROOT / "tests/data/histories"
COMMAND = "reorder-point --digits 6 --review 1 --lead-time 2 --q 30 --target 95%"


def rows(found):
    return list(csv.DictReader(io.StringIO(found.out)))


def figures(found):
    return {x["item"]: [float(x[key]) for key in ("periods", "mean", "sd")] for x in rows(found)}


@pytest.fixture
def read(cli):
    def run(text, flags=""):
        Path("in.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return cli(f"{COMMAND} --history in.csv {flags}")

    return run


@pytest.mark.parametrize(
    "case",
    json.loads((CASES / "expected.json").read_text(encoding="utf-8")),
    ids=lambda case: case["flags"].split()[1],
)
def test_files_that_were_misread(cli, case):
    words = [CASES / x if x.endswith(".csv") else x for x in case["flags"].split()]
    found = cli("reorder-point --digits 6", *words)
    if not found.out:
        assert found.code == 2 and re.search(case["refusal"], found.err)
    elif "items" in case:
        assert figures(found) == {x: pytest.approx(y, rel=1e-6) for x, y in case["items"].items()}
    elif "note" in case:
        assert re.search(case["note"], found.err)
    else:
        points = [float(row["reorder_point"]) for row in rows(found)]
        assert points == pytest.approx(case["reorder_points"], rel=1e-3)


@pytest.mark.parametrize(
    "text, flags, sold",
    [
        ("Artikel;Jan 25;Feb 25;Mrz 25;Apr 25;Mai 25 / A;1;2;4;8;9", "", [1, 2, 4, 8, 9]),
        ("Réf,déc. 2024,janv. 2025,févr. 2025 / A,5,6,9", "", [5, 6, 9]),
        ("SKU,ноябрь,декабрь,январь / A,5,6,9", "", [5, 6, 9]),
        ("SKU,2024年12月,2025年1月,2025年2月 / A,5,6,9", "", [5, 6, 9]),
        ("Mes,A / Noviembre,5 / Diciembre,6 / Enero,9", "", [5, 6, 9]),
        ("Jahr,Monat,A / 2024,12,5 / 2025,1,6 / 2025,2,9", "", [5, 6, 9]),
        ("SKU,W2,W1,W53,W52 / A,5,6,9,1", "", [5, 6, 9, 1]),
        ("Week,A / 51,5 / 52,6 / 1,9 / 3,2", "", [5, 6, 9, 0, 2]),
        ("SKU,Year,Q1,Q2,Q3,Q4 / A,2024,,2,3,4 / A,2025,5,9,,", "", [2, 3, 4, 5, 9]),
        ("SKU,Year,Q3,Q4,Q1,Q2 / A,2024,1,2,3,4 / A,2025,5,,,", "", [1, 2, 3, 4, 5]),
        ("SKU,Yr,Month,Qty / A,24,11,5 / A,24,12,6 / A,25,1,9", "", [5, 6, 9]),
        ("id,week,name,qty / x7,1,A,5 / x3,2,A,6 / x9,3,A,9", "", [5, 6, 9]),
        ("Mois,A,Prix unitaire / janvier,5,2.5 / février,6,2.5 / mars,9,2.6", "", [5, 6, 9]),
        ("SKU,2020,2021,2022 / A,5,6,9", "", [5, 6, 9]),
        ("Date,A / 2025-01-01,5 / 2025-04-01,6 / 2025-07-01,9", "", [5, 6, 9]),
        (",Week,A,Revenue / 0,1,5,50 / 1,2,6,60 / 2,3,9,90", "", [5, 6, 9]),
        ("Month,SKU,Units,Sales / 1,A,5,50 / 2,A,6,60", "", [5, 6]),
        ("Week,SKU,Type,Qty / 1,A,OUT,5 / 1,A,IN,90 / 2,A,out,6", "--only type=OUT", [5, 6]),
        ("Week,SKU,Shop,Qty / 1,A,N,5 / 2,A,S,6 / 2,A,E,7", "--only Shop=N --only Shop=E", [5, 7]),
        ("SKU,1,2,3,4 / A,,5,6, / B,1,1,1,2", "--blanks skip", [5, 6]),
        ("SKU,1,2,3,4 / A,,5,6, / B,1,1,1,2", "", [0, 5, 6, 0]),
        ("Week,A,B / 1,5,1 / 2,x,1 / 3,9,2", "--keep-going", [5, 9]),
        ("Date,SKU,Qty / 1970-01-01,A,1 / 2025-03-03,A,5 / 2025-03-12,A,6",
         "--period week --keep-going", [5, 6]),
    ],
)  # fmt: skip
def test_what_is_borne_out(read, text, flags, sold):
    found = read(text, flags)
    assert figures(found)["A"] == pytest.approx([len(sold), mean(sold), stdev(sold)]), found.err
    assert found.code == 2 * ("--keep-going" in flags)


@pytest.mark.parametrize(
    "text, flags, cause",
    [
        ("Week,A / 2025-W01,5 / 2025-W02,6 / 2025-W01,9", "", "two rows fall in the period"),
        ("datum,kod,antal / 2025-01-06,11,5 / 2025-01-08,12,6 / 2025-02-19,11,9",
         "--period week", "--column"),
        ("SKU,Jan,Feb,Marhc,Apr / A,1,2,3,4", "", "'Marhc', is among the periods"),
        ("SKU,October,November,Decmber / A,1,2,3", "", "'Decmber'"),
        ("SKU,2025-01-31,2025-02-28,2025-02-31 / A,1,2,3", "--period month", "2025-02-31"),
        ("SKU,Jan,Feb,W10 / A,1,2,3", "", "in two ways"),
        ("SKU,Mar 03,Mar 10,Mar 17 / A,1,2,3", "", "a day or a year"),
        ("SKU,W1,W2,W3,W50,W51,W52 / A,1,2,3,4,5,6", "", "their year"),
        ("Date,A / 2025-01-01,5 / 2025-02-01,6 / 2025-03-01,9", "--period week", "--period month"),
        ("Date,A / 2025-01-06,5 / 2025-01-13,6 / 2025-01-20,9", "--period day", "--period week"),
        ("Week,SKU,Qty / 1,A,5 / 2,A,6", "--period month", "is a week"),
        ("Year,Period,SKU,Qty / 2024,1,A,5 / 2024,2,A,6 / 2025,1,A,1", "", "--period"),
        ("Month,SKU,Qty / " + " / ".join(f"{n % 12 + 1},A,{n}" for n in range(20)),
         "", "their year"),
        ("Week,SKU,Sales / 1,A,35.96 / 2,A,62.93", "", "money"),
        ("Week,SKU,Stück,Sales / 1,A,4,36 / 2,A,7,63", "", "could both be the quantity"),
        ("Week,SKU,Cases,Sales / 1,A,4,36 / 2,A,7,60 / 3,A,12,100", "", "could both be"),
        ("Mes,Unidades,Ingresos / 1,4,35.96 / 2,7,62.93 / 3,2,17.98", "", "times a price"),
        ("SKU,1/6,1/13,1/20 / A,1,2,3", "", "with their year"),
        ("ID,Week,Qty / 1,1,5 / 2,2,6 / 3,3,9", "", "--column item"),
        ("Item,Material,Week,Qty / 10,A,1,5 / 20,B,1,6 / 10,B,2,9", "", "could both be the item"),
        ("SKU,Measure,Jan,Feb / A,Units,5,6 / A,Revenue,50,60", "", "--only Measure"),
        ("Week,SKU,Qty / 1,A,-5 / 2,A,-6", "", "no quantity in in.csv is positive"),
        ("Week,SKU,Qty / 1,A,5 / 2,A,6", "--only SKU=B", "there are A"),
        ("Week,SKU,Qty / 1,A,5 / 2,A,6", "--only Shop=B", "unknown column"),
        ("Week,SKU,Qty / 1,A,5 / 2,A,6", "--unit lead=day", "lead_time"),
        ("Week,SKU,Qty / 1,A,5 / 2,A,6", "--unit lead_time=moon", "NAME=UNIT"),
    ],
)  # fmt: skip
def test_what_is_not(read, text, flags, cause):
    found = read(text, flags)
    assert (found.code, found.out) == (2, "") and cause in found.err.splitlines()[-1]


MESSY = "Sales / Date,SKU,Shop,Qty / 2025-03-03,A,N,5 / Date,SKU,Shop,Qty"
MESSY += " / 2025-03-16,A,S,6 / 2025-03-16,B,S,-1"


def test_the_reading_comes_first_and_harmless_notes_are_counted(read):
    first, second, third, *notes, count = read(MESSY, "--period week").err.splitlines()
    assert "a line for each sale; item 'SKU', period 'Date', quantity 'Qty'" in first
    assert "1 item in 2 weeks, from 2025-03-03 to 2025-03-16" in second
    assert "mean and sd per week; review and lead_time in weeks (assumed)" in third
    assert "'Shop': N, S" in notes[0] and "row 6 (B): left out" in notes[-1]
    assert count == "note: 2 more that change no result (row 1, row 4); see --verbose"
    assert "repeats the header" in read(MESSY, "--period week --verbose").err


def test_rows_have_the_numbers_of_the_file(read):
    assert "row 4 (B): it never sells" in read("Title / SKU,Jan,Feb / A,1,2 / B,0,0").err


def test_a_unit_from_a_flag(cli):
    name = CASES / "unitless-lead-time-in-long-periods.csv"
    command = (
        f"reorder-point --digits 4 --review 1 --q 30 --target 95% --history {name} --from {name}"
    )
    assert "--unit lead_time=day" in cli(command).err
    for word in ("lead_time=day", "leadtime=days", "lead-time=d"):
        found = cli(command, "--unit", word)
        assert rows(found)[0]["lead_time"] == "108/73" and "from days to months" in found.err


@pytest.mark.parametrize(
    "header, cells, lead_time",
    [
        ("Weekly demand,SD,Lead time,UoM", "60,15,21,Days", "3"),
        ("LT unit,Weekly demand,SD,LT", "d,60,15,14", "2"),
        ("Demand,Demand unit,SD,Lead time (days)", "60,per week,15,7", "1"),
        ("Demand,SD,Lead time,Time unit", "60,15,4,months", "4"),
        ("Demand,SD,Lead time,Unit", "60,15,4,pcs", "4"),
    ],
)
def test_a_column_of_units(cli, header, cells, lead_time):
    Path("in.csv").write_text(f"{header}\n{cells}\n")
    found = cli("reorder-point --digits 4 --review 1 --q 30 --target 95% --from in.csv")
    assert rows(found)[0]["lead_time"] == lead_time and found.err.startswith("read: units of time")


def test_only_in_a_list(cli):
    Path("in.csv").write_text("shop,b,d,s,q\nN,2,1,2,1\nS,2,1,x,1\n")
    assert [row["shop"] for row in rows(cli("table --from in.csv --only shop=N"))] == ["N"]


def test_random_histories_give_their_figures_or_a_refusal():
    outcomes = [histories.hunt(Random(f"test {number}")) for number in range(150)]
    assert [wrong for _, wrong in outcomes if wrong] == []
    assert sum(outcome == "read" for outcome, _ in outcomes) >= 135
