"""What a step may give as its reason, in `by=`. A tactic works on the goal and hands it on.

After the last one, `automatic` finishes the step. A reason that finds nothing to do is passed over.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from sympy import Expr, Symbol
from sympy.logic.boolalg import Boolean

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.signs import holds
from rss_exact.proof.kernel.terms import BINDERS, ONE, Rejected, Term, symbol, unbind
from rss_exact.proof.language.notation import as_in_the_paper as text
from rss_exact.proof.language.sympy_functions import Named
from rss_exact.proof.language.theorems import Theorem
from rss_exact.proof.language.translation import read_condition, read_term
from rss_exact.proof.tactics.algebra.closing import pin
from rss_exact.proof.tactics.attempts import Rule, attempt, trying
from rss_exact.proof.tactics.automatic import by_cases, established, solve, unfolding
from rss_exact.proof.tactics.search import searched_for
from rss_exact.proof.tactics.calculus.binders import by_primitive, distribute, swap
from rss_exact.proof.tactics.calculus.induction import induct, steps_from
from rss_exact.proof.tactics.calculus.integration import integral
from rss_exact.proof.tactics.calculus.limits import compared, under_limits
from rss_exact.proof.tactics.calculus.substitution import substitution
from rss_exact.proof.tactics.matching import apply, bounds_on, instance, isolated
from rss_exact.proof.tactics.rewriting import Goal, Prover, after, definition, through, throughout
from rss_exact.proof.theory import Circular, Claim, Part, Unproved
from rss_exact.system.time_limits import OutOfTime

Reason = object  # a tactic, a claim, a theorem, a function with a body, or a list of these


@dataclass(frozen=True)
class Tactic:
    name: str
    run: Callable[[Goal, Prover], Fact]  # the prover is for what it leaves
    hints: Callable[[], Sequence[Fact]] = tuple


@dataclass(frozen=True)
class Lemma:
    """Theorems used as a reason: equations rewrite both sides, inequalities become known."""

    name: str
    source: Callable[[], Sequence[Fact]]
    values: dict[str, Expr] = field(default_factory=dict)
    reverse: bool = False

    def chosen(self) -> dict[Term, Term]:
        about = {var.value for fact in self.source() for var in fact.free}
        if unknown := self.values.keys() - about:
            raise Rejected("{} has no symbol {}", self.name, min(unknown))
        return {symbol(name): read_term(value) for name, value in self.values.items()}

    def run(self, goal: Goal, rest: Prover) -> Fact:
        facts, values = self.source(), self.chosen()
        failures: list[Rejected] = []
        for fact in (fact for fact in facts if fact.relation != "="):
            found = bounds_on(goal.right - goal.left, fact, goal.given, values)
            with trying(failures):
                found = found or [instance(fact, values, goal.given)]
            goal = replace(goal, given=goal.given.knowing(*found))
        equations = [fact for fact in facts if fact.relation == "="]
        if not equations:
            return rest(goal)
        if self.reverse:
            equations = [rules.flip(fact, Context(fact.conditions)) for fact in equations]
        equations = list(map(isolated, equations))
        rule = partial(apply, equations, fixed=values, failures=failures)
        return _rewritten(self.name, throughout(rule), goal, rest, failures, both=True)


def lemma(source: Reason) -> Lemma:
    if isinstance(source, Lemma):
        return source
    if isinstance(source, Theorem):
        return Lemma(f"the lemma on {text(source.lhs)}", lambda: [source.fact])
    if isinstance(source, Claim | Part):
        return Lemma(source.id, lambda: [theorem.fact for theorem in source.theorems])
    if (function := _function(source)) is not None:
        return Lemma(f"definition of {function.printed_name()}", lambda: [_defining(function)])
    raise Rejected("{} is not a tactic, a claim, a theorem or a defined function", repr(source))


def _function(source: Reason) -> type[Named] | None:
    kind = type(source) if isinstance(source, Named) else source
    return kind if isinstance(kind, type) and issubclass(kind, Named) else None


def _defining(named: type[Named]) -> Fact:
    function = named.function()
    return rules.define(function(*function.parameters), Context(frozenset(function.domain)))


def tactics(reason: Reason) -> list[Tactic]:
    if isinstance(reason, list | tuple):
        return [tactic for part in reason for tactic in tactics(part)]
    if isinstance(reason, Tactic):
        return [reason]
    if named := _function(reason):

        def unfolded(term: Term, given: Context) -> Fact | None:
            return definition(term, given) if term.head is named.function() else None

        plain = rewriter(f"definition of {named.printed_name()}", unfolded, both=True)

        def run(goal: Goal, rest: Prover) -> Fact:
            with trying():
                if found := unfolding(goal, lambda call: call.head is named.function(), rest):
                    return found
            return plain.run(goal, rest)

        return [replace(plain, run=run)]
    found = lemma(reason)
    return [Tactic(found.name, found.run, found.source)]


def names(reason: Reason) -> str:
    return ", ".join(tactic.name for tactic in tactics(reason)) or "algebra"


def prover(reason: Reason, last: Prover = solve) -> Prover:
    """The reasons in turn, and then `last`."""
    steps = tactics(reason)

    def onward(number: int, goal: Goal) -> Fact:
        if number == len(steps):
            return last(established(goal))
        return steps[number].run(goal, partial(onward, number + 1))

    def run(goal: Goal) -> Fact:
        hints = (hint for step in steps for hint in step.hints())
        goal, failures = replace(goal, hints=(*goal.hints, *hints)), list[Rejected]()
        with trying(failures):
            return onward(0, goal)
        if steps and last is solve:
            with trying():  # a reason may need the value of a symbol that has only one
                if found := after(pin, established(goal), partial(onward, 0)):
                    return found
            with trying():  # a reason may be true, and yet lead away from the goal
                return solve(goal)
        raise failures[0]

    return run


def step(goal: Goal, reason: Reason) -> Fact:
    """A reason that is of no use, or is not proved itself, does not break the step."""
    tactics(reason)  # but it has to be a reason
    try:
        return searched_for(goal, prover(reason))
    except Rejected as failure:
        if isinstance(failure, Circular) or not tactics(reason):
            raise
        usable = [tactic for tactic in tactics(reason) if _is_usable(tactic)]
        try:
            with suppress(Rejected):
                again = prover(usable) if isinstance(failure, Unproved) else solve
                return searched_for(goal, again)
        except OutOfTime as stop:
            stop.__cause__ = failure  # the author's own way has failed by then
            raise
        raise


def _is_usable(tactic: Tactic) -> bool:
    with suppress(Unproved):
        tactic.hints()
        return True
    return False


def _rewritten(
    name: str, rule: Rule, goal: Goal, rest: Prover, failures: list[Rejected], *, both: bool
) -> Fact:
    left = attempt(rule, failures)(goal.left, goal.given)
    given = goal.given.knowing(left) if left else goal.given
    right = attempt(rule, failures)(goal.right, given) if both or not left else None
    if right and not left and both:  # the right side may have shown that the left has a value
        left = attempt(rule)(goal.left, given.knowing(right))
    try:
        return through(goal, left, right, rest)
    except Rejected as failure:
        if left or right:
            raise
        with trying():
            if found := under_limits(rule, goal, rest):
                return found
        cause = f": {failures[0]}" if failures else ""
        raise Rejected("{} applies nowhere{}", name, cause, difference=failure.difference) from None


def rewriter(name: str, rule: Rule, *, both: bool = False, inside_first: bool = False) -> Tactic:
    """A tactic that applies the rule wherever it can: on the left, or failing that on the right."""

    def run(goal: Goal, rest: Prover) -> Fact:
        failures: list[Rejected] = []
        everywhere = throughout(attempt(rule, failures), inside_first=inside_first)
        return _rewritten(name, everywhere, goal, rest, failures, both=both)

    return Tactic(name, run)


def at(source: Reason, **values: Expr) -> Lemma:
    """A lemma with some of its symbols chosen, where matching cannot find them."""
    return replace(lemma(source), values=values)


def backwards(source: Reason) -> Lemma:
    """An equation used from right to left."""
    found = lemma(source)
    return replace(found, name=f"{found.name} backwards", reverse=True)


def rearranging(source: Reason) -> Tactic:
    """The step is this equation with terms moved from one side to the other."""
    found = lemma(source)

    def run(goal: Goal, rest: Prover) -> Fact:
        for scale in (ONE, -ONE) if goal.relation == "=" else ():
            with trying():
                equation = instance(found.source()[0], found.chosen(), goal.given)
                return rules.algebra(goal.left, goal.right, goal.given, equation, scale=scale)
        return rest(goal)

    return Tactic(f"rearranging {found.name}", run, found.source)


def cases(condition: Boolean, then: Reason = (), otherwise: Reason = ()) -> Tactic:
    """One reason where a comparison holds, another where it does not."""

    def run(goal: Goal, rest: Prover) -> Fact:
        question = read_condition(condition)
        options = ((question, then), (question.negated, otherwise))
        for case, reason in options:
            if holds(case, goal.given.conditions):
                return prover(reason, rest)(goal)
        first, second = (
            prover(reason, rest)(replace(goal, given=goal.given.supposing(case)))
            for case, reason in options
        )
        return rules.cases(question, first, second, goal.given)

    reasons = "; otherwise ".join(dict.fromkeys((names(then), names(otherwise))))
    return Tactic(f"cases on {text(condition)} ({reasons})", run)


def induction(var: Symbol, start: Expr, by: Reason = (), ratio: Expr = 1) -> Tactic:
    """Induction on `var` from `start`. A step multiplies rhs - lhs by `ratio`, or adds to that."""

    def run(goal: Goal, rest: Prover) -> Fact:
        provers = (partial(by_cases, prover=each) for each in (rest, prover(by, rest)))
        steps = steps_from(read_term(start), read_term(var), goal.given)
        return induct(goal, steps, read_term(ratio), *provers)

    return Tactic(f"induction on {var} from {start} ({names(by)})", run)


def termwise(by: Reason = ()) -> Tactic:
    """Compare two sums or integrals over one range, term by term."""

    def run(goal: Goal, rest: Prover) -> Fact:
        if goal.left.head == "Limit" and goal.left.args[1:] == goal.right.args[1:]:
            return compared(established(goal), partial(by_cases, prover=prover(by, rest)))
        if goal.left.head not in BINDERS or goal.left.args[1:] != goal.right.args[1:]:
            return prover(by, rest)(goal)
        (over, left), right = unbind(goal.left), goal.right.args[0]
        within = goal.given.within(over, left, right)
        inner = by_cases(Goal(goal.relation, left, right, within, goal.hints), prover(by, rest))
        return rules.termwise(over, inner, goal.given)

    return Tactic(f"term by term ({names(by)})", run)


def _primitive(kind: str, name: str, primitive: Expr, by: Reason) -> Tactic:
    def rule(term: Term, given: Context) -> Fact | None:
        if term.head != kind:
            return None
        return by_primitive(term, read_term(primitive), given, partial(step, reason=by))

    return rewriter(f"{name} {text(primitive)}" + (f" ({names(by)})" if by else ""), rule)


def antiderivative(primitive: Expr, by: Reason = ()) -> Tactic:
    """Evaluate the integral whose integrand is the derivative of `primitive`."""
    return _primitive("Integral", "antiderivative", primitive, by)


def telescope(primitive: Expr, by: Reason = ()) -> Tactic:
    """Evaluate the sum whose term at j is G(j + 1) - G(j), where G is `primitive`."""
    return _primitive("Sum", "telescoping", primitive, by)


def _on(var: Symbol, name: str, rule: Callable[..., Fact | None], *values: Expr) -> Tactic:
    def bound(term: Term, given: Context) -> Fact | None:
        binds = term.head in BINDERS and term.args[1] is read_term(var)
        return rule(term, *map(read_term, values), given) if binds else None

    return rewriter(name, bound)


def _cut(term: Term, point: Term, given: Context) -> Fact | None:
    over, _ = unbind(term)
    at_an_end = point is over.hi or point + int(over.kind == "Sum") is over.lo
    return None if at_an_end else rules.split(term, point, given)


def split(var: Symbol, point: Expr) -> Tactic:
    """Cut the range of `var` at `point`; in a sum, `point` is the last index of the first part."""
    return _on(var, f"split at {var} = {text(point)}", _cut, point)


def substitute(var: Symbol, value: Expr, new: Symbol | None = None) -> Tactic:
    """Put `value`, monotone in `new` (by default `var` itself), for the bound variable `var`.

    In a sum it must be linear.
    """
    rule = partial(substitution, prover=partial(by_cases, prover=solve))
    return _on(var, f"substitution {var} → {text(value)}", rule, new or var, value)


def blocks(var: Symbol, size: Expr, block: Symbol, place: Symbol) -> Tactic:
    """Sum over var = block·size - place instead of over var ≥ 0."""
    name = f"blocks {var} = {text(block * size - place)}"
    return _on(var, name, rules.blocks, size, block, place)


def tonelli(by: Reason) -> Tactic:
    """An interchange that needs a reason why the terms are not negative."""
    return rewriter(f"interchange ({names(by)})", partial(swap, prover=partial(step, reason=by)))


algebra = Tactic("algebra", lambda goal, rest: rest(goal))
automatic = replace(algebra, name="automatic")
linearity = rewriter("linearity", distribute, inside_first=True)
interchange = rewriter("interchange", swap)
integrate = rewriter("integration", integral, both=True, inside_first=True)
