"""Proof without a script: do the calculus, then try algebra, cases and induction."""

from collections.abc import Iterator, Sequence

from sympy import Derivative, Eq, Expr, Gt, S, Sum, cancel, oo
from sympy.concrete.gosper import gosper_term

from rss_exact.proof import closing
from rss_exact.proof.claims import library
from rss_exact.proof.integration import integral
from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.rules import Context, Theorem
from rss_exact.proof.kernel.signs import nonnegative, positive, whole
from rss_exact.proof.kernel.terms import (
    BINDERS,
    Rejected,
    free,
    is_polynomial,
    replace,
    slope,
    subterms,
    unbind,
    underive,
)
from rss_exact.proof.rewriting import apply, attempt, everywhere, reflexive, then, throughout
from rss_exact.proof.tactics import Goal, Tactic, by_primitive, cases, distribute, induction, join
from rss_exact.symbolic.functions import F, Named, f, v

DEPTH = 3  # nested case splits and inductions


def evaluate(term: Expr, given: Context) -> Theorem:
    """The term with its derivatives, integrals and closed-form sums worked out."""
    found = everywhere(attempt(_calculus), term, given, inside_first=True)
    return found or reflexive(term, given)


def _calculus(term: Expr, given: Context) -> Theorem | None:
    if isinstance(term, Derivative):
        var, body = underive(term)
        inner = then(evaluate(body, given), throughout(closing.by_lemma("loss", v)), given)
        return rules.differentiate(then(inner, throughout(closing.edges), given), var, given)
    if isinstance(term, Sum):
        spread = attempt(distribute)(term, given)
        return (
            then(spread, throughout(attempt(_sum), enter=False), given)
            if spread
            else _sum(term, given)
        )
    return integral(term, given)


def _sum(term: Expr, given: Context) -> Theorem | None:
    """Telescope a run of densities or a hypergeometric term; make a falling shape rise."""
    if not isinstance(term, Sum):
        return None
    over, body = unbind(term)
    rates = {slope(call.args[0], over.var) for call in body.atoms(f, F, v)} - {0}
    if rates == {-1} and over.hi != oo:
        turned = rules.change_variable(term, over.var, over.lo + over.hi - over.var, given)
        return then(turned, _calculus, given)
    if isinstance(body, f) and rates == {1} and over.var not in free(body.args[1]):
        return by_primitive(term, -F(body.args[0] - 1, body.args[1]), given)
    if over.hi == oo and (series := apply(library("exp-series"), term, given)):
        return series
    if not body.has(Named) and (ratio := gosper_term(body, over.var)) is not None:
        return by_primitive(term, closing.masked(ratio * body, cancel), given)
    return None


def solve(goal: Goal, depth: int = DEPTH) -> Theorem:
    given = goal.given
    try:
        left, right = evaluate(goal.left, given), evaluate(goal.right, given)
        given = given.knowing(left, right)
        middle = _conclude(Goal(goal.relation, left.rhs, right.rhs, given), depth)
        return join(left, rules.rewrite(middle, given, rules.flip(right, given)), goal.given)
    except Rejected as failure:
        for question in list(_open_signs(goal))[: 2 if depth else 0]:
            try:
                return cases(question).run(goal, [_deeper(depth)])
            except Rejected:
                continue
        raise failure


def _conclude(goal: Goal, depth: int) -> Theorem:
    try:
        return closing.close(goal.relation, goal.left, goal.right, goal.given)
    except Rejected as failure:
        for tactic in _inductions(goal) if depth and goal.relation is Eq else ():
            try:
                return tactic.run(goal, [_deeper(depth)])
            except Rejected:
                continue
        raise failure


def _deeper(depth: int) -> Tactic:
    return Tactic("automatic", lambda goal, _: solve(goal, depth - 1))


def _inductions(goal: Goal) -> Iterator[Tactic]:
    gap, facts = goal.left - goal.right, goal.given.facts
    for part in dict.fromkeys(p for p in subterms(gap) if isinstance(p, Sum)):
        over, _ = unbind(part)
        for var in sorted(free(over.hi) | free(over.lo), key=str):
            start = next((n for n in range(20, -3, -1) if nonnegative(var - n, facts)), None)
            if start is not None and whole(var, facts):
                # The hypothesis must be scaled as the sum's own coefficient is.
                weight = gap.coeff(part) or S.One
                yield induction(var, S(start), ratio=replace(weight, {var: var + 1}) / weight)


def _open_signs(goal: Goal) -> Iterator[Gt]:
    """Arguments and shapes whose sign the conditions leave open."""
    gap, facts = goal.left + 2 * goal.right, goal.given.facts
    points = {part for call in gap.atoms(f, F, v) for part in call.args}
    points |= {bound for item in gap.atoms(*BINDERS) for bound in item.limits[-1][1:]}
    for point in sorted(points, key=str):
        if free(point) and free(point) <= free(gap) and is_polynomial(point):
            for side in (point, -point):
                if not positive(side, facts) and not nonnegative(-side, facts):
                    yield Gt(side, 0)
                    break


def _run(goal: Goal, rest: Sequence[Tactic]) -> Theorem:
    if rest:
        raise Rejected("automatic finishes a step, so it comes last")
    return solve(goal)


automatic = Tactic("automatic", _run)
