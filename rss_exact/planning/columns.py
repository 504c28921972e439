"""Which columns of a history hold the item, the period and the quantity.

A heading proposes, and the first rows have to bear it out.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import pairwise
from math import inf, log

from rss_exact.cases.headings import has_other_sign, key
from rss_exact.cases.time_units import words_of
from rss_exact.errors import BadInput, unknown
from rss_exact.files.numerals import is_numeral
from rss_exact.files.records import Cells
from rss_exact.files.totals import is_total
from rss_exact.planning.labels import label, with_century, year_in
from rss_exact.planning.languages import folded, in_english, may_be_a_month, unit_named

# For each role, patterns for its heading without case and punctuation, the surest first.
ROLES = {
    "item": [
        r"(item|sku|product|material|part|article|stock)(id|no|nr|nbr|num|number|code|key)|sku|item",
        r"product|material|part|article|code|id",
        r"(item|sku|product|material|part|article)?(name|description)",
    ],
    "date": [
        r"date",
        r"(order|sales?|invoice|posting|transaction|ship|shipping|delivery|document)date",
        r"(year)?(day|week|month|period)(id|no|nr|number|start|starting|ending|commencing|of)?|ds|"
        r"timestamp|datetime|time",
        r"quarter",
        r"year",
    ],
    "quantity": [
        r"quantity|qty|demand",
        r"(sales?|order|ordered|sold|demand|shipped|issued)(quantity|qty|units|demand)|"
        r"(quantity|qty|units)(sold|ordered|shipped|issued)?|usage|consumption|sold",
        r"(daily|weekly|monthly|unit)?(sales|demand)",
    ],
}
_MONEY = """
price cost costs revenue turnover amount value margin profit tax vat usd eur gbp chf precio importe
valor preco preis umsatz betrag kosten prix montant prezzo importo prijs omzet pris cena
""".split()  # noqa: SIM905
_BESIDE_MONEY = {"unit", "total", "net", "gross", "sales", "line", "retail", "per", "in", "avg"}
_ROW_NUMBER = (
    r"|id|code|no|nr|num|number|n|row|line|index|idx|seq|unnamed0"
    r"|(row|line|record)(id|no|nr|num|number)"
)
_NO_DEMAND = r"weekday|stock|inventory|leadtime|discount"
DISCOUNTS = 0.3  # how far the logarithm of one item's price may vary
BLANK = ("", "-", "–")


def is_money(heading: str) -> bool:
    words = {*map(folded, words_of(heading[:100]))}
    is_said = bool(words & {*_MONEY}) and words <= {*_MONEY, *_BESIDE_MONEY}
    return is_said or has_other_sign(heading, "quantity")


def _key(heading: str, role: str) -> str:
    if has_other_sign(heading, role) or role == "quantity" and is_money(heading):
        return ""
    return key(re.sub(r"\s*[(\[].*[)\]]$", "", heading) if role == "quantity" else heading)


def ranked(header: Cells, role: str) -> list[list[int]]:
    keys = [_key(x[:100], role) for x in header[:2000]]
    return [[n for n, x in enumerate(keys) if re.fullmatch(form, x)] for form in ROLES[role]]


def candidates(header: Cells, role: str) -> list[int]:
    return next(filter(None, ranked(header, role)), [])


def named(header: Cells, heading: str) -> list[int]:
    places = [n for n, x in enumerate(header) if x == heading]
    return places or [n for n, x in enumerate(header) if key(x) == key(heading)]


def column(header: Cells, role: str, chosen: Mapping[str, str]) -> int | None:
    """By its heading alone."""
    if role not in chosen:
        return only_one(header, role, candidates(header, role))
    if not (places := named(header, chosen[role])):
        raise unknown("column", chosen[role], header)
    return only_one(header, role, places)


def only_one(header: Cells, role: str, places: Sequence[int]) -> int | None:
    if places[1:]:
        both = " and ".join(repr(header[n]) for n in places[:2])
        raise BadInput(f"{both} could both be the {role}; choose with --column {role}=HEADING")
    return places[0] if places else None


def period_columns(header: Cells) -> list[int]:
    """Plain numbers head periods only if they count up or down by one, or start a year afresh."""
    found = {n: x for n, x in enumerate(map(label, in_english(header))) if x}
    dated = [n for n, x in found.items() if x.unit or x.year]
    if dated[1:]:
        return dated
    numbers = [x.number or 0 for x in found.values()]
    top = max(numbers, default=0)
    wraps = {(top, 1): 1, (1, top): -1} if top in (12, 13, 52, 53) else {}
    steps = {wraps.get(pair, pair[1] - pair[0]) for pair in pairwise(numbers)}
    return list(found) if steps in ({1}, {-1}) else []


def require_an_unbroken_run(header: Cells, periods: list[int], sample: "Sample") -> None:
    """No column of numbers within the run, or like it and next to it, is passed over."""
    inside = range(periods[0], periods[-1])
    for n in {*range(max(periods[0] - 1, 0), min(periods[-1] + 2, len(header)))} - {*periods}:
        heading = header[n]
        if not sample.is_numeric(n) or is_total([heading]) or is_money(heading):
            continue
        if re.search(r"total|sum|ytd|avg|average|mean", heading, re.IGNORECASE):
            continue
        if n in inside or _is_like(heading, header[periods[0 if n < periods[0] else -1]]):
            raise BadInput(
                f"column {n + 1}, {heading!r}, is among the periods but cannot be read as they "
                "are; head it like the others, or move it away from them"
            )


def _is_like(heading: str, period: str) -> bool:
    def shape(text: str) -> str:
        return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", text))

    if any(map(str.isdigit, heading)):
        return (
            label(heading) is not None
            or SequenceMatcher(None, shape(heading), shape(period)).ratio() > 0.8
        )
    return not any(map(str.isdigit, period)) and may_be_a_month(heading)


@dataclass
class Sample:
    """The header, and the first rows."""

    header: Cells
    rows: list[Cells]

    def filled(self, n: int) -> list[str]:
        return [row[n] for row in self.rows if row[n] not in BLANK]

    def is_numeric(self, n: int) -> bool:
        return any(map(is_numeral, self.filled(n)))

    def counts_rows(self, n: int) -> bool:
        cells = self.filled(n)
        if not cells or not all(x.isdecimal() and len(x) < 20 for x in cells):
            return False
        if len(cells) == 1:
            return self.has_no_meaning(n) and int(cells[0]) < 2
        steps = {int(y) - int(x) for x, y in pairwise(cells)}
        return min(steps) > 0 if self.has_no_meaning(n) else steps == {1} and len(cells) > 5

    def has_no_meaning(self, n: int) -> bool:
        return bool(re.fullmatch(_ROW_NUMBER, key(self.header[n])))

    def is_row_number(self, n: int) -> bool:
        return self.has_no_meaning(n) and self.counts_rows(n)

    def numbers_the_rows(self, n: int) -> bool:
        return self.counts_rows(n) and int(self.filled(n)[0]) < 2

    def year(self, among: Collection[int]) -> int | None:
        """A column of years. Without a heading that says so, they have to repeat."""
        found = []
        for n in among:
            heading, cells = self.header[n], self.filled(n)
            is_headed = unit_named(heading) == "year" or "year" in words_of(heading[:100])
            if key(heading) in ("year", "fy", "fiscalyear"):
                return n
            years = {year_in(with_century(x) if is_headed else x) for x in cells}
            is_few = 2 * len(years) <= len(cells) and len(years) < 30
            if years and all(years) and (is_few or is_headed):
                found.append(n)
        return next(iter(found), None)

    def has_cents(self, n: int) -> bool:
        cells = self.filled(n)
        return 2 * sum(bool(re.search(r"[.,](?!00)\d\d$", x)) for x in cells) > len(cells)

    def is_no_demand(self, n: int) -> bool:
        heading = self.header[n]
        if is_total([heading]) or is_money(heading) or re.fullmatch(_NO_DEMAND, key(heading)):
            return True
        speaks_of_money = not {*_MONEY}.isdisjoint(map(folded, words_of(heading[:100])))
        if speaks_of_money and any(re.search(r"[.,]\d\d?$", x) for x in self.filled(n)):
            return True
        return self.is_row_number(n) or self._is_calendar(n)

    def _is_calendar(self, n: int) -> bool:
        cells = self.filled(n)
        return bool(unit_named(self.header[n])) and all(map(label, in_english(cells)))

    def item(self, chosen: Mapping[str, str], when: int | None) -> int | None:
        """A row number is no item. Nor is a column whose values each cover several of another's."""
        if "item" in chosen:
            return column(self.header, "item", chosen)
        tiers = ranked(self.header, "item")
        has_periods = when is not None and len({row[when] for row in self.rows}) > 1
        if has_periods or self.year(range(len(self.header))) is not None:
            tiers = [[n for n in tier if not self.is_row_number(n)] for tier in tiers]
            if any(self._repeats(n) for tier in tiers for n in tier):  # and not the lines' own keys
                keys = {n for n in tiers[1] if self.has_no_meaning(n) and not self._repeats(n)}
                tiers[1] = [n for n in tiers[1] if n not in keys]
        elif tiers[1][1:]:  # an item has one row, so a lone "ID" names it well enough
            tiers[1] = [n for n in tiers[1] if not self.is_row_number(n)] or tiers[1]
        first = only_one(self.header, "item", next(filter(None, tiers), []))
        if first is None:
            return None
        for other in (*tiers[0], *tiers[1]):
            if not self.has_no_meaning(other) and not self.determines(first, other):
                only_one(self.header, "item", [first, other])
        return first

    def determines(self, one: int, other: int) -> bool:
        pairs = {(row[one], row[other]) for row in self.rows if row[other]}
        return len(pairs) == len({x for x, _ in pairs})

    def _repeats(self, n: int) -> bool:
        return len({*self.filled(n)}) < len(self.filled(n))

    def require_units(self, quantity: int, item: int | None, others: Collection[int]) -> None:
        """A column of sales is money if it has cents, or is another times each item's price."""
        heading = self.header[quantity]
        if not key(heading).endswith("sales") or key(heading).startswith("unit"):
            return
        if self.has_cents(quantity):
            raise BadInput(
                f"{heading!r} looks like money; name the units with --column quantity=HEADING"
            )
        for other in others:
            if not self.is_no_demand(other) and self.is_priced(quantity, other, item):
                only_one(self.header, "quantity", [quantity, other])

    def is_priced(self, sales: int, units: int, item: int | None) -> bool:
        """Whether each item's sales over its units are steady, or nearly, as under discounts."""
        pairs = defaultdict(set)
        for row in self.rows:
            with suppress(ValueError):
                x, y = (float(row[n].replace(",", ".")) for n in (sales, units))
                if 0 < x < inf and 0 < y < inf:
                    pairs["" if item is None else row[item]].add((log(x), log(y)))
        telling = [each for each in pairs.values() if len({y for _, y in each}) > 1]
        for each in telling:
            allowed = _range(y for _, y in each) / 4 if len(each) > 2 else 0
            if _range(x - y for x, y in each) > min(allowed, DISCOUNTS) + 1e-3:
                return False
        return any(abs(x - y) > DISCOUNTS for each in telling for x, y in each)


def _range(values: Iterable[float]) -> float:
    ordered = sorted(values)
    return ordered[-1] - ordered[0]
