"""Applying a rule throughout a term, and chaining the results."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from rss_exact.proof.kernel import derivatives, rules
from rss_exact.proof.kernel.domains import settled
from rss_exact.proof.kernel.existence import has_value, require_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import TABLE, binomial, exp, log, rf
from rss_exact.proof.kernel.polynomials import cancelled, monomials
from rss_exact.proof.kernel.signs import holds
from rss_exact.proof.kernel.terms import (
    CLOSED, Condition, Range, Term, approach_of, arguments, is_abbreviation, is_defined,
    operands, replace, split_power, subterms, unbind,
)  # fmt: skip
from rss_exact.proof.language.conditions import in_order
from rss_exact.proof.tactics.attempts import Rule, ask, attempt, trying
from rss_exact.proof.theory import library

NO_RULE = "no rule shows that the two sides are equal"


@dataclass(frozen=True)
class Goal:
    relation: str
    left: Term
    right: Term
    given: Context
    hints: tuple[Fact, ...] = ()  # the theorems that the author named

    @property
    def statement(self) -> Condition:
        return Condition(self.relation, self.left, self.right)


Prover = Callable[[Goal], Fact]


def reflexive(term: Term, given: Context) -> Fact:
    return rules.algebra(term, term, given)


def knowing_the_ends(over: Range, given: Context) -> Context:
    """The kernel sees that u > 0 for u > x**c only if it is told the sign of that end."""
    for end in (x for x in over.ends if x.free and not _is_linear(x)):
        if has_value(end, given.facts, given.known):
            signs = [c for c in (end > 0, end < 0, end >= 0, end <= 0) if holds(c, given.facts)]
            given = given.knowing(*(rules.compare(c, given) for c in signs[:1]))
            ask(*([] if signs else [end > 0, end >= 0]))
    return given


def _is_linear(term: Term) -> bool:
    return not any(monomial.args for monomial in monomials(term))


def then(fact: Fact, rule: Rule, given: Context) -> Fact:
    """Go on with the right-hand side, if the rule applies to it."""
    found = rule(fact.rhs, given.knowing(fact))
    return rules.rewrite(fact, given, found) if found else fact


def join(first: Fact, second: Fact, given: Context) -> Fact:
    """Transitivity."""
    if second.relation == "=":
        return rules.rewrite(first, given, second)
    relation = "<" if "<" in (first.relation, second.relation) else "≤"
    statement = Condition(relation, first.lhs, second.rhs)
    return rules.compare(statement, Context(given.conditions, (first, second)))


def through(goal: Goal, left: Fact | None, right: Fact | None, prover: Prover) -> Fact:
    """Prove the goal for what its sides have been shown to equal."""
    given = goal.given.knowing(*filter(None, (left, right)))
    sides = (left.rhs if left else goal.left, right.rhs if right else goal.right)
    middle = prover(Goal(goal.relation, *sides, given, goal.hints))
    if right:
        middle = rules.rewrite(middle, goal.given, rules.flip(right, goal.given))
    return join(left, middle, goal.given) if left else middle


def by_equations(goal: Goal, proof: Fact, equations: list[Fact]) -> Fact:
    """The goal, from a proof of what the equations rewrite it to."""
    given = goal.given.knowing(proof, *equations)
    left, right = (
        rules.rewrite(reflexive(x, given), given, *equations) for x in goal.statement[1:]
    )
    return through(goal, left, right, lambda _: proof)


def on_both_sides(rule: Rule, goal: Goal) -> tuple[Fact | None, Fact | None]:
    left = rule(goal.left, goal.given)
    return left, rule(goal.right, goal.given.knowing(left) if left else goal.given)


def after(rule: Rule, goal: Goal, prover: Prover) -> Fact | None:
    """Prove the goal for what the rule makes of its sides, if it applies to one."""
    sides = on_both_sides(attempt(rule), goal)
    return through(goal, *sides, prover) if any(sides) else None


def everywhere(
    rule: Rule, term: Term, given: Context, *, enter: bool = True, inside_first: bool = False
) -> Fact | None:
    """One pass of the rule over the term. A binder that it does not rewrite is entered."""
    deeper = throughout(rule, inside_first=inside_first)
    equations: dict[Term, Fact | None] = {}

    def visit(part: Term) -> None:
        if part in equations or part.head == "number":
            return
        closed = part.head in CLOSED
        found = None if inside_first and closed else rule(part, given)
        if not found and closed and enter:
            found = attempt(inside(deeper))(part, given)
        if inside_first and closed:
            found = then(found, rule, given) if found else rule(part, given)
        equations[part] = found
        for argument in () if found or closed else part.args:
            visit(argument)

    visit(term)
    found = [fact for fact in equations.values() if fact]
    if not found or found[0].lhs is term:
        return found[0] if found else None
    return rules.rewrite(reflexive(term, given.knowing(*found)), given, *found)


def throughout(rule: Rule, *, enter: bool = True, inside_first: bool = False) -> Rule:
    return lambda term, given: everywhere(rule, term, given, enter=enter, inside_first=inside_first)


def repeated(rule: Rule) -> Rule:
    def again(term: Term, given: Context) -> Fact | None:
        result = rule(term, given)
        while result and (later := then(result, rule, given)).rhs is not result.rhs:
            result = later
        return result

    return again


def inside(rule: Rule) -> Rule:
    """Apply the rule to the body of a binder or of a limit, or to what is differentiated."""

    def entered(term: Term, given: Context) -> Fact | None:
        if term.head == "Derivative":
            body, var = term.args
            inner = rule(body, around(var, given, body))
            return inner and rules.differentiate(inner, var, given)
        if term.head == "Limit":
            approach, body = approach_of(term)
            if not (inner := rule(body, rules.near(approach, given, body))):
                return None
            with trying():
                given = given.knowing(rules.limit(approach.of(inner.rhs), given))
            return rules.limitwise(approach, inner, given)
        if term.head == "If":
            return None
        over, body = unbind(term)
        within = given.within(over, body)
        if not has_value(body, within.facts, within.known) and term.head == "Sum":
            with trying():
                within = within.knowing(rules.summand(term, given))
        inner = rule(body, within)
        return inner and rules.termwise(over, inner, given)

    return entered


def around(var: Term, given: Context, term: Term) -> Context:
    """What still holds when the variable moves a little."""
    kept = derivatives.around(var, given.conditions, term, require_value)
    return Context(kept, tuple(lemma for lemma in given.lemmas if lemma.conditions <= kept))


def definition(term: Term, given: Context) -> Fact | None:
    return rules.define(term, given) if is_defined(term) else None


def _abbreviation(term: Term, given: Context) -> Fact | None:
    if is_abbreviation(term) or settled(term, given.facts):
        return rules.define(term, given)
    if term.head == "If":
        ask(term.args[0] > 0)
    for case in TABLE[term.head].values if term.head in TABLE and term.head.either else ():
        ask(*(condition.at(arguments(term)) for condition in case.where))
    return reflected(term, given)


def reflected(term: Term, given: Context) -> Fact | None:
    """rf and binomial where no formula of the table applies, as a Γ in it has no value."""
    for fact in library("reflection") if term.head in (rf, binomial) else ():
        if fact.lhs.head is term.head and not settled(term, given.facts):
            values = dict(zip(fact.lhs.args, term.args, strict=True))
            needed = [condition.at(values) for condition in in_order(fact.conditions)]
            if all(holds(condition, given.facts) for condition in needed):
                return rules.instantiate(fact, values, given)
            ask(*needed)
    return None


spell_out = repeated(throughout(_abbreviation, enter=False))


def with_powers(term: Term, var: Term | None = None) -> Term:
    """A normal form has exp(a·log x) for x**a, which hides the power from the other rules."""
    powers = {}
    for call in calls(term, exp):
        logs = [part for part in operands(call.args[0], "*") if part.head is log]
        for factor in sorted(logs, key=lambda x: var in x.free)[-1:]:
            powers[call] = factor.args[0] ** cancelled(call.args[0] / factor)
    return with_powers(replace(term, powers), var) if powers and var else replace(term, powers)


@cache
def atoms(term: Term) -> tuple[Term, ...]:
    """The outermost parts that are not arithmetic."""
    if term.head in ("+", "*") or split_power(term)[0] is not term:
        return tuple(dict.fromkeys(atom for part in term.args for atom in atoms(part)))
    return (term,) if term.args else ()


@cache
def calls(term: Term, *heads: object, deep: bool = False) -> tuple[Term, ...]:
    return tuple(dict.fromkeys(part for part in subterms(term, deep) if part.head in heads))
