"""One date, week, month or period number, as people write it."""

import re
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from rss_exact.files.numerals import ascii_digits
from rss_exact.planning.languages import unit_named

_CLOCK = re.compile(
    r"[ T]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([AP]M|Z|UTC|[+-]\d\d(:?\d\d)?)?$", re.I
)
_DAYS = "%Y-%m-%d %d-%b-%Y %d-%b-%y %d-%B-%Y %b-%d-%Y %B-%d-%Y %Y-%b-%d %a-%d-%b-%Y"
_MONTHS = "%b-%Y %B-%Y %Y-%b %Y-%B %b-%y %B-%y %b %B"
_YEAR = r"(?:19|20)\d\d"
# A number with a word before it, and perhaps a year on either side.
_NUMBERED = re.compile(rf"(?:({_YEAR})-?(?=\D))?([^\W\d]*)-?(\d{{1,5}})(?:-({_YEAR}))?")
_PREFIXES = {
    **dict.fromkeys(("", "p", "t", "period"), None), **dict.fromkeys(("w", "wk", "cw"), "week"),
    "d": "day", "m": "month", "q": "quarter", "fy": "year",
}  # fmt: skip


class Label(NamedTuple):
    """A day, counted from the year 1; or a number, with its unit and its year if it tells them."""

    number: int | None
    unit: str | None = None
    year: int | None = None
    form: str = "number"  # or "date", "name", or "short year" as in Mar-25
    month_first: int | None = None  # the other reading of 03/04/2025


def without_clock(text: str) -> str:
    return _CLOCK.sub("", text) if ":" in text else text


@lru_cache(maxsize=2**14)
def label(text: str) -> Label | None:
    """Months are named in English."""
    if len(text) > 60 or text.startswith("-"):
        return None
    if re.fullmatch(r"\d+[.,]\d{1,3}", text) and len(text) != 7:
        return None
    plain = re.sub(r"[\s,./_'\u2019-]+", "-", ascii_digits(without_clock(text)).casefold())
    plain = re.sub(
        r"^-?((demand|sales|qty|quantity|usage)-)?|(-(demand|sales|qty|quantity))?-?$", "", plain
    )
    plain = re.sub(r"\bsept\b", "sep", plain)
    return _in_digits(plain) or _with_a_name(plain) or _numbered(plain)


def _in_digits(plain: str) -> Label | None:
    if found := re.fullmatch(r"(\d\d?)-(\d\d?)-(\d{4}|\d\d)", plain):
        first, second, year = map(int, found.groups())
        days = _day(year, second, first), _day(year, first, second)
        return Label(days[0], "day", None, "date", days[1]) if any(days) else None
    if found := re.fullmatch(rf"({_YEAR})(\d\d)(\d\d)", plain):
        return _dated(_day(*map(int, found.groups())))
    if re.fullmatch(r"[3-6]\d{4}", plain):  # a spreadsheet's count of days, from 1982 to 2091
        return _dated(date(1899, 12, 30).toordinal() + int(plain))
    found = re.fullmatch(rf"({_YEAR})(?:(\d\d)|-(\d\d?))", plain)
    if found and 1 <= (number := int(found[2] or found[3])) <= 53:  # a month or a week
        return Label(number, None, int(found[1]), "number" if found[2] else "dashed")
    found = re.fullmatch(rf"(\d\d?)-({_YEAR})", plain)
    return Label(int(found[1]), None, int(found[2]), "dashed") if found else None


def _with_a_name(plain: str) -> Label | None:
    for form in (*_DAYS.split(), *_MONTHS.split()) if "-" in plain or plain.isalpha() else ():
        with suppress(ValueError):
            day = datetime.strptime(plain, form)
            if "%d" in form:
                return _dated(day.toordinal())
            year = day.year if "-" in form else None
            return Label(day.month, "month", year, "short year" if "%y" in form else "name")
    return None


def _numbered(plain: str) -> Label | None:
    if not (found := _NUMBERED.fullmatch(plain)) or found[1] and found[4]:
        return None
    word, year = found[2], found[1] or found[4]
    unit = _PREFIXES[word] if word in _PREFIXES else unit_named(word)
    if not unit and word not in _PREFIXES:
        return None
    return Label(int(found[3]), unit, int(year) if year else None)


def _dated(day: int | None) -> Label | None:
    return Label(day, "day", None, "date", day) if day else None


def _day(year: int, month: int, day: int) -> int | None:
    with suppress(ValueError):
        century = 0 if year > 99 else 2000 if year < 69 else 1900
        return date(year + century, month, day).toordinal()
    return None


def year_in(text: str) -> int | None:
    found = re.fullmatch(rf"(?:[FC]Y ?)?({_YEAR})(?:[.,]0)?", ascii_digits(text), re.IGNORECASE)
    return int(found[1]) if found else None


def with_century(year: str) -> str:
    """Of a cell that is known to be a year, such as FY25."""
    found = re.fullmatch(r"(?:[FC]Y ?)?'?(\d\d)", year, re.IGNORECASE)
    return f"{19 if int(found[1]) > 68 else 20}{found[1]}" if found else year


def lacks_its_year(text: str) -> bool:
    """1/6 may be a day in January or in June, or a month of 2006."""
    return bool(re.fullmatch(r"\d\d?[/-]\d\d?|\d\d?\.\d\d?\.", text))
