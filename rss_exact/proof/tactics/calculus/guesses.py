"""SymPy's guesses, which the kernel then checks. It could search for hours, so it is cut short."""

import sys
from functools import cache
from inspect import CO_GENERATOR
from itertools import count
from types import FrameType
from typing import Any

from sympy import Expr, integrate

from rss_exact.proof.tactics.attempts import spend

MOST_CALLS = 600_000  # of functions in Python, which are the same in number on every machine
CALLS_IN_AN_ATTEMPT = 50


class _Enough(BaseException):
    """No `except Exception` in SymPy can catch it."""


def antiderivative(body: Expr, var: Expr) -> Expr | None:
    found, calls = _integrated(body, var)
    spend(1 + calls // CALLS_IN_AN_ATTEMPT)  # each time, so that no verdict turns on the cache
    return found


@cache
def _integrated(body: Expr, var: Expr) -> tuple[Expr | None, int]:
    calls, tracer = count(), sys.gettrace()

    def counting(frame: FrameType, *_: Any) -> None:
        # A generator may be in the act of closing, and would swallow the exception.
        if next(calls) > MOST_CALLS and not frame.f_code.co_flags & CO_GENERATOR:
            raise _Enough

    try:
        sys.settrace(counting)
        found = integrate(body, var, conds="none", meijerg=False)
    except (Exception, _Enough):  # SymPy fails in many ways, and each means that it has no guess
        found = None
    finally:
        sys.settrace(tracer)
    return found, next(calls)
