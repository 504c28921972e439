"""How far a failed search came, in the terms that its author wrote."""

import re
from itertools import islice
from collections.abc import Iterator
from contextlib import suppress

from rss_exact.proof.kernel.facts import Context
from rss_exact.proof.kernel.polynomials import cancelled
from rss_exact.proof.kernel.terms import CLOSED, ZERO, Condition, Rejected, Term, replace, subterms
from rss_exact.proof.language.means import in_order, is_expected, is_random
from rss_exact.proof.kernel.signs import holds
from rss_exact.proof.tactics.attempts import MOST_ATTEMPTS, budget, questions, trying
from rss_exact.proof.tactics.probability.inequalities import means_in
from rss_exact.proof.language.quantiles import quantiles_in
from rss_exact.proof.tactics.algebra.closing import forms
from rss_exact.proof.tactics.automatic import established
from rss_exact.proof.tactics.search import in_range
from rss_exact.proof.tactics.reasons import Reason, Tactic, tactics
from rss_exact.proof.tactics.rewriting import Goal, with_powers
from rss_exact.proof.tactics.working_out import evaluate

ATTEMPTS = MOST_ATTEMPTS // 8
LONGEST = 400  # characters of a formula that still helps


class _Reached(Exception):
    """It carries the goal that a reason hands on."""


def account(goal: Goal, reason: Reason = ()) -> list[str]:
    """The reasons that did nothing, the parts without a closed form, and what is left to show."""
    said, written = [*islice(out_of_range(goal), 1)], _symbols(goal.left - goal.right)
    written = written.union(*(c.free for c in goal.given.conditions))
    with suppress(Rejected), questions(), budget(ATTEMPTS):
        goal = established(goal)
        for tactic in tactics(reason):
            later, why_not = _after(tactic, goal, written)
            said += [why_not] if why_not else []
            goal = later if is_readable(later.left - later.right, written) else goal
        said += _worked_out(goal, written)
        return said
    return [*said, f"it was brought to {goal.statement}"]


def is_in_our_terms(words: str) -> bool:
    """Whether a message has a choice by `If`, or a variable that the search has named."""
    return bool(re.search(r"\bIf\(|\w'(?!\w)|#\d|~\w|\b[a-z]\w*_\b", words))


def out_of_range(goal: Goal) -> Iterator[str]:
    """What the law of a variable needs of its parameters, and is not known to have."""
    given, means = goal.given, means_in(goal.left - goal.right)
    with suppress(Rejected), budget(MOST_ATTEMPTS):
        given = given.knowing(*in_range(goal))
    drawn = in_order(x for mean in means for x in mean.variables)
    for variable in (x for x in drawn if not any(map(is_random, x.parameters))):
        for general, need in zip(variable.law.valid.domain, variable.needs, strict=True):
            if not holds(need, given.facts):
                shown = need if need.free else general
                yield f"the law of {variable.value.value[1:]} is in range only where {shown}"


def _symbols(term: Term) -> frozenset[Term]:
    return frozenset(x for x in subterms(term, deep=True) if x.head == "symbol")


def is_readable(term: Term, written: frozenset[Term]) -> bool:
    """It has no choice by `If`, and no variable that the search has named."""
    made_up = (x.value for x in _symbols(term) - written)
    has_choice = any(x.head == "If" for x in subterms(term, deep=True))
    if has_choice or quantiles_in(term):
        return False
    return all(name.isalpha() for name in made_up) and len(str(term)) < LONGEST


def _after(tactic: Tactic, goal: Goal, written: frozenset[Term]) -> tuple[Goal, str | None]:
    def reach(later: Goal) -> None:
        raise _Reached(later)

    later = goal
    with questions() as asked, trying():
        try:
            tactic.run(goal, reach)  # type: ignore[arg-type]
        except _Reached as reached:
            (later,) = reached.args
    learnt = [x for x in later.given.lemmas if x not in goal.given.lemmas]
    is_of_use = later.statement != goal.statement or any(x.free <= written for x in learnt)
    if is_of_use or not tactic.hints():
        return later, None
    for condition in (c for c in asked if c.free <= written):
        return goal, f"{tactic.name} does not apply, as its condition {condition} is open"
    return goal, f"{tactic.name} does not apply, as no part of the step matches it"


def _worked_out(goal: Goal, written: frozenset[Term]) -> Iterator[str]:
    given, values, stuck = goal.given, {}, []
    for part in dict.fromkeys(subterms(goal.left - goal.right)):
        if part.head in CLOSED or is_expected(part):
            found = evaluate(part, given)
            if found and is_readable(value := with_powers(found.rhs), written):
                values[part], given = value, given.knowing(found)
            if part not in values or values[part].height:
                stuck.append(part)
    if stuck:
        yield f"no closed form was found for {' and '.join(map(str, stuck[:2]))}"
    left, right = (replace(side, values) for side in goal.statement[1:])
    gap = _shortest(left - right if goal.relation == "=" else right - left, given, written)
    if len(str(gap)) < len(f"{left}{right}") and gap is not ZERO:
        left, right = (gap, ZERO) if goal.relation == "=" else (ZERO, gap)
    yield f"it was brought to {Condition(goal.relation, left, right)}"


def _shortest(gap: Term, given: Context, written: frozenset[Term]) -> Term:
    options = [gap]
    with trying():
        for form in forms(gap, given):
            options.append(cancelled(form.rhs))
    return min([gap, *(x for x in options if is_readable(x, written))], key=lambda x: len(str(x)))
