"""The search for the value of a sum or an integral: the first move that applies, repeated."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.terms import Term, subterms
from rss_exact.proof.tactics.attempts import Rule, attempt
from rss_exact.proof.tactics.rewriting import then, throughout

MOST_MOVES = 20  # on one path
LARGEST_BODY = 1500  # subterms; (1 - u)**1000 multiplied out is not worked on


class Move(NamedTuple):
    """A gamble may lead nowhere. Then the later moves are tried too, and it is dropped, or is kept
    as a last resort because it brings like terms to one form.
    """

    rule: Rule
    example: str  # as for `check`, with conditions after bars; the tests see that it makes the move
    gamble: Literal["dropped", "kept"] | None = None


class Stage(NamedTuple):
    why_here: str
    moves: tuple[Move, ...]


def searched(kind: str, stages: Sequence[Stage], path: tuple[Term, ...] = ()) -> Rule:
    """After a move, each binder of this kind that it leaves starts again at the first stage."""

    def rule(term: Term, given: Context) -> Fact | None:
        if term.head != kind or term in path or len(path) > MOST_MOVES:
            return None
        if len(subterms(term.args[0])) > LARGEST_BODY:
            return None
        last_resort = None
        for move in (move for stage in stages for move in stage.moves):
            found = attempt(move.rule)(term, given)
            if not found or found.rhs is term:
                continue
            found = then(found, attempt(throughout(searched(kind, stages, (*path, term)))), given)
            if not move.gamble or found.rhs.height < term.height:
                return found
            if move.gamble == "kept" and found.rhs is not term:
                last_resort = last_resort or found
        return last_resort

    return rule
