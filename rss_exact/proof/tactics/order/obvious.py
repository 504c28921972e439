"""What a reader takes as obvious: the shape of a term, known bounds, and nonlinear arithmetic.

Every open side condition comes here, and every inequality before it goes to the calculus.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations, filterfalse

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import TABLE, Abs, exp, log
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import coefficients, expanded, factored, monomials
from rss_exact.proof.kernel.signs import holds, spelled_out
from rss_exact.proof.kernel.terms import (
    ZERO, Condition, Rejected, Term, add, integer, number, operands, split_power,
    subterms,
)  # fmt: skip
from rss_exact.proof.language.conditions import in_order
from rss_exact.proof.language.points import fails_at_a_glance, is_dear
from rss_exact.proof.tactics.attempts import at_most, questions, size, spend, trying
from rss_exact.proof.tactics.order import bounds
from rss_exact.proof.tactics.algebra.arithmetic import (
    Search, by_contradiction, gap_of, plainly, restated, sign, slim, stated, total,
)  # fmt: skip
from rss_exact.proof.tactics.order.products import Products, divisors
from rss_exact.proof.tactics.order.structure import by_structure, by_undoing
from rss_exact.proof.tactics.rewriting import calls

ATTEMPTS = 40_000  # for a goal
COST = 60  # of one question about a sign
DEPTH = 3  # of questions about the arguments of functions
MOST_SPLITS = 4  # on one path
MOST_CONDITIONS = 14


def obvious(
    statement: Condition, given: Context, hints: Sequence[Fact] = (), attempts: int = ATTEMPTS
) -> Fact | None:
    """Of an inequality. It takes spare attempts, so it cannot starve the search around it."""
    with suppress(Rejected), questions(), at_most(attempts, spare=True):
        search = _Obvious(hints, is_thorough=attempts >= ATTEMPTS)
        given = slim(given, statement.left, statement.right)
        if found := search.sign(statement.relation, statement.right - statement.left, given):
            return rules.compare(statement, Context(given.conditions, (found, *given.lemmas)))
    return None


class _Obvious:
    def __init__(self, hints: Sequence[Fact], is_thorough: bool) -> None:
        self.hints, self.is_thorough = hints, is_thorough
        self.answers: dict[tuple, Fact | None] = {}

    def sign(self, relation: str, term: Term, given: Context, depth: int = DEPTH) -> Fact | None:
        if (key := (relation, term, given.facts, depth == DEPTH)) not in self.answers:
            self.answers[key] = None  # also while it is being asked
            with trying():
                self.answers[key] = self._sought(relation, term, given, depth)
        return self.answers[key]

    def _below(self, depth: int) -> Search:
        return partial(self.sign, depth=depth - 1)

    def _sought(self, relation: str, term: Term, given: Context, depth: int) -> Fact | None:
        spend(max(COST, size(term)))
        statement = sign(relation, term)
        if found := plainly(statement, given):
            return found
        if depth < 0 or _is_false(statement, given):
            return None
        parts = partial(self.sign, depth=min(depth, DEPTH - 1))
        plain, below = spelled_out(term), self._below(depth)
        plans: list[tuple[Callable[..., Fact | None], Term, Search]] = []
        if not _is_piecewise_linear(term):
            plans += [(by_structure, plain, parts)]
            plans += [(by_structure, form, below) for form in _other_forms(plain, given)]
            plans += [(_by_high_powers, plain, below)] * (depth == DEPTH)
            plans += [(by_undoing, expanded(plain), below)]
        plans += [(partial(self._by_products, depth=depth), term, below)]
        if len(calls(plain, Abs)) > 1:  # then cases are quicker than squares
            plans[-2:] = plans[-2:][::-1]
        for plan, form, search in plans:
            with trying():
                if found := plan(relation, form, given, search):
                    return restated(found, relation, term, given)
        return None

    def _by_products(
        self, relation: str, term: Term, given: Context, search: Search, depth: int, splits: int = 0
    ) -> Fact | None:
        """With a case for each sign that would change the terms, and the dearer products last."""
        spend(COST)
        conditions, statement = _opened(term, _related(term, given)), sign(relation, term)
        if found := plainly(statement, given):
            return found
        gaps = [term, *(c.right - c.left for c in conditions)]
        atoms = bounds.atoms_in(gaps, given)
        question = next(_questions(gaps, conditions, atoms, given), None)
        question = question if splits < MOST_SPLITS * (depth > 1) else None
        is_linear = all(map(_is_piecewise_linear, gaps))
        if not is_linear or atoms and not question:
            attempt = self._attempt(statement, conditions, atoms, given, search)
            if found := attempt.by_pairs():
                return found
            if not question and not is_linear and self.is_thorough and depth == DEPTH:
                return attempt.by_more()
        if not question:
            return None
        each = []
        for case in (question, question.negated):
            inner = given.supposing(case)
            if not (found := self._by_products(relation, term, inner, search, depth, splits + 1)):
                return None
            each.append(found)
        return rules.cases(question, each[0], each[1], given)

    def _attempt(
        self,
        statement: Condition,
        conditions: list[Condition],
        atoms: list[Term],
        given: Context,
        search: Search,
    ) -> Products:
        spend(5 * COST)
        term = statement.right
        gaps = [term, *(c.right - c.left for c in conditions)]
        signs = [*_signs(conditions, given), *_of_divisors(gaps, given, search)]
        equations = [rules.compare(c, given) for c in conditions if c.relation == "="]
        equations += bounds.on_the_circle(atoms, given)
        known = [*bounds.on_atoms(atoms, given, search), *bounds.tangents(term, atoms, given)]
        others = add(*(x for x in atoms if x.head not in (exp, log, "^")))
        known += bounds.from_lemmas(others, given, ()) + bounds.from_hints(term, given, self.hints)
        known += bounds.on_pi([*gaps, *(x.rhs - x.lhs for x in known)], given)
        return Products(statement, given, signs, [gap_of(x, given) for x in known], equations)


def _by_high_powers(relation: str, term: Term, given: Context, _: Search) -> Fact | None:
    if not (known := bounds.on_high_powers(term, given)):
        return None
    spend(COST * len(known))
    return plainly(sign(relation, term), given, *known)


def _is_false(statement: Condition, given: Context) -> bool:
    """Under the conditions that would be used for it."""
    return fails_at_a_glance(statement, frozenset(filterfalse(_is_dear, given.conditions)))


def _is_dear(condition: Condition) -> bool:
    return is_dear(condition.right - condition.left)


def _is_piecewise_linear(term: Term) -> bool:
    parts = monomials(spelled_out(term))
    others = [x for x in parts if x.head not in ("number", "symbol")]
    return all(x.head is Abs and _is_piecewise_linear(x.args[0]) for x in others)


def _other_forms(term: Term, given: Context) -> list[Term]:
    """Factored, and with exp(x + y) and |x·y| taken apart."""
    with suppress(Rejected):
        return [x for x in dict.fromkeys([factored(normal(term, given.facts))]) if x is not term]
    return []


def _related(term: Term, given: Context) -> list[Condition]:
    """The comparisons that share a symbol with the term, or with one that does."""
    waiting = [c for c in in_order(given.facts) if c.relation != "integer"]
    waiting = [c for c in waiting if is_dear(term) or not _is_dear(c)]
    found, symbols = list[Condition](), term.free
    while near := [c for c in waiting if c.free & symbols and c not in found]:
        found += near
        symbols = symbols.union(*(c.free for c in near))
    return found[:MOST_CONDITIONS]


def _opened(term: Term, conditions: list[Condition]) -> list[Condition]:
    """|x| < a is x < a and -x < a, which need no cases, if |x| stands nowhere else."""
    terms = (term, *(side for condition in conditions for side in condition[1:]))
    places = Counter(x for part in terms for x in calls(spelled_out(part), Abs))
    found = []
    for condition in conditions:
        relation, small, bound = condition
        if relation in ("<", "≤") and places[small] == 1:
            found += [Condition(relation, way * small.args[0], bound) for way in (1, -1)]
        else:
            found.append(condition)
    return found


def _signs(conditions: list[Condition], given: Context) -> Iterator[Fact]:
    for condition in conditions:
        with trying():
            if condition.relation in ("<", "≤"):
                yield (fact := stated(condition, given))
                yield from _of_odd_bases(fact, given)
            elif condition.relation == "≠":
                yield rules.compare((condition.right - condition.left) ** 2 > 0, given)


def _of_odd_bases(fact: Fact, given: Context) -> Iterator[Fact]:
    """The sign of x**55 is that of x, which is the better factor."""
    for base, count in map(split_power, operands(fact.rhs, "*")):
        for side in (base, -base) if count > 1 and count % 2 else ():
            statement = sign(fact.relation, side)
            denied = given.supposing(statement.negated)
            if opposite := plainly(fact.statement.negated, denied):
                nothing = total(denied, fact, gap_of(opposite, denied))
                if absurd := restated(nothing, "<", ZERO, denied):
                    yield by_contradiction(statement, absurd, given)


def _of_divisors(terms: list[Term], given: Context, search: Search) -> Iterator[Fact]:
    for base in dict.fromkeys(base for term in terms for base, _ in divisors(term, given)):
        if not any(holds(side > 0, given.facts) for side in (base, -base)):
            yield from filter(None, [search("<", base, given) or search("<", -base, given)])


def _questions(
    terms: list[Term], conditions: list[Condition], atoms: list[Term], given: Context
) -> Iterator[Condition]:
    """Comparisons that are open, and on which a modulus, a quotient, a power or a call turns."""
    parts = [part for term in terms for part in subterms(spelled_out(term))]
    asked = [x.args[0] >= 0 for x in parts[::-1] if x.head is Abs]
    asked += [base > 0 for term in terms for base, _ in divisors(term, given)]
    bases = [x.args[0] for x in parts if x.head == "^" and x.args[1].head != "number"]
    asked += [x >= 0 for x in bases]
    asked += [c.left < c.right for c in conditions if c.relation == "≠"]
    others = [x for x in atoms if x.head in TABLE and x.head not in (Abs, exp, log)]
    for x, y in combinations(others, 2):
        if x.head is y.head and x.args[:-1] == y.args[:-1] and TABLE[x.head].trends:
            asked += [x.args[-1] < y.args[-1], x.args[-1] > y.args[-1]]
    if not all(map(_is_piecewise_linear, terms)):
        wholes = [x for x in sorted(terms[0].free, key=str) if integer(x) in given.conditions]
        asked += [x <= vertex for x in wholes for vertex in _below_the_vertex(terms[0], x)]
        asked += [x > 0 for x in wholes]
    for question in asked:
        if not question.free or any(holds(x, given.facts) for x in (question, question.negated)):
            continue
        if all(has_value(side, given.facts, given.known) for side in question[1:]):
            yield question


def _below_the_vertex(term: Term, var: Term) -> Iterator[Term]:
    """A parabola may dip below 0 between two integers, and nowhere else."""
    line = coefficients(term, var) or ()
    if len(line) == 3 and (vertex := -line[1] / (2 * line[2])).head == "number":
        yield number(vertex.value.floor())
