"""Following the shape of a term: sums part by part, products factor by factor, and into functions.

It shows (1 + x²)/(2 + y)¹⁷ < (1 + y²)/(2 + x)¹⁰ for 0 < x < y, and multiplies nothing out. So it
misses what holds only as terms cancel.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, product as pairs
from math import comb

from flint import fmpq

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs, exp, log
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import cancelled
from rss_exact.proof.kernel.signs import positive
from rss_exact.proof.kernel.terms import (
    ONE, ZERO, Term, add, multiply, number, operands, split_coefficient, split_power, symbol,
)  # fmt: skip
from rss_exact.proof.language.points import fails_early
from rss_exact.proof.tactics.attempts import trying
from rss_exact.proof.tactics.matching import instance
from rss_exact.proof.tactics.algebra.arithmetic import (
    Search, gap_of, plainly, product, restated, sign, slim, total,
)  # fmt: skip
from rss_exact.proof.tactics.order.bounds import monotone, powers
from rss_exact.proof.tactics.rewriting import atoms, calls
from rss_exact.proof.theory import library

MOST_PAIRS = 16  # of terms, or of factors
Factors = dict[Term, int]


def sides(term: Term) -> tuple[list[Term], list[Term]]:
    """The terms that are subtracted, and those that are added."""
    parts = [x for x in operands(term, "+") if split_coefficient(x)[0]]
    lower = [-x for x in parts if split_coefficient(x)[0] < 0]
    return lower, [x for x in parts if split_coefficient(x)[0] > 0]


def strongest(relation: str, term: Term, given: Context, search: Search) -> Fact | None:
    """Strict if it can be, where that is of use."""
    weak = search("≤", term, given)
    return weak and relation == "<" and search("<", term, given) or weak


def by_structure(relation: str, term: Term, given: Context, search: Search) -> Fact | None:
    lower, upper = sides(term)
    if term.head != "+":
        return _of_a_product(relation, term, given, search)
    if len(lower) == len(upper) == 1 and (
        found := _ordered(relation, lower[0], upper[0], given, search)
    ):
        return restated(gap_of(found, given), relation, term, given)
    if len(term.args) == 2 and lower and upper or len(lower) * len(upper) > MOST_PAIRS:
        return None
    gaps = [*operands(term, "+"), *(y - x for x, y in pairs(lower, upper))]
    signs = (strongest(relation, gap, given, search) for gap in gaps if _is_nonlinear(gap))
    return plainly(sign(relation, term), given, *filter(None, signs))


def _is_nonlinear(term: Term) -> bool:
    return any(split_coefficient(x)[1].args for x in operands(term, "+"))


def _of_a_product(relation: str, term: Term, given: Context, search: Search) -> Fact | None:
    signs = []
    for factor in operands(term, "*"):
        base, count = split_power(factor)
        base = base.args[0] if base.head == "^" else base
        wanted = "<" if count < 0 else relation
        if base is term or plainly(sign(wanted, factor), given):
            continue
        signs.append(search(wanted, base, given) or search(wanted, -base, given))
    return plainly(sign(relation, term), given, *filter(None, signs))


def _factors(term: Term) -> Factors:
    found: Factors = defaultdict(int)
    for base, count in map(split_power, operands(term, "*")):
        found[base] += count
    return {base: count for base, count in found.items() if count and base is not ONE}


def _joined(factors: Factors) -> Term:
    return multiply(*(base**count for base, count in factors.items()))


def _ordered(relation: str, low: Term, high: Term, given: Context, search: Search) -> Fact | None:
    """Of two terms that are no sums."""
    if found := monotone(relation, low, high, given, search):
        return found
    ours, theirs = _factors(low), _factors(high)
    # What both sides have is taken out, and what divides one side goes to the other.
    shared = {x: min(ours.get(x, 0), theirs.get(x, 0)) for x in ours | theirs}
    if (scale := _joined({x: count for x, count in shared.items() if count})) is not ONE:
        low, high = (
            _joined(
                {x: side.get(x, 0) - count for x, count in shared.items() if side.get(x, 0) - count}
            )
            for side in (ours, theirs)
        )
        for way in (1, -1):
            size = search(relation, way * scale, given)
            if size and (rest := search(relation, way * (high - low), given)):
                return product(given, size, rest)
        return None
    for small, large, count in _pairings(ours, theirs):
        with trying():
            if found := _factorwise(relation, (low, high), (small, large), count, given, search):
                return found
    return None


def _pairings(ours: Factors, theirs: Factors) -> Iterator[tuple[Term, Term, int]]:
    """One base of the lower side against each of the upper side, and against 1."""
    first = next(iter(ours), ONE)
    for other in chain(theirs, [ONE] if ours else []):
        yield first, other, min(x for x in (ours.get(first), theirs.get(other)) if x)


def _factorwise(
    relation: str,
    whole: tuple[Term, Term],
    bases: tuple[Term, Term],
    count: int,
    given: Context,
    search: Search,
) -> Fact | None:
    """b·d - a·c is (b - a)·d + a·(d - c), and also (b - a)·c + b·(d - c)."""
    a, b = (base**count for base in bases)
    c, d = (_joined(_factors(side / part)) for side, part in zip(whole, (a, b), strict=True))
    if c is d is ONE:
        return powers(relation, *bases, number(count), given, search) if count > 1 else None
    if a is b or any(fails_early(x, given.conditions) for x in (a <= b, c <= d)):
        return None
    if {a, b} <= {*whole, ONE} and {c, d} <= {*whole, ONE} and ONE in whole:
        return None  # it would ask the same again
    if not (first := strongest(relation, b - a, given, search)):
        return None
    if not (second := strongest(relation, d - c, given, search)):
        return None
    for x, y in ((d, a), (c, b)):
        weights = [strongest(relation, weight, given, search) for weight in (x, y)]
        if weights[0] and weights[1]:
            parts = product(given, first, weights[0]), product(given, second, weights[1])
            if (found := total(given, *parts)).relation in (relation, "<"):
                return found
    return None


def by_undoing(relation: str, term: Term, given: Context, search: Search) -> Fact | None:
    """Two sides that are not negative are ordered as their powers are, and their logarithms."""
    lower, upper = (add(*side) for side in sides(term))
    if ZERO in (lower, upper):
        return None
    found = _by_powers(relation, lower, upper, given, search)
    found = found or _by_logarithms(relation, lower, upper, given, search)
    return found and restated(gap_of(found, given), relation, term, given)


def _by_powers(relation: str, low: Term, high: Term, given: Context, search: Search) -> Fact | None:
    exponents = (x.args[1] for x in calls(high - low, "^"))
    orders = [fmpq(x.value).q for x in exponents if x.head == "number"]
    if (count := int(max([*orders, 2 if calls(high - low, Abs) else 1]))) == 1:
        return None
    if count == 2 and _is_no_better_squared(low, high):
        return None
    signs = [search("≤", side, given) for side in (high, low)]
    gap = high**count - low**count
    if not all(signs) or not (order := search(relation, cancelled(gap), given)):
        return None
    known = given.knowing(*filter(None, [*signs, restated(order, relation, gap, given)]))
    values = {symbol("x"): low, symbol("y"): high, symbol("n"): number(count)}
    lemmas = library("root-order")[relation == "<" :]
    return instance(lemmas[0], values, slim(known)) if lemmas else None


def _is_no_better_squared(*both: Term) -> bool:
    """The square of √a + √b + √c has three roots again."""
    before = after = 0
    for parts in (operands(side, "+") for side in both):
        rooted = sum(any(map(_is_a_root, operands(part, "*"))) for part in parts)
        if rooted == len(parts) == 1:  # this side loses its root
            return False
        before += rooted
        after += comb(len(parts), 2) - comb(len(parts) - rooted, 2)
    return after >= before >= 3


def _is_a_root(term: Term) -> bool:
    is_fractional = term.head == "^" and term.args[1].head == "number" and term.args[1].value.q > 1
    return bool(term.free) and (is_fractional or term.head is Abs)


def _by_logarithms(
    relation: str, low: Term, high: Term, given: Context, search: Search
) -> Fact | None:
    moving = (x.head is exp or x.head == "^" and x.args[1].free for x in atoms(high - low))
    if not any(moving) or not all(positive(side, given.facts) for side in (low, high)):
        return None
    small, large = (normal(log(side), given.facts) for side in (low, high))
    order = search(relation, large - small, given)
    return order and rules.monotone(exp(small), exp(large), slim(given.knowing(order)))
