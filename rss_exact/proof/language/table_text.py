"""The kernel's table of functions in words, for the trusted base."""

from collections.abc import Iterator

from rss_exact.proof.kernel.function_table import TABLE, Entry, Where
from rss_exact.proof.kernel.terms import ZERO, Function


def described() -> Iterator[str]:
    for function, entry in TABLE.items():
        yield f"{function(*function.parameters)}: " + "; ".join(_lines(function, entry))


def _where(*conditions: Where) -> str:
    options = [", ".join(map(str, where)) for where in conditions]
    return " for " + ", or for ".join(options) if all(options) else ""


def _lines(function: Function, entry: Entry) -> Iterator[str]:
    last = function.parameters[-1]
    domain = [(*function.domain, *where) for where in function.either or [()]]
    yield "has a value" + (_where(*domain) or " everywhere")
    yield "continuous" + _where(*entry.continuous)
    if entry.continuous_in_last:
        yield f"continuous in {last}" + _where(*entry.continuous_in_last)
    yield from (f"slope {case.value}{_where(case.where)}" for case in entry.slope)
    yield from (f"{bound.holds}{_where(bound.where)}" for bound in entry.bounds)
    if entry.size:
        yield f"size at most |{entry.size}|"
    for sign, where, strictly in entry.trends:
        yield f"{'rises' if sign > 0 else 'falls'}{' strictly' * strictly} in {last}{_where(where)}"
    if entry.crosses:
        yield "passes {1} upward at {0}".format(*entry.crosses)
    for var, end, main, error, where, name in entry.growth:
        line = f"{f'{main} + ' * (main is not ZERO)}O({error}) as {var} → {end}{_where(where)}"
        yield f"{line} ({name})" if name else line
    if entry.order:
        yield f"O(|{last}|**({entry.order})) on bounded sets"
    yield from (f"= {case.value}{_where(case.where)}" for case in (*entry.values, *entry.pieces))
    if entry.odd:
        yield "odd"
