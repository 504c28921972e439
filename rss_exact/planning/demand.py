"""Each item's demand in each period. The sales wait in a temporary database on disk, so memory
grows with items × periods only.
"""

import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from unicodedata import normalize

from rss_exact.errors import BadInput
from rss_exact.files.notes import BadRows, Notes, note
from rss_exact.files.numerals import Numerals, Settled
from rss_exact.files.records import is_marked
from rss_exact.numeric.inputs import exact
from rss_exact.planning.layouts import Sale
from rss_exact.planning.periods import Timeline

Amount = Fraction | int


@dataclass
class Demand:
    """Periods are places on the timeline."""

    sold: dict[str, dict[int, Amount]] = field(default_factory=lambda: defaultdict(dict))
    blank: dict[str, dict[int, int]] = field(default_factory=lambda: defaultdict(dict))  # and rows
    first_rows: dict[str, int] = field(default_factory=dict)
    returned: dict[str, None] = field(default_factory=dict)  # the items with a negative quantity
    selling: set[str] = field(default_factory=set)  # and those with a positive one
    spelled: set[int] = field(default_factory=set)  # the periods, as spelled, that have a figure
    lost: set[int] = field(default_factory=set)  # the periods of bad rows


class Ledger:
    """Dates and numerals can be settled only when all of them have been seen."""

    def __init__(self, base: sqlite3.Connection, style: Numerals, sales: Iterable[Sale]) -> None:
        self.base, self.style = base, style
        self._amount = lru_cache(maxsize=2**12)(self._read)
        self._doubt: str | None = None
        base.execute("CREATE TABLE sales (row, item, period, quantity, settled, line)")
        base.executemany("INSERT INTO sales VALUES (?, ?, ?, ?, ?, ?)", self._observed(sales))

    def _observed(self, sales: Iterable[Sale]) -> Iterator[tuple]:
        for row, item, period, quantity, line in sales:
            if not quantity.isdigit():
                self.style.observe(quantity)
            is_settled = isinstance(quantity, Settled)
            yield row, normalize("NFC", str(item)), period, str(quantity), is_settled, line

    def _read(self, text: str, is_settled: bool) -> Amount:
        if "%" in text:
            raise BadInput(f"a quantity is no percentage: {text}")
        text = Settled(text) if is_settled else re.sub(r"^\((.*)\)$|^(.+)-$", r"-\1\2", text)
        found = exact(self.style.plain(text), "a quantity")
        self._doubt = self._doubt or self.style.doubt(text)
        return found.numerator if found.denominator == 1 else found

    def added(self, periods: Timeline, notes: Notes, bad: BadRows) -> Demand:
        """A row with one bad cell is left out whole."""
        found, row_so_far, skipped = Demand(), list[tuple](), None
        query = self.base.execute("SELECT row, item, period, quantity, settled FROM sales")
        for row, item, period, text, is_settled in query:
            if row_so_far and row != row_so_far[0][0]:
                self._enter(found, row_so_far, periods, notes)
            try:
                if period in periods.faults:
                    raise BadInput(periods.faults[period])
                if not item or item[0] == "#" and not is_marked([item]):
                    raise BadInput(f"the item is {item or 'missing'}")
                amount = None if not text else 0 if text in "-–" else self._amount(text, is_settled)
            except BadInput as failure:
                bad.add(skipped := row, str(failure))
                row_so_far.clear()
                found.lost |= {periods.places[period]} if period in periods.places else set()
            if row != skipped:
                row_so_far.append((row, item, period, amount))
        self._enter(found, row_so_far, periods, notes)
        repeats = "SELECT max(row) FROM sales WHERE line NOT NULL GROUP BY line HAVING count(*) > 1"
        for (row,) in self.base.execute(f"{repeats} ORDER BY 1"):
            notes.add("it repeats an earlier row in every cell; both are counted", row)
        if self._doubt:
            note(self._doubt)
        return found

    def _enter(self, found: Demand, sales: list[tuple], periods: Timeline, notes: Notes) -> None:
        for row, item, period, amount in sales:
            place, sold = periods.places[period], found.sold[item]
            if not sold:
                found.first_rows.setdefault(item, row)
            if amount is None:
                found.blank[item][place] = row
                continue
            sold[place] = sold.get(place, 0) + amount
            found.spelled.add(period)
            if amount > 0:
                found.selling.add(item)
            elif amount:
                found.returned[item] = None
                notes.add("a negative quantity, which is subtracted as a return", row, item)
        sales.clear()

    def has_second_year(self, periods: Timeline) -> bool:
        """Whether an item's rows run through the periods in order, and then start again."""
        runs: dict[str, list[int]] = {}  # each item's first and latest place, and how many it had
        for item, period in self.base.execute("SELECT item, period FROM sales"):
            if (place := periods.places.get(period)) is None:
                continue
            first, latest, count = runs.setdefault(item, [place, place, 1])
            if place < latest and place == first and count == len({*periods.places.values()}):
                return True
            runs[item] = [first, place, count + (place > latest) if place >= latest else -(2**60)]
        return False
