"""How each function is spelled, printed and computed. The kernel's table says what is true of it.

A function's name is that of its head in SymPy, too.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.gamma import Q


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


def _erfc_far(far: Far, x: Number) -> Number:
    if not far.sign:
        return far.between(0, 2)
    return 1 - far.sign + far.sign * far.curve("Q", 1 / far.between(2, 2), x * x)


def _uppergamma(a: Any, x: Any) -> Any:
    """Arb may take minutes for a ball around a pole of Γ."""
    is_quick = a.real > 0 or a.is_exact() or not a.contains_integer()
    return x.gamma_upper(a) if is_quick else x * float("nan")


def _uppergamma_far(far: Far, a: Number, x: Number) -> Number | None:
    return far.between(0, 1) * x ** (a - 1) * far.curve("exp", -x) if a <= 1 else None


SPECIAL = {
    "exp": Special(),
    "log": Special(("ln",)),
    "Abs": Special(("abs",)),
    "gamma": Special(sign="Γ"),
    "f": Special(),
    "F": Special(complement="Q"),
    "v": Special(),
    "rf": Special(),
    "binomial": Special(),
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
    if all(map(ar.is_exact, values)):
        gamma = lambda a: ar.call("exp", ar.call("lgamma", a))  # noqa: E731
        if (found := entry.instead(gamma, lambda a, x: Q(ar, a, x), *values)) is not None:
            return found
    return ar.tabled(entry.ball, entry.mpmath or name, *values)
