"""A time limit on a block of Python code, on any platform and in any thread."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread, get_ident

INSISTENCE = 0.5  # seconds after which a block that swallowed the exception gets it again


class OutOfTime(BaseException):
    """No `except Exception` of a library or a user's file can catch it."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise `OutOfTime` in the block. One long operation in C is not interrupted."""
    done, thread = Event(), ctypes.c_ulong(get_ident())

    def watch() -> None:
        pause = seconds
        while not done.wait(pause):
            ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(OutOfTime))
            pause = INSISTENCE

    # Where it lands in a finaliser, Python would print it and go on.
    report = sys.unraisablehook
    sys.unraisablehook = lambda lost: None if lost.exc_type is OutOfTime else report(lost)
    watcher = Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        try:
            done.set()
            watcher.join()  # an exception on its way arrives here at the latest
        finally:
            done.set()
            sys.unraisablehook = report
