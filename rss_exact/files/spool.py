"""A sequence that waits on disk, so that its length costs no memory."""

import pickle
from collections.abc import Iterator
from contextlib import ExitStack
from tempfile import TemporaryFile
from typing import Generic, TypeVar

Item = TypeVar("Item")
MOST_ITEMS, MOST_BYTES = 256, 2**18  # in a block, which is pickled at once


class Spool(Generic[Item]):
    """Append everything first. Then it can be gone through, one time after another."""

    def __init__(self, stack: ExitStack) -> None:
        self._file = stack.enter_context(TemporaryFile())  # noqa: SIM115
        self._last: list[Item] = []
        self._blocks, self._length = 0, 1

    def append(self, item: Item) -> None:
        self._last.append(item)
        if len(self._last) >= self._length:
            size = self._file.write(pickle.dumps(self._last))
            self._length = min(MOST_ITEMS, 2 * self._length, 1 + MOST_BYTES * self._length // size)
            self._last, self._blocks = [], self._blocks + 1

    def __iter__(self) -> Iterator[Item]:
        self._file.seek(0)
        for _ in range(self._blocks):
            yield from pickle.load(self._file)
        yield from self._last


class Ahead(Generic[Item]):
    """An iterator that can be run to its end at any time. What is left then waits on disk."""

    def __init__(self, items: Iterator[Item], stack: ExitStack) -> None:
        self._items, self._stack, self.is_finished = items, stack, False

    def finish(self) -> None:
        if not self.is_finished:
            waiting = Spool[Item](self._stack)
            for item in self._items:
                waiting.append(item)
            self._items, self.is_finished = iter(waiting), True

    def __iter__(self) -> "Ahead[Item]":
        return self

    def __next__(self) -> Item:
        try:
            return next(self._items)
        except StopIteration:
            self.is_finished = True
            raise
