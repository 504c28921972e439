"""The certified series for a non-integer b against mpmath quadrature, at 30 digits."""

from functools import partial

import mpmath
from baselines import quadrature_fill_rate
from timing import side_by_side

from rss_exact import fill_rate, unfilled_fraction

CASES = [
    ("0.2", "1.3", "0.1", "49.9"),
    ("0.2", "1.3", "10", "40"),
    ("0.2", "1.3", "25", "25"),
    ("0.2", "1.3", "49", "1"),
    ("0.5", "1.3", "2", "3"),
    ("2.5", "7.5", "20", "30"),
    ("19.5", "20", "30", "20"),
]

if __name__ == "__main__":
    print(f"{'b, d, s, q':<24} {'β':>7} {'1 - β':>7} {'quad':>7} {'ratio':>6}  digits of quad")
    for case in CASES:
        jobs = [partial(f, *case, 30) for f in (fill_rate, unfilled_fraction, quadrature_fill_rate)]
        ours, theirs, times = jobs[0](), jobs[2](), side_by_side(*jobs, rounds=3)
        with mpmath.workdps(40):
            right = min(30, int(-mpmath.log10(abs(theirs / ours - 1) + mpmath.eps)))
        print(
            f"{', '.join(case):<24}",
            *(f"{t:6.2f}s" for t in times),
            f"{times[2] / times[0]:6.1f}  {right}",
        )
