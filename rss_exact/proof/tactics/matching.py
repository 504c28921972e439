"""Finding the instance of a theorem that fits a term. Every guess is checked by the kernel."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from functools import cache
from itertools import combinations, islice, product, zip_longest

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.limits import same_end
from rss_exact.proof.kernel.normal import normal, same
from rss_exact.proof.kernel.polynomials import cancelled, coefficients, root, slope
from rss_exact.proof.kernel.signs import Unmet, holds, spelled_out
from rss_exact.proof.kernel.terms import (
    BINDERS, INFINITIES, ONE, SCOPES, ZERO, Condition, Rejected, Term, arguments, replace, subterms,
    symbol, unbind, unfold,
)  # fmt: skip
from rss_exact.proof.language.conditions import in_order
from rss_exact.proof.language.means import Expectation
from rss_exact.proof.tactics.attempts import Rule, trying
from rss_exact.proof.tactics.rewriting import atoms, with_powers
from rss_exact.proof.theory import library

Values = Mapping[Term, Term]
Pairs = list[tuple[Term, Term]]
MOST_GUESSES = 24
HOLE = symbol("#")

# The conditions that were discharged when a lemma was applied, kept for `show`.
DISCHARGED: dict[Fact, list[Condition]] = {}


def instance(fact: Fact, values: Values, given: Context) -> Fact:
    changed = {var: value for var, value in values.items() if var is not value}
    needed = [condition.at(changed) for condition in _conditions(fact)]
    if unmet := [condition for condition in needed if not holds(condition, given.facts)]:
        # Only a lemma that may still apply is worth a case split.
        hopeless = (c for c in unmet if c.relation == "integer" or holds(c.negated, given.facts))
        raise Unmet(next(hopeless, unmet[0]), "{} needs it", fact.statement.at(changed))
    found = rules.instantiate(fact, changed, given)
    DISCHARGED[found] = [c for c in needed if c.free and c not in given.conditions]
    return found


@cache
def _conditions(fact: Fact) -> list[Condition]:
    return in_order(fact.conditions)


def apply(
    facts: Iterable[Fact],
    term: Term,
    given: Context,
    fixed: Values | None = None,
    failures: list[Rejected] | None = None,
) -> Fact | None:
    """The first instance of one of the equations whose left side is this term, or a multiple."""
    for fact in facts:
        if _are_two_means(fact.lhs, term) and (found := _same_mean(fact, term, given, fixed or {})):
            return found
        for guess in guesses(fact.lhs, term, fixed or {}):
            with trying(failures):
                if found := _fitted(fact, guess, term, given):
                    return found
    return None


def _are_two_means(one: Term, other: Term) -> bool:
    return one.head is not other.head and all(isinstance(x.head, Expectation) for x in (one, other))


def _same_mean(fact: Fact, term: Term, given: Context, fixed: Values) -> Fact | None:
    for values in _mean_guesses(fact.lhs, term, fixed):
        with trying():
            found = instance(fact, values, given)
            if alike := _equal_means(term, found.lhs, given.knowing(found)):
                return rules.rewrite(alike, given, found)
    return None


def _mean_guesses(pattern: Term, term: Term, fixed: Values) -> Iterable[Values]:
    theirs, ours = _ingredients(pattern), _ingredients(term)
    pairs = [(x, y) for x, y in zip(theirs, ours, strict=False) if x.free & pattern.free]
    return _guesses(pairs, fixed) if len(theirs) == len(ours) else ()


def _equal_means(term: Term, known: Term, given: Context) -> Fact | None:
    """Each expectation is a function of its own, so two are compared by their bodies."""
    if not same(unfold(term), unfold(known), given.facts):
        return None
    meaning = rules.define(known, given)
    own = rules.define(term, given.knowing(meaning))
    return rules.algebra(term, known, given, own, rules.flip(meaning, given))


def _bounds_on_means(term: Term, fact: Fact, given: Context, fixed: Values) -> Iterator[Fact]:
    def means(item: Term) -> list[Term]:
        return [x for x in dict.fromkeys(subterms(item)) if isinstance(x.head, Expectation)]

    for pattern, ours in product(means(fact.rhs - fact.lhs), means(term)):
        for values in _mean_guesses(pattern, ours, fixed) if pattern.head is not ours.head else ():
            with trying():
                known = given.knowing(bound := instance(fact, values, given))
                pairs = product(means(term), means(gap := bound.rhs - bound.lhs))
                alike = [e for pair in pairs if (e := _equal_means(*pair, known))]
                if alike:
                    sign = rules.compare(gap >= 0 if bound.relation == "≤" else gap > 0, known)
                    yield rules.rewrite(sign, given, *(rules.flip(e, given) for e in alike))


def _ingredients(call: Term) -> list[Term]:
    """The outcome, with each variable as a bound symbol, and the laws' parameters."""
    mean = call.head
    marks = {x.value: symbol(f"#{n}") for n, x in enumerate(mean.variables)}
    parts = (mean.outcome, *(part for x in mean.variables for part in x.parameters))
    return [replace(part, {**arguments(call), **marks}) for part in parts]


def _fitted(fact: Fact, values: Values, term: Term, given: Context) -> Fact | None:
    left = replace(fact.lhs, values)
    if same(left, term, given.facts):
        found = instance(fact, values, given)
        return found if left is term else rules.algebra(term, found.rhs, given, found)
    if not (scale := multiple(term, left, given)):
        return None
    found, (over, _), (theirs, body) = instance(fact, values, given), unbind(term), unbind(left)
    part = scale, replace(body, {theirs.var: over.var})
    spread = rules.linearity(over, [part], given.knowing(found))
    result = rules.algebra(spread.rhs, scale * found.rhs, given.knowing(spread), found, scale=scale)
    return rules.algebra(term, result.rhs, given, spread, result)


def multiple(term: Term, other: Term, given: Context, same_range: bool = True) -> Term | None:
    """The constant by which the body of one binder is that of the other."""
    if term.head not in BINDERS or other.head != term.head:
        return None
    (over, body), (theirs, their_body) = unbind(term), unbind(other)
    ends = zip(term.args[2:], other.args[2:], strict=True)
    if same_range and not all(same_end(*pair, given.facts) for pair in ends):
        return None
    with trying():
        ratio = normal(body / replace(their_body, {theirs.var: over.var}), over.enter(given.facts))
        return None if over.var in ratio.free else with_powers(ratio)
    return None


def by_lemma(head: object, *claim_ids: str) -> Rule:
    """Rewrite with the paper's lemmas. They are proved when a term with this head first asks."""

    def rule(term: Term, given: Context) -> Fact | None:
        if term.head != head:
            return None
        return apply((isolated(e) for name in claim_ids for e in library(name)), term, given)

    return rule


def bounds_on(term: Term, fact: Fact, given: Context, fixed: Values | None = None) -> list[Fact]:
    """The instances of an inequality that speak of the term's own atoms."""
    found, gap, fixed = {}, fact.rhs - fact.lhs, fixed or {}
    for pattern, ours in dict.fromkeys([(gap, term), (spelled_out(gap), spelled_out(term))]):
        for pairs in _atom_pairs(atoms(pattern), atoms(ours), fact.free - fixed.keys()):
            for values in _guesses(pairs, fixed):
                with trying():
                    if all(same(replace(x, values), atom, given.facts) for x, atom in pairs):
                        bound = _in_terms_of(instance(fact, values, given), ours, given)
                        found[bound.statement] = bound
                        break
    found |= {x.statement: x for x in _bounds_on_means(term, fact, given, fixed)}
    return list(found.values())


def _atom_pairs(patterns: Sequence[Term], ours: Sequence[Term], wanted: Set) -> Iterator[Pairs]:
    """Match as few of a lemma's atoms as it takes to fix its symbols."""
    groups = [*combinations(patterns, 1), *combinations(patterns, 2)]
    enough = [g for g in groups if wanted <= frozenset().union(*(x.free for x in g))]
    for group in [g for g in enough if len(g) == len(enough[0])][:2] if enough else groups:
        candidates = ([atom for atom in ours if atom.head == x.head] for x in group)
        for chosen in (c for c in product(*candidates) if len(set(c)) == len(c)):
            yield list(zip(group, chosen, strict=True))


def _in_terms_of(bound: Fact, term: Term, given: Context) -> Fact:
    """Signs are found by comparing atoms as they are written, so write them as the term does."""
    gap, slim = bound.rhs - bound.lhs, Context(given.conditions, (bound,))
    twins = [
        rules.algebra(theirs, ours, given.knowing(bound))
        for theirs, ours in product(atoms(gap), atoms(term))
        if theirs is not ours and theirs.head == ours.head and same(theirs, ours, given.facts)
    ]
    if not twins:
        return bound
    return rules.rewrite(rules.compare(Condition(bound.relation, ZERO, gap), slim), given, *twins)


@cache
def solved_for(atom: Term, fact: Fact) -> Fact | None:
    """The equation with this atom alone on the left."""
    if fact.lhs is atom:
        return fact
    given = Context(fact.conditions)
    with trying():
        line = coefficients(replace(fact.lhs - fact.rhs, {atom: HOLE}), HOLE)
        if line and len(line) == 2:
            rest = replace(fact.lhs, {atom: ZERO})
            plain = atom not in atoms(fact.rhs)
            value = (fact.rhs - rest) / line[1] if plain else -line[0] / line[1]
            return rules.algebra(atom, value, given, fact, scale=ONE / line[1])
    return None


@cache
def isolated(fact: Fact) -> Fact:
    """b·E(K) = X as E(K) = X/b, so that it can rewrite."""
    alone = fact.relation == "=" and len(found := atoms(fact.lhs)) == 1
    return alone and solved_for(found[0], fact) or fact


def orientations(fact: Fact) -> list[Fact]:
    """The equation solved for each of its atoms."""
    found = (solved_for(atom, fact) for atom in dict.fromkeys(atoms(fact.lhs) + atoms(fact.rhs)))
    return [oriented for oriented in found if oriented] if fact.relation == "=" else []


def guesses(pattern: Term, term: Term, fixed: Values) -> Iterator[Values]:
    """Values for the pattern's symbols that may turn it into the term."""
    if pattern.head == term.head:
        yield from _guesses([(pattern, term)], fixed)
        if pattern.head in ("+", "*", *SCOPES):
            yield fixed


def _guesses(wanted: Pairs, fixed: Values) -> Iterable[Values]:
    return _matches(wanted, fixed) if fixed else _free_matches(*wanted)


@cache
def _free_matches(*wanted: tuple[Term, Term]) -> tuple[Values, ...]:
    """The same few lemmas meet the same terms again and again."""
    found: list[Values] = []
    with suppress(Rejected):  # one that cannot be solved for leaves the earlier ones
        found += _matches([*wanted], {})
    return tuple(found)


def _matches(wanted: Pairs, fixed: Values) -> Iterator[Values]:
    symbols = frozenset().union(*(pattern.free for pattern, _ in wanted))
    symbols -= {var for var in symbols if var.value[0] == "#"}  # these are bound
    present = frozenset().union(*(term.free for _, term in wanted))
    if any(pattern.head in ("symbol", "Derivative") for pattern, _ in wanted):
        yield fixed
    names = {var: symbol(f"?{var.value}") for var in symbols - fixed.keys()}
    try:
        masked = [(_renamed(pattern, {**fixed, **names}), term) for pattern, term in wanted]
    except Rejected:
        return
    # An unknown that stays open stands for itself; first those that the term has too.
    order = sorted(names, key=lambda var: (var not in present, var.value))
    choices = product(*(_pairings(*pair) for pair in masked))
    for choice in islice(choices, MOST_GUESSES):
        pairs = [piece for pairs in choice for pair in pairs for piece in _by_degree(*pair)]
        for found in _solutions(pairs, {names[var]: var for var in order}):
            if not any(var.value[0] in "#?" for value in found.values() for var in value.free):
                yield {**fixed, **{var: found[name] for var, name in names.items()}}


def _renamed(pattern: Term, values: Values) -> Term:
    return replace(pattern.args[0] if pattern.head == "Derivative" else pattern, values)


def _pairings(pattern: Term, term: Term) -> list[Pairs]:
    """Ways to pair the arguments in the pattern with those in the term."""
    if term.head == "Derivative":
        return _pairings(pattern, term.args[0])
    if term.head == pattern.head == "Limit":
        ours, theirs = (replace(x.args[0], {x.args[1]: symbol("#t")}) for x in (pattern, term))
        point = [] if pattern.args[2] in INFINITIES else [(pattern.args[2], term.args[2])]
        return [
            pairs + point
            for pairs in _pairings(ours, theirs)
            if term.args[2] not in INFINITIES or not point
        ]
    if not pattern.args or pattern.head != term.head:
        return [[(pattern, term)]] if pattern.head == "symbol" else []
    if pattern.head not in ("+", "*", *BINDERS):
        return [list(zip(pattern.args, term.args, strict=True))]
    if pattern.head in BINDERS and any(
        one is not other and {one, other} & set(INFINITIES)
        for one, other in zip(pattern.args[2:], term.args[2:], strict=True)
    ):
        return []
    features, options = _features(term), []
    for head, parts in _features(pattern):
        alike = [list(zip(parts, others, strict=True)) for kind, others in features if kind == head]
        if not alike and head != "^":
            return []
        options.append(alike + [[]] * (head == "^"))
    return [sum(choice, []) for choice in islice(product(*options), MOST_GUESSES)]


@cache
def _features(term: Term, depth: int = 0) -> tuple[tuple[object, tuple[Term, ...]], ...]:
    """The heads and arguments of its atoms, with each bound variable named after its depth."""
    found: list[tuple[object, tuple[Term, ...]]] = []
    for atom in atoms(spelled_out(term)):
        if atom.head in BINDERS:
            over, body = unbind(atom)
            body = replace(body, {over.var: symbol(f"#{depth}")})
            found += [((atom.head, depth, len(over.ends)), tuple(over.ends))]
            found += _features(body, depth + 1)
        elif atom.head == "Limit":
            found += _features(replace(atom.args[0], {atom.args[1]: symbol("#t")}), depth)
        else:
            found.append((atom.head, atom.args))
    return tuple(found)


def _by_degree(pattern: Term, term: Term) -> Pairs:
    """Polynomials in a bound variable agree coefficient by coefficient."""
    for var in sorted((x for x in pattern.free | term.free if x.value[0] == "#"), key=str):
        if (ours := coefficients(pattern, var)) and (theirs := coefficients(term, var)):
            pairs = zip_longest(ours, theirs, fillvalue=ZERO)
            return [piece for pair in pairs for piece in _by_degree(*pair)]
        if pattern.head == term.head and pattern.head not in ("+", "*", *BINDERS):
            return [
                x for pair in zip(pattern.args, term.args, strict=True) for x in _by_degree(*pair)
            ]
        return []
    return [(pattern, term)]


def _solutions(pairs: Sequence[tuple[Term, Term]], unknowns: Values) -> Iterator[dict[Term, Term]]:
    """Solve pattern = term, one unknown at a time. `unknowns` gives each its fallback value."""
    if not unknowns:
        yield {}
        return
    choices = list(unknowns.items())[:2]
    for pattern, term in sorted(pairs, key=lambda pair: pair[0].head != "symbol"):
        if len(missing := pattern.free & unknowns.keys()) == 1 and slope(pattern, *missing):
            (var,) = missing
            choices = [(var, term if pattern is var else cancelled(root(pattern - term, var)))]
            break
    else:
        if not any(pattern.free & unknowns.keys() for pattern, _ in pairs):
            choices = choices[:1]
    for var, value in choices:
        rest = {other: fallback for other, fallback in unknowns.items() if other is not var}
        for found in _solutions([(replace(p, {var: value}), t) for p, t in pairs], rest):
            yield {var: value, **found}
