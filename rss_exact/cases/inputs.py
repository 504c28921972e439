"""From what a planner has to the inputs of a reorder point: units, q from costs, odd demand."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from decimal import Context, Decimal
from fractions import Fraction
from math import inf, isqrt

from rss_exact.cases.time_units import TIMED, TIMES, in_one_unit, split_unit
from rss_exact.errors import BadInput
from rss_exact.files.notes import note, say_how_it_was_read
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
        self.units: dict[str, dict[str, None]] = defaultdict(dict)  # what each input was taken in
        self.is_told_always = False  # and not only where a unit was converted
        self.tells_doubts = False  # where one was assumed
        self.longest_time: int | None = None  # that is plausible, in periods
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
        if "mean" not in values and not any(units.values()):
            return self._with_q(dict(values), units)
        stated = {name: unit for name, unit in units.items() if unit and name in values}
        if "mean" not in stated and stated.keys() <= {*hinted} and len({*stated.values()}) == 1:
            units = {"mean": min(stated.values())}
        found = in_one_unit(values, units)
        self._remember(found, stated, units.get("mean"))
        return self._with_q(found, units)

    def _remember(
        self, found: Mapping[str, Fraction], stated: Mapping[str, str], usual: str | None
    ) -> None:
        common = stated.get("sd", usual)
        for name in (name for name in TIMED if name in found):
            unit = stated.get(name, usual)
            if unit != common:
                words = f"converted from {unit}s to {common}s"
            elif not unit:
                words = "in one unnamed unit"
            else:
                words = f"in {unit}s" if name in TIMES else f"per {unit}"
            self.units[name][words + " (assumed)" * (name not in stated)] = None
            if name in TIMES and name not in stated and found[name] > (self.longest_time or inf):
                long = f"{name} is longer than the whole history; --unit {name}=day gives it a unit"
                self.remarks[long] = None

    def _with_q(
        self, found: dict[str, Fraction], units: Mapping[str, str | None]
    ) -> dict[str, Fraction]:
        if "q" not in found and found.keys() & {*COSTS}:
            found["q"] = self._from_costs(found)
            unit = units.get("holding_cost") or units.get("mean") or "the mean's unit of time"
            formula = "q = √(2·order cost·mean/holding cost) where it is missing"
            remark = f"{formula}; the holding cost is taken per unit of stock and per {unit}"
            self.remarks[remark] = None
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

    def tell(self, columns: Mapping[str, str] | None = None) -> None:
        """`columns` are those that gave an input its units."""
        alike = defaultdict(list)
        for name, ways in self.units.items():
            source = f", by the column {columns[name]!r}" if columns and name in columns else ""
            alike[" or ".join(ways) + source].append(name)
        said = "; ".join(f"{' and '.join(names)} {way}" for way, names in alike.items())
        if self._is_worth_telling(said):
            if [*alike] == ["in one unnamed unit (assumed)"]:
                said = f"{', '.join(self.units)} are assumed to share one"
            say_how_it_was_read(f"units of time: {said}")
        if "converted" in said:
            note("a year has 365 days or 12 months", harmless=True)
        for remark in self.remarks:
            note(remark)

    def _is_worth_telling(self, said: str) -> bool:
        is_doubtful = self.tells_doubts and ("(assumed)" in said or "by the column" in said)
        return bool(said) and (self.is_told_always or "converted" in said or is_doubtful)


def as_steady(values: Mapping[str, Fraction]) -> Steady | None:
    """If the item never sells, or sells so evenly that its gamma shapes are beyond the limits."""
    if not values.keys() >= {*UNITS, "q"} or any(values[name] < 0 for name in (*UNITS, "q")):
        return None
    mean, sd, review, lead_time = (values[name] for name in UNITS)
    is_even = sd == 0 or max(review, lead_time) * mean**2 > LARGEST_SHAPE * sd**2
    return Steady(mean * review, mean * lead_time, values["q"], bool(mean)) if is_even else None
