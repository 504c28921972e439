"""The paper's evaluator for each quantity of the model, which a formula or an enclosure may call.

They are listed, since to read a left-hand side off its theorem would mean to prove it.
"""

from collections.abc import Sequence
from functools import partial, reduce
from itertools import product
from typing import Any

from flint import arb, fmpq
from sympy import Expr

from rss_exact.errors import BadInput
from rss_exact.generated import formulas
from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.effort import Spent, spend
from rss_exact.numeric.inputs import LARGEST_SHAPE, LARGEST_STOCK
from rss_exact.proof.kernel.terms import Function
from rss_exact.proof.language import model
from rss_exact.proof.language.enclosures import MOST_BITS, NoValue
from rss_exact.proof.language.translation import read

_QUANTITIES: dict[str, Any] = {
    "expected_cycle_length": model.EK,
    "expected_shortage": model.ET,
    "fill_rate": model.beta,
    "served_demand": model.served,
    "tijms_groenevelt": model.beta_T,
    "undershoot_density": model.undershoot_density,
    "mean_undershoot": model.mean_undershoot,
    "cycle_service_level": model.cycle_service_level,
    "mean_backlog": model.mean_backlog,
    "mean_on_hand": model.mean_on_hand,
    "stock": model.stock,
    "covered": model.covered,
    "continuous_cycle_demand": model.cycle_demand_0,
    "continuous_served_demand": model.served_0,
    "continuous_expected_shortage": model.ET_0,
    "continuous_fill_rate": model.beta_0,
    "continuous_unfilled_fraction": model.unfilled_0,
    "continuous_cycle_service_level": model.service_0,
    "continuous_mean_on_hand": model.on_hand_0,
    "continuous_mean_backlog": model.backlog_0,
    "continuous_mean_undershoot": model.undershoot_0,
    "continuous_undershoot_density": model.undershoot_density_0,
}
BORROWED: dict[Function, str] = {
    read(quantity).head if isinstance(quantity, Expr) else quantity.function(): name
    for name, quantity in _QUANTITIES.items()
}


_LIMITS = dict.fromkeys("abcd", LARGEST_SHAPE) | dict.fromkeys("sq", LARGEST_STOCK)
# By the claims beta-monotone and service-monotone, these lie between their values at two s.
_MONOTONE_IN_S = ("fill_rate", "expected_shortage", "cycle_service_level")


def _at_rationals(function: Function, ar: Arithmetic, values: Sequence[Number]) -> Number:
    named = {parameter.value: x for parameter, x in zip(function.parameters, values, strict=True)}
    if any(abs(named.get(name, 0)) > most for name, most in _LIMITS.items()):
        raise NoValue(f"shapes may reach {LARGEST_SHAPE:,}, and s and q {LARGEST_STOCK:,}")
    size = named.get("b", 0)
    if size > 0 and size.denominator == 1:
        spend(30 + int(size) // 2 + int(named.get("d", 0)) // 200)
    else:  # it integrates over the renewal measure
        spend(ar.precision**2 / 8 + ar.precision**3 / 5000)
    try:
        return getattr(formulas, BORROWED[function])(ar, *values)
    except Spent:
        raise
    except BadInput as failure:
        raise NoValue(str(failure)) from None


def _value(
    function: Function, monotone: set[str], ar: Arithmetic, *values: Number
) -> Number | None:
    """A ball may stand for an argument in which the quantity is taken to be monotone."""
    pairs = zip(function.parameters, values, strict=True)
    if any(not ar.is_exact(x) and name.value not in monotone for name, x in pairs):
        return None
    corners = product(*([x] if ar.is_exact(x) else _ends(x) for x in values))
    first, *others = (_at_rationals(function, ar, corner) for corner in corners)
    return reduce(arb.union, map(arb, others), arb(first)) if others else first


def _ends(ball: arb) -> list[fmpq]:
    ends = [end.man_exp() for end in (ball.lower(), ball.upper())]
    if any(abs(exponent) > MOST_BITS for _, exponent in ends):
        raise NoValue("an argument is out of reach")
    return [mantissa * fmpq(2) ** int(exponent) for mantissa, exponent in ends]


# As part of a point, these give the quantities their enclosures.
EVALUATORS: dict[Any, Any] = {
    function: partial(_value, function, {"s"} if name in _MONOTONE_IN_S else set())
    for function, name in BORROWED.items()
}
# These take every quantity for monotone within the width of a ball, so they certify nothing.
BY_CORNERS: dict[Any, Any] = {
    function: partial(_value, function, {x.value for x in function.parameters})
    for function in BORROWED
}
