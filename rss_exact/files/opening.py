"""Opening a file of any kind as a source of records."""

import shutil
import sys
from contextlib import ExitStack
from dataclasses import dataclass, field
from tempfile import TemporaryFile
from typing import IO

from rss_exact.errors import BadInput
from rss_exact.files import text_files
from rss_exact.files.notes import Notes
from rss_exact.files.records import Score, Source
from rss_exact.files.selection import Only


@dataclass(frozen=True)
class Reading:
    path: str
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    only: Only = field(default_factory=Only)


def opened(reading: Reading, score: Score, notes: Notes, stack: ExitStack) -> Source | None:
    path, file = reading.path, _seekable(reading.path, stack)
    start = file.read(4)
    file.seek(0)
    if start == b"\xd0\xcf\x11\xe0":
        raise BadInput(f"{path} is an .xls workbook, or has a password; save it as .xlsx or CSV")
    if start == b"PK\x03\x04":
        from rss_exact.files import workbooks  # openpyxl is slow to load

        return workbooks.read(file, path, reading.sheet, score)
    if reading.sheet is not None:
        raise BadInput(f"{path} is not a workbook, so it has no sheet {reading.sheet!r}")
    return text_files.read(file, path, reading.encoding, score, notes)


def _seekable(path: str, stack: ExitStack) -> IO[bytes]:
    file: IO[bytes] = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))  # noqa: SIM115
    if path != "-" and file.seekable():
        return file
    copy = stack.enter_context(TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(file, copy)
    copy.seek(0)
    return copy
