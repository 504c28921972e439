"""The columns over which an item's rows are added up, such as a store or a kind of movement."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from rss_exact.errors import BadInput
from rss_exact.files.notes import listed, note
from rss_exact.files.numerals import is_numeral
from rss_exact.files.records import Record
from rss_exact.planning.columns import is_money
from rss_exact.planning.layouts import Down, Layout

MOST_VALUES = 300  # a column with more, such as an order number, divides nothing up


@dataclass
class _Column:
    values: dict[str, None] = field(default_factory=dict)
    by_item: dict[str, str] = field(default_factory=dict)
    by_period: dict[str, str] = field(default_factory=dict)
    varies_within_an_item: bool = False
    varies_within_a_period: bool = False


class Summed:
    """It watches the rows of a layout as they go by."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.rows = layout, 0
        others = () if isinstance(layout, Down) else layout.others
        self.columns = {n: _Column() for n in others if not is_money(layout.header[n])}
        layout.rows = self._watched(layout.rows)

    def _watched(self, records: Iterable[Record]) -> Iterator[Record]:
        item, when = self.layout.item, self.layout.when
        for record in records:
            self.rows += 1
            for n, column in [*self.columns.items()] if self.columns else ():
                column.values[value := record.cells[n]] = None
                name = "" if item is None else record.cells[item]
                period = "" if when is None else record.cells[when]
                column.varies_within_an_item |= column.by_item.setdefault(name, value) != value
                if not column.varies_within_a_period:
                    column.varies_within_a_period = (
                        column.by_period.setdefault(period, value) != value
                    )
                if len(column.values) > MOST_VALUES:
                    del self.columns[n]
            yield record

    def dividing(self) -> dict[int, list[str]]:
        """With their values. Neither a measure nor a feature of the period divides an item up."""
        found = {}
        for n, column in self.columns.items():
            values = [*filter(None, column.values)]
            are_few = len(values) <= max(self.rows / 2, min(self.rows - 1, 5))
            are_codes = are_few and all(x.isdigit() for x in values)
            is_measure = all(map(is_numeral, values)) and not are_codes
            has_few_periods = 2 * len(column.by_period) < self.rows
            is_calendar = has_few_periods and not column.varies_within_a_period
            if column.varies_within_an_item and not is_measure and not is_calendar:
                found[n] = [value or "(empty)" for value in column.values]
        return found

    def tell(self) -> None:
        for n, values in self.dividing().items():
            heading = self.layout.header[n] or str(n + 1)
            flag = f"--only {heading}=VALUE"
            if money := [value for value in values if is_money(value)]:
                raise BadInput(
                    f"under {heading!r}, {money[0]} is money; keep the units with {flag}"
                )
            note(f"an item's rows are added over {heading!r}: {listed(values)}; {flag} keeps some")
