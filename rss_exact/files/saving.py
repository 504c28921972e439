"""Rows as CSV, JSON or a workbook. Text stays text."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import Any

from rss_exact.errors import BadInput
from rss_exact.files.numerals import Settled
from rss_exact.files.spool import Spool
from rss_exact.system.output import writing

_HARMLESS = re.compile(
    r"[+-]+|[+-] ?[$€£]?[.,]?[0-9][0-9.,' \u00a0\u202f]*(?:[eE][+-]?[0-9]+)? ?[%$€£]?"
)


def as_json_by_name(output: str | None, as_json: bool) -> bool:
    """Whether JSON is meant. A format that cannot be written is refused."""
    if (suffix := _suffix(output)) in ("xls", "xlsm", "ods") or suffix == "xlsx" and as_json:
        raise BadInput(f"cannot write {output}: the formats are CSV, JSON and .xlsx, one at a time")
    return as_json or suffix == "json"


def _suffix(output: str | None) -> str:
    return (output or "").lower().rpartition(".")[2]


def write_rows(
    output: str | None,
    header: list[str],
    rows: Iterable[list],
    size: int,
    is_sure: Callable[[], bool],
) -> None:
    """As CSV, or by the file's name as a workbook."""
    if _suffix(output) != "xlsx":
        _write_lines(output, map(_csv_line, chain([header], rows)), is_sure)
        return
    from rss_exact.files import workbooks  # openpyxl is slow to load

    if size >= workbooks.MOST_ROWS:
        raise BadInput(f"a workbook holds {workbooks.MOST_ROWS:,} rows; write CSV")
    with writing(output, binary=True) as stream:
        workbooks.write(stream, header, rows)


def write_json(
    output: str | None,
    about: dict,
    header: list[str],
    rows: Iterable[list],
    is_sure: Callable[[], bool],
) -> None:
    """An object with the keys of `about`, and a line for each row."""
    objects = (json.dumps(dict(zip(header, row, strict=True))) for row in rows)
    lines = ("," * bool(number) + "\n" + text for number, text in enumerate(objects))
    _write_lines(
        output, chain([f'{json.dumps(about)[:-1]}, "rows": ['], lines, ["\n]}\n"]), is_sure
    )


def _write_lines(output: str | None, lines: Iterator[str], is_sure: Callable[[], bool]) -> None:
    """Nothing is shown until it is sure that the job will not be refused."""
    with writing(output) as stream, ExitStack() as stack:
        held = Spool[str](stack)
        while not is_sure() and (line := next(lines, None)) is not None:
            held.append(line)
        for line in chain(held, lines):
            stream.write(line)


def _csv_line(row: list) -> str:
    # csv quotes a CR only if its line end has one.
    csv.writer(line := io.StringIO(), lineterminator="\r\n").writerow(map(as_text, row))
    return line.getvalue()[:-2] + "\n"


def as_text(cell: Any) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    if isinstance(cell, Settled | int):
        return str(cell).lower()
    risky = cell.startswith(tuple("=+-@\t\r\n＝＋－＠")) and not _HARMLESS.fullmatch(cell)
    return "'" + cell if risky else cell
