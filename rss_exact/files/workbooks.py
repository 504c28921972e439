"""Reading and writing .xlsx, with openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice
from typing import IO, Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.text import Text
from openpyxl.utils.escape import unescape
from openpyxl.xml.functions import iterparse

from rss_exact.errors import BadInput
from rss_exact.files.formats import shown
from rss_exact.files.notes import note
from rss_exact.files.numerals import Settled
from rss_exact.files.records import (
    LONGEST_TITLE,
    Cells,
    Record,
    Score,
    Shown,
    Source,
    Stored,
    Uncomputed,
    find_header,
)  # fmt: skip
from rss_exact.numeric.inputs import DECIMAL

MOST_BYTES = 100 * 10**6  # unpacked
MOST_ROWS, MOST_COLUMNS, LONGEST_CELL = 2**20, 2**14, 32_767  # the format's own limits
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@contextmanager
def _opening(path: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            yield
    except BadInput:
        raise
    except Exception as failure:  # a damaged file can make openpyxl raise anything
        cause = str(failure).partition("\n")[0][:100]
        raise BadInput(f"{path} is not a readable .xlsx workbook ({cause})") from None


def read(file: IO[bytes], path: str, wanted: str | None, score: Score) -> Source | None:
    """The wanted sheet, or else the one that names the most parameters; visible ones come first."""
    with _opening(path):
        archive = zipfile.ZipFile(file)
        if (size := sum(x.file_size for x in archive.infolist())) > MOST_BYTES:
            raise BadInput(
                f"{path} unpacks to {size // 10**6:,} MB, and the limit is "
                f"{MOST_BYTES // 10**6} MB; save it as CSV"
            )
        if other := _other_format(archive):
            raise BadInput(f"{path} is {other}; save it as an ordinary .xlsx workbook, or as CSV")
        # openpyxl gives either the stored values or the formulas.
        books = [
            openpyxl.load_workbook(file, read_only=True, data_only=stored, keep_links=False)
            for stored in (True, False)
        ]
        if strings := _shared_strings(archive):
            for sheet in books[0].worksheets:
                sheet._shared_strings = strings
    names = [sheet.title for sheet in books[0].worksheets]
    chosen = [x for x in names if wanted is None or x.casefold() == wanted.casefold()]
    if not chosen:
        raise BadInput(f"{path} has no sheet {wanted!r}; it has {', '.join(map(repr, names))}")
    sources = {name: found for name in chosen if (found := _source(books, name, path, score))}
    if not sources:
        return None
    name = max(
        sources, key=lambda x: (books[0][x].sheet_state == "visible", score(sources[x].header))
    )
    if len(chosen) > 1:
        others = ", ".join(repr(other) for other in names if other != name)
        note(f"read the sheet {name!r}, and not {others}; choose with --sheet")
    return sources[name]


def _other_format(archive: zipfile.ZipFile) -> str | None:
    names = archive.namelist()
    if "content.xml" in names:
        return "an OpenDocument spreadsheet (.ods)"
    if "xl/workbook.bin" in names:
        return "a binary workbook (.xlsb)"
    if any(name.endswith(".iwa") for name in names):
        return "a Numbers document"
    is_strict = "xl/workbook.xml" in names and b"purl.oclc.org/ooxml" in archive.read(
        "xl/workbook.xml"
    )
    return "a Strict Open XML workbook" if is_strict else None


def _shared_strings(archive: zipfile.ZipFile) -> list[str]:
    """With their escapes. openpyxl undoes just one kind, after which the others cannot be told."""
    strings = []
    for name in (x for x in archive.namelist() if x.lower() == "xl/sharedstrings.xml"):
        for _, node in iterparse(archive.open(name)):
            if node.tag.endswith("}si"):
                strings.append(Text.from_tree(node).content)
                node.clear()
    return strings


def _source(books: list[Any], name: str, path: str, score: Score) -> Source | None:
    rows = _rows([book[name] for book in books], path)
    head = list(islice(rows, LONGEST_TITLE))
    if not (found := find_header(([cells] for cells in head), score)):
        return None
    at = found[0] + 1
    records = (Record(n, cells) for n, cells in enumerate(chain(head, rows), 1) if n != at)
    return Source(head[at - 1], lambda _: records, at)


def _rows(views: list[Any], path: str) -> Iterator[Cells]:
    for view in views:
        view.reset_dimensions()  # some programs state too small a range
    pairs = zip(*(view.iter_rows() for view in views), strict=True)
    for _ in range(MOST_ROWS // 2**10 + 1):
        with _opening(path):
            block = [_cells(*pair) for pair in islice(pairs, 2**10)]
        if not block:
            return
        yield from block
    raise BadInput(f"{path} has more than {MOST_ROWS:,} rows")


def _cells(stored: Iterable[Any], written: Iterable[Any]) -> Cells:
    cells = [_text(*pair) for pair in zip(stored, written, strict=True)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _text(stored: Any, written: Any) -> str:
    value = stored.value
    if value is None:
        lacking = written.data_type == "f" and stored.data_type == "n"
        return Uncomputed(getattr(written.value, "text", written.value) or "=") if lacking else ""
    if isinstance(value, str):
        return unescape(value).encode(errors="replace").decode().strip()
    cell = shown(value, stored.number_format or "General")
    if not isinstance(value, int | float):
        return cell
    number = Stored(value)
    number.shown = cell
    return number


def write(stream: IO[bytes], header: Cells, rows: Iterable[list[Any]]) -> None:
    """A `Settled` cell becomes a number if a double keeps all its digits. All else stays text."""
    if len(header) > MOST_COLUMNS:
        raise BadInput(f"a workbook holds {MOST_COLUMNS:,} columns; write CSV")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("rss-exact")

    def cell(content: Any) -> Any:
        if isinstance(content, Shown):
            copy = WriteOnlyCell(sheet, content.value)
            copy.number_format = content.code
            return copy
        if not isinstance(content, str) or not content:
            return None if content == "" else content
        if len(text := _UNWRITABLE.sub(lambda x: f"_x{ord(x[0]):04X}_", content)) > LONGEST_CELL:
            raise BadInput(f"a cell of a workbook holds {LONGEST_CELL:,} characters; write CSV")
        found = WriteOnlyCell(sheet, text)
        found.data_type = "n" if isinstance(content, Settled) and _fits_a_double(text) else "s"
        return found

    try:
        for row in chain([header], rows):
            sheet.append([cell(content) for content in row])
        sheet.close()
        book.save(packed := io.BytesIO())
    except BaseException:
        # Left open, openpyxl's writers would fail again when they are collected.
        for close in (
            (sheet._rows.close, sheet._writer.close, sheet._writer.cleanup) if sheet._rows else ()
        ):
            with suppress(Exception):
                close()
        raise
    stream.write(packed.getvalue())


def _fits_a_double(text: str) -> bool:
    digits = re.sub(r"\D", "", text.partition("e")[0]).lstrip("0")
    plain = DECIMAL.fullmatch(text) and len(digits) <= 15
    return bool(plain) and (not digits or 1e-300 < abs(float(text)) < 1e300)
