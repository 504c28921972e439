"""Sets of conditions: as a context for the kernel, and in order for a reader."""

from collections.abc import Callable, Iterable, Iterator

from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.polynomials import root, slope
from rss_exact.proof.kernel.signs import Unmet, holds, nonzero
from rss_exact.proof.kernel.terms import Condition, Conditions, Rejected, Term

Shown = Callable[[Condition, Context], Iterable[Fact]]


def context(conditions: Iterable[Condition], shown: Shown = lambda *_: ()) -> Context:
    """Each condition must have a value under the others, in some order.

    `shown` is asked for the side conditions that the kernel does not see by itself.
    """
    given, waiting = Context(), list(conditions)
    while waiting:
        ready = (c for c in waiting if all(has_value(side, given.facts) for side in c[1:]))
        proofs = (x for c in waiting for need in _needs(c, given) for x in shown(need, given))
        chosen = next(ready, None)
        if not chosen and (
            new := next((x for x in proofs if x.statement not in given.facts), None)
        ):
            given = given.knowing(new)
        else:
            given = given.supposing(chosen := chosen or waiting[0])
            waiting.remove(chosen)
    return given


def _needs(condition: Condition, given: Context) -> Iterator[Condition]:
    try:
        given.require_value(condition.left, condition.right)
    except Rejected as failure:
        if isinstance(failure, Unmet):
            yield failure.condition


def _subject(condition: Condition) -> Term:
    """The side that is printed first."""
    return condition.right if condition.right.free and not condition.left.free else condition.left


def in_order(conditions: Iterable[Condition]) -> list[Condition]:
    def place(condition: Condition) -> tuple:
        subject = _subject(condition)
        upper = condition.relation in "<≤" and subject is condition.left
        kind = (condition.relation != "integer", upper, str(condition))
        return subject.head != "symbol", str(subject), *kind

    return sorted(set(conditions), key=place)


def essential(conditions: Iterable[Condition]) -> list[Condition]:
    """In order, and without a bound that a sharper one on the same term makes idle."""
    kept = in_order(conditions)
    for condition in [c for c in kept if c.relation != "integer"]:
        same = {c for c in kept if c.relation != "integer" and _subject(c) is _subject(condition)}
        if (rivals := same - {condition}) and holds(condition, frozenset(rivals)):
            kept.remove(condition)
    return kept


def edges(var: Term, conditions: Conditions) -> list[Term]:
    """The values of a symbol at which a comparison that is linear in it becomes an equation."""
    gaps = (c.right - c.left for c in in_order(conditions) if c.relation != "integer")
    lines = (gap for gap in gaps if (rate := slope(gap, var)) and nonzero(rate, conditions))
    return list(dict.fromkeys(root(gap, var) for gap in lines))
