"""A time limit on a block of Python code, on any platform and in any thread."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock, Thread, get_ident

from rss_exact.system.supervisor import watched

INSISTENCE = 0.5  # seconds after which a block that swallowed the exception gets it again


class OutOfTime(BaseException):
    """No `except Exception` of a library or a user's file can catch it."""

    place = ""  # where the block was when its process had to be ended


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise `OutOfTime` in the block. Only a supervisor can end one long operation in C."""
    with watched(seconds) as overstayed:
        if overstayed is not None:
            (stop := OutOfTime()).place = overstayed
            raise stop
        with _interrupted_after(seconds):
            yield


@contextmanager
def _interrupted_after(seconds: float) -> Iterator[None]:
    # A bare lock, as the exception could land inside an Event's methods and leave it locked.
    running, thread = Lock(), ctypes.c_ulong(get_ident())
    running.acquire()

    def watch() -> None:
        pause = seconds
        while not running.acquire(timeout=pause):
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
            running.release()
            watcher.join()  # an exception on its way arrives here at the latest
        finally:
            sys.unraisablehook = report
