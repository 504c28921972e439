"""Whether an integrand is absolutely integrable over every bounded part of its range."""

from collections import defaultdict
from itertools import combinations, product

from .continuity import is_bounded
from .function_table import TABLE, Abs, log
from .polynomials import root, slope
from .signs import nonnegative, nonzero, positive
from .terms import (
    ONE, ZERO, Conditions, Range, Term, arguments, is_defined, replace, split_power, unfold,
)  # fmt: skip
from .trust import trusted

Orders = list[tuple[Term, Term]]  # pairs (p, e), for a bound C·Π|u - p|**e up to logarithms
BOUNDED: list[Orders] = [[]]


@trusted("integrable by comparison")
def is_locally_integrable(body: Term, over: Range, given: Conditions) -> bool:
    """A term is integrable if it is bounded by a sum of integrable ones."""
    bounds = _orders(body, over.var, over.enter(given, closed=True))
    return bounds is not None and all(_has_weak_poles(pairs, over, given) for pairs in bounds)


@trusted("weak poles")
def _has_weak_poles(pairs: Orders, over: Range, given: Conditions) -> bool:
    """Π|u - p|**e is integrable if its poles within the range lie apart, each with e > -1."""
    closed, inside = over.enter(given, closed=True), over.enter(given)
    orders: dict[Term, Term] = defaultdict(lambda: ZERO)
    for point, order in pairs:
        orders[point] += order
    poles = [
        point
        for point, order in orders.items()
        if not nonnegative(order, closed) and not nonzero(over.var - point, closed)
    ]
    weak = all(positive(orders[point] + 1, inside) for point in poles)
    return weak and all(nonzero(one - other, inside) for one, other in combinations(poles, 2))


def _orders(term: Term, var: Term, given: Conditions) -> list[Orders] | None:
    """The term is locally bounded by a sum of these."""
    if var not in term.free:
        return BOUNDED
    if pairs := _power_of_a_line(term, var, given):
        return [pairs]
    if term.head != "*" and is_bounded(term, var, given) or _is_logarithm_of_a_line(term, var):
        return BOUNDED
    if is_defined(term) or term.head is Abs:
        return _orders(term.args[0] if term.head is Abs else unfold(term), var, given)
    if term.head not in ("+", "*"):
        return None
    each = [found for part in term.args if (found := _orders(part, var, given)) is not None]
    if len(each) < len(term.args):
        return None
    return _of_sum(each) if term.head == "+" else _of_product(each)


@trusted("the order at a root")
def _power_of_a_line(term: Term, var: Term, given: Conditions) -> Orders | None:
    """|c·u + d|**e is C·|u - p|**e at its root p, and so is a function whose order is e."""
    line, order = term, ONE
    if term.head == "^":
        line, order = term.args
    elif term.head in TABLE and (tabled := TABLE[term.head].order):
        line, order = term.args[-1], replace(tabled, arguments(term))
    if var not in order.free and (rate := slope(line, var)) and nonzero(rate, given):
        return [(root(line, var), order)]
    return None


@trusted("logarithmic poles")
def _is_logarithm_of_a_line(term: Term, var: Term) -> bool:
    """|log u|**n grows more slowly than any pole, so it leaves e > -1 as it is."""
    base, count = split_power(term)
    return base.head is log and count > 0 and slope(base.args[0], var) is not None


@trusted("orders of a sum")
def _of_sum(each: list[list[Orders]]) -> list[Orders]:
    """|x + y| ≤ |x| + |y|."""
    return [pairs for bounds in each for pairs in bounds]


@trusted("orders of a product")
def _of_product(each: list[list[Orders]]) -> list[Orders]:
    """Bounds multiply, so orders add."""
    return [[pair for pairs in choice for pair in pairs] for choice in product(*each)]
