"""The value of a term at a point, enclosed in Arb. It rests on no theorem about the term."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache, reduce
from math import factorial, isqrt
from operator import add, mul
from typing import Any

from rss_exact.numeric import gamma as primitives, weights
from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.effort import Spent, spend
from rss_exact.numeric.integrals import locally
from rss_exact.numeric.integrals.curves import VARIABLE, Curve, Unbounded, curve, is_whole
from rss_exact.numeric.integrals.quadrature import at_balls, integral
from rss_exact.numeric.integrals.tails import tail
from rss_exact.numeric.special_functions import MOST_FACTORS, SPECIAL, special
from rss_exact.proof.kernel.function_table import (
    PI, TABLE, Abs, F, binomial, erf, exp, f, gamma, log, rf, uppergamma, v,
)  # fmt: skip
from rss_exact.proof.kernel.terms import (
    INFINITIES, NEGATIVE_OO, OO, Condition, Function, Term, approach_of, is_defined, number,
    split_coefficient, unbind,
)  # fmt: skip
from rss_exact.proof.language.vocabulary import TYPED, alpha, cut, surplus

# Within an integral or a tail, the variable's value is a curve. A family's value is a list,
# and that of a quantity of the model its evaluator.
Point = Mapping[Any, Number]
# Two more keys of a point. With the first, a limit is enclosed as if it were known to exist. The
# second gives the bits that are enough for an integral or a series.
LIMITS_EXIST, ENOUGH_BITS = "limits exist", "enough bits"
MOST_TERMS = 5000  # of a series, before its tail
LONGEST_SUM = 10**6
LARGEST_SHAPE = 10**10
MOST_BITS = 200_000  # of an exact power
_AT_RATIONALS = {
    f: primitives.f, F: primitives.F, v: primitives.v, surplus: primitives.surplus,
    cut: primitives.cut, alpha: weights.alpha,
}  # fmt: skip


class NoValue(Exception):
    """No enclosure was found. The term may have no value, or be of a kind that is out of reach."""

    def __init__(self, why: str = "") -> None:
        self.why = why  # there is none where a ball was too wide to tell
        self.parts: list[Term] = []  # that were being enclosed, from the innermost outward


class Undefined(NoValue):
    """The term certainly has no value at the point."""


def enclose(term: Term, point: Point, ar: Arithmetic) -> Number:
    if term.head == "number" or term is PI:
        return ar.pi() if term is PI else term.value
    if term in point:
        return point[term]
    try:
        try:
            spend(1)
            found = _BINDERS.get(term.head, _operation)(term, point, ar)
        except (Unbounded, Spent) as failure:
            raise NoValue(str(failure)) from None
        except ArithmeticError:  # a number that is too large for Python, or a ball around a pole
            raise NoValue from None
        if not (isinstance(found, Curve) or ar.is_exact(found) or found.is_finite()):
            raise NoValue
    except NoValue as failure:
        failure.parts.append(term)
        raise
    return found


def satisfied(condition: Condition, point: Point, ar: Arithmetic) -> bool:
    """Whether the condition certainly holds."""
    return truth(condition, point, ar) is True


def truth(condition: Condition, point: Point, ar: Arithmetic) -> bool | None:
    """None where the balls leave it open."""
    gap = enclose(condition.right, point, ar) - enclose(condition.left, point, ar)
    if isinstance(gap, Curve):
        raise NoValue
    if condition.relation == "integer":
        return is_whole(gap) if ar.is_exact(gap) else None if gap.contains_integer() else False
    apart = gap < 0 or gap > 0
    holds, fails = {
        "=": (gap == 0, apart),
        "≠": (apart, gap == 0),
        "<": (gap > 0, gap <= 0),
        "≤": (gap >= 0, gap < 0),
    }[condition.relation]
    return True if holds else False if fails else None


def _operation(term: Term, point: Point, ar: Arithmetic) -> Number:
    head = term.head
    if not term.args and not is_defined(term):
        raise NoValue
    if head == "+" and (parted := _complement(term)) and not _is_moving(parted[1], point):
        scale, call, rest = parted
        return scale * _one_less(call, point, ar) + enclose(rest, point, ar)
    parts = [enclose(part, point, ar) for part in term.args]
    if head in ("+", "*"):
        return reduce(add if head == "+" else mul, parts)
    if any(isinstance(part, Curve) for part in parts):
        return _moving(term, parts, point, ar)
    return _power(parts[0], parts[1], ar) if head == "^" else _call(head, parts, point, ar)


@cache
def _complement(term: Term) -> tuple[Number, Term, Term] | None:
    """c, g and the rest, if the sum is c·(1 - g) + rest, for a g that tends to 1."""
    constant = next((part for part in term.args if part.head == "number"), None)
    for part in term.args if constant else ():
        count, call = split_coefficient(part)
        if call.head in (F, erf) and number(-count) is constant:
            rest = (x for x in term.args if x is not part and x is not constant)
            return -count, call, sum(rest, number(0))
    return None


def _one_less(call: Term, point: Point, ar: Arithmetic) -> Number:
    """1 - F and 1 - erf, without the cancellation."""
    values = [enclose(part, point, ar) for part in call.args]
    if call.head is erf:
        return special(ar, "erfc", *values)
    _require_domain(F, _inside(F, values, point), ar)
    spend(_steps(F, values, ar))
    a, x = values
    return primitives.Q(ar, a, x) if all(map(ar.is_exact, values)) else at_balls(ar, a, x, "Q")


def _power(base: Number, exponent: Number, ar: Arithmetic) -> Number:
    if base == 0 and exponent < 0:
        raise Undefined("it divides by 0")
    if is_whole(exponent) and (exponent >= 0 or base > 0 or base < 0):
        if not exponent or ar.is_exact(base) and base.height_bits() * abs(exponent) < MOST_BITS:
            return base ** int(exponent) if exponent else ar.ratio(1)
        if exponent > 0 and not (base > 0 or base < 0 or base == 0):  # Arb has no power of these
            return ar.within(ar.real(base).abs_upper() ** int(exponent))
        return ar.real(base) ** int(exponent)
    if base == 0 and exponent > 0:
        return ar.ratio(0)
    if base < 0 and (ar.is_exact(exponent) or not exponent.contains_integer()):
        raise Undefined("a negative base needs a whole exponent")
    if not base > 0:
        raise NoValue
    return ar.real(base) ** ar.real(exponent)


def _inside(function: Function, values: list[Number], point: Point) -> Point:
    """The point within a function's body: its arguments, and what is known of other functions."""
    others = {key: x for key, x in point.items() if not isinstance(key, Term)}
    return others | dict(zip(function.parameters, values, strict=True))


def _require_domain(function: Function, inner: Point, ar: Arithmetic) -> None:
    options = [(*function.domain, *where) for where in function.either or [()]]
    is_open = False
    for where in options:
        # A later condition may have a value only where the earlier ones hold.
        outcome = next((x for c in where if (x := truth(c, inner, ar)) is not True), True)
        if outcome:
            return
        is_open |= outcome is None
    needs = ", or ".join(", ".join(map(str, where)) for where in options)
    raise NoValue() if is_open else Undefined(f"{function(*function.parameters)} needs {needs}")


def _call(function: Function, values: list[Number], point: Point, ar: Arithmetic) -> Number:
    _require_domain(function, inner := _inside(function, values, point), ar)
    if callable(known := point.get(function)):
        if (found := known(ar, *values)) is not None:
            return found
        if not function.body:
            raise NoValue("its evaluator needs rational arguments")
    elif known is not None:  # a family
        if values[0] > len(known):
            raise Undefined(f"{function.name} has no member {values[0]}")
        return known[int(values[0]) - 1]
    if function in _AT_RATIONALS or function is uppergamma:
        spend(_steps(function, values, ar))
    if function in (rf, binomial, gamma) and is_whole(values[-1]):
        spend(min(abs(int(values[-1])), MOST_FACTORS) / 8)  # it is multiplied out
    if _is_special(function) or function in TABLE and SPECIAL[function.name].compute:
        return special(ar, function.name, *values)
    if function in _AT_RATIONALS and all(map(ar.is_exact, values)):
        return _AT_RATIONALS[function](ar, *values)  # type: ignore[operator]
    if function in (f, F, v, surplus):
        return at_balls(ar, values[0], values[1], function.name)
    if function.body:
        return enclose(function.body, inner, ar)
    if function is Abs:
        return abs(values[0])
    if function is gamma and is_whole(values[0]) and values[0] < 1000:
        return ar.ratio(factorial(int(values[0]) - 1))
    if function in (exp, log):
        return _exactly(function, values[0], ar)
    if function is gamma:
        spend(ar.precision / 64)
        return ar.call("gamma", values[0])
    raise NoValue("nothing says what its values are")


def _exactly(function: Function, x: Number, ar: Arithmetic) -> Number:
    """exp(0) and log(1) stay rational."""
    if ar.is_exact(x) and x == (function is log):
        return ar.ratio(int(function is exp))
    return ar.call(function.name, x)


def _steps(function: Function, values: list[Number], ar: Arithmetic) -> float:
    """Series of f, F and v are longest where x is close to a, with about √(a·bits) terms."""
    shapes = values[1:2] if function is alpha else values[: 1 + (function is cut)]
    if not all(abs(shape) < LARGEST_SHAPE for shape in shapes):
        raise NoValue(f"a shape is beyond {LARGEST_SHAPE:.0e}")
    size = 2 ** int(max(0, *map(ar.magnitude, shapes)))
    if function is alpha and ar.memo is not None and all(map(ar.is_exact, values)):
        key = alpha, ar.precision, *values[1:]  # all the weights are computed at once
        size, ar.memo[key] = 0 if key in ar.memo else size // 2, True
    if function in (alpha, cut):
        return 5 + size
    return 5 if function is f else 5 + (ar.precision + isqrt(size * ar.precision)) / 32


def _moving(term: Term, parts: list[Number], point: Point, ar: Arithmetic) -> Number:
    """A curve has no value outside its function's domain, as a number has none."""
    head = term.head
    if head == "^":
        return parts[0] ** parts[1] if isinstance(parts[0], Curve) else curve("^", *parts)
    inner = _inside(head, parts, point)
    if head is uppergamma:  # its curve may be written with Q, which goes on to the left of 0
        return _only_where(head.either[-1], curve(head.name, *parts), inner, ar)
    if head in (f, F, v, surplus, exp, log, gamma, Abs) or _is_special(head):
        return curve("abs" if head is Abs else head.name, *parts)
    if head in TABLE:  # its first formula has a value just where that formula holds
        try:
            return enclose(TABLE[head].values[0].value, inner, ar)
        except Undefined:
            raise NoValue from None
    if not is_defined(term):
        raise NoValue("nothing says what its values are")
    return _only_where(head.domain, enclose(head.body, inner, ar), inner, ar)


def _only_where(
    where: tuple[Condition, ...], found: Number, point: Point, ar: Arithmetic
) -> Number:
    for condition in where:
        gap = enclose(condition.right - condition.left, point, ar)
        if isinstance(gap, Curve) and condition.relation in ("<", "≤"):
            found *= 1 + 0 * curve("^", gap, ar.ratio(1, 2))
        elif not satisfied(condition, point, ar):
            raise NoValue
    return found


def _is_special(function: Function) -> bool:
    entry = SPECIAL.get(function.name) if function in TYPED.values() else None
    return bool(entry and entry.ball)


def _is_moving(term: Term, point: Point) -> bool:
    return any(isinstance(point.get(symbol), Curve) for symbol in term.free)


def _require_still(term: Term, point: Point) -> None:
    if _is_moving(term, point):
        raise NoValue("it depends on the variable of an integral or a series around it")


def _choice(term: Term, point: Point, ar: Arithmetic) -> Number:
    test, then, otherwise = term.args
    if (is_positive := truth(test > 0, point, ar)) is None:
        raise NoValue
    return enclose(then if is_positive else otherwise, point, ar)


def _sum(term: Term, point: Point, ar: Arithmetic) -> Number:
    over, body = unbind(term)
    ends = [enclose(end, point, ar) for end in over.ends]
    if not all(map(is_whole, ends)):
        raise (Undefined if all(map(ar.is_exact, ends)) else NoValue)("its ends must be integers")
    if len(ends) == 2:
        if (length := ends[1] - ends[0] + 1) < 0:
            raise Undefined("its ends must be in order")
        if length > LONGEST_SUM:
            raise NoValue(f"it has more than {LONGEST_SUM:,} terms")
        return _partial_sum(term, range(int(ends[0]), int(ends[1]) + 1), point, ar)
    _require_still(term, point)
    start = int(ends[0]) if ends else 0
    upward = _series(term, start, 1, point, ar) if over.hi is OO else 0
    if over.lo is not NEGATIVE_OO:
        return upward
    return upward + _series(term, start - (over.hi is OO), -1, point, ar)


def _partial_sum(term: Term, indices: range, point: Point, ar: Arithmetic) -> Number:
    body, var = term.args[:2]
    total = ar.ratio(0)
    for index in indices:
        spend(1 + len(getattr(total, "parts", ())) / 64)
        total += enclose(body, {**point, var: ar.ratio(index)}, ar)
        if ar.is_exact(total) and total.height_bits() > MOST_BITS // 10:
            total = ar.real(total)
    return total


def _series(term: Term, start: int, step: int, point: Point, ar: Arithmetic) -> Number:
    body, var = term.args[:2]
    terms = enclose(body, {**point, var: start + step * VARIABLE}, ar)
    total, best, done = ar.ratio(0), None, 0
    for count in (2**bits for bits in range(4, MOST_TERMS.bit_length())):
        with suppress(Unbounded):
            if (rest := tail(terms, count, is_sum=True)).is_finite():
                indices = range(start + step * done, start + step * count, step)
                total += ar.real(_partial_sum(term, indices, point, ar))
                best, done = total + rest, count
                if ar.negligible(rest, total, ar.precision - point.get(ENOUGH_BITS, ar.precision)):
                    break
    if best is None:
        raise NoValue("its tail has no known bound: it may diverge")
    return best


def _integral(term: Term, point: Point, ar: Arithmetic) -> Number:
    over, body = unbind(term)
    _require_still(term, point)
    lo, hi = (None if x in INFINITIES else enclose(x, point, ar) for x in (over.lo, over.hi))
    if lo is not None and hi is not None:
        if ar.is_exact(lo) and ar.is_exact(hi) and lo == hi:
            return ar.ratio(0)
        if not lo < hi:
            raise (Undefined if lo > hi else NoValue)("its ends must be in order")
    integrand = enclose(body, {**point, over.var: VARIABLE}, ar)
    return integral(ar, lambda _: integrand, lo, hi, point.get(ENOUGH_BITS))


def _derivative(term: Term, point: Point, ar: Arithmetic) -> Number:
    _require_still(term, point)
    body, var, order = *term.args, 1
    while body.head == "Derivative" and body.args[1] is var:
        body, order = body.args[0], order + 1
    found = enclose(body, {**point, var: enclose(var, point, ar) + VARIABLE}, ar)
    return locally.derivative(ar, found, order) if isinstance(found, Curve) else ar.ratio(0)


def _limit(term: Term, point: Point, ar: Arithmetic) -> Number:
    if LIMITS_EXIST not in point:
        raise NoValue("no rule shows that it exists")
    _require_still(term, point)
    approach, body = approach_of(term)
    if far := approach.point in INFINITIES:
        paths = [VARIABLE if approach.point is OO else -VARIABLE]
    else:
        centre = enclose(approach.point, point, ar)
        paths = [centre + side * VARIABLE for side in (1, -1) if approach.side in (side, 0)]
    curves = (enclose(body, {**point, approach.var: path}, ar) + 0 * VARIABLE for path in paths)
    first, *others = (locally.last_values(found, far) for found in curves)
    if not all(map(first.overlaps, others)):
        raise Undefined("its two sides differ")
    return first


_BINDERS = {
    "If": _choice, "Sum": _sum, "Integral": _integral, "Derivative": _derivative, "Limit": _limit,
}  # fmt: skip
