"""Every line of the kernel's table of functions, against Arb."""

from contextlib import suppress
from itertools import product

import pytest
from flint import arb, ctx, fmpq

from fuzz import oracle
from fuzz.verdicts import typed
from rss_exact.proof.kernel.function_table import LARGE, TABLE
from rss_exact.proof.kernel.terms import NEGATIVE_OO, ZERO, number, replace

VALUES = [fmpq(n, 4) for n in (-28, -13, -8, -6, -4, -1, 0, 1, 2, 4, 6, 8, 11, 12, 17, 20, 56)]
STEP = fmpq(1, 2**100)
pytestmark = pytest.mark.parametrize("function", TABLE, ids=lambda function: function.name)


@pytest.fixture(autouse=True)
def precision():
    with ctx.workprec(600):
        yield


def value(term, point):
    return arb(oracle.value(oracle.parsed(str(replace(term, {LARGE: number(1000)}))), point))


def truth(condition, point):
    return oracle.truth(typed(str(condition)), point)


def meets(where, point):
    return all(truth(condition, point) for condition in where)


def in_domain(function, point):
    either = function.either or [()]
    return meets(function.domain, point) and any(meets(where, point) for where in either)


def points(function, where=()):
    names = [parameter.value for parameter in function.parameters]
    grid = (dict(zip(names, x, strict=True)) for x in product(VALUES, repeat=len(names)))
    found = [point for point in grid if in_domain(function, point) and meets(where, point)]
    assert found
    return found


def at(function, point, **moved):
    return value(function(*function.parameters), point | moved)


def test_enclosure_and_formulas(function):
    entry = TABLE[function]
    for point in points(function):
        ball = entry.ball(*map(arb, point.values()))
        assert ball.overlaps(at(function, point))
        assert not entry.size or not abs(at(function, point)) > abs(value(entry.size, point))
        assert not entry.odd or at(function, point).overlaps(-at(function, {"x": -point["x"]}))
    for formula, where in (*entry.values, *entry.pieces):
        assert all(value(formula, x).overlaps(at(function, x)) for x in points(function, where))


def test_bounds_and_trends(function):
    entry, last = TABLE[function], function.parameters[-1].value
    for bound, where in entry.bounds:
        outcomes = [truth(bound, point) for point in points(function, where)]
        assert False not in outcomes and True in outcomes
    for sign, where, strictly in entry.trends:
        found = points(function, where)
        for one, other in zip(found, found[1:], strict=False):
            if one | {last: other[last]} == other:
                rise = sign * (at(function, other) - at(function, one))
                assert rise > 0 if strictly else not rise < 0
    for point in points(function) if entry.crosses else ():
        x, y = (value(term, {}) for term in entry.crosses)
        gap = at(function, point) - y
        assert gap * (point[last] - x) > 0 or gap == 0 == point[last] - x


def test_slopes_and_continuity(function):
    entry, last = TABLE[function], function.parameters[-1].value
    for slope, where in entry.slope:
        for point, step in product(points(function, where), (STEP, -STEP)):
            change = at(function, point, **{last: point[last] + step}) - at(function, point)
            assert abs(change / step - value(slope, point)) < 1e-6
    regions = [(where, None) for where in entry.continuous]
    for where, only in regions + [(where, last) for where in entry.continuous_in_last]:
        for point, step in product(points(function, where), (STEP, -STEP)):
            near = {name: x + step * (only in (None, name)) for name, x in point.items()}
            with suppress(oracle.Unknown):
                if in_domain(function, near) and meets(where, near):
                    here = at(function, point)
                    assert abs(at(function, near) - here) < 1e-5 * (1 + abs(here))


def test_growth(function):
    """The error, over its stated order, does not grow on the way to the end."""
    entry = TABLE[function]
    lines = [(x.var.value, x.end, x.main, x.error, x.where) for x in entry.growth]
    lines += [("x", ZERO, ZERO, function.parameters[-1] ** entry.order, ())] if entry.order else []
    for name, end, main, error, where in lines:
        way = (fmpq(1, 10**3), fmpq(1, 10**12)) if end is ZERO else (fmpq(100), fmpq(900))
        nearer = {"erf": (fmpq(5), fmpq(15)), "rf": (fmpq(100), fmpq(400))}
        nearer["binomial"] = (fmpq(201, 2), fmpq(1601, 4))
        way = nearer.get(function.name, way)
        for point in points(function, where)[::5]:
            with ctx.workprec(6000):
                stops = [point | {name: -x if end is NEGATIVE_OO else x} for x in way]
                if all(in_domain(function, stop) for stop in stops):
                    near, far = (
                        abs((at(function, x) - value(main, x)) / value(error, x)) for x in stops
                    )
                    assert far < 2 * near + 1
