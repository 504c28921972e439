"""Each rule accepts a sound use, and rejects each misuse for the right reason."""

import inspect

import pytest
import sympy

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.derivatives import is_open
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs, F, cos, exp, f, gamma, log, sin, v
from rss_exact.proof.kernel.signs import whole
from rss_exact.proof.kernel.terms import (
    HALF, NEGATIVE_OO, ONE, OO as oo, ZERO, Approach, Condition, Function, Range, Rejected,
    as_term as S, derivative_of as Derivative, equal as Eq, integer as Whole, number, symbol,
    unequal as Ne,
)  # fmt: skip
from rss_exact.proof.language.translation import read_term
from rss_exact.proof.language.vocabulary import factorial

a, b, i, j, k, n, u, x, y = map(symbol, "abijknuxy")


def given(*conditions):
    return Context(frozenset(conditions))


def known(left, right, *conditions, relation="="):
    return rules.assume(Condition(relation, S(left), S(right)), given(*conditions))


def Sum(body, limits):
    return total(*limits[1:], limits[0]).of(S(body))


def Integral(body, limits):
    return integral(*limits[1:], limits[0]).of(S(body))


def integral(lo, hi, var=u):
    return Range("Integral", var, S(lo), S(hi))


def total(lo, hi, var=j):
    return Range("Sum", var, S(lo), S(hi))


def reflexive(term, *conditions):
    return rules.algebra(term, term, given(*conditions))


NO_RULE = "no rule shows that the two sides are equal"
ANY, COUNT = given(), given(Whole(n), n >= 0)
g = Function("g", (n,))


def induct(base=None, step=None, context=COUNT, start=ZERO, ratio=ONE):
    """g(n) = n, from g(0) = 0 and g(n + 1) = g(n) + 1."""
    base, step = base or known(g(0), 0), step or known(g(n + 1), g(n) + 1, Whole(n), n >= 0)
    return rules.induction(Eq(g(n), n), Range("Sum", n, start, oo), ratio, base, step, context)


def induct_bound(relation="<", ratio=2, base="<", last=oo, context=COUNT):
    """0 < g(n), from 0 < g(0) and ratio·g(n) ≤ g(n + 1)."""
    step = known(ratio * g(n), g(n + 1), Whole(n), n >= 0, relation="≤")
    goal, steps = Condition(relation, ZERO, g(n)), Range("Sum", n, ZERO, S(last))
    return rules.induction(goal, steps, S(ratio), known(0, g(0), relation=base), step, context)


def swap(body, inner, outer, context=ANY):
    return rules.interchange(outer.of(inner.of(body)), inner.of(body), context)


def defined(parameters, body, *domain):
    return rules.define(Function("h", parameters, domain, body)(*parameters), ANY)


def Limit(body, point=oo, side=0):
    return Approach(x, S(point), side).of(S(body))


def limit(body, point=oo, side=0, context=ANY):
    return rules.limit(Limit(body, point, side), context)


def squeeze(low=-1 / x, high=1 / x, middle=None, where=x > 1):
    below, above = (
        known(low, g(x), where, relation="≤"),
        known(middle or g(x), high, where, relation="≤"),
    )
    return rules.squeeze(below, above, limit(low), limit(high), ANY)


def substitute(old, lo, hi, term=None, context=ANY):
    return rules.substitute(term or Integral(u, (u, 0, 1)), integral(lo, hi, y), old, context)


def slope(term, *conditions):
    return rules.differentiate(reflexive(term, *conditions), x, given(*conditions))


SERIES = Sum(1 / factorial(n), (n, 0, oo))
ALTERNATING = Sum((-ONE) ** j / factorial(j), (j, 0, oo))

USES = {
    "assume": (lambda: known(g(x), x), Eq(g(x), x)),
    "define": (lambda: rules.define(Function("h", (x,), (x > 0,), 1 / x)(2), ANY).rhs, HALF),
    "algebra": (lambda: rules.algebra((x**2 - 1) / (x - 1), x + 1, given(x > 1)).rhs, x + 1),
    "compare": (lambda: rules.compare(x < 2 * x, given(x > 0)), x < 2 * x),
    "rewrite": (lambda: rules.rewrite(known(y, x**2), ANY, known(x, a)), Eq(y, a**2)),
    "flip": (lambda: rules.flip(known(x, y), ANY), Eq(y, x)),
    "instantiate": (lambda: rules.instantiate(known(g(x), x, x > 0), {x: ONE}, ANY), Eq(g(1), 1)),
    "cases": (lambda: rules.cases(x > 0, known(y, 1, x > 0), known(y, 1, x <= 0), ANY), Eq(y, 1)),
    "induction": (induct, Eq(g(n), n)),
    "termwise": (
        lambda: rules.termwise(integral(0, 1), known(g(u), u, u > 0), ANY),
        Eq(Integral(g(u), (u, 0, 1)), Integral(u, (u, 0, 1))),
    ),
    "summand": (lambda: rules.summand(SERIES, ANY).lhs, 1 / factorial(n)),
    "linearity": (
        lambda: rules.linearity(integral(0, 1), [(x, u)], ANY).rhs,
        x * Integral(u, (u, 0, 1)),
    ),
    "split": (
        lambda: rules.split(Sum(j, (j, 0, n)), ZERO, COUNT).rhs,
        Sum(j, (j, 0, 0)) + Sum(j, (j, 1, n)),
    ),
    "collapse": (lambda: rules.collapse(Sum(j, (j, n + 1, n)), COUNT).rhs, ZERO),
    "change_variable": (
        lambda: rules.change_variable(Integral(u, (u, 0, 1)), y, 1 - 2 * y, ANY).rhs,
        Integral(2 * (1 - 2 * y), (y, 0, HALF)),
    ),
    "interchange": (
        lambda: swap(u**j, total(0, n), integral(0, 1), COUNT).rhs,
        Sum(Integral(u**j, (u, 0, 1)), (j, 0, n)),
    ),
    "blocks": (
        lambda: rules.blocks(SERIES, S(2), k, j, ANY).rhs,
        Sum(Sum(1 / factorial(2 * k - j), (j, 1, 2)), (k, 1, oo)),
    ),
    "fundamental": (lambda: rules.fundamental(integral(0, oo), -exp(-u), ANY).rhs, exp(0)),
    "monotone": (lambda: rules.monotone(exp(x), exp(y), given(x < y)), exp(x) < exp(y)),
    "substitute": (lambda: substitute(y**2, 0, 1).rhs, Integral(2 * y**3, (y, 0, 1))),
    "limit": (lambda: limit(sin(x) / x, 0).rhs, ONE),
    "limitwise": (
        lambda: rules.limitwise(
            Approach(x, oo),
            known(0, 1 / x, x > 5, relation="<"),
            ANY.knowing(limit(0), limit(1 / x)),
        ),
        Limit(0) <= Limit(1 / x),
    ),
    "squeeze": (squeeze, Eq(Limit(g(x)), 0)),
    "dominated": (
        lambda: rules.dominated(Limit(Integral(exp(-x * u), (u, 0, 1)), 0), ANY).rhs,
        Integral(ONE, (u, 0, 1)),
    ),
    "differentiate": (
        lambda: rules.differentiate(known(g(x), x**2, x > 0), x, given(x > 0)),
        Eq(Derivative(g(x), x), 2 * x),
    ),
}

# rule: {what is wrong: (the misuse, a part of the message)}
MISUSES = {
    "monotone": {
        "two functions": (lambda: rules.monotone(exp(x), sin(y), given(x < y)), "more than"),
        "two shapes": (lambda: rules.monotone(F(1, x), F(2, y), given(x < y)), "more than"),
        "the wrong way": (lambda: rules.monotone(exp(y), exp(x), given(x < y)), "monotone"),
        "over a turn": (lambda: rules.monotone(cos(y), cos(x), given(x > 0, x < y)), "monotone"),
        "outside the domain": (lambda: rules.monotone(log(x), log(y), given(x < y)), "x > 0"),
    },
    "substitute": {
        "a map that is not monotone": (lambda: substitute(4 * y**3 - 3 * y, 0, 1), "monotone"),
        "a map with a pole": (lambda: substitute(1 / y, -1, 1), "y ≠ 0"),
        "other ends": (lambda: substitute(y**2, 0, 2), "onto"),
        "a sum": (lambda: substitute(y**2, 0, 1, Sum(j, (j, 0, 1))), "an integral"),
        "a captured symbol": (lambda: substitute(y**2, 0, 1, Integral(y, (u, 0, 1))), "escape"),
        "divergence": (lambda: substitute(y**2, 0, 1, Integral(1 / u, (u, 0, 1))), "converge"),
    },
    "limit": {
        "a wave": (lambda: limit(sin(x)), "exists"),
        "a jump": (lambda: limit(Abs(x) / x, 0), "exists"),
        "an infinite one": (lambda: limit(log(x)), "infinite"),
        "no values on one side": (lambda: limit(x**HALF, 0), "x > 0"),
        "poles ever farther out": (lambda: limit(0 / sin(x)), "sin(x) ≠ 0"),
        "a rate that can be 0": (lambda: limit(exp(-a * x), context=given(a >= 0)), "exists"),
        "a part at another point": (
            lambda: rules.limit(Limit(g(x)), ANY, known(Limit(g(x), 0), 1)),
            "not the limit of a part",
        ),
    },
    "limitwise": {
        "no limit": (lambda: rules.limitwise(Approach(x, oo), reflexive(sin(x)), ANY), "exists"),
        "true only elsewhere": (
            lambda: rules.limitwise(Approach(x, oo), known(g(x), 0, x < 9), ANY.knowing(limit(0))),
            "x < 9",
        ),
    },
    "squeeze": {
        "two limits": (lambda: squeeze(high=1 + 1 / x), NO_RULE),
        "two terms": (lambda: squeeze(middle=g(2 * x)), "one term"),
        "bounds that hold only elsewhere": (lambda: squeeze(where=x < 9), "x < 9"),
    },
    "dominated": {
        "mass that escapes": (
            lambda: rules.dominated(Limit(Integral(x * exp(-x * u), (u, 0, oo)), 0, 1), ANY),
            "term by term",
        ),
        "mass that gathers at a point": (
            lambda: rules.dominated(Limit(Integral(x * exp(-x * u), (u, 0, 1))), ANY),
            "",
        ),
        "a sum with a moving end": (
            lambda: rules.dominated(Limit(Sum(j**-2, (j, 1, x))), ANY),
            "whole ends",
        ),
    },
    "assume": {
        "not an equation or a bound": (lambda: rules.assume(Ne(x, y), ANY), "not a statement"),
        "a condition that is none": (lambda: known(x, y, x), "not a comparison"),
        "a theorem made by hand": (lambda: Fact("=", x, y, frozenset(), (), "", 0), "only by"),
    },
    "define": {
        "no body": (lambda: rules.define(g(x), ANY), "no body"),
        "a pole in the domain": (lambda: defined((x,), 1 / x), "x ≠ 0"),
        "a loose symbol": (lambda: defined((x,), y), "parameters"),
        "a parameter twice": (lambda: defined((x, x), x), "each once"),
        "outside the domain": (lambda: defined((x,), x, x > 0), "x > 0"),
    },
    "algebra": {
        "sides that differ": (lambda: rules.algebra(x, x + number(1, 10**99), ANY), NO_RULE),
        "a divisor that can be zero": (
            lambda: rules.algebra((x**2 - 1) / (x - 1), x + 1, given(x >= 1)),
            "x - 1 ≠ 0",
        ),
        "a scale that can be infinite": (
            lambda: rules.algebra(y, ZERO, ANY, known(x * y, 0), scale=1 / x),
            "x ≠ 0",
        ),
        "a root of a square": (lambda: rules.algebra((x**2) ** HALF, x, ANY), NO_RULE),
        "a root of a negative number": (lambda: reflexive(x**HALF), "x ≥ 0"),
        "0 to a power that can be 0": (lambda: rules.algebra(ZERO**n, ZERO, COUNT), NO_RULE),
        "an odd power of -1": (lambda: rules.algebra((-ONE) ** (3 * n), ONE, COUNT), NO_RULE),
        "a shape that can reach zero": (lambda: reflexive(f(a, x), a >= 0, x > 0), "a > 0"),
        "a shape below zero": (lambda: reflexive(v(a - 1, x), a > 0), "a - 1 ≥ 0"),
        "a density at its pole": (lambda: reflexive(f(a, x), a > 0, x >= 0), "x ≠ 0"),
        "log at 0": (lambda: reflexive(log(x), x >= 0), "x > 0"),
        "a pole times 0": (lambda: rules.algebra(0 * (1 / x), ZERO, ANY), "x ≠ 0"),
        "the log of a square": (
            lambda: rules.algebra(log(x**2), 2 * log(Abs(x) + 1), given(x < 0)),
            NO_RULE,
        ),
        "oo as a term": (lambda: reflexive(oo - oo), "upper bound"),
        "-oo as an upper bound": (lambda: Sum(j, (j, 0, NEGATIVE_OO)), "upper bound"),
        "a tail that grows to the left": (
            lambda: reflexive(Integral(exp(-u), (u, NEGATIVE_OO, 0))),
            "converge",
        ),
        "Γ at its pole": (lambda: reflexive(gamma(n), Whole(n), n >= 0), "n > 0"),
        "a pole inside an integral": (lambda: reflexive(Integral(u**-2, (u, -1, 1))), "u ≠ 0"),
        "a pole at the end": (lambda: reflexive(Integral(1 / u, (u, 0, 1))), "converge"),
        "two poles that meet": (
            lambda: reflexive(Integral(f(a, u) * f(b, u), (u, 0, 1)), a > 0, b > 0),
            "converge",
        ),
        "a divergent sum": (lambda: reflexive(Sum(1 / j, (j, 1, oo))), "converge"),
        "a geometric series at 1": (
            lambda: reflexive(Sum(x**j, (j, 0, oo)), x > 0, x <= 1),
            "converge",
        ),
        "reversed bounds": (lambda: reflexive(Sum(j, (j, 2, n)), Whole(n), n >= 0), "in order"),
        "a bound that is not whole": (lambda: reflexive(Sum(j, (j, 0, x)), x > 0), "x integer"),
        "a float": (lambda: read_term(sympy.Float(0.1)), "Rational"),
        "a symbol with hidden conditions": (
            lambda: read_term(sympy.Symbol("z", positive=True)),
            "state its conditions",
        ),
        "an equation out of its range": (
            lambda: rules.algebra(x, y, given(x >= 0), known(x, y, x > 0)),
            "x > 0",
        ),
        "a bound variable taken for a free one": (
            lambda: rules.algebra(Sum(j * k, (j, 0, 2)), Sum(k * k, (k, 0, 2)), ANY),
            NO_RULE,
        ),
    },
    "compare": {
        "strict from weak": (lambda: rules.compare(x > 0, given(x >= 0)), "x > 0"),
        "rounding a real up": (lambda: rules.compare(x >= 1, given(x > 0)), "x ≥ 1"),
        "an empty sum as positive": (
            lambda: rules.compare(Sum(j, (j, 1, n)) > 0, COUNT),
            "does not follow",
        ),
        "F below 1 at shape 0": (
            lambda: rules.compare(F(a, x) < 1, given(a >= 0)),
            "does not follow",
        ),
        "an odd power as positive": (lambda: rules.compare(x**3 >= 0, ANY), "does not follow"),
        "another relation": (lambda: rules.compare(Ne(x, y), given(x < y)), "not a statement"),
    },
    "rewrite": {
        "with an inequality": (
            lambda: rules.rewrite(known(y, x), ANY, known(x, a, relation="≤")),
            "not an equation",
        ),
        "with an open condition": (
            lambda: rules.rewrite(known(y, x), ANY, known(x, a, a > 0)),
            "a > 0",
        ),
    },
    "flip": {
        "an inequality": (lambda: rules.flip(known(x, y, relation="≤"), ANY), "not an equation"),
    },
    "instantiate": {
        "a shape that can reach zero": (
            lambda: rules.instantiate(reflexive(f(a, 1), a > 0), {a: n}, COUNT),
            "n > 0",
        ),
        "a value that has none": (lambda: rules.instantiate(known(x, x), {x: 1 / y}, ANY), "y ≠ 0"),
        "a real for an integer": (
            lambda: rules.instantiate(known(g(n), 0, Whole(n)), {n: HALF}, ANY),
            "1/2 integer",
        ),
        "a term for a term": (lambda: rules.instantiate(known(x, y), {2 * x: y}, ANY), "symbols"),
        "a condition that cancels": (
            lambda: rules.instantiate(known(g(y), 1, x / y > 0), {x: y}, ANY),
            "y ≠ 0",
        ),
        "the variable of a derivative": (
            lambda: rules.instantiate(known(Derivative(x * y, x), y), {y: x}, ANY),
            "cannot substitute",
        ),
    },
    "cases": {
        "a gap at the boundary": (
            lambda: rules.cases(x > 0, known(y, 1, x > 0), known(y, 1, x < 0), ANY),
            "x < 0",
        ),
        "two statements": (
            lambda: rules.cases(x > 0, known(y, 1), known(y, 2), ANY),
            "the cases prove",
        ),
        "a question with a pole": (
            lambda: rules.cases(1 / x > 0, known(y, 1), known(y, 1), ANY),
            "x ≠ 0",
        ),
    },
    "induction": {
        "a false base": (lambda: induct(base=known(g(0), 1)), NO_RULE),
        "a base elsewhere": (lambda: induct(base=known(g(1), 1)), NO_RULE),
        "a wrong step": (lambda: induct(step=known(g(n + 1), g(n) + 2)), NO_RULE),
        "a step that skips the start": (
            lambda: induct(step=known(g(n + 1), g(n) + 1, n >= 1)),
            "n ≥ 1",
        ),
        "a step that leans on the conditions": (
            lambda: induct(None, known(g(n + 1), g(n) + 1, n >= 5), given(Whole(n), n >= 5)),
            "n ≥ 5",
        ),
        "over the reals": (lambda: induct(context=given(n >= 0)), "integers"),
        "below the start": (lambda: induct(context=given(Whole(n))), "starts there"),
        "a ratio with a pole": (lambda: induct(ratio=1 / n), "n ≠ 0"),
        "a start that moves": (lambda: induct(start=n), "its own bounds"),
        "an equation from a bound": (lambda: induct_bound("="), "not a statement with ="),
        "a strict bound from a weak base": (lambda: induct_bound(base="≤"), "with <"),
        "a ratio that turns the sign": (lambda: induct_bound("≤", ratio=-1), "keep the sign"),
        "a ratio that loses strictness": (lambda: induct_bound(ratio=0), "keep the sign"),
        "past the last step": (lambda: induct_bound(last=5), "ends there"),
    },
    "termwise": {
        "a captured condition": (
            lambda: rules.termwise(total(0, 5), known(j, 1, Eq(j, 1)), given(Eq(j, 1))),
            "j = 1",
        ),
        "an end that is left out": (
            lambda: rules.termwise(total(0, 5), known(g(j), 1, j > 0), ANY),
            "j > 0",
        ),
        "reversed bounds": (
            lambda: rules.termwise(integral(1, 0), known(ZERO, 1, relation="≤"), ANY),
            "in order",
        ),
        "a divergent sum": (lambda: rules.termwise(total(0, oo), known(j, j), ANY), "converge"),
        "a smaller side that diverges": (
            lambda: rules.termwise(integral(0, oo), known(-1, exp(-u), relation="≤"), ANY),
            "must converge",
        ),
    },
    "summand": {
        "an integral": (lambda: rules.summand(Integral(u, (u, 0, 1)), ANY), "not a sum"),
        "a term with a pole": (lambda: rules.summand(Sum(1 / j, (j, 0, 3)), ANY), "j ≠ 0"),
        "a captured condition": (lambda: rules.summand(SERIES, COUNT), "escape"),
    },
    "linearity": {
        "a captured bound variable": (
            lambda: rules.linearity(total(1, 3), [(j, j)], ANY),
            "escape",
        ),
        "divergent parts": (
            lambda: rules.linearity(total(1, oo), [(ONE, 1 / j), (-ONE, 1 / (j + 1))], ANY),
            "converge",
        ),
        "reversed bounds": (lambda: rules.linearity(total(3, 1), [], ANY), "in order"),
    },
    "split": {
        "a point outside": (lambda: rules.split(Integral(u, (u, 0, 1)), S(2), ANY), "in order"),
        "a sum that may be empty": (
            lambda: rules.split(Sum(j, (j, 1, n)), ONE, COUNT),
            "in order",
        ),
        "between two indices": (lambda: rules.split(Sum(j, (j, 0, 3)), HALF, ANY), "integer"),
        "at the bound variable": (lambda: rules.split(Sum(j, (j, 0, 3)), j, ANY), "escape"),
    },
    "collapse": {
        "two terms": (lambda: rules.collapse(Sum(j, (j, 0, 1)), ANY), "one term"),
        "a sum that may be empty": (lambda: rules.collapse(Sum(j, (j, 1, n)), COUNT), "empty"),
        "reversed bounds": (lambda: rules.collapse(Sum(j, (j, 3, 1)), ANY), "in order"),
        "an infinite range": (lambda: rules.collapse(SERIES, ANY), "infinite"),
    },
    "change_variable": {
        "a captured free variable": (
            lambda: rules.change_variable(Integral(u * y, (u, 0, 1)), y, y + 1, ANY),
            "does not use",
        ),
        "not linear": (
            lambda: rules.change_variable(Integral(u, (u, 0, 1)), y, y**2, ANY),
            "linear",
        ),
        "a rate that can be zero": (
            lambda: rules.change_variable(Integral(u, (u, 0, 1)), y, x * y, given(x >= 0)),
            "monotone",
        ),
        "a sum in steps of 2": (lambda: rules.change_variable(SERIES, k, 2 * k, ANY), "steps of 1"),
        "half a step": (lambda: rules.change_variable(SERIES, k, k + HALF, ANY), "integer"),
        "infinity reversed": (lambda: rules.change_variable(SERIES, k, -k, ANY), "reversed"),
    },
    "interchange": {
        "a triangle": (lambda: swap(i * j, total(0, i), total(0, 3, i)), "escape"),
        "terms of both signs": (
            lambda: rules.interchange(Integral(u * ALTERNATING, (u, 0, 1)), ALTERNATING, ANY),
            "one sign",
        ),
        "an absolute value outside the inner range": (
            lambda: rules.interchange(
                Integral(u * ALTERNATING, (u, 0, 1)),
                ALTERNATING,
                ANY.knowing(known(Integral(Abs(u * ALTERNATING), (u, 0, 1)), x)),
            ),
            "one sign",
        ),
        "a captured factor": (
            lambda: rules.interchange(Integral(n * SERIES, (u, 0, 1)), SERIES, ANY),
            "escape",
        ),
        "not a factor": (
            lambda: rules.interchange(Integral(exp(SERIES), (u, 0, 1)), SERIES, ANY),
            "not a factor",
        ),
        "divergent parts": (
            lambda: swap((-ONE) ** j, total(0, 1), integral(0, oo)),
            "converge",
        ),
    },
    "blocks": {
        "a size that can be zero": (
            lambda: rules.blocks(SERIES, b, k, j, given(Whole(b), b >= 0)),
            "b ≥ 1",
        ),
        "a real size": (lambda: rules.blocks(SERIES, b, k, j, given(b >= 1)), "b integer"),
        "a finite sum": (lambda: rules.blocks(Sum(n, (n, 0, 5)), S(2), k, j, ANY), "infinity"),
        "a captured index": (
            lambda: rules.blocks(Sum(k / factorial(n), (n, 0, oo)), S(2), k, j, ANY),
            "escape",
        ),
        "a divergent sum": (
            lambda: rules.blocks(Sum((-ONE) ** n, (n, 0, oo)), S(2), k, j, ANY),
            "converge",
        ),
    },
    "fundamental": {
        "an index in its own bound": (
            lambda: rules.fundamental(
                total(1, 2 * k - 10, k), 1 / (k - 3), given(Whole(k), k >= 10)
            ),
            "its own bounds",
        ),
        "a kink inside": (lambda: rules.fundamental(integral(-1, 1), Abs(u), ANY), "smooth"),
        "an integral that converges only conditionally": (
            lambda: rules.fundamental(integral(1, oo), sin(u) / u, ANY),
            "converge",
        ),
        "a pole inside": (lambda: rules.fundamental(integral(-1, 1), 1 / u, ANY), "u ≠ 0"),
        "a pole at the end": (
            lambda: rules.fundamental(integral(0, 1), 1 / u, ANY),
            "finite limit",
        ),
        "a jump inside": (lambda: rules.fundamental(integral(-1, 1), f(1, u), ANY), "smooth"),
        "a step within the range": (
            lambda: rules.fundamental(integral(-1, 1), F(0, u), ANY),
            "smooth",
        ),
        "a pole past the last term": (
            lambda: rules.fundamental(total(0, 2), 1 / (3 - j), ANY),
            "≠ 0",
        ),
        "reversed bounds": (lambda: rules.fundamental(integral(0, x), u, ANY), "in order"),
        "a divergent sum": (lambda: rules.fundamental(total(0, oo), (-ONE) ** j, ANY), "exists"),
        "no limit at the end": (
            lambda: rules.fundamental(integral(0, oo), sin(u), ANY),
            "exists",
        ),
    },
    "differentiate": {
        "a series whose derivative diverges": (
            lambda: slope(Sum(sin(j**2 * x) / j**2, (j, 1, oo))),
            "",
        ),
        "a mixed derivative with no values around": (
            lambda: reflexive(Derivative(Derivative(y + (-ONE) ** x, y), x), Whole(x)),
            "",
        ),
        "at a single point": (
            lambda: rules.differentiate(known(x, 1, Eq(x, 1)), x, given(Eq(x, 1))),
            "open range",
        ),
        "on the integers": (
            lambda: rules.differentiate(known(g(n), 0, Whole(n)), n, COUNT),
            "open range",
        ),
        "at a kink": (lambda: rules.differentiate(known(g(x), F(1, x)), x, ANY), "smooth"),
        "in the shape": (
            lambda: rules.differentiate(known(g(a), F(a, 1), a > 0), a, given(a > 0)),
            "no rule",
        ),
    },
}


def test_every_rule_is_covered():
    makers = {
        name
        for name, member in inspect.getmembers(rules, inspect.isfunction)
        if name[0] != "_" and inspect.signature(member).return_annotation is Fact
    }
    assert makers == USES.keys() == MISUSES.keys()


@pytest.mark.parametrize("rule", USES)
def test_sound_use(rule):
    use, expected = USES[rule]
    found = use()
    assert (found.statement if isinstance(found, Fact) else found) == expected


@pytest.mark.parametrize(("rule", "fault"), [(r, fault) for r in MISUSES for fault in MISUSES[r]])
def test_misuse(rule, fault):
    misuse, reason = MISUSES[rule][fault]
    with pytest.raises(Rejected) as caught:
        misuse()
    assert reason in str(caught.value)


def test_substitution_renames_a_variable_that_would_capture():
    found = rules.instantiate(known(g(x), Sum(x * j, (j, 1, 2))), {x: j}, ANY)
    assert rules.algebra(found.rhs, Sum(j * i, (i, 1, 2)), ANY)


def test_rewriting_leaves_a_bound_variable_alone():
    series = Sum(j, (j, 1, 2))
    assert rules.rewrite(known(y, j + series), ANY, known(j, 7)).rhs == 7 + series


def test_conditions_travel_with_a_theorem():
    assert rules.flip(known(x, y, x > 0), given(x > 1)).conditions == {x > 1}


def test_induction_on_a_bound():
    assert induct_bound().statement == (g(n) > 0)
    assert induct_bound("≤", last=5, context=given(Whole(n), n >= 0, n <= 6)).relation == "≤"


def test_a_huge_power_of_one_does_not_grow_when_it_is_multiplied_out():
    term = x - ONE ** (10**7)
    assert whole(term, frozenset([Whole(x)])) and not whole(term, frozenset())


@pytest.mark.parametrize("base", [x + y - number(1, 10**40), x + 10**400, x + y + a + b])
def test_a_power_that_would_fill_the_memory_is_not_multiplied_out(base):
    with pytest.raises(Rejected, match="too large"):
        rules.algebra(base**3000, ZERO, given())


def test_a_condition_on_a_derivative_is_not_taken_to_be_open():
    falling = Derivative(1 / (x - 1), x) < 0
    conditions = frozenset([falling, x < 1])
    assert is_open(x < 1, x, conditions) and not is_open(falling, x, conditions)


@pytest.mark.parametrize("body", [Derivative(1 / (x - 1), x), Integral(exp(x * u), (u, 0, 1))])
def test_a_condition_on_a_function_does_not_ask_whether_it_is_open_itself(body):
    small = Function("h", (x,), (), body)(x) < 9
    assert not is_open(small, x, frozenset([small, x < 1]))


def test_a_product_that_would_fill_the_memory_is_not_multiplied_out():
    with pytest.raises(Rejected, match="too large"):
        rules.algebra((x + y + 1) ** 150 * (a + b + 1) ** 150, ZERO, given())
