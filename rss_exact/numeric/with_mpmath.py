"""Interval arithmetic in mpmath, in a context of its own.

The width of an interval shows the cancellation, so the precision can follow it. mpmath does not
guarantee its transcendental functions, so these results are never called certified.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import product
from math import cos, inf, pi, prod
from typing import Any

from mpmath import MPContext, libmp
from mpmath.ctx_iv import MPIntervalContext

from rss_exact.numeric.arithmetic import Arithmetic, Binary, Number
from rss_exact.numeric.upper_gamma import upper_gamma


class _Intervals(MPIntervalContext):
    def convert(self, x: Any) -> Any:
        if isinstance(x, Fraction):
            ends = (libmp.from_rational(x.numerator, x.denominator, self.prec, way) for way in "fc")
            return self.make_mpf(tuple(ends))
        return super().convert(x)


class Mpmath(Arithmetic):
    exact_types = (Fraction, int)
    slowness = 25

    def __init__(self, precision: int, memo: dict | None = None) -> None:
        super().__init__(precision, memo)
        self._iv = _Intervals()
        self._iv.prec = precision

    def ratio(self, numerator: int, denominator: int = 1) -> Number:
        return Fraction(numerator, denominator)

    def real(self, x: Number) -> Number:
        return self._iv.convert(x)

    def call(self, name: str, x: Number) -> Number:
        if name == "rgamma" and x < 0:  # by reflection
            return self.call("sin", self.pi() * x) / self.pi() / self.call("rgamma", 1 - x)
        if name == "rgamma":
            return self._iv.exp(-self.call("lgamma", x))
        near = self.real(x)
        if name in ("log", "sqrt", "lgamma") and not near.a > 0:
            return near if name == "sqrt" and near == 0 else self._iv.mpf(["-inf", "inf"])
        if name == "lgamma":
            return self._log_gamma(x)
        return getattr(self._iv, "ln" if name == "log" else name)(near)

    def _log_gamma(self, x: Number) -> Number:
        """From far enough out that mpmath uses Stirling's series. Its other method keeps Taylor
        coefficients from earlier calls, and takes them for more precise than they are."""
        shift = 0 if x > (far := 120 + self.precision // 3) else far
        top, bottom = (x.numerator, x.denominator) if self.is_exact(x) else (x, 1)
        outer, self._iv.prec = self._iv.prec, self._iv.prec + 24
        rising = self.real(prod(top + n * bottom for n in range(shift))) / bottom**shift
        found = self._iv.loggamma(self.real(x) + shift) - self._iv.ln(rising)
        self._iv.prec = outer
        return found

    def tabled(self, ball: Any, name: str, *values: Number) -> Number:
        if name in ("cos", "sin"):
            return self.call(name, *values)
        if name == "gammainc":  # mpmath's own loses digits silently, or does not converge
            return upper_gamma(self, *values)
        mp = MPContext()
        mp.prec = self.precision + 32
        corners = product(*({*map(mp.make_mpf, self.real(x)._mpi_)} for x in values))
        found = [getattr(mp, name)(*corner) for corner in corners]
        if not all(isinstance(x, mp.mpf) and mp.isfinite(x) for x in found):
            return self._iv.mpf(["-inf", "inf"])
        return self._iv.mpf([self._near(min(found)).a, self._near(max(found)).b])

    def pi(self) -> Number:
        return +self._iv.pi

    def within(self, bound: Number) -> Number:
        return self._iv.mpf([-1, 1]) * bound

    def magnitude(self, x: Number) -> float:
        _, mantissa, exponent, bits = size = abs(self.real(x))._mpi_[1]
        return exponent + bits if mantissa else -inf if size == libmp.fzero else inf

    def set_precision(self, precision: int) -> None:
        self.precision = self._iv.prec = precision

    def accuracy(self, x: Number) -> int:
        low, high = x._mpi_
        if any(end in (libmp.finf, libmp.fninf, libmp.fnan) for end in (low, high)):
            return -self.precision
        if low == high:
            return 2 * self.precision
        if 0 in x:
            return 0
        _, _, exponent, bits = libmp.mpf_sub(high, low, 10, "u")
        return min(low[2] + low[3], high[2] + high[3]) - (exponent + bits) - 1

    def midpoint(self, x: Number) -> Binary:
        negative, mantissa, exponent, _ = libmp.mpi_mid(self.real(x)._mpi_, self.precision)
        return (-1) ** negative * int(mantissa), exponent

    def bernoulli(self, n: int) -> Number:
        return Fraction(*map(int, libmp.bernfrac(n)))

    def legendre(self, points: int) -> list[tuple[Number, Number]]:
        return [(self._near(x), self._near(w)) for x, w in _gauss_rule(points, self.precision + 32)]

    def reciprocal_gamma_series(self, length: int) -> list[Number]:
        precision = self.precision + 32 + length * length.bit_length()
        return list(map(self._near, _gamma_coefficients(length, precision)))

    def _near(self, x: Any) -> Number:
        slack = 1 + self.within(Fraction(1, 2**self.precision))
        return self._iv.make_mpf((x._mpf_, x._mpf_)) * slack

    def polynomial(self, coefficients: list[Number]) -> Callable[[Number], Number]:
        descending = list(map(self.real, reversed(coefficients)))
        return lambda x: reduce(lambda total, c: total * x + c, descending)

    def product(self, left: list[Number], right: list[Number]) -> list[Number]:
        found = [self.real(0)] * (len(left) + len(right) - 1)
        for i, x in enumerate(left):
            for j, y in enumerate(right):
                found[i + j] += x * y
        return found


@lru_cache(maxsize=64)
def _gauss_rule(points: int, precision: int) -> list[tuple[Any, Any]]:
    """Newton's method on the Legendre polynomial; mpmath's own rule takes cubic time."""
    mp, rule = MPContext(), []
    mp.prec = precision
    for k in range((points + 1) // 2):
        x, change = mp.mpf(cos(pi * (k + 0.75) / (points + 0.5))), mp.one
        while abs(change) > mp.eps * 2**16:
            before, value = mp.one, x
            for n in range(1, points):
                before, value = value, ((2 * n + 1) * x * value - n * before) / (n + 1)
            slope = points * (x * value - before) / (x * x - 1)
            x -= (change := value / slope)
        weight = 2 / ((1 - x * x) * slope**2)
        rule += [(x, weight), (-x, weight)]
    return rule[:points]


@lru_cache(maxsize=16)
def _gamma_coefficients(length: int, precision: int) -> list[Any]:
    """Of 1/Γ, from its logarithm, whose coefficients are values of ζ."""
    mp = MPContext()
    mp.prec = precision
    signed = [+mp.euler, *((-1) ** (k + 1) * mp.zeta(k) for k in range(2, length))]
    found = [mp.one]
    for k in range(1, length - 1):
        found.append(mp.fdot(signed[:k], found[::-1]) / k)
    return [mp.zero, *found]
