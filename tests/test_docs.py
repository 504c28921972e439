"""The manual's examples print what it shows, and the notebooks run."""

import doctest
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from oracles import ROOT

from rss_exact import derive, stats
from rss_exact.proof.identities import parser
from rss_exact.values.quantities import QUANTITIES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_commands(cli, page):
    shutil.copytree(ROOT / "examples", ".", dirs_exist_ok=True)
    for example in "".join(blocks(page, "console")).split("$ ")[1:]:
        command, expected = example.split("\n", 1)
        program, *words = shlex.split(command)
        if program == "python":
            printed = subprocess.check_output([sys.executable, *words], text=True)
        elif program == "cat":
            printed = Path(*words).read_text(encoding="utf-8")
        else:
            printed = cli("", *words).out
        assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), printed


def test_python_sessions():
    sessions = "\n".join(block for page in PAGES for block in blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(sessions, {}, "the manual", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_the_tutorial_shows_the_example_files():
    names = ("two_lead_times.py", "simulate_two_lead_times.py")
    files = [(ROOT / "examples" / name).read_text(encoding="utf-8") for name in names]
    assert blocks(ROOT / "docs/tutorial.md", "python") == files


def test_the_sample_derivation_is_proved(cli):
    Path("sample.py").write_text(blocks(ROOT / "docs/extending.md", "python")[0])
    assert cli("verify sample.py --json").json["totals"]["proved"] == 1
    assert cli("generate sample.py").code == 0


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("extending.md", derive.__all__),
        ("check.md", [*parser.ARITY, *parser.SYNONYMS, *parser.CONSTANTS, "pi", "oo"]),
        ("values.md", QUANTITIES),
        ("probability.md", stats.__all__),
    ],
)
def test_the_manual_names_all_that_can_be_used(page, names):
    prose = re.sub("```.*?```", "", (ROOT / "docs" / page).read_text(encoding="utf-8"), flags=re.S)
    assert {*names} - {*re.findall(r"\w+", " ".join(re.findall("`([^`]+)`", prose)))} == set()


def test_double_precision_fails_in_the_tails(cli):
    script = ROOT / "examples/scipy_fill_rate.py"
    Path("scipy.csv").write_bytes(subprocess.check_output([sys.executable, script]))
    grades = cli("compare scipy.csv --json").json["quantities"]
    assert grades["fill_rate"]["worst"][0]["parameters"]["d"] == "40"
    assert grades["expected_shortage"]["worst"][0]["parameters"]["s"] == "40"
    assert [grade["passed"] for grade in grades.values()] == [False, False, True]


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
            assert (target := page.parent / path).exists()
            if anchor:
                assert f"# {anchor.replace('-', ' ')}\n" in target.read_text(
                    "utf-8"
                ).lower().replace("'", "")


def shown(notebook):
    """A figure's pixels depend on the fonts at hand, so only its presence counts."""
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    found = (output.get("data") or {"text": output["text"]} for output in outputs)
    return ["figure" if "image/png" in data else data for data in found]


@pytest.mark.long
@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda x: x.stem)
def test_notebooks_hold_their_current_outputs(path):
    stored = shown(nbformat.read(path, as_version=4))
    assert stored == shown(runpy.run_path(str(ROOT / "notebooks/renew.py"))["executed"](path))
    assert "text/latex" in str(stored) and not re.search(r"/\w+/\w+/|\.py\b|Traceback", str(stored))


@pytest.mark.long
def test_a_failed_step_shows_no_traceback(tmp_path):
    source = "from rss_exact.derive import *\ncalc(x).eq(x + 1).qed()"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    chain, error = NotebookClient(notebook, allow_errors=True).execute().cells[0].outputs
    assert "fails" in chain.data["text/latex"] and len(error.traceback) == 1
