"""Change a sign, an index or a bound in each proved statement: its proof must then fail."""

from contextlib import suppress
from dataclasses import replace
from itertools import count
from math import inf
from unittest.mock import patch

import pytest
from sympy import Add, Eq, Integral, Sum, factorial, oo, preorder_traversal

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language.sympy_functions import Named
from rss_exact.proof.tactics.calc import CHAINS
from rss_exact.proof.theory import paper

pytestmark = pytest.mark.long

PROVED = [claim for claim in paper().claims.values() if not claim.trust]


def first(term, *kinds):
    return next((part for part in preorder_traversal(term) if isinstance(part, kinds)), None)


def with_other_sign(term):
    if (part := first(term, Add)) is None:
        return -term
    return term.xreplace({part: part - 2 * part.args[-1]})


def with_other_index(term):
    if (call := first(term, Named, factorial)) is None:
        return term + 1
    return term.xreplace({call: call.func(call.args[0] + 1, *call.args[1:])})


def with_other_bound(term):
    if (binder := first(term, Sum, Integral)) is None:
        return term
    *inner, (var, lo, hi) = binder.limits
    moved = (var, lo + 1, hi) if hi == oo else (var, lo, hi - 1)
    return term.xreplace({binder: binder.func(binder.function, *inner, moved)})


def mutants(theorem):
    """Another index or bound may leave an inequality true, so it only has its sign changed."""
    changes = (with_other_sign, with_other_index, with_other_bound)
    if not isinstance(theorem.statement, Eq):
        return [-theorem.rhs - 1]
    return [changed for change in changes if (changed := change(theorem.rhs)) != theorem.rhs]


class Exhausted(BaseException):
    pass


def steps_to_prove(chain, target, most):
    """The kernel steps that the proof takes with this last target, or None if it fails."""
    last, steps, conclude = replace(chain.steps[-1], target=target), count(1), rules._conclude

    def counted(*arguments):
        if next(steps) > most:
            raise Exhausted
        return conclude(*arguments)

    with suppress(Rejected, Exhausted), patch.object(rules, "_conclude", counted):
        replace(chain, steps=(*chain.steps[:-1], last)).qed()
        return next(steps)
    return None


@pytest.mark.parametrize("claim", PROVED, ids=lambda claim: claim.id)
def test_mutants_are_rejected(claim, record_property):
    tried = 0
    for theorem in claim.theorems:
        chain, _ = CHAINS[theorem.fact]
        # A search that fails can go on for long, so it gets a multiple of the true proof's steps.
        most = 2 * steps_to_prove(chain, theorem.rhs, inf) + 200
        assert (targets := mutants(theorem))
        assert not [target for target in targets if steps_to_prove(chain, target, most)]
        tried += len(targets)
    record_property("mutants", tried)
