"""Names of months and of units of time in the common languages, from Babel's copy of the CLDR."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from rss_exact.cases.time_units import WORDS, unit_in

LANGUAGES = """
en de fr es pt it nl pl cs sk hu ro sv da nb fi et lv lt sl hr sr sr_Latn bg ru uk el tr ca id ms
ar he fa hi th vi
""".split()  # noqa: SIM905
ENGLISH = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
# Spreadsheets and calendars write these, and the CLDR does not.
_ALSO = {"de": {"mrz": 3, "maerz": 3, "janner": 1}, "es": {"set": 9}, "en": {"sept": 9}}
_NUMBERED_MONTH = re.compile(r"(?:(\d{4})\s*[年년]\s*)?(\d\d?)\s*[月월]")
_FILLERS = {"de", "del", "г", "r"}  # as in "enero de 2025"
_WORD = re.compile(r"[^\d\s,./_'\u2019-]+")


def folded(text: str) -> str:
    """Without case and without the accents of Latin letters, which files often lose."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i").replace("ł", "l"))
    return re.sub("[\u0300-\u036f]", "", letters)


@cache
def _months(language: str) -> dict[str, int]:
    from babel import Locale

    numbers: dict[str, set[int]] = defaultdict(set)
    for forms in Locale.parse(language).months.values():
        for number, name in (*forms["wide"].items(), *forms["abbreviated"].items()):
            words = [x for x in _WORD.findall(folded(name)) if x not in (*_FILLERS, "d")]
            for spelling in {words[0], words[0][:3], words[0][:4]} if len(words) == 1 else ():
                numbers[spelling].add(number)
    found = {name: min(each) for name, each in numbers.items() if len(each) == 1}
    return found | _ALSO.get(language, {})


def _word(text: str) -> str | None:
    """The one word in it, which may name a month."""
    words = [x for x in _WORD.findall(folded(text[:60])) if x not in _FILLERS]
    return words[0] if len(words) == 1 and len(words[0]) > 2 else None


def in_english(texts: Sequence[str]) -> list[str]:
    """By the one language that names the most months in them. One word alone names none."""
    texts = [_unnumbered(text) for text in texts]
    words = [_word(text) for text in texts]
    distinct = {word for word in words if word}
    if len(distinct) < 2 or distinct <= _months("en").keys():
        return texts
    best = max(map(_months, LANGUAGES), key=lambda months: len(months.keys() & {*words}))
    if len({best[x] for x in words if x in best}) < 2:
        return texts
    return [
        _with_month(text, word, best[word]) if word and word in best else text
        for text, word in zip(texts, words, strict=True)
    ]


def _with_month(text: str, word: str, month: int) -> str:
    return _WORD.sub(lambda x: f" {ENGLISH[month - 1]} " * (x[0] == word), folded(text))


def _unnumbered(text: str) -> str:
    found = None if text.isascii() else _NUMBERED_MONTH.fullmatch(text)
    if not found or not 1 <= int(found[2]) <= 12:
        return text
    return f"{ENGLISH[int(found[2]) - 1]} {found[1] or ''}"


def may_be_a_month(text: str) -> bool:
    """In any language, or misspelt."""
    from difflib import get_close_matches

    word = _word(text) or ""
    names = [name for language in LANGUAGES for name in _months(language)]
    return bool(word and get_close_matches(word, names, 1, cutoff=0.86))


@cache
def _units() -> dict[str, str]:
    from babel.units import get_unit_name

    found = {"kw": "week", "sem": "week", "ano": "year"}
    for language in LANGUAGES:
        for unit in ("year", "month", "week", "day"):
            names = [get_unit_name(f"duration-{unit}", locale=language), _singular(unit, language)]
            found |= {folded(name): unit for name in names if name and len(name) > 1}
    return found


def _singular(unit: str, language: str) -> str:
    from babel.units import format_unit

    return format_unit(1, f"duration-{unit}", locale=language).replace("1", "").strip()


def unit_named(heading: str) -> str | None:
    """Of a heading that is a unit of time, in any language."""
    word = folded(heading).strip(" .")
    return WORDS.get(word) or _units().get(word)


def unit_of(heading: str) -> str | None:
    """Of the periods under a heading such as "Week no" or "Mes"."""
    glued = re.fullmatch(r"(?:year|iso|fiscal)?(week|month)(?:id|no|nr|num)?", folded(heading))
    units = {*(unit_in(heading) or "").split(" or ")} - {""}
    units -= {"year"} if len(units) > 1 else set()  # "Year-week"
    found = glued[1] if glued else units.pop() if len(units) == 1 else None
    is_english = folded(heading) in ("", "date", "period")
    found = found or (None if is_english else unit_named(heading))
    return found if found in ("day", "week", "month", "quarter", "year") else None
