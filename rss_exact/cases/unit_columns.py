"""Units of time that stand in a column of their own, or are given with `--unit`."""

from collections.abc import Collection, Mapping

from rss_exact.cases.headings import Headings, key
from rss_exact.cases.sheets import Sheet
from rss_exact.cases.time_units import DAYS, LETTERS, TIMED, WORDS, unit_in, words_of
from rss_exact.errors import BadInput, unknown

_UNIT_WORDS = {"unit", "units", "uom", "time", "period", "basis", "measure", "per", "of", "in"}


def unit_in_cell(cell: str) -> str | None:
    words = words_of(cell.replace("(s)", "")) if len(cell) < 30 else []
    words = [LETTERS.get(word, word) for word in words if word not in ("per", "calendar")]
    return unit_in(" ".join(words)) if words and all(x in WORDS for x in words) else None


def unit_columns(sheet: Sheet, others: Collection[int]) -> dict[str, tuple[int, bool]]:
    """For each input, the column that holds its units, and whether that has only one."""
    timed = {name: place for name, place in sheet.columns.items() if name in TIMED}
    claims = {n: names for n in sorted(others)[:2000] if (names := _served(sheet.header, n, timed))}
    units: dict[int, set[str | None]] = {n: set() for n in claims}
    for record in sheet if claims else ():
        for n, seen in units.items():
            seen |= {unit_in_cell(record.cells[n])} if record.cells[n] else set()
    found: dict[str, tuple[int, bool]] = {}
    for n, names in claims.items():
        if None in units[n] and len(units[n]) > 1:
            cell = next(x.cells[n] for x in sheet if x.cells[n] and not unit_in_cell(x.cells[n]))
            raise BadInput(f"column {sheet.header[n]!r} holds units of time, but {cell!r} is none")
        if units[n] - {None}:
            found |= dict.fromkeys(names, (n, len(units[n]) == 1))
    return found


def _served(header: list[str], place: int, timed: Mapping[str, int]) -> list[str]:
    """The input that its heading names; or for a bare "Unit", the one beside it, or else all."""
    words = words_of(header[place][:100])
    if words and not {*words} & _UNIT_WORDS:
        return []
    for dropped in ({"unit", "units", "uom"}, _UNIT_WORDS - {"time"}, _UNIT_WORDS):
        rest = " ".join(word for word in words if word not in dropped)
        stems = (name for name, n in timed.items() if rest and key(header[n]).startswith(key(rest)))
        name = Headings("fill_rate").widely(rest) or next(stems, "")
        if name in timed:
            return [name]
    if {*words} - _UNIT_WORDS:
        return []
    beside = [name for step in (1, -1) for name, n in timed.items() if n + step == place]
    unnamed = [name for name, n in timed.items() if name != "sd" and not unit_in(header[n])]
    return unnamed if "time" in words else beside[:1]


def given_units(
    asked: Mapping[str, str], sheet: Sheet, known: Mapping[str, str | None]
) -> dict[str, str]:
    """A name is that of an input, or the heading of its column."""
    names = {key(sheet.header[n]): name for name, n in sheet.columns.items() if name in TIMED}
    names |= {key(name): name for name in TIMED}
    found = {}
    for word, unit in asked.items():
        if not (name := names.get(key(word))):
            raise unknown("name in --unit", word, TIMED)
        if known.get(name) not in (None, unit):
            raise BadInput(f"{name} has the unit {known[name]}, and --unit gives it the {unit}")
        found[name] = unit
    return found


def asked_units(words: list[str]) -> dict[str, str]:
    found = {}
    for name, _, text in (word.partition("=") for word in words):
        if not name.strip() or (unit := unit_in_cell(text)) not in DAYS or name.strip() in found:
            raise BadInput(f"write --unit NAME=UNIT, once for each name, with {', '.join(DAYS)}")
        found[name.strip()] = str(unit)
    return found
