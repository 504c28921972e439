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
from .trust import trusted


def _paths(approach: Approach) -> list[dict[Term, Term]]:
    var, point = approach.var, approach.point
    if point in INFINITIES:
        return [{var: var if point is OO else -var}]
    return [{var: point + sign / var} for sign in (1, -1) if approach.side in (sign, 0)]


@trusted("a limit along its paths", "each side has a limit", "the sides agree")
def limit(body: Term, approach: Approach, given: Conditions) -> Term:
    """A term has a limit at a point if it has one along x₀ ± 1/t, as t → ∞. It may be ±oo."""
    first, *others = (_at_infinity(replace(body, x), approach.var, given) for x in _paths(approach))
    if first is None or not all(
        x and same_end(first, x, without(approach.var, given)) for x in others
    ):
        raise Rejected("no rule shows that {} exists", approach.of(body))
    return first


@trusted("the limit of an expansion", "the rest vanishes", "an infinite one has a known sign")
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


@trusted("near a point", "the condition has a value nearby", "it comes true from each side")
def _comes_true(condition: Condition, approach: Approach, found: Conditions) -> bool:
    """A condition holds near a point if it holds far enough along each path to it."""
    return has_value(condition.left - condition.right, found) and all(
        for_large(condition.at(path), approach.var, found) for path in _paths(approach)
    )


@trusted(
    "values at the ends",
    "a value is put in only where there is one",
    "and only where the term is continuous",
    "else the interval is more than a point",
)
def end_values(term: Term, over: Range, given: Conditions, known: Known) -> tuple[Term, Term]:
    """At an end of an interval, a term tends to its value there, or has its limit from within."""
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


@trusted(
    "dominated convergence",
    "a sum's ends are fixed",
    "each end tends to its limit from one side",
    "the body has a value, and one integrable bound, on a range that holds all the ranges",
    "the body has a finite limit",
)
def dominated_limit(term: Term, approach: Approach, given: Conditions) -> Term:
    """A limit goes under the sign of a sum or an integral."""
    (over, body), var = unbind(term), approach.var
    if over.var is var or over.var in approach.point.free:
        raise Rejected("{} would be bound twice in {}", over.var, approach.of(term))
    if over.kind == "Sum" and var in over.lo.free | over.hi.free:
        raise Rejected("{} has no values between those at whole ends", term)
    ends = [limit(end, approach, given) if var in end.free else end for end in (over.lo, over.hi)]
    last = Range(over.kind, over.var, *ends)
    inward = _from_within(over, last)
    near = nearby(approach, given, [term], inward.values())
    require_value(term, near)
    others, outward = Neighbours(var, near, (term, over.var)), set()
    for place, within in inward.items():
        if within not in near:  # it comes from outside, so an earlier value of it holds it in
            end = (over.lo, over.hi)[place]
            if not _comes_true(within.negated, approach, near):
                raise Rejected("no rule shows from which side {} tends to its limit", end)
            ends[place] = others.moved(end)
            outward.add(within.negated.at({end: ends[place]}))
    hull = Range(over.kind, over.var, *ends)
    require_value(body, inside := hull.enter(others.conditions() | outward))

    def extremes(factor: Term, driver: Term) -> list[Term]:
        limit(driver, approach, inside)  # so it is extreme on the way, or else at the end
        return [others.moved(factor), finite_limit(factor, approach, inside)]

    for bound in Envelope(var, over.var, inside, extremes).of(body):
        if not has_value(hull.of(bound), others.conditions() | outward):
            raise Rejected("no rule takes the limit of {} term by term", term)
    return last.of(finite_limit(body, approach, last.enter(without(var, given))))


def _from_within(over: Range, last: Range) -> dict[int, Condition]:
    """For each end that moves to a finite limit, the condition that it is within the last range."""
    found = {}
    if over.lo is not last.lo and last.lo not in INFINITIES:
        found[0] = last.lo <= over.lo
    if over.hi is not last.hi and last.hi not in INFINITIES:
        found[1] = over.hi <= last.hi
    return found
