"""How each function is spelled, printed and computed. The kernel's table says what is true of it.

A function's name is that of its head in SymPy, too.
"""

from collections.abc import Callable
from functools import partial
from math import prod
from typing import Any, NamedTuple

from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.gamma import Q
from rss_exact.numeric.upper_gamma import upper_by_arb

MOST_FACTORS = 200  # a longer product is written with Γ


class Far(NamedTuple):
    """What an entry may use to enclose its function far out, where the argument has one sign."""

    sign: int  # 0 if it is not known
    curve: Callable[..., Number]
    between: Callable[[Number, Number], Number]


class Special(NamedTuple):
    """One without `ball` is computed by code of its own, or from its formula."""

    spellings: tuple[str, ...] = ()
    sign: str | None = None  # as a paper prints it
    ball: Callable[..., Any] | None = None  # in Arb, for real and for complex balls
    analytic: Callable[..., bool] = lambda *_: True  # whether it is, on these complex balls
    mpmath: str | None = None  # it must be monotone in each argument, on a small interval
    far: Callable[..., Number | None] = lambda *_: None
    instead: Callable[..., Number | None] = lambda *_: (
        None
    )  # in terms of F and Q, if that is better
    complement: str | None = None  # 1 - it, without the cancellation
    compute: Callable[..., Number] | None = None  # in any arithmetic, at numbers only


def _erfc_far(far: Far, x: Number) -> Number:
    if not far.sign:
        return far.between(0, 2)
    return 1 - far.sign + far.sign * far.curve("Q", 1 / far.between(2, 2), x * x)


def _uppergamma(a: Any, x: Any) -> Any:
    """Arb may take minutes for a ball around a pole of Γ, and for a huge shape."""
    is_quick = a.real > 0 or a.is_exact() or not a.contains_integer()
    return upper_by_arb(a, x) if is_quick and abs(a) < 10**5 else x * float("nan")


def _uppergamma_far(far: Far, a: Number, x: Number) -> Number | None:
    return far.between(0, 1) * x ** (a - 1) * far.curve("exp", -x) if a <= 1 else None


def _gamma(ar: Arithmetic, x: Number) -> Number:
    return ar.call("exp", ar.call("lgamma", x))


def _over_gamma(ar: Arithmetic, x: Number) -> Number:
    return ar.ratio(0) if _is_count(ar, -x) else ar.call("rgamma", x)


def _is_count(ar: Arithmetic, x: Number) -> bool:
    return ar.is_exact(x) and x.denominator == 1 and x >= 0


def _rising(ar: Arithmetic, a: Number, n: Number) -> Number:
    if _is_count(ar, n) and n <= MOST_FACTORS:
        return prod((a + step for step in range(int(n))), start=ar.ratio(1))
    if a + n > 0 or not _is_count(ar, n):
        return _gamma(ar, a + n) * _over_gamma(ar, a)
    return (-1) ** int(n) * _gamma(ar, 1 - a) * _over_gamma(ar, 1 - a - n)


def _binomial(ar: Arithmetic, n: Number, k: Number) -> Number:
    if _is_count(ar, k):
        return _rising(ar, n - k + 1, k) / _rising(ar, ar.ratio(1), k)
    return _gamma(ar, n + 1) * _over_gamma(ar, k + 1) * _over_gamma(ar, n - k + 1)


SPECIAL = {
    "exp": Special(),
    "log": Special(("ln",)),
    "Abs": Special(("abs",)),
    "gamma": Special(sign="Γ"),
    "f": Special(),
    "F": Special(complement="Q"),
    "v": Special(),
    "rf": Special(compute=_rising),
    "binomial": Special(compute=_binomial),
    "cos": Special(ball=lambda x: x.cos(), far=lambda far, _: far.between(-1, 1)),
    "sin": Special(ball=lambda x: x.sin(), far=lambda far, _: far.between(-1, 1)),
    "atan": Special(
        ("arctan",),
        ball=lambda x: x.atan(),
        analytic=lambda x: not x.real.contains(0) or abs(x.imag) < 1,
        mpmath="atan",
        far=lambda far, _: far.between(-2, 2),
    ),
    "erf": Special(
        ball=lambda x: x.erf(),
        mpmath="erf",
        far=lambda far, x: 1 - _erfc_far(far, x),
        complement="erfc",
    ),
    "erfc": Special(ball=lambda x: x.erfc(), mpmath="erfc", far=_erfc_far),
    "uppergamma": Special(
        ball=_uppergamma,
        analytic=lambda _, x: x.real > 0,
        mpmath="gammainc",
        far=_uppergamma_far,
        instead=lambda gamma, tail, a, x: gamma(a) * tail(a, x) if a > 0 else None,
    ),
}


def special(ar: Arithmetic, name: str, *values: Number) -> Number:
    """A function of the table, at a point of its domain."""
    entry = SPECIAL[name]
    if entry.compute:
        return entry.compute(ar, *values)
    if all(map(ar.is_exact, values)):
        found = entry.instead(partial(_gamma, ar), partial(Q, ar), *values)
        if found is not None:
            return found
    return ar.tabled(entry.ball, entry.mpmath or name, *values)
