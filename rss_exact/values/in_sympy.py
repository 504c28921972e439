"""The model's functions for SymPy's `evalf`, `lambdify` and `rewrite`."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import mpmath
import numpy as np
import sympy
from flint import fmpq
from sympy import Add, Dummy, Expr, Float, Piecewise, Sum
from sympy.core.evalf import PrecisionExhausted

from rss_exact.errors import BadInput
from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.inputs import exact
from rss_exact.numeric.precision import GUARD
from rss_exact.proof.kernel.terms import Rejected, number
from rss_exact.proof.language import model, sympy_functions
from rss_exact.proof.language.enclosures import MOST_TERMS, NoValue, Undefined
from rss_exact.proof.language.evaluators import BY_CORNERS
from rss_exact.proof.language.sympy_functions import Named
from rss_exact.proof.language.translation import read, sure
from rss_exact.proof.theory import theorem
from rss_exact.values.arrays import over_arrays
from rss_exact.values.evaluation import blamed
from rss_exact.values.expressions import STEPS, enclosed, value_of


def evaluated(expression: Expr, precision: int, quickly: bool = False) -> Expr | None:
    """A float means the decimal that it prints as. `quickly` does without theorems."""
    if expression.free_symbols:
        return None
    try:
        if expression in (foreign := {part: Dummy() for part in _foreign(expression)}):
            return _term_by_term(expression, precision)
        term = sure(read(expression.xreplace(foreign) if foreign else expression))
    except (Rejected, BadInput):
        return _term_by_term(expression, precision)
    point = {**BY_CORNERS, **{read(x): partial(_by_sympy, part) for part, x in foreign.items()}}
    with suppress(NoValue):
        bits = precision + 8
        value = enclosed(term, point, bits, STEPS // 4) if quickly else value_of(term, point, bits)
        return Float(value.mpf(precision), precision=precision) if value.centre[0] else sympy.S.Zero
    return None


def _foreign(expression: sympy.Basic) -> list[Expr]:
    """The constants in it that are not of our language, such as zeta(3)."""
    try:
        read(expression)
    except Rejected:
        inner = [part for x in expression.args for part in _foreign(x)]
        return inner or [expression] * bool(getattr(expression, "is_number", False))
    return []


def _by_sympy(constant: Expr, ar: Arithmetic) -> Number:
    with suppress(PrecisionExhausted):
        if (found := constant.evalf(ar.precision // 3 + 5, strict=True)).is_Float:
            negative, mantissa, exponent, _ = found._mpf_
            centre = ar.real((-1) ** negative * int(mantissa)) * ar.real(2) ** exponent
            return centre * (1 + ar.within(fmpq(1, 2**ar.precision)))
    raise NoValue(f"SymPy gives {constant} no real value")


def _term_by_term(expression: Expr, precision: int) -> Expr | None:
    """A short sum with something else of SymPy's in it, such as a Piecewise of the index."""
    if not isinstance(expression, Sum):
        return None
    *inner, (index, lo, hi) = expression.limits
    if not (lo.is_Integer and hi.is_Integer and 0 <= hi - lo < MOST_TERMS):
        return None
    body = Sum(expression.function, *inner) if inner else expression.function
    with suppress(PrecisionExhausted):
        total = Add(*(body.subs(index, n) for n in range(lo, hi + 1)))
        found = total.evalf(precision // 3 + 5, strict=True)
        return found if found.is_Float or found == 0 else None
    return None


def computed(kind: type[Named], values: Sequence[Any], doubles: bool) -> Any:
    """An mpf at mpmath's precision; or doubles, broadcast over arrays."""
    names = [parameter.name for parameter in kind.parameters]

    def one(point: Sequence[Any], bits: int) -> mpmath.mpf:
        # `plot` passes complex numbers, and leaves a gap where it gets no number back.
        is_plotted = any(isinstance(x, complex | np.complexfloating | mpmath.mpc) for x in point)
        if is_plotted and not all(getattr(x, "imag", 0) == 0 for x in point):
            return mpmath.nan
        point = [getattr(x, "real", x) for x in point] if is_plotted else point
        inputs = [exact(x, name) for x, name in zip(point, names, strict=True)]
        call = kind.function()(*(number(*x.as_integer_ratio()) for x in inputs))
        try:
            return value_of(call, BY_CORNERS, bits + GUARD).mpf(bits)
        except NoValue as failure:
            if is_plotted and isinstance(failure, Undefined):
                return mpmath.nan
            raise BadInput(blamed(failure, call)) from None

    if not doubles and not any(map(np.ndim, values)):
        return one(values, mpmath.mp.prec)
    return over_arrays(
        lambda **point: one(list(point.values()), 53), dict(zip(names, values, strict=True))
    )[()]


def with_uppergamma(call: Named) -> Expr | None:
    """In SymPy's own functions, on the whole of the domain."""
    if isinstance(call, sympy_functions.f | sympy_functions.F):
        a, x = call.args
        if isinstance(call, sympy_functions.f):
            return Piecewise((0, x < 0), (x ** (a - 1) * sympy.exp(-x) / sympy.gamma(a), True))
        tail = sympy.uppergamma(a, x) / sympy.gamma(a)
        return Piecewise((0, x < 0), (1, sympy.Eq(a, 0)), (1 - tail, True))
    if claim := {sympy_functions.v: "loss", model.M: "6.3"}.get(type(call)):
        parameters, formula = theorem(claim).lhs.args, theorem(claim).rhs
    elif call.body is not None:
        parameters, formula = call.parameters, call.body
    else:
        return None
    values = dict(zip(parameters, call.args, strict=True))
    return formula.subs(values, simultaneous=True).rewrite(sympy.uppergamma)
