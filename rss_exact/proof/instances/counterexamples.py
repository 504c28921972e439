"""Exact values at which the two sides of a statement are certainly apart.

Every refutation, by `check` or by `verify`, is issued here.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from time import monotonic
from typing import NamedTuple

from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.effort import Allowance, effort
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.findings import Counterexample
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.terms import (
    Condition, Function, Rejected, Term, equal, number, replace, subterms,
)  # fmt: skip
from rss_exact.proof.language.enclosures import NoValue, enclose
from rss_exact.proof.language.finite_laws import examples, has_open_law
from rss_exact.proof.language.means import is_expected
from rss_exact.proof.language.model import excess
from rss_exact.proof.language.points import Values, is_dear, meets, points
from rss_exact.proof.language.translation import CLASSES
from rss_exact.proof.tactics.attempts import MOST_ATTEMPTS, attempt, budget, questions
from rss_exact.proof.tactics.matching import by_lemma
from rss_exact.proof.tactics.rewriting import calls, throughout
from rss_exact.proof.tactics.working_out import MEANINGS, evaluate, interpret

MOST_SLOW_POINTS = 40  # for a statement with an integral, a series or a derivative
FEW_POINTS = 480  # shared among the finite laws that are tried
STEPS, FEW_STEPS = 150_000, 800  # for one side at one point: at most, and at least
STEPS_IN_ALL = 3 * STEPS
ROOM = number(1, 10**30)  # around the point at which a derivative is taken
# The paper's own form has a sum of b terms inside its integral.
_as_one_integral = attempt(throughout(attempt(by_lemma(excess.function(), "real-parts"))))


class Refutation(NamedTuple):
    counterexample: Counterexample
    premises: tuple[Fact, ...]  # the theorems by which the sides were evaluated
    values: Values


class Form(NamedTuple):
    """A term that equals a side of the statement, and the facts that say so."""

    term: Term
    premises: tuple[Fact, ...] = ()


def refute(
    statement: Condition,
    given: Context,
    *,
    mirrored: bool = False,
    equations: Sequence[Fact] = (),
    tries: int = 400,
    seconds: float = 10,
) -> Refutation | None:
    """A `mirrored` statement was written with > or ≥, so its sides are shown the other way round.

    One of the `equations` stands in for a side only where the side itself cannot be enclosed.
    """
    deadline = monotonic() + seconds
    if not has_open_law(*(side for item in (statement, *given.conditions) for side in item[1:])):
        return _refuted(statement, given, mirrored, equations, tries, deadline)
    laws = list(examples(statement, given.conditions))
    for example in laws:
        finite, share = Context(example.conditions), min(tries, FEW_POINTS // len(laws))
        found = _refuted(example.statement, finite, mirrored, (), share, deadline)
        if found:
            found.counterexample.values |= example.named(found.values)
        if found or monotonic() > deadline:
            return found
    return None


def _refuted(
    statement: Condition,
    given: Context,
    mirrored: bool,
    equations: Sequence[Fact],
    tries: int,
    deadline: float,
) -> Refutation | None:
    parts = _parts(statement.left - statement.right)
    sides = [list(_forms(side, given, equations, deadline)) for side in statement[1:]]
    slow = any(_is_slow(forms[0].term) for forms in sides)
    if slow and tries < MOST_SLOW_POINTS:
        return None  # a first look has to be quick
    sizes = [part.value.height_bits() for part in parts if part.head == "number"]
    precision = (64 if slow else 256) + min(2 * max(sizes, default=0), 300 if slow else 10**5)
    candidates, in_all = points(statement[1:], given.conditions), Allowance(STEPS_IN_ALL)
    for count, values in enumerate(islice(candidates, MOST_SLOW_POINTS if slow else tries)):
        for bits in (precision, 16 * precision) if count < 8 and not slow else (precision,):
            with suppress(NoValue, Rejected), Arb(bits) as ar:
                both = (_enclosed(forms, values, ar, deadline, in_all) for forms in sides)
                (left, one), (right, other) = both
                digits = digits_apart(statement.relation, left, right, ar)
                if not digits and statement.relation == "<" and not ar.real(left - right) < 0:
                    digits = 10 if meets(equal(one.term, other.term).at(values)) else None
                if digits:
                    found = shown(values, [left, right][:: -1 if mirrored else 1], digits, ar)
                    return Refutation(found, one.premises + other.premises, values)
        if monotonic() > deadline:
            break
    return None


def shown(values: Values, sides: list[Number], digits: int, ar: Arithmetic) -> Counterexample:
    point = {str(var): str(values[var]) for var in sorted(values, key=str)}
    balls = (ar.real(side).str(digits) for side in sides)
    return Counterexample(point, dict(zip(("left", "right"), balls, strict=True)))


def digits_apart(relation: str, left: Number, right: Number, ar: Arithmetic) -> int | None:
    """As many digits as it takes to see that the relation fails, if it does."""
    gap = ar.real(left - right)
    if not (gap > 0 or relation == "=" and gap < 0):
        return None
    size = abs(ar.real(left)) + abs(ar.real(right))
    return 10 + int(float((size / abs(gap)).log().mid()) / 2.3)


def _forms(
    side: Term, given: Context, equations: Sequence[Fact], deadline: float
) -> Iterator[Form]:
    yield _reduced(Form(side), given, deadline)
    for fact in (e for e in equations if e.relation == "=" and e.lhs is side):
        given.admit(fact)
        yield _reduced(Form(fact.rhs, (fact,)), given.knowing(fact), deadline)


def _enclosed(
    forms: list[Form], values: Values, ar: Arithmetic, deadline: float, in_all: Allowance
) -> tuple[Number, Form]:
    point = {var: enclose(value, {}, ar) for var, value in values.items()}
    for form in forms:
        with suppress(NoValue, Rejected, ZeroDivisionError):
            here = _at(form, values, deadline)
            with effort(_share(in_all) if is_dear(here.term) else STEPS) as own:
                try:
                    return enclose(here.term, point, ar), here
                finally:
                    in_all.used += own.used
    raise NoValue


def _share(in_all: Allowance) -> float:
    """A third of what is left, but dear points never crowd out the cheap ones that follow."""
    return max(FEW_STEPS, min(STEPS, (in_all.steps - in_all.used) / 3))


def _parts(term: Term) -> set[Term]:
    return set(subterms(term, deep=True))


def _is_slow(term: Term) -> bool:
    heads = ("Integral", "Derivative", "Limit", "oo")
    return any(
        part.head in heads or is_expected(part) and _is_slow(part.head.body)
        for part in _parts(term)
    )


def _is_abstract(term: Term) -> bool:
    heads = [part.head for part in _parts(term) if isinstance(part.head, Function)]
    own = [
        head for head in heads if head.body and getattr(CLASSES.get(head), "built_in", head) is None
    ]
    return bool(own) or any(head.name in MEANINGS for head in heads)


def _reduced(form: Form, given: Context, deadline: float) -> Form:
    """One that the kernel proves equal, and that is easier to enclose."""
    steps: tuple[tuple, ...] = (
        (_is_abstract, _as_one_integral),
        (_is_abstract, interpret),
        (_is_slow, evaluate),
    )
    with questions(), suppress(Rejected), budget(MOST_ATTEMPTS, deadline):
        for needs, rule in steps:
            if needs(form.term) and (found := rule(form.term, given)):
                form, given = Form(found.rhs, (*form.premises, found)), given.knowing(found)
    return form


def _at(form: Form, values: Values, deadline: float) -> Form:
    """What resisted in general may yield at one point."""
    term = form.term
    hard = any(
        x.head in ("Derivative", "Limit") or is_expected(x) and _is_slow(x) for x in _parts(term)
    )
    if not (hard or term.height > 1 or _is_abstract(term)):
        return form
    there, given = around_the_point(term, values)
    return _reduced(Form(there, form.premises), given, deadline)


def around_the_point(term: Term, values: Values) -> tuple[Term, Context]:
    """With the values put in; but the variable of a derivative needs some room around its own."""
    moving = {part.args[1] for part in calls(term, "Derivative", deep=True)} & term.free & {*values}
    near = [c for var in moving for c in (var > values[var] - ROOM, var < values[var] + ROOM)]
    fixed = {var: value for var, value in values.items() if var not in moving}
    return replace(term, fixed), Context(frozenset(near))
