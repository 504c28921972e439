"""One name, one thing: a user's symbol or function is never printed as something else is."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import count
from typing import Any

import sympy
from sympy import Basic, Symbol

from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.kernel.text import RENAMED
from rss_exact.proof.language import sympy_functions, model
from rss_exact.proof.language.notation import as_in_the_paper
from rss_exact.proof.language.printing import OWN_S, latex, text
from rss_exact.proof.language.random_variables import Average, RandomVariable, indicator
from rss_exact.proof.language.sympy_functions import Named
from rss_exact.proof.language.translation import read, symbols_in
from rss_exact.proof.language.vocabulary import TYPED

_DECLARED = [*vars(sympy_functions).values(), *vars(model).values()]
_PLAIN = {x for x in _DECLARED if isinstance(x, Symbol)}
_OURS: set[Any] = {*map(type, model.QUANTITIES.values()), *model.FUNCTIONS.values()}
_CONSTANTS = {"E": "the constant", "pi": "the constant", "oo": "infinity", "S": "s + q"}
_MISTAKEN = _CONSTANTS | dict.fromkeys(model.QUANTITIES, "the model's quantity")
_WORDS = {"given", "for", "integer", "True", "False"}
_TAKEN = {*_MISTAKEN, *model.FUNCTIONS, *TYPED, "sqrt", "Sum", "Integral", "Derivative", "Limit"}


@contextmanager
def naming(items: Iterable[Any]) -> Iterator[list[str]]:
    """Within the block, the things in these expressions are printed apart. It gives notes on how.

    An outer block has seen more, so its names stand.
    """
    names, notes = ({}, []) if RENAMED.get() else _names([x for x in items if isinstance(x, Basic)])
    token = RENAMED.set(RENAMED.get() or {None: "", **names})
    try:
        yield notes
    finally:
        RENAMED.reset(token)


def _names(items: list[Basic]) -> tuple[dict[Any, str], list[str]]:
    atoms = {x for item in items for x in item.atoms(Named, sympy.NumberSymbol, RandomVariable)}
    atoms |= {x for item in items for x in symbols_in(item)}
    atoms |= {sympy.oo for item in items if item.has(sympy.oo, -sympy.oo)}
    things: dict[Any, list[Basic]] = {}
    for atom in atoms:
        things.setdefault(type(atom) if isinstance(atom, Named) else atom, []).append(atom)
    kinds = Symbol | type | RandomVariable
    own = [x for x in things if x not in _OURS and x not in _PLAIN and isinstance(x, kinds)]
    if not own:
        return {}, []
    looks = {thing: {form for x in found for form in _looks(x)} for thing, found in things.items()}
    used = {look for thing in things.keys() - own for look in looks[thing]}
    used |= {f"{type(x).__name__}(" for item in items for x in item.atoms(Average, indicator)}
    names: dict[Any, str] = {}
    notes = []
    for thing in sorted(own, key=_precedence):
        name, is_function = _name(thing), isinstance(thing, type)
        ours = looks[thing] | ({f"{name}("} if is_function else set())
        passes = is_function and (name in _TAKEN or thing.notation in _notations())
        if passes or ours & used or not _is_one_name(name):
            taken = {*map(_name, own), *names.values()}
            suffixes = ("own" if n == 1 else n for n in count(2 if name + "(" in used else 1))
            stem = name if _is_one_name(name) else _as_a_name(name)
            names[thing] = next(x for end in suffixes if (x := f"{stem}_{end}") not in taken)
            kind = "function" if is_function else "symbol" if thing.is_Symbol else "random variable"
            notes.append(f"{names[thing]} is a {kind} of your own, named {name} in your file")
        elif name in _MISTAKEN:
            notes.append(f"{name} is a symbol of your own, and not {_MISTAKEN[name]}")
        used |= set() if isinstance(thing, RandomVariable) else ours  # two statements may share one
    for thing, name in list(names.items()):
        with suppress(Rejected):
            names[thing.function() if hasattr(thing, "notation") else read(thing)] = name
    return names | ({OWN_S: ""} if "S" in map(_name, own) else {}), notes


def _name(thing: Any) -> str:
    return thing.__name__ if isinstance(thing, type) else str(thing).lstrip("_") or "_"


def _is_one_name(name: str) -> bool:
    """x, x_1, x_{in}, x' and \\mu are; X**2, 1, x² and "given" would be read as something else."""
    core = re.sub(r"^\\|_\{[\w,]*\}|\[\w*\]|'+$", "", name)
    return core.isidentifier() and core not in _WORDS


def _as_a_name(words: str) -> str:
    stem = "_".join(re.findall(r"[A-Za-z0-9]+", words))
    return stem if stem.isidentifier() else f"var_{stem}".rstrip("_")


def _precedence(thing: Any) -> tuple:
    """Of two that look alike, the first keeps its name."""
    kinds = (isinstance(thing, kind) for kind in (type, RandomVariable))
    return *kinds, getattr(thing, "serial", 0), _name(thing)


def _looks(atom: Basic) -> set[str]:
    return {text(atom), as_in_the_paper(atom), re.sub(r"[{} ]", "", latex(atom)) + "$"}


@cache
def _notations() -> set[str]:
    return {function.notation for function in _OURS}
