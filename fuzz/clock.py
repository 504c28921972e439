"""Limits in the processor's time, so that a hunt sees as much on a busy machine."""

import faulthandler
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from rss_exact.system.time_limits import INSISTENCE, OutOfTime, imports_under_way

HANG = 60  # seconds of work without progress
DEADLOCK = 900  # seconds on the wall


def _stop(_: int, frame: FrameType | None) -> None:
    if not imports_under_way(frame):
        raise OutOfTime


@contextmanager
def work_limit(seconds: float) -> Iterator[None]:
    signal.signal(signal.SIGVTALRM, _stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, INSISTENCE)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def end_a_hang() -> None:
    """From now on. The process ends with a trace, even from within C."""
    faulthandler.register(signal.SIGPROF, chain=True)
    signal.setitimer(signal.ITIMER_PROF, HANG)
    faulthandler.dump_traceback_later(DEADLOCK, exit=True)


def note_progress() -> None:
    """Many slow steps are no hang. Where nothing watches for one, nothing starts to."""
    if signal.getitimer(signal.ITIMER_PROF)[0]:
        signal.setitimer(signal.ITIMER_PROF, HANG)
