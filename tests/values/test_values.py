"""The evaluators against independent values, at the edges and in the far tails."""

import doctest
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from importlib import import_module

import flint
import mpmath
import pytest
from oracles import REFERENCE, agree, loss, real

import rss_exact
from rss_exact import (
    cycle_service_level, enclosure, expected_cycle_length, expected_shortage, fill_rate,
    mean_undershoot, undershoot_density, unfilled_fraction,
)  # fmt: skip

UNITS = {"mean": 100, "sd": 25, "review": 1, "lead_time": 0}


@pytest.mark.parametrize("backend", ["arb", "mpmath"])
@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: ",".join(row[x] for x in "bdsq"))
def test_reference_rows(cli, row, backend):
    options = " ".join(f"--{name} {row[name]}" for name in ("b", "d", "s", "q", "digits"))
    found = cli(f"eval {options} --backend {backend} --json").json
    assert found["certified"] is (backend == "arb")
    for name in ("fill_rate", "expected_shortage", "expected_cycle_length"):
        assert found[name] == row[name]


def by_the_formula(b, d, s, q):
    """(3.6) and (6.7) term by term. The caller's precision must cover the cancellation."""
    x = real(q)
    counts = {j: range(b - j, int(3 * q) + mpmath.mp.dps, b) for j in range(1, b + 1)}
    alpha = {j: sum(x**n / mpmath.factorial(n) for n in counts[j]) / mpmath.exp(x) for j in counts}
    shortage = sum(alpha[j] * loss(d + j, s) for j in alpha) - loss(d, s + q)
    return shortage, shortage / (x + sum(j * alpha[j] for j in alpha))


TINY = Fraction(1, 10**60)


@pytest.mark.parametrize("backend", ["arb", "mpmath"])
@pytest.mark.parametrize(
    "point",
    [
        pytest.param((3, 2, 2330, 5), id="E(T) near 1e-1000"),
        pytest.param((2, 330, 3, 1), id="β near 1e-500"),
        pytest.param((3, 2, 1, TINY), id="q near 0"),
        pytest.param((3, TINY, 1, 2), id="d near 0"),
        pytest.param((3, 2, TINY - 2, 2), id="S near 0"),
        pytest.param((3, 0, TINY, TINY), id="all near 0"),
        pytest.param((40, 1, 1, Fraction(1, 1000)), id="weights far apart"),
    ],
)
def test_relative_accuracy(point, backend):
    with mpmath.workdps(700 if point[1] > 100 else 250):
        shortage, unfilled = by_the_formula(*point)
        filled = 1 - unfilled
    assert agree(expected_shortage(*point, 40, backend=backend), shortage, 40)
    assert agree(unfilled_fraction(*point, 40, backend=backend), unfilled, 40)
    assert agree(fill_rate(*point, 40, backend=backend), filled, 40)


@pytest.mark.parametrize("backend", ["arb", "mpmath"])
@pytest.mark.parametrize(
    "point", [(3, 2, -5, 5), (3, 0, -9, 4), ("0.001", "1.5", -9000, 9000), (2, 1, 0, 0)]
)
def test_nothing_is_served_without_stock(point, backend):
    assert fill_rate(*point, 1000, backend=backend) == 0
    assert unfilled_fraction(*point, 30, backend=backend) == 1


def test_a_rounding_tie_ends(cli):
    """At b = 1, E(K) = 1 + q."""
    found = cli("eval --b 1 --d 0 --s 1 --q 0.25 --digits 2 --json").json
    assert found["expected_cycle_length"] in ("1.2", "1.3")


def test_ten_thousand_digits(cli):
    found = cli("eval --b 1 --d 0 --s 2 --q 1 --digits 10000 --json").json["fill_rate"]
    with mpmath.workdps(10_020):
        assert found == mpmath.nstr(1 - mpmath.exp(-2) / 2, 10_000, strip_zeros=False)


def test_the_largest_q():
    """The weights have settled at 1/b, to within exp(-q/6)."""
    assert agree(expected_cycle_length(10, 10**9, 50), "100000000.55", 50)


@pytest.mark.parametrize("b", ["1.99999999999999999999", "2.00000000000000000001"])
@pytest.mark.parametrize("quantity", [fill_rate, expected_shortage, cycle_service_level])
def test_a_real_b_joins_an_integer_one(quantity, b):
    near, at = quantity(b, 1, 2, 1, 30), quantity(2, 1, 2, 1, 30)
    assert agree(near, at, 19) and not agree(near, at, 23)


@pytest.mark.parametrize("b", [3, "2.5"])
def test_the_undershoot_density_has_mass_one_and_its_mean(b):
    def moment(power):
        pieces = [0, 1, 2, 4, 7]  # u = t², for a smooth integrand
        integrand = lambda t: 2 * t ** (2 * power + 1) * undershoot_density(b, 2, t * t)  # noqa: E731
        return mpmath.quad(integrand, pieces, method="gauss-legendre", maxdegree=3)

    assert agree(moment(0), 1, 8)
    assert agree(moment(1), mean_undershoot(b, 2), 8)


def test_continuous_review(cli):
    """The value is from mpmath's quadrature of ∂v_d/∂d against the renewal measure."""
    found = cli("eval --b 0 --d 1 --s 2 --q 1 --digits 16 --json").json
    assert found["fill_rate"] == "0.8445840338354977"
    assert found["expected_cycle_length"] == "inf"
    assert found["certified"] is True and "assuming limit-rates" in found["status"]
    assert enclosure("fill_rate", b=0, d=1, s=2, q=1).str(9, radius=False) == "0.844584034"


def test_real_units(cli):
    options = "--mean 100 --sd 25 --review 1 --lead-time 0 --s 145 --q 0 --digits 6"
    assert "β = 0.993295\n" in cli(f"eval {options}").out


def test_results_are_in_units_of_stock():
    """These units make b = 16 and the scale 6.25."""
    in_stock = expected_shortage(s=125, q=25, digits=30, **UNITS)
    with mpmath.workdps(40):
        assert agree(in_stock, expected_shortage(16, 0, 20, 4) * 6.25, 30)
        assert agree(mean_undershoot(q=25, **UNITS), mean_undershoot(16, 4) * 6.25, 30)
        density = undershoot_density(q=25, u=50, **UNITS)
        assert agree(density, undershoot_density(16, 4, 8) / 6.25, 30)
        point = rss_exact.reorder_point(q=25, target="0.9", **UNITS)
        assert agree(point, rss_exact.reorder_point(16, 0, 4, "0.9") * 6.25, 30)


def test_the_default_precision_is_mpmaths():
    with mpmath.workdps(50):
        assert str(fill_rate(2, 1, 2, 1)) == REFERENCE[0]["fill_rate"]


@pytest.mark.parametrize("backend", ["arb", "mpmath"])
def test_threads_at_different_precisions(backend):
    jobs = [(b, digits) for b in range(2, 12) for digits in (5, 300, 20, 150)]
    before = mpmath.mp.prec, mpmath.iv.prec, flint.ctx.prec

    def run(job):
        return fill_rate(job[0], "1.5", 7, 3, job[1], backend=backend)

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(run, jobs)) == list(map(run, jobs))
    assert (mpmath.mp.prec, mpmath.iv.prec, flint.ctx.prec) == before


@pytest.mark.parametrize(
    "module", ["api", "values.closed_forms", "values.simulation", "proof.identities.checking"]
)
def test_docstring_examples(module):
    failed, attempted = doctest.testmod(import_module(f"rss_exact.{module}"))
    assert attempted and not failed
