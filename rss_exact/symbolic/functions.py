"""Symbols and functions. They are inert: only a theorem ever rewrites one."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import sympy
from sympy import Expr, Function, Integral, Sum, Symbol, exp, factorial, oo
from sympy.logic.boolalg import Boolean


def symbols(names: str) -> Any:
    """Real symbols. Anything more (a sign, being whole) is a condition of a theorem."""
    return sympy.symbols(names, real=True)


a, b, c, d, i, j, k, m, n, q, s, t, u, w, x, y = symbols("a b c d i j k m n q s t u w x y")
S = s + q


class Whole(Boolean):
    """The condition that an expression is an integer."""

    def __new__(cls, term: Expr) -> "Whole":
        return Boolean.__new__(cls, sympy.sympify(term, strict=True))


class Named(Function):
    """A function with a domain and, if it abbreviates a formula, a body.

    Every parameter is an argument, so that substitution reaches it. Trailing ones default to
    their own symbols: `alpha(j)` is `alpha(j, b, q)`, and `alpha(1, b=3, q=2)` fills them in.
    """

    parameters: ClassVar[tuple[Symbol, ...]]
    domain: ClassVar[tuple[Boolean, ...]] = ()
    body: ClassVar[Expr | None] = None
    notation: ClassVar[str]  # LaTeX, with %s for each argument that is always shown
    is_extended_real = True

    def __new__(cls, *given: Any, **named: Any) -> "Named":
        rest = [named.pop(p.name, p) for p in cls.parameters[len(given) :]]
        if len(given) > len(cls.parameters) or named.keys() - {"evaluate"}:
            raise TypeError(f"{cls.__name__} takes the arguments {cls.parameters}")
        return super().__new__(cls, *given, *rest, **named)

    def _eval_derivative(self, variable: Symbol) -> Expr | None:
        if self.body is None:
            return super()._eval_derivative(variable)
        from rss_exact.proof.kernel.terms import unfold

        return unfold(self).diff(variable)

    def _eval_evalf(self, precision: int) -> Expr | None:
        from rss_exact.symbolic.values import approximate

        return approximate(self, precision)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        shown, changed = self._printed_arguments(printer._print)
        text = self.notation % tuple(shown)
        if changed:
            text = rf"\left.{text}\right|_{{{', '.join(changed)}}}"
        return text if exp is None else f"{{{text}}}^{{{exp}}}"

    def _sympystr(self, printer: Any) -> str:
        shown, changed = self._printed_arguments(printer._print)
        text = type(self).__name__ + (f"({', '.join(shown)})" if shown else "")
        return text + (f"[{', '.join(changed)}]" if changed else "")

    def _printed_arguments(self, show: Callable[[Expr], str]) -> tuple[list[str], list[str]]:
        count = self.notation.count("%s")
        hidden = zip(self.parameters[count:], self.args[count:], strict=True)
        changed = [f"{show(name)}={show(value)}" for name, value in hidden if name != value]
        return [show(value) for value in self.args[:count]], changed


def function(
    name: str,
    parameters: Sequence[Symbol],
    *,
    given: Sequence[Boolean] = (),
    body: Expr | None = None,
    latex: str | None = None,
) -> Any:
    """A new function on the domain `given`; without a body, only assumptions describe it."""
    slots = ", ".join(["%s"] * len(parameters))
    notation = latex or rf"\operatorname{{{name.replace('_', ' ')}}}({slots})"
    body = None if body is None else sympy.sympify(body, strict=True)
    fields = {"parameters": tuple(parameters), "domain": tuple(given), "body": body}
    return type(name, (Named,), {**fields, "notation": notation})


class f(Named):
    """The gamma density of shape a > 0: zero for x < 0, with a pole at 0 when a < 1."""

    parameters, domain, notation = (a, x), (a > 0,), "f_{%s}(%s)"

    def fdiff(self, argindex: int = 2) -> Expr:
        shape, point = self.args
        return self * ((shape - 1) / point - 1) if argindex == 2 else super().fdiff(argindex)


class F(Named):
    """The gamma distribution function of shape a >= 0; shape 0 is a point mass at 0."""

    parameters, domain, notation = (a, x), (a >= 0,), "F_{%s}(%s)"

    def fdiff(self, argindex: int = 2) -> Expr:
        if argindex != 2:
            return super().fdiff(argindex)
        return sympy.S.Zero if self.args[0] == 0 else f(*self.args)


class v(Named):
    """The loss function E[Y - x]⁺ of a gamma variable Y of shape a >= 0."""

    parameters, domain, notation = (a, x), (a >= 0,), "v_{%s}(%s)"

    def fdiff(self, argindex: int = 2) -> Expr:
        return F(*self.args) - 1 if argindex == 2 else super().fdiff(argindex)


alpha = function(
    "alpha",
    (j, b, q),
    given=[Whole(b), Whole(j), b >= 1, j >= 1, j <= b, q >= 0],
    body=exp(-q) * Sum(q ** (k * b - j) / factorial(k * b - j), (k, 1, oo)),
    latex=r"\alpha_{%s}",
)

# E[x - Y]⁺, the mirror image of v.
surplus = function(
    "surplus", (a, x), given=[a >= 0], body=v(a, x) - a + x, latex=r"\bar{v}_{%s}(%s)"
)

# The convolution of two densities at x, cut off at q.
cut = function(
    "cut",
    (c, a, x, q),
    given=[c > 0, a > 0, q >= 0, x > q],
    body=Integral(f(c, y) * f(a, x - y), (y, 0, q)),
    latex=r"J_{%s,\,%s}(%s)",
)
