"""Proof without a script: algebra, then calculus, then the hints, induction and case splits."""

from collections.abc import Callable, Iterator
from dataclasses import replace as changed
from functools import partial
from itertools import permutations, product

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import log
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.signs import Unmet
from rss_exact.proof.kernel.terms import (
    BINDERS, ONE, ZERO, Condition, Rejected, Term, by_key, is_defined, replace, subterms, unbind,
    unfold,
)  # fmt: skip
from rss_exact.proof.language.conditions import in_order
from rss_exact.proof.language.finite_laws import has_open_law
from rss_exact.proof.tactics.attempts import (
    MOST_ATTEMPTS, Rule, ask, attempt, budget, questions, trying,
)  # fmt: skip
from rss_exact.proof.tactics.probability.convergence import converging
from rss_exact.proof.language.means import is_expected
from rss_exact.proof.language.points import fails_early
from rss_exact.proof.tactics.algebra import closing
from rss_exact.proof.tactics.calculus.binders import distribute
from rss_exact.proof.tactics.calculus.induction import (
    by_induction_on_a_bound, by_induction_on_a_sum,
)  # fmt: skip
from rss_exact.proof.tactics.calculus.limits import (
    compared, limit_value, limits_of_parts, squeezed,
)  # fmt: skip
from rss_exact.proof.tactics.calculus.rearranging import other_side, reindexings, termwise
from rss_exact.proof.tactics.matching import apply, isolated, multiple, orientations
from rss_exact.proof.tactics.order import side_conditions
from rss_exact.proof.tactics.order.equations import by_angles, by_squaring, by_two_bounds
from rss_exact.proof.tactics.order.side_conditions import few_values
from rss_exact.proof.tactics.order.sign_search import ordered
from rss_exact.proof.tactics.probability.expectations import in_another_order
from rss_exact.proof.tactics.probability.inequalities import (
    by_known_bounds, means_in, outcome_by_outcome,
)  # fmt: skip
from rss_exact.proof.tactics.probability.nests import orders
from rss_exact.proof.tactics.rewriting import (
    NO_RULE, Goal, Prover, after, by_equations, calls, inside, knowing_the_ends, on_both_sides,
    reflexive, then, through, throughout,
)  # fmt: skip
from rss_exact.proof.tactics.working_out import evaluate, interpret

MOST_SPLITS = 5  # on one path
ROUNDS = 3  # of proving side conditions, each of which may show the next
DEPTH = 2  # of searches within searches


class OnlyWhere(Rejected):
    """The goal was proved in one case, and not in the other."""

    def __init__(self, condition: Condition, cause: Rejected) -> None:
        super().__init__(cause.reason, *cause.about, difference=cause.difference)
        self.condition = condition


class WorkedOut(Rejected):
    """The sides differ with all their sums and integrals worked out, so no rearranging can help."""


def _normal_conditions(given: Context) -> Iterator[Fact]:
    """A normal form takes log(c·x) and x**n apart, and would miss what a condition says of them."""
    for relation, left, right in in_order(c for c in given.conditions if c.relation in ("<", "≤")):
        gap, plain = right - left, Context(given.conditions)
        has_power = any(x.args[1].free for x in calls(gap, "^"))
        if has_power or any(x.args[0].head in ("*", "^") for x in calls(gap, log)):
            with trying():
                sign = rules.compare(Condition(relation, ZERO, gap), plain)
                same = rules.algebra(gap, normal(gap, given.conditions), plain)
                yield rules.rewrite(sign, plain, same)


def by_cases(goal: Goal, prover: Prover, splits: int = MOST_SPLITS, rounds: int = ROUNDS) -> Fact:
    """Where the prover fails, prove the conditions that it missed, or else split on the first.

    No split is undone.
    """
    with questions() as asked:
        failures: list[Rejected] = []
        with trying(failures):
            given = goal.given.knowing(*_normal_conditions(goal.given))
            return prover(established(changed(goal, given=given)))
    ask(*asked)
    question = next(side_conditions.undecided(asked, goal), None)
    wanted = [*asked, *side_conditions.ends_of_integers(goal)]
    wanted += [question, question.negated] if question else []
    if rounds and (facts := side_conditions.proved(wanted, goal)):
        again = partial(by_cases, prover=prover, splits=splits, rounds=rounds - 1)
        return side_conditions.under(facts, goal, again)
    if not splits:
        raise failures[0]
    further = partial(by_cases, prover=prover, splits=splits - 1, rounds=rounds)
    cuts = [] if fails_early(goal.statement, goal.given.conditions) else few_values(goal)
    with trying(failures):
        if question:
            return _split(goal, [question], further, failures[0])
    with trying(failures):
        if cuts:
            return _split(goal, cuts, further, failures[0])
    raise failures[min(1, len(failures) - 1)]


def _split(goal: Goal, questions: list[Condition], prover: Prover, failure: Rejected) -> Fact:
    """Each question is asked where those before it have failed."""
    question, *others = questions
    then, otherwise = (
        changed(goal, given=goal.given.supposing(case)) for case in (question, question.negated)
    )
    try:
        first = prover(then)
    except Rejected:
        raise failure from None
    try:
        second = _split(otherwise, others, prover, failure) if others else prover(otherwise)
    except Rejected:
        raise OnlyWhere(question, failure) from None
    return rules.cases(question, first, second, goal.given)


def established(goal: Goal) -> Goal:
    """The goal, knowing what it takes for its terms to have values."""
    given = goal.given
    for part in calls(goal.left - goal.right, "Integral"):
        given = knowing_the_ends(unbind(part)[0], given)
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
            found = _of_an_expectation(part, given) if is_expected(part) else None
            found = found or _over_a_point(part, given)
            found = found or _sum_of_known(part, given) or _like_known(part, given)
            found = found or _needed_sign(failure, part, given, hints)
        return given.knowing(found) if found else given
    return given


def _of_an_expectation(part: Term, given: Context) -> Fact | None:
    """Under an open law a bound is the quicker way, as little can be worked out."""
    with trying():
        if has_open_law(part):
            return reflexive(part, converging(given, evaluate, unfold(part)))
    return evaluate(part, given)


def _over_a_point(part: Term, given: Context) -> Fact | None:
    """Such an integral is 0, even at a pole, and under a derivative or a limit too."""
    if part.head == "Integral":
        return attempt(rules.collapse)(part, given)
    ranges = (unbind(x)[0] for x in calls(part, "Integral", deep=True))
    if part.head in ("Derivative", "Limit") and any(x.lo is x.hi for x in ranges):
        with trying():
            if part.head == "Limit":
                return limit_value(part, given, throughout(_over_a_point))
            inner = throughout(_over_a_point)(part.args[0], given)
            return inner and rules.differentiate(inner, part.args[1], given)
    return None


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
        _by_order,
        _by_another_order,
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
    """Expectations are related as their outcomes are, or by a classical inequality."""
    if not depth or not means_in(goal.left - goal.right):
        return None
    pointwise = partial(by_cases, prover=_pointwise)
    with questions(), trying(), budget(MOST_ATTEMPTS // 2):
        if found := outcome_by_outcome(goal, evaluate, pointwise):
            return found
    if goal.relation == "=":
        return None
    with questions(), budget(MOST_ATTEMPTS // 2):
        return by_cases(goal, partial(by_known_bounds, evaluate=evaluate, prover=pointwise), 2, 0)


def _pointwise(goal: Goal) -> Fact:
    if fails_early(goal.statement, goal.given.conditions):
        raise Rejected(NO_RULE)
    return close(goal)


def _by_another_order(goal: Goal, depth: int) -> Fact | None:
    """Of the variables of an expectation, whose names are to make no difference."""
    nested = (x for x in means_in(goal.left - goal.right) if x.variables[1:] and depth == DEPTH)
    with questions():
        stuck = [x for x in nested if (found := evaluate(x.call, goal.given)) and found.rhs.height]
    for swaps in filter(None, orders(max((len(x.variables) for x in stuck), default=0))):
        left, right = on_both_sides(throughout(attempt(in_another_order(swaps, evaluate))), goal)
        for sides in filter(any, dict.fromkeys([(left, right), (left, None)])):
            with trying():
                return through(goal, *sides, partial(solve, depth=1))
    return None


def _by_order(goal: Goal, depth: int) -> Fact | None:
    gap = goal.left - goal.right
    if goal.relation != "=" or gap.height or fails_early(goal.statement, goal.given.conditions):
        return None
    return by_squaring(goal, close) or by_two_bounds(goal) or by_angles(goal, close)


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
    return by_equations(goal, found, [rules.define(call, given) for call in bodies])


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
    if goal.left.head == goal.right.head == "Limit" and goal.left.args[1:] == goal.right.args[1:]:
        plans.append(partial(compared, goal, deeper))
    if goal.relation != "=" and depth == DEPTH:
        plans.append(partial(by_induction_on_a_bound, goal, partial(solve, depth=0)))
    for plan in plans:
        with trying():
            if found := plan():
                return found
    return None
