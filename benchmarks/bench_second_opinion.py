"""What the second opinion adds to `check`, on the statements of the tests.

Both parts are timed on each statement in turn, so the machine's drift falls on both alike.
"""

import json
from collections.abc import Iterator
from statistics import median
from time import process_time

from release import ROOT

from rss_exact.proof.identities.decision import by_the_kernel, reviewed
from rss_exact.proof.identities.hypotheses import identity
from rss_exact.proof.theory import paper

DATA = ROOT / "tests/data"


def statements() -> Iterator[tuple[str, list[str]]]:
    for name in ("statements/handbook.txt", "statements/analysis.txt"):
        lines = (DATA / name).read_text(encoding="utf-8").splitlines()
        for text, *where in (line.split("|") for line in lines if line and line[0] != "#"):
            yield text, where
    for name in (
        "statements/gamma_law.json",
        "statements/collections.json",
        "statements/traps.json",
    ):
        rows = json.loads((DATA / name).read_text(encoding="utf-8"))
        yield from ((row["text"], row["where"]) for row in rows)


if __name__ == "__main__":
    for claim in paper().claims.values():
        claim.outcome()  # or the lemmas would count as search
    search, opinions, tried = 0.0, [], []
    for text, where in statements():
        started = process_time()
        try:
            found = by_the_kernel(text, typed := identity(text, where))
        except ValueError:  # a trap that is to be refused
            continue
        search += (middle := process_time()) - started
        if found.verdict == "proved":
            tried.append(reviewed(found, typed).tried_at)
            opinions.append(process_time() - middle)
    print(
        f"{len(tried)} proofs: the search takes {search:.1f} s, and with the second opinion "
        f"{1 + sum(opinions) / search:.2f} times as long. One takes {median(opinions):.3f} s at "
        f"the median, and at most {max(opinions):.1f} s. {sum(map(bool, tried))} have a point."
    )
