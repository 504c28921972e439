"""The commands and their options."""

import re
from argparse import Action, ArgumentParser, Namespace
from collections.abc import Sequence
from typing import Any, NoReturn

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import MOST_DIGITS, exact, whole_number, within
from rss_exact.values.reorder import TARGETS

PARAMETERS = {
    "b": "gamma shape of demand in a review period; 0 for continuous review",
    "d": "gamma shape of demand in the lead time",
    "s": "reorder point",
    "q": "S - s, where S is the order-up-to level",
}
UNITS = {
    "mean": "mean demand per time unit",
    "sd": "standard deviation of demand per time unit",
    "review": "review period R",
    "lead-time": "lead time L",
}
MEASURES = "add the cycle service level, and the mean undershoot, stock on hand and backlog"
FILES = "derivation files of your own; they are Python, and are run"


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{message}; see `{self.prog} --help`")


class _Version(Action):
    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> NoReturn:
        from importlib.metadata import version  # it is slow to load

        print("rss-exact", version("rss-exact"))
        parser.exit()


def parse(arguments: Sequence[str]) -> Namespace:
    return _parser().parse_args(_with_signs_protected(arguments))


def _with_signs_protected(arguments: Sequence[str]) -> list[str]:
    """argparse takes -1/2, -2:5 and -x==-x for options."""
    result: list[str] = []
    for word in arguments:
        if re.match(r"-([0-9.]|inf|nan|[^-].*[=<>])", word, re.IGNORECASE):
            word = " " + word
        result.append(word)
    return result


def _parser() -> ArgumentParser:
    parser = _Parser(
        prog="rss-exact",
        description="The exact fill rate of (R, s, S) inventory control under gamma demand.",
        epilog="Exit codes: 0 fine, 1 false or out of tolerance, 2 bad input, 3 undecided.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, handler: str, summary: str, json: bool = True) -> ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.set_defaults(handler=handler)
        if json:
            _flag(sub, "--json", "write JSON")
        return sub

    sub = command(
        "verify",
        "verification.verify",
        "prove and check the paper's claims, or those of your files",
    )
    _files(sub)
    _flag(sub, "--full", "add second opinions, and the claims on the 21,000-point grid (minutes)")
    _flag(sub, "--coq", "have Coq prove the paper's algebra again, at integer shapes")
    _flag(sub, "--sample", "draw the random variables of each claim, and warn where it seems false")
    _flag(sub, "--verbose", "give every claim with its statement, and the whole trusted base")
    sub.add_argument("--report", metavar="DIR", help="write DIR/index.html")

    sub = command("show", "proofs.show", "print one derivation, step by step", json=False)
    sub.add_argument("id", metavar="ID", help="a claim, such as 3.5")
    _files(sub)
    _flag(sub, "--latex", "write LaTeX")

    sub = command("lemmas", "proofs.lemmas", "list the theorems that mention a function or a word")
    sub.add_argument("words", nargs="*", metavar="WORD", help=f"and any {FILES}")
    _time_limit(sub, "for one claim of your files")

    sub = command("check", "identities.check", "prove or refute a typed identity or inequality")
    sub.add_argument(
        "identity",
        metavar="'LHS == RHS'",
        help="symbols are positive; b, i, j, k, m, n are integers",
    )
    sub.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="CONDITION",
        help="such as 'x >= 0', 'x real', 'a positive integer'",
    )
    _flag(sub, "--model", "beta, ET, EK, alpha(j), p(k), S and the like are the model's")
    _time_limit(sub, "for the search")

    sub = command("eval", "numbers.evaluate", "compute β, 1 - β, E(T) and E(K)")
    _system(sub, "bdsq")
    _accuracy(sub)
    _flag(sub, "--approximation", "add β_T of Tijms and Groenevelt, its error, and condition (6.1)")
    _flag(sub, "--measures", MEASURES)
    sub.add_argument("--undershoot-at", metavar="U", help="add the density of the undershoot at U")
    _flag(sub, "--weights", "add the α_j (integer b)")

    sub = command("formula", "proofs.formula", "print closed forms in s and q")
    for name, meaning in (("b", "an integer"), ("d", "a number, 0 or more")):
        sub.add_argument(f"--{name}", required=True, help=meaning)
    _flag(sub, "--latex", "write LaTeX")

    sub = command(
        "reorder-point",
        "numbers.reorder",
        "find the s that meets a target: for one item, for ranges, or for a stock list",
    )
    _system(sub, "bdq")
    sub.add_argument("--target", help="between 0 and 1, or such as 95%%")
    sub.add_argument(
        "--measure", choices=TARGETS, default=TARGETS[0], help="of the target (default: fill_rate)"
    )
    _accuracy(sub)
    _many_rows(sub)
    _planning(sub)

    sub = command(
        "table",
        "tables.table",
        "write reference values for ranges (1,2 or 1:10 or 0:1:0.25) or for a file of cases",
    )
    _system(sub, "bdsq")
    _flag(sub, "--measures", MEASURES)
    _accuracy(sub)
    _many_rows(sub)

    sub = command("compare", "tables.compare", "grade another program's results")
    sub.add_argument(
        "source",
        metavar="RESULTS.csv",
        help="the parameters, and columns named as `table` names them",
    )
    sub.add_argument(
        "--rtol", default="1e-12", help="the relative error that passes (default: 1e-12)"
    )
    _reading(sub)

    sub = command(
        "simulate", "numbers.simulate", "estimate by simulation, with 95 percent intervals"
    )
    _system(sub, "bdsq")
    sub.add_argument("--periods", default="1000000", metavar="N", help="default: 1000000")
    sub.add_argument("--seed", default="0", metavar="N", help="default: 0")

    sub = command(
        "generate", "proofs.generate", "turn proved formulas into Python code", json=False
    )
    _files(sub)
    _flag(sub, "--standalone", "write one file that needs only mpmath")
    sub.add_argument(
        "-o",
        "--output",
        metavar="FILE.py",
        help="default: the package's own module; with a file or --standalone, standard output",
    )
    return parser


def _flag(parser: ArgumentParser, name: str, meaning: str) -> None:
    parser.add_argument(name, action="store_true", help=meaning)


def _time_limit(parser: ArgumentParser, meaning: str) -> None:
    parser.add_argument(
        "--time-limit", default="20", metavar="SECONDS", help=f"{meaning} (default: 20)"
    )


def _files(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE.py", help=FILES)
    _time_limit(parser, "for one claim of your files")


def _system(parser: ArgumentParser, letters: str) -> None:
    for letter in letters:
        parser.add_argument(f"--{letter}", metavar=letter, help=PARAMETERS[letter])
    units = parser.add_argument_group(
        "real units", "in place of --b and --d; s and q are then in units of stock"
    )
    for name, meaning in UNITS.items():
        units.add_argument(f"--{name}", metavar="X", help=meaning)


def _accuracy(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--digits", default="30", metavar="N", help="significant digits (default: 30)"
    )
    parser.add_argument(
        "--backend",
        choices=("arb", "mpmath"),
        default="arb",
        help="only arb certifies (default: arb)",
    )


def _many_rows(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--from",
        dest="source",
        metavar="FILE",
        help="CSV, JSON or .xlsx, or - for standard input; a flag supplies a column that it lacks",
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="CSV, or by its name .json or .xlsx")
    _reading(parser)


def _planning(parser: ArgumentParser) -> None:
    _flag(parser, "--whole-units", "the least integer s that meets the target")
    _flag(parser, "--verbose", "also list the notes that change no result")
    parser.add_argument(
        "--order-cost", metavar="X", help="with --holding-cost, it gives a missing q"
    )
    parser.add_argument(
        "--holding-cost", metavar="X", help="per unit of stock and of time, or 2/year"
    )
    sales = parser.add_argument_group("a history of demand", "--from then adds columns by item")
    sales.add_argument("--history", metavar="FILE", help="sales, or periods across or down")
    sales.add_argument("--period", choices=("day", "week", "month"), help="in which demand adds up")
    sales.add_argument("--dates", choices=("dmy", "mdy"), help="how to read 03/04/2025")
    sales.add_argument(
        "--blanks", choices=("zero", "skip"), help="an empty cell is 0 (the default), or is unknown"
    )
    sales.add_argument("--from-sheet", metavar="NAME", help="of --from; --sheet is the history's")


def costs(options: Namespace) -> dict[str, str]:
    given = {name: getattr(options, name, None) for name in ("order_cost", "holding_cost")}
    return {name: text.strip() for name, text in given.items() if text is not None}


def _reading(parser: ArgumentParser) -> None:
    parser.add_argument("--encoding", help="of the file, if it is neither UTF-8, UTF-16 nor cp1252")
    parser.add_argument("--decimal", choices=("point", "comma"), help="how to read 1,234 and 1.234")
    parser.add_argument("--sheet", metavar="NAME", help="of a workbook")
    parser.add_argument(
        "--column", action="append", default=[], metavar="NAME=HEADING", help="such as sd=Spread"
    )
    for flag, form, meaning in (
        ("--only", "COLUMN=VALUE", "keep these rows, such as Type=OUT"),
        ("--unit", "NAME=UNIT", "a column's unit of time, such as lead_time=day"),
    ):
        parser.add_argument(flag, action="append", default=[], metavar=form, help=meaning)
    _flag(parser, "--keep-going", "compute the good rows although some are bad; it exits with 2")


def parameters(options: Namespace) -> dict[str, Any]:
    """Those that were given, under their Python names."""
    names = (name.replace("-", "_") for name in (*PARAMETERS, *UNITS))
    return {
        name: value.strip() for name in names if (value := getattr(options, name, None)) is not None
    }


def seconds(options: Namespace) -> float:
    return float(within(exact(options.time_limit, "the time limit"), "the time limit", 0, 10**6))


def digits(options: Namespace) -> int:
    return whole_number(options.digits, "digits", 1, MOST_DIGITS)
