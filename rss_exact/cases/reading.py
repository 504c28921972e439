"""A file of cases. Every row is checked before any result is written."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from rss_exact.cases.headings import PARAMETERS, SHARES, Headings
from rss_exact.cases.inputs import COSTS, Planner, as_steady, with_units
from rss_exact.cases.rows import FORMAT_VERSION, Cases, Row, checked
from rss_exact.cases.sheets import Sheet
from rss_exact.cases.time_units import TIMED, split_unit, unit_in
from rss_exact.cases.unit_columns import given_units, unit_columns, unit_in_cell
from rss_exact.errors import BadInput
from rss_exact.files.notes import BadRows, Notes, note
from rss_exact.files.numerals import Numerals, Settled, hundredth
from rss_exact.files.records import Cells, Record, Shown, Source, Stored, Uncomputed, as_shown
from rss_exact.files.selection import Only
from rss_exact.files.spool import Ahead
from rss_exact.files.totals import Totals
from rss_exact.numeric.inputs import DECIMAL, brief, exact, written
from rss_exact.values.quantities import QUANTITIES
from rss_exact.values.reorder import Policy, checked_target

NO_VALUE = "the formula {} has no stored value; open the workbook in a spreadsheet and save it"
NEVER_SELLS = "it never sells, so its reorder point is 0"
STEADY = (
    "its demand is constant, or nearly; the reorder point is the limit as sd → 0, not certified"
)
UNFORMATTED = "is not applied to text"
NO_LAW = "its demand has no gamma law within the limits, so its values are left empty"


@dataclass(frozen=True)
class Request:
    """`flags` supply columns that the file lacks. Columns that are `replaced` are no labels."""

    name: str
    headings: Headings
    flags: Mapping[str, str]
    planner: Planner
    decimal: str | None = None
    keep_going: bool = False
    replaced: Collection[str] = ()
    only: Only = field(default_factory=Only)
    units: Mapping[str, str] = field(default_factory=dict)  # by --unit, for names or headings


@contextmanager
def from_file(source: Callable[[Notes, ExitStack], Source], request: Request) -> Iterator[Cases]:
    supplied, notes = with_units(request.flags), Notes()
    with ExitStack() as stack:
        try:
            sheet = Sheet(
                source(notes, stack), request.name, request.headings, notes, stack, request.only
            )
            reader = _Reader(sheet, request, *supplied)
        except BaseException:
            notes.tell()
            raise
        rows = Ahead(_checked(reader, request), stack)
        if request.headings.measure or request.headings.graded or not sheet.size:
            rows.finish()
        labels = [sheet.header[place] for place in reader.labels]
        places = [sheet.columns.get(name, len(sheet.header)) for name in reader.names]
        yield Cases(
            reader.names,
            rows,
            sheet.size,
            BadRows(request.name),
            request.keep_going,
            reader.results,
            labels,
            places + reader.labels,
        )


@lru_cache(maxsize=2**12)
def _written(top: int, bottom: int) -> Settled:
    return Settled(written(Fraction(top, bottom)))


def _checked(reader: "_Reader", request: Request) -> Iterator[Row]:
    """After a bad row the rest is only looked through, unless the job is to keep going."""
    bad = BadRows(request.name)
    try:
        yield from (row for row in reader.rows(bad) if request.keep_going or not bad.count)
    finally:
        reader.sheet.notes.tell()
    if not reader.sheet.size:
        raise BadInput(f"{request.name} has no rows")
    if not request.keep_going:
        bad.refuse_any()


class _Reader:
    def __init__(
        self,
        sheet: Sheet,
        request: Request,
        supplied: dict[str, Fraction],
        units: dict[str, str | None],
    ) -> None:
        header, columns, headings = sheet.header, sheet.columns, request.headings
        self.sheet, self.supplied, self.planner = sheet, supplied, request.planner
        self.keep_going = request.keep_going
        self.with_target, self.graded = bool(headings.measure), headings.graded
        self.inputs = [name for name in headings.inputs if name in columns]
        self.costs = [name for name in COSTS if name in columns]
        self.names = [name for name in PARAMETERS if name in (*columns, *supplied, "q")]
        self.results = [name for name in QUANTITIES if name in columns]
        self.units = units | {x: unit_in(header[n]) for x, n in columns.items() if x in TIMED}
        self.mapped = {*headings.chosen}
        keys = {n: re.sub(r"[\s_-]+", "_", header[n].lower()) for n in sorted(sheet.used)}
        self.version, certified = self._own_columns(keys)
        self.is_stock_list = certified is not None and "order_up_to" in header
        taken = {self.version, certified, *(n for x, n in columns.items() if x not in COSTS)}
        is_ours = self.is_stock_list or self.version is not None
        self.unit_columns = {} if is_ours else unit_columns(sheet, keys.keys() - taken)
        taken |= {place for place, _ in self.unit_columns.values()}
        self.mapped |= {name for name, (_, is_uniform) in self.unit_columns.items() if is_uniform}
        self.units |= given_units(request.units, sheet, self.units)
        self.stale = {n for n in keys.keys() - taken if keys[n] in request.replaced}
        self.afresh = sorted(self.stale | {n for n in [certified] if n is not None})
        self.labels = [n for n in keys if n not in taken and n not in self.stale]
        self.style = Numerals(sheet.delimiter, request.decimal)
        self.in_percent = {name for name in {*SHARES} & {*columns} if "%" in header[columns[name]]}
        self._remembered = lru_cache(maxsize=2**12)(self._read)  # columns repeat their values

    def _own_columns(self, keys: dict[int, str]) -> tuple[int | None, int | None]:
        """`format_version` and `certified` are ours only in a file that we may have written."""
        places = {name: place for place, name in keys.items()}

        def holding(name: str, pattern: str) -> int | None:
            place = places.get(name)
            cells = (record.cells[place] for record in self.sheet) if place is not None else ()
            return place if all(re.fullmatch(pattern, x, re.IGNORECASE) for x in cells) else None

        is_exact = "format_version" in self.sheet.header
        version = holding("format_version", "(?s).*" if is_exact else r"(1([.,]0*)?)?")
        has_results = version is not None or places.keys() & {*Policy._fields[1:], *QUANTITIES}
        return version, holding("certified", "true|false|") if has_results else None

    def rows(self, bad: BadRows) -> Iterator[Row]:
        """Each is parsed once. On the way the notes are given, and the bad rows found."""
        self._settle_numerals()
        totals, is_doubted = Totals(), False
        for record in self.sheet:
            row = self.row(record)
            if row.fault:
                bad.add(record.number, row.fault)
            for remark in self._remarks(record, row, totals):
                item = "".join(row.labels[:1]) * bool(row.steady)
                self.sheet.notes.add(remark, record.number, item, remark.endswith(UNFORMATTED))
            is_doubted = is_doubted or self._tell_doubt(record)
            yield row
        self._tell_about_columns(bad)

    def _marked_cells(self, record: Record) -> list[tuple[str, str]]:
        """The names and the cells that are read as numbers, and are more than digits."""
        if "".join(record.cells).isdigit():
            return []
        cells = ((name, record.cells[place]) for name, place in self.sheet.columns.items())
        found = [(name, cell) for name, cell in cells if not cell.isdigit()]
        return [x for x in found if x[0] not in COSTS or self._lacks_q(record.cells)]

    def _settle_numerals(self) -> None:
        for record in (record for record in self.sheet if not record.fault):
            for name, cell in self._marked_cells(record):
                self.style.observe(split_unit(cell, name)[0])
            for place in self.stale:
                self.style.observe(record.cells[place])

    def _tell_doubt(self, record: Record) -> bool:
        for name, cell in self._marked_cells(record):
            with suppress(BadInput):
                if doubt := self.style.doubt(cell):
                    heading = self.sheet.header[self.sheet.columns[name]]
                    note(f"row {record.number}, column {heading}: {doubt}")
                    return True
        return False

    def _tell_about_columns(self, bad: BadRows) -> None:
        sheet, header = self.sheet, self.sheet.header
        if self.afresh and self.version is None and not self.graded:
            note(
                f"computed afresh, and not copied: {', '.join(header[n] for n in self.afresh)}",
                harmless=True,
            )
        for name in sorted(self.in_percent):
            note(f"column {header[sheet.columns[name]]}: a number above 1 is read as a percentage")
        costs = [
            header[sheet.columns[x]] if x in self.costs else x
            for x in COSTS
            if x in (*self.costs, *self.supplied)
        ]
        if costs and not self.planner.has_used_costs and not bad.count:
            note(f"not used, as q is given: {', '.join(costs)}", harmless=True)
        if not bad.count or self.keep_going:
            self.planner.tell({name: header[n] for name, (n, _) in self.unit_columns.items()})

    def _remarks(self, record: Record, row: Row, totals: Totals) -> Iterator[str]:
        if (row.labels or row.fault) and totals.is_one(row.labels, row.parameters):
            yield "it looks like a total, but is treated as an item"
        if not row.fault and self.sheet.may_be_shifted(record.cells):
            yield "it has more cells than most rows; check that no number is split at a comma"
        if row.steady:
            yield NO_LAW if not self.with_target else STEADY if row.steady.sells else NEVER_SELLS
        for place, cell in zip(self.labels, row.labels, strict=True):
            if isinstance(cell, Shown) and not cell.applied:
                heading = self.sheet.header[place] or place + 1
                yield f"column {heading}: the format {cell.code} {UNFORMATTED}"

    def _lacks_q(self, cells: Cells) -> bool:
        place = self.sheet.columns.get("q")
        has_costs = self.costs or self.supplied.keys() & {*COSTS}
        return bool(has_costs) and "q" not in self.supplied and (place is None or not cells[place])

    def row(self, record: Record) -> Row:
        cells, columns, faults = record.cells, self.sheet.columns, dict[int | None, str]()
        values, units, hinted = dict(self.supplied), dict(self.units), {*self.mapped}
        results: dict[str, Any] = {}
        for name, (place, _) in self.unit_columns.items():
            units[name] = unit_in_cell(cells[place]) or units.get(name)
        inputs = [*self.inputs, *self.costs] if (by_costs := self._lacks_q(cells)) else self.inputs
        for name in (x for x in (*inputs, *self.results) if not (by_costs and x == "q")):
            cell = cells[columns[name]]
            try:
                if isinstance(cell, Stored) and name in TIMED and unit_in(cell.shown.code):
                    hinted.add(name)
                read = self._remembered if type(cell) is str and len(cell) < 40 else self._read
                found, unit = read(name, cell)
                (results if name in self.results else values)[name] = found
                if unit:
                    units[name] = unit
            except BadInput as failure:
                faults[columns[name]] = str(failure)
        for place, cell in enumerate(cells):
            if isinstance(cell, Uncomputed) and place not in self.stale:
                faults[place] = NO_VALUE.format(brief(cell))
        version = "" if self.version is None else cells[self.version]
        if version and not re.fullmatch(rf"{FORMAT_VERSION}([.,]0*)?", version):
            raise BadInput(
                f"format version {brief(version)} is unknown; this release reads {FORMAT_VERSION}"
            )
        system, target, steady = None, None, None
        if not faults and not record.fault:
            try:
                values = self.planner.inputs(self._with_q(values, cells), units, hinted)
                if (self.with_target or self.is_stock_list and not self.graded) and (
                    steady := as_steady(values)
                ):
                    target = checked_target(values["target"]) if self.with_target else None
                else:
                    system, target = checked(values, self.with_target)
            except BadInput as failure:
                steady, faults[columns.get(re.split("[ ·]", str(failure))[0])] = None, str(failure)
        header = self.sheet.header
        told = (x if n is None else f"column {header[n] or n + 1}: {x}" for n, x in faults.items())
        fault = record.fault or "; ".join(told)
        parameters = [
            _written(*values[name].as_integer_ratio())
            if name in values
            else str(cells[columns[name]])
            if name in columns
            else ""
            for name in self.names
        ]
        labels = tuple(as_shown(cells[n]) for n in self.labels)
        return Row(
            record.number, system, target, parameters, results, labels, fault or None, steady
        )

    def _read(self, name: str, cell: str) -> tuple[Any, str | None]:
        """The number, or for a result its text; and the unit that the cell gives it."""
        number, unit = split_unit(cell, name)
        if isinstance(cell, Stored) and name in TIMED:
            unit = unit_in(cell.shown.code)
        text = self._plain(name, number)
        return text if name in self.results else exact(text or None, name), unit

    def _with_q(self, values: dict[str, Fraction], cells: Cells) -> dict[str, Fraction]:
        """S stands in for q. Beside q it must be s + q, as far as the two were rounded."""
        if "S" in values:
            gap = values.pop("S") - values["s"]
            texts = [
                self._plain(x, cells[n]) for x, n in self.sheet.columns.items() if x in ("s", "S")
            ]
            is_rounded = self.is_stock_list and all(map(DECIMAL.fullmatch, texts))
            slack = sum(
                Fraction(10) ** int(Decimal(x).as_tuple().exponent) for x in texts if is_rounded
            )
            if abs(values.setdefault("q", gap) - gap) > slack:
                raise BadInput("S is not s + q")
        return values

    def _plain(self, name: str, cell: str) -> str:
        if name in COSTS:
            if "%" in cell or isinstance(cell, Stored) and "%" in cell.shown.code:
                raise BadInput(f"{name} is an amount of money, and no percentage")
            cell = cell if isinstance(cell, Settled) else cell.strip("$€£¥ \u00a0")
        text = self.style.plain(cell)
        in_percent = name in self.in_percent and DECIMAL.fullmatch(text) and float(text) > 1
        return hundredth(text) if in_percent and "%" not in cell else text
