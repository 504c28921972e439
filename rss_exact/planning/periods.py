"""Dates, weeks, months and period numbers as people write them, counted in one kind of period."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import pairwise
from math import gcd
from typing import NamedTuple

from rss_exact.errors import BadInput
from rss_exact.files.notes import note
from rss_exact.files.numerals import ascii_digits

_CLOCK = re.compile(
    r"[ T]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([AP]M|Z|UTC|[+-]\d\d(:?\d\d)?)?$", re.I
)
_FORMS = {
    "day": "%Y-%m-%d %d-%b-%Y %d-%b-%y %d-%B-%Y %b-%d-%Y %B-%d-%Y %Y-%b-%d %a-%d-%b-%Y",
    "month": "%Y-%m %m-%Y %b-%Y %b-%y %B-%Y %B-%y %Y-%b %Y-%B",
    "month name": "%b %B",
}
_WEEK = re.compile(r"(?:(\d{4})-?)?(?:w|wk|cw|kw|week)-?(\d+)(?:-(\d{4}))?")
_NUMBERED = re.compile(r"(|p|t|period|d|day|m|month)-?(\d{1,5})")
_UNITS = {"d": "day", "day": "day", "m": "month", "month": "month"}


class Label(NamedTuple):
    """A day, a week or a month is counted from the year 1. Others are counted as they stand."""

    kind: str
    place: int | None
    unit: str | None
    month_first: int | None = None  # the other reading of 03/04/2025


def without_clock(text: str) -> str:
    return _CLOCK.sub("", text) if ":" in text else text


def _day(year: int, month: int, day: int) -> int | None:
    with suppress(ValueError):
        return date(
            year + (0 if year > 99 else 2000 if year < 69 else 1900), month, day
        ).toordinal()
    return None


@lru_cache(maxsize=2**14)
def label(text: str) -> Label | None:
    if len(text) > 60:
        return None
    plain = re.sub(r"[\s,./_'\u2019-]+", "-", ascii_digits(without_clock(text)).casefold()).strip(
        "-"
    )
    plain = re.sub(r"^(demand|sales|qty|quantity|usage)-|-(demand|sales|qty|quantity)$", "", plain)
    plain = re.sub(r"\bsept\b", "sep", plain)
    if text.startswith("-") or re.fullmatch(r"\d+[.,]\d{1,3}", text) and len(text) != 7:
        return None
    if found := re.fullmatch(r"(\d\d?)-(\d\d?)-(\d{4}|\d\d)", plain):
        first, second, year = map(int, found.groups())
        days = _day(year, second, first), None if "." in text else _day(year, first, second)
        return Label("day", days[0], "day", days[1]) if any(days) else None
    plain = re.sub(
        r"^((?:19|20)\d\d)m?(\d\d)(\d\d)?$", lambda x: "-".join(filter(None, x.groups())), plain
    )
    if found := _WEEK.fullmatch(plain):
        if not (year := int(found[1] or found[3] or 0)):
            return Label("week number", int(found[2]), "week")
        with suppress(ValueError):
            return Label(
                "week", date.fromisocalendar(year, int(found[2]), 1).toordinal() // 7, "week"
            )
    if re.fullmatch(r"[3-6]\d{4}", plain):  # a spreadsheet's count of days, from 1982 to 2091
        serial = date(1899, 12, 30).toordinal() + int(plain)
        return Label("day", serial, "day", serial)
    if found := _NUMBERED.fullmatch(plain):
        return Label("number", int(found[2]), _UNITS.get(found[1]))
    for kind, form in ((kind, form) for kind, forms in _FORMS.items() for form in forms.split()):
        with suppress(ValueError):
            day = datetime.strptime(plain, form)
            if kind == "day":
                return Label(kind, day.toordinal(), kind, day.toordinal())
            return Label(kind, _counted(day, "month"), "month")
    return None


def _counted(day: date, period: str) -> int:
    """The first day of the year 1 was a Monday."""
    number = day.toordinal()
    return {"day": number, "week": (number - 1) // 7, "month": 12 * day.year + day.month}[period]


def counted(
    texts: Sequence[str], period: str | None, order: str | None
) -> tuple[list[int], str | None]:
    """The period of each label, in the order of the file; and the periods' unit."""
    labels = [found for found in map(label, texts) if found]
    kinds = {found.kind: text for found, text in zip(labels, texts, strict=True)}
    if len(kinds) > 1:
        raise BadInput(f"periods are written in two ways, such as {' and '.join(kinds.values())}")
    if "day" in kinds:
        if not period:
            raise BadInput("the history has dates; choose --period day, week or month")
        days = _days(texts, labels, order)
        _remark_on(sorted({*days}), period)
        return [_counted(day, period) for day in days], period
    if (unit := labels[0].unit) and period and unit != period:
        raise BadInput(f"{texts[0]} is a {unit}, and cannot be counted in {period}s; see --period")
    counts = [found.place or 0 for found in labels]
    if "month name" in kinds:  # if each follows the one before, they may run into another year
        steps = {(y - x) % 12 for x, y in pairwise(counts)}
        if steps in ({1}, {11}):
            return [n if steps == {1} else -n for n in range(len(counts))], unit
    counts = [(x - 1) % 12 + 1 for x in counts] if "month name" in kinds else counts
    is_yearless = not kinds.keys() & {"week", "month"} and min(counts) == 1
    if is_yearless and max(counts) in (12, 52, 53) and len({*counts}) < max(counts) / 2:
        raise BadInput(
            f"periods such as {texts[0]} may run into another year; give them their year"
        )
    return counts, unit or period


def _days(texts: Sequence[str], labels: list[Label], order: str | None) -> list[date]:
    readings = {"dmy": [x.place for x in labels], "mdy": [x.month_first for x in labels]}
    possible = {
        tuple(days) for name, days in readings.items() if all(days) and order in (None, name)
    }
    if len(possible) > 1:
        text = next(t for t, x in zip(texts, labels, strict=True) if x.place != x.month_first)
        raise BadInput(
            f"{text} may begin with the day or the month; give --dates dmy or --dates mdy"
        )
    if not possible:
        odd = [texts[days.index(None)] for name, days in readings.items() if order in (None, name)]
        raise BadInput(f"no one order of day and month fits the dates, such as {' and '.join(odd)}")
    return [date.fromordinal(day or 1) for day in possible.pop()]


def _remark_on(days: list[date], period: str) -> None:
    """Dates may stand for whole weeks or months. If they are days, they may cut a period short."""
    steps, one = [(y - x).days for x, y in pairwise(days)], timedelta(1)
    monthly = all(x.day == days[0].day for x in days) or all((x + one).day == 1 for x in days)
    spacing = "month" if monthly else "week" if gcd(*steps) % 7 == 0 else "day"
    if spacing not in ("day", period) and steps[1:]:
        note(
            f"the dates are whole {spacing}s apart; if each stands for one, give --period {spacing}"
        )
    for which, day, step in (("first", days[0], -one), ("last", days[-1], one)):
        if spacing == "day" and _counted(day + step, period) == _counted(day, period):
            note(f"the {which} {period} may be partial ({day}), but it counts in full")
