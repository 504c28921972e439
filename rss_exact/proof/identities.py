"""`rss-exact check`: prove or refute a typed identity, within a time limit."""

import multiprocessing
import signal
from collections.abc import Sequence
from dataclasses import dataclass, field
from multiprocessing.connection import Connection

from sympy import Derivative, Eq

from rss_exact.errors import BadInput
from rss_exact.findings import Counterexample
from rss_exact.numeric.inputs import exact, within
from rss_exact.proof.automatic import evaluate, solve
from rss_exact.proof.calc import context
from rss_exact.proof.claims import paper
from rss_exact.proof.closing import shortest
from rss_exact.proof.counterexamples import Values, search
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.rules import Context, Theorem
from rss_exact.proof.kernel.terms import Rejected, replace
from rss_exact.proof.tactics import Goal
from rss_exact.proof.verdicts import contradictory, depends_on
from rss_exact.symbolic.functions import Whole
from rss_exact.symbolic.parser import Identity, Obligation, identity
from rss_exact.symbolic.printing import in_order, text

TIME_LIMIT = 20
FIRST_LOOK = 8  # points tried before a proof is sought; most false identities fail there


@dataclass
class Checked:
    verdict: str
    statement: str
    conditions: list[str] = field(default_factory=list)
    depends_on: list[str] = field(default_factory=list)
    reason: str | None = None
    counterexample: Counterexample | None = None


def check(text: str, where: Sequence[str] | str = (), time_limit: float = TIME_LIMIT) -> Checked:
    """Prove or refute 'LHS == RHS'. Past `time_limit` seconds the verdict is "undecided".

    Symbols are positive reals, and b, i, j, k, m, n positive integers; `where` changes that.

    >>> check("F(a, x) - F(a + 1, x) == f(a + 1, x)").verdict
    'proved'
    """
    seconds = float(within(exact(time_limit, "the time limit"), "the time limit", 0, 10**6))
    paper()
    # Only a process can be stopped in the middle of a long integer operation.
    receiver, sender = multiprocessing.Pipe(duplex=False)
    clauses = [where] if isinstance(where, str) else list(where)
    worker = multiprocessing.Process(target=_work, args=(text, clauses, sender), daemon=True)
    worker.start()
    sender.close()
    try:
        if not receiver.poll(seconds):
            return Checked("undecided", text, reason=f"no answer within {seconds:g} s")
        answer = receiver.recv()
    except EOFError:
        return Checked("undecided", text, reason="the search ended without an answer")
    finally:
        worker.kill()
        worker.join()
        receiver.close()
    if isinstance(answer, BadInput):
        raise answer
    return answer


def _work(text: str, where: list[str], sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        sender.send(decide(identity(text, where)))
    except BadInput as failure:
        sender.send(failure)
    except Exception as failure:  # a search that breaks down has shown nothing
        sender.send(
            Checked("undecided", text, reason=f"the search failed: {type(failure).__name__}")
        )


def decide(typed: Identity) -> Checked:
    try:
        given = context(typed.conditions)
    except Rejected as failure:
        raise BadInput(f"bad condition: {failure}") from None
    if contradictory(given.conditions):
        raise BadInput("no values meet the conditions")
    result = Checked(
        "undecided", text(typed.statement), [text(c) for c in in_order(given.conditions)]
    )
    undefined = _first_undefined(typed.obligations, given)

    def defined_at(values: Values) -> bool:
        return not undefined or _defined_at(typed.obligations, values)

    result.counterexample = search(typed.statement, given, FIRST_LOOK, defined_at)
    if not result.counterexample:
        try:
            result.depends_on = [claim.id for claim in depends_on([prove(typed, given)])]
        except Rejected as failure:
            left = "" if failure.difference is None else f": {text(shortest(failure.difference))}"
            result.reason = f"{failure}{left}"
            result.counterexample = search(typed.statement, given, accept=defined_at)
        else:
            result.verdict = "proved"
    if result.counterexample:
        result.verdict, result.reason = "refuted", None
    return result


def prove(typed: Identity, given: Context) -> Theorem:
    if undefined := _first_undefined(typed.obligations, given):
        raise Rejected("it may be undefined on part of its range; {}", undefined)
    theorem = solve(Goal(Eq, typed.statement.lhs, typed.statement.rhs, given))
    if theorem.statement != typed.statement or not theorem.conditions <= given.conditions:
        raise Rejected("the search proved {} instead", theorem.statement)
    return theorem


def _first_undefined(obligations: Sequence[Obligation], given: Context) -> str | None:
    for obligation in obligations:
        inside = given
        for over in obligation.within:
            inside = inside.within(over, obligation.term)
        try:
            if not has_value(obligation.term, inside.facts):
                evaluate(obligation.term, inside)
        except Rejected as failure:
            return str(failure)
    return None


def _defined_at(obligations: Sequence[Obligation], values: Values) -> bool:
    here = frozenset(Eq(symbol, value, evaluate=False) for symbol, value in values.items())
    if any(item.within or item.term.has(Derivative) for item in obligations):
        whole = {Whole(symbol) for symbol, value in values.items() if value.is_Integer}
        return not _first_undefined(obligations, Context(here | whole))
    placed = [Obligation(replace(item.term, values), ()) for item in obligations]
    return not _first_undefined(placed, Context())
