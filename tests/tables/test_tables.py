"""`table` and `compare`: the format, files as people save them, and interruptions."""

import csv
import io
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from oracles import REFERENCE, ROOT

STORED = ROOT / "tests/data/released"
CLEAN = "b,d,s,q\n2,1,2.5,1\n3,0.25,-1,4\n"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def stored(name):
    """When it was written, continuous review was not certified."""
    return (STORED / name).read_text().replace("false", "true")


def table_of(cli, content, options=""):
    Path("cases.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return cli(f"table --from cases.csv {options}")


def test_ranges(cli):
    found = rows(cli("table --b 1:2 --d 1,3/2 --s 2 --q 0:1:0.5 --digits 50").out)
    assert [(row["b"], row["d"], row["q"]) for row in found] == [
        (b, d, q) for b in "12" for d in ("1", "1.5") for q in ("0", "0.5", "1")
    ]
    assert found[8]["fill_rate"] == REFERENCE[0]["fill_rate"]


def test_shared_work_and_cores_change_no_digit(cli, monkeypatch):
    monkeypatch.setattr("rss_exact.system.jobs.PATIENCE", 0)
    for row in rows(cli("table --b 1,3,2.5 --d 0,2 --s -1,4 --q 0,3 --measures").out):
        alone = cli("eval --json --measures", *(f"--{x}={row[x]}" for x in "bdsq")).json
        assert all(row[name] == alone[name] for name in list(row)[4:12])


@pytest.mark.parametrize("name", ["table-v1.csv", "table-v1.json"])
def test_format_version_1_is_written_and_read(cli, name):
    assert cli(f"table --b 0,2,2.5 --d 1 --s 2 --q 1 --digits 12 -o {name}").code == 0
    assert Path(name).read_text() == stored(name)
    assert cli("compare --rtol 1e-11", STORED / name).code == 0
    again = cli("table --digits 12 --from", STORED / name).out
    assert again == stored("table-v1.csv")


def test_a_later_format_is_refused(cli):
    assert table_of(cli, "b,d,s,q,format_version\n2,1,2,1,2\n").refuses("format version 2")


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "a title in cp1252": ("Bestände, März\n\n" + CLEAN).encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "a sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "spaces": CLEAN.replace(",", " , "),
    "capitals": CLEAN.upper(),
    "quotes": '"b","d","s","q"\n"2","1","2,5","1"\n"3","0,25","-1","4"\n',
    "s and S": "b,d,s,S\n2,1,2.5,3.5\n3,0.25,-1,3\n",
    "another order": "q,s,d,b\n1,2.5,1,2\n4,-1,0.25,3\n",
    "JSON": json.dumps(rows(CLEAN)),
}


@pytest.mark.parametrize("form", SAVED)
def test_files_as_people_save_them(cli, form):
    clean = cli("table --b 2 --d 1 --s 2.5 --q 1").out
    assert table_of(cli, CLEAN).out.startswith(clean)
    assert table_of(cli, SAVED[form]).out == table_of(cli, CLEAN).out


@pytest.mark.parametrize(
    ("content", "causes"),
    [
        ('b,d,s,q\n2,1,"1,250",1\n', ["row 2: column s", "1.250 or 1250"]),
        ("b;d;s;q\n2;0,5;1.250;1.5\n", ["row 2: column s", "--decimal"]),
        ("b,d,s,q\n2,1,2,5,1\n", ["row 2", "decimal comma"]),
        ("b,d,s,q\n2,1,2,1\n2,,2,1\n", ["row 3: column d", "missing"]),
        ("b,d,s,q\n2,1,2,-1\n", ["row 2: column q", "negative"]),
        ("b,d,s,S,q\n2,1,2,3,2\n", ["row 2: column S", "not s + q"]),
        ("b,d,S,q\n2,1,2,1\n", ["column S", "order-up-to"]),
        ("b,d,s,q,B\n2,1,2,1,3\n", ["columns 1 and 5"]),
        ("b,d,s\n2,1,2\n", ["column q is missing"]),
        ('b,d,s,q,note\n2,1,2,1,"open\n3,1,2,1,x\n', ["row 2", "quotes"]),
        ("b,d,s,q\n", ["no rows"]),
        ("", ["no header"]),
        ('// cases\n[{"b": 1}]', ["JSON", "before"]),
        ("PK\x03\x04", ["workbook"]),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused(cli, content, causes):
    assert table_of(cli, content).refuses(*causes)


def test_a_declared_decimal_mark(cli):
    (row,) = rows(table_of(cli, 'b,d,s,q\n2,1,"1,250",1\n', "--decimal point").out)
    assert row["s"] == "1250"


def test_real_units_in_a_file(cli):
    found = table_of(cli, "Mean,SD,Review,Lead time,s,q\n100,25,1,0,145,0\n", "--digits 6")
    assert rows(found.out)[0]["fill_rate"] == "0.993295"


def test_other_columns_are_kept_and_stay_text(cli):
    (row,) = rows(table_of(cli, "item,b,d,s,q,@note,code\nRöhre,2,1,-2,1,=1+1,-7\n").out)
    assert [row[key] for key in ("item", "s", "'@note", "code")] == ["Röhre", "-2", "'=1+1", "-7"]


def test_redirected_output_is_utf_8_in_any_locale():
    command = [sys.executable, "-m", "rss_exact", "table", "--from", "-"]
    cases, ascii_only = "b,d,s,q,item\n2,1,2,1,Röhre\n", {**os.environ, "PYTHONIOENCODING": "ascii"}
    assert "Röhre" in subprocess.check_output(
        command, input=cases, env=ascii_only, encoding="utf-8"
    )


def test_a_bad_row_leaves_the_old_file(cli):
    Path("out.csv").write_text("old")
    assert table_of(cli, CLEAN + "1e9,1,2,1\n", "-o out.csv").refuses("row 4")
    assert Path("out.csv").read_text() == "old"
    assert table_of(cli, CLEAN, "-o cases.csv").refuses("overwrite")


@pytest.mark.long
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interruption_leaves_the_old_file(tmp_path, stop):
    target = tmp_path / "out.csv"
    target.write_text("old")
    words = f"-m rss_exact table --b 1:100 --d 1:100 --s 1:100 --q 0:100 -o {target}"
    with subprocess.Popen(
        [sys.executable, *words.split()],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as job:
        assert job.stderr.read(1)  # the progress bar: the job is under way
        job.send_signal(stop)
        assert b"Traceback" not in job.stderr.read()  # it ends only when every worker has
    assert job.returncode != 0
    assert list(tmp_path.iterdir()) == [target] and target.read_text() == "old"


@pytest.mark.long
@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="one core has no workers")
def test_a_killed_worker_ends_the_job(tmp_path):
    words = f"-m rss_exact table --b 1:100 --d 1:100 --s 1:100 --q 0:100 -o {tmp_path / 'out.csv'}"
    with subprocess.Popen([sys.executable, *words.split()], stderr=subprocess.PIPE) as job:
        assert job.stderr.read(1)
        workers = Path(f"/proc/{job.pid}/task/{job.pid}/children").read_text().split()
        os.kill(int(workers[0]), signal.SIGKILL)
        assert b"a worker process was killed" in job.communicate(timeout=60)[1]
    assert job.returncode == 2 and not list(tmp_path.iterdir())


def graded(cli, result, options="", point="2,1,2,1"):
    Path("results.csv").write_text(f"b,d,s,q,fill_rate\n{point},{result}\n")
    return cli(f"compare results.csv --json {options}")


def test_compare_counts_correct_digits(cli):
    found = graded(cli, "0.65895844")
    assert found.code == 1 and found.json["quantities"]["fill_rate"]["correct_digits"] == 8
    assert graded(cli, "0.65895844", "--rtol 1e-8").code == 0
    assert graded(cli, REFERENCE[0]["fill_rate"], "--rtol 1e-49").code == 0
    assert graded(cli, REFERENCE[0]["fill_rate"], "--rtol 1e-52").code == 1


@pytest.mark.parametrize(
    "result", ["nan", "", "inf", "#DIV/0!", "1e999999999", "-0.658958443180736"]
)
def test_what_is_no_result_fails(cli, result):
    assert graded(cli, result).code == 1


def test_only_zero_passes_for_zero(cli):
    assert [graded(cli, x, point="2,1,-2,1").code for x in ("0.0", "1e-300")] == [0, 1]


def test_nothing_to_grade_is_no_pass(cli):
    Path("results.csv").write_text(CLEAN)
    assert cli("compare results.csv").refuses("no column to grade")


@pytest.mark.parametrize("flag", ["", "--json"])
def test_a_late_bad_row_comes_before_any_output(cli, flag):
    rows = [f"2,1,{n},1" for n in range(3000)]
    rows[2500], rows[2999] = "2,1,x,1", "2,-1,2,1"
    Path("cases.csv").write_text("\n".join(["b,d,s,q", *rows]))
    found = cli(f"table --digits 3 --from cases.csv {flag}")
    assert (
        (found.code, found.out) == (2, "") and "row 2502" in found.err and "row 3001" in found.err
    )


@pytest.mark.long
def test_a_job_ends_although_a_result_is_half_sent():
    program = (
        "import time; from rss_exact.system.jobs import in_order\n"
        "def large(n): time.sleep(0.4 * (n == 0)); return bytes(3 * 10**7)\n"
        "for _ in range(4):\n"
        "    results = in_order(large, range(99))\n"
        "    next(results), next(results), next(results), results.close()\n"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert done.returncode == 0 and not done.stderr
