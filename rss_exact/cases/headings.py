"""Which column holds what."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from rss_exact.cases.inputs import COSTS
from rss_exact.cases.time_units import TIMED, TIMES, WORDS, unit_in, words_of
from rss_exact.errors import BadInput, unknown
from rss_exact.files.notes import note
from rss_exact.values.case import UNITS
from rss_exact.values.quantities import QUANTITIES
from rss_exact.values.reorder import TARGETS

PARAMETERS = ("b", "d", *UNITS, "s", "q", "target")
# Without case and punctuation.
SPELLINGS = {
    "mean": "meandemand demandmean average averagedemand avg avgdemand mu μ",
    "sd": "std stdev stddev stdeviation stddeviation standarddev standarddeviation sigma σ "
    "demandsd sddemand demandstddev stddevdemand stddevofdemand demandstandarddeviation "
    "standarddeviationofdemand",
    "review": "reviewperiod reviewinterval reviewtime",
    "s": "reorderpoint reorderlevel rop",
    "S": "orderupto orderuptolevel",
    "fill_rate": "beta β",
    "cycle_service_level": "csl",
}
TARGET_SPELLINGS = {
    "fill_rate": "targetfillrate fillratetarget",
    "cycle_service_level": "targetservicelevel serviceleveltarget targetcycleservicelevel",
}


# Words that may mean something else. Such a column, or one whose heading says more, such as its
# unit, counts only where no flag and no plainer heading gives the same.
WIDER = {
    "mean": "demand sales usage consumption demandrate demandavg demandaverage avgsales meansales "
    "averagesales avgusage averageusage",
    "sd": "demandstd stddemand demandstdev stdevdemand demandsigma stddevsales salesstddev",
    "lead_time": "lt supplierleadtime replenishmentleadtime deliverytime",
    "review": "reviewcycle",
    "q": "eoq orderquantity orderqty economicorderquantity reorderquantity reorderqty",
    "target": "servicelevel targetservicelevel serviceleveltarget desiredservicelevel",
    "order_cost": "orderingcost costorder costperorder setupcost fixedordercost ordercostorder "
    "orderingcostorder",
    "holding_cost": "carryingcost holdingcostunit",
}
_IDLE = {"per", "in", "a", "of", "the", "unit", "units", "pcs", "pieces", "ea", "each", "calendar"}
_CURRENCIES = {"usd", "eur", "gbp"}
SHARES = ("target", "fill_rate", "unfilled_fraction", "cycle_service_level")


def has_other_sign(heading: str, name: str) -> bool:
    """ "Avg $" is money and "SD %" a ratio, so neither is the quantity that its letters spell."""
    money = any(unicodedata.category(x) == "Sc" for x in heading)
    return money and name not in COSTS or bool({*heading} & {*"%‰％"}) and name not in SHARES


def key(heading: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", heading).casefold())


def _heads_units(heading: str, name: str) -> bool:
    """As "LT unit" does. But "Demand units" are pieces."""
    words = {*words_of(heading)}
    return name in TIMES and "units" in words or name in ("mean", *TIMES) and "unit" in words


def _is_our_table(header: list[str]) -> bool:
    """There the names are exact, and the rest are labels, whatever they say."""
    return "format_version" in header and ("s" in header or "reorder_point" not in header)


@dataclass
class Headings:
    """The names that one command reads. With a `measure` it reads a target, and no s."""

    measure: str | None = None
    graded: bool = False
    chosen: Mapping[str, str] = field(default_factory=dict)  # by --column
    supplied: Collection[str] = ()  # by flags

    def __post_init__(self) -> None:
        self.inputs = [
            x for x in (*PARAMETERS, "S") if x not in (("s", "S") if self.measure else ("target",))
        ]
        self.costs = [*COSTS] if self.measure else []
        self.names = [*self.inputs, *self.costs, *(QUANTITIES if self.graded else ())]
        if stray := self.chosen.keys() - {*self.names}:
            raise unknown("name in --column", min(stray), self.names)
        self.exact = {key(name): name for name in self.names if name not in ("S", *COSTS)}
        spellings = {**SPELLINGS, "target": TARGET_SPELLINGS.get(self.measure or "", "")}
        self.loose = {x: name for name in self.names for x in spellings.get(name, "").split()}
        wider = {x: name for name in self.names for x in (key(name), *WIDER.get(name, "").split())}
        self.wider = {**wider, **self.loose, **self.exact}

    def plainly(self, heading: str) -> str | None:
        name = self.exact.get(key(heading)) or self.loose.get(key(heading))
        return None if name and has_other_sign(heading, name) else name

    def widely(self, heading: str) -> str | None:
        words = words_of(heading[:200])
        name = self.wider.get("".join(x for x in words if x not in (*_IDLE, *_CURRENCIES, *WORDS)))
        if not name or has_other_sign(heading, name) or name in ("b", "d", *QUANTITIES):
            return None
        if name not in TIMED and unit_in(heading) or name not in COSTS and _CURRENCIES & {*words}:
            return None  # a q in weeks is no quantity
        return name

    def score(self, cells: list[str]) -> float:
        """Two plain names outrank any number of others."""
        chosen = {key(x): name for name, x in self.chosen.items()}
        known = {**self.loose, **self.exact, **chosen}
        plain = {known.get(key(cell[:200])) for cell in cells[:2000]} & {*self.inputs}
        count = len(plain | {*map(self.widely, cells[:200])} & {*self.inputs, *self.costs})
        return max(len(plain), min(count, 1.5) if plain or count > 1 else count / 2) + count / 100

    def columns(self, header: list[str]) -> dict[str, int]:
        """Where each name is. Letter case is ignored, except between s and S."""
        found = self._candidates(header)
        given = {*found, *self.supplied}
        if by_shapes := {"b", "d"} <= given and not given >= {*UNITS}:
            found = {name: places for name, places in found.items() if name not in UNITS}
        if not _is_our_table(header):
            self._add_wider_words(found, header, given, by_shapes)
        for name, places in found.items():
            if len(places) > 1:
                numbers, (one, other) = [n + 1 for n in places], (header[n] for n in places[:2])
                raise BadInput(
                    f"columns {numbers[0]} and {numbers[1]}, {one!r} and {other!r}, could both be "
                    f"{name}; "
                    + ("rename one" if one == other else f"choose with --column {name}=HEADING")
                )
            if name in self.supplied:
                flag = name.replace("_", "-")
                raise BadInput(f"--{flag} and the column {header[places[0]]!r} both give {name}")
        columns = {name: places[0] for name, places in found.items()}
        self._require_all(columns, header)
        heading = header[columns["target"]] if "target" in columns else ""
        if "service" in heading.casefold() and not self.plainly(heading):
            other = next(x for x in TARGETS if x != self.measure)
            note(
                f"column {heading!r} is taken as a target for the {self.measure}; "
                f"--measure {other} gives other reorder points"
            )
        return columns

    def _add_wider_words(
        self, found: dict[str, list[int]], header: list[str], given: set[str], by_shapes: bool
    ) -> None:
        taken = {place for places in found.values() for place in places}
        wider = {n: self.widely(x) for n, x in enumerate(header) if n not in taken}
        units = {n for n, name in wider.items() if name and _heads_units(header[n], name)}
        has_values = {*found, *(name for n, name in wider.items() if n not in units)}
        needless = {*given, *((*UNITS, *COSTS) if by_shapes else ()), *["S"] * ("q" in given)}
        for place, name in wider.items():
            if not name or place in units and name in has_values:
                continue
            if name in needless:
                note(f"column {header[place]!r} is not used, although it may be {name}")
            else:
                found.setdefault(name, []).append(place)
        for name in COSTS:
            if found.get(name, ())[1:] and "q" in {*found, *self.supplied}:
                note(f"no {name} is used, as {len(found.pop(name))} columns may hold it")

    def _candidates(self, header: list[str]) -> dict[str, list[int]]:
        found: dict[str, list[int]] = defaultdict(list)
        name: str | None
        for name, heading in self.chosen.items():
            alike = [n for n, x in enumerate(header) if key(x) == key(heading) and key(x)]
            found[name] = [n for n, x in enumerate(header) if x == heading] or alike
            if not found[name]:
                raise unknown("column", heading, header)
        taken = {place for places in found.values() for place in places}
        is_ours = _is_our_table(header)
        others = [x for n, x in enumerate(header) if n not in taken and x != "S"]
        has_s = "s" in self.chosen or any(
            {**self.loose, **self.exact}.get(key(x)) == "s" for x in others
        )
        for place, heading in enumerate(header):
            name = self.plainly(heading)
            if heading == "S" and name and ("s" in header or has_s and not is_ours):
                name = "S"
            elif is_ours and name != re.sub(r"[\s_-]+", "_", heading.lower()):
                name = None
            if name and name not in self.chosen and place not in taken:
                found[name].append(place)
        return found

    def _require_all(self, columns: dict[str, int], header: list[str]) -> None:
        given = {*columns, *self.supplied}
        given |= {"q"} if given >= {*COSTS} else set()
        shapes = UNITS if given & {*UNITS} else ("b", "d")
        if given >= {*UNITS} and given & {"b", "d"}:
            raise BadInput(f"give b and d, or {', '.join(UNITS)}, but not both")
        wanted = (*shapes, "target" if self.measure else "s", "S" if "S" in given else "q")
        if missing := [name for name in wanted if name not in given]:
            flag = "" if self.graded else f", or give --{missing[0].replace('_', '-')}"
            are = (
                f"column {missing[0]} is"
                if len(missing) == 1
                else f"columns {', '.join(missing)} are"
            )
            signed = [x for x in header if self.wider.get(key(x)) in missing]
            hint = f"; for its sign, {' or '.join(map(repr, signed))} is not taken" * bool(signed)
            hint += "; q can come from --order-cost and --holding-cost" * bool(
                "q" in missing and self.measure
            )
            raise BadInput(f"the {are} missing; use --column {missing[0]}=HEADING{flag}{hint}")
        letters = [header[columns[name]] for name in (*shapes, "q") if name in columns]
        lone = "s" in columns and "s" not in self.chosen and header[columns["s"]] == "S"
        if lone and all(heading.islower() for heading in letters):
            raise BadInput(
                "the column S, beside lower-case names, may be the order-up-to level; "
                "write s for the reorder point, or give both s and S"
            )
