"""Terms: immutable, shared, and well formed by construction.

A term denotes a partial function of its symbols. The constructors collect like terms, but never
change that function, its domain included: x/x and 0·log(x) stay as they are.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple
from zlib import crc32

from flint import fmpq

from .text import condition_text, term_text

BINDERS = ("Sum", "Integral")
SCOPES = (*BINDERS, "Limit")  # these bind their second argument
CLOSED = (*SCOPES, "Derivative", "If")  # the parts of these need not have values where they have
MOST_BITS = 10**6  # a larger power of a number is not worked out


class Rejected(Exception):
    """A rule does not apply. `about` fills the reason's braces when it is printed."""

    def __init__(self, reason: str, *about: object, difference: Term | None = None) -> None:
        self.reason, self.about, self.difference = reason, about, difference

    def __str__(self) -> str:
        return self.reason.format(*self.about)


class Term:
    """Equal terms are one object. `value` is a number's rational, or a symbol's name."""

    __slots__ = ("args", "free", "head", "height", "key", "total", "value")
    head: Any
    args: tuple[Term, ...]
    value: Any
    free: frozenset[Term]
    total: bool  # it has a value everywhere
    height: int  # of nested binders
    key: int  # for sorting; the same in every run

    def __add__(self, other: Term | int) -> Term:
        return add(self, as_term(other))

    def __mul__(self, other: Term | int) -> Term:
        return multiply(self, as_term(other))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Term:
        return multiply(self, _whole(-1))

    def __sub__(self, other: Term | int) -> Term:
        return self + -as_term(other)

    def __rsub__(self, other: int) -> Term:
        return -self + other

    def __pow__(self, other: Term | int) -> Term:
        return power(self, as_term(other))

    def __truediv__(self, other: Term | int) -> Term:
        return self * as_term(other) ** -1

    def __rtruediv__(self, other: int) -> Term:
        return self**-1 * other

    def __lt__(self, other: Term | int) -> Condition:
        return Condition("<", self, as_term(other))

    def __le__(self, other: Term | int) -> Condition:
        return Condition("≤", self, as_term(other))

    def __gt__(self, other: Term | int) -> Condition:
        return Condition("<", as_term(other), self)

    def __ge__(self, other: Term | int) -> Condition:
        return Condition("≤", as_term(other), self)

    def __repr__(self) -> str:
        return term_text(self)


class Condition(NamedTuple):
    """Both sides have a value, and are related by =, ≠, < or ≤; or differ by an "integer"."""

    relation: str
    left: Term
    right: Term

    @property
    def free(self) -> frozenset[Term]:
        return self.left.free | self.right.free

    @property
    def negated(self) -> Condition:
        if self.relation == "integer":
            raise Rejected("{} has no opposite in the language", self)
        opposite = {"=": "≠", "≠": "=", "<": "≤", "≤": "<"}[self.relation]
        sides = self[1:] if opposite in "=≠" else self[:0:-1]
        return Condition(opposite, *sides)

    def at(self, values: Mapping[Term, Term]) -> Condition:
        return Condition(self.relation, replace(self.left, values), replace(self.right, values))

    def __repr__(self) -> str:
        return condition_text(*self)


Conditions = frozenset[Condition]


@dataclass(frozen=True, eq=False)
class Function:
    """It has a value on its domain: that of its body, if it has one and the body has a value.

    If there are alternatives under `either`, one of them must hold as well.
    """

    name: str
    parameters: tuple[Term, ...]
    domain: tuple[Condition, ...] = ()
    body: Term | None = None
    shown: int | None = None  # how many arguments are always printed
    either: tuple[tuple[Condition, ...], ...] = ()

    def __call__(self, *arguments: Term | int) -> Term:
        if len(arguments) != len(self.parameters):
            raise Rejected("{} takes {} arguments", self.name, len(self.parameters))
        return _make(self, tuple(map(as_term, arguments)))


@dataclass(frozen=True)
class Range:
    """What a sum or an integral runs over."""

    kind: str
    var: Term
    lo: Term
    hi: Term

    def __post_init__(self) -> None:
        self.of(self.var)  # a range is as well formed as a term over it

    def of(self, body: Term) -> Term:
        return _make(self.kind, (body, self.var, self.lo, self.hi))

    @property
    def ends(self) -> list[Term]:
        """The finite ones."""
        return [end for end in (self.lo, self.hi) if end not in INFINITIES]

    def enter(self, given: Conditions, closed: bool = False) -> Conditions:
        """What holds within: the bounds, and what was given about other symbols."""
        below = "≤" if closed or self.kind == "Sum" else "<"
        inside = set(without(self.var, given))
        for pair in ((self.lo, self.var), (self.var, self.hi)):
            if not set(pair) & set(INFINITIES):
                inside.add(Condition(below, *pair))
        return frozenset(inside | {integer(self.var)} if self.kind == "Sum" else inside)


@dataclass(frozen=True)
class Approach:
    """How a variable tends to a point: from above (side 1), from below (-1), or both (0)."""

    var: Term
    point: Term
    side: int = 0

    def __post_init__(self) -> None:
        self.of(self.var)

    def of(self, body: Term) -> Term:
        side = 0 if self.point in INFINITIES else self.side
        return _make("Limit", (body, self.var, self.point, number(side)))


_TERMS: dict[tuple, Term] = {}
by_key = attrgetter("key")


def _make(head: Any, args: tuple[Term, ...] = (), value: Any = None) -> Term:
    """Every term is made here, so here its form is checked."""
    label = (int(value.p), int(value.q)) if head == "number" else value
    if (term := _TERMS.get((head, args, label))) is not None:
        return term
    binds, proper = head in SCOPES, list(args)
    if binds or head == "Derivative":
        if args[1].head != "symbol":
            raise Rejected("{} is not a symbol", args[1])
        if any(args[1] in end.free for end in args[2:]):
            raise Rejected("{} is bound, and occurs in its own bounds", args[1])
        proper[2:] = [x for x, end in zip(args[2:], INFINITIES, strict=False) if x is not end]
    if head == "Limit":
        proper[2:] = [] if args[2] in INFINITIES else [args[2]]
        if args[3] not in (-ONE, ZERO, ONE):
            raise Rejected("{} is not a side", args[3])
    if any(part.head in ("-oo", "oo") for part in proper):
        raise Rejected("oo may only be an upper bound, and -oo a lower one")
    term = Term()
    term.head, term.args, term.value = head, args, value
    frees = [part.free - {args[1]} if binds else part.free for part in args]
    term.free = frozenset([term]) if head == "symbol" else frozenset().union(*frees)
    term.height = binds + max((part.height for part in args), default=0)
    if isinstance(head, Function):
        everywhere = not head.domain and not head.either and head.body is None
    else:
        everywhere = head in ("number", "symbol", "+", "*") or head == "^" and _is_count(args[1])
    term.total = everywhere and all(part.total for part in args)
    name = value if head == "symbol" else getattr(head, "name", head)
    term.key = hash((crc32(name.encode()), *(label if head == "number" else map(by_key, args))))
    return _TERMS.setdefault((head, args, label), term)


def number(top: Any, bottom: int = 1) -> Term:
    return _make("number", (), fmpq(top) if bottom == 1 else fmpq(top) / bottom)


def as_term(item: Term | int) -> Term:
    return item if isinstance(item, Term) else _whole(item)


_whole = cache(number)


def symbol(name: str) -> Term:
    return _make("symbol", (), name)


def derivative_of(body: Term, var: Term) -> Term:
    return _make("Derivative", (body, var))


def if_positive(test: Term, then: Term, otherwise: Term) -> Term:
    """Only the branch that is taken needs a value."""
    return _make("If", (test, then, otherwise))


def is_integer(term: Term) -> bool:
    return term.head == "number" and term.value.q == 1


def _is_count(term: Term) -> bool:
    return is_integer(term) and term.value >= 0


INFINITIES = NEGATIVE_OO, OO = _make("-oo"), _make("oo")
ZERO, ONE, HALF = number(0), number(1), number(1, 2)


def integer(term: Term) -> Condition:
    return Condition("integer", term, ZERO)


def equal(left: Term, right: Term | int) -> Condition:
    return Condition("=", left, as_term(right))


def unequal(left: Term, right: Term | int) -> Condition:
    return Condition("≠", left, as_term(right))


def operands(term: Term, head: str) -> tuple[Term, ...]:
    return term.args if term.head == head else (term,)


@cache
def split_coefficient(term: Term) -> tuple[fmpq, Term]:
    first, *rest = operands(term, "*")
    return (first.value, _joined("*", rest, ONE)) if first.head == "number" else (ONE.value, term)


@cache
def split_power(term: Term) -> tuple[Term, int]:
    whole = term.head == "^" and is_integer(term.args[1])
    return (term.args[0], int(term.args[1].value)) if whole else (term, 1)


def _joined(head: str, parts: list[Term], empty: Term) -> Term:
    return _make(head, tuple(parts)) if len(parts) > 1 else parts[0] if parts else empty


@cache
def add(*terms: Term) -> Term:
    counts: dict[Term, fmpq] = defaultdict(fmpq)
    for part in (part for term in terms for part in operands(term, "+")):
        count, rest = split_coefficient(part)
        counts[rest] += count
    parts = (multiply(number(count), rest) for rest, count in counts.items())
    return _joined("+", sorted((part for part in parts if part is not ZERO), key=by_key), ZERO)


@cache
def multiply(*terms: Term) -> Term:
    scale, counts = fmpq(1), defaultdict[tuple[Term, bool], int](int)
    for part in (part for term in terms for part in operands(term, "*")):
        if part.head == "number":
            scale *= part.value
        else:
            base, count = split_power(part)
            counts[base, count > 0] += count  # a factor and a divisor do not cancel
    parts = [x if n == 1 else _make("^", (x, number(n))) for (x, _), n in counts.items()]
    parts = sorted((part for part in parts if scale != 0 or not part.total), key=by_key)
    if scale not in (0, 1) and len(parts) == 1 and parts[0].head == "+":
        return add(*(multiply(number(scale), part) for part in parts[0].args))
    return _joined("*", parts if scale == 1 else [number(scale), *parts], ONE)


@cache
def power(base: Term, exponent: Term) -> Term:
    """0**0 is 1. A negative base needs an integer exponent."""
    if exponent is ONE or exponent is ZERO and base.total:
        return base if exponent is ONE else ONE
    if is_integer(exponent) and (count := int(exponent.value)):
        inner, times = split_power(base)
        if base.head == "*":
            return multiply(*(power(part, exponent) for part in base.args))
        if times != 1 and (times > 0 or count > 0):
            return power(inner, number(times * count))
        small = base.head == "number" and base.value.height_bits() * abs(count) < MOST_BITS
        if small and (count > 0 or base is not ZERO):
            return number(base.value**count)
        if base is ONE:  # left as a power, it would take in every factor 1 and grow
            return ONE
    return _make("^", (base, exponent))


def rebuilt(term: Term, parts: Iterable[Term]) -> Term:
    """The same kind of term, of other parts."""
    make: Any = {"+": add, "*": multiply, "^": power}.get(term.head)
    return make(*parts) if make else _make(term.head, tuple(parts), term.value)


@cache
def unbind(term: Term) -> tuple[Range, Term]:
    if term.head not in BINDERS:
        raise Rejected("{} is not a sum or an integral", term)
    return Range(term.head, *term.args[1:]), term.args[0]


def approach_of(term: Term) -> tuple[Approach, Term]:
    if term.head != "Limit":
        raise Rejected("{} is not a limit", term)
    body, var, point, side = term.args
    return Approach(var, point, int(side.value)), body


def without(var: Term, given: Conditions) -> Conditions:
    """What is given about the other symbols."""
    return frozenset(item for item in given if var not in item.free)


def fresh(var: Term, terms: Iterable[Term | Condition]) -> Term:
    taken = frozenset().union(*(term.free for term in terms))
    while var in taken:
        var = symbol(var.value + "'")
    return var


def replace(term: Term, changes: Mapping[Term, Term]) -> Term:
    """Replace subterms at once, renaming a bound variable that would capture a free one."""
    if not term.args:
        return changes.get(term, term)
    changes = {old: new for old, new in changes.items() if old.free <= term.free and old is not new}
    if term in changes or not changes:
        return changes.get(term, term)
    if term.head in SCOPES:
        body, var, *ends = term.args
        within = {old: new for old, new in changes.items() if var not in old.free}
        ends = [replace(end, changes) for end in ends]
        arriving = [*ends, *(new for old, new in within.items() if old.free <= body.free)]
        if any(var in new.free for new in arriving):
            var = within[term.args[1]] = fresh(var, [body, *arriving])
        return rebuilt(term, [replace(body, within), var, *ends])
    if term.head == "Derivative":
        changes = {old: new for old, new in changes.items() if old.head == "symbol"}
        if any(term.args[1] in old.free | new.free for old, new in changes.items()):
            raise Rejected("cannot substitute for or with {} inside {}", term.args[1], term)
    return rebuilt(term, [replace(part, changes) for part in term.args])


def arguments(call: Term) -> dict[Term, Term]:
    return dict(zip(call.head.parameters, call.args, strict=True))


def is_defined(term: Term) -> bool:
    return isinstance(term.head, Function) and term.head.body is not None


def is_abbreviation(term: Term) -> bool:
    """A function whose body has no sum or integral is read as that body."""
    return is_defined(term) and not term.head.body.height


@cache
def unfold(call: Term) -> Term:
    function = call.head
    used = function.body.free.union(*(item.free for item in function.domain))
    if len({x for x in function.parameters if x.head == "symbol"} | used) != len(call.args) or (
        not used <= set(function.parameters)
    ):
        raise Rejected("the parameters of {} must be its symbols, each once", function.name)
    return replace(function.body, arguments(call))


@cache
def subterms(term: Term, deep: bool = False) -> tuple[Term, ...]:
    """The term and its parts, outermost first; if `deep`, inside binders and derivatives too."""
    enters = deep or term.head not in CLOSED
    return (term, *(x for part in (term.args if enters else ()) for x in subterms(part, deep)))
