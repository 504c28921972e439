"""Trying a rule: what it may cost, and what it asks for when it fails."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import chain, compress, islice, repeat, takewhile
from math import inf
from time import monotonic

from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.signs import Unmet, spelled_out
from rss_exact.proof.kernel.terms import Condition, Rejected, Term, subterms

# Proves `term = something`, or returns None where the rule has nothing to say.
Rule = Callable[[Term, Context], Fact | None]

_asked: ContextVar[list[Condition] | None] = ContextVar("asked", default=None)
_budget: ContextVar[Iterator[int] | None] = ContextVar("budget", default=None)
_spare: ContextVar[Iterator[int] | None] = ContextVar("spare", default=None)
_deep: ContextVar[Iterator[int] | None] = ContextVar("deep", default=None)
_found: ContextVar[dict[tuple, tuple[Fact, list]] | None] = ContextVar("found", default=None)
MOST_ATTEMPTS = 200_000  # for one statement or one step
SPARE_PART = 3  # a third as many again are kept for what is obvious
DEEP_ATTEMPTS = 80_000  # for all the deepest searches for signs that one goal leads to
SHORT_SEARCH = 2000


class Exhausted(Exception):
    """The search has made all the attempts that it may."""


@contextmanager
def budget(
    attempts: int, deadline: float = inf, is_hopeless: Callable[[], bool] | None = None
) -> Iterator[None]:
    """Counted in attempts and not in seconds, so that a verdict is the same on every machine.

    Only the search for a counterexample has a deadline too. `is_hopeless` is asked once, early.
    """
    left: Iterator[int] = iter(range(attempts))
    if is_hopeless:
        left = chain.from_iterable(_in_two_parts(attempts, is_hopeless))
    token = _budget.set(
        takewhile(lambda _: monotonic() < deadline, left) if deadline < inf else left
    )
    memory, spare = _found.set({}), _spare.set(iter(range(attempts // SPARE_PART)))
    try:
        yield
    except Exhausted:
        raise Rejected("no rule was found that shows it, in a search of fixed length") from None
    finally:
        _budget.reset(token)
        _found.reset(memory)
        _spare.reset(spare)


@contextmanager
def one_goal() -> Iterator[None]:
    """Its plans bring it into many forms, and a deep search that fails on one fails on most."""
    token = _deep.set(repeat(1, DEEP_ATTEMPTS))
    try:
        yield
    finally:
        _deep.reset(token)


def renew_deep_attempts() -> None:
    """A success shows that they were well spent, and the goal may have more such parts."""
    if _deep.get():
        _deep.set(repeat(1, DEEP_ATTEMPTS))


@contextmanager
def at_most(attempts: int, *, spare: bool = False, deep: bool = False) -> Iterator[None]:
    """The block ends quietly after so many of the search's attempts, or of its spare ones."""
    left = islice((_spare if spare else _budget).get() or range(attempts), attempts)
    shared = _deep.get() if deep else None
    token = _budget.set(compress(left, shared) if shared else left)
    try:
        with suppress(Exhausted):
            yield
    finally:
        _budget.reset(token)


def _in_two_parts(attempts: int, is_hopeless: Callable[[], bool]) -> Iterator[range]:
    yield range(SHORT_SEARCH)
    if not is_hopeless():
        yield range(SHORT_SEARCH, attempts)


def remembered(rule: Rule) -> Rule:
    """What a costly rule has shown is not sought again in the same search, but it still asks."""

    def once(term: Term, given: Context) -> Fact | None:
        known, key = _found.get(), (term, given.conditions)
        if known is None:
            return rule(term, given)
        if key not in known:
            with questions() as asked:
                fact = attempt(rule)(term, given)
            if not fact:
                ask(*asked)
                return None
            known[key] = fact, asked
        ask(*known[key][1])
        return known[key][0]

    return once


def size(term: Term) -> int:
    """The time for a question about a term is about in proportion to this."""
    return len(subterms(spelled_out(term), deep=True))


def spend(attempts: int) -> None:
    if (left := _budget.get()) is not None and next(islice(left, attempts - 1, None), None) is None:
        raise Exhausted


@contextmanager
def questions() -> Iterator[list[Condition]]:
    """Collect the conditions for want of which a rule did not apply. They suggest case splits."""
    asked: list[Condition] = []
    token = _asked.set(asked)
    try:
        yield asked
    finally:
        _asked.reset(token)


def ask(*conditions: Condition) -> None:
    if (asked := _asked.get()) is not None:
        asked += conditions


@contextmanager
def trying(failures: list[Rejected] | None = None) -> Iterator[None]:
    """Go on after a block that the kernel rejects."""
    spend(1)
    try:
        yield
    except Rejected as failure:
        if isinstance(failure, Unmet):
            ask(failure.condition)
        if failures is not None:
            failures.append(failure)


def attempt(rule: Rule, failures: list[Rejected] | None = None) -> Rule:
    def guarded(term: Term, given: Context) -> Fact | None:
        with trying(failures):
            return rule(term, given)
        return None

    return guarded
