"""Verdicts as plain data, shared by the proofs, the computed claims and the output."""

import re
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from typing import Any

VERDICTS = ("proved", "assumed", "checked", "refuted", "undecided")
RECHECKED = (
    "proved again by Coq in this run, for integer shapes only, on its standard library's axioms"
)


@dataclass
class Counterexample:
    """Values at which the enclosures of two quantities are apart."""

    values: dict[str, str]
    enclosures: dict[str, str]
    command: str | None = None

    def __str__(self) -> str:
        point = ", ".join(f"{name} = {value}" for name, value in self.values.items())
        found = "; ".join(f"{name} ∈ {ball}" for name, ball in self.enclosures.items())
        return f"at {point}: {found}" if point else found


@dataclass
class Verdict:
    id: str
    title: str
    verdict: str
    statement: str
    depends_on: list[str] = field(default_factory=list)
    assumes: list[str] = field(default_factory=list)  # assumptions beyond the trusted base
    notes: list[str] = field(default_factory=list)
    counterexample: Counterexample | None = None
    erratum: bool = False  # known to be false, so a refutation is the expected outcome
    rechecked: bool | None = None  # by Coq, in this run
    tried_at: int = 0  # points at which the second opinion enclosed both sides

    @property
    def label(self) -> str:
        return self.verdict + (f", assuming {', '.join(self.assumes)}" if self.assumes else "")

    def as_json(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if value is not None}


@dataclass
class Checked:
    """The outcome of `check`."""

    verdict: str
    statement: str
    conditions: list[str] = field(default_factory=list)
    depends_on: list[str] = field(default_factory=list)
    reason: str | None = None
    counterexample: Counterexample | None = None
    constants: list[str] | None = None  # the names that were read as constants
    assumes: list[str] = field(default_factory=list)  # assumptions beyond the trusted base
    notes: list[str] = field(default_factory=list)
    tried_at: int = 0  # points at which the second opinion enclosed both sides

    def __post_init__(self) -> None:
        self.typeset: Callable[[], str] | None = None  # it gives the statement in LaTeX

    def _repr_latex_(self) -> str | None:
        if not self.typeset:
            return None
        label = self.verdict + (f", assuming {', '.join(self.assumes)}" if self.assumes else "")
        why = [str(x) for x in (self.counterexample, self.reason, *self.notes) if x]
        words = (re.sub(r"[^\w ,.;:=+*/()\[\]<>≤≥≠∈~-]", " ", x) for x in why)
        lines = "".join(rf" \\ & \text{{{x}}}" for x in words)
        formula = rf"& \textbf{{{label}: }} {self.typeset()}{lines}"
        return rf"$\displaystyle \begin{{aligned}}{formula}\end{{aligned}}$"


def exit_code(verdicts: Iterable[Verdict]) -> int:
    outcomes = {
        found.verdict for found in verdicts if not (found.erratum and found.verdict == "refuted")
    }
    return 1 if "refuted" in outcomes else 3 if "undecided" in outcomes else 0
