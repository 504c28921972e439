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
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language.conditions import context
from rss_exact.proof.language.translation import read_condition, read_conditions, read_term, write
from rss_exact.proof.tactics.automatic import decide
from rss_exact.proof.tactics.rewriting import Goal
from rss_exact.proof.tactics.working_out import evaluate
from rss_exact.stats import (
    Bernoulli, Binomial, E, Exponential, Gamma, Geometric, Normal, P, Poisson, Uniform, indicator,
    variance,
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
        laws += [Binomial(name, n, r), Geometric(name, r)]
    return random.choice(laws)


def average(random: Random) -> Any:
    X = variable("X", random)
    Y = variable("Y", random, X if random.random() < 0.25 else None)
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
    left = average(random)
    present = sorted(left.free_symbols, key=str)
    wide = [item for var in present for item in random.choice(RANGES[var])]
    narrow = [item for var in present for item in RANGES[var][0]]
    try:
        with work_limit(SECONDS):
            found = evaluate(read_term(left), context(read_conditions(narrow)))
            right = write(found.rhs) if found and not found.rhs.height else sympy.S.Half
            right = random.choice([right] * 5 + [right + Rational(1, 5), right * Rational(4, 5)])
            statement = random.choice([Eq] * 5 + [Le])(left, right, evaluate=False)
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
    return (
        verdict,
        wrong and f"{statement} for {wide}, {left.atoms(*_LAWS)}: {verdict}, but {wrong}",
    )


_LAWS = Bernoulli, Binomial, Exponential, Gamma, Geometric, Normal, Poisson, Uniform


def _verdict(statement: Any, conditions: list) -> tuple[str, Any]:
    with suppress(Rejected):
        stated, given = read_condition(statement), context(read_conditions(conditions))
        with suppress(Rejected):
            decide(Goal(*stated, given))
            return "proved", None
        if found := refute(stated, given, seconds=SECONDS / 5):
            return "refuted", found.counterexample
    return "undecided", None


def _off(statement: Any, found: Any) -> Any:
    """The draws, if they are far from the value that the counterexample gives the left side."""
    point = {symbols(name): Rational(value) for name, value in found.values.items()}
    value = Rational(str(float(arb(found.enclosures["left"]))))
    with suppress(NotSampled):
        if all(abs(x) < 30 for x in point.values()):
            seen = estimate(Eq(statement.lhs, value, evaluate=False), point)
            return seen if seen.contradicts("==") else None
    return None
