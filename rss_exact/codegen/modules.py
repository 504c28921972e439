"""Evaluators as Python modules: the package's own, a user's, or one that stands alone."""

import ast
import builtins
import importlib.util
import re
import textwrap
from collections import Counter, defaultdict
from pathlib import Path

from rss_exact import runtime
from rss_exact.codegen.crosscheck import crosscheck
from rss_exact.codegen.python_functions import Generated, docstring, functions_for
from rss_exact.errors import BadInput
from rss_exact.proof.theory import Theory, paper


BUNDLED = (
    "errors", "numeric.inputs", "numeric.arithmetic", "numeric.upper_gamma", "numeric.with_mpmath",
    "numeric.fixed_point", "numeric.gamma", "numeric.weights", "numeric.series",
    "numeric.precision", "numeric.renewal.profiles", "numeric.renewal.density",
    "numeric.renewal.measure", "numeric.special_functions",
)  # fmt: skip
ARB_ONLY = {"integral", "at_balls"}


def package_module() -> str:
    """The content of `rss_exact/generated/formulas.py`."""
    functions = functions_for(paper(), list(paper().evaluators), prefix="")
    header = "Written by `rss-exact generate` from the derivations. Do not edit."
    rows = (
        f"    {name!r}: {[c.id for c in x.claims], x.assumes}," for name, x in functions.items()
    )
    about = "# The claims that each comes from, and what they assume beyond the trusted base."
    sources = "\n".join([about, "SOURCES = {", *rows, "}"])
    return _module(header, _imports(functions), [], functions, [sources])


def public_module(theory: Theory, standalone: bool) -> str:
    """The theory's evaluators as functions of exact inputs and `digits`."""
    wanted = list(theory.evaluators)
    if not wanted:
        raise BadInput("there is nothing to generate: the file does not call `evaluator`")
    functions = functions_for(theory, wanted, prefix="_")
    if standalone and any(function.used & ARB_ONLY for function in functions.values()):
        raise BadInput(
            "an integral, or F at an irrational point, needs Arb: leave out --standalone"
        )
    arithmetic = "Mpmath" if standalone else "Arb"
    options = {x: arithmetic + ", costly=True" * _is_costly(f"_{x}", functions) for x in wanted}
    exported = "\n".join(f"{name} = public(_{name}, {options[name]})" for name in wanted)
    own = {*wanted, *functions}
    imports, support = _bundle(own) if standalone else (_imports(functions, "public", "Arb"), [])
    return _module(_header(functions, wanted, standalone), imports, support, functions, [exported])


def _is_costly(name: str, functions: dict[str, Generated]) -> bool:
    """Whether it, or a function that it calls, has an integral."""
    for reached in (queue := [name]):
        queue += (functions[reached].used & functions.keys()) - {*queue}
    return any("integral" in functions[reached].used for reached in queue)


def _header(functions: dict[str, Generated], wanted: list[str], standalone: bool) -> str:
    claims = list(dict.fromkeys(c for function in functions.values() for c in function.claims))
    assumed = sorted({x for function in functions.values() for x in function.assumes})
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


def _module(
    header: str, imports: str, before: list[str], functions: dict[str, Generated], after: list[str]
) -> str:
    parts = [*before, *(function.source for function in functions.values()), *after]
    source = f"{docstring(header)}\n\n{imports}\n\n\n" + "\n\n\n".join(parts) + "\n"
    names = Counter(name for node in ast.parse(source).body for name in _bound_by(node))
    if clash := [name for name, times in names.items() if times > 1 or hasattr(builtins, name)]:
        raise BadInput(f"the generated code needs the name {clash[0]}; rename the evaluator")
    crosscheck(source, functions.values())
    return source


def _bound_by(node: ast.stmt) -> list[str]:
    if isinstance(node, ast.Import | ast.ImportFrom):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.Assign):
        return [ast.unparse(target) for target in node.targets]
    return [node.name] if isinstance(node, ast.FunctionDef | ast.ClassDef) else []


def _imports(functions: dict[str, Generated], *more: str) -> str:
    used = {"BadInput", "Arithmetic", "Number", "shared", *more}
    used = used.union(*(function.used for function in functions.values()))
    names = textwrap.fill(", ".join(sorted(used & {*runtime.__all__})) + ",", 96)
    return f"from rss_exact.runtime import (\n{textwrap.indent(names, '    ')}\n)"


def _bundle(own: set[str]) -> tuple[str, list[str]]:
    """The hand-written support code, and the imports that it needs from outside the package."""
    imported: dict[str, set[str]] = defaultdict(set)
    parts = []
    for name in BUNDLED:
        spec = importlib.util.find_spec(f"rss_exact.{name}")
        assert spec and spec.origin
        source = Path(spec.origin).read_text(encoding="utf-8")
        tree = ast.parse(source)
        heads = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
        for node in heads:
            origin = f"from {node.module} " if isinstance(node, ast.ImportFrom) else ""
            imported[origin].update(_bound_by(node))
        body = "\n".join(source.splitlines()[heads[-1].end_lineno :]).strip()
        parts.append(f"{_banner(ast.get_docstring(tree) or name)}\n\n{body}")
    for name in own - {*runtime.__all__}:  # a helper gives way to a user's evaluator
        is_helper = any(re.search(rf"^def {name}\(", part, re.MULTILINE) for part in parts)
        if is_helper and not any(re.search(rf"\.{name}\b", part) for part in parts):
            parts = [re.sub(rf"\b{name}\b", f"{name}_bundled", part) for part in parts]
    imports = (
        f"{origin}import {', '.join(sorted(names))}"
        for origin, names in sorted(imported.items())
        if "rss_exact" not in origin
    )
    return "\n".join(imports), [*parts, _banner("The formulas.")]


def _banner(words: str) -> str:
    return textwrap.indent(f"{'-' * 78}\n{words}", "# ", lambda _: True).replace("# \n", "#\n")
