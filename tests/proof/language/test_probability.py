"""Random variables: what is proved, what never is, how it prints, and what sampling finds."""

import pickle
import runpy
from pathlib import Path

import pytest
from oracles import ROOT, agree

from rss_exact import derivation, derive, evaluate, stats, theorem
from rss_exact.derive import Eq, Max, Sum, Whole, a, c, calc, k, n, q, symbols, v, x, y
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.language.conditions import context
from rss_exact.proof.language.translation import read_conditions, read_term, write
from rss_exact.proof.tactics.working_out import evaluate as evaluate_term
from rss_exact.stats import (
    Bernoulli, Binomial, E, Exponential, Gamma, Geometric, Normal, P, Poisson, Uniform,
)  # fmt: skip
from rss_exact.values.sampling import estimates

TRIALS = ROOT / "tests/data/random_variables"
r, lam, mu, sigma, h, theta = symbols("r lam mu sigma h theta")
X, Y = Gamma("X", a, 1), Gamma("Y", c, 1)
NAMES = {
    **vars(derive), **vars(stats), "r": r, "lam": lam, "mu": mu, "sigma": sigma, "h": h,
    "X": X, "Y": Y, "Z": Gamma("Z", derive.d, 1), "T": Gamma("T", a, theta),
    "T2": Gamma("T2", c, theta), "D": Exponential("D", lam), "D2": Exponential("D2", mu),
    "U": Uniform("U", x, y), "N": Poisson("N", lam), "B": Bernoulli("B", r),
    "K": Binomial("K", n, r), "G": Geometric("G", r), "W": Normal("W", mu, sigma),
    "W2": Normal("W2", 0, 1), "chance": [r >= 0, r <= 1], "count": [Whole(n), n >= 0],
}  # fmt: skip


def proved(line):
    left, step, right, given = (part.strip() for part in line.split(";"))
    chain = calc(eval(left, NAMES), eval(f"[{given}]", NAMES))
    return getattr(chain, step)(eval(right, NAMES)).qed()


@pytest.mark.parametrize(
    "line", (ROOT / "tests/data/statements/expectations.txt").read_text().splitlines()
)
def test_textbook_steps_need_no_reason(line):
    assert proved(line).rule != "assume"


@pytest.mark.parametrize(
    "line",
    [
        "E(X); eq; a; ",
        "E(1/X); gt; 0; a > 0",
        "E(T); eq; a*theta; a > 0",
        "E(B); eq; r; r >= 0",
        "E(K); eq; n*r; *chance, n >= 0",
        "E(U); eq; (x + y)/2; x <= y",
        "E(W); eq; mu; sigma >= 0",
        "E(G); eq; 1/r; *chance",
        "E(Gamma('Q', W2, 1)); eq; 0; ",
        "E(W2*exp(X**2)); eq; 0; a > 0",
        "E((2*Bernoulli('A', Rational(1, 2)) - 1)/X); eq; 0; a > 0",
        "E(Normal('Q', 0, exp(2*X))); eq; 0; a > 0",
        "E(exp(t*X)); eq; (1 - t)**-a; a > 0, t <= 1",
        "P(X < 0, X < 0); eq; 1; a > 0",
        "E(N, N > 0); eq; lam/(1 - exp(-lam)); lam >= 0",
        "P(N < n); eq; P(N <= n); lam > 0, *count",
        "P(X < x); eq; F(a, x); a >= 0",
        "variance(X + Gamma('X', a, 1)); eq; 2*a; a > 0",
    ],
)
def test_never_proved(line):
    with pytest.raises(Rejected):
        proved(line)


def test_the_trials(cli):
    assert cli("generate -o out.py", TRIALS / "expectations.py").code == 0
    found = cli("verify --sample --json", TRIALS / "expectations.py")
    assert found.code == 0 and found.json["warnings"] == [] and "sampled: 11" in found.err
    loss = runpy.run_path("out.py")["normal_shortage"](100, 25, 175, digits=30)
    assert agree(loss, "0.00955385792619308989117270983340", 30)
    assert cli("verify --json", TRIALS / "never_proved.py").json["totals"]["proved"] == 0


def test_misuse_is_named():
    with pytest.raises(ValueError, match="X has two laws"):
        calc(E(X), [a > 0]).eq(E(Gamma("X", a, 2)) / 2).qed()
    with pytest.raises(Rejected, match="X stands outside"):
        calc(X, [a > 0]).eq(X).qed()
    with pytest.raises(Rejected, match="bound inside"):
        calc(E(Sum(Gamma("X", k, 1), (k, 1, 2)))).eq(3).qed()
    with pytest.raises(ValueError, match="Eq"):
        P(X == 1)
    assert not {"E", "P"} & {*derive.__all__}


def test_a_lemma_serves_at_other_parameters():
    law = derive.Equation(E(derive.gamma(X + 1) ** -x), q, [a > 0, x > 0]).assumed()
    other = E(derive.gamma(Gamma("X", 2 * c, 1) + 1) ** -y)
    assert calc(other, [c > 0, y > 0]).eq(q, by=law).qed().rhs == q


def test_a_statement_prints_with_its_laws():
    found = calc(E(Max(X - x, 0)), [a > 0]).eq(v(a, x)).qed()
    assert repr(found) == "E(Max(0, X - x)) = v(a, x)  for a > 0, X ~ Gamma(a, 1)"
    assert r"X \sim \operatorname{Gamma}(a, 1)" in found._repr_latex_()
    assert "Y ~ Gamma(b, 1)" in repr(derivation("p-meaning"))
    assert "X_own ~" in repr(calc(E(X) - symbols("X"), [a > 0]).eq(a - symbols("X")).qed())


def test_the_conditional_densities():
    assert "\n  h_k(u) = " in repr(derivation("3.5"))
    stated = theorem("3.5")[1]
    chain = calc(derive.h_k(k, derive.u), stated.conditions, [theorem("p-sign")[0]])
    assert chain.eq(stated.rhs, by=stated).qed().statement == Eq(chain.start, stated.rhs)


def test_sampling_catches_a_wrong_model_and_changes_no_verdict(cli):
    lines = [
        "from rss_exact.derive import *; from rss_exact.stats import *",
        "X, Y = Gamma('X', a, 1), Gamma('Y', c, 1)",
        "both, given = P(X + Y <= x), [a > 0, c > 0]",
        "assume('wrong', 'W', Equation(both, F(a, x) * F(c, x), given))",
        "assume('right', 'R', Inequality(both, F(a, x) * F(c, x), given))",
    ]
    Path("model.py").write_text("\n".join(lines))
    plain, sampled, again = (
        cli(f"verify model.py --json {x}") for x in ("", "--sample", "--sample")
    )
    assert (plain.code, plain.json["claims"]) == (sampled.code, sampled.json["claims"])
    assert [x.split()[0] for x in sampled.json["warnings"]] == ["wrong"] and sampled == again


def test_any_law_prints_as_such_and_has_no_number(cli):
    D = stats.Distribution("D", mean=mu, left=0)
    found = calc(E(2 * D), [mu >= 0]).eq(2 * mu).qed()
    assert repr(found).endswith("D ~ Distribution(mean=mu, left=0) (any such law)")
    assert "any such law" in found._repr_latex_()
    assert pickle.loads(pickle.dumps(D)) == D != stats.Distribution("D", mean=mu, right=0)
    assert evaluate(E(2 * D), mu=3) == 6
    with pytest.raises(ValueError):
        evaluate(E(Max(D - 1, 0)), mu=3)


@pytest.mark.parametrize(
    "make",
    [
        lambda: stats.Distribution("D", std=1),
        lambda: stats.Distribution("D", 1, 2),
        lambda: stats.Distribution("D", average=1),
        lambda: stats.FiniteRV("L", [1, 2]),
        lambda: stats.FiniteRV("L", {}),
        lambda: stats.Die("D", 6, 6),
        lambda: stats.LogNormal(0, 1),
    ],
)
def test_a_law_that_is_ill_stated(make):
    with pytest.raises(ValueError, match="takes|name first"):
        make()


def test_sampling_tries_unlike_laws(cli):
    lines = [
        "from rss_exact.derive import *; from rss_exact.stats import *",
        "D = Distribution('D', mean=a, std=c)",
        "assume('median', 'M', Equation(P(D > a), Rational(1, 2), [c > 0]))",
        "assume('spread', 'S', Inequality(E(Abs(D - a)), c, [c > 0]))",
    ]
    Path("model.py").write_text("\n".join(lines))
    (warning,) = cli("verify model.py --json --sample").json["warnings"]
    assert warning.startswith("median") and "D on two points" in warning


@pytest.mark.long
def test_a_counterexample_in_a_file_names_its_law(cli):
    Path("mine.py").write_text(
        "from rss_exact.derive import *; from rss_exact.stats import *\n"
        "D = Distribution('D', mean=a, std=c)\n"
        "g = function('g', (a, c), given=[c > 0], body=E(Max(D - a, 0)))\n"
        "@claim('it', 'It')\ndef it():\n    return calc(g(2 * a, c), [c > 0]).le(c / 3).qed()\n"
    )
    (claim,) = cli("verify mine.py --json").json["claims"]
    assert claim["verdict"] == "refuted" and "FiniteRV" in claim["counterexample"]["values"]["D"]


@pytest.mark.long
def test_a_counterexample_names_each_law_of_one_variable(cli):
    Path("mine.py").write_text(
        "from rss_exact.derive import *; from rss_exact.stats import *\n"
        "D = Distribution('D', mean=a, std=c)\n"
        "g = function('g', (a, c), given=[c > 0], body=E(Max(D, 0)))\n"
        "@claim('it', 'It')\ndef it():\n    return calc(g(2, 1)).le(g(1, 1)).qed()\n"
    )
    (claim,) = cli("verify mine.py --json").json["claims"]
    laws = claim["counterexample"]["values"]
    assert laws.keys() == {"D(mean=1, std=1)", "D(mean=2, std=1)"} and len({*laws.values()}) == 2


def test_a_side_with_the_range_of_a_law_can_be_written():
    found = evaluate_term(
        read_term(E(derive.sin(X**3) * Y)), context(read_conditions([a > 0, c > 0]))
    )
    assert write(found.rhs).free_symbols == {a, c}


def test_an_inequality_between_means_serves_at_other_values():
    D = stats.Distribution("D", mean=mu, std=sigma)
    guess = derive.Inequality(E(Max(D - x, 0) ** 2), h * x, [sigma > 0]).assumed()
    chain = calc(2 * E(Max(D - mu - y, 0) ** 2), [sigma > 0])
    assert chain.le(2 * h * (mu + y), by=guess).qed().rhs == 2 * h * (mu + y)


def test_sampling_does_not_let_the_error_of_an_inner_mean_break_a_tie():
    L = stats.FiniteRV("L", {0: 0.5, 2: 0.5})
    assert list(estimates(Eq(P(abs(L - E(L)) >= 1), 1), [])) == []
    assert not next(estimates(Eq(P(E(L) < L), derive.Rational(1, 2)), [])).contradicts("==")


def test_no_evaluator_is_made_of_an_open_law(cli):
    Path("mine.py").write_text(
        "from rss_exact.derive import *; from rss_exact.stats import *\n"
        "D = Distribution('D', mean=a)\n@claim('it', 'It')\ndef it():\n"
        "    return calc(E(Max(x - D, 0))).eq(E(Max(D - x, 0)) + x - a).qed()\nevaluator('g', it)"
    )
    assert cli("generate mine.py").refuses("a Distribution leaves it open")


def test_a_small_shape_is_drawn_without_an_atom():
    (found,) = estimates(Eq(P(Gamma("T", derive.Rational(1, 1000), 1) > 0), 1), [])
    assert found.left == 1
