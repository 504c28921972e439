"""cos and sin of sums and multiples, as polynomials in those of a few basic angles."""

from flint import fmpq

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import PI, atan, cos, sin
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import (
    Linear, cancelled, coefficients, monomials, quotient, summed,
)  # fmt: skip
from rss_exact.proof.kernel.signs import whole
from rss_exact.proof.kernel.terms import (
    ZERO, Term, add, multiply, number, replace, split_power, subterms, symbol,
)  # fmt: skip
from rss_exact.proof.tactics.matching import HOLE, Values, instance
from rss_exact.proof.tactics.rewriting import calls, repeated, throughout
from rss_exact.proof.theory import library

MOST_TURNS = 24  # multiples of a basic angle
_X, _Y, _N = map(symbol, "xyn")


def _angle(call: Term, given: Context) -> Linear:
    return monomials(normal(call.args[0], given.facts))


def by_addition(term: Term, given: Context) -> Fact | None:
    """The basic angle of a kind is the largest of which all that occur are whole multiples."""
    if not (waves := calls(term, cos, sin)):
        return None
    units: dict[Term, fmpq] = {}
    for kind, count in (pair for call in waves for pair in _angle(call, given).items()):
        units[kind] = abs(count).gcd(units.get(kind, fmpq(1) if kind.head is atan else count))

    def expand(call: Term, given: Context) -> Fact | None:
        if call.head not in (cos, sin) or not (angle := _angle(call, given)):
            return None
        kind = min(angle, key=lambda x: (x is PI, x.key))
        whole_angle, unit = summed(angle), units.get(kind, abs(angle[kind]))
        if len(angle) > 1:
            first = number(angle[kind]) * kind
        elif whole(turns := cancelled(whole_angle / PI), given.facts) and turns.free:
            return _by_lemma("half-turns", call, {_N: turns}, given)
        elif kind is PI and (12 * angle[kind]).q == 1:
            first = PI / 3 if angle[kind].q == 12 else ZERO
        elif 1 < abs(steps := angle[kind] / unit) <= MOST_TURNS and steps.q == 1:
            first = number(unit * (steps.p // 2)) * kind
        else:
            first = ZERO
        return (
            None
            if first is ZERO
            else _by_lemma("addition", call, {_X: first, _Y: whole_angle - first}, given)
        )

    return repeated(throughout(expand, enter=False))(term, given)


def _by_lemma(name: str, call: Term, values: Values, given: Context) -> Fact | None:
    for fact in (fact for fact in library(name) if fact.lhs.head is call.head):
        found = instance(fact, values, given)
        return rules.algebra(call, found.rhs, given, found)
    return None


def of_arctangent(call: Term, given: Context) -> Fact | None:
    if call.head not in (cos, sin) or (angle := normal(call.args[0], given.facts)).head is not atan:
        return None
    return _by_lemma("of-atan", call, {_X: angle.args[0]}, given)


def by_pythagoras(term: Term, given: Context) -> Fact | None:
    """Take the multiples of sin² + cos² - 1 out of the numerator."""
    if not calls(term, cos, sin) or not (facts := library("pythagoras")):
        return None
    # The divisors stay as they are written, since only so are they known not to vanish.
    powers = dict.fromkeys(map(split_power, subterms(term)))
    divisor = multiply(*(base**-count for base, count in powers if count < 0))
    top, rest = quotient(normal(term * divisor, given.facts))
    start = result = rules.algebra(term, top / rest / divisor, given)
    for call in calls(top, sin):
        line = coefficients(replace(top, {call: HOLE}), HOLE) or ()
        if len(line) > 2:
            square = 1 - cos(*call.args) ** 2
            lower = add(*(c * call ** (n % 2) * square ** (n // 2) for n, c in enumerate(line)))
            unit = instance(facts[0], {_X: call.args[0]}, given)
            scale = cancelled((top - lower) / (call**2 - square)) / rest / divisor
            top, known = cancelled(lower), given.knowing(result)
            step = rules.algebra(result.rhs, top / rest / divisor, known, unit, scale=scale)
            result = rules.rewrite(result, given, step)
    return None if result is start else result
