"""Random expressions at random points. The oracle must not contradict what `evaluate` gives."""

import re
from contextlib import suppress
from random import Random
from time import process_time

import sympy
from flint import arb, ctx

from fuzz import oracle
from fuzz.oracle import Undefined, Unknown
from fuzz.statements import ALGEBRA, CALCULUS, ORDER, filled, listed, symbols_of
from rss_exact import evaluate
from rss_exact.proof.identities.parser import Reader
from rss_exact.proof.language.translation import write

SECONDS = 10  # to answer or to refuse
DIGITS = 15
REALS = listed("0; 1; 1; 2; 3; 1/2; 1/2; 3/2; 7/3; 1/10; 1/1000; 5; 40; 700; -1; -1/2; -3")
COUNTS = listed("0; 1; 2; 3; 5; 12; 60")


def hunt(random: Random) -> tuple[str, str | None]:
    (laws,) = random.choices([ALGEBRA, ORDER, CALCULUS], [3, 1, 4])
    side = random.choice(re.split("==|[<>]=?", random.choice(listed(laws))))
    text = filled(side, random, 1 if laws is CALCULUS else 2).strip()
    values = {x: random.choice(COUNTS if x in "mn" else REALS) for x in symbols_of(text)}
    try:
        with sympy.evaluate(False):
            expression = write((reader := Reader(text)).term(reader.tree()), False)
    except ValueError:
        return "not an expression", None
    started, case = process_time(), f"{text} at {values}"
    try:
        found = evaluate(expression, DIGITS, **values)
    except ValueError:
        found = None
    except Exception as failure:
        return "traceback", f"{case}: {failure!r}"
    if (seconds := process_time() - started) > SECONDS:
        return "slow", f"{case}: it takes {seconds:.0f} s"
    if found is None:
        return "refused", None
    try:
        with suppress(Unknown), ctx.workprec(200):
            theirs = oracle.sides(
                f"{text} == 0", {x: oracle.constant(y) for x, y in values.items()}
            )
            ours = arb(found) * arb(1, 10.0**-DIGITS)
            return "confirmed", None if ours.overlaps(
                arb(theirs[0])
            ) else f"{case}: {found}, {theirs}"
    except Undefined:
        return "undefined", f"{case}: {found}, but it has no value"
    return "not judged", None
