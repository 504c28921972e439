"""All that the kernel takes for granted about each of its functions. The rules read this table.

It is data, so it is printed with the trusted base, and every line of it is tested against Arb.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb

from .terms import (
    HALF, NEGATIVE_OO, ONE, OO, ZERO, Condition, Function, Term, equal, integer, symbol, unequal,
)  # fmt: skip

Where = tuple[Condition, ...]
ALWAYS: Where = ()


class Case(NamedTuple):
    value: Term
    where: Where = ALWAYS


class Bound(NamedTuple):
    holds: Condition
    where: Where = ALWAYS


class Trend(NamedTuple):
    """It rises (sign 1) or falls (-1) in its last argument, between two points that are there."""

    sign: int
    where: Where = ALWAYS
    strictly: bool = True


class Growth(NamedTuple):
    """It is main + O(error) as `var` tends to `end`; to 0 from above. The others are fixed."""

    var: Term
    end: Term
    main: Term
    error: Term
    where: Where = ALWAYS
    name: str = ""  # of a classical theorem


@dataclass(frozen=True)
class Entry:
    """Every line speaks of the points of the function's domain."""

    ball: Callable[..., arb]  # Arb's enclosure
    slope: tuple[Case, ...] = ()  # in the last argument; each holds around its points too
    continuous: tuple[Where, ...] = (ALWAYS,)  # regions within which it is, in all arguments
    continuous_in_last: tuple[Where, ...] = ()  # and more, if the others are fixed
    bounds: tuple[Bound, ...] = ()
    size: Term | None = None  # |value| ≤ |size|
    trends: tuple[Trend, ...] = ()
    crosses: tuple[Term, Term] | None = None  # (x₀, y₀): value - y₀ has the sign of x - x₀
    growth: tuple[Growth, ...] = ()
    order: Term | None = None  # |value| ≤ C·|x|**order on bounded sets, the others fixed
    pieces: tuple[Case, ...] = ()  # formulas that serve to bound it
    values: tuple[Case, ...] = ()  # formulas that the normal form puts for it
    odd: bool = False


TABLE: dict[Function, Entry] = {}
a, k, n, x = map(symbol, "aknx")
PI = Function("pi", ())()

exp = Function("exp", (x,))
TABLE[exp] = Entry(
    arb.exp,
    slope=(Case(exp(x)),),
    bounds=(Bound(exp(x) > 0),),
    trends=(Trend(1),),
    crosses=(ZERO, ONE),
)

# A constant as large as need be. It occurs only in bounds, and they all rise with it.
LARGE = exp(Function("C", ())())

log = Function("log", (x,), (x > 0,))
TABLE[log] = Entry(arb.log, slope=(Case(1 / x),), trends=(Trend(1),), crosses=(ONE, ZERO))

Abs = Function("Abs", (x,))
TABLE[Abs] = Entry(
    abs,
    slope=(Case(Abs(x) / x, (unequal(x, 0),)),),
    bounds=(
        Bound(Abs(x) > 0, (unequal(x, 0),)),
        Bound(Abs(x) >= 0),
        Bound(Abs(x) >= x),
        Bound(Abs(x) >= -x),
    ),
    size=x,
    trends=(Trend(1, (x >= 0,)), Trend(-1, (x <= 0,))),
    order=ONE,
    pieces=(Case(x, (x >= 0,)), Case(-x, (x <= 0,))),
)

cos, sin = Function("cos", (x,)), Function("sin", (x,))
TABLE[cos] = Entry(
    arb.cos,
    slope=(Case(-sin(x)),),
    bounds=(
        Bound(cos(x) > 0, (x > -PI / 2, x < PI / 2)),
        Bound(cos(x) >= 0, (x >= -PI / 2, x <= PI / 2)),
        Bound(cos(x) < 1, (x > 0, x < 2 * PI)),
        Bound(cos(x) <= 1),
        Bound(cos(x) > -1, (x > -PI, x < PI)),
        Bound(cos(x) >= -1),
    ),
    size=ONE,
    trends=(Trend(-1, (x >= 0, x <= PI)), Trend(1, (x >= -PI, x <= 0))),
)
TABLE[sin] = Entry(
    arb.sin,
    slope=(Case(cos(x)),),
    bounds=(
        Bound(sin(x) > 0, (x > 0, x < PI)),
        Bound(sin(x) >= 0, (x >= 0, x <= PI)),
        Bound(sin(x) <= 1),
        Bound(sin(x) >= -1),
    ),
    size=ONE,
    trends=(Trend(1, (x >= -PI / 2, x <= PI / 2)), Trend(-1, (x >= PI / 2, x <= 3 * PI / 2))),
)

atan = Function("atan", (x,))
TABLE[atan] = Entry(
    arb.atan,
    slope=(Case(1 / (1 + x**2)),),
    bounds=(Bound(atan(x) < PI / 2), Bound(atan(x) > -PI / 2)),
    size=PI / 2,
    trends=(Trend(1),),
    crosses=(ZERO, ZERO),
    growth=(Growth(x, OO, PI / 2 - 1 / x, x**-3), Growth(x, NEGATIVE_OO, -PI / 2 - 1 / x, x**-3)),
    values=(Case(PI / 4, (equal(x, 1),)),),
    odd=True,
)

erf, _bell = Function("erf", (x,)), exp(-(x**2)) / PI**HALF
TABLE[erf] = Entry(
    arb.erf,
    slope=(Case(2 * _bell),),
    bounds=(Bound(erf(x) < 1), Bound(erf(x) > -1)),
    size=ONE,
    trends=(Trend(1),),
    crosses=(ZERO, ZERO),
    growth=(
        Growth(x, OO, 1 - _bell / x, _bell / x**3),
        Growth(x, NEGATIVE_OO, -1 - _bell / x, _bell / x**3),
    ),
    odd=True,
)

gamma, _stirling = Function("gamma", (x,), (x > 0,)), (2 * PI) ** HALF * x ** (x - HALF) * exp(-x)
TABLE[gamma] = Entry(
    arb.gamma,
    bounds=(Bound(gamma(x) > 0),),
    trends=(Trend(1, (x >= 3 * HALF,)), Trend(-1, (x <= 1,))),
    growth=(
        Growth(x, OO, _stirling, _stirling / x, name="Stirling's formula"),
        Growth(x, ZERO, 1 / x, ONE),
    ),
)


def _upper(a: arb, x: arb) -> arb:
    """Arb may take minutes for a ball around a pole of Γ."""
    return x.gamma_upper(a) if a > 0 or a.is_exact() or not a.contains_integer() else arb.nan()


uppergamma = Function("uppergamma", (a, x), either=((a > 0, x >= 0), (x > 0,)))
_weight = x ** (a - 1) * exp(-x)
TABLE[uppergamma] = Entry(
    _upper,
    slope=(Case(-_weight, (x > 0,)),),
    bounds=(Bound(uppergamma(a, x) > 0),),
    trends=(Trend(-1),),
    growth=(
        Growth(x, OO, _weight, _weight / x),
        Growth(x, ZERO, gamma(a) - x**a / a, x ** (a + 1), (a > 0,)),
        Growth(x, ZERO, -log(x), ONE, (equal(a, 0),)),
        Growth(x, ZERO, -(x**a) / a, x ** (a + 1) * log(x) + log(x), (a < 0,)),
    ),
)


def _density(a: arb, x: arb) -> arb:
    return arb(0) if x < 0 else x ** (a - 1) * (-x).exp() * a.rgamma() if x > 0 else arb.nan()


def _mass(a: arb, x: arb) -> arb:
    return arb(0) if x < 0 else 1 - x.gamma_upper(a, regularized=1) if x > 0 else arb.nan()


f = Function("f", (a, x), (a > 0,), either=((a >= 1,), (unequal(x, 0),)))
TABLE[f] = Entry(
    _density,
    slope=(Case(f(a, x) * ((a - 1) / x - 1), (unequal(x, 0),)),),
    continuous=((a > 1,), (unequal(x, 0),)),
    continuous_in_last=((x >= 0,),),
    bounds=(Bound(f(a, x) > 0, (x > 0,)), Bound(f(a, x) >= 0)),
    growth=(Growth(a, OO, ZERO, LARGE**a / gamma(a)),),
    order=a - 1,
    pieces=(Case(_weight / gamma(a), (x > 0,)), Case(ZERO, (x < 0,))),
)

F = Function("F", (a, x), (a >= 0,))
TABLE[F] = Entry(
    _mass,
    slope=(
        Case(f(a, x), (a > 1,)),
        Case(ZERO, (equal(a, 0), unequal(x, 0))),
        Case(f(a, x), (unequal(x, 0), a > 0)),
    ),
    continuous=((a > 0,), (unequal(x, 0),)),
    continuous_in_last=((x >= 0,),),
    bounds=(
        Bound(F(a, x) > 0, (x > 0,)),
        Bound(F(a, x) >= 0),
        Bound(F(a, x) < 1, (a > 0,)),
        Bound(F(a, x) <= 1),
    ),
    size=ONE,
    trends=(Trend(1, (a > 0, x >= 0)), Trend(1, strictly=False)),
    growth=(
        Growth(x, OO, 1 - a * _weight / gamma(a + 1), _weight / x),
        Growth(x, ZERO, x**a / gamma(a + 1), x ** (a + 1)),
        Growth(a, OO, ZERO, LARGE**a / gamma(a)),
    ),
    order=a,
    pieces=(Case(ZERO, (x < 0,)), Case(ONE, (equal(a, 0), x >= 0))),
)

v = Function("v", (a, x), (a >= 0,))
TABLE[v] = Entry(
    lambda a, x: a * (1 - _mass(a + 1, x)) - x * (1 - _mass(a, x)),
    slope=(Case(F(a, x) - 1, (a > 0,)), Case(F(a, x) - 1, (unequal(x, 0),))),
    bounds=(Bound(v(a, x) > 0, (a > 0,)), Bound(v(a, x) >= 0)),
    size=a + Abs(x),
    trends=(Trend(-1, (a > 0,)), Trend(-1, strictly=False)),
    growth=(Growth(x, OO, a * _weight / gamma(a + 1), _weight / x),),
    pieces=(Case(a - x, (x <= 0,)), Case(ZERO, (equal(a, 0), x >= 0))),
)

# Each has a value wherever its Γ form, or its product of a whole number of factors, has one.
_FEW = 12

rf = Function("rf", (a, n), either=((integer(n), n >= 0), (a > 0, a + n > 0)))
TABLE[rf] = Entry(
    arb.rising,
    continuous=((a > 0, a + n > 0),),
    bounds=(Bound(rf(a, n) > 0, (a > 0,)),),
    growth=(Growth(n, OO, ZERO, gamma(a + n)),),
    values=(
        Case(gamma(a + n) / gamma(a), (a > 0, a + n > 0)),
        Case(ONE, (equal(n, 0),)),
        Case((a + n - 1) * rf(a, n - 1), (integer(n), n >= 1, n <= _FEW)),
        Case((-ONE) ** n * gamma(1 - a) / gamma(1 - a - n), (integer(n), n >= 0, a + n < 1)),
    ),
)

binomial = Function("binomial", (n, k), either=((integer(k), k >= 0), (n > -1,)))
TABLE[binomial] = Entry(
    lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
    continuous=((n > -1,),),
    bounds=(
        Bound(binomial(n, k) > 0, (n > -1, k > -1, n - k > -1)),
        Bound(binomial(n, k) >= 0, (n > -1, k >= -1, n - k >= -1)),
        Bound(binomial(n, k) >= 0, (n >= 0, integer(n), integer(k))),
    ),
    growth=(Growth(k, OO, ZERO, gamma(k - n) / gamma(k + 1)),),
    values=(
        Case(gamma(n + 1) / gamma(k + 1) / gamma(n - k + 1), (n > -1, k > -1, n - k > -1)),
        # Written one step up, it is 0 at k = -1 and at k = n + 1, as Pascal's rule needs.
        Case(
            gamma(n + 1) * (k + 1) * (n - k + 1) / gamma(k + 2) / gamma(n - k + 2),
            (n > -1, k > -2, n - k > -2),
        ),
        Case(ZERO, (integer(k), k < 0, n > -1)),
        Case(ZERO, (integer(n - k), n < k, n > -1)),
        Case(ONE, (equal(k, 0),)),
        Case((n - k + 1) / k * binomial(n, k - 1), (integer(k), k >= 1, k <= _FEW)),
        Case((-ONE) ** k * gamma(k - n) / gamma(-n) / gamma(k + 1), (integer(k), k >= 0, n < 0)),
    ),
)
