"""Why a proof failed, whether its claim is false, and what would mend it."""

import traceback
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from sympy import true
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from rss_exact.proof.claims.dependencies import grounds, is_declared
from rss_exact.proof.claims.lemmas import related
from rss_exact.proof.findings import Verdict
from rss_exact.proof.instances.counterexamples import Refutation, refute
from rss_exact.proof.instances.vacuity import has_witness
from rss_exact.proof.kernel.facts import Fact
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language.naming import naming
from rss_exact.proof.language.printing import theorem_text
from rss_exact.proof.language.theorems import Theorem
from rss_exact.proof.language.translation import read_condition, read_conditions
from rss_exact.proof.tactics.attempts import trying
from rss_exact.proof.tactics.automatic import OnlyWhere, close, solve
from rss_exact.proof.tactics.order.side_conditions import supposed
from rss_exact.proof.tactics.search import searched_for
from rss_exact.proof.tactics.calc import StepFailed
from rss_exact.proof.tactics.progress import account, is_in_our_terms
from rss_exact.proof.tactics.reasons import prover, step
from rss_exact.proof.tactics.rewriting import Goal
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
        claimed = _drafted(claim, {}) if isinstance(failure, Unproved) else ()
        with naming([x for e in claimed for x in (e.statement, *e.conditions)]) as notes:
            verdict.statement = "; ".join(map(repr, claimed)) or claim.title
        verdict.notes += notes
        return verdict
    chain = failure.chain
    own = chain.statement, frozenset(chain.given) - {true}
    drafts: dict[tuple, Rejected] = {own: failure}
    claimed = _drafted(claim, drafts)
    stated = [x for e in claimed for x in (e.statement, *e.conditions)]
    with naming([*stated, chain.start, *chain.given, *(x.target for x in chain.steps)]) as notes:
        verdict.statement = "; ".join(map(repr, claimed)) or claim.title
        is_lemma = claimed and own not in [(e.statement, e.conditions) for e in claimed]
        where = f"{'a lemma in ' * bool(is_lemma)}{claim.id}"
        place = chain.steps[failure.number - 1].place
        heading = f"{place}: step {failure.number} of {where} fails"
        for theorem in (e for e in claimed if not is_declared([e.fact])):
            known = getattr(drafts.get((theorem.statement, theorem.conditions)), "equations", ())
            if found := _refuted(theorem.statement, theorem.conditions, known):
                verdict.verdict, verdict.statement = "refuted", repr(theorem)
                verdict.counterexample = found.counterexample
                verdict.depends_on, verdict.assumes = grounds(found.premises)
                break
        is_false = _examine_step(verdict, claim, failure)
        is_moot = is_false and (isinstance(failure.cause, TimedOut) or "search" in failure.reason)
        verdict.notes.insert(0, heading if is_moot else f"{heading}: {_readably(failure)}")
        verdict.notes += notes
    return verdict


def _drafted(claim: Claim, drafts: dict[tuple, Rejected]) -> tuple[Theorem, ...]:
    """What the claim would say, if its chains held."""
    with suppress(Exception, OutOfTime), time_limit(2 * SEARCH_TIME):
        _CLAIMED[claim] = claim.prove(drafts)
    return _CLAIMED.get(claim, ())


def _readably(failure: StepFailed) -> str:
    said = str(failure)
    return "no rule shows that its terms have values" if is_in_our_terms(said) else said


def _refuted(
    statement: Relational, conditions: Iterable[Boolean], equations: Sequence[Fact] = ()
) -> Refutation | None:
    with suppress(Rejected, OutOfTime), time_limit(SEARCH_TIME):
        found = refute(
            read_condition(statement),
            supposed(read_conditions(conditions)),
            mirrored=statement.rel_op[0] == ">",
            equations=[e for e in equations if is_declared([e])],
            seconds=SEARCH_TIME / 4,
        )
        if found:
            grounds(found.premises)  # it raises if they cannot be named
        return found
    return None


def _examine_step(verdict: Verdict, claim: Claim, failure: StepFailed) -> bool:
    """Whether it is known to be false."""
    chain = failure.chain
    this = chain.claimed(failure.number)
    is_claim = theorem_text(this, chain.given) == verdict.statement
    found = None if is_claim else _refuted(this, chain.given)
    is_false = bool(found or is_claim and verdict.counterexample)
    if not isinstance(failure.cause, TimedOut):
        with suppress(Rejected, OutOfTime), time_limit(2 * SEARCH_TIME):
            goal = Goal(*read_condition(this), supposed(read_conditions(chain.given)))
            verdict.notes += account(goal, chain.steps[failure.number - 1].reason)
            _advise(verdict, claim, failure, goal, bool(found or verdict.counterexample))
    if found:
        assumed = ", ".join(grounds(found.premises)[1])
        said = f"this step is false{f', assuming {assumed}' * bool(assumed)}"
        verdict.notes.append(f"{said}: {found.counterexample}")
    return is_false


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


def _explain(claim: Claim, failure: Exception) -> str:
    if isinstance(failure, Unproved):
        return str(failure)
    source = getattr(getattr(claim.proof, "__code__", None), "co_filename", "")
    frames = [f for f in traceback.extract_tb(failure.__traceback__) if f.filename == source]
    place = f"{frames[-1].filename}:{frames[-1].lineno}: " if frames and not claim.trust else ""
    kind = "" if isinstance(failure, Rejected | ValueError) else f"{type(failure).__name__}: "
    return f"{place}{kind}{failure}"
