"""The verdict on a typed statement."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

from rss_exact.errors import BadInput
from rss_exact.numeric.effort import effort
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.claims.dependencies import grounds
from rss_exact.proof.claims.lemmas import related
from rss_exact.proof.findings import Checked
from rss_exact.proof.identities.hypotheses import Identity, oriented
from rss_exact.proof.identities.parser import CONSTANTS, MODEL_NAMES
from rss_exact.proof.instances.counterexamples import STEPS, refute
from rss_exact.proof.instances.second_opinion import second_opinion
from rss_exact.proof.instances.vacuity import NO_WITNESS, has_witness, is_contradictory
from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.existence import MayDiverge, Undefined
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.signs import Unmet
from rss_exact.proof.kernel.terms import Rejected, Term, subterms
from rss_exact.proof.language.conditions import in_order
from rss_exact.proof.language.enclosures import NoValue, enclose
from rss_exact.proof.language.points import meets, points, unlike_points
from rss_exact.proof.tactics.attempts import MOST_ATTEMPTS, budget, trying
from rss_exact.proof.tactics.automatic import OnlyWhere, by_cases, established
from rss_exact.proof.tactics.order.side_conditions import supposed
from rss_exact.proof.tactics.search import decide as proof_of
from rss_exact.proof.tactics.progress import account, is_in_our_terms, out_of_range
from rss_exact.proof.language.means import is_expected
from rss_exact.proof.tactics.reasons import prover
from rss_exact.proof.tactics.rewriting import Goal, Prover, on_both_sides
from rss_exact.proof.tactics.working_out import evaluate

NO_PROOF = "no rule shows it, and no counterexample was found"
FIRST_LOOK = 4  # points tried before a proof is sought; most false statements fail there


def undecided(text: str, typed: Identity) -> Checked:
    conditions = [str(condition) for condition in in_order(typed.conditions)] + typed.laws
    constants = [f"{name} = {CONSTANTS[name.lower()]}" for name in typed.constants]
    result = Checked("undecided", text, conditions, constants=constants or None)
    symbols = {var.value for item in (typed.statement, *typed.conditions) for var in item.free}
    for name in () if typed.in_model else sorted(symbols & MODEL_NAMES.keys()):
        result.notes.append(f"{name} is a plain variable; --model gives it the model's meaning")
    return result


def decide(text: str, typed: Identity, so_far: Callable[[Checked], object] = id) -> Checked:
    """`so_far` is told what stands if time runs out in the search for a counterexample."""
    return reviewed(by_the_kernel(text, typed, so_far), typed)


def reviewed(result: Checked, typed: Identity) -> Checked:
    """A proof stands only if the second opinion has nothing against it."""
    if result.verdict != "proved":
        return result
    opinion = second_opinion(typed.statement, frozenset(typed.conditions), typed.mirrored)
    verdict = "undecided" if opinion.objection else "proved"
    return replace(
        result, verdict=verdict, tried_at=opinion.tried_at, reason=opinion.as_our_fault()
    )


def by_the_kernel(text: str, typed: Identity, so_far: Callable[[Checked], object] = id) -> Checked:
    result, statement = undecided(text, typed), typed.statement
    try:
        given = supposed(in_order(typed.conditions))
    except Rejected as failure:
        raise BadInput(f"bad condition: {failure}") from None
    if not has_witness(given):
        if is_contradictory(given):
            raise BadInput(f"no values meet the conditions {', '.join(result.conditions)}")
        result.reason = NO_WITNESS
        return result
    search = partial(refute, statement, given, mirrored=typed.mirrored)
    failures: list[Rejected] = []
    found = search(tries=FIRST_LOOK, seconds=1)
    for method in (proof_of, _by_the_paper) if typed.in_model else (proof_of,):
        if not found:
            with trying(failures):
                result.depends_on, result.assumes = grounds([prove(typed, given, method)])
                return replace(result, verdict="proved")
            if method is proof_of:
                so_far(replace(result, reason=None if typed.in_model else NO_PROOF))
                found = search()
    if found:
        result.verdict, result.counterexample = "refuted", found.counterexample
        result.depends_on, result.assumes = grounds(found.premises)
    else:
        result.reason = _missing(Goal(*statement, given), failures[0])
    return result


def prove(typed: Identity, given: Context, method: Prover = proof_of) -> Fact:
    """The search is the same whichever side of an equation was typed first."""
    goal = Goal(*oriented(typed.statement), given)
    fact = method(goal)
    fact = fact if goal.statement == typed.statement else rules.flip(fact, given)
    if fact.statement != typed.statement or fact.conditions != given.conditions:
        raise Rejected("no rule gives more than {}", fact.statement)
    return fact


def _by_the_paper(goal: Goal) -> Fact:
    for claim in sorted(related(goal.statement), key=lambda claim: claim.is_extra):
        with suppress(Rejected), budget(MOST_ATTEMPTS // 20):
            return by_cases(goal, prover(claim), splits=1)
    raise Rejected("no theorem of the paper applies")


def _missing(goal: Goal, failure: Rejected) -> str:
    """A value, or a rule."""
    where = f"; it holds where {failure.condition}" if isinstance(failure, OnlyWhere) else ""
    known: list[Fact] = []
    try:
        with budget(MOST_ATTEMPTS // 4), suppress(Rejected):
            known += filter(None, on_both_sides(evaluate, goal := established(goal)))
    except Rejected:  # it would take as long again to say more
        return "; ".join([NO_PROOF + where, *account(goal)])
    try:
        goal.given.knowing(*known).require_value(goal.left, goal.right)
    except Rejected as cause:
        typed = {part for side in goal.statement[1:] for part in subterms(side, deep=True)}
        for need in out_of_range(goal):
            return f"it may be undefined on part of its range; {need}"
        is_untyped = any(isinstance(x, Term) and x not in typed for x in cause.about[-1:])
        if is_untyped or is_in_our_terms(str(cause)) and any(map(is_expected, typed)):
            return f"no rule shows that it has a value{where}"
        if isinstance(cause, Undefined) and cause.condition.free <= goal.statement.free:
            for values in islice(points(cause.condition[1:], goal.given.conditions), 200):
                if not meets(cause.condition.at(values)):
                    return f"it may be undefined on part of its range; {cause}{where}"
        if isinstance(cause, Unmet | MayDiverge) and not _has_values(goal):
            return f"it may be undefined on part of its range; {cause}{where}"
        return f"no rule shows that it has a value; {cause}{where}"
    relation = "equal" if goal.relation == "=" else "in this order"
    unshown = f"no rule shows that the two sides are {relation}, and no counterexample was found"
    return "; ".join([unshown + where, *account(goal)])


def _has_values(goal: Goal) -> bool:
    """At some points, as far as enclosures tell."""
    sides: list[Term] = [goal.left, goal.right]
    with Arb(32) as ar, suppress(NoValue, ZeroDivisionError), effort(STEPS):
        for values in islice(unlike_points(sides, goal.given.conditions), 8):
            point = {var: enclose(value, {}, ar) for var, value in values.items()}
            for side in sides:
                enclose(side, point, ar)
        return True
    return False
