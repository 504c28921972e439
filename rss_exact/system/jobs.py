"""Long jobs: a progress bar, and the machine's cores."""

import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from itertools import chain, islice
from threading import Thread
from time import monotonic
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
MOST_WORKERS = 61  # on Windows a pool cannot have more
PATIENCE = 0.3  # seconds after which a job counts as long


def progress_bar(total: int, unit: str, title: str | None = None) -> Any:
    """It appears on standard error once a second has passed, and sparingly in a log."""
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # its thread would be running when the workers are forked
    interval = 0.2 if sys.stderr.isatty() else 5
    return tqdm(total=total, unit=unit, desc=title, delay=1, mininterval=interval, leave=False)


def in_order(function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """Like `map`. A job that turns out long moves to all cores, with few results in waiting."""
    items, started = iter(items), monotonic()
    cores = _cores()
    for item in items:
        yield function(item)
        if cores > 1 and monotonic() - started > PATIENCE:
            break
    if not (first := list(islice(items, 1))):
        return
    sys.stdout.flush()
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(min(cores, MOST_WORKERS), initializer=start_worker) as pool:
        # Before Python 3.11.5, a pool whose workers are dead can wait for ever to send them work.
        vars(pool)["_call_queue"].cancel_join_thread()
        waiting: deque[Future] = deque()
        try:
            for item in chain(first, items):
                waiting.append(pool.submit(function, item))
                if len(waiting) > 4 * cores:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
        except BrokenProcessPool:
            raise ChildProcessError(
                "a worker process was killed, perhaps for want of memory"
            ) from None
        finally:
            if waiting or sys.exc_info()[0]:  # the pool would wait for work that nobody wants
                for worker in set(multiprocessing.active_children()) - others:
                    worker.kill()
                # Or the pool would wait for ever for the rest of a result that was half sent.
                vars(pool)["_result_queue"]._writer.close()


def _cores() -> int:
    if multiprocessing.current_process().daemon:  # it may have no children
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def meanwhile(job: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Start a job in a copy of this process, if it can have a core. The block gets its result."""
    if _cores() < 2 or sys.platform != "linux":
        yield job
        return

    def work() -> None:
        start_worker()
        theirs.send(job())

    def result() -> Result:
        with suppress(EOFError):
            return ours.recv()
        return job()  # the copy was killed, or failed; here the failure can be seen

    sys.stdout.flush()
    ours, theirs = multiprocessing.Pipe(duplex=False)
    (worker := multiprocessing.get_context("fork").Process(target=work, daemon=True)).start()
    theirs.close()
    try:
        yield result
    finally:
        worker.kill()
        worker.join()


def start_worker() -> None:
    """It leaves signals to its parent, and ends with it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=watch, daemon=True).start()
