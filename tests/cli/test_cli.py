import subprocess
import sys
import tomllib

import pytest
from oracles import ROOT

COMMANDS = "verify show lemmas check eval formula reorder-point table compare simulate generate"


@pytest.mark.parametrize("command", COMMANDS.split())
def test_help(cli, capsys, command):
    with pytest.raises(SystemExit) as stopped:
        cli(f"{command} --help")
    assert stopped.value.code == 0
    assert f"usage: rss-exact {command}" in capsys.readouterr().out


def test_the_version(cli, capsys):
    with pytest.raises(SystemExit) as stopped:
        cli("--version")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert (
        stopped.value.code == 0 and capsys.readouterr().out == f"rss-exact {project['version']}\n"
    )


def test_eval_starts_without_the_heavy_libraries():
    script = (
        "import sys; from rss_exact.cli import main\n"
        "main('eval --b 2 --d 1 --s 2 --q 1 --digits 50'.split())\n"
        "print(sorted({'sympy', 'numpy', 'matplotlib'} & sys.modules.keys()))"
    )
    lines = subprocess.check_output([sys.executable, "-c", script], encoding="utf-8").splitlines()
    assert lines[0] == "β = 0.65895844318073647201719187413898746378915767691601"
    assert lines[-1] == "[]"


def test_the_approximation_and_its_error(cli):
    found = cli("eval --b 1 --d 6 --s 10 --q 2 --approximation --digits 5 --json").json
    assert (found["tijms_groenevelt"], found["tijms_groenevelt_error"]) == ("0.91996", "-0.01028")
    assert found["condition_6_1"] is True
    assert "does not hold" in cli("eval --b 2 --d 6 --s 10 --q 2 --approximation").out


def test_a_reorder_point(cli):
    found = cli("reorder-point --b 2 --d 1 --q 5 --target 0.95 --digits 5 --json").json
    assert (found["reorder_point"], found["order_up_to"]) == ("3.5058", "8.5058")
    assert found["safety_factor"].startswith("0.292") and found["certified"] is True


def test_a_negative_fraction_is_not_taken_for_an_option(cli):
    assert cli("eval --b 2 --d 1 --s -1/2 --q 1").out == cli("eval --b 2 --d 1 --s=-.5 --q 1").out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "required"),
        ("evaluate", "invalid choice"),
        ("eval --b 2 --d 1 --s 2", "q is missing"),
        ("eval --mean 100 --sd 0 --review 1 --lead-time 0 --s 1 --q 0", "sd must be positive"),
        ("table --b 3:1 --d 1 --s 1 --q 1", "range"),
        ("table --b 1 --d 1 --s 1 --q 1 -o absent/out.csv", "folder does not exist"),
        ("compare absent.csv", "No such file"),
        ("verify absent.py", "no such file"),
    ],
)
def test_one_clear_line(cli, words, cause):
    assert cli(words).refuses(cause)
