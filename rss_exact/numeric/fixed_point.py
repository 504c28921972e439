"""Terms of a hypergeometric series in integers, several times faster than in intervals.

Error bound. Let t_0 = unit and t_{i+1} = t_i r_i with r_i ≥ 0, and let T_i be the same with each
product rounded down. The rounding at step k loses less than 1, which has grown to less than
t_i/t_k by step i. If the r_i do not increase, the t_i rise and then fall, so t_k ≥ min(t_0, t_i):

    0 ≤ t_i - T_i ≤ i · max(1, t_i/t_0).

So where all r_i ≤ 1 each of n terms is short by at most n, and the first term that rounds to zero
is at most n too. In general their sum t is short by at most n(n + t/t_0).
"""

from collections.abc import Iterator
from itertools import count

from rss_exact.numeric.arithmetic import Arithmetic, Number


def terms(unit: int, top: int, top_step: int, bottom: int, bottom_step: int) -> Iterator[int]:
    """T_0, T_1, ... until one is zero, for r_i = (top - i·top_step)/(bottom + i·bottom_step)."""
    term = unit
    for numerator, denominator in zip(count(top, -top_step), count(bottom, bottom_step)):  # noqa: B905
        yield term
        if not (term := term * numerator // denominator):
            return


def total(ar: Arithmetic, top: int, top_step: int, bottom: int, bottom_step: int) -> Number:
    """An interval around 1 + r_0 + r_0 r_1 + ..., for ratios that fall to 0."""
    unit = 1 << (ar.precision + 40)
    length = found = 0
    for length, term in enumerate(terms(unit, top, top_step, bottom, bottom_step), 1):  # noqa: B007
        found += term
    # The ratios fall, so a geometric series in the next one bounds what follows the last term.
    numerator, denominator = max(top - length * top_step, 0), bottom + length * bottom_step
    rest = length * (denominator // (denominator - numerator) + 1)
    return (ar.real(found) + ar.within(length * (length + 2 * found // unit + 2) + rest)) / unit
