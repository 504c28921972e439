"""Sums, series and integrals as Python expressions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace as changed

from rss_exact.codegen.expressions import PRIMITIVES, Printer, is_rational, refusal
from rss_exact.codegen.formulas import Formula
from rss_exact.codegen.renewals import renewal_form
from rss_exact.proof.kernel.facts import Fact
from rss_exact.proof.kernel.normal import same
from rss_exact.proof.kernel.polynomials import expanded, slope
from rss_exact.proof.kernel.signs import holds, nonnegative
from rss_exact.proof.kernel.terms import (
    BINDERS, INFINITIES, NEGATIVE_OO, ONE, OO, ZERO, Conditions, Function, Range, Term, integer,
    is_integer, replace, subterms, symbol, unbind,
)  # fmt: skip
from rss_exact.proof.language.vocabulary import alpha, cut
from rss_exact.proof.tactics.matching import guesses


class BinderPrinter(Printer):
    def __init__(
        self, formula: Formula, evaluators: Mapping[Function, str], tails: Sequence[Fact]
    ) -> None:
        super().__init__(formula.conditions, formula.terms, evaluators)
        self.tails = tails

    def binder(self, term: Term) -> str:
        if term.head not in BINDERS:
            return super().binder(term)
        over, body = unbind(term)
        if over.kind == "Integral":
            return self._integral(term)
        if over.lo is NEGATIVE_OO or over.hi is OO and term.free & self.moving:
            return super().binder(term)
        if source := self._renewal(over, body):
            return self.local("total", source)
        terms = self._terms(over, body)
        if over.hi is not OO:
            return self.local("total", f"sum({terms}, ar.ratio(0))")
        self.used.add("series")
        tail = self._tail(over, body)
        return self.local("total", f"series(ar, {self.integer(over.lo)}, {terms}, {tail})")

    def _integral(self, term: Term) -> str:
        over, body = unbind(term)
        if term.free & self.moving:
            raise refusal(f"{term} is inside another integral; work one of them out")
        ends = ["None" if end in INFINITIES else self.number(end) for end in term.args[2:]]
        self.used.add("integral")
        with self.under(over.enter(self.given), over.var):
            function = f"lambda {self.print(over.var)}: {self.number(body)}"
        return self.local("area", f"integral(ar, {function}, {', '.join(ends)})")

    def _renewal(self, over: Range, body: Term) -> str | None:
        """A series over all multiples of one shape has a primitive whose cost is flat."""
        if not (found := renewal_form(over, body, self.given)):
            return None
        if not found.parts:
            return self.call("renewal_moment", (found.shape, found.hi), str(found.order))
        listed = (f"({self.number(c)}, {kind!r}, {self.number(a)})" for c, kind, a in found.parts)
        ends = (found.shape, found.level, found.lo, found.hi)
        return self.call("renewal_integral", ends, f"[{', '.join(sorted(listed))}]")

    def _within(self, over: Range, body: Term) -> str:
        with self.under(over.enter(self.given)):
            return self.number(body)

    def _terms(self, over: Range, body: Term) -> str:
        """A generator. A call whose shape moves with the index is taken from a run."""
        index, endless = self.print(over.var), over.hi is OO
        if endless:
            self.used.add("count")
            indices = f"count({self.integer(over.lo)})"
        else:
            indices = f"range({self.integer(over.lo)}, {self.integer(over.hi + 1)})"
        loops, names = {index: indices}, {}
        for call in dict.fromkeys(subterms(body)):
            if source := self._run(call, over):
                name = self.fresh(f"{call.head.name}_{index}")
                loops[name], names[call] = source, symbol(name)
        rest = replace(body, names)
        if over.var not in rest.free and names:
            del loops[index]
        elif not rest.total or not all(_is_plain(part) for part in subterms(rest)):
            loops[index] = f"map(ar.rational, {indices})"  # 1/j would be a float
        sources = ", ".join(loops.values())
        sources = f"zip({sources}, strict={not endless})" if len(loops) > 1 else sources
        return f"({self._within(over, rest)} for {', '.join(loops)} in {sources})"

    def _run(self, call: Term, over: Range) -> str | None:
        if call.head not in PRIMITIVES or call.free & self.moving:
            return None
        place = int(call.head is cut)
        others = call.args[:place] + call.args[place + 1 :]
        if slope(call.args[place], over.var) is not ONE or any(over.var in x.free for x in others):
            return None
        first = replace(call, {over.var: over.lo}).args
        if not all(map(is_rational, first)) or (call.head is cut) != (over.hi is OO):
            return None
        if call.head is alpha:
            every = first[0] is ONE and expanded(over.hi - over.lo + 1 - first[1]) is ZERO
            return self.local("weights", self.call("alphas", others)) if every else None
        length = [] if over.hi is OO else [self.integer(over.hi - over.lo + 1)]
        return self.call(f"{call.head.name}_run", first, *length)

    def _tail(self, over: Range, body: Term) -> str:
        """The bound on the sum from an index on, as a function of that index."""
        start = symbol(self.fresh(f"{self.print(over.var)}_next"))
        given, within = self.given | {integer(start), start >= over.lo}, over.enter(self.given)
        bound, needed = self._bound(1, changed(over, lo=start).of(body), given)
        if not nonnegative(body, within):
            zero, signed = self._bound(-1, body, within)
            if zero is not ZERO or any(over.var in condition.free for condition in signed):
                raise refusal(f"{body} may be negative")
            needed |= signed
        guard = f" if {self.guard(needed)} else None" if needed else ""
        return f"lambda {start}: {self._within(over, bound)}{guard}"

    def _bound(self, side: int, term: Term, given: Conditions) -> tuple[Term, Conditions]:
        """A bound above the term (side 1) or below it, and the conditions left to test."""
        for fact in (fact for fact in self.tails if fact.relation != "="):
            this, other = (fact.lhs, fact.rhs)[::side]
            for values in guesses(this, term, {}):
                if same(replace(this, values), term, given):
                    needed = (condition.at(values) for condition in fact.conditions)
                    unmet = frozenset(c for c in needed if not holds(c, given))
                    return replace(other, values), unmet
        raise refusal(f"no theorem among the tails bounds {term}")


def _is_plain(part: Term) -> bool:
    """Arithmetic that keeps an int an int."""
    return is_integer(part) or part.head in ("symbol", "+", "*", "^")
