"""A verdict is about exactly the statement that is printed."""

import json
import re

import pytest
import sympy
from flint import arb
from oracles import ROOT

from rss_exact import check
from rss_exact.derive import f

TRIALS = ROOT / "tests/data/misleading"


def listed(name):
    return json.loads((TRIALS / name).read_text(encoding="utf-8"))


@pytest.fixture
def verify(cli, tmp_path):
    def run(source, *flags):
        (tmp_path / "own.py").write_text(
            "from rss_exact.derive import *\n" + source, encoding="utf-8"
        )
        return cli("verify own.py --json", *flags).json["claims"][-1]

    return run


def one_claim(*lines, before=""):
    return f"{before}\n@claim('it', 'It')\ndef it():\n" + "".join(f"    {x}\n" for x in lines)


@pytest.mark.long
@pytest.mark.parametrize("case", listed("expected.json"), ids=lambda case: case["file"])
def test_files(cli, case):
    found = {x["id"]: x for x in cli("verify --json", TRIALS / case["file"]).json["claims"]}
    for name, allowed in case["claims"].items():
        assert found[name]["verdict"] in allowed
    for name in case.get("must_assume", ()):
        assert found[name]["verdict"] == "undecided" or found[name]["assumes"]
    for name, words in case.get("never_printed", {}).items():
        assert " ".join(found[name]["statement"].split()) != words and found[name]["notes"]
    for name, words in case.get("never_noted", {}).items():
        assert words not in " ".join(found[name]["notes"])
    for name, words in case.get("never_shown", {}).items():
        assert words not in " ".join(cli("show", name, TRIALS / case["file"]).out.split())


@pytest.mark.parametrize("case", listed("statements.json"), ids=lambda case: case["text"])
def test_statements(case):
    found = check(case["text"], case["where"], model=case.get("model", False))
    assert found.verdict in case["allowed"]
    if "same_as" in case:
        other = check(case["text"], case["same_as"])
        assert (other.verdict, other.conditions) == (found.verdict, found.conditions)


@pytest.mark.parametrize("text", ["x > 2*x + 1", "exp(-x) >= 1", "x == x + 1"])
def test_the_sides_are_as_typed(text):
    left, right = map(arb, check(text).counterexample.enclosures.values())
    assert left < right


@pytest.mark.parametrize(
    "text, one, other, verdict",
    [
        ("x > 0", "x >= y - 1", "x + 1 >= y", "proved"),
        ("y > 0", "y > x - 5", "x - y < 5", "proved"),
        ("x > 0", "x + y < 0", "-x > y", "refuted"),
        ("x > 0", "x + 1 > 0", "-1 < x", "refuted"),
        ("e < 2", "e < 1", "1 > e", "proved"),
        ("x > 2", "x > E", "E < x", "proved"),
    ],
)
def test_a_condition_however_it_is_turned(text, one, other, verdict):
    assert check(text, one).verdict == check(text, other).verdict == verdict


@pytest.mark.parametrize("name", ["infinity", "Inf", "INFTY"])
def test_names_of_infinity(name):
    assert check(f"Integral(exp(-u),(u,0,{name})) == 1").verdict == "proved"
    assert check(f"{name} > 1", f"{name} > 2").verdict == "proved"


@pytest.mark.long
@pytest.mark.parametrize(
    "text, where, verdict",
    [
        ("S == s + q", (), "proved"),
        ("Sum(alpha(j),(j,1,b)) == 1", (), "proved"),
        ("alpha(j) <= 1", (), "proved"),
        ("p(1) == 1 - F(b,q)", (), "proved"),
        ("EK >= 1", "b real", "proved"),
        ("beta >= 0", "b real", "proved"),
        ("ET >= 0", (), "proved"),
        ("beta >= 1/2", (), "refuted"),
        ("s > 0", (), "refuted"),
    ],
)
def test_the_model(text, where, verdict):
    assert check(text, where, model=True).verdict == verdict


def test_the_flag_is_pointed_to(cli):
    assert "--model" in cli("check", "beta <= 1").out
    assert "--model" in cli("check", "alpha(1) <= 1").err
    assert cli("check --model", "beta <= 1").code == 0


def test_a_false_claim_is_refuted_in_spite_of_its_false_lemma(verify):
    lemma = "lemma = calc(x, [x > 0]).eq(2 * x).qed()"
    found = verify(one_claim(lemma, "return calc(x + 1, [x > 0]).ge(x + 2, by=lemma).qed()"))
    assert (found["verdict"], found["statement"]) == ("refuted", "x + 1 ≥ x + 2  for x > 0")
    assert arb(found["counterexample"]["enclosures"]["left"]) == 2
    assert "own.py:5: step 1 of a lemma" in found["notes"][0]


def test_a_refutation_names_what_it_assumes(verify):
    before = "g = function('g', (x,)); law = assume('law', 'L', Equation(g(x), x))"
    found = verify(one_claim("return calc(g(x)).eq(x, by=law).eq(x + 1).qed()", before=before))
    assert (found["verdict"], found["assumes"]) == ("refuted", ["law"])


def test_a_false_lemma_refutes_nothing(verify):
    lemma, before = "lemma = calc(g(x)).eq(x).qed()", "g = function('g', (x,))"
    chain = "return calc(g(x)).eq(x, by=lemma).eq(x + 1).qed()"
    assert verify(one_claim(lemma, chain, before=before))["verdict"] == "undecided"


def test_a_timeout_names_its_step(verify):
    before = "from rss_exact.proof.tactics.reasons import Tactic\ndef spin(*_):\n  while 1: pass"
    chain = "return calc(x).eq(x).eq(x, by=Tactic('spin', spin)).qed()"
    (note,) = verify(one_claim(chain, before=before), "--time-limit", "0.5")["notes"]
    assert "own.py:7: step 2" in note and "time limit" in note


def test_what_is_not_needed_breaks_no_step(verify):
    lemma = "lemma = calc(0, [y > 0]).lt(y).qed()"
    chain = "return calc(2 * x, knowing=[lemma]).eq(x + x, by=[theorem('loss'), interchange]).qed()"
    assert verify(one_claim(lemma, chain))["verdict"] == "proved"


def test_names_are_apart_in_latex_and_in_the_report(cli, tmp_path):
    file = TRIALS / "one_name.py"
    assert r"F\ own" in cli("show own-function", file, "--latex").out
    cli("verify --report page", file)
    page = (tmp_path / "page/index.html").read_text(encoding="utf-8")
    assert any(
        "own" in re.sub("<.*?>", "", formula) for formula in re.findall("<math.*?</math>", page)
    )


STATS = "from rss_exact.stats import *\nN, U = Poisson('N', 1), Uniform('U', 0, 1)\n"


@pytest.mark.parametrize(
    "event, instead",
    [
        ("(N != 0) & (N < 2)", "Ne(N, 0)"),
        ("(N < 2) & (0 != N)", "Ne(0, N)"),
        ("(N == 0) | (N == 1) | (N > 5)", "Eq(N, 0)"),
        ("~(N == 0) & (N < 2)", "Eq(N, 0)"),
        ("(not N == 0) & (N < 2)", "Eq(N, 0)"),
        ("N != 0 and N < 2", "Ne(N, 0)"),
        ("0 != N < 2", "Ne(0, N)"),
        ("(lambda some: some & (N < 2))(N + 1 != 1)", "Ne(N + 1, 1)"),
        ("__import__('sympy').And(N != 0, N < 2)", "Ne(N, 0)"),
        ("(x != 0) & (N < 2)", "Ne(x, 0)"),
        ("(N in (0, 1)) | (N > 5)", "Eq(N, …)"),
        ("N == 0", "Eq(N, 0)"),
    ],
)
def test_pythons_comparison_is_no_event(verify, event, instead):
    found = verify(one_claim(f"return calc(P({event})).eq(2 * exp(-1)).qed()", before=STATS))
    assert found["verdict"] == "undecided"
    assert "in line 7" in found["notes"][0] and f"write {instead}" in found["notes"][0]


def test_but_it_still_compares_formulas(verify):
    lines = (
        "same = N == N; assert same and not (N == U) and ((x != y) & same | False)",
        "assert [z for z in (N, U) if z != N] == [U] and sum(z == x for z in (x, y)) == 1",
        "return calc(x if x in (x, y) else y).eq(x).qed()",
    )
    assert verify(one_claim(*lines, before=STATS))["verdict"] == "proved"


@pytest.mark.parametrize(
    "chain, printed",
    [
        ("calc(P(U > 0, U > 0)).eq(1)", "P(U > 0 given U > 0) = 1  for U ~ Uniform(0, 1)"),
        ("calc(P((U < 0) & (U > 1) | (U < 2))).eq(1)", "P(U < 2 ∨ (U > 1 ∧ U < 0)) = 1"),
        (
            "calc(Integral(E(Gamma('X', u, 1)), (u, 0, 2))).eq(2)",
            "Integral(E(X for X ~ Gamma(u, 1)), (u, 0, 2)) = 2",
        ),
        ("calc(E(Exponential('2', 1))).eq(1)", "E(var_2_own) = 1"),
        ("calc(symbols('x²') * x).eq(x * symbols('x²'))", "x*x_own = x*x_own"),
        ("calc(function('2*g', (x,), body=x)(x)).eq(x)", "var_2_g_own(x) = x"),
    ],
)
def test_a_true_theorem_prints_as_one(verify, chain, printed):
    found = verify(one_claim(f"return {chain}.qed()", before=STATS))
    assert found["verdict"] == "proved" and found["statement"].startswith(printed)


@pytest.mark.parametrize("outcome", ["1 / indicator(high)", "indicator(high) ** -2 * U"])
def test_a_condition_cancels_nothing(verify, outcome):
    before = STATS + "high = U > Rational(1, 2)"
    chain = f"return calc(0 * x + E({outcome}, high)).ge(0).qed()"
    assert verify(one_claim(chain, before=before))["verdict"] == "undecided"


@pytest.mark.parametrize("k", [sympy.Symbol("k", real=True), sympy.Symbol("k", integer=True)])
def test_check_takes_a_relation_as_it_is(k):
    """The sum is 0.998. SymPy would take it for 0, if it were asked to rebuild the Max."""
    half = sympy.S.Half
    larger = sympy.Max(sympy.Sum(f(k, 40), (k, 1, 60)), half, evaluate=False)
    assert check(sympy.Eq(larger, half, evaluate=False)).verdict == "refuted"
    ratio = sympy.Mul(k, 1 / k, evaluate=False)
    assert check(sympy.Eq(ratio, 1, evaluate=False)).verdict == "undecided"


@pytest.mark.parametrize(
    "text",
    [
        "gamma(1/3)*gamma(2/3) == 2*pi/sqrt(3)",
        "binomial(1/2,x)*gamma(x+1)*2*sqrt(pi) == gamma(x-1/2)*sin(pi*(x-1/2))",
    ],
)
def test_what_rests_on_reflection_lists_it(text):
    assert "reflection" in check(text, ["x > 3"] * ("x" in text)).depends_on
