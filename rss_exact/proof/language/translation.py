"""Between SymPy expressions and the kernel's terms. Reading copies a tree, and decides nothing."""

from collections.abc import Iterable
from functools import cache, reduce
from typing import Any

import sympy
from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean

from rss_exact.proof.kernel import function_table, terms
from rss_exact.proof.kernel.terms import Approach, Condition, Function, Range, Rejected, Term
from rss_exact.proof.language import vocabulary

_OURS = (function_table.f, function_table.F, function_table.v, vocabulary.surplus)
CLASSES: dict[Function, Any] = {
    function: getattr(sympy, name)
    for name, function in vocabulary.TYPED.items()
    if function not in _OURS
}
_SIDES = {"+": 1, "-": -1, "+-": 0}
_FUNCTIONS = {kind: function for function, kind in CLASSES.items()}
_CONSTANTS = {sympy.pi: function_table.PI, sympy.oo: terms.OO, -sympy.oo: terms.NEGATIVE_OO}
RELATIONS = {"=": sympy.Eq, "≠": sympy.Ne, "<": sympy.Lt, "≤": sympy.Le}
_REAL = sympy.Symbol("x", real=True).assumptions0


class Whole(Boolean):
    """The condition that an expression is an integer."""

    def __new__(cls, term: Expr) -> "Whole":
        return Boolean.__new__(cls, sympy.sympify(term, strict=True))


@cache
def read(term: Basic) -> Term:
    """A symbol is read as its name, whatever it assumes; a float as the decimal that it prints."""
    if term.is_Rational:
        return terms.number(term.p, term.q)
    if term.is_Float:
        return read(sympy.Rational(str(term)))
    if term.is_Symbol:
        if term.name.startswith(vocabulary.RANDOM):
            raise Rejected("the name of {} may not begin with {}", term, vocabulary.RANDOM)
        return terms.symbol(term.name + (f"_{term.dummy_index}" if term.is_Dummy else ""))
    if term in _CONSTANTS or term is sympy.E:
        return _CONSTANTS.get(term) or function_table.exp(1)
    if isinstance(term, sympy.Sum | sympy.Integral):
        if any(len(limit) != 3 for limit in term.limits):
            raise Rejected("{} needs its bounds", term)
        ranges = (Range(type(term).__name__, *map(read, limit)) for limit in term.limits)
        return reduce(lambda body, over: over.of(body), ranges, read(term.function))
    if isinstance(term, sympy.Derivative) and all(n.is_Integer for _, n in term.variable_count):
        return reduce(terms.derivative_of, map(read, term.variables), read(term.expr))
    if isinstance(term, sympy.Limit):
        body, var, point, side = term.args
        return Approach(read(var), read(point), _SIDES[side.name]).of(read(body))
    if hasattr(term, "meaning"):  # of an expectation, for one
        return term.meaning()
    if term.is_Add or term.is_Mul or term.is_Pow:
        make: Any = terms.add if term.is_Add else terms.multiply if term.is_Mul else terms.power
        return make(*map(read, term.args))
    function = term.function() if hasattr(term, "notation") else _FUNCTIONS.get(type(term))
    if function is None:
        raise Rejected("{} is not a finite real term of the language", term)
    if function in (vocabulary.Max, vocabulary.Min):
        return reduce(function, map(read, term.args))
    return function(*map(read, term.args))


def read_term(term: Any) -> Term:
    return sure(read(_plain(sympy.sympify(term, strict=True))))


def symbols_in(item: Basic) -> set[sympy.Symbol]:
    """Free and bound. To SymPy, the side of a limit is a symbol too."""
    return item.atoms(sympy.Symbol) - {limit.args[3] for limit in item.atoms(sympy.Limit)}


@cache
def _exact(item: Basic) -> Basic:
    if floats := item.atoms(sympy.Float):
        raise Rejected("{} is a float; write it with Rational", min(floats))
    return item


@cache
def _plain(item: Basic) -> Basic:
    _exact(item)
    if hidden := [x for x in symbols_in(item) if x.assumptions0 != _REAL]:
        first = min(hidden, key=str)
        raise Rejected("make {} with `symbols`, and state its conditions in `given`", first)
    return item


def sure(term: Term) -> Term:
    """It leaves nothing to chance."""
    if loose := [x.value[1:] for x in term.free if x.value.startswith(vocabulary.RANDOM)]:
        raise Rejected("the random variable {} stands outside E, P and variance", min(loose))
    return term


def read_condition(condition: Any) -> Condition:
    found = as_written(condition)
    _plain(condition)
    return found


def as_written(condition: Any) -> Condition:
    """Whatever its symbols assume."""
    if isinstance(condition, Whole):
        return terms.integer(sure(read(_exact(condition).args[0])))
    relation, left, right = comparison(condition)
    _exact(condition)
    return Condition(relation, sure(left), sure(right))


def comparison(condition: Any) -> Condition:
    if not getattr(condition, "is_Relational", False):
        usual = f"{condition} is not a comparison or Whole(...)"
        raise Rejected("{}", getattr(condition, "advice", usual))
    sides = [read(side) for side in condition.args][:: -1 if condition.rel_op[0] == ">" else 1]
    relation = {"==": "=", "!=": "≠", "<": "<", ">": "<"}.get(condition.rel_op, "≤")
    return Condition(relation, *sides)


def read_conditions(conditions: Iterable[Any]) -> list[Condition]:
    return [read_condition(item) for item in conditions if item is not sympy.true]


@cache
def write(term: Term, simplified: bool = True) -> Expr:
    """For a person to read, or as a question to SymPy. It may simplify, so nothing rests on it.

    Within `sympy.evaluate(False)`, say that it is not `simplified`: the result is remembered.
    """
    if term.head == "number":
        return sympy.Rational(int(term.value.p), int(term.value.q))
    if term.head == "symbol":
        return sympy.Symbol(term.value, real=True)
    if not term.args and term in _CONSTANTS.values():
        return next(constant for constant, same in _CONSTANTS.items() if same is term)
    if terms.is_defined(term) and term.head not in CLASSES:  # such as the range of a law
        return write(terms.unfold(term), simplified)
    parts = [write(part, simplified) for part in term.args]
    if term.head in terms.BINDERS:
        with sympy.evaluate(True):  # or else the body gets a factor 1
            return getattr(sympy, term.head)(parts[0], tuple(parts[1:]))
    if term.head == "Limit":
        return sympy.Limit(*parts[:3], next(x for x, side in _SIDES.items() if side == parts[3]))
    if term.head == "If":
        return sympy.Piecewise((parts[1], sympy.Gt(parts[0], 0, evaluate=False)), (parts[2], True))
    kinds = {"+": sympy.Add, "*": sympy.Mul, "^": sympy.Pow, "Derivative": sympy.Derivative}
    return (kinds.get(term.head) or CLASSES[term.head])(*parts)


def write_condition(condition: Condition) -> Boolean:
    relation, left, right = condition
    if relation == "integer":
        return Whole(write(left - right))
    found = RELATIONS[relation](write(left), write(right), evaluate=False)
    return found.reversed if right.free and not left.free else found
