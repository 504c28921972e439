"""Decimal commas, thousands separators and percentages. Nothing is guessed in silence."""

import re
from decimal import Decimal

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import DECIMAL

_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_ONE_MARK = re.compile(r"[+-]?[0-9]*([.,])[0-9]*(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(
    r"[+-]?[1-9][0-9]{0,2}([., '\u2019\u00a0\u202f])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]+)?"
)
_NUMERAL = re.compile(r"[+−-]?[.,]?[0-9][0-9.,/'\u2019\s]*(?:[eE][+−-]?[0-9]+)?\s*%?")
_NARROW = str.maketrans("０１２３４５６７８９．，％－−", "0123456789.,%--")
_OTHER = {".": ",", ",": "."}
_NAMES = {".": "point", ",": "comma"}


class Settled(str):
    """A number that was stored as one, so that its point is a decimal point."""


def ascii_digits(cell: str) -> str:
    return cell if cell.isascii() else cell.translate(_NARROW)


def is_numeral(cell: str) -> bool:
    return bool(_NUMERAL.fullmatch(ascii_digits(cell)))


class Numerals:
    """The convention of one file: as declared, as its clear numerals show, or as its delimiter
    suggests. Let it `observe` every numeric cell before it reads any."""

    def __init__(self, delimiter: str | None, declared: str | None) -> None:
        self.declared = declared and {"point": ".", "comma": ","}[declared]
        self.usual = "," if delimiter == ";" else "."
        self.marks: set[str] = set()
        self.groups: set[str] = set()

    def observe(self, cell: str) -> None:
        if cell.isdigit():
            return
        cell = ascii_digits(cell).rstrip("% \u00a0\u202f") if type(cell) is str else ""
        if _EITHER.fullmatch(cell) or not is_numeral(cell):
            return
        if found := _ONE_MARK.fullmatch(cell):
            self.marks.add(found[1])
        elif found := _GROUPED.fullmatch(cell):
            self.groups.add(found[1])
            self.marks.update(found[2] or _OTHER.get(found[1], ""))

    def plain(self, cell: str) -> str:
        """The numeral with a decimal point, no grouping and no %. Other text stays as it is."""
        if isinstance(cell, Settled) or cell.isascii() and cell.isdigit():
            return cell
        cell = ascii_digits(cell)
        if cell.endswith("%"):
            number = cell[:-1].rstrip().replace(",", ".")
            return hundredth(number) if DECIMAL.fullmatch(number) and len(number) < 200 else cell
        if either := _EITHER.fullmatch(cell):
            return cell.replace(either[1], "." if self._is_decimal(cell, either[1]) else "")
        if _ONE_MARK.fullmatch(cell):
            return cell.replace(",", ".")
        grouped = _GROUPED.fullmatch(cell)
        return cell.replace(grouped[1], "").replace(",", ".") if grouped else cell

    def _is_decimal(self, cell: str, mark: str) -> bool:
        if self.declared or len(self.marks) == 1:
            return mark in (self.declared or self.marks)
        if not self.marks and mark == self.usual:
            return True
        raise BadInput(
            f"{cell} may be {cell.replace(',', '.')} or {cell.replace(mark, '')}; "
            "choose with --decimal point or --decimal comma"
        )

    def doubt(self, cell: str) -> str | None:
        """A note, if the reading of this cell rests on a guess."""
        if self.declared or type(cell) is not str:
            return None
        either = _EITHER.fullmatch(ascii_digits(cell))
        if not either or either[1] in self.marks | self.groups:
            return None
        mark, plain = either[1], self.plain(cell)
        if "." in plain:
            reading, other, mark = (
                plain.rstrip("0").rstrip("."),
                plain.replace(".", ""),
                _OTHER[mark],
            )
        else:
            reading, other = plain, cell.replace(",", ".")
        return f"{cell} was read as {reading}; if it means {other}, give --decimal {_NAMES[mark]}"


def hundredth(number: str) -> str:
    mantissa, _, exponent = number.lower().partition("e")
    return format(Decimal(f"{mantissa}e-2"), "f") + (f"e{exponent}" if exponent else "")
