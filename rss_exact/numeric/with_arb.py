"""Ball arithmetic in Arb, whose error bounds are rigorous."""

from math import inf
from threading import RLock

from flint import arb, ctx, fmpq

from rss_exact.numeric.arithmetic import Arithmetic, Binary, Number

_PRECISION_LOCK = RLock()  # Arb has one precision for all threads
_LARGEST_LIBRARY_SHAPE = 2000  # beyond it Arb can be slow or wide, and our series are neither


class Arb(Arithmetic):
    exact_types = (fmpq, int)
    slowness = 1

    def __enter__(self) -> "Arb":
        _PRECISION_LOCK.acquire()
        self._outer, ctx.prec = ctx.prec, self.precision
        return self

    def __exit__(self, *failure: object) -> None:
        ctx.prec = self._outer
        _PRECISION_LOCK.release()

    def ratio(self, numerator: int, denominator: int = 1) -> Number:
        return fmpq(numerator, denominator)

    def real(self, x: Number) -> Number:
        return arb(x)

    def call(self, name: str, x: Number) -> Number:
        return getattr(arb(x), name)()

    def pi(self) -> Number:
        return arb.pi()

    def within(self, bound: Number) -> Number:
        return arb(0, arb(bound).abs_upper())

    def magnitude(self, x: Number) -> float:
        if not (size := arb(x).abs_upper()).is_finite():
            return inf
        mantissa, exponent = size.man_exp()
        return int(exponent) + mantissa.bit_length() if mantissa else -inf

    def set_precision(self, precision: int) -> None:
        self.precision = ctx.prec = precision

    def accuracy(self, x: Number) -> int:
        return x.rel_accuracy_bits() if x.is_finite() else -self.precision

    def midpoint(self, x: Number) -> Binary:
        mantissa, exponent = arb(x).mid().man_exp()
        return int(mantissa), int(exponent)

    def gamma_ratio(self, a: Number, x: Number) -> Number | None:
        if a > _LARGEST_LIBRARY_SHAPE:
            return None
        found = arb(x).gamma_upper(arb(a), regularized=1)
        return found if self.accuracy(found) > self.precision - 24 else None
