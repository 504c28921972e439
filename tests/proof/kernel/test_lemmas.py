"""Each lemma on continuity, limits, domination and growth, used well and with a hypothesis dropped.

Without the hypothesis its conclusion is false, so the lemma has to decline.
"""

import inspect

import pytest

from rss_exact.proof.claims.trusted_base import BUILT_IN
from rss_exact.proof.identities.parser import Reader
from rss_exact.proof.kernel import continuity, domination, growth, limits, rules
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import LARGE, TABLE
from rss_exact.proof.kernel.terms import (
    ONE, ZERO, Approach, Range, Rejected, approach_of, if_positive, integer, symbol,
)  # fmt: skip
from rss_exact.proof.kernel.trust import LEMMAS

j, n, t, u, x = map(symbol, "jntux")


def term(text):
    return (reader := Reader(text)).term(reader.tree()) if isinstance(text, str) else text


def given(*where):
    return frozenset([integer(n), *(c for text in where for c in Reader(text).comparisons())])


def continuous(text, *where):
    return lambda: continuity.is_continuous(term(text), x, given(*where))


def bounded(text, *where):
    return lambda: continuity.is_bounded(term(text), x, given(*where))


def limit(text, *where):
    way, body = approach_of(term(text))
    return lambda: limits.limit(body, way, given(*where))


def near(text, side=0):
    (condition,) = Reader(text).comparisons()
    return lambda: condition in limits.nearby(Approach(x, ZERO, side), given(), (), [condition])


def put_in(text, hi=ONE, *where):
    """Whether the value at 0 is taken by putting 0 in; or None, if nothing is concluded."""

    def run():
        over = Range("Integral", x, ZERO, term(hi))
        first, _ = limits.end_values(term(text), over, given(*where), frozenset())
        return first is term(text.replace("x", "(0)")) if "/x" not in text else first is ZERO

    return run


def dominated(text, *where):
    return lambda: rules.dominated(term(text), Context(given(*where)))


def envelope(method, text, *where):
    """Of a term in x, with the index u."""
    found = domination.Envelope(x, u, given(*where), lambda factor, _: [factor])
    return lambda: getattr(found, method)(term(text))


def large(method, *texts, where=(), expanded=False):
    """A lemma on t → ∞."""
    far = growth.Large(t, given(*where), 3)
    return lambda: getattr(far, method)(*(far.of(term(x)) if expanded else term(x) for x in texts))


def taylor(text):
    far = growth.Large(t, given(), 3)
    return lambda: far._taylor(term(text), x, ZERO, far.of(1 / t))


def uniform(text):
    return lambda: growth.Large(t, given(), 3)._uniform(term(text), u, given("u >= 0", "u <= 1"))


def vanishes(run):
    return lambda: (found := run()) and found.vanishes()


# name: (a sound use, and then a misuse for each hypothesis, in their order)
CASES = {
    "continuity of a sum": (
        continuous("Sum(x^j,(j,1,n))"),
        continuous("Sum(x^2/(1+x^2)^j,(j,0,oo))"),
        continuous("Sum(F(0,x-j),(j,1,3))"),
    ),
    "continuity in the ends": (
        continuous("Integral(1/u,(u,x,2*x))", "x > 0"),
        continuous("Integral(x*exp(-x*u),(u,x,oo))", "x >= 0"),
        continuous("Integral(u,(u,0,F(0,x)))"),
        continuous("Integral(1/u,(u,x,2*x))", "x >= 0"),
    ),
    "continuity of a composition": (
        continuous("exp(x)*x^(x+1)*F(2,x)", "x >= 0"),
        continuous("exp(F(0,x))"),
        continuous("0^x", "x >= 0"),
        continuous("f(1,x)"),
    ),
    "extreme values": (
        bounded("1/x", "x > 0"),
        bounded("1/x", "x >= 0"),
        bounded("exp(Integral(1/u^2,(u,Abs(x),2*Abs(x))))"),
    ),
    "bounded parts": (
        bounded("x*sin(1/x)^2 + Sum(F(0,x-j),(j,1,n))"),
        bounded("F(0,x)/x"),
        bounded("Sum(F(0,1-j*x)*F(0,x)*Abs(x)^(1/2),(j,1,oo))"),
    ),
    "a limit along its paths": (
        limit("Limit(sin(x)/x,x,0)"),
        limit("Limit(F(0,-x)*sin(1/x),x,0)"),
        limit("Limit(F(0,x),x,0)"),
    ),
    "the limit of an expansion": (
        limit("Limit(a*x,x,oo)", "a > 0"),
        limit("Limit(1+sin(x),x,oo)"),
        limit("Limit(a*x,x,oo)", "a != 0"),
    ),
    "near a point": (near("x^2 < 1/9"), near("sqrt(x) < 1"), near("x > 0")),
    "values at the ends": (
        put_in("sqrt(x)"),
        put_in("sin(x)/x"),
        put_in("F(0,-x)"),
        put_in("Integral(1/u,(u,x,2*x))+sin(x)/x", "y", "y >= 0"),
    ),
    "dominated convergence": (
        dominated("Limit(Integral(exp(-x*u),(u,x,1)),x,0,'+')"),
        dominated("Limit(Sum(1/j^2,(j,1,x)),x,oo)"),
        dominated("Limit(Integral(1/sqrt(u),(u,x*sin(1/x),1)),x,0,'+')"),
        dominated("Limit(Integral(1/u,(u,x,2*x)),x,0,'+')"),
        dominated("Limit(Integral(sin(x+u),(u,0,1)),x,oo)"),
    ),
    "bounds multiply": (envelope("_factors", "(x+u)^2"), envelope("_factors", "(x+u)^(-2)")),
    "a larger term": (
        envelope("_at_least_as_large", "u^x", "u > 0"),
        envelope("_at_least_as_large", "u^x", "u >= 0"),
        envelope("_at_least_as_large", "f(2,x-u)"),
    ),
    "extremes of a size": (
        envelope("_driver_of_size", "(x-u)^2"),
        dominated("Limit(Integral(1/(x-u)^2,(u,0,1)),x,1/2)"),
        envelope("_driver_of_size", "(x+u)^(x*u)", "x > 0", "u > 0"),
    ),
    "monotone in one quantity": (
        envelope("_driver", "exp(u*cos(x))"),
        envelope("_driver", "exp(u*F(0,x)/x)"),
        envelope("_driver", "F(x+u,x*u)", "x > 0", "u > 0"),
        envelope("_driver", "exp(-(x-u)^2)"),
        envelope("_driver", "cos(x*u)"),
    ),
    "light tails": (
        lambda: growth.is_integrable(t**-2, t, given()),
        lambda: growth.is_integrable(t**-1, t, given()),
    ),
    "the sign far out": (
        large("sign", "t + sin(t)"),
        large("sign", "1/2 + sin(t)"),
        large("sign", "a*t", where=["a != 0"]),
    ),
    "Taylor's theorem": (taylor("exp(x)"), taylor("Abs(x)")),
    "growth of a whole power": (large("_whole_power", "(t+1)^2"), large("_whole_power", "1/(t+1)")),
    "growth of a power": (
        large("_power", "sqrt(t+1)"),
        large("_power", "1/(a*t+1)", where=["a >= 0"]),
        large("_power", "1/(t+t*sin(t))"),
    ),
    "a bound on a power": (
        large("_bound_on_power", "sin(t)^6"),
        large("_bound_on_power", "1/sin(t)"),
    ),
    "growth of a moving power": (
        large("_moving_power", "2", "t"),
        large("_moving_power", "-2", "t"),
    ),
    "a bound on a moving power": (
        large("_power_of_any_sign", "a", "t"),
        large("_power_of_any_sign", "a", "c*t"),
    ),
    "growth of exp": (
        vanishes(large("_exponential", "1/t - t", expanded=True)),
        vanishes(large("_exponential", "-t^a", expanded=True)),
        lambda: large("_exponential", "sin(t)", expanded=True)().terms,
    ),
    "a bound on exp": (
        large("_exponential", "t*sin(t)", expanded=True),
        large("_exponential", "t^a*sin(t)", expanded=True),
    ),
    "growth of log": (
        large("_logarithm", "t + 1", expanded=True),
        large("_logarithm", "a*t + 1", where=["a >= 0"], expanded=True),
        large("_logarithm", "t + t*sin(t)", expanded=True),
    ),
    "a formula far out": (large("_piece", "Abs(5-t)"), large("_piece", "Abs(sin(t))")),
    "a function at an end": (
        large("_at_an_end", "F(2,1/t)"),
        large("_at_an_end", "F(2,-1/t)"),
        large("_at_an_end", "F(t,t)"),
        large("_at_an_end", "uppergamma(a,1/t)"),
    ),
    "a smooth function": (
        large("_smooth", "F(2,1+1/t)"),
        large("_smooth", "F(t,1+1/t)"),
        large("_smooth", "atan(sin(t))"),
        large("_smooth", "uppergamma(-1,1/t)"),
    ),
    "a continuous function": (
        large("_continuous", "F(2+1/t,1)"),
        large("_continuous", "F(2+sin(t),1)"),
        large("_continuous", "gamma(1/t)"),
        large("_continuous", "F(1/t,1/t)"),
    ),
    "the size of a function": (large("_sized", "sin(t)"), large("_sized", "gamma(t)")),
    "a choice far out": (
        large("_branch", if_positive(t - 5, ONE, t)),
        large("_branch", if_positive(term("sin(t)"), ONE, t)),
    ),
    "the bound on tails": (
        large("_tail", "Integral(1/u^2,(u,t,oo))"),
        large("_tail", "Integral(exp(-u),(u,1/t,oo))"),
        large("_tail", "Integral(1/u^2,(u,t,t+1))"),
        large("_tail", "Integral(exp(t)/u^2,(u,t,oo))"),
        large("_tail", "Integral(1/(u*log(u)^2),(u,t,oo))"),
    ),
    "growth of a sum": (
        large("_finite_sum", "Sum(exp(-j*t),(j,1,n))"),
        large("_finite_sum", "Sum(1/t,(j,1,t))"),
        large("_finite_sum", "Sum(exp(-t^j),(j,1,n))"),
    ),
    "growth of an integral": (
        large("_finite_integral", "Integral(F(t,u)*u^(-1/2),(u,0,1))"),
        large("_finite_integral", "Integral(F(t,1),(u,0,t))"),
        large("_finite_integral", "Integral(F(t,u)/u,(u,0,1))"),
        large("_finite_integral", "Integral(exp(-t*u),(u,0,1))"),
    ),
    "one bound for all arguments": (uniform("F(t,u)"), uniform("F(t*u,u)"), uniform("F(t,1/u)")),
    "the largest rate": (
        lambda: growth._largest(-j, j, given("j >= 1")) is -1 / LARGE,
        lambda: growth._largest(-j, j, given("j >= 0")) is -1 / LARGE,
    ),
}
MODULES = (continuity, domination, growth, limits)
STATED = {x.name: x for x in LEMMAS if inspect.getmodule(x.code) in MODULES}


def concludes(run):
    try:
        return bool(run())
    except Rejected:
        return False


def test_each_hypothesis_has_a_case():
    counts = {name: len(lemma.hypotheses) for name, lemma in STATED.items()}
    assert counts == {name: len(cases) - 1 for name, cases in CASES.items()}
    assert all(counts.values())


@pytest.mark.parametrize("name", CASES)
def test_a_sound_use(name):
    assert concludes(CASES[name][0])


@pytest.mark.parametrize("name, place", [(x, n) for x in CASES for n in range(1, len(CASES[x]))])
def test_without_a_hypothesis(name, place):
    assert not concludes(CASES[name][place]), STATED[name].hypotheses[place - 1]


# They only pass a question on, or ask one of the table.
NO_LEMMAS = """
is_continuous _formula _has_fixed_length is_bounded _stays_in_domain moved conditions of expansions
for_large _expansion maybe constant bounded_by meets meets_all by_kind _tends _small _others
_is_in_domain _slopes _paths finite_limit same_end nearby _with_needs _from_within
"""


def test_the_printed_list_cannot_fall_behind():
    entered = {lemma.code for lemma in LEMMAS}
    members = [x for module in MODULES for x in vars(module).values()]
    members += [x for kind in members if inspect.isclass(kind) for x in vars(kind).values()]
    functions = (inspect.unwrap(x) for x in members if callable(x) and not inspect.isclass(x))
    ours = {x for x in functions if inspect.getmodule(x) in MODULES and x.__name__[:2] != "__"}
    assert {x.__name__ for x in ours - entered} == set(NO_LEMMAS.split())
    makers = (x for name, x in inspect.getmembers(rules, inspect.isfunction) if name[0] != "_")
    assert {x for x in makers if inspect.signature(x).return_annotation is Fact} <= entered
    assert all(lemma.code.__doc__ and str(lemma) in BUILT_IN for lemma in LEMMAS)


def test_what_the_list_names():
    words = "continuity in the ends; Leibniz's rule; linearity; splitting; comparison; regrouping"
    for name in [*words.split("; "), "the bound on tails", "Stirling", "C, here", "own bounds"]:
        assert name in " ".join(BUILT_IN)


def test_the_table_does_not_hold_the_reflection_formula():
    formulas = (case.value for entry in TABLE.values() for case in entry.values)
    assert "sin" not in " ".join(map(str, formulas))


@pytest.mark.parametrize("ends", ["x,2*x", "Abs(x),2*Abs(x)", "x^2,x"])
def test_a_range_that_shrinks_onto_a_pole(ends):
    shrinking = term(f"Integral(1/u^2,(u,{ends}))")
    assert not has_value(Range("Integral", x, ZERO, ONE).of(shrinking), given())
    with pytest.raises(Rejected):
        rules.fundamental(Range("Integral", x, ZERO, ONE), shrinking, Context())
