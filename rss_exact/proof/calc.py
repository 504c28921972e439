"""Proofs as chains: the author states each next expression and the reason for it."""

import inspect
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

from sympy import Eq, Expr, Le, Lt, sympify, true
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from rss_exact.proof.kernel.rules import Context, Theorem
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.rewriting import instance
from rss_exact.proof.tactics import Goal, Reason, join, lemma, prove, tactics


@dataclass(frozen=True)
class Step:
    relation: type[Relational]
    target: Expr
    reason: Reason
    place: str  # file:line


class StepFailed(Rejected):
    def __init__(self, chain: "Calc", number: int, cause: Rejected) -> None:
        super().__init__(cause.reason, *cause.about, difference=cause.difference)
        self.chain, self.number = chain, number


@dataclass(frozen=True)
class Calc:
    start: Expr
    given: tuple[Boolean, ...]
    lemmas: tuple[Reason, ...]
    steps: tuple[Step, ...] = ()

    def eq(self, target: Expr, by: Reason = ()) -> "Calc":
        """The expression so far equals `target`."""
        return self._step(Eq, target, by)

    def le(self, target: Expr, by: Reason = ()) -> "Calc":
        """The expression so far is at most `target`."""
        return self._step(Le, target, by)

    def lt(self, target: Expr, by: Reason = ()) -> "Calc":
        """The expression so far is below `target`."""
        return self._step(Lt, target, by)

    def qed(self) -> Theorem:
        """Have the kernel check every step, and relate the first expression to the last."""
        if not self.steps:
            raise Rejected("a chain needs at least one step")
        proofs: list[Theorem] = []
        try:
            given = context(self.given)
            for known in map(lemma, self.lemmas):
                given = given.knowing(instance(known.source()[0], {}, given))
            for number, step in enumerate(self.steps, 1):
                goal = Goal(
                    step.relation, self.before(number), step.target, given.knowing(*proofs[-1:])
                )
                proofs.append(prove(goal, tactics(step.reason)))
        except Rejected as cause:
            if type(cause) is not Rejected:
                raise
            raise StepFailed(self, len(proofs) + 1, cause) from None
        result = reduce(lambda so_far, proof: join(so_far, proof, given), proofs)
        stated = type(result.statement)(self.start, self.steps[-1].target, evaluate=False)
        if result.statement != stated or not result.conditions <= given.conditions:
            raise Rejected(
                "the steps prove {}, which is not what the chain states", result.statement
            )
        CHAINS[result] = self, proofs
        return result

    def before(self, number: int) -> Expr:
        return self.steps[number - 2].target if number > 1 else self.start

    def _step(self, relation: type[Relational], target: Expr, by: Reason) -> "Calc":
        step = Step(relation, sympify(target, strict=True), by, _caller())
        return replace(self, steps=(*self.steps, step))


# How each theorem was reached, with the proof of each step; kept for `show`.
CHAINS: dict[Theorem, tuple[Calc, list[Theorem]]] = {}


def calc(start: Expr, given: Sequence[Boolean] = (), knowing: Sequence[Reason] = ()) -> Calc:
    """Begin a chain under the conditions `given`. `knowing` lists inequalities that it uses."""
    return Calc(sympify(start, strict=True), tuple(given), tuple(knowing))


def context(conditions: Sequence[Boolean]) -> Context:
    given = Context()
    for condition in conditions:
        if condition is not true:
            Context(frozenset([condition]))  # says so if this is no condition
            given = given.supposing(condition)
    return given


def _caller() -> str:
    frame = inspect.currentframe()
    while frame and frame.f_back and frame.f_code.co_filename == __file__:
        frame = frame.f_back
    assert frame
    return f"{frame.f_code.co_filename}:{frame.f_lineno}"
