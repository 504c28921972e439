"""`rss-exact compare`: how many digits of another program's results are right."""

import heapq
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import floor, inf, log10
from typing import NamedTuple

from rss_exact.cases.computing import for_each_row
from rss_exact.cases.rows import Cases, Row
from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import DECIMAL, LONGEST_NUMBER, MOST_DIGITS, brief
from rss_exact.numeric.precision import Value, bits_for
from rss_exact.numeric.with_arb import Arb
from rss_exact.values import quantities

WORST = 3


class Mark(NamedTuple):
    accuracy: float  # -log10 of the relative error; -inf for what is no number
    passed: bool
    result: str
    reference: str
    relative_error: str

    @property
    def digits(self) -> int:
        return floor(max(self.accuracy, 0))


@dataclass
class Grade:
    failures: int = 0
    worst: list[tuple[Row, Mark]] = field(default_factory=list)

    @property
    def digits(self) -> int:
        return self.worst[0][1].digits if self.worst else 0


def grade(cases: Cases, tolerance: Fraction) -> dict[str, Grade]:
    if not cases.results:
        raise BadInput(
            f"there is no column to grade; name one of {', '.join(quantities.QUANTITIES)}"
        )
    if not Fraction(1, 10 ** (MOST_DIGITS - 10)) <= tolerance < 1:
        raise BadInput(f"rtol must be below 1 and at least 1e-{MOST_DIGITS - 10}")
    grades = {name: Grade() for name in cases.results}
    for row, marks in for_each_row(partial(_marks, tolerance), cases):
        for name, mark in (marks or {}).items():
            found = grades[name]
            found.failures += not mark.passed
            found.worst = heapq.nsmallest(
                WORST, [*found.worst, (row, mark)], lambda x: x[1].accuracy
            )
    return grades


def _marks(tolerance: Fraction, row: Row, memo: dict) -> dict[str, Mark]:
    assert row.case
    needed = int(log10(tolerance.denominator) - log10(tolerance.numerator))
    digits = min(max(needed + 10, 20, *map(len, row.results.values())), MOST_DIGITS)
    found = quantities.values(tuple(row.results), row.case, bits_for(digits), memo=memo)
    return {name: _mark(row.results[name], found[name], digits, tolerance) for name in found}


def _mark(result: str, reference: Value | None, digits: int, tolerance: Fraction) -> Mark:
    shown = brief(result) or "missing"
    if reference is None:
        right = result.lower().lstrip("+") in ("inf", "infinity")
        return Mark(digits if right else -inf, right, shown, "inf", "0" if right else "none")
    expected = reference.decimal(17)
    numeral = DECIMAL.fullmatch(result) if len(result) <= LONGEST_NUMBER else None
    if not numeral or len(numeral["exponent"] or "") > 15:
        return Mark(-inf, False, shown, expected, "none")
    with Arb(bits_for(digits) + 64) as ar:
        value, exact = ar.real(str(Decimal(result)).lower()), ar.real(reference.number)
        if exact == 0:
            return Mark(
                digits if value == 0 else -inf,
                value == 0,
                shown,
                expected,
                "0" if value == 0 else "inf",
            )
        error = abs((value - exact) / exact)
        # It fails only if it is certainly out; the reference has ten digits to spare.
        passed = not error > ar.rational(tolerance)
        size = error.abs_upper()
        accuracy = min(digits, -float(size.log() / ar.call("log", 10))) if size > 0 else digits
        return Mark(accuracy, passed, shown, expected, Value(size, ar.midpoint(size)).decimal(2))
