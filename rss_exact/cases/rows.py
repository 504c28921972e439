"""The rows that a command works on, and how ranges make them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from rss_exact.cases.headings import PARAMETERS
from rss_exact.errors import BadInput
from rss_exact.files.notes import BadRows
from rss_exact.files.numerals import Settled
from rss_exact.files.spool import Ahead
from rss_exact.numeric.inputs import brief, share, written
from rss_exact.values.case import Case, case
from rss_exact.values.reorder import checked_target
from rss_exact.values.steady import Steady

FORMAT_VERSION = 1
LONGEST_RANGE = 10**6
MOST_ROWS = 10**9


class Row(NamedTuple):
    """A bad row has a fault in place of a case."""

    number: int
    case: Case | None
    target: Fraction | None
    parameters: list[str]
    results: Mapping[str, str] = {}
    labels: tuple[str, ...] = ()
    fault: str | None = None
    steady: Steady | None = None  # in place of a case


@dataclass
class Cases:
    parameters: list[str]
    rows: Iterator[Row]
    size: int
    bad: BadRows
    keep_going: bool = False
    results: list[str] = field(default_factory=list)  # the quantities that the file gives
    labels: list[str] = field(default_factory=list)  # its other columns
    places: list[int] = field(default_factory=list)  # of the parameters and labels, in the file

    def check_the_rest(self) -> None:
        if isinstance(self.rows, Ahead):
            self.rows.finish()

    def are_checked(self) -> bool:
        """Whether no row that is yet to be read could be bad."""
        return not isinstance(self.rows, Ahead) or self.rows.is_finished


def checked(values: Mapping[str, Fraction], with_target: bool) -> tuple[Case, Fraction | None]:
    system = {name: value for name, value in values.items() if name != "target"}
    if with_target:
        return case(s=0, **system), checked_target(values.get("target"))
    return case(**system), None


def from_ranges(ranges: Mapping[str, str], with_target: bool, keep_going: bool) -> Cases:
    """Every combination; the last parameter changes fastest."""
    names = [name for name in PARAMETERS if name in ranges]
    axes = [[(x, Settled(written(x))) for x in _axis(ranges[name], name)] for name in names]
    if (size := prod(map(len, axes))) > MOST_ROWS:
        raise BadInput(f"the ranges make {size:,} rows, and the limit is {MOST_ROWS:,}")
    for corner in product(*({min(axis), max(axis)} for axis in axes)):
        checked({name: x for name, (x, _) in zip(names, corner, strict=True)}, with_target)

    def rows() -> Iterator[Row]:
        for number, point in enumerate(product(*axes), 1):
            values, texts = zip(*point, strict=True)
            yield Row(
                number, *checked(dict(zip(names, values, strict=True)), with_target), list(texts)
            )

    return Cases(names, rows(), size, BadRows("the ranges"), keep_going)


def _axis(text: str, name: str) -> list[Fraction]:
    """'1,2', '1:10' or '0:1:0.25': a list of values and of from:to[:step], both ends included."""
    values: list[Fraction] = []
    for item in text.split(","):
        numbers = [share(part, name) for part in item.split(":")]
        first, last = numbers[0], numbers[:2][-1]
        step = numbers[2] if len(numbers) > 2 else Fraction(1, 100 if "%" in item else 1)
        if len(numbers) > 3 or not step or (last - first) / step < 0:
            raise BadInput(f"the range {brief(item)!r} of {name} is not from:to or from:to:step")
        if len(values) + (length := (last - first) // step + 1) > LONGEST_RANGE:
            raise BadInput(f"{name} has more than {LONGEST_RANGE:,} values")
        values += [first + n * step for n in range(length)]
    return values
