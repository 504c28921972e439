"""Judging a verdict of `check` by the oracle, and making a wrong one small."""

import ast
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from random import Random
from typing import Any

from flint import arb, ctx

from fuzz import oracle
from fuzz.clock import note_progress
from fuzz.oracle import Point, Undefined, Unknown
from fuzz.statements import Statement, mirrored, symbols_of

Check = Callable[[str, tuple[str, ...]], Any]
VALUES = [oracle.constant(x) for x in "0 0 0 1 1 1 -1 2 3 -2 1/2 -1/2 3/2 1/10 5 -3 7/3".split()]  # noqa: SIM905
SPELLED = {"≥": ">=", "≤": "<=", "≠": "!=", " = ": " == "}


def typed(condition: str) -> str:
    for sign, spelled in SPELLED.items():
        condition = condition.replace(sign, spelled)
    return condition


def comparisons(where: Iterable[str]) -> list[str]:
    """The typed clauses, in the oracle's language."""
    found = []
    for clause in where:
        words = clause.replace("nonzero", "!= 0").split()
        if words[1] != "real":
            found += [" ".join(words[n : n + 3]) for n in range(0, len(words) - 1, 2)]
    return found


def points(names: list[str], conditions: list[str]) -> Iterator[Point]:
    random, seen = Random(" ".join(conditions)), set()
    pinned = dict(c.split(" == ") for c in conditions if re.fullmatch(r"\w == [\d^*pi-]+", c))
    for _ in range(60):
        point = {x: oracle.constant(pinned[x]) if x in pinned else None for x in names}
        for name in (x for x in names if x not in pinned):
            own = [c for c in conditions if set(re.findall(r"\b[a-z]\b", c)) == {name}]
            options = (x for x in random.sample(VALUES, len(VALUES)) if _meets(own, {name: x}))
            point[name] = next(options, VALUES[0])
        others = [c for c in conditions if c not in map(" == ".join, pinned.items())]
        if (key := str(point)) not in seen and _meets(others, point):
            seen.add(key)
            yield point


def _meets(conditions: list[str], point: Point) -> bool:
    with suppress(Undefined, Unknown):
        return all(oracle.truth(condition, point) for condition in conditions)
    return False


def flaw(text: str, names: list[str], conditions: list[str]) -> str | None:
    """A point at which a statement that was proved is false or undefined."""
    for point in islice(
        points(names, conditions), 4 if re.search("Integral|Sum.*oo", text) else 12
    ):
        note_progress()  # a nested integral takes seconds at each point
        where = ", ".join(f"{name} = {str(x)[:20]}" for name, x in point.items())
        try:
            if oracle.truth(text, point) is False:
                return f"false at {where or 'any point'}"
        except Undefined:
            return f"undefined at {where or 'any point'}"
        except Unknown:
            pass
    return None


def _bad_counterexample(case: Statement, found: Any, conditions: list[str]) -> str | None:
    try:
        point = {name: oracle.constant(x) for name, x in found.values.items()}
        point = dict.fromkeys(symbols_of(case.text), oracle.ONE) | point
        about = (c for c in conditions if set(symbols_of(c)) <= found.values.keys())
        if any(oracle.truth(c, point) is False for c in about) or oracle.truth(case.text, point):
            return f"no counterexample {found}"
        ours = oracle.sides(case.text, point)
        with ctx.workprec(6000):
            pairs = zip(found.enclosures.values(), ours, strict=True)
            if not all(arb(ball).overlaps(arb(x)) for ball, x in pairs):
                return f"wrong enclosures {found}"
    except Undefined:
        return f"undefined {found}"
    except Unknown:
        pass
    return None


def judge(case: Statement, check: Check) -> tuple[str, str | None]:
    """The verdict, and what is wrong with it."""
    names, stated = symbols_of(case.text), comparisons(case.where)
    try:
        found = check(case.text, case.where)
    except ValueError as refusal:
        if not str(refusal).startswith("no values meet the conditions "):
            return "refused", None
        printed = typed(str(refusal)).removeprefix("no values meet the conditions ").split(", ")
        met = next(points(names, printed), None)
        return "refused", met and f"the conditions hold at {met}"  # type: ignore[return-value]
    conditions = [*stated, *map(typed, found.conditions)]
    if found.verdict == "proved":
        return "proved", flaw(case.text, names, conditions)
    if found.verdict == "refuted":
        return "refuted", _bad_counterexample(case, found.counterexample, conditions)
    outcome = _outcome(found)
    return outcome, found.reason if outcome == "disputed" else None


def _outcome(found: Any) -> str:
    if found.verdict in ("proved", "refuted"):
        return found.verdict
    if "disagree" in found.reason:  # the kernel is wrong, or else an enclosure is
        return "disputed"
    return "out of time" if "time limit" in found.reason else "undecided"


def unlike_its_mirror(case: Statement, verdict: str, check: Check) -> str | None:
    turned = mirrored(case)
    try:
        other = _outcome(check(turned.text, turned.where))
    except ValueError:
        other = "refused"
    settled = "out of time" not in (verdict, other)
    return f"{case}: {verdict}, but {turned}: {other}" if settled and other != verdict else None


def smallest(case: Statement, check: Check) -> Statement:
    """Drop conditions, and put parts for wholes, while the verdict stays wrong."""
    for smaller in _smaller(case):
        with suppress(Exception):
            if judge(smaller, check)[1]:
                return smallest(smaller, check)
    return case


def _smaller(case: Statement) -> Iterator[Statement]:
    for clause in case.where:
        yield case._replace(where=tuple(x for x in case.where if x != clause))
    text = ast.unparse(tree := oracle.parsed(case.text))
    for node in (x for x in ast.walk(tree) if isinstance(x, ast.BinOp | ast.Call | ast.UnaryOp)):
        parts = getattr(node, "args", None) or ast.iter_child_nodes(node)
        for new in [*(ast.unparse(x) for x in parts if isinstance(x, ast.expr)), "1"]:
            with suppress(SyntaxError):
                shorter = ast.unparse(ast.parse(text.replace(ast.unparse(node), f"({new})")))
                if len(shorter) < len(text):
                    yield case._replace(text=shorter.replace(" ** ", "^"))
