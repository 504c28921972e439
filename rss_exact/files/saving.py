"""Rows as CSV, JSON or a workbook. Text stays text."""

import csv
import io
import json
import re
from collections.abc import Iterable
from itertools import chain
from typing import IO, Any

from rss_exact.errors import BadInput
from rss_exact.files.numerals import Settled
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


def write_rows(output: str | None, header: list[str], rows: Iterable[list], size: int) -> None:
    """As CSV, or by the file's name as a workbook."""
    if _suffix(output) != "xlsx":
        with writing(output) as stream:
            _write_csv(stream, chain([header], rows))
        return
    from rss_exact.files import workbooks  # openpyxl is slow to load

    if size >= workbooks.MOST_ROWS:
        raise BadInput(f"a workbook holds {workbooks.MOST_ROWS:,} rows; write CSV")
    with writing(output, binary=True) as stream:
        workbooks.write(stream, header, rows)


def write_json(output: str | None, about: dict, header: list[str], rows: Iterable[list]) -> None:
    """An object with the keys of `about`, and a line for each row."""
    with writing(output) as stream:
        stream.write(f'{json.dumps(about)[:-1]}, "rows": [')
        for number, row in enumerate(rows):
            stream.write(
                "," * bool(number) + "\n" + json.dumps(dict(zip(header, row, strict=True)))
            )
        stream.write("\n]}\n")


def _write_csv(stream: IO[str], rows: Iterable[list]) -> None:
    for row in rows:
        # csv quotes a CR only if its line end has one.
        csv.writer(line := io.StringIO(), lineterminator="\r\n").writerow(map(as_text, row))
        stream.write(line.getvalue()[:-2] + "\n")


def as_text(cell: Any) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    if isinstance(cell, Settled | int):
        return str(cell).lower()
    risky = cell.startswith(tuple("=+-@\t\r\n＝＋－＠")) and not _HARMLESS.fullmatch(cell)
    return "'" + cell if risky else cell
