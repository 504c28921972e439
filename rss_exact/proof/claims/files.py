"""Loading users' derivation files. Such a file is Python, and it is run."""

import ast
import sys
import traceback
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path
from types import ModuleType

from rss_exact.errors import BadInput
from rss_exact.proof.claims import comparisons
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.theory import Theory, collecting, paper


def load(paths: Sequence[str]) -> Theory:
    """What the files declare, in order; with no file, the paper."""
    built_in = paper()
    if not paths:
        return built_in
    with collecting(Theory()) as theory, redirect_stdout(sys.stderr):
        for path in dict.fromkeys(paths):
            before = len(theory.claims) + len(theory.evaluators)
            _run(path)
            if len(theory.claims) + len(theory.evaluators) == before:
                raise BadInput(f"{path} declares nothing; see `claim` in rss_exact.derive")
    return theory


def _run(path: str) -> None:
    if not Path(path).is_file():
        raise BadInput(f"{path}: no such file")
    if Path(path).read_bytes()[:2] in (b"\xff\xfe", b"\xfe\xff"):
        raise BadInput(f"{path} is saved as UTF-16, and Python needs UTF-8")
    try:
        _execute(path)
    except SyntaxError as failure:
        raise BadInput(f"{failure.filename or path}:{failure.lineno or 1}: {failure.msg}") from None
    except (Exception, SystemExit) as failure:
        lines = [
            f.lineno for f in traceback.extract_tb(failure.__traceback__) if f.filename == path
        ]
        kind = "" if isinstance(failure, BadInput | Rejected) else f"{type(failure).__name__}: "
        raise BadInput(f"{path}:{lines[-1] if lines else 1}: {kind}{failure}") from None


def _execute(path: str) -> None:
    tree = comparisons.marked(ast.parse(Path(path).read_bytes(), path))
    module = ModuleType(Path(path).stem + "_derivation")
    vars(module).update({"__file__": path, comparisons.HELPER: comparisons})
    sys.modules[module.__name__] = module  # dataclasses and pickle look for it there
    exec(compile(tree, path, "exec", dont_inherit=True), vars(module))
