"""table, compare, and reorder-point for many items."""

import json
from argparse import Namespace
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager, ExitStack, nullcontext
from dataclasses import replace
from functools import partial

from rss_exact.cases.headings import Headings
from rss_exact.cases.inputs import Planner
from rss_exact.cases.reading import Request, from_file
from rss_exact.cases.rows import Cases, from_ranges
from rss_exact.cases.sheets import list_source
from rss_exact.cases.unit_columns import asked_units
from rss_exact.cases.writing import Results, write
from rss_exact.cli.options import costs, digits, parameters
from rss_exact.errors import BadInput
from rss_exact.files.notes import BadRows, accounting, note
from rss_exact.files.opening import Reading
from rss_exact.files.records import Source
from rss_exact.files.selection import Only
from rss_exact.numeric.inputs import MOST_DIGITS, exact
from rss_exact.planning import histories, item_lists
from rss_exact.planning.columns import ROLES, candidates
from rss_exact.planning.periods import Asked
from rss_exact.planning.stock_lists import reorder_points
from rss_exact.system.output import would_overwrite
from rss_exact.tables.grading import grade
from rss_exact.tables.reference import reference_values
from rss_exact.values.quantities import MEASURES, STANDARD, is_certified
from rss_exact.values.reorder import Policy, checked_target


def table(options: Namespace) -> int:
    names, places = STANDARD + MEASURES * options.measures, digits(options)
    compute = partial(reference_values, names, places, options.backend)
    return _written(options, Results(names, compute, places, is_certified(options.backend)), names)


def stock_list(options: Namespace) -> int:
    places, certified = digits(options), is_certified(options.backend)
    compute = partial(reorder_points, options.measure, places, options.backend, options.whole_units)
    return _written(options, Results(Policy._fields, compute, places, certified, True))


def _written(options: Namespace, results: Results, replaced: Collection[str] = ()) -> int:
    for source in (options.source, getattr(options, "history", None)):
        if source and source != "-" and would_overwrite(options.output, source):
            raise BadInput(f"the table would overwrite its own cases, {source}")
    with ExitStack() as stack:
        # A stock list is read whole before its first result, so its reading can come first.
        with accounting(options.verbose) if results.is_stock_list else nullcontext():
            cases = stack.enter_context(_cases(options, replaced, skipped := list[BadRows]()))
        write(cases, results, options.output, options.json)
    for bad in (*skipped, cases.bad):
        bad.refuse_any()
    return 0


def _cases(
    options: Namespace,
    replaced: Collection[str],
    skipped: list[BadRows],
    graded: bool = False,
) -> AbstractContextManager[Cases]:
    """The bad rows of a history are entered in `skipped`."""
    flags, measure = parameters(options), getattr(options, "measure", None)
    flags |= costs(options)
    from_files = options.source or getattr(options, "history", None)
    if getattr(options, "target", None) is not None:
        flags["target"] = options.target.strip()
        if from_files:
            checked_target(options.target)  # once, and not in every row
    if not from_files:
        if costs(options):
            raise BadInput("q comes from costs for one item or for a file, and not for ranges")
        if not flags:
            raise BadInput("give either ranges (--b, --d, --s, --q) or --from CASES.csv")
        if options.column or options.sheet or options.only or options.unit:
            raise BadInput(
                "--column, --sheet, --only and --unit describe a file; name it with --from"
            )
        return nullcontext(from_ranges(flags, bool(measure), options.keep_going))
    chosen: dict[str, str] = {}
    for name, sign, heading in (word.partition("=") for word in options.column):
        name = name.strip() if name.strip() == "S" else name.strip().lower().replace("-", "_")
        if not sign or name in chosen or heading.strip() in chosen.values():
            raise BadInput("write --column NAME=HEADING, once for each name and each heading")
        chosen[name] = heading.strip()
    only, units = Only(options.only), asked_units(options.unit)
    reading = Reading(options.source, options.encoding, options.decimal, options.sheet, only)
    planner = Planner(
        MOST_DIGITS if graded else digits(options), getattr(options, "whole_units", False)
    )
    planner.tells_doubts = bool(measure)
    source: Callable[..., Source]
    if getattr(options, "history", None):
        roles = {role: chosen.pop(role) for role in ROLES if role in chosen}
        found = _history(options, reading, roles, units, {*flags, *chosen})
        skipped.append(found.bad)
        planner.is_told_always, planner.longest_time = True, found.length
        chosen |= {"mean": found.header[2], "sd": found.header[3]}
        headings, items = (
            Headings(measure, False, chosen, flags),
            replace(reading, sheet=options.from_sheet),
        )
        source = partial(item_lists.joined, found, items, headings, roles)
        only = Only()  # both files have been sifted by then
    else:
        source = partial(list_source, reading, headings := Headings(measure, graded, chosen, flags))
    name = options.source or options.history
    request = Request(
        name, headings, flags, planner, options.decimal, options.keep_going, replaced, only, units
    )
    return from_file(source, request)


def _history(
    options: Namespace,
    reading: Reading,
    roles: dict[str, str],
    units: dict[str, str],
    given: set[str],
) -> histories.History:
    """The unit of the periods is taken out of `units`."""
    if clash := {"b", "d", "mean", "sd"} & given:
        raise BadInput(f"--history gives the mean and the sd, so leave out {min(clash)}")
    if options.history == options.source == "-":
        raise BadInput("standard input can be only one of --history and --from")
    own = [x for x in units if x == roles.get("date") or candidates([x], "date")]
    periods = {options.period, *map(units.pop, own)} - {None}
    if len(periods) > 1:
        raise BadInput("--period and --unit give the periods two units")
    asked = Asked(next(iter(periods), None), options.dates)
    skips = options.blanks == "skip"
    how = histories.Options(roles, asked, digits(options), skips, options.keep_going)
    return histories.history(replace(reading, path=options.history), how)


def compare(options: Namespace) -> int:
    tolerance = exact(options.rtol, "rtol")
    with _cases(options, (), [], graded=True) as rows:
        ungraded = [heading or "one without a heading" for heading in rows.labels]
        if ungraded:
            note(f"columns that are not graded: {', '.join(ungraded)}; see --column")
        graded = grade(rows, tolerance)
    grades = {
        name: {
            "passed": not found.failures,
            "failures": found.failures,
            "correct_digits": found.digits,
            "worst": [
                {
                    "place": f"row {row.number}",
                    "parameters": dict(zip(rows.parameters, row.parameters, strict=True)),
                    "result": mark.result,
                    "reference": mark.reference,
                    "relative_error": mark.relative_error,
                    "correct_digits": mark.digits,
                }
                for row, mark in found.worst
            ],
        }
        for name, found in graded.items()
    }
    passed = all(found["passed"] for found in grades.values()) and not rows.bad.count
    if options.json:
        about = {"passed": passed, "rows": rows.size, "rtol": options.rtol, "ungraded": ungraded}
        print(json.dumps({**about, "quantities": grades}, indent=2))
    else:
        for name, found in grades.items():
            _print_grade(name, found, rows.size)
        print(f"{'PASS' if passed else 'FAIL'} at rtol {options.rtol}")
    rows.bad.refuse_any()
    return 0 if passed else 1


def _print_grade(name: str, found: dict, size: int) -> None:
    outcome = "pass" if found["passed"] else f"FAIL in {found['failures']} of {size} rows"
    print(f"{name}: {outcome}; at least {found['correct_digits']} correct digits")
    for row in found["worst"]:
        point = " ".join(f"{key}={value}" for key, value in row["parameters"].items())
        result = row["result"] if row["result"].isprintable() else repr(row["result"])
        mark = f"{result} for {row['reference']}, {row['correct_digits']} digits"
        print(f"  {row['place']} ({point}): {mark}")
