"""Typed text as terms of the kernel. Python's parser gives the tree, and nothing is executed."""

import ast
import re
import warnings
from collections.abc import Set
from dataclasses import dataclass, field
from functools import reduce

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import DECIMAL, exact
from rss_exact.numeric.special_functions import SPECIAL
from rss_exact.proof.kernel import terms
from rss_exact.proof.kernel.function_table import PI, exp
from rss_exact.proof.kernel.terms import (
    HALF, NEGATIVE_OO, ONE, OO, ZERO, Approach, Condition, Range, Term, is_integer, number,
    subterms,
)  # fmt: skip
from rss_exact.proof.language import model
from rss_exact.proof.language.sympy_functions import S
from rss_exact.proof.language.translation import read
from rss_exact.proof.language.vocabulary import TYPED

LONGEST = 2000
DEEPEST = 40
HIGHEST_ORDER = 9  # of a derivative
LARGEST_EXPONENT = 1000
MOST_BITS = 20_000

ARITY = {name: len(function.parameters) for name, function in TYPED.items()}
ARITY |= {"sqrt": 1, "diff": 2, "Sum": 2, "Integral": 2, "Limit": 3}
SYNONYMS = {"max": "Max", "min": "Min", "Derivative": "diff", "limit": "Limit"}
SYNONYMS |= {spelling: name for name, entry in SPECIAL.items() for spelling in entry.spellings}
CONSTANTS = {"e": exp(1), "pi": PI, "inf": OO, "infty": OO, "infinity": OO}  # in any letter case
MODEL_NAMES = {**model.QUANTITIES, "S": S}
RELATIONS = {ast.Eq: "=", ast.NotEq: "≠", ast.Lt: "<", ast.LtE: "≤", ast.Gt: "<", ast.GtE: "≤"}
SIDES = {"+": 1, "-": -1, "+-": 0}
_SIDE = r"""(dir *= *)?(['"])(\+|-|\+-)\2"""
_ONLY_AN_END = "may only be the upper end of a range, with a minus the lower, or in a limit"
_ALL = ", ".join([*ARITY, "E", "P", "variance", "indicator"])
_LAMBDA = "_ambda"  # Python keeps the word for itself, and this is as long


def check_length(text: str) -> None:
    if not isinstance(text, str):
        raise BadInput(f"a formula is text, and not {type(text).__name__}")
    if len(text) > LONGEST:
        raise BadInput(f"the formula is longer than {LONGEST} characters")


@dataclass
class Reader:
    text: str
    variables: Set[str] = frozenset()  # names of constants that are symbols here
    in_model: bool = False
    symbols: set[Term] = field(default_factory=set)
    constants: set[str] = field(default_factory=set)
    needs: set[Condition] = field(default_factory=set)  # by the model's functions
    bound: tuple[Term, ...] = ()

    def __post_init__(self) -> None:
        check_length(self.text)
        self.text = re.sub(r"\s", " ", self.text).strip().replace("−", "-")
        self.text = self.text.replace("≤", "<=").replace("≥", ">=").replace("≠", "!=")
        self.source = re.sub(r"\blambda\b", _LAMBDA, self.text.replace("^", "**"))
        self.columns = [at for at, char in enumerate(self.text) for _ in range(1 + (char == "^"))]

    def error(self, place: ast.AST | int, cause: str) -> BadInput:
        offset = place if isinstance(place, int) else getattr(place, "col_offset", 0)
        column = self.columns[offset] if 0 <= offset < len(self.columns) else len(self.text)
        start = max(0, column - 40)
        excerpt = "".join(c if c.isprintable() else "?" for c in self.text[start : column + 40])
        return BadInput(
            f"{cause}, at column {column + 1}\n  {excerpt}\n  {' ' * (column - start)}^"
        )

    def more_characters(self) -> str:
        return ""

    def tree(self) -> ast.expr:
        plain = re.sub(_SIDE, lambda side: " " * len(side[0]), self.source)
        plain = plain.translate(dict.fromkeys(map(ord, self.more_characters()), " "))
        if stray := re.search(r"[^\w .,()+\-*/<>=!]|(?<![<>=!])=(?!=)|!(?!=)", plain, re.ASCII):
            hints = {"=": "write == for equality", "!": "write factorial(n)"}
            raise self.error(
                stray.start(), hints.get(stray[0], f"unexpected character {stray[0]!r}")
            )
        try:
            with warnings.catch_warnings(action="ignore"):
                root = ast.parse(self.source, mode="eval").body
        except SyntaxError as failure:
            cause = failure.msg.split(".")[0].replace(
                "invalid decimal literal", "write * for a product"
            )
            raise self.error((failure.offset or 0) - 1, cause) from None
        except (RecursionError, MemoryError):
            raise BadInput(f"the formula is nested more than {DEEPEST} deep") from None
        for node in ast.walk(root):
            if isinstance(node, ast.Name) and node.id == _LAMBDA and _LAMBDA not in self.text:
                node.id = "lambda"
        return root

    def differentiated(self) -> set[str]:
        calls = (node for node in ast.walk(self.tree()) if isinstance(node, ast.Call))
        slopes = (x for x in calls if getattr(x.func, "id", None) in ("diff", "Derivative"))
        return {getattr(name, "id", "") for call in slopes for name in call.args[1:2]}

    def statement(self) -> Condition:
        root = self.tree()
        if not isinstance(root, ast.Compare) or root.ops[1:] or isinstance(root.ops[0], ast.NotEq):
            raise self.error(root, "write one identity, LHS == RHS, or one inequality")
        return self.comparisons()[0]

    def is_mirrored(self) -> bool:
        """Whether the statement's sides were typed the other way round."""
        return any(isinstance(op, ast.Gt | ast.GtE) for op in getattr(self.tree(), "ops", ()))

    def comparisons(self) -> list[Condition]:
        root = self.tree()
        if not isinstance(root, ast.Compare) or any(type(op) not in RELATIONS for op in root.ops):
            raise self.error(
                root, "write a condition such as x >= 0, x < y, x real or a positive integer"
            )
        return self.links(root)

    def links(self, root: ast.Compare, depth: int = 0) -> list[Condition]:
        if any(type(op) not in RELATIONS for op in root.ops):
            raise self.error(root, "compare with ==, !=, <, <=, > or >=")
        sides = [self.term(node, depth) for node in (root.left, *root.comparators)]
        return [
            Condition(RELATIONS[type(op)], *pair[:: -1 if isinstance(op, ast.Gt | ast.GtE) else 1])
            for op, *pair in zip(root.ops, sides, sides[1:], strict=False)
        ]

    def require_shallow(self, node: ast.expr, depth: int) -> None:
        if depth > DEEPEST:
            raise self.error(node, f"the formula is nested more than {DEEPEST} deep")

    def term(self, node: ast.expr, depth: int = 0) -> Term:
        self.require_shallow(node, depth)
        result = self._term(node, depth + 1)
        for part in subterms(result):
            if part.head == "number" and part.value.height_bits() > MOST_BITS:
                raise self.error(node, "a number is too large")
            if part.head == "^" and _size(part.args[1]) > LARGEST_EXPONENT:
                raise self.error(node, f"an exponent is beyond ±{LARGEST_EXPONENT}")
        return result

    def _term(self, node: ast.expr, depth: int) -> Term:
        match node:
            case ast.Constant() if DECIMAL.fullmatch(
                typed := self.source[node.col_offset : node.end_col_offset]
            ):
                try:
                    return number(*exact(typed, "a number").as_integer_ratio())
                except BadInput as failure:
                    raise self.error(node, str(failure)) from None
            case ast.Name():
                if (found := self._named(node)) is OO:
                    raise self.error(node, f"{node.id} {_ONLY_AN_END}")
                return found
            case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
                return self.term(node.operand, depth) * (-1 if isinstance(node.op, ast.USub) else 1)
            case ast.BinOp(op=ast.Pow()):
                return self._power(node, self.term(node.left, depth), self.term(node.right, depth))
            case ast.BinOp():
                return self._chain(node, depth)
            case ast.Call(func=ast.Name(id="Limit" | "limit")):
                return self._limit(node, depth)
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self._call(node, SYNONYMS.get(name, name), depth)
        raise self.error(node, "this is not part of the language")

    def _named(self, node: ast.Name) -> Term:
        if node.id in ("pi", "oo"):
            return PI if node.id == "pi" else OO
        if (var := self._symbol(node)) in self.bound:
            return var
        if node.id.lower() in CONSTANTS and node.id not in self.variables:
            self.constants.add(node.id)
            return CONSTANTS[node.id.lower()]
        if self.in_model and node.id in MODEL_NAMES:
            return self._of_model(read(MODEL_NAMES[node.id]))
        self.symbols.add(var)
        return var

    def _of_model(self, term: Term) -> Term:
        self.symbols |= term.free - {*self.bound}
        if isinstance(term.head, terms.Function):
            plain = {
                x: y for x, y in terms.arguments(term).items() if y.head in ("symbol", "number")
            }
            needs = (c.at(plain) for c in term.head.domain if c.free <= plain.keys())
            self.needs |= {c for c in needs if c.free and c.free.isdisjoint(self.bound)}
        return term

    def _model_call(self, node: ast.Call, name: str, depth: int) -> Term:
        function = model.FUNCTIONS[name].function()
        if not self.in_model:
            raise self.error(node, f"unknown function {name}; --model gives it the model's meaning")
        if not (function.shown or 0) <= len(node.args) <= len(function.parameters):
            raise self.error(node, f"write {function(*function.parameters)}")
        parts = [self.term(part, depth) for part in node.args]
        return self._of_model(function(*parts, *function.parameters[len(parts) :]))

    def _chain(self, node: ast.expr, depth: int) -> Term:
        """a + b - c ... is deep as a tree, but it is not nested."""
        links = []
        while isinstance(node, ast.BinOp) and not isinstance(node.op, ast.Pow):
            links.append(node)
            node = node.left
        result = self.term(node, depth)
        for link in reversed(links):
            right = self.term(link.right, depth)
            match link.op:
                case ast.Add():
                    result += right
                case ast.Sub():
                    result -= right
                case ast.Mult():
                    result *= right
                case ast.Div():
                    result *= self._power(link.right, right, -ONE)
                case _:
                    raise self.error(link.right, "the operators are + - * / ** ^")
        return result

    def _power(self, node: ast.expr, base: Term, exponent: Term) -> Term:
        if _size(exponent) > LARGEST_EXPONENT:
            raise self.error(node, f"an exponent is beyond ±{LARGEST_EXPONENT}")
        if base.head == "number" and base.value.height_bits() * _size(exponent) > MOST_BITS:
            raise self.error(node, "a number is too large")
        if base is ZERO and exponent.head == "number" and exponent.value < 0:
            raise self.error(node, "division by zero")
        return base**exponent

    def _call(self, node: ast.Call, name: str, depth: int) -> Term:
        if name not in ARITY and name in model.FUNCTIONS:
            return self._model_call(node, name, depth)
        if name not in ARITY:
            raise self.error(node, f"unknown function {name}; there are {_ALL}")
        if name in ("Max", "Min") and node.args[2:]:
            return reduce(TYPED[name], (self.term(part, depth) for part in node.args))
        if name == "diff" and len(node.args) == 3:
            return self._higher_derivative(node, depth)
        if len(node.args) != ARITY[name]:
            raise self.error(node, f"{name} takes {ARITY[name]} argument{'s' * (ARITY[name] - 1)}")
        if name in terms.BINDERS:
            return self._binder(node, name, depth)
        parts = [self.term(part, depth) for part in node.args]
        if name == "sqrt":
            return parts[0] ** HALF
        if name == "diff":
            return terms.derivative_of(parts[0], self._symbol(node.args[1]))
        if name in ("gamma", "factorial") and _size(parts[0]) > LARGEST_EXPONENT:
            raise self.error(node, f"the argument of {name} is beyond ±{LARGEST_EXPONENT}")
        return TYPED[name](*parts)

    def _higher_derivative(self, node: ast.Call, depth: int) -> Term:
        body, var, order = node.args
        if not is_integer(count := self.term(order, depth)) or not 0 < count.value <= HIGHEST_ORDER:
            raise self.error(order, f"the order of a derivative is one of 1 to {HIGHEST_ORDER}")
        variables = [self._symbol(var)] * int(count.value)
        return reduce(terms.derivative_of, variables, self.term(body, depth))

    def _binder(self, node: ast.Call, kind: str, depth: int) -> Term:
        body, limits = node.args
        if not isinstance(limits, ast.Tuple) or len(limits.elts) != 3:
            raise self.error(limits, "write the range as (variable, from, to)")
        var = self._symbol(limits.elts[0])
        lo, hi = (self._end(end, depth) for end in limits.elts[1:])
        if lo is OO or hi is NEGATIVE_OO:
            raise self.error(limits.elts[1 if lo is OO else 2], f"oo {_ONLY_AN_END}")
        if var in lo.free | hi.free:
            raise self.error(limits, f"{var} occurs in its own bounds")
        return Range(kind, var, lo, hi).of(self._scoped(body, var, depth))

    def _limit(self, node: ast.Call, depth: int) -> Term:
        sides = [
            getattr(x, "value", None) for x in (*node.args[3:], *(k.value for k in node.keywords))
        ]
        if (
            len(node.args) < 3
            or sides[1:]
            or not all(isinstance(x, str) and x in SIDES for x in sides)
        ):
            raise self.error(
                node, "write Limit(g, x, point), or with a side Limit(g, x, point, '+')"
            )
        var, point = self._symbol(node.args[1]), self._end(node.args[2], depth)
        if var in point.free:
            raise self.error(node.args[2], f"{var} occurs in the point to which it tends")
        approach = Approach(var, point, SIDES[str(sides[0])] if sides else 0)
        return approach.of(self._scoped(node.args[0], var, depth))

    def _scoped(self, body: ast.expr, var: Term, depth: int) -> Term:
        self.bound += (var,)
        inside = self.term(body, depth)
        self.bound = self.bound[:-1]
        return inside

    def _end(self, node: ast.expr, depth: int) -> Term:
        signed = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub | ast.UAdd)
        name = getattr(node, "operand", node) if signed else node
        if isinstance(name, ast.Name) and self._named(name) is OO:
            return NEGATIVE_OO if isinstance(getattr(node, "op", None), ast.USub) else OO
        return self.term(node, depth)

    def _symbol(self, node: ast.expr) -> Term:
        if not isinstance(node, ast.Name) or node.id in ("pi", "oo") or node.id[0] == "_":
            raise self.error(node, "a symbol is expected")
        return terms.symbol(node.id)


def _size(term: Term) -> int:
    return int(abs(term.value).ceil()) if term.head == "number" else 0
