"""How a history is laid out: a line for each sale, periods across, or periods down."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, islice, pairwise
from typing import NamedTuple

from rss_exact.cases.headings import has_other_sign, key
from rss_exact.cases.time_units import unit_in
from rss_exact.errors import BadInput, unknown
from rss_exact.files.notes import BadRows, Notes, listed, note
from rss_exact.files.numerals import is_numeral
from rss_exact.files.records import Cells, Record, Source, as_shown, is_marked, is_rule
from rss_exact.files.totals import Totals, is_total
from rss_exact.numeric.inputs import brief
from rss_exact.planning.periods import label, without_clock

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
    ],
    "quantity": [
        r"quantity|qty|demand",
        r"(sales?|order|ordered|sold|demand|shipped|issued)(quantity|qty|units|demand)|"
        r"(quantity|qty|units)(sold|ordered|shipped|issued)?|usage|consumption|sold",
        r"(daily|weekly|monthly|unit)?(sales|demand)",
    ],
}
_NO_ITEM = (
    "year|quarter|month|week|weekday|day|(unit)?(price|cost)|stock|inventory|leadtime|revenue"
)


class Sale(NamedTuple):
    row: int
    item: str
    period: str
    quantity: str
    line: int | None  # the same for lines that are the same


def candidates(header: Cells, role: str) -> list[int]:
    keys = ["" if has_other_sign(x, role) else key(x[:100]) for x in header[:2000]]
    found = ([n for n, x in enumerate(keys) if re.fullmatch(form, x)] for form in ROLES[role])
    return next(filter(None, found), [])


def column(header: Cells, role: str, chosen: Mapping[str, str]) -> int | None:
    if role in chosen:
        places = [n for n, x in enumerate(header) if x == chosen[role]]
        places = places or [n for n, x in enumerate(header) if key(x) == key(chosen[role])]
        if not places:
            raise unknown("column", chosen[role], header)
    else:
        places = candidates(header, role)
    if places[1:]:
        both = " and ".join(repr(header[n]) for n in places[:2])
        raise BadInput(f"{both} could both be the {role}; choose with --column {role}=HEADING")
    return places[0] if places else None


def _period_columns(header: Cells) -> list[int]:
    """Plain numbers head periods only if they count up or down by one."""
    found = {n: x for n, x in enumerate(map(label, header)) if x}
    dated = [n for n, x in found.items() if x.kind != "number"]
    steps = {(y.place or 0) - (x.place or 0) for x, y in pairwise(found.values())}
    return dated if dated[1:] else list(found) if steps in ({1}, {-1}) else []


def score(cells: Cells, chosen: Mapping[str, str]) -> float:
    words = [x for x in cells if x and not is_numeral(x)]
    keys = {key(x[:100]) for x in cells[:2000]}
    roles = [x for x in ROLES if (key(chosen[x]) in keys if x in chosen else candidates(cells, x))]
    periods = _period_columns(cells[:200])
    if len(roles) == 3 or len(periods) > max(1, sum(map(is_numeral, cells[:200])) - len(periods)):
        is_dated = len(roles) == 3 or not all(cells[n].isdigit() for n in periods) or roles
        return 2.5 + len(roles) / 10 if is_dated else 1
    if "date" in roles and sum(map(bool, cells)) > 1 and not any(map(label, words)):
        return 2 + len(roles) / 10
    return (
        1 + min(len(words), 400) / 1000 if len(words) > 1 and not any(map(label, words[:9])) else 0
    )


def sales(source: Source, chosen: Mapping[str, str], notes: Notes, bad: BadRows) -> Iterator[Sale]:
    header, rows = source.header, _rows(source, notes, bad)
    roles = {role: chosen.get(role) or candidates(header, role) for role in ROLES}
    if not (roles["date"] and roles["quantity"]) and (periods := _period_columns(header)):
        item = column(header, "item", chosen)
        item = (
            next((n for n in range(len(header)) if n not in periods), None)
            if item is None
            else item
        )
        _unused(header, [item, *periods], "neither the item nor a period")
        return _across(header, rows, item, periods, notes, bad)
    when = column(header, "date", chosen)
    if not roles["item"] and not (roles["quantity"] and sum(map(bool, header)) > 2):
        return _down(source, rows, when or 0, notes, bad)
    item, quantity = (column(header, role, chosen) for role in ("item", "quantity"))
    if item is None or when is None or quantity is None:
        role = next(role for role, found in roles.items() if not found)
        raise BadInput(
            f"no column is the {role}, and none a period; name it with --column {role}=HEADING"
        )
    _unused(
        header,
        [item, when, quantity, _year(header, when)],
        "an item's rows add up whatever these hold, a store too",
    )
    return _long(rows, item, _period_of(header, when), quantity, notes, bad)


def _unused(header: Cells, used: Iterable[int | None], why: str) -> None:
    places = {*used}
    if others := [x or f"column {n + 1}" for n, x in enumerate(header) if n not in places]:
        note(f"not read as history: {listed(others, 40)}; {why}")


def _rows(source: Source, notes: Notes, bad: BadRows) -> Iterator[Record]:
    width, is_first = len(source.header), True
    for record in source.records(lambda cells: len(cells) == width and any(map(is_numeral, cells))):
        number, cells, fault = record
        if not any(cells):
            continue
        is_comment = source.has_comments and is_marked(cells) and not any(map(is_numeral, cells))
        if number < source.header_at or is_comment or is_rule(cells):
            notes.add("skipped as a title or a comment", number)
        elif cells == source.header:
            notes.add("skipped, as it repeats the header", number)
        elif is_first and _are_units(cells):
            notes.add("skipped as a row of units", number)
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
    """No number, and no second name of a quantity."""
    words = [x.strip("[]()-–") for x in cells]
    is_short = all(len(x) < 12 and not any(map(str.isdigit, x)) for x in words)
    names_more = any(key(x) in ("demand", "sales", "quantity", "qty") for x in words)
    return is_short and any(words[1:]) and not names_more


def _year(header: Cells, when: int) -> int | None:
    """The column that gives week numbers or months their year."""
    years = (n for n, x in enumerate(header) if key(x) == "year")
    return next(years, None) if unit_in(header[when]) in ("week", "month") else None


def _period_of(header: Cells, when: int) -> Callable[[Cells], str]:
    year, in_weeks = _year(header, when), "week" in header[when].casefold()

    def period(cells: Cells) -> str:
        text = without_clock(cells[when])
        if (
            year is not None
            and (found := label(text))
            and found.kind not in ("day", "week", "month")
        ):
            number = (found.place or 0) if in_weeks or found.kind == "number" else text
            return f"{cells[year]}-{'W' * in_weeks}{number}"
        return re.sub(r"^(\d{4})[-/]?(\d\d)$", r"\1-W\2", text) if in_weeks else text

    return period


def _is_dated(record: Record, text: str, notes: Notes, bad: BadRows) -> bool:
    if label(text):
        return True
    if is_total(record.cells):
        notes.add("skipped as a total", record.number)
    else:
        bad.add(record.number, f"{brief(repr(text))} is no date, week, month or period number")
    return False


def _long(
    rows: Iterable[Record],
    item: int,
    period_of: Callable[[Cells], str],
    quantity: int,
    notes: Notes,
    bad: BadRows,
) -> Iterator[Sale]:
    for record in rows:
        number, cells, _ = record
        if _is_dated(record, period := period_of(cells), notes, bad):
            yield Sale(number, as_shown(cells[item]), period, cells[quantity], hash(tuple(cells)))


def _across(
    header: Cells,
    rows: Iterable[Record],
    item: int | None,
    periods: list[int],
    notes: Notes,
    bad: BadRows,
) -> Iterator[Sale]:
    labels = [label(header[n]) for n in periods]
    if len({*labels}) < len(labels):
        twice = next(header[n] for n, x in zip(periods, labels, strict=True) if labels.count(x) > 1)
        raise BadInput(
            f"two columns are headed {twice}; give each period one column, with its year"
        )
    names, seen = [n for n in range(len(header)) if n not in {*periods}], set()
    totals = Totals()
    for number, cells, _ in rows:
        name = "demand" if item is None else as_shown(cells[item])
        if is_total(said := [name] if name else [cells[n] for n in names if cells[n]]):
            notes.add(f"skipped as a total: {said[0]}", number)
            continue
        numbers = [cells[n] for n in periods]
        if totals.is_one([name], numbers) and not name:
            notes.add("skipped as a total, by its sums", number)
            continue
        if name in seen:
            notes.add(
                "it repeats an item, perhaps for another store; their demands are added", number
            )
        seen.add(name)
        yield from (Sale(number, name, header[n], cells[n], None) for n in periods)


def _down(
    source: Source, rows: Iterator[Record], when: int, notes: Notes, bad: BadRows
) -> Iterator[Sale]:
    header, period_of = source.header, _period_of(source.header, when)
    items = {n: as_shown(x) for n, x in enumerate(header) if n != when}
    others = [n for n, x in items.items() if is_total([x]) or re.fullmatch(_NO_ITEM, key(x))]
    head = list(islice(rows, 1000))
    filled = {n: [x.cells[n] for x in head if x.cells[n] not in ("", "-", "–")] for n in items}
    others += [n for n, cells in filled.items() if cells and not any(map(is_numeral, cells))]
    _unused(header, {*range(len(header))} - {*others}, "no items")
    items, seen = {n: x for n, x in items.items() if n not in others}, set()
    if not items:
        raise BadInput("no column holds an item's demand; see --column quantity=HEADING")
    if twice := [x for x, count in Counter(items.values()).items() if x and count > 1]:
        raise BadInput(f"two columns are headed {twice[0]}; give each item one column")
    for record in chain(head, rows):
        number, cells, _ = record
        if _is_dated(record, period := period_of(cells), notes, bad):
            if period in seen and (len(items) > 1 or not re.search(r"\d{4}", period)):
                raise BadInput(
                    f"row {number} repeats the period {period}; give periods their year, or if "
                    "the rows are sales, use --column item=HEADING and --column quantity=HEADING"
                )
            seen.add(period)
            named = (n for n, item in items.items() if item or cells[n])
            yield from (Sale(number, items[n], period, cells[n], None) for n in named)
