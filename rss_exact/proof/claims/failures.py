"""Why a proof failed, whether its claim is false, and what would mend it."""

import traceback
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import sympy
from sympy import true
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from rss_exact.proof.claims.dependencies import grounds, is_declared
from rss_exact.proof.claims.lemmas import related
from rss_exact.proof.findings import Verdict
from rss_exact.proof.instances.counterexamples import Refutation, refute
from rss_exact.proof.instances.vacuity import has_witness
from rss_exact.proof.kernel.facts import Fact
from rss_exact.proof.kernel.polynomials import cancelled
from rss_exact.proof.kernel.terms import Rejected, Term
from rss_exact.proof.language.conditions import context
from rss_exact.proof.language.naming import naming
from rss_exact.proof.language.printing import text, theorem_text
from rss_exact.proof.language.theorems import Theorem
from rss_exact.proof.language.translation import read_condition, read_conditions, write
from rss_exact.proof.tactics.algebra.closing import forms
from rss_exact.proof.tactics.automatic import OnlyWhere, close, searched_for, solve
from rss_exact.proof.tactics.calc import Calc, StepFailed
from rss_exact.proof.tactics.reasons import prover, step
from rss_exact.proof.tactics.rewriting import Goal, trying
from rss_exact.proof.theory import Claim, Unproved
from rss_exact.system.time_limits import OutOfTime, time_limit

SEARCH_TIME = 4  # seconds, for counterexamples, and again for advice


_CLAIMED: dict[Claim, tuple[Theorem, ...]] = {}  # by the proofs that failed


def statements(claim: Claim) -> list[tuple[Relational, frozenset[Boolean]]]:
    """What a claim that has been judged says, whether it is proved or not."""
    found = _CLAIMED.get(claim, ()) if isinstance(claim.outcome(), Exception) else claim.theorems
    return [(theorem.statement, theorem.conditions) for theorem in found]


class TimedOut(Rejected):
    def __init__(self, seconds: float, place: str = "") -> None:
        where = f"{place}: " * bool(place)
        super().__init__("{}no answer within the time limit of {:g} s", where, seconds)


def failed(claim: Claim, failure: Exception) -> Verdict:
    verdict = Verdict(claim.id, claim.title, "undecided", claim.title)
    if not isinstance(failure, StepFailed):
        verdict.notes = [_explain(claim, failure)]
        return verdict
    chain = failure.chain
    drafts: dict[tuple, Rejected] = {
        (own := (chain.statement, frozenset(chain.given) - {true})): failure
    }
    claimed: tuple[Theorem, ...] = ()
    with suppress(Exception, OutOfTime), time_limit(2 * SEARCH_TIME):
        claimed = _CLAIMED[claim] = claim.prove(drafts)
    stated = [x for e in claimed for x in (e.statement, *e.conditions)]
    with naming([*stated, chain.start, *chain.given, *(x.target for x in chain.steps)]) as notes:
        verdict.statement = "; ".join(map(repr, claimed)) or claim.title
        is_lemma = claimed and own not in [(e.statement, e.conditions) for e in claimed]
        where = f"{'a lemma in ' * bool(is_lemma)}{claim.id}"
        place = chain.steps[failure.number - 1].place
        verdict.notes = [f"{place}: step {failure.number} of {where} fails: {failure}"]
        if failure.difference is not None:
            verdict.notes.append(f"difference left: {_shortest(failure.difference, chain)}")
        for theorem in (e for e in claimed if not is_declared([e.fact])):
            known = getattr(drafts.get((theorem.statement, theorem.conditions)), "equations", ())
            if found := _refuted(theorem.statement, theorem.conditions, known):
                verdict.verdict, verdict.statement = "refuted", repr(theorem)
                verdict.counterexample = found.counterexample
                verdict.depends_on, verdict.assumes = grounds(found.premises)
                break
        _examine_step(verdict, claim, failure)
        verdict.notes += notes
    return verdict


def _refuted(
    statement: Relational, conditions: Iterable[Boolean], equations: Sequence[Fact] = ()
) -> Refutation | None:
    with suppress(Rejected, OutOfTime), time_limit(SEARCH_TIME):
        found = refute(
            read_condition(statement),
            context(read_conditions(conditions)),
            mirrored=statement.rel_op[0] == ">",
            equations=[e for e in equations if is_declared([e])],
            seconds=SEARCH_TIME / 4,
        )
        if found:
            grounds(found.premises)  # it raises if they cannot be named
        return found
    return None


def _examine_step(verdict: Verdict, claim: Claim, failure: StepFailed) -> None:
    chain, found = failure.chain, None
    this = chain.claimed(failure.number)
    is_claim = theorem_text(this, chain.given) == verdict.statement
    if not is_claim and (found := _refuted(this, chain.given)):
        assumed = ", ".join(grounds(found.premises)[1])
        said = f"this step is false{f', assuming {assumed}' * bool(assumed)}"
        verdict.notes.append(f"{said}: {found.counterexample}")
    if not isinstance(failure.cause, TimedOut):
        with suppress(Rejected, OutOfTime), time_limit(SEARCH_TIME):
            goal = Goal(*read_condition(this), context(read_conditions(chain.given)))
            _advise(verdict, claim, failure, goal, bool(found or verdict.counterexample))


def _advise(
    verdict: Verdict, claim: Claim, failure: StepFailed, goal: Goal, is_false: bool
) -> None:
    """Name a condition or a lemma, but only once the step has been proved with it."""
    reason = failure.chain.steps[failure.number - 1].reason
    if isinstance(failure.cause, OnlyWhere):
        verdict.notes.append(f"the step holds where {failure.cause.condition}")
        return
    for condition in failure.wanted:
        with trying():
            narrower = goal.given.supposing(condition)
            if has_witness(narrower) and step(replace(goal, given=narrower), reason):
                verdict.notes.append(f"the step holds where {condition}")
                return
    for last in () if is_false else (close, solve):
        for other in related(goal.statement, before=claim):
            with trying():
                searched_for(goal, prover([reason, other], last))
                verdict.notes.append(f'the step closes by theorem("{other.id}"): {other.title}')
                return


def _shortest(difference: Term, chain: Calc) -> str:
    options = [difference]
    with suppress(Rejected, OutOfTime), time_limit(1):
        given = context(read_conditions(chain.given))
        for form in forms(difference, given):
            options.append(cancelled(form.rhs))
    return text(min(map(write, options), key=sympy.count_ops))


def _explain(claim: Claim, failure: Exception) -> str:
    if isinstance(failure, Unproved):
        return str(failure)
    source = getattr(getattr(claim.proof, "__code__", None), "co_filename", "")
    frames = [f for f in traceback.extract_tb(failure.__traceback__) if f.filename == source]
    place = f"{frames[-1].filename}:{frames[-1].lineno}: " if frames and not claim.trust else ""
    kind = "" if isinstance(failure, Rejected | ValueError) else f"{type(failure).__name__}: "
    return f"{place}{kind}{failure}"
