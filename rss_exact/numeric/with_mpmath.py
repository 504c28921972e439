"""Interval arithmetic in mpmath, in a context of its own.

The width of an interval shows the cancellation, so the precision can follow it. mpmath does not
guarantee its transcendental functions, so these results are never called certified.
"""

from fractions import Fraction
from math import inf
from typing import Any

from mpmath import libmp
from mpmath.ctx_iv import MPIntervalContext

from rss_exact.numeric.arithmetic import Arithmetic, Binary, Number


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
        x = self.real(x)
        if name in ("log", "sqrt", "lgamma") and not x.a > 0:
            return x if name == "sqrt" and x == 0 else self._iv.mpf(["-inf", "inf"])
        return getattr(self._iv, {"log": "ln", "lgamma": "loggamma"}.get(name, name))(x)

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
