"""The end of every step: showing that a difference is zero, or has a sign."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress

from sympy import (
    Add,
    Dummy,
    Eq,
    Expr,
    S,
    Sum,
    Symbol,
    count_ops,
    exp,
    factor,
    factor_terms,
    factorial,
    gamma,
    oo,
)

from rss_exact.proof.claims import library
from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.normal import same
from rss_exact.proof.kernel.rules import Context, Theorem
from rss_exact.proof.kernel.signs import holds, positive
from rss_exact.proof.kernel.terms import (
    BINDERS,
    Range,
    Rejected,
    free,
    fresh,
    replace,
    subterms,
    unbind,
)
from rss_exact.proof.rewriting import Rule, apply, attempt, everywhere, reflexive, then, throughout
from rss_exact.symbolic.functions import F, f, v

MOST_TERMS = 200  # a sum with more terms than this is not written out


def equal(left: Expr, right: Expr, given: Context) -> Theorem:
    if same(left, right, given.facts):
        return rules.algebra(left, right, given)
    gap = simplify(left - right, given)
    if not same(gap.rhs, S.Zero, given.facts):
        raise Rejected("the two sides differ", difference=min(gap.statement.args, key=count_ops))
    return rules.algebra(left, right, given, gap)


def ordered(relation: type, left: Expr, right: Expr, given: Context) -> Theorem:
    """An inequality that follows from the lemmas, directly or once its difference is factored."""
    sides = (reflexive(left, given), reflexive(right, given))
    slim = bounds_only(given).knowing(*sides)
    with suppress(Rejected):
        return rules.compare(relation, left, right, slim)
    for transform in (factor_terms, factor):
        with suppress(Rejected):
            gap = equal(right - left, masked(right - left, transform), given)
            sign = rules.compare(relation, S.Zero, gap.rhs, slim.knowing(reflexive(gap.rhs, given)))
            return rules.compare(relation, left, right, slim.knowing(gap, sign))
    raise Rejected("the difference has no known sign", difference=right - left)


def bounds_only(given: Context) -> Context:
    """Without the equations, which would only slow the elimination down."""
    return Context(
        given.conditions, tuple(e for e in given.lemmas if not isinstance(e.statement, Eq))
    )


def masked(term: Expr, transform: Callable[[Expr], Expr], var: Symbol | None = None) -> Expr:
    """Let SymPy rearrange the arithmetic of a term; with `var`, only the part that involves it."""
    masks: dict[Expr, Dummy] = {}

    def hide(part: Expr) -> Expr:
        if part.is_Atom:
            return part
        if var is None or var in free(part):
            if part.is_Add or part.is_Mul:
                return part.func(*map(hide, part.args))
            if part.is_Pow and part.exp.is_Integer and (var is None or part.exp > 0):
                return hide(part.base) ** part.exp
        return masks.setdefault(part, Dummy())

    return transform(hide(term)).xreplace({mask: part for part, mask in masks.items()})


def shortest(difference: Expr) -> Expr:
    """For a message: factored, where that is quick and helps."""
    if count_ops(difference) > 300:
        return difference
    return min(difference, masked(difference, factor), key=count_ops)


def simplify(term: Expr, given: Context) -> Theorem:
    """Bring a term to a form in which zero is recognised, and stop as soon as it is zero."""
    result = reflexive(term, given)
    stages = (
        _pin,
        throughout(_write_out),
        throughout(edges, enter=False),
        _align,
        _cancel_binders,
        throughout(by_lemma("loss", v), enter=False),
        _lower(F, "F-step"),
        throughout(edges, enter=False),
        _lower(f, "f-step"),
        _elementary,
        _lower(gamma, "gamma-step"),
    )
    for stage in stages:
        before, result = result, then(result, stage, given)
        if result is not before and same(result.rhs, S.Zero, given.facts):
            break
    return result


def by_lemma(claim_id: str, head: type) -> Rule:
    return lambda term, given: (
        apply(library(claim_id), term, given) if isinstance(term, head) else None
    )


def edges(term: Expr, given: Context) -> Theorem | None:
    """f and F to the left of the origin, and F of shape 0."""
    if not isinstance(term, f | F):
        return None
    if positive(term.args[1], given.facts) and positive(term.args[0], given.facts):
        return None
    return apply(library("edges"), term, given)


def _pin(term: Expr, given: Context) -> Theorem | None:
    """Put in the value of a symbol that the conditions leave no room to move."""
    numbers = {side for item in given.conditions for side in item.args if side.is_Rational}
    values = [(s, n) for s in free(term) for n in numbers | {n + 1 for n in numbers}]
    values += [e.args for e in given.conditions if isinstance(e, Eq) and e.lhs.is_Symbol]
    pinned = {s: n for s, n in values if holds(Eq(s, n, evaluate=False), given.conditions)}
    equations = [rules.compare(Eq, s, n, bounds_only(given)) for s, n in pinned.items()]
    return rules.rewrite(reflexive(term, given), given, *equations) if equations else None


def _write_out(term: Expr, given: Context) -> Theorem | None:
    """A range with a known, small number of terms."""
    if not isinstance(term, BINDERS):
        return None
    over, _ = unbind(term)
    width = (over.hi - over.lo).expand()
    if over.kind is Sum and width.is_Integer and 0 < width < MOST_TERMS:
        return then(rules.split(term, over.lo + width // 2, given), throughout(_write_out), given)
    found = attempt(rules.collapse)(term, given)
    return found and then(found, throughout(_write_out), given)


def _align(term: Expr, given: Context) -> Theorem | None:
    """Peel terms off sums whose bounds differ by a constant, until the ranges are the same."""
    ranges = [unbind(part)[0] for part in subterms(term) if isinstance(part, Sum)]

    def peel(part: Expr, given: Context) -> Theorem | None:
        if not isinstance(part, Sum):
            return None
        over, _ = unbind(part)
        for other in ranges:
            early, late = (other.lo - over.lo).expand(), S.Zero
            if (over.hi == oo) != (other.hi == oo):
                continue
            if over.hi != oo:
                late = (over.hi - other.hi).expand()
            if early.is_Integer and late.is_Integer and max(early, late) > 0:
                cut = rules.split(part, other.hi if late > 0 else other.lo - 1, given)
                return then(then(cut, throughout(_write_out), given), again, given)
        return None

    again = throughout(attempt(peel), enter=False)
    return again(term, given)


def _cancel_binders(term: Expr, given: Context) -> Theorem | None:
    """Gather the sums (or integrals) over one range, and drop them if they cancel."""
    masks = {part: Dummy() for part in subterms(term) if isinstance(part, BINDERS)}
    shell, unmask = term.xreplace(masks), {mask: part for part, mask in masks.items()}
    groups: dict[tuple, list[tuple[Expr, Expr]]] = defaultdict(list)
    for part, mask in masks.items():
        if mask not in free(coefficient := shell.diff(mask)):
            over = unbind(part)[0]
            groups[over.kind, over.lo.expand(), over.hi.expand()].append((coefficient, part))
    equations, gone = [], {}
    for members in groups.values():
        weighted = [(coefficient.xreplace(unmask), part) for coefficient, part in members]
        try:
            equations.append(_merged_to_zero(weighted, given))
        except Rejected:
            continue
        gone.update({masks[part]: S.Zero for _, part in members})
    if not equations:
        return None
    rest = shell.xreplace(gone).xreplace(unmask)
    return attempt(lambda t, c: rules.algebra(t, rest, c, *equations))(term, given)


def _merged_to_zero(weighted: list[tuple[Expr, Expr]], given: Context) -> Theorem:
    first = unbind(weighted[0][1])[0]
    others = [*(part for pair in weighted for part in pair), *given.conditions]
    over = first._replace(var=fresh(first.var, others))
    bodies = [(c, replace(body, {r.var: over.var})) for c, p in weighted for r, body in [unbind(p)]]
    body = Add(*(c * part for c, part in bodies))
    zero = under(over, body, S.Zero, given)
    zero = rules.rewrite(zero, given, rules.linearity(over, [], given))
    return rules.rewrite(rules.flip(rules.linearity(over, bodies, given), given), given, zero)


def under(over: Range, body: Expr, other: Expr, given: Context) -> Theorem:
    """Two sums or integrals whose bodies are equal."""
    return rules.termwise(over, equal(body, other, given.within(over, body, other)), given)


def _lower(head: type, step: str) -> Rule:
    """Shift each call down to the lowest shape, among those present, that is a whole step away."""

    def family(call: Expr) -> tuple[tuple, Expr]:
        shape = call.args[0] + (1 if isinstance(call, factorial) else 0)
        offset, base = shape.expand().as_coeff_Add()
        return (base, offset % 1, *(part.expand() for part in call.args[1:])), offset

    def calls(term: Expr) -> Iterable[Expr]:
        heads = (gamma, factorial) if head is gamma else head
        return {part for part in subterms(term) if isinstance(part, heads)}

    def rule(term: Expr, given: Context) -> Theorem | None:
        lowest: dict[tuple, Expr] = {}
        for key, offset in map(family, calls(term)):
            elementary = head is F and key[:2] == (0, 0)
            lowest[key] = S.Zero if elementary else min(offset, lowest.get(key, offset))

        def down(call: Expr, given: Context) -> Theorem | None:
            if call in calls(call) and family(call)[1] > lowest.get(family(call)[0], oo):
                return apply(library(step), call, given)
            return None

        result = None
        while found := everywhere(down, result.rhs if result else term, given, enter=False):
            result = rules.rewrite(result, given, found) if result else found
        return result

    return rule


def _elementary(term: Expr, given: Context) -> Theorem | None:
    """Write the densities out, if there is anything elementary for them to cancel against."""
    densities = {part for part in subterms(term) if isinstance(part, f)}
    if (
        len(densities) > 1
        or term.has(exp, gamma, factorial, S.Exp1)
        or any(p.args[1] == 0 for p in densities)
    ):
        return everywhere(by_lemma("def-f", f), term, given, enter=False)
    return None


def close(relation: type, left: Expr, right: Expr, given: Context) -> Theorem:
    return equal(left, right, given) if relation is Eq else ordered(relation, left, right, given)
