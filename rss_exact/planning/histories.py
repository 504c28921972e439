"""A history of demand as a stock list: each item's mean and sd in a period, and how it was read."""

import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from rss_exact.cases.headings import key
from rss_exact.cases.inputs import rounded
from rss_exact.errors import BadInput
from rss_exact.files.formats import shown
from rss_exact.files.notes import BadRows, Notes, listed, note, say_how_it_was_read
from rss_exact.files.numerals import Numerals, Settled, is_numeral
from rss_exact.files.opening import Reading, opened
from rss_exact.files.records import Cells, Record, Source, is_marked, is_rule
from rss_exact.numeric.inputs import written
from rss_exact.planning import dates, layouts
from rss_exact.planning.demand import Amount, Demand, Ledger
from rss_exact.planning.labels import label
from rss_exact.planning.layouts import AS_SALES, Down, Layout
from rss_exact.planning.periods import IN_A_YEAR, Asked, Timeline, timeline
from rss_exact.planning.summing import Summed


@dataclass(frozen=True)
class Options:
    chosen: Mapping[str, str] = field(default_factory=dict)  # the heading of each role
    asked: Asked = Asked()
    digits: int = 6
    skips_blanks: bool = False
    keep_going: bool = False


@dataclass(frozen=True)
class History:
    header: Cells  # of the item, the number of periods, the mean and the sd
    rows: dict[str, Record]
    bad: BadRows  # that were skipped
    length: int  # in periods


def history(reading: Reading, options: Options) -> History:
    notes, bad = Notes(), BadRows(reading.path)
    with ExitStack() as stack:
        stack.callback(notes.tell)
        try:
            layout, periods, demand = _read(reading, options, notes, bad, stack)
        except sqlite3.Error as failure:
            raise BadInput(
                f"{reading.path} cannot be kept in a temporary file: {failure}"
            ) from None
        if not options.keep_going or not demand.spelled:
            bad.refuse_any()
        span = _span(reading.path, layout, periods, demand)
        rows = dict(_items(demand, span, options, notes))
    if not rows:
        raise BadInput(f"no item of {reading.path} has a demand in two periods")
    _say(reading.path, layout, periods, demand, len(rows), len(span))
    unit = f" ({periods.unit})" * bool(periods.unit)
    header = ["item", "periods", *(f"{x} of the history{unit}" for x in ("mean", "sd"))]
    return History(header, rows, bad, len(span))


def _read(
    reading: Reading, options: Options, notes: Notes, bad: BadRows, stack: ExitStack
) -> tuple[Layout, Timeline, Demand]:
    source = opened(reading, partial(layouts.score, chosen=options.chosen), notes, stack)
    if not source:
        raise BadInput(
            f"{reading.path}: found no header with an item, a date and a quantity, "
            "with periods, or with a column of periods"
        )
    is_wanted = reading.only.test(source.header)
    rows, fixed = _rows(source, notes, bad), reading.only.places(source.header)
    if fixed:
        rows = (record for record in rows if is_wanted(record.cells))
    layout = layouts.layout_of(source.header, rows, options.chosen, fixed, notes)
    summed, style = Summed(layout), Numerals(source.delimiter, reading.decimal)
    ledger = Ledger(stack.enter_context(closing(sqlite3.connect(""))), style, layout.sales())
    reading.only.require_rows()
    periods = timeline(layout.spelled, layout.heading, layout.in_order, options.asked)
    if layout.in_order:
        _require_each_once(layout, periods)
    elif _may_span_years(layout, periods, summed) and ledger.has_second_year(periods):
        raise BadInput(f"the {periods.unit or 'period'}s start again; give them their year")
    summed.tell()
    return layout, periods, ledger.added(periods, notes, bad)


def _rows(source: Source, notes: Notes, bad: BadRows) -> Iterator[Record]:
    width, is_first = len(source.header), True
    for record in source.records(lambda cells: len(cells) == width and any(map(is_numeral, cells))):
        number, cells, fault = record
        if not any(cells):
            continue
        is_comment = source.has_comments and is_marked(cells) and not any(map(is_numeral, cells))
        if number < source.header_at or is_comment or is_rule(cells):
            is_a_row = sum(map(is_numeral, cells)) > 1
            notes.add("skipped as a title or a comment", number, harmless=not is_a_row)
        elif cells == source.header:
            notes.add("skipped, as it repeats the header", number, harmless=True)
        elif is_first and _are_units(cells):
            notes.add("skipped as a row of units", number, harmless=True)
        elif is_first and not cells[0] and not any(x.isdigit() for x in "".join(cells)):
            raise BadInput(
                f"rows {source.header_at} and {number} are both headers; "
                "keep one, with one column for each item or each period"
            )
        elif fault or any(cells[width:]):
            bad.add(number, fault or f"{len(cells)} cells under {width} headings")
        else:
            is_first = False
            if len(cells) > width and cells[width - 1] and source.delimiter == ",":
                notes.add(
                    "it has more cells than the header; is a number split at a comma?", number
                )
            cells += [""] * (width - len(cells))
            yield record


def _are_units(cells: Cells) -> bool:
    """No number, no month, and no second name of a quantity."""
    words = [x.strip("[]()-–") for x in cells]
    is_short = all(len(x) < 12 and not any(map(str.isdigit, x)) and not label(x) for x in words)
    names_more = any(key(x) in ("demand", "sales", "quantity", "qty") for x in words)
    return is_short and any(words[1:]) and not names_more


def _require_each_once(layout: Layout, periods: Timeline) -> None:
    """Dates may be the days of longer periods, but then hardly any day is missing."""
    is_down, seen = isinstance(layout, Down), set()
    days = sorted({*periods.days.values()})
    is_daily = days and 2 * len(days) > (days[-1] - days[0]).days or dates.spacing(days)
    by_days = periods.days and (is_daily or len(layout.figures) == 1 or not is_down)
    for n, place in (periods.days if by_days else periods.places).items():
        if place in seen:
            text = layout.spelled[n].text
            if not is_down:
                raise BadInput(
                    f"two columns are headed {text}; give each period one column, with its year"
                )
            raise BadInput(
                f"two rows fall in the period of {text}; give periods their year, or {AS_SALES}"
            )
        seen.add(place)


def _may_span_years(layout: Layout, periods: Timeline, summed: Summed) -> bool:
    """If the periods make a whole year without naming it, and nothing else divides the rows."""
    labels = filter(None, (label(x.text) for x in layout.spelled))
    is_bare = layout.year is None and not any(x.year for x in labels)
    is_whole = len({*periods.places.values()}) >= IN_A_YEAR.get(periods.unit or "", 12)
    return is_bare and is_whole and not periods.days and not summed.dividing()


def _span(path: str, layout: Layout, periods: Timeline, demand: Demand) -> set[int]:
    """From the first figure to the last. A period whose own row is bad is not known."""
    figures = {periods.places[n] for n in demand.spelled}
    if not figures:
        raise BadInput(f"{path} has no rows" if not periods.places else f"{path} has no quantities")
    if not demand.selling and demand.returned:
        raise BadInput(f"no quantity in {path} is positive; if they are issues, turn their signs")
    span = {*range(min(figures), max(figures) + 1)}
    span -= demand.lost if isinstance(layout, Down) else set()
    if len(span) < 2:
        raise BadInput(f"{path} has one period only, and an sd needs two")
    unit, named = periods.unit or "period", {*periods.places.values()}
    if outside := len(named - span - demand.lost):
        note(
            f"{unit}s before the first figure or after the last, left out: {outside:,}",
            harmless=True,
        )
    if gaps := len(span - named):
        note(f"{unit}s without any row, which count as 0: {gaps:,}")
    if periods.days and periods.unit:
        dates.remark_on_ends([periods.days[n] for n in demand.spelled], periods.unit)
    return span


def _items(
    demand: Demand, span: set[int], options: Options, notes: Notes
) -> Iterator[tuple[str, Record]]:
    first, empty, late, even = min(span), list[str](), list[str](), list[str]()
    for item, sold in demand.sold.items():
        row = demand.first_rows[item]
        blank = (demand.blank.get(item, {}).keys() - sold.keys()) & span
        size = len(span) - len(blank) * options.skips_blanks
        if size < 2:
            notes.add("left out, as it has a figure for fewer than two periods", row, item)
        elif item in demand.returned and item not in demand.selling:
            notes.add("left out, as its quantities are all negative", row, item)
        else:
            start = min((n for n, amount in sold.items() if amount), default=first)
            late += [item] * (start > first and not blank)
            empty += [item] * bool(blank)
            even += [item] * (item in demand.selling and sum(sold.values()) <= 0)
            yield item, Record(row, [item, *_moments(sold.values(), size, options.digits)])
    if empty and options.skips_blanks:
        note(f"empty cells are taken as unknown in: {listed(empty)}", harmless=True)
    elif empty:
        note(
            "an empty quantity counts as 0 without --blanks skip; "
            f"items with empty quantities: {listed(empty)}"
        )
    if late:
        note(f"these start late, and count as 0 before their first sale: {listed(late)}")
    if even:
        note(f"these have as many returns as sales, and count as never selling: {listed(even)}")
    spellings = defaultdict(list)
    for item in demand.sold:
        spellings[key(item).lstrip("0")].append(item)
    if alike := [" and ".join(items) for items in spellings.values() if items[1:]]:
        note(f"these are kept apart, although they may be one item: {listed(alike)}")


def _moments(sold: Collection[Amount], size: int, digits: int) -> Cells:
    total, squares = Fraction(sum(sold)), sum(x * x for x in sold)
    variance = (squares - total**2 / size) / (size - 1)
    found = (rounded(total / size, digits), rounded(variance, digits, root=True))
    return [
        shown(size, "General"),
        *(Settled(written(x if total > 0 else Fraction(0))) for x in found),
    ]


def _say(
    path: str, layout: Layout, periods: Timeline, demand: Demand, items: int, size: int
) -> None:
    ends = (
        layout.spelled[end(demand.spelled, key=lambda n: (periods.places[n], periods.days.get(n)))]
        for end in (min, max)
    )
    first, last = (" ".join(filter(None, (x.text, x.year))) for x in ends)
    others = [layout.header[n] or f"column {n + 1}" for n in layout.others]
    say_how_it_was_read(f"{path}: {layout}" + f"; not read: {listed(others, 40)}" * bool(others))
    say_how_it_was_read(
        f"{items:,} item{'s' * (items > 1)} in {size:,} {periods.unit or 'period'}s, "
        f"from {first} to {last}; their mean and sd are estimates, and a gamma law is assumed"
    )
