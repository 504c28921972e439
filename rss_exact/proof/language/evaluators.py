"""The paper's evaluator for each quantity of the model, which a formula or an enclosure may call.

They are listed, since to read a left-hand side off its theorem would mean to prove it.
"""

from functools import partial
from typing import Any

from sympy import Expr

from rss_exact.errors import BadInput
from rss_exact.generated import formulas
from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.effort import spend
from rss_exact.proof.kernel.terms import Function
from rss_exact.proof.language import model
from rss_exact.proof.language.enclosures import NoValue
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


def _value(function: Function, ar: Arithmetic, *values: Number) -> Number | None:
    if not all(map(ar.is_exact, values)):
        return None
    named = {parameter.value: x for parameter, x in zip(function.parameters, values, strict=True)}
    size = named.get("b", 0)
    if size > 0 and size.denominator == 1:
        spend(30 + 3 * int(size) + int(named.get("d", 0)) // 16)
    else:  # it integrates over the renewal measure
        spend(ar.precision**2 / 8 + ar.precision**3 / 5000)
    try:
        return getattr(formulas, BORROWED[function])(ar, *values)
    except BadInput as failure:
        raise NoValue(str(failure)) from None


# As part of a point, these give the quantities their enclosures at rational arguments.
EVALUATORS = {function: partial(_value, function) for function in BORROWED}
