"""Exact values of the symbols that certainly meet a set of conditions."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import islice, pairwise
from random import Random

from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.kernel.constants import bounds
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.functions import exp, log
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import coefficients, factors, root, slope
from rss_exact.proof.kernel.signs import holds
from rss_exact.proof.kernel.terms import (
    HALF, ZERO, Condition, Conditions, Rejected, Term, is_defined, number, replace, subterms,
    symbol,
)  # fmt: skip
from rss_exact.proof.language.conditions import in_order
from rss_exact.proof.language.enclosures import NoValue, enclose, satisfied

Values = dict[Term, Term]  # each value is a term without symbols
PLAIN = [number(*x) for x in ((1,), (2,), (3,), (3, 2), (1, 2), (7, 3), (5,))]
FAR = [number(n) for n in (0, -1, -2, -7, 8, 13, 21, 22, 34, 55, 101, 257, 1000)]
FAR += [number(n, 1000) for n in (1, 100, -500, -2500, 10500)]
ATTEMPTS = 1500
PATIENCE = 80  # attempts without a new point, once there has been one
NOWHERE: Conditions = frozenset()


def points(
    about: Iterable[Term], conditions: Conditions, attempts: int = ATTEMPTS
) -> Iterator[Values]:
    """Plain values first; then far ones, and ones at and around each constant and each edge.

    The symbols are chosen one by one, so a condition is solved for the last of its symbols.
    """
    terms = [*about, *(side for condition in conditions for side in condition[1:])]
    symbols = sorted(frozenset().union(*(term.free for term in terms)), key=str)
    parts = {part for term in terms for part in subterms(term, deep=True)}
    in_sight = sorted({abs(part.value) for part in parts if part.head == "number"} - {0})
    wide = PLAIN + FAR + [x for c in map(number, in_sight) for x in _around(c)]
    random, seen, ordered = Random(0), set(), in_order(conditions)
    last_new = attempts
    for attempt in range(attempts):
        if attempt > last_new + PATIENCE:
            return
        values: Values = {}
        for var in random.sample(symbols, len(symbols)) if attempt % 2 else symbols:
            own = tuple(c.at(values) for c in ordered if c.free - values.keys() == {var})
            pool = _pool(var, own, tuple(wide if attempt >= 6 else PLAIN))
            if not pool:
                break
            values[var] = random.choice(pool[: 1 if not attempt else 4 if attempt < 6 else None])
        else:
            if (key := tuple(map(values.get, symbols))) not in seen:
                seen.add(key)
                if all(meets(c) for c in conditions if not c.free):
                    last_new = attempt
                    yield values


def fails_early(condition: Condition, given: Conditions) -> bool:
    """Whether one of the first few points shows that a search for its proof is in vain."""
    if any(_is_dear(side) for item in (condition, *given) for side in item[1:]):
        return False
    first = islice(points(condition[1:], given, attempts=12), 6)
    return any(meets(condition.negated.at(values)) for values in first)


@cache
def _is_dear(term: Term) -> bool:
    """Whether it has a sum or an integral, if only in the body of a function."""
    bodies = (part.head.body for part in subterms(term, deep=True) if is_defined(part))
    return term.height > 0 or any(map(_is_dear, bodies))


@cache
def meets(condition: Condition) -> bool:
    """Whether a condition without symbols certainly holds."""
    for bits in (64, 256 if _is_dear(condition.left - condition.right) else 4096):
        with Arb(bits) as ar, suppress(NoValue):
            if satisfied(condition, {}, ar):
                return True
            if condition.relation != "integer" and satisfied(condition.negated, {}, ar):
                return False
    with suppress(Rejected):
        if has_value(gap := condition.right - condition.left, NOWHERE):
            return holds(Condition(condition.relation, ZERO, normal(gap, NOWHERE)), NOWHERE)
    return False


def _around(c: Term) -> list[Term]:
    return [c, c + 1, c + HALF, c - HALF, c / 2, 2 * c, -c, -c - 1, 1 / (2 * c)]


@cache
def _pool(var: Term, conditions: tuple[Condition, ...], usual: tuple[Term, ...]) -> list[Term]:
    roots = []
    for condition in conditions:
        with suppress(Rejected):
            roots += _roots(condition.right - condition.left, var)
    near = sorted(filter(None, map(_rational_near, roots)), key=lambda x: x.value)
    between = [(x + y) / 2 for x, y in pairwise(near)]
    whole = [number(x.value.floor()) + step for x in near for step in (1, 0, -1, 2)]
    beside = [x + step for x in near for step in (HALF, -HALF, number(1, 64), number(-1, 64))]
    candidates = dict.fromkeys([*usual, *between, *whole, *roots, *beside])
    return [
        x
        for x in candidates
        if has_value(x, NOWHERE) and all(meets(c.at({var: x})) for c in conditions)
    ]


def _rational_near(constant: Term) -> Term | None:
    if constant.head == "number":
        return constant
    if ends := bounds(constant):
        return number(ends[0])
    with Arb(64) as ar, suppress(NoValue):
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
        for part in (p for p in subterms(factor) if p.head in (exp, log, "^") and var in p.free):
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
