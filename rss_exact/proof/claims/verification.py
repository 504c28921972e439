"""`rss-exact verify`: every claim of a theory, in order."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from functools import partial
from itertools import filterfalse

from rss_exact.proof.claims.dependencies import foundations
from rss_exact.proof.claims.verdicts import JUDGED, TIME_LIMIT, judge, prove_within, reviewed
from rss_exact.proof.findings import VERDICTS, Verdict
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.theory import OWNERS, Claim, Theory, collecting, paper
from rss_exact.system.jobs import meanwhile
from rss_exact.system.supervisor import recalled, recorded

# Another core can prove these modules, as no other claim rests on them.
APART = ("families", "cycle", "stationary", "parts", "any_law")


@dataclass
class Verification:
    theory: Theory
    seconds: float = TIME_LIMIT
    full: bool = False  # the paper's claims get a second opinion too
    verdicts: list[Verdict] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # the computed claims that were not run
    coq_axioms: list[str] = field(default_factory=list)  # if Coq has accepted the recheck

    _bases: set[int] = field(default_factory=set)  # the positions of the assumed claims reached

    def run(self) -> Iterator[Verdict]:
        claims = list(self.theory.claims.values())
        apart, ours = [*filter(_is_apart, claims)], [*filterfalse(_is_apart, claims)]
        early = claims.index(apart[0]) if apart else len(ours)  # the lemmas that both cores need
        yield from map(self._noted, map(self._examined, ours[:early]))
        if apart:
            with meanwhile(lambda: [*map(self._examined, apart)]) as theirs:
                yield from map(self._noted, map(self._examined, ours[early:]))
                yield from map(self._noted, theirs())
            self.verdicts.sort(key=lambda verdict: self.theory.claims[verdict.id].position)

    def _examined(self, claim: Claim) -> tuple[Verdict, list[int]]:
        verdict = judged(claim, self.theory, self.seconds)
        if self.full and claim.is_built_in:
            verdict = reviewed(verdict, claim)
        is_sound = verdict.verdict in ("proved", "assumed")
        return verdict, [base.position for base in foundations(claim)] if is_sound else []

    def _noted(self, found: tuple[Verdict, list[int]]) -> Verdict:
        self.verdicts.append(found[0])
        self._bases.update(found[1])
        return found[0]

    @property
    def totals(self) -> dict[str, int]:
        counts = Counter(found.verdict for found in self.verdicts)
        return {verdict: counts[verdict] for verdict in VERDICTS}

    @property
    def trusted_base(self) -> list[Claim]:
        """The assumed claims: the theory's own, and those that its proofs reach."""
        reached = {*paper().claims.values(), *OWNERS.values()}
        return sorted((c for c in reached if c.position in self._bases), key=lambda c: c.position)


def _is_apart(claim: Claim) -> bool:
    return claim.is_built_in and claim.proof.__module__.rpartition(".probability.")[2] in APART


def judged(claim: Claim, theory: Theory, seconds: float = TIME_LIMIT) -> Verdict:
    """A proof may look up its file's other claims, and what it prints is not a result."""
    with collecting(Theory(dict(theory.claims))), redirect_stdout(sys.stderr):
        if claim.is_built_in:
            return judge(claim)
        if earlier := recalled(claim.id):  # later claims need its facts again, but not its failure
            JUDGED[claim], had_facts = earlier
            if not had_facts:
                claim.give_up(Rejected("it is not proved"))
            claim.outcome()
            return JUDGED[claim]
        return recorded(claim.id, partial(_judged_afresh, claim, seconds))[0]


def _judged_afresh(claim: Claim, seconds: float) -> tuple[Verdict, bool]:
    prove_within(claim, seconds)
    return judge(claim, seconds), not isinstance(claim.outcome(), Exception)
