"""The exact fill rate of (R, s, S) inventory control under gamma demand.

`help(rss_exact.api)` describes the arguments that the numeric functions share. Derivation files
import from `rss_exact.derive`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rss_exact.api import (
    cycle_service_level,
    enclosure,
    expected_cycle_length,
    expected_shortage,
    fill_rate,
    mean_backlog,
    mean_on_hand,
    mean_undershoot,
    reorder_point,
    reorder_policy,
    tijms_groenevelt,
    undershoot_density,
    unfilled_fraction,
)
from rss_exact.proof import numbers_for_sympy

if TYPE_CHECKING:
    from rss_exact.proof.claims.presentation import derivation
    from rss_exact.proof.identities.checking import check
    from rss_exact.proof.theory import theorem
    from rss_exact.values.closed_forms import closed_form
    from rss_exact.values.evaluation import evaluate
    from rss_exact.values.simulation import simulate

# These need SymPy or NumPy, so they are loaded on first use.
_LATER = {
    "check": "proof.identities.checking",
    "closed_form": "values.closed_forms",
    "derivation": "proof.claims.presentation",
    "evaluate": "values.evaluation",
    "simulate": "values.simulation",
    "theorem": "proof.theory",
}

__all__ = [
    "check",
    "closed_form",
    "cycle_service_level",
    "derivation",
    "enclosure",
    "evaluate",
    "expected_cycle_length",
    "expected_shortage",
    "fill_rate",
    "mean_backlog",
    "mean_on_hand",
    "mean_undershoot",
    "reorder_point",
    "reorder_policy",
    "simulate",
    "theorem",
    "tijms_groenevelt",
    "undershoot_density",
    "unfilled_fraction",
]


def __getattr__(name: str) -> Any:
    if name not in _LATER:
        raise AttributeError(f"module 'rss_exact' has no attribute {name!r}")
    return getattr(import_module(f"rss_exact.{_LATER[name]}"), name)


def _in_sympy() -> Any:
    from rss_exact.values import in_sympy

    return in_sympy


numbers_for_sympy.provide(_in_sympy)
