"""Limits. Every approach is turned into t → ∞, by x = ±t or x = x₀ ± 1/t."""

from collections.abc import Iterable

from .continuity import is_continuous
from .domination import Envelope, Neighbours
from .existence import Known, has_value, require_value
from .growth import expansions, for_large
from .normal import same
from .scales import grows
from .signs import Unmet, positive, require
from .terms import (
    INFINITIES, NEGATIVE_OO, OO, Approach, Condition, Conditions, Range, Rejected, Term, replace,
    unbind, unequal, without,
)  # fmt: skip


def _paths(approach: Approach) -> list[dict[Term, Term]]:
    var, point = approach.var, approach.point
    if point in INFINITIES:
        return [{var: var if point is OO else -var}]
    return [{var: point + sign / var} for sign in (1, -1) if approach.side in (sign, 0)]


def limit(body: Term, approach: Approach, given: Conditions) -> Term:
    """A term or ±oo, for a body that has a value near the point."""
    first, *others = (_at_infinity(replace(body, x), approach.var, given) for x in _paths(approach))
    if first is None or not all(
        x and same_end(first, x, without(approach.var, given)) for x in others
    ):
        raise Rejected("no rule shows that {} exists", approach.of(body))
    return first


def _at_infinity(term: Term, var: Term, given: Conditions) -> Term | None:
    """c + o(1) tends to c, and c·m·(1 + o(1)) to ±∞ if m does."""
    for found in expansions(term, var, given):
        if centred := found.centred():
            return centred[0]
        if (lead := found.leading()) and grows(lead[1], found.given):
            for sign, end in ((1, OO), (-1, NEGATIVE_OO)):
                if positive(sign * lead[0], found.given):
                    return end
    return None


def finite_limit(body: Term, approach: Approach, given: Conditions) -> Term:
    if (found := limit(body, approach, given)) in INFINITIES:
        raise Rejected("{} is infinite", approach.of(body))
    return found


def same_end(one: Term, other: Term, given: Conditions) -> bool:
    infinite = one in INFINITIES or other in INFINITIES
    return one is other or not infinite and same(one, other, given)


def nearby(
    approach: Approach, given: Conditions, terms: Iterable[Term], wanted: Iterable[Condition] = ()
) -> Conditions:
    """What the terms need and what is wanted, as far as it holds close enough to the point."""
    var, point = approach.var, approach.point
    if point in INFINITIES:
        start = [var > 1 if point is OO else var < -1]
    else:
        side = {1: var > point, -1: var < point, 0: unequal(var, point)}[approach.side]
        start = [side, var > point - 1, var < point + 1]
    found = without(var, given) | set(start)
    for term in terms:
        found = _with_needs(term, approach, found)
    for condition in (item for item in wanted if var in item.free):
        found = _with_needs(condition.left - condition.right, approach, found)
        found |= {condition} if _comes_true(condition, approach, found) else set()
    return found


def _with_needs(term: Term, approach: Approach, found: Conditions) -> Conditions:
    while True:
        try:
            require_value(term, found)
        except Unmet as failure:
            if failure.condition not in found and _comes_true(failure.condition, approach, found):
                found |= {failure.condition}
                continue
        except Rejected:
            pass
        return found


def _comes_true(condition: Condition, approach: Approach, found: Conditions) -> bool:
    return has_value(condition.left - condition.right, found) and all(
        for_large(condition.at(path), approach.var, found) for path in _paths(approach)
    )


def end_values(term: Term, over: Range, given: Conditions, known: Known) -> tuple[Term, Term]:
    """The limits, from within, of a term that has a value inside an interval. They may be ±oo."""
    closed = over.enter(given, closed=True)
    plain = has_value(term, closed, known) and is_continuous(term, over.var, closed)
    if not plain and len(over.ends) == 2:
        require(over.lo < over.hi, given, "a limit is taken at an end")
    first, last = (
        replace(term, {over.var: end})
        if plain and end not in INFINITIES
        else limit(term, Approach(over.var, end, side), given)
        for end, side in ((over.lo, 1), (over.hi, -1))
    )
    return first, last


def dominated_limit(term: Term, approach: Approach, given: Conditions) -> Term:
    """The limit goes under the sign, if one integrable bound holds for the body all the way."""
    (over, body), var = unbind(term), approach.var
    if over.var is var or over.var in approach.point.free:
        raise Rejected("{} would be bound twice in {}", over.var, approach.of(term))
    if over.kind == "Sum" and var in over.lo.free | over.hi.free:
        raise Rejected("{} has no values between those at whole ends", term)
    ends = [limit(end, approach, given) if var in end.free else end for end in (over.lo, over.hi)]
    last = Range(over.kind, over.var, *ends)
    # An end that comes from outside is covered by one that is farther out.
    inward = [
        Condition("≤", *pair) if var in pair[place].free and there not in INFINITIES else None
        for there, pair, place in (
            (last.lo, (last.lo, over.lo), 1),
            (last.hi, (over.hi, last.hi), 0),
        )
    ]
    near = nearby(approach, given, [term], filter(None, inward))
    require_value(term, near)
    others = Neighbours(var, near, [term, over.var])
    hull = Range(over.kind, over.var, *(
        there if within is None or within in near else _farther_out(end, within, approach, others)
        for end, there, within in zip((over.lo, over.hi), ends, inward, strict=True)
    ))  # fmt: skip
    require_value(body, inside := hull.enter(others.conditions))

    def extremes(factor: Term, driver: Term) -> list[Term]:
        limit(driver, approach, inside)  # so it is extreme on the way, or else at the end
        return [others.moved(factor), finite_limit(factor, approach, inside)]

    for bound in Envelope(var, over.var, inside, extremes).of(body):
        if not has_value(hull.of(bound), others.conditions):
            raise Rejected("no rule takes the limit of {} term by term", term)
    return last.of(finite_limit(body, approach, last.enter(without(var, given))))


def _farther_out(end: Term, within: Condition, approach: Approach, others: Neighbours) -> Term:
    if not _comes_true(within.negated, approach, others.near):
        raise Rejected("no rule shows from which side {} tends to its limit", end)
    others.conditions |= {within.negated.at({end: (moved := others.moved(end))})}
    return moved
