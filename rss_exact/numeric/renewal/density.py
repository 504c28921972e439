"""The renewal density u(y) = Σ_{k≥1} f_kb(y): its values, its moments near 0, and its bounds.

u(y) = exp(-y) P(y)/y, where P(y) is the sum of y^t/Γ(t) over t = b, 2b, ... For a small b that sum
is taken with a coarser step, and corrected. docs/renewal.md derives each bound. Floats only decide
how much is done.
"""

from collections.abc import Callable
from math import ceil, lgamma, log, pi
from typing import NamedTuple

from rss_exact.numeric.arithmetic import Arithmetic, Number, shared
from rss_exact.numeric.fixed_point import partial_fractions
from rss_exact.numeric.renewal.profiles import ceiling, off_axis

BLOCK = 8  # coefficients that are remembered together


def density_ceiling(ar: Arithmetic, b: Number, y1: Number, y2: Number) -> Number:
    """An upper bound on u over [y1, y2]. For b < 1, y1 is positive."""
    if b < 1:
        return (ar.power(y1, b - 1) if y1 < 1 else 1) * (5 / b)
    below = int((y1 + y2) / (2 * b)) * b
    return ceiling(ar, "Q", below, y1, y2) + ceiling(ar, "F", below + b - 1, y1, y2)


def density_on_disc(ar: Arithmetic, b: Number, centre: Number, radius: Number) -> Number:
    """An upper bound on |u| over a disc to the right of 0."""
    return density_ceiling(ar, b, centre - radius, centre + radius) * off_axis(ar, centre, radius)


@shared
def mass_ceiling(ar: Arithmetic, b: Number, y1: Number, y2: Number) -> Number:
    """An upper bound on the integral of u."""
    return (2 + 5 * y2) / b if b < 1 and not y1 else density_ceiling(ar, b, y1, y2) * (y2 - y1)


def decay(ar: Arithmetic, b: Number, mode: int) -> Number:
    """The rate at which a mode of u dies out."""
    return 2 * ar.call("sin", ar.pi() * (mode / b)) ** 2


@shared
def ripple(ar: Arithmetic, b: Number, y: Number) -> Number:
    """An upper bound on |u - 1/b| from y > 0 on."""
    cut = ar.call("exp", -y) * (2 / (y * min(b, 1)))
    return cut + ar.call("exp", -decay(ar, b, 1) * y) if b > 2 else cut


def density_on(ar: Arithmetic, b: Number, y1: Number, y2: Number, bits: int) -> Callable:
    """u as a function of an interval within 0 < y1 ≤ y ≤ y2."""
    spread = _spread(y1, y2)
    step = max(b, _coarse_step(ar, spread, bits))
    first, coefficients = _window(ar, step, y1, y2, bits)
    series, rate, lowest = ar.polynomial(coefficients), ar.real(step), ar.real(first * step - 1)
    share = ar.real(step / b)
    correction = _correction_in_log(ar, b, spread, bits) if step > b else None

    def density(y: Number) -> Number:
        log_y = ar.call("log", y)
        found = ar.call("exp", lowest * log_y - y) * series(ar.call("exp", rate * log_y))
        return found * share + ar.call("exp", -y) / y * correction(log_y) if correction else found

    return density


@shared
def moments_at_origin(ar: Arithmetic, b: Number, end: Number, length: int, bits: int) -> list:
    """∫ (y/end)^n exp(y) u(y) dy over [0, end], for n = 0, 1, ..."""
    spread = _spread(end, end)
    step = max(b, _coarse_step(ar, spread, bits))
    _, coefficients = _window(ar, step, ar.ratio(0), end, bits)
    power, growth = ar.real(step / b), ar.power(ar.real(end), step)
    weights = [(power := power * growth) * c for c in coefficients]
    moments = partial_fractions(ar, weights, step, length)
    if step == b:
        return moments
    rule = _correction(ar, b, spread, bits)
    with ar.raised(rule.spare):
        powers = exponential(ar, ar.call("log", end), len(rule.reciprocal_gamma))
        first, *others = rule.shifted(ar, ar.product(rule.reciprocal_gamma, powers))
        by_parts = ar.polynomial(others)  # 1/(t + n) = Σ (-t)^i/n^(i+1)
        changes = [first, *(by_parts(ar.real(-1) / n) / n for n in range(1, length))]
    return [x + change + rule.error for x, change in zip(moments, changes, strict=True)]


def exponential(ar: Arithmetic, rate: Number, length: int) -> list[Number]:
    """The Taylor coefficients of exp(rate·t)."""
    term, rate = ar.real(1), ar.real(rate)
    return [term, *(term := term * rate / n for n in range(1, length))]


def _window(ar: Arithmetic, step: Number, y1: Number, y2: Number, bits: int) -> tuple[int, list]:
    """The first k that matters, and 1/Γ(k·step) from there on, with both tails in the ends.

    The terms are log-concave in k, so a tail is at most a geometric series.
    """
    first = max(1, _edge(float(step), y1, bits, -1)) if y1 else 1
    last = max(first + 1, _edge(float(step), y2, bits, 1))
    start = max(first - 2, 0) // BLOCK
    blocks = (_reciprocal_gammas(ar, step, n) for n in range(start, last // BLOCK + 1))
    known = dict(enumerate((c for block in blocks for c in block), start * BLOCK + 1))
    known[last] *= geometric_tail(ar, known[last + 1] / known[last] * ar.power(ar.real(y2), step))
    if first > 1:
        ratio = known[first - 1] / known[first] / ar.power(ar.real(y1), step)
        known[first] *= geometric_tail(ar, ratio)
    return first, [known[k] for k in range(first, last + 1)]


def geometric_tail(ar: Arithmetic, ratio: Number) -> Number:
    """It holds 1 + r_1 + r_1 r_2 + ... wherever 0 ≤ r_i ≤ ratio."""
    return 1 + ar.within(ratio / (1 - ratio) if ratio < 1 else 1 / ar.within(1))


def _edge(step: float, y: Number, bits: int, direction: int) -> int:
    log_y = _logarithm(y)

    def height(k: int) -> float:
        return k * step * log_y - lgamma(k * step)

    k = peak = max(1 + int(float(y) / step), max(1, int(float(y) / step)), key=height)
    floor = height(peak) - (bits + 8) * log(2)
    while k >= 1 and height(k) > floor:
        k += direction * (1 + abs(k - peak) // 8)
    return k


@shared
def _reciprocal_gammas(ar: Arithmetic, step: Number, block: int) -> list[Number]:
    return [ar.call("rgamma", step * (block * BLOCK + k)) for k in range(1, BLOCK + 1)]


def _logarithm(y: Number) -> float:
    return log(int(y.numerator)) - log(int(y.denominator))


def _spread(y1: Number, y2: Number) -> int:
    """An upper bound on |log y|, with room for the rounding of the floats."""
    return max(3, ceil(max(-_logarithm(y1), _logarithm(y2)) + 0.01))


def _coarse_step(ar: Arithmetic, spread: int, bits: int) -> Number:
    """One at which each term of the correction gains more than a bit."""
    return ar.ratio(1, ceil(0.35 * (spread + pi + log(bits)) + 0.5))


class Correction(NamedTuple):
    """Σ g(kb) = (h/b) Σ g(kh) + Σ_j weights[j]·g_j ± error, for g(t) = y^t/Γ(t) = Σ g_j t^j.

    The same holds for g(t)/(t + n).
    """

    weights: list[Number]
    error: Number
    reciprocal_gamma: list[Number]  # its Taylor coefficients, one more than there are weights
    spare: int  # bits: the weights grow like factorials, and cancel when t + n divides

    def shifted(self, ar: Arithmetic, series: list[Number]) -> list[Number]:
        """The correction for t^i times the series, i = -1, 0, 1, ..."""
        length = len(self.weights)
        return ar.product(self.weights[::-1], series[: length + 1])[length::-1]


@shared
def _correction(ar: Arithmetic, b: Number, spread: int, bits: int) -> Correction:
    step = _coarse_step(ar, spread, bits)
    rate, wanted = 2 * pi / float(step) - pi, -(bits + 4) * log(2) - 2 * log(spread)
    length, estimate = 0, 0.0
    while estimate > wanted:
        length += 4
        radius = max(1, int(length / (spread + pi + log(length / 8 + 1))))
        estimate = lgamma(radius + 3) + radius * (spread + pi) + lgamma(length + 1) + 10
        estimate -= length * log(radius * rate) + log(rate)
    spare = max(0, int((lgamma(length + 1) - length * log(rate)) / log(2)))
    with ar.raised(spare):
        fine, coarse = ar.real(b), ar.real(step)
        weights = [(coarse - fine) / (2 * b)]
        weights += [ar.bernoulli(j) * (coarse**j - fine**j) / (j * b) for j in range(2, length + 1)]
        series = ar.reciprocal_gamma_series(length + 1)
    error = ar.within(abel_plana_rest(ar, step, spread, length, radius) / b)
    return Correction(weights, error, series, spare)


def abel_plana_rest(ar: Arithmetic, step: Number, spread: int, length: int, radius: int) -> Number:
    rate = ar.pi() * (2 / step - 1)
    growth = ar.call("lgamma", radius + 3) + radius * spread + (radius + 2) * ar.pi()
    return (
        32
        * ar.call("exp", growth + ar.call("lgamma", length + 1))
        / (rate * (rate * radius) ** length)
    )


@shared
def _correction_in_log(ar: Arithmetic, b: Number, spread: int, bits: int) -> Callable:
    rule = _correction(ar, b, spread, bits)
    constant, *others = rule.shifted(ar, rule.reciprocal_gamma)[1:]
    scales = exponential(ar, 1, len(others) + 1)[1:]
    return ar.polynomial(
        [constant + rule.error, *(x * y for x, y in zip(others, scales, strict=True))]
    )
