"""`rss_exact.evaluate`: the values that a user names, and the part to blame for a refusal."""

from collections.abc import Mapping
from typing import Any

import mpmath
import sympy
from flint import fmpq
from sympy.core.assumptions import check_assumptions

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import brief, exact
from rss_exact.numeric.precision import as_mpf, bits_for
from rss_exact.proof.kernel.terms import Function, Rejected, Term, is_defined, subterms
from rss_exact.proof.language.enclosures import NoValue, Undefined
from rss_exact.proof.language.sympy_functions import FAMILIES
from rss_exact.proof.language.translation import read, sure
from rss_exact.values.arrays import DIGITS, is_array, over_arrays
from rss_exact.values.expressions import value_of


def evaluate(expression: Any, /, digits: int | None = None, **values: Any) -> Any:
    """Certified digits of an expression of the derivation language, as an mpf.

    Values go by the symbols' names, and are read as by `fill_rate`: arrays give doubles.
    A family takes a list. Values that the expression does not need are ignored.

    >>> from rss_exact.derive import F, f, x
    >>> print(evaluate(f(2, x) / (1 - F(2, x)), x=700))
    0.998573466476462
    """
    term, symbols = _read(expression)
    families = _families(term)
    if missing := sorted({x.name for x in (*symbols, *families)} - values.keys()):
        raise BadInput(f"no value is given for {', '.join(missing)}")
    members = {family: _members(family, values[family.name]) for family in families}

    def at(digits: int | None, /, **named: Any) -> mpmath.mpf:
        point = {read(var): _rational(var, named[var.name]) for var in symbols}
        try:
            return as_mpf(value_of(term, point | members, bits_for(digits)), digits)
        except NoValue as failure:
            raise BadInput(blamed(failure, term)) from None

    inputs = {var.name: values[var.name] for var in symbols}
    if any(map(is_array, inputs.values())):
        return over_arrays(lambda **named: at(digits or DIGITS, **named), inputs)
    return at(digits, **inputs)


def _read(expression: Any) -> tuple[Term, list[sympy.Symbol]]:
    try:
        if not isinstance(written := sympy.sympify(expression, strict=True), sympy.Expr):
            raise TypeError
        term = sure(read(written))
    except (sympy.SympifyError, TypeError):
        raise BadInput(
            f"evaluate takes a SymPy expression, not {brief(repr(expression))}"
        ) from None
    except Rejected as failure:
        raise BadInput(str(failure)) from None
    return term, sorted(written.free_symbols, key=str)


def _rational(var: sympy.Symbol, value: Any) -> fmpq:
    top, bottom = exact(value, var.name).as_integer_ratio()
    if check_assumptions(sympy.Rational(top, bottom), var) is False:
        raise BadInput(f"{var.name} = {brief(str(value))} is against the symbol's own assumptions")
    return fmpq(top, bottom)


def _families(term: Term) -> set[Function]:
    calls = [part for part in subterms(term, deep=True) if is_defined(part)]
    inner = (_families(call.head.body) for call in calls if call.head not in FAMILIES)
    return {call.head for call in calls if call.head in FAMILIES}.union(*inner)


def _members(family: Function, values: Any) -> list[fmpq]:
    if isinstance(values, str | Mapping) or not is_array(values):
        raise BadInput(f"{family.name} must be a list of numbers")
    found = [fmpq(*exact(x, family.name).as_integer_ratio()) for x in values]
    sign, words = FAMILIES[family]
    if not all(x > 0 or x == 0 and sign == ">=" for x in found):
        raise BadInput(f"each {family.name} must be {words}")
    return found


def blamed(failure: NoValue, term: Term) -> str:
    """The innermost part that the user wrote."""
    written = set(subterms(term, deep=True))
    part = next((x for x in failure.parts if x in written), term)
    if "steps" in failure.why:  # the last small part is no more to blame than the others
        part = next((x for x in failure.parts if x in written and x.height), part)
    what = "has no value" if isinstance(failure, Undefined) else "cannot be enclosed"
    return f"{part} {what}: {failure.why or 'it may have no value here'}"
