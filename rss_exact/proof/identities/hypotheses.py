"""The conditions of a typed statement: the defaults, and what `--where` makes of them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

from rss_exact.errors import BadInput
from rss_exact.proof.identities.chances import ChanceReader
from rss_exact.proof.identities.parser import CONSTANTS, check_length
from rss_exact.proof.kernel.polynomials import expanded
from rss_exact.proof.kernel.signs import contradictory, holds
from rss_exact.proof.kernel.terms import (
    ZERO, Condition, Rejected, Term, integer, number, symbol, unequal,
)  # fmt: skip
from rss_exact.proof.language.conditions import in_order
from rss_exact.proof.language.laws import ANY_SUCH
from rss_exact.proof.language.points import meets
from rss_exact.proof.tactics.order.side_conditions import supposed

INTEGERS = tuple("bijkmn")
SIGNS = {
    "positive": lambda x: x > 0,
    "nonnegative": lambda x: x >= 0,
    "negative": lambda x: x < 0,
    "nonzero": lambda x: unequal(x, 0),
}
FAR_LEFT = -(number(10) ** 10**4)
_b, _d, _q, _s = map(symbol, "bdqs")
IN_MODEL = {_b: [_b > 0], _d: [_d >= 0], _q: [_q >= 0], _s: []}  # whatever else is said of them


@dataclass
class Identity:
    statement: Condition
    conditions: list[Condition]
    constants: list[str] = field(default_factory=list)  # the names that were read as constants
    mirrored: bool = False  # it was typed with > or >=
    in_model: bool = False
    laws: list[str] = field(default_factory=list)  # of its random variables, as they are printed


def identity(text: str, where: Sequence[str] = (), in_model: bool = False) -> Identity:
    laws, clauses = _laws_apart([clause for item in where for clause in _clauses(item)])
    variables = {name for clause in clauses for name in _constrained(clause)}
    drawn, captured = dict[str, str](), set[Term]()
    reading = partial(
        ChanceReader, in_model=in_model, typed_laws=laws, drawn=drawn, captured=captured
    )
    variables |= reading(text).differentiated()
    statement = (main := reading(text, variables)).statement()
    present, constants, stated = set(main.symbols), set(main.constants), list(main.needs)
    unsigned, bounded, real, subjects = set(), set(), set(), []
    for clause in clauses:
        if words := _description(clause):
            if words[0] in laws:
                raise BadInput(f"{words[0]} is a random variable, and its law says what it is")
            about = {var := symbol(words[0])}
            unsigned |= about
            real |= about if "real" in words[1:] else set()
            stated += [integer(var)] if "integer" in words[1:] else []
            stated += [SIGNS[word](var) for word in words[1:] if word in SIGNS]
        else:
            comparisons = (reader := reading(clause, variables)).comparisons()
            about, constants = reader.symbols, constants | reader.constants
            bounded |= {var for var in about for item in comparisons if _signs(item, var)}
            stated += [*map(oriented, comparisons), *reader.needs]
        subjects.append(about)
    for _ in clauses:  # in whatever order they come
        present.update(*(about for about in subjects if about & present))
    for clause, about in zip(clauses, subjects, strict=True):
        if not about & present and not re.search(r"\b(E|P|variance) *\(", clause):
            raise BadInput(f"the condition {clause!r} is about no free symbol of the identity")
        present |= about
    if idle := laws.keys() - drawn.keys():
        raise BadInput(f"{min(idle)} has a law, but is in no E, P or variance")
    if both := sorted(map(str, captured & present)):
        raise BadInput(f"a law has {both[0]}, which is bound in one place and free in another")
    if in_model:
        stated += [c for var in present & IN_MODEL.keys() for c in IN_MODEL[var]]
        unsigned |= {_d, _q, _s}
    wholes = [var for var in present if var.value in INTEGERS and var not in real]
    signs = {var: var >= 1 if var in wholes else var > 0 for var in present - unsigned}
    unbounded = {var: sign for var, sign in signs.items() if var not in bounded}
    conditions = {*stated, *map(integer, wholes), *_compatible(unbounded, stated)}
    if not _have_values(conditions):
        conditions |= {sign for var, sign in signs.items() if _is_needed(sign, var, stated)}
    mirrored, shown = main.is_mirrored(), sorted(drawn.values())
    return Identity(statement, list(conditions), sorted(constants), mirrored, in_model, shown)


def _laws_apart(clauses: list[str]) -> tuple[dict[str, str], list[str]]:
    laws: dict[str, str] = {}
    others = []
    for clause in clauses:
        if not (said := re.fullmatch(r"([A-Za-z]\w*)\s*~(.*)", clause, re.ASCII | re.DOTALL)):
            others.append(clause)
            continue
        name, law = said[1], said[2].removesuffix(ANY_SUCH).strip()
        if name in ("pi", "oo"):
            raise BadInput(f"{name} cannot be a random variable")
        if "".join(laws.setdefault(name, law).split()) != "".join(law.split()):
            raise BadInput(f"the random variable {name} has two laws, {laws[name]} and {law}")
    return laws, others


def oriented(comparison: Condition) -> Condition:
    """The same, whichever side of = or ≠ was typed first."""
    if comparison.relation not in ("=", "≠"):
        return comparison

    def rank(side: Term) -> tuple:
        return not side.free, -side.height, side.head != "symbol", str(side)

    return Condition(comparison.relation, *sorted(comparison[1:], key=rank))


def _compatible(signs: dict[Term, Condition], stated: list[Condition]) -> list[Condition]:
    """A comparison of several symbols adds to their default signs, unless it rules them out."""
    dropped: set[Term] = set()
    for item in (c for c in stated if c.relation != "integer" and len(_gap(c).free) > 1):
        defaults = {signs[var] for var in item.free & signs.keys()}
        if contradictory(frozenset([*defaults, Condition(item.relation, ZERO, _gap(item))])):
            dropped |= _gap(item).free
    return [sign for var, sign in signs.items() if var not in dropped]


def _gap(comparison: Condition) -> Term:
    """It is the same however terms were moved from one side to the other."""
    return expanded(comparison.right - comparison.left)


def _clauses(text: str) -> Iterator[str]:
    """In "x, y real" and "x, y > 0", what is said of the last name is said of each."""
    names: list[str] = []
    for clause in _pieces(text):
        if clause.isidentifier():
            names.append(clause)
            continue
        said = re.fullmatch(r"[A-Za-z]\w*( *[<>=!≤≥≠~].*| +[a-z ]+)", clause)
        yield from (name + said[1] if said else name for name in names)
        yield clause
        names = []
    yield from names


def _pieces(text: str) -> Iterator[str]:
    """Cut at each comma and each "and" outside brackets. There a single = compares, too."""
    check_length(text)
    clause = ""
    for piece in re.split(r"(,|\band\b|(?<![<>=!])=(?![<>=]))", text):
        is_outside = clause.count("(") <= clause.count(")")
        if is_outside and piece in (",", "and"):
            yield clause.strip()
            clause = ""
        else:
            clause += "==" if is_outside and piece == "=" else piece
    yield clause.strip()


def _description(clause: str) -> list[str] | None:
    """The words of a clause such as "x is positive real"."""
    name, *words = clause.split() or [""]
    words = [word.removesuffix("s") for word in words if word not in ("is", "are")]
    plain = words and name.isidentifier() and set(words) <= {"real", "integer", *SIGNS}
    return [name, *words] if plain else None


def _constrained(clause: str) -> Iterator[str]:
    """The names of constants that are compared with no symbol: in `e < 1`, but not in `e < x`."""
    words = _description(clause)
    for pair in [words[:1]] if words else pairwise(re.split("[<>=!≤≥≠]+", clause)):
        names = set(re.findall(r"(?<![\w.])[A-Za-z]\w*\b(?!\s*\()", " ".join(pair))) - {"pi", "oo"}
        if all(name.lower() in CONSTANTS for name in names):
            yield from names & {"e", "E"} or names


def _signs(comparison: Condition, var: Term) -> bool:
    """Whether it bounds this one symbol from below, or rules out its being positive."""
    if comparison.relation == "≠" or _gap(comparison).free != {var}:
        return False
    comparison = Condition(comparison.relation, ZERO, _gap(comparison))
    far_left = frozenset([var <= FAR_LEFT])
    fails_there = holds(comparison.negated, far_left) or any(
        meets(comparison.negated.at({var: point})) for point in (FAR_LEFT, -number(10**6))
    )
    return fails_there or contradictory(frozenset([comparison, var > 0]))


def _is_needed(sign: Condition, var: Term, stated: list[Condition]) -> bool:
    """As x > 0 is for log(x) > 0, which would replace it and then have no value."""
    own = [c for c in stated if c.free == {var}]
    is_compatible = not contradictory(frozenset([*own, sign]))
    return is_compatible and not _have_values(own) and _have_values([*own, sign])


def _have_values(conditions: Iterable[Condition]) -> bool:
    with suppress(Rejected):
        supposed(in_order(conditions))
        return True
    return False
