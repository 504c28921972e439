"""All the periods of a history, read in one way and counted in one unit."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from itertools import accumulate, pairwise
from typing import NamedTuple

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import brief
from rss_exact.planning import dates
from rss_exact.planning.labels import Label, label, year_in
from rss_exact.planning.languages import in_english, unit_of

IN_A_YEAR = {"week": 52, "month": 12, "quarter": 4}
CYCLES = (4, 12, 13, 52, 53)  # of periods in a year, where they have no unit


class Spelled(NamedTuple):
    text: str
    year: str | None = None  # from a column of its own


@dataclass(frozen=True)
class Asked:
    period: str | None = None
    order: str | None = None  # of day and month


@dataclass
class Timeline:
    """Each period that was spelled has a place, or else a fault."""

    spelled: Sequence[Spelled]
    unit: str | None = None
    places: dict[int, int] = field(default_factory=dict)
    faults: dict[int, str] = field(default_factory=dict)
    days: dict[int, date] = field(default_factory=dict)


def timeline(spelled: Sequence[Spelled], heading: str, in_order: bool, asked: Asked) -> Timeline:
    """Periods are `in_order` where each has a column or a row of its own."""
    found, labels = Timeline(spelled), dict[int, Label]()
    for n, (text, (own, year)) in enumerate(
        zip(in_english([x.text for x in spelled]), spelled, strict=True)
    ):
        if not (read := label(text)):
            found.faults[n] = f"{brief(repr(own))} is no date, week, month or period number"
        elif year is None or read.year or read.form == "date":
            labels[n] = read
        elif year_in(year):
            labels[n] = read._replace(year=year_in(year))
        else:
            found.faults[n] = f"{brief(repr(year))} is no year"
    texts = {n: spelled[n].text for n in labels}
    ways = {(x.form == "date", x.year is None): texts[n] for n, x in labels.items()}
    units = {x.unit: texts[n] for n, x in labels.items() if x.unit}
    if mixed := next((x for x in (ways, units) if len(x) > 1), None):
        raise BadInput(f"periods are written in two ways, such as {' and '.join(mixed.values())}")
    if not labels:
        return found
    if next(iter(ways))[0]:
        _by_dates(found, texts, labels, unit_of(heading), in_order, asked)
    else:
        found.unit = _unit(texts, labels, heading, asked.period)
        (_in_years if not next(iter(ways))[1] else _without_years)(found, texts, labels, in_order)
    return found


def _by_dates(
    found: Timeline,
    texts: dict[int, str],
    labels: dict[int, Label],
    headed: str | None,
    in_order: bool,
    asked: Asked,
) -> None:
    days = dates.days_of([*texts.values()], [*labels.values()], asked.order)
    idle = dates.placeholders(days)
    for n, day in zip(labels, days, strict=True):
        if day in idle:
            found.faults[n] = f"{texts[n]} is far from the other dates, and may stand for none"
        else:
            found.days[n] = day
    if not (days := [*found.days.values()]):
        return
    headed = headed if headed != "day" else None  # "Day" is only another word for "Date"
    found.unit = asked.period or headed or (dates.unit_by_spacing(days) if in_order else None)
    if not found.unit:
        raise BadInput("the history has dates; choose --period day, week or month")
    dates.require_fitting(days, found.unit)
    found.places = {n: dates.counted(day, found.unit) for n, day in found.days.items()}


def _unit(
    texts: dict[int, str], labels: dict[int, Label], heading: str, period: str | None
) -> str | None:
    """What the labels say, or the heading, or the numbers themselves; and only then the flag."""
    first, text = next(iter(labels.values())), next(iter(texts.values()))
    numbers = [x.number or 0 for x in labels.values()]
    unit = next((x.unit for x in labels.values() if x.unit), None) or unit_of(heading)
    own = label(text)
    is_joined = own is not None and own.year is not None  # as in 202507
    if unit == "year" and first.year:  # the heading "Year" over 202507
        unit = None
    if not unit and is_joined:
        is_weekly = max(numbers) > 12 or period == "week" and first.form == "number"
        unit = "week" if is_weekly else "month"
        if is_weekly and max(numbers) < 50 and len({x.year for x in labels.values()}) > 1:
            raise BadInput(
                f"periods such as {text} are neither months nor weeks; number them 1, 2, 3"
            )
    if not unit and not first.year and all(year_in(x) for x in texts.values()):
        unit = "year"
    if unit and period and unit != period:
        raise BadInput(f"{text} is a {unit}, and cannot be counted in {period}s; see --period")
    return unit or period


def _in_years(
    found: Timeline, texts: dict[int, str], labels: dict[int, Label], in_order: bool
) -> None:
    if found.unit == "day":
        raise BadInput("days and years have columns of their own; give one column of dates")
    largest = max(x.number or 0 for x in labels.values())
    cycle = IN_A_YEAR.get(found.unit or "", largest)
    if not found.unit and largest not in CYCLES and len({x.year for x in labels.values()}) > 1:
        raise BadInput("it is not clear how many periods make a year; give --period week or month")
    before, later = None, 0
    completed = {n for n in labels if found.spelled[n].year is not None}
    for n, this in labels.items():
        if in_order and before:  # a fiscal year runs on past December
            wraps = this.number == 1 and (before.number or 0) >= cycle and n in completed
            later = 0 if this.year != before.year else later + wraps
        before, year, number = this, (this.year or 0) + later, this.number or 0
        if found.unit == "week":
            with suppress(ValueError):
                found.places[n] = dates.counted(date.fromisocalendar(year, number, 1), "week")
        elif 1 <= number <= cycle:
            found.places[n] = year * cycle + number
        if n not in found.places:
            found.faults[n] = f"{year} has no {found.unit or 'period'} {number}"
    places = {*found.places.values()}
    is_sparse = places and 2 * len(places) < max(places) - min(places)
    if is_sparse and all(x.form == "short year" for x in labels.values()):
        text = next(iter(texts.values()))
        raise BadInput(f"in {text} the number may be a day or a year; write the year in full")


def _without_years(
    found: Timeline, texts: dict[int, str], labels: dict[int, Label], in_order: bool
) -> None:
    numbers = [x.number or 0 for x in labels.values()]
    cycle = _cycle(numbers, found.unit)
    # Where each line is a sale, only a run without a gap shows that its order is that of time.
    is_named = all(x.form == "name" for x in labels.values())
    longest_step = cycle // 4 if in_order else int(is_named or len(numbers) > 3)
    places = _unwound(numbers, cycle, longest_step) if cycle else None
    holes = [y - x - 1 for x, y in pairwise(sorted({*numbers}))]
    if places is None and cycle and min(numbers) == 1 and max(holes, default=0) >= cycle / 4:
        text = next(iter(texts.values()))
        raise BadInput(f"periods such as {text} may run into another year; give them their year")
    found.places = dict(zip(labels, places or numbers, strict=True))


def _cycle(numbers: list[int], unit: str | None) -> int:
    """The periods in a year, if these may pass its end; else 0."""
    largest, usual = max(numbers), IN_A_YEAR.get(unit or "")
    if usual:
        return largest if usual <= largest <= usual + 1 else 0
    return largest if unit is None and largest in CYCLES[1:] else 0


def _unwound(numbers: list[int], cycle: int, longest_step: int) -> list[int] | None:
    """Counted on past the new year, if each comes shortly after the one before, or each before."""
    for way in (1, -1):
        steps = [
            _step(x, y, cycle) if way > 0 else _step(y, x, cycle) for x, y in pairwise(numbers)
        ]
        if all(0 < step <= longest_step for step in steps):
            return list(accumulate((way * step for step in steps), initial=0))
    return None


def _step(earlier: int, later: int, cycle: int) -> int:
    """A year has a week 53 only where one is named."""
    length = 52 if cycle == 53 and earlier < 53 else cycle
    return later - earlier if later >= earlier else later + length - earlier
