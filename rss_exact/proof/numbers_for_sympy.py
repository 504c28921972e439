"""The way from SymPy's hooks to the numbers, which lie above the prover and are loaded late.

The package's top floor hands its loader down, so that nothing here names a higher layer.
"""

from collections.abc import Callable
from typing import Any

_loaders: list[Callable[[], Any]] = []


def provide(loader: Callable[[], Any]) -> None:
    _loaders[:] = [loader]


def in_sympy() -> Any:
    """What answers `evalf`, `lambdify` and `rewrite`."""
    return _loaders[0]()
