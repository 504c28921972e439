"""The columns of the results. docs/tables.md gives the format."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from rss_exact.cases.computing import for_each_row
from rss_exact.cases.rows import FORMAT_VERSION, Cases, Row
from rss_exact.files.numerals import Settled
from rss_exact.files.saving import as_json_by_name, write_json, write_rows


@dataclass(frozen=True)
class Results:
    """What is added to each row. A stock list keeps the order of its own columns."""

    names: Sequence[str]
    compute: Callable[[Row, dict], list[str]]
    digits: int
    certified: bool
    is_stock_list: bool = False


def write(cases: Cases, results: Results, output: str | None, as_json: bool) -> None:
    as_json = as_json_by_name(output, as_json)
    header, rows = _laid_out(cases, results, as_json)
    if as_json:
        about = {"format_version": FORMAT_VERSION, "digits": results.digits}
        write_json(output, about, header, rows, cases.are_checked)
    else:
        write_rows(output, header, rows, cases.size, cases.are_checked)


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


def _distinct(headings: list[str]) -> list[str]:
    counts, found = Counter(headings), dict[str, None]()
    for place, heading in enumerate(headings, 1):
        allowed = 1
        while counts[heading] > allowed or heading in found or not heading:
            heading, allowed = f"{heading} ({place})", 0
        found[heading] = None
    return list(found)
