"""Proofs as chains: the author states each next expression and the reason for it."""

import inspect
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from importlib import import_module
from itertools import accumulate, count, takewhile

from sympy import Eq, Expr, Ge, Gt, Le, Lt, sympify, true
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.signs import Unmet
from rss_exact.proof.kernel.terms import Condition, Rejected
from rss_exact.proof.language.naming import naming
from rss_exact.proof.language.printing import (
    LATEX_SIGNS, SIGNS, beside, conditions_latex, escaped, latex, text,
)  # fmt: skip
from rss_exact.proof.language.random_variables import variables_of
from rss_exact.proof.language.theorems import Theorem
from rss_exact.proof.language.translation import read_condition, read_conditions, read_term
from rss_exact.proof.tactics.attempts import questions
from rss_exact.proof.tactics.matching import instance
from rss_exact.proof.tactics.order.side_conditions import supposed
from rss_exact.proof.tactics.reasons import Reason, lemma, step
from rss_exact.proof.tactics.rewriting import Goal, join
from rss_exact.proof.theory import DRAFTS, Unproved, is_proving_the_paper
from rss_exact.system.supervisor import reached
from rss_exact.system.time_limits import OutOfTime


@dataclass(frozen=True)
class Step:
    relation: type[Relational]
    target: Expr
    reason: Reason
    place: str  # file:line


class StepFailed(Rejected):
    def __init__(self, chain: "Calc", number: int, cause: Rejected, *wanted: Condition) -> None:
        super().__init__(cause.reason, *cause.about, difference=cause.difference)
        self.chain, self.number, self.cause = chain, number, cause
        self.wanted = wanted  # conditions for want of which a rule did not apply
        self.equations: list[Fact] = []  # what the steps before have shown the start to equal
        self._is_shown = False

    def _repr_latex_(self) -> str:
        return self.chain.typeset(self)

    def _render_traceback_(self) -> list[str]:
        """IPython shows the chain, in place of a traceback."""
        if not self._is_shown:  # it asks twice
            self._is_shown, shown = (
                True,
                {"text/latex": self._repr_latex_(), "text/plain": repr(self.chain)},
            )
            import_module("IPython.display").display(shown, raw=True)
        return [f"Step {self.number} fails: {self}"]


@dataclass(frozen=True, repr=False)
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

    def ge(self, target: Expr, by: Reason = ()) -> "Calc":
        """The expression so far is at least `target`."""
        return self._step(Ge, target, by)

    def gt(self, target: Expr, by: Reason = ()) -> "Calc":
        """The expression so far is above `target`."""
        return self._step(Gt, target, by)

    def qed(self) -> Theorem:
        """Have the kernel check every step, and relate the first expression to the last."""
        if not self.steps:
            raise Rejected("a chain needs at least one step")
        variables_of([self.start, *self.given, *(item.target for item in self.steps)])
        drafts, conditions = DRAFTS.get(), frozenset(self.given) - {true}
        try:
            if drafts and (known := drafts.get((self.statement, conditions))):
                raise known
            return Theorem(self.statement, conditions, self._joined())
        except (StepFailed, Unproved) as failure:
            if drafts is None:
                raise
            drafts[self.statement, conditions] = failure
            stated = read_condition(self.statement), supposed(read_conditions(conditions))
            return Theorem(self.statement, conditions, rules.assume(*stated))

    def _joined(self) -> Fact:
        links = proofs = self._proofs(given := self._context())
        if self.statement.rel_op[0] == ">":
            links = [rules.flip(e, given) if e.relation == "=" else e for e in reversed(proofs)]
        fact = rules.rewrite(reduce(lambda one, other: join(one, other, given), links), given)
        CHAINS[fact] = self, proofs
        return fact

    @property
    def statement(self) -> Relational:
        kinds = {item.relation for item in self.steps}
        kind = next((kind for kind in (Lt, Gt, Le, Ge) if kind in kinds), Eq)
        return kind(self.start, self.steps[-1].target, evaluate=False)

    def _repr_latex_(self) -> str:
        """The steps so far, checked."""
        try:
            self._proofs(self._context())
        except Rejected as failure:
            return self.typeset(failure)
        return self.typeset()

    def typeset(self, failure: Rejected | None = None) -> str:
        is_own = isinstance(failure, StepFailed) and failure.chain is self
        first = getattr(failure, "number", 1) if is_own else 1 if failure else len(self.steps) + 1
        shown = [self.start, *(item.target for item in self.steps)]
        with naming([*shown, *self.given]):
            rows = [f"& {latex(self.start)}"]
            for number, item in enumerate(self.steps, 1):
                mark = r"\checkmark" if number < first else r"\textbf{fails}" * (number == first)
                sign = LATEX_SIGNS[SIGNS[item.relation.rel_op]]
                rows.append(f"& {sign} {latex(item.target)} && {mark}")
            if where := conditions_latex(beside(self.start, {*self.given} - {true}, *shown)):
                rows.append(rf"& \text{{for }} {where}")
            if failure:
                rows.append(rf"& \text{{Step {first}: }} \text{{{escaped(str(failure))}}}")
        return "$\\displaystyle \\begin{aligned}" + " \\\\ ".join(rows) + "\\end{aligned}$"

    def __repr__(self) -> str:
        with naming([self.start, *self.given, *(item.target for item in self.steps)]):
            steps = (f"  {SIGNS[x.relation.rel_op]} {text(x.target)}" for x in self.steps)
            return "\n".join([f"    {text(self.start)}", *steps])

    def claimed(self, number: int) -> Relational:
        """What one step says."""
        this = self.steps[number - 1]
        return this.relation(self.before(number), this.target, evaluate=False)

    def _context(self) -> Context:
        try:
            given = supposed(read_conditions(self.given))
            for known in map(lemma, self.lemmas):
                with suppress(Unmet, Unproved):  # a step that needs it will say so
                    given = given.knowing(instance(known.source()[0], known.chosen(), given))
        except Rejected as cause:
            raise cause if isinstance(cause, Unproved) else StepFailed(self, 1, cause) from None
        return given

    def _proofs(self, given: Context) -> list[Fact]:
        """A step that starts from a term without a known value waits for the next to show one."""
        proofs: dict[int, Fact] = {}
        waiting: dict[int, StepFailed] = {}
        for number in range(1, len(self.steps) + 1):
            try:
                proofs[number] = self._proof(number, given, proofs)
            except StepFailed as failure:
                if number - 1 in proofs or number == len(self.steps) or self._starts_well(given):
                    first = next(iter(waiting.values()), failure)
                    first.equations = (
                        _equations_of_start(proofs, given) if first.chain is self else []
                    )
                    raise first from None
                waiting[number] = failure
        for number in reversed(waiting):
            proofs[number] = self._proof(number, given, proofs)
        return [proofs[number] for number in sorted(proofs)]

    def _starts_well(self, given: Context) -> bool:
        try:
            return has_value(read_term(self.start), given.facts, given.known)
        except Rejected:
            return True

    def _proof(self, number: int, given: Context, proofs: dict[int, Fact]) -> Fact:
        beside = [proofs[other] for other in (number - 1, number + 1) if other in proofs]
        asked: list[Condition] = []
        if not is_proving_the_paper():
            reached(f"{self.steps[number - 1].place}: step {number}")
        try:
            statement = read_condition(self.claimed(number))
            with questions() as asked:
                found = step(
                    Goal(*statement, given.knowing(*beside)), self.steps[number - 1].reason
                )
            if found.statement != statement:
                found = rules.compare(statement, Context(given.conditions, (found,)))
        except Rejected as cause:
            if isinstance(cause, Unproved | StepFailed):
                raise
            wanted = [c for c in dict.fromkeys(asked) if c.free and c.free <= statement.free]
            raise StepFailed(self, number, cause, *wanted[:4]) from None
        except OutOfTime as stop:
            stop.args = self, number
            raise
        return found

    def before(self, number: int) -> Expr:
        return self.steps[number - 2].target if number > 1 else self.start

    def _step(self, relation: type[Relational], target: Expr, by: Reason) -> "Calc":
        kinds = {relation, *(item.relation for item in self.steps)}
        if kinds & {Le, Lt} and kinds & {Ge, Gt}:
            raise Rejected("a chain either rises, by .le and .lt, or falls, by .ge and .gt")
        added = Step(relation, sympify(target, strict=True), by, _caller())
        return replace(self, steps=(*self.steps, added))


def _equations_of_start(proofs: dict[int, Fact], given: Context) -> list[Fact]:
    steps = takewhile(lambda e: e and e.relation == "=", map(proofs.get, count(1)))
    return list(accumulate(filter(None, steps), lambda one, other: join(one, other, given)))[::-1]


# How each theorem was reached, with the proof of each step; kept for `show`.
CHAINS: dict[Fact, tuple[Calc, list[Fact]]] = {}


def calc(start: Expr, given: Iterable[Boolean] = (), knowing: Sequence[Reason] = ()) -> Calc:
    """Begin a chain under the conditions `given`. `knowing` lists inequalities that it uses."""
    return Calc(sympify(start, strict=True), tuple(given), tuple(knowing))


def _caller() -> str:
    frame = inspect.currentframe()
    while frame and frame.f_back and frame.f_code.co_filename == __file__:
        frame = frame.f_back
    assert frame
    return f"{frame.f_code.co_filename}:{frame.f_lineno}"
