"""An enclosure holds the value, and there is none where a function leaves its domain."""

import re
from itertools import product

import pytest
from flint import arb, fmpq

from fuzz import oracle
from rss_exact.numeric.effort import effort
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.identities.parser import Reader
from rss_exact.proof.language.enclosures import LIMITS_EXIST, NoValue, Undefined, enclose
from rss_exact.proof.language.vocabulary import TYPED


def enclosed(text, bits=64, **more):
    reader = Reader(text)
    with Arb(bits) as ar:
        return arb(enclose(reader.term(reader.tree()), more, ar))


def outside(call, value):
    try:
        oracle.value(oracle.parsed(call), {"u": value})
    except oracle.Undefined:
        return True
    except oracle.Unknown:
        pass
    return False


def calls(name):
    """With u in each place, and each kind of number in the other."""
    if len(TYPED[name].parameters) == 1:
        return [f"{name}(u)"]
    others = ("-3/2", "-1", "0", "1/2", "1", "3")
    return [x for c in others for x in (f"{name}({c},u)", f"{name}(u,{c})")]


@pytest.mark.parametrize("name", TYPED)
def test_no_function_has_a_value_outside_its_domain(name):
    for call, lo in product(calls(name), (-3, -1, 0)):
        text = f"Integral({call},(u,{lo},{lo + 1}))"
        if outside(call, lo + fmpq(1, 3)):
            with pytest.raises(NoValue), effort(20_000):
                enclosed(text, 20)
    for call in (x for x in calls(name) if outside(x, fmpq(-601, 2))):
        far = re.sub(r"\bu\b", "(6000-u)/3", call)  # only in the tail
        for text in (f"Sum(exp(-u^2)*{far},(u,0,oo))", f"Integral(exp(-u^2)*{far},(u,0,oo))"):
            with pytest.raises(NoValue), effort(20_000):
                enclosed(text, 20)


@pytest.mark.parametrize(
    "text, value",
    [
        ("Integral(uppergamma(1,u),(u,0,1))", "1-exp(-1)"),
        ("Integral(exp(-(log(u)-1)^2)/u,(u,0,oo))", "sqrt(pi)"),
        ("Integral(exp(-sqrt(u)),(u,0,oo))", "2"),
        ("Integral(exp(-1/u)/u^3,(u,0,oo))", "1"),
        ("Integral(exp(-u-exp(-u)),(u,-oo,oo))", "1"),
        ("F(3000+pi,3100+pi)", "F(2999+pi,3100+pi)-f(3000+pi,3100+pi)"),
        ("rf(-5/2,300)", "rf(-5/2,150)*rf(295/2,150)"),
        ("binomial(1/2,17/4)", "gamma(3/2)*gamma(15/4)*sin(15*pi/4)/pi/gamma(21/4)"),
    ],
)
def test_values(text, value):
    found = enclosed(text)
    assert found.rel_accuracy_bits() > 30 and found.overlaps(enclosed(value))


@pytest.mark.parametrize("text", ["diff(F(2,x),x)", "diff(x^x,x,3)", "diff(Abs(1-x)/x,x,2)"])
def test_a_derivative(text):
    reader = Reader(text)
    term = reader.term(reader.tree())
    with Arb(300) as ar:
        found = enclose(term, dict.fromkeys(term.free, fmpq(3, 2)), ar)
        expected = oracle.value(oracle.parsed(text), {"x": fmpq(3, 2)})
        assert found.rel_accuracy_bits() > 30 and found.overlaps(expected)
        with pytest.raises(NoValue):
            enclose(term, dict.fromkeys(term.free, fmpq(0)), ar)


@pytest.mark.parametrize(
    "text, value",
    [
        ("Limit(1/x-1/(exp(x)-1),x,0)", "1/2"),
        ("Limit((1+2/x)^x,x,oo)", "exp(2)"),
        ("Limit(sqrt(x^2+x)+x,x,-oo)", "-1/2"),
        ("Limit(x^9*exp(-x)+F(2,x),x,oo)", "1"),
    ],
)
def test_a_limit_is_enclosed_only_if_it_is_said_to_exist(text, value):
    found = enclosed(text, **{LIMITS_EXIST: True})
    assert found.rad() < 1e-9 and found.overlaps(enclosed(value))
    with pytest.raises(NoValue):
        enclosed(text)


@pytest.mark.parametrize("text", ["log(1-1)", "1/(exp(0)-1)", "sqrt(1-pi)", "Sum(j,(j,3,1))"])
def test_what_certainly_has_no_value(text):
    with pytest.raises(Undefined):
        enclosed(text)


@pytest.mark.parametrize("text", ["log(sin(pi))", "1/(sqrt(2)^2-2)", "Sum(1/j,(j,1,oo))"])
def test_what_may_have_one(text):
    with pytest.raises(NoValue) as caught:
        enclosed(text)
    assert not isinstance(caught.value, Undefined)


def test_a_long_sum_in_an_integral_ends_with_its_steps():
    with pytest.raises(NoValue, match="steps"), effort(50_000):
        enclosed("Integral(Sum(f(j,u)*sin(j*u),(j,1,1000)),(u,0,9))")


@pytest.mark.parametrize("call", ["gamma({})", "rf(1/2,{})", "binomial(1/2,{})"])
def test_a_product_costs_steps_by_its_length(call):
    with effort(10):
        assert enclosed(call.format(9)).is_finite()
    with pytest.raises(NoValue, match="steps"), effort(10):
        enclosed(call.format(150))
