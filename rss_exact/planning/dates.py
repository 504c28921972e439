"""Dates, counted in days, weeks or months. Their spacing has to bear that out."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from math import gcd

from rss_exact.errors import BadInput
from rss_exact.files.notes import note
from rss_exact.planning.labels import Label

YEARS = range(1901, 2099)  # beyond them a date stands for "none"
LONGEST_GAP = 3650  # days, between a lone date and all the others
MONTHS = {"month": 1, "quarter": 3, "year": 12}


def days_of(texts: Sequence[str], labels: Sequence[Label], order: str | None) -> list[date]:
    """All are read in one way. With points between them, the day comes first."""
    month_first = [
        None if "." in text and x.month_first != x.number else x.month_first
        for text, x in zip(texts, labels, strict=True)
    ]
    readings = {"dmy": [x.number for x in labels], "mdy": month_first}
    readings = {name: days for name, days in readings.items() if order in (None, name)}
    possible = {tuple(days) for days in readings.values() if all(days)}
    if len(possible) > 1:
        text = next(t for t, x in zip(texts, labels, strict=True) if x.number != x.month_first)
        raise BadInput(
            f"{text} may begin with the day or the month; give --dates dmy or --dates mdy"
        )
    if not possible:
        odd = [texts[days.index(None)] for days in readings.values()]
        raise BadInput(f"no one order of day and month fits the dates, such as {' and '.join(odd)}")
    return [date.fromordinal(day or 1) for day in possible.pop()]


def placeholders(days: Sequence[date]) -> set[date]:
    """Such as 9999-12-31, or a 1970-01-01 that is decades before the rest."""
    found = {day for day in days if day.year not in YEARS}
    rest = sorted({*days} - found)
    for lone, others in ((rest[:1], rest[1:]), (rest[-1:], rest[:-1])) if len(rest) > 2 else ():
        gap = min(abs((lone[0] - end).days) for end in (others[0], others[-1]))
        if gap > max(LONGEST_GAP, (others[-1] - others[0]).days):
            found.add(lone[0])
    return found


def counted(day: date, unit: str) -> int:
    """The first day of the year 1 was a Monday."""
    if unit in MONTHS:
        return (12 * day.year + day.month - 1) // MONTHS[unit]
    return day.toordinal() if unit == "day" else (day.toordinal() - 1) // 7


def spacing(days: Sequence[date]) -> tuple[int, str] | None:
    """So many days, weeks or months, if most dates are that far apart, and all a multiple of it."""
    days = sorted({*days})
    is_month_end = all((day + timedelta(1)).day == 1 for day in days)
    unit = "month" if is_month_end or len({day.day for day in days}) == 1 else "day"
    steps = [counted(y, unit) - counted(x, unit) for x, y in pairwise(days)]
    step = gcd(*steps)
    if len(steps) < 2 or 2 * Counter(steps)[step] <= len(steps):
        return None
    return (step // 7, "week") if unit == "day" and step % 7 == 0 else (step, unit)


def unit_by_spacing(days: Sequence[date]) -> str | None:
    units = {(1, "week"): "week", **{(n, "month"): unit for unit, n in MONTHS.items()}}
    return units.get(spacing(days) or (0, ""))


def require_fitting(days: Sequence[date], unit: str) -> None:
    """Periods that are shorter than the spacing would be empty by turns."""
    step, apart = spacing(days) or (1, "day")
    fits = {
        "day": step <= 7,
        "week": unit != "day" and step == 1,
        "month": unit in MONTHS and MONTHS[unit] % step == 0,
    }[apart]
    if not fits:
        own = unit_by_spacing(days)
        advice = "number the periods 1, 2, 3 in place of their dates, and give times in those"
        advice = f"give --period {own}" if own in ("week", "month") else advice
        advice = "leave out --period" if own in ("quarter", "year") else advice
        raise BadInput(
            f"the dates are {step} {apart}{'s' * (step > 1)} apart, so they are no history of "
            f"{unit}s; {advice}"
        )
    if apart == "week" and unit != "week":
        note(f"the dates are whole weeks apart, so a {unit} has more or fewer; see --period week")


def remark_on_ends(days: Sequence[date], unit: str) -> None:
    """Single days may cut a period short."""
    first, last = min(days), max(days)
    if (spacing(days) or (1, "day"))[1] != "day" or first.day == last.day == 1:
        return
    if len({day.weekday() for day in days}) == 1 and unit == "week":
        return
    ends = (("first", first, -1), ("last", last, 1))
    cut = [
        f"the {which} {unit} ({day})"
        for which, day, step in ends
        if counted(day + timedelta(step), unit) == counted(day, unit)
    ]
    if cut:
        note(f"{' and '.join(cut)} may be partial, but each counts in full")
