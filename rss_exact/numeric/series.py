"""Infinite sums of terms that are not negative, cut off on a proved bound."""

from collections.abc import Callable, Iterable

from rss_exact.errors import BadInput
from rss_exact.numeric.arithmetic import Arithmetic, Number

MOST_TERMS = 10**7
STRIDE = 8  # a bound costs as much as many terms


def series(
    ar: Arithmetic, start: int, terms: Iterable[Number], tail: Callable[[Number], Number | None]
) -> Number:
    """`tail(n)` bounds the sum from index n on, or is None where its theorem does not apply.

    The bound goes into the interval, so the result is right wherever the summing stops.
    """
    total, due = ar.real(0), start + STRIDE
    for following, term in enumerate(terms, start + 1):
        total += term
        if following == due:
            due += STRIDE
            bound = tail(ar.ratio(following)) if ar.negligible(term, total) else None
            if bound is not None and ar.negligible(bound, total):
                return total + ar.within(bound)
            if following - start > MOST_TERMS:
                break
    raise BadInput(f"a series needs more than {MOST_TERMS:,} terms")
