"""CSV and JSON files as people save them, read into a header and rows of text."""

import codecs
import csv
import io
import json
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from rss_exact.errors import BadInput

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
DELIMITERS = ",;\t|"
LONGEST_TITLE = 50  # lines above the header


@dataclass
class Sheet:
    path: str
    header: list[str]
    rows: list[tuple[int, list[str]]]  # with the number that an editor shows for each
    delimiter: str = ","
    guessed_encoding: bool = False

    def error(self, row: int, column: str | None, cause: object) -> BadInput:
        return BadInput(f"{self.path}, row {row}{f', column {column}' if column else ''}: {cause}")


def read(path: str, is_header: Callable[[list[str]], bool], encoding: str | None = None) -> Sheet:
    data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise BadInput(f"{path} is a workbook or an archive; save it as CSV")
    text, guessed = _decode(data, path, encoding)
    if re.match(r"\s*(\{\s*[\"}]|\[\s*[{\]])", text):
        return _from_json(text, path)
    sheet = _from_csv(text, path, is_header)
    sheet.guessed_encoding = guessed
    return sheet


def _decode(data: bytes, path: str, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its code page had to be guessed."""
    encoding = encoding or next((name for mark, name in MARKS if data.startswith(mark)), None)
    if not encoding and data[:200].count(0) > len(data[:200]) // 4:
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff").rstrip("\x1a\0"), False
    except LookupError:
        raise BadInput(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as failure:
        if encoding:
            raise BadInput(f"{path} is not valid {encoding}, at byte {failure.start}") from None
        # Numbers and column names are the same in every Windows code page.
        return data.decode("cp1252", errors="replace"), True


def _from_csv(text: str, path: str, is_header: Callable[[list[str]], bool]) -> Sheet:
    lines = io.StringIO(text, newline=None).readlines()
    for skipped, line in enumerate(lines[:LONGEST_TITLE]):
        for delimiter in DELIMITERS:
            cells = line.split(delimiter)
            if is_header([cell.strip().strip('"') for cell in cells]):
                return _rows(lines[skipped:], skipped, path, delimiter)
    raise BadInput(
        f"{path}: found no header with the columns b, d, s, q, or mean, sd, review, lead_time, s, q"
    )


def _rows(lines: list[str], skipped: int, path: str, delimiter: str) -> Sheet:
    # Strict, so that a stray quote cannot swallow the rows after it.
    spaced = re.compile(rf'(?<=[^"]")[ \u00a0]+(?={re.escape(delimiter)}|$)')
    reader = csv.reader(
        (spaced.sub("", line) for line in lines),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    sheet, start = Sheet(path, [], [], delimiter), skipped + 1
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            if not sheet.header:
                sheet.header = cells
            elif any(cells[len(sheet.header) :]):
                cause = f"{len(cells)} cells under {len(sheet.header)} headings"
                raise sheet.error(
                    start, None, cause + "; is it a decimal comma?" * (delimiter == ",")
                )
            elif any(cells) and cells != sheet.header and not raw[0].startswith("# "):
                sheet.rows.append((start, (cells + [""] * len(sheet.header))[: len(sheet.header)]))
            start = skipped + reader.line_num + 1
    except csv.Error as failure:
        raise sheet.error(start, None, f"{failure}; check its quotes") from None
    return sheet


def _from_json(text: str, path: str) -> Sheet:
    def unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
        if len(found := dict(pairs)) != len(pairs):
            raise BadInput(f"{path}: an object has the same key twice")
        return found

    try:
        # Numbers stay text, so that no digit is lost to a float.
        content = json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=unique
        )
    except (json.JSONDecodeError, RecursionError) as failure:
        raise BadInput(f"{path} is not valid JSON: {failure}") from None
    rows = content.get("rows") if isinstance(content, dict) else content
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise BadInput(f'{path}: expected a list of objects, alone or under "rows"')
    if isinstance(content, dict) and "format_version" in content:
        rows = [{**row, "format_version": content["format_version"]} for row in rows]
    header = list(dict.fromkeys(key for row in rows for key in row))
    cells = ([_text(row.get(key)) for key in header] for row in rows)
    return Sheet(path, [key.strip() for key in header], list(enumerate(cells, 1)))


def _text(value: object) -> str:
    return "" if value is None else value.strip() if isinstance(value, str) else json.dumps(value)
