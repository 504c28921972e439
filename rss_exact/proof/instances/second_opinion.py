"""What the kernel has proved is tried at a few points, by enclosures that ignore the proof.

It can stop a false proof. It never makes a true one.
"""

from itertools import chain, islice
from typing import NamedTuple

from rss_exact.numeric.arithmetic import Arithmetic
from rss_exact.numeric.effort import effort
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.instances.counterexamples import digits_apart, shown
from rss_exact.proof.instances.vacuity import with_examples
from rss_exact.proof.kernel.terms import OO, Condition, Conditions, Term, is_defined, subterms
from rss_exact.proof.language.enclosures import (
    ENOUGH_BITS, LIMITS_EXIST, NoValue, Undefined, enclose,
)  # fmt: skip
from rss_exact.proof.language.evaluators import EVALUATORS
from rss_exact.proof.language.finite_laws import Example, examples
from rss_exact.proof.language.points import Values, points, unlike_points


class Plan(NamedTuple):
    points: int  # at which both sides are to be enclosed
    bits: int


QUICK, SLOW = Plan(12, 192), Plan(8, 64)  # the second is for integrals, series and the model
DISAGREE = "the kernel and the enclosures disagree"
ROUGHLY = 20  # bits of an integral or a series
MOST_LAWS = 6  # that stand for an open one
MOST_POINTS = 30  # with those at which a side is out of reach
STEPS, STEPS_IN_ALL = 40_000, 320_000  # for one point, and for one statement


class Opinion(NamedTuple):
    tried_at: int
    objection: str | None = None  # a point at which the statement fails, and how

    def as_our_fault(self) -> str | None:
        return self.objection and f"{DISAGREE}, which is our fault: it fails {self.objection}"


def second_opinion(statement: Condition, conditions: Conditions, mirrored: bool = False) -> Opinion:
    """A `mirrored` statement was written with > or ≥."""
    conditions, sides = with_examples(conditions, *statement[1:])
    laws = list(islice(examples(Condition(statement.relation, *sides), conditions), MOST_LAWS))
    tried = 0
    for example in laws:
        opinion = _opinion(example, mirrored, share=len(laws))
        tried += opinion.tried_at
        if opinion.objection:
            break
    return opinion._replace(tried_at=tried)


def _opinion(example: Example, mirrored: bool, share: int) -> Opinion:
    statement, conditions, _ = example
    sides = list(statement[1:])
    plan = SLOW if any(map(_is_slow, sides)) else QUICK
    candidates = chain(unlike_points(sides, conditions), points(sides, conditions))
    seen: list[Values] = []
    tried, steps = 0, 0.0
    for values in islice(candidates, 2 * MOST_POINTS):
        if values in seen:
            continue
        seen.append(values)
        try:
            with Arb(plan.bits, {}) as ar, effort(STEPS) as allowance:
                objection = _objection(statement, values, mirrored, ar)
            tried += 1
            if objection:
                return Opinion(tried, f"{_place(values, example)}: {objection}")
        except Undefined as failure:
            if not example.laws:  # else it may be the example that is at fault
                return Opinion(tried, f"{_place(values, example)}: {failure.parts[0]} has no value")
        except NoValue:
            pass
        steps += allowance.used
        if tried * share >= plan.points * (1 + (share > 1)) or len(seen) == MOST_POINTS:
            break
        if steps * share > STEPS_IN_ALL:
            break
    return Opinion(tried)


def _objection(statement: Condition, values: Values, mirrored: bool, ar: Arithmetic) -> str | None:
    point: dict = {var: enclose(value, {}, ar) for var, value in values.items()}
    point |= {**EVALUATORS, ENOUGH_BITS: ROUGHLY, LIMITS_EXIST: True}  # the statement says they do
    left, right = (enclose(side, point, ar) for side in statement[1:])
    is_tie = statement.relation == "<" and left == right
    if not (digits := 10 if is_tie else digits_apart(statement.relation, left, right, ar)):
        return None
    return str(shown({}, [left, right][:: -1 if mirrored else 1], digits, ar))


def _place(values: Values, example: Example) -> str:
    named = {str(var): values[var] for var in sorted(values, key=str)} | example.named(values)
    listed = ", ".join(f"{name} = {value}" for name, value in named.items())
    return f"at {listed}" if named else "as it stands"


def _is_slow(term: Term) -> bool:
    return any(
        part.head in ("Integral", *EVALUATORS)
        or (part.head == "Sum" and OO in part.args)
        or (is_defined(part) and _is_slow(part.head.body))
        for part in subterms(term, deep=True)
    )
