"""How a history is laid out: a line for each sale, periods across, or periods down."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice, permutations

from rss_exact.cases.headings import key
from rss_exact.errors import BadInput
from rss_exact.files.notes import Notes
from rss_exact.files.numerals import is_numeral
from rss_exact.files.records import Cells, Record, as_shown
from rss_exact.files.totals import Totals, is_total
from rss_exact.planning import columns
from rss_exact.planning.columns import ROLES, Sample, candidates
from rss_exact.planning.labels import label, lacks_its_year, with_century, without_clock
from rss_exact.planning.languages import in_english, unit_of
from rss_exact.planning.periods import Spelled

SAMPLE = 1000  # rows on which a reading is tested before the rest is read
MOST_PAIRED = 6  # columns, among which one may be the value of another
ONE_ITEM = "demand"  # where the file names none
AS_SALES = "if the rows are sales, use --column item=HEADING and --column quantity=HEADING"
_REMARKS = r"(remark|comment|note|holiday|promo|promotion|event|season|weather|weekday|day)s?"


# The row, the item, the period's place among those that are spelled, the quantity, and a number
# that is the same for lines that are the same. It is a bare tuple, as there may be millions.
Sale = tuple[int, str, int, str, int | None]


def score(cells: Cells, chosen: Mapping[str, str]) -> float:
    """How much a line looks like the header."""
    words = [x for x in cells if x and not is_numeral(x)]
    keys = {key(x[:100]) for x in cells[:2000]}
    roles = [x for x in ROLES if (key(chosen[x]) in keys if x in chosen else candidates(cells, x))]
    if len(roles) == 3:
        return 2.8
    numerals = sum(map(is_numeral, cells[:200]))
    # A line with one word and its numbers is a row, so no language need be loaded for it.
    periods = columns.period_columns(cells[:200]) if len(words) > 1 or numerals > 1 else []
    if len(periods) > max(1, numerals - len(periods)):
        is_dated = roles or not all(cells[n].isdigit() and len(cells[n]) < 6 for n in periods)
        return 2.5 + len(roles) / 10 if is_dated else 1
    if "date" in roles and sum(map(bool, cells)) > 1 and not any(map(label, words)):
        return 2 + len(roles) / 10
    if sum(map(lacks_its_year, cells[:200])) > 2:
        return 1.5
    if len(words) > 1 and not any(map(label, words[:9])):
        return 1 + min(len(words), 400) / 1000 - (numerals > 0) / 2
    return 0


@dataclass
class Layout:
    """The columns that are read. Going through its sales enters their periods."""

    header: Cells
    rows: Iterable[Record]
    notes: Notes
    item: int | None = None
    when: int | None = None
    year: int | None = None
    figures: list[int] = field(default_factory=list)  # the columns that hold demand
    spelled: list[Spelled] = field(default_factory=list)
    in_order = True  # each period has a row or a column of its own

    def __post_init__(self) -> None:
        self._places: dict[tuple, int] = {}

    @property
    def others(self) -> list[int]:
        used = {self.item, self.when, self.year, *self.figures}
        return [n for n in range(len(self.header)) if n not in used]

    @property
    def heading(self) -> str:
        """Of the periods."""
        return "" if self.when is None else self.header[self.when]

    def sales(self) -> Iterator[Sale]:
        raise NotImplementedError

    def _period(self, text: str, cells: Cells, apart: int | None = None) -> int:
        year = None if self.year is None else cells[self.year]
        if (place := self._places.get(mark := (text, year, apart))) is None:
            place = self._places[mark] = len(self.spelled)
            self.spelled.append(Spelled(str(text), year and with_century(str(year))))
        return place

    def _named(self, role: str, place: int | None) -> list[str]:
        return [] if place is None else [f"{role} {self.header[place] or f'column {place + 1}'!r}"]

    def _dated(self) -> Iterator[tuple[Record, str]]:
        assert self.when is not None
        for record in self.rows:
            text = without_clock(record.cells[self.when])
            if not label(text) and is_total(record.cells):
                self.notes.add("skipped as a total", record.number)
            else:
                yield record, text


class Lines(Layout):
    in_order = False

    def __str__(self) -> str:
        roles = ("item", "period", "year", "quantity")
        places = (self.item, self.when, self.year, self.figures[0])
        return "a line for each sale; " + ", ".join(chain(*map(self._named, roles, places)))

    def sales(self) -> Iterator[Sale]:
        (quantity,), item = self.figures, self.item
        for (number, cells, _), text in self._dated():
            name = as_shown(self.header[quantity] if item is None else cells[item])
            yield (number, name, self._period(text, cells), cells[quantity], hash(tuple(cells)))


class Across(Layout):
    def __str__(self) -> str:
        first, last = self.figures[0] + 1, self.figures[-1] + 1
        parts = [*self._named("item", self.item), *self._named("year", self.year)]
        return "periods across; " + ", ".join([*parts, f"quantities in columns {first} to {last}"])

    def sales(self) -> Iterator[Sale]:
        names = [n for n in (self.item, self.year, *self.others) if n is not None]
        seen, totals = set(), Totals()
        for number, cells, _ in self.rows:
            name = ONE_ITEM if self.item is None else as_shown(cells[self.item])
            is_named = name and self.item is not None
            said = [name] if is_named else [cells[n] for n in names if cells[n]]
            year = "" if self.year is None else cells[self.year]
            if is_total([*said, year]):
                self.notes.add(f"skipped as a total: {(said or [year])[0]}", number)
            elif totals.is_one([name], [cells[n] for n in self.figures]) and not name:
                self.notes.add("skipped as a total, by its sums", number)
            else:
                if (name, year) in seen:
                    self.notes.add("it repeats an item; their demands are added", number)
                seen.add((name, year))
                for n in self.figures:
                    yield (number, name, self._period(self.header[n], cells, n), cells[n], None)


class Down(Layout):
    def __str__(self) -> str:
        parts = [*self._named("period", self.when), *self._named("year", self.year)]
        return "periods down; " + ", ".join([*parts, "an item's quantities in each other column"])

    def sales(self) -> Iterator[Sale]:
        items = {n: as_shown(self.header[n]) for n in self.figures}
        for (number, cells, _), text in self._dated():
            period = self._period(text, cells, number)
            named = (n for n, item in items.items() if item or cells[n])
            yield from ((number, items[n], period, cells[n], None) for n in named)


def layout_of(
    header: Cells,
    rows: Iterator[Record],
    chosen: Mapping[str, str],
    fixed: Collection[int],
    notes: Notes,
) -> Layout:
    """The `fixed` columns are those by which rows were chosen."""
    head = list(islice(rows, SAMPLE))
    sample = Sample(header, [x.cells for x in head if not is_total(x.cells)])
    start = header, chain(head, rows), notes
    is_named = {role: role in chosen or bool(candidates(header, role)) for role in ROLES}
    if not (is_named["date"] and is_named["quantity"]) and (run := columns.period_columns(header)):
        return _across(Across(*start, figures=run), sample, chosen, fixed)
    when = columns.column(header, "date", chosen)
    if when is None and len(short := [*filter(lacks_its_year, header)]) > 2:
        raise BadInput(f"{short[0]} may be a day or a month; write the periods with their year")
    item = sample.item(chosen, when)
    if item is None and "quantity" not in chosen and not is_named["quantity"]:
        return _down(Down(*start, when=when), sample, fixed)
    return _lines(Lines(*start, item, when), sample, chosen, fixed)


def _across(
    found: Across, sample: Sample, chosen: Mapping[str, str], fixed: Collection[int]
) -> Layout:
    header = found.header
    if not _have_years([header[n] for n in found.figures]):
        found.year = sample.year(found.others)
    found.item = sample.item(chosen, None)
    if found.item is None:
        rest = [
            n for n in found.others if not columns.is_money(header[n]) and not is_total([header[n]])
        ]
        rest = [n for n in rest if not sample.counts_rows(n) and n not in fixed] or rest
        found.item = next(iter(rest), None)
        for other in (n for n in rest[1:] if not sample.is_numeric(n)):
            if not sample.determines(rest[0], other):
                columns.only_one(header, "item", [rest[0], other])
    columns.require_an_unbroken_run(header, found.figures, sample)
    return found


def _lines(
    found: Lines, sample: Sample, chosen: Mapping[str, str], fixed: Collection[int]
) -> Layout:
    header, quantity = found.header, columns.column(found.header, "quantity", chosen)
    found.figures = [] if quantity is None else [quantity]
    if found.when is None and found.item is None:
        found.when = _period_column(sample, found.others)
    for role, place in (("date", found.when), ("quantity", quantity)):
        if place is None:
            raise _no_column(role)
    _find_year(found, sample)
    unexplained = [n for n in found.others if n not in fixed and not sample.is_no_demand(n)]
    if found.item is None and (
        unexplained or any(map(sample.is_row_number, candidates(header, "item")))
    ):
        raise _no_column("item")
    if "quantity" not in chosen:
        sample.require_units(found.figures[0], found.item, found.others)
    return found


def _no_column(role: str) -> BadInput:
    return BadInput(
        f"no column is the {role}, and none a period; name it with --column {role}=HEADING"
    )


def _have_years(periods: list[str]) -> bool:
    return any(x and (x.year or x.form == "date") for x in map(label, in_english(periods)))


def _find_year(found: Layout, sample: Sample) -> None:
    assert found.when is not None
    if not _have_years(sample.filled(found.when)):
        found.year = sample.year(found.others)


def _period_column(sample: Sample, among: list[int]) -> int | None:
    """Where no heading says so: dates or names, or numbers under a unit, or else the first."""
    for n in among:
        cells = [*dict.fromkeys(sample.filled(n))]
        labels = [*map(label, in_english(cells))]
        periods = [text for text, read in zip(cells, labels, strict=True) if read]
        is_worded = any("/" in text or not is_numeral(text) for text in periods)
        is_dated = 2 * len(periods) > len(cells)
        if is_dated and (is_worded or unit_of(sample.header[n]) in ("week", "month")):
            return n
    return next((n for n in among if not sample.is_row_number(n) or len(among) < 3), None)


def _down(found: Down, sample: Sample, fixed: Collection[int]) -> Layout:
    header, is_headed = found.header, found.when is not None
    if found.when is None:
        found.when = _period_column(sample, found.others)
    if found.when is None:
        raise _no_column("date")
    _find_year(found, sample)
    first = label(next(iter(sample.filled(found.when)), ""))
    is_a_code = first and not (first.unit or first.year) and 53 < (first.number or 0) < 1900
    if is_a_code and not is_headed and not unit_of(found.heading):
        raise _no_column("date")
    for n in (n for n in found.others if n not in fixed and not sample.is_no_demand(n)):
        if sample.is_numeric(n) or not sample.filled(n):
            found.figures.append(n)
        elif _may_name_items(sample, n):
            raise BadInput(
                f"{header[n]!r} may name the item of each row; {AS_SALES}; "
                f"else keep one of its values with --only {header[n] or n + 1}=VALUE, or delete it"
            )
    if not found.figures:
        raise BadInput("no column holds an item's demand; see --column quantity=HEADING")
    for n in filter(sample.numbers_the_rows, found.figures):
        raise BadInput(f"{header[n]!r} counts the rows, and is no item; delete it, or head it No")
    for n, units in permutations(found.figures[:MOST_PAIRED], 2):
        if sample.has_cents(n) and not sample.has_cents(units) and sample.is_priced(n, units, None):
            raise BadInput(
                f"{header[n]!r} looks like money, as it is {header[units]!r} times a price; "
                "name the units with --column quantity=HEADING"
            )
    counts = Counter(as_shown(header[n]) for n in found.figures)
    if twice := [heading for heading, count in counts.items() if heading and count > 1]:
        raise BadInput(f"two columns are headed {twice[0]}; give each item one column")
    return found


def _may_name_items(sample: Sample, n: int) -> bool:
    """Text in every row, unless it is a remark or a yes and no."""
    cells = sample.filled(n)
    is_remark = re.fullmatch(_REMARKS, key(sample.header[n]))
    is_flag = {x.casefold() for x in cells} <= {"y", "n", "yes", "no", "true", "false"}
    is_period = all(map(label, in_english(cells)))
    return len(cells) == len(sample.rows) and not (is_remark or is_flag or is_period)
