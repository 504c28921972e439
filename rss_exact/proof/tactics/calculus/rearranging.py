"""For sums and integrals that cannot be worked out one by one, but may cancel each other."""

from collections.abc import Iterator
from dataclasses import replace as changed
from functools import partial
from itertools import chain, permutations

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.polynomials import cancelled, expanded
from rss_exact.proof.kernel.terms import BINDERS, ZERO, Term, replace, unbind
from rss_exact.proof.tactics.algebra import closing
from rss_exact.proof.tactics.attempts import Rule, trying
from rss_exact.proof.tactics.calculus.binders import by_primitive, moved, swap
from rss_exact.proof.tactics.matching import apply, multiple
from rss_exact.proof.tactics.rewriting import Goal, Prover, after, calls, throughout


def reindexings(gap: Term, given: Context) -> Iterator[Rule]:
    """Move one range onto another or next to it, or swap two nested ones."""

    def only(part: Term, rule: Rule) -> Rule:
        return lambda term, within: rule(term, within) if term is part else None

    for one, other in permutations(calls(gap, *BINDERS), 2):
        (ours, _), (theirs, _) = unbind(one), unbind(other)
        if one.head != other.head or len(ours.ends) != len(theirs.ends) or not ours.ends:
            continue
        olds = [ours.var + ours.lo - theirs.lo]
        if len(ours.ends) == 2:
            rate = cancelled((ours.hi - ours.lo + 1) / (theirs.hi - theirs.lo + 1))
            if one.head == "Integral" and expanded(theirs.hi - theirs.lo) is not ZERO:
                rate = cancelled((ours.hi - ours.lo) / (theirs.hi - theirs.lo))
            step = rate * (ours.var - theirs.lo)
            olds = [ours.lo + step, ours.hi - step]
        for old in (old for old in olds if expanded(old) is not ours.var):
            yield only(one, partial(_moved_to, old))
        if one.head == "Integral" and len(ours.ends) == 2:
            yield only(one, partial(_complement, other))
    for nested in (part for part in calls(gap, *BINDERS) if part.height > 1):
        yield only(nested, swap)


def _moved_to(old: Term, term: Term, given: Context) -> Fact:
    return moved(term, old, given)


def _complement(other: Term, term: Term, given: Context) -> Fact | None:
    """Reflected, an integral may begin where a like one ends: it is then the whole less that."""
    over, (theirs, _) = unbind(term)[0], unbind(other)
    turned = moved(term, over.hi + theirs.hi - over.var, given)
    (rest, body), known = unbind(turned.rhs), given.knowing(turned)
    if not multiple(turned.rhs, other, known, same_range=False):
        return None
    whole, before = (changed(rest, lo=theirs.lo, hi=hi).of(body) for hi in (rest.hi, rest.lo))
    joined = rules.flip(rules.split(whole, rest.lo, known), given)
    return rules.algebra(term, whole - before, given, turned, joined)


def termwise(goal: Goal, prover: Prover, finish: Prover) -> Fact | None:
    """Binders over one range may cancel term by term. `finish` is for what is left."""

    def inner(part: Goal) -> Fact:
        return prover(changed(part, hints=goal.hints))

    gap = goal.left - goal.right
    if not any(group[1:] for group in closing.linear_groups(gap, goal.given)):
        return None
    if not (cancelled := closing.cancel_binders(gap, goal.given, inner)):
        return None
    zero = finish(Goal("=", cancelled.rhs, ZERO, goal.given.knowing(cancelled)))
    return rules.algebra(goal.left, goal.right, goal.given, cancelled, zero)


def other_side(goal: Goal, prover: Prover) -> Fact | None:
    """Where a range ends at a symbol, the rest of the statement may be the primitive."""
    gap = goal.left - goal.right
    for weight, part in chain(*closing.linear_groups(gap, goal.given)):
        over, body = unbind(part)
        for sign, end in ((-1, over.hi), (1, over.lo)):
            if end.head == "symbol" and end not in body.free:
                value = sign * replace(gap, {part: ZERO}) / weight
                at = over.var - int(part.head == "Sum" and sign < 0)
                primitive = replace(value, {end: at})
                with trying():
                    found = by_primitive(part, primitive, goal.given, prover)
                    return after(throughout(partial(apply, [found])), goal, prover)
    return None
