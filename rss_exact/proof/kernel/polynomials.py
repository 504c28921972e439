"""Field arithmetic, with every other subterm as an indeterminate.

A result equals the term that it was made from wherever that term has a value.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from math import comb, lcm, prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from .terms import (
    CLOSED, ONE, ZERO, Rejected, Term, add, by_key, is_integer, multiply, number, operands, power,
    rebuilt, split_coefficient, split_power,
)  # fmt: skip

Linear = dict[Term, fmpq]  # monomial -> coefficient; the monomial 1 holds the constant
MOST_DEGREE = 4000  # beyond it nothing is cancelled or factored
MOST_TERMS = 20_000
MOST_PAIRS = 10**7  # of terms in a product, unless its degrees show that most of them merge
MOST_BITS = 10**9  # in all the coefficients of a power


def combine(scaled: Iterable[tuple[fmpq, Linear]]) -> Linear:
    total: Linear = defaultdict(fmpq)
    for scale, form in scaled:
        for monomial, coefficient in form.items():
            total[monomial] += scale * coefficient
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


@cache
def monomial_product(*monomials: Term) -> Term:
    """Here a factor and a divisor do cancel."""
    counts: Counter[Term] = Counter()
    for base, count in (split_power(part) for m in monomials for part in operands(m, "*")):
        counts[base] += count
    return multiply(*(base**count for base, count in counts.items() if count))


def times(left: Linear, right: Linear) -> Linear:
    if len(left) * len(right) > MOST_TERMS:
        raise Rejected("a product is too large to multiply out")
    return combine(
        (c * e, {monomial_product(m, n): fmpq(1)})
        for m, c in left.items()
        for n, e in right.items()
    )


@cache
def monomials(term: Term) -> Linear:
    """The term multiplied out, the arguments of its functions too."""
    if term.head == "+":
        return combine((fmpq(1), monomials(part)) for part in term.args)
    base, count = split_power(term)
    if term.head == "*" or base.head == "+" and 1 < count < 64 or not count:
        result = {ONE: fmpq(1)}
        for part in term.args if term.head == "*" else [base] * count:
            result = times(result, monomials(part))
        return result
    if term.args and term.head not in CLOSED:
        if (simpler := rebuilt(term, map(expanded, term.args))) is not term:
            return monomials(simpler)
        is_root = base.head == "^" and is_integer(base.args[1] * count) and count != 1
        if is_root or count < 0 and split_power(base)[1] < 0:  # (√x)² is x, and 1/(1/x) too
            return monomials(base.args[0] ** (base.args[1] * count))
    coefficient, rest = split_coefficient(term)
    return {rest: coefficient} if coefficient else {}


def summed(form: Mapping[Term, fmpq]) -> Term:
    return add(*(multiply(number(coefficient), monomial) for monomial, coefficient in form.items()))


@cache
def expanded(term: Term) -> Term:
    return summed(monomials(term))


@cache
def coefficients(term: Term, var: Term) -> tuple[Term, ...] | None:
    """From the constant one upward, if the term is a polynomial in `var` as it is written."""
    if not _is_polynomial(term, var):
        return None
    found: dict[int, Term] = defaultdict(lambda: ZERO)
    for monomial, coefficient in monomials(term).items():
        degree = dict(map(split_power, operands(monomial, "*"))).get(var, 0)
        found[degree] += monomial_product(monomial, var**-degree) * number(coefficient)
    if max(found, default=0) > MOST_DEGREE or any(var in part.free for part in found.values()):
        return None
    return tuple(found[degree] for degree in range(max(found, default=0) + 1))


def _is_polynomial(term: Term, var: Term) -> bool:
    if var not in term.free or term is var:
        return True
    plain = term.head in ("+", "*") or split_power(term)[1] > 1
    return plain and all(_is_polynomial(part, var) for part in term.args)


def slope(term: Term, var: Term) -> Term | None:
    """The coefficient of `var`, if the term is linear in it and not constant."""
    found = coefficients(term, var)
    return found[1] if found and len(found) == 2 else None


def root(term: Term, var: Term) -> Term:
    """Where a linear term is zero."""
    offset, rate = coefficients(term, var) or ()
    return expanded(-offset / rate)


class _Fraction:
    """A term as a quotient of two polynomials. x**(1/n) is one indeterminate for all roots of x."""

    def __init__(self, term: Term, *others: Term) -> None:
        self.orders: dict[Term, int] = {}
        for each in (term, *others):
            self._collect(each)
        self.bases = sorted(self.orders, key=by_key)
        self.ring = fmpq_mpoly_ctx.get(("x", max(len(self.bases), 1)), "lex")
        self.roots = dict(zip(self.bases, self.ring.gens(), strict=False))
        self.top, self.bottom = self.quotient(term)

    def _collect(self, term: Term) -> None:
        base, exponent = _as_power(term)
        if _is_compound(base):
            for part in [base] if base is not term else base.args:
                self._collect(part)
        if not _is_compound(base) or exponent.q != 1:
            self.orders[base] = lcm(self.orders.get(base, 1), int(exponent.q))

    def quotient(self, term: Term) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        one, (base, exponent) = self.ring.constant(1), _as_power(term)
        if term.head == "number":
            return one * term.value, one
        if term.head in ("+", "*"):
            top, bottom = self.quotient(term.args[0])
            for other, below in map(self.quotient, term.args[1:]):
                if term.head == "*":
                    top, bottom = _times(top, other), _times(bottom, below)
                elif below == bottom:
                    top += other
                else:
                    top, bottom = _times(top, below) + _times(other, bottom), _times(bottom, below)
                top, bottom = _reduced(top, bottom)
            return top, bottom
        if not _is_compound(base):
            return _raised(self.roots[base], one, int(exponent * self.orders[base]))
        top, bottom = _raised(*self.quotient(base), int(exponent.floor()))
        if rest := exponent - exponent.floor():
            top *= self.roots[base] ** int(rest * self.orders[base])
        return top, bottom

    def term(self, polynomial: fmpq_mpoly) -> Term:
        if len(polynomial) > MOST_TERMS:
            raise Rejected("a polynomial has too many terms")
        return add(*(self._monomial(*item) for item in polynomial.terms()))

    def _monomial(self, degrees: tuple, coefficient: fmpq) -> Term:
        parts = [number(coefficient)]
        for base, degree in zip(self.bases, degrees, strict=False):
            if base.head == "^" and base.args[0] is -ONE:
                degree %= 2
            if degree:
                parts.append(power(base, number(degree, self.orders[base])))
        return multiply(*parts)


def _as_power(term: Term) -> tuple[Term, fmpq]:
    rational = term.head == "^" and term.args[1].head == "number"
    return (term.args[0], term.args[1].value) if rational else (term, ONE.value)


def _is_compound(term: Term) -> bool:
    return term.head in ("number", "+", "*") or _as_power(term)[0] is not term


def _times(one: fmpq_mpoly, other: fmpq_mpoly) -> fmpq_mpoly:
    if len(one) * len(other) > MOST_PAIRS:
        degrees = zip(one.degrees(), other.degrees(), strict=True)
        if prod(int(mine + theirs) + 1 for mine, theirs in degrees) > MOST_PAIRS:
            raise Rejected("a product is too large to multiply out")
    return one * other


def _raised(top: fmpq_mpoly, bottom: fmpq_mpoly, count: int) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    if count < 0 and top.is_zero():
        raise Rejected("it divides by zero")
    plain = bottom.is_one() and top.coeffs() == [1]
    if not plain and any(_is_too_large(side, abs(count)) for side in (top, bottom)):
        raise Rejected("a power is too large to multiply out")
    return (top**count, bottom**count) if count >= 0 else (bottom**-count, top**-count)


def _is_too_large(base: fmpq_mpoly, count: int) -> bool:
    """Of its power, which would be one call in C that no time limit can end."""
    if not 1 < count <= MOST_DEGREE:
        return count > 1
    dense = prod(max(int(degree), 0) * count + 1 for degree in base.degrees())
    terms = min(comb(len(base) + count - 1, count), dense)
    bits = count * (
        max((x.height_bits() for x in base.coeffs()), default=0) + len(base).bit_length()
    )
    return terms > 10 * MOST_TERMS or terms * bits > MOST_BITS


def _reduced(top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    if bottom.is_one() or max(top.total_degree(), bottom.total_degree()) > MOST_DEGREE:
        return top, bottom
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return top / common, bottom / common


@cache
def quotient(term: Term) -> tuple[Term, Term]:
    """The numerator and the denominator in lowest terms, multiplied out."""
    found = _Fraction(term)
    top, bottom = map(found.term, _reduced(found.top, found.bottom))
    for base in found.bases:
        # √2·√2 has become 2 and ((-1)**n)² has become 1, which may cancel further.
        degree = max(side.degrees()[found.bases.index(base)] for side in (found.top, found.bottom))
        is_sign = base.head == "^" and base.args[0] is -ONE
        if _is_compound(base) and degree >= found.orders[base] or is_sign and degree > 1:
            return quotient(top / bottom)
    for factor in operands(bottom, "*"):  # 1/√2 is √2/2
        base, exponent = _as_power(factor)
        if base.head == "number" and base.value > 0 and 0 < exponent < 1:
            rest = multiply(*(part for part in operands(bottom, "*") if part is not factor))
            return quotient(top * base ** number(1 - exponent) / base / rest)
    return top, bottom


@cache
def divided(top: Term, bottom: Term) -> tuple[Term, Term]:
    """Polynomials Q and R with top = Q·bottom + R, and R reduced as far as it goes."""
    found = _Fraction(top, bottom)
    (numerator, below), (denominator, under) = map(found.quotient, (top, bottom))
    if not (below.is_one() and under.is_one()) or denominator.is_zero():
        return ZERO, top
    whole, rest = divmod(numerator, denominator)
    return found.term(whole), found.term(rest)


def cancelled(term: Term) -> Term:
    top, bottom = quotient(term)
    return ZERO if top is ZERO else top / bottom


@cache
def factors(term: Term) -> tuple[fmpq, tuple[tuple[Term, fmpq], ...]]:
    """c and pairs (x, e) with term = c·Π x**e. Where e is no integer, x is not negative."""
    found, content, parts = _Fraction(cancelled(term)), fmpq(1), []
    for polynomial, sign in ((found.top, 1), (found.bottom, -1)):
        small = polynomial.total_degree() <= MOST_DEGREE // 20
        scale, primes = polynomial.factor() if small else (fmpq(1), [(polynomial, 1)])
        content *= scale**sign
        for prime, count in primes:
            base, exponent = _as_power(part := found.term(prime))
            if is_integer(number(exponent)):
                base, exponent = part, fmpq(1)
            parts.append((base, exponent * count * sign))
    return content, tuple(parts)


def factored(term: Term) -> Term:
    content, parts = factors(term)
    return multiply(number(content), *(power(base, number(count)) for base, count in parts))
