"""Side conditions, by the rule of signs and Fourier-Motzkin elimination over monomials.

An answer is about the points at which the term has a value; `existence` sees to that.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations, product, starmap
from operator import add

from flint import fmpq

from .constants import bounds
from .function_table import PI, TABLE, Abs, Where, log
from .polynomials import Linear, combine, expanded, factored, monomials, times
from .terms import (
    BINDERS, CLOSED, ONE, ZERO, Condition, Conditions, Rejected, Term, arguments, integer,
    is_abbreviation, is_defined, is_integer, multiply, number, operands, rebuilt, split_power,
    subterms, unbind, unfold,
)  # fmt: skip
from .trust import trusted

Constraint = tuple[Linear, bool]  # the form is > 0 if the flag is set, else ≥ 0
MOST_CONSTRAINTS = 600
MOST_MONOMIALS = 120  # a longer polynomial, such as (1 - x)**1000, is not put to the elimination


class Unmet(Rejected):
    """A side condition that could not be shown. A tactic may prove it, and try again."""

    def __init__(self, condition: Condition, why: str, *about: object) -> None:
        if condition.free or condition.relation == "integer":
            super().__init__("open condition {}: " + why, condition, *about)
        else:  # "0 < 0" would tell nothing
            super().__init__("open condition: " + why, *about)
        self.condition = condition


def require(condition: Condition, given: Conditions, why: str, *about: object) -> None:
    if not holds(condition, given):
        raise Unmet(condition, why, *about)


@cache
def holds(condition: Condition, given: Conditions) -> bool:
    if condition in given:
        return True
    relation, gap = condition.relation, condition.right - condition.left
    if relation != "integer" and Condition(relation, ZERO, gap) in given:
        return True
    if relation in ("integer", "≠"):
        return whole(-gap, given) if relation == "integer" else nonzero(gap, given)
    if relation == "=":
        return nonnegative(gap, given) and nonnegative(-gap, given)
    return relation in ("<", "≤") and _above_zero(gap, relation == "<", given)


def all_hold(where: Where, call: Term, given: Conditions) -> bool:
    """Whether conditions on a function's parameters hold for the arguments of a call."""
    return all(holds(_about(condition, call), given) for condition in where)


@cache
def _about(condition: Condition, call: Term) -> Condition:
    return condition.at(arguments(call))


def contradictory(given: Conditions) -> bool:
    if _infeasible(list(_constraints(given))):
        return True
    return any(c.relation != "integer" and holds(c.negated, given - {c}) for c in given)


def positive(term: Term, given: Conditions) -> bool:
    return _above_zero(term, True, given)


def nonnegative(term: Term, given: Conditions) -> bool:
    return _above_zero(term, False, given)


@cache
@trusted("no zero divisors")
def nonzero(term: Term, given: Conditions) -> bool:
    """A product or a power of what is not 0 is not 0."""
    if _said_nonzero(term, given) or positive(term, given) or positive(-term, given):
        return True
    if (alike := _without_logarithms(term)) and nonzero(alike, given):
        return True
    if term.head == "+":
        term = factored(term)
    parts = term.args if term.head == "*" else term.args[:1] if term.head in ("^", Abs) else ()
    return bool(parts) and all(nonzero(part, given) for part in parts)


@cache
@trusted("integers")
def whole(term: Term, given: Conditions) -> bool:
    """Sums, products, absolute values and powers by a count of integers are integers."""
    if is_integer(term) or integer(term) in given:
        return True
    if term.head in ("+", "*", Abs) or term.head == "^" and nonnegative(term.args[1], given):
        if all(whole(part, given) for part in term.args):
            return True
        return expanded(term) is not term and whole(expanded(term), given)
    return any(c.relation == "=" and c.left is term and is_integer(c.right) for c in given)


def _said_nonzero(term: Term, given: Conditions) -> bool:
    gaps = (_linear(item.left - item.right) for item in given if item.relation == "≠")
    ours = _linear(term)
    return any(
        gap and gap.keys() == ours.keys() and len({ours[m] / gap[m] for m in gap}) == 1
        for gap in gaps
    )


@trusted("sums of logarithms")
def _without_logarithms(term: Term) -> Term | None:
    """Σ n·log x has the sign of Π x**n - 1."""
    form = _linear(term)
    if not form or not all(m.head is log and n.q == 1 and abs(n) < 9 for m, n in form.items()):
        return None
    return multiply(*(m.args[0] ** number(n) for m, n in form.items())) - 1


@cache
def spelled_out(term: Term) -> Term:
    """Without abbreviations, outside binders and derivatives."""
    if not term.args or term.head in CLOSED:
        return term
    if is_abbreviation(term):
        return spelled_out(unfold(term))
    return rebuilt(term, map(spelled_out, term.args))


@cache
def _linear(term: Term) -> Linear:
    return monomials(spelled_out(term))


@cache
@trusted("products of conditions")
def _above_zero(term: Term, strict: bool, given: Conditions) -> bool:
    """The product of two terms that are not negative is not negative."""
    if term.head == "number":
        return term.value > 0 if strict else term.value >= 0
    if _by_structure(term, strict, given):
        return True
    if strict and _said_nonzero(term, given):
        return nonnegative(term, given)
    form, known = _linear(term), list(_constraints(given))
    composite = [m for m in form if m is not ONE and m.head != "symbol"]
    if len(composite) > MOST_MONOMIALS:
        return False
    for monomial in composite:
        known += _bounds(monomial, given)
    for (left, sharp), (right, keen) in _worth_multiplying(known, form) if composite else ():
        known.append((times(left, right), sharp and keen))
    if _infeasible([*known, _tightened(-term, not strict, given)]):
        return True
    if not composite or term.head != "+":
        return False
    if (alike := _without_logarithms(term)) and _above_zero(alike, strict, given):
        return True
    return _by_structure(factored(spelled_out(term)), strict, given)


def _worth_multiplying(known: list[Constraint], goal: Linear) -> list[tuple[Constraint, ...]]:
    """The pairs whose product brings no new monomial. Any other choice would be as sound."""
    present = {_mark(m) for form in (goal, *(form for form, _ in known)) for m in form}
    marked = [(item, [_mark(m) for m in item[0] if m is not ONE]) for item in known]
    return [
        (one, other)
        for (one, ours), (other, theirs) in combinations(marked, 2)
        if present.issuperset(starmap(add, product(ours, theirs)))
    ]


@cache
def _mark(monomial: Term) -> int:
    """That of a product is the sum of its factors', so it is known without building the product."""
    powers = map(split_power, operands(monomial, "*"))
    return sum(count * base.key for base, count in powers if base is not ONE)


@cache
def _by_structure(term: Term, strict: bool, given: Conditions) -> bool:
    """The sign of a term from the signs of its parts."""
    if _is_odd_power(-term):
        return _of_negated_odd_power(term, strict, given)
    if term.head == "*":
        return _of_product(term, strict, given)
    if term.head == "+":
        return _of_squares(term, strict, given)
    if term.head == "^":
        return _of_power(term, strict, given)
    if term.head in BINDERS:
        return _of_binder(term, strict, given)
    if term.head == "If":
        return _of_branches(term, strict, given)
    if term.head in TABLE:
        return _from_the_table(term, strict, given)
    if is_defined(term):
        return _above_zero(unfold(term), strict, given)
    return term is PI


def _is_odd_power(term: Term) -> bool:
    count = split_power(term)[1]
    return count != 1 and count % 2 == 1


@trusted("odd powers")
def _of_negated_odd_power(term: Term, strict: bool, given: Conditions) -> bool:
    """-x**n has the sign of -x, for an odd n."""
    return _above_zero(-split_power(-term)[0], strict, given)


@trusted("the sign of a product")
def _of_product(term: Term, strict: bool, given: Conditions) -> bool:
    """A product is positive if an even number of its factors are negative, the rest positive."""
    negated = [-part for part in term.args if not _above_zero(part, strict, given)]
    if len(negated) % 2 == 1 or term in negated:  # -x is (-1)·x, and would ask about itself
        return False
    return all(_above_zero(part, strict, given) for part in negated)


@trusted("the sign of a sum")
def _of_squares(term: Term, strict: bool, given: Conditions) -> bool:
    """A sum has the sign of its parts."""
    powers = (split_power(factor) for part in term.args for factor in operands(part, "*"))
    if not any(base.head == "+" and count > 1 for base, count in powers):
        return False
    weakly = all(nonnegative(part, given) for part in term.args)
    return weakly and (not strict or any(positive(part, given) for part in term.args))


@trusted("the sign of a power")
def _of_power(term: Term, strict: bool, given: Conditions) -> bool:
    """An even power is positive unless its base is 0, and so is every power of a positive base."""
    base = term.args[0]
    if split_power(term)[1] % 2 == 0:
        return not strict or nonzero(base, given)
    return _above_zero(base, strict, given)


@trusted("the sign under a binder")
def _of_binder(term: Term, strict: bool, given: Conditions) -> bool:
    """A sum or an integral has the sign of its body, unless its range is empty."""
    over, body = unbind(term)
    if strict and len(over.ends) == 2:
        length = over.hi - over.lo + (1 if over.kind == "Sum" else 0)
        if not positive(length, given):
            return False
    return _above_zero(body, strict, over.enter(given))


@trusted("the sign of a choice")
def _of_branches(term: Term, strict: bool, given: Conditions) -> bool:
    """A choice has the sign that each branch has where it is taken."""
    test, then, otherwise = term.args
    branches = ((then, test > 0), (otherwise, test <= 0))
    return all(_above_zero(branch, strict, given | {where}) for branch, where in branches)


def _from_the_table(call: Term, strict: bool, given: Conditions) -> bool:
    """A function is positive where the table says so."""
    itself = call.head(*call.head.parameters)
    enough = [itself > 0] if strict else [itself >= 0, itself > 0]
    bounds = reversed(TABLE[call.head].bounds)  # the weaker ones have fewer conditions
    return any(bound.holds in enough and all_hold(bound.where, call, given) for bound in bounds)


@cache
def _bounds(monomial: Term, given: Conditions) -> list[Constraint]:
    """What is known of a monomial by itself."""
    has_factors = monomial.head == "*" or split_power(monomial)[1] != 1
    found: list[Constraint] = [
        ({monomial: fmpq(sign)}, _by_structure(sign * monomial, True, given))
        for sign in ((1, -1) if has_factors else (1,))
        if _by_structure(sign * monomial, False, given)
    ]
    for var in (x for x in operands(monomial, "*") if x.head == "symbol" and x is not monomial):
        if (var > 0) not in given and positive(var, given):  # it is multiplied only if it is stated
            found.append(({var: fmpq(1)}, True))
    if not monomial.free and (ends := bounds(monomial)):
        found += [({monomial: fmpq(1), ONE: -ends[0]}, False)]
        found += [({monomial: fmpq(-1), ONE: ends[1]}, False)]
    if monomial.head in TABLE:
        found += _tabled_bounds(monomial, given)
    if pair := _of_one_sign(monomial, given):
        gap, alike = pair
        for sign in (sign for sign in (1, -1) if nonnegative(sign * alike, given)):
            found.append((_linear(sign * gap), positive(sign * alike, given)))
    return found


def _tabled_bounds(call: Term, given: Conditions) -> Iterator[Constraint]:
    for bound in TABLE[call.head].bounds:
        if bound.holds.left is not ZERO and all_hold(bound.where, call, given):
            relation, left, right = _about(bound.holds, call)
            yield _linear(right - left), relation == "<"
            if PI in subterms(right - left):
                yield from _bounds(PI, frozenset())


@trusted("crossing points")
def _of_one_sign(monomial: Term, given: Conditions) -> tuple[Term, Term] | None:
    """g(x) - y₀ has the sign of x - x₀ where g crosses there, and x**p - 1 that of p·(x - 1)."""
    if monomial.head in TABLE and (crossing := TABLE[monomial.head].crosses):
        return monomial - crossing[1], monomial.args[-1] - crossing[0]
    if monomial.head == "^" and not is_integer(monomial.args[1]):
        base, exponent = monomial.args
        return (monomial - 1, exponent * (base - 1)) if positive(base, given) else None
    return None


@cache
def _constraints(given: Conditions) -> tuple[Constraint, ...]:
    found = []
    for relation, left, right in sorted(given, key=lambda c: (c.left.key, c.right.key, c.relation)):
        if relation in ("=", "≤", "<"):
            found.append(_tightened(right - left, relation == "<", given))
        if relation == "=":
            found.append((_linear(left - right), False))
    for monomial in dict.fromkeys(m for form, _ in found for m in form):
        if monomial is not ONE and (not monomial.free or monomial.head is Abs):
            found += _bounds(monomial, frozenset())
    return tuple(found)


@trusted("gaps between integers")
def _tightened(term: Term, strict: bool, given: Conditions) -> Constraint:
    """A positive integer is at least 1."""
    counts = frozenset(item for item in given if item.relation == "integer")
    return (_linear(term - 1), False) if strict and whole(term, counts) else (_linear(term), strict)


@trusted("linear arithmetic")
def _infeasible(constraints: list[Constraint]) -> bool:
    """In an ordered field, Fourier-Motzkin elimination shows that linear conditions contradict each
    other.
    """
    while len(constraints) <= MOST_CONSTRAINTS:
        sides: dict[Term, tuple[list[Constraint], list[Constraint]]] = defaultdict(lambda: ([], []))
        for form, strict in constraints:
            if form.keys() <= {ONE} and ((value := form.get(ONE, 0)) < 0 or strict and not value):
                return True
            for monomial, coefficient in form.items():
                if monomial is not ONE:
                    sides[monomial][coefficient.p < 0].append((form, strict))
        if not sides:
            break
        # A monomial that is bounded on one side only can meet all its constraints.
        loose = {m for m, (lower, upper) in sides.items() if not (lower and upper)}
        var = min(sides, key=lambda m: len(sides[m][0]) * len(sides[m][1]))
        gone = loose or {var}
        constraints = [item for item in constraints if gone.isdisjoint(item[0])]
        if len(constraints) + len(sides[var][0]) * len(sides[var][1]) > MOST_CONSTRAINTS:
            break
        constraints += [
            (combine([(-upper[var], lower), (lower[var], upper)]), sharp or keen)
            for (lower, sharp), (upper, keen) in product(*sides[var])
        ]
    return False
