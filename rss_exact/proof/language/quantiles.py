"""Any law with given moments and bounds, as that of Q(U) for a U that is uniform on (0, 1).

Q is made of a function q without a body, which is therefore any function. The bounds hold by the
way in which Q is made; the claim `def-any-law` states the moments. Each law with these properties
arises from some q, so a theorem holds for all of them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product

from rss_exact.proof.kernel.function_table import Abs, cos
from rss_exact.proof.kernel.terms import (
    ONE, ZERO, Condition, Function, Range, Term, equal, subterms, symbol,
)  # fmt: skip

KEYWORDS = ("mean", "std", "left", "right")
mean, std, left, right = map(symbol, KEYWORDS)
_label, _u = symbol("i"), symbol("u")


@dataclass(frozen=True)
class Quantile:
    function: Function  # q: of a label, of the keywords, on which the law may depend, and of u

    @property
    def parameters(self) -> tuple[Term, ...]:
        return self.function.parameters[1:-1]

    @property
    def moments(self) -> int:
        return len({mean, std} & {*self.parameters})

    @property
    def domain(self) -> tuple[Condition, ...]:
        """Where some law has these properties. With a std and one bound, the mean is off it."""
        has = {*self.parameters}
        found = [std >= 0, left <= mean, mean <= right, left <= right]
        found += [std**2 <= (mean - left) * (right - mean)]
        if std in has and not {left, right} <= has:
            found[1:3] = left < mean, mean < right
        return tuple(c for c in found if c.free <= has)

    def parts(self, call: Term) -> tuple[Term, Term, Term]:
        """Q is offset + scale·core."""
        values = dict(zip(self.parameters, call.args[1:], strict=False))
        lo, hi = values.get(left), values.get(right)
        if lo and hi:
            return (lo + hi) / 2, (hi - lo) / 2, cos(call)
        if lo or hi:
            return lo or hi or ZERO, ONE if lo else -ONE, call**2
        return ZERO, ONE, call

    def value(self, call: Term) -> Term:
        offset, scale, core = self.parts(call)
        return offset + scale * core

    def definition(self) -> Iterator[Condition]:
        """The moments; and that the mean converges absolutely, where no bound makes that plain."""
        call, unit = self.function(*self.function.parameters), Range("Integral", _u, ZERO, ONE)
        for power, moment in list(enumerate((mean, mean**2 + std**2), 1))[: self.moments]:
            yield equal(unit.of(self.value(call) ** power), moment)
        if self.moments and self.value(call) is call:
            yield unit.of(Abs(call)) >= 0


@cache
def quantile(keywords: tuple[str, ...]) -> Quantile:
    name = "_".join(["q", *keywords])
    return Quantile(Function(name, (_label, *map(symbol, keywords), _u)))


_CHOICES = product([(), ("mean",), ("mean", "std")], [(), ("left",)], [(), ("right",)])
QUANTILES = {x.function: x for x in (quantile(sum(choice, ())) for choice in _CHOICES)}


@cache
def quantiles_in(term: Term) -> tuple[Term, ...]:
    return tuple(dict.fromkeys(x for x in subterms(term, deep=True) if x.head in QUANTILES))
