"""A history, alone or beside a list of its items, as the source of a stock list."""

from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from unicodedata import normalize

from rss_exact.cases.headings import Headings, key
from rss_exact.cases.stacked import flattened
from rss_exact.errors import BadInput
from rss_exact.files.notes import Notes, listed, note
from rss_exact.files.opening import Reading, opened
from rss_exact.files.records import Cells, Record, Source, as_shown, is_marked
from rss_exact.planning import columns
from rss_exact.planning.histories import History


def joined(
    found: History,
    reading: Reading,
    headings: Headings,
    chosen: Mapping[str, str],
    notes: Notes,
    stack: ExitStack,
) -> Source:
    """Without a list, each item has the number of its first row in the history."""
    source = Source(found.header, lambda _: iter(found.rows.values()), has_comments=False)
    if reading.path:
        source = _with_items(found, reading, headings, chosen, notes, stack)
    reading.only.require_columns()
    return source


def _with_items(
    found: History,
    reading: Reading,
    headings: Headings,
    chosen: Mapping[str, str],
    notes: Notes,
    stack: ExitStack,
) -> Source:
    """Each item's row of the other file beside its history, under that row's number."""

    def score(cells: Cells) -> float:
        is_named = key(chosen.get("item", "?")) in map(key, cells) and "item" in chosen
        return headings.score(cells) + bool(is_named or columns.candidates(cells, "item"))

    if not (source := opened(reading, score, notes, stack)):
        raise BadInput(
            f"{reading.path}: found no header with an item and its lead time, q or target"
        )
    source = flattened(source, headings, notes, lambda _: False)
    own = {role: x for role, x in chosen.items() if key(x) in map(key, source.header)}
    if (place := columns.column(source.header, "item", own)) is None:
        raise BadInput(
            f"{reading.path} has no column for the item; name it with --column item=HEADING"
        )
    known: dict[str, Record] = {}
    is_wanted = reading.only.test(source.header)
    for number, cells, fault in source.records(lambda _: False):
        item = normalize("NFC", as_shown(cells[place])) if cells[place:] else ""
        if number > source.header_at and not is_wanted(cells):
            continue
        if number < source.header_at or item not in found.rows and (is_marked(cells) or not item):
            if any(cells):
                notes.add("skipped, as it names no item", number)
        elif item in known:
            raise BadInput(
                f"{reading.path}: rows {known[item].number} and {number} are both {item}"
            )
        else:
            known[item] = Record(number, cells[:place] + cells[place + 1 :], fault)
    for name, items, others in (
        (reading.path, known, found.rows),
        ("the history", found.rows, known),
    ):
        if lone := [item for item in items if item not in others]:
            note(f"left out, as they are only in {name}: {listed(lone)}")
    both = [
        known[x]._replace(cells=row.cells + known[x].cells)
        for x, row in found.rows.items()
        if x in known
    ]
    if not both:
        raise BadInput(f"no item of the history is in {reading.path}")
    rest = [
        f"{x} (input)" if x in found.header else x
        for n, x in enumerate(source.header)
        if n != place
    ]
    return replace(
        source,
        header=found.header + rest,
        records=lambda _: iter(both),
        header_at=0,
        has_comments=False,
    )
