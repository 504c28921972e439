"""Applying a rule throughout a term, and matching a theorem against a subterm."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import product
from weakref import WeakKeyDictionary

from sympy import Dummy, Expr, Mul, Symbol, cancel, factorial, gamma, oo
from sympy.logic.boolalg import Boolean

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.existence import has_value
from rss_exact.proof.kernel.normal import same
from rss_exact.proof.kernel.rules import Context, Theorem
from rss_exact.proof.kernel.terms import BINDERS, Rejected, free, replace, subterms, unbind
from rss_exact.symbolic.functions import Named

# Proves `term = something`, or returns None where the rule has nothing to say.
Rule = Callable[[Expr, Context], Theorem | None]

# The conditions that were discharged when a lemma was applied, kept for `show`.
DISCHARGED: WeakKeyDictionary[Theorem, list[Boolean]] = WeakKeyDictionary()


def reflexive(term: Expr, given: Context) -> Theorem:
    return rules.algebra(term, term, given)


def everywhere(
    rule: Rule, term: Expr, given: Context, *, enter: bool = True, inside_first: bool = False
) -> Theorem | None:
    """One pass of the rule over the term. A binder that it does not rewrite is entered."""

    def descend(part: Expr) -> Theorem | None:
        if not enter or not isinstance(part, BINDERS):
            return None
        over, body = unbind(part)
        inside = given.within(over, body)
        if not has_value(body, inside.facts) and (defined := attempt(rules.summand)(part, given)):
            inside = inside.knowing(defined)
        inner = everywhere(rule, body, inside, inside_first=inside_first)
        return inner and rules.termwise(over, inner, given)

    equations = []
    for part in dict.fromkeys(subterms(term)):
        if inside_first and (found := descend(part)):
            equations.append(then(found, rule, given))
        elif found := rule(part, given) or (None if inside_first else descend(part)):
            equations.append(found)
    if not equations:
        return None
    return rules.rewrite(reflexive(term, given.knowing(*equations)), given, *equations)


def then(theorem: Theorem, rule: Rule, given: Context) -> Theorem:
    """Go on with the right-hand side, if the rule applies to it."""
    found = rule(theorem.rhs, given.knowing(theorem))
    return rules.rewrite(theorem, given, found) if found else theorem


def throughout(rule: Rule, *, enter: bool = True) -> Rule:
    return lambda term, given: everywhere(rule, term, given, enter=enter)


def attempt(rule: Rule) -> Rule:
    def guarded(term: Expr, given: Context) -> Theorem | None:
        try:
            return rule(term, given)
        except Rejected:
            return None

    return guarded


def apply(
    theorems: Iterable[Theorem],
    term: Expr,
    given: Context,
    values: Mapping[Symbol, Expr] | None = None,
    failures: list[Rejected] | None = None,
) -> Theorem | None:
    """The first instance of one of the theorems whose left-hand side is this term."""
    for theorem in theorems:
        for guess in guesses(theorem.lhs, term, dict(values or {})):
            try:
                if not same(replace(theorem.lhs, guess), term, given.facts):
                    continue
                found = instance(theorem, guess, given)
                if found.lhs == term or theorem.statement.rel_op != "==":
                    return found
                return rules.algebra(term, found.rhs, given, found)
            except Rejected as failure:
                if failures is not None:
                    failures.append(failure)
    return None


def instance(theorem: Theorem, values: Mapping[Symbol, Expr], given: Context) -> Theorem:
    changed = {symbol: value for symbol, value in values.items() if symbol != value}
    found = rules.instantiate(theorem, changed, given)
    conditions = (replace(condition, changed) for condition in theorem.conditions)
    DISCHARGED[found] = [c for c in conditions if free(c) and c not in given.conditions]
    return found


def isolated(theorem: Theorem) -> Theorem:
    """b·E(K) = X as E(K) = X/b, so that it can rewrite."""
    heads = [part for part in Mul.make_args(theorem.lhs) if isinstance(part, (Named, *BINDERS))]
    if not theorem.lhs.is_Mul or len(heads) != 1 or theorem.statement.rel_op != "==":
        return theorem
    scale = heads[0] / theorem.lhs
    try:
        given = Context(theorem.conditions)
        return rules.algebra(heads[0], scale * theorem.rhs, given, theorem, scale=scale)
    except Rejected:
        return theorem


def guesses(pattern: Expr, term: Expr, fixed: dict[Symbol, Expr]) -> Iterator[dict]:
    """Values for the pattern's symbols that may turn it into the term."""
    if isinstance(term, factorial) and isinstance(pattern, gamma):
        term = gamma(term.args[0] + 1, evaluate=False)
    if pattern.func != term.func or not term.args:
        return
    if isinstance(term, BINDERS):
        (theirs, their_body), (ours, body) = unbind(pattern), unbind(term)
        if (theirs.hi == oo) != (ours.hi == oo):
            return
        yield fixed
        bound = Dummy(real=True)
        calls = replace(body, {ours.var: bound}).atoms(Named)
        wanted = sorted(replace(their_body, {theirs.var: bound}).atoms(Named), key=str)
        ends = [(theirs.lo, ours.lo)] + ([] if ours.hi == oo else [(theirs.hi, ours.hi)])
        for choice in product(*([c for c in calls if c.func == w.func] for w in wanted)):
            pairs = [
                p
                for w, c in zip(wanted, choice, strict=True)
                for p in zip(w.args, c.args, strict=True)
            ]
            values = _solve(ends + pairs, free(pattern), fixed)
            if not any(bound in free(value) for value in values.values()):
                yield values
    elif term.is_Function:
        yield _solve(list(zip(pattern.args, term.args, strict=True)), free(pattern), fixed)
    else:
        yield fixed


def _solve(
    pairs: list[tuple[Expr, Expr]], unknowns: frozenset[Symbol], fixed: dict[Symbol, Expr]
) -> dict[Symbol, Expr]:
    """Solve pattern = term one unknown at a time; one that stays open stands for itself."""
    values = dict(fixed)
    while left := unknowns - values.keys():
        for pattern, term in pairs:
            if len(missing := free(pattern) & left) == 1:
                (unknown,) = missing
                if pattern == unknown:
                    values[unknown] = term
                    break
                hole = Dummy(real=True)
                line = replace(pattern, {**values, unknown: hole})
                if (rate := line.diff(hole)) != 0 and hole not in free(rate):
                    values[unknown] = cancel((term - line.xreplace({hole: 0})) / rate)
                    break
        else:
            first = min(left, key=str)
            values[first] = first
    return values
