"""What a power or a function asks of its arguments, and which line of the table applies to it."""

from collections.abc import Iterable

from .function_table import TABLE, Case
from .signs import all_hold, nonnegative, nonzero, positive, whole
from .terms import Condition, Conditions, Function, Term, arguments, replace, unequal
from .trust import trusted


@trusted("domains")
def needs(term: Term, given: Conditions) -> list[Condition]:
    """A negative base needs a whole exponent, and the base 0 one that is not negative; 0**0 is 1. A
    function needs its domain.
    """
    if term.head == "^":
        base, exponent = term.args
        if whole(exponent, given):
            return [] if nonnegative(exponent, given) else [unequal(base, 0)]
        return [
            base >= 0 if nonnegative(exponent, given) and not nonzero(base, given) else base > 0
        ]
    if not isinstance(term.head, Function):
        return []
    either = term.head.either or ((),)
    chosen = next((where for where in either[:-1] if all_hold(where, term, given)), either[-1])
    return [condition.at(arguments(term)) for condition in (*term.head.domain, *chosen)]


def first_case(cases: Iterable[Case], call: Term, given: Conditions) -> Term | None:
    met = (case.value for case in cases if all_hold(case.where, call, given))
    return (value := next(met, None)) and replace(value, arguments(call))


def settled(term: Term, given: Conditions) -> Term | None:
    """The formula or the branch that the conditions select, for a term that has several."""
    if term.head == "If":
        test, then, otherwise = term.args
        return then if positive(test, given) else otherwise if nonnegative(-test, given) else None
    return first_case(TABLE[term.head].values, term, given) if term.head in TABLE else None
