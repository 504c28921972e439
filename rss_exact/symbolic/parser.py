"""Typed identities and conditions. Python's parser gives the tree, and nothing is executed."""

import ast
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field

import sympy
from sympy import Derivative, Eq, Expr, Ge, Gt, Integral, Le, Lt, Ne, Pow, Rational, Sum, Symbol, oo
from sympy.logic.boolalg import Boolean

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import DECIMAL, exact
from rss_exact.proof.kernel.terms import Range, free
from rss_exact.symbolic.functions import F, Whole, f, symbols, v

LONGEST = 2000
DEEPEST = 40
LARGEST_EXPONENT = 1000
MOST_BITS = 20_000
INTEGERS = "bijkmn"

FUNCTIONS = {
    "f": f,
    "F": F,
    "v": v,
    "exp": sympy.exp,
    "gamma": sympy.gamma,
    "factorial": sympy.factorial,
}
ARITY = {"f": 2, "F": 2, "v": 2, "diff": 2, "Sum": 2, "Integral": 2}
ARITY |= dict.fromkeys(("exp", "sqrt", "gamma", "factorial"), 1)
RELATIONS = {ast.Eq: Eq, ast.NotEq: Ne, ast.Lt: Lt, ast.LtE: Le, ast.Gt: Gt, ast.GtE: Ge}
SIGNS = {"positive": Gt, "nonnegative": Ge, "negative": Lt, "nonzero": Ne}


@dataclass(frozen=True)
class Obligation:
    """A part as it was typed, which must have a value. SymPy would turn x/x into 1 unasked."""

    term: Expr
    within: tuple[Range, ...]


@dataclass
class Identity:
    statement: Eq
    conditions: list[Boolean]
    obligations: list[Obligation]


def identity(text: str, where: Sequence[str] = ()) -> Identity:
    reader = _Reader(text)
    root = reader.tree()
    if not isinstance(root, ast.Compare) or [type(op) for op in root.ops] != [ast.Eq]:
        raise reader.error(root, "write one identity, LHS == RHS")
    statement = Eq(reader.term(root.left), reader.term(root.comparators[0]), evaluate=False)
    return Identity(statement, _conditions(reader.symbols, where), reader.obligations)


def _conditions(present: set[Symbol], where: Sequence[str]) -> list[Boolean]:
    """The defaults, less those that `where` replaces, and what it adds."""
    stated: list[Boolean] = []
    unsigned, real = set(), set()
    for clause in (part.strip() for item in where for part in re.split(r",|\band\b", item)):
        name, *words = [word for word in clause.split() if word != "is"] or [""]
        if words and name.isidentifier() and set(words) <= {"real", "integer", *SIGNS}:
            symbol = symbols(name)
            about = {symbol}
            unsigned.add(symbol)
            real |= about if "real" in words else set()
            stated += [Whole(symbol)] if "integer" in words else []
            stated += [SIGNS[word](symbol, 0, evaluate=False) for word in words if word in SIGNS]
        else:
            comparisons = _Reader(clause).comparisons()
            about = {symbol for item in comparisons for symbol in free(item)}
            unsigned |= {symbol for symbol in about for item in comparisons if _signs(item, symbol)}
            stated += comparisons
        if not about & present:
            raise BadInput(f"the condition {clause!r} is about no free symbol of the identity")
        present = present | about
    defaults: list[Boolean] = []
    for symbol in sorted(present, key=str):
        whole = symbol.name in tuple(INTEGERS) and symbol not in real
        defaults += [Whole(symbol)] if whole else []
        defaults += [] if symbol in unsigned else [symbol >= 1 if whole else symbol > 0]
    return list(dict.fromkeys(defaults + stated))


def _signs(comparison: Boolean, symbol: Symbol) -> bool:
    """Whether it bounds the symbol from below by a number, or rules out its being positive."""
    if isinstance(comparison, Ne) or set(comparison.args) - {symbol} == set(comparison.args):
        return False
    other = comparison.rhs if comparison.lhs == symbol else comparison.lhs
    if not other.is_Rational:
        return False
    return isinstance(comparison, Eq) or comparison.gts == symbol or bool(other <= 0)


@dataclass
class _Reader:
    text: str
    symbols: set[Symbol] = field(default_factory=set)
    obligations: list[Obligation] = field(default_factory=list)
    ranges: tuple[Range, ...] = ()

    def __post_init__(self) -> None:
        if len(self.text) > LONGEST:
            raise BadInput(f"the formula is longer than {LONGEST} characters")
        self.text = re.sub(r"\s", " ", self.text).strip().replace("−", "-")
        self.source = self.text.replace("^", "**")
        self.columns = [at for at, char in enumerate(self.text) for _ in range(1 + (char == "^"))]

    def error(self, place: ast.AST | int, cause: str) -> BadInput:
        offset = place if isinstance(place, int) else getattr(place, "col_offset", 0)
        column = self.columns[offset] if 0 <= offset < len(self.columns) else len(self.text)
        start = max(0, column - 40)
        excerpt = "".join(c if c.isprintable() else "?" for c in self.text[start : column + 40])
        return BadInput(
            f"{cause}, at column {column + 1}\n  {excerpt}\n  {' ' * (column - start)}^"
        )

    def tree(self) -> ast.expr:
        if stray := re.search(
            r"[^\w .,()+\-*/<>=!]|(?<![<>=!])=(?!=)|!(?!=)", self.source, re.ASCII
        ):
            hints = {"=": "write == for equality", "!": "write factorial(n)"}
            raise self.error(
                stray.start(), hints.get(stray[0], f"unexpected character {stray[0]!r}")
            )
        try:
            with warnings.catch_warnings(action="ignore"):
                return ast.parse(self.source, mode="eval").body
        except SyntaxError as failure:
            cause = failure.msg.split(".")[0].replace(
                "invalid decimal literal", "write * for a product"
            )
            raise self.error((failure.offset or 0) - 1, cause) from None
        except (RecursionError, MemoryError):
            raise BadInput(f"the formula is nested more than {DEEPEST} deep") from None

    def comparisons(self) -> list[Boolean]:
        root = self.tree()
        if not isinstance(root, ast.Compare) or any(type(op) not in RELATIONS for op in root.ops):
            raise self.error(
                root, "write a condition such as x >= 0, x < y, x real or a positive integer"
            )
        sides = [self.term(node) for node in (root.left, *root.comparators)]
        if any(free(item.term) for item in self.obligations):
            raise self.error(root, "a condition compares polynomials")
        pairs = zip(root.ops, sides, sides[1:], strict=False)
        return [RELATIONS[type(op)](left, right, evaluate=False) for op, left, right in pairs]

    def term(self, node: ast.expr, depth: int = 0) -> Expr:
        if depth > DEEPEST:
            raise self.error(node, f"the formula is nested more than {DEEPEST} deep")
        result = self._term(node, depth + 1)
        if any(_bits(number) > MOST_BITS for number in result.atoms(Rational)):
            raise self.error(node, "a number is too large")
        if any(p.exp.is_Rational and abs(p.exp) > LARGEST_EXPONENT for p in result.atoms(Pow)):
            raise self.error(node, f"an exponent is beyond ±{LARGEST_EXPONENT}")
        return result

    def _term(self, node: ast.expr, depth: int) -> Expr:
        match node:
            case ast.Constant() if DECIMAL.fullmatch(
                typed := self.source[node.col_offset : node.end_col_offset]
            ):
                try:
                    return Rational(*exact(typed, "a number").as_integer_ratio())
                except BadInput as failure:
                    raise self.error(node, str(failure)) from None
            case ast.Name(id="pi"):
                return sympy.pi
            case ast.Name():
                symbol = self._symbol(node)
                self.symbols |= {symbol} - {over.var for over in self.ranges}
                return symbol
            case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
                return self.term(node.operand, depth) * (-1 if isinstance(node.op, ast.USub) else 1)
            case ast.BinOp(op=ast.Pow()):
                return self._power(node, self.term(node.left, depth), self.term(node.right, depth))
            case ast.BinOp():
                return self._chain(node, depth)
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self._call(node, name, depth)
        raise self.error(node, "this is not part of the language")

    def _chain(self, node: ast.expr, depth: int) -> Expr:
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
                    result *= self._power(link.right, right, sympy.S.NegativeOne)
                case _:
                    raise self.error(link.right, "the operators are + - * / ** ^")
        return result

    def _power(self, node: ast.expr, base: Expr, exponent: Expr) -> Expr:
        size = max((abs(n) for n in exponent.atoms(Rational)), default=0)
        if size > LARGEST_EXPONENT or exponent.is_Rational and exponent.q > LARGEST_EXPONENT**2:
            raise self.error(node, f"an exponent is beyond ±{LARGEST_EXPONENT}")
        if any(_bits(number) * size > MOST_BITS for number in base.atoms(Rational)):
            raise self.error(node, "a number is too large")
        if base == 0 and exponent.is_negative:
            raise self.error(node, "division by zero")
        if not (exponent.is_Integer and exponent >= 0):
            self._must_exist(Pow(base, exponent, evaluate=False))
        if not exponent.is_Integer and any(not free(p) for p in base.atoms(Sum, Integral)):
            # SymPy would settle the sign of the base by its unreliable quadrature.
            raise self.error(node, "a root of a constant sum or integral is not supported")
        return base**exponent

    def _call(self, node: ast.Call, name: str, depth: int) -> Expr:
        if name not in ARITY:
            raise self.error(node, f"unknown function {name}; there are {', '.join(ARITY)}")
        if len(node.args) != ARITY[name]:
            raise self.error(node, f"{name} takes {ARITY[name]} argument{'s' * (ARITY[name] - 1)}")
        if name in ("Sum", "Integral"):
            return self._must_exist(self._binder(node, Sum if name == "Sum" else Integral, depth))
        parts = [self.term(part, depth) for part in node.args]
        if name == "sqrt":
            return self._power(node, parts[0], sympy.S.Half)
        if name == "diff":
            return self._must_exist(Derivative(parts[0], self._symbol(node.args[1])))
        if (
            name in ("gamma", "factorial")
            and parts[0].is_Rational
            and abs(parts[0]) > LARGEST_EXPONENT
        ):
            raise self.error(node, f"the argument of {name} is beyond ±{LARGEST_EXPONENT}")
        self._must_exist(FUNCTIONS[name](*parts, evaluate=False))
        return FUNCTIONS[name](*parts)

    def _binder(self, node: ast.Call, kind: type, depth: int) -> Expr:
        body, limits = node.args
        if not isinstance(limits, ast.Tuple) or len(limits.elts) != 3:
            raise self.error(limits, "write the range as (variable, from, to)")
        var, lo, hi = limits.elts
        infinite = isinstance(hi, ast.Name) and hi.id == "oo"
        over = Range(
            kind, self._symbol(var), self.term(lo, depth), oo if infinite else self.term(hi, depth)
        )
        if over.var in free(over.lo) | free(over.hi):
            raise self.error(var, f"{over.var} occurs in its own bounds")
        self.ranges += (over,)
        inside = self.term(body, depth)
        self.ranges = self.ranges[:-1]
        return over.of(inside)

    def _symbol(self, node: ast.expr) -> Symbol:
        if isinstance(node, ast.Name) and node.id == "oo":
            raise self.error(node, "oo may only be the upper end of a sum or an integral")
        if not isinstance(node, ast.Name) or node.id in (*ARITY, "pi") or node.id[0] == "_":
            raise self.error(node, "a symbol is expected")
        return symbols(node.id)

    def _must_exist(self, term: Expr) -> Expr:
        self.obligations.append(Obligation(term, self.ranges))
        return term


def _bits(number: Rational) -> int:
    return max(abs(number.p), number.q).bit_length()
