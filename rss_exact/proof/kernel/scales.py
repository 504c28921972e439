"""How fast a function of t grows or decays as t → ∞.

A scale is exp(Σ c·b), over constants c and bases b that tend to +∞. A basis is a scale again, or an
integer n, which stands for the (n + 1)-fold logarithm of t: so t is {(0, 1)}, log t is {(1, 1)},
and exp(-t) is {(t, -1)}. Every scale is positive, and monotone from some t on.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from .function_table import exp, log
from .normal import normal
from .signs import nonnegative, positive
from .terms import ONE, ZERO, Conditions, Term, multiply
from .trust import trusted

Scale = frozenset[tuple["Basis", Term]]
Basis = int | Scale

UNIT: Scale = frozenset()
T: Scale = frozenset([(0, ONE)])
# A basis that grows as slowly as need be, so that O(SMALL) is o(1). It occurs only in bounds.
_SLOWEST = 1000
SMALL: Scale = frozenset([(_SLOWEST, -ONE)])


def exponential(pairs: Iterable[tuple[Basis, Term]], given: Conditions) -> Scale:
    total: dict[Basis, Term] = defaultdict(lambda: ZERO)
    for basis, coefficient in pairs:
        total[_shortest(basis)] += coefficient
    reduced = ((basis, normal(coefficient, given)) for basis, coefficient in total.items())
    return frozenset(pair for pair in reduced if pair[1] is not ZERO)


def _shortest(basis: Basis) -> Basis:
    if not isinstance(basis, int) and len(basis) == 1:
        ((inner, coefficient),) = basis
        if isinstance(inner, int) and inner > 0 and coefficient is ONE:
            return inner - 1
    return basis


def as_scale(basis: Basis) -> Scale:
    return frozenset([(basis + 1, ONE)]) if isinstance(basis, int) else basis


@cache
def product(one: Scale, other: Scale, given: Conditions) -> Scale:
    return exponential([*one, *other], given) if one and other else one or other


@cache
def raised(scale: Scale, exponent: Term, given: Conditions) -> Scale:
    return exponential(((basis, c * exponent) for basis, c in scale), given)


def ratio(top: Scale, bottom: Scale, given: Conditions) -> Scale:
    return product(top, raised(bottom, -ONE, given), given)


@cache
@trusted("comparison of rates")
def outgrows(one: Basis, other: Basis, given: Conditions) -> bool:
    """Each logarithm outgrows the next; else b outgrows b' if b'/b vanishes."""
    if isinstance(one, int) and isinstance(other, int):
        return one < other
    return vanishes(ratio(as_scale(other), as_scale(one), given), given)


def _decisive(scale: Scale, given: Conditions) -> list[Basis]:
    """The bases with c < 0 that outgrow every basis whose c may be positive."""
    rising = [basis for basis, c in scale if not nonnegative(-c, given)]
    falling = (basis for basis, c in scale if basis not in rising and positive(-c, given))
    return [basis for basis in falling if all(outgrows(basis, other, given) for other in rising)]


@cache
@trusted("vanishing scales")
def vanishes(scale: Scale, given: Conditions) -> bool:
    """exp(Σ c·b) → 0 if a basis with c < 0 outgrows each whose c may be positive."""
    return bool(_decisive(scale, given))


def grows(scale: Scale, given: Conditions) -> bool:
    return vanishes(raised(scale, -ONE, given), given)


@cache
@trusted("bounded scales")
def is_bounded(scale: Scale, given: Conditions) -> bool:
    """exp(Σ c·b) is bounded if it vanishes, or if no c is positive."""
    return all(nonnegative(-c, given) for _, c in scale) or vanishes(scale, given)


@trusted("integrable scales")
def is_integrable(scale: Scale, given: Conditions) -> bool:
    """m(t) is integrable far out if t·m(t) = O(t**-ε) for some ε > 0."""
    decisive = _decisive(product(scale, T, given), given)
    return any(basis == 0 or outgrows(basis, 0, given) for basis in decisive)


def symbols_of(basis: Basis) -> frozenset[Term]:
    if isinstance(basis, int):
        return frozenset()
    return frozenset().union(*(symbols_of(inner) | c.free for inner, c in basis))


def at(scale: Scale, point: Term) -> Term | None:
    """The scale as a term, with a point for t. One that holds SMALL has none."""
    parts = []
    for basis, coefficient in scale:
        if isinstance(basis, int):
            inner = point if basis < _SLOWEST - 1 else None
            for _ in range(basis + 1):
                inner = inner and log(inner)
        else:
            inner = at(basis, point)
        if inner is None:
            return None
        parts.append(exp(coefficient * inner))
    return multiply(*parts)
