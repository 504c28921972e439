"""Integrals and derivatives by numerical methods. Their errors are estimated, never certified."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from mpmath import MPContext

from rss_exact.errors import BadInput
from rss_exact.numeric.arithmetic import Arithmetic, Number

RealFunction = Callable[[Number], Number]
MOST_PANELS = 400


def derivative(ar: Arithmetic, function: RealFunction, x: Number) -> Number:
    """A forward difference of second order, which keeps two thirds of the working precision."""
    step = ar.ratio(1, 2 ** (ar.precision // 3))
    here, near, far = (function(x + n * step) for n in range(3))
    slope = (4 * near - 3 * here - far) / (2 * step)
    if ar.is_exact(slope):
        return slope
    # The error is of the order of step² times the third derivative, which is estimated.
    bend = (far - 2 * near + here) / step**2
    with_slope = ar.real(abs(bend)) * (1 + abs(bend) / abs(ar.real(slope)))
    return slope + ar.within(256 * step**2 * (with_slope + abs(slope)))


def integral_to_infinity(ar: Arithmetic, function: RealFunction, start: Number) -> Number:
    """Gauss-Legendre rules on panels of growing width, for a smooth integrand that dies out.

    A panel is halved until rules of two orders agree on it, to half the working precision.
    """
    order = ar.precision // 8 + 4
    scale = ar.ratio(2 ** (ar.precision // 2))
    total, left, width = ar.real(0), start, ar.ratio(4)
    for _ in range(MOST_PANELS):
        coarse, fine = (_panel(ar, function, left, width, n) for n in (order, order + order // 4))
        error = _centre(ar, fine) - _centre(ar, coarse)
        noise = 16 * (fine - fine)
        if not ar.negligible(error / scale, total + fine) and not ar.negligible(
            error / scale**2, noise
        ):
            width /= 2
            continue
        total += fine + ar.within(error)
        left, width = left + width, 2 * width
        rest = function(left) * width
        if ar.negligible(rest / scale, total):
            return total + ar.within(rest)
    raise BadInput(f"an integral needs more than {MOST_PANELS} panels")


def _centre(ar: Arithmetic, x: Number) -> Number:
    mantissa, exponent = ar.midpoint(x)
    return ar.real(mantissa) * ar.real(2) ** exponent


def _panel(
    ar: Arithmetic, function: RealFunction, left: Number, width: Number, order: int
) -> Number:
    half = width / 2
    rule = _gauss_legendre(order, ar.precision)
    values = (function(left + half * (1 + ar.rational(x))) * ar.rational(w) for x, w in rule)
    return sum(values, ar.real(0)) * half


@lru_cache(maxsize=16)
def _gauss_legendre(order: int, precision: int) -> list[tuple[Fraction, Fraction]]:
    mp = MPContext()
    mp.prec = precision + 20
    nodes, weights = mp.gauss_quadrature(order, "legendre")
    unit = 2**precision
    return [
        (Fraction(int(x * unit), unit), Fraction(int(w * unit), unit))
        for x, w in zip(nodes, weights, strict=True)
    ]
