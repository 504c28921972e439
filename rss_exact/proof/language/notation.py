"""Terms as the paper writes them, in plain text: S, v_d(S), α_j, E(T)."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from sympy import Basic, Expr, Integral, Pow, Sum
from sympy.logic.boolalg import Boolean

from rss_exact.numeric.special_functions import SPECIAL
from rss_exact.proof.language import model
from rss_exact.proof.language.printing import TextPrinter, conditional, in_order, with_S
from rss_exact.proof.language.sympy_functions import Named


class Sign(NamedTuple):
    """In `form`, {0} is the first argument, and {_0} the same as a subscript."""

    form: str
    meaning: str


# By the names under which `rss_exact.derive` has them.
SIGNS = {
    "f": Sign("f_{_0}({1})", "the gamma density of shape a"),
    "F": Sign("F_{_0}({1})", "its distribution function"),
    "v": Sign("v_{_0}({1})", "its loss function: the mean excess over x"),
    "surplus": Sign("v̄_{_0}({1})", "the mean amount by which it stays below x"),
    "M": Sign("M_{_0}({1})", "the mean square of the excess over x"),
    "alpha": Sign("α_{_0}", "the chance that j phases of a period's demand lie beyond q"),
    "p": Sign("p_{_0}", "the chance that a cycle has k review periods"),
    "pg": Sign("p_{_0}·g_{_0}({1})", "the density of X_k, the demand in such a cycle, times p_k"),
    "ph": Sign("p_{_0}·h_{_0}({1})", "the same with the lead-time demand Z added"),
    "g_k": Sign("g_{_0}({1})", "the density of X_k, given that K = k"),
    "h_k": Sign("h_{_0}({1})", "the density of X_k + Z, given that K = k"),
    "EK": Sign("E(K)", "the mean number of review periods in a cycle"),
    "ET": Sign("E(T)", "the mean shortage in a cycle"),
    "beta": Sign("β", "the fill rate"),
    "beta_T": Sign("β_T", "its approximation by Tijms and Groenevelt"),
}
OWN: list[Any] = [model.FUNCTIONS.get(name) or type(model.QUANTITIES[name]) for name in SIGNS]


class _Paper(TextPrinter):
    def _print(self, item: Any, **settings: Any) -> str:
        if not _has_sign(item):
            return super()._print(item, **settings)
        shown, changed = item._printed_arguments(self._print)
        below = {f"_{n}": _script(x) for n, x in enumerate(shown)}
        found = SIGNS[type(item).__name__].form.format(*shown, **below)
        return found + (f"[{', '.join(changed)}]" if changed else "")

    def _print_Symbol(self, symbol: Expr) -> str:
        return "θ" if symbol.name == "theta" else symbol.name

    def _print_Infinity(self, _: Expr) -> str:
        return "∞"

    def _print_Function(self, call: Expr) -> str:
        entry = SPECIAL.get(type(call).__name__)
        name = entry and entry.sign or type(call).__name__
        return f"{name}({self.stringify(call.args, ', ')})"

    def _print_Limit(self, term: Expr) -> str:
        body, var, point, side = term.args
        sign = "" if point.is_infinite else {"+": "⁺", "-": "⁻"}.get(side.name, "")
        way = f"{self._print(var)}→{self._tight(point)}{sign}"
        return f"lim_{{{way}}} ({self._print(body)})"

    def _print_factorial(self, call: Expr) -> str:
        return self.parenthesize(call.args[0], 100) + "!"

    def _print_Pow(self, power: Pow, rational: bool = False) -> str:
        if isinstance(power.base, Sum | Integral | model.pg | model.ph):
            return f"({self._print(power.base)})^{self.parenthesize(power.exp, 100)}"
        return super()._print_Pow(power, rational)

    def _print_Sum(self, term: Sum) -> str:
        ranges = ("Σ_{{{}={}..{}}} ".format(*map(self._tight, x)) for x in reversed(term.limits))
        return "".join(ranges) + self._body(term)

    def _print_Integral(self, term: Integral) -> str:
        ends = ([_script(self._print(end)) for end in x[1:]] for x in reversed(term.limits))
        signs = "".join("∫_{}^{} ".format(*pair) for pair in ends)
        return signs + self._body(term) + "".join(f" d{self._print(x[0])}" for x in term.limits)

    def _body(self, term: Sum | Integral) -> str:
        return (
            f"({self._print(term.function)})"
            if term.function.is_Add
            else self._print(term.function)
        )

    def _tight(self, term: Expr) -> str:
        return self._print(term).replace(" ", "")


def _has_sign(item: Any) -> bool:
    """A user's function of the same name is not the paper's."""
    return type(item) in OWN


def _script(text: str) -> str:
    return text if len(text) == 1 else "{" + text.replace(" ", "") + "}"


def as_in_the_paper(item: Any) -> str:
    if not isinstance(item, Basic):
        return str(item)
    return _Paper().doprint(with_S(conditional(item))).replace("**", "^").replace("*", "·")


def conditions_in_the_paper(conditions: Iterable[Boolean]) -> str:
    return ", ".join(map(as_in_the_paper, in_order(conditions)))


def python_names(items: Iterable[Basic]) -> str:
    """For each sign that differs from it, the name to import."""
    used = {type(call) for item in items for call in item.atoms(Named) if _has_sign(call)}
    calls = (function(*function.parameters) for function in OWN if function in used)
    return ", ".join(f"{as_in_the_paper(x)} is {x}" for x in calls if len(type(x).__name__) > 1)
