"""What a reader tells about a file: a note for each cause of doubt, and the rows that are bad."""

import sys
from collections import Counter, defaultdict
from collections.abc import Collection
from itertools import islice

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import brief

MOST_ROWS_IN_A_NOTE = 10
MOST_BAD_ROWS = 100


def note(text: str) -> None:
    print(f"note: {text}", file=sys.stderr)


def listed(names: Collection[str], most: int = MOST_ROWS_IN_A_NOTE) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(islice(names, most)) + more


class Notes:
    """Each cause is told once, with its rows."""

    def __init__(self) -> None:
        self.rows: dict[str, list[str]] = defaultdict(list)
        self.counts: Counter[str] = Counter()
        self.latest: dict[str, int] = {}

    def add(self, cause: str, row: int, item: str = "") -> None:
        if self.latest.get(cause) == row:
            return
        self.latest[cause] = row
        self.counts[cause] += 1
        if self.counts[cause] <= MOST_ROWS_IN_A_NOTE:
            self.rows[cause].append(f"row {row}" + f" ({brief(item)})" * bool(item))

    def tell(self) -> None:
        for cause, rows in self.rows.items():
            more = f" and {n:,} more" if (n := self.counts[cause] - len(rows)) else ""
            note(f"{', '.join(rows)}{more}: {cause}")


class BadRows:
    def __init__(self, source: str) -> None:
        self.source, self.count, self.lines = source, 0, list[str]()

    def add(self, row: int, cause: str) -> None:
        if self.lines[-1:] == [f"row {row}: {cause}"]:
            return
        self.count += 1
        if self.count <= MOST_BAD_ROWS:
            self.lines.append(f"row {row}: {cause}")

    def refuse_any(self) -> None:
        if self.count == 1:
            raise BadInput(f"{self.source}, {self.lines[0]}")
        if self.count:
            more = [f"and {n:,} more"] if (n := self.count - len(self.lines)) else []
            raise BadInput(
                "\n".join([f"{self.source}: {self.count:,} bad rows", *self.lines, *more])
            )
