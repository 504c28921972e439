"""Exact values of the symbols that certainly meet a set of conditions."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import chain, islice, pairwise
from random import Random
from typing import NamedTuple

from rss_exact.numeric.effort import effort
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.kernel.constants import bounds
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.function_table import exp, log
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import coefficients, factors, root, slope
from rss_exact.proof.kernel.signs import holds
from rss_exact.proof.kernel.terms import (
    HALF, ZERO, Condition, Conditions, Rejected, Term, is_defined, number, operands, replace,
    subterms, symbol,
)  # fmt: skip
from rss_exact.proof.language.conditions import in_order
from rss_exact.proof.language.enclosures import NoValue, Point, enclose, truth

Values = dict[Term, Term]  # each value is a term without symbols
PLAIN = [number(*x) for x in ((1,), (2,), (3,), (3, 2), (1, 2), (7, 3), (5,))]
FAR = [number(n) for n in (0, -1, -2, -7, 8, 13, 21, 22, 34, 55, 101, 257, 1000)]
FAR += [number(n, 1000) for n in (1, 100, -500, -2500, 10500)]
SMALL, LARGE = [number(1, n) for n in (20, 1000, -20)], [*map(number, (21, 40, -21))]
ATTEMPTS = 1500
SHARED_POINTS = 10
PATIENCE = 80  # attempts without a new point, once there has been one
# Steps for conditions with sums or integrals: for one at one point, for one symbol, and in all.
STEPS, STEPS_FOR_A_SYMBOL, STEPS_IN_ALL = 15_000, 30_000, 200_000
NOWHERE: Conditions = frozenset()


class Landmarks(NamedTuple):
    """Values of a symbol at which one of its conditions may turn, and values next to those."""

    between: list[Term]
    whole: list[Term]
    roots: list[Term]
    beside: list[Term]


def points(
    about: Iterable[Term], conditions: Conditions, attempts: int = ATTEMPTS
) -> Iterator[Values]:
    """Plain values first; then far ones, and ones at and around each constant and each edge."""
    terms = [*about, *(side for condition in conditions for side in condition[1:])]
    wide, random = (*PLAIN, *FAR, *_in_sight(terms)), Random(0)

    def choose(attempt: int, var: Term, own: tuple[Condition, ...]) -> tuple[Term | None, float]:
        pool, steps = _pool(var, own, wide if attempt >= 6 else tuple(PLAIN))
        pool = pool[: 1 if not attempt else 4 if attempt < 6 else None]
        return random.choice(pool) if pool else None, steps

    return _chosen(terms, conditions, attempts, random, choose)


def unlike_points(about: Iterable[Term], conditions: Conditions) -> Iterator[Values]:
    """A few that differ in kind: all plain, at edges, small, large or negative; then mixed."""
    terms = [*about, *(side for condition in conditions for side in condition[1:])]
    kinks, random = _in_sight(terms), Random(0)

    def choose(attempt: int, var: Term, own: tuple[Condition, ...]) -> tuple[Term | None, float]:
        _, whole, roots, beside = _landmarks(var, own)
        share = number(random.randrange(1, 13), 13)
        between = [x + share * (y - x) for x, y in pairwise(_rationals_near(roots))]
        plain, far = (random.sample(each, len(each)) for each in (PLAIN, FAR[:7] + kinks))
        plain = between + plain
        edge = [*random.sample(roots, len(roots)), ZERO, *beside[::-1], *whole]
        kinds = (plain, edge, SMALL + edge, LARGE, [-x for x in plain], far)
        first = kinds[attempt] if attempt < len(kinds) else random.choice(kinds)
        first = first if attempt < len(kinds) or first is edge else first[random.randrange(2) :]
        steps = 0.0
        for value in dict.fromkeys([*first, *plain, *whole, *edge]):
            fits, used = _fits(var, value, own)
            if (steps := steps + used) > STEPS_FOR_A_SYMBOL or fits:
                return value if fits else None, steps
        return None, steps

    return _chosen(terms, conditions, 60, random, choose)


def _in_sight(terms: list[Term]) -> list[Term]:
    parts = {part for term in terms for part in subterms(term, deep=True)}
    constants = sorted({abs(part.value) for part in parts if part.head == "number"} - {0})
    return [x for c in map(number, constants) for x in _around(c)]


def _chosen(
    terms: list[Term], conditions: Conditions, attempts: int, random: Random, choose: Callable
) -> Iterator[Values]:
    """The symbols are chosen one by one, so a condition is solved for the last of its symbols."""
    symbols = sorted(frozenset().union(*(term.free for term in terms)), key=str)
    ordered = [*in_order(conditions), *_eliminated(conditions)]
    seen, last_new, steps = set(), attempts, 0.0
    for attempt in range(attempts if symbols else 1):
        if attempt > last_new + PATIENCE or steps > STEPS_IN_ALL:
            return
        values: Values = {}
        for var in random.sample(symbols, len(symbols)) if attempt % 2 else symbols:
            own = tuple(c.at(values) for c in ordered if c.free - values.keys() == {var})
            value, used = choose(attempt, var, own)
            steps += used
            if value is None:
                break
            values[var] = value
        else:
            if (key := tuple(map(values.get, symbols))) not in seen:
                seen.add(key)
                if all(meets(c) for c in conditions if not c.free):
                    last_new = attempt
                    yield values


@cache
def _eliminated(conditions: Conditions) -> list[Condition]:
    """What the equations say without each symbol that one of them fixes, as x + y = 4 does."""
    gaps = [c.right - c.left for c in in_order(conditions) if c.relation == "="]
    gaps, found = [gap for gap in gaps if not is_dear(gap)], list[Condition]()
    with suppress(Rejected):  # no value can be put into a derivative
        while solved := next(_solvable(gaps), None):
            gap, var = solved
            gaps = [replace(x, {var: root(gap, var)}) for x in gaps if x is not gap]
            found += [Condition("=", x, ZERO) for x in gaps if x.free]
    return found


def _solvable(gaps: list[Term]) -> Iterator[tuple[Term, Term]]:
    for gap in gaps if len(gaps) > 1 else ():
        for var in sorted(gap.free, key=str, reverse=True):
            if (rate := slope(gap, var)) and rate.head == "number":
                yield gap, var


@cache
def fails_early(condition: Condition, given: Conditions) -> bool:
    """Whether one of the first few points shows that a search for its proof is in vain."""
    if any(is_dear(side) for item in (condition, *given) for side in item[1:]):
        return False
    return fails_somewhere(condition, given, tries=6, attempts=12)


@cache
def fails_at_a_glance(condition: Condition, given: Conditions) -> bool:
    """For the many questions within one search. They share their points, and no term is built."""
    if any(is_dear(side) for item in (condition, *given) for side in item[1:]):
        return False
    for point in _shared_points(condition.free, given):
        with Arb(64) as ar, suppress(NoValue), effort(STEPS):
            if truth(condition, point, ar) is False:
                return True
    return False


@cache
def _shared_points(symbols: frozenset[Term], given: Conditions) -> list[Point]:
    found: list[Point] = []
    for values in islice(unlike_points(symbols, given), SHARED_POINTS):
        with Arb(64) as ar, suppress(NoValue):
            found.append({var: enclose(value, {}, ar) for var, value in values.items()})
    return found


def fails_somewhere(condition: Condition, given: Conditions, tries: int, attempts: int) -> bool:
    candidates = islice(points(condition[1:], given, attempts), tries)
    with suppress(Rejected):  # no value can be put into a derivative
        return any(meets(condition.negated.at(values)) for values in candidates)
    return False


@cache
def is_dear(term: Term) -> bool:
    """Whether it has a sum or an integral, if only in the body of a function."""
    bodies = (part.head.body for part in subterms(term, deep=True) if is_defined(part))
    return term.height > 0 or any(map(is_dear, bodies))


def meets(condition: Condition) -> bool:
    """Whether a condition without symbols certainly holds."""
    return _tested(condition)[0]


@cache
def _tested(condition: Condition) -> tuple[bool, float]:
    """With the steps that it took, if it has a sum or an integral."""
    dear = is_dear(gap := condition.right - condition.left)
    with effort(STEPS) as allowance:
        for bits in (64, 256 if dear else 4096):
            with Arb(bits) as ar, suppress(NoValue):
                if (found := truth(condition, {}, ar)) is not None:
                    return found, allowance.used * dear
    found = False
    with suppress(Rejected):
        if has_value(gap, NOWHERE):
            found = holds(Condition(condition.relation, ZERO, normal(gap, NOWHERE)), NOWHERE)
    return found, allowance.used * dear


def _around(c: Term) -> list[Term]:
    return [c, c + 1, c + HALF, c - HALF, c / 2, 2 * c, -c, -c - 1, 1 / (2 * c)]


@cache
def _landmarks(var: Term, conditions: tuple[Condition, ...]) -> Landmarks:
    roots = []
    for condition in conditions:
        with suppress(Rejected):
            roots += _roots(condition.right - condition.left, var)
    near = _rationals_near(roots)
    between = [(x + y) / 2 for x, y in pairwise(near)]
    whole = [number(x.value.floor()) + step for x in near for step in (1, 0, -1, 2)]
    beside = [x + step for x in near for step in (HALF, -HALF, number(1, 64), number(-1, 64))]
    return Landmarks(between, whole, roots, beside)


def _fits(var: Term, value: Term, conditions: tuple[Condition, ...]) -> tuple[bool, float]:
    steps = 0.0
    for condition in conditions:
        found, used = _tested(condition.at({var: value}))
        steps += used
        if not found:
            return False, steps
    return has_value(value, NOWHERE), steps


@cache
def _pool(
    var: Term, conditions: tuple[Condition, ...], usual: tuple[Term, ...]
) -> tuple[list[Term], float]:
    pool, steps = [], 0.0
    for value in dict.fromkeys(chain(usual, *_landmarks(var, conditions))):
        fits, used = _fits(var, value, conditions)
        pool += [value] * fits
        if (steps := steps + used) > STEPS_FOR_A_SYMBOL:
            break
    return pool, steps


def _rationals_near(constants: list[Term]) -> list[Term]:
    return sorted(filter(None, map(_rational_near, constants)), key=lambda x: x.value)


def _rational_near(constant: Term) -> Term | None:
    if constant.head == "number":
        return constant
    if ends := bounds(constant):
        return number(ends[0])
    with Arb(64) as ar, suppress(NoValue), effort(STEPS):
        mantissa, exponent = ar.midpoint(enclose(constant, {}, ar))
        return number(mantissa) * number(2) ** exponent if abs(exponent) < 10**5 else None
    return None


def _roots(gap: Term, var: Term) -> list[Term]:
    """Guesses, from factors that are linear or quadratic in the symbol or in a function of it."""
    found = []
    for factor in (base for base, _ in factors(gap)[1] if var in base.free):
        if len(line := coefficients(factor, var) or ()) == 2:
            found.append(root(factor, var))
        elif len(line) == 3:
            width = (line[1] ** 2 - 4 * line[0] * line[2]) ** HALF
            found += [(sign * width - line[1]) / (2 * line[2]) for sign in (1, -1)]
        for part in _carriers(factor, var):
            masked = replace(factor, {part: (hole := symbol("#"))})
            if var not in masked.free and slope(masked, hole):
                value, inner = root(masked, hole), part.args[0]
                if part.head != "^":
                    found += _roots(inner - (log if part.head is exp else exp)(value), var)
                elif var in inner.free:
                    found += _roots(inner - value ** (1 / part.args[1]), var)
                else:
                    found += _roots(part.args[1] - log(value) / log(inner), var)
    return [normal(x, NOWHERE) for x in found if not x.free and has_value(x, NOWHERE)]


def _carriers(term: Term, var: Term) -> Iterator[Term]:
    """The calls and powers of the symbol that stand in each summand which has the symbol."""
    summands = [subterms(x, deep=True) for x in operands(term, "+") if var in x.free]
    for part in (x for x in subterms(term) if x.head in (exp, log, "^") and var in x.free):
        if all(part in parts for parts in summands):
            yield part
