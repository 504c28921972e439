"""What a reader tells about a file: a note for each cause of doubt, and the rows that are bad."""

import sys
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from itertools import islice

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import brief

MOST_ROWS_IN_A_NOTE = 10
MOST_BAD_ROWS = 100


@dataclass
class Account:
    """What is kept back until the reading can be told first."""

    is_verbose: bool
    reading: list[str] = field(default_factory=list)
    weighty: list[str] = field(default_factory=list)
    harmless: list[str] = field(default_factory=list)

    def lines(self) -> Iterator[str]:
        yield from (f"read: {text}" for text in self.reading)
        yield from (f"note: {text}" for text in self.weighty)
        if self.is_verbose:
            yield from (f"note: {text}" for text in self.harmless)
        elif count := len(self.harmless):
            rows = (text.partition(": ")[0] for text in self.harmless if text.startswith("row "))
            where = f" ({found})" if (found := ", ".join(rows)) else ""
            verb = "changes" if count == 1 else "change"
            yield f"note: {count} more that {verb} no result{where}; see --verbose"


_account: ContextVar[Account | None] = ContextVar("account", default=None)


@contextmanager
def accounting(is_verbose: bool) -> Iterator[None]:
    """At the end of the block: the reading, the notes that can change a result, and the rest."""
    token = _account.set(account := Account(is_verbose))
    try:
        yield
    finally:
        _account.reset(token)
        for line in account.lines():
            print(line, file=sys.stderr)


def note(text: str, harmless: bool = False) -> None:
    if account := _account.get():
        (account.harmless if harmless else account.weighty).append(text)
    else:
        print(f"note: {text}", file=sys.stderr)


def say_how_it_was_read(text: str) -> None:
    if account := _account.get():
        account.reading.append(text)
    else:
        note(text)


def listed(names: Collection[str], most: int = MOST_ROWS_IN_A_NOTE) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(islice(names, most)) + more


class Notes:
    """Each cause is told once, with its rows."""

    def __init__(self) -> None:
        self.rows: dict[str, list[str]] = defaultdict(list)
        self.counts: Counter[str] = Counter()
        self.latest: dict[str, tuple[int, str]] = {}
        self.weighty: set[str] = set()

    def add(self, cause: str, row: int, item: str = "", harmless: bool = False) -> None:
        if self.latest.get(cause) == (row, item):
            return
        self.latest[cause] = row, item
        if not harmless:
            self.weighty.add(cause)
        self.counts[cause] += 1
        if self.counts[cause] <= MOST_ROWS_IN_A_NOTE:
            self.rows[cause].append(f"row {row}" + f" ({brief(item)})" * bool(item))

    def tell(self) -> None:
        for cause, rows in self.rows.items():
            more = f" and {n:,} more" if (n := self.counts[cause] - len(rows)) else ""
            note(f"{', '.join(rows)}{more}: {cause}", harmless=cause not in self.weighty)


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
