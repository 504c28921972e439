"""eval, reorder-point and simulate."""

import json
from argparse import Namespace
from typing import Any

from rss_exact.cases.inputs import Planner, with_units
from rss_exact.cli.options import costs, digits, parameters
from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import written
from rss_exact.numeric.precision import bits_for
from rss_exact.values import quantities
from rss_exact.values.case import Case, case
from rss_exact.values.quantities import MEASURES, QUANTITIES, STANDARD, decimals
from rss_exact.values.reorder import Policy, as_written

CERTIFIED = "certified: right to one unit in the last digit"
LABELS = {name: quantity.symbol for name, quantity in QUANTITIES.items()} | {
    "tijms_groenevelt_error": "β_T - β",
    "undershoot_density": "undershoot density",
    "reorder_point": "s",
    "order_up_to": "S",
    "safety_factor": "safety factor",
}


def evaluate(options: Namespace) -> int:
    system, places, backend = case(**parameters(options)), digits(options), options.backend
    bits = bits_for(places)
    names = STANDARD + MEASURES * options.measures + ("tijms_groenevelt",) * options.approximation
    found: dict[str, Any] = decimals(quantities.values(names, system, bits, backend), places)
    if options.approximation:
        found["tijms_groenevelt_error"] = quantities.approximation_error(system, places, backend)
        found["condition_6_1"] = quantities.condition_6_1(system.b, system.q)
    if options.undershoot_at is not None:
        density = quantities.undershoot_density(system, options.undershoot_at, bits, backend)
        found["undershoot_density"] = density.decimal(places)
    if options.weights:
        found["weights"] = [x.decimal(places) for x in quantities.weights(system, bits, backend)]
    return _report(found, system, options)


def reorder(options: Namespace) -> int:
    flags = "".join([*parameters(options).values(), options.target or ""])
    if not options.history and (
        options.period or options.dates or options.blanks or options.from_sheet
    ):
        raise BadInput(
            "--period, --dates, --blanks and --from-sheet describe a history; "
            "name it with --history"
        )
    is_a_file = options.source or options.history or options.only or options.unit
    if is_a_file or options.output or "," in flags or ":" in flags:
        from rss_exact.cli.tables import stock_list

        return stock_list(options)
    planner = Planner(places := digits(options), options.whole_units)
    inputs = planner.inputs(*with_units({**parameters(options), **costs(options)}))
    system = case(s=0, **inputs)
    asked = (places, options.backend, options.measure, options.whole_units)
    found = zip(Policy._fields, as_written(system, options.target, *asked), strict=True)
    planner.tell()
    from_costs = {"q": written(inputs["q"])} if planner.has_used_costs else {}
    return _report({**{name: x or None for name, x in found}, **from_costs}, system, options)


def _report(found: dict[str, Any], system: Case, options: Namespace) -> int:
    certified, status = quantities.is_certified(options.backend), CERTIFIED
    if not certified:
        status = "not certified: mpmath does not guarantee its functions"
    elif system.b < quantities.TINY_B:
        status += ", assuming limit-rates and limit-edges for R → 0"
    if options.json:
        about = {"certified": certified, "status": status, "digits": digits(options)}
        print(json.dumps({**found, **about, "parameters": parameters(options)}, indent=2))
        return 0
    for name, value in found.items():
        if name == "weights":
            print(*(f"α_{j} = {weight}" for j, weight in enumerate(value, 1)), sep="\n")
        elif name == "condition_6_1":
            print(f"condition (6.1), 2q ≥ 3b, {'holds' if value else 'does not hold'}")
        else:
            meaning = {"inf": "inf (no finite limit as R → 0)", None: "undefined"}
            print(f"{LABELS[name]} = {meaning.get(value, value)}")
    print(status)
    return 0


def simulate(options: Namespace) -> int:
    from rss_exact.numeric.inputs import whole_number
    from rss_exact.system.jobs import progress_bar
    from rss_exact.values import simulation

    periods = whole_number(options.periods, "periods", 2, simulation.MOST_PERIODS)
    seed = whole_number(options.seed, "seed", 0, 2**64)
    with progress_bar(periods, "periods") as bar:
        found = simulation.simulate(
            periods=periods, seed=seed, progress=bar.update, **parameters(options)
        )
    if options.json:
        values = {name: repr(x.value) for name, x in found.items()}
        intervals = {name: x.interval and list(map(repr, x.interval)) for name, x in found.items()}
        print(
            json.dumps(
                {**values, "intervals": intervals, "periods": periods, "seed": seed}, indent=2
            )
        )
        return 0
    for name, (value, interval) in found.items():
        spread = (
            "95% interval [{:.6g}, {:.6g}]".format(*interval)
            if interval
            else "too few events for an interval"
        )
        print(f"{LABELS[name]} ≈ {value:.6g}, {spread}")
    print(f"{periods:,} periods, seed {seed}")
    return 0
