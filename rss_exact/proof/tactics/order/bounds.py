"""What is known of the functions in some terms, at the arguments that occur."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, permutations

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.constants import bounds as rational_bounds
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import PI, TABLE, F, cos, exp, log, sin, v
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import monomials, quotient
from rss_exact.proof.kernel.signs import all_hold, nonzero, positive, spelled_out
from rss_exact.proof.kernel.terms import (
    ONE, ZERO, Condition, Term, arguments, is_integer, number, operands, replace, split_power,
    subterms, symbol,
)  # fmt: skip
from rss_exact.proof.language.conditions import edges
from rss_exact.proof.language.vocabulary import alpha, surplus
from rss_exact.proof.tactics.attempts import questions, trying
from rss_exact.proof.tactics.matching import bounds_on, instance
from rss_exact.proof.tactics.algebra.arithmetic import Search, plainly, sign, slim
from rss_exact.proof.tactics.rewriting import atoms, calls
from rss_exact.proof.theory import library

# The lemmas that bound an atom, by its head or by its name.
LEMMAS = {
    F: ("F-order", "F-bounds"),
    v: ("loss-order",),
    surplus: ("loss-order",),
    exp: ("exp-order",),
    log: ("log-order",),
    cos: ("cos-order",),
    sin: ("sin-order",),
    "^": ("power-order",),
    "pg": ("g-sign",),
    "p": ("p-sign",),
    "EK": ("cycle-length-sign",),
    "beta": ("beta-monotone", "beta-range"),
}
MOST_ATOMS = 8
MOST_TANGENTS = 5  # points at which one is taken
FINENESS = 10**6  # of the bounds on a constant
_x, _y, _a = map(symbol, "xya")


def from_lemmas(term: Term, given: Context, hints: Sequence[Fact]) -> list[Fact]:
    """The instances of the author's inequalities, and of the library's."""
    keys = (key for x in atoms(term) for key in (x.head, getattr(x.head, "name", "")))
    names = dict.fromkeys(name for key in keys for name in LEMMAS.get(key, ()))
    if any(calls(atom, alpha, deep=True) for atom in atoms(term)):
        names["alpha-order"] = None
    return from_hints(term, given, [*hints, *(fact for name in names for fact in library(name))])


def from_hints(term: Term, given: Context, lemmas: Sequence[Fact]) -> list[Fact]:
    with questions():  # most of these bounds are beside the point, and so are their conditions
        return [x for e in lemmas if e.relation != "=" for x in bounds_on(term, e, given)]


def atoms_in(terms: Iterable[Term], given: Context) -> list[Term]:
    """As they are written, and as the normal form has them."""
    forms = (form for x in terms for form in (spelled_out(x), normal(x, given.facts)))
    found = [atom for form in forms for atom in atoms(form)]
    found += [atom for x in found if x.head == "^" for atom in atoms(x.args[0])]
    return [*dict.fromkeys(found)][:MOST_ATOMS]


def on_atoms(found: Sequence[Term], given: Context, search: Search) -> Iterator[Fact]:
    """`search` is for the order of their arguments."""
    for atom in found:
        for statement in _tabled(atom, given):
            with trying():
                yield from filter(None, [plainly(statement, given)])
    crossings = ((x.head, TABLE[x.head].crosses) for x in found if x.head in TABLE)
    points = [function(crossing[0]) for function, crossing in crossings if crossing]
    points += [ONE ** x.args[1] for x in found if x.head == "^"]
    for lower, upper in permutations(dict.fromkeys([*found, *points]), 2):
        with trying():
            if lower.free or upper.free:
                strictly = monotone("<", lower, upper, given, search)
                yield from filter(None, [strictly or monotone("≤", lower, upper, given, search)])


def on_pi(terms: Iterable[Term], given: Context) -> Iterator[Fact]:
    """It has no arguments, and so is not among the atoms."""
    if any(PI in subterms(term) for term in terms):
        yield from filter(None, (plainly(statement, given) for statement in _tabled(PI, given)))


def on_the_circle(found: Sequence[Term], given: Context) -> Iterator[Fact]:
    for angle in (x.args[0] for x in found if x.head is sin and cos(*x.args) in found):
        yield from (instance(law, {_x: angle}, given) for law in library("pythagoras"))


def _tabled(atom: Term, given: Context) -> Iterator[Condition]:
    if not atom.free and (ends := rational_bounds(atom)):
        yield atom >= number((ends[0] * FINENESS).floor(), FINENESS)
        yield atom <= number((ends[1] * FINENESS).ceil(), FINENESS)
    elif atom.head in TABLE:
        for bound in TABLE[atom.head].bounds:
            if all_hold(bound.where, atom, given.facts):
                yield bound.holds.at(arguments(atom))
    else:
        yield atom > 0 if positive(atom, given.facts) else atom >= 0


def monotone(
    relation: str, lower: Term, upper: Term, given: Context, search: Search
) -> Fact | None:
    """Two values of a monotone function, or two like powers, are ordered as their arguments are."""
    if lower.head != upper.head:
        return None
    if lower.head == "^" and lower.args[1] is upper.args[1]:
        return powers(relation, lower.args[0], upper.args[0], lower.args[1], given, search)
    if lower.head not in TABLE or lower.args[:-1] != upper.args[:-1]:
        return None
    for way in dict.fromkeys(trend.sign for trend in TABLE[lower.head].trends):
        with trying():
            if order := search(relation, way * (upper.args[-1] - lower.args[-1]), given):
                found = rules.monotone(lower, upper, slim(given.knowing(order), lower, upper))
                return found if found.relation in (relation, "<") else None
    return None


def powers(
    relation: str, low: Term, high: Term, exponent: Term, given: Context, search: Search
) -> Fact | None:
    """low**exponent against high**exponent. The bases are not negative, or the exponent is odd."""
    found = _powers_of_sizes(relation, low, high, exponent, given, search)
    is_odd = is_integer(exponent) and exponent.value > 0 and exponent.value.p % 2
    if not found and is_odd and (order := search(relation, high - low, given)):
        law = _odd_powers(relation, exponent)
        return law and instance(law, {_x: low, _y: high}, given.knowing(order))
    return found


def _odd_powers(relation: str, count: Term) -> Fact | None:
    """Both bases are on one side of 0, or else the signs decide."""
    statement = Condition(relation, _x**count, _y**count)
    given = Context(frozenset([Condition(relation, _x, _y)]))
    left = given.supposing(_x < 0)
    above = _powers_of_sizes(relation, _x, _y, count, given.supposing(_x >= 0), _at_a_glance)
    below = _powers_of_sizes(relation, -_y, -_x, count, left.supposing(_y <= 0), _at_a_glance)
    if not above or not below:
        return None
    below = rules.compare(statement, left.supposing(_y <= 0).knowing(below))
    apart = rules.compare(statement, left.supposing(_y > 0))
    return rules.cases(_x >= 0, above, rules.cases(_y <= 0, below, apart, left), given)


def _at_a_glance(relation: str, term: Term, given: Context) -> Fact | None:
    return plainly(sign(relation, term), given)


def on_high_powers(term: Term, given: Context) -> list[Fact]:
    """Each against its values at the ends of a symbol's range. Products would not reach so far."""
    found: list[Fact] = []
    for base, count in dict.fromkeys(map(split_power, subterms(term))):
        for var in sorted(base.free, key=str) if count > 2 else ():
            for end in edges(var, given.conditions):
                for x, y in permutations([base, replace(base, {var: end})]):
                    with trying(), questions():
                        each = (powers(r, x, y, number(count), given, _at_a_glance) for r in "<≤")
                        found += islice(filter(None, each), 1)
    return found


def _powers_of_sizes(
    relation: str, low: Term, high: Term, exponent: Term, given: Context, search: Search
) -> Fact | None:
    is_strict = relation == "<"
    for place, way, floor in ((is_strict, "<", "≤"), (2 + is_strict, relation, "<")):
        small, large = (low, high) if place < 2 else (high, low)
        wanted = ((way, exponent if place < 2 else -exponent), (floor, small))
        signs = []
        for each in (*wanted, (relation, large - small)):
            signs.append(search(*each, given))
            if not signs[-1]:
                break
        else:
            known = given.knowing(*filter(None, signs))
            for lemma in library("power-order")[place : place + 1]:
                return instance(lemma, {_x: small, _y: large, _a: exponent}, known)
    return None


def tangents(goal: Term, found: Sequence[Term], given: Context) -> Iterator[Fact]:
    """1 + log(u/w) ≤ u/w, for the positive u and w that are in sight.

    That is 1 + t ≤ exp(t) and log(t) ≤ t - 1, and it shows that both functions rise.
    """
    points = [x if x.head is exp else x.args[0] for x in found if x.head in (exp, log)]
    if not any(x.free for x in points):
        return
    top, bottom = quotient(normal(goal, given.facts))
    terms = (x / bottom for x in operands(top, "+") if calls(x, exp) and len(monomials(top)) < 6)
    points += [x if positive(x, given.facts) else -x for x in terms]
    normals = dict.fromkeys(normal(x, given.facts) for x in [ONE, *points])
    chosen = [x for x in normals if positive(x, given.facts)][:MOST_TANGENTS]
    for u, w in permutations(chosen, 2):
        with trying(), questions():
            gap = normal(log(u / w), given.facts)
            is_strict = gap is not ZERO and nonzero(gap, given.facts)
            for lemma in library("exp-order")[is_strict : is_strict + 1]:
                yield instance(lemma, {_x: gap}, given)
