"""A header of several rows, made one: groups above it, and subheadings or units below."""

import re
from dataclasses import replace
from itertools import chain, zip_longest

from rss_exact.cases.headings import Headings
from rss_exact.cases.time_units import LETTERS, TIMED, unit_in
from rss_exact.files.notes import Notes
from rss_exact.files.records import Cells, IsRow, Record, Source, is_marked

GROUPS = "read as groups above the header"
IDLE = "its units of time are not applied, as it gives the mean none"


def flattened(source: Source, headings: Headings, notes: Notes, is_row: IsRow) -> Source:
    records, head = source.records(is_row), list[Record]()
    for record in records if source.has_comments else ():
        head.append(record)
        if record.number > source.header_at and any(record.cells):
            break
    header = source.header
    above = next((x for x in head if x.number == source.header_at - 1), None)
    below = head[-1] if head and head[-1].number > source.header_at else None
    if above and (joined := _under_groups(header, above.cells, headings)) != header:
        units = {headings.widely(x) for x in joined if unit_in(x)} & {*TIMED}
        is_idle = units and "mean" not in units and "mean" in map(headings.plainly, header)
        header = header if is_idle else joined
        notes.add(
            IDLE if is_idle else GROUPS, head.pop(head.index(above)).number, harmless=not is_idle
        )
    if below and _is_heading(below.cells, header, headings):
        header = _over(header, below.cells, headings)
        notes.add("read as a second row of the header", head.pop().number, harmless=True)
    return replace(source, header=header, records=lambda _: chain(head, records))


def _spanning(upper: Cells, lower: Cells) -> Cells:
    """A merged cell is stored in its first column, and reaches over the headings below it."""
    spread: Cells = []
    for cell, under in zip_longest(upper, lower, fillvalue=""):
        reaches = under and spread and len(spread) <= len(lower) and lower[len(spread) - 1]
        spread.append(cell or (spread[-1] if reaches else ""))
    return spread


def _under_groups(header: Cells, groups: Cells, headings: Headings) -> Cells:
    if not any(groups[1:]) or is_marked(groups):  # a title
        return header
    joined: Cells = []
    for heading, group, own in zip_longest(header, _spanning(groups, header), groups, fillvalue=""):
        unit = headings.widely(heading) in TIMED and not unit_in(heading) and unit_in(group)
        unit = None if any(map(str.isdigit, group)) else unit  # "Plan for 14 days" is a title
        named = own if headings.widely(own) or not joined else ""
        joined.append(f"{heading} ({unit})" if unit else heading or named)
    return joined if any(joined[len(header) :]) else joined[: len(header)]


def _is_heading(cells: Cells, header: Cells, headings: Headings) -> bool:
    """It has no number, and names a unit or a parameter."""
    if is_marked(cells) or cells[: len(header)] == header:
        return False
    if any(character.isdigit() or character == "#" for cell in cells for character in cell):
        return False
    pairs = zip(header, cells, strict=False)
    units = (
        unit_in(x) or x.strip("[]()") in ("%", "pcs", "units")
        for h, x in pairs
        if headings.widely(h)
    )
    bracketed = all(re.fullmatch(r"\(.*\)|\[.*\]|[-–]?", x) for x in cells)
    return any(units) or bracketed or any(headings.widely(x) for x in cells if len(x) > 1)


def _over(header: Cells, cells: Cells, headings: Headings) -> Cells:
    joined = []
    for heading, below in zip_longest(_spanning(header, cells), cells, fillvalue=""):
        below = LETTERS.get(below.strip("[]()"), below.strip("[]()-–"))
        if headings.widely(both := f"{heading} {below}".strip()) and not headings.widely(heading):
            joined.append(both)
        elif headings.widely(below) and not (headings.widely(both) and unit_in(below)):
            unit = unit_in(heading) if headings.widely(below) in TIMED else None
            joined.append(f"{below} ({unit})" if unit and not unit_in(below) else below)
        else:
            joined.append(f"{heading} ({below})" if heading and below else heading or below)
    return joined
