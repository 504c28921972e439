"""The end of every equation: showing that a difference is zero by algebra and shifts of shape."""

from collections.abc import Iterator
from dataclasses import replace as changed
from functools import cache
from itertools import combinations, permutations, product

from flint import fmpq

from rss_exact.proof.kernel import rules, terms
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs, F, atan, erf, exp, f, gamma, uppergamma, v
from rss_exact.proof.kernel.limits import same_end
from rss_exact.proof.kernel.normal import normal, same
from rss_exact.proof.kernel.polynomials import coefficients, expanded, monomials
from rss_exact.proof.kernel.signs import holds, nonnegative, positive
from rss_exact.proof.kernel.terms import (
    BINDERS, HALF, INFINITIES, ONE, ZERO, Conditions, Range, Rejected, Term, fresh, is_integer,
    number, replace, symbol, unbind,
)  # fmt: skip
from rss_exact.proof.language import conditions
from rss_exact.proof.tactics.algebra.trigonometry import by_addition, by_pythagoras, of_arctangent
from rss_exact.proof.tactics.attempts import Rule, attempt, trying
from rss_exact.proof.tactics.matching import by_lemma, multiple
from rss_exact.proof.tactics.rewriting import (
    NO_RULE, Goal, Prover, atoms, calls, everywhere, reflexive, repeated, spell_out, then,
    throughout,
)  # fmt: skip

MOST_TERMS = 200  # a longer sum is not written out, and a shape is not shifted further
Weighted = list[tuple[Term, Term]]  # pairs of a coefficient and a binder

loss = by_lemma(v, "loss")


def equal(left: Term, right: Term, given: Context) -> Fact:
    if same(left, right, given.facts):
        return rules.algebra(left, right, given)
    gap = simplify(left - right, given)
    if not same(gap.rhs, ZERO, given.facts):
        raise Rejected(NO_RULE, difference=left - right)
    return rules.algebra(left, right, given, gap)


def by_algebra(goal: Goal) -> Fact:
    return equal(goal.left, goal.right, goal.given)


def simplify(term: Term, given: Context) -> Fact:
    """Bring a term to a form in which zero is recognised, and stop as soon as it is zero."""
    for form in forms(term, given):
        if same(form.rhs, ZERO, given.facts):
            break
    return form


def forms(term: Term, given: Context) -> Iterator[Fact]:
    """The term in ever more elementary forms."""
    yield (result := reflexive(term, given))
    for stage in _STAGES:
        if (later := then(result, attempt(stage), given)).rhs is not result.rhs:
            yield (result := later)


def edges(term: Term, given: Context) -> Fact | None:
    """f and F to the left of the origin, and F of shape 0."""
    if term.head not in (f, F) or all(positive(part, given.facts) for part in term.args):
        return None
    return by_lemma(term.head, "edges")(term, given)


def modulus(term: Term, given: Context) -> Fact | None:
    signs = (sign for sign in (1, -1) if nonnegative(sign * term.args[0], given.facts))
    sign = next(signs, None) if term.head is Abs else None
    if not sign:
        return None
    z = symbol("z")
    law = rules.algebra(Abs(z), sign * z, Context(frozenset([sign * z >= 0])))
    return rules.instantiate(law, {z: term.args[0]}, given)


def pin(term: Term, given: Context) -> Fact | None:
    """Put in the value of each symbol that the conditions leave no room to move."""
    result = None
    for var, value in _pinned(given.conditions):
        if var in (result.rhs if result else term).free:
            known = rules.compare(terms.equal(var, value), Context(given.conditions))
            result = rules.rewrite(result or reflexive(term, given), given, known)
    return result


@cache
def _pinned(given: Conditions) -> list[tuple[Term, Term]]:
    found: dict[Term, Term] = {}
    for var in sorted(frozenset().union(*(item.free for item in given)), key=str, reverse=True):
        about = [item for item in given if var in item.free and item.relation != "integer"]
        if len(about) > 1 or any(item.relation == "=" for item in about):
            ends = conditions.edges(var, frozenset(about))
            ends += [end + 1 for end in ends if terms.integer(var) in given]
            for value in sorted(ends, key=lambda end: len(end.free)):
                if not value.free & found.keys() and holds(terms.equal(var, value), given):
                    found[var] = value
                    break
    return list(found.items())


def write_out(term: Term, given: Context) -> Fact | None:
    """A range with a known, small number of terms."""
    if term.head not in BINDERS or len((over := unbind(term)[0]).ends) < 2:
        return None
    width, again = expanded(over.hi - over.lo), throughout(write_out, enter=False)
    if over.kind == "Sum" and is_integer(width) and 0 < width.value < MOST_TERMS:
        return then(rules.split(term, over.lo + int(width.value) // 2, given), again, given)
    return (
        then(rules.collapse(term, given), again, given)
        if nonnegative(-width, given.facts)
        else None
    )


def _align(term: Term, given: Context) -> Fact | None:
    """Cut a range where a like one ends."""
    others = calls(term, *BINDERS)

    def cut(part: Term, given: Context) -> Fact | None:
        if part.head not in BINDERS:
            return None
        over, is_sum = unbind(part)[0], int(part.head == "Sum")
        ours = [end - is_sum * (end is over.lo) for end in over.ends]
        for other in (other for other in others if other.head == part.head and other is not part):
            theirs = unbind(other)[0]
            points = [end - is_sum * (end is theirs.lo) for end in theirs.ends]
            gaps = [expanded(x - y) for x, y in zip(points, ours, strict=False)]
            near = is_sum and len(ours) == len(points) and all(map(is_integer, gaps))
            for point in points:
                within = (over.lo in INFINITIES or nonnegative(point - ours[0], given.facts)) and (
                    over.hi in INFINITIES or nonnegative(over.hi - point, given.facts)
                )
                new = within and not any(holds(terms.equal(point, x), given.facts) for x in ours)
                if new and (near or multiple(part, other, given, same_range=False)):
                    found = rules.split(part, point, given)
                    return then(found, throughout(write_out, enter=False), given)
        return None

    return repeated(throughout(attempt(cut), enter=False))(term, given) if others[1:] else None


def linear_groups(term: Term, given: Context) -> list[Weighted]:
    """The binders in which the term is linear, with their coefficients, grouped by range."""
    holes = {atom: symbol(f"#{n}") for n, atom in enumerate(atoms(term)) if atom.head in BINDERS}
    shell, back, groups = (
        replace(term, holes),
        {x: atom for atom, x in holes.items()},
        list[Weighted](),
    )
    for atom, hole in holes.items():
        if (line := coefficients(shell, hole)) and len(line) == 2:
            for group in groups:
                first = group[0][1]
                ends = zip(atom.args[2:], first.args[2:], strict=True)
                if first.head == atom.head and all(same_end(*pair, given.facts) for pair in ends):
                    if not any(holes[other] in line[1].free for _, other in group):
                        group.append((replace(line[1], back), atom))
                    break
            else:
                groups.append([(replace(line[1], back), atom)])
    return groups


def merged(group: Weighted, given: Context) -> Fact:
    """Σ c·binder as one binder."""
    first = unbind(group[0][1])[0]
    var = fresh(first.var, [*(part for pair in group for part in pair), *given.conditions])
    parts = [(c, replace(part.args[0], {part.args[1]: var})) for c, part in group]
    return rules.flip(rules.linearity(changed(first, var=var), parts, given), given)


def cancel_binders(term: Term, given: Context, prover: Prover = by_algebra) -> Fact | None:
    """Gather the sums (or integrals) over one range, and drop them if they cancel."""
    equations, gone = [], {}
    for group in linear_groups(term, given):
        with trying():
            together = merged(group, given)
            over, body = unbind(together.rhs)
            zero = under(over, body, ZERO, given.knowing(together), prover)
            zero = rules.rewrite(zero, given, rules.linearity(over, [], given))
            equations.append(rules.rewrite(together, given, zero))
            gone.update({part: ZERO for _, part in group})
    return rules.algebra(term, replace(term, gone), given, *equations) if equations else None


def under(
    over: Range, body: Term, other: Term, given: Context, prover: Prover = by_algebra
) -> Fact:
    """Two sums or integrals whose bodies are equal."""
    return rules.termwise(
        over, prover(Goal("=", body, other, given.within(over, body, other))), given
    )


def _lower(head: terms.Function, step: str) -> Rule:
    """Shift each call down to the lowest shape, among those present, that is a whole step away."""
    one_down = by_lemma(head, step)

    def rule(term: Term, given: Context) -> Fact | None:
        def family(call: Term) -> tuple[tuple, fmpq]:
            shape = normal(call.args[0], given.facts)
            offset = monomials(shape).get(ONE, fmpq(0))
            rest = expanded(shape - number(offset.floor()))
            return (rest, *(normal(part, given.facts) for part in call.args[1:])), offset

        lowest: dict[tuple, fmpq] = {}
        for key, offset in map(family, calls(term, head)):
            # F of a whole shape is elementary, and F(1/2) is erf.
            floor = offset - offset.floor() if head is F and not key[0].free else offset
            lowest[key] = min(floor, lowest.get(key, floor))

        def down(call: Term, given: Context) -> Fact | None:
            key, offset = family(call) if call.head is head else ((), 0)
            return (
                one_down(call, given) if 0 < offset - lowest.get(key, offset) < MOST_TERMS else None
            )

        return repeated(throughout(down, enter=False))(term, given)

    return rule


def _elementary(term: Term, given: Context) -> Fact | None:
    return everywhere(by_lemma(f, "def-f"), term, given, enter=False)


def incomplete(term: Term, given: Context) -> Fact | None:
    """The upper incomplete gamma function of a positive shape, in terms of F."""
    has_F = term.head is uppergamma and positive(term.args[0], given.facts)
    return by_lemma(uppergamma, "uppergamma-F")(term, given) if has_F else None


def _raise_to_F(term: Term, given: Context) -> Fact | None:
    """A shape such as -1/2 is a few steps below a positive one."""
    shape = term.args[0] if term.head is uppergamma else ZERO
    if shape.head != "number" or is_integer(shape) or not -MOST_TERMS < shape.value < 0:
        return None
    x = term.args[1]
    if not (step := by_lemma(uppergamma, "uppergamma-step")(uppergamma(shape + 1, x), given)):
        return None
    return rules.algebra(
        term, (step.lhs - x**shape * exp(-x)) / shape, given, step, scale=-1 / shape
    )


def error_function(term: Term, given: Context) -> Fact | None:
    is_half = term.head is F and normal(term.args[0], given.facts) is HALF
    return by_lemma(F, "erf-F")(term, given) if is_half else None


def _duplicate(term: Term, given: Context) -> Fact | None:
    """Write Γ(2z) with Γ(z) and Γ(z + 1/2), if one of these is there too."""
    # A constant, even a hidden one, would be halved without end.
    points = [x.args[0] for x in calls(term, gamma) if normal(x.args[0], given.facts).free]

    def halved(call: Term, given: Context) -> Fact | None:
        gaps = (expanded(call.args[0] - 2 * z) for z in points if call.head is gamma)
        return by_lemma(gamma, "duplication")(call, given) if any(map(is_integer, gaps)) else None

    return repeated(throughout(halved, enter=False))(term, given)


def _reflect(term: Term, given: Context) -> Fact | None:
    """Of Γ(z) and Γ(n - z), write one with the other."""
    gone: dict[Term, Fact] = {}
    for one, other in permutations(calls(term, gamma), 2):
        z, total = one.args[0], normal(one.args[0] + other.args[0], given.facts)
        if is_integer(total) and positive(1 - z, given.facts) and other not in gone:
            gone |= {one: found} if (found := by_lemma(gamma, "reflection")(one, given)) else {}
    return rules.rewrite(reflexive(term, given), given, *gone.values()) if gone else None


def _equal_arguments(term: Term, given: Context) -> Fact | None:
    """The normal form leaves a root in a denominator, so it may tell erf(1/√x) from erf(√x/x)."""
    rooted = [
        x.args[0] for x in calls(term, erf, exp) if any(y.head == "^" for y in atoms(*x.args))
    ]
    equations: dict[Term, Fact] = {}
    for (one, other), sign in product(combinations(rooted, 2), (1, -1)):
        if other not in equations and one not in equations and same(sign * one, other, given.facts):
            equations[other] = rules.algebra(other, sign * one, given)
    return rules.rewrite(reflexive(term, given), given, *equations.values()) if equations else None


def _normal_waves(term: Term, given: Context) -> Fact | None:
    """The normal form takes multiples of π/6 out of an angle, which may leave an arctangent."""
    return rules.algebra(term, normal(term, given.facts), given) if calls(term, atan) else None


# Each stage leaves only what a later one can take further: ranges, then shapes, then waves.
_STAGES: tuple[Rule, ...] = (
    # Symbols, short sums and abbreviations. Writing a sum out can show more abbreviations.
    pin,
    spell_out,
    throughout(attempt(write_out)),
    spell_out,
    repeated(throughout(modulus, enter=False)),  # so that atan(Max(x, 1)) can be seen as atan(1)
    throughout(edges, enter=False),
    # Sums and integrals that cancel.
    _align,
    cancel_binders,
    # uppergamma and v go to F, F to f, f to Γ; each is first shifted to its lowest shape.
    _lower(uppergamma, "uppergamma-step"),
    repeated(throughout(_raise_to_F, enter=False)),
    throughout(incomplete, enter=False),
    throughout(loss, enter=False),
    _lower(F, "F-step"),
    throughout(edges, enter=False),
    throughout(error_function, enter=False),
    _equal_arguments,
    _lower(f, "f-step"),
    _elementary,
    _lower(gamma, "gamma-step"),
    _duplicate,
    _reflect,
    _lower(gamma, "gamma-step"),
    # Reflection has brought in sines.
    by_addition,
    _normal_waves,
    throughout(of_arctangent, enter=False),
    by_pythagoras,
)
