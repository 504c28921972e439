"""Any real b, continuous review, the stock levels, and reorder points."""

import csv
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
from oracles import ROOT, agree

import rss_exact
from fuzz import sweep
from rss_exact import cycle_service_level, fill_rate, reorder_point, reorder_policy, simulate

with (ROOT / "tests/data/real-demand-values.csv").open() as stream:
    ROWS = list(csv.DictReader(stream))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["b"])
def test_independent_values(cli, row):
    given, expected = list(row.items())[:5], list(row.items())[5:]
    found = cli("eval --measures --json", *(f"--{name}={x}" for name, x in given)).json
    assert found["certified"]
    assert all(Decimal(found[name]) == Decimal(x) for name, x in expected if x)


def test_a_short_sweep():
    outcomes = [sweep.examine((7, number)) for number in range(60)]
    assert [outcome for outcome in outcomes if outcome[3]] == []
    assert len({method for outcome in outcomes for method in outcome[2]}) == 3


@pytest.mark.parametrize(
    "point", [(0, "0.3", 1, 2), ("0.01", 2, -1, 4), ("40.5", 3, 50, 300), ("0.5", 0, 900, 2)]
)
def test_both_backends(point):
    for name in ("fill_rate", "cycle_service_level", "mean_backlog"):
        one, other = (getattr(rss_exact, name)(*point, 8, backend=x) for x in ("arb", "mpmath"))
        assert agree(one, other, 8)


@pytest.mark.parametrize("point", [("0.4", "1.3", 2, 3), (2, 5, -1, 9), ("2.5", 0, 1, 0)])
def test_the_simulator_confirms_the_stock_levels(point):
    found = simulate(*point, periods=400_000, seed=1)
    for name in ("mean_on_hand", "mean_backlog"):
        (low, high), exact = found[name].interval, getattr(rss_exact, name)(*point)
        assert abs(found[name].value - exact) < high - low < exact / 10


def test_a_tiny_shape_is_as_good_as_none():
    for name in ("fill_rate", "unfilled_fraction", "cycle_service_level", "mean_backlog"):
        function = getattr(rss_exact, name)
        assert agree(function("1e-9000", 1, 2, 3, 30), function(0, 1, 2, 3, 30), 30)
    assert not agree(fill_rate("1e-35", 1, 2, 3, 70), fill_rate(0, 1, 2, 3, 70), 40)


@pytest.mark.parametrize("s", [-2, "1e-9", 4, 70])
@pytest.mark.parametrize("name", ["mean_on_hand", "mean_backlog"])
def test_the_series_of_an_integer_shape_join_the_integrals(name, s):
    beside, at = (getattr(rss_exact, name)(3 + x, "0.5", s, 7, 40) for x in (sweep.BESIDE, 0))
    assert agree(beside, at, 36)


def test_continuous_review_without_a_gap():
    assert agree(rss_exact.unfilled_fraction(0, 0, 2, 0), mpmath.expint(2, 2), 14)
    assert agree(cycle_service_level(0, 1, 2, 0), 1 - mpmath.exp(-2), 14)
    assert rss_exact.mean_undershoot(0, 0) == rss_exact.undershoot_density(0, 0, 1) == 0
    assert rss_exact.mean_backlog(0, 0, 0, 5) == fill_rate(0, 1, 0, 0) == 0
    assert agree(rss_exact.undershoot_density(0, 10**6, 1), mpmath.e1(1), 6)


def test_a_service_level_as_the_target(cli):
    units = "--mean 100 --sd 25 --review 1 --lead-time 0 --q 0 --digits 6"
    assert (
        "s = 144.357\n"
        in cli(f"reorder-point {units} --target 95% --measure cycle_service_level").out
    )
    assert cli(f"reorder-point {units} --target 95").refuses("write 95%")
    found = cli("reorder-point --b 0 --d 0 --q 0 --target .9 --measure cycle_service_level")
    assert found.refuses("jumps")


@pytest.mark.parametrize("measure", ["fill_rate", "cycle_service_level"])
@pytest.mark.parametrize("target", ["1e-9", "0.3", "0.95", "0.999999999999"])
@pytest.mark.parametrize(
    "system", [(0, 2, 3), (0, "0.5", 0), ("0.01", "0.1", 40), (3, 0, 7), ("800.5", 300, 10**9)]
)
def test_the_target_lies_within_a_unit_of_the_last_digit(system, target, measure):
    (b, d, q), function = system, getattr(rss_exact, measure)
    found = reorder_policy(b, d, q, target, 8, measure=measure)
    name, shift = min([("reorder_point", 0), ("order_up_to", q)], key=lambda x: abs(found[x[0]]))
    level = Fraction(mpmath.nstr(found[name], 12))
    below, above = (function(b, d, level + n * abs(level) / 10**8 - shift, q, 30) for n in (-1, 1))
    with mpmath.workdps(40):
        assert below < mpmath.mpf(target) < above


@pytest.mark.parametrize(
    ("system", "target", "root"),
    [
        ((1, 2, 10**6), "0.5", "-499997.5"),
        ((3, 1, 10**9), "0.25", "-749999998.5"),
        (("0.5", 4, 10**6), "0.5", "-499995.625"),
        ((0, 2, 10**6), "0.75", "-249997.625"),
        ((1, 0, 19), "0.95", "0"),
    ],
)
def test_a_root_that_is_all_but_a_round_number(system, target, root):
    assert agree(reorder_point(*system, target, 30), root, 30)


def test_a_root_next_to_zero_keeps_its_digits():
    """For s ≤ 0, β = (S - 2 + v_2(S))/60 and v_2(59) = 61 exp(-59)."""
    assert agree(reorder_point(1, 2, 59, "0.95", 10), -61 * mpmath.exp(-59), 10)


def test_no_result_depends_on_an_earlier_call():
    calls = "[fill_rate(3, '2.51', 4, 1, n, backend='mpmath') for n in (1200, 1440)][1]"
    code = f"from rss_exact import *; print({calls}._mpf_)"
    after = eval(subprocess.check_output([sys.executable, "-c", code]), {"mpz": int})
    assert agree(mpmath.mp.make_mpf(after), fill_rate(3, "2.51", 4, 1, 1440), 1440)


def test_the_largest_default_precision():
    with mpmath.workdps(10_000):
        assert agree(fill_rate(2, 1, 2, 1), fill_rate(2, 1, 2, 1, 10_000), 9_999)
    with mpmath.workdps(10_001), pytest.raises(ValueError, match="mp.dps"):
        fill_rate(2, 1, 2, 1)


@pytest.mark.parametrize("q", [0, 1])
def test_the_simulator_chooses_its_integer_types(monkeypatch, q):
    """As where NumPy's default integer is narrow; here it would overflow within one chunk."""
    import numpy as np

    expected, arange = simulate(2, 1, 2, q, 200_000), np.arange
    monkeypatch.setattr(np, "arange", lambda *ends, dtype=np.int16: arange(*ends, dtype=dtype))
    assert simulate(2, 1, 2, q, 200_000) == expected


def test_a_scale_beyond_doubles():
    usual = {"mean": 1, "sd": 1, "review": 1, "lead_time": 1, "q": 0}
    vast = usual | {"mean": "1e999", "sd": "1e999"}
    found = reorder_point(**vast, target="0.9", digits=20) / mpmath.mpf(10) ** 999
    assert agree(found, reorder_point(**usual, target="0.9", digits=20), 14)
    with pytest.raises(ValueError, match="in doubles"):
        simulate(**vast, s=0)
