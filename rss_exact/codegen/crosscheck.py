"""The kernel does not check the printer, so its output is tried against the theorems themselves."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice

from rss_exact.codegen.functions import Function
from rss_exact.errors import BadInput
from rss_exact.numeric.arithmetic import Number
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.counterexamples import Values, exact_point, points
from rss_exact.proof.kernel.rules import Theorem
from rss_exact.symbolic.values import NoValue, enclose

POINTS = 12
LARGEST = 25


def crosscheck(source: str, functions: Iterable[Function]) -> None:
    """Run the module, and compare it at a few points with each formula that has no infinite sum."""
    module: dict = {}
    exec(compile(source, "<generated>", "exec"), module)
    for function in functions:
        for theorem in function.theorems:
            candidates = islice(points(function.parameters, theorem.conditions), 20 * POINTS)
            modest = (p for p in candidates if all(abs(x) <= LARGEST for x in p.values()))
            with suppress(NoValue):
                for values in islice(modest, POINTS):
                    _compare(module[function.name], function, theorem, values)


def _compare(
    compiled: Callable[..., Number], function: Function, theorem: Theorem, values: Values
) -> None:
    with Arb(80) as ar:
        point = exact_point(values, ar)
        gap = enclose(theorem.rhs, point, ar) - compiled(ar, *map(point.get, function.parameters))
        if gap > 0 or gap < 0:
            raise BadInput(
                f"cannot generate code: {function.name.lstrip('_')} disagrees with one of its "
                f"theorems at {values}; either assumptions contradict each other, or this is a bug"
            )
