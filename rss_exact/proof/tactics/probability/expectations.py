"""Working out an expectation: its sums and integrals from the inside out, and their convergence."""

from functools import reduce

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.domains import settled
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs, F, f, v
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import factors, root, slope
from rss_exact.proof.kernel.signs import holds, nonnegative, positive, spelled_out
from rss_exact.proof.kernel.terms import (
    BINDERS, ONE, OO, ZERO, Condition, Range, Rejected, Term, arguments, fresh, is_integer,
    multiply, operands, replace, split_coefficient, subterms, symbol, unbind, unfold,
)  # fmt: skip
from rss_exact.proof.language.means import Expectation, averaged
from rss_exact.proof.tactics.algebra.closing import edges, equal
from rss_exact.proof.tactics.calculus.binders import moved
from rss_exact.proof.tactics.calculus.integration import integral
from rss_exact.proof.tactics.rewriting import (
    NO_RULE, Rule, ask, attempt, calls, inside, questions, reflexive, spell_out, then, throughout,
    trying, with_powers,
)  # fmt: skip


def expected(call: Term, given: Context, evaluate: Rule) -> Fact | None:
    """It is the value of its body that shows that an expectation has one."""
    body = unfold(call)
    found = _piece_by_piece(call, given, evaluate) or evaluate(body, given)
    given = given.knowing(found) if found else given
    defined = rules.define(call, given)
    return _tidied(rules.rewrite(defined, given, found) if found else defined, given)


def _piece_by_piece(call: Term, given: Context, evaluate: Rule) -> Fact | None:
    """Cut the outermost range at its steps, so that each inner integral knows its side."""
    mean, body = call.head, unfold(call)
    if not isinstance(mean, Expectation) or len(mean.variables) < 2:
        return None
    first, others = mean.variables[0].value, {x.value for x in mean.variables[1:]}
    steps = [x for x in calls(mean.outcome, F) if first in x.free and x.free.isdisjoint(others)]
    if not steps or not (bound := _without_indicators(call, given, evaluate)):
        return None

    def cut(term: Term, known: Context) -> Fact | None:
        for line in (x.args[1] for x in calls(term, F, deep=True) if term.head == "Integral"):
            if line.free - {term.args[1]} <= term.free and slope(line, term.args[1]):
                return rules.split(term, root(line, term.args[1]), known)
        return None

    found = reflexive(body, given.knowing(bound))
    for rule in (spell_out, throughout(attempt(cut), enter=False), evaluate):
        found = then(found, attempt(rule), given)
    return found


def _tidied(fact: Fact, given: Context) -> Fact:
    def plain(term: Term, known: Context) -> Fact | None:
        if term.height or calls(term, Abs):
            idle = {x: ZERO for x in subterms(term) if split_coefficient(x)[0] == 0}
            return equal(term, replace(term, idle), known)
        return equal(term, with_powers(normal(term, known.facts)), known)

    with questions():
        for rule in (spell_out, throughout(edges, enter=False), plain):
            fact = then(fact, attempt(rule), given)
    return fact


def chosen(term: Term, given: Context, evaluate: Rule) -> Fact | None:
    """The branch that is taken; or the first one's value, if that holds for the other too."""

    def branch(within: Context) -> Fact:
        taken = settled(term, within.facts) or term
        found = evaluate(taken, within)
        within = within.knowing(found) if found else within
        defined = rules.define(term, within)
        return _tidied(rules.rewrite(defined, within, *filter(None, [found])), within)

    if settled(term, given.facts):
        return branch(given)
    doubtful = [x for x, _ in factors(term.args[0])[1] if not positive(x, given.facts)]
    ask(question := (doubtful[0] if len(doubtful) == 1 else term.args[0]) > 0)
    inside, outside = map(given.supposing, (question, question.negated))
    first, second = branch(inside), branch(outside)
    also = _equal_by_signs(second.rhs, first.rhs, outside.knowing(second))
    return rules.cases(question, first, rules.rewrite(second, outside, also), given)


def _equal_by_signs(left: Term, right: Term, given: Context) -> Fact:
    """With a case for each sign of what has a kink or a step."""
    with trying():
        return equal(left, right, given)
    for point in (x.args[-1] for x in calls(spelled_out(left), Abs, F, v)):
        for question in (point > 0, point < 0):
            if not any(holds(case, given.facts) for case in (question, question.negated)):
                each = [given.supposing(case) for case in (question, question.negated)]
                one, other = (_equal_by_signs(left, right, there) for there in each)
                return rules.cases(question, one, other, given)
    raise Rejected(NO_RULE)


def first_apart(term: Term, given: Context, evaluate: Rule) -> Fact | None:
    """The first values of a random parameter may be the only ones that need a case of their own."""
    over, body = unbind(term)
    if has_value(term, given.facts, given.known) or not is_integer(over.lo) or over.lo.value > 1:
        return None
    with trying():
        first = evaluate(replace(body, {over.var: over.lo}), given)
        given = given.knowing(*filter(None, [first]))
        head = rules.collapse(Range("Sum", over.var, over.lo, over.lo).of(body), given)
        if rest := evaluate(Range("Sum", over.var, over.lo + 1, over.hi).of(body), given):
            cut = rules.split(term, over.lo, given.knowing(head, rest))
            return rules.rewrite(cut, given, head, rest)
    return None


# Convergence by comparison

_y, _z, _t = map(symbol, "yzt")


def _without_indicators(call: Term, given: Context, evaluate: Rule) -> Fact | None:
    """E(g) bounds the expectation of g ≥ 0 times indicators."""
    mean, parts = call.head, operands(call.head.outcome, "*")
    kept = multiply(*(x for x in parts if not _is_chance(x)))
    large = replace(averaged(kept, mean.variables), arguments(call))
    with trying():
        return None if kept is mean.outcome else _below(unfold(call), large, given, evaluate)
    return None


def _is_chance(term: Term) -> bool:
    return bool(calls(term, F)) and all(nonnegative(x, frozenset()) for x in (term, 1 - term))


def _below(small: Term, large: Term, given: Context, evaluate: Rule) -> Fact | None:
    """small ≤ large, for two terms that differ by factors between 0 and 1 in the innermost body."""
    if small.head in BINDERS:
        if not has_value(large, given.facts, given.known):
            given = given.knowing(*filter(None, [evaluate(large, given)]))
        (over, body), other = unbind(small), large.args[0]
        inner = _below(body, other, given.within(over, body, other), evaluate)
        return inner and rules.termwise(over, inner, given)
    if small.head == "If":
        one, other = (settled(x, given.facts) or x for x in (small, large))
        if one is small:
            question = small.args[0] > 0
            each = [given.supposing(case) for case in (question, question.negated)]
            first, second = (_below(small, large, there, evaluate) for there in each)
            return first and second and rules.cases(question, first, second, given)
        if not (inner := _below(one, other, given, evaluate)):
            return None
        ends = [rules.define(x, given.knowing(inner)) for x in (small, large)]
        return rules.compare(small <= large, Context(given.conditions, (inner, *ends)))
    ours, theirs = (set(operands(x, "*")) - {ONE} for x in (small, large))
    if theirs <= ours:
        rest = multiply(*theirs)
        found, chances = rules.compare(rest <= rest, given), ours - theirs
        for chance in chances:
            found = _scaled(chance, found, given, _t * _y <= _z, _t <= 1, _y >= 0)
        return found
    inner = (
        _below(multiply(*ours - theirs), multiply(*theirs - ours), given, evaluate)
        if ours & theirs
        else None
    )
    return inner and _scaled(multiply(*ours & theirs), inner, given, _t * _y <= _t * _z)


def _scaled(factor: Term, bound: Fact, given: Context, law: Condition, *where: Condition) -> Fact:
    general = rules.compare(law, Context(frozenset([_t >= 0, _y <= _z, *where])))
    values = {_t: factor, _y: bound.lhs, _z: bound.rhs}
    return rules.instantiate(general, values, given.knowing(bound))


# Sums of gamma variables


def gamma_sum(term: Term, given: Context) -> Fact | None:
    """∫ f(a, u) ∫ f(c, w) h(u + w) dw du = ∫ f(a + c, y) h(y) dy, for h ≥ 0."""
    outer, body = unbind(term)
    if has_value(term, given.facts, given.known) or term.args[2:] != (ZERO, OO):
        return None
    with trying():
        plain = spell_out(body, given.within(outer, body))
        if found := _convolved(outer.of(plain.rhs if plain else body), given):
            same = plain and rules.termwise(outer, plain, given.knowing(found))
            return rules.rewrite(same, given, found) if same else found
    return None


def _convolved(term: Term, given: Context) -> Fact | None:
    outer, body = unbind(term)
    inner, u = next((x for x in operands(body, "*") if x.head == "Integral"), None), outer.var
    if inner is None or inner.args[2:] != (ZERO, OO):
        return None
    w, y = inner.args[1], fresh(symbol("y"), [term, u, inner.args[1], *given.conditions])
    parts = [x for x in (*operands(body, "*"), *operands(inner.args[0], "*")) if x is not inner]
    densities = [x for var in (u, w) for x in parts if x.head is f and x.args[1] is var]
    if len(densities) != 2:
        return None
    h = replace(multiply(*(x for x in parts if x not in densities)), {u: y, w: ZERO})
    (a, _), (c, _) = (x.args for x in densities)
    over = Range("Integral", y, ZERO, OO)
    given.require_value(over.of(single := f(a + c, y) * h))
    convolved, within = outer.of(f(a, u) * f(c, y - u)), given.within(over, single)
    if not (value := integral(convolved, within)):
        return None
    merged = rules.termwise(over, _by(h * convolved, single, value, within), given)
    swapped = rules.interchange(merged.lhs, convolved, given := given.knowing(merged))
    within = given.within(outer, body)
    moving = replace(swapped.rhs.args[0].args[0], {y: y + u})
    left = Range("Integral", y, -u, ZERO).of(moving)
    nothing = [*filter(None, [inside(throughout(edges))(left, within)])]
    whole = rules.split(Range("Integral", y, -u, OO).of(moving), ZERO, within.knowing(*nothing))
    cut = rules.rewrite(moved(swapped.rhs.args[0], y + u, within.knowing(whole)), within, whole)
    cut = rules.rewrite(cut, within, *filter(None, [integral(left, within.knowing(cut))]))
    same = rules.termwise(outer, _by(cut.lhs, body, cut, within), given.knowing(swapped))
    back = (rules.flip(e, given) for e in (same, swapped))
    return reduce(lambda one, other: rules.rewrite(one, given, other), (*back, merged))


def _by(left: Term, right: Term, fact: Fact, given: Context) -> Fact:
    """left = right, by algebra after the fact."""
    found = rules.rewrite(reflexive(left, given := given.knowing(fact)), given, fact)
    return rules.rewrite(found, given, equal(found.rhs, right, given))
