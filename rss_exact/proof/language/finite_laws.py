"""Laws on one, two or three points, in the place of "any law". They refute most false claims."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace as changed
from functools import cache
from typing import NamedTuple

from rss_exact.proof.kernel.polynomials import cancelled
from rss_exact.proof.kernel.terms import (
    HALF, ONE, ZERO, Condition, Conditions, Function, Term, add, arguments, equal, is_defined,
    number, rebuilt, replace, subterms,
)  # fmt: skip
from rss_exact.proof.language.laws import finite_law
from rss_exact.proof.language.means import Drawn, Expectation, expectation
from rss_exact.proof.language.quantiles import left, mean, right, std
from rss_exact.proof.language.vocabulary import RANDOM

Table = list[tuple[Term, Term]]  # values with their chances
Choice = tuple[tuple[Term, "Shape"], ...]  # for each variable


class Shape(NamedTuple):
    """How far down and up a law reaches, as shares of the room; and its atom at the mean."""

    down: Term
    up: Term
    middle: Term = ZERO


_THIRD = number(1, 3)
SHAPES = (
    Shape(_THIRD, _THIRD),
    Shape(ONE, number(1, 6)),
    Shape(number(1, 12), ONE),
    Shape(_THIRD, number(2, 3), HALF),
    Shape(ONE, ONE),
    Shape(number(2, 3), _THIRD, number(15, 16)),
    Shape(number(1, 300), HALF),
    Shape(HALF, number(1, 300)),
)


class Example(NamedTuple):
    """A statement with a finite law for each open one."""

    statement: Condition
    conditions: Conditions
    laws: tuple[tuple[Drawn, Shape], ...] = ()

    def named(self, values: Mapping[Term, Term]) -> dict[str, str]:
        def shown(drawn: Drawn, shape: Shape) -> str:
            table: dict[Term, Term] = {}
            for pair in _table(drawn, shape):
                x, chance = (cancelled(replace(part, values)) for part in pair)
                table[x] = cancelled(table.get(x, ZERO) + chance)
            pairs = (f"{x}: {chance}" for x, chance in table.items() if chance is not ZERO)
            return f"FiniteRV({{{', '.join(pairs)}}})".replace(RANDOM, "")

        def label(drawn: Drawn) -> str:
            """A function's arguments can give one variable several laws."""
            if sum(x.value is drawn.value for x, _ in self.laws) == 1:
                return drawn.value.value
            keywords = zip(drawn.law.valid.parameters, drawn.parameters, strict=True)
            listed = ", ".join(f"{key}={replace(value, values)}" for key, value in keywords)
            return f"{drawn.value.value}({listed})"

        return {label(x).replace(RANDOM, ""): shown(x, shape) for x, shape in self.laws}


def examples(statement: Condition, conditions: Conditions) -> Iterator[Example]:
    """The statement itself, if it leaves no law open. Else unlike laws, and then like ones.

    One law cannot stand for one that moves with the variable of a derivative or a limit.
    """
    sides = [side for item in (statement, *conditions) for side in item[1:]]
    drawn = sorted({x for side in sides for x in _open_laws(side)}, key=_place)
    parts = (x for side in sides for x in subterms(side, deep=True))
    moving = {x.args[1] for x in parts if x.head in ("Derivative", "Limit")}
    if not drawn or any(part.free & moving for x in drawn for part in x.parameters):
        yield Example(statement, conditions)
        return
    symbols = list(dict.fromkeys(x.value for x in drawn))
    for step in (1, -1, 0) if symbols[1:] else (0,):
        for first in range(len(SHAPES)):
            shapes = {x: SHAPES[(first + step * n) % len(SHAPES)] for n, x in enumerate(symbols)}
            choice = tuple(shapes.items())
            stated, *given = (_in(item, choice) for item in (statement, *conditions))
            yield Example(stated, frozenset(given), tuple((x, shapes[x.value]) for x in drawn))


def has_open_law(*terms: Term) -> bool:
    return any(map(_open_laws, terms))


def _place(drawn: Drawn) -> tuple[str, str]:
    return str(drawn.parameters), drawn.value.value


@cache
def _open_laws(term: Term) -> frozenset[Drawn]:
    found: set[Drawn] = set()
    for call in filter(is_defined, subterms(term, deep=True)):
        own = [x for x in getattr(call.head, "variables", ()) if x.law.quantile]
        inner = (*own, *_open_laws(call.head.body))
        found |= {x.at(arguments(call)) for x in inner}
    return frozenset(found)


def _in(condition: Condition, choice: Choice) -> Condition:
    return Condition(condition.relation, *(_with_laws(side, choice) for side in condition[1:]))


@cache
def _with_laws(term: Term, choice: Choice) -> Term:
    if not _open_laws(term):
        return term
    parts = [_with_laws(part, choice) for part in term.args]
    if not is_defined(term) or not _open_laws(term.head.body) and not _is_open(term.head):
        return rebuilt(term, parts)
    if not isinstance(term.head, Expectation):
        return changed(term.head, body=_with_laws(term.head.body, choice))(*parts)
    outcome, variables = _with_laws(term.head.outcome, choice), []
    for drawn in term.head.variables:
        drawn = drawn._replace(parameters=tuple(_with_laws(x, choice) for x in drawn.parameters))
        if drawn.law.quantile:
            table = _table(drawn, dict(choice)[drawn.value])
            outcome *= _guard(drawn, table)
            drawn = Drawn(drawn.value, finite_law(len(table)), sum(table, ()))
        variables.append(drawn)
    call = expectation(term.head.name, outcome, tuple(variables))
    return replace(call, dict(zip(term.head.parameters, parts, strict=True)))


def _is_open(function: Function) -> bool:
    return any(x.law.quantile for x in getattr(function, "variables", ()))


def _table(drawn: Drawn, shape: Shape) -> Table:
    """A guess. `_guard` sees that it has the properties that are asked."""
    values = dict(zip(drawn.law.valid.parameters, drawn.parameters, strict=True))
    centre, spread, lo, hi = map(values.get, (mean, std, left, right))
    if centre is None:
        lo = lo or (hi - 6 if hi else number(-3))
        room = hi - lo if hi else number(12)
        return [(lo + (1 - shape.down) * room / 2, HALF), (lo + (1 + shape.up) * room / 2, HALF)]
    away = 1 - shape.middle
    if spread is None:
        down = shape.down * (centre - lo if lo else number(3))
        up = shape.up * (hi - centre if hi else 3 * (1 + centre**2))
    else:
        square = spread**2 / away
        least = square / (hi - centre) if hi else ZERO
        down = least + shape.down * (centre - lo - least if lo else 3 * spread)
        up = square / down
    table = [(centre - down, away * up / (up + down)), (centre + up, away * down / (up + down))]
    return table if away is ONE else [table[0], (centre, shape.middle), table[1]]


def _guard(drawn: Drawn, table: Table) -> Term:
    """1, where the law is one of those that the keywords describe."""
    values = dict(zip(drawn.law.valid.parameters, drawn.parameters, strict=True))
    needs = [x >= values[left] for x, _ in table if left in values]
    needs += [x <= values[right] for x, _ in table if right in values]
    if mean in values:
        needs.append(equal(add(*(p * x for x, p in table)), values[mean]))
    if std in values:
        needs.append(equal(add(*(p * (x - values[mean]) ** 2 for x, p in table)), values[std] ** 2))
    return drawn.law.valid(*drawn.parameters) * _one_where(needs)


def _one_where(needs: Sequence[Condition]) -> Term:
    symbols = tuple(sorted(frozenset().union(*(c.free for c in needs)), key=str))
    return Function("meets", symbols, tuple(needs), ONE)(*symbols)
