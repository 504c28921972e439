"""Planners' own lists and histories: nothing is misread, and nothing is lost in silence."""

import csv
import io
import os
import subprocess
import sys
from datetime import date, datetime, timedelta
from pathlib import Path
from statistics import mean, stdev

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings, strategies as st
from oracles import ROOT

import rss_exact

LISTS = ROOT / "tests/data/planners_lists"
LIST, HISTORY = (f"reorder-point --digits 6 --{x}" for x in ("from", "history"))
WEEKS = "--period week --review 1 --lead-time 2 --target 95%"
MONTHS = "--period month --review 1 --target 95%"
HEADER = "item,mean,sd,review,lead_time,q,target"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs ulimit and /proc")


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def points(found):
    assert found.code == 0, found.err
    return [float(row["reorder_point"]) for row in rows(found.out)]


def saved(text, name="in.csv"):
    Path(name).write_text(text, encoding="utf-8")
    return name


def shell(line):
    command = line.replace("LIST", f"{sys.executable} -m rss_exact {LIST}")
    return subprocess.run(["bash", "-c", command], capture_output=True, text=True, timeout=60)


@pytest.mark.parametrize(
    "command, name, flags, right, told",
    [
        (LIST, "sign-clash.csv", "", [275.913], ""),
        (LIST, "own-certified.csv", "", [275.913, 200.688], ""),
        (LIST, "units-in-formats.xlsx", "", [275.913], "from days to weeks"),
        (LIST, "group-row.csv", "", [275.913], "row 1"),
        (LIST, "service-level.csv", "--column q=EOQ --target 95%", [275.913, 224.838], "Service"),
        (LIST, "unit-row.csv", "", [275.913], "row 2"),
        (LIST, "split-heading.csv", "", [275.913], "row 2"),
        (LIST, "no-demand.csv", "", [275.913, 0], "never sells"),
        (LIST, "steady.csv", "", [147.5, 14750], "not certified"),
        (LIST, "units-in-headings.csv", "", [293.121, 161.433], "converted"),
        (LIST, "service-level.csv", "", [321.858, 200.688], "--measure cycle_service_level"),
        (LIST, "service-level.csv", "--measure cycle_service_level", [373.157, 267.927], "fill_"),
        (LIST, "costs.csv", "--review 7d --target 95%", [349.088, 201.659], "per year"),
        (LIST, "no-q.csv", "--order-cost 40 --holding-cost 0.2", [270.888], "unit of time"),
        (LIST, "plain.csv", "--whole-units", [276, 201], ""),
        (LIST, "stores-and-items.csv", "--column sd=daily_error_std --review 1w --lead-time 7d --q 0 --target 95%", [587.604, 256.177, 909.142], "converted"),  # noqa: E501
        (LIST, "split-over-sheets.xlsx", "--sheet Safety --column sd=Demand_Standard --review 7d --lead-time 12d --q 900 --target 95%", [631.318, 1655.60], ""),  # noqa: E501
        (HISTORY, "sales-lines.csv", f"{WEEKS} --q 40", [68.3680, 12.0883], "estimates"),
        (HISTORY, "sales-lines.csv", "--period week --review 1 --from sales-items.csv", [62.3719, 18.5158], "converted"),  # noqa: E501
        (HISTORY, "weeks-down.csv", f"{WEEKS} --q 0", [184.626, 34.9350], "gamma law"),
        (HISTORY, "materials.xlsx", f"{MONTHS} --lead-time 30d --q 0", [227.210, 0, 2267.36], "leadtime"),  # noqa: E501
        (HISTORY, "months-and-prices.csv", f"{MONTHS} --q 0 --from months-and-prices.csv", [1244.05, 415.955], "unit cost"),  # noqa: E501
        (HISTORY, "months-newest-first.xlsx", f"{MONTHS} --lead-time 45d --q 120", [431.900, 101.065, 0], "Grand Total"),  # noqa: E501
        (HISTORY, "months-with-blanks.csv", f"{MONTHS} --lead-time 2 --q 2", [4.91441, 6.37865, 3.00508], "empty quantities: 70013"),  # noqa: E501
    ],
)  # fmt: skip
def test_the_right_reorder_points(cli, command, name, flags, right, told):
    words = [LISTS / x if x.endswith(".csv") else x for x in flags.split()]
    found = cli(command, LISTS / name, *words)
    assert points(found) == pytest.approx(right, rel=1e-4) and told in found.err


@pytest.mark.parametrize(
    "command, name, flags, causes",
    [
        ("compare", "error-rows.csv", "", ["row 3", "row 4"]),
        ("table --from", "error-rows.csv", "", ["row 3", "row 4"]),
        (LIST, "sign-lost.csv", "", ["Avg $", "SD %"]),
        (LIST, "extra-comma.csv", "--target 95%", ["row 3", "1,200"]),
        (LIST, "stock.ods", "", ["OpenDocument", "save it"]),
        (LIST, "strict.xlsx", "", ["Strict Open XML", "save it"]),
        (LIST, "items-across.xlsx", "--sheet Summary --review 1 --q 0 --target 95%", ["a row"]),
        (HISTORY, "items-across.xlsx", f"--sheet History {WEEKS} --q 0", ["rows 2 and 3"]),
        (LIST, "no-q.csv", "--order-cost 40 --holding-cost 20%", ["percentage"]),
        (HISTORY, "sales-lines.csv", "--review 1 --lead-time 2 --q 0 --target 0.9", ["--period"]),
    ],
)
def test_refusals(cli, command, name, flags, causes):
    found = cli(command, LISTS / name, *flags.split())
    assert found.code == 2 and "PASS" not in found.out and all(x in found.err for x in causes)


def test_what_is_odd_in_a_history_is_named(cli):
    found = cli(HISTORY, LISTS / "week-numbers.csv", *WEEKS.split(), "--q", 0)
    told = ["empty quantity", "negative quantity", "LM-01 and lm_01", "lead_time_days"]
    assert all(x in found.err for x in told) and {x["lead_time"] for x in rows(found.out)} == {"2"}


def test_stores_repeats_and_items_in_one_file_only(cli):
    lines = (
        "date,store,sku,qty\n2025-01-07,N,A,5\n2025-01-07,N,A,5\n2025-01-16,S,A,4\n2025-01-16,S,B,1"
    )
    items = saved("sku,q\nA,3\nC,4\n", "items.csv")
    found = cli(f"{HISTORY} {saved(lines)} {WEEKS} --from {items}")
    told = [
        "store",
        "row 3: it repeats",
        "items.csv: C",
        "history: B",
        "late",
        "first week",
        "last week",
    ]
    assert [x for x in told if x not in found.err] == [] and rows(found.out)[0]["mean"] == "7"


def test_dates_that_can_be_read_in_two_ways(cli):
    name = saved("item,date,quantity\nA,03/04/2025,1\nA,03/06/2025,2\n")
    command = f"{HISTORY} {name} --period day --review 1 --lead-time 1 --q 0 --target 0.9"
    assert "--dates" in cli(command).err and cli(command).code == 2
    periods = [rows(cli(command, "--dates", x).out)[0]["periods"] for x in ("mdy", "dmy")]
    assert periods == ["3", "62"]


def test_a_users_columns_are_kept(cli):
    assert [x["Certified"] for x in rows(cli(LIST, LISTS / "own-certified.csv").out)] == [
        "ISO 9001", "pending",
    ]  # fmt: skip
    (row,) = rows(cli(LIST, LISTS / "sign-clash.csv").out)
    assert (row["Avg $"], row["Avg €"], row["SD %"]) == ("420", "390", "25")


def test_cells_keep_their_type_and_their_look(cli):
    items = [row["item"] for row in rows(cli(LIST, LISTS / "item-codes.xlsx").out)]
    assert items == ["A_x1200_B", "000123", "000124", "000-125", "P00126"]
    assert cli(LIST, LISTS / "costs-and-dates.xlsx", "-o", "out.xlsx").code == 0
    item, *_, cost, receipt = openpyxl.load_workbook("out.xlsx").active[2][:9]
    assert (item.value, cost.value, receipt.value) == ("0042", 4.25, datetime(2025, 3, 14))
    assert cost.number_format == '"$"0.00'


@pytest.mark.parametrize("output", ["out.csv", "out.json", "out.xlsx"])
def test_what_one_command_writes_the_others_read(cli, output):
    assert cli(LIST, ROOT / "examples/stock.csv", "--target", "95%", "-o", output).code == 0
    rates = [float(row["fill_rate"]) for row in rows(cli("table --digits 6 --from", output).out)]
    assert rates == pytest.approx([0.95] * 3, rel=1e-5)
    assert cli(LIST, LISTS / "no-demand.csv", "-o", output).code == 0
    assert cli("table --from", output).code == 0 and points(cli(LIST, output))[1] == 0


def test_only_what_is_proved_is_certified(cli):
    assert [x["certified"] for x in rows(cli(LIST, LISTS / "steady.csv").out)] == ["false"] * 2


@pytest.mark.parametrize("measure", ["fill_rate", "cycle_service_level"])
@pytest.mark.parametrize("review, q", [(1, 0), (1, 130), (1, 100), (2, 100), (0, 70)])
def test_the_limit_for_steady_demand(cli, measure, review, q):
    name = saved(f"{HEADER}\nA,50,0,{review},2,{q},0.8\nB,50,0.25,{review},2,{q},0.8\n")
    limit, near = points(cli(LIST, name, "--measure", measure))
    assert abs(limit - near) < 1


def test_whole_units_are_the_least_that_meet_the_target(cli):
    name = saved(f"{HEADER}\n" + "".join(f"A,{n},{n / 3 + 1},1,2,{n},0.9\n" for n in range(1, 9)))
    for n, s in enumerate(points(cli(LIST, name, "--whole-units")), 1):
        item = {"mean": n, "sd": n / 3 + 1, "review": 1, "lead_time": 2, "q": n}
        assert rss_exact.fill_rate(s=s - 1, **item) < 0.9 <= rss_exact.fill_rate(s=s, **item)


def test_one_item_with_units_and_costs(cli):
    flags = "--mean 100/week --sd 25 --review 7d --lead-time 2w --target 95% --digits 6 --json"
    found = cli(f"reorder-point {flags} --order-cost 40 --holding-cost 0.2 --whole-units").json
    assert (found["reorder_point"], found["q"]) == ("271", "200")


def test_a_mean_without_a_unit(cli):
    name = saved("item,mean,sd,review,Lead time (days),q,target\nbolt,100,25,1,2,150,0.95\n")
    assert cli(LIST, name).refuses("mean has no unit", "lead_time")
    assert points(cli(LIST, name, "--column", "lead_time=Lead time (days)")) == [275.913]


@on_linux
@pytest.mark.parametrize("piece", ["x", "1,"])
def test_a_huge_line(cli, piece):
    saved(f"{HEADER}\n" + piece * (2 * 10**7))
    found = shell("ulimit -v 1000000; LIST in.csv")
    assert found.returncode == 2 and "limit of" in found.stderr


def test_many_columns(cli):
    more = range(100_000)
    saved(
        HEADER + "".join(f",c{n % 9}" for n in more) + "\nA,100,25,1,2,150,0.95" + ",1" * len(more)
    )
    assert len(cli(LIST, "in.csv", "--json").json["rows"][0]) == 100_011


@on_linux
@pytest.mark.parametrize("count", [1, 300])
def test_a_full_disk(cli, count):
    saved("old", "out.xlsx")
    saved(f"{HEADER}\n" + "A,1,1,1,2,3,0.9\n" * count)
    found = shell("ulimit -f 2; LIST in.csv -o out.xlsx")
    assert found.returncode == 2 and "Traceback" not in found.stderr and "large" in found.stderr
    assert Path("out.xlsx").read_text() == "old" and sorted(os.listdir()) == ["in.csv", "out.xlsx"]


@on_linux
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"])
def test_a_stream_is_appended_to(cli, name):
    shell(f"echo before > log; LIST {LISTS / 'plain.csv'} -o {name} >> log")
    assert Path("log").read_text().startswith("before\nitem,")


EXTRA = [
    "Certified",
    "Avg $",
    "Service level",
    "EOQ",
    "Order cost",
    "Demand",
    "error",
    "Format version",
]
KINDS = ["item", "item", "item", "comment", "error", "header"]
seeded = settings(suppress_health_check=list(HealthCheck))


@pytest.mark.long
@seeded
@given(
    st.lists(st.sampled_from(EXTRA), unique=True, max_size=3),
    st.lists(st.sampled_from(KINDS), max_size=5),
    st.booleans(),
    st.booleans(),
)
def test_everything_is_used_copied_or_named(cli, extra, kinds, titled, as_workbook):
    header, kinds = [*HEADER.split(","), *extra], ["title"] * titled + ["head", "item", *kinds]
    lines = {
        "title": lambda _: ["Stock of March"],
        "head": lambda _: header,
        "header": lambda _: header,
        "comment": lambda n: [f"# remark {n}"],
        "error": lambda _: ["#N/A"] * len(header),
        "item": lambda n: [f"item {n}", 4, 2, 1, 2, n, 0.9, *(f"{x} {n}" for x in extra)],
    }
    table = [lines[kind](n) for n, kind in enumerate(kinds, 1)]
    if as_workbook:
        book = openpyxl.Workbook()
        for line in table:
            book.active.append(line)
        book.save(name := "in.xlsx")
    else:
        name = saved("".join(",".join(map(str, line)) + "\n" for line in table))
    found = cli(LIST, name, "--keep-going")
    written = {row["item"]: row for row in rows(found.out)}
    for n, kind in enumerate(kinds, 1):
        if kind == "item":
            row = written[f"item {n}"]
            assert row["q"] == str(n)
            assert all(row.get(f"{x} (input)", row[x]) == f"{x} {n}" for x in extra)
        elif kind != "head":
            assert f"row {n}" in found.err
    assert found.code == 2 * ("error" in kinds)


@seeded
@given(st.lists(st.lists(st.integers(1, 60), min_size=4, max_size=4), min_size=2, max_size=3))
def test_every_layout_gives_the_same_moments(cli, sold):
    days = [date(2024, 12, 16) + timedelta(7 * n) for n in range(4)]
    items = {f"part {n}x": row for n, row in enumerate(sold)}
    split = [(x, day + timedelta(n), part) for x in items for day, y in zip(days, items[x], strict=True) for n, part in ((0, y // 2), (6, y - y // 2))]  # noqa: E501 # fmt: skip
    tables = [
        [("SKU", "Date", "Qty"), *split],
        [("SKU", *days), *((x, *row) for x, row in items.items())],
        [("Week", *items), *zip(days, *sold, strict=True)],
    ]
    for table in tables:
        saved("".join(",".join(map(str, line)) + "\n" for line in table))
        found = [float(x[k]) for x in rows(cli(f"{HISTORY} in.csv {WEEKS} --q 5").out) for k in ("mean", "sd")]  # noqa: E501 # fmt: skip
        assert found == pytest.approx([g(row) for row in sold for g in (mean, stdev)])


def test_pasted_text_with_wide_digits_and_a_total(cli):
    name = saved(f"```csv\n{HEADER}\nbolt,１００,25,1,2,150,0.95\nTotal,100,25,,,150,\n```\n")
    assert (
        points(found := cli(LIST, name)) == [275.913] and "row 4: skipped as a total" in found.err
    )


def test_dates_as_a_spreadsheet_counts_them(cli):
    name = saved("Date,SKU,Qty\n-,-,pcs\n45719,a,1\n45725,a,2\n45726,a,5\n")
    (row,) = rows(cli(f"{HISTORY} {name} {WEEKS} --q 0").out)
    assert (row["periods"], row["mean"]) == ("2", "4")


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER},remark\nbolt,100,25,1,2,150,0.95,new,\nbolt,100,25,1,2,150,0.95,\n",
        f"Plan,,,for 14 days\n{HEADER}\nbolt,100,25,1,2,150,0.95\n",
        f",,,Days\n{HEADER}\nbolt,100,25,1,2,150,0.95\n",
        f"{HEADER},Weekly demand,EOQ,Order cost\nbolt,100,25,1,2,150,0.95,7,8,n/a\n",
    ],
)
def test_what_was_read_before_gives_the_same_numbers(cli, text):
    assert points(cli(LIST, saved(text)))[0] == 275.913


@pytest.mark.parametrize(
    "period, text, sold",
    [
        ("month", "Year,Month,Item,Qty\n2024,11,A,5\n2024,Dec,A,6\n2025,1,A,9", [5, 6, 9]),
        ("week", "Year,Week,Item,Qty\n2024,52,A,5\n2025,W2,A,6", [5, 0, 6]),
        ("week", "Item,Week,Qty\nA,202513,5\nA,202515,6", [5, 0, 6]),
        ("month", "Item,Month,Qty\nA,Jan,5\nA,Sep,6\nA,Feb,9", [5, 9, 6, *[0] * 6]),
        ("month", "Item,Nov,Dec,Jan,Total\nA,5,6,9,20\nB,1,1,1,3\n,6,7,10,23", [5, 6, 9]),
        ("month", "Item,Demand Jan 2025,Demand Feb 2025\nA,5,6", [5, 6]),
        ("month", "Product_Code,Date,Order_Demand\nA,2012/7/27,90\nA,2012/8/2,(20)", [90, -20]),
        ("month", "Date,Remark,A\n2025-01-01,,1\n2025-02-01,checked,3", [1, 3]),
        ("month", "Date,Price,A\n2025-01-01,7,1\n2025-02-01,7,3", [1, 3]),
    ],
)
def test_other_ways_to_write_a_history(cli, period, text, sold):
    flags = f"--period {period} --review 1 --lead-time 1 --q 0 --target 0.9"
    row = rows(cli(f"{HISTORY} {saved(text)} {flags}").out)[0]
    assert [float(row[x]) for x in ("mean", "sd")] == pytest.approx([mean(sold), stdev(sold)])


def test_weeks_that_may_wrap_need_their_year(cli):
    name = saved("Item,Week,Qty\nA,51,5\nA,52,6\nA,1,9")
    assert cli(f"{HISTORY} {name} {WEEKS} --q 0").refuses("their year")
