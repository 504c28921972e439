"""What became of a claim."""

from collections.abc import Iterator, Sequence
from functools import cache

from sympy import Basic

from rss_exact.proof.claims.dependencies import depends_on, foundations, own_steps
from rss_exact.proof.claims.failures import TimedOut, failed
from rss_exact.proof.findings import Verdict
from rss_exact.proof.kernel.facts import Context
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language.naming import naming
from rss_exact.proof.language.theorems import Theorem
from rss_exact.proof.tactics.calc import CHAINS, StepFailed
from rss_exact.proof.tactics.vacuity import NO_WITNESS, has_witness, is_contradictory
from rss_exact.proof.theory import OWNERS, Claim
from rss_exact.system.limits import OutOfTime, time_limit

TIME_LIMIT = 20.0  # seconds, for one claim of a user's file


@cache
def judge(claim: Claim) -> Verdict:
    if isinstance(outcome := claim.outcome(), Exception):
        return failed(claim, outcome)
    with naming(written(outcome)) as notes:
        statement = "; ".join(map(repr, outcome))
    verdict = Verdict(claim.id, claim.title, "assumed" if claim.trust else "proved", statement)
    verdict.depends_on = [other.id for other in depends_on((e.fact for e in outcome), claim)]
    try:
        for given in dict.fromkeys(Context(theorem.fact.conditions) for theorem in outcome):
            if not has_witness(given):
                nothing = "no values meet the conditions, so it says nothing"
                raise Rejected(nothing if is_contradictory(given) else NO_WITNESS)
        trusted = foundations(claim) - {claim}
    except Rejected as failure:
        verdict.verdict, verdict.notes = "undecided", [str(failure)]
    else:
        verdict.assumes = sorted(other.id for other in trusted if other.is_extra)
    verdict.notes += notes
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
        late = TimedOut(seconds)
        claim.give_up(StepFailed(stop.args[0], stop.args[1], late) if stop.args else late)
