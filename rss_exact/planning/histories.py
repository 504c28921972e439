"""A history of demand as a stock list: each item's mean and sd in a period.

The sales wait in a temporary database on disk, so memory grows with items × periods only.
"""

import re
import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial
from unicodedata import normalize

from rss_exact.cases.headings import Headings, key
from rss_exact.cases.inputs import rounded
from rss_exact.cases.stacked import flattened
from rss_exact.errors import BadInput
from rss_exact.files.formats import shown
from rss_exact.files.notes import BadRows, Notes, listed, note
from rss_exact.files.numerals import Numerals, Settled
from rss_exact.files.opening import Reading, opened
from rss_exact.files.records import Cells, Record, Source, as_shown, is_marked
from rss_exact.numeric.inputs import exact, written
from rss_exact.planning import layouts
from rss_exact.planning.periods import counted

Demand = dict[str, dict[int, Fraction | int]]  # of each item, in the periods in which it has a row
ESTIMATES = (
    "mean and sd are estimates from {}, and a gamma law is assumed; "
    "certified is about the arithmetic only"
)


@dataclass(frozen=True)
class History:
    header: Cells  # of the item, the number of periods, the mean and the sd
    rows: dict[str, Cells]


def history(
    reading: Reading, chosen: Mapping[str, str], period: str | None, order: str | None, digits: int
) -> History:
    notes, bad = Notes(), BadRows(reading.path)
    with ExitStack() as stack:
        try:
            source = opened(reading, partial(layouts.score, chosen=chosen), notes, stack)
            if not source:
                raise BadInput(
                    f"{reading.path}: found no header with an item, a date and a quantity, "
                    "with periods, or with a column of periods"
                )
            base = stack.enter_context(closing(sqlite3.connect("")))
            style = Numerals(source.delimiter, reading.decimal)
            labels = _stored(layouts.sales(source, chosen, notes, bad), base, style)
            if not labels:
                bad.refuse_any()
                raise BadInput(f"{reading.path} has no rows")
            counts, unit = counted(labels, period, order)
            demand = _added(base, dict(zip(labels, counts, strict=True)), style, notes, bad)
        except sqlite3.Error as failure:
            raise BadInput(
                f"{reading.path} cannot be kept in a temporary file: {failure}"
            ) from None
        finally:
            notes.tell()
    bad.refuse_any()
    if (size := max(counts) - min(counts) + 1) < 2:
        raise BadInput(f"{reading.path} has one period only, and an sd needs two")
    _remark_on(demand, min(counts), size - len({*counts}), unit or "period")
    note(ESTIMATES.format(f"{size:,} {unit or 'period'}s"))
    header = [
        "item",
        "periods",
        *(f"{x} of the history{f' ({unit})' * bool(unit)}" for x in ("mean", "sd")),
    ]
    rows = {item: [item, *_moments(sold.values(), size, digits)] for item, sold in demand.items()}
    return History(header, rows)


def _stored(sales: Iterable[layouts.Sale], base: sqlite3.Connection, style: Numerals) -> list[str]:
    """The periods' labels, in their order. Only then can dates and numerals be settled."""
    labels: dict[str, None] = {}

    def rows() -> Iterator[tuple]:
        for row, item, period, quantity, line in sales:
            labels[period] = None
            if not quantity.isdigit():
                style.observe(quantity)
            yield (
                row,
                normalize("NFC", str(item)),
                str(period),
                str(quantity),
                isinstance(quantity, Settled),
                line,
            )

    base.execute("CREATE TABLE sales (row, item, period, quantity, settled, line)")
    base.executemany("INSERT INTO sales VALUES (?, ?, ?, ?, ?, ?)", rows())
    return list(labels)


def _added(
    base: sqlite3.Connection,
    periods: Mapping[str, int],
    style: Numerals,
    notes: Notes,
    bad: BadRows,
) -> Demand:
    doubts: list[str] = []

    @lru_cache(maxsize=2**12)
    def amount(text: str, settled: bool) -> Fraction | int:
        if "%" in text:
            raise BadInput(f"a quantity is no percentage: {text}")
        text = Settled(text) if settled else re.sub(r"^\((.*)\)$|^(.+)-$", r"-\1\2", text)
        found = exact(style.plain(text), "a quantity")
        doubts.extend(filter(None, [] if doubts else [style.doubt(text)]))
        return found.numerator if found.denominator == 1 else found

    demand: Demand = defaultdict(dict)
    empty, returned = dict[str, None](), dict[str, None]()
    for row, item, period, text, settled, _ in base.execute("SELECT * FROM sales"):
        try:
            if not item or item.startswith("#") and not is_marked([item]):
                raise BadInput(f"the item is {item or 'missing'}")
            quantity = 0 if text in ("", "-", "–") else amount(text, settled)
        except BadInput as failure:
            bad.add(row, str(failure))
            continue
        if not text or quantity < 0:
            (returned if text else empty)[item] = None
            notes.add(
                "a negative quantity, which is subtracted as a return"
                if text
                else "an empty quantity, which counts as 0",
                row,
            )
        sold, place = demand[item], periods[period]
        sold[place] = sold.get(place, 0) + quantity
    repeats = (
        "SELECT max(row) FROM sales WHERE line NOT NULL "
        "GROUP BY line HAVING count(*) > 1 ORDER BY 1"
    )
    for (row,) in base.execute(repeats):
        notes.add("it repeats an earlier row in every cell; both are counted", row)
    for what, items in (("empty quantities", empty), ("returns", returned)):
        if items:
            note(f"items with {what}: {listed(items)}")
    for doubt in doubts:
        note(doubt)
    return demand


def _remark_on(demand: Demand, first: int, gaps: int, unit: str) -> None:
    if gaps:
        note(f"{unit}s without any row, which count as 0: {gaps:,}")
    starts = {
        item: min((n for n, x in sold.items() if x), default=first) for item, sold in demand.items()
    }
    if late := [item for item, start in starts.items() if start > first]:
        note(f"these start late, and count as 0 before their first sale: {listed(late)}")
    if negative := [
        item for item, sold in demand.items() if sum(sold.values()) <= 0 and any(sold.values())
    ]:
        note(f"these have as many returns as sales, and count as never selling: {listed(negative)}")
    spellings = defaultdict(list)
    for item in demand:
        spellings[key(item).lstrip("0")].append(item)
    if alike := [" and ".join(items) for items in spellings.values() if items[1:]]:
        note(f"these are kept apart, although they may be one item: {listed(alike)}")


def _moments(sold: Collection[Fraction | int], size: int, digits: int) -> Cells:
    total, squares = Fraction(sum(sold)), sum(x * x for x in sold)
    variance = (squares - total**2 / size) / (size - 1)
    found = (rounded(total / size, digits), rounded(variance, digits, root=True))
    return [
        shown(size, "General"),
        *(Settled(written(x if total > 0 else Fraction(0))) for x in found),
    ]


def alone(found: History) -> Source:
    records = (Record(n, cells) for n, cells in enumerate(found.rows.values(), 1))
    return Source(found.header, lambda _: records, has_comments=False)


def with_items(
    found: History,
    reading: Reading,
    headings: Headings,
    chosen: Mapping[str, str],
    notes: Notes,
    stack: ExitStack,
) -> Source:
    """Each item's row of the other file beside its history, under that row's number."""

    def score(cells: Cells) -> float:
        is_named = key(chosen.get("item", "?")) in map(key, cells) and "item" in chosen
        return headings.score(cells) + bool(is_named or layouts.candidates(cells, "item"))

    if not (source := opened(reading, score, notes, stack)):
        raise BadInput(
            f"{reading.path}: found no header with an item and its lead time, q or target"
        )
    source = flattened(source, headings, notes, lambda _: False)
    own = {role: x for role, x in chosen.items() if key(x) in map(key, source.header)}
    if (place := layouts.column(source.header, "item", own)) is None:
        raise BadInput(
            f"{reading.path} has no column for the item; name it with --column item=HEADING"
        )
    known: dict[str, Record] = {}
    for number, cells, fault in source.records(lambda _: False):
        item = normalize("NFC", as_shown(cells[place])) if cells[place:] else ""
        if number < source.header_at or item not in found.rows and (is_marked(cells) or not item):
            if any(cells):
                notes.add("skipped, as it names no item", number)
        elif item in known:
            raise BadInput(
                f"{reading.path}: rows {known[item].number} and {number} are both {item}"
            )
        else:
            known[item] = Record(number, cells[:place] + cells[place + 1 :], fault)
    for name, items, others in (
        (reading.path, known, found.rows),
        ("the history", found.rows, known),
    ):
        if lone := [item for item in items if item not in others]:
            note(f"left out, as they are only in {name}: {listed(lone)}")
    joined = [
        known[x]._replace(cells=row + known[x].cells) for x, row in found.rows.items() if x in known
    ]
    if not joined:
        raise BadInput(f"no item of the history is in {reading.path}")
    rest = [
        f"{x} (input)" if x in found.header else x
        for n, x in enumerate(source.header)
        if n != place
    ]
    return replace(
        source,
        header=found.header + rest,
        records=lambda _: iter(joined),
        header_at=0,
        has_comments=False,
    )
