"""`rss-exact check`: true identities are proved, and false or undefined ones never are."""

import sys
from collections import Counter
from importlib import import_module
from pathlib import Path
from random import Random

import pytest
from flint import arb

from rss_exact import check
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.identities.decision import decide, prove
from rss_exact.proof.identities.hypotheses import identity
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language.conditions import context
from rss_exact.system.time_limits import OutOfTime, time_limit


def checked(text):
    """In this process, so that the lemmas are proved once. A condition follows ' | '."""
    statement, *where = text.split(" | ")
    return decide(statement, identity(statement, where))


TRUE = """
F(a,x) - F(a+1,x) == f(a+1,x)
(a+1)*v(a+2,x) == (a+x+2)*v(a+1,x) - x*v(a,x) | x real
v(a,-x) == a + x
gamma(a+2) == a*(a+1)*gamma(a)
diff(diff(v(a,x),x),x) == f(a,x)
diff(f(a+1,x),x) == f(a,x) - f(a+1,x)
Integral(u^2*f(a,u),(u,0,x)) == a*(a+1)*F(a+2,x)
Integral(u*F(a,u),(u,0,x)) == x^2*F(a,x)/2 - a*(a+1)*F(a+2,x)/2
Integral((u-x)**2*f(a,u),(u,x,oo)) == a*v(a+1,x) - x*v(a,x)
Integral(1 - F(a,u),(u,x,oo)) == v(a,x)
Integral(u*(x-u)*f(a,u)*f(c,x-u),(u,0,x)) == a*c*f(a+c+2,x)
Sum(F(a+j,x),(j,1,n)) == n + v(a,x) - v(a+n,x)
Sum(j^3,(j,1,n)) == (n*(n+1)/2)^2
Sum((-1)^j*j,(j,1,2*n)) == n
Sum(x^j,(j,0,n)) == (x^(n+1) - 1)/(x - 1) | x != 1
Sum(f(a+j,x),(j,1,oo)) == F(a,x)
F(n,x) == 1 - exp(-x)*Sum(x^j/factorial(j),(j,0,n-1))
v(2,x) == (2 + x)*exp(-x)
f(1/2,x) == exp(-x)/sqrt(pi*x)
x*f(a-1,x) == (a-1)*f(a,x) | a > 1
"""

FALSE = f"""
F(a,x) - F(a+1,x) == f(a+1,x) + 1e-50
Sum(j,(j,1,n)) == n*(n+1)/2 + {"*".join(f"(n-{i})" for i in range(1, 21))}
F(1,x) == 1 - exp(-x) | x real
F(1,30-x) == 1 - exp(x-30)
sqrt(x^2) == x | x real
Integral(u*f(a,u),(u,0,x)) == a*F(a,x)
diff(v(a,x),x) == 1 - F(a,x)
(-1)^(3*n) == 1
(-1)^(2*x) == 1
"""

UNDEFINED = """
x/x == 1 | x real
Sum(x^j,(j,0,n)) == (x^(n+1) - 1)/(x - 1)
Integral(1/u,(u,0,1)) == Integral(1/u,(u,0,1))
Integral(1/u^2,(u,-1,1)) == -2
Integral(f(a,u)/u,(u,0,x)) == F(a-1,x)/(a-1)
Sum(x^j,(j,0,oo)) == 1/(1 - x)
x*f(a-1,x) == (a-1)*f(a,x)
0*gamma(a-1) == 0
F(n-2,x) == F(n-2,x)
diff(F(1,x),x) == f(1,x) | x real
(-1)^x == (-1)^x
"""


@pytest.mark.parametrize("text", TRUE.strip().splitlines())
def test_true(text):
    assert checked(text).verdict == "proved"


@pytest.mark.parametrize("text", FALSE.strip().splitlines())
def test_false(text):
    found = checked(text)
    assert found.verdict == "refuted"
    with Arb(1000):
        left, right = map(arb, found.counterexample.enclosures.values())
        assert not left.overlaps(right)


@pytest.mark.parametrize("text", UNDEFINED.strip().splitlines())
def test_undefined(text):
    found = checked(text)
    assert found.verdict == "undecided" and "undefined" in found.reason


RECURRENCES = [
    ("{a}*f({a}+1,{x})", "{x}*f({a},{x})"),
    ("F({a}+1,{x})", "F({a},{x}) - f({a}+1,{x})"),
    ("v({a},{x})", "{a}*(1 - F({a}+1,{x})) - {x}*(1 - F({a},{x}))"),
    ("({a}+1)*v({a}+2,{x})", "({a}+{x}+2)*v({a}+1,{x}) - {x}*v({a},{x})"),
    ("v({a}+1,{x})", "v({a},{x}) + 1 - F({a}+1,{x})"),
    ("Integral(u*f({a},u),(u,0,{x}))", "{a}*F({a}+1,{x})"),
    ("Sum(f({a}+j,{x}),(j,1,n))", "F({a},{x}) - F({a}+n,{x})"),
]


def random_identity(random):
    """A combination of recurrences, and the same with one small change."""
    lefts, rights = [], []
    for left, right in random.choices(RECURRENCES, k=random.randint(1, 3)):
        at = {
            "a": random.choice(["a", "(a+1)", "(a+3)", "(a+c)", "(a+1/2)", "k", "2"]),
            "x": random.choice(["x", "y", "(x+y)", "(2*x)"]),
        }
        weight = random.choice(["1", "-3", "x", "(a+2)", "1/(y+1)", "exp(x)", "F(c,y)"])
        lefts.append(f"{weight}*({left.format(**at)})")
        rights.append(f"{weight}*({right.format(**at)})")
    left, right = " + ".join(lefts), " + ".join(rights)
    changes = [f"{right} + 1e-50", f"(1 + 1e-40)*({right})", f"{right} + (x-1)*(x-2)*f(a+9,x)"]
    swaps = [("f(", "F("), ("F(", "F(1+"), ("v(", "v(1+"), ("f(", "f(1+"), (" - ", " + ")]
    changes += [right.replace(old, new, 1) for old, new in swaps if old in right]
    return f"{left} == {right}", f"{left} == {random.choice(changes)}"


@pytest.mark.long
def test_random_identities_and_their_perturbations():
    random = Random(2001)
    true, perturbed = zip(*(random_identity(random) for _ in range(100)), strict=True)
    assert [text for text in true if checked(text).verdict != "proved"] == []
    assert Counter(checked(text).verdict for text in perturbed) == {"refuted": 100}
    # A counterexample is sought first, so the prover must also be asked directly.
    for typed in map(identity, perturbed):
        with pytest.raises(Rejected):
            prove(typed, context(typed.conditions))


def test_exit_codes_and_conditions(cli):
    proved = cli("check", "v(n,-x) == n + x")
    assert proved.code == 0 and "n integer" in proved.out and "x > 0" in proved.out
    refuted = cli("check --json", "-x == x")
    assert refuted.code == 1 and refuted.json["counterexample"]["values"] == {"x": "1"}
    assert cli("check", "x/x == 1", "--where", "x >= 0").code == 3


def test_a_split_on_the_sign_of_a_derivative_does_not_break_the_search():
    product = "diff(sqrt(2)/(x-1),x) == diff(sqrt(2),x)/(x-1) + sqrt(2)*diff(1/(x-1),x)"
    assert check(product + " + (x-1)*(x-2)").verdict == "refuted"
    found = check("diff(y*sqrt(x^2),x) == diff(y,x)*sqrt(x^2) + y*diff(sqrt(x^2),x)", "x real")
    assert found.verdict == "undecided" and "failed" not in found.reason


def test_the_time_limit():
    found = check("Sum(j^3,(j,1,n)) == (n*(n+1)/2)^2", time_limit=0)
    assert found.verdict == "undecided" and "no answer" in found.reason


def test_a_time_limit_that_lands_in_a_finaliser_is_not_printed(monkeypatch):
    class Endless:
        def __del__(self):
            while True:
                pass

    monkeypatch.setattr("sys.unraisablehook", (printed := []).append)
    with pytest.raises(OutOfTime), time_limit(0.05):
        Endless()
        Endless.__del__(None)
    assert not printed


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x = x", "write == for equality, at column 3"),
        ("x^2 + g(x) == 1", "unknown function g"),
        ("f(x) == 1", "takes 2 arguments"),
        ("2x == 1", "write * for a product"),
        ("x + 1", "one identity"),
        ("x.real == 1", "not part of the language"),
        ("9^9^9 == 1", "exponent"),
        ("1e999999999 == 1", "exponent"),
        ("factorial(10^9) == 1", "beyond"),
        ("exp(" * 50 + "x" + ")" * 50 + " == 1", "nested"),
        ("x+" * 1000 + "x == 1", "longer"),
        ("oo - oo == 0", "upper end"),
        ("x == x | x < 0, x > 1", "no values"),
        ("x == x | z > 0", "no free symbol"),
    ],
    ids=lambda words: words[:24],
)
def test_bad_input(text, cause):
    with pytest.raises(ValueError) as caught:
        checked(text)
    assert cause in str(caught.value)


def test_an_error_points_at_the_place(cli):
    *_, excerpt, pointer = cli("check", "x^2 + g(x) == 1").err.splitlines()
    assert excerpt[pointer.index("^")] == "g"


def test_nothing_is_executed(cli):
    assert cli("check", "open(chr(97), chr(119)) == 1").code == 2
    assert not Path("a").exists()


def test_a_time_limit_lets_an_import_finish(tmp_path, monkeypatch):
    (tmp_path / "slow_to_load.py").write_text(
        "import time\nfor _ in range(30):\n    time.sleep(0.01)\nWHOLE = True\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(OutOfTime), time_limit(0.1):
        import_module("slow_to_load")
        while True:
            pass
    assert sys.modules.pop("slow_to_load").WHOLE
