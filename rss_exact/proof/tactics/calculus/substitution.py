"""Changing the variable of an integral by a monotone map: a given one, or one that simplifies."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, product

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import PI, TABLE, atan, cos, exp, log, sin
from rss_exact.proof.kernel.limits import limit, same_end
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import expanded, factors, quotient, root, slope
from rss_exact.proof.kernel.signs import holds, nonnegative, positive
from rss_exact.proof.kernel.terms import (
    CLOSED, INFINITIES, NEGATIVE_OO, ONE, OO, ZERO, Approach, Range, Rejected, Term, multiply,
    number, operands, replace, split_power, subterms, unbind,
)  # fmt: skip
from rss_exact.proof.language.points import fails_early
from rss_exact.proof.tactics.algebra.closing import under
from rss_exact.proof.tactics.attempts import questions, trying
from rss_exact.proof.tactics.matching import HOLE
from rss_exact.proof.tactics.rewriting import (
    Goal, Prover, atoms, calls, knowing_the_ends, then, with_powers,
)  # fmt: skip

# Where a map often reaches an end that it has only as a limit, or that has no formula here.
_LANDMARKS = (ZERO, OO, NEGATIVE_OO, ONE, -ONE, PI / 2, -PI / 2, PI, PI / 4, PI / 3, PI / 6)


def substitution(
    term: Term, new: Term, old: Term, given: Context, prover: Prover | None = None
) -> Fact:
    """Put `old`, a term in `new`, for the bound variable. `prover` shows the sign of its slope."""
    over, failures = unbind(term)[0], list[Rejected]()
    rate = slope(old, new)
    if over.kind == "Sum" or rate and not (over.hi is OO and positive(-rate, given.facts)):
        return rules.change_variable(term, new, old, given)
    starts, ends = (_preimages(end, old, new, given) for end in (over.lo, over.hi))
    for first, last in product(starts, ends):
        for lo, hi in ((first, last), (last, first)):
            with trying(failures), questions():
                given.require_ordered(onto := Range("Integral", new, lo, hi))
                known = knowing_the_ends(onto, given)
                return rules.substitute(term, onto, old, known, *_signs(onto, old, known, prover))
    telling = [x for x in failures if "monotone" in x.reason or "converge" in x.reason]
    raise next(iter(telling), Rejected("no range is found that {} maps onto that of {}", old, term))


def _signs(over: Range, old: Term, given: Context, prover: Prover | None) -> list[Fact]:
    within, rate = given.within(over), rules.rate_of_change(over, old, given)
    options = (rate > 0, rate < 0)
    for sign in options if prover and not any(holds(x, within.facts) for x in options) else ():
        with trying():
            if prover and not fails_early(sign, within.conditions):
                return [prover(Goal(*sign, within))]
    return []


def _preimages(end: Term, old: Term, new: Term, given: Context) -> list[Term]:
    """The points at which the map tends to this end."""
    solved = () if end in INFINITIES else _solutions(old, new, end)
    poles = (root(x, new) for x, _ in factors(old)[1] if slope(x, new))
    inner = (root(x.args[0], new) for x in calls(old, log) if slope(x.args[0], new))
    found = []
    for point in dict.fromkeys([*solved, *poles, *inner, *_LANDMARKS]):
        if point in INFINITIES or has_value(point, given.facts):
            point = point if point in INFINITIES else with_powers(normal(point, given.facts))
            if point not in found and _reaches(old, new, point, end, given):
                found.append(point)
    return found


def _reaches(old: Term, new: Term, point: Term, end: Term, given: Context) -> bool:
    if point not in INFINITIES and has_value(there := replace(old, {new: point}), given.facts):
        return same_end(there, end, given.facts)
    for side in (1, -1):
        with suppress(Rejected):
            if same_end(limit(old, Approach(new, point, side), given.facts), end, given.facts):
                return True
    return False


def _solutions(term: Term, var: Term, value: Term) -> Iterator[Term]:
    """Guesses at where term = value, by undoing one operation after the other."""
    inner = [x for x in atoms(term) if var in x.free] or [var]
    if term is var:
        yield value
    elif term.head in (exp, log):
        yield from _solutions(term.args[0], var, (log if term.head is exp else exp)(value))
    elif term.head == "^" and var not in term.args[1].free:
        yield from _solutions(term.args[0], var, value ** (1 / term.args[1]))
    elif term.head == "^":
        yield from _solutions(term.args[1], var, log(value) / log(term.args[0]))
    elif term.head is atan:
        yield from _solutions(term.args[0], var, sin(value) / cos(value))
    elif term.head in ("+", "*"):
        powers = [x for x in subterms(term) if x.head == "^" and var in x.free]
        for part in (*inner, *powers):
            gap = quotient(replace(term, {part: HOLE}) - value)[0]
            if var not in gap.free and slope(gap, HOLE):
                yield from _solutions(part, var, root(gap, HOLE))
                return


def simplifying_substitution(term: Term, given: Context) -> Fact | None:
    """Undo a power, a logarithm or an exponential inside a function; or map (0, ∞) to (0, 1)."""
    over, body = unbind(term)
    if any(over.var in part.free for part in calls(body, *CLOSED)):
        return None
    within = given.within(over, body)
    plain = tidied(body, over.var, within)
    for old in dict.fromkeys([*_maps(plain, over, within), *_maps(body, over, within)]):
        with trying():
            return then(substitution(term, over.var, old, given), _tidy, given)
    return under(over, body, plain, given) if plain is not body else None


def _tidy(term: Term, given: Context) -> Fact:
    over, body = unbind(term)
    return under(over, body, tidied(body, over.var, given.within(over, body)), given)


def _maps(body: Term, over: Range, within: Context) -> Iterator[Term]:
    u = over.var
    outer = [x for x in atoms(body) if u in x.free and x.head is not log]
    sums = [x for part in operands(body, "*") if (x := split_power(part)[0]).head == "+"]
    inner = [x.args[0 if x.head == "^" else -1] for x in outer] + sums
    inner = [x for x in inner if u in x.free and not slope(x, u)]
    for part in (x for argument in inner for x in subterms(argument) if u in x.free):
        if part.head is log and part.args[0] is u:
            yield exp(-u if nonnegative(1 - u, within.facts) else u)
        if part.head is exp and (rate := slope(part.args[0], u)):
            yield log(u) / rate
        if part.head == "^" and part.args[0] is u and u not in part.args[1].free:
            yield u ** (1 / part.args[1])
    if over.hi is OO and all(u not in x.free for x in calls(body, *TABLE)):
        bases = [x.args[0] for x in outer if x.head == "^"] + sums
        for line in (
            x for x in bases if slope(x, u) and expanded(root(x, u) - over.lo) is not ZERO
        ):
            if over.lo is not NEGATIVE_OO and any(x.head == "^" for x in outer):
                yield over.lo + (over.lo - root(line, u)) * u / (1 - u)


def tidied(body: Term, var: Term, given: Context) -> Term:
    """The normal form as a product, with one power of each base that depends on the variable."""
    content, parts = factors(normal(body, given.facts))
    constant, exponents = number(content), defaultdict[Term, Term](lambda: ZERO)
    for base, count in parts:
        for factor in operands(with_powers(base, var) ** number(count), "*"):
            inner, times = split_power(factor)
            inner, exponent = inner.args if inner.head == "^" else (inner, ONE)
            while inner.head == "^" and positive(inner.args[0], given.facts):
                inner, exponent = inner.args[0], exponent * inner.args[1]
            if var not in factor.free or var in exponent.free:
                constant *= factor
            elif inner.head is exp:
                exponents[exp(ONE)] += with_powers(inner.args[0], var) * exponent * times
            elif exponent is ONE and positive(-inner, given.facts):
                constant *= (-ONE) ** times
                exponents[-inner] += times
            else:
                exponents[inner] += exponent * times
    while conjugates := _conjugates(exponents, given):
        one, other, joined = conjugates
        exponents[joined] += exponents.pop(one)
        del exponents[other]
    reduced = ((base, expanded(exponent)) for base, exponent in exponents.items())
    powers = (exp(e) if base is exp(ONE) else base**e for base, e in reduced if e is not ZERO)
    return multiply(constant, *powers)


def _conjugates(exponents: dict[Term, Term], given: Context) -> tuple[Term, Term, Term] | None:
    """(1 - √u)(1 + √u) is better as 1 - u."""
    for one, other in combinations(exponents, 2):
        if one.head == other.head == "+" and exponents[one] is exponents[other]:
            joined = normal(one * other, given.facts)
            if joined.head == "+" and len(joined.args) == 2 and atoms(one + other):
                return one, other, joined
    return None
