"""Looking for exact values at which the two sides of a statement are certainly apart."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from random import Random

from sympy import Derivative, Eq, Expr, Integral, Rational, S, Sum, Symbol, oo
from sympy.logic.boolalg import Boolean

from rss_exact.findings import Counterexample
from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.automatic import evaluate
from rss_exact.proof.claims import theorem
from rss_exact.proof.kernel.rules import Context, define
from rss_exact.proof.kernel.terms import Conditions, Rejected, free, replace, subterms
from rss_exact.proof.rewriting import apply, isolated
from rss_exact.symbolic.functions import Named, cut
from rss_exact.symbolic.model import EK, ET, beta
from rss_exact.symbolic.values import NoValue, enclose, satisfied

Values = dict[Symbol, Rational]
PLAIN = [S(n) for n in (1, 2, 3)] + [Rational(3, 2), Rational(1, 2), Rational(7, 3), S(5)]
FAR = [S(n) for n in (0, -1, -2, -7, 8, 13, 21, 22, 34, 55, 101, 257, 1000)]
FAR += [Rational(n, 1000) for n in (1, 100, -500, -2500, 10500)]
MODEL = ("6.7", "3.6", "cycle-demand")  # they give β, E(T) and E(K) their values
MOST_REDUCTIONS = 40  # points at which integrals are worked out afresh, which is slow


def search(
    statement: Boolean,
    given: Context,
    tries: int = 400,
    accept: Callable[[Values], bool] = lambda _: True,
) -> Counterexample | None:
    sides = [_reduced(side, given) for side in statement.args]
    if any(side.has(Integral, Derivative) or _infinite(side) for side in sides):
        tries = min(tries, MOST_REDUCTIONS)
    sizes = [max(abs(n.p), n.q).bit_length() for n in statement.atoms(Rational)]
    precision = 256 + 2 * max(sizes, default=0)
    candidates = points(free(statement), given.conditions, statement.atoms(Rational))
    for number, values in enumerate(islice(candidates, tries)):
        with suppress(NoValue, Rejected, ZeroDivisionError):
            here = [_at(side, values) for side in sides]
            for bits in (precision, 16 * precision) if number < 8 else (precision,):
                if (found := _apart(statement.rel_op, here, values, bits)) and accept(values):
                    return found
    return None


def _apart(relation: str, sides: list[Expr], values: Values, bits: int) -> Counterexample | None:
    with Arb(bits) as ar:
        left, right = (enclose(side, exact_point(values, ar), ar) for side in sides)
        gap = ar.real(left - right)
        if not (gap > 0 or relation == "==" and gap < 0 or relation == "<" and gap >= 0):
            return None
        # As many digits as it takes to see that the two are apart.
        size = abs(ar.real(left)) + abs(ar.real(right))
        digits = 10 + (int(float((size / abs(gap)).log().mid()) / 2.3) if gap != 0 else 0)
        shown = {"left": ar.real(left).str(digits), "right": ar.real(right).str(digits)}
    return Counterexample({s.name: str(values[s]) for s in sorted(values, key=str)}, shown)


def exact_point(values: Values, ar: Arithmetic) -> dict[Symbol, Number]:
    return {symbol: ar.ratio(value.p, value.q) for symbol, value in values.items()}


def _infinite(term: Expr) -> bool:
    return any(limit[2] == oo for part in term.atoms(Sum) for limit in part.limits)


def _reduced(term: Expr, given: Context) -> Expr:
    """A term that the kernel proves equal, and that is easier to enclose."""
    with suppress(Rejected):
        formulas = [define(type(call)) for call in term.atoms(Named) if _hides_an_integral(call)]
        if _is_abstract(term):
            formulas += [e for name in MODEL for e in map(isolated, theorem(name).theorems)]
        if formulas:
            found = (apply(formulas, part, given) for part in subterms(term))
            term = replace(term, {e.lhs: e.rhs for e in found if e})
        if term.has(Integral, Derivative) or _infinite(term):
            term = evaluate(term, given).rhs
    return term


def _hides_an_integral(call: Named) -> bool:
    return call.body is not None and call.body.has(Integral) and not isinstance(call, cut)


def _is_abstract(term: Expr) -> bool:
    return term.has(beta.func, ET.func, EK.func)


def _at(term: Expr, values: Values) -> Expr:
    """What resisted in general may yield at one point; a derivative needs some room around it."""
    if not (term.has(Integral, Derivative) or _infinite(term) or _is_abstract(term)):
        return term
    moving = {var for part in term.atoms(Derivative) for var in part.variables} & values.keys()
    room = Rational(1, 10**30)
    near = [c for var in moving for c in (var > values[var] - room, var < values[var] + room)]
    fixed = {symbol: value for symbol, value in values.items() if symbol not in moving}
    return _reduced(replace(term, fixed), Context(frozenset(near)))


def points(
    moving: Iterable[Symbol], conditions: Conditions, numbers: Iterable[Rational] = ()
) -> Iterator[Values]:
    """Plain values first; then far ones, and ones on either side of each constant in sight."""
    symbols = sorted(set(moving).union(*map(free, conditions)), key=str)
    in_sight = set(numbers).union(*(condition.atoms(Rational) for condition in conditions))
    constants = sorted({abs(n) for n in in_sight if n})
    near = [
        x for c in constants for x in (c, c + 1, c + S.Half, c - S.Half, c / 2, 2 * c, -c, -c - 1)
    ]
    wide = PLAIN + FAR + near + [1 / (2 * c) for c in constants]
    pools = {}
    for symbol in symbols:
        own = [c for c in conditions if free(c) == {symbol}]
        pools[symbol] = [x for x in dict.fromkeys(wide) if _meets(own, {symbol: x})]
        if not pools[symbol]:
            return
    solved = [c for c in conditions if isinstance(c, Eq) and c.lhs.is_Symbol]
    choose, seen = Random(0).choice, set()
    for attempt in range(5000):
        reach = 1 if attempt == 0 else 4 if attempt < 6 else None
        values = {symbol: choose(pool[:reach]) for symbol, pool in pools.items()}
        values.update({c.lhs: x for c in solved if (x := c.rhs.xreplace(values)).is_Rational})
        if (key := tuple(values.values())) not in seen:
            seen.add(key)
            if _meets(conditions, values):
                yield values


def _meets(conditions: Iterable[Boolean], values: Values) -> bool:
    with Arb(64) as ar, suppress(NoValue, ZeroDivisionError):
        return all(satisfied(condition, exact_point(values, ar), ar) for condition in conditions)
    return False
