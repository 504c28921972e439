"""The recheck in Coq: that it passes, and that it can fail."""

import shutil
from pathlib import Path

import pytest

from rss_exact.proof.coq import recheck
from rss_exact.proof.coq.statements import proposition
from rss_exact.proof.kernel.function_table import f
from rss_exact.proof.kernel.terms import OO, Range, Rejected, equal, number, replace, symbol

pytestmark = pytest.mark.long

needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")
b, k, x = map(symbol, "bkx")


@pytest.fixture(autouse=True)
def compile_each_text_once(monkeypatch, compiled={}, compile_=recheck._compile):  # noqa: B006
    """A file is compiled again only if it, or one that it may need, has changed."""

    def remembering(folder, name):
        key = (name, *(path.read_text() for path in sorted(folder.glob("*.v"))))
        result = folder / f"{name}.vo"
        if key not in compiled:
            compiled[key] = compile_(folder, name), result.read_bytes()
        result.write_bytes(compiled[key][1])
        return compiled[key][0]

    monkeypatch.setattr(recheck, "_compile", remembering)


def rechecked(cli, code):
    found = cli("verify --coq --json")
    assert found.code == code
    return {claim["id"] for claim in found.json["claims"] if claim.get("rechecked")}, found.err


@needs_coq
def test_coq_accepts_the_paper(cli):
    assert rechecked(cli, 0)[0] == {*recheck.CLAIMS, "alpha-increasing"}
    assert len(recheck.CLAIMS) == 22 and "rechecked" not in cli("verify --json").out
    assert "integer shapes" in cli("verify --coq --report .").out
    assert Path("index.html").read_text(encoding="utf-8").count("✓ Coq, integer shapes") == 23 + 2


@needs_coq
def test_a_changed_sign_in_a_python_theorem(cli, monkeypatch):
    statements = dict(recheck.statements())
    statement, conditions = statements["3.4_0"]
    flipped = replace(statement.right, {statement.right.args[0]: -statement.right.args[0]})
    statements["3.4_0"] = statement._replace(right=flipped), conditions
    monkeypatch.setattr(recheck, "statements", statements.items)
    found, told = rechecked(cli, 3)
    assert not found and "Poisson.v at claim_3_4_0_proof" in told


PROOF = "Theorem claim_alpha_increasing_proof : claim_alpha_increasing.\nProof."
REST = "Goal claim_alpha_increasing."  # for the true proof, which follows


@needs_coq
@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("Definitions", "Rmax (- x) 0 else", "Rmax x 0 else", "Coq rejects Losses.v"),
        ("Erratum", PROOF, f"{PROOF} Admitted. {REST}", "Admitted"),
        ("Erratum", PROOF, f"Axiom magic : False.\n{PROOF} destruct magic. Qed. {REST}", "Axiom"),
        ("Erratum", PROOF, f"Definition {PROOF.split()[1]} := I. {REST}", "Coq rejects Recheck.v"),
    ],
    ids=["definition", "Admitted", "axiom", "another type"],
)
def test_a_changed_proof(cli, monkeypatch, name, old, new, cause):
    sources = recheck.sources()
    assert old in sources[name]
    monkeypatch.setattr(
        recheck, "sources", lambda: {**sources, name: sources[name].replace(old, new)}
    )
    found, told = rechecked(cli, 3)
    assert not found and cause in told
    if cause in ("Admitted", "Axiom"):  # Coq itself finds them too
        monkeypatch.setattr(recheck, "UNPROVED", recheck.re.compile("$^"))
        assert "Print Assumptions shows" in rechecked(cli, 3)[1]


def test_without_coq(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert cli("verify --coq").refuses("apt-get install coq libcoq-coquelicot")


def test_a_statement_asserts_what_total_operations_hide():
    series = Range("Sum", k, number(1), OO).of(f(b - k, x) / x)
    stated = " ".join(proposition("it", equal(series, 0), frozenset()).split())
    for part in ("summable_from 1 (fun k => f (b - k) x / x)", "(k <= b)%nat", "x <> 0"):
        assert part in stated
    with pytest.raises(Rejected, match="natural"):
        proposition("it", equal(f(b / 2, x), 0), frozenset())
