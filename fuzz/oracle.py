"""The value of typed text at a point, in Arb. It shares no code with the package.

Elementary values are enclosed. The errors of integrals, series and derivatives are estimated with
a wide margin, so an alarm may be false, and is for a person to read.
"""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import pairwise
from math import prod
from typing import Any

from flint import arb, ctx, fmpq

Number = Any  # fmpq while it is exact, else arb
Point = Mapping[str, Number]
Curve = Callable[[Number], Number]
ZERO, ONE, HALF = fmpq(0), fmpq(1), fmpq(1, 2)


class Undefined(Exception):
    """It certainly has no value."""


class Unknown(Exception):
    """The oracle cannot tell."""


@lru_cache(maxsize=1000)
def parsed(text: str) -> ast.expr:
    text = text.replace("'+'", "1").replace("'-'", "-1")
    text = re.sub(r"\d+\.\d+", lambda found: f"({Fraction(found[0])})", text.replace("^", "**"))
    return ast.parse(text.replace("'", "_").replace("#", "_").strip(), mode="eval").body


def sides(text: str, point: Point) -> tuple[Number, Number]:
    node: Any = parsed(text)
    slow = re.search("Integral|Sum.*oo", text)
    huge = re.search(r"10 ?(\^|\*\*) ?\(?-?\d\d|\d{20}", text)
    if (slow or "Limit" in text) and huge and huge.start() < text.rfind(")"):
        raise Unknown  # the scale of the variable may be out of the rules' reach
    with ctx.workprec(100 if slow else 6000 if huge else 700):
        return value(node.left, point), value(node.comparators[0], point)


def truth(text: str, point: Point) -> bool | None:
    """Of a comparison, or of "x integer". None where balls overlap."""
    with ctx.workprec(6000):
        if text.endswith(" integer"):
            found = value(parsed(text.removesuffix(" integer")), point)
            return found.q == 1 if isinstance(found, fmpq) else found.contains_integer() and None
        gap = operator.sub(*sides(text, point))
    signs = [n for n, excluded in ((-1, gap >= 0), (1, gap <= 0)) if not excluded]
    signs += [] if gap > 0 or gap < 0 else [0]
    name = type(parsed(text).ops[0]).__name__  # type: ignore[attr-defined]
    test = getattr(operator, {"NotEq": "ne", "LtE": "le", "GtE": "ge"}.get(name, name.lower()))
    outcomes = {test(sign, 0) for sign in signs}
    return outcomes.pop() if len(outcomes) == 1 else None


def constant(text: str) -> Number:
    with ctx.workprec(6000):
        return value(parsed(text), {})


def value(node: Any, point: Point) -> Number:
    found = _value(node, point)
    if isinstance(found, arb) and not found.is_finite():
        raise Unknown
    return found


def _value(node: Any, point: Point) -> Number:
    if isinstance(node, ast.Constant):
        return fmpq(node.value)
    if isinstance(node, ast.Name):
        return point[node.id] if node.id in point else arb.pi() if node.id == "pi" else arb(1).exp()
    if isinstance(node, ast.UnaryOp):
        return -value(node.operand, point)
    if isinstance(node, ast.BinOp):
        left, right = value(node.left, point), value(node.right, point)
        return OPERATORS[type(node.op)](left, right)
    name, (first, *rest) = node.func.id, node.args
    if function := point.get(f"{name}()", FUNCTIONS.get(name)):
        return function(*(value(part, point) for part in node.args))
    var, *ends = getattr(rest[0], "elts", rest)

    def curve(t: Number) -> Number:
        return value(first, {**point, var.id: t})

    if name == "Limit":
        place = ast.unparse(ends[0])
        if place in ("oo", "-oo"):
            return _limit(lambda t: curve(t if place == "oo" else -t))
        centre, ways = value(ends[0], point), [value(x, point) for x in ends[1:]] or [1, -1]
        first, *other = (_limit(lambda t, way=way: curve(centre + way / t)) for way in ways)  # type: ignore[misc]
        _need(all(first.overlaps(x) for x in other))
        return first
    if name in ("diff", "Derivative"):
        for _ in range(ends[0].value if ends else 1):
            curve = partial(_slope, curve)
        return curve(point[var.id])
    lo, hi = (None if ast.unparse(x) in ("oo", "-oo") else value(x, point) for x in ends)
    return _sum(curve, lo, hi) if name == "Sum" else _integral(curve, lo, hi, point)


def _sign(x: Number) -> int:
    if not (x > 0 or x < 0 or x == 0):
        raise Unknown
    return (x > 0) - (x < 0)


def _need(holds: bool) -> None:
    if not holds:
        raise Undefined


def _is_whole(x: Number) -> bool:
    if isinstance(x, arb) and x.contains_integer():
        raise Unknown
    return isinstance(x, fmpq) and x.q == 1


def _power(x: Number, p: Number) -> Number:
    if isinstance(p, fmpq) and p.q == 1:
        _need(p >= 0 or _sign(x) != 0)
        small = isinstance(x, fmpq) and x.height_bits() * abs(p) < 10**5
        return (x if small else arb(x)) ** int(p) if p else ONE
    if _sign(x) > 0:
        return ONE if x == 1 else arb(x) ** arb(p)
    _need(_sign(p) >= 0 if x == 0 else _is_whole(p))
    return fmpq(int(p == 0))


def _positive(x: Number) -> arb:
    _need(_sign(x) > 0)
    return arb(x)


def _gamma(x: Number) -> Number:
    found = _positive(x).gamma()
    return fmpq(found.unique_fmpz()) if isinstance(x, fmpq) and x.q == 1 and x < 20 else found


def _modest(a: Number, x: Number) -> None:
    if not abs(a) < 1000 or ctx.prec > 100 and not abs(x) < 10**4:
        raise Unknown


def _density(a: Number, x: Number) -> Number:
    _positive(a)
    return ZERO if _sign(x) < 0 else _power(x, a - 1) * arb(-x).exp() / _gamma(a)


def _mass(a: Number, x: Number) -> Number:
    _need(_sign(a) >= 0)
    if _sign(x) <= 0 or a == 0:
        return fmpq(int(a == 0 and x >= 0))
    _modest(a, x)
    if x > a:
        return 1 - arb(x).gamma_upper(arb(a), regularized=1)
    return arb(x).gamma_lower(arb(a), regularized=1)


def _loss(a: Number, x: Number) -> Number:
    return a * (1 - _mass(a + 1, x)) - x * (1 - _mass(a, x))


def _lower(a: Number, x: Number) -> Number:
    _need(_sign(x) >= 0)
    return _gamma(a) * _mass(a, x)


def _is_count(x: Number) -> bool:
    return _is_whole(x) and x >= 0


def _rising(a: Number, n: Number) -> Number:
    if _is_count(n) and n < 500:
        return prod((a + i for i in range(int(n))), start=ONE)
    _modest(2 * n, ZERO)
    return _gamma(a + n) / _gamma(a)


def _binomial(n: Number, k: Number) -> Number:
    if _is_count(k):
        return _rising(n - k + 1, k) / _gamma(k + 1)
    return _gamma(n + 1) * arb(k + 1).rgamma() * arb(n - k + 1).rgamma()


def _upper(a: Number, x: Number) -> Number:
    if x == 0:
        return _gamma(a)
    _modest(a, x)
    _is_whole(a)  # Arb may take minutes for a ball around a pole of Γ
    return _positive(x).gamma_upper(arb(a))


def _of_arb(name: str) -> Curve:
    return lambda x: getattr(arb(x), name)()


OPERATORS = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Pow: _power,
    ast.Div: lambda x, y: x * _power(y, -ONE),
}  # fmt: skip
FUNCTIONS: dict[str, Any] = {
    **{name: _of_arb(name) for name in ("exp", "cos", "sin", "cosh", "sinh", "erf", "erfc")},
    **{name: _of_arb(name) for name in ("tan", "tanh", "atan")},
    "sqrt": lambda x: _power(x, HALF),
    "log": lambda x: _positive(x).log(),
    "Abs": abs,
    "Max": lambda x, y: (x + y + abs(x - y)) / 2,
    "Min": lambda x, y: (x + y - abs(x - y)) / 2,
    "gamma": _gamma,
    "factorial": lambda n: _gamma(n + 1),
    "rf": _rising,
    "binomial": _binomial,
    "f": _density,
    "F": _mass,
    "v": _loss,
    "surplus": lambda a, x: _loss(a, x) - a + x,
    "lowergamma": _lower,
    "uppergamma": _upper,
}


def _slope(curve: Curve, x: Number) -> Number:
    """Differences on both sides, at two steps. They part at a kink, and grow at a cusp."""
    finer = int(x.q).bit_length() if isinstance(x, fmpq) else 0  # x may lie next to a kink
    step = fmpq(1, 2 ** (ctx.prec // 3 + finer))
    with ctx.workprec(2 * ctx.prec + finer):
        here = curve(x)
        found = [arb(curve(x + h) - here) / h for h in (step, -step, step * 2**10)]
    error = abs(found[0] - found[1]) + abs(found[0] - found[2])
    _need(not error > (1 + abs(found[0])) / 100)
    return found[0] + arb(0, (4 * error).upper())


def _limit(curve: Curve) -> arb:
    """As t → ∞, from a few values far out and a few much farther."""
    near, far = ([arb(curve(fmpq(10**power * n, 7))) for n in (7, 11, 16)] for power in (9, 18))
    spread, later = (abs(x[0] - x[1]) + abs(x[0] - x[2]) for x in (near, far))
    restless = later > spread / 2 and later > 0.01 and later > abs(far[0]) / 1000
    restless = restless and sum(map(abs, far)) > sum(map(abs, near)) / 3
    _need(not (restless and (abs(far[0]) > 100 * abs(near[0]) or later > abs(far[0]) / 10)))
    if later > spread / 2 and later > 1e-12:
        raise Unknown  # it settles too slowly to tell where
    return far[0] + arb(0, (10 * (abs(far[0] - near[0]) + spread + later) + 1e-15).upper())


def _diverges(curve: Curve, start: Number) -> None:
    """Where a term shows no sign of falling off, it may yet do so very far out."""

    def size(x: Number) -> Number:
        return sum(abs(curve(x + n)) for n in range(3)) * abs(x)

    if not size(start + 10**60) > (enough := size(start) / 1000):
        raise Unknown
    farthest = None
    with suppress(Unknown):
        farthest = size(start + 10**6000)  # exp(-u**(1/1000)) falls off only there
    raise Unknown if farthest is not None and farthest < enough else Undefined


def _sum(curve: Curve, lo: Number, hi: Number) -> Number:
    _need(all(_is_whole(end) for end in (lo, hi) if end is not None))
    if lo is None:
        cut = ZERO if hi is None else hi
        return _sum(lambda j: curve(-j), -cut, None) + _sum(curve, cut + 1, hi)
    if hi is not None:
        _need(hi >= lo - 1)
        if hi - lo > 300:
            raise Unknown
        return sum((curve(fmpq(j)) for j in range(int(lo), int(hi) + 1)), ZERO)

    def size(reach: int) -> arb:
        return arb(sum(abs(curve(lo + reach + n)) for n in range(3))) * reach

    total = _sum(curve, lo, lo + 150)
    if size(900) > size(450) * 0.99 and size(450) > size(150) * 0.99 and size(150) > 0:
        _diverges(curve, lo + 900)
    if not size(300) <= size(150) * 0.6:
        raise Unknown
    return total + arb(0, (10 * size(150)).upper())


@cache
def _nodes() -> list[tuple[arb, arb]]:
    """The double-exponential rule on (0, ∞), with step 1/8."""
    times = [arb(n) / 8 for n in range(-36, 37)]
    return [(u := (2 * t.sinh()).exp().mid(), u * t.cosh() / 4) for t in times]


def _integral(curve: Curve, lo: Number, hi: Number, point: Point) -> Number:
    if lo is not None and hi is not None:
        _need(_sign(hi - lo) >= 0)
    if any(isinstance(x, arb) for x in (lo, hi, *point.values())):
        raise Unknown
    if hi is None and any(not callable(x) and abs(x) > 100 for x in point.values()):
        raise Unknown  # the nodes would miss the narrow peak of a large shape
    marks = {ZERO, ONE, *(x for name, x in point.items() if name in "xy" and isinstance(x, fmpq))}
    inside = sorted(x for x in marks if (lo is None or x > lo) and (hi is None or x < hi))
    cuts = [lo, *inside, hi]
    pieces = (_piece(curve, *pair) for pair in pairwise(cuts) if pair[0] != pair[1])
    return sum(pieces, ZERO)


def _piece(curve: Curve, lo: Number, hi: Number) -> Number:
    if lo is None:
        return _piece(lambda t: curve(-t), -hi, None)
    if any(abs(x) > 1000 for x in (lo, hi or ZERO)):
        raise Unknown
    terms = []
    for u, weight in _nodes():
        mantissa, exponent = u.man_exp()
        far = mantissa * fmpq(2) ** int(exponent)
        if hi is None:
            terms.append(curve(lo + far) * weight if far < 10**6 else arb(0))
        else:
            terms.append(
                curve(lo + (hi - lo) * far / (1 + far)) * weight * (hi - lo) / (1 + u) ** 2
            )
    used = [
        abs(x) for x, (u, _) in zip(terms, _nodes(), strict=True) if hi is not None or u < 10**6
    ]
    rising = [end > near > far > 0 for end, near, far in (used[:5:2], used[:-6:-2])]
    if hi is None and rising[1]:
        _diverges(curve, lo + 10**6)
    for is_rising, end, inward in zip(rising, (lo, hi), (1, -1), strict=True):
        if is_rising:  # u**-0.998 looks so too, but for its very end
            _diverges(lambda t: curve(end + inward / t) / t**2, fmpq(10**30))  # noqa: B023
    fine, coarse, coarser = (sum(terms[::step]) * step for step in (1, 2, 4))
    error = abs(fine - coarse) + abs(coarse - coarser) / 100 + used[0] + used[-1]
    return fine + arb(0, (100 * error + sum(used) / 10**15).upper())
