"""A limit on the work for an enclosure, counted in steps, so that it is the same on every machine.

A step is about one operation on balls, at a modest precision.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from flint import ctx

from rss_exact.errors import BadInput

MODEST = 1500  # bits, up to which Python's own overhead is most of a step


class Spent(BadInput):
    """The work that was allowed has been done."""


@dataclass
class Allowance:
    steps: float
    used: float = 0


_current: ContextVar[Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def effort(steps: float) -> Iterator[Allowance]:
    """The block may take so many steps, whatever a block around it may."""
    token = _current.set(allowance := Allowance(steps))
    try:
        yield allowance
    finally:
        _current.reset(token)


def spend(steps: float) -> None:
    """Before the work is done. Work that is refused is not charged."""
    if (allowance := _current.get()) is None:
        return
    if ctx.prec > MODEST:
        steps *= (ctx.prec / MODEST) ** 1.5
    if allowance.used + steps > allowance.steps:
        raise Spent("it takes too many steps")
    allowance.used += steps
