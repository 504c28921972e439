"""Functions are classes that are made at run time, so pickle has to be told how to find them."""

import copyreg
from typing import Any

from rss_exact.proof.language import model
from rss_exact.proof.language.sympy_functions import FAMILIES, KNOWN, Kind, Named, function

_MODELS = {
    x.__name__: x for x in (*model.FUNCTIONS.values(), *map(type, model.QUANTITIES.values()))
}


def _reduced(kind: Any) -> Any:
    if kind is Named:
        return "Named"
    if kind in _MODELS.values():
        return _of_the_model, (kind.__name__,)
    sign = FAMILIES.get(kind.function()) if kind.body is not None else None
    fields = kind.__name__, kind.parameters, kind.domain, kind.body, kind.notation
    return _of_a_user, (kind.token, sign, *fields)


def _of_the_model(name: str) -> Any:
    return _MODELS[name]


def _of_a_user(token: str, sign: Any, name: str, parameters: tuple, *rest: Any) -> Any:
    """The same class in the process that made it, and one copy in each other."""
    if token not in KNOWN:
        given, body, latex = rest
        KNOWN[token] = copy = function(name, parameters, given=given, body=body, latex=latex)
        copy.token = token
        if sign:
            FAMILIES[copy.function()] = sign
    return KNOWN[token]


copyreg.pickle(Kind, _reduced)
