"""Terms as text, for messages. No rule depends on it."""

from collections.abc import Mapping
from contextvars import ContextVar
from types import MappingProxyType
from typing import Any

SUM, PRODUCT, POWER, ATOM = range(4)
_MIRRORED = {"<": ">", "≤": "≥"}
# Other names for the symbols and functions that would be mistaken under their own.
RENAMED: ContextVar[Mapping[Any, str]] = ContextVar("renamed", default=MappingProxyType({}))


def condition_text(relation: str, left: Any, right: Any) -> str:
    if relation == "integer":
        return f"{left - right} integer"
    if not left.free and right.free:
        return f"{right} {_MIRRORED.get(relation, relation)} {left}"
    return f"{left} {relation} {right}"


def term_text(term: Any, context: int = SUM) -> str:
    words, binding = _written(term)
    return f"({words})" if binding < context or context > SUM and words[0] == "-" else words


def _written(term: Any) -> tuple[str, int]:
    head, args = term.head, term.args
    if head == "symbol":
        return RENAMED.get().get(term, term.value), ATOM
    if head == "number":
        return str(term.value), PRODUCT if term.value.q != 1 else ATOM
    if head == "+":
        ranked = sorted((part.head == "number", term_text(part)) for part in args)
        parts = sorted((words for _, words in ranked), key=lambda words: words[0] == "-")
        return " + ".join(parts).replace(" + -", " - "), SUM
    if head == "*" or _is_divisor(term):
        return _product(args if head == "*" else [term]), PRODUCT
    if head == "^":
        if str(args[1]) == "1/2":
            return f"sqrt({args[0]})", ATOM
        return f"{term_text(args[0], ATOM)}**{term_text(args[1], ATOM)}", POWER
    if head in ("Sum", "Integral"):
        return f"{head}({args[0]}, {args[1:]})", ATOM
    if head == "Limit":
        side = ("", ", '+'", ", '-'")[int(args[3].value)]
        return f"Limit({args[0]}, {args[1]}, {args[2]}{side})", ATOM
    shown = args[: getattr(head, "shown", None)]
    named = list(zip(getattr(head, "parameters", ()), args, strict=False))[len(shown) :]
    changed = ", ".join(f"{name}={value}" for name, value in named if name is not value)
    words = RENAMED.get().get(head, getattr(head, "name", head))
    words += f"({', '.join(map(str, shown))})" if shown else ""
    return words + (f"[{changed}]" if changed else ""), ATOM


def _is_divisor(term: Any) -> bool:
    return term.head == "^" and term.args[1].head == "number" and term.args[1].value < 0


def _product(parts: Any) -> str:
    sign, above, below = "", [], []
    for part in parts:
        if part.head == "number":
            sign = "-" * (part.value < 0)
            above += [str(abs(part.value.p))] * (abs(part.value.p) != 1)
            below += [str(part.value.q)] * (part.value.q != 1)
        elif _is_divisor(part):
            below.append(term_text(part.args[0] ** -part.args[1], POWER))
        else:
            above.append(term_text(part, POWER))
    top, bottom = (
        "*".join(sorted(side, key=lambda x: (not x.isdigit(), "(" in x, x)))
        for side in (above, below)
    )
    return sign + (top or "1") + (f"/({bottom})" if below[1:] else f"/{bottom}" if below else "")
