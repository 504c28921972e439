"""python -m fuzz [--statements N] [--seed N]. It exits with 1 if it finds anything.

With --public it uses `rss_exact.check` and `verify` alone, so it can be pointed at another release.
"""

import faulthandler
import gc
import multiprocessing
import os
import sys
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection, wait
from random import Random
from time import monotonic
from typing import Any

import rss_exact
from fuzz.clock import end_a_hang, work_limit
from fuzz.statements import statement
from fuzz.verdicts import judge, smallest, unlike_its_mirror

SECONDS = 0.5  # for one statement
BATCH = 2500
MIRRORED = 0.1  # the share of statements that are also typed the other way round
COUNTS = {
    "readers": 20_000,
    "histories": 5_000,
    "rules": 20_000,
    "files": 10_000,
    "chances": 2_000,
    "expressions": 2_000,
    "statements": 100_000,
}
Job = tuple[str, int, range]


def in_process(text: str, where: tuple[str, ...]) -> Any:
    """What `check` runs in its worker, but an exception comes through.

    An early counterexample would hide a false proof, so the prover is asked then too.
    """
    from rss_exact.proof.identities.decision import by_the_kernel, prove, reviewed
    from rss_exact.proof.identities.hypotheses import identity
    from rss_exact.proof.kernel.terms import Rejected
    from rss_exact.proof.tactics.order.side_conditions import supposed
    from rss_exact.system.time_limits import OutOfTime

    try:
        with work_limit(SECONDS):
            found = by_the_kernel(text, typed := identity(text, where))
    except (OutOfTime, Rejected) as stop:
        reason = str(stop) or "the time limit"
        return import_module("rss_exact.proof.findings").Checked("undecided", text, reason=reason)
    if found.verdict == "proved":
        return reviewed(found, typed)  # it is counted in steps, so it needs no limit
    if found.verdict == "refuted":
        with suppress(OutOfTime, Rejected), work_limit(SECONDS / 10):
            prove(typed, supposed(typed.conditions))
            found.verdict = "proved"
    return found


def public(text: str, where: tuple[str, ...]) -> Any:
    return rss_exact.check(text, where, time_limit=10)


def one(kind: str, random: Random) -> tuple[str, str | None]:
    if kind not in ("statements", "public"):
        return import_module(f"fuzz.{kind}").hunt(random)
    case, check = statement(random), public if kind == "public" else in_process
    try:
        verdict, wrong = judge(case, check)
    except Exception as failure:
        return "traceback", f"{case}: {failure!r}"
    if wrong:
        case = smallest(case, check)
        wrong = "{}: {}, but {}".format(case, *judge(case, check))
    elif random.random() < MIRRORED:
        wrong = unlike_its_mirror(case, verdict, check)
    return verdict, wrong


def cases(job: Job) -> Iterator[tuple[int, str, str | None]]:
    kind, seed, numbers = job
    return ((number, *one(kind, Random(f"{seed} {number}"))) for number in numbers)


def _work(job: Job, results: Connection) -> None:
    faulthandler.enable()
    end_a_hang()
    for found in cases(job):
        end_a_hang()
        results.send(found)


def outcomes(jobs: list[Job], cores: int) -> Iterator[tuple[int, str, str | None]]:
    """Each job has a process of its own, as the kernel's caches grow."""
    running: dict[Any, tuple[Any, Job]] = {}
    while jobs or running:
        while jobs and len(running) < cores:
            ours, theirs = multiprocessing.Pipe(duplex=False)
            # A daemon may have no children, so `verify` runs in it, and keeps its caches.
            worker = multiprocessing.Process(target=_work, args=(jobs[0], theirs), daemon=True)
            worker.start()
            theirs.close()
            running[ours] = worker, jobs.pop(0)
        for ready in list[Any](wait(list(running))):
            worker, (kind, seed, left) = running.pop(ready)
            try:
                yield ready.recv()
                running[ready] = worker, (kind, seed, left[1:])
            except EOFError:
                worker.join()
                if left:
                    yield left[0], "hang", "it hangs, or it ended its process"
                    jobs += [(kind, seed, left[1:])] * bool(left[1:])


def hunt(kind: str, seed: int, numbers: range, cores: int) -> int:
    size = min(BATCH, -(-len(numbers) // cores))
    jobs = [(kind, seed, numbers[n : n + size]) for n in range(0, len(numbers), size)]
    totals, faults, started = Counter[str](), 0, monotonic()
    for number, outcome, wrong in outcomes(jobs, cores):
        totals[outcome] += 1
        if wrong:
            faults += 1
            print(f"{kind} {number}: {wrong}", flush=True)
        if totals.total() % 100 == 0:
            print(f"{totals.total():,}", end="\r", file=sys.stderr)
    listed = ", ".join(f"{count:,} {outcome}" for outcome, count in totals.most_common())
    print(f"{kind}: {listed}; {faults} faults, in {monotonic() - started:.0f} s", flush=True)
    return faults


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    for name, default in COUNTS.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--cores", type=int, default=os.cpu_count())
    parser.add_argument("--public", action="store_true")
    options = parser.parse_args()
    if options.public:  # `check` starts a process of its own, which a worker may not
        repr(rss_exact.theorem("6.7"))  # a release that forks then has its lemmas at hand
        sizes = (("files", options.files), ("public", options.statements))
        tried = (x for kind, count in sizes for x in cases((kind, options.seed, range(count))))
        found = [f"{number}: {wrong}" for number, _, wrong in tried if wrong]
        print(*found, f"{len(found)} faults", sep="\n")
        return int(bool(found))
    gc.set_threshold(1_000_000)  # terms are kept for good
    for claim in import_module("rss_exact.proof.theory").paper().claims.values():
        claim.outcome()
    gc.freeze()
    faults = 0
    for kind in (kind for kind in COUNTS if getattr(options, kind)):
        numbers = range(options.first, options.first + getattr(options, kind))
        faults += hunt(kind, options.seed, numbers, options.cores)
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
