"""What became of a claim."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace

from sympy import Basic

from rss_exact.proof.claims.dependencies import depends_on, foundations, own_steps
from rss_exact.proof.claims.failures import TimedOut, failed
from rss_exact.proof.findings import Verdict
from rss_exact.proof.instances.second_opinion import DISAGREE, second_opinion
from rss_exact.proof.instances.vacuity import NO_WITNESS, has_witness, is_contradictory
from rss_exact.proof.kernel.facts import Context
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language.naming import naming
from rss_exact.proof.language.theorems import Theorem
from rss_exact.proof.tactics.calc import CHAINS, StepFailed
from rss_exact.proof.theory import OWNERS, Claim
from rss_exact.system.time_limits import OutOfTime, time_limit

TIME_LIMIT = 20.0  # seconds, for one claim of a user's file
JUDGED: dict[Claim, Verdict] = {}


def judge(claim: Claim, seconds: float = TIME_LIMIT) -> Verdict:
    """A user's claim gets a second opinion. The paper's get theirs from `verify --full`."""
    if claim not in JUDGED:
        verdict = _by_the_kernel(claim, seconds)
        JUDGED[claim] = verdict if claim.is_built_in else reviewed(verdict, claim, seconds)
    return JUDGED[claim]


def _limit(claim: Claim, seconds: float) -> AbstractContextManager:
    return nullcontext() if claim.is_built_in else time_limit(seconds)


def _by_the_kernel(claim: Claim, seconds: float) -> Verdict:
    if isinstance(outcome := claim.outcome(), Exception):
        return failed(claim, outcome)
    with naming(written(outcome)) as notes:
        statement = "; ".join(map(repr, outcome))
    verdict = Verdict(claim.id, claim.title, "assumed" if claim.trust else "proved", statement)
    verdict.depends_on = [other.id for other in depends_on((e.fact for e in outcome), claim)]
    try:
        with _limit(claim, seconds):
            _require_witnesses(outcome)
        trusted = foundations(claim) - {claim}
    except Rejected as failure:
        verdict.verdict, verdict.notes = "undecided", [str(failure)]
    except OutOfTime:
        verdict.verdict, verdict.notes = "undecided", [f"{NO_WITNESS}: {TimedOut(seconds)}"]
    else:
        verdict.assumes = sorted(other.id for other in trusted if other.is_extra)
    verdict.notes += notes
    return verdict


def _require_witnesses(theorems: Sequence[Theorem]) -> None:
    for given in dict.fromkeys(Context(theorem.fact.conditions) for theorem in theorems):
        if not has_witness(given):
            nothing = "no values meet the conditions, so it says nothing"
            raise Rejected(nothing if is_contradictory(given) else NO_WITNESS)


def reviewed(verdict: Verdict, claim: Claim, seconds: float = TIME_LIMIT) -> Verdict:
    """The verdict after a second opinion on each theorem."""
    if verdict.verdict not in ("proved", "assumed"):
        return verdict
    verdict = replace(verdict, notes=list(verdict.notes))
    assumed = ", ".join(sorted(x.id for x in foundations(claim) if not x.is_built_in))
    faults = [
        f"{DISAGREE} on {other.id}, on which it rests"
        for other in depends_on((e.fact for e in claim.theorems), claim)
        if not other.is_built_in and any(DISAGREE in x for x in judge(other, seconds).notes)
    ]
    try:
        with _limit(claim, seconds), naming(written(claim.theorems)):
            for e in claim.theorems:
                mirrored = e.statement.rel_op[0] == ">"
                opinion = second_opinion(e.fact.statement, e.fact.conditions, mirrored)
                verdict.tried_at += opinion.tried_at
                if opinion.objection and assumed:
                    what = f"the assumption {assumed} cannot hold there"
                    verdict.notes.append(f"it fails {opinion.objection}; so {what}")
                elif fault := opinion.as_our_fault():
                    faults.append(fault)
    except OutOfTime:
        verdict.notes.append(f"the second opinion was cut short by the limit of {seconds:g} s")
    if faults:
        verdict.verdict, verdict.notes = "undecided", [*faults, *verdict.notes]
    return verdict


def written(theorems: Sequence[Theorem]) -> Iterator[Basic]:
    """All that is printed of these theorems, and of the chains by which they were reached."""
    for theorem in theorems:
        yield from (theorem.statement, *theorem.conditions)
    roots = [theorem.fact for theorem in theorems]
    for fact in (e for e in own_steps(roots) if e in CHAINS and (e in roots or e not in OWNERS)):
        chain = CHAINS[fact][0]
        yield from (chain.start, *chain.given, *(step.target for step in chain.steps))


def prove_within(claim: Claim, seconds: float) -> None:
    """Run the proof, unless it has run. If it takes too long, that is its outcome."""
    try:
        with time_limit(seconds):
            claim.outcome()
    except OutOfTime as stop:
        cause = stop.__cause__
        late = cause if isinstance(cause, Rejected) else TimedOut(seconds, stop.place)
        claim.give_up(StepFailed(stop.args[0], stop.args[1], late) if stop.args else late)
