"""A job in a process of its own, so that its time limits hold inside a long call in C too.

The job tells its supervisor of each limit that it enters. If it overstays one, it is killed and
started again. The new run recalls the results that were recorded, fails at once in the block that
overstayed, and does not repeat its output.
"""

import io
import multiprocessing
import sys
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from multiprocessing.connection import wait
from time import monotonic
from typing import Any, TypeVar

from rss_exact.system.jobs import start_worker

Result = TypeVar("Result")
START = "fork" if sys.platform == "linux" else "spawn"
GRACE = 2.0  # seconds in which a block may end by itself, after its limit
CHUNK = 4096  # bytes; a short message is written at once, so no exception can cut it


@dataclass
class History:
    results: dict[Hashable, Any] = field(default_factory=dict)
    overstayed: dict[Hashable, str] = field(default_factory=dict)  # each block, and where it was
    printed: int = 0  # bytes of standard output


@dataclass
class _Run:
    """In the job's process. A block is known by its task, and by its number within that."""

    send: Callable[[tuple], None] = lambda _: None
    history: History = field(default_factory=History)
    task: Hashable = None
    numbers: Iterator[int] = field(default_factory=count)


_run = _Run()


def recalled(task: Hashable) -> Any:
    """What an earlier run has recorded, or None."""
    return _run.history.results.get(task)


def recorded(task: Hashable, work: Callable[[], Result]) -> Result:
    _run.task, _run.numbers = task, count()
    _run.send(("result", task, result := work()))
    return result


def reached(place: str) -> None:
    """Where the job is, in case that it does not come back."""
    _run.send(("place", place))


@contextmanager
def watched(seconds: float) -> Iterator[str | None]:
    """A block with a limit. It is given the place at which it overstayed, if it did before."""
    block = _run.task, next(_run.numbers)
    _run.send(("enter", block, seconds))
    try:
        yield _run.history.overstayed.get(block)
    finally:
        _run.send(("leave", block))


def supervised(job: Callable[[], int]) -> int:
    """The job's exit code. Its output goes through our streams."""
    if multiprocessing.current_process().daemon:  # it may have no children
        return job()
    context: Any = multiprocessing.get_context(START)
    styles = [(x.encoding or "utf-8", x.isatty()) for x in (sys.stdout, sys.stderr)]
    history, code = History(), None
    while code is None:
        sys.stdout.flush()
        ours, theirs = context.Pipe(duplex=False)
        (process := context.Process(target=_work, args=(job, history, theirs, styles))).start()
        theirs.close()
        try:
            code = _follow(ours, process, history)
        finally:
            process.kill()
            process.join()
            ours.close()
    return code


def _follow(messages: Any, process: Any, history: History) -> int | None:
    """None, if the run has to be given up within a block."""
    deadlines: dict[Hashable, float] = {}
    place, position = "", 0
    while True:
        patience = max(min(deadlines.values()) - monotonic(), 0) if deadlines else None
        if patience == 0 or messages not in wait([messages, process.sentinel], patience):
            break
        try:
            kind, *about = messages.recv()
        except EOFError:
            break
        if kind == "exit":
            return about[0]
        if kind == "stdout":
            _relay(about[0][max(history.printed - position, 0) :], sys.stdout)
            position += len(about[0])
            history.printed = max(history.printed, position)
        elif kind == "stderr":
            _relay(about[0], sys.stderr)
        elif kind == "enter":
            deadlines[about[0]], place = monotonic() + about[1] + GRACE, ""
        elif kind == "leave":
            deadlines.pop(about[0], None)
        elif kind == "place":
            place = about[0]
        else:
            history.results[about[0]] = about[1]
    if not deadlines:
        raise ChildProcessError("the process that did the work was ended before its time")
    history.overstayed[min(deadlines, key=deadlines.__getitem__)] = place
    return None


def _relay(data: bytes, stream: Any) -> None:
    if hasattr(stream, "buffer"):
        stream.buffer.write(data)
    else:
        stream.write(data.decode(errors="replace"))
    stream.flush()


class _Relayed(io.RawIOBase):
    def __init__(self, kind: str, is_terminal: bool) -> None:
        self.kind, self.is_terminal = kind, is_terminal

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self.is_terminal

    def write(self, data: Any) -> int:
        size = min(len(data), CHUNK)
        while size < len(data) and size > CHUNK - 4 and data[size] & 0xC0 == 0x80:
            size -= 1  # not within a character
        _run.send((self.kind, bytes(data[:size])))
        return size


def _work(job: Callable[[], int], history: History, messages: Any, styles: list[tuple]) -> None:
    start_worker()
    _run.send, _run.history = messages.send, history
    for kind, (encoding, is_terminal) in zip(("stdout", "stderr"), styles, strict=True):
        raw = io.BufferedWriter(_Relayed(kind, is_terminal))
        setattr(sys, kind, io.TextIOWrapper(raw, encoding, "backslashreplace", line_buffering=True))
    code = job()
    sys.stdout.flush()
    sys.stderr.flush()
    messages.send(("exit", code))
