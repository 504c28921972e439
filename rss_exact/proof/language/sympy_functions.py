"""Symbols and functions in SymPy. They are inert: only a theorem ever rewrites one."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import count
from typing import Any, ClassVar
from uuid import uuid4

import sympy
from sympy import Expr, Function, Symbol
from sympy.core.function import FunctionClass
from sympy.logic.boolalg import Boolean

from rss_exact.proof.kernel import function_table as table, terms
from rss_exact.proof.kernel.text import RENAMED
from rss_exact.proof.language import vocabulary
from rss_exact.proof.language.evalf import enclosed_by_us
from rss_exact.proof.language.translation import (
    CLASSES, Whole, read, read_conditions, read_term, write, write_condition,
)  # fmt: skip
from rss_exact.proof.numbers_for_sympy import in_sympy


def symbols(names: str) -> Any:
    """Real symbols. Anything more (a sign, being whole) is a condition of a theorem."""
    return sympy.symbols(names, real=True)


a, b, c, d, i, j, k, m, n, q, s, t, u, w, x, y = symbols("a b c d i j k m n q s t u w x y")
S = s + q
_serials = count()
KNOWN: dict[str, type] = {}  # the functions that were made in this process, by their tokens


class Kind(FunctionClass):
    """The class of our functions."""


@enclosed_by_us
class Named(Function, metaclass=Kind):
    """A function with a domain and, if it abbreviates a formula, a body.

    Every parameter is an argument, so that substitution reaches it. Trailing ones default to
    their own symbols: `alpha(j)` is `alpha(j, b, q)`, and `alpha(1, b=3, q=2)` fills them in.
    """

    parameters: ClassVar[tuple[Symbol, ...]]
    domain: ClassVar[tuple[Boolean, ...]] = ()
    body: ClassVar[Expr | None] = None
    notation: ClassVar[str]  # LaTeX, with %s for each argument that is shown; #1 repeats one
    built_in: ClassVar[terms.Function | None] = None
    serial: ClassVar[int] = 0  # in the order of definition
    token: ClassVar[str] = ""  # it is the same in a copy in another process
    is_extended_real = True

    @classmethod
    @cache
    def function(cls) -> terms.Function:
        """The same function in the kernel."""
        found = cls.built_in or terms.Function(
            cls.__name__,
            tuple(map(read, cls.parameters)),
            tuple(read_conditions(cls.domain)),
            None if cls.body is None else read_term(cls.body),
            cls.notation.count("%s"),
        )
        CLASSES[found] = cls
        return found

    def __new__(cls, *given: Any, **named: Any) -> "Named":
        rest = [named.pop(p.name, p) for p in cls.parameters[len(given) :]]
        if len(given) > len(cls.parameters) or named.keys() - {"evaluate"}:
            raise TypeError(f"{cls.__name__} takes the arguments {cls.parameters}")
        return super().__new__(cls, *given, *rest, **named)

    def _eval_derivative(self, variable: Symbol) -> Expr | None:
        if self.body is None:
            return super()._eval_derivative(variable)
        return write(terms.unfold(read(self))).diff(variable)

    def _eval_evalf(self, precision: int) -> Expr | None:
        return in_sympy().evaluated(self, precision)

    def _eval_rewrite_as_uppergamma(self, *arguments: Expr, **_: Any) -> Expr | None:
        return in_sympy().with_uppergamma(self.func(*arguments))

    @classmethod
    def _imp_(cls, *values: Any, doubles: bool = False) -> Any:
        """What `lambdify` calls."""
        return in_sympy().computed(cls, values, doubles)

    def _mpmathcode(self, printer: Any, *more: str) -> str:
        return f"{type(self).__name__}({', '.join([*map(printer._print, self.args), *more])})"

    def _numpycode(self, printer: Any) -> str:
        return self._mpmathcode(printer, "doubles=True")

    _lambdacode = _mpmathcode
    _pythoncode = _numpycode

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        shown, changed = self._printed_arguments(printer._print)
        renamed = RENAMED.get().get(type(self))
        notation = _operator(renamed, len(shown)) if renamed else self.notation
        text = (notation % tuple(shown)).replace("#1", shown[0] if shown else "")
        if changed:
            text = rf"\left.{text}\right|_{{{', '.join(changed)}}}"
        return text if exp is None else f"{{{text}}}^{{{exp}}}"

    @classmethod
    def printed_name(cls) -> str:
        return RENAMED.get().get(cls, cls.__name__)

    def _sympystr(self, printer: Any) -> str:
        shown, changed = self._printed_arguments(printer._print)
        text = self.printed_name() + (f"({', '.join(shown)})" if shown else "")
        return text + (f"[{', '.join(changed)}]" if changed else "")

    def _printed_arguments(self, show: Callable[[Expr], str]) -> tuple[list[str], list[str]]:
        shown = self.notation.count("%s")
        hidden = zip(self.parameters[shown:], self.args[shown:], strict=True)
        changed = [f"{show(name)}={show(value)}" for name, value in hidden if name != value]
        return [show(value) for value in self.args[:shown]], changed


def function(
    name: str,
    parameters: Sequence[Symbol],
    *,
    given: Sequence[Boolean] = (),
    body: Expr | None = None,
    latex: str | None = None,
) -> Any:
    """A new function on the domain `given`; without a body, only assumptions describe it."""
    notation = latex or _operator(name, len(parameters))
    body = None if body is None else sympy.sympify(body, strict=True)
    fields = {"parameters": tuple(parameters), "domain": tuple(given), "body": body}
    marks = {"notation": notation, "serial": next(_serials), "token": (token := uuid4().hex)}
    return KNOWN.setdefault(token, Kind(name, (Named,), fields | marks))


def _operator(name: str, arity: int) -> str:
    words = name.replace("_", r"\ ")
    return rf"\operatorname{{{words}}}({', '.join(['%s'] * arity)})"


# Each family, with the comparison to 0 that its members meet, as an operator and in words.
FAMILIES: dict[terms.Function, tuple[str, str]] = {}


def family(name: str, *, positive: bool = False) -> Any:
    """Numbers name(1), name(2), ... that are not negative. An evaluator takes them as a list."""
    # A function without a body is any function, so this is any family of such numbers.
    anything = function(f"any_{name}", (i,))(i)
    body = sympy.exp(anything) if positive else sympy.Abs(anything, evaluate=False)
    found = function(name, (i,), given=[Whole(i), i >= 1], body=body, latex=rf"{name}_{{%s}}")
    FAMILIES[found.function()] = (">", "positive") if positive else (">=", "0 or more")
    return found


class f(Named):
    """The gamma density of shape a > 0: zero for x < 0, with a pole at 0 when a < 1."""

    parameters, domain, notation = (a, x), (a > 0,), "f_{%s}(%s)"
    built_in = table.f

    def fdiff(self, argindex: int = 2) -> Expr:
        shape, point = self.args
        return self * ((shape - 1) / point - 1) if argindex == 2 else super().fdiff(argindex)


class F(Named):
    """The gamma distribution function of shape a >= 0; shape 0 is a point mass at 0."""

    parameters, domain, notation = (a, x), (a >= 0,), "F_{%s}(%s)"
    built_in = table.F

    def fdiff(self, argindex: int = 2) -> Expr:
        if argindex != 2:
            return super().fdiff(argindex)
        return sympy.S.Zero if self.args[0] == 0 else f(*self.args)


class v(Named):
    """The loss function E[Y - x]⁺ of a gamma variable Y of shape a >= 0."""

    parameters, domain, notation = (a, x), (a >= 0,), "v_{%s}(%s)"
    built_in = table.v

    def fdiff(self, argindex: int = 2) -> Expr:
        return F(*self.args) - 1 if argindex == 2 else super().fdiff(argindex)


def mirrored(original: terms.Function, latex: str | None = None) -> Any:
    found = function(
        original.name,
        [write(parameter) for parameter in original.parameters],
        given=[write_condition(condition) for condition in original.domain],
        body=original.body and write(original.body),
        latex=latex,
    )
    found.built_in, CLASSES[original] = original, found
    return found


CLASSES.update({table.f: f, table.F: F, table.v: v})
alpha = mirrored(vocabulary.alpha, r"\alpha_{%s}")
surplus = mirrored(vocabulary.surplus, r"\bar{v}_{%s}(%s)")
cut = mirrored(vocabulary.cut, r"J_{%s,\,%s}(%s)")
