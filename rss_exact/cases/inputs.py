"""From what a planner has to the inputs of a reorder point: units, q from costs, odd demand."""

from collections.abc import Collection, Mapping
from decimal import Context, Decimal
from fractions import Fraction
from math import isqrt

from rss_exact.cases.time_units import in_one_unit, split_unit
from rss_exact.errors import BadInput
from rss_exact.files.notes import note
from rss_exact.numeric.inputs import LARGEST_SHAPE, share
from rss_exact.values.case import UNITS
from rss_exact.values.steady import Steady

COSTS = ("order_cost", "holding_cost")
SPARE_DIGITS = 6  # of an input that has to be rounded, beyond those of the result


def rounded(x: Fraction, digits: int, root: bool = False) -> Fraction:
    """x or its square root, as the decimal that is written out and computed with."""
    fine, coarse = Context(digits + 2 * SPARE_DIGITS), Context(digits + SPARE_DIGITS)
    quotient = fine.divide(Decimal(x.numerator), Decimal(x.denominator))
    return Fraction(coarse.sqrt(quotient) if root else coarse.plus(quotient))


def with_units(flags: Mapping[str, str]) -> tuple[dict[str, Fraction], dict[str, str | None]]:
    parts = {name: split_unit(text, name) for name, text in flags.items()}
    if costs := [name for name in COSTS if "%" in flags.get(name, "")]:
        raise BadInput(f"{costs[0]} is an amount of money, and no percentage")
    values = {name: share(number, name) for name, (number, _) in parts.items()}
    return values, {name: unit for name, (_, unit) in parts.items()}


class Planner:
    """It remembers what it did, so that each thing is told once."""

    def __init__(self, digits: int, whole_units: bool = False) -> None:
        self.digits, self.whole_units = digits, whole_units
        self.converted: dict[str, None] = {}
        self.remarks: dict[str, None] = {}
        self.has_used_costs = False

    def inputs(
        self,
        values: Mapping[str, Fraction],
        units: Mapping[str, str | None],
        hinted: Collection[str] = (),
    ) -> dict[str, Fraction]:
        """In one unit of time, and with q. A `hinted` unit does not ask the mean to have one."""
        if "q" in values:
            values = {name: x for name, x in values.items() if name not in COSTS}
            if not any(units.values()):
                return values
        stated = {name: unit for name, unit in units.items() if unit and name in values}
        if "mean" not in stated and stated.keys() <= {*hinted} and len({*stated.values()}) == 1:
            self.remarks[f"mean names no unit of time, and is taken per {min(stated.values())}"] = (
                None
            )
            units = {}
        found, told = in_one_unit(values, units)
        self.converted.update(dict.fromkeys(told))
        if "q" not in found and found.keys() & {*COSTS}:
            found["q"] = self._from_costs(found)
            unit = units.get("holding_cost") or units.get("mean") or "the mean's unit of time"
            formula = "q = √(2·order cost·mean/holding cost) where it is missing"
            self.remarks[
                f"{formula}; the holding cost is taken per unit of stock and per {unit}"
            ] = None
        return {name: x for name, x in found.items() if name not in COSTS}

    def _from_costs(self, values: Mapping[str, Fraction]) -> Fraction:
        self.has_used_costs = True
        for name in (*COSTS, "mean"):
            if name not in values:
                raise BadInput(f"{name} is missing, and q from costs needs it")
            if values[name] < 0 or values[name] == 0 and name == "holding_cost":
                raise BadInput(f"{name} must be positive")
        square = 2 * values["order_cost"] * values["mean"] / values["holding_cost"]
        if not self.whole_units:
            return rounded(square, self.digits, root=True)
        return Fraction(max((isqrt(int(4 * square)) + 1) // 2, 1))

    def tell(self) -> None:
        if self.converted:
            note(f"converted {', '.join(self.converted)}; a year has 365 days or 12 months")
        for remark in self.remarks:
            note(remark)


def as_steady(values: Mapping[str, Fraction]) -> Steady | None:
    """If the item never sells, or sells so evenly that its gamma shapes are beyond the limits."""
    if not values.keys() >= {*UNITS, "q"} or any(values[name] < 0 for name in (*UNITS, "q")):
        return None
    mean, sd, review, lead_time = (values[name] for name in UNITS)
    is_even = sd == 0 or max(review, lead_time) * mean**2 > LARGEST_SHAPE * sd**2
    return Steady(mean * review, mean * lead_time, values["q"], bool(mean)) if is_even else None
