"""The package from SymPy, NumPy and notebooks; and numbers that used to be hard to get."""

import multiprocessing
import pickle
import runpy
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from itertools import product
from pathlib import Path

import matplotlib
import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from flint import arb, ctx, fmpq
from oracles import ROOT, agree

import rss_exact
from rss_exact import check, stats, theorem
from rss_exact.derive import (
    REAL_B, Eq, F, M, Rational, a, alpha, b, beta, c, calc, d, exp, f, family, function, j, k, p,
    pg, q, s, surplus, theta, u, uppergamma, v, w, x,
)  # fmt: skip
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language import model

DATA = ROOT / "tests/data"
POINT = {d: 1, s: 2, q: 1, k: 2, u: 4, w: 3, x: 2, a: 2, c: 1, j: 1, theta: 2}
EVERY = {**model.QUANTITIES, **{name: kind() for name, kind in model.FUNCTIONS.items()}}


def test_the_trial():
    assert runpy.run_path(str(DATA / "sympy_session.py"))["rates"].shape == (2, 2)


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
    assert cli("generate -o out.py", DATA / "evaluators/hard_integrals.py").code == 0
    made = runpy.run_path("out.py")
    right = {
        "shapes": (20, "20.4999999999954"), "slow": (1, 10), "peak": (3, "0.00177245385090552"),
        "tiny": (40, "1.68113796787752e-697"), "wave": (1, "0.344607005643698"),
        "edge": (1, 250000),
    }  # fmt: skip
    assert [
        x for x, (at, value) in right.items() if not agree(made[x](at, digits=20), value, 14)
    ] == []


@pytest.mark.long
def test_more_of_their_kinds(cli):
    assert (
        cli("generate -o out.py", source := DATA / "evaluators/integrals_with_formulas.py").code
        == 0
    )
    made = runpy.run_path("out.py")
    for name, (_, formula) in runpy.run_path(str(source))["INTEGRALS"].items():
        assert agree(
            made[name](2, digits=30), str(sympy.sympify(formula).subs("x", 2).evalf(40)), 30
        ), name


def near(found, wanted):
    return agree(str(sympy.Float(found, 30)), wanted, 13)


@pytest.mark.parametrize(
    "expression, value",
    [
        (theorem("3.6")[0].rhs.subs({b: 2, d: 1, s: 2, q: 0}), "1.08268226589290"),
        (theorem("6.7").rhs.subs({b: 40, d: 0, s: 10, q: 5}), "0.374999999100492"),
        (sympy.Sum(f(k, 40), (k, 1, sympy.oo)), "1"),
        (sympy.Sum(f(k, 40) * sympy.floor(k / 100 + 1), (k, 1, 41)), "0.541918178362537"),
        (sympy.Integral(f(500, u), (u, 0, sympy.oo)), "1"),
        (sympy.Integral(f(Rational(1, 100), u), (u, 0, 1)), "0.997783765376772"),
        (F(1, 1 - sympy.erf(20)), "5.39586561160790e-176"),
        (F(1, sympy.zeta(400) - 1), "3.87259191484932e-121"),
        (f(2, 700) / (1 - F(2, 700)), "0.998573466476462"),
        (v(2, -2 * 10**8), "200000002"),
        (v(1, 10**9) * exp(10**9), "1"),
        (beta.subs({b: sympy.sqrt(4 + exp(-200)), d: 1, s: 2, q: 1}), "0.658958443180736"),
    ],
    ids=str,
)
def test_a_number_through_sympy(expression, value):
    assert near(expression.evalf(), value) and near(sympy.N(expression, 25), value)
    assert near(float(expression), value)


def test_with_subs_and_where_there_is_no_value():
    assert near(theorem("3.6").rhs.evalf(subs={b: 2, d: 1, s: 2.0, q: 0}), "1.08268226589290")
    for binder in (sympy.Sum(F(1, k), (k, 1, sympy.oo)), sympy.Integral(f(-1, u), (u, 0, 1))):
        assert binder.evalf() == binder


def test_sympys_own_expressions_are_left_alone():
    code = "import sympy as s; k = s.Symbol('k'); {}\n"
    code += "print(s.Sum(40**k*s.exp(-40)/s.factorial(k), (k, 0, 40)).n())\n"
    code += "print(s.Integral(k**k, (k, 0, 1)).n(), (s.erf(20) - 1).n())"
    with_us, without = (
        subprocess.check_output([sys.executable, "-c", code.format(x)])
        for x in ("import rss_exact.derive", "")
    )
    assert with_us == without
    main = sympy.Sum(alpha(j) * v(d + j, s), (j, 1, b)) - v(d, s + q)
    assert theorem("3.6").rhs == main


@pytest.mark.parametrize("curve, last", [(F(2, x), "0.959572318005487"), (F(x - 1, 1), None)])
def test_a_plot(curve, last):
    matplotlib.use("agg")
    _, values = sympy.plot(curve, (x, 0, 5), n=5, show=False)[0].get_data()
    assert near(values[-1], last) if last else np.isnan(values[0]) and values[-1] > 0


def test_a_plot_of_a_quantity():
    rate = beta.subs({b: 2, d: 1, q: 1})
    assert near(
        sympy.plot(rate, (s, 0, 2), n=3, show=False)[0].get_data()[1][-1], "0.658958443180736"
    )


def test_pickle_and_a_process_pool():
    weight = family("weight")
    own = function("beta", (x,), given=[x > 0], body=weight(1) * F(2, x))
    chance = stats.P(stats.Poisson("N", x) < 1)
    for expression in (beta + model.ET, own(x) + alpha(1) + chance, own, theorem("3.6").rhs):
        assert pickle.loads(pickle.dumps(expression)) == expression
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(sympy.expand, own(x) * (1 + beta)).result() == own(x) + own(x) * beta
        assert near(
            pool.submit(rss_exact.evaluate, own(5), weight=[1]).result(), "0.959572318005487"
        )


def test_columns_whose_indexes_differ_are_refused():
    one, other = pd.Series({"x": 2, "y": 3.5}), pd.Series({"y": 2, "x": 1})
    for call in (rss_exact.fill_rate, sympy.lambdify((b, d, s, q), beta)):
        with pytest.raises(ValueError, match="indexes of b and q"):
            call(one, 1, 2, other)
    found = rss_exact.fill_rate(one, 1, 2, other.reindex(one.index))
    assert isinstance(found, np.ndarray) and near(found[0], "0.658958443180736")


def test_arrays_with_no_elements_or_no_dimension():
    assert rss_exact.reorder_policy(2, 1, np.array([]), 0.95)["reorder_point"].shape == (0,)
    assert rss_exact.fill_rate(2, 1, np.empty((0, 3)), 1).shape == (0, 3)
    assert rss_exact.fill_rate(np.array(2), 1, np.array(2.0), 1) == rss_exact.fill_rate(2, 1, 2, 1)


def test_evaluators_at_zeros_and_far_out(cli):
    assert cli("generate -o out.py", DATA / "evaluators/hard_values.py").code == 0
    made = runpy.run_path("out.py")
    assert made["rising"](-3, 4) == made["rising"](-300, 400) == made["gap"](2, 2) == 0
    assert made["wave"](3, 1) == 0 and near(made["wave"]("1/2", 0), "1")
    assert near(made["gap"](-30, -31, digits=20), "-2.56465620375611e-393")
    assert near(made["mass"](1, 1), "1.77245385090552")
    assert near(made["upper"](-100, 200), "3.63094640800565e-320")


def test_uppergamma_in_a_file_that_stands_alone(cli):
    lines = (DATA / "evaluators/hard_values.py").read_text(encoding="utf-8").splitlines()
    lines = [x for x in lines if not x.startswith('ask_for("mass"')]
    lines.append('ask_for("rooted", uppergamma(a * sqrt(2), sqrt(c)), [c > 0])')
    Path("own.py").write_text("\n".join(lines), encoding="utf-8")
    assert cli("generate own.py --standalone -o out.py").code == 0
    made = runpy.run_path("out.py")
    assert made["rising"](-3, 4) == 0 and near(
        made["rising"]("-1/2", 250), "-2.31059464269035e+488"
    )
    shapes, places = ("-2000", "-100", "-61/2", "-1", "0", "1/3", "40"), ("1e-9", "1", "9", "200")
    for shape, place in product(shapes, places):
        with ctx.workprec(3000):
            size, there = (arb(fmpq(*Fraction(x).as_integer_ratio())) for x in (shape, place))
            right = there.gamma_upper(size), there.sqrt().gamma_upper(size * arb(2).sqrt())
        for name, ball in zip(("upper", "rooted"), right, strict=True):
            assert agree(made[name](shape, place, digits=30), ball.str(40, radius=False), 30)
