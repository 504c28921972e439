"""How long `check` takes to give up on a true statement."""

import json
from statistics import median
from time import perf_counter

from release import ROOT

from rss_exact import check

DATA = ROOT / "tests/data/statements"
PATIENCE = 5  # seconds

if __name__ == "__main__":
    lines = (DATA / "beyond_reach.txt").read_text(encoding="utf-8").splitlines()
    rows = json.loads((DATA / "collections.json").read_text(encoding="utf-8"))
    statements = [line.split("|") for line in lines] + [[x["text"], *x["where"]] for x in rows]
    times = []
    check("x == x")  # the process is started
    for text, *where in statements:
        started = perf_counter()
        if check(text, where).verdict == "undecided":
            times.append(perf_counter() - started)
    print(
        f"{sum(x <= PATIENCE for x in times)} of {len(times)} undecided statements end within "
        f"{PATIENCE} s; the median is {median(times):.1f} s, and the longest {max(times):.1f} s"
    )
