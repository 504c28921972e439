"""A time limit on a block of Python code, on any platform and in any thread."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock, Thread, get_ident
from time import monotonic
from traceback import walk_stack
from types import FrameType

from rss_exact.system.supervisor import watched

INSISTENCE = 0.5  # seconds after which a block that swallowed the exception gets it again
FOR_AN_IMPORT, GLANCE = 10, 0.02  # seconds that it may run on, and between two looks at it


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


def imports_under_way(frame: FrameType | None) -> int:
    """One that is cut short can leave a library such as NumPy broken for the whole process."""
    return sum(x.f_code.co_name == "_find_and_load" for x, _ in walk_stack(frame)) if frame else 0


@contextmanager
def _interrupted_after(seconds: float) -> Iterator[None]:
    # A bare lock, as the exception could land inside an Event's methods and leave it locked.
    running, thread = Lock(), ctypes.c_ulong(get_ident())
    running.acquire()
    around, latest = imports_under_way(sys._getframe()), monotonic() + seconds + FOR_AN_IMPORT

    def watch() -> None:
        pause = seconds
        while not running.acquire(timeout=pause):
            is_importing = imports_under_way(sys._current_frames().get(thread.value)) > around
            if is_importing and monotonic() < latest:
                pause = GLANCE
                continue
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
