"""`verify --sample`: draw the random variables of a statement, and see whether its sides agree.

NumPy draws and SciPy computes, so it is independent of the sums and integrals that define E.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import reduce
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np
import sympy
from scipy import special, stats
from sympy import Basic, Expr, Rational, Symbol
from sympy.core.relational import Relational

from rss_exact.proof.kernel.terms import Rejected, replace
from rss_exact.proof.language.enclosures import NoValue
from rss_exact.proof.language.finite_laws import has_open_law
from rss_exact.proof.language.points import points
from rss_exact.proof.language.random_variables import Average, E, P, RandomVariable, indicator
from rss_exact.proof.language.sympy_functions import Named
from rss_exact.proof.language.translation import read_condition, read_conditions, read_term, write
from rss_exact.values.expressions import value_of

POINTS, BATCHES, DRAWS = 4, 20, 5000  # draws in a batch
MARGIN = 8  # standard errors
MOST_TERMS = 200
SHARES = (0.5, 0.1, 0.9)  # how lopsided the laws are that stand for a Distribution


def _tail(a: Any, x: Any) -> Any:
    return np.where(x < 0, 1, np.where(a == 0, 0, special.gammaincc(a, np.maximum(x, 0))))


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "Add": lambda *parts: sum(parts),
    "Mul": lambda *parts: reduce(np.multiply, parts),
    "Max": lambda *parts: reduce(np.maximum, parts),
    "Min": lambda *parts: reduce(np.minimum, parts),
    "And": lambda *parts: reduce(np.minimum, parts),
    "Or": lambda *parts: reduce(np.maximum, parts),
    "Not": lambda x: 1 - x,
    "indicator": lambda x: x,
    "Pow": np.power, "Abs": np.abs, "atan": np.arctan,
    "Equality": np.equal, "Unequality": np.not_equal, "LessThan": np.less_equal,
    "StrictLessThan": np.less, "GreaterThan": np.greater_equal, "StrictGreaterThan": np.greater,
    **{name: getattr(np, name) for name in ("exp", "log", "cos", "sin", "tan")},
    "cosh": np.cosh, "sinh": np.sinh, "tanh": np.tanh,
    **{name: getattr(special, name) for name in ("erf", "erfc", "gamma", "factorial")},
    "binomial": special.binom, "RisingFactorial": special.poch,
    "f": lambda a, x: stats.gamma.pdf(x, a),
    "F": lambda a, x: 1 - _tail(a, x),
    "v": lambda a, x: a * _tail(a + 1, x) - x * _tail(a, x),
}  # fmt: skip


class NotSampled(Exception):
    """A part of the statement has no value that can be drawn or computed."""


class Estimate(NamedTuple):
    point: dict[Symbol, Expr]
    left: float
    right: float
    error: float  # the standard error of their difference
    laws: str = ""  # that stood for the open ones

    def contradicts(self, operator: str) -> bool:
        """Rare events are not seen, so a gap must also be more than a few draws could make."""
        slack = MARGIN * self.error + (abs(self.left) + abs(self.right) + 1) * 50 / BATCHES / DRAWS
        above, below = self.left > self.right + slack, self.left < self.right - slack
        return {"=": above or below, "<": above, ">": below}[operator[0]]

    def __str__(self) -> str:
        where = ", ".join(f"{var} = {x}" for var, x in sorted(self.point.items(), key=str))
        where = ", ".join(filter(None, [where, self.laws]))
        sides = f"left ≈ {self.left:.4g} and right ≈ {self.right:.4g}"
        return f"{f'at {where}, ' * bool(where)}{sides}, with a standard error of {self.error:.1g}"


def is_random(item: Basic) -> bool:
    bodies = (call.body for call in item.atoms(Named) if call.body is not None)
    return item.has(Average) or any(map(is_random, bodies))


def estimates(statement: Relational, conditions: Iterable[Any]) -> Iterator[Estimate]:
    """At a few points that meet the conditions, as far as both sides have values there."""
    stated, sides = frozenset(read_conditions(conditions)), read_condition(statement)[1:]
    is_open = has_open_law(*sides)
    if has_open_law(*(side for item in stated for side in item[1:])):
        return  # a law that is drawn is not known to meet such a condition
    candidates = points(sides, stated)
    modest = (x for x in islice(candidates, 40) if all(abs(write(y)) < 30 for y in x.values()))
    for values, turn in product(islice(modest, POINTS), range(len(SHARES) + 1 if is_open else 1)):
        with suppress(NotSampled):
            yield estimate(statement, {write(var): write(x) for var, x in values.items()}, turn)


def estimate(statement: Relational, point: dict[Symbol, Expr], turn: int = 0) -> Estimate:
    sampler = _Sampler(np.random.default_rng(0), turn, {})
    with np.errstate(all="ignore"):
        left, right = (
            sampler.of(side, point, {}) + np.zeros((BATCHES, 1)) for side in statement.args
        )
    if not np.isfinite(left - right).all():
        raise NotSampled
    error = (left - right).std(ddof=1) / BATCHES**0.5
    kinds = ("on two points" if share else "with a density" for share in sampler.shares.values())
    laws = ", ".join(f"{x} {kind}" for x, kind in zip(sampler.shares, kinds, strict=True))
    return Estimate(point, left.mean(), right.mean(), error, laws)


def _any_law(random: np.random.Generator, share: float | None, given: Mapping[str, Any]) -> Any:
    """One on two points, placed by `share`; or else a normal, gamma or beta law."""
    lo, hi = (given.get(key, end) for key, end in (("left", -np.inf), ("right", np.inf)))
    ends = [np.where(np.isfinite(x), x, np.nan) for x in (lo, hi)]
    guesses = [ends[0] + (ends[1] - ends[0]) * (share or 0.4), ends[0] + 2, ends[1] - 2, 1]
    mean = given.get("mean", reduce(lambda x, y: np.where(np.isnan(x), y, x), guesses))
    below, above = mean - lo, hi - mean
    room = np.nan_to_num(below * above, nan=0, posinf=np.inf)
    square = given["std"] ** 2 if "std" in given else np.minimum(room / 2, 1 + mean**2)
    if np.any((below < 0) | (above < 0) | (square > room) | (given.get("std", 0) < 0)):
        raise NotSampled
    square = square + np.zeros((BATCHES, DRAWS))
    if share:
        least = square / above
        down = least + share * np.minimum(below - least, 2 * np.sqrt(square))
        is_up = random.random(square.shape) < down**2 / (down**2 + square)
        return np.where(square > 0, mean + np.where(is_up, square / down, -down), mean)
    if "left" in given and "right" in given:
        weight = (room / square - 1) / (hi - lo)
        return lo + (hi - lo) * random.beta(weight * below, weight * above)
    if "left" in given:
        return lo + random.gamma(below**2 / square, square / below)
    if "right" in given:
        return hi - random.gamma(above**2 / square, square / above)
    return random.normal(mean, np.sqrt(square))


class _Sampler(NamedTuple):
    """Values have a row for each batch: of draws within an expectation, and of means outside."""

    random: np.random.Generator
    turn: int  # it chooses the law of each Distribution, and no two neighbours get the same
    shares: dict[str, float | None]

    def of(self, item: Any, point: Mapping[Symbol, Any], drawn: dict[Basic, Any]) -> Any:
        if isinstance(item, RandomVariable):
            return self._drawn(item, point, drawn)
        if isinstance(item, Average):
            return self._mean(item, point)
        if item in point or item is sympy.true or item is sympy.false:
            value = point.get(item, int(item is sympy.true))
            return value if isinstance(value, np.ndarray) else np.float64(value)
        arrays = any(isinstance(point.get(var), np.ndarray) for var in item.free_symbols)
        if isinstance(item, Expr) and not (
            arrays or item.has(RandomVariable, indicator) or is_random(item)
        ):
            return _sure(item, point)
        if isinstance(item, sympy.Sum):
            return self._sum(item, point, drawn)
        parts = [
            self.of(part, point, drawn) for part in item.args if not isinstance(item, _BINDERS)
        ]
        if isinstance(item, Named) and item.body is not None:
            values = [
                x.subs(point) if not x.has(RandomVariable, Average) and not arrays else y
                for x, y in zip(item.args, parts, strict=True)
            ]
            return self.of(item.body, dict(zip(item.parameters, values, strict=True)), {})
        is_own = isinstance(item, Named) and item.built_in is None
        is_estimated = isinstance(item, Relational) and item.has(Average)
        if is_own:
            return _at_few_points(item, parts)
        if type(item).__name__ not in FUNCTIONS or is_estimated and _is_near_a_tie(*parts):
            raise NotSampled
        return np.asarray(FUNCTIONS[type(item).__name__](*parts), dtype=float)

    def _drawn(self, variable: RandomVariable, point: Mapping, drawn: dict[Basic, Any]) -> Any:
        if variable not in drawn:
            parameters = [
                self.of(x, point, drawn) + np.zeros((BATCHES, DRAWS)) for x in variable.parameters
            ]
            try:
                drawn[variable] = 1.0 * self._from_its_law(variable, parameters)
            except ValueError:
                raise NotSampled from None
        return drawn[variable]

    def _from_its_law(self, variable: RandomVariable, parameters: list[Any]) -> Any:
        if (law := variable.law).draw:
            return law.draw(self.random, *parameters)
        choice = (None, *SHARES)[(self.turn + len(self.shares)) % (len(SHARES) + 1)]
        share = self.shares.setdefault(variable.label, choice)
        return _any_law(self.random, share, dict(zip(law.keywords, parameters, strict=True)))

    def _mean(self, average: Average, point: Mapping) -> Any:
        drawn: dict[Basic, Any] = {}
        values, *given = (
            self.of(x, point, drawn) + np.zeros((BATCHES, DRAWS)) for x in average.args
        )
        sizes = np.abs(values) ** (1 if isinstance(average, E | P) else 2)
        if sizes.max() > max(100, sizes.sum() / 100):
            raise NotSampled  # a few draws carry the mean, so their scatter says nothing
        if not isinstance(average, E | P):
            return values.var(axis=1, ddof=1, keepdims=True)
        weights = given[0] if given else np.ones_like(values)
        if weights.sum(axis=1).min() < 30:
            raise NotSampled
        return np.average(values, axis=1, weights=weights, keepdims=True)

    def _sum(self, total: sympy.Sum, point: Mapping, drawn: dict[Basic, Any]) -> Any:
        *inner, (var, *ends) = total.limits
        body = sympy.Sum(total.function, *inner) if inner else total.function
        lo, hi = (np.nan if end.is_infinite else self.of(end, point, drawn) for end in ends)
        if not np.max(hi) - np.min(lo) <= MOST_TERMS:
            raise NotSampled
        indices = range(int(np.min(lo)), int(np.max(hi)) + 1)
        terms = ((n, self.of(body, {**point, var: Rational(n)}, drawn)) for n in indices)
        return sum(np.where((lo <= n) & (n <= hi), term, 0) for n, term in terms)


def _is_near_a_tie(left: Any, right: Any) -> bool:
    """An atom may lie just on a mean, and the error of its estimate would then decide the event."""
    gaps = (left - right + np.zeros((BATCHES, DRAWS)))[0]
    values, counts = np.unique(gaps, return_counts=True)
    return bool(np.any((counts > 1) & (np.abs(values) < 0.05 * (1 + np.abs(left).mean()))))


def _at_few_points(call: Named, parts: list[Any]) -> Any:
    """A quantity of the model is computed once for each value of its random arguments."""
    arrays = np.broadcast_arrays(*parts)
    rows, places = np.unique(np.stack([x.ravel() for x in arrays], 1), axis=0, return_inverse=True)
    if len(rows) > MOST_TERMS:
        raise NotSampled
    values = [_sure(call.func(*(Rational(f"{x:.15g}") for x in row)), {}) for row in rows]
    return np.array(values)[places].reshape(arrays[0].shape)


_BINDERS = sympy.Integral | sympy.Derivative | sympy.Limit


def _sure(item: Expr, point: Mapping[Symbol, Any]) -> Any:
    try:
        values = {read_term(var): read_term(point[var]) for var in item.free_symbols}
        return np.float64(value_of(replace(read_term(item), values), {}, 40).mpf(53))
    except (NoValue, Rejected):
        raise NotSampled from None
