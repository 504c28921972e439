"""A fact of the kernel, with its statement in SymPy as its author wrote it."""

from dataclasses import dataclass

from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean

from rss_exact.proof.kernel.facts import Fact
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language.naming import naming
from rss_exact.proof.language.printing import beside, theorem_latex, theorem_text
from rss_exact.proof.language.random_variables import variables_of
from rss_exact.proof.language.translation import read_condition, read_conditions


@dataclass(frozen=True, eq=False, repr=False)
class Theorem:
    """For all real values that meet the conditions, both sides have a value and are so related."""

    statement: Boolean
    conditions: frozenset[Boolean]
    fact: Fact

    def __post_init__(self) -> None:
        if not isinstance(self.fact, Fact):
            raise Rejected("a theorem is made only by a rule of the kernel")
        variables_of([self.statement, *self.conditions])
        stated = set(read_conditions(self.conditions))
        if read_condition(self.statement) != self.fact.statement or self.fact.conditions != stated:
            raise Rejected("the kernel has proved {}, which is not what is stated", self.fact)

    @property
    def lhs(self) -> Expr:
        return self.statement.lhs

    @property
    def rhs(self) -> Expr:
        return self.statement.rhs

    @property
    def beside(self) -> list[Basic]:
        """The conditions, and the laws of the random variables."""
        return beside(self.statement, self.conditions)

    @property
    def rule(self) -> str:
        return self.fact.rule

    @property
    def premises(self) -> tuple[Fact, ...]:
        return self.fact.premises

    def __repr__(self) -> str:
        with naming([self.statement, *self.conditions]):
            return theorem_text(self.statement, self.conditions)

    def _repr_latex_(self) -> str:
        with naming([self.statement, *self.conditions]):
            return f"$\\displaystyle {theorem_latex(self.statement, self.conditions)}$"
