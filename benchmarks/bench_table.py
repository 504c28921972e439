"""`rss-exact table` on the paper's grid at 30 digits, start-up included, against a loop."""

import subprocess
import sys
from functools import partial
from itertools import product

from baselines import mpmath_fill_rate
from timing import side_by_side

RANGES = "--b 1:10 --d 1:10 --s 1:10 --q 0:20"


def loop() -> None:
    for b, d, s, q in product(range(1, 11), range(1, 11), range(1, 11), range(21)):
        mpmath_fill_rate(b, d, str(s), q, 30)


if __name__ == "__main__":
    command = [sys.executable, "-m", "rss_exact", "table", *RANGES.split()]
    table = partial(subprocess.run, command, check=True, capture_output=True)
    ours, theirs = side_by_side(table, loop, rounds=3)
    print(f"21,000 rows: table {ours:.2f} s, mpmath loop {theirs:.1f} s, ratio {theirs / ours:.1f}")
