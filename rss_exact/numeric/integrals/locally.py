"""A curve next to a point: its derivatives, and the values among which a limit has to be."""

from contextlib import suppress
from math import comb, factorial

from flint import acb, arb

from rss_exact.numeric.arithmetic import Arithmetic
from rss_exact.numeric.integrals.curves import Curve, Unbounded
from rss_exact.numeric.integrals.integrands import next_to_zero, on_the_line, value_on
from rss_exact.numeric.integrals.laurent import constant_term
from rss_exact.numeric.integrals.tails import values_beyond

RADII = (3, 8, 20, 50)  # of the discs that are tried, in negative powers of 2


def derivative(ar: Arithmetic, body: Curve, order: int) -> arb:
    """At 0, around which the curve must be analytic.

    The n-th difference over hⁿ is the n-th derivative somewhere in [0, n·h]. If the curve is at
    most M on a disc of radius r, the next derivative is at most (n + 1)!·M/(r/2)ⁿ⁺¹ there.
    """
    value = on_the_line(body)
    for radius in (arb(2) ** -bits for bits in RADII):
        if (most := abs(value(acb(arb(0, radius), arb(0, radius)), True))).is_finite():
            step = radius * arb(2) ** -(ar.precision // (order + 1) + order + 1)
            weights = ((-1) ** (order - n) * comb(order, n) for n in range(order + 1))
            difference = sum(w * value(acb(n * step), False).real for n, w in enumerate(weights))
            steepest = factorial(order + 1) * most / (radius / 2) ** (order + 1)
            return difference / step**order + ar.within(order * step * steepest)
    raise Unbounded("it is not seen to be smooth there")


def last_values(body: Curve, far: bool) -> arb:
    """An interval that holds the limit as t → ∞, or as t → 0 from above, if there is one."""
    with suppress(Unbounded):
        return constant_term(body, far)
    if far:
        for bits in (60, 20):
            with suppress(Unbounded):
                return values_beyond(body, arb(2) ** bits)
        raise Unbounded("it has no known bound far out")
    place = next_to_zero(depth=64)
    return place.plain(value_on(body, place)).real
