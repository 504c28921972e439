"""Terms, conditions and theorems as text and as LaTeX."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from sympy import Add, And, Basic, Eq, Expr, Integral, Not, Or, Sum, Symbol, evaluate
from sympy.logic.boolalg import Boolean
from sympy.printing.latex import LatexPrinter
from sympy.printing.printer import Printer
from sympy.printing.str import StrPrinter

from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.kernel.text import RENAMED
from rss_exact.proof.language.conditions import essential
from rss_exact.proof.language.laws import ANY_SUCH
from rss_exact.proof.language.model import g_k, h_k, p, pg, ph
from rss_exact.proof.language.random_variables import (
    Average, RandomVariable, bound_by, variables_of,
)  # fmt: skip
from rss_exact.proof.language.sympy_functions import q, s
from rss_exact.proof.language.translation import Whole, as_written

SIGNS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥", "<": "<", ">": ">"}


LATEX_SIGNS = {"=": "=", "≤": r"\leq", "<": "<", "≥": r"\geq", ">": ">"}
_COMMANDS = r"""
    < > \leq \geq \neq \to \in \pm \cdot \alpha \beta \theta \Gamma \sum \int \infty
""".split()  # noqa: SIM905
LATEX_TEXT = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{sign: f"${command}$" for sign, command in zip("<>≤≥≠→∈±·αβθΓΣ∫∞", _COMMANDS, strict=True)},
    **{"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "⁺": "+", "\u0304": "bar"},
}


OWN_S = "S is a user's"  # among the renamed, it keeps s + q from being written as S


class _PlusFirst(Printer):
    """u - q, where SymPy would write -q + u; and a symbol under the name that tells it apart."""

    bound: frozenset[Symbol] = frozenset()

    def _print(self, item: Any, **settings: Any) -> str:
        renamed = RENAMED.get().get(item) if isinstance(item, Symbol) else None
        outer, self.bound = self.bound, self.bound | bound_by(item)
        try:
            return super()._print(Symbol(renamed) if renamed else item, **settings)
        finally:
            self.bound = outer

    def _within(self, average: Average, given: str, where: str) -> str:
        """A law that depends on a bound symbol stands where that is bound."""
        laws = [Law(x) for x in variables_of([average]) if x.free_symbols & self.bound]
        shown = given.join(map(self._print, average.args))
        return shown + (where + ", ".join(map(self._print, laws)) if laws else "")

    def _as_ordered_terms(self, term: Expr, order: str | None = None) -> list[Expr]:
        parts = super()._as_ordered_terms(term, order)
        first = next((part for part in parts if not part.could_extract_minus_sign()), parts[0])
        return [first, *(part for part in parts if part is not first)]


class TextPrinter(_PlusFirst, StrPrinter):
    def _print_Relational(self, relation: Boolean) -> str:
        return f"{self._print(relation.lhs)} {SIGNS[relation.rel_op]} {self._print(relation.rhs)}"

    def _print_Limit(self, term: Expr) -> str:
        *parts, side = term.args
        sided = not parts[2].is_infinite and side.name != "+-"
        return f"Limit({self.stringify(parts, ', ')}{f', {side.name!r}' * sided})"

    def _print(self, item: Any, **settings: Any) -> str:
        """In P(…), both | and the comma have two readings, so neither is printed."""
        if isinstance(item, Average):
            return f"{type(item).__name__}({self._within(item, ' given ', ' for ')})"
        if not isinstance(item, And | Or | Not):
            return super()._print(item, **settings)
        parts = [
            f"({self._print(x)})" if x.args and not x.is_Relational else self._print(x)
            for x in item.args
        ]
        if isinstance(item, Not):
            return f"¬({self._print(item.args[0])})"
        return (" ∧ " if isinstance(item, And) else " ∨ ").join(parts)

    def _print_RisingFactorial(self, call: Expr) -> str:
        return f"rf({self.stringify(call.args, ', ')})"

    def _print_Whole(self, condition: Whole) -> str:
        return f"{self._print(condition.args[0])} integer"


class _Latex(_PlusFirst, LatexPrinter):
    def _print(self, item: Any, **settings: Any) -> str:
        if isinstance(item, Average):
            shown = self._within(item, r" \mid ", r"\ \text{for}\ ")
            return rf"\operatorname{{{item.sign}}}\left[{shown}\right]"
        return super()._print(item, **settings)

    def _print_Whole(self, condition: Whole) -> str:
        return rf"{self._print(condition.args[0])} \in \mathbb{{Z}}"

    def _print_Sum(self, term: Expr) -> str:
        # One sign for each index, outermost first, as in the paper.
        signs = "".join(
            rf"\sum\limits_{{{self._print(var)}={self._print(lo)}}}^{{{self._print(hi)}}} "
            for var, lo, hi in reversed(term.limits)
        )
        body = self._print(term.function)
        return signs + (rf"\left({body}\right)" if term.function.is_Add else body)


def escaped(words: str) -> str:
    return "".join(LATEX_TEXT.get(character, character) for character in words)


def text(item: Any) -> str:
    return TextPrinter().doprint(conditional(item)) if isinstance(item, Basic) else str(item)


def latex(item: Basic) -> str:
    return _Latex().doprint(with_S(conditional(item)))


def conditional(item: Basic) -> Basic:
    """h_k for p_k·h_k/p_k on the left of an equation, which is how h_k is defined."""
    for density, product in ((g_k, pg), (h_k, ph)) if isinstance(item, Eq) else ():
        for call in item.lhs.atoms(product):
            if item.lhs == call / p(call.args[0], call.args[2], call.args[-1]):
                return Eq(density(*call.args), item.rhs, evaluate=False)
    return item


def with_S(item: Basic) -> Basic:
    """S for q + s, to be printed. Nothing else is rearranged; a user's own S is respected."""
    if not item.args or OWN_S in RENAMED.get() or any(x.name == "S" for x in item.atoms(Symbol)):
        return item
    changes = {}
    for total in item.atoms(Add):
        if sign := next((n for n in (1, -1) if {n * q, n * s} <= {*total.args}), 0):
            rest = (with_S(part) for part in total.args if part not in (sign * q, sign * s))
            changes[total] = Add(sign * Symbol("S"), *rest)
    with evaluate(False):
        return _as_it_stands(item, changes)


def _as_it_stands(item: Basic, changes: dict[Basic, Basic]) -> Basic:
    """`xreplace`, but for the factor 1 that a sum or an integral would put before its body."""
    if item in changes or not item.has(*changes):
        return changes.get(item, item)
    parts = [_as_it_stands(part, changes) for part in item.args]
    if not isinstance(item, Sum | Integral):
        return item.func(*parts)
    binder = Expr.__new__(type(item), *parts)
    binder.is_commutative = True
    return binder


def in_order(conditions: Iterable[Any]) -> list[Boolean]:
    """Sorted by symbol, and without a bound that a sharper one on the same term makes idle."""
    items = sorted(set(conditions := list(conditions)), key=str)
    laws = [item for item in conditions if isinstance(item, Law)]
    try:
        written = {as_written(item): item for item in items if item not in laws}
    except Rejected:
        return items
    return [written[condition] for condition in essential(written)] + laws


def conditions_latex(conditions: Iterable[Boolean]) -> str:
    return r",\ ".join(map(latex, in_order(conditions)))


class Law(Basic):
    """X ~ Gamma(a, 1), to be printed beside a statement."""

    def _sympystr(self, printer: Any) -> str:
        (variable,) = self.args
        law = variable.law_text(printer._print) + ANY_SUCH * bool(variable.law.quantile)
        return f"{printer._print(variable)} ~ {law}"

    def _latex(self, printer: Any) -> str:
        (variable,) = self.args
        law = variable.law
        shown = law.arguments([*map(printer._print, variable.parameters)], r"\{{{}\}}")
        shown = re.sub(r"\b(mean|std|left|right)=", r"\\text{\1}=", shown)
        words = rf"\text{{{ANY_SUCH}}}" * bool(law.quantile)
        return rf"{printer._print(variable)} \sim \operatorname{{{law.name}}}({shown}){words}"


def beside(statement: Basic, conditions: Iterable[Boolean], *more: Basic) -> list[Basic]:
    """What is printed with a statement: its conditions, and the laws of its random variables."""
    listed = in_order(conditions)
    items = [statement, *listed, *more]
    outside = {x for item in items for x in _with_free_laws(item)}
    return [*listed, *(Law(x) for x in variables_of(items) if x in outside)]


def _with_free_laws(item: Basic, bound: frozenset[Symbol] = frozenset()) -> Iterator[Basic]:
    if isinstance(item, RandomVariable) and not item.free_symbols & bound:
        yield item
    for part in item.args:
        yield from _with_free_laws(part, bound | bound_by(item))


def theorem_text(statement: Boolean, conditions: Iterable[Boolean]) -> str:
    where = ", ".join(map(text, beside(statement, conditions)))
    return text(statement) + (f"  for {where}" if where else "")


def theorem_latex(statement: Boolean, conditions: Iterable[Boolean]) -> str:
    where = r",\ ".join(map(latex, beside(statement, conditions)))
    return latex(statement) + (rf" \qquad ({where})" if where else "")
