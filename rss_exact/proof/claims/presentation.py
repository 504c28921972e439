"""A claim's derivation, step by step, for the terminal, LaTeX, Jupyter and the report."""

from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property

from sympy import Basic, Expr, true
from sympy.logic.boolalg import Boolean

from rss_exact.proof.claims.dependencies import own_steps
from rss_exact.proof.claims.verdicts import judge, written
from rss_exact.proof.findings import Verdict
from rss_exact.proof.kernel.facts import Fact
from rss_exact.proof.kernel.polynomials import monomials
from rss_exact.proof.kernel.terms import Condition
from rss_exact.proof.language.naming import naming
from rss_exact.proof.language.notation import as_in_the_paper, conditions_in_the_paper, python_names
from rss_exact.proof.language.printing import (
    LATEX_SIGNS, SIGNS, beside, conditions_latex, escaped, latex, theorem_latex,
)  # fmt: skip
from rss_exact.proof.language.theorems import Theorem
from rss_exact.proof.language.translation import write_condition
from rss_exact.proof.tactics.calc import CHAINS
from rss_exact.proof.tactics.matching import DISCHARGED
from rss_exact.proof.tactics.reasons import names
from rss_exact.proof.theory import OWNERS, Claim, Part, theorem


@dataclass
class Line:
    sign: str
    target: Expr
    rule: str
    # For each case of the step, what its lemmas need beyond the chain's conditions.
    discharged: dict[tuple[Boolean, ...], set[Boolean]]


@dataclass
class Chain:
    start: Expr
    conditions: list[Basic]  # and laws
    lines: list[Line]
    is_lemma: bool


@dataclass
class Derivation:
    claim: Claim
    only: Theorem | None = None  # of its theorems

    def __post_init__(self) -> None:
        self.verdict: Verdict = judge(self.claim)

    @property
    def theorems(self) -> tuple[Theorem, ...]:
        outcome = self.claim.outcome()
        return () if isinstance(outcome, Exception) else (self.only,) if self.only else outcome

    @cached_property
    def chains(self) -> list[Chain]:
        """Lemmas come before the chains that use them."""
        facts = [theorem.fact for theorem in self.theorems]
        own = (e for e in own_steps(facts) if OWNERS.get(e, self.claim) is self.claim)
        with self.apart():
            return [_chain(e, e not in facts) for e in own if e in CHAINS]

    def apart(self) -> AbstractContextManager:
        """The block within which it is printed."""
        return naming(written(self.theorems))

    def __repr__(self) -> str:
        with self.apart():
            return self._text()

    def latex(self) -> str:
        """A fragment that needs amsmath and amssymb."""
        with self.apart():
            return self._latex()

    def _repr_markdown_(self) -> str:
        with self.apart():
            return self._markdown()

    def _text(self) -> str:
        found = self.verdict
        lines = [f"{found.id}: {found.title} [{found.label}]"]
        for e in self.theorems:
            where = conditions_in_the_paper(e.beside) or "all values"
            lines += [f"  {as_in_the_paper(e.statement)}", f"      for {where}"]
        for chain in self.chains:
            where = conditions_in_the_paper(chain.conditions) or "all values"
            lines += ["", f"{'Lemma' if chain.is_lemma else 'Proof'}, for {where}:"]
            lines.append(f"    {as_in_the_paper(chain.start)}")
            for line in chain.lines:
                lines += [
                    f"  {line.sign} {as_in_the_paper(line.target)}",
                    f"        by {line.rule}",
                ]
                for case, met in line.discharged.items():
                    where = f" where {conditions_in_the_paper(case)}" * bool(case)
                    lines.append(f"        conditions met{where}: {conditions_in_the_paper(met)}")
        shown = [e.statement for e in self.theorems]
        shown += [line.target for chain in self.chains for line in chain.lines]
        key = [f"In Python: {signs}"] if (signs := python_names(shown)) else []
        return "\n".join(lines + (self._footer() or [""] * bool(key)) + key)

    def _latex(self) -> str:
        found = self.verdict
        parts = [rf"\paragraph{{{escaped(f'{found.id}: {found.title} ({found.label})')}}}"]
        parts += [rf"\[ {theorem_latex(e.statement, e.conditions)} \]" for e in self.theorems]
        for chain in self.chains:
            where = f", for ${conditions_latex(chain.conditions)}$" if chain.conditions else ""
            parts += ["", f"{'Lemma' if chain.is_lemma else 'Proof'}{where}:", r"\begin{align*}"]
            rows = [f"& {latex(chain.start)}"]
            for line in chain.lines:
                rows.append(f"& {LATEX_SIGNS[line.sign]} {latex(line.target)}")
                rows.append(rf"& \qquad \text{{by {escaped(line.rule)}}}")
                for case, met in line.discharged.items():
                    where = rf"\text{{ where }} {conditions_latex(case)}" * bool(case)
                    rows.append(
                        rf"& \qquad \text{{conditions met}} {where}: {conditions_latex(met)}"
                    )
            parts += [" \\\\\n".join(rows), r"\end{align*}"]
        return "\n".join(parts + list(map(escaped, self._footer())))

    def _markdown(self) -> str:
        found = self.verdict
        parts = [f"**{_literal(found.id)}** {_literal(found.title)} ({_literal(found.label)})"]
        for chain in self.chains:
            where = f", for ${conditions_latex(chain.conditions)}$" if chain.conditions else ""
            parts += [
                f"{'Lemma' if chain.is_lemma else 'Proof'}{where}:",
                f"$${latex(chain.start)}$$",
            ]
            for line in chain.lines:
                parts += [
                    f"$${LATEX_SIGNS[line.sign]} {latex(line.target)}$$",
                    f"by {_literal(line.rule)}",
                ]
        if not self.chains:
            parts += [theorem._repr_latex_() for theorem in self.theorems]
        return "\n\n".join(parts + list(map(_literal, self._footer())))

    def _footer(self) -> list[str]:
        found = self.verdict
        lines = [
            *found.notes,
            *([f"Counterexample {found.counterexample}"] if found.counterexample else []),
        ]
        lines += [f"Rests on: {', '.join(found.depends_on)}"] if found.depends_on else []
        return ["", *lines] if lines else []


def derivation(claim: str | Claim | Part | Theorem) -> Derivation:
    """The steps of a claim, which print as text and display as mathematics in Jupyter."""
    if isinstance(claim, Part | Theorem):
        only = claim.theorems[0] if isinstance(claim, Part) else claim
        if (owner := OWNERS.get(only.fact)) is None:
            return Derivation(Claim("theorem", "Your chain", lambda: only))
        return Derivation(owner, only)
    return Derivation(theorem(claim) if isinstance(claim, str) else claim)


def _chain(result: Fact, is_lemma: bool) -> Chain:
    calc, proofs = CHAINS[result]
    lines, seen = [], set()
    for step, proof in zip(calc.steps, proofs, strict=True):
        met: dict[tuple[Boolean, ...], set[Boolean]] = {}
        stack: list[tuple[Fact, tuple[Boolean, ...]]] = [(proof, ())]
        while stack:
            this, case = stack.pop()
            if this not in seen and (this is proof or this not in OWNERS and this not in CHAINS):
                seen.add(this)
                doubtful = filter(_is_doubtful, DISCHARGED.get(this, ()))
                if needed := set(map(write_condition, doubtful)) - {*case}:
                    met.setdefault(case, set()).update(needed)
                for premise in reversed(this.premises):
                    more = premise.conditions - this.conditions if this.rule == "cases" else ()
                    stack.append((premise, (*case, *map(write_condition, sorted(more, key=str)))))
        lines.append(Line(SIGNS[step.relation.rel_op], step.target, names(step.reason), met))
    where = beside(calc.start, {*calc.given} - {true}, *(line.target for line in lines))
    return Chain(calc.start, where, lines, is_lemma)


def _is_doubtful(condition: Condition) -> bool:
    """A comparison of several symbols, with something subtracted; not a sign, nor a case itself."""
    form = monomials(condition.right - condition.left)
    subtracted = any(count < 0 for count in form.values())
    several = len(condition.free) > 1 and any(side.args for side in condition[1:])
    return condition.relation == "≠" or condition.relation != "integer" and subtracted and several


def _literal(words: str) -> str:
    return "".join("\\" + c if c in "\\`*_[]<>$#" else c for c in words)
