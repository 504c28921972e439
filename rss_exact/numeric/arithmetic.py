"""What generated code and the primitives need from an interval arithmetic.

A number is an exact rational or an interval. The two mix in + - * /, so a rational result stays
exact and an exact zero is recognised at once.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import wraps
from math import inf
from typing import Any, TypeVar, cast

Number = Any
Binary = tuple[int, int]  # mantissa and exponent
Function = TypeVar("Function", bound=Callable[..., Any])


class Arithmetic(ABC):
    """An arithmetic at one precision, in bits. Use it in a `with` block."""

    exact_types: tuple[type, ...]
    slowness: int  # time for one operation, relative to Arb

    def __init__(self, precision: int, memo: dict | None = None) -> None:
        self.precision, self.memo = precision, memo

    def __enter__(self) -> "Arithmetic":
        return self

    def __exit__(self, *failure: object) -> None:
        return None

    @abstractmethod
    def ratio(self, numerator: int, denominator: int = 1) -> Number: ...

    @abstractmethod
    def real(self, x: Number) -> Number:
        """An interval around x."""

    @abstractmethod
    def call(self, name: str, x: Number) -> Number:
        """exp, log, cos, sin, sqrt, lgamma, or rgamma = 1/Γ."""

    @abstractmethod
    def tabled(self, ball: Any, name: str, *values: Number) -> Number:
        """A function, given by its call on Arb's balls and by its name in mpmath."""

    @abstractmethod
    def pi(self) -> Number: ...

    @abstractmethod
    def within(self, bound: Number) -> Number:
        """The interval from -|bound| to |bound|."""

    @abstractmethod
    def magnitude(self, x: Number) -> float:
        """About log2 of the largest |x|. It decides how much is done, never what is returned."""

    @abstractmethod
    def set_precision(self, precision: int) -> None: ...

    @abstractmethod
    def accuracy(self, x: Number) -> int:
        """The number of leading bits that all points of an interval share."""

    @abstractmethod
    def midpoint(self, x: Number) -> Binary: ...

    @abstractmethod
    def bernoulli(self, n: int) -> Number: ...

    @abstractmethod
    def legendre(self, points: int) -> list[tuple[Number, Number]]:
        """The nodes and weights of the Gauss-Legendre rule on [-1, 1]."""

    @abstractmethod
    def reciprocal_gamma_series(self, length: int) -> list[Number]:
        """The first Taylor coefficients of 1/Γ at 0. They are tiny, and keep their own digits."""

    @abstractmethod
    def polynomial(self, coefficients: list[Number]) -> Callable[[Number], Number]:
        """Its values at intervals. Coefficients are listed from the constant one upward."""

    @abstractmethod
    def product(self, left: list[Number], right: list[Number]) -> list[Number]:
        """Of two polynomials."""

    def gamma_ratio(self, a: Number, x: Number) -> Number | None:
        """The regularised upper incomplete gamma function, if the library has a tight one."""
        return None

    @contextmanager
    def raised(self, bits: int) -> Iterator[None]:
        """With so many more bits, for a while."""
        self.set_precision((outer := self.precision) + bits)
        try:
            yield
        finally:
            self.set_precision(outer)

    def negligible(self, part: Number, whole: Number, spare: int = 0) -> bool:
        """Whether `part` is lost in `whole`, but for `spare` bits; or is beyond all hope."""
        size = self.magnitude(part)
        return size == inf or size <= self.magnitude(whole) - self.precision + spare

    def rational(self, x: Fraction | int) -> Number:
        return self.ratio(x.numerator, x.denominator)

    def is_exact(self, x: Number) -> bool:
        return isinstance(x, self.exact_types)

    def power(self, base: Number, exponent: Number) -> Number:
        if self.is_exact(exponent) and exponent.denominator == 1:
            small = self.is_exact(base) and abs(exponent) < 1000
            return (self.ratio(1) * base if small else self.real(base)) ** int(exponent)
        if self.is_exact(base) and base == 0:
            return self.ratio(0)
        return self.call("exp", self.call("log", base) * exponent)


def shared(function: Function) -> Function:
    """Remember results in the arithmetic's memo, if it was given one, for rows to share."""

    @wraps(function)
    def remembering(ar: Arithmetic, *arguments: Number) -> Number:
        if ar.memo is None:
            return function(ar, *arguments)
        key = (function, ar.precision, *[(x.numerator, x.denominator) for x in arguments])
        if (found := ar.memo.get(key)) is None:
            found = ar.memo[key] = function(ar, *arguments)
        return found

    return cast(Function, remembering)
