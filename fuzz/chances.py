"""Random statements about random variables, judged by drawing them."""

from contextlib import suppress
from random import Random
from typing import Any

import sympy
from flint import arb
from sympy import Abs, Eq, Le, Max, Min, Rational, exp, sqrt

from fuzz.clock import work_limit
from rss_exact.derive import Whole, a, c, n, symbols, x
from rss_exact.proof.instances.counterexamples import refute
from rss_exact.proof.instances.second_opinion import second_opinion
from rss_exact.proof.kernel.terms import Rejected, subterms
from rss_exact.proof.language.means import is_expected
from rss_exact.proof.language.printing import theorem_text
from rss_exact.proof.language.conditions import context
from rss_exact.proof.language.translation import read_condition, read_conditions, read_term, write
from rss_exact.proof.tactics.attempts import MOST_ATTEMPTS, budget
from rss_exact.proof.tactics.search import decide
from rss_exact.proof.tactics.rewriting import Goal
from rss_exact.proof.tactics.working_out import evaluate
from rss_exact.stats import (
    Bernoulli, Binomial, Die, Distribution, E, Exponential, FiniteRV, Gamma, Geometric, LogNormal,
    NegativeBinomial, Normal, P, Poisson, Uniform, indicator, variance,
)  # fmt: skip
from rss_exact.system.time_limits import OutOfTime
from rss_exact.values.sampling import NotSampled, estimate, estimates

SECONDS = 1
r = symbols("r")
RANGES = {
    a: [[a > 0], [a > 0], [a >= 0]],
    c: [[c > 0]],
    x: [[x > 0], [x >= 0], []],
    r: [[r > 0, r < 1], [r > 0, r <= 1], [r >= 0, r <= 1]],
    n: [[Whole(n), n >= 1], [Whole(n), n >= 0]],
}


def variable(name: str, random: Random, parameter: Any = None) -> Any:
    size = random.choice([a, a, 2, Rational(1, 2)]) if parameter is None else parameter
    laws = [Gamma(name, size, 1), Gamma(name, size, c), Poisson(name, size), Normal(name, size, c)]
    if parameter is None:
        laws += [
            Gamma(name, size, 1),
            Exponential(name, c),
            Uniform(name, 0, c),
            Bernoulli(name, r),
        ]
        laws += [Binomial(name, n, r), Geometric(name, r), NegativeBinomial(name, size, r)]
        laws += [LogNormal(name, 0, Rational(1, 2)), Die(name, random.choice([n, 3]))]
        laws += [FiniteRV(name, {0: r, size: 1 - r}), FiniteRV(name, {1: 0.5, 2: 0.3, -1: 0.2})]
    elif parameter.law.name in ("Poisson", "Binomial", "Die"):
        laws += [Binomial(name, parameter, r)] * 2
    return any_law(name, size, random) if random.random() < 0.3 else random.choice(laws)


def any_law(name: str, mean: Any, random: Random) -> Any:
    known = random.choice([{}, {"mean": mean}, *[{"mean": mean, "std": c}] * 2])
    ends = random.choice([{}, {}, {"left": 0}, {"left": 0}, {"right": 4}, {"left": 0, "right": 4}])
    return Distribution(name, **known, **ends)


def variables(random: Random) -> tuple[Any, Any]:
    """The second may be of the first one's law, or have it as a parameter."""
    state, X = random.getstate(), variable("X", random)
    if (chance := random.random()) < 0.25:
        return X, variable("Y", random, X)
    if chance < 0.5:
        (again := Random()).setstate(state)
        return X, variable(random.choice("AY"), again)
    return X, variable(random.choice("AY"), random)


def classical(X: Any, Y: Any, random: Random) -> tuple[Any, Any]:
    """Two sides that are ordered or equal under some conditions, which may not be met."""
    T = random.choice([X, X, X, X + Y, X - Y, Min(X, Y)])
    mean, spread, loss = E(T), variance(T), E(Max(T - x, 0))
    return random.choice(
        [
            (P(T >= x), mean / x),
            (P(Abs(T - mean) >= x), spread / x**2),
            (P(T - mean > x), spread / (spread + x**2)),
            (Max(mean - x, 0), loss),
            (loss, (sqrt(spread + (x - mean) ** 2) - (x - mean)) / 2),
            (loss - E(Max(x - T, 0)), mean - x),
            (loss, mean),
            (E(Abs(T)) ** 2, E(T**2)),
            (E(X * Y) ** 2, E(X**2) * E(Y**2)),
            (exp(-mean), E(exp(-T))),
            (E(sqrt(T)), sqrt(mean)),
            (P(T >= x), P(T > x)),
            (P(X <= x), P(Y <= x)),
            (P(X < Y), P(Y < X)),
            (E(X * Y), E(X) * E(Y)),
            (variance(X + Y), variance(X) + variance(Y)),
            (x * P(T > x), E(T * indicator(T > x))),
        ]
    )


def average(X: Any, Y: Any, random: Random) -> Any:
    T = random.choice([X, X, X, Y, X + Y, X + Y, X * Y, X - Y, 2 * X + 1, Min(X, Y)])
    level = random.choice([x, x, n, 0, 1, 2])
    events = [level >= T, level > T, level <= T, level < T, Eq(T, level)]
    event = random.choice(events)
    if random.random() < 0.25:
        event = random.choice([event & (X <= 1), event | (Y > 1), ~(event & (Y > 0))])
    outcomes = [T, T**2, Max(T - level, 0), Min(T, level), Abs(T - level), T * indicator(event)]
    outcome = random.choice([*outcomes, exp(-Abs(T)), exp(-X), sqrt(Abs(X))])
    kinds = [E(outcome)] * 4 + [P(event)] * 4 + [variance(T), E(T, event), P(X > 1, event)]
    return random.choice(kinds)


def hunt(random: Random) -> tuple[str, str | None]:
    """The right side is what the prover finds, perhaps under narrower conditions, or a slip."""
    X, Y = variables(random)
    is_open = any(x.law.quantile for x in (X, Y))
    if random.random() < (0.7 if is_open else 0.15):
        left, right = classical(X, Y, random)[:: random.choice([1, 1, 1, -1])]
        relation = random.choice([Le] * 4 + [Eq])
    else:
        left, right, relation = average(X, Y, random), None, random.choice([Eq] * 5 + [Le])
    present = sorted(sympy.Tuple(left, right or 0).free_symbols, key=str)
    wide = [item for var in present for item in random.choice(RANGES[var])]
    narrow = [item for var in present for item in RANGES[var][0]]
    try:
        with work_limit(SECONDS):
            right = _value(left, narrow) if right is None else right
            right = random.choice([right] * 5 + [right + Rational(1, 5), right * Rational(4, 5)])
            statement = relation(left, right, evaluate=False)
            verdict, point = _verdict(statement, wide)
    except OutOfTime:
        return "out of time", None
    wrong: Any = None
    if verdict == "proved":
        stated = read_condition(statement), frozenset(read_conditions(wide))
        seen = list(estimates(statement, wide))
        wrong = next((x for x in seen if x.contradicts(statement.rel_op)), None)
        wrong = wrong or second_opinion(*stated).as_our_fault()
        verdict += "" if seen else " but not sampled"
    elif verdict == "refuted":
        wrong = _off(statement, point)
    return verdict, wrong and f"{theorem_text(statement, wide)}: {verdict}, but {wrong}"


def _value(average: Any, conditions: list) -> Any:
    with suppress(Rejected), budget(MOST_ATTEMPTS):
        found = evaluate(read_term(average), context(read_conditions(conditions)))
        if found and not found.rhs.height and not any(map(is_expected, subterms(found.rhs))):
            return write(found.rhs)
    return sympy.S.Half


def _verdict(statement: Any, conditions: list) -> tuple[str, Any]:
    with suppress(Rejected):
        stated, given = read_condition(statement), context(read_conditions(conditions))
        found = refute(stated, given, seconds=SECONDS / 5)
        # A counterexample would hide a false proof, so the prover is asked then too, for a while.
        with suppress(Rejected, *[OutOfTime] * bool(found)):
            decide(Goal(*stated, given))
            return "proved", None
        if found:
            return "refuted", found.counterexample
    return "undecided", None


def _off(statement: Any, found: Any) -> Any:
    """The draws, if they are far from the value that the counterexample gives the left side."""
    laws = {x: found.values[x.label] for x in statement.atoms(Distribution)}
    with suppress(NotSampled, TypeError, ValueError):  # a value may be irrational, or a law random
        finite = {x: FiniteRV(x.label, _table(text)) for x, text in laws.items()}
        plain = {name: x for name, x in found.values.items() if not x.startswith("FiniteRV")}
        point = {symbols(name): Rational(value) for name, value in plain.items()}
        if not all(abs(x) < 30 for x in point.values()):
            return None
        for side, ball in zip(statement.args, found.enclosures.values(), strict=True):
            value = Rational(str(float(arb(ball))))
            seen = estimate(Eq(side.xreplace(finite), value, evaluate=False), point)
            if seen.contradicts("=="):
                return seen
    return None


def _table(text: str) -> dict:
    pairs = (pair.split(": ") for pair in text.removeprefix("FiniteRV({")[:-2].split(", "))
    return {Rational(value): Rational(chance) for value, chance in pairs}
