"""Proof without a script: algebra, then calculus, then the hints, induction and case splits."""

from collections.abc import Callable, Iterator
from dataclasses import replace as changed
from functools import partial
from itertools import permutations, product

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs, log
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import factors, slope
from rss_exact.proof.kernel.signs import Unmet, contradictory, holds, nonnegative, spelled_out
from rss_exact.proof.kernel.terms import (
    BINDERS, ONE, ZERO, Condition, Rejected, Term, by_key, is_defined, replace, subterms, unbind,
    unfold,
)  # fmt: skip
from rss_exact.proof.language.conditions import context, in_order
from rss_exact.proof.language.laws import is_expected
from rss_exact.proof.language.points import fails_early
from rss_exact.proof.tactics.algebra import closing
from rss_exact.proof.tactics.algebra.inverses import by_angles, by_squaring
from rss_exact.proof.tactics.calculus.binders import distribute
from rss_exact.proof.tactics.calculus.induction import (
    by_induction_on_a_bound,
    by_induction_on_a_sum,
)
from rss_exact.proof.tactics.calculus.limits import limits_of_parts, squeezed
from rss_exact.proof.tactics.calculus.rearranging import other_side, reindexings, termwise
from rss_exact.proof.tactics.matching import apply, isolated, multiple, orientations
from rss_exact.proof.tactics.order.sign_search import ordered
from rss_exact.proof.tactics.rewriting import (
    MOST_ATTEMPTS, NO_RULE, Goal, Prover, Rule, after, ask, atoms, attempt, budget, calls,
    inside, questions, reflexive, then, through, throughout, trying,
)  # fmt: skip
from rss_exact.proof.tactics.working_out import evaluate, interpret

MOST_SPLITS = 5  # on one path
DEPTH = 2  # of searches within searches


class OnlyWhere(Rejected):
    """The goal was proved in one case, and not in the other."""

    def __init__(self, condition: Condition, cause: Rejected) -> None:
        super().__init__(cause.reason, *cause.about, difference=cause.difference)
        self.condition = condition


class WorkedOut(Rejected):
    """The sides differ with all their sums and integrals worked out, so no rearranging can help."""


def with_conditions(goal: Goal) -> Goal:
    """A condition such as Σ w_i = 1 is a hint too."""
    stated = in_order(
        c for c in goal.given.conditions if c.relation == "=" and atoms(c.left - c.right)
    )
    facts = (rules.compare(condition, Context(goal.given.conditions)) for condition in stated)
    given = goal.given.knowing(*_normal_conditions(goal.given))
    return changed(goal, given=given, hints=(*goal.hints, *facts))


def _normal_conditions(given: Context) -> Iterator[Fact]:
    """A normal form takes log(c·x) apart, and would then miss what a condition says of it."""
    for relation, left, right in in_order(c for c in given.conditions if c.relation in ("<", "≤")):
        gap, plain = right - left, Context(given.conditions)
        if any(x.args[0].head in ("*", "^") for x in calls(gap, log)):
            with trying():
                sign = rules.compare(Condition(relation, ZERO, gap), plain)
                same = rules.algebra(gap, normal(gap, given.conditions), plain)
                yield rules.rewrite(sign, plain, same)


def decide(goal: Goal) -> Fact:
    return searched_for(goal, solve)


def searched_for(goal: Goal, prover: Prover) -> Fact:
    """A whole search, of a fixed length."""
    with budget(MOST_ATTEMPTS):
        failures: list[Rejected] = []
        with trying(failures):
            return by_cases(with_conditions(goal), prover)
        if found := _contraposed(goal):
            return found
        raise failures[0]


def _contraposed(goal: Goal) -> Fact | None:
    """An inequality holds if its opposite would contradict a condition, as for exp(x) < y."""
    if goal.relation == "=" or fails_early(goal.statement, goal.given.conditions):
        return None
    for condition in in_order(c for c in goal.given.conditions if c.relation in ("<", "≤", "=")):
        gap = condition.right - condition.left
        if gap.free & goal.statement.free and not all(slope(gap, var) for var in gap.free):
            for against in [gap < 0, gap > 0] if condition.relation == "=" else [condition.negated]:
                with trying():
                    return _by_contradiction(goal, condition, against)
    return None


def _by_contradiction(goal: Goal, condition: Condition, against: Condition) -> Fact:
    stated, given = goal.statement, goal.given
    opposite = context([*given.conditions - {condition}, stated.negated])
    absurd = by_cases(Goal(*against, opposite, goal.hints), partial(solve, depth=0), 2)
    held = rules.compare(stated, given.supposing(stated))
    denied = rules.compare(stated, given.supposing(stated.negated).knowing(absurd))
    return rules.cases(stated, held, denied, given)


def by_cases(goal: Goal, prover: Prover, splits: int = MOST_SPLITS) -> Fact:
    """Where the prover fails, split on the first condition that it missed. No split is undone."""
    with questions() as asked:
        failures: list[Rejected] = []
        with trying(failures):
            return prover(established(goal))
    ask(*asked)
    question = next(_undecided([*asked, *_open_signs(goal)], goal), None)
    if not splits or not question:
        raise failures[0]
    branches = []
    for case in (question, question.negated):
        try:
            inner = changed(goal, given=goal.given.supposing(case))
            branches.append(by_cases(inner, prover, splits - 1))
        except Rejected:
            raise (OnlyWhere(question, failures[0]) if branches else failures[0]) from None
    return rules.cases(question, branches[0], branches[1], goal.given)


def _undecided(asked: list[Condition], goal: Goal) -> Iterator[Condition]:
    facts = goal.given.facts
    for relation, left, right in dict.fromkeys(asked):
        gap = right - left
        if relation == "integer" or not gap.free or not gap.free <= goal.statement.free:
            continue
        if relation in ("=", "≠"):
            left, right = (right, left) if nonnegative(-gap, facts) else (left, right)
        question = Condition("≤" if relation == "≤" else "<", left, right)
        if has_value(gap, facts) and not gap.height:
            cases = (question, question.negated)
            if not any(holds(c, facts) or contradictory(facts | {c}) for c in cases):
                yield question


def _open_signs(goal: Goal) -> Iterator[Condition]:
    """The arguments of |·|, the bases of powers and the lengths of ranges."""
    for part in subterms(spelled_out(goal.left - goal.right), deep=True):
        if part.head is Abs or part.head == "^" and part.args[1].free:
            for base, _ in factors(part.args[0])[1]:
                yield from (base > 0, base < 0)
        if part.head == "If":
            yield part.args[0] > 0
        if part.head == "Limit":  # a parameter on the edge of its range may change the limit
            yield from (
                c.left < c.right for c in in_order(goal.given.conditions) if c.relation == "≤"
            )
        if part.head in BINDERS and len((over := unbind(part)[0]).ends) == 2:
            yield over.lo < over.hi + int(part.head == "Sum")


def established(goal: Goal) -> Goal:
    """The goal, knowing what it takes for its terms to have values."""
    given = goal.given
    for part in calls(goal.left - goal.right, "Limit"):
        for inner in (x for x in subterms(part.args[0])[::-1] if part.args[1] not in x.free):
            given = _with_value(inner, given, goal.hints)
        with trying():
            given = given.knowing(*limits_of_parts(part, goal.hints, given))
            given = given.knowing(*filter(None, [squeezed(part, goal.hints, given, evaluate)]))
    parts = [part for side in (goal.left, goal.right) for part in subterms(side) if not part.total]
    for part in () if has_value(goal.left - goal.right, given.facts, given.known) else parts[::-1]:
        given = _with_value(part, given, goal.hints)
    return changed(goal, given=given)


def _with_value(part: Term, given: Context, hints: tuple[Fact, ...]) -> Context:
    try:
        given.require_value(part)
    except Rejected as failure:
        with questions():
            found = evaluate(part, given) if is_expected(part) else None
            found = found or _sum_of_known(part, given) or _like_known(part, given)
            found = found or _needed_sign(failure, part, given, hints)
        return given.knowing(found) if found else given
    return given


def _needed_sign(failure: Rejected, part: Term, given: Context, hints: tuple) -> Fact | None:
    if not isinstance(failure, Unmet) or not failure.condition.free <= part.free:
        return None
    relation, left, right = failure.condition
    options = {"≠": [right < left, left < right], "<": [left < right], "≤": [left <= right]}
    for sign in options.get(relation, ()):
        with trying():
            if not fails_early(sign, given.conditions):
                return solve(Goal(*sign, given, hints), 0)
    return None


def _sum_of_known(part: Term, given: Context) -> Fact | None:
    """A binder has a value if it is the sum or the difference of two that have."""
    alike = (x for x in given.known if x.head == part.head and x.args[1:] == part.args[1:])
    bodies = sorted((x.args[0] for x in alike if part.head in BINDERS), key=by_key)
    for (one, other), sign in product(permutations(bodies, 2), (ONE, -ONE)):
        if one + sign * other is part.args[0]:
            with trying():
                return rules.linearity(unbind(part)[0], [(ONE, one), (sign, other)], given)
    return None


def _like_known(part: Term, given: Context) -> Fact | None:
    """A binder has a value if it is a multiple of one that has, and its terms have values."""

    def as_part(body: Term, within: Context) -> Fact:
        return close(established(Goal("=", body, part.args[0], within)))

    for other in sorted(given.known, key=by_key):
        if scale := multiple(part, other, given):
            with trying():
                over, body = unbind(other)
                known = rules.linearity(over, [(scale, body)], given)
                var = part.args[1]
                renamed = rules.change_variable(known.lhs, var, var, given.knowing(known))
                return inside(as_part)(renamed.rhs, given.knowing(renamed))
    return None


def close(goal: Goal) -> Fact:
    return closing.by_algebra(goal) if goal.relation == "=" else ordered(goal)


def solve(goal: Goal, depth: int = DEPTH) -> Fact:
    """All that is tried without a case split."""
    failures: list[Rejected] = []
    with trying(failures):
        return close(goal)
    # The author's hints come first, and the plan that searches within the search comes last.
    plans = (
        _by_hints,
        _by_outcomes,
        _by_calculus,
        _by_meaning,
        _by_inverses,
        _by_rearranging,
    )
    for plan in plans if depth else plans[:-1]:
        if plan is _by_rearranging and any(isinstance(x, WorkedOut) for x in failures):
            break
        with trying(failures):
            if found := plan(goal, depth):
                return found
    raise failures[0]


def _calculated(goal: Goal) -> Fact:
    """Close the goal after the calculus, which may well have been done."""
    return after(_pinned_calculus, goal, close) or close(goal)


def _pinned_calculus(term: Term, given: Context) -> Fact | None:
    pinned = attempt(closing.pin)(term, given)
    return then(pinned, evaluate, given) if pinned else evaluate(term, given)


def _by_calculus(goal: Goal, depth: int) -> Fact | None:
    def rest(later: Goal) -> Fact:
        with trying():
            return close(later)
        found = _by_hints(later, 0)
        if not found and depth:
            found = _by_rearranging(later, depth)
        if found:
            return found
        final = later.relation == "=" and not (later.left - later.right).height
        raise (WorkedOut if final else Rejected)(NO_RULE)

    return after(_pinned_calculus, goal, rest)


def _by_outcomes(goal: Goal, depth: int) -> Fact | None:
    """Expectations are ordered if their outcomes are, as in Markov's inequality."""
    if goal.relation == "=" or not all(any(map(is_expected, atoms(x))) for x in goal.statement[1:]):
        return None
    with questions(), budget(MOST_ATTEMPTS // 10):
        return after(interpret, goal, close)


def _by_inverses(goal: Goal, depth: int) -> Fact | None:
    if goal.relation != "=":
        return None
    with trying():
        if found := by_squaring(goal, close):
            return found
    return by_angles(goal, close)


def _by_meaning(goal: Goal, depth: int) -> Fact | None:
    """Put in the definitions, and the paper's formulas for the model's quantities."""

    def rest(later: Goal) -> Fact:
        with trying():
            return close(later := established(later))
        if found := _by_calculus(later, depth):
            return found
        raise Rejected(NO_RULE)

    return after(interpret, goal, rest) or unfolding(goal, lambda call: True, rest)


def unfolding(goal: Goal, chosen: Callable[[Term], bool], prover: Prover) -> Fact | None:
    """Prove the goal for the bodies of functions first, which shows that these have values."""
    known = goal.given.facts, goal.given.known
    waiting = [x for x in subterms(goal.left - goal.right) if is_defined(x) and chosen(x)]
    if not (bodies := {x: unfold(x) for x in waiting if not has_value(x, *known)}):
        return None
    found = prover(
        changed(goal, left=replace(goal.left, bodies), right=replace(goal.right, bodies))
    )
    given = goal.given.knowing(found)
    equations = [rules.define(call, given) for call in bodies]
    given = given.knowing(*equations)
    left, right = (
        rules.rewrite(reflexive(x, given), given, *equations) for x in goal.statement[1:]
    )
    return through(goal, left, right, lambda _: found)


def _by_hints(goal: Goal, depth: int) -> Fact | None:
    """The author's equations: all of them forward, then each solved for each of its atoms."""
    equations = [hint for hint in goal.hints if hint.relation == "="]
    groups = [list(map(isolated, equations))] + [[x] for e in equations for x in orientations(e)]
    spread = throughout(attempt(distribute), inside_first=True)
    for group in groups if equations else ():
        rule = throughout(partial(apply, group))

        def rest(later: Goal, group: list[Fact] = group) -> Fact:
            with trying():
                return close(later)
            others = tuple(e for e in later.hints if not {isolated(e), *orientations(e)} & {*group})
            found = _by_hints(changed(later, hints=others), depth - 1) if depth else None
            return found or _calculated(later)

        def prepared(term: Term, given: Context, rule: Rule = rule) -> Fact | None:
            if found := attempt(rule)(term, given):
                return found
            ready = attempt(closing.pin)(term, given)
            ready = then(ready, spread, given) if ready else spread(term, given)
            later = ready and then(ready, rule, given)
            return None if later is ready else later

        with trying():
            if found := after(prepared, goal, rest):
                return found
    return None


def _by_rearranging(goal: Goal, depth: int) -> Fact | None:
    """What is left has sums or integrals that cannot be worked out one by one."""
    gap = goal.left - goal.right
    deeper = partial(by_cases, prover=partial(solve, depth=depth - 1), splits=2)
    plans: list[Callable[[], Fact | None]] = []
    for rule in reindexings(gap, goal.given):
        plans.append(partial(after, throughout(rule, enter=False), goal, _calculated))
    if goal.relation == "=" and calls(gap, *BINDERS):
        plans.append(partial(termwise, goal, deeper, _calculated))
        plans += [partial(search, goal, deeper) for search in (by_induction_on_a_sum, other_side)]
    if goal.relation != "=" and depth == DEPTH:
        plans.append(partial(by_induction_on_a_bound, goal, partial(solve, depth=0)))
    for plan in plans:
        with trying():
            if found := plan():
                return found
    return None
