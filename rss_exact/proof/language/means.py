"""What an expectation means: sums and integrals against the laws. The kernel knows no more."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from typing import NamedTuple

from rss_exact.proof.kernel.function_table import TABLE, Abs, F
from rss_exact.proof.kernel.signs import nonnegative
from rss_exact.proof.kernel.terms import (
    ONE, ZERO, Condition, Conditions, Function, Term, add, arguments, fresh, is_defined, multiply,
    replace, split_power, subterms, symbol,
)  # fmt: skip
from rss_exact.proof.language.laws import Law
from rss_exact.proof.language.vocabulary import RANDOM, Max, Min


class Drawn(NamedTuple):
    """A random variable. `value` is the symbol that stands for it."""

    value: Term
    law: Law
    parameters: tuple[Term, ...]

    @property
    def needs(self) -> list[Condition]:
        """For its parameters to be in range."""
        return [c.at(arguments(self.law.valid(*self.parameters))) for c in self.law.valid.domain]

    def at(self, values: Mapping[Term, Term]) -> "Drawn":
        return self._replace(parameters=tuple(replace(x, values) for x in self.parameters))


def in_order(variables: Iterable[Drawn]) -> tuple[Drawn, ...]:
    """Parameters come first, and then laws with few values."""
    known = {x.value: x for x in variables}

    def place(drawn: Drawn) -> tuple:
        inner = (known[x] for part in drawn.parameters for x in part.free if x in known)
        depth = max((place(x)[0] + 1 for x in inner), default=0)
        return depth, not drawn.law.is_finite, drawn.value.value

    return tuple(sorted(known.values(), key=place))


@dataclass(frozen=True, eq=False)
class Expectation(Function):
    """A function of the symbols in E(outcome). The first of the variables is bound outermost."""

    outcome: Term = ZERO
    variables: tuple[Drawn, ...] = ()


@cache
def expectation(name: str, outcome: Term, variables: tuple[Drawn, ...]) -> Term:
    """Nested averages converge absolutely if the outcome has one sign, or else if its size does."""
    body = averaged(outcome, variables)
    support = frozenset(c for x in variables for c in x.law.support(x.value, *x.parameters))
    is_nested = any(not x.law.is_finite for x in variables[:-1])
    if is_nested and not _has_one_sign(outcome, support):
        has_variances = not any(x.law.quantile for x in variables)
        body += 0 * averaged(_size(outcome, support, has_variances), variables)
    parameters = tuple(sorted(body.free, key=str))
    return Expectation(name, parameters, (), body, 0, (), outcome, variables)(*parameters)


def ranges_of(call: Term) -> list[Condition]:
    """What an expectation needs of the parameters that are not random."""
    variables = (x.at(arguments(call)) for x in getattr(call.head, "variables", ()))
    return [c for x in variables for c in x.needs if not is_random(c.right - c.left)]


def averaged(outcome: Term, variables: Sequence[Drawn]) -> Term:
    def over(inner: Term, drawn: Drawn) -> Term:
        law, name = drawn.law, drawn.value.value.removeprefix(RANDOM).lower()
        bound = fresh(
            symbol(f"{name}_" if name.isidentifier() else "z_"), [inner, *drawn.parameters]
        )
        mean = law.mean(lambda x: replace(inner, {drawn.value: x}), bound, *drawn.parameters)
        return law.valid(*drawn.parameters) * mean if drawn.parameters else mean

    return reduce(over, reversed(variables), outcome)


def is_drawn(var: Term) -> bool:
    """Whether a bound symbol is one that `averaged` has named."""
    return var.value.rstrip("'").endswith("_")


def is_random(term: Term) -> bool:
    return any(var.value.startswith(RANDOM) for var in term.free)


def _has_one_sign(term: Term, support: Conditions) -> bool:
    if term.head == "*":
        return all(_has_one_sign(part, support) for part in term.args)
    return not is_random(term) or nonnegative(term, support) or nonnegative(-term, support)


def _size(term: Term, support: Conditions, has_variances: bool) -> Term:
    """B ≥ 0 with |term| ≤ C·B, for a C that does not depend on the variables."""
    if not is_random(term) or term.head in TABLE and _is_bounded(term):
        return ONE
    base, count = split_power(term)
    if term.head in ("+", Max, Min, Abs):
        return add(*dict.fromkeys(_size(part, support, has_variances) for part in term.args))
    if term.head == "*":
        return multiply(*(_size(part, support, has_variances) for part in term.args))
    if count > 1:
        return _size(base, support, has_variances) ** count
    if nonnegative(term, support):
        return term
    return 1 + term**2 if term.head == "symbol" and has_variances else Abs(term)


def _is_bounded(call: Term) -> bool:
    size = TABLE[call.head].size
    return size is not None and not size.free


def step(relation: str, left: Term, right: Term) -> Term:
    """1 where the two are so related, and else 0. F of shape 0 is 1 from 0 on."""
    if relation in "<≤" and (extreme := right if right.head in (Min, Max) else left).head in (
        Min,
        Max,
    ):
        sides = [(left, x) if extreme is right else (x, right) for x in extreme.args]
        one, other = (step(relation, *pair) for pair in sides)
        both = (extreme.head is Min) == (extreme is right)
        return one * other if both else 1 - (1 - one) * (1 - other)
    above, below = F(0, right - left), F(0, left - right)
    return {"≤": above, "<": 1 - below, "=": above * below, "≠": 1 - above * below}[relation]


@cache
def is_expected(term: Term) -> bool:
    """Whether it is an expectation, or a function whose body has one."""
    inside = subterms(term.head.body, deep=True) if is_defined(term) else ()
    return isinstance(term.head, Expectation) or any(map(is_expected, inside))
