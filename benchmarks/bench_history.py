"""Reading a history, against computing its items' reorder points and against a release."""

import subprocess
import sys
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import perf_counter

from release import ROOT, unpacked
from timing import peak_memory, side_by_side

ITEMS, WEEKS = 10_000, 10  # with ten weeks, nearly every item has a row in each at 10⁵ lines
READ = (
    "from rss_exact.files.opening import Reading; from rss_exact.planning.histories import *; "
    "history(Reading({!r}), Options(asked=Asked('week')))"
)
RELEASED = (
    "from rss_exact.tables import histories, sheets; "
    "histories.history(sheets.Reading({!r}), dict(), 'week', None, 6)"
)


def write(path: Path, lines: int) -> None:
    random, days = Random(0), [date(2025, 1, 6) + timedelta(n) for n in range(7 * WEEKS)]
    with path.open("w", encoding="utf-8") as file:
        file.write("order,date,item,quantity\n")
        for n in range(lines):
            day = days[7 * (n // ITEMS % WEEKS) + random.randrange(7)]
            file.write(f"{n},{day},item {n % ITEMS},{1 + int(random.expovariate(0.1))}\n")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        path, found = Path(folder, "sales.csv"), []
        for lines in (10**5, 10**6):
            write(path, lines)
            start = perf_counter()
            found.append((peak_memory(READ.format(str(path))), perf_counter() - start))
        run = partial(subprocess.run, check=True, capture_output=True)
        with unpacked("1b6d51b") as old:
            ours, theirs = side_by_side(
                partial(run, [sys.executable, "-c", READ.format(str(path))], cwd=ROOT),
                partial(run, [sys.executable, "-c", RELEASED.format(str(path))], cwd=old),
                rounds=2,
            )
        command = [sys.executable, "-m", "rss_exact", "reorder-point", "--history", str(path)]
        command += "--period week --review 1 --lead-time 2 --q 200 --target 95% --digits 6".split()  # noqa: SIM905
        start = perf_counter()
        run(command)
        whole = perf_counter() - start
    (less, short), (memory, reading) = found
    print(f"reading 10⁶ lines: {reading:.1f} s, {reading / (whole - reading):.2f} of the computing")
    print(f"over 10⁵ lines: time × {reading / short:.1f}, memory × {memory / less:.2f}")
    print(f"reading takes {ours / theirs:.2f} of the time of 1b6d51b")
