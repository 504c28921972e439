"""The simulator against exact values, and against Appendix A one period at a time."""

from fractions import Fraction

import numpy as np
import pytest
from oracles import REFERENCE
from scipy.integrate import quad

import rss_exact
from rss_exact import simulate
from rss_exact.values import simulation
from rss_exact.values.case import case

REAL_ROWS = [row for row in REFERENCE if "." in row["b"]]


def near(estimate, exact):
    """Within twice the half-width of the 95% interval: about four standard errors."""
    low, high = estimate.interval
    return abs(estimate.value - float(exact)) <= high - low < 0.03 * float(exact)


@pytest.mark.parametrize("row", REAL_ROWS, ids=lambda row: row["b"])
def test_the_real_reference_rows(row):
    found = simulate(*(row[x] for x in "bdsq"), periods=4 * 10**6)
    for name in ("fill_rate", "expected_shortage", "expected_cycle_length"):
        assert near(found[name], row[name])


@pytest.mark.parametrize(
    "point",
    [
        pytest.param((3, 0, 2, 4), id="no lead time"),
        pytest.param((2, 7, 9, 3), id="L > R"),
        pytest.param(("0.1", "0.3", 1, 1), id="a delivery on a review"),
        pytest.param(("2.5", "1.5", 4, 0), id="an order every period"),
    ],
)
def test_every_measure(point):
    b, _, _, q = point
    for name, estimate in simulate(*point, periods=4 * 10**6).items():
        of_cycle = name in ("expected_cycle_length", "mean_undershoot")
        assert near(estimate, getattr(rss_exact, name)(*((b, q) if of_cycle else point)))


@pytest.mark.parametrize("b", [3, Fraction(5, 2)])
def test_the_undershoot_has_its_density(b):
    found = simulation.cycles(case(b, 0, 0, 2), 10**6, np.random.default_rng(0))
    undershoots = np.concatenate([part.demand - 2 for part in found])
    for low, high in ((0.25, 1), (1, 2), (2, 5)):
        exact = quad(lambda u: rss_exact.undershoot_density(b, 2, u), low, high)[0]
        assert np.mean((low < undershoots) & (undershoots < high)) == pytest.approx(exact, abs=2e-3)


def test_it_is_appendix_a():
    b, d, s, q, m, periods = 2, 5, 6, 3, 2, 20_000
    random = np.random.default_rng(7)
    draws = [[random.standard_gamma(1.0, size) for _ in "xy"] for size in (m, periods)]
    x, y = map(np.concatenate, zip(*draws, strict=True))
    z, position, shortage = x + y, s + q, 0
    for i in range(periods):
        order = s + q - position if position < s else 0
        before = position - z[i : i + m].sum() - x[i + m]
        shortage += max(-before, 0) - max(-before - order, 0)
        position += order - z[i]
    found = simulate(b, d, s, q, periods, seed=7)["fill_rate"].value
    assert found == pytest.approx(1 - shortage / z[:periods].sum(), abs=1e-10)


@pytest.mark.long
@pytest.mark.parametrize("point", [("0.5", "1.3", 2, 3), ("2.5", "0.7", -1, 6), (1, 10, 12, 1)])
def test_the_intervals_cover_95_percent(point, record_property):
    exact = rss_exact.fill_rate(*point)
    intervals = [simulate(*point, 50_000, seed)["fill_rate"].interval for seed in range(200)]
    covered = sum(low <= exact <= high for low, high in intervals)
    record_property("covered", covered)
    assert 181 <= covered <= 198


def test_the_seed_decides(cli):
    runs = [cli("simulate --b 2 --d 1 --s 2 --q 1 --json --seed", seed).json for seed in (1, 1, 2)]
    assert runs[0] == runs[1] and runs[0]["fill_rate"] != runs[2]["fill_rate"]


def test_a_rare_shortage_gets_no_interval():
    assert simulate(2, 1, 40, 1, periods=10**5)["fill_rate"] == (1.0, None)


def test_refusals(cli):
    assert cli("simulate --b 0 --d 1 --s 2 --q 1").refuses("b > 0")
    assert cli("simulate --b 1 --d 1 --s 2 --q 1000 --periods 10").refuses("no order")
