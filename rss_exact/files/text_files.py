"""CSV and JSON as people save them. CSV is read a line at a time."""

import codecs
import csv
import io
import json
import re
from collections import deque
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import IO, NamedTuple

from rss_exact.errors import BadInput
from rss_exact.files.notes import Notes
from rss_exact.files.numerals import Settled
from rss_exact.files.records import (
    LONGEST_CELL,
    LONGEST_LINE,
    LONGEST_TITLE,
    MOST_COLUMNS,
    Cells,
    IsRow,
    Record,
    Score,
    Source,
    find_header,
)  # fmt: skip

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
LONGEST_JSON_LINE = 3 * 10**7
DELIMITERS = ",;\t|"
_JSON = re.compile(r"\s*(\{\s*[\"}]|\[\s*[{\]])")
GUESSED = "text was read as cp1252, since the file is not UTF-8; see --encoding"


def read(
    file: IO[bytes], path: str, encoding: str | None, score: Score, notes: Notes
) -> Source | None:
    known = _encoding(file, path, encoding)
    # Numbers and column names are the same in every Windows code page.
    text = io.TextIOWrapper(file, known or "cp1252", errors="replace", newline="")
    lines, head, size = _lines(text, path), list[str](), 0
    while (
        len(head) < LONGEST_TITLE
        and size < LONGEST_LINE
        and (line := next(lines, None)) is not None
    ):
        head.append(line)
        size += len(line)
    if _JSON.match("".join(head)):
        return _from_json("".join(chain(head, lines)), path)

    def heading(at: int, delimiter: str) -> _Parsed:
        """Its cells may wrap, unless it may be a comment."""
        following = [] if head[at].lstrip().startswith("#") else head[at + 1 : at + 40]
        return _parse(head[at], iter(following), delimiter)

    readings = ([heading(at, mark).cells for mark in DELIMITERS] for at in range(len(head)))
    if not (found := find_header(readings, score)):
        if any(_JSON.match("".join(head[at : at + 2])) for at in range(len(head))):
            raise BadInput(f"{path} is not valid JSON: other text comes before it")
        return None
    at, delimiter = found[0], DELIMITERS[found[1]]
    header = heading(at, delimiter)
    below = at + 1 + (0 if header.fault else len(header.more))

    def records(is_row: IsRow) -> Iterator[Record]:
        yield from (Record(n, _loosely(line, delimiter)) for n, line in enumerate(head[:at], 1))
        for record in _records(chain(head[below:], lines), below + 1, delimiter, is_row, notes):
            if not known and not "".join(record.cells).isascii():
                notes.add(GUESSED, record.number, harmless=True)
            yield record

    if not known and not head[at].isascii():
        notes.add(GUESSED, at + 1, harmless=True)
    return Source(header.cells, records, at + 1, delimiter)


def _lines(text: IO[str], path: str) -> Iterator[str]:
    """JSON may well be one line, so it has a limit of its own."""
    is_json, number = None, 0
    while line := text.readline(LONGEST_LINE + 1):
        number += 1
        if is_json is None and (start := line.lstrip("\ufeff \t\r\n")):
            is_json = start[0] in "[{"
        if is_json and len(line) > LONGEST_LINE and line[-1] not in "\r\n":
            line += text.readline(LONGEST_JSON_LINE)
        if len(line) > (limit := LONGEST_JSON_LINE if is_json else LONGEST_LINE):
            raise BadInput(
                f"{path}: line {number} is longer than the limit of {limit:,} characters"
            )
        if (
            len(line) > MOST_COLUMNS
            and not is_json
            and max(map(line.count, DELIMITERS)) >= MOST_COLUMNS
        ):
            raise BadInput(
                f"{path}: line {number} has more than the limit of {MOST_COLUMNS:,} columns"
            )
        yield line.lstrip("\ufeff").rstrip("\x1a\0")


def _encoding(file: IO[bytes], path: str, encoding: str | None) -> str | None:
    """None if the code page has to be guessed."""
    start = file.read(200)
    encoding = encoding or next((name for mark, name in MARKS if start.startswith(mark)), None)
    if not encoding and start.rstrip(b"\0").count(0) > len(start) // 4:
        encoding = "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        io.TextIOWrapper(io.BytesIO(), encoding or "utf-8")  # it knows which codecs give text
        file.seek(0)
        deque(codecs.iterdecode(iter(partial(file.read, 2**16), b""), encoding or "utf-8"), 0)
    except LookupError:
        raise BadInput(f"unknown encoding {encoding!r}") from None
    except UnicodeError as failure:
        if encoding:
            raise BadInput(
                f"{path} is not valid {encoding}: {getattr(failure, 'reason', failure)}"
            ) from None
        return None
    finally:
        file.seek(0)
    return encoding or "utf-8"


class _Parsed(NamedTuple):
    cells: Cells
    more: list[str]  # the further lines that were taken
    fault: str | None = None


def _loosely(line: str, delimiter: str) -> Cells:
    """One line by itself, whatever its quotes."""
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]


def _parse(line: str, following: Iterator[str], delimiter: str) -> _Parsed:
    """The record that starts here. It is strict, so that a stray quote is noticed."""
    more: list[str] = []

    def taken() -> Iterator[str]:
        yield line
        for further in following:
            more.append(further)
            yield further

    spaced = re.compile(rf'(?<=[^"]")[ \u00a0]+(?={re.escape(delimiter)}|[\r\n]*$)')
    lines = (spaced.sub("", text) for text in taken())
    try:
        cells = next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True), [])
    except csv.Error as failure:
        return _Parsed(_loosely(line, delimiter), more, _cause(failure))
    return _Parsed([cell.strip() for cell in cells], more)


def _cause(failure: csv.Error) -> str:
    long = f"a cell is longer than the limit of {LONGEST_CELL:,} characters"
    return f"{long if 'limit' in str(failure) else failure}; check its quotes"


def _records(
    lines: Iterator[str], number: int, delimiter: str, is_row: IsRow, notes: Notes
) -> Iterator[Record]:
    returned: deque[str] = deque()

    def take() -> str | None:
        return returned.popleft() if returned else next(lines, None)

    while (line := take()) is not None:
        if '"' not in line and len(line) < LONGEST_CELL:
            yield Record(number, [cell.strip() for cell in line.split(delimiter)])
            number += 1
            continue
        found = _parse(line, iter(take, None), delimiter)
        inside = sum(is_row(_loosely(further, delimiter)) for further in found.more)
        # The quotes of what may be a comment reach no line that could do without them.
        alone = line.lstrip().startswith("#") and (found.fault or inside or not is_row(found.cells))
        if alone or found.fault:
            returned.extendleft(reversed(found.more))
            found = _Parsed(_loosely(line, delimiter), [], None if alone else found.fault)
        elif inside and inside + is_row(_loosely(line, delimiter)) > 1:
            notes.add("a quoted cell holds lines that look like rows; check its quotes", number)
        yield Record(number, found.cells, found.fault)
        number += 1 + len(found.more)


def _from_json(text: str, path: str) -> Source:
    def unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
        if len(found := dict(pairs)) != len(pairs):
            raise BadInput(f"{path}: an object has the same key twice")
        return found

    try:
        # Numbers stay text, so that no digit is lost to a float.
        content = json.loads(
            text, parse_float=Settled, parse_int=str, parse_constant=str, object_pairs_hook=unique
        )
        json.dumps(content, ensure_ascii=False).encode()  # half of a surrogate pair is no text
    except (ValueError, RecursionError) as failure:
        raise BadInput(f"{path} is not valid JSON: {failure}") from None
    rows = content.get("rows") if isinstance(content, dict) else content
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise BadInput(f'{path}: expected a list of objects, alone or under "rows"')
    if isinstance(content, dict) and "format_version" in content:
        rows = [{**row, "format_version": content["format_version"]} for row in rows]
    if not (keys := list(dict.fromkeys(key for row in rows for key in row))):
        raise BadInput(f"{path} has no rows")
    if len(keys) > MOST_COLUMNS:
        raise BadInput(f"{path} has more than the limit of {MOST_COLUMNS:,} columns")
    records = (Record(n, [_text(row.get(key)) for key in keys]) for n, row in enumerate(rows, 1))
    return Source([key.strip() for key in keys], lambda _: records, has_comments=False)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value if isinstance(value, Settled) else value.strip()
    return "" if value is None else json.dumps(value)
