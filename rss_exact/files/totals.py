"""Whether a row looks like a total: by its label, or by being the sum of the rows above."""

import re
from collections.abc import Sequence
from math import isclose

from rss_exact.numeric.inputs import DECIMAL

_LABEL = re.compile(
    r"^\W*((grand|sub)[ -]?)?(total[es]?|totaal|sum|summe|gesamt|gesamtsumme|average|overall|Σ)\b"
    r"|\b(sub)?totals?\W*$",
    re.IGNORECASE,
)


_PLAIN = re.compile(
    r"\W*((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|totaal|average)\W*|.* total", re.IGNORECASE
)


def is_total(cells: Sequence[str]) -> bool:
    """Whether a cell says so, and no more. "Total care" is an item."""
    return any(map(_PLAIN.fullmatch, cells[:5]))


class Totals:
    def __init__(self) -> None:
        self.sums: list[float] = []
        self.rows = 0

    def is_one(self, labels: Sequence[str], cells: Sequence[str]) -> bool:
        """Rows are given in their order."""
        numbers = [float(cell) if DECIMAL.fullmatch(cell) else 0.0 for cell in cells]
        sums = self.sums or [0.0] * len(numbers)
        agree = [x != 0 and isclose(x, y, rel_tol=1e-4) for x, y in zip(numbers, sums, strict=True)]
        # In a plain grid of parameters, without labels, such sums occur by chance.
        enough = sum(agree) >= (3 if any(labels) else 1) and labels
        if any(map(_LABEL.search, (*labels, *cells))) or self.rows > 1 and agree[0] and enough:
            return True
        self.sums = [x + y for x, y in zip(numbers, sums, strict=True)]
        self.rows += numbers[0] != 0
        return False
