"""Integrals of powers and exponentials times f, F and v, reduced to a few lemmas."""

from typing import NamedTuple

from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.existence import MayDiverge
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import (
    PI, Abs, F, atan, cos, erf, exp, f, gamma, log, sin, uppergamma, v,
)  # fmt: skip
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import (
    cancelled, coefficients, expanded, factors, root, slope,
)  # fmt: skip
from rss_exact.proof.kernel.signs import nonnegative, positive, spelled_out
from rss_exact.proof.kernel.terms import (
    BINDERS, HALF, NEGATIVE_OO, ONE, OO, ZERO, Range, Term, add, is_integer, multiply, operands,
    rebuilt, replace, split_power, subterms, symbol, unbind,
)  # fmt: skip
from rss_exact.proof.language.means import is_drawn
from rss_exact.proof.language.translation import read, write
from rss_exact.proof.tactics.algebra.closing import (
    edges, incomplete, loss, modulus, simplify, under,
)  # fmt: skip
from rss_exact.proof.tactics.attempts import Rule, ask, attempt, questions, trying
from rss_exact.proof.tactics.calculus.binders import (
    by_parts, by_primitive, combination, distribute, distribute_tails, moved, pull_out, separated,
    spread, swap,
)  # fmt: skip
from rss_exact.proof.tactics.calculus.guesses import antiderivative
from rss_exact.proof.tactics.calculus.moves import Move, Stage, searched
from rss_exact.proof.tactics.calculus.substitution import simplifying_substitution
from rss_exact.proof.tactics.matching import HOLE, by_lemma, instance
from rss_exact.proof.tactics.rewriting import (
    atoms, calls, inside, spell_out, then, throughout, with_powers,
)  # fmt: skip
from rss_exact.proof.theory import library

LARGEST_GUESS = 40  # subterms
MOST_WAVES = 7  # factors cos and sin

# The lemmas for a product of nothing but these functions.
LEMMAS = {
    ("f",): ("f-integral",),
    ("F",): ("loss-integrals",),
    ("v",): ("loss-integrals",),
    ("f", "f"): ("convolution",),
    ("F", "f"): ("F-convolution", "f-tail"),
    ("f", "v"): ("v-convolution",),
}


def integral(term: Term, given: Context) -> Fact | None:
    """The value of the integral, as far as it can be found."""
    return searched("Integral", STAGES)(term, given)


def _moving(over: Range, body: Term, *heads: object) -> list[Term]:
    """The calls with a linear argument; in the order of `heads`, and first those that rise."""
    rates = {call: rate for call in calls(body, *heads) if (rate := slope(call.args[-1], over.var))}
    return sorted(rates, key=lambda x: (heads.index(x.head), str(rates[x])[0] == "-", str(x)))


def _in_body(rule: Rule, term: Term, given: Context) -> Fact | None:
    def moving(part: Term, within: Context) -> Fact | None:
        return rule(part, within) if term.args[1] in part.free else None

    return inside(throughout(moving, enter=False))(term, given)


def _turn_from_minus_infinity(term: Term, given: Context) -> Fact | None:
    over, _ = unbind(term)
    if over.lo is not NEGATIVE_OO:
        return None
    return rules.split(term, ZERO, given) if over.hi is OO else moved(term, -over.var, given)


def _is_a_turn(call: Term) -> bool:
    return call.head is Abs or call.head is F and call.args[0] is ZERO


def _centre_on_a_turn(term: Term, given: Context) -> Fact | None:
    """With the root of a step or a kink moved to 0, its sign is plain; and the range is cut there.

    That is for a line over the whole axis, and for A·exp(c·u) - B, which becomes B·(exp(c·u) - 1).
    """
    over, body = unbind(term)
    u, plain = over.var, spelled_out(body)
    for call in (x for x in calls(plain, Abs, F) if _is_a_turn(x) and u in x.free):
        if any(nonnegative(way * call.args[-1], over.enter(given.facts)) for way in (1, -1)):
            continue
        if crossing := _crossing(call.args[-1], over, given):
            origin, centred = crossing
            later = replace(plain, {call: HOLE, u: u + origin})
            later = replace(later, {HOLE: call.head(*call.args[:-1], centred)})
            found = moved(term, u + origin, given)
            same = under(*unbind(found.rhs), later, given.knowing(found))
            found = rules.rewrite(found, given, same)
            return rules.rewrite(found, given, rules.split(found.rhs, ZERO, given.knowing(found)))
    return None


def _crossing(gap: Term, over: Range, given: Context) -> tuple[Term, Term] | None:
    """Where the gap is 0, and what it is at a distance u from there."""
    u = over.var
    if not over.ends and (rate := slope(gap, u)):
        return root(gap, u), rate * u
    for power in (x for x in atoms(gap) if x.head is exp):
        rate, line = slope(power.args[0], u), coefficients(replace(gap, {power: HOLE}), HOLE) or ()
        if rate and len(line) == 2 and line[0] is not ZERO and u not in (line[0] * line[1]).free:
            if positive(level := -line[0] / line[1], given.facts):
                return root(power.args[0] - log(level), u), -line[0] * (exp(rate * u) - 1)
            ask(level > 0)
    return None


def _cut_at_a_step(term: Term, given: Context) -> Fact | None:
    """Cut the range at a step that is known to lie within it."""
    over, body = unbind(term)
    for line in (x.args[1] for x in _moving(over, body, F) if x.args[0] is ZERO):
        if not any(nonnegative(sign * line, over.enter(given.facts)) for sign in (1, -1)):
            with questions(), trying():
                return rules.split(term, root(line, over.var), given)
    return None


def _kinks_as_convolutions(term: Term, given: Context) -> Fact | None:
    """Write each kink and step as v(0, x - u) and F(0, x - u), which convolve for every x."""
    over, body = unbind(term)
    u = over.var
    if term.args[2:] != (ZERO, OO) or not any(x.args[1] is u for x in calls(body, f)):
        return None

    def as_step(call: Term, within: Context) -> Fact | None:
        rate = slope(call.args[-1], u) if _is_a_turn(call) else None
        is_done = rate is -ONE and call.head is F
        if not rate or is_done:
            return None
        if call.head is Abs and not slope(replace(body, {call: HOLE}), HOLE):
            return None  # the square of a loss has no lemma
        x, sign = cancelled(root(call.args[-1], u)), 1 if positive(rate, within.facts) else -1
        if call.head is F and sign > 0:  # it is 1 - F(0, x - u), but for the one point x
            return None if rate is ONE else _step(1, call, sign * rate, u - x, within)
        return _step(int(call.head is F), call, sign * rate, x - u, within)

    return inside(throughout(attempt(as_step), enter=False))(term, given)


def _step(index: int, call: Term, scale: Term, point: Term, given: Context) -> Fact | None:
    for fact in library("steps")[index : index + 1]:
        found = instance(fact, {symbol("c"): scale, symbol("x"): point}, given)
        return rules.algebra(call, found.rhs, given, found)
    return None


def _by_a_lemma(term: Term, given: Context) -> Fact | None:
    heads = tuple(sorted(getattr(part.head, "name", "") for part in operands(term.args[0], "*")))
    names = LEMMAS.get(heads, ())
    if calls(term.args[0], sin, cos) and term.args[3] is PI / 2:
        names = ("trigonometric-beta",)
    return by_lemma("Integral", *names)(term, given)


def _cut_at_a_root(term: Term, given: Context, *heads: object) -> Fact | None:
    """Cut the range where the argument of one of these functions changes sign."""
    over, body = unbind(term)
    within = over.enter(given.facts)
    points = [call.args[-1] for head in heads for call in calls(body, head)]
    for line in (x for point in points for x, _ in factors(point)[1] if slope(x, over.var)):
        if not nonnegative(line, within) and not nonnegative(-line, within):
            with trying():
                return rules.split(term, root(line, over.var), given)
    return None


def _centre_the_variable(term: Term, given: Context) -> Fact | None:
    """Make the variable the argument of the leading density, or the base of the leading power."""
    over, body = unbind(term)
    u, points = over.var, [call.args[1] for call in _moving(over, body, f, F, v)]
    if not points:
        bases = [x.args[0] for x in calls(body, "^") if not is_integer(x.args[1])]
        lines = [base for base in bases if slope(base, u)]
        points = sorted(lines, key=lambda line: not positive(slope(line, u) or ZERO, given.facts))
    if not points:
        exponents = (coefficients(call.args[0], u) or () for call in calls(body, exp))
        points = [u + c[1] / c[2] / 2 for c in exponents if len(c) == 3]  # complete the square
    if not points or u in (points[0], *(call.args[1] for call in calls(body, f))):
        return None
    offset, rate = coefficients(points[0], u) or ()
    if over.hi is OO and not positive(rate, given.facts):
        return None
    return then(moved(term, (u - offset) / rate, given), _tidy, given)


def _tidy(term: Term, given: Context) -> Fact:
    over, body = unbind(term)
    plain = (x for x in atoms(body) if x.head not in (*BINDERS, "Derivative"))
    tidy = replace(body, {x: rebuilt(x, map(expanded, x.args)) for x in plain})
    return under(over, body, tidy, given)


def _multiply_out(term: Term, given: Context) -> Fact | None:
    try:
        return distribute(term, given)
    except MayDiverge:
        return distribute_tails(term, given)


def _move_a_sum_outside(term: Term, given: Context) -> Fact | None:
    has_sum = any(part.head == "Sum" for part in operands(term.args[0], "*"))
    return swap(term, given) if has_sum else None


class Weight(NamedTuple):
    """scale · u**power · exp(-rate·u**order)"""

    scale: Term
    power: Term
    rate: Term
    order: int


def _weight(product: Term, u: Term) -> Weight | None:
    scale, power, exponent = ONE, ZERO, ZERO
    for base, count in map(split_power, operands(product, "*")):
        if base.head is f and u not in base.args[0].free:
            shape, point = base.args
            exponent -= count * point
            base, scale = point ** (shape - 1), scale * gamma(shape) ** -count
        inner, times = base.args if base.head == "^" else (base, ONE)
        if u not in base.free:
            scale *= base**count
        elif base.head is exp or u not in inner.free:
            exponent += count * (inner.args[0] if base.head is exp else times * log(inner))
        else:
            line = coefficients(inner, u) or ()
            is_monomial = set(line[:-1]) == {ZERO}
            if u in times.free or not is_monomial:
                return None
            scale *= line[-1] ** (count * times) if line[-1] is not ONE else ONE
            power += (len(line) - 1) * count * times
    line = coefficients(exponent, u) or ()
    if not line or set(line[1:-1]) - {ZERO}:
        return None
    scale *= exp(line[0]) if line[0] is not ZERO else ONE
    return Weight(scale, expanded(power), -line[-1] if line[1:] else ZERO, max(len(line) - 1, 1))


def _primitive(weight: Weight, over: Range, given: Context) -> Term | None:
    """One that vanishes at infinity, if any does."""
    (scale, power, rate, order), u = weight, over.var
    if rate is ZERO:
        return scale * (log(u) if power is -ONE else u ** (power + 1) / (power + 1))
    is_small = is_integer(power) and 0 <= power.value < 30
    if order == 1 and is_small:
        degree = int(power.value)
        parts = (u**n * rate ** (n - degree - 1) / gamma(n + 1) for n in range(degree + 1))
        return -scale * gamma(degree + 1) * exp(-rate * u) * add(*parts)
    if order == 2 and is_small:
        return scale * _gaussian(int(power.value), rate, u)
    if order == 1 and nonnegative(-power - 1, given.facts) and positive(u, over.enter(given.facts)):
        return -scale * rate ** (-power - 1) * uppergamma(power + 1, rate * u)
    if not nonnegative(u, over.enter(given.facts)):
        return None
    shape = (power + 1) / order
    return scale * gamma(shape) * rate**-shape * (F(shape, rate * u**order) - 1) / order


def _gaussian(degree: int, rate: Term, u: Term) -> Term:
    """A primitive of u**degree · exp(-rate·u²)."""
    if degree == 0:
        return (PI / rate) ** HALF * (erf(rate**HALF * u) - 1) / 2
    lower = (degree - 1) * _gaussian(degree - 2, rate, u) if degree > 1 else ZERO
    return (lower - u ** (degree - 1) * exp(-rate * u**2)) / (2 * rate)


def _power_times_exponential(term: Term, given: Context) -> Fact | None:
    over, body = unbind(term)
    if not (weight := _weight(body, over.var)):
        return None
    if primitive := _primitive(weight, over, given):
        return by_primitive(term, primitive, given)
    if nonnegative(-over.hi if over.hi is not OO else -ONE, given.facts):
        return then(moved(term, -over.var, given), _tidy, given)
    return rules.split(term, ZERO, given)


def rising(shape: Term, power: Term) -> Term:
    if is_integer(power) and 0 < power.value < 9:
        return multiply(*(shape + n for n in range(int(power.value))))
    return gamma(shape + power) / gamma(shape)


def _write_powers_as_densities(term: Term, given: Context) -> Fact | None:
    """u**p f(a, u) and u**p (x - u)**r as multiples of densities, so that they convolve."""
    over, body = unbind(term)
    u, parts = over.var, operands(body, "*")
    weights = {part: _weight(part, u) for part in parts}
    own = [part for part, weight in weights.items() if weight and weight.rate is ZERO]
    rest, weight = multiply(*(x for x in parts if x not in own)), _weight(multiply(*own), u)
    assert weight
    densities = [x for x in operands(rest, "*") if x.head is f and x.args[1] is u]
    if densities and weight.power is not ZERO:
        shape = densities[0].args[0]
        later = replace(rest, {densities[0]: f(shape + weight.power, u)})
        part = rising(shape, weight.power), later
    elif rest.head == "^" and over.hi is not OO and expanded(over.hi - rest.args[0]) is u:
        first, second = weight.power + 1, rest.args[1] + 1
        if over.lo is not ZERO:
            return None
        part = gamma(first) * gamma(second) * exp(over.hi), f(first, u) * f(second, rest.args[0])
    else:
        return None
    return combination(term, [(weight.scale * part[0], part[1])], given)


def _integrate_by_parts(term: Term, given: Context) -> Fact | None:
    """A weight times a function whose slope is simpler than it is, such as F or 1 - erf."""
    over, body = unbind(term)
    u, found = over.var, _moving(over, body, F, erf, uppergamma, atan, log)
    if len(found) != 1 or any(u in shape.free for shape in found[0].args[:-1]):
        return None
    (call,), parts = found, operands(body, "*")
    own = [part for part in parts if call in subterms(part)]
    weight = _weight(multiply(*(part for part in parts if part not in own)), u)
    if len(own) != 1 or not weight:
        return None
    primitive = _primitive(weight, over, given)
    if not primitive or calls(primitive, F, erf, uppergamma, log):
        return None
    line = coefficients(replace(own[0], {call: HOLE}), HOLE) or ()
    gets_simpler = len(line) == 2 or len(line) > 2 and call.head is log
    if not gets_simpler or any(u in x.free for x in line):
        return None
    if call.head is F:
        ask(call.args[0] > 0)
        rate = line[1] * (slope(call.args[1], u) or ZERO) * f(*call.args)
    else:
        rate = rules.rate_of_change(over, own[0], given)
    return by_parts(term, primitive * own[0], spread(-rate * primitive, u), given)


def _undo_the_chain_rule(term: Term, given: Context) -> Fact | None:
    """g'·gⁿ, as in the moments of order statistics."""
    over, body = unbind(term)
    within = given.within(over, body)
    for call in (x for x in calls(body, F, erf, log, atan, sin, cos) if over.var in x.free):
        with trying():
            rate = rules.rate_of_change(over, call, given)
            rest = with_powers(normal(replace(body, {call: HOLE}) / rate, within.facts))
            scale, core = separated(rest, HOLE)
            base, count = core.args if core.head == "^" else (core, ONE)
            speed = slope(base, HOLE)
            if speed and over.var not in rest.free:
                inner = replace(base, {HOLE: call})
                primitive = log(inner) if count is -ONE else inner ** (count + 1) / (count + 1)
                return by_primitive(term, scale * primitive / speed, given)
    return None


def _write_out_whole_shapes(term: Term, given: Context) -> Fact | None:
    """F and f of a whole shape are elementary."""
    over, body = unbind(term)
    if not any(is_integer(call.args[0]) for call in _moving(over, body, F)):
        return None
    return inside(simplify)(term, given)


def _ask_sympy(term: Term, given: Context) -> Fact | None:
    """SymPy proposes an antiderivative, and the kernel checks it."""
    over, body = unbind(term)
    plain = ("number", "symbol", "+", "*", "^", exp, log, cos, sin, atan)
    moving = [part for part in subterms(body) if over.var in part.free]
    powers = [x for x in moving if x.head == "^" and over.var in x.args[0].free and x.args[1].free]
    if any(part.head not in plain for part in moving) or powers and len(atoms(body)) > 1:
        return None
    if not all(slope(x.args[0], over.var) for x in powers):
        return None
    inner = (x for part in moving if part.head in (exp, cos, sin, atan) for x in part.args)
    if len(moving) > LARGEST_GUESS or not all(slope(x, over.var) for x in inner):
        return None  # SymPy would take long, and find nothing elementary
    waves = (split_power(x) for x in moving)
    if sum(abs(count) for base, count in waves if base.head in (cos, sin)) > MOST_WAVES:
        return None
    roots = (x for x in moving if x.head == "^" and not is_integer(x.args[1]))
    if len([x for x in roots if over.var in x.args[0].free]) > 1:
        return None
    if (guess := antiderivative(write(body), write(over.var))) is None:
        return None
    within = over.enter(given.facts)
    turned = [x for x in calls(read(guess), log) if positive(-x.args[0], within)]
    primitive = replace(read(guess), {x: log(-x.args[0]) for x in turned})  # SymPy's are complex
    return None if calls(primitive, *BINDERS) else by_primitive(term, primitive, given)


def _substitute(term: Term, given: Context) -> Fact | None:
    """A step or a kink in an average waits for a case, and a substitution would only hide it."""
    var = term.args[1]
    is_waiting = is_drawn(var) and any(var in x.free and _is_a_turn(x) for x in atoms(term.args[0]))
    return None if is_waiting else simplifying_substitution(term, given)


def _spell_out_the_body(term: Term, given: Context) -> Fact | None:
    return inside(spell_out)(term, given)


def _drop_moduli_of_known_sign(term: Term, given: Context) -> Fact | None:
    return _in_body(modulus, term, given)


def _put_in_flat_parts(term: Term, given: Context) -> Fact | None:
    return _in_body(edges, term, given)


def _write_uppergamma_with_F(term: Term, given: Context) -> Fact | None:
    return _in_body(incomplete, term, given)


def _write_losses_with_F(term: Term, given: Context) -> Fact | None:
    return _in_body(loss, term, given)


def _cut_at_a_kink(term: Term, given: Context) -> Fact | None:
    return _cut_at_a_root(term, given, Abs)


def _cut_where_demand_begins(term: Term, given: Context) -> Fact | None:
    return _cut_at_a_root(term, given, f, F)


STAGES = (
    Stage(
        "The range is made usual, and the lemmas go first: other moves could spoil their forms.",
        (
            Move(_centre_on_a_turn, "Integral(Abs(exp(u)-2),(u,0,1)) == e - 5 + 4*log(2)"),
            Move(_turn_from_minus_infinity, "Integral(exp(u),(u,-oo,0)) == 1"),
            Move(_by_a_lemma, "Integral(f(a,u),(u,0,x)) == F(a,x)"),
            Move(pull_out, "Integral(c*f(a,u),(u,0,x)) == c*F(a,x)"),
        ),
    ),
    Stage(
        "The body is made plain, which loses nothing, and shows its steps and kinks.",
        (
            Move(_spell_out_the_body, "Integral(sinh(u),(u,0,x)) == cosh(x) - 1"),
            Move(_drop_moduli_of_known_sign, "Integral(Abs(u),(u,0,x)) == x^2/2"),
            Move(_put_in_flat_parts, "Integral(u*F(0,u),(u,0,x)) == x^2/2"),
            Move(
                _write_uppergamma_with_F, "Integral(uppergamma(a,u)*f(a,u),(u,0,oo)) == gamma(a)/2"
            ),
        ),
    ),
    Stage(
        "Steps and kinks go before any primitive. A convolution needs no case for where they lie.",
        (
            Move(_cut_at_a_step, "Integral(u*F(0,u-1),(u,0,2)) == 3/2"),
            Move(_kinks_as_convolutions, "Integral(Max(u-x,0)*f(a,u),(u,0,oo)) == v(a,x) | x real"),
            Move(_cut_at_a_kink, "Integral(Abs(u-1)*u,(u,0,2)) == 1"),
        ),
    ),
    Stage(
        "One integral becomes simpler ones. Parts go before multiplying out, as 1 - F may converge "
        "where its terms do not.",
        (
            Move(
                _move_a_sum_outside,
                "Integral(Sum(F(a*j,u),(j,1,n)),(u,0,x)) == Sum(surplus(a*j,x),(j,1,n))",
            ),
            Move(_centre_the_variable, "Integral(f(a,x-u),(u,0,x)) == F(a,x)", "kept"),
            Move(_integrate_by_parts, "Integral(u*erfc(u),(u,0,oo)) == 1/4"),
            Move(_multiply_out, "Integral(F(1,u)*f(a,u),(u,0,oo)) == 1 - 2^(-a)"),
            Move(
                _write_losses_with_F,
                "Integral(exp(-t*u)*v(a,u),(u,0,oo)) == a/t - (1 - (1+t)^(-a))/t^2",
                "dropped",
            ),
            Move(_write_powers_as_densities, "Integral(u*f(a,u),(u,0,x)) == a*F(a+1,x)"),
            Move(_cut_where_demand_begins, "Integral(exp(-u)*f(a,u),(u,-1,oo)) == 2^(-a)"),
        ),
    ),
    Stage(
        "Last, a primitive is sought: our own quick ones, then a substitution, then SymPy's.",
        (
            Move(
                _power_times_exponential, "Integral(u^a*exp(-2*u),(u,0,oo)) == gamma(a+1)/2^(a+1)"
            ),
            Move(_undo_the_chain_rule, "Integral(exp(-u^2)*erf(u),(u,0,oo)) == sqrt(pi)/4"),
            Move(_write_out_whole_shapes, "Integral(F(2,u)^2*exp(-u),(u,0,oo)) == 7/54"),
            Move(_substitute, "Integral(exp(-sqrt(u)),(u,0,oo)) == 2", "kept"),
            Move(_ask_sympy, "Integral(sin(u)^3,(u,0,pi)) == 4/3"),
        ),
    ),
)
