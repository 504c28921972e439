"""The kernel does not check the printer, so its output is tried against the theorems themselves."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice

from rss_exact.codegen.expressions import refusal
from rss_exact.codegen.formulas import Formula
from rss_exact.codegen.python_functions import Generated
from rss_exact.numeric.arithmetic import Number
from rss_exact.numeric.integrals.curves import Unbounded
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.kernel.terms import OO, Function, Term, subterms
from rss_exact.proof.language.enclosures import NoValue, enclose, satisfied
from rss_exact.proof.language.points import points
from rss_exact.proof.language.sympy_functions import FAMILIES

POINTS = 12
LARGEST = 25


def crosscheck(source: str, functions: Iterable[Generated]) -> None:
    """Run the module, and compare it at a few points with each formula that can be enclosed."""
    module: dict = {}
    exec(compile(source, "<generated>", "exec"), module)
    for function in functions:
        symbols = [x for x in function.parameters if isinstance(x, Term)]
        for fact in (fact for fact in function.facts if not fact.step):
            slow = any(part is OO or part.head == "Integral" for part in subterms(fact.rhs, True))
            plain = frozenset(c for c in fact.conditions if not _has_family(c.left - c.right))
            candidates = islice(points(symbols, plain), 20 * POINTS)
            modest = (x for x in candidates if all(_is_modest(value) for value in x.values()))
            with suppress(NoValue, Unbounded):
                for values in islice(modest, 2 if slow else POINTS):
                    _compare(module[function.name], function, fact, values)


def _is_modest(value: Term) -> bool:
    return value.head == "number" and abs(value.value) <= LARGEST


def _has_family(term: Term) -> bool:
    return any(part.head in FAMILIES for part in subterms(term, deep=True))


def _compare(
    compiled: Callable[..., Number], function: Generated, fact: Formula, values: dict
) -> None:
    with Arb(64) as ar:
        point: dict = {var: value.value for var, value in values.items()}
        for place, family in enumerate(x for x in function.parameters if isinstance(x, Function)):
            size = int(point[function.sizes[family]]) if family in function.sizes else 2 * LARGEST
            shares = [ar.ratio(place + n) for n in range(1, size + 1)]
            point[family] = [share / sum(shares) for share in shares]  # they may be chances
        if all(satisfied(condition, point, ar) for condition in fact.conditions):
            gap = enclose(fact.rhs, point, ar) - compiled(ar, *map(point.get, function.parameters))
            if gap > 0 or gap < 0:
                raise refusal(
                    f"{function.name.lstrip('_')} disagrees with one of its theorems at {values}; "
                    "either assumptions contradict each other, or this is a bug"
                )
