"""Decimal commas and thousands separators. A numeral that can be read two ways is refused."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from rss_exact.errors import BadInput

_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_ONE_MARK = re.compile(r"[+-]?[0-9]*([.,])[0-9]*(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(
    r"[+-]?[1-9][0-9]{0,2}([., '\u2019\u00a0\u202f])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?"
)


@dataclass(frozen=True)
class Numerals:
    mark: str | None  # the decimal mark, if the file shows it
    declared: bool  # by the user, so that the other mark groups thousands

    def plain(self, cell: str) -> str:
        """The numeral with a decimal point and no grouping. Other text is returned as it is."""
        cell = cell.replace("−", "-")
        if either := _EITHER.fullmatch(cell):
            if either[1] == self.mark:
                return cell.replace(",", ".")
            if self.declared:
                return cell.replace(either[1], "")
            raise BadInput(
                f"{cell} may be {cell.replace(',', '.')} or {cell.replace(either[1], '')}; "
                "choose with --decimal point or --decimal comma"
            )
        if not _ONE_MARK.fullmatch(cell) and (grouped := _GROUPED.fullmatch(cell)):
            return cell.replace(grouped[1], "").replace(",", ".")
        return cell.replace(",", ".") if _ONE_MARK.fullmatch(cell) else cell


def numerals(cells: Iterable[str], delimiter: str, declared: str | None) -> Numerals:
    """The convention: as declared, as the clear numerals show, or as the delimiter implies."""
    if declared:
        return Numerals({"point": ".", "comma": ","}[declared], True)
    clear = (_ONE_MARK.fullmatch(cell) for cell in cells if not _EITHER.fullmatch(cell))
    marks = {found[1] for found in clear if found} or {"," if delimiter == ";" else "."}
    return Numerals(marks.pop() if len(marks) == 1 else None, False)
