"""Derivatives. One exists only where its term has a value all around the point."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from .domains import first_case
from .domination import Envelope, Neighbours
from .function_table import TABLE, log
from .polynomials import coefficients
from .signs import Unmet, holds, require, whole
from .terms import (
    ONE, ZERO, Condition, Conditions, Range, Rejected, Term, add, arguments, equal, fresh,
    is_defined, multiply, replace, subterms, unbind, unfold, without,
)  # fmt: skip
from .trust import trusted

Valued = Callable[[Term, Conditions], None]  # raises unless the term has a value


def _unknown(term: Term, _: Conditions) -> None:
    raise Rejected("no rule shows that {} has a value", term)


def derivative(term: Term, var: Term, given: Conditions, valued: Valued = _unknown) -> Term:
    """Of a term that has a value; raises unless it is differentiable wherever `given` holds."""
    return _Slope(var, given, valued).of(term)


@trusted("open conditions")
def is_open(condition: Condition, var: Term, given: Conditions) -> bool:
    """A strict condition on a differentiable term holds around each point at which it holds."""
    gap = condition.left - condition.right
    if condition.relation not in ("<", "≠") or gap.height and not coefficients(gap, var):
        return False
    with suppress(Rejected):
        derivative(gap, var, given)
        return True
    return False


def around(var: Term, given: Conditions, term: Term, valued: Valued) -> Conditions:
    """Conditions that still hold when `var` moves a little, chosen with the term in mind."""
    moving = given - (others := without(var, given))
    if (kept := {item for item in moving if is_open(item, var, given)}) == moving:
        return given
    parts = [x for part in subterms(term, deep=True) if part.head != "+" for x in part.args]
    wider = [item.left < item.right + 1 for item in moving if item.relation in ("≤", "=")]
    for part in dict.fromkeys([var, *parts]):
        wider += [part > 0, part < 0] if var in part.free and part.free <= term.free else []
    for item in wider:
        with suppress(Rejected):
            valued(item.left - item.right, given)
            if holds(item, given) and is_open(item, var, given):
                kept.add(item)
    return others | kept


@dataclass(frozen=True)
class _Slope:
    var: Term
    given: Conditions
    valued: Valued

    @trusted("slopes of sums and products")
    def of(self, term: Term) -> Term:
        """Sums and products are differentiated part by part."""
        head, args = term.head, term.args
        if self.var not in term.free or term is self.var:
            return ONE if term is self.var else ZERO
        if head == "+":
            return add(*map(self.of, args))
        if head == "*":
            moving = (place for place, part in enumerate(args) if self.var in part.free)
            return add(*(multiply(*args[:n], self.of(args[n]), *args[n + 1 :]) for n in moving))
        if head == "^":
            return self._power(term)
        if head == "Derivative":
            return self._second(term)
        if head in ("Sum", "Integral"):
            return self._finite_sum(term) or self._leibniz(term)
        if is_defined(term):
            return self._defined(term)
        if head in TABLE and TABLE[head].slope and all(self.var not in x.free for x in args[:-1]):
            return self._tabled(term)
        raise Rejected("no rule differentiates {} with respect to {}", term, self.var)

    def _around(self, term: Term) -> Conditions:
        if self.valued is _unknown:  # as in `is_open`, which would come to ask itself
            _unknown(term, self.given)
        return around(self.var, self.given, term, self.valued)

    @trusted("the slope of a power")
    def _power(self, term: Term) -> Term:
        """x**y is smooth for x > 0, and for a fixed whole y wherever it has a value."""
        base, power = term.args
        if self.var in power.free or not whole(power, self.given):
            require(base > 0, self.given, "{} must be smooth", term)
        growth = term * log(base) * self.of(power) if self.var in power.free else ZERO
        if self.var not in base.free:
            return growth
        return growth + power * base ** (power - 1) * self.of(base)

    @trusted("the chain rule")
    def _tabled(self, call: Term) -> Term:
        """g(h) has the slope g'(h)·h', with g' from the table."""
        cases = TABLE[call.head].slope
        if outer := first_case(cases, call, self.given):
            return outer * self.of(call.args[-1])
        wanted = (condition.at(arguments(call)) for condition in cases[-1].where)
        raise Unmet(next(c for c in wanted if not holds(c, self.given)), "{} must be smooth", call)

    @trusted("the slope of a definition")
    def _defined(self, call: Term) -> Term:
        """A function has the slope of its body, if its arguments stay within its domain."""
        for condition in (item.at(arguments(call)) for item in call.head.domain):
            if self.var in condition.free:
                if condition.relation not in ("<", "≤", "≠"):
                    raise Rejected("{} has no values around those where {}", call, condition)
                strict = condition._replace(relation=condition.relation.replace("≤", "<"))
                require(strict, self.given, "{} must have values all around", call)
                self.of(condition.right - condition.left)
        for name, argument in arguments(call).items():
            if name not in call.head.body.free:
                self.of(argument)
        return self.of(unfold(call))

    @trusted("higher derivatives")
    def _second(self, term: Term) -> Term:
        """A derivative has the slope of its formula, if that holds all around the point."""
        body, other = term.args
        near = self._around(body)
        self.valued(term, near)
        return self.of(derivative(body, other, near, self.valued))

    @trusted("the slope of a sum")
    def _finite_sum(self, term: Term) -> Term | None:
        """A sum over a fixed finite range is differentiated term by term."""
        over, body = unbind(term)
        if over.kind == "Sum" and self.var in over.lo.free | over.hi.free:
            raise Rejected("{} has no values between those at whole ends", term)
        if over.kind != "Sum" or len(over.ends) < 2:
            return None
        return over.of(derivative(body, self.var, over.enter(self.given), self.valued))

    @trusted(
        "Leibniz's rule",
        "the body has a value on a range that holds all those nearby",
        "one integrable bound holds there for its slope",
        "ends that move are apart",
    )
    def _leibniz(self, term: Term) -> Term:
        """A sum or an integral is differentiated under the sign, and each end that moves adds to
        that.
        """
        over, body = unbind(term)
        near = self._around(term)
        others = Neighbours(self.var, near, (term, over.var))
        hull = Range(over.kind, over.var, others.moved(over.lo), others.moved(over.hi))
        apart: set[Condition] = set()
        if hull != over and len(over.ends) == 2:
            require(over.lo < over.hi, self.given, "{} must be smooth", term)
            apart = {hull.lo < hull.hi}
        self.valued(hull.of(body), others.conditions() | apart)
        ends = self._end(body, over, over.hi) - self._end(body, over, over.lo)
        if self.var not in body.free:
            return ends
        self.valued(body, inside := hull.enter(others.conditions() | apart))
        inner = derivative(body, self.var, inside, self.valued)
        self.valued(inner, inside)
        envelope = Envelope(self.var, over.var, inside, lambda factor, _: [others.moved(factor)])
        for bound in envelope.of(inner):
            try:
                self.valued(hull.of(bound), others.conditions() | apart)
            except Rejected:
                raise Rejected("no rule differentiates {} term by term", term) from None
        return over.of(inner) + ends

    @trusted("an end in Leibniz's rule")
    def _end(self, body: Term, over: Range, end: Term) -> Term:
        """An end that moves adds the body there, if that is continuous, times its own speed."""
        if self.var not in end.free:
            return ZERO
        u = fresh(over.var, [body, end, *self.given])
        derivative(replace(body, {over.var: u}), u, self.given | {equal(u, end)}, self.valued)
        self.valued(edge := replace(body, {over.var: end}), self.given)
        return self.of(end) * edge
