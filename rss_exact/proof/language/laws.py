"""The laws of random variables, each as the sum or the integral that averages over it."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from rss_exact.errors import BadInput
from rss_exact.proof.kernel.function_table import PI, binomial, exp, f, gamma
from rss_exact.proof.kernel.terms import (
    HALF, NEGATIVE_OO, ONE, OO, ZERO, Condition, Function, Range, Term, add, equal, if_positive,
    integer, number, symbol,
)  # fmt: skip
from rss_exact.proof.language.quantiles import KEYWORDS, Quantile, quantile
from rss_exact.proof.language.vocabulary import factorial

Outcome = Callable[[Term], Term]  # the term to be averaged, at a value of the variable
ANY_SUCH = " (any such law)"  # is printed after a Distribution
_TINY = 1e-300  # keeps a draw of a small shape from underflowing to an atom at 0
MOST_VALUES = 60  # of a FiniteRV


class Law(NamedTuple):
    valid: Function  # 1 where the parameters are in range, and undefined elsewhere
    mean: Callable[..., Term]  # of an outcome, given a symbol to bind and the parameters
    draw: Callable[..., Any] | None  # from NumPy's generator; it shares nothing with `mean`
    support: Callable[..., tuple[Condition, ...]] = lambda value, *_: (value >= 0,)
    is_finite: bool = False
    quantile: Quantile | None = None  # of a law that is left open

    @property
    def name(self) -> str:
        return self.valid.name

    @property
    def keywords(self) -> tuple[str, ...]:
        return tuple(x.value for x in self.valid.parameters)

    def arguments(self, shown: Sequence[str], braces: str = "{{{}}}") -> str:
        """As they are typed."""
        if self.quantile:
            return ", ".join(f"{key}={x}" for key, x in zip(self.keywords, shown, strict=True))
        if self.name == "FiniteRV":
            pairs = zip(shown[::2], shown[1::2], strict=True)
            return braces.format(", ".join(map(": ".join, pairs)))
        return ", ".join(shown)


def _valid(name: str, parameters: tuple[Term, ...], *domain: Condition) -> Function:
    return Function(name, parameters, domain, ONE)


def _gamma(g: Outcome, u: Term, shape: Term, scale: Term) -> Term:
    return if_positive(
        shape, Range("Integral", u, ZERO, OO).of(f(shape, u) * g(scale * u)), g(ZERO)
    )


def _exponential(g: Outcome, u: Term, rate: Term) -> Term:
    return Range("Integral", u, ZERO, OO).of(f(1, u) * g(u / rate))


def _uniform(g: Outcome, u: Term, left: Term, right: Term) -> Term:
    return Range("Integral", u, left, right).of(g(u)) / (right - left)


def _normal(g: Outcome, u: Term, mean: Term, std: Term) -> Term:
    weighted = exp(-(u**2) / 2) * g(mean + std * u)
    return Range("Integral", u, NEGATIVE_OO, OO).of(weighted) / (2 * PI) ** HALF


def _lognormal(g: Outcome, u: Term, mean: Term, std: Term) -> Term:
    return _normal(lambda x: g(exp(x)), u, mean, std)


def _poisson(g: Outcome, k: Term, mean: Term) -> Term:
    return exp(-mean) * Range("Sum", k, ZERO, OO).of(mean**k / factorial(k) * g(k))


def _bernoulli(g: Outcome, _: Term, p: Term) -> Term:
    return p * g(ONE) + (1 - p) * g(ZERO)


def _binomial(g: Outcome, k: Term, n: Term, p: Term) -> Term:
    return Range("Sum", k, ZERO, n).of(binomial(n, k) * p**k * (1 - p) ** (n - k) * g(k))


def _geometric(g: Outcome, k: Term, p: Term) -> Term:
    return p * Range("Sum", k, ZERO, OO).of((1 - p) ** k * g(k + 1))


def _negative_binomial(g: Outcome, k: Term, r: Term, p: Term) -> Term:
    weight = gamma(r + k) / factorial(k) * (1 - p) ** k
    return p**r / gamma(r) * Range("Sum", k, ZERO, OO).of(weight * g(k))


def _die(g: Outcome, k: Term, sides: Term) -> Term:
    return Range("Sum", k, ONE, sides).of(g(k)) / sides


shape, scale, rate, left, right, mean, std, n, p, r, sides = (
    symbol(name)
    for name in "shape scale rate left right mean std n p r sides".split()  # noqa: SIM905
)
_TABLE = (
    Law(
        _valid("Gamma", (shape, scale), shape >= 0, scale > 0),
        _gamma,
        lambda random, shape, scale: random.gamma(shape, scale) + _TINY * (shape > 0),
    ),
    Law(
        _valid("Exponential", (rate,), rate > 0),
        _exponential,
        lambda random, rate: random.exponential(1 / rate),
    ),
    Law(
        _valid("Uniform", (left, right), left < right),
        _uniform,
        lambda random, left, right: random.uniform(left, right),
        support=lambda value, left, _: (value >= left,),
    ),
    Law(
        _valid("Normal", (mean, std), std > 0),
        _normal,
        lambda random, mean, std: random.normal(mean, std),
        support=lambda *_: (),
    ),
    Law(
        _valid("LogNormal", (mean, std), std > 0),
        _lognormal,
        lambda random, mean, std: random.lognormal(mean, std),
    ),
    Law(_valid("Poisson", (mean,), mean >= 0), _poisson, lambda random, mean: random.poisson(mean)),
    Law(
        _valid("Bernoulli", (p,), p >= 0, p <= 1),
        _bernoulli,
        lambda random, p: random.binomial(1, p),
        is_finite=True,
    ),
    Law(
        _valid("Binomial", (n, p), integer(n), n >= 0, p >= 0, p <= 1),
        _binomial,
        lambda random, n, p: random.binomial(n.astype(int), p),
        is_finite=True,
    ),
    Law(
        _valid("Geometric", (p,), p > 0, p <= 1), _geometric, lambda random, p: random.geometric(p)
    ),
    Law(
        _valid("NegativeBinomial", (r, p), r > 0, p > 0, p <= 1),
        _negative_binomial,
        lambda random, r, p: random.negative_binomial(r, p),
    ),
    Law(
        _valid("Die", (sides,), integer(sides), sides >= 1),
        _die,
        lambda random, sides: random.integers(1, sides.astype(int) + 1),
        is_finite=True,
    ),
)
LAWS = {law.name: law for law in _TABLE}
NAMES = (*LAWS, "FiniteRV", "Distribution")
_DEFAULTS = {"Die": {"sides": 6}}


@cache
def finite_law(count: int) -> Law:
    """Its parameters are the values, each followed by its chance."""
    pairs = [(symbol(f"x{n}"), symbol(f"p{n}")) for n in range(1, count + 1)]
    chances = [chance for _, chance in pairs]
    domain = (*(chance >= 0 for chance in chances), equal(add(*chances), 1))

    def average(g: Outcome, _: Term, *table: Term) -> Term:
        return add(*(chance * g(x) for x, chance in zip(table[::2], table[1::2], strict=True)))

    def draw(random: Any, *table: Any) -> Any:
        luck, found = random.random(table[0].shape), 0
        for x, chance in zip(table[::2], table[1::2], strict=True):
            found, luck = found + x * ((luck >= 0) & (luck < chance)), luck - chance
        return found

    return Law(_valid("FiniteRV", sum(pairs, ()), *domain), average, draw, lambda *_: (), True)


@cache
def any_law(label: str, keywords: tuple[str, ...]) -> Law:
    """Each label has a quantile function of its own, so two variables need not share a law."""
    known, own = quantile(keywords), number(int.from_bytes(label.encode()))

    def average(g: Outcome, u: Term, *values: Term) -> Term:
        return Range("Integral", u, ZERO, ONE).of(g(known.value(known.function(own, *values, u))))

    def support(value: Term, *values: Term) -> tuple[Condition, ...]:
        ends = dict(zip(keywords, values, strict=True))
        return (value >= ends["left"],) if "left" in ends else ()

    valid = _valid("Distribution", known.parameters, *known.domain)
    return Law(valid, average, None, support, quantile=known)


def chosen(
    kind: str, label: str, given: Sequence[Any], named: Mapping[str, Any]
) -> tuple[Law, list[Any]]:
    """The law that a call names, and its parameters in order."""
    if kind == "Distribution":
        named = {key: x for key, x in named.items() if x is not None}
        if given or named.keys() - {*KEYWORDS} or "std" in named and "mean" not in named:
            raise BadInput("Distribution takes mean=, std=, left= and right=; std needs mean")
        keywords = tuple(key for key in KEYWORDS if key in named)
        return any_law(label, keywords), [named[key] for key in keywords]
    if kind == "FiniteRV":
        table, *more = [*given, *named.values()] or [None]
        if more or named.keys() - {"density"} or not isinstance(table, Mapping) or not table:
            raise BadInput("FiniteRV takes its values with their chances, as in {1: 0.7, 2: 0.3}")
        if len(table) > MOST_VALUES:
            raise BadInput(f"FiniteRV takes at most {MOST_VALUES} values")
        return finite_law(len(table)), [x for pair in table.items() for x in pair]
    law, values = LAWS[kind], {**_DEFAULTS.get(kind, {}), **named}
    rest = law.keywords[len(given) :]
    if len(given) > len(law.keywords) or not named.keys() <= {*rest} <= values.keys():
        raise BadInput(f"{kind} takes {' and '.join(law.keywords)}, after the variable's name")
    return law, [*given, *(values[key] for key in rest)]


def described() -> str:
    """The definitions, for the trusted base."""
    g = Function("g", (x := symbol("x"),))
    lines = (
        f"{law.valid(*law.valid.parameters)} for {', '.join(map(str, law.valid.domain))}: "
        f"{law.mean(g, x, *law.valid.parameters)}"
        for law in (*LAWS.values(), finite_law(2))
    )
    return (
        "E(g(X)) is, for X ~ " + "; for X ~ ".join(lines) + ", and likewise for more values. For "
        "X ~ Distribution it is the integral of g(Q(x)) over (0, 1), as every law is that of some "
        "such Q at a uniform x: Q is a function of which nothing is known but def-any-law, and "
        "each variable has its own. If(t, A, B) is A for t > 0, else B. "
        "Several variables are averaged one after the other, a random parameter last, and the "
        "average of a bound on |g| must converge too. The indicator of x ≥ 0 is F(0, x), P(A) is "
        "the mean of A's, E(g, A) = E(g·indicator(A))/P(A), and variance(g) = E(g**2) - E(g)**2"
    )
