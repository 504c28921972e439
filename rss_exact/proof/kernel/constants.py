"""Rational bounds on an elementary constant, from Arb."""

from functools import cache
from math import prod

from flint import arb, ctx, fmpq

from .function_table import PI, TABLE
from .terms import CLOSED, Term, is_abbreviation, is_integer, unfold

PRECISION = 256
LARGEST_EXPONENT = 10**5  # in bits; a bound beyond it would be too long to compute with
LARGEST_SHAPE = 2000  # beyond it Arb may take long over a function of two arguments


@cache
def bounds(term: Term) -> tuple[fmpq, fmpq] | None:
    with ctx.workprec(PRECISION):
        ball = _ball(term)
    if not ball.is_finite():
        return None
    parts = [part.man_exp() for part in (ball.mid(), ball.rad())]
    if any(abs(exponent) > LARGEST_EXPONENT for _, exponent in parts):
        return None
    centre, radius = (mantissa * fmpq(2) ** int(exponent) for mantissa, exponent in parts)
    return centre - radius, centre + radius


def _ball(term: Term) -> arb:
    """Not a number, for what it cannot enclose."""
    if term.head == "number" or term is PI:
        return arb.pi() if term is PI else arb(term.value)
    if is_abbreviation(term):
        return _ball(unfold(term))
    parts = [] if term.head in CLOSED else [_ball(part) for part in term.args]
    shapes = parts if term.head in TABLE and parts[1:] else ()
    if not all(part.is_finite() for part in parts) or any(abs(x) > LARGEST_SHAPE for x in shapes):
        return arb.nan()
    if term.head in ("+", "*"):
        return arb(sum(parts) if term.head == "+" else prod(parts))
    if term.head == "^" and (is_integer(term.args[1]) or parts[0] > 0):
        return parts[0] ** parts[1]
    return TABLE[term.head].ball(*parts) if term.head in TABLE else arb.nan()
