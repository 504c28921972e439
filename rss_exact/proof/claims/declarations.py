"""How a derivation file states its claims and asks for evaluators."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from keyword import iskeyword
from typing import ClassVar

from sympy import Eq, Expr, Le, Symbol, sympify, true
from sympy.logic.boolalg import Boolean

from rss_exact.errors import BadInput
from rss_exact.proof.kernel import rules
from rss_exact.proof.language.theorems import Theorem
from rss_exact.proof.language.translation import read_condition, read_conditions
from rss_exact.proof.tactics.order.side_conditions import supposed
from rss_exact.proof.theory import Claim, Part, Proof, current


def claim(claim_id: str, title: str) -> Callable[[Proof], Claim]:
    """Register the theorem, or the tuple of theorems, that the decorated function returns."""
    if not isinstance(claim_id, str):
        raise BadInput('write @claim("id", "title")')
    return lambda proof: current().add(Claim(claim_id, title, proof))


@dataclass(frozen=True)
class Equation:
    left: Expr
    right: Expr
    given: Sequence[Boolean] = ()
    relation: ClassVar[type] = Eq

    def assumed(self) -> Theorem:
        sides = (sympify(side, strict=True) for side in (self.left, self.right))
        statement = self.relation(*sides, evaluate=False)
        fact = rules.assume(read_condition(statement), supposed(read_conditions(self.given)))
        return Theorem(statement, frozenset(self.given) - {true}, fact)


class Inequality(Equation):
    """left ≤ right."""

    relation = Le


def assume(claim_id: str, title: str, *equations: Equation, kind: str = "assumption") -> Claim:
    """Take statements on trust. They are listed as assumed, and so is each use of them."""
    return current().add(Claim(claim_id, title, lambda: [e.assumed() for e in equations], kind))


@dataclass(frozen=True)
class Choice:
    source: Claim | Part
    conditions: tuple[Boolean, ...] = ()


def only_if(source: Claim | Part, *conditions: Boolean) -> Choice:
    """A case of an evaluator that is used only where these further conditions hold."""
    return Choice(source, conditions)


@dataclass(frozen=True)
class Evaluator:
    name: str
    cases: tuple[Choice, ...]
    tails: tuple[Claim | Part, ...]
    parameters: tuple[Symbol, ...] | None


def evaluator(
    name: str,
    *cases: Claim | Part | Choice,
    tails: Sequence[Claim | Part] = (),
    parameters: Sequence[Symbol] | None = None,
) -> None:
    """Ask `rss-exact generate` for a function that computes the claims' common left-hand side.

    It returns the right-hand side of the first theorem whose conditions hold. Each infinite sum in
    it needs, among `tails`, an upper bound on the same sum from a symbolic index onward, and
    the theorem 0 ≤ term unless that is plain to see. A theorem |X - Y| ≤ B gives X as Y ± B, if
    Y has one more symbol than X, and B vanishes with it.
    """
    if not name.isidentifier() or iskeyword(name) or name in current().evaluators:
        raise BadInput(f"{name!r} is not a new Python name for an evaluator")
    choices = tuple(case if isinstance(case, Choice) else Choice(case) for case in cases)
    sources = (*(choice.source for choice in choices), *tails)
    if not cases or not all(isinstance(source, Claim | Part) for source in sources):
        raise BadInput(f"the evaluator {name} must be given claims")
    order = None if parameters is None else tuple(parameters)
    current().evaluators[name] = Evaluator(name, choices, tuple(tails), order)
