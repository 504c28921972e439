"""One evaluator as a Python function: a guard and a formula for each of its theorems."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from rss_exact.codegen.binders import BinderPrinter
from rss_exact.codegen.expressions import PRIMITIVES
from rss_exact.codegen.formulas import (
    Formula, claim_of, exact_zeros, facts_of, formulas, is_named,
)  # fmt: skip
from rss_exact.errors import BadInput
from rss_exact.proof.claims.declarations import Evaluator
from rss_exact.proof.claims.dependencies import foundations
from rss_exact.proof.kernel.terms import ONE, Function, Term, is_defined, subterms, unbind, unfold
from rss_exact.proof.language.conditions import essential
from rss_exact.proof.language.evaluators import BORROWED
from rss_exact.proof.language.sympy_functions import FAMILIES
from rss_exact.proof.language.translation import read
from rss_exact.proof.theory import Claim, Theory, paper

Parameter = Term | Function  # a symbol or a family
WIDTH = 100
CHECKED_IN = Path(__file__).parents[1] / "generated" / "formulas.py"

# A file's own evaluator may take any other name, even one that the paper's have too.
TAKEN = {
    "fill_rate", "unfilled_fraction", "expected_shortage", "expected_cycle_length",
    "tijms_groenevelt", "undershoot_density", "mean_undershoot", "cycle_service_level",
}  # fmt: skip


@dataclass
class Generated:
    name: str
    source: str
    used: set[str]
    claims: list[Claim]
    facts: list[Formula]
    parameters: tuple[Parameter, ...]
    sizes: dict[Function, Term]  # the symbol that gives the length of a family
    assumes: list[str]  # beyond the trusted base


def docstring(words: str) -> str:
    return '"""' + words.replace("\\", "\\\\").replace('"', '\\"') + '"""'


def functions_for(theory: Theory, wanted: list[str], prefix: str) -> dict[str, Generated]:
    """The wanted evaluators and those that they call, by their names in the module."""
    if theory is not paper() and (clash := TAKEN & theory.evaluators.keys()):
        raise BadInput(f"the paper already has an evaluator called {min(clash)}")
    declared = {prefix + name: evaluator for name, evaluator in theory.evaluators.items()}
    callable_as = {quantity: prefix + name for quantity, name in evaluated_by(theory).items()}
    aliases = {}
    for quantity, name in ({} if theory is paper() else BORROWED).items():
        aliases[name] = f"_paper_{name}"
        while aliases[name] in declared:  # the file's own evaluator may be called paper_…
            aliases[name] += "_"
        callable_as.setdefault(quantity, aliases[name])
    originals = {alias: name for name, alias in aliases.items()}
    functions: dict[str, Generated] = {}
    for name in (queue := [prefix + name for name in wanted]):
        if name in originals and name not in functions:
            functions[name] = _copied(originals[name], aliases)
        elif name not in functions:
            functions[name] = _function(declared[name], name, callable_as)
        else:
            continue
        queue += [other for other in (*declared, *originals) if other in functions[name].used]
    return functions


def _copied(name: str, aliases: dict[str, str]) -> Generated:
    """One of the paper's, as it was generated and checked. Writing it anew needs its proof."""
    module = CHECKED_IN.read_text(encoding="utf-8")
    (source,) = re.findall(rf"^@shared\ndef {name}\(.*?(?=\n\n\n|\n\Z)", module, re.M | re.S)
    source = re.sub(
        r"(?<![\w.])\w+(?=\((ar|$))", lambda x: aliases.get(x[0], x[0]), source, flags=re.M
    )
    ids, assumes = ast.literal_eval(module.rpartition("SOURCES = ")[2])[name]
    used = {node.id for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Name)}
    claims = [paper().claims[claim_id] for claim_id in ids]
    return Generated(aliases[name], source, used, claims, [], (), {}, assumes)


def evaluated_by(theory: Theory) -> dict[Function, str]:
    """The evaluator that other formulas can call for each quantity."""
    return {
        head.head: name
        for name, evaluator in theory.evaluators.items()
        if not evaluator.parameters and (head := _plain_call(evaluator))
    }


def _plain_call(evaluator: Evaluator) -> Term | None:
    """The left side, if other formulas can get its value by calling this evaluator."""
    facts = formulas(evaluator.cases[0])
    head = facts[0].lhs
    plain = isinstance(head.head, Function) and head.args == head.head.parameters
    return head if plain and head.head not in PRIMITIVES and not _families(facts) else None


def _parts(term: Term) -> Iterator[Term]:
    for part in subterms(term, deep=True):
        yield part
        if is_defined(part) and part.head not in (*PRIMITIVES, *FAMILIES):
            yield from _parts(unfold(part))


def _sides(facts: list[Formula]) -> list[Term]:
    return [term for formula in facts for term in formula.terms]


def _families(facts: list[Formula]) -> list[Function]:
    found = {part.head for side in _sides(facts) for part in _parts(side) if part.head in FAMILIES}
    return sorted(found, key=lambda family: family.name)


def _sizes(facts: list[Formula]) -> dict[Function, Term]:
    """A family that is summed from 1 to n has n members."""
    sums = [unbind(x) for side in _sides(facts) for x in _parts(side) if x.head == "Sum"]
    return {
        part.head: over.hi
        for over, body in sums
        for part in _parts(body)
        if part.head in FAMILIES and part.args == (over.var,)
        if over.lo is ONE and over.hi in facts[0].free
    }


def _parameters(evaluator: Evaluator, facts: list[Formula]) -> tuple[Parameter, ...]:
    head = facts[0].lhs
    if any(e.lhs is not head for e in facts):
        raise BadInput(f"the cases of {evaluator.name} must be equations with one left-hand side")
    named = sorted(set(filter(is_named, subterms(head, deep=True))), key=str)
    needed = [*sorted(frozenset().union(*(e.free for e in facts)), key=str), *_families(facts)]
    in_calls = [x for call in named for x in call.args if x in head.free]
    usual = (*dict.fromkeys(in_calls + sorted(head.free, key=str)), *_families(facts))
    chosen = [
        x.function() if hasattr(x, "notation") else read(x) for x in evaluator.parameters or ()
    ]
    order = cast(tuple[Parameter, ...], tuple(chosen) or usual)
    if missing := [getattr(x, "name", x) for x in needed if x not in order]:
        raise BadInput(f"{missing[0]} is not among the parameters of {evaluator.name}")
    return order


def _statement(head: str, expression: str) -> str:
    """A call that is too long for a line gets one for each argument."""
    line, call = f"{' ' * 8}{head} {expression}", ast.parse(expression, mode="eval").body
    if len(line) <= WIDTH or not isinstance(call, ast.Call):
        return line
    arguments = [f"{' ' * 12}{ast.get_source_segment(expression, part)}," for part in call.args]
    rows = [x.replace(" for ", f"\n{' ' * 13}for ") if len(x) > WIDTH else x for x in arguments]
    return "\n".join([f"{' ' * 8}{head} {ast.unparse(call.func)}(", *rows, " " * 8 + ")"])


def _function(evaluator: Evaluator, name: str, callable_as: dict[Function, str]) -> Generated:
    facts = [formula for choice in evaluator.cases for formula in formulas(choice, callable_as)]
    tails = [fact for source in evaluator.tails for fact in facts_of(source)]
    parameters, sizes = _parameters(evaluator, facts), _sizes(facts)
    body, used = [], set()
    for fact in facts:
        printer = BinderPrinter(fact, callable_as, tails)
        result = printer.number(fact.rhs)
        if fact.step:
            body.append(f"    {printer.print(fact.step)} = {printer.call('vanishing', ())}")
            result += f" + ar.within({printer.number(fact.error)})"
        body.append(f"    if {printer.guard(fact.conditions) or True}:  # {fact.claim.id!r}")
        if not fact.claim.is_built_in and (zeros := list(exact_zeros(fact))):
            tests = " or ".join(printer.guard(frozenset([zero])) for zero in zeros)
            body += [f"        if {tests}:", "            return ar.ratio(0)"]
        named = {local: source for source, local in printer.locals.items()}
        result = named.pop(result, result)
        body += [_statement(f"{local} =", source) for local, source in named.items()]
        body.append(_statement("return", result))
        used |= printer.used
    ranges = dict.fromkeys(", ".join(map(str, essential(e.conditions))) for e in facts)
    claims = list(dict.fromkeys([*(e.claim for e in facts), *map(claim_of, evaluator.tails)]))
    typed = [
        f"{printer.print(x)}: Number" if isinstance(x, Term) else f"{printer.name(x.name)}: Family"
        for x in parameters
    ]
    about = f"{facts[0].lhs}, from {', '.join(claim.id for claim in claims)}."
    lines = [
        "@shared",
        f"def {name}({', '.join(['ar: Arithmetic', *typed])}) -> Number:",
        f"    {docstring(about)}",
        *_checks_of_families(parameters, sizes, printer),
        *body,
        f"    raise BadInput({evaluator.name + ' needs ' + '; or '.join(ranges)!r})",
    ]
    used |= {"Family"} if _families(facts) else set()
    assumes = sorted({x.id for claim in claims for x in foundations(claim) if x.is_extra})
    return Generated(name, "\n".join(lines), used, claims, facts, parameters, sizes, assumes)


def _checks_of_families(
    parameters: tuple[Parameter, ...], sizes: dict[Function, Term], printer: BinderPrinter
) -> Iterator[str]:
    for family in (x for x in parameters if isinstance(x, Function)):
        name, (sign, words) = printer.name(family.name), FAMILIES[family]
        tests = {f"not all(x {sign} 0 for x in {name})": f"each {family.name} must be {words}"}
        if size := sizes.get(family):
            tests[f"len({name}) != {printer.print(size)}"] = (
                f"{family.name} must have {size} members"
            )
        for test, cause in tests.items():
            yield from (f"    if {test}:", f"        raise BadInput({cause!r})")
