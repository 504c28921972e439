"""Ball arithmetic in Arb, whose error bounds are rigorous."""

from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate
from math import inf
from operator import truediv
from threading import RLock
from typing import Any

from flint import arb, arb_poly, arb_series, ctx, fmpq

from rss_exact.numeric.arithmetic import Arithmetic, Binary, Number
from rss_exact.numeric.upper_gamma import upper_by_arb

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

    def tabled(self, ball: Any, name: str, *values: Number) -> Number:
        return ball(*map(arb, values))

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

    def bernoulli(self, n: int) -> Number:
        return fmpq.bernoulli(n)

    def legendre(self, points: int) -> list[tuple[Number, Number]]:
        return _legendre(points, self.precision)

    def reciprocal_gamma_series(self, length: int) -> list[Number]:
        return _reciprocal_gamma_series(length, self.precision + length * length.bit_length())

    def polynomial(self, coefficients: list[Number]) -> Callable[[Number], Number]:
        return arb_poly(coefficients)

    def product(self, left: list[Number], right: list[Number]) -> list[Number]:
        found = (arb_poly(left) * arb_poly(right)).coeffs()
        return found + [arb(0)] * (len(left) + len(right) - 1 - len(found))

    def gamma_ratio(self, a: Number, x: Number) -> Number | None:
        if a.denominator == 1:
            short = a * self.precision < 2**17
            return _exponential(int(a), self.precision)(arb(x)) * arb(-x).exp() if short else None
        if a > _LARGEST_LIBRARY_SHAPE:
            return None
        found = upper_by_arb(arb(a), arb(x), regularized=1)
        return found if self.accuracy(found) > self.precision - 24 else None


@lru_cache(maxsize=64)
def _legendre(points: int, precision: int) -> list[tuple[arb, arb]]:
    with ctx.workprec(precision):
        return [arb.legendre_p_root(points, k, weight=True) for k in range(points)]


@lru_cache(maxsize=256)
def _exponential(length: int, precision: int) -> arb_poly:
    """The first terms of the exponential series."""
    with ctx.workprec(precision):
        return arb_poly(list(accumulate(range(1, length), truediv, initial=arb(1))))


@lru_cache(maxsize=16)
def _reciprocal_gamma_series(length: int, precision: int) -> list[arb]:
    cap, ctx.cap = ctx.cap, length
    try:
        with ctx.workprec(precision):
            return arb_series([0, 1], prec=length).rgamma().coeffs()
    finally:
        ctx.cap = cap
