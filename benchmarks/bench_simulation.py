"""The simulator against a plain loop, and its memory at two run lengths."""

from functools import partial

from baselines import loop_simulation
from timing import peak_memory, side_by_side

from rss_exact import simulate

PERIODS = 10**6
CASES: list[tuple[float, float, float, float]] = [(2, 1, 2, 1), (0.5, 1.3, 2, 3), (10, 10, 10, 20)]

if __name__ == "__main__":
    for case in CASES:
        ours, loop = side_by_side(
            *(partial(run, *case, PERIODS) for run in (simulate, loop_simulation))
        )
        print(f"{case}: {ours / PERIODS * 1e9:.0f} ns a period, {loop / ours:.1f} times the loop")
    short, long = (peak_memory(f"rss_exact.simulate(2, 1, 2, 1, 10**{n})") for n in (7, 8))
    print(f"peak memory: {short:.1f} MB at 1e7 periods, {long:.1f} MB at 1e8: × {long / short:.2f}")
