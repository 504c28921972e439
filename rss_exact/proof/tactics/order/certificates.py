"""Multiples of polynomials that add up to 0, although their signs say that the sum is positive.

A linear program in doubles chooses the few that matter, and their weights are then solved exactly.
Where doubles lose a coefficient beside another, a small program is solved in rationals.
Nothing here is trusted: the kernel adds them up again.
"""

import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat, fmpq_mpoly

Monomial = tuple[int, ...]
MOST_PIVOTS = 3000
NEGLIGIBLE = 1e-9
MOST_EXACT = 150  # columns, and pivots, of a program in rationals
DENOMINATORS = (1, 2, 3, 4, 6, 12, 100)  # in which a new square is written


class Column(NamedTuple):
    """0 < polynomial, 0 ≤ polynomial or 0 = polynomial; and where that comes from."""

    polynomial: fmpq_mpoly
    relation: str
    origin: Any


Certificate = list[tuple[fmpq, Column]]


def certificate(columns: Sequence[Column]) -> Certificate | None:
    columns = _cancellable(columns)
    if not any(column.relation == "<" for column in columns):
        return None
    solution, _ = _solved(columns, with_slack=False)
    found = _exactly(columns, solution.x) if solution.success else None
    if not found and len(columns) <= MOST_EXACT and any(map(_is_beyond_doubles, columns)):
        return _by_simplex(columns)
    return found


def wanted_squares(columns: Sequence[Column], basis: Sequence[fmpq_mpoly]) -> Iterator[fmpq_mpoly]:
    """Polynomials over the basis whose squares are negative in the nearest failure.

    The dual of the program gives each monomial a value. A square that comes out negative with
    those values is one that the columns lack.
    """
    import numpy as np

    solution, rows = _solved(columns, with_slack=True)
    if not solution.success:
        return
    value = dict(zip(rows, -solution.eqlin.marginals, strict=False))
    moments = np.array([[value.get((x * y).monoms()[0], 0) for y in basis] for x in basis])
    sizes, directions = np.linalg.eigh(moments)
    for size, direction in zip(sizes[:2], directions.T, strict=False):
        direction = direction / max(direction, key=abs)
        for denominator in DENOMINATORS if size < -NEGLIGIBLE else ():
            weights = [Fraction(x).limit_denominator(denominator) for x in direction]
            rounded = np.array(weights, float)
            if (found := rounded @ moments @ rounded / (rounded @ rounded)) < -NEGLIGIBLE:
                yield sum(
                    fmpq(*x.as_integer_ratio()) * y for x, y in zip(weights, basis, strict=True)
                )
            if found < size / 2:
                break


def _cancellable(columns: Sequence[Column]) -> list[Column]:
    """Without each column that has a monomial which no other column can cancel."""
    forms = [[(m, c.p > 0) for m, c in column.polynomial.terms()] for column in columns]
    having: dict[tuple[Monomial, bool], set[int]] = defaultdict(set)
    for n, (column, form) in enumerate(zip(columns, forms, strict=True)):
        if column.relation == "=":
            form += [(monomial, not is_positive) for monomial, is_positive in form]
        for entry in form:
            having[entry].add(n)
    kept, waiting = set(range(len(columns))), {monomial for monomial, _ in having}
    while waiting:
        monomial = waiting.pop()
        up, down = having[monomial, True], having[monomial, False]
        if up and down and (len(up) > 1 or up != down):
            continue
        for n in up | down:
            kept.remove(n)
            for entry in forms[n]:
                having[entry].discard(n)
                waiting.add(entry[0])
    return [columns[n] for n in sorted(kept)]


def _solved(columns: Sequence[Column], with_slack: bool) -> tuple[Any, list[Monomial]]:
    """Each monomial's coefficients add up to 0, and the weights of the strict columns to 1."""
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    rows: dict[Monomial, int] = {}
    entries = []
    for n, column in enumerate(columns):
        largest = max(map(abs, column.polynomial.coeffs()), default=1)
        for monomial, coefficient in column.polynomial.terms():
            entries.append((float(coefficient / largest), rows.setdefault(monomial, len(rows)), n))
    entries += [(1.0, len(rows), n) for n, x in enumerate(columns) if x.relation == "<"]
    bounds = [(None if column.relation == "=" else 0, None) for column in columns]
    costs = [float(column.relation != "=" and not with_slack) for column in columns]
    for row in range(len(rows) if with_slack else 0):
        entries += [(1.0, row, len(costs)), (-1.0, row, len(costs) + 1)]
        bounds += [(0, None)] * 2
        costs += [1.0] * 2
    values, *places = zip(*entries, strict=True)
    matrix = coo_array((values, places), shape=(len(rows) + 1, len(costs)))
    options = {"maxiter": MOST_PIVOTS, "threads": 1}  # a process with threads cannot be forked
    right = [0] * len(rows) + [1]
    with warnings.catch_warnings(action="ignore"):
        solution = linprog(costs, None, None, matrix, right, bounds, "highs-ds", options=options)
    return solution, [*rows]


def _exactly(columns: Sequence[Column], weights: Sequence[float]) -> Certificate | None:
    used = [column for column, x in zip(columns, weights, strict=True) if abs(x) > NEGLIGIBLE]
    reduced, rank = fmpq_mat(_equations(used)).rref()
    found = []
    for row in reduced.tolist()[:rank]:
        pivot = next(n for n, entry in enumerate(row) if entry)
        if pivot == len(used) or row[-1] < 0 and used[pivot].relation != "=":
            return None
        found += [(row[-1], used[pivot])] if row[-1] else []
    return found


def _equations(columns: Sequence[Column]) -> list[list[fmpq]]:
    """Those of `_solved`, each with its right side last."""
    forms = [column.polynomial.to_dict() for column in columns]
    monomials = dict.fromkeys(monomial for form in forms for monomial in form)
    rows = [[*(form.get(monomial, fmpq(0)) for form in forms), fmpq(0)] for monomial in monomials]
    return [*rows, [*(fmpq(int(x.relation == "<")) for x in columns), fmpq(1)]]


def _is_beyond_doubles(column: Column) -> bool:
    """The program works to about seven digits."""
    sizes = [*map(abs, column.polynomial.coeffs())]
    return max(sizes, default=0) > 10**6 * min(sizes, default=0)


def _by_simplex(columns: Sequence[Column]) -> Certificate | None:
    """Phase one of the simplex method, with Bland's rule."""
    zeros = [x._replace(polynomial=-x.polynomial) for x in columns if x.relation == "="]
    rows = _equations([*columns, *zeros])  # a multiple of an equation may have either sign
    basis = [*range(-len(rows), 0)]  # the artificial variables
    gains = [sum(entries) for entries in zip(*rows, strict=True)]
    for _ in range(MOST_EXACT):
        if not gains[-1]:
            signed = [(1, x) for x in columns] + [(-1, x) for x in columns if x.relation == "="]
            weights = ((row[-1], *signed[n]) for n, row in zip(basis, rows, strict=True) if row[-1])
            return [(way * weight, column) for weight, way, column in weights]
        if (new := next((n for n, gain in enumerate(gains[:-1]) if gain > 0), None)) is None:
            break
        ratios = ((row[-1] / row[new], basis[n], n) for n, row in enumerate(rows) if row[new] > 0)
        place = min(ratios)[-1]
        pivot = [entry / rows[place][new] for entry in rows[place]]
        *rows, gains = (
            [x - row[new] * y for x, y in zip(row, pivot, strict=True)] if row[new] else row
            for row in (*rows, gains)
        )
        rows[place], basis[place] = pivot, new
    return None
