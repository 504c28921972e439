"""The analysis that papers take for granted: erf, limits, substitution, trigonometry, bounds."""

import json
import runpy

import pytest
from oracles import ROOT, agree

from rss_exact import check

DATA = ROOT / "tests/data"
TRUE = [
    line.split("|")
    for line in (DATA / "statements/analysis.txt").read_text(encoding="utf-8").splitlines()
]


@pytest.mark.long
@pytest.mark.parametrize("case", TRUE, ids=lambda case: case[0])
def test_proved(case):
    assert check(case[0], case[1:], time_limit=60).verdict == "proved"


@pytest.mark.long
def test_statements_from_other_collections():
    cases = json.loads((DATA / "statements/collections.json").read_text(encoding="utf-8"))
    found = [check(case["text"], case["where"], time_limit=60) for case in cases]
    assert sum(x.verdict == "proved" for x in found) >= 44
    assert not [x for x in found if x.verdict == "refuted" or "time limit" in (x.reason or "")]


@pytest.mark.parametrize(
    "text",
    [
        "0*Limit(sin(1/x),x,0) == 0",
        "Limit(Abs(x)/x,x,0) == 1",
        "Limit(1/x,x,0,'+') > 0",
        "Limit(sqrt(x),x,0) == 0",
        "Limit(Integral(x*exp(-x*u),(u,0,oo)),x,0,'+') == 0",
        "0*diff(Sum(sin(k^2*x)/k^2,(k,1,oo)),x) == 0",
        "uppergamma(-a,0) > 0",
        "cos(x) > cos(2*x)",
        "2^n >= n^2",
        "factorial(n) < n^n",
        "sin(x) >= 2*x/pi",
        "atan(tan(3)) == 3",
        "atan(2) + atan(3) == -pi/4",
        "sqrt(3-2*sqrt(2)) == 1-sqrt(2)",
        "gamma(x)*gamma(1-x) == pi/sin(pi*x)",
    ],
)
def test_never_proved(text):
    assert check(text).verdict != "proved"


@pytest.mark.long
@pytest.mark.parametrize("path", sorted(DATA.glob("drafts/*.py")), ids=lambda path: path.stem)
def test_first_drafts(cli, path):
    assert cli("verify --time-limit 90", path).code == 0
    if "evaluator(" in path.read_text(encoding="utf-8"):
        assert cli("generate -o out.py", path).code == 0


def test_a_normal_loss_is_right_in_both_tails(cli):
    assert cli("generate -o out.py", DATA / "drafts/lognormal_loss.py").code == 0
    loss = runpy.run_path("out.py")["lognormal_loss"]
    assert agree(loss(1, "1/2", 4, digits=30), "0.329714338050786100883000266241", 30)
    assert 0 < loss(0, "1/10", 10**6) < 1e-300 and agree(
        loss(0, 2, "1e-90", digits=20), "7.38905609893065", 15
    )


def test_a_shape_next_to_a_pole_does_not_stall():
    found = check("uppergamma(10^90*(exp(1)^2-exp(2))-1, 8) > 0")
    assert found.verdict == "proved"


@pytest.mark.long
@pytest.mark.parametrize(
    ("draft", "name", "arguments", "value"),
    [
        ("bullwhip", "bullwhip_ratio", (10, 2, "1/2", 3, 4), "3.4609375"),
        ("weibull_loss_unaided", "weibull_loss", ("3/2", 10, "25/2"), "1.267845637416132414109827"),
        ("weights_three_and_four", "weight_at_three", (2, "5/2"), "0.348972697466868313353414989"),
        ("compound_bernoulli", "cb_loss", (5, "3/10", "3/2", 3), "0.576052670316806272176478765"),
        (
            "silver_bischak",
            "normal_fill_rate",
            (100, 25, 1, 2, 330),
            "0.937385769474038008176912435",
        ),
        ("rq_backorders", "rq_backorders", ("5/2", 2, 4, 3), "1.068338835101777802062054478"),
        ("scarf_bound", "worst_shortage", (100, 25, 130), "4.525624189766635985324306839"),
    ],
)
def test_the_evaluator_of_a_draft(cli, draft, name, arguments, value):
    assert cli("generate -o out.py", DATA / f"drafts/{draft}.py").code == 0
    assert agree(runpy.run_path("out.py")[name](*arguments, digits=30), value, 24)
