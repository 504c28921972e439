"""Evaluators as Python modules: the package's own, a user's, or one that stands alone."""

import ast
import importlib.util
import textwrap
from dataclasses import dataclass
from pathlib import Path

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

CHECKED_IN = Path(__file__).parents[1] / "generated" / "formulas.py"

SOURCES = {
    "itertools": ["count"],
    "rss_exact.errors": ["BadInput"],
    "rss_exact.numeric.arithmetic": ["Arithmetic", "Number", "shared"],
    "rss_exact.numeric.gamma": [
        "F",
        "F_run",
        "Q",
        "cut",
        "cut_run",
        "f",
        "f_run",
        "surplus",
        "surplus_run",
        "v",
        "v_run",
    ],
    "rss_exact.numeric.precision": ["public"],
    "rss_exact.numeric.quadrature": ["derivative", "integral_to_infinity"],
    "rss_exact.numeric.series": ["series"],
    "rss_exact.numeric.weights": ["alpha", "alphas"],
    "rss_exact.numeric.with_arb": ["Arb"],
}
BUNDLED = ["errors"] + [
    f"numeric.{name}"
    for name in (
        "inputs",
        "arithmetic",
        "with_mpmath",
        "fixed_point",
        "gamma",
        "weights",
        "series",
        "precision",
    )
]
ESTIMATES = set(SOURCES["rss_exact.numeric.quadrature"])


@dataclass
class Function:
    source: str
    used: set[str]
    claims: list[Claim]


def package_module() -> str:
    """The content of `rss_exact/generated/formulas.py`."""
    functions = _functions(paper(), list(paper().evaluators), prefix="")
    header = "Written by `rss-exact generate` from the derivations. Do not edit."
    return _module(header, _imports(functions), [f.source for f in functions.values()])


def public_module(theory: Theory, standalone: bool) -> str:
    """The theory's evaluators as functions of exact inputs and `digits`."""
    wanted = list(theory.evaluators)
    if standalone and theory is paper():
        wanted = [name for name in wanted if not _functions(theory, [name], "_", estimates=True)]
    if not wanted:
        raise BadInput("there is nothing to generate: the file does not call `evaluator`")
    functions = _functions(theory, wanted, prefix="_")
    if theory is not paper() and any(f.used & ESTIMATES for f in functions.values()):
        raise BadInput("cannot generate code for an integral or a derivative: evaluate it first")
    arithmetic = "Mpmath" if standalone else "Arb"
    exported = "\n".join(f"{name} = public(_{name}, {arithmetic})" for name in wanted)
    parts = [*(function.source for function in functions.values()), exported]
    header = _header(functions, wanted, standalone)
    if not standalone:
        return _module(header, _imports(functions, "public", "Arb"), parts)
    imports, support = _bundle()
    if clash := set(wanted) & {word for part in support for word in _defined(part)}:
        raise BadInput(f"the name {min(clash)} is taken in a standalone file")
    return _module(header, imports, [*support, _banner("the formulas"), *parts])


def _header(functions: dict[str, Function], wanted: list[str], standalone: bool) -> str:
    claims = list(dict.fromkeys(c for function in functions.values() for c in function.claims))
    assumed = sorted({name for claim in claims for name in judge(claim).assumes})
    promise = "It needs only mpmath, which does not certify" if standalone else "Arb certifies"
    lines = [
        "Written by `rss-exact generate`. Do not edit.",
        "",
        *textwrap.wrap(f"Functions: {', '.join(wanted)}.", 96),
        "Each takes exact numbers (int, Fraction, or strings such as '0.1' and '1/3') and",
        "`digits`, raises its precision as far as needed, and returns an mpmath.mpf.",
        f"{promise} the digits.",
        "",
        "The theorems that it comes from:",
        *(f"    {claim.id}: {claim.title}" for claim in claims),
        *(["", f"They hold only under the assumptions {', '.join(assumed)}."] if assumed else []),
    ]
    return "\n".join(lines) + "\n"


def _module(header: str, imports: str, parts: list[str]) -> str:
    return f"{_docstring(header)}\n\n{imports}\n\n\n" + "\n\n\n".join(parts) + "\n"


def _docstring(words: str) -> str:
    return '"""' + words.replace("\\", "\\\\").replace('"', '\\"') + '"""'


def _imports(functions: dict[str, Function], *more: str) -> str:
    used = {"BadInput", "Arithmetic", "Number", "shared", *more}
    used = used.union(*(function.used for function in functions.values()))
    lines = [
        f"from {module} import {', '.join(name for name in names if name in used)}"
        + "\n" * ("." not in module)
        for module, names in SOURCES.items()
        if used & set(names)
    ]
    return "\n".join(lines)


def _bundle() -> tuple[str, list[str]]:
    """The hand-written support code, and the imports that it needs from outside the package."""
    imports, parts = set(), []
    for name in BUNDLED:
        spec = importlib.util.find_spec(f"rss_exact.{name}")
        assert spec and spec.origin
        source = Path(spec.origin).read_text(encoding="utf-8")
        tree = ast.parse(source)
        heads = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
        imports |= {ast.unparse(node) for node in heads if "rss_exact" not in ast.unparse(node)}
        body = "\n".join(source.splitlines()[heads[-1].end_lineno :]).strip()
        parts.append(f"{_banner(ast.get_docstring(tree) or name)}\n\n{body}")
    return "\n".join(sorted(imports)), parts


def _defined(source: str) -> list[str]:
    return [getattr(node, "name", "") for node in ast.parse(source).body]


def _banner(words: str) -> str:
    return textwrap.indent(f"{'-' * 78}\n{words}", "# ", lambda _: True).replace("# \n", "#\n")


def _functions(
    theory: Theory, wanted: list[str], prefix: str, estimates: bool = False
) -> dict[str, Function]:
    """The wanted evaluators and those that they call; or, of these, only the ones that estimate."""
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
    return {name: f for name, f in functions.items() if not estimates or f.used & ESTIMATES}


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
        body += [f"        {name} = {source}" for source, name in printer.locals.items()]
        body.append(f"        return {result}")
        used |= printer.used
    ranges = "; or ".join(dict.fromkeys(conditions_text(e.conditions) for e in theorems))
    claims = list(dict.fromkeys(map(_claim, evaluator.cases + evaluator.tails)))
    typed = "".join(f", {printer.doprint(symbol)}: Number" for symbol in parameters)
    about = f"{text(theorems[0].lhs)}, from {', '.join(claim.id for claim in claims)}."
    lines = [
        "@shared",
        f"def {prefix}{evaluator.name}(ar: Arithmetic{typed}) -> Number:",
        f"    {_docstring(about)}",
        *body,
        f"    raise BadInput({f'{evaluator.name} needs {ranges}'!r})",
    ]
    return Function("\n".join(lines), used, claims)
