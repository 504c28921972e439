"""The rows of a file, kept on disk so that they can be gone through again in little memory."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from itertools import pairwise

from rss_exact.cases.headings import Headings
from rss_exact.cases.stacked import flattened
from rss_exact.cases.time_units import split_unit
from rss_exact.errors import BadInput
from rss_exact.files.notes import Notes
from rss_exact.files.numerals import is_numeral
from rss_exact.files.opening import Reading, opened
from rss_exact.files.records import Cells, Record, Source, is_marked, is_rule
from rss_exact.files.selection import Only
from rss_exact.files.spool import Spool
from rss_exact.files.totals import is_total

KEPT = "read as a row; if the # was meant to comment it out, delete the line"
PASSED = "skipped as a title or a comment"
SKIPPED = "skipped as a comment, but it may be a row that was commented out"


class Sheet:
    """Every record is a row, unless it is empty, a title, a comment or the header again."""

    def __init__(
        self,
        source: Source,
        name: str,
        headings: Headings,
        notes: Notes,
        stack: ExitStack,
        only: Only,
    ) -> None:
        self.header = source.header
        self._inputs = [
            n
            for n, x in enumerate(self.header[:2000])
            if headings.widely(x) in headings.inputs or headings.plainly(x) in headings.inputs
        ]
        self.delimiter, self.notes = source.delimiter, notes
        self.header = (source := flattened(source, headings, notes, self._is_row)).header
        try:
            self.columns = headings.columns(self.header)
        except BadInput as failure:
            raise BadInput(f"{name}, header: {failure}{source.hint}") from None
        self._inputs = [place for name, place in self.columns.items() if name in headings.inputs]
        self._spool, self.size = Spool[tuple](stack), 0
        self.used = {place for place, heading in enumerate(self.header) if heading}
        self._width, widths = len(self.header), Counter[int]()
        is_wanted = only.test(self.header)
        for record in source.records(self._is_row):
            if any(record.cells) and self._counts(record, source) and is_wanted(record.cells):
                widths[len(record.cells)] += 1
                self._spool.append(tuple(self._fitted(record)))
                self.size += 1
        only.require_columns()
        self._usual = min(widths, key=lambda width: (-widths[width], width), default=0)
        self.header += [""] * (max(self.used) + 1 - len(self.header))

    def __iter__(self) -> Iterator[Record]:
        for number, cells, fault in self._spool:
            fault = fault or self._shifted(cells)
            yield Record(number, cells + [""] * (len(self.header) - len(cells)), fault)

    def _shifted(self, cells: Cells) -> str | None:
        """An unquoted 1,200 or 2,5 is two cells, and pushes the rest into an empty last column."""
        if len(cells) <= self._width or len(cells) <= self._usual or self.delimiter != ",":
            return None
        if not is_numeral(cells[after := max(self._inputs, default=0) + 1]):
            return None
        pairs = (f"{x},{y}" for x, y in pairwise(cells[: after + 1]))
        halves = sorted(pairs, key=lambda x: not re.fullmatch(r"\d{1,3},\d{3}(\.\d+)?", x))
        likely = next((x for x in halves if is_numeral(x)), "a cell")
        return f"it has {len(cells)} cells, the others {self._usual}; is {likely} one number?"

    def may_be_shifted(self, cells: Cells) -> bool:
        """The same, where the other rows leave their empty last cell out."""
        longer = self.delimiter == "," and any(cells[self._usual :])
        return longer and bool(re.search(r"(^|,)\d{1,3},\d{3}(,|\.|$)", ",".join(cells)))

    def _numerals(self, cells: Cells) -> int:
        return sum(
            is_numeral(split_unit(cells[n], "review")[0]) for n in self._inputs if n < len(cells)
        )

    def _is_row(self, cells: Cells) -> bool:
        fits = not self.delimiter or not any(cells[len(self.header) :])
        return bool(self._inputs) and fits and self._numerals(cells) == len(self._inputs)

    def _counts(self, record: Record, source: Source) -> bool:
        number, cells, _ = record
        if number < source.header_at:
            is_row = self._is_row(cells)
            cause = "skipped, as it stands above the header" if is_row else PASSED
            self.notes.add(cause, number, harmless=not is_row)
            return False
        if [*filter(None, cells)] == [*filter(None, self.header)]:
            self.notes.add("skipped, as it repeats the header", number, harmless=True)
            return False
        if source.has_comments and is_rule(cells):
            self.notes.add(PASSED, number, harmless=True)
            return False
        if is_total(cells) and not self._is_row(cells):
            self.notes.add("skipped as a total", number)
            return False
        if not source.has_comments or not is_marked(cells):
            return True
        # "#10" is a label rather than a comment, so a fault in its row is told as one.
        labelled = 0 not in self._inputs and cells[0][1:2].strip() and self._numerals(cells)
        if self._is_row(cells) or labelled:
            self.notes.add(KEPT, number)
            return True
        if self._numerals([cells[0].lstrip("# "), *cells[1:]]) >= min(2, len(self._inputs)):
            self.notes.add(SKIPPED, number)
        else:
            self.notes.add(PASSED, number, harmless=True)
        return False

    def _fitted(self, record: Record) -> Record:
        cells = record.cells
        if self.delimiter and any(cells[len(self.header) :]):
            cause = f"{len(cells)} cells under {len(self.header)} headings"
            hint = "; is it a decimal comma?" * (self.delimiter == ",")
            return record._replace(fault=record.fault or cause + hint)
        self.used.update(place for place, cell in enumerate(cells) if cell)
        return record


def list_source(reading: Reading, headings: Headings, notes: Notes, stack: ExitStack) -> Source:
    first_cells: Cells = []

    def score(cells: Cells) -> float:
        first_cells.extend(cells[:1])
        return headings.score(cells)

    source = opened(reading, score, notes, stack)
    turned = headings.score(first_cells) >= 1.5
    hint = "; the parameters run down the first column, but each item needs a row" * turned
    if not source:
        rest = "q, target" if headings.measure else "s, q"
        raise BadInput(
            f"{reading.path}: found no header with the columns b, d, {rest}, or mean, sd, review, "
            f"lead_time, {rest}; --column NAME=HEADING maps other headings"
            + ", and --history reads sales" * bool(headings.measure)
            + hint
        )
    return replace(source, hint=hint)
