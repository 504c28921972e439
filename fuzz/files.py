"""Random derivation files. A verdict is judged by reading back the statement that is printed.

Only the command line is used, so the hunt can be pointed at another release.
"""

import io
import json
import re
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

from flint import arb

from fuzz import oracle
from fuzz.oracle import Point, Undefined, Unknown
from fuzz.statements import listed
from fuzz.verdicts import points, typed
from rss_exact.cli import main

# The terms of a row are equal where X > 0 and a > 0.
EQUALS = [
    listed(row)
    for row in """
    (X + 1)**2; X**2 + 2*X + 1; X*(X + 2) + 1
    F(1, X); 1 - exp(-X); F(2, X) + f(2, X)
    v(a, X) - surplus(a, X); a - X; v(a, X) - v(a, X) + a - X
    F(a, X); F(a + 1, X) + f(a + 1, X); lowergamma(a, X)/gamma(a)
    log(2*X); log(X) + log(2); log(4*X**2)/2
    exp(1)*exp(X); exp(X + 1); sqrt(exp(2*X + 2))
    Sum(X*k, (k, 1, 3)); 6*X; Sum(X, (k, 0, 5))
    sin(2*X); 2*sin(X)*cos(X); cos(2*X - pi/2)
    X + exp(1); (X**2 + exp(1)*X)/X; Abs(X) + exp(1)
    """.strip().splitlines()
]
SLOW = listed("Sum(X/k - X/(k + 1), (k, 1, oo)); X; Integral(X*exp(-u), (u, 0, oo))")
SLIPS = ["({}) + 1", "({}) - 1", "2*({})", "({}) + X", "({}) + (X - 1)**2", "({}) - exp(-X)"]
SYMBOLS = ["x", "x", "x", "E", "S", "pi", "beta", "ET", "h"]
FUNCTIONS = ["cost", "cost", "F", "v", "exp", "gamma", "M"]
SIGNS = {"eq": "==", "le": "<=", "lt": "<"}


@dataclass
class File:
    random: Random
    lines: list[str] = field(default_factory=lambda: ["from rss_exact.derive import *"])
    functions: list[tuple[str, str]] = field(default_factory=list)  # name and body
    claim: str = ""  # in the names of the file's Python
    is_assumption_true: bool = True

    def __post_init__(self) -> None:
        random = self.random
        self.symbol, self.row = random.choice(SYMBOLS), random.choice(EQUALS * 4 + [SLOW])
        self.lines += [f"X = symbols({self.symbol!r})", "given = [X > 0, a > 0]"]
        for number in range(random.choice([0, 0, 1, 2])):
            name, body = random.choice(FUNCTIONS), self._term(0.5, [])
            self.functions.append((name, body))
            self.lines += [f"own{number} = function({name!r}, (a, X), given=given, body={body})"]
        own = [f"own{number}(a, X)" for number in range(len(self.functions))]
        terms = [self._term(0.2, own) for _ in range(random.randint(2, 4))]
        reasons, inner = ["()"], []
        if random.random() < 0.3:
            other = self._term(0.6, [])
            self.is_assumption_true, terms[1] = other in self.row, other
            self.lines += [f"trust = assume('trust', 'T', Equation({terms[0]}, {other}, given))"]
            self.is_assumption_true &= terms[0] in self.row
            reasons = ["trust"]
        if random.random() < 0.3:
            inner = [
                f"    lemma = calc({self._term(0, own)}, given).eq({self._term(0.6, own)}).qed()"
            ]
            reasons.append("lemma")
        kinds = random.choices(list(SIGNS), [6, 1, 1], k=len(terms) - 1)
        steps = (
            f".{k}({x}, by={random.choice(reasons)})" for k, x in zip(kinds, terms[1:], strict=True)
        )
        self.lines += ["@claim('it', 'A claim')", "def it():", *inner]
        self.lines += [f"    return calc({terms[0]}, given){''.join(steps)}.qed()"]
        self.claim = f"{terms[0]} {SIGNS[max(kinds)]} {terms[-1]}"

    def _term(self, slipping: float, own: list[str]) -> str:
        term = self.random.choice(self.row + own)
        return self.random.choice(SLIPS).format(term) if self.random.random() < slipping else term

    def function(self, number: int) -> Any:
        return lambda a, x: oracle.value(oracle.parsed(self.functions[number][1]), {"a": a, "X": x})

    def as_printed(self, verdict: dict[str, Any]) -> tuple[str, Point]:
        """What a reader takes the names for: the symbol's, and the functions'."""
        notes, meanings = " ".join(verdict["notes"]), {}
        text = verdict["statement"] + notes
        for number, (name, _) in reversed(list(enumerate(self.functions))):
            twin = self.functions[1 - number][0] == name if self.functions[1:] else False
            present = [n for n in (0, 1) if f"own{n}(" in "".join(self.lines[-3:])]
            shown = re.findall(rf"(\w+) is a function of your own, named {name} ", notes)
            shown = ([name] if name not in oracle.FUNCTIONS and name != "M" else []) + shown
            if shown and (not twin or number in present):
                meanings[
                    f"{shown[min(number if twin and present[1:] else 0, len(shown) - 1)]}()"
                ] = number
        symbol = re.search(r"(\w+) is a symbol of your own", text)
        plain = self.symbol not in ("E", "pi")
        name = symbol[1] if symbol else self.symbol if plain else "unknown"
        return name, {shown: self.function(number) for shown, number in meanings.items()}


def verdict_on(file: File) -> dict[str, Any]:
    with TemporaryDirectory() as folder, redirect_stdout(out := io.StringIO()):
        (path := Path(folder) / "random_file.py").write_text(
            "\n".join(file.lines), encoding="utf-8"
        )
        with redirect_stderr(io.StringIO()):
            main(["verify", str(path), "--json", "--time-limit", "2"])
    return json.loads(out.getvalue())["claims"][-1]


def fault(file: File, verdict: dict[str, Any]) -> str | None:
    notes = " ".join(verdict["notes"])
    if "disagree" in notes or "cannot hold" in notes and file.is_assumption_true:
        return notes
    if verdict["verdict"] == "undecided" or verdict["assumes"] and not file.is_assumption_true:
        return None
    printed, _, where = typed(verdict["statement"]).partition("  for ")
    name, functions = file.as_printed(verdict)
    own = {f"own{n}()": file.function(n) for n in range(len(file.functions))}
    if verdict["verdict"] == "proved":
        for point in list(points(["a", "X"], ["a > 0", "X > 0"]))[:4]:
            read = {"a": point["a"], name: point["X"], **functions}
            with suppress(Unknown):
                if False in (
                    oracle.truth(printed, read),
                    oracle.truth(file.claim, {**point, **own}),
                ):
                    return f"rule 2: proved, but false as printed at {point}"
        return None
    found = verdict["counterexample"]
    values = {x: oracle.constant(value) for x, value in found["values"].items()}
    point = {"a": values["a"], "X": next(x for key, x in values.items() if key != "a")}
    with suppress(Unknown):
        sides = oracle.sides(file.claim, {**point, **own})
        balls = map(arb, found["enclosures"].values())
        if oracle.truth(file.claim, {**point, **own}) or not all(
            map(arb.overlaps, balls, map(arb, sides))
        ):
            return f"rule 1: refuted, but the claim's sides are {sides} at {point}"
        read = {"a": point["a"], name: point["X"], **functions}
        if oracle.truth(printed, read) or False in (
            oracle.truth(c, read) for c in where.split(", ")
        ):
            return f"rule 2: refuted, but not as printed at {point}"
    return None


def hunt(random: Random) -> tuple[str, str | None]:
    verdict = verdict_on(file := File(random))
    try:
        wrong = fault(file, verdict)
    except (Undefined, AttributeError, TypeError, KeyError):
        wrong = "rule 2: what is printed cannot be read back"
    return verdict["verdict"], wrong and "\n".join([wrong, verdict["statement"], *file.lines[1:]])
