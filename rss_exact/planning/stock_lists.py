"""The reorder point of one item."""

from functools import partial
from math import ceil

from rss_exact.cases.rows import Row
from rss_exact.numeric.inputs import written
from rss_exact.numeric.precision import bits_for, refine
from rss_exact.numeric.with_arb import Arb
from rss_exact.values import reorder


def reorder_points(
    measure: str, digits: int, backend: str, whole: bool, row: Row, _: dict
) -> list[str]:
    if row.case:
        return reorder.as_written(row.case, row.target, digits, backend, measure, whole)
    assert row.steady and row.target
    s = row.steady.reorder_point(row.target, measure)
    if whole:
        return [str(ceil(s)), written(ceil(s) + row.steady.q), ""]
    levels = (
        refine(partial(Arb.rational, x=x), Arb, bits_for(digits)) for x in (s, s + row.steady.q)
    )
    return [*(level.decimal(digits) for level in levels), ""]
