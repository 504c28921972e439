"""Whether a term is continuous, or bounded, as one variable moves within what is given.

Continuity is on the points at which the term has a value. Whether it has one is another question.
"""

from collections.abc import Callable

from .domains import needs, settled
from .function_table import TABLE
from .signs import all_hold, holds, positive
from .terms import (
    BINDERS, Conditions, Term, arguments, is_defined, replace, split_power, unbind, unfold, without,
)  # fmt: skip
from .trust import trusted

HasValue = Callable[[Term, Conditions], bool]  # wherever the conditions hold


def is_continuous(term: Term, var: Term, given: Conditions) -> bool:
    if var not in term.free or term is var:
        return True
    if term.head in BINDERS:
        return (_continuous_sum if term.head == "Sum" else _continuous_ends)(term, var, given)
    if formula := _formula(term, given):
        return is_continuous(formula, var, given)
    return _continuous_composition(term, var, given)


def _formula(term: Term, given: Conditions) -> Term | None:
    return unfold(term) if is_defined(term) else settled(term, given)


def _has_fixed_length(term: Term, var: Term) -> bool:
    over = unbind(term)[0]
    return len(over.ends) == 2 and var not in over.lo.free | over.hi.free


@trusted("continuity of a sum", "its range is finite and fixed", "each term is continuous")
def _continuous_sum(term: Term, var: Term, given: Conditions) -> bool:
    """A sum is continuous."""
    over, body = unbind(term)
    return _has_fixed_length(term, var) and is_continuous(body, var, over.enter(given))


@trusted(
    "continuity in the ends",
    "the body does not move",
    "the ends are continuous",
    "one end is fixed, or the ends stay apart, or the body is bounded on every bounded set",
)
def _continuous_ends(term: Term, var: Term, given: Conditions) -> bool:
    """An integral is continuous in its ends."""
    over, body = unbind(term)
    if var in body.free or not all(is_continuous(end, var, given) for end in over.ends):
        return False
    # Else the range could shrink onto a pole: from x to 2x, 1/u gives log 2, but 0 at x = 0.
    one_is_fixed = var not in over.lo.free & over.hi.free
    return (
        one_is_fixed
        or positive(over.hi - over.lo, given)
        or is_bounded(body, over.var, without(over.var, given))
    )


@trusted(
    "continuity of a composition",
    "the arguments are continuous",
    "a power whose exponent moves stays away from 0**0",
    "a function stays in a region where the table has it continuous",
)
def _continuous_composition(term: Term, var: Term, given: Conditions) -> bool:
    """Sums, products, powers and the functions of the table are continuous."""
    if term.head == "^" and var in term.args[1].free:
        outer = positive(term.args[0], given) or positive(term.args[1], given)
    elif term.head in TABLE:
        entry, others_move = TABLE[term.head], any(var in part.free for part in term.args[:-1])
        regions = entry.continuous + (() if others_move else entry.continuous_in_last)
        outer = any(all_hold(where, term, given) for where in regions)
    else:
        outer = term.head in ("+", "*", "^")
    return outer and all(is_continuous(part, var, given) for part in term.args)


def is_bounded(term: Term, var: Term, given: Conditions, has_value: HasValue | None = None) -> bool:
    """On each compact set. A caller may have a test for values that sees more than ours."""
    has_value = has_value or (lambda part, there: _stays_in_domain(part, var, there))
    if _bounded_by_continuity(term, var, given, has_value):
        return True
    return _bounded_by_parts(term, var, given, has_value)


@trusted("extreme values", "it has a value on the whole set", "it is continuous")
def _bounded_by_continuity(term: Term, var: Term, given: Conditions, has_value: HasValue) -> bool:
    """A term is bounded on a compact set."""
    return var not in term.free or is_continuous(term, var, given) and has_value(term, given)


@trusted("bounded parts", "each part is bounded", "a sum's range is finite and fixed")
def _bounded_by_parts(term: Term, var: Term, given: Conditions, has_value: HasValue) -> bool:
    """Sums, products and positive whole powers are bounded, and so is a function by its size."""
    if term.head == "Sum":
        over, body = unbind(term)
        return _has_fixed_length(term, var) and is_bounded(body, var, over.enter(given), has_value)
    if is_defined(term):
        return is_bounded(unfold(term), var, given, has_value)
    if term.head in TABLE and (size := TABLE[term.head].size):
        return is_bounded(replace(size, arguments(term)), var, given, has_value)
    is_polynomial = term.head in ("+", "*") or split_power(term)[1] > 1
    return is_polynomial and all(is_bounded(part, var, given, has_value) for part in term.args)


def _stays_in_domain(term: Term, var: Term, given: Conditions) -> bool:
    """Whether each part that moves has what it needs. An integral would need more."""
    if var not in term.free or term is var:
        return True
    if term.head == "Sum":
        over, body = unbind(term)
        return _has_fixed_length(term, var) and _stays_in_domain(body, var, over.enter(given))
    if formula := _formula(term, given):
        return _stays_in_domain(formula, var, given)
    return (
        (term.head in ("+", "*", "^") or term.head in TABLE)
        and all(holds(condition, given) for condition in needs(term, given))
        and all(_stays_in_domain(part, var, given) for part in term.args)
    )
