"""What a step may give as its reason, in `by=`. A tactic works on the goal and hands it on.

A tactic that finds nothing to do is an error. After the last one, `closing` finishes the step.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from sympy import Add, Eq, Expr, Integral, Le, Mul, S, Sum, Symbol, expand, sympify
from sympy.logic.boolalg import Boolean

from rss_exact.proof import closing
from rss_exact.proof.claims import Claim, Part
from rss_exact.proof.kernel import rules, terms
from rss_exact.proof.kernel.rules import Context, Theorem
from rss_exact.proof.kernel.signs import holds
from rss_exact.proof.kernel.terms import BINDERS, Rejected, free, subterms, unbind
from rss_exact.proof.rewriting import (
    Rule,
    apply,
    everywhere,
    instance,
    isolated,
    reflexive,
)
from rss_exact.symbolic.functions import Named
from rss_exact.symbolic.printing import text


@dataclass(frozen=True)
class Goal:
    relation: type
    left: Expr
    right: Expr
    given: Context


@dataclass(frozen=True)
class Tactic:
    name: str
    run: Callable[[Goal, Sequence["Tactic"]], Theorem]


@dataclass(frozen=True)
class Lemma:
    """Theorems used as a reason: equations rewrite both sides, inequalities become known."""

    name: str
    source: Callable[[], Sequence[Theorem]]
    values: dict[str, Expr] = field(default_factory=dict)
    reverse: bool = False

    def run(self, goal: Goal, rest: Sequence[Tactic]) -> Theorem:
        theorems = list(self.source())
        about = {
            symbol.name: symbol
            for e in theorems
            for part in (e.statement, *e.conditions)
            for symbol in free(part)
        }
        if unknown := self.values.keys() - about.keys():
            raise Rejected("{} has no symbol {}", self.name, min(unknown))
        values = {about[name]: value for name, value in self.values.items()}
        if not isinstance(theorems[0].statement, Eq):
            return self._bound(theorems, values, goal, rest)
        if self.reverse:
            theorems = [rules.flip(e, Context(e.conditions)) for e in theorems]
        theorems = [isolated(theorem) for theorem in theorems]
        failures: list[Rejected] = []

        def rule(term: Expr, given: Context) -> Theorem | None:
            return apply(theorems, term, given, values, failures)

        return _rewritten(self.name, rule, goal, rest, failures, both=True)

    def _bound(
        self, theorems: list[Theorem], values: dict, goal: Goal, rest: Sequence[Tactic]
    ) -> Theorem:
        parts = dict.fromkeys([*subterms(goal.left), *subterms(goal.right)])
        found = [e for part in parts if (e := apply(theorems, part, goal.given, values))]
        found = found or [instance(theorems[0], values, goal.given)]
        return prove(replace(goal, given=goal.given.knowing(*found)), rest)


Reason = object  # a tactic, a claim, a theorem, a function with a body, or a list of these


def lemma(source: Reason) -> Lemma:
    if isinstance(source, Lemma):
        return source
    if isinstance(source, Theorem):
        return Lemma(f"the lemma on {text(source.lhs)}", lambda: [source])
    if isinstance(source, type) and issubclass(source, Named):
        return Lemma(f"definition of {source.__name__}", lambda: [rules.define(source)])
    if isinstance(source, Claim | Part):
        return Lemma(source.id, lambda: source.theorems)
    raise Rejected("{} is not a tactic, a claim, a theorem or a defined function", repr(source))


def tactics(reason: Reason) -> list[Tactic]:
    if isinstance(reason, list | tuple):
        return [tactic for part in reason for tactic in tactics(part)]
    if isinstance(reason, Tactic):
        return [reason]
    found = lemma(reason)
    return [Tactic(found.name, found.run)]


def names(reason: Reason) -> str:
    return ", ".join(tactic.name for tactic in tactics(reason)) or "algebra"


def prove(goal: Goal, steps: Sequence[Tactic]) -> Theorem:
    if steps:
        return steps[0].run(goal, steps[1:])
    return closing.close(goal.relation, goal.left, goal.right, goal.given)


def _rewritten(
    name: str,
    rule: Rule,
    goal: Goal,
    rest: Sequence[Tactic],
    failures: list[Rejected],
    *,
    both: bool = False,
    inside_first: bool = False,
) -> Theorem:
    given = goal.given
    left = everywhere(rule, goal.left, given, inside_first=inside_first)
    if left:
        given = given.knowing(left)
    right = None
    if both or not left:
        right = everywhere(rule, goal.right, given, inside_first=inside_first)
    if not left and not right:
        raise Rejected("{} applies nowhere{}", name, f": {failures[0]}" if failures else "")
    left = left or reflexive(goal.left, given.knowing(*[right] if right else []))
    given = given.knowing(left, *[right] if right else [])
    middle = prove(Goal(goal.relation, left.rhs, right.rhs if right else goal.right, given), rest)
    if right:
        middle = rules.rewrite(middle, given, rules.flip(right, given))
    return join(left, middle, goal.given)


def join(first: Theorem, second: Theorem, given: Context) -> Theorem:
    """Transitivity."""
    if isinstance(second.statement, Eq):
        return rules.rewrite(first, given, second)
    relation = type(first.statement if first.statement.rel_op == "<" else second.statement)
    return rules.compare(
        relation, first.lhs, second.rhs, Context(given.conditions, (first, second))
    )


def rewriter(name: str, rule: Rule, *, both: bool = False, inside_first: bool = False) -> Tactic:
    """A tactic that applies the rule wherever it can: on the left, or failing that on the right."""

    def run(goal: Goal, rest: Sequence[Tactic]) -> Theorem:
        failures: list[Rejected] = []

        def noted(term: Expr, given: Context) -> Theorem | None:
            try:
                return rule(term, given)
            except Rejected as failure:
                failures.append(failure)
                return None

        return _rewritten(name, noted, goal, rest, failures, both=both, inside_first=inside_first)

    return Tactic(name, run)


def at(source: Reason, **values: Expr) -> Lemma:
    """A lemma with some of its symbols chosen, where matching cannot find them."""
    chosen = {name: sympify(value, strict=True) for name, value in values.items()}
    return replace(lemma(source), values=chosen)


def backwards(source: Reason) -> Lemma:
    """An equation used from right to left."""
    found = lemma(source)
    return replace(found, name=f"{found.name} backwards", reverse=True)


algebra = Tactic("algebra", prove)


def rearranging(source: Reason) -> Tactic:
    """The step is this equation with terms moved from one side to the other."""
    found = lemma(source)

    def run(goal: Goal, rest: Sequence[Tactic]) -> Theorem:
        equation = instance(found.source()[0], {}, goal.given)
        try:
            return rules.algebra(goal.left, goal.right, goal.given, equation)
        except Rejected:
            return rules.algebra(goal.left, goal.right, goal.given, equation, scale=-S.One)

    return Tactic(f"rearranging {found.name}", run)


def cases(condition: Boolean, then: Reason = (), otherwise: Reason = ()) -> Tactic:
    """One reason where a comparison holds, another where it does not."""

    def run(goal: Goal, rest: Sequence[Tactic]) -> Theorem:
        options = ((condition, then), (condition.negated, otherwise))
        for case, reason in options:
            if holds(case, goal.given.conditions):
                return prove(goal, [*tactics(reason), *rest])
        branches = [
            prove(replace(goal, given=goal.given.supposing(case)), [*tactics(reason), *rest])
            for case, reason in options
        ]
        return rules.cases(condition, branches[0], branches[1], goal.given)

    reasons = "; otherwise ".join(dict.fromkeys((names(then), names(otherwise))))
    return Tactic(f"cases on {text(condition)} ({reasons})", run)


def induction(var: Symbol, start: Expr, by: Reason = (), ratio: Expr = S.One) -> Tactic:
    """Induction on `var`: lhs - rhs is 0 at `start`, and each step multiplies it by `ratio`."""
    start, ratio = sympify(start, strict=True), sympify(ratio, strict=True)

    def run(goal: Goal, rest: Sequence[Tactic]) -> Theorem:
        if goal.relation is not Eq:
            raise Rejected("induction proves equations only")
        gap, given = goal.left - goal.right, goal.given
        onward = given.within(terms.Range(Sum, var, start, S.Infinity))
        base = prove(Goal(Eq, terms.replace(gap, {var: start}), S.Zero, given), rest)
        later = terms.replace(gap, {var: var + 1})
        step = prove(Goal(Eq, later, ratio * gap, onward), [*tactics(by), *rest])
        statement = Eq(goal.left, goal.right, evaluate=False)
        return rules.induction(statement, var, start, ratio, base, step, given)

    return Tactic(f"induction on {var} from {start} ({names(by)})", run)


def termwise(by: Reason = ()) -> Tactic:
    """Compare two sums or integrals over one range, term by term."""

    def run(goal: Goal, rest: Sequence[Tactic]) -> Theorem:
        (over, left), (other, right) = unbind(goal.left), unbind(goal.right)
        if over != other or goal.relation not in (Eq, Le):
            raise Rejected("termwise needs = or ≤ between two binders over one range")
        inner = Goal(goal.relation, left, right, goal.given.within(over, left, right))
        return rules.termwise(over, prove(inner, [*tactics(by), *rest]), goal.given)

    return Tactic(f"term by term ({names(by)})", run)


def distribute(term: Expr, given: Context) -> Theorem | None:
    """Multiply the body out, and take every factor that does not depend on the variable outside."""
    if not isinstance(term, BINDERS):
        return None
    over, body = unbind(term)
    weights: dict[Expr, Expr] = {}
    for piece in Add.make_args(closing.masked(body, expand, over.var)):
        core = Mul(*(part for part in Mul.make_args(piece) if over.var in free(part)))
        weights[core] = weights.get(core, S.Zero) + piece / core
    parts = [(weight, core) for core, weight in weights.items() if weight != 0]
    return None if parts == [(1, body)] else combination(term, parts, given)


def combination(term: Expr, parts: list[tuple[Expr, Expr]], given: Context) -> Theorem:
    """The binder as Σ c·(binder of e), if its body is Σ c·e."""
    over, body = unbind(term)
    spread = rules.linearity(over, parts, given)
    same_body = closing.under(over, body, unbind(spread.lhs)[1], given.knowing(spread))
    return rules.rewrite(same_body, given, spread)


linearity = rewriter("linearity", distribute, inside_first=True)


def _primitive(kind: type, name: str, primitive: Expr, by: Reason) -> Tactic:
    def rule(term: Expr, given: Context) -> Theorem | None:
        if not isinstance(term, kind):
            return None
        return by_primitive(term, sympify(primitive, strict=True), given, tactics(by))

    return rewriter(f"{name} {text(primitive)}" + (f" ({names(by)})" if by else ""), rule)


def by_primitive(term: Expr, primitive: Expr, given: Context, by: Sequence[Tactic] = ()) -> Theorem:
    over, body = unbind(term)
    change = rules.rate_of_change(over, primitive, given)
    inner = prove(Goal(Eq, body, change, given.within(over, body, change)), by)
    if over.kind is Sum:  # it is the telescoping that shows that the sum converges
        given = given.knowing(rules.fundamental(over, primitive, given))
    same_body = rules.termwise(over, inner, given)
    ends = rules.fundamental(over, primitive, given.knowing(same_body))
    return rules.rewrite(same_body, given, ends)


def antiderivative(primitive: Expr, by: Reason = ()) -> Tactic:
    """Evaluate the integral whose integrand is the derivative of `primitive`."""
    return _primitive(Integral, "antiderivative", primitive, by)


def telescope(primitive: Expr, by: Reason = ()) -> Tactic:
    """Evaluate the sum whose term at j is G(j + 1) - G(j), where G is `primitive`."""
    return _primitive(Sum, "telescoping", primitive, by)


def _on(var: Symbol, name: str, rule: Rule) -> Tactic:
    def bound(term: Expr, given: Context) -> Theorem | None:
        return (
            rule(term, given) if isinstance(term, BINDERS) and unbind(term)[0].var == var else None
        )

    return rewriter(name, bound)


def split(var: Symbol, point: Expr) -> Tactic:
    """Cut the range of `var` at `point`; in a sum, `point` is the last index of the first part."""
    point = sympify(point, strict=True)

    def cut(term: Expr, given: Context) -> Theorem | None:
        over, _ = unbind(term)
        at_an_end = point in (over.hi, over.lo - 1 if over.kind is Sum else over.lo)
        return None if at_an_end else rules.split(term, point, given)

    return _on(var, f"split at {var} = {text(point)}", cut)


def substitute(var: Symbol, value: Expr, new: Symbol | None = None) -> Tactic:
    """Put `value`, linear in `new` (by default `var` itself), for the bound variable `var`."""
    name = f"substitution {var} → {text(value)}"
    return _on(var, name, lambda t, c: rules.change_variable(t, new or var, value, c))


def blocks(var: Symbol, size: Expr, block: Symbol, place: Symbol) -> Tactic:
    """Sum over var = block·size - place instead of over var ≥ 0."""
    name = f"blocks {var} = {text(block * size - place)}"
    return _on(var, name, lambda t, c: rules.blocks(t, size, block, place, c))


def swap(term: Expr, given: Context, signs: Sequence[Tactic] = ()) -> Theorem | None:
    if not isinstance(term, BINDERS):
        return None
    over, body = unbind(term)
    inner = next((p for p in Mul.make_args(body) if isinstance(p, BINDERS)), None)
    if inner is None:
        return None
    proofs = []
    if signs:
        inner_range, core = unbind(inner)
        core *= body / inner
        inside = given.within(over, core).within(inner_range, core)
        proofs.append(prove(Goal(Le, S.Zero, core, inside), signs))
    return rules.interchange(term, inner, given, *proofs)


interchange = rewriter("interchange", swap)


def tonelli(by: Reason) -> Tactic:
    """An interchange that needs a reason why the terms are not negative."""
    return rewriter(f"interchange ({names(by)})", lambda t, c: swap(t, c, tactics(by)))
