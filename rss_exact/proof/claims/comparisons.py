"""Python's == and != in a derivation file, where they are mistaken for events.

Python makes `N != 0` True before SymPy sees it, and `True & event` is the event. So a file is run
with each such comparison marked. The mark is a truth value like any other, until it meets SymPy.
"""

import ast
from collections.abc import Callable
from itertools import count
from operator import and_, or_, xor
from typing import Any

from sympy import Basic, Expr, Symbol
from sympy.core.relational import Relational
from sympy.core.sympify import converter
from sympy.logic.boolalg import BooleanFunction

from rss_exact.errors import BadInput
from rss_exact.proof.language.random_variables import RandomVariable

HELPER = "__compared__"  # the name under which a file's code finds this module's functions
_EVENTS = (Relational, BooleanFunction)
_sites = count()
_TESTS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Eq: lambda x, y: x == y,
    ast.NotEq: lambda x, y: x != y,
    ast.In: lambda x, y: x in y,
    ast.NotIn: lambda x, y: x not in y,
}


class Compared(int):
    """What Python has made of two formulas, with the advice for one who meant an event."""

    advice: str

    def __new__(cls, truth: Any, advice: str) -> "Compared":
        (found := super().__new__(cls, bool(truth))).advice = advice
        return found

    def refuse(self, *_: Any) -> Any:
        raise BadInput(self.advice)

    def _joined(self, operation: Callable, other: Any) -> Any:
        if isinstance(other, Basic):
            self.refuse()
        found = operation(bool(self), bool(other) if isinstance(other, Compared) else other)
        return Compared(found, self.advice) if isinstance(found, bool) else found

    def __and__(self, other: Any) -> Any:
        return self._joined(and_, other)

    def __or__(self, other: Any) -> Any:
        return self._joined(or_, other)

    def __xor__(self, other: Any) -> Any:
        return self._joined(xor, other)

    __rand__, __ror__, __rxor__, __invert__ = __and__, __or__, __xor__, refuse

    def __repr__(self) -> str:
        return repr(bool(self))


converter[Compared] = Compared.refuse


def compared(kind: str, left: Any, right: Any, advice: str) -> Any:
    found = _TESTS[getattr(ast, kind)](left, right)
    sides = (left,) if kind.endswith("In") else (left, right)
    is_open = any(isinstance(x, Expr) and x.has(Symbol, RandomVariable) for x in sides)
    return Compared(found, advice) if is_open and isinstance(found, bool) else found


def negated(value: Any) -> Any:
    return Compared(not value, value.advice) if isinstance(value, Compared) else not value


_passed: dict[int, Compared] = {}  # by each `and` or `or` that is under way


def passing(value: Any, site: int) -> Any:
    if isinstance(value, Compared):
        _passed[site] = value
    return value


def linked(value: Any, site: int) -> Any:
    """`and` and `or` drop a comparison that comes before an event."""
    mark = _passed.pop(site, None)
    return mark.refuse() if mark is not None and isinstance(value, _EVENTS) else value


def chained(value: Any, advice: str) -> Any:
    """`0 != N < 2` is an event only because its first link was dropped."""
    if isinstance(value, _EVENTS):
        raise BadInput(advice)
    return value


class _Marking(ast.NodeTransformer):
    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        if not (kinds := [type(op) for op in node.ops if type(op) in _TESTS]):
            return self.generic_visit(node)  # type: ignore[return-value]
        place = next(n for n, op in enumerate(node.ops) if type(op) is kinds[0])
        left, right = map(ast.unparse, [node.left, *node.comparators][place : place + 2])
        name = "Eq" if kinds[0] in (ast.Eq, ast.In) else "Ne"
        instead = f"{name}({left}, {right if kinds[0] in (ast.Eq, ast.NotEq) else '…'})"
        advice = ast.Constant(
            f"Python decides `{ast.unparse(node)}` in line {node.lineno} by comparing formulas, "
            f"so it is no event or condition; write {instead}"
        )
        self.generic_visit(node)
        if node.ops[1:]:
            return _call("chained", node, node, advice)
        kind = ast.Constant(kinds[0].__name__)
        return _call("compared", node, kind, node.left, node.comparators[0], advice)

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.expr:
        self.generic_visit(node)
        return _call("negated", node, node.operand) if isinstance(node.op, ast.Not) else node

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.expr:
        self.generic_visit(node)
        site = ast.Constant(next(_sites))
        node.values[:-1] = [_call("passing", x, x, site) for x in node.values[:-1]]
        return _call("linked", node, node, site)


def _call(name: str, place: ast.AST, *arguments: ast.expr) -> ast.expr:
    function = ast.Attribute(ast.Name(HELPER, ast.Load()), name, ast.Load())
    return ast.copy_location(ast.Call(function, list(arguments), []), place)


def marked(tree: ast.Module) -> ast.Module:
    return ast.fix_missing_locations(_Marking().visit(tree))
