"""What every kind of file is read into: a header, and records of text."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from rss_exact.files.numerals import Settled, is_numeral

LONGEST_TITLE = 200  # lines above the header
MOST_COLUMNS, LONGEST_CELL, LONGEST_LINE = 2**17, 2**17, 2 * 10**6  # the last two in characters
_ERROR = re.compile(r"#(N/[ADB]|NV|GETTING_DATA|[¡¿]?[A-ZÀ-Ý][A-ZÀ-Ý/0_]*[!?])")
Cells = list[str]
Score = Callable[[Cells], float]  # how many parameters these cells name
IsRow = Callable[[Cells], bool]


class Uncomputed(str):
    """A formula for which the workbook stores no value."""


class Shown(str):
    """A workbook's cell as its sheet shows it, with what it takes to write it back."""

    value: Any
    code: str  # its number format
    applied: bool  # whether the text has that format


class Stored(Settled):
    """A workbook's number."""

    shown: Shown


def as_shown(cell: str) -> str:
    return (
        cell.shown if isinstance(cell, Stored) else cell if isinstance(cell, Shown) else str(cell)
    )


class Record(NamedTuple):
    number: int  # as an editor shows it
    cells: Cells
    fault: str | None = None


@dataclass
class Source:
    """Its records include the title lines, and leave out the header."""

    header: Cells
    records: Callable[[IsRow], Iterator[Record]]
    header_at: int = 0
    delimiter: str | None = None
    has_comments: bool = True
    hint: str = ""  # for a refusal of its header


def is_marked(cells: Cells) -> bool:
    """Whether it may be a comment. A spreadsheet's error value, such as #N/A, begins none."""
    if not cells or not cells[0].startswith("#") or _ERROR.fullmatch(cells[0]):
        return False
    return not (cells[0].startswith("###") and not cells[0].strip("#") and any(cells[1:]))


def is_rule(cells: Cells) -> bool:
    """A line that only frames a table: of dashes, or the fence around pasted text."""
    if cells and cells[0][:1].isalnum():  # the quick way out, for nearly every line
        return False
    return bool(re.fullmatch(r"```\w*|[-=_~*+: ]+", "".join(cells[:2000])))


def find_header(lines: Iterable[Sequence[Cells]], score: Score) -> tuple[int, int] | None:
    """Which line, and which of its readings, names the most parameters above the first numbers.

    One that starts with # is taken only for want of a better.
    """
    best, found = (0.0, 0.0), None
    for number, readings in enumerate(lines):
        for choice, cells in enumerate(readings):
            named = score(cells)
            rank = (min(named, 2) * (2 - is_marked(cells)), named)
            if rank > best:
                best, found = rank, (number, choice)
        if found and best[1] > 1 and found[0] < number:
            cells = readings[found[1]]
            if sum(map(is_numeral, cells[:2000])) > 1 and not is_marked(cells):
                break
    return found
