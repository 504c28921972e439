"""Units of time: in words, after a number, and how the inputs are brought to one."""

import re
import unicodedata
from collections.abc import Mapping
from fractions import Fraction

from rss_exact.errors import BadInput

DAYS = {
    "day": Fraction(1), "week": Fraction(7), "month": Fraction(365, 12),
    "quarter": Fraction(365, 4), "year": Fraction(365),
}  # fmt: skip
_SPELLED = {
    "day": "day days daily",
    "week": "week weeks weekly wk wks",
    "month": "month months monthly mo mos mth mths",
    "quarter": "quarter quarters quarterly qtr",
    "year": "year years yearly annual annually annum yr yrs",
    # These are known only to be refused: how many make a week depends on the calendar.
    "hour": "hour hours hourly hr hrs",
    "working day": "working business work workday workdays",
}
WORDS = {word: unit for unit, words in _SPELLED.items() for word in words.split()}
LETTERS = {"d": "day", "w": "week", "m": "month", "y": "year", "h": "hour"}
# How each input changes with the length of its unit. The sd is never converted.
TIMES, RATES = ("review", "lead_time"), ("mean", "holding_cost")
TIMED = (*RATES, "sd", *TIMES)
_AFTER = re.compile(r"(.*\d\.?)\s*(/|per\b|a\b)?\s*([^\W\d][^\d]*)", re.IGNORECASE)


def words_of(text: str) -> list[str]:
    """Of "leadTime_days" too. A unit's letter counts as its word in brackets or after a slash."""
    text = unicodedata.normalize("NFKC", text).replace("UoM", "Uom")
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    text = re.sub(r"(?<=[(\[/])\s*([dwmyh])\s*(?=[)\]]|$)", lambda x: LETTERS[x[1]], text)
    return re.findall(r"[^\W_]+", re.sub(r"\bp\.a\b", "annual", text))


def unit_in(text: str) -> str | None:
    """The unit that a heading or a format names. Two different ones are given as "day or week"."""
    units = {WORDS[word] for word in words_of(text) if word in WORDS}
    return "working day" if "working day" in units else " or ".join(sorted(units)) or None


def split_unit(text: str, name: str) -> tuple[str, str | None]:
    """ "7d" and "100/week" as a number and a unit. After a rate, a bare m might mean millions."""
    if name not in TIMED or len(text) > 200 or not (found := _AFTER.fullmatch(text.strip())):
        return text, None
    number, per, word = found.groups()
    words = [x for x in words_of(word) if x != "calendar"]
    unit = LETTERS.get(word.lower()) or all(x in WORDS for x in words) and unit_in(word)
    fits = not per if name in TIMES else per or word.lower().endswith("ly")
    return (number, unit) if unit and fits else (text, None)


def in_one_unit(
    values: Mapping[str, Fraction], units: Mapping[str, str | None]
) -> dict[str, Fraction]:
    """All in the unit of the sd, which keeps them rational."""
    stated = {name: unit for name, unit in units.items() if unit and name in values}
    if len({*stated.values()}) < 2 and ("mean" in stated or not stated):
        return dict(values)
    if "mean" not in stated:
        name = next(iter(stated))
        raise BadInput(
            f"mean has no unit of time, while {name} has the {stated[name]}; name one, as in the "
            'heading "Weekly demand", the value 100/week or --unit mean=week'
        )
    for name, unit in stated.items():
        if unit not in DAYS:
            raise BadInput(f"{name} has the unit {unit}; give it in {', '.join(DAYS)}")
    common, converted = stated.get("sd", stated["mean"]), dict(values)
    for name in (name for name in (*RATES, *TIMES) if name in values):
        if (unit := stated.get(name, stated["mean"])) != common:
            converted[name] *= (DAYS[unit] / DAYS[common]) ** (1 if name in TIMES else -1)
    return converted
