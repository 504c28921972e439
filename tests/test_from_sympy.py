"""The package from SymPy, NumPy and notebooks; and numbers that used to be hard to get."""

import runpy
import subprocess
import sys

import mpmath
import numpy as np
import pytest
import sympy
from oracles import ROOT, agree

import rss_exact
from rss_exact import check, theorem
from rss_exact.derive import (
    REAL_B, Eq, F, M, Rational, a, b, beta, c, calc, d, exp, f, j, k, p, pg, q, s, surplus, theta,
    u, uppergamma, v, w, x,
)  # fmt: skip
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language import model

DATA = ROOT / "tests/data"
POINT = {d: 1, s: 2, q: 1, k: 2, u: 4, w: 3, x: 2, a: 2, c: 1, j: 1, theta: 2}
EVERY = {**model.QUANTITIES, **{name: kind() for name, kind in model.FUNCTIONS.items()}}


def test_the_trial():
    assert runpy.run_path(str(DATA / "trials/from_sympy.py"))["rates"].shape == (2, 2)


@pytest.mark.parametrize("name", sorted(EVERY.keys() - {"alpha"}))
def test_a_real_b_beside_an_integer_one(name):
    """The two are computed by different theorems."""
    whole, beside = (
        EVERY[name].subs({**POINT, b: 2 + x}).evalf(25) for x in (0, Rational(1, 10**27))
    )
    assert whole.is_Float and abs(beside / whole - 1) < 1e-23


def test_what_has_no_value_stays():
    assert not any(
        x.evalf().is_Number for x in (p(0, 2, 1), model.h_k(2, 4, 2, 1, 0), pg(1, 0, 2, 1))
    )


def test_lambdify():
    for side in (theorem("6.7").lhs, theorem("6.7").rhs):
        with mpmath.workdps(40):
            exact = sympy.lambdify((b, d, s, q), side, "mpmath")(2, 1, 2, mpmath.mpf(1))
            assert agree(exact, rss_exact.fill_rate(2, 1, 2, 1), 38)
        rates = sympy.lambdify((b, d, s, q), side)(2, 1, np.array([2.0, 3.0]), 1)
        assert rates == pytest.approx(rss_exact.fill_rate(2, 1, [2, 3], 1), rel=1e-14)


@pytest.mark.parametrize("function", [f, F, v, surplus, M])
def test_a_result_can_leave_the_package(function):
    plain = function(a, x).rewrite(uppergamma)
    assert not plain.has(f, F, v, surplus, M)
    for point in [{a: 2, x: 3}, {a: Rational(1, 2), x: -1}, *[{a: 0, x: 1}] * (function is not f)]:
        assert abs(plain.subs(point).evalf() - function(a, x).subs(point).evalf()) < 1e-13


def test_check_takes_relations():
    z, whole = sympy.Symbol("z", positive=True), sympy.Symbol("n", even=True)
    assert check(Eq(F(1, x), 1 - exp(-x))).verdict == "refuted"
    assert check(Eq(F(1, z), 1 - exp(-z))).conditions == ["z > 0"]
    assert check(Eq(F(1, z), 1 - exp(-z))).verdict == check(beta <= 1, REAL_B).verdict == "proved"
    assert check(Eq(whole, 1, evaluate=False)).counterexample.values["n"] != "1"
    for bad, cause in [
        (Eq(x, x), "evaluate=False"),
        (sympy.Symbol("p", prime=True) > 2, "assumption"),
    ]:
        with pytest.raises(ValueError, match=cause):
            check(bad)


def test_chains_fall_too():
    assert (
        calc(2, [a > 0]).gt(1).eq(exp(x) / exp(x)).ge(F(a, x)).qed().statement
        == (F(a, x) < 2).reversed
    )
    with pytest.raises(Rejected, match="either rises"):
        calc(x).le(x + 1).ge(x)
    with pytest.raises(Rejected):
        calc(x).ge(x + 1).qed()


def test_a_shown_chain_marks_its_first_failure():
    shown = calc(x, [x > 0]).le(2 * x).eq(x).eq(3 * x)._repr_latex_()
    assert (shown.count("checkmark"), shown.count("fails")) == (1, 1) and "Step 2" in shown
    assert r"\frac{x}{x}" in check("x/x == 1")._repr_latex_()
    assert "E(T)" in rss_exact.closed_form(1, 0)._repr_latex_()
    assert "1·(" not in repr(rss_exact.derivation(theorem("3.6")[0]))


def test_arrays():
    found = rss_exact.reorder_point(
        mean=100, sd=[25, "30"], review=1, lead_time=2, q=150, target="95%"
    )
    one = rss_exact.reorder_point(
        mean=100, sd=30, review=1, lead_time=2, q=150, target=0.95, digits=30
    )
    assert found.dtype == float and found[1] == float(one)
    assert rss_exact.reorder_policy(2, 1, np.array([[1], [5]]), [0.9, 0.95])[
        "order_up_to"
    ].shape == (2, 2)
    assert (
        rss_exact.fill_rate(2, 1, np.float32([0.1]), 1)[0] == rss_exact.fill_rate(2, 1, [0.1], 1)[0]
    )
    with pytest.raises(ValueError, match=r"at index \(1, 0\): q"):
        rss_exact.fill_rate(2, 1, [1, 2], [[1], [-1]])


def test_importing_loads_nothing_heavy():
    code = "import sys, rss_exact; assert not {'numpy', 'scipy', 'sympy'} & {*sys.modules}"
    subprocess.check_call([sys.executable, "-c", code])


def test_a_service_target_at_a_large_real_shape():
    found = rss_exact.reorder_point("20000.5", 0, 10**8, "0.999", 9, measure="cycle_service_level")
    assert mpmath.nstr(found, 9) == "20101.4821"


def test_hard_integrals(cli):
    assert cli("generate -o out.py", DATA / "trials/hard_integrals.py").code == 0
    made = runpy.run_path("out.py")
    right = {
        "shapes": (20, "20.4999999999954"), "slow": (1, 10), "peak": (3, "0.00177245385090552"),
        "tiny": (40, "1.68113796787752e-697"), "wave": (1, "0.344607005643698"),
        "edge": (1, 250000),
    }  # fmt: skip
    assert [
        x for x, (at, value) in right.items() if not agree(made[x](at, digits=20), value, 14)
    ] == []


def test_more_of_their_kinds(cli):
    assert cli("generate -o out.py", source := DATA / "more_integrals.py").code == 0
    made = runpy.run_path("out.py")
    for name, (_, formula) in runpy.run_path(str(source))["INTEGRALS"].items():
        assert agree(
            made[name](2, digits=30), str(sympy.sympify(formula).subs("x", 2).evalf(40)), 30
        ), name
