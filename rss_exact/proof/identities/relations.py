"""`check` on SymPy's own relations. A symbol has just its own assumptions."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import sympy
from sympy import Basic, Symbol
from sympy.core.relational import Relational

from rss_exact.errors import BadInput
from rss_exact.proof.findings import Checked
from rss_exact.proof.identities.decision import decide, undecided
from rss_exact.proof.identities.hypotheses import Identity, identity, oriented
from rss_exact.proof.kernel.terms import (
    Condition, Rejected, Term, equal, integer, subterms, unequal,
)  # fmt: skip
from rss_exact.proof.language import model
from rss_exact.proof.language.means import Expectation
from rss_exact.proof.language.naming import naming
from rss_exact.proof.language.printing import beside, escaped, text, theorem_latex
from rss_exact.proof.language.translation import (
    CLASSES, RELATIONS, Whole, as_written, read, write, write_condition,
)  # fmt: skip
from rss_exact.system.time_limits import OutOfTime, time_limit


def check_relation(statement: Any, where: Sequence[Any], seconds: float) -> Checked:
    """It runs in this process: SymPy would simplify a relation that is sent to another."""
    if not isinstance(statement, Relational) or statement.rel_op == "!=":
        settled = statement is sympy.true or statement is sympy.false or isinstance(statement, bool)
        hint = "; SymPy or Python has decided it already, so use Eq(…, evaluate=False)" * settled
        raise BadInput(f"a statement is text, an Eq or an inequality, and not {statement!r}{hint}")
    clauses = [x for item in where for x in (item.args if isinstance(item, sympy.And) else [item])]
    if not all(isinstance(x, Relational | Whole) or x in (sympy.true,) for x in clauses):
        raise BadInput("the conditions of a SymPy relation are comparisons in SymPy, or Whole(n)")
    items = [statement, *(x for x in clauses if isinstance(x, Relational | Whole))]
    _require_one_symbol_a_name(items)
    statement, *clauses = items
    with naming(items) as notes:
        try:
            free = {x for item in items for x in item.free_symbols}
            conditions = [c for x in free for c in _assumed(x, read(x))]
            conditions += (oriented(as_written(clause)) for clause in clauses)
            mirrored, ours = statement.rel_op[0] == ">", statement.has(*_MODEL)
            typed = Identity(as_written(statement), conditions, [], mirrored, ours)
        except Rejected as failure:
            raise BadInput(str(failure)) from None
        so_far = [result := undecided(text(statement), typed)]
        try:
            with time_limit(seconds):
                result = decide(text(statement), typed, so_far.append)
        except OutOfTime:
            result.reason = so_far[-1].reason or f"no answer within the time limit of {seconds:g} s"
        except Rejected as failure:
            result.reason = f"no rule applies: {failure}"
        result.notes = notes + [text(law) for law in beside(statement, ())]
        formula = theorem_latex(statement, map(write_condition, conditions))
    result.typeset = partial(str, formula)
    return result


_MODEL = (*map(type, model.QUANTITIES.values()), *model.FUNCTIONS.values())


def _require_one_symbol_a_name(items: Sequence[Basic]) -> None:
    symbols = {x for item in items for x in item.atoms(Symbol)}
    names = [x.name for x in symbols if not x.is_Dummy]
    if twice := [name for name in names if names.count(name) > 1]:
        raise BadInput(f"two symbols with different assumptions are called {min(twice)}")


def _assumed(var: Symbol, x: Term) -> Iterator[Condition]:
    meanings = {
        "positive": x > 0, "negative": x < 0, "nonnegative": x >= 0, "nonpositive": x <= 0,
        "nonzero": unequal(x, 0), "zero": equal(x, 0), "integer": integer(x),
        "even": integer(x / 2), "odd": integer((x - 1) / 2),
    }  # fmt: skip
    said = {name: True for name in meanings if var.assumptions0.get(name)}
    implied = Symbol("x", real=True, **said).assumptions0
    if more := [name for name, value in var.assumptions0.items() if implied.get(name) != value]:
        raise BadInput(f"the assumption {min(more)} of {var} cannot be stated as a condition")
    strict = said.keys() & {"positive", "negative", "zero"}
    idle = {"nonnegative", "nonpositive", "nonzero"} if strict else set()
    return (meanings[name] for name in said.keys() - idle)


def typeset(statement: str, where: Sequence[str], in_model: bool) -> str:
    """A typed statement in LaTeX, with nothing simplified."""
    typed = identity(statement, where, in_model)
    for condition in (typed.statement, *typed.conditions):
        _show_means_as_typed(condition)
    with sympy.evaluate(False):
        relation, *sides = typed.statement
        written = RELATIONS[relation](*(write(side, False) for side in sides))
        written = written.reversed if typed.mirrored else written
    formula = theorem_latex(written, map(write_condition, typed.conditions))
    return formula + "".join(rf",\ \text{{{escaped(law)}}}" for law in typed.laws)


def _show_means_as_typed(condition: Condition) -> None:
    parts = subterms(condition.left, deep=True) + subterms(condition.right, deep=True)
    for call in (x for x in parts if isinstance(x.head, Expectation) and x.head not in CLASSES):
        shown = Symbol(rf"{{\text{{{escaped(call.head.name)}}}}}")
        CLASSES[call.head] = lambda *_, shown=shown: shown
