"""A normal form: a quotient of polynomials, after the laws of exponents and logarithms.

The normal form of a term is a term, and equals it wherever the term has a value.
"""

from functools import cache

from flint import fmpq, fmpz

from .domains import settled
from .function_table import PI, TABLE, Abs, cos, exp, gamma, log, sin
from .polynomials import cancelled, divided, factors, monomials, quotient
from .signs import nonnegative, nonzero, positive, whole
from .terms import (
    BINDERS, HALF, ONE, ZERO, Conditions, Range, Term, add, fresh, is_abbreviation, is_integer,
    multiply, number, operands, power, rebuilt, replace, split_coefficient, split_power, symbol,
    unbind, unfold,
)  # fmt: skip
from .trust import trusted

LARGEST_FACTORIAL = 3000
LOWEST_SHIFT = -8  # x**(n + c) is written with x**(n - 8) at the lowest, where x may be 0
_ROOT_2, _ROOT_3 = number(2) ** HALF, number(3) ** HALF
_COSINES = {0: ONE, 2: _ROOT_3 / 2, 3: _ROOT_2 / 2, 4: HALF, 6: ZERO}  # of multiples of π/12


def same(left: Term, right: Term, given: Conditions) -> bool:
    return left is right or normal(left - right, given) is ZERO


@cache
def normal(term: Term, given: Conditions) -> Term:
    return cancelled(_with_normal_atoms(term, given)) if term.args else term


@cache
@trusted("normal forms")
def _with_normal_atoms(term: Term, given: Conditions) -> Term:
    """A bound variable's name does not matter. Γ has its known values at multiples of 1/2."""
    head = term.head
    if chosen := settled(term, given):
        return _with_normal_atoms(chosen, given)
    if not term.args or head in ("Derivative", "If"):
        return term
    if head == "Limit":
        body, name, point, side = term.args
        var = fresh(symbol(f"#{term.height}"), [term, *given])
        return rebuilt(term, [normal(replace(body, {name: var}), given), var, point, side])
    if head in ("+", "*") or head == "^" and is_integer(term.args[1]):
        return rebuilt(term, (_with_normal_atoms(part, given) for part in term.args))
    if head in BINDERS:
        # A bound variable is named after the height of its binder, so its own name does not matter.
        body, name, *ends = term.args
        var = fresh(symbol(f"#{term.height}"), [term])
        inside = unbind(rebuilt(term, [body, var, *ends]))[0].enter(given)
        over = Range(head, var, *(normal(end, given) for end in ends))
        return over.of(normal(replace(body, {name: var}), inside))
    if is_abbreviation(term):
        return _with_normal_atoms(unfold(term), given)
    if head == "^" and term.args[1].head == "number" and (pair := split_power(term.args[0]))[1]:
        return _root(normal(pair[0], given), pair[1] * term.args[1].value, given)
    parts = [normal(part, given) for part in term.args]
    if head == "^":
        return _power(*parts, is_positive=positive(term.args[0], given), given=given)
    if head in (exp, log):
        return _exponential(parts[0]) if head is exp else _logarithm(parts[0], given)
    if head is Abs:
        return _root(parts[0], fmpq(1), given)
    if head in (cos, sin):
        return _cosine(cancelled(parts[0] - PI / 2) if head is sin else parts[0])
    if head is gamma and is_integer(2 * parts[0]) and 0 < parts[0].value < LARGEST_FACTORIAL:
        if not is_integer(parts[0]):
            return multiply(*(HALF + n for n in range(int(parts[0].value.floor())))) * PI**HALF
        return number(fmpz.fac_ui(int(parts[0].value) - 1))
    return _tabled(term.head(*parts), given) if head in TABLE else rebuilt(term, parts)


def _tabled(call: Term, given: Conditions) -> Term:
    entry, point = TABLE[call.head], call.args[-1]
    if entry.crosses and point is entry.crosses[0]:
        return entry.crosses[1]
    if entry.odd and _leading_sign(point) < 0:
        return -_with_normal_atoms(call.head(cancelled(-point)), given)
    return call


def _leading_sign(term: Term) -> int:
    """Of x and -x, it tells one from the other."""
    parts = map(split_coefficient, operands(quotient(term)[0], "+"))
    return 1 if min(parts, key=lambda part: part[1].key)[0] >= 0 else -1


def _pieces(term: Term) -> list[tuple[fmpq, Term]]:
    """A sum of rational multiples."""
    top, bottom = quotient(term)
    whole_part, rest = divided(top, bottom) if bottom.head == "+" else (ZERO, top)
    fractions = [(count, cancelled(piece / bottom)) for piece, count in monomials(rest).items()]
    return fractions + [(count, piece) for piece, count in monomials(whole_part).items()]


@trusted("the law of exp")
def _exponential(exponent: Term) -> Term:
    """exp(x + y) = exp(x)·exp(y), and exp(log x) = x."""
    return multiply(
        *(
            power(piece.args[0] if piece.head is log else exp(piece), number(count))
            for count, piece in _pieces(exponent)
        )
    )


def _magnitudes(term: Term, given: Conditions) -> list[tuple[Term, fmpq]]:
    """Pairs (x, e), with x ≥ 0, such that |term| = Π x**e."""
    content, parts = factors(term)
    found = [
        (number(prime), fmpq(sign * count))
        for side, sign in ((abs(content.p), 1), (content.q, -1))
        for prime, count in (side.factor_smooth(16) if side else [(0, 1)])
    ]
    for base, count in parts:
        signed = [cancelled(x) for x in (base, -base) if nonnegative(x, given)]
        found.append((signed[0], count) if signed else (base**2, count / 2))
    return found


@trusted("roots")
def _root(base: Term, exponent: fmpq, given: Conditions) -> Term:
    """|x·y|**e = |x|**e·|y|**e for a rational e, and |x| = (x²)**(1/2)."""
    if base is ZERO and exponent > 0:
        return ZERO
    return multiply(*(power(x, number(e * exponent)) for x, e in _magnitudes(base, given)))


@trusted("the law of log")
def _logarithm(term: Term, given: Conditions) -> Term:
    """log(x·y**e) = log|x| + e·log|y|, and log(exp(x)) = x."""
    parts = _magnitudes(term, given)
    return add(*(number(e) * (x.args[0] if x.head is exp else log(x)) for x, e in parts))


@trusted("the laws of exponents")
def _power(base: Term, exponent: Term, *, is_positive: bool, given: Conditions) -> Term:
    """x**y = exp(y·log x) for x > 0, and (x·z)**n = x**n·z**n for a whole n."""
    if is_integer(exponent):
        return base**exponent
    if base is ZERO:
        return ZERO if positive(exponent, given) else base**exponent
    if exponent.head == "number":
        return _root(base, exponent.value, given)
    if is_positive:
        return _exponential(exponent * _logarithm(base, given))
    if not whole(exponent, given):
        return _peeled(base, exponent, given) if nonnegative(base, given) else base**exponent
    content, parts = factors(base)
    result = _exponential(exponent * _logarithm(number(content), given))
    for part, count in (*parts, (-ONE, fmpq(int(content < 0)))):
        if count.q != 1:
            part, count = part ** number(count), fmpq(1)
        result *= _whole_power(part, exponent, given) ** number(count) if count else ONE
    return result


@trusted("whole powers")
def _whole_power(base: Term, exponent: Term, given: Conditions) -> Term:
    """x**(m + n) = x**m·x**n for whole m and n and x ≠ 0, and (-1)² = 1."""
    if positive(base, given):
        return _exponential(exponent * _logarithm(base, given))
    if base is not -ONE and positive(-base, given):
        return _whole_power(-base, exponent, given) * _whole_power(-ONE, exponent, given)
    pieces = _pieces(exponent)
    if nonzero(base, given) and all(c.q == 1 and whole(piece, given) for c, piece in pieces):
        counts = [(c.p % 2 if base is -ONE else c.p, piece) for c, piece in pieces]
        return multiply(*((base**piece) ** number(count) for count, piece in counts if count))
    return _peeled(base, exponent, given)


@trusted("powers at 0")
def _peeled(base: Term, exponent: Term, given: Conditions) -> Term:
    """x**(p + 1) = x·x**p holds at x = 0 too, as long as p ≥ 0."""
    shift = int(monomials(exponent).get(ONE, fmpq(0)).floor())
    for lowest in range(LOWEST_SHIFT, min(shift, -LOWEST_SHIFT)):
        if nonnegative(rest := cancelled(exponent - shift + lowest), given):
            return base ** (shift - lowest) * base**rest
    return base**exponent


@trusted("shifts of cos and sin")
def _cosine(angle: Term) -> Term:
    """cos(x + θ) = cos x cos θ - sin x sin θ, for θ a multiple of π/4 or π/6; sin x = cos(x - π/2),
    and cos is even.
    """
    twelfths = 12 * monomials(angle).get(PI, fmpq(0))
    if twelfths.q != 1 or twelfths.p % 2 and twelfths.p % 3:
        twelfths = 6 * fmpq((twelfths / 6).floor())
    rest, turn = cancelled(angle - number(twelfths, 12) * PI), int(twelfths)
    if rest is ZERO:
        return _exact_cosine(turn)
    sign = _leading_sign(rest)
    rest = cancelled(sign * rest)
    return cos(rest) * _exact_cosine(turn) - sign * sin(rest) * _exact_cosine(turn - 6)


def _exact_cosine(twelfths: int) -> Term:
    folded = abs((twelfths + 12) % 24 - 12)
    return _COSINES[folded] if folded <= 6 else -_COSINES[12 - folded]
