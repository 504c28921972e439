"""Results as CSV, JSON or a workbook. docs/tables.md gives the format."""

import csv
import io
import json
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import IO, Any

from rss_exact.errors import BadInput
from rss_exact.system.output import writing
from rss_exact.tables.cases import FORMAT_VERSION, Cases, Row
from rss_exact.tables.computing import for_each_row
from rss_exact.tables.numerals import Settled

_HARMLESS = re.compile(
    r"[+-]+|[+-] ?[$€£]?[.,]?[0-9][0-9.,' \u00a0\u202f]*(?:[eE][+-]?[0-9]+)? ?[%$€£]?"
)


@dataclass(frozen=True)
class Results:
    """What is added to each row. A stock list keeps the order of its own columns."""

    names: Sequence[str]
    compute: Callable[[Row, dict], list[str]]
    digits: int
    certified: bool
    is_stock_list: bool = False


def write(cases: Cases, results: Results, output: str | None, as_json: bool) -> None:
    suffix = (output or "").lower().rpartition(".")[2]
    if suffix in ("xls", "xlsm", "ods") or suffix == "xlsx" and as_json:
        raise BadInput(f"cannot write {output}: the formats are CSV, JSON and .xlsx, one at a time")
    as_json = as_json or suffix == "json"
    header, rows = _laid_out(cases, results, as_json)
    if suffix == "xlsx":
        from rss_exact.tables import workbooks  # openpyxl is slow to load

        if cases.size >= workbooks.MOST_ROWS:
            raise BadInput(f"a workbook holds {workbooks.MOST_ROWS:,} rows; write CSV")
        with writing(output, binary=True) as stream:
            workbooks.write(stream, header, rows)
        return
    with writing(output) as stream:
        if as_json:
            _write_json(stream, header, rows, results.digits)
        else:
            _write_csv(stream, chain([header], rows))


def _laid_out(cases: Cases, results: Results, as_json: bool) -> tuple[list[str], Iterator[list]]:
    version = [] if as_json or results.is_stock_list else [FORMAT_VERSION]
    added = [*results.names, "certified", *["format_version"] * len(version)]
    added += ["error"] * cases.keep_going
    ours = {*cases.parameters, *added}
    labels = [f"{heading} (input)" if heading in ours else heading for heading in cases.labels]
    header = [*cases.parameters, *(_distinct(labels) if as_json else labels), *added]
    given, count = len(header) - len(added), len(cases.parameters)
    order = [*range(count), *range(given, len(header)), *range(count, given)]
    if results.is_stock_list:
        order = sorted(range(given), key=(cases.places or range(given)).__getitem__)
        order += range(given, len(header))

    def rows() -> Iterator[list]:
        for row, found in for_each_row(results.compute, cases):
            cells: list[Any] = [*row.parameters, *row.labels]
            cells += map(Settled, found or [""] * len(results.names))
            cells += [
                results.certified and not (row.fault or row.steady),
                *version,
                row.fault or "",
            ]
            yield [cells[place] for place in order]

    return [header[place] for place in order], rows()


def _write_json(stream: IO[str], header: list[str], rows: Iterable[list], digits: int) -> None:
    stream.write(f'{{"format_version": {FORMAT_VERSION}, "digits": {digits}, "rows": [')
    for number, row in enumerate(rows):
        stream.write(
            ("," if number else "") + "\n" + json.dumps(dict(zip(header, row, strict=True)))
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


def _distinct(headings: list[str]) -> list[str]:
    counts, found = Counter(headings), dict[str, None]()
    for place, heading in enumerate(headings, 1):
        allowed = 1
        while counts[heading] > allowed or heading in found or not heading:
            heading, allowed = f"{heading} ({place})", 0
        found[heading] = None
    return list(found)
