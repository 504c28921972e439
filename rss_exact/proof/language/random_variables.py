"""Random variables and expectations in SymPy. They are inert, and `laws` gives their meaning."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any, ClassVar

import sympy
from sympy import And, Basic, Expr, Float, Not, Or
from sympy.core.relational import Relational
from sympy.core.symbol import Str
from sympy.logic.boolalg import Boolean, BooleanAtom

from rss_exact.errors import BadInput
from rss_exact.proof.kernel.terms import ONE, ZERO, Rejected, Term, multiply, symbol
from rss_exact.proof.kernel.text import RENAMED
from rss_exact.proof.language import laws, means
from rss_exact.proof.language.evalf import enclosed_by_us
from rss_exact.proof.language.translation import CLASSES, comparison, read, write
from rss_exact.proof.language.vocabulary import RANDOM
from rss_exact.proof.numbers_for_sympy import in_sympy


class _Inert(Expr):
    is_commutative = is_extended_real = is_finite = True
    is_number = False

    def _eval_derivative(self, variable: Expr) -> Expr | None:
        return None if variable in self.free_symbols else sympy.S.Zero

    def doit(self, **_: Any) -> Expr:
        return self


class RandomVariable(_Inert):
    """Its class is its law. The same name and law is the same variable."""

    def __new__(cls, name: Any, *given: Any, **named: Any) -> "RandomVariable":
        if isinstance(name, Str):  # SymPy is putting it together again
            return Expr.__new__(cls, name, *map(sympy.sympify, given))
        if not isinstance(name, str):
            raise BadInput(f'a variable has its name first, as in {cls.__name__}("X", …)')
        law, values = laws.chosen(cls.__name__, name, given, named)
        parameters = [*map(_term, values)]
        if law.name == "FiniteRV":  # a planner writes 0.3, and means 3/10
            parameters = [
                x.xreplace({y: write(read(y)) for y in x.atoms(Float)}) for x in parameters
            ]
        keywords = [Str(" ".join(law.keywords))] if law.quantile else []
        return Expr.__new__(cls, Str(name), *keywords, *parameters)

    @property
    def label(self) -> str:
        return self.args[0].name

    @property
    def parameters(self) -> tuple[Expr, ...]:
        return tuple(x for x in self.args if not isinstance(x, Str))

    @property
    def law(self) -> laws.Law:
        if (kind := type(self).__name__) == "Distribution":
            return laws.any_law(self.label, tuple(self.args[1].name.split()))
        return laws.LAWS.get(kind) or laws.finite_law(len(self.parameters) // 2)

    def law_text(self, show: Callable[[Expr], str] = str) -> str:
        return f"{self.law.name}({self.law.arguments([*map(show, self.parameters)])})"

    def meaning(self) -> Term:
        return symbol(RANDOM + self.label)

    def _sympystr(self, printer: Any) -> str:
        return printer._print(sympy.Symbol(RENAMED.get().get(self, self.label)))

    _latex = _sympystr


class indicator(_Inert):
    """1 where the event happens, and 0 where it does not."""

    def __new__(cls, event: Any) -> "indicator":
        return Expr.__new__(cls, _event(event))

    def meaning(self) -> Term:
        return _step(self.args[0])

    def _sympystr(self, printer: Any) -> str:
        return f"indicator({printer._print(self.args[0])})"

    def _latex(self, printer: Any) -> str:
        return rf"\mathbf{{1}}\left\{{{printer._print(self.args[0])}\right\}}"


@enclosed_by_us
class Average(_Inert):
    """It binds every random variable in it."""

    sign: ClassVar[str]

    def _eval_evalf(self, precision: int) -> Expr | None:
        return in_sympy().evaluated(self, precision)

    def _sympystr(self, printer: Any) -> str:
        return f"{type(self).__name__}({', '.join(map(printer._print, self.args))})"

    def _latex(self, printer: Any) -> str:
        shown = r" \mid ".join(map(printer._print, self.args))
        return rf"\operatorname{{{self.sign}}}\left[{shown}\right]"


class E(Average):
    """The expectation of a term; or, with an event, its expectation given that event."""

    sign = "E"

    def __new__(cls, outcome: Any, event: Any = None) -> "E":
        return Expr.__new__(cls, _term(outcome), *([] if event is None else [_event(event)]))

    def meaning(self) -> Term:
        outcome, *given = self.args
        if given:
            return _given(outcome, *given)
        return _mean(self, read(outcome))


class P(Average):
    """The chance of an event, or its chance given another."""

    sign = "P"

    def __new__(cls, event: Any, given: Any = None) -> "P":
        return Expr.__new__(cls, _event(event), *([] if given is None else [_event(given)]))

    def meaning(self) -> Term:
        event, *given = self.args
        if given:
            return _given(indicator(event), *given)
        return _mean(self, _step(event))


class variance(Average):
    """The mean square of a term, less the square of its mean."""

    sign = "Var"

    def __new__(cls, outcome: Any) -> "variance":
        return Expr.__new__(cls, _term(outcome))

    def meaning(self) -> Term:
        outcome = read(self.args[0])
        square = E(sympy.Pow(self.args[0], 2, evaluate=False))
        return _mean(square, outcome**2) - _mean(E(self.args[0]), outcome) ** 2


def _given(outcome: Expr, event: Boolean) -> Term:
    """The product is the kernel's, as SymPy's would cancel 1/indicator(event) against the event."""
    shown = E(sympy.Mul(*sympy.Mul.make_args(outcome), indicator(event), evaluate=False))
    return _mean(shown, read(outcome) * _step(event)) / read(P(event))


def _term(item: Any) -> Expr:
    if advice := getattr(item, "advice", None):
        raise BadInput(advice)
    is_number = isinstance(item, int | Fraction | float) and not isinstance(item, bool)
    if is_number or isinstance(item, Expr):
        return sympy.sympify(item, strict=True)
    raise BadInput(f"{item!r} is not a term; for an event, write P(event) or indicator(event)")


def _event(item: Any) -> Boolean:
    """Python's own True would hide that X == 1 compares two formulas."""
    if not isinstance(item, Relational | And | Or | Not | BooleanAtom):
        usual = f"{item!r} is not an event; join comparisons and Eq(X, 1) with &, | and ~"
        raise BadInput(getattr(item, "advice", usual))
    return item


def _step(event: Boolean) -> Term:
    if isinstance(event, BooleanAtom):
        return ONE if event else ZERO
    if isinstance(event, Not):
        return 1 - _step(event.args[0])
    if isinstance(event, And):
        return multiply(*map(_step, event.args))
    if isinstance(event, Or):
        return 1 - multiply(*(1 - _step(part) for part in event.args))
    return means.step(*comparison(event))


def bound_by(item: Any) -> frozenset[sympy.Symbol]:
    if isinstance(item, sympy.Sum | sympy.Integral):
        return frozenset(item.variables)
    return frozenset(item.args[1:2] if isinstance(item, sympy.Limit) else ())


def drawn_in(items: Iterable[Basic]) -> Iterator[RandomVariable]:
    """The variables outside any expectation, each after those in its parameters."""
    for item in items:
        if not isinstance(item, Average):
            yield from drawn_in(item.args)
        if isinstance(item, RandomVariable):
            yield item


def in_order(variables: Iterable[RandomVariable]) -> list[RandomVariable]:
    """Parameters come first, and then laws with few values."""

    def place(variable: RandomVariable) -> tuple:
        depth = max((place(x)[0] + 1 for x in drawn_in(variable.parameters)), default=0)
        return depth, not variable.law.is_finite, variable.label

    return sorted(set(variables), key=place)


def variables_of(items: Iterable[Basic]) -> list[RandomVariable]:
    """All that a statement mentions. One name may have only one law in it."""
    found: dict[str, RandomVariable] = {}
    for variable in in_order(x for item in items for x in item.atoms(RandomVariable)):
        if (other := found.setdefault(variable.label, variable)) != variable:
            both = " and ".join(sorted(x.law_text() for x in (other, variable)))
            raise BadInput(f"the random variable {variable.label} has two laws here, {both}")
    return list(found.values())


def _mean(written: Average, outcome: Term) -> Term:
    """Of the kernel's term. `written` gives it its variables, and a way to be printed."""
    variables_of([written])
    variables = in_order(drawn_in(written.args))
    bound = {x for part in sympy.preorder_traversal(written) for x in bound_by(part)}
    bound |= {x for part in written.atoms(sympy.Derivative) for x in part.variables}
    for variable in variables:
        if bound & variable.free_symbols:
            raise Rejected("the law of {} has a symbol that is bound inside {}", variable, written)
    drawn = [means.Drawn(read(x), x.law, tuple(map(read, x.parameters))) for x in variables]
    call = means.expectation(str(written), outcome, tuple(drawn))
    by_term = {read(x): x for x in written.free_symbols}
    symbols = [by_term[x] for x in call.args]
    CLASSES[call.head] = lambda *values: written.subs(
        zip(symbols, values, strict=True), simultaneous=True
    )
    return call
