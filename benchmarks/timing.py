"""Timing and memory, for ratios within one run."""

import subprocess
import sys
from collections.abc import Callable
from itertools import count
from statistics import median
from time import perf_counter

_calls = count(1)


def moved(s: int) -> str:
    """A slightly different s on every call, so that no cache can answer."""
    return f"{s}.{next(_calls):07d}"


def seconds(job: Callable[[], object], budget: float = 0.2) -> float:
    """The median time of a call, after one call to warm up, or that one call if it is slow."""
    times: list[float] = []
    while sum(times) < budget:
        start = perf_counter()
        job()
        times.append(perf_counter() - start)
    return median(times[1:] or times)


def side_by_side(*jobs: Callable[[], object], rounds: int = 5) -> list[float]:
    """The jobs take turns and each keeps its best round, as the machine's speed drifts."""
    times = [[seconds(job) for job in jobs] for _ in range(rounds)]
    return list(map(min, zip(*times, strict=True)))


def peak_memory(statement: str) -> float:
    """Peak resident memory in MB of a new interpreter that runs the statement (Linux)."""
    report = "print(next(x.split()[1] for x in open('/proc/self/status') if 'VmHWM' in x))"
    code = f"import rss_exact; {statement}; {report}"
    return int(subprocess.check_output([sys.executable, "-c", code])) / 1024
