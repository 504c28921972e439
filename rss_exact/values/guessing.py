"""A reorder point in doubles, for a b that is no integer. It only says where to look.

Newton's method runs on the renewal integral, by Gauss's rule on panels that shrink toward its two
singular points. No digit rests on it: a poor guess costs time.
"""

from math import inf, log, sqrt

import numpy as np
from scipy.special import gammainc, gammaincc, gammaln

MOST_SHAPES, MOST_STEPS = 5000, 40
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_NEAR = np.array([0, 1e-6, 1e-4, 3e-3, 0.04, 0.3])


class _TooLong(ArithmeticError):
    pass


def improved(
    b: float, d: float, q: float, level: float, missed: float, of_fill_rate: bool
) -> tuple[float, float] | None:
    """From S = `level`, the S at which 1 - measure = `missed`, and the slope of the measure."""
    low, high = 0 if of_fill_rate else q, inf
    try:
        with np.errstate(all="ignore"):
            cycle = _renewals(b, q)
            for _ in range(MOST_STEPS):
                value, slope = _missed(b, d, q, level, cycle, of_fill_rate)
                step = log(value / missed) * value / slope if value > 0 < slope else inf
                if step != inf and abs(step) < 1e-5 * min(
                    value / slope, abs(level - q), abs(level - q - b - d)
                ):
                    return level + step, slope * missed / value
                low, high = (level, high) if value > missed else (low, level)
                step = min(step, 10 * sqrt(b + d + 1) + level)
                level = level + step if low < level + step < high else (low + high) / 2
    except (ArithmeticError, ValueError):
        pass
    return None


def _shapes(b: float, lo: float, hi: float) -> np.ndarray:
    """The multiples of b whose densities matter between two points."""
    first, last = max((lo - 7 * sqrt(lo)) // b, 1), (hi + 7 * sqrt(hi) + 12) // b + 1
    if last - first > MOST_SHAPES:
        raise _TooLong
    return b * np.arange(first, last + 1)


def _renewals(b: float, y: float) -> float:
    shapes = _shapes(b, y, y)
    return float(shapes[0] / b + gammainc(shapes, y).sum())


def _breaks(lo: float, hi: float) -> np.ndarray:
    """Around y, a gamma density changes over a length √y."""
    return np.concatenate([_NEAR, np.arange(max(sqrt(lo), 1), sqrt(hi), 1.1) ** 2])


def _missed(
    b: float, d: float, q: float, level: float, cycle: float, of_fill_rate: bool
) -> tuple[float, float]:
    """1 - measure, and the rate at which it falls."""
    lo, hi = max(level - b - d - 8 * sqrt(b + d) - 30 - max(level - q - b - d, 0), 0), min(q, level)
    inner = np.concatenate([_breaks(lo, hi), level - _breaks(level - hi, level - lo)])
    ends = np.sort(np.concatenate([[lo, hi], inner[(inner > lo) & (inner < hi)]]))
    halves = np.diff(ends)[:, None] / 2 if hi > lo else np.zeros((0, 1))
    y = (ends[: len(halves), None] + halves * (1 + _NODES)).ravel()
    shapes = _shapes(b, lo, hi)
    density = np.exp(np.multiply.outer(np.log(y), shapes - 1) - y[:, None] - gammaln(shapes))
    masses = density.sum(axis=1) * (halves * _WEIGHTS).ravel()
    # The mass next to 0 is singular, so it is taken as what is left of the whole.
    beyond = cycle - _renewals(b, level) if level < q else 0
    weights, x = np.append(masses, cycle - beyond - masses.sum()), np.append(level - y, level)
    (tail, peak), (less, lower) = (_tail(a, x) for a in (b + d, d))
    if not of_fill_rate:
        return float(weights @ (tail - less) + less[-1]), float(
            weights @ ((peak - lower) / x) + lower[-1] / level
        )
    losses = (b + d - x) * tail + peak - (d - x) * less - lower
    return float(weights @ losses / b + beyond) / cycle, float(weights @ (tail - less)) / b / cycle


def _tail(a: float, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """1 - F(a, x) and x·f(a, x)."""
    return (gammaincc(a, x), np.exp(a * np.log(x) - x - gammaln(a))) if a else (0 * x, 0 * x)
