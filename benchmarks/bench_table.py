"""`rss-exact table` on the paper's grid at 30 digits, start-up included, against a loop.

And rows from a file, against the same rows as ranges.
"""

import subprocess
import sys
from functools import partial
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from baselines import mpmath_fill_rate
from timing import side_by_side

RANGES = "--b 1:10 --d 1:10 --s 1:10 --q 0:20"
MORE = "--b 1:10 --d 1:10 --s 1:20 --q 0:19"


def loop() -> None:
    for b, d, s, q in product(range(1, 11), range(1, 11), range(1, 11), range(21)):
        mpmath_fill_rate(b, d, str(s), q, 30)


def table(*words: str) -> str:
    command = [sys.executable, "-m", "rss_exact", "table", *words]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


if __name__ == "__main__":
    ours, theirs = side_by_side(partial(table, *RANGES.split()), loop, rounds=3)
    print(f"21,000 rows: table {ours:.2f} s, mpmath loop {theirs:.1f} s, ratio {theirs / ours:.1f}")
    with TemporaryDirectory() as folder:
        rows = (",".join(line.split(",")[:4]) for line in table(*MORE.split()).splitlines())
        (path := Path(folder, "cases.csv")).write_text("\n".join(rows), encoding="utf-8")
        jobs = partial(table, "--from", str(path)), partial(table, *MORE.split())
        from_a_file, as_ranges = side_by_side(*jobs, rounds=3)
    print(f"40,000 rows from a file: {from_a_file / as_ranges:.2f} times as long as from ranges")
