"""E(T), E(K) and β in s and q for one b and d, by putting theorems into theorems."""

from dataclasses import dataclass
from typing import Any

from sympy import And, Expr, Rational, Sum, Symbol, exp, factor, gamma, uppergamma
from sympy.logic.boolalg import Boolean

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import exact, whole_number, within
from rss_exact.proof.language.model import EK, ET
from rss_exact.proof.language.printing import latex
from rss_exact.proof.language.sympy_functions import F, S, a, alpha, b, d, j, k, q, s, v, x
from rss_exact.proof.theory import theorem

LARGEST_B, LARGEST_D = 24, 100


@dataclass(frozen=True)
class ClosedForm:
    """SymPy expressions in the plain symbols s and q, and the range in which they hold."""

    holds_for: Boolean
    expected_shortage: Expr
    expected_cycle_length: Expr
    fill_rate: Expr

    def _repr_latex_(self) -> str:
        sides = (self.expected_shortage, self.expected_cycle_length, self.fill_rate)
        names = ("E(T)", "E(K)", r"\beta")
        rows = (f"{name} &= {latex(x)}" for name, x in zip(names, sides, strict=True))
        lines = " \\\\\n".join(rows)
        return f"For ${latex(self.holds_for)}$:\n\\begin{{align*}}\n{lines}\n\\end{{align*}}"


class _Forms(list[ClosedForm]):
    def _repr_latex_(self) -> str:
        return "\n".join(form._repr_latex_() for form in self)


def closed_form(b: Any, d: Any) -> list[ClosedForm]:
    """The formulas for s ≥ 0, for s < 0 ≤ S and for S < 0, with no infinite sum and no i.

    b is an integer. For an integer d they are elementary; otherwise they hold `uppergamma`.

    >>> closed_form(b=1, d=0)[0].fill_rate
    1 - exp(-s)/(q + 1)
    """
    if exact(b, "b").denominator != 1:
        raise BadInput("a closed form needs an integer b: otherwise E(K) is an infinite series")
    lead = within(exact(d, "d"), "d", 0, LARGEST_D)
    review = whole_number(b, "b", 1, LARGEST_B)
    return _Forms(_specialise(review, Rational(*lead.as_integer_ratio())))


def _specialise(review: int, lead: Rational) -> list[ClosedForm]:
    values = {b: Rational(review), d: lead}
    length = _finite((_right("cycle-demand") / b).xreplace(values))
    shortage = _finite(_right("3.6").xreplace(values))
    forms = []
    for holds, negative in ((s >= 0, ()), (And(s < 0, S >= 0), (s,)), (S < 0, (s, S))):
        lost = shortage.xreplace({call: _loss(call, negative) for call in shortage.atoms(v)})
        rate = _right("2.3").xreplace({ET: lost, EK: length, b: values[b]})
        # Here β is exactly 0, but SymPy cannot be relied on to see the cosines cancel.
        rate = rate if S not in negative else _right("no-stock")
        plain = {symbol: Symbol(symbol.name) for symbol in (s, q)}
        parts = (And(holds, q >= 0), lost, length, rate)
        forms.append(ClosedForm(*(part.xreplace(plain) for part in parts)))
    return forms


def _right(claim_id: str, part: int = 0) -> Expr:
    return theorem(claim_id).theorems[part].rhs


def _written_out(term: Expr) -> Expr:
    def terms(series: Sum) -> Expr:
        ((var, lo, hi),) = series.limits
        return sum(series.function.xreplace({var: Rational(n)}) for n in range(lo, hi + 1))

    return term.replace(lambda part: isinstance(part, Sum), terms)


def _finite(term: Expr) -> Expr:
    term = _written_out(term)
    weights = {
        call: _written_out(_right("alpha-finite").xreplace({j: call.args[0], b: call.args[1]}))
        for call in term.atoms(alpha)
    }
    return term.xreplace(weights)


def _loss(call: Expr, negative: tuple[Expr, ...]) -> Expr:
    shape, point = call.args

    def distribution(a: Rational) -> Expr:
        if point in negative or a == 0:
            return Rational(int(point not in negative))
        if a.is_Integer:
            return _written_out(_right("3.4", 1).xreplace({k: a - 1, q: x}))
        return 1 - uppergamma(a, x) / gamma(a)

    loss = _right("loss").xreplace({a: shape})
    loss = loss.xreplace({part: distribution(part.args[0]) for part in loss.atoms(F)})
    tidy = (
        factor((loss * exp(x)).expand()) * exp(-x)
        if shape.is_Integer and point not in negative
        else loss
    )
    return tidy.xreplace({x: point})
