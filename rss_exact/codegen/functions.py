"""One evaluator as a Python function: a guard and a formula for each of its theorems."""

import ast
from dataclasses import dataclass

from sympy import Eq, Expr, Symbol

from rss_exact.codegen.expressions import Printer
from rss_exact.errors import BadInput
from rss_exact.proof.claims import Claim, Part, Theory, paper
from rss_exact.proof.declarations import Evaluator
from rss_exact.proof.kernel.rules import Theorem
from rss_exact.proof.kernel.terms import free
from rss_exact.proof.rewriting import isolated
from rss_exact.proof.verdicts import judge
from rss_exact.symbolic.functions import Named
from rss_exact.symbolic.printing import conditions_text, text

WIDTH = 100


@dataclass
class Function:
    name: str
    source: str
    used: set[str]
    claims: list[Claim]
    theorems: list[Theorem]
    parameters: tuple[Symbol, ...]


def docstring(words: str) -> str:
    return '"""' + words.replace("\\", "\\\\").replace('"', '\\"') + '"""'


def functions_for(theory: Theory, wanted: list[str], prefix: str) -> dict[str, Function]:
    """The wanted evaluators and those that they call."""
    declared = {**paper().evaluators, **theory.evaluators}
    if theory is not paper() and (clash := paper().evaluators.keys() & theory.evaluators.keys()):
        raise BadInput(f"the paper already has an evaluator called {min(clash)}")
    callable_as = {
        type(head): prefix + name
        for name, evaluator in declared.items()
        if _is_plain_call(head := _theorems(evaluator.cases)[0].lhs) and not evaluator.parameters
    }
    functions: dict[str, Function] = {}
    for name in (queue := list(wanted)):
        if name not in functions:
            functions[name] = _function(declared[name], prefix, callable_as)
            queue += [other for other in declared if prefix + other in functions[name].used]
    return functions


def _is_plain_call(term: Expr) -> bool:
    return isinstance(term, Named) and term.args == term.parameters


def _claim(source: Claim | Part) -> Claim:
    return source.claim if isinstance(source, Part) else source


def _theorems(sources: tuple[Claim | Part, ...]) -> list[Theorem]:
    for claim in map(_claim, sources):
        verdict = judge(claim).verdict
        if verdict != "proved" and not (verdict == "assumed" and claim.trust == "definition"):
            raise BadInput(f"cannot generate code from {claim.id}: it is {verdict}, not proved")
    return [isolated(theorem) for source in sources for theorem in source.theorems]


def _parameters(evaluator: Evaluator, theorems: list[Theorem]) -> tuple[Symbol, ...]:
    head = theorems[0].lhs
    if any(not isinstance(e.statement, Eq) or e.lhs != head for e in theorems):
        raise BadInput(f"the cases of {evaluator.name} must be equations with one left-hand side")
    in_calls = [x for call in sorted(head.atoms(Named), key=str) for x in call.args if x.is_Symbol]
    order = evaluator.parameters or tuple(dict.fromkeys(in_calls + sorted(free(head), key=str)))
    needed = {
        symbol for e in theorems for part in (e.statement, *e.conditions) for symbol in free(part)
    }
    if missing := needed - set(order):
        raise BadInput(f"{min(missing, key=str)} is not among the parameters of {evaluator.name}")
    return order


def _statement(head: str, expression: str) -> str:
    """A call that is too long for a line gets one for each argument."""
    line, call = f"{' ' * 8}{head} {expression}", ast.parse(expression, mode="eval").body
    if len(line) <= WIDTH or not isinstance(call, ast.Call):
        return line
    arguments = [f"{' ' * 12}{ast.get_source_segment(expression, part)}," for part in call.args]
    rows = [x.replace(" for ", f"\n{' ' * 13}for ") if len(x) > WIDTH else x for x in arguments]
    return "\n".join([f"{' ' * 8}{head} {ast.unparse(call.func)}(", *rows, " " * 8 + ")"])


def _function(evaluator: Evaluator, prefix: str, callable_as: dict[type, str]) -> Function:
    theorems, tails = _theorems(evaluator.cases), _theorems(evaluator.tails)
    parameters = _parameters(evaluator, theorems)
    ids = [source.id for source in evaluator.cases for _ in source.theorems]
    body, used = [], set()
    for claim_id, theorem in zip(ids, theorems, strict=True):
        printer = Printer(theorem, callable_as, tails)
        result = printer.doprint(theorem.rhs)
        result = f"ar.ratio({result})" if theorem.rhs.is_Integer else result
        body.append(f"    if {printer.guard(theorem.conditions) or True}:  # {claim_id!r}")
        named = {name: source for source, name in printer.locals.items()}
        result = named.pop(result, result)
        body += [_statement(f"{name} =", source) for name, source in named.items()]
        body.append(_statement("return", result))
        used |= printer.used
    ranges = "; or ".join(dict.fromkeys(conditions_text(e.conditions) for e in theorems))
    claims = list(dict.fromkeys(map(_claim, evaluator.cases + evaluator.tails)))
    typed = "".join(f", {printer.doprint(symbol)}: Number" for symbol in parameters)
    about = f"{text(theorems[0].lhs)}, from {', '.join(claim.id for claim in claims)}."
    lines = [
        "@shared",
        f"def {prefix}{evaluator.name}(ar: Arithmetic{typed}) -> Number:",
        f"    {docstring(about)}",
        *body,
        f"    raise BadInput({f'{evaluator.name} needs {ranges}'!r})",
    ]
    return Function(prefix + evaluator.name, "\n".join(lines), used, claims, theorems, parameters)
