"""python -m fuzz [--statements N] [--seed N]. It exits with 1 if it finds anything.

With --public it uses `rss_exact.check` and `verify` alone, so it can be pointed at another release.
"""

import multiprocessing
import sys
from argparse import ArgumentParser
from collections import Counter
from contextlib import suppress
from importlib import import_module
from random import Random
from time import monotonic
from typing import Any

import rss_exact
from fuzz.statements import statement
from fuzz.verdicts import judge, smallest, unlike_its_mirror

SECONDS = 0.5  # for one statement
HANG = 60  # seconds for one case of any kind
BATCH = 100
MIRRORED = 0.1  # the share of statements that are also typed the other way round
COUNTS = {
    "readers": 20_000,
    "rules": 20_000,
    "files": 10_000,
    "chances": 2_000,
    "statements": 100_000,
}
Job = tuple[str, int, range]


def in_process(text: str, where: tuple[str, ...]) -> Any:
    """What `check` runs in its worker, but an exception comes through.

    An early counterexample would hide a false proof, so the prover is asked then too.
    """
    from rss_exact.proof.identities.decision import decide, prove
    from rss_exact.proof.identities.hypotheses import identity
    from rss_exact.proof.kernel.terms import Rejected
    from rss_exact.proof.language.conditions import context
    from rss_exact.system.limits import OutOfTime, time_limit

    try:
        with time_limit(SECONDS):
            found = decide(text, typed := identity(text, where))
    except (OutOfTime, Rejected) as stop:
        reason = str(stop) or "the time limit"
        return import_module("rss_exact.proof.findings").Checked("undecided", text, reason=reason)
    if found.verdict == "refuted":
        with suppress(OutOfTime, Rejected), time_limit(SECONDS / 10):
            prove(typed, context(typed.conditions))
            found.verdict = "proved"
    return found


def public(text: str, where: tuple[str, ...]) -> Any:
    return rss_exact.check(text, where, time_limit=10)


def one(kind: str, random: Random) -> tuple[str, str | None]:
    if kind in ("rules", "readers", "files", "chances"):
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


def batch(job: Job) -> tuple[Counter[str], list[str]]:
    (kind, seed, numbers), counts, found = job, Counter[str](), []
    for number in numbers:
        started = monotonic()
        outcome, wrong = one(kind, Random(f"{seed} {number}"))
        counts[outcome] += 1
        if wrong := wrong or monotonic() - started > HANG and "it hangs":  # type: ignore[assignment]
            found.append(f"{kind} {number}: {wrong}")
    return counts, found


def hunt(kind: str, seed: int, count: int, cores: int | None) -> int:
    jobs = [(kind, seed, range(n, min(n + BATCH, count))) for n in range(0, count, BATCH)]
    totals, faults = Counter[str](), 0
    # Workers are replaced now and then, as the kernel's caches grow.
    with multiprocessing.Pool(cores, maxtasksperchild=20) as pool:
        results = pool.imap(batch, jobs)
        for job in jobs:
            try:
                counts, found = results.next(BATCH * 2 * SECONDS + 5 * HANG)
            except multiprocessing.TimeoutError:
                sys.exit(f"{kind}: one of the cases in {job[2]} hangs")
            totals, faults = totals + counts, faults + len(found)
            print(*found, sep="\n", end="\n" * bool(found), flush=True)
            print(f"{totals.total():,}", end="\r", file=sys.stderr)
    listed = ", ".join(f"{count:,} {outcome}" for outcome, count in totals.most_common())
    print(f"{kind}: {listed}; {faults} faults", flush=True)
    return faults


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    for name, default in COUNTS.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cores", type=int)
    parser.add_argument("--public", action="store_true")
    options = parser.parse_args()
    if options.public:  # `check` starts a process of its own, which a pool's worker may not
        repr(rss_exact.theorem("6.7"))  # a release that forks then has its lemmas at hand
        cases = (("files", options.files), ("public", options.statements))
        found = [x for kind, count in cases for x in batch((kind, options.seed, range(count)))[1]]
        print(*found, f"{len(found)} faults", sep="\n")
        return int(bool(found))
    for claim in import_module("rss_exact.proof.theory").paper().claims.values():
        claim.outcome()
    kinds = [kind for kind in COUNTS if getattr(options, kind)]
    return int(sum(hunt(x, options.seed, getattr(options, x), options.cores) for x in kinds) > 0)


if __name__ == "__main__":
    sys.exit(main())
