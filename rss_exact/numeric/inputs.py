"""Inputs are exact rationals, within limits that keep the work finite."""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

from rss_exact.errors import BadInput

MOST_DIGITS = 10_000
LONGEST_NUMBER = 12_000  # characters
LARGEST_EXPONENT = 10_000
LARGEST_SHAPE = 10**5
LARGEST_STOCK = 10**9
_MOST_BITS = 4 * (LONGEST_NUMBER + LARGEST_EXPONENT)

DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE](?P<exponent>[+-]?[0-9]+))?")


def exact(value: Any, name: str) -> Fraction:
    """A number as the rational that it denotes. A float denotes the decimal that it prints as."""
    if type(value) is int and value.bit_length() < 64:
        return Fraction(value)
    if type(value) is Fraction:
        return _of_bounded_size(value, name)
    if type(value).__name__ in ("ndarray", "MaskedArray") and not value.ndim:
        return exact(value[()], name)
    if isinstance(value, str):
        return _from_text(value, name)
    if value is None or isinstance(value, bool):
        raise BadInput(
            f"{name} is missing" if value is None else f"{name} is not a number: {value}"
        )
    if isinstance(value, Integral | Rational):
        return _of_bounded_size(Fraction(int(value.numerator), int(value.denominator)), name)
    if hasattr(value, "_mpf_") and not hasattr(value, "is_Float"):
        negative, mantissa, exponent, _ = value._mpf_
        if not mantissa and exponent:
            raise BadInput(f"{name} must be finite, not {value}")
        if abs(exponent) > _MOST_BITS:
            raise BadInput(f"{name} has an exponent beyond ±{LARGEST_EXPONENT}")
        return exact((-1) ** negative * int(mantissa) * Fraction(2) ** exponent, name)
    if isinstance(value, Real | Decimal) or hasattr(value, "is_number"):
        return _from_text(str(value), name)
    raise BadInput(f"{name} is not a real number: {brief(repr(value))}")


def share(value: Any, name: str) -> Fraction:
    """A number, which may be written as a percentage."""
    if isinstance(value, str) and value.rstrip().endswith("%"):
        return _from_text(value.rstrip()[:-1], name) / 100
    return exact(value, name)


def _from_text(text: str, name: str) -> Fraction:
    if len(text) > LONGEST_NUMBER:
        raise BadInput(f"{name} is longer than {LONGEST_NUMBER} characters")
    parts = []
    for part in text.replace("−", "-").split("/", 1):
        found = DECIMAL.fullmatch(part.strip())
        if not found:
            special = part.strip().lower().lstrip("+-") in ("nan", "inf", "infinity", "oo")
            cause = "must be finite, not" if special else "is not a number:"
            raise BadInput(f"{name} {cause} {brief(text)!r}")
        if found["exponent"] and Decimal(found["exponent"]).copy_abs() > LARGEST_EXPONENT:
            raise BadInput(f"{name} has an exponent beyond ±{LARGEST_EXPONENT}")
        parts.append(Fraction(Decimal(found[0])))
    if len(parts) == 2 and not parts[1]:
        raise BadInput(f"{name} divides by zero: {brief(text)!r}")
    return parts[0] if len(parts) == 1 else parts[0] / parts[1]


def _of_bounded_size(value: Fraction, name: str) -> Fraction:
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > _MOST_BITS:
        raise BadInput(f"{name} has more than {LONGEST_NUMBER} digits")
    return value


def within(value: Fraction, name: str, least: int, most: int) -> Fraction:
    top, bottom = value.numerator, value.denominator
    if top < least * bottom:
        rule = "must not be negative" if least == 0 else f"must be at least {least:,}"
        raise BadInput(f"{name} {rule}, and is {brief(written(value))}")
    if top > most * bottom:
        raise BadInput(f"{name} must be at most {most:,}, and is {brief(written(value))}")
    return value


def whole_number(value: Any, name: str, least: int, most: int) -> int:
    if type(value) is int and least <= value <= most:
        return value
    number = within(exact(value, name), name, least, most)
    if number.denominator != 1:
        raise BadInput(f"{name} must be a whole number, and is {brief(written(number))}")
    return number.numerator


def written(value: Fraction) -> str:
    """A rational in full: as a decimal if it has one, else as a fraction."""
    top, bottom = value.numerator, value.denominator
    places = bottom.bit_length()
    if bottom == 1:
        return str(Decimal(top))  # `str` refuses very long integers
    if pow(10, places, bottom):
        return f"{Decimal(top)}/{Decimal(bottom)}"
    digits = str(Decimal(abs(top) * 10**places // bottom))
    kept = digits.rstrip("0")
    return str(Decimal(f"{'-' * (top < 0)}{kept}e{len(digits) - len(kept) - places}")).lower()


def brief(text: str) -> str:
    return text if len(text) <= 40 else f"{text[:20]}…{text[-12:]}"
