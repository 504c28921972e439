"""What is proved, on what it rests, and whether it is also true at sample points."""

import ast
from math import inf

import pytest
import sympy
from oracles import ROOT, agree, loss

from rss_exact import derivation, theorem
from rss_exact.derive import EK, ET, F, Rational, Sum, a, alpha, beta, f, j, q, v, x
from rss_exact.proof.claims.dependencies import foundations
from rss_exact.proof.claims.verdicts import judge
from rss_exact.proof.instances import counterexamples
from rss_exact.proof.instances.counterexamples import refute
from rss_exact.proof.instances.vacuity import has_witness
from rss_exact.proof.kernel.facts import Context
from rss_exact.proof.kernel.terms import equal, number, symbol
from rss_exact.proof.theory import paper

CLAIMS = list(paper().claims.values())
TEXTBOOK = {"gamma-step", "euler-gamma", "euler-beta"}
DEFINITIONS = {"def-f", "def-F", "def-v", "def-p", "def-h"}


def test_the_main_result_rests_on_the_model_and_on_textbook_facts_only():
    assert {claim.id for claim in foundations(theorem("6.7"))} == {
        "2.1", "2.2", "2.3", *DEFINITIONS, *TEXTBOOK,
    }  # fmt: skip


def test_the_proof_follows_the_route_of_the_paper():
    for claim_id, premise in (("6.7", "3.6"), ("3.6", "3.5"), ("3.6", "3.5-k1"), ("3.5", "g")):
        assert premise in judge(theorem(claim_id)).depends_on


def test_the_main_result_has_its_widest_range():
    assert repr(theorem("3.6").theorems[0]).endswith("for b integer, b ≥ 1, d ≥ 0, q ≥ 0")


@pytest.mark.long
@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_no_theorem_is_vacuous_or_false_at_sample_points(claim, monkeypatch):
    monkeypatch.setattr(counterexamples, "MOST_SLOW_POINTS", 4)
    for found in (e.fact for e in claim.theorems):
        assert has_witness(given := Context(found.conditions))
        assert refute(found.statement, given, tries=12, seconds=inf) is None


def test_a_large_shape_does_not_stall_the_search_for_a_counterexample():
    """At b = 1000 it meets (1 - w)**1000, whose monomials are too many to multiply in pairs."""
    found = theorem("real-parts").theorems[0].fact
    large = {symbol("b"): number(1000), symbol("d"): number(3), symbol("k"): number(1)}
    large |= {symbol("q"): number(1, 2), symbol("s"): number(1, 2)}
    assert refute(equal(found.lhs, found.rhs + 1).at(large), Context(frozenset()))


@pytest.mark.parametrize("name", ["loss", "3.4", "6.5", "3.6", "alpha-finite", "cycle-demand"])
def test_the_sample_points_would_show_an_error(name):
    found = theorem(name).theorems[0].fact
    wrong = equal(found.lhs, found.rhs + number(1, 10**12))
    assert refute(wrong, Context(found.conditions), tries=4)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "derivations").rglob("[a-z]*.py")), ids=lambda p: p.name
)
def test_the_derivations_use_only_what_a_user_can(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        assert not isinstance(node, ast.Import)
        if isinstance(node, ast.ImportFrom) and not node.level:
            assert node.module in (
                "rss_exact.derive",
                "rss_exact.stats",
                "collections.abc",
                "functools",
            )


def test_the_functions_differentiate():
    assert v(a, x).diff(x) == F(a, x) - 1
    assert F(a, x).diff(x) == f(a, x)
    assert f(3, x).diff(x).subs(x, 2) == 0
    slope = alpha(1, b=2).diff(q).subs(q, 1).doit()
    assert agree(slope.evalf(20), sympy.exp(-2).evalf(20), 12)


def test_the_functions_evaluate():
    assert agree(v(Rational(5, 2), 3).evalf(14), loss("2.5", 3), 13)
    assert agree(F(1, 2).evalf(40), (1 - sympy.exp(-2)).evalf(50), 39)
    assert agree(alpha(2, 2, 1).evalf(40), ((1 + sympy.exp(-2)) / 2).evalf(50), 39)
    assert f(2, -1).evalf() == 0


def test_the_functions_print_as_latex():
    assert sympy.latex(Sum(alpha(j) * v(a, x), (j, 1, 2))).endswith(r"\alpha_{j} v_{a}(x)")
    assert [sympy.latex(term) for term in (ET, EK, beta)] == ["E(T)", "E(K)", r"\beta"]


def test_theorems_display_as_mathematics():
    assert r"\alpha_{j}" in theorem("3.6")._repr_latex_()
    assert "$$" in derivation("3.5")._repr_markdown_()
