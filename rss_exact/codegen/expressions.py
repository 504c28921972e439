"""One term as a Python expression over an arithmetic `ar`."""

from collections.abc import Mapping, Sequence
from itertools import count
from keyword import iskeyword

from sympy import Derivative, Dummy, Expr, Integral, Le, Rational, Sum, Symbol, factorial, oo, true
from sympy.logic.boolalg import Boolean
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from rss_exact.errors import BadInput
from rss_exact.proof.kernel.normal import same
from rss_exact.proof.kernel.rules import Theorem
from rss_exact.proof.kernel.signs import holds, nonnegative
from rss_exact.proof.kernel.terms import (
    Conditions,
    Range,
    free,
    instance,
    is_polynomial,
    replace,
    slope,
    subterms,
    unbind,
    underive,
    unfold,
)
from rss_exact.proof.rewriting import guesses
from rss_exact.symbolic.functions import F, Named, Whole, alpha, cut, f, surplus, v
from rss_exact.symbolic.printing import in_order, text

PRIMITIVES = (f, F, v, surplus, cut, alpha)
RESERVED = {"abs", "int", "map", "range", "sum", "zip"}
RESERVED |= {"ar", "count", "digits", "series", "Q", "alphas", "BadInput"}
RESERVED |= {p.__name__ + ending for p in PRIMITIVES for ending in ("", "_run")}


class Printer(StrPrinter):
    """Prints terms of one theorem, and notes the names that they use."""

    printmethod = "_python"

    def __init__(
        self, theorem: Theorem, evaluators: Mapping[type, str], tails: Sequence[Theorem]
    ) -> None:
        super().__init__()
        self.given = self.outermost = theorem.conditions
        self.evaluators, self.tails = evaluators, tails
        parts = (theorem.statement, *theorem.conditions)
        self.taken = {symbol.name for part in parts for symbol in part.atoms(Symbol)}
        self.locals: dict[str, str] = {}  # source -> name
        self.used: set[str] = set()

    def guard(self, conditions: Conditions) -> str:
        return " and ".join(map(self._condition, in_order(conditions)))

    def _condition(self, condition: Boolean) -> str:
        sides = [self._exact(side) for side in condition.args]  # refuses what is not rational
        if isinstance(condition, Whole):
            return (
                f"{self.parenthesize(condition.args[0], PRECEDENCE['Atom'], True)}.denominator == 1"
            )
        return f"{sides[0]} {condition.rel_op} {sides[1]}"

    def _exact(self, term: Expr) -> str:
        """Shapes, arguments and conditions are compared exactly, so they must be rational."""
        if not is_polynomial(term, Dummy()):
            raise BadInput(f"cannot generate code: {text(term)} must be rational in the parameters")
        return self._print(term)

    def _integer(self, term: Expr) -> str:
        return str(term) if term.is_Integer else f"int({self._exact(term)})"

    def _call(self, name: str, arguments: Sequence[Expr], *more: str) -> str:
        self.used.add(name)
        typed = [
            f"ar.ratio({self._integer(x)})" if x.is_Integer else self._exact(x) for x in arguments
        ]
        return f"{name}({', '.join(['ar', *typed, *more])})"

    def _print_Symbol(self, symbol: Symbol) -> str:
        name = symbol.name.replace("'", "_")
        if not name.isidentifier():
            raise BadInput(f"cannot generate code: the symbol {symbol.name!r} is not a Python name")
        taken = iskeyword(name) or name in RESERVED or name in self.evaluators.values()
        if (name := name + "_" * taken) != symbol.name and name in self.taken:
            raise BadInput(f"cannot generate code: {symbol.name} and {name} would be one name")
        return name

    def _print_Rational(self, number: Rational) -> str:
        return f"ar.ratio({number.p}, {number.q})"

    _print_Half = _print_Rational

    def _print_Pi(self, _: Expr) -> str:
        return "ar.pi()"

    def _print_Exp1(self, _: Expr) -> str:
        return 'ar.call("exp", 1)'

    def _print_Add(self, term: Expr, order: str | None = None) -> str:
        if isinstance(1 - term, F):
            return self._call("Q", (1 - term).args)
        return super()._print_Add(term, order)

    def _print_Pow(self, term: Expr, rational: bool = False) -> str:
        if term.exp.is_Integer:
            return super()._print_Pow(term)
        return f"ar.power({self._print(term.base)}, {self._print(term.exp)})"

    def _print_Function(self, call: Expr) -> str:
        name = type(call).__name__
        if isinstance(call, PRIMITIVES):
            return self._call(name, call.args)
        if type(call) in self.evaluators:
            return self._call(self.evaluators[type(call)], call.args)
        if isinstance(call, Named):
            if call.body is None:
                raise BadInput(f"cannot generate code: {text(call)} has no evaluator")
            return f"({self._print(unfold(call))})"
        if name in ("gamma", "factorial"):
            point = self._print(call.args[0] + (1 if isinstance(call, factorial) else 0))
            return f'ar.call("exp", ar.call("lgamma", {point}))'
        if name == "Abs":
            return f"abs({self._print(call.args[0])})"
        return f'ar.call("{name}", {self._print(call.args[0])})'

    def _print_Derivative(self, term: Derivative) -> str:
        var, body = underive(term)
        self.used.add("derivative")
        function = f"lambda {self._print(var)}: {self._under(self.given | {true}, body)}"
        return f"derivative(ar, {function}, {self._print(var)})"

    def _print_Integral(self, term: Integral) -> str:
        over, body = unbind(term)
        if over.hi != oo:
            raise BadInput(f"cannot generate code for {text(term)}: evaluate it in the derivation")
        self.used.add("integral_to_infinity")
        function = f"lambda {self._print(over.var)}: {self._within(over, body)}"
        return f"integral_to_infinity(ar, {function}, ar.rational({self._exact(over.lo)}))"

    def _print_Sum(self, term: Sum) -> str:
        over, body = unbind(term)
        terms = self._terms(over, body)
        if over.hi != oo:
            return self._local("total", f"sum({terms}, ar.ratio(0))")
        self.used.add("series")
        tail = self._tail(over, body)
        return self._local("total", f"series(ar, {self._integer(over.lo)}, {terms}, {tail})")

    def _terms(self, over: Range, body: Expr) -> str:
        """A generator. A call whose shape moves with the index is taken from a run."""
        if over.hi == oo:
            self.used.add("count")
            indices = f"count({self._integer(over.lo)})"
        else:
            indices = f"range({self._integer(over.lo)}, {self._integer(over.hi + 1)})"
        loops, names = {self._print(over.var): indices}, {}
        for call in dict.fromkeys(subterms(body)):
            if source := self._run(call, over):
                name = self._fresh(f"{type(call).__name__}_{self._print(over.var)}")
                loops[name], names[call] = source, Symbol(name, real=True)
        rest = replace(body, names)
        if over.var not in free(rest) and names:
            del loops[self._print(over.var)]
        elif not is_polynomial(rest) or any(number.q != 1 for number in rest.atoms(Rational)):
            loops[self._print(over.var)] = f"map(ar.rational, {indices})"  # 1/j would be a float
        element = self._within(over, rest)
        sources = ", ".join(loops.values())
        sources = f"zip({sources}, strict={over.hi != oo})" if len(loops) > 1 else sources
        return f"({element} for {', '.join(loops)} in {sources})"

    def _run(self, call: Expr, over: Range) -> str | None:
        if not isinstance(call, PRIMITIVES):
            return None
        place = 1 if isinstance(call, cut) else 0
        others = call.args[:place] + call.args[place + 1 :]
        if slope(call.args[place], over.var) != 1 or any(over.var in free(x) for x in others):
            return None
        first = replace(call, {over.var: over.lo}).args
        if isinstance(call, alpha):
            every = first[0] == 1 and over.hi - over.lo + 1 == first[1]
            return self._local("weights", self._call("alphas", others)) if every else None
        if isinstance(call, cut) != (over.hi == oo):
            return None
        length = [] if over.hi == oo else [self._integer(over.hi - over.lo + 1)]
        return self._call(f"{type(call).__name__}_run", first, *length)

    def _within(self, over: Range, body: Expr) -> str:
        return self._under(over.enter(self.given), body)

    def _under(self, given: Conditions, body: Expr) -> str:
        outer, self.given = self.given, given
        try:
            return self._print(body)
        finally:
            self.given = outer

    def _local(self, hint: str, source: str) -> str:
        """A name for a value, unless it may depend on a bound variable."""
        if self.given is not self.outermost:
            return source
        if source not in self.locals:
            self.locals[source] = self._fresh(hint)
        return self.locals[source]

    def _fresh(self, hint: str) -> str:
        names = (f"{hint}{number if number > 1 else ''}" for number in count(1))
        name = next(name for name in names if name not in self.taken | RESERVED)
        self.taken.add(name)
        return name

    def _tail(self, over: Range, body: Expr) -> str:
        """The bound on the sum from an index on, as a function of that index."""
        start = Symbol(self._fresh(f"{over.var.name}_next"), real=True)
        given = self.given | {Whole(start), start >= over.lo}
        bound, needed = self._bound("lhs", over._replace(lo=start).of(body), given)
        if not nonnegative(_opened(body), over.enter(self.given)):
            zero, signed = self._bound("rhs", body, over.enter(self.given))
            if zero != 0 or any(over.var in free(condition) for condition in signed):
                raise BadInput(f"cannot generate code: {text(body)} may be negative")
            needed |= signed
        result = self._within(over, bound)
        return f"lambda {start}: {result}" + (
            f" if {self.guard(needed)} else None" if needed else ""
        )

    def _bound(self, side: str, term: Expr, given: Conditions) -> tuple[Expr, Conditions]:
        """The other side of an inequality about the term, and the conditions left to test."""
        for statement, conditions in ((e.statement, e.conditions) for e in self.tails):
            this, other = statement.args if side == "lhs" else statement.args[::-1]
            for values in guesses(this, term, {}) if isinstance(statement, Le) else ():
                if same(replace(this, values), term, given):
                    needed = (instance(condition, values) for condition in conditions)
                    return replace(other, values), frozenset(
                        c for c in needed if not holds(c, given)
                    )
        raise BadInput(f"cannot generate code: no theorem among the tails bounds {text(term)}")

    def emptyPrinter(self, term: Expr) -> str:
        raise BadInput(f"cannot generate code for {text(term)}")


def _opened(term: Expr) -> Expr:
    while calls := {
        p: unfold(p) for p in subterms(term) if isinstance(p, Named) and p.body is not None
    }:
        term = replace(term, calls)
    return term
