"""Raising the working precision until a result has its digits, and writing them down."""

from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context
from fractions import Fraction
from functools import cache, wraps
from inspect import signature
from typing import Any, NamedTuple

import mpmath
from mpmath import libmp

from rss_exact.errors import BadInput
from rss_exact.numeric.arithmetic import Arithmetic, Binary, Number
from rss_exact.numeric.inputs import MOST_DIGITS, exact, whole_number

MOST_PRECISION = 2**18  # bits
GUARD = 16  # bits beyond the last digit: rounding the midpoint is then off by less than one unit
ALLOWANCE = 32  # bits that the first attempt may lose


class Value(NamedTuple):
    """An exact rational or an interval, and its centre."""

    number: Number
    centre: Binary

    def mpf(self, bits: int) -> mpmath.mpf:
        return mpmath.mp.make_mpf(libmp.from_man_exp(*self.centre, bits, "n"))

    def fraction(self) -> Fraction:
        return self.centre[0] * Fraction(2) ** self.centre[1]

    def decimal(self, digits: int) -> str:
        mantissa, exponent = self.centre
        if not mantissa:
            return "0"
        number = _decimals(digits).multiply(mantissa, _decimals(digits + 12).power(2, exponent))
        if -5 < (place := number.adjusted()) < digits:
            return format(number, f".{digits - 1 - place}f")
        return format(number, f".{digits - 1}e")


@cache
def _decimals(digits: int) -> Context:
    return Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, traps=[])


def bits_for(digits: int | None) -> int:
    """The accuracy to ask for: that of `digits` digits, or else mpmath's current precision."""
    if digits is None:
        digits = mpmath.mp.dps + 1
    return int(whole_number(digits, "digits", 1, MOST_DIGITS) * 3.3219280949) + 1 + GUARD


def as_mpf(value: Value, digits: int | None) -> mpmath.mpf:
    return value.mpf(mpmath.mp.prec if digits is None else bits_for(digits))


def refine(
    compute: Callable[[Arithmetic], Number],
    arithmetic: type[Arithmetic],
    bits: int,
    start: int = 0,
    memo: dict | None = None,
) -> Value:
    """Compute at rising precision until the result is exact, or has `bits` correct bits."""
    precision = max(start, bits + ALLOWANCE)
    while precision <= MOST_PRECISION:
        with arithmetic(precision, memo) as ar:
            number = compute(ar)
            if ar.is_exact(number) or (accuracy := ar.accuracy(number)) >= bits:
                return Value(number, ar.midpoint(number))
        # The bits lost are known once some are left; until then, double.
        more = bits - accuracy + precision // 8 + GUARD if accuracy > 2 else precision
        precision += more + -(precision + more) % 32
    raise BadInput(f"the result needs more than {MOST_PRECISION:,} bits of working precision")


def public(formula: Callable[..., Number], arithmetic: type[Arithmetic]) -> Callable[..., Any]:
    """A generated formula as a function of exact inputs and `digits`, which returns an mpf."""
    whole = signature(formula)
    inputs = whole.replace(parameters=list(whole.parameters.values())[1:])

    @wraps(formula, assigned=("__name__", "__doc__"), updated=())
    def function(*given: Any, digits: int | None = None, **named: Any) -> mpmath.mpf:
        values = [exact(x, name) for name, x in inputs.bind(*given, **named).arguments.items()]
        found = refine(
            lambda ar: formula(ar, *map(ar.rational, values)), arithmetic, bits_for(digits)
        )
        return as_mpf(found, digits)

    function.__signature__ = inputs  # type: ignore[attr-defined]
    return function
