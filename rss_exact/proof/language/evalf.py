"""SymPy's `evalf` of sums, integrals and differences that hold one of our functions.

SymPy stops a sum at a tiny term, and guesses the error of an integral. A subclass of `Sum` is not
equal to a `Sum`, so the entries of its own table are wrapped. Other expressions pass through.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from sympy import Add, Expr, Integral, Sum

from rss_exact.proof.numbers_for_sympy import in_sympy

_OURS: list[type] = []


def enclosed_by_us(kind: type) -> Any:
    _OURS.append(kind)
    return kind


def _wrapped(theirs: Callable) -> Callable:
    def entry(expression: Expr, precision: int, options: dict) -> Any:
        if not expression.has(*_OURS):
            return theirs(expression, precision, options)
        closed = expression.subs(options["subs"]) if "subs" in options else expression
        found = in_sympy().evaluated(closed, precision, quickly=expression.is_Add)
        if found is not None:
            return found._mpf_ if found else None, None, precision, None
        if expression.is_Add:  # its terms may have values, and it may be exactly 0
            return theirs(expression, precision, options)
        raise NotImplementedError  # it stays as it is

    return entry


_sympys: Any = import_module("sympy.core.evalf")
if not _sympys.evalf_table:
    _sympys._create_evalf_table()
_sympys.evalf_table |= {kind: _wrapped(_sympys.evalf_table[kind]) for kind in (Add, Integral, Sum)}
