"""Γ(a, x) for every real shape, at intervals too: in plain interval arithmetic, and by Arb."""

from itertools import count
from typing import Any

from rss_exact.errors import BadInput
from rss_exact.numeric.arithmetic import Arithmetic, Number

LARGEST_UPPER_SHAPE = 10**5


def upper_by_arb(a: Any, x: Any, regularized: int = 0) -> Any:
    """Far out, Arb integrates over a real ball for minutes. It is quick at the ball's ends."""
    is_real = hasattr(x, "lower")  # an evaluator that stands alone has this file, and no FLINT
    if not is_real or x.is_exact() or not 2**36 < x < 2**64:
        return x.gamma_upper(a, regularized=regularized)
    low, high = (end.gamma_upper(a, regularized=regularized) for end in (x.lower(), x.upper()))
    return low.union(high)  # it is monotone in x


def upper_gamma(ar: Arithmetic, a: Number, x: Number) -> Number:
    if not abs(ar.real(a)) <= LARGEST_UPPER_SHAPE:
        raise BadInput(f"uppergamma takes shapes within ±{LARGEST_UPPER_SHAPE:,} here")
    if x == 0:
        return ar.call("exp", ar.call("lgamma", a))
    if not x > 0:
        return ar.call("log", x)  # no number, so that the precision is raised
    steps = next(n for n in count() if a - n < 1)
    a, far = a - steps, ar.ratio(4 + ar.precision // 16)
    if x > far / 2 or a < -ar.precision:
        found = _by_fraction(ar, a, x)
    else:
        found = _by_fraction(ar, a, far) + _between_two(ar, a, x, far)
    weight = ar.power(x, a) * ar.call("exp", -x)
    for step in range(steps):  # the claim uppergamma-step
        found, weight = found * (a + step) + weight, weight * x
    return found


def _by_fraction(ar: Arithmetic, a: Number, x: Number) -> Number:
    """xᵃ·e⁻ˣ/(x + (1 - a)/(1 + 1/(x + (2 - a)/(1 + 2/(x + …))))), for a < 1.

    Every element is positive, so the rest of the fraction at any depth lies in (0, 1).
    """
    for depth in (2**n for n in count(3)):
        rest = (1 + ar.within(1)) / 2  # of 1/(1 + n/(x + …))
        for n in range(depth, 1, -1):
            rest = 1 / (1 + (n - 1) / (x + rest * (n - a)))
        found = 1 / (x + rest * (1 - a))
        if ar.accuracy(found) > ar.precision - 24 or depth > 16 * ar.precision:
            break
    return found * ar.power(x, a) * ar.call("exp", -x)


def _between_two(ar: Arithmetic, a: Number, x: Number, far: Number) -> Number:
    """∫ t^(a-1)·e⁻ᵗ over (x, far). The series of e⁻ᵗ is off by less than its next term."""
    total, low, high = ar.real(0), ar.real(ar.power(x, a)), ar.real(ar.power(far, a))
    for k in count():
        term = low * ar.call("log", far / x) if a + k == 0 else (high - low) / (a + k)
        if k > far and ar.negligible(term, total):
            break
        total += term
        low, high = -low * x / (k + 1), -high * far / (k + 1)
    return total + ar.within(term)
