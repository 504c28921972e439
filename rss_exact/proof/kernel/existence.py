"""Whether a term has a finite real value.

Sums and integrals must have ordered bounds and converge absolutely. An integrand may be undefined
on a null set.
"""

from functools import cache, partial

from .continuity import is_bounded
from .derivatives import derivative
from .domains import needs
from .function_table import TABLE
from .growth import is_integrable
from .integrability import is_locally_integrable
from .normal import normal, same
from .polynomials import slope
from .signs import Unmet, holds, nonzero, require
from .terms import (
    BINDERS, INFINITIES, ZERO, Condition, Conditions, Range, Rejected, Term, integer, is_defined,
    multiply, operands, replace, split_power, subterms, unbind, unequal, unfold,
)  # fmt: skip
from .trust import trusted

Known = frozenset[Term]
NOTHING: Known = frozenset()


class MayDiverge(Rejected):
    def __init__(self, term: Term) -> None:
        super().__init__("open condition: {} must converge", term)


class Undefined(Unmet):
    """A term may be outside its domain. `term` is one that was written, not part of a formula."""

    def __init__(self, condition: Condition, term: Term) -> None:
        super().__init__(condition, "{} must have a value", term)
        self.term = term


@cache
def require_value(term: Term, given: Conditions, known: Known = NOTHING) -> None:
    """Raise unless the term has a value wherever `given` holds. `known` terms have one."""
    if term.total or term in known:
        return
    if term in INFINITIES:
        raise Rejected("{} is not a finite real term", term)
    if term.head in BINDERS:
        _require_convergent(term, given, known)
    elif term.head == "Limit":
        raise Rejected("no rule shows that {} exists", term)
    elif term.head == "Derivative":
        require_value(term.args[0], given)
        slope = derivative(term.args[0], term.args[1], given, require_value)
        try:
            require_value(slope, given)
        except Unmet as failure:
            raise Unmet(failure.condition, "the rule for {} needs it", term) from None
    elif term.head == "If":
        test, then, otherwise = term.args
        require_value(test, given, known)
        for branch, where in ((then, test > 0), (otherwise, test <= 0)):
            if not holds(where.negated, given):
                require_value(branch, given | {where}, known)
    else:
        for part in term.args:
            require_value(part, given, known)
        for condition in () if _is_known_divisor(term, given, known) else needs(term, given):
            require_value(condition.left - condition.right, given, known)
            if not holds(condition, given):
                raise Undefined(condition, term)
        if is_defined(term):
            _require_body(term, given, known)


def _require_body(call: Term, given: Conditions, known: Known) -> None:
    body, function = unfold(call), call.head
    try:
        if not has_value(function.body, frozenset(function.domain)):
            require_value(body, given, known)
    except Undefined as failure:
        raise Undefined(failure.condition, call) from None


@trusted("known divisors")
def _is_known_divisor(term: Term, given: Conditions, known: Known) -> bool:
    """A multiple of something by which a term with a value divides is not 0."""
    base, count = split_power(term)
    others = (other for other, times in map(split_power, known) if times < 0)
    ratios = (normal(base / other, given) for other in others if other.free >= base.free)
    return (
        count < 0
        and not nonzero(base, given)
        and any(ratio.head == "number" and ratio is not ZERO for ratio in ratios)
    )


@cache
def has_value(term: Term, given: Conditions, known: Known = NOTHING) -> bool:
    try:
        require_value(term, given, known)
    except Rejected:
        return False
    return True


def require_ordered(over: Range, given: Conditions, known: Known) -> None:
    """A sum may be empty (hi = lo - 1) and an interval may be a point; neither is reversed."""
    for end in over.ends:
        require_value(end, given, known)
        if over.kind == "Sum":
            require(integer(end), given, "it bounds a sum")
    if len(over.ends) == 2:
        require(over.hi >= over.lo - int(over.kind == "Sum"), given, "the bounds must be in order")


@trusted("null sets")
def almost_everywhere(over: Range, body: Term, given: Conditions) -> Conditions:
    """An integral does not see the single points at which a function has its pole."""
    inside = over.enter(given)
    calls = subterms(body, deep=True) if over.kind == "Integral" else ()
    with_poles = (x for x in calls if x.head in TABLE and x.head.either and TABLE[x.head].order)
    points = {call.args[-1] for call in with_poles if call.args[-1].free <= body.free}
    crossing = [p for p in points if (rate := slope(p, over.var)) and nonzero(rate, inside)]
    return inside | {
        unequal(p, 0) for p in crossing if has_value(p, inside) and not nonzero(p, inside)
    }


@trusted("convergence")
def _require_convergent(term: Term, given: Conditions, known: Known) -> None:
    """A sum or an integral converges if it does on bounded sets and its tails are light, or if it
    is a multiple of one that does.
    """
    over, body = unbind(term)
    require_ordered(over, given, known)
    outside = frozenset(item for item in known if over.var not in item.free)
    require_value(body, almost_everywhere(over, body, given), outside)
    if _is_integrable_within(body, over, given, outside) and _has_light_tails(body, over, given):
        return
    unscaled = over.of(multiply(*(p for p in operands(body, "*") if over.var in p.free)))
    alike = [other for other in known if other.head == over.kind]
    if not any(same(this, other, given) for this in (term, unscaled) for other in alike):
        raise MayDiverge(term)


def _has_light_tails(body: Term, over: Range, given: Conditions) -> bool:
    directions = [sign for sign, end in ((-1, over.lo), (1, over.hi)) if end in INFINITIES]
    tails = (replace(body, {over.var: sign * over.var}) for sign in directions)
    return all(is_integrable(tail, over.var, given) for tail in tails)


@trusted("integrable at an end")
def _is_integrable_within(body: Term, over: Range, given: Conditions, known: Known) -> bool:
    """What is bounded inside is integrable at an end if u = end ± 1/t gives it a light tail."""
    if over.kind == "Sum" or is_locally_integrable(body, over, given):
        return True
    var, inside = over.var, over.enter(given)
    valued = partial(has_value, known=known)
    if not (valued(body, inside) and is_bounded(body, var, inside, valued)):
        return False
    occupied = given | {over.lo < over.hi} if len(over.ends) == 2 else given
    return all(
        is_integrable(replace(body, {var: end + sign / var}) / var**2, var, occupied)
        for sign, end in ((1, over.lo), (-1, over.hi))
        if end not in INFINITIES
    )
