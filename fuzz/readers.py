"""Broken text for the formula parser and the number and file readers: a refusal, or an answer."""

import io
import tempfile
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from random import Random

from fuzz.statements import statement
from rss_exact.cli import main
from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import exact
from rss_exact.proof.identities.hypotheses import identity
from rss_exact.proof.kernel.terms import Rejected

NOISE = [
    *"()[]{},;\t\r\n\"'#=<>!^*/-+.e%_\\ \0﻿−²٣",
    *("**", "oo", "1e999", "9" * 50, "nan", "lambda", "sep=", "null", "(" * 300, "\ud800"),
]
NUMBERS = ["1/3", "-2.5e-7", "1,200.5", "95%", "0.000", "12"]
HISTORIES = [
    "Date,SKU,Qty\n2025-03-03,a,12\n2025-03-12 09:30,b,4\n17/03/2025,a,-1\n",
    "Part;Dec-99;Jan-00;Feb-00;Price\n7;0;2,5;;3\nTotal;0;2,5;0;\n",
    "Week,flour,yeast\n2025-W01,52,8\n2025-W02,61,0\n2025-W04,47,13\n",
]
FILES = [
    ",Weekly,,Days,,\nSKU,Demand,SD,Review,Lead time,EOQ\n,pcs,pcs,,,\nbolt,100,25,1w,14,150\n",
    'item,b,d,s,q,fill_rate\n# a comment\nbolt,2,1,2,1,0.659\n"a, b",1,0,1/2,3,0.85\n',
    "mean;sd;review;lead_time;s;q;fill_rate\n100;25;1;0;145,5;0;0,99\n",
    '{"version": 1, "rows": [{"b": "2", "d": 1, "s": 2.5, "q": "1", "fill_rate": "0.7"}]}',
]


def broken(text: str, random: Random) -> str:
    for _ in range(random.randint(1, 3)):
        start = random.randrange(len(text) + 1)
        end = start + random.choice([0, 0, 1, 1, 5, len(text)])
        text = text[:start] + random.choice([*NOISE, "", text[start:end] * 2]) + text[end:]
    return text


def _formula(text: str) -> None:
    first, *where = text.split("|")
    identity(first, where)


def _file(text: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / ("cases.json" if text.startswith("{") else "cases.csv")
        path.write_bytes(text.encode(errors="surrogatepass"))
        stock_list = ["reorder-point", "--digits", "3", "--target", "90%", "--keep-going", "--from"]
        for command in (["table", "--digits", "5", "--from"], ["compare"], stock_list):
            with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                main([*command, str(path)])


def _history(text: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "sales.csv").write_bytes(text.encode(errors="surrogatepass"))
        command = ["reorder-point", "--digits", "3", "--review", "1", "--lead-time", "9d"]
        command += ["--q", "5", "--target", "90%", "--history", str(path)]
        for more in (["--period", "week"], ["--from", str(path), "--whole-units"]):
            with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                main([*command, *more])


def _outcome(read: Callable[[str], object], text: str) -> str:
    try:
        read(text)
    except (BadInput, Rejected):
        return "refused"
    except Exception as failure:
        return f"{failure!r}"
    return "read"


def hunt(random: Random) -> tuple[str, str | None]:
    case = statement(random)
    readers: list[tuple[Callable[[str], object], str]] = [
        (_formula, "|".join([case.text, *case.where])),
        (lambda text: exact(text, "x"), random.choice(NUMBERS)),
        (_file, random.choice(FILES)),
        (_history, random.choice(HISTORIES)),
    ]
    ((read, text),) = random.choices(readers, [5, 2, 2, 2])
    if (outcome := _outcome(read, text := broken(text, random))) in ("read", "refused"):
        return outcome, None
    for place in reversed(range(len(text))):
        if _outcome(read, shorter := text[:place] + text[place + 1 :]) == outcome:
            text = shorter
    return "traceback", f"{outcome} on {text!r}"
