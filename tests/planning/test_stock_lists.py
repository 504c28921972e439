"""`reorder-point --from`, and the rule that no row is dropped or guessed at in silence."""

import csv
import io
import json
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings, strategies as st
from oracles import ROOT

from rss_exact.audit.printed import TABLE_7_1

FILES = ROOT / "tests/data/odd_tables"
LIST = [
    ["SKU", "Mean demand", "Std. Dev.", "Review period", "LEAD-TIME", "q", "Target"],
    ["Röhre", 1200.5, 600, 1, 2, 1500, 0.95],
    ["=1+1", 40, 20.25, 2, 1, 60, "99.5%"],
]


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def saved(table, name="list.csv", **dialect):
    with open(name, "w", encoding="utf-8", newline="") as stream:
        csv.writer(stream, **dialect).writerows(table)
    return name


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for row in table:
            sheet.append(row)
    book.save("list.xlsx")
    return "list.xlsx"


def points(cli, name, options=""):
    return cli(f"reorder-point --digits 6 {options} --from", name)


@pytest.mark.parametrize(
    ("name", "code", "count", "told"),
    [
        ("hash-label.csv", 1, None, ["0.1 for 0.81662", "note: row 3"]),
        ("ungraded-column.csv", 1, None, ["fill_rate: FAIL", "not graded: item"]),
        ("percent.csv", 1, None, ["0.6590 for", "4 digits"]),
        ("quote-in-comment.csv", 0, 2, []),
        ("commas-in-comment.csv", 0, 1, []),
        ("thousands-or-decimal.tsv", 0, 1, ["column s: 2.900 was read as 2.9;", "--decimal"]),
        ("thousands.csv", 0, 1, ["1200.5,600,1,2,4150.25,1500,"]),
        ("totals.csv", 0, 3, ["note: row 4: it looks like a total"]),
        ("headings.csv", 0, 1, [",0.98923,"]),
        ("three-bad-rows.csv", 2, 0, ["row 3: column mean", "row 4: column sd", "row 5: column s"]),
        ("signs-in-labels.csv", 0, 3, ["'=A1+1,-5\n", ",-5%\n", ",+3\n"]),
        ("return-in-label.json", 0, 1, ['"a\r=1+1"']),
    ],
)
def test_the_samples(cli, name, code, count, told):
    found = cli("compare" if count is None else "table --digits 5 --from", FILES / name)
    assert found.code == code and count in (None, len(rows(found.out)))
    assert [words for words in told if words not in found.out + found.err] == []
    has_note = code == 1 or "comment" in name or name.startswith(("totals", "thousands-"))
    assert ("note" in found.err) == has_note


def test_each_row_gets_what_a_single_call_gives(cli):
    found = points(cli, FILES / "targets.csv", "--measure cycle_service_level")
    assert found.out.startswith("item,mean,sd,review,lead_time,target,q,reorder_point,order_up_to,")
    for row in rows(found.out):
        flags = [f"--{name.replace('_', '-')}={row[name]}" for name in list(row)[1:7]]
        alone = cli("reorder-point --digits 6 --json --measure cycle_service_level", *flags).json
        assert [row[name] for name in list(row)[7:10]] == list(alone.values())[:3]


def test_ranges_print_table_7_1(cli):
    found = rows(cli("reorder-point --b 1,2 --d 1,2 --q 1,5,9 --target 95% --digits 8").out)
    computed = {tuple(int(row[x]) for x in "bdq"): float(row["reorder_point"]) for row in found}
    assert {point: f"{s:.4f}" for point, s in computed.items()} == TABLE_7_1


def test_a_flag_supplies_a_column_but_overrides_none(cli):
    clean = rows(points(cli, saved(LIST)).out)
    assert points(cli, "list.csv", "--target 95%").refuses("--target", "'Target'")
    assert rows(points(cli, saved([row[:-1] for row in LIST]), "--target 95%").out)[0] == clean[0]
    assert points(cli, "list.csv").refuses("target is missing", "--target")


def test_two_columns_that_could_be_meant(cli):
    saved([[*row, extra] for row, extra in zip(LIST, ("Sigma", 300, 20), strict=True)])
    assert points(cli, "list.csv").refuses("'Std. Dev.' and 'Sigma'")
    (first, _) = rows(points(cli, "list.csv", "--column sd=sigma").out)
    assert (first["sd"], first["Std. Dev."]) == ("300", "600")
    assert points(cli, "list.csv", "--column sd=Spread").refuses("unknown column 'Spread'")


def test_a_column_with_the_name_of_a_result_is_kept(cli):
    saved([[*row, x] for row, x in zip(LIST, ("reorder_point", 7, 8), strict=True)])
    assert rows(points(cli, "list.csv").out)[0]["reorder_point (input)"] == "7"


def test_a_stored_table_keeps_its_labels(cli):
    Path("old.csv").write_text("b,d,s,q,format_version,Reorder point,Beta\n2,1,1.125,1,1,x,y\n")
    assert cli("table --from old.csv").out.endswith(",true,1,x,y\n")


def test_bad_rows_are_all_named_and_may_stay(cli):
    Path("out.csv").write_text("old")
    saved([*LIST[:2], *[["bad", "x", 1, 1, 1, 1, 0.9]] * 150, ["far", 1, 1, 1, 1, 1, 2], LIST[2]])
    found = points(cli, "list.csv", "-o out.csv")
    assert found.code == 2 and "151 bad rows" in found.err and "and 51 more" in found.err
    assert "row 3: column Mean demand: mean is not a number" in found.err
    assert Path("out.csv").read_text() == "old"
    assert points(cli, "list.csv", "-o out.csv --keep-going").code == 2
    kept = rows(Path("out.csv").read_text(encoding="utf-8"))
    assert [row["certified"] for row in kept] == ["true", *["false"] * 151, "true"]
    assert kept[1]["mean"] == "x" and "between 0 and 1" in kept[-2]["error"]


def test_a_row_that_fails_while_it_is_computed(cli):
    saved([["b", "d", "q", "target"], [0, 0, 0, 0.9], [1, 1, 1, 0.9], [0, 0, 0, 0.8]])
    found = points(cli, "list.csv", "--measure cycle_service_level -o out.csv")
    assert re.findall(r"row \d", found.err) == ["row 2", "row 4"] and not Path("out.csv").exists()


@pytest.mark.parametrize(
    ("text", "count", "told"),
    [
        ("# item,b,d,s,q\nA,2,1,2,1\n", 1, ""),
        ("b,d,s,q\n# 2,1,2,1\n3,1,2,1\n", 1, "row 2: skipped as a comment"),
        ("n,b,d,s,q\n# old,2,1,x,y\nA,3,1,2,1\n", 1, "row 2: skipped as a comment"),
        ('n,b,d,s,q,m\n# 1,2,1,2,1,"x\ny"\n', 1, "row 2: read as a row"),
        ('n,b,d,s,q,m\nA,2,1,2,1,"x\nB,2,1,2,1,y"\n', 1, "look like rows"),
        ("2,1,2,1\nb,d,s,q\n3,1,2,1\nb,d,s,q\n", 1, "row 1: skipped, as it stands above"),
        ("n,b,d,s,q\nA,2,1,2,1\nB,3,1,2,1\n,5,2,4,2\n", 3, "row 4: it looks like a total"),
        ("b;d;s;q\n2;0,5;1.250;1\n", 1, "1.250 was read as 1250"),
        ("Mean, sd\nmean;sd;review;lead time;s;q\n1;1;1;1;1.000,5;1.250\n", 1, "as a title"),
    ],
)
def test_what_is_doubtful_gets_one_note(cli, text, count, told):
    Path("cases.csv").write_text(text)
    found = cli("table --digits 3 --from cases.csv")
    assert (found.code, len(rows(found.out))) == (0, count)
    assert found.err.count(told or "note") == bool(told)


def test_workbooks_are_read(cli):
    clean = rows(points(cli, saved(LIST)).out)
    table = [["Stock"], [], LIST[0], LIST[1], [], ["'" + LIST[2][0], *LIST[2][1:]]]
    found = points(cli, workbook(About=[["Read me"]], Items=table))
    assert rows(found.out) == clean and "'Items', and not 'About'" in found.err
    assert points(cli, "list.xlsx", "--sheet About").refuses("no header")
    assert points(cli, "list.xlsx", "--sheet Other").refuses("'About', 'Items'")
    assert points(cli, workbook(Items=LIST)).refuses("row 3: column SKU", "no stored value")


def test_a_formula_gives_its_stored_value(cli):
    """LibreOffice saved this workbook. The mean is =2401/2, and the label a formula too."""
    found, clean = (points(cli, name) for name in (FILES / "libreoffice.xlsx", saved(LIST)))
    assert found.out == clean.out


def test_a_workbook_keeps_digits_and_text(cli):
    labels = ["=1+1", "007", "a\rb\x01", "_x0041_", "#N/A"]
    saved([["note", "b", "d", "s", "q"], *([x, "2", "1/3", "1.125", "1"] for x in labels)])
    assert cli("table --digits 40 --from list.csv -o out.xlsx").code == 0
    assert cli("compare out.xlsx --rtol 1e-38").code == 0
    assert [row["note"] for row in cli("table --json --from out.xlsx").json["rows"]] == labels
    assert {cell.data_type for cell in openpyxl.load_workbook("out.xlsx").active["K"]} == {"s"}


def test_a_workbook_that_unpacks_too_far(cli):
    with zipfile.ZipFile(workbook(Items=LIST), "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/more.xml", b" " * (101 * 10**6))
    assert points(cli, "list.xlsx").refuses("101 MB", "limit is 100 MB")


PIECES = st.sampled_from([*"#\"',;\t|\r\n =+-@%1.aé", "# ", "total", '""', "\r\n"])
LABELS = st.lists(PIECES, max_size=5).map("".join)
COMMENTS = st.none() | LABELS.map(lambda text: "# " + re.sub("[\r\n]", "", text))


@pytest.mark.long
@settings(max_examples=150, suppress_health_check=list(HealthCheck))
@given(
    st.lists(st.tuples(LABELS, LABELS, COMMENTS), min_size=1, max_size=5),
    st.sampled_from(",;\t|"),
    st.sampled_from(["out.csv", "out.json", "out.xlsx"]),
)
def test_every_row_is_accounted_for(cli, items, delimiter, output):
    with open("cases.csv", "w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, delimiter=delimiter)
        writer.writerow(["first", "b", "d", "s", "q", "last"])
        for number, (first, last, comment) in enumerate(items):
            stream.write(f"{comment}\n" if comment else "")
            writer.writerow([first, 1, 0, number, 1, last])
    assert cli(f"table --digits 3 --from cases.csv -o {output}").code == 0
    assert cli(f"compare --rtol 0.01 --json {output}").json["rows"] == len(items)
    again = json.loads(cli(f"table --digits 3 --json --from {output}").out)["rows"]
    assert [row["s"] for row in again] == [str(number) for number in range(len(items))]
    for row, item in zip(again, items, strict=True):
        for found, label in zip((row["first"], row["last"]), item, strict=False):
            assert found in (label.strip(), "'" + label.strip())
            assert not (output == "out.csv" and found.startswith(("=", "@")))
