"""Each move of the search for a sum or an integral is made in the proof of its example."""

import pytest

from rss_exact.proof.identities.decision import prove
from rss_exact.proof.identities.hypotheses import identity
from rss_exact.proof.language.conditions import context
from rss_exact.proof.tactics.calculus import integration, summation

MOVES = [(x, move) for x in (integration, summation) for stage in x.STAGES for move in stage.moves]


@pytest.mark.parametrize("search, move", MOVES, ids=[move.rule.__name__ for _, move in MOVES])
def test_an_example(search, move, monkeypatch):
    text, *where = move.example.split(" | ")
    typed, made = identity(text, where), []
    prove(typed, context(typed.conditions))  # its lemmas are proved now, and may make moves too

    def watched(term, given):
        found = move.rule(term, given)
        made.append(found is not None and found.rhs is not term)
        return found

    stages = [
        stage._replace(moves=[x._replace(rule=watched) if x is move else x for x in stage.moves])
        for stage in search.STAGES
    ]
    monkeypatch.setattr(search, "STAGES", stages)
    prove(typed, context(typed.conditions))
    assert any(made)
