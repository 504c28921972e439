"""What a proof rests on."""

from collections.abc import Iterable, Iterator
from functools import cache

from rss_exact.proof.kernel.facts import Fact
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.theory import OWNERS, Claim


def own_steps(facts: Iterable[Fact]) -> Iterator[Fact]:
    """The facts behind these, premises first, as far back as other claims and including them."""
    roots, seen = set(facts := list(facts)), set()
    stack = [(fact, False) for fact in reversed(facts)]
    while stack:
        fact, done = stack.pop()
        if done:
            yield fact
        elif fact not in seen:
            seen.add(fact)
            stack.append((fact, True))
            if fact in roots or fact not in OWNERS:
                stack += [(premise, False) for premise in reversed(fact.premises)]


def depends_on(facts: Iterable[Fact], claim: Claim | None = None) -> list[Claim]:
    found = {OWNERS[step] for step in own_steps(facts) if step in OWNERS}
    return sorted((other for other in found if other is not claim), key=lambda c: c.position)


@cache
def foundations(claim: Claim) -> frozenset[Claim]:
    """The assumed claims at the bottom of a proof."""
    facts = [theorem.fact for theorem in claim.theorems]
    if not is_declared(facts):
        raise Rejected("{} takes a statement on trust without declaring it with `assume`", claim.id)
    below = map(foundations, depends_on(facts, claim))
    return frozenset([claim] if claim.trust else []).union(*below)


def is_declared(facts: Iterable[Fact]) -> bool:
    """Whether all that their own steps take on trust is in an assumed claim."""
    trusted = (OWNERS.get(step) for step in own_steps(facts) if step.rule == "assume")
    return all(owner and owner.trust for owner in trusted)


def grounds(facts: Iterable[Fact]) -> tuple[list[str], list[str]]:
    """The claims that the facts rest on, and their assumptions beyond the trusted base."""
    claims = depends_on(facts)
    trusted = {base for claim in claims for base in foundations(claim) if base.is_extra}
    return [claim.id for claim in claims], sorted(claim.id for claim in trusted)
