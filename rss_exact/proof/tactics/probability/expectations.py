"""Working out an expectation: its sums and integrals from the inside out, and their convergence."""

from collections.abc import Iterator, Sequence
from functools import partial

from rss_exact.proof.kernel import rules, terms
from rss_exact.proof.kernel.domains import settled
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs, F, v
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import cancelled, factors, root, slope
from rss_exact.proof.kernel.signs import holds, positive, spelled_out
from rss_exact.proof.kernel.terms import (
    OO, ZERO, Condition, Range, Rejected, Term, arguments, is_integer, replace, split_coefficient,
    subterms, unbind, unfold,
)  # fmt: skip
from rss_exact.proof.language.means import Drawn, Expectation, averaged, ranges_of
from rss_exact.proof.tactics.algebra.closing import edges, equal
from rss_exact.proof.tactics.attempts import Rule, ask, attempt, questions, trying
from rss_exact.proof.tactics.probability.convergence import converging
from rss_exact.proof.tactics.probability.families import family_sum
from rss_exact.proof.tactics.probability.nests import (
    inner_binder, orders, outermost, reordered, without_choices,
)  # fmt: skip
from rss_exact.proof.theory import is_proving_the_paper
from rss_exact.proof.tactics.rewriting import (
    NO_RULE, calls, inside, reflexive, spell_out, then, throughout, with_powers,
)  # fmt: skip


def expected(call: Term, given: Context, evaluate: Rule) -> Fact | None:
    """It is the value of its body that shows that an expectation has one."""
    body, attempts, wanted = unfold(call), list[Fact](), list[Condition]()
    is_in_range = all(holds(need, given.facts) for need in ranges_of(call))
    for way in _ways(call, evaluate) if is_in_range else [evaluate]:
        with questions() as asked, trying():
            attempts += filter(None, [way(body, given)])
        if attempts and not attempts[-1].rhs.height:
            wanted = asked
            break
        wanted += asked
    ask(*wanted)
    found = min(attempts, key=lambda fact: fact.rhs.height, default=None)
    return _defined(call, found, given if found else converging(given, evaluate, body))


def in_another_order(swaps: Sequence[int], evaluate: Rule) -> Rule:
    """For a goal whose other side has the sums and integrals in that order."""

    def rule(call: Term, given: Context) -> Fact | None:
        if not isinstance(call.head, Expectation) or swaps not in orders(len(call.head.variables)):
            return None
        found = _rearranged(call, swaps, evaluate, unfold(call), given)
        return found and _defined(call, found, given)

    return rule


def _defined(call: Term, value: Fact | None, given: Context) -> Fact:
    given = given.knowing(value) if value else given
    defined = rules.define(call, given)
    return _tidied(rules.rewrite(defined, given, value) if value else defined, given)


def _ways(call: Term, evaluate: Rule) -> Iterator[Rule]:
    """The variables are bound in the order of their names, so each other order is tried too."""
    variables = getattr(call.head, "variables", ())
    first = _likely_order(variables) if _has_turns(call) else None
    if first is not None:
        yield partial(_rearranged, call, first, evaluate)
    yield lambda body, given: _piece_by_piece(call, given, evaluate) or evaluate(body, given)
    # The paper names its variables in an order that works, and leaves integrals on purpose.
    for swaps in orders(len(variables)) if variables[1:] and not is_proving_the_paper() else ():
        if swaps != first:
            yield partial(_rearranged, call, swaps, evaluate)


def _has_turns(call: Term) -> bool:
    return bool(calls(spelled_out(getattr(call.head, "outcome", ZERO)), Abs, F))


def _likely_order(variables: Sequence[Drawn]) -> Sequence[int] | None:
    """A thinned count is averaged last, and a sum within a family is merged first."""
    laws = [x.law.name for x in variables]
    if laws[1:] == ["Binomial"] and variables[0].value is variables[1].parameters[0]:
        return None if variables[0].law.is_finite else (0,)
    return () if any(laws.count(name) > 1 for name in ("Normal", "Poisson", "Binomial")) else None


def _rearranged(
    call: Term, swaps: Sequence[int], evaluate: Rule, body: Term, given: Context
) -> Fact | None:
    """In that order, with the sums within a family merged, and worked out."""

    def merged(term: Term, known: Context) -> Fact | None:
        if not inner_binder(term):
            return None
        found = attempt(partial(family_sum, evaluate=evaluate))(term, known)
        return then(found, merging, known) if found else inside(merging)(term, known)

    merging, given = outermost(merged, evaluate), converging(given, evaluate, body)
    nest = replace(averaged(call.head.outcome, call.head.variables), arguments(call))
    plain = rules.rewrite(
        rules.algebra(body, nest, given), given, without_choices(nest, given, evaluate)
    )
    found = then(reordered(plain, swaps, given, evaluate), merging, given)
    return None if found.rhs is plain.rhs else then(found, evaluate, given)


def _piece_by_piece(call: Term, given: Context, evaluate: Rule) -> Fact | None:
    """Cut the outermost range at its steps, so that each inner integral knows its side."""
    mean, body = call.head, unfold(call)
    if not isinstance(mean, Expectation) or len(mean.variables) < 2:
        return None
    first, others = mean.variables[0].value, {x.value for x in mean.variables[1:]}
    steps = [x for x in calls(mean.outcome, F) if first in x.free and x.free.isdisjoint(others)]
    if not steps:
        return None

    def cut(term: Term, known: Context) -> Fact | None:
        for line in (x.args[1] for x in calls(term, F, deep=True) if term.head == "Integral"):
            if line.free - {term.args[1]} <= term.free and slope(line, term.args[1]):
                return rules.split(term, root(line, term.args[1]), known)
        return None

    found = reflexive(body, converging(given, evaluate, body))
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
        if not (taken := settled(term, within.facts)):
            raise Rejected(NO_RULE)
        found = evaluate(taken, within)
        within = within.knowing(found) if found else converging(within, evaluate, taken)
        defined = rules.define(term, within)
        return _tidied(rules.rewrite(defined, within, *filter(None, [found])), within)

    if settled(term, given.facts):
        return branch(given)
    test = term.args[0]
    doubtful = [x for x, _ in factors(test)[1] if not positive(x, given.facts)]
    is_simple = len(doubtful) == 1 and settled(term, given.facts | {doubtful[0] <= 0})
    ask(question := (doubtful[0] if is_simple else test) > 0)
    taken, otherwise = map(given.supposing, (question, question.negated))
    first, second = branch(taken), branch(otherwise)
    known, also = otherwise.knowing(second), None
    with trying(), questions():  # the two values may differ by a multiple of the test, which is 0
        nothing = rules.compare(terms.equal(test, ZERO), known)
        scale = cancelled((second.rhs - first.rhs) / test)
        also = rules.algebra(second.rhs, first.rhs, known, nothing, scale=scale)
    also = also or _equal_by_signs(second.rhs, first.rhs, known)
    return rules.cases(question, first, rules.rewrite(second, otherwise, also), given)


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


def gamma_sum(term: Term, given: Context, evaluate: Rule) -> Fact | None:
    """Two gamma variables are merged where the inner integral has resisted."""
    outer, body = unbind(term)
    if has_value(term, given.facts, given.known) or term.args[2:] != (ZERO, OO):
        return None
    with trying():
        plain = spell_out(body, given.within(outer, body))
        if found := family_sum(outer.of(plain.rhs if plain else body), given, evaluate):
            same = plain and rules.termwise(outer, plain, given.knowing(found))
            return rules.rewrite(same, given, found) if same else found
    return None
