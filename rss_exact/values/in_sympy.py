"""The model's functions for SymPy's `evalf`, `lambdify` and `rewrite`."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import mpmath
import numpy as np
import sympy
from sympy import Expr, Float, Piecewise, Rational

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import exact
from rss_exact.numeric.precision import GUARD, Value, refine
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.functions import TABLE
from rss_exact.proof.kernel.terms import (
    Rejected,
    Term,
    arguments,
    is_defined,
    number,
    rebuilt,
    subterms,
    unfold,
)  # fmt: skip
from rss_exact.proof.language import functions, model
from rss_exact.proof.language.enclosures import NoValue, enclose
from rss_exact.proof.language.evaluators import EVALUATORS
from rss_exact.proof.language.functions import Named
from rss_exact.proof.language.laws import is_expected
from rss_exact.proof.language.points import meets
from rss_exact.proof.language.translation import read_term
from rss_exact.proof.tactics.calculus import evaluate
from rss_exact.proof.tactics.matching import by_lemma
from rss_exact.proof.tactics.rewriting import attempt, definition, repeated, throughout
from rss_exact.proof.theory import theorem
from rss_exact.values.arrays import over_arrays

# The quantities without an evaluator, and the claims that reduce them to those with one.
REDUCED = {
    model.p: "3.3",
    model.pg: "g g-k1 2.1",
    model.ph: "3.5 3.5-k1 real-parts def-h",
    model.excess: "real-parts",
    model.short: "real-parts",
    model.M: "6.4",
    model.pg_theta: "scale-parts",
    model.ph_theta: "scale-parts",
    model.v_theta: "scale-parts",
    model.beta_theta: "safety-factor",
}
_CLAIMS = {kind.function(): claims.split() for kind, claims in REDUCED.items()}


def value_of(term: Term, bits: int) -> Value:
    """Of a term without symbols. It raises NoValue where none is found."""
    try:
        term = _explicit(term) if _is_abstract(term) else term
        return refine(lambda ar: enclose(term, EVALUATORS, ar), Arb, bits, 0, {}, 8 * bits + 4000)
    except (BadInput, Rejected, ZeroDivisionError):
        raise NoValue from None


def _explicit(term: Term) -> Term:
    """Each part by itself, as it is the enclosure that shows that a divisor is not 0."""
    if is_defined(term) and not term.head.body.height and not is_expected(term):
        inputs = arguments(term)
        if all(meets(condition.at(inputs)) for condition in term.head.domain):
            return _explicit(unfold(term))
    if term.head in ("+", "*", "^", *TABLE):
        return rebuilt(term, map(_explicit, term.args))
    return found.rhs if (found := _reduced(term, Context())) else term


def _is_abstract(term: Term) -> bool:
    def needs_theorems(part: Term) -> bool:
        hidden = is_defined(part) and part.head not in EVALUATORS and _is_abstract(part.head.body)
        return hidden or part.head in (*_CLAIMS, "Derivative", "Limit") or is_expected(part)

    return any(map(needs_theorems, subterms(term, deep=True)))


def _one_step(term: Term, given: Context) -> Fact | None:
    if term.head in _CLAIMS:
        return by_lemma(term.head, *_CLAIMS[term.head])(term, given)
    if term.head in ("Derivative", "Limit") or is_expected(term):
        return evaluate(term, given)
    return definition(term, given) if is_defined(term) and _is_abstract(term) else None


_reduced = repeated(throughout(attempt(_one_step)))


def evaluated(call: Expr, precision: int) -> Expr | None:
    """A float means the decimal that it prints as."""
    if call.free_symbols:
        return None
    parts = call.args if isinstance(call, Named) else ()
    digits = precision // 3 + 30
    close = {x: x.evalf(digits) for x in parts if not x.is_Rational and not x.is_Float}
    with suppress(NoValue, Rejected, TypeError):
        call = call.xreplace(close)
        call = call.xreplace({x: Rational(str(x)) for x in call.atoms(Float)})
        value = value_of(read_term(call), precision + 8)
        return Float(value.mpf(precision), precision=precision) if value.centre[0] else sympy.S.Zero
    return None


def computed(kind: type[Named], values: Sequence[Any], doubles: bool) -> Any:
    """An mpf at mpmath's precision; or doubles, broadcast over arrays."""
    names = [parameter.name for parameter in kind.parameters]

    def one(point: Sequence[Any], bits: int) -> mpmath.mpf:
        inputs = [exact(x, name) for x, name in zip(point, names, strict=True)]
        call = kind.function()(*(number(*x.as_integer_ratio()) for x in inputs))
        try:
            return value_of(call, bits + GUARD).mpf(bits)
        except NoValue:
            raise BadInput(f"no value of {call} is found") from None

    if not doubles and not any(map(np.ndim, values)):
        return one(values, mpmath.mp.prec)
    return over_arrays(
        lambda **point: one(list(point.values()), 53), dict(zip(names, values, strict=True))
    )[()]


def with_uppergamma(call: Named) -> Expr | None:
    """In SymPy's own functions, on the whole of the domain."""
    if isinstance(call, functions.f | functions.F):
        a, x = call.args
        if isinstance(call, functions.f):
            return Piecewise((0, x < 0), (x ** (a - 1) * sympy.exp(-x) / sympy.gamma(a), True))
        tail = sympy.uppergamma(a, x) / sympy.gamma(a)
        return Piecewise((0, x < 0), (1, sympy.Eq(a, 0)), (1 - tail, True))
    if claim := {functions.v: "loss", model.M: "6.3"}.get(type(call)):
        parameters, formula = theorem(claim).lhs.args, theorem(claim).rhs
    elif call.body is not None:
        parameters, formula = call.parameters, call.body
    else:
        return None
    values = dict(zip(parameters, call.args, strict=True))
    return formula.subs(values, simultaneous=True).rewrite(sympy.uppergamma)
