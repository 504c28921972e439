"""Inequalities: from known bounds, factor by factor, term by term, or by the sign of a slope."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace as changed
from functools import partial
from itertools import permutations

from flint import fmpq

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import TABLE, Abs, F, atan, cos, erf, gamma, sin
from rss_exact.proof.kernel.limits import finite_limit
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import (
    cancelled, coefficients, expanded, factors, monomials,
)  # fmt: skip
from rss_exact.proof.kernel.signs import holds, nonnegative, nonzero, positive, spelled_out
from rss_exact.proof.kernel.terms import (
    ONE, OO, ZERO, Approach, Condition, Range, Rejected, Term, fresh, integer, multiply, number,
    operands, replace, split_power, symbol, unbind,
)  # fmt: skip
from rss_exact.proof.language import conditions
from rss_exact.proof.language.points import fails_at_a_glance, fails_early
from rss_exact.proof.language.vocabulary import alpha
from rss_exact.proof.tactics.algebra.closing import (
    edges, equal, forms, linear_groups, merged, modulus,
)  # fmt: skip
from rss_exact.proof.tactics.attempts import (
    MOST_ATTEMPTS, at_most, attempt, questions, renew_deep_attempts, size, spend, trying,
)  # fmt: skip
from rss_exact.proof.tactics.matching import by_lemma
from rss_exact.proof.tactics.algebra.arithmetic import restated, slim, total
from rss_exact.proof.tactics.order.bounds import from_lemmas, monotone
from rss_exact.proof.tactics.order.obvious import obvious
from rss_exact.proof.tactics.order.structure import by_undoing
from rss_exact.proof.tactics.rewriting import Goal, atoms, calls, reflexive
from rss_exact.proof.tactics.working_out import evaluate

Factors = tuple[tuple[Term, fmpq], ...]
DEPTH = 3
COST, COST_OF_A_PART = 120, 7  # of a question about a sign, in attempts
LONGEST = MOST_ATTEMPTS // 3  # one pass leaves room for the plans after it
MOST_MODULI = 4
BRIEFLY = 4000  # attempts at what is obvious, for a question within the search


def ordered(goal: Goal) -> Fact:
    given = slim(goal.given, goal.left, goal.right)
    if holds(goal.statement, given.facts):
        return rules.compare(goal.statement, given)
    sign = next(filter(None, _searches(goal, given)), None)
    if not sign:
        raise Rejected("the difference has no known sign", difference=goal.right - goal.left)
    return rules.compare(goal.statement, given.knowing(sign))


def _searches(goal: Goal, given: Context) -> Iterator[Fact | None]:
    """The cheap ones first."""
    gap, plain = goal.right - goal.left, _Sign(goal.relation, goal.hints, 0)
    yield plain.of(gap, given)
    if calls(gap, "Derivative") or fails_early(goal.statement, given.conditions):
        return
    if calls(gap, Abs):
        with questions():
            found = attempt(plain.without_moduli)(gap, given)
        yield found
    dearer = [partial(obvious, goal.statement, given, goal.hints)]
    dearer += [partial(plain.in_depth, gap, given)]
    yield from (search() for search in (dearer[::-1] if _needs_calculus(gap) else dearer))


def _needs_calculus(term: Term) -> bool:
    return any(x.head not in ("^", *TABLE) for x in atoms(spelled_out(term)))


def _is_in_vain(relation: str, term: Term, given: Context) -> bool:
    return fails_at_a_glance(Condition(relation, ZERO, term), given.conditions)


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
    answers: dict[tuple, Fact | None] = field(default_factory=dict)  # that every depth asks for

    def of(self, term: Term, given: Context) -> Fact | None:
        spend(COST + COST_OF_A_PART * size(term))
        with trying():
            if found := self._bounded(term, given):
                return found
            if self.depth and _is_in_vain(self.relation, term, given):
                return None
            is_triangle = self.depth and any(x.height for x in calls(term, Abs))
            if is_triangle and (found := attempt(self._unsigned)(term, given)):
                return found
            stages = list(forms(term, given))
            searches = [self._bounded, self._factored, self._termwise][: 3 if self.depth else 1]
            plans = [(search, form) for form in stages for search in searches]
            if self.depth:
                plans += [(self._monotone, stages[0]), (self._unsigned, stages[0])]
                plans += [(self._obvious, form) for form in dict.fromkeys([stages[0], stages[-1]])]
                plans += [(self._completed, stages[-1])]
                plans += [(self._sloped, stages[0]), (self._undone, stages[0])]
            for search, form in plans[1:]:
                with trying():
                    if found := search(form.rhs, given.knowing(form)):
                        return rules.rewrite(found, given, rules.flip(form, given))
        return None

    def in_depth(self, term: Term, given: Context) -> Fact | None:
        """Ever deeper, so that no long and vain plan stands before a short proof."""
        for depth in range(1, DEPTH + 1):
            with at_most(LONGEST, deep=depth == DEPTH):
                if found := changed(self, depth=depth).of(term, given):
                    if depth == DEPTH:
                        renew_deep_attempts()
                    return found
        return None

    def without_moduli(self, term: Term, given: Context) -> Fact | None:
        """A brief search in each case of their signs."""
        if calls(term, Abs):
            return self._unsigned(term, given, self.without_moduli)
        return self.of(term, given) or self._obvious(term, given, 3 * BRIEFLY)

    def _deeper(self, relation: str | None = None) -> "_Sign":
        return changed(self, relation=relation or self.relation, depth=self.depth - 1)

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
        bounds = from_lemmas(term, given, self.hints)
        return self._concluded(term, given, *bounds) if bounds else None

    def _search(self, relation: str, term: Term, given: Context) -> Fact | None:
        if _is_in_vain(relation, term, given):
            return None
        return self._deeper(relation).of(term, given)

    def _obvious(self, term: Term, given: Context, attempts: int = BRIEFLY) -> Fact | None:
        if term.height:
            return None
        statement = Condition(self.relation, ZERO, term)
        if (key := (statement, given.conditions, given.facts, attempts)) not in self.answers:
            self.answers[key] = obvious(statement, given, self.hints, attempts)
        return self.answers[key]

    def _monotone(self, term: Term, given: Context) -> Fact | None:
        """The calculus may be needed for the order of two arguments."""
        for lower, upper in permutations((x for x in atoms(term) if x.head in TABLE), 2):
            if bound := monotone(self.relation, lower, upper, given, self._search):
                known = given.knowing(bound)
                if found := self._concluded(term, known) or self._obvious(term, known):
                    return found
        return None

    def _completed(self, term: Term, given: Context) -> Fact | None:
        """A square, and a rest. Products miss it where the coefficients are functions."""
        for var in sorted(term.free, key=str):
            line = coefficients(term, var) or ()
            if len(line) == 3 and positive(line[2], given.facts):
                square = line[2] * (var + line[1] / line[2] / 2) ** 2
                if rest := self._deeper().of(cancelled(term - square), given):
                    both = total(given, rules.compare(square >= 0, slim(given)), rest)
                    return restated(both, self.relation, term, given)
        return None

    def _undone(self, term: Term, given: Context) -> Fact | None:
        if self.depth < DEPTH - 1:
            return None
        found = by_undoing(self.relation, expanded(term), given, self._search)
        return found and restated(found, self.relation, term, given)

    def _unsigned(self, term: Term, given: Context, search: Callable | None = None) -> Fact | None:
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
            if not (found := (search or self.of)(same.rhs, inner.knowing(same))):
                return None
            branches.append(rules.rewrite(found, inner, rules.flip(same, inner)))
        return rules.cases(question, branches[0], branches[1], given)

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
                likely = (x for x in (base, -base) if not _is_in_vain(search.relation, x, given))
                if not (sign := next(filter(None, (search.of(x, given) for x in likely)), None)):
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
        if _is_in_vain("≤", there, given):
            return None
        if (key := (there, given.conditions, given.facts)) not in self.answers:
            with questions():
                plain = partial(changed(self, relation="≤", depth=0).of, given=given)
                self.answers[key] = plain(there) or plain(normal(there, given.facts))
        return self.answers[key]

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
        if _is_in_vain(self.relation, rate, within):
            return None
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
