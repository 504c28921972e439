"""Typed expectations, events and laws. They mean what they do in a file."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from rss_exact.errors import BadInput
from rss_exact.proof.identities.parser import Reader
from rss_exact.proof.kernel.terms import ONE, Term, as_term, multiply, symbol
from rss_exact.proof.language import laws, means
from rss_exact.proof.language.vocabulary import RANDOM

USAGE = {
    "E": "E(g), or E(g, event) for its mean given the event",
    "P": "P(event), or P(event, given)",
    "variance": "variance(g)",
    "indicator": "indicator(event)",
}
_BRACKETS = "an event is a comparison; join several in brackets, as in (X > 0) & (X < 1)"


@dataclass
class ChanceReader(Reader):
    """`typed_laws` has the text after the ~ of each random variable."""

    typed_laws: Mapping[str, str] = field(default_factory=dict)
    drawn: dict[str, str] = field(default_factory=dict)  # each variable that was met, and its law
    captured: set[Term] = field(default_factory=set)  # the bound symbols that a law has
    under_way: tuple[str, ...] = ()  # the variables whose laws are being read

    def more_characters(self) -> str:
        is_random = self.under_way or any(f"{x}(" in self.text.replace(" ", "") for x in USAGE)
        return "&|~" * bool(is_random) + "{}:=!" * bool(self.under_way)

    def comparisons(self) -> list:
        found = super().comparisons()
        if loose := [x.value[1:] for item in found for x in item.free if means.is_random(x)]:
            raise BadInput(f"the random variable {min(loose)} stands outside E, P and variance")
        return found

    def _named(self, node: ast.Name) -> Term:
        if node.id not in self.typed_laws:
            return super()._named(node)
        return symbol(RANDOM + node.id)

    def _symbol(self, node: ast.expr) -> Term:
        if getattr(node, "id", None) in self.typed_laws:
            raise self.error(node, "a random variable cannot be bound, but by E, P and variance")
        return super()._symbol(node)

    def _call(self, node: ast.Call, name: str, depth: int) -> Term:
        if name not in USAGE:
            return super()._call(node, name, depth)
        if not 1 <= len(node.args) <= (2 if name in ("E", "P") else 1):
            raise self.error(node, f"write {USAGE[name]}")
        first = (self.term if name in ("E", "variance") else self._event)(node.args[0], depth)
        if name == "indicator":
            return first
        shown = [ast.unparse(part).replace(" ** ", "**") for part in node.args]
        if name == "variance":
            square = self._mean(f"E(({shown[0]})**2)", first**2, *node.args)
            return square - self._mean(f"E({shown[0]})", first, *node.args) ** 2
        if not node.args[1:]:
            return self._mean(f"{name}({shown[0]})", first, *node.args)
        given = self._event(node.args[1], depth)
        both = "E(({})*indicator({}))" if name == "E" else "P(({}) ∧ ({}))"
        joint = self._mean(both.format(*shown), first * given, *node.args)
        return joint / self._mean(f"P({shown[1]})", given, node.args[1])

    def _event(self, node: ast.expr, depth: int) -> Term:
        self.require_shallow(node, depth := depth + 1)
        match node:
            case ast.Compare():
                return multiply(*(means.step(*item) for item in self.links(node, depth)))
            case ast.Call(func=ast.Name(id="Eq" | "Ne" as name), args=[left, right], keywords=[]):
                sides = self.term(left, depth), self.term(right, depth)
                return means.step("=" if name == "Eq" else "≠", *sides)
            case ast.UnaryOp(op=ast.Invert() | ast.Not()):
                return ONE - self._event(node.operand, depth)
            case ast.BinOp(op=ast.BitAnd() | ast.BitOr()) | ast.BoolOp():
                operands = node.values if isinstance(node, ast.BoolOp) else [node.left, node.right]
                parts = [self._event(part, depth) for part in operands]
                if isinstance(node.op, ast.BitAnd | ast.And):
                    return multiply(*parts)
                return 1 - multiply(*(1 - part for part in parts))
        raise self.error(node, _BRACKETS)

    def _term(self, node: ast.expr, depth: int) -> Term:
        if isinstance(getattr(node, "op", None), ast.BitAnd | ast.BitOr | ast.Invert):
            raise self.error(node, _BRACKETS)
        return super()._term(node, depth)

    def _mean(self, name: str, outcome: Term, *parts: ast.expr) -> Term:
        """It binds every random variable in it, and those in their laws."""
        variables: dict[Term, means.Drawn] = {}
        waiting = sorted(self._outside_means(parts))
        while waiting:
            if (value := symbol(RANDOM + (label := waiting.pop()))) not in variables:
                variables[value] = found = self._variable(label)
                inner = (x for part in found.parameters for x in part.free)
                waiting += [x.value[1:] for x in inner if means.is_random(x)]
        self._require_order(variables)
        inside = {x for part in parts for node in ast.walk(part) for x in _bound_by(node)}
        for drawn in variables.values():
            if clash := inside & {x.value for part in drawn.parameters for x in part.free}:
                label = drawn.value.value[1:]
                raise self.error(parts[0], f"the law of {label} has {min(clash)}, bound here")
        return means.expectation(name, outcome, means.in_order(variables.values()))

    def _outside_means(self, nodes: Any) -> set[str]:
        """A variable that has cancelled, as in E(X - X), still has to have a law that is valid."""
        found = set()
        for node in nodes:
            if isinstance(node, ast.Name) and node.id in self.typed_laws:
                found.add(node.id)
            elif isinstance(node, ast.Call):
                is_mean = getattr(node.func, "id", None) in ("E", "P", "variance")
                found |= set() if is_mean else self._outside_means(node.args)
            else:
                found |= self._outside_means(ast.iter_child_nodes(node))
        return found

    def _require_order(self, variables: Mapping[Term, means.Drawn]) -> None:
        waiting = dict(variables)
        while ready := [
            value
            for value, drawn in waiting.items()
            if not any(part.free & waiting.keys() for part in drawn.parameters)
        ]:
            waiting = {value: x for value, x in waiting.items() if value not in ready}
        if waiting:
            raise BadInput(f"the law of {min(x.value[1:] for x in waiting)} depends on itself")

    def _variable(self, label: str) -> means.Drawn:
        if label in self.under_way:
            raise BadInput(f"the law of {label} depends on itself")
        # The copy shares this reader's sets, so it adds its symbols to them.
        reader = replace(self, text=self.typed_laws[label], under_way=(*self.under_way, label))
        node = reader.tree()
        if not isinstance(node, ast.Call) or getattr(node.func, "id", None) not in laws.NAMES:
            raise reader.error(node, f"write {label} ~ and one of {', '.join(laws.NAMES)}")
        given = [reader._parameter(part) for part in node.args]
        named = {str(item.arg): reader._parameter(item.value) for item in node.keywords}
        law, values = laws.chosen(node.func.id, label, given, named)  # type: ignore[attr-defined]
        if any(isinstance(x, dict) for x in values):
            raise reader.error(node, "only FiniteRV takes values with their chances")
        parameters = tuple(map(as_term, values))
        self.captured.update(x for part in parameters for x in part.free if x in self.bound)
        shown = law.arguments([str(x).replace(RANDOM, "") for x in parameters])
        self.drawn[label] = f"{label} ~ {law.name}({shown}){laws.ANY_SUCH * bool(law.quantile)}"
        return means.Drawn(symbol(RANDOM + label), law, parameters)

    def _parameter(self, node: ast.expr) -> Term | dict[Term, Term]:
        if not isinstance(node, ast.Dict) or None in node.keys:
            return self.term(node)
        values = [self.term(key) for key in node.keys if key]
        if len({*values}) < len(values):
            raise self.error(node, "a value is listed twice")
        return dict(zip(values, map(self.term, node.values), strict=True))


def _bound_by(node: ast.AST) -> list[str]:
    if not isinstance(node, ast.Call) or not node.args[1:]:
        return []
    name, second = getattr(node.func, "id", None), node.args[1]
    if name in ("Sum", "Integral") and isinstance(second, ast.Tuple) and second.elts:
        second = second.elts[0]
    elif name not in ("diff", "Derivative", "Limit", "limit"):
        return []
    return [second.id] if isinstance(second, ast.Name) else []
