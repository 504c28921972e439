"""Files as a new user writes them: they pass unchanged, and their evaluators are right."""

import re
import runpy
from pathlib import Path

import mpmath
import pytest
from mpmath import diff, exp, inf, mpf, quad
from oracles import ROOT, agree, loss

import rss_exact
from rss_exact import derive, stats
from rss_exact.proof.language.printing import text
from rss_exact.proof.theory import paper

FILES = ROOT / "tests/data/derivations"


def density(a, x):
    return x ** (a - 1) * exp(-x) / mpmath.gamma(a)


def tail(a, x):
    return mpmath.gammainc(a, x, regularized=True)


def v(a, x):
    return a * tail(a + 1, x) - x * tail(a, x)


def mixed(term):
    """Over the weights α_j of b = 3, q = 2."""
    counts = ((3 - n % 3, exp(-2) * mpf(2) ** n / mpmath.factorial(n)) for n in range(60))
    return sum(weight * term(j) for j, weight in counts)


def rate(s):
    return 1 - (mixed(lambda j: v(1 + j, s)) - v(1, s + 2)) / (2 + mixed(lambda j: j))


SYSTEM, CYCLE = {"b": 3, "d": 1, "s": 4, "q": 2}, {"b": 3, "q": 2}
# file: {evaluator: (its arguments, its value by other means)}
EXPECTED = {
    "backlog_before_delivery": {
        "backlog": (SYSTEM, lambda: mixed(lambda j: v(1 + j, 4))),
        "on_hand": (SYSTEM, lambda: mixed(lambda j: v(1 + j, 4) + 3 - j)),
    },
    "fixed_batches": {
        "fill_rate_nQ": (
            {"b": 2, "d": 1, "s": 3, "Q": 2},
            lambda: 1 - quad(lambda y: v(3, y) - v(1, y), [3, 5]) / 4,
        )
    },
    "positive_demand": {},
    "slope_of_fill_rate": {"fill_rate_slope": (SYSTEM, lambda: diff(rate, 4))},
    "undershoot_moments": {
        "undershoot_second_moment": (CYCLE, lambda: mixed(lambda j: j * j + j)),
        "undershoot_variance": (CYCLE, lambda: mixed(lambda j: j * j + j) - mixed(int) ** 2),
    },
    "base_stock": {
        "base_stock_fill_rate": (
            {"b": "1/4", "d": "1/8", "s": 2, "q": 0},
            lambda: 1 - 4 * (loss("3/8", 2) - loss("1/8", 2)),
        )
    },
    "bounds": {},
    "erlang_two": {"erlang_undershoot": ({"b": 2, "q": 1}, lambda: (3 + exp(-2)) / 2)},
    "newsvendor": {
        "newsvendor_cost": ({"a": 2, "x": 3, "h": 1, "r": 9}, lambda: 1 + 10 * loss(2, 3))
    },
    "poisson_base_stock": {"poisson_backorders": ({"n": 1, "mu": 2}, lambda: 1 + exp(-2))},
    "random_lead_time": {
        "mixed_shortage": (
            {**CYCLE, "s": 4, "n": 2, "shape": [1, "5/2"], "weight": ["1/4", "3/4"]},
            lambda: sum(
                w * (mixed(lambda j, d=d: v(d + j, 4)) - v(d, 6))
                for d, w in ((1, 0.25), (mpf(2.5), 0.75))
            ),
        )
    },
    "reorder_quantity": {
        "rq_backorders": ({"d": 2, "r": 1, "Q": 3}, lambda: quad(lambda y: v(2, y), [1, 4]) / 3)
    },
    "service_slope": {"service_slope": (SYSTEM, lambda: mixed(lambda j: density(1 + j, 4)))},
    "two_echelons": {
        "store_backorders": (
            {"a": "1/2", "c": 2, "w": 1, "x": 2},
            lambda: (
                (1 - tail(0.5, 1)) * v(2, 2)
                + quad(lambda u: density(mpf(0.5), u) * v(2, 3 - u), [1, 3])
                + quad(lambda u: density(mpf(0.5), u) * (u - 1), [3, 20, inf])
            ),
        )
    },
    "undershoot_transform": {
        "undershoot_transform": ({**CYCLE, "t": 1}, lambda: mixed(lambda j: mpf(2) ** -j))
    },
}


@pytest.mark.long
@pytest.mark.parametrize("path", sorted(FILES.glob("*.py")), ids=lambda path: path.stem)
def test_a_file_and_its_evaluators(cli, path):
    assert cli("verify", path).code == 0
    assert not EXPECTED[path.stem] or cli("generate -o out.py", path).code == 0
    for name, (arguments, truth) in EXPECTED[path.stem].items():
        with mpmath.workdps(30):
            assert agree(runpy.run_path("out.py")[name](**arguments, digits=25), truth(), 20)


def test_every_printed_name_can_be_imported():
    claims = [x for x in paper().claims.values() if x.id != "def-any-law"]  # it is about our Q
    printed = " ".join(repr(e) for claim in claims for e in claim.theorems)
    for claim in claims:
        chains = rss_exact.derivation(claim.id).chains
        printed += " ".join(f" {text(line.target)}" for chain in chains for line in chain.lines)
    words = {"for", "integer", "any", "such", "law", "mean", "std", "left"}
    names = set(re.findall(r"[A-Za-z]\w*", printed)) - words - {*"DXYZ", "mu", "sigma"}
    assert names <= {*derive.__all__, *stats.__all__}


def notes(cli, chain, *options):
    Path("mine.py").write_text(
        f"from rss_exact.derive import *\n@claim('it', 'It')\ndef it():\n    return {chain}.qed()"
    )
    return " ".join(cli("verify mine.py --json", *options).json["claims"][0]["notes"])


def test_a_failure_names_the_condition_or_the_lemma(cli):
    assert "holds where x ≥ 0" in notes(cli, "calc(F(1, x)).eq(1 - exp(-x))").replace(">", "≥")
    scaled = "calc(beta_theta(theta * s, theta * q), [*REAL_B, theta > 0]).eq(beta)"
    assert 'theorem("safety-factor")' in notes(cli, scaled)


def test_each_claim_has_a_time_limit(cli):
    assert "time limit of 0.2 s" in notes(cli, "sum(1 for _ in iter(int, 1))", "--time-limit", 0.2)


def test_a_needless_reason_is_no_error(cli):
    assert notes(cli, "calc(2 * x).eq(x + x, by=[theorem('3.6'), integrate, split(u, 1)])") == ""


def test_lemmas(cli):
    found = cli("lemmas surplus").out
    assert "loss-order:" in found and "for a ≥ 0" in found and "def-f:" not in found
    assert "3.6" in {lemma["id"] for lemma in cli("lemmas shortage --json").json["lemmas"]}
