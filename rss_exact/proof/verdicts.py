"""What became of a claim, and what it rests on."""

import traceback
from collections.abc import Iterable, Iterator
from functools import cache

from sympy import Dummy, Eq, Lt
from sympy.logic.boolalg import Boolean

from rss_exact.findings import Verdict
from rss_exact.proof.calc import Calc, StepFailed, context
from rss_exact.proof.claims import OWNERS, Claim, Unproved, paper
from rss_exact.proof.closing import shortest
from rss_exact.proof.counterexamples import search
from rss_exact.proof.kernel.rules import Theorem
from rss_exact.proof.kernel.signs import positive
from rss_exact.proof.kernel.terms import Conditions, Rejected
from rss_exact.symbolic.printing import text, theorem_text

# What the kernel's code itself takes for granted, beside the assumed claims.
BUILT_IN = (
    "arithmetic in an ordered field, and the laws of exponents for a positive base",
    "signs: exp > 0, Γ > 0; 0 ≤ f, 0 ≤ F ≤ 1, 0 ≤ v, strictly for a positive shape and argument",
    "the derivatives of powers, exp, sin, cos, f and F; the fundamental theorem; Tonelli's theorem",
    "convergence by comparison: f, 1 - F and v decay exponentially in their argument, f and F "
    "faster than that in their shape, and u^p is integrable at 0 for p > -1",
    "SymPy's automatic evaluation, `expand`, `cancel` and `factor`",
)


def contradictory(conditions: Conditions) -> bool:
    return positive(Dummy(real=True), conditions)


def own_steps(theorems: Iterable[Theorem]) -> Iterator[Theorem]:
    """The theorems behind these, premises first, as far back as other claims and including them."""
    roots, seen = set(theorems := list(theorems)), set()
    stack = [(theorem, False) for theorem in reversed(theorems)]
    while stack:
        theorem, done = stack.pop()
        if done:
            yield theorem
        elif theorem not in seen:
            seen.add(theorem)
            stack.append((theorem, True))
            if theorem in roots or theorem not in OWNERS:
                stack += [(premise, False) for premise in reversed(theorem.premises)]


def depends_on(theorems: Iterable[Theorem], claim: Claim | None = None) -> list[Claim]:
    found = {OWNERS[step] for step in own_steps(theorems) if step in OWNERS}
    return sorted((other for other in found if other is not claim), key=lambda c: c.position)


@cache
def foundations(claim: Claim) -> frozenset[Claim]:
    """The assumed claims at the bottom of a proof."""
    trusted = (OWNERS.get(step) for step in own_steps(claim.theorems) if step.rule == "assume")
    if not all(owner and owner.trust for owner in trusted):
        raise Rejected("{} takes a statement on trust without declaring it with `assume`", claim.id)
    below = map(foundations, depends_on(claim.theorems, claim))
    return frozenset([claim] if claim.trust else []).union(*below)


@cache
def judge(claim: Claim) -> Verdict:
    outcome = claim.outcome()
    if isinstance(outcome, Exception):
        return _failed(claim, outcome)
    statement = "; ".join(theorem_text(e.statement, e.conditions) for e in outcome)
    verdict = Verdict(claim.id, claim.title, "assumed" if claim.trust else "proved", statement)
    verdict.depends_on = [other.id for other in depends_on(outcome, claim)]
    try:
        if any(contradictory(theorem.conditions) for theorem in outcome):
            raise Rejected("no values meet the conditions, so it says nothing")
        trusted = foundations(claim) - {claim, *paper().claims.values()}
    except Rejected as failure:
        verdict.verdict, verdict.notes = "undecided", [str(failure)]
    else:
        verdict.assumes = sorted(other.id for other in trusted)
    return verdict


def _failed(claim: Claim, failure: Exception) -> Verdict:
    verdict = Verdict(claim.id, claim.title, "undecided", claim.title)
    if not isinstance(failure, StepFailed):
        verdict.notes = [_explain(claim, failure)]
        return verdict
    chain, step = failure.chain, failure.chain.steps[failure.number - 1]
    verdict.statement = theorem_text(_relation(chain), chain.given)
    verdict.notes = [f"{step.place}: step {failure.number} of {claim.id} fails: {failure}"]
    if failure.difference is not None:
        verdict.notes.append(f"difference left: {text(shortest(failure.difference))}")
    try:
        given = context(chain.given)
    except Rejected:
        return verdict
    stated, reached = _relation(chain), chain.before(failure.number)
    # The steps before the failure hold, and may have turned the start into something with a value.
    moved = reached != chain.start and type(stated) is Eq
    if found := search(stated, given):
        verdict.verdict, verdict.counterexample = "refuted", found
    elif moved and (found := search(Eq(reached, stated.rhs, evaluate=False), given)):
        verdict.verdict, verdict.counterexample = "refuted", found
        verdict.notes.append("the left side has this value by the steps before, and their premises")
    elif found := search(step.relation(reached, step.target, evaluate=False), given):
        verdict.notes.append(f"this step is false: {found}")
    return verdict


def _relation(chain: Calc) -> Boolean:
    kinds = sorted({step.relation for step in chain.steps} - {Eq}, key=lambda r: r is not Lt)
    return (kinds[0] if kinds else Eq)(chain.start, chain.steps[-1].target, evaluate=False)


def _explain(claim: Claim, failure: Exception) -> str:
    if isinstance(failure, Unproved):
        return str(failure)
    source = getattr(getattr(claim.proof, "__code__", None), "co_filename", "")
    frames = [f for f in traceback.extract_tb(failure.__traceback__) if f.filename == source]
    place = f"{frames[-1].filename}:{frames[-1].lineno}: " if frames and not claim.trust else ""
    kind = "" if isinstance(failure, Rejected | ValueError) else f"{type(failure).__name__}: "
    return f"{place}{kind}{failure}"
