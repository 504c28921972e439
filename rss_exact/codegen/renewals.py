"""Recognising Σ_{k≥1} ∫ f_kb(y) φ(y) dy, for the φ that `numeric.renewal` can integrate."""

from typing import NamedTuple

from rss_exact.codegen.expressions import is_rational
from rss_exact.proof.kernel.function_table import F, f, v
from rss_exact.proof.kernel.polynomials import expanded
from rss_exact.proof.kernel.signs import nonnegative, positive
from rss_exact.proof.kernel.terms import (
    ONE, OO, ZERO, Conditions, Range, Term, multiply, operands, unbind, unfold,
)  # fmt: skip
from rss_exact.proof.language.model import covered, stock
from rss_exact.proof.language.vocabulary import cut, surplus
from rss_exact.proof.tactics.calculus.binders import spread


class Renewal(NamedTuple):
    """φ is Σ c·K_a(level - y) over the parts; without parts it is y**order, and lo is 0."""

    shape: Term
    lo: Term
    hi: Term
    order: int = 0
    level: Term = ZERO
    parts: tuple[tuple[Term, str, Term], ...] = ()


def renewal_form(over: Range, body: Term, given: Conditions) -> Renewal | None:
    if over.lo is not ONE or over.hi is not OO:
        return None
    if body.head in (cut, stock.function(), covered.function()):
        body = unfold(body)
    if body.head is F:
        found: Renewal | None = Renewal(expanded(body.args[0] / over.var), ZERO, body.args[1])
    else:
        found = _integral(body, over.var) if body.head == "Integral" else None
    if not found:
        return None
    numbers = [*found[:3], found.level, *(x for c, _, a in found.parts for x in (c, a))]
    if any(over.var in x.free or not is_rational(x) for x in numbers):
        return None
    ordered = nonnegative(found.lo, given) and nonnegative(found.hi - found.lo, given)
    has_pole = any(kind == "f" for _, kind, _ in found.parts)
    clear = not has_pole or positive(found.level - found.hi, given)
    return found if ordered and clear and positive(found.shape, given) else None


def _integral(term: Term, index: Term) -> Renewal | None:
    over, body = unbind(term)
    densities = [x for x in operands(body, "*") if x.head is f and index in x.free]
    if len(densities) != 1 or densities[0].args[1] is not over.var:
        return None
    rest = multiply(*(x for x in operands(body, "*") if x is not densities[0]))
    shape = expanded(densities[0].args[0] / index)
    if over.var in shape.free:
        return None
    if rest in (ONE, over.var):
        return Renewal(shape, ZERO, over.hi, int(rest is not ONE)) if over.lo is ZERO else None
    parts = spread(rest, over.var)
    if not all(x.head in (f, F, v, surplus) and over.var not in x.args[0].free for _, x in parts):
        return None
    levels = {expanded(x.args[1] + over.var) for _, x in parts}
    if len(levels) != 1 or over.var in (level := levels.pop()).free:
        return None
    listed = tuple((c, x.head.name, x.args[0]) for c, x in parts)
    return Renewal(shape, over.lo, over.hi, 0, level, listed)
