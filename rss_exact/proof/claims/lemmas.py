"""Finding theorems by what they mention."""

from collections.abc import Iterable, Iterator

from rss_exact.proof.kernel.terms import Condition, Function, subterms
from rss_exact.proof.language.theorems import Theorem
from rss_exact.proof.theory import Claim, current, paper

MOST_RELATED = 12


def mentioned(statement: Condition) -> set[str]:
    parts = (part for side in statement[1:] for part in subterms(side, deep=True))
    heads = {part.head for part in parts}
    names = {head.name for head in heads if isinstance(head, Function)}
    return names | heads & {"Sum", "Integral", "Derivative"}


def _theorems(claim: Claim) -> tuple[Theorem, ...]:
    outcome = claim.outcome()
    return () if isinstance(outcome, Exception) else outcome


def mentioning(word: str | None, claims: Iterable[Claim]) -> Iterator[tuple[Claim, list[Theorem]]]:
    """A function's name finds the theorems that use it; any other word looks in ids and titles."""
    uses = {c: [(e, mentioned(e.fact.statement)) for e in _theorems(c)] for c in claims}
    is_function = any(word in names for found in uses.values() for _, names in found)
    for claim, found in uses.items():
        about = f"{claim.id} {claim.title}".casefold()
        titled = not word or word.casefold() in about and not (is_function and len(word) < 3)
        if theorems := [theorem for theorem, names in found if titled or word in names]:
            yield claim, theorems


def related(statement: Condition, before: Claim | None = None) -> list[Claim]:
    """The earlier claims that have most in common with a statement."""
    ours, scores = mentioned(statement), {}
    for claim in {**paper().claims, **current().claims}.values():
        if not before or claim.position < before.position:
            theirs = (mentioned(theorem.fact.statement) for theorem in _theorems(claim))
            scores[claim] = max((len(ours & x) / len(ours | x or "?") for x in theirs), default=0)
    ranked = sorted(scores, key=lambda claim: (-scores[claim], -claim.position))
    return [claim for claim in ranked[:MOST_RELATED] if scores[claim]]
