"""Raising the working precision until a result has its digits, and writing them down."""

from collections.abc import Callable, Sequence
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

Family = Sequence[Number]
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
        digits = whole_number(mpmath.mp.dps, "mpmath's mp.dps", 1, MOST_DIGITS) + 1
    else:
        digits = whole_number(digits, "digits", 1, MOST_DIGITS)
    return int(digits * 3.3219280949) + 1 + GUARD


def as_mpf(value: Value, digits: int | None) -> mpmath.mpf:
    return value.mpf(mpmath.mp.prec if digits is None else bits_for(digits))


def refine(
    compute: Callable[[Arithmetic], Number],
    arithmetic: type[Arithmetic],
    bits: int,
    start: int = 0,
    memo: dict | None = None,
    most: int = MOST_PRECISION,
) -> Value:
    """Compute at rising precision until the result is exact, or has `bits` correct bits."""
    precision, accuracy = max(start, bits + ALLOWANCE), bits
    while precision <= most:
        with arithmetic(precision, memo) as ar:
            number = compute(ar)
            if ar.is_exact(number) or (accuracy := ar.accuracy(number)) >= bits:
                return Value(number, ar.midpoint(number))
        # The bits lost are known once some are left; until then, double.
        more = bits - accuracy + precision // 8 + GUARD if accuracy > 2 else precision
        precision += more + -(precision + more) % 32
    near_0 = "; it may be exactly 0, or an integral in it may swing too fast" * (accuracy <= 2)
    raise BadInput(f"the result needs more than {most:,} bits of working precision{near_0}")


def no_formula() -> Number:
    raise BadInput("no formula of the function applies at these values")


def member(family: Family, index: int, name: str) -> Number:
    if not 1 <= index <= len(family):
        raise BadInput(f"{name} has no member {index}")
    return family[index - 1]


def public(
    formula: Callable[..., Number], arithmetic: type[Arithmetic], costly: bool = False
) -> Callable[..., Any]:
    """A generated formula as a function of exact inputs and `digits`, which returns an mpf.

    A `costly` one, such as an integral that happens to be 0, is given up sooner.
    """
    whole = signature(formula)
    inputs = whole.replace(parameters=list(whole.parameters.values())[1:])

    renamed = {name for name in inputs.parameters if name[:-1] not in inputs.parameters}

    def read(ar: Arithmetic, name: str, value: Any) -> Number:
        if inputs.parameters[name].annotation is not Family:
            return ar.rational(exact(value, name))
        if isinstance(value, str) or not hasattr(value, "__len__"):
            raise BadInput(f"{name} must be a list of numbers")
        return [ar.rational(exact(x, name)) for x in value]

    @wraps(formula, assigned=("__name__", "__doc__"), updated=())
    def function(*given: Any, digits: int | None = None, **named: Any) -> mpmath.mpf:
        # A symbol whose name the generated code needs, such as Q, has a trailing underscore there.
        named = {name + "_" * (f"{name}_" in renamed): x for name, x in named.items()}
        values, bits = inputs.bind(*given, **named).arguments, bits_for(digits)
        most = 4 * bits + 600 if costly else MOST_PRECISION
        found = refine(
            lambda ar: formula(ar, *(read(ar, *item) for item in values.items())),
            arithmetic,
            bits,
            most=most,
        )
        return as_mpf(found, digits)

    function.__signature__ = inputs  # type: ignore[attr-defined]
    return function
