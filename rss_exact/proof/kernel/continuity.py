"""Whether a term is continuous, or bounded, as one variable moves within what is given."""

from .domains import needs, settled
from .functions import TABLE
from .signs import all_hold, holds, positive
from .terms import Conditions, Term, arguments, is_defined, replace, split_power, unbind, unfold


def is_continuous(term: Term, var: Term, given: Conditions, valued: bool = False) -> bool:
    """It also has a value there, as far as that depends on `var`; `valued` says so already."""
    if var not in term.free or term is var:
        return True
    if term.head == "Sum":
        return (inner := _one_term(term, var, given)) is not None and is_continuous(*inner, valued)
    if term.head == "Integral":
        return valued and _has_continuous_ends(term, var, given)
    if chosen := is_defined(term) and unfold(term) or settled(term, given):
        return is_continuous(chosen, var, given, valued)
    if not valued and not all(holds(condition, given) for condition in needs(term, given)):
        return False
    parts = (is_continuous(part, var, given, valued) for part in term.args)
    return _is_continuous_operation(term, var, given) and all(parts)


def _one_term(term: Term, var: Term, given: Conditions) -> tuple[Term, Term, Conditions] | None:
    """A sum over a fixed finite range is continuous, or bounded, if each term is."""
    over, body = unbind(term)
    fixed = len(over.ends) == 2 and var not in over.lo.free | over.hi.free
    return (body, var, over.enter(given)) if fixed else None


def _has_continuous_ends(term: Term, var: Term, given: Conditions) -> bool:
    """An integral is continuous in its ends."""
    over, body = unbind(term)
    return var not in body.free and all(is_continuous(end, var, given, True) for end in over.ends)


def _is_continuous_operation(term: Term, var: Term, given: Conditions) -> bool:
    """Arithmetic is continuous where it has a value, but for 0**0; a function as the table says."""
    if term.head == "^" and var in term.args[1].free:
        return positive(term.args[0], given) or positive(term.args[1], given)
    if term.head not in TABLE:
        return term.head in ("+", "*", "^")
    entry, others_move = TABLE[term.head], any(var in part.free for part in term.args[:-1])
    regions = entry.continuous + (() if others_move else entry.continuous_in_last)
    return any(all_hold(where, term, given) for where in regions)


def is_bounded(term: Term, var: Term, given: Conditions, valued: bool = False) -> bool:
    """On each compact set."""
    if is_continuous(term, var, given, valued):
        return True
    if term.head == "Sum":
        return (inner := _one_term(term, var, given)) is not None and is_bounded(*inner, valued)
    if is_defined(term):
        return is_bounded(unfold(term), var, given, valued)
    if term.head in TABLE and (size := TABLE[term.head].size):
        return is_bounded(replace(size, arguments(term)), var, given, valued)
    if term.head in ("+", "*") or split_power(term)[1] > 1:
        return all(is_bounded(part, var, given, valued) for part in term.args)
    return False
