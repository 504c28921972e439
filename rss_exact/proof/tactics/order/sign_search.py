"""Inequalities: from known bounds, factor by factor, term by term, or by the sign of a slope."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace as changed
from functools import partial
from itertools import permutations

from flint import fmpq

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import (
    TABLE,
    Abs,
    F,
    atan,
    cos,
    erf,
    exp,
    gamma,
    log,
    sin,
    v,
)
from rss_exact.proof.kernel.limits import finite_limit
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import cancelled, coefficients, expanded, factors, monomials
from rss_exact.proof.kernel.signs import holds, nonnegative, nonzero, positive
from rss_exact.proof.kernel.terms import (
    ONE, OO, ZERO, Approach, Condition, Range, Rejected, Term, add, fresh, integer, multiply,
    number, operands, replace, split_coefficient, split_power, symbol, unbind,
)  # fmt: skip
from rss_exact.proof.language import conditions
from rss_exact.proof.language.points import fails_early
from rss_exact.proof.language.vocabulary import alpha, surplus
from rss_exact.proof.tactics.algebra.closing import (
    edges,
    equal,
    forms,
    linear_groups,
    merged,
    modulus,
)
from rss_exact.proof.tactics.matching import bounds_on, by_lemma, instance
from rss_exact.proof.tactics.rewriting import (
    Goal, atoms, attempt, calls, questions, reflexive, spend, trying,
)  # fmt: skip
from rss_exact.proof.tactics.working_out import evaluate
from rss_exact.proof.theory import library

Factors = tuple[tuple[Term, fmpq], ...]
DEPTH = 3
COST = 150  # of one question about a sign, in attempts
MOST_MODULI = 4
# The lemmas that bound an atom, by its head or by its name.
BOUNDS = {
    F: ("F-order", "F-bounds"),
    v: ("loss-order",),
    surplus: ("loss-order",),
    exp: ("exp-order",),
    log: ("log-order",),
    cos: ("cos-order",),
    sin: ("sin-order",),
    "^": ("power-order",),
    "pg": ("g-sign",),
    "p": ("p-sign",),
    "EK": ("cycle-length-sign",),
    "beta": ("beta-monotone", "beta-range"),
}


def ordered(goal: Goal) -> Fact:
    given = slim(goal.given, goal.left, goal.right)
    if holds(goal.statement, given.facts):
        return rules.compare(goal.statement, given)
    depth = 0 if fails_early(goal.statement, given.conditions) else DEPTH
    sign = _Sign(goal.relation, goal.hints, depth).of(goal.right - goal.left, given)
    if not sign:
        raise Rejected("the difference has no known sign", difference=goal.right - goal.left)
    return rules.compare(goal.statement, given.knowing(sign))


def slim(given: Context, *terms: Term) -> Context:
    """Without the equations, which slow the elimination down, but knowing that terms exist."""
    bounds = (lemma for lemma in given.lemmas if lemma.relation != "=")
    return Context(given.conditions, (*bounds, *(reflexive(term, given) for term in terms)))


def _factorings(term: Term, given: Context) -> Iterator[tuple[fmpq, Factors]]:
    """First only what all terms share, which keeps the rest linear in its atoms."""
    pieces = [set(operands(monomial, "*")) for monomial in monomials(term)]
    if shared := multiply(*set.intersection(*pieces or [set()])):
        parts = [(x, fmpq(n)) for x, n in map(split_power, operands(shared, "*")) if x is not ONE]
        yield fmpq(1), (*parts, (expanded(term / shared), fmpq(1)))
    yield from dict.fromkeys([factors(term), factors(normal(term, given.facts))])


@dataclass(frozen=True)
class _Sign:
    """A search for a proof of 0 ≤ term, or 0 < term."""

    relation: str
    hints: tuple[Fact, ...]
    depth: int

    def of(self, term: Term, given: Context) -> Fact | None:
        spend(COST)
        with trying():
            if found := self._bounded(term, given):
                return found
            if self.depth and fails_early(Condition(self.relation, ZERO, term), given.conditions):
                return None
            is_triangle = self.depth and any(x.height for x in calls(term, Abs))
            if is_triangle and (found := attempt(self._unsigned)(term, given)):
                return found
            stages = list(forms(term, given))
            searches = [self._bounded, self._factored, self._termwise][: 3 if self.depth else 1]
            plans = [(search, form) for form in stages for search in searches]
            if self.depth:
                plans += [(self._monotone, stages[0]), (self._unsigned, stages[0])]
                plans += [(self._squared, stages[-1]), (self._sloped, stages[0])]
                plans += [(self._transformed, stages[0])]
            for search, form in plans[1:]:
                with trying():
                    if found := search(form.rhs, given.knowing(form)):
                        return rules.rewrite(found, given, rules.flip(form, given))
        return None

    def _deeper(self, relation: str | None = None) -> "_Sign":
        return _Sign(relation or self.relation, self.hints, self.depth - 1)

    def _concluded(self, term: Term, given: Context, *facts: Fact) -> Fact | None:
        statement, known = Condition(self.relation, ZERO, term), given.knowing(*facts)
        return (
            rules.compare(statement, slim(known, term)) if holds(statement, known.facts) else None
        )

    def _via(self, term: Term, other: Term, given: Context, search: Callable) -> Fact | None:
        found = search(other, given)
        return found and rules.rewrite(found, given, equal(other, term, given.knowing(found)))

    def _bounded(self, term: Term, given: Context) -> Fact | None:
        if found := self._concluded(term, given):
            return found
        keys = dict.fromkeys(
            key for x in atoms(term) for key in (x.head, getattr(x.head, "name", ""))
        )
        names = dict.fromkeys(name for key in keys for name in BOUNDS.get(key, ()))
        if any(calls(atom, alpha, deep=True) for atom in atoms(term)):
            names["alpha-order"] = None
        lemmas = [*self.hints, *(fact for name in names for fact in library(name))]
        with questions():  # most of these bounds are beside the point, and so are their conditions
            bounds = [x for e in lemmas if e.relation != "=" for x in bounds_on(term, e, given)]
        return self._concluded(term, given, *bounds) if bounds else None

    def _monotone(self, term: Term, given: Context) -> Fact | None:
        """Two values of a monotone function are ordered as its arguments are."""
        for lower, upper in permutations((x for x in atoms(term) if x.head in TABLE), 2):
            if lower.head is upper.head and lower.args[:-1] == upper.args[:-1]:
                for sign in dict.fromkeys(trend.sign for trend in TABLE[lower.head].trends):
                    rise = sign * (upper.args[-1] - lower.args[-1])
                    if fails_early(rise >= 0, given.conditions):
                        continue
                    with trying():
                        if order := self._deeper().of(rise, given):
                            bound = rules.monotone(lower, upper, slim(given.knowing(order)))
                            if found := self._concluded(term, given, bound):
                                return found
                            scale = replace(term, {upper: ONE, lower: ZERO})
                            if factor := self._deeper().of(scale, given):
                                product = scale * (upper - lower)
                                known = given.knowing(bound, factor)
                                return self._via(term, product, known, self._concluded)
        return None

    def _unsigned(self, term: Term, given: Context) -> Fact | None:
        """|x| is x or -x, and a step 1 or 0. With `_termwise`, this is the triangle inequality."""
        steps = (x for x in calls(term, F) if x.args[0] is ZERO)
        kinks = sorted([*calls(term, Abs), *steps], key=lambda x: x.height)
        if not kinks or len(kinks) > MOST_MODULI:
            return None
        question, branches = kinks[-1].args[-1] >= 0, []
        for case in (question, question.negated):
            inner = given.supposing(case)
            if not (plain := modulus(kinks[-1], inner) or edges(kinks[-1], inner)):
                return None
            same = rules.rewrite(reflexive(term, inner), inner, plain)
            if not (found := self.of(same.rhs, inner.knowing(same))):
                return None
            branches.append(rules.rewrite(found, inner, rules.flip(same, inner)))
        return rules.cases(question, branches[0], branches[1], given)

    def _transformed(self, term: Term, given: Context) -> Fact | None:
        """Two sides that are not negative are ordered as their powers are, and their logarithms."""
        parts = operands(expanded(term), "+")
        upper = add(*(part for part in parts if split_coefficient(part)[0] > 0))
        lower = expanded(upper - term)
        if ZERO in (upper, lower) or self.depth < DEPTH - 1:
            return None
        roots = [x.args[1].value.q for x in calls(term, "^") if x.args[1].head == "number"]
        if (count := max([*roots, 2 if calls(term, Abs) else 1])) > 1:
            gap = cancelled(upper**count - lower**count)
            signs = [self._deeper("≤").of(side, given) for side in (upper, lower)]
            if all(signs) and (sign := self._deeper().of(gap, given)):
                known = given.knowing(*filter(None, signs), sign)
                values = {symbol("x"): lower, symbol("y"): upper, symbol("n"): number(count)}
                for fact in library("root-order")[self.relation == "<" :][:1]:
                    ordered_powers = self._via(
                        upper**count - lower**count, gap, known, self._concluded
                    )
                    bound = instance(
                        fact, values, slim(known.knowing(*filter(None, [ordered_powers])))
                    )
                    return self._concluded(term, given, bound)
        moving = [x for x in atoms(term) if x.head is exp or x.head == "^" and x.args[1].free]
        if moving and all(positive(side, given.facts) for side in (upper, lower)):
            low, high = (normal(log(side), given.facts) for side in (lower, upper))
            if sign := self._deeper().of(high - low, given):
                bound = rules.monotone(exp(low), exp(high), slim(given.knowing(sign)))
                return self._via(term, exp(high) - exp(low), given.knowing(bound), self._concluded)
        return None

    def _factored(self, term: Term, given: Context) -> Fact | None:
        for content, parts in _factorings(term, given):
            if [count for _, count in parts] != [1]:
                with trying():
                    if found := self._product(term, content, parts, given):
                        return found
        return None

    def _product(self, term: Term, content: fmpq, parts: Factors, given: Context) -> Fact | None:
        signs, product = [], number(content)
        for base, count in parts:
            search = self._deeper("<" if count < 0 else None)
            plain = [
                x for x in (base, -base) if holds(Condition(search.relation, ZERO, x), given.facts)
            ]
            if not plain and (count.p % 2 or search.relation == "<"):
                if not (sign := search.of(base, given) or search.of(-base, given)):
                    return None
                signs.append(sign)
            product *= base ** number(count)
        return self._via(term, product, given.knowing(*signs), self._concluded)

    def _termwise(self, term: Term, given: Context) -> Fact | None:
        for group in linear_groups(term, given):
            rest = expanded(replace(term, {part: ZERO for _, part in group}))
            for parts, remainder, units, scale in self._groupings(group, rest, given):
                together = merged(parts, known := given.knowing(*units))
                if found := self._summed(together.rhs, remainder, known := known.knowing(together)):
                    found = rules.rewrite(found, given, rules.flip(together, known))
                    back = rules.algebra(found.rhs, term, known, *units, scale=scale)
                    return rules.rewrite(found, given, back)
        return None

    def _summed(self, binder: Term, rest: Term, given: Context) -> Fact | None:
        """For binder + rest; one of the two must be as strict as the whole."""
        over, body = unbind(binder)
        for inner, outer in dict.fromkeys([(self.relation, "≤"), ("≤", self.relation)]):
            others = self._deeper(outer).of(rest, given)
            sign = others and changed(self, relation=inner).of(body, given.within(over, body))
            if others and sign:
                return self._added(rules.termwise(over, sign, given), others, given)
        return None

    def _added(self, termwise: Fact, other: Fact, given: Context) -> Fact:
        zero = rules.linearity(unbind(termwise.lhs)[0], [], given)
        statement = Condition(self.relation, ZERO, termwise.rhs + other.rhs)
        return rules.compare(statement, Context(given.conditions, (termwise, zero, other)))

    def _groupings(
        self, group: list, rest: Term, given: Context
    ) -> Iterator[tuple[list, Term, list[Fact], Term]]:
        """What is compared term by term. A sum whose value is known can take in the rest too."""
        yield group, rest, [], ZERO
        scale, (over, body) = group[0][0], unbind(group[0][1])
        if rest is ZERO:
            return
        for weight in calls(body, alpha)[:1]:
            if unit := by_lemma("Sum", "alpha-sum")(over.of(weight), given):
                yield [*group, (rest, unit.lhs)], ZERO, [unit], rest
        # Without its bounded factors; and then without any.
        factors = operands(body, "*")
        kept = multiply(*(x for x in factors if not calls(x, cos, sin, erf, atan, F)))
        for weight in dict.fromkeys([kept, *[ONE] * (len(over.ends) == 2)]):
            with questions():
                unit = None if weight is body else evaluate(over.of(weight), given)
            if unit and not unit.rhs.height and nonzero(unit.rhs, given.facts):
                share = cancelled(rest / unit.rhs)
                yield [*group, (share, unit.lhs)], ZERO, [unit], share
            elif unit and not unit.rhs.height:
                for share in (scale, -scale):
                    yield (
                        [*group, (share, unit.lhs)],
                        expanded(rest - share * unit.rhs),
                        [unit],
                        share,
                    )

    def _squared(self, term: Term, given: Context) -> Fact | None:
        """Complete the square."""
        for var in sorted(term.free, key=str):
            line = coefficients(term, var) or ()
            if len(line) == 3 and positive(line[2], given.facts):
                square = line[2] * (var + line[1] / line[2] / 2) ** 2
                if rest := self._deeper().of(cancelled(term - square), given):
                    known = rest, rules.compare(square >= 0, slim(given))
                    bound = Condition(self.relation, ZERO, square + rest.rhs)
                    found = rules.compare(bound, Context(given.conditions, known))
                    return rules.rewrite(found, given, equal(found.rhs, term, given))
        return None

    def _sloped(self, term: Term, given: Context) -> Fact | None:
        """The value at an end of a variable's range, plus the integral of a slope of one sign."""
        moving = frozenset().union(*(x.args[-1].free for x in calls(term, "^", *TABLE)))
        for var in sorted(moving & term.free, key=str):
            if integer(var) in given.conditions or any(var in x.free for x in calls(term, gamma)):
                continue
            ends = dict.fromkeys([*conditions.edges(var, given.conditions), ZERO, ONE, OO])
            for end in ends:
                with trying():
                    if found := self._from_end(term, var, end, given):
                        return found
            if self.depth == DEPTH and (found := attempt(partial(self._arched, var))(term, given)):
                return found
        return None

    def _arched(self, var: Term, term: Term, given: Context) -> Fact | None:
        """It rises from the lower end for as long as a falling factor of its slope is positive."""
        ends = conditions.edges(var, given.conditions)
        lo, hi = (
            next((x for x in ends if nonnegative(sign * (var - x), given.facts)), OO)
            for sign in (1, -1)
        )
        if lo is OO or not all(self._at_end(term, var, end, given) for end in (lo, hi)):
            return None
        _, parts = factors(rules.rate_of_change(Range("Integral", var, lo, hi), term, given))
        open_parts = [x for x, _ in parts if var in x.free and not nonzero(x, given.facts)]
        for turn in (sign * x for x in open_parts[:1] for sign in (1, -1)):
            rising, falling = (given.supposing(case) for case in (turn >= 0, turn < 0))
            with trying(), questions():
                up = self._from_end(term, var, lo, rising, turn)
                down = up and self._from_end(term, var, hi, falling, turn)
                if up and down:
                    return rules.cases(turn >= 0, up, down, given)
        return None

    def _at_end(self, term: Term, var: Term, end: Term, given: Context) -> Fact | None:
        there = replace(term, {var: end}) if end is not OO else None
        there = there or finite_limit(term, Approach(var, OO), given.facts)
        with questions():
            plain = _Sign("≤", self.hints, 0)
            return plain.of(there, given) or plain.of(normal(there, given.facts), given)

    def _from_end(
        self, term: Term, var: Term, end: Term, given: Context, falling: Term | None = None
    ) -> Fact | None:
        upward = end is not OO and nonnegative(var - end, given.facts)
        if not (start := self._at_end(term, var, end, given)):
            return None
        t = fresh(symbol("t"), [term, *given.conditions])
        over = Range("Integral", t, *((end, var) if upward else (var, end)))
        ends = rules.fundamental(over, replace(term if upward else -term, {var: t}), given)
        within = given.within(over, rate := ends.lhs.args[0])
        if falling:
            drop = (replace(falling, {var: t}) - falling) * (1 if upward else -1)
            if not (order := self._deeper("≤").of(drop, within)):
                return None
            within = within.knowing(order)
        if not (sign := self._deeper().of(rate, within)):
            return None
        given = given.knowing(ends)
        found = self._added(rules.termwise(over, sign, given), start, given)
        return rules.rewrite(found, given, rules.algebra(found.rhs, term, given, ends))
