"""The certified fill rate against term-by-term baselines, and how its cost grows."""

from collections.abc import Callable
from statistics import geometric_mean

import mpmath
from baselines import arb_fill_rate, mpmath_fill_rate
from timing import moved, peak_memory, side_by_side

from rss_exact import fill_rate

CASES = [
    (2, 2, 2, 2, 50),
    (10, 10, 10, 20, 50),
    (10, 10, 10, 20, 1000),
    (100, 200, 320, 500, 50),
    (1000, 2000, 3100, 5000, 50),
]
GROWTH = {
    "q from 1e3 to 1e9, b = 10": ((10, 10, 10, 10**3), (10, 10, 10, 10**9)),
    "b from 1e3 to 1e4": ((1000, 2000, 3100, 5000), (10**4, 2000, 12100, 5000)),
    "b from 1e4 to 1e5": ((10**4, 2000, 12100, 5000), (10**5, 2000, 102100, 5000)),
    "d from 1e3 to 1e4": ((10, 10**3, 1010, 20), (10, 10**4, 10010, 20)),
    "d from 1e4 to 1e5": ((10, 10**4, 10010, 20), (10, 10**5, 100010, 20)),
}


def job(function: Callable, b: int, d: int, s: int, q: int, digits: int = 50) -> Callable:
    return lambda: function(b, d, moved(s), q, digits)


def ratios(b: int, d: int, s: int, q: int, digits: int) -> tuple[float, float]:
    point = (b, d, moved(s), q, digits)
    with mpmath.workdps(digits + 10):
        for other in (mpmath_fill_rate(*point), mpmath.mpf(arb_fill_rate(*point).mid())):
            assert abs(fill_rate(*point) - other) < mpmath.mpf(10) ** -digits
    contestants = (fill_rate, mpmath_fill_rate, arb_fill_rate)
    ours, *theirs = side_by_side(*(job(each, b, d, s, q, digits) for each in contestants))
    by_mpmath, by_arb = (time / ours for time in theirs)
    print(f"{(b, d, s, q, digits)!s:<30} {ours * 1e3:8.3f} ms {by_mpmath:8.1f} {by_arb:8.1f}")
    return by_mpmath, by_arb


if __name__ == "__main__":
    print(f"{'b, d, s, q, digits':<30} {'fill_rate':>11} {'× mpmath':>8} {'× Arb':>8}")
    means = map(geometric_mean, zip(*(ratios(*case) for case in CASES), strict=True))
    print(f"{'geometric mean':<42}", *(f"{mean:8.1f}" for mean in means))
    for change, points in GROWTH.items():
        time, more_time = side_by_side(*(job(fill_rate, *point) for point in points))
        memory, more_memory = (peak_memory(f"rss_exact.fill_rate(*{p}, 50)") for p in points)
        print(f"{change}: time × {more_time / time:.2f}, peak memory × {more_memory / memory:.2f}")
