"""Sums of hypergeometric terms and of F, reduced by telescoping to a few lemmas."""

from itertools import product


from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.domains import settled
from rss_exact.proof.kernel.facts import Context, Fact
from rss_exact.proof.kernel.function_table import Abs, F, binomial, exp, f, gamma, v
from rss_exact.proof.kernel.normal import normal
from rss_exact.proof.kernel.polynomials import (
    cancelled, coefficients, expanded, factors, quotient, root, slope,
)  # fmt: skip
from rss_exact.proof.kernel.signs import nonnegative, positive
from rss_exact.proof.kernel.terms import (
    ONE, OO, ZERO, Range, Term, fresh, is_integer, multiply, number, operands, replace, split_power,
    symbol, unbind,
)  # fmt: skip
from rss_exact.proof.language.vocabulary import alpha, factorial
from rss_exact.proof.tactics.algebra.closing import (
    edges, equal, loss, modulus, simplify, under, write_out,
)  # fmt: skip
from rss_exact.proof.tactics.attempts import Rule, ask, attempt, trying
from rss_exact.proof.tactics.calculus.binders import (
    by_parts, by_primitive, combination, distribute, moved, pull_out, spread, swap,
)  # fmt: skip
from rss_exact.proof.tactics.calculus.moves import Move, Stage, searched
from rss_exact.proof.tactics.matching import apply, by_lemma
from rss_exact.proof.tactics.rewriting import (
    calls, inside, spell_out, then, throughout, with_powers,
)  # fmt: skip
from rss_exact.proof.theory import library

_MASK = symbol("#scale")


def total(term: Term, given: Context) -> Fact | None:
    """The value of the sum, as far as it can be found."""
    return searched("Sum", STAGES)(term, given)


def _by_a_lemma(term: Term, given: Context) -> Fact | None:
    over, body = unbind(term)
    if calls(body, alpha):
        return by_lemma("Sum", "alpha-sum")(term, given)
    if calls(body, binomial):
        powers = [x.args for x in operands(body, "*") if x.head == "^"]
        x, y = (
            multiply(*(base for base, e in powers if slope(e, over.var) is n)) for n in (ONE, -ONE)
        )
        return apply(library("binomial"), term, given, {symbol("x"): x, symbol("y"): y})
    return None


def _cut_a_binomial_sum_at_a_step(term: Term, given: Context) -> Fact | None:
    has_step = any(x.args[0] is ZERO for x in calls(term.args[0], F))
    return _cut_at_a_step_or_kink(term, given) if has_step and _top(term) else None


def _complete_a_binomial_sum(term: Term, given: Context) -> Fact | None:
    """It divides by nothing, so a chance may be 0 or 1."""
    over, _ = unbind(term)
    if not (top := _top(term)) or not is_integer(over.lo) or over.lo is ZERO or over.hi is not top:
        return None
    return _completed("binomial", top)(term, given)


def _top(term: Term) -> Term | None:
    """The n of a factor binomial(n, j)."""
    over, body = unbind(term)
    own = (x.args[0] for x in operands(body, "*") if x.head is binomial and x.args[1] is over.var)
    return next((n for n in own if over.var not in n.free), None)


def _as_a_renewal_sum(term: Term, given: Context) -> Fact | None:
    """f or F at the shapes kb + c, for an integer b."""
    over, body = unbind(term)
    k, line = over.var, coefficients(body.args[0], over.var) if body.head in (f, F) else None
    if over.hi is not OO or not line or len(line) != 2 or line[1] is ONE:
        return None
    if all(map(is_integer, line)) and line[1].value > 0:
        offset, size = (int(part.value) for part in line)
        if turns := -(-offset // size):
            return moved(term, k - turns, given)
        if body.head is F and offset:
            steps = (f(size * k + n, body.args[1]) for n in range(offset + 1, 1))
            return combination(term, [(ONE, x) for x in (F(size * k, body.args[1]), *steps)], given)
    if over.lo is ZERO:
        return rules.split(term, ZERO, given)
    return _completed("renewal-sums", OO, ONE)(term, given)


def _as_every_nth_density(term: Term, given: Context) -> Fact | None:
    """Every second or third term of the exponential series is a sum of densities."""
    over, body = unbind(term)
    for call, power in product(calls(body, gamma), calls(body, "^")):
        size, (x, exponent) = slope(call.args[0], over.var), power.args
        in_step = size is not None and slope(exponent, over.var) is size
        if in_step and size is not ONE and over.var not in x.free:
            ask(x > 0)
            return _as_multiple(term, f(call.args[0], x), given)
    return None


def _reverse_falling_shapes(term: Term, given: Context) -> Fact | None:
    """Make a falling shape rise."""
    over, body = unbind(term)
    rates = {slope(call.args[0], over.var) for call in calls(body, f, F, v)} - {None}
    turn = rates == {-ONE} and len(over.ends) == 2
    return moved(term, over.lo + over.hi - over.var, given) if turn else None


def _ratio(term: Term, j: Term) -> Term | None:
    """t(j + 1)/t(j), where that is plainly a rational function of j."""
    result = ONE
    for base, count in map(split_power, operands(term, "*")):
        rate = slope(base.args[-1 if base.head == "^" else 0], j) if base.args else None
        inner = _ratio(base.args[0], j) if base.head == "^" and j not in base.args[1].free else None
        is_geometric = base.head is exp or base.head == "^" and j not in base.args[0].free
        shift = int(rate.value) if rate and is_integer(rate) else 0
        if coefficients(base, j):
            step = replace(base, {j: j + 1}) / base
        elif rate and is_geometric:
            step = exp(rate) if base.head is exp else base.args[0] ** rate
        elif inner:
            step = inner ** base.args[1]
        elif base.head in (gamma, f) and 0 < abs(shift) < 9:
            factors = (base.args[0] + n for n in range(min(shift, 0), max(shift, 0)))
            step = multiply(*factors) ** (1 if shift > 0 else -1)
            step = step if base.head is gamma else base.args[1] ** shift / step
        else:
            return None
        result *= step**count
    return result


def step_ratio(term: Term, j: Term, given: Context) -> Term | None:
    """The same for a term as it was written, with factorials and the like."""
    with trying():
        return _ratio(with_powers(normal(term, given.facts)), j)
    return None


def _step_polynomials(core: Term, j: Term, given: Context) -> tuple[Term, Term] | None:
    """A and B with t(j + 1)/t(j) = A/B."""
    if not (ratio := _ratio(core, j)):
        return None
    top, bottom = quotient(normal(ratio, given.facts))
    return (top, bottom) if coefficients(top, j) and coefficients(bottom, j) else None


def _reduced(polynomial: Term, top: Term, bottom: Term, j: Term) -> tuple[Term, Term]:
    """G and r with polynomial·t = Δ(G·t) + r·t, and r of as low a degree as can be."""
    before, multiplier, rest = replace(bottom, {j: j - 1}), ZERO, expanded(polynomial)
    for degree in reversed(range(len(coefficients(rest, j) or ()) + 1)):
        image = coefficients((j + 1) ** degree * top - j**degree * before, j) or (ZERO,)
        ours = [cancelled(part) for part in coefficients(rest, j) or ()]
        if image[-1] is not ZERO and len(image) <= len(ours) and ours[len(image) - 1] is not ZERO:
            scale = cancelled(ours[len(image) - 1] / image[-1])
            multiplier += scale * j**degree
            lowered = [cancelled(x - scale * y) for x, y in zip(ours, image, strict=False)]
            ours[: len(image)] = lowered
        rest = sum((part * j**n for n, part in enumerate(ours)), ZERO)
    return multiplier * before, rest


def _polynomial_part(term: Term, j: Term) -> tuple[Term, Term]:
    parts = operands(term, "*")
    plain = [part for part in parts if coefficients(part, j)]
    return multiply(*plain), multiply(*(part for part in parts if part not in plain))


def _absorb_the_index(term: Term, given: Context) -> Fact | None:
    """j·binomial(n, j) is n·binomial(n - 1, j - 1), which lowers the degree of a moment."""
    over, body = unbind(term)
    j, (polynomial, core) = over.var, _polynomial_part(body, over.var)
    chosen = [x for x in calls(core, binomial) if x.args[1] is j and j not in x.args[0].free]
    if not chosen or j not in polynomial.free:
        return None
    if expanded(replace(polynomial, {j: ZERO})) is not ZERO:
        return combination(term, [(c, e * core) for c, e in spread(polynomial, j)], given)
    if over.lo is ZERO:
        return rules.split(term, ZERO, given)
    n = chosen[0].args[0]
    lower = expanded(polynomial / j) * replace(core, {chosen[0]: n * binomial(n - 1, j - 1)})
    found = moved(term, j + 1, given)
    later = under(*unbind(found.rhs), replace(lower, {j: j + 1}), given.knowing(found))
    return rules.rewrite(found, given, later)


def _write_as_a_binomial(term: Term, given: Context) -> Fact | None:
    """1/(j!·(n - j)!) beside a polynomial: its primitive would have no value past j = n."""
    over, body = unbind(term)
    j, parts = over.var, operands(body, "*")
    if over.hi is OO or j not in _polynomial_part(body, j)[0].free or 1 / gamma(j + 1) not in parts:
        return None
    for call in (x for x in calls(body, gamma) if 1 / x in parts):
        if is_integer(expanded((n := expanded(call.args[0] + j - 1)) - over.hi)):
            rest = multiply(*(x for x in parts if x not in (1 / call, 1 / gamma(j + 1))))
            return combination(term, [(1 / gamma(n + 1), rest * binomial(n, j))], given)
    return None


def _telescope(term: Term, given: Context) -> Fact | None:
    """Take from polynomial·t all that telescopes."""
    over, body = unbind(term)
    j, within = over.var, given.within(over)
    polynomial, core = _polynomial_part(body, j)
    if not _ratio(core, j):
        if calls(body, F, v, alpha, "Sum", "Integral"):
            return None
        content, parts = factors(normal(simplify(body, within).rhs, within.facts))
        factored = multiply(number(content), *(x ** number(count) for x, count in parts))
        polynomial, core = _polynomial_part(with_powers(factored), j)
    if not (steps := _step_polynomials(core, j, within)):
        return None
    multiplier, rest = _reduced(polynomial, *steps, j)
    if cancelled(multiplier) is ZERO:
        return None
    return by_parts(term, multiplier * core, spread(rest * core, j), given)


def _sum_by_parts(term: Term, given: Context) -> Fact | None:
    """Summation by parts of a polynomial times F."""
    over, body = unbind(term)
    j, (polynomial, call) = over.var, _polynomial_part(body, over.var)
    if call.head not in (F, v) or j in call.args[1].free or slope(call.args[0], j) is not ONE:
        return None
    if call.head is v:
        return _in_body(loss, term, given)
    summed, _ = _reduced(polynomial, ONE, ONE, j)
    rest = replace(summed, {j: j + 1}) * f(call.args[0] + 1, call.args[1])
    return by_parts(term, summed * call, spread(rest, j), given)


def _as_multiple(term: Term, core: Term, given: Context) -> Fact:
    """The sum as a multiple of that of `core`, whose terms have the same ratio."""
    over, body = unbind(term)
    inner = simplify(body - _MASK * core, within := given.within(over))
    line = coefficients(inner.rhs, _MASK) or (ZERO, ONE)
    scale = normal(-line[0] / line[-1], within.facts)
    if over.var in scale.free:
        scale = normal(replace(body / core, {over.var: over.lo}), given.facts)
    return combination(term, [(with_powers(scale), core)], given)


def _as_a_known_series(term: Term, given: Context) -> Fact | None:
    """Recognise the exponential, Poisson and binomial series by the ratio of their terms."""
    over, body = unbind(term)
    j = over.var
    if not (steps := _step_polynomials(body, j, given.within(over))):
        return None
    top, bottom = (coefficients(side, j) or () for side in steps)
    if len(bottom) != 2 or len(top) > 2:
        return None
    offset, x = (cancelled(part / bottom[1]) for part in (bottom[0], top[-1]))
    first = expanded(over.lo + offset - 1)
    counted = is_integer(first) and 0 <= first.value <= 50
    if len(top) == 1 and not (counted and over.hi is OO):
        ask(x > 0)
        run = f(j + offset, x)
        if body is not run:
            return _as_multiple(term, run, given) if positive(x, given.facts) else None
        return by_primitive(term, -F(j + offset - 1, x), given)
    if not counted:
        return None
    if offset is not ONE:
        return moved(term, j + 1 - offset, given)
    shape = cancelled(top[0] / top[-1])
    if len(top) == 1:
        name, core, end = "exp-series", x**j / factorial(j), OO
    elif over.hi is OO:
        if nonnegative(-shape, given.facts):
            return None
        name, core, end = "negative-binomial", gamma(shape + j) * x**j / factorial(j), OO
    else:
        name, core, end = "binomial", binomial(-shape, j) * (-x) ** j, -shape
    if body is not core:
        return then(_as_multiple(term, core, given), throughout(_completed(name, end)), given)
    return _completed(name, end)(term, given)


def _completed(name: str, end: Term, start: Term = ZERO) -> Rule:
    """A part of a known series is the whole less the few terms before and after it."""

    def rule(term: Term, given: Context) -> Fact | None:
        if term.head != "Sum":
            return None
        over, body = unbind(term)

        def part(lo: Term, hi: Term) -> Term:
            return Range("Sum", over.var, lo, hi).of(body)

        lemma = _by_a_lemma if name == "binomial" else by_lemma("Sum", name)
        if not (value := lemma(part(start, end), given)):
            return None
        known = given.knowing(value)
        cuts, rest = [rules.split(part(start, end), over.lo - 1, known)], part(start, over.lo - 1)
        if end is not OO:
            cuts.append(rules.split(part(over.lo, end), over.hi, known.knowing(*cuts)))
            rest += part(over.hi + 1, end)
        backwards = [rules.flip(cut, given) for cut in cuts]
        found = rules.algebra(term, value.rhs - rest, given, value, *backwards)
        found = then(found, throughout(attempt(write_out), enter=False), given)
        return None if set(calls(found.rhs, "Sum")) & set(calls(rest, "Sum")) else found

    return rule


def _cut_at_a_step_or_kink(term: Term, given: Context) -> Fact | None:
    """Or where a binomial coefficient begins to be 0."""
    over, body = unbind(term)
    within = over.enter(given.facts)
    lines = [x.args[-1] for x in calls(body, F, Abs) if x.head is Abs or x.args[0] is ZERO]
    for call in (x for x in calls(body, binomial) if not settled(x, within)):
        lines += [call.args[0] - call.args[1], call.args[1]]
    for line in lines:
        rate = slope(line, over.var)
        if rate and not nonnegative(line, within):
            point = expanded(root(line, over.var))
            rises = positive(rate, given.facts)
            if point.head == "number":
                point = number(point.value.ceil() if rises else point.value.floor())
            if not positive(-line, within):
                with trying():
                    return rules.split(term, point - int(rises), given)
    return None


def _as_a_wave(term: Term, given: Context) -> Fact | None:
    over, body = unbind(term)
    is_wave = over.hi is OO and (-ONE) ** over.var in operands(body, "*") and calls(body, gamma)
    return by_lemma("Sum", "elementary-series")(term, given) if is_wave else None


def _as_an_integral(term: Term, given: Context) -> Fact | None:
    """1/(c·j + d) is the integral of u**(c·j + d - 1), under which the rest may be summed."""
    over, body = unbind(term)
    j, within = over.var, given.within(over)
    if over.hi is not OO or not _ratio(body, j):
        return None
    u = fresh(symbol("u"), [term, j, *given.conditions])
    unit = Range("Integral", u, ZERO, ONE)
    for line in (x for x, count in map(split_power, operands(body, "*")) if count == -1):
        if slope(line, j) and positive(line, within.facts):
            rest = multiply(*(x for x in operands(body, "*") if x is not 1 / line))
            core = rest * u ** (line - 1)
            spread_out, absolutely = (
                rules.termwise(over, _over_unit(x, y, line, unit, within), given)
                for x, y in ((core, rest), (Abs(core), Abs(rest)))
            )
            turned = swap(spread_out.lhs, given.knowing(spread_out, absolutely))
            assert turned
            summed = inside(total)(turned.rhs, given.knowing(turned))
            if summed and not calls(summed.rhs, "Sum", deep=True):
                found = rules.algebra(term, turned.lhs, given, spread_out, scale=-ONE)
                return rules.rewrite(rules.rewrite(found, given, turned), given, summed)
    return None


def _over_unit(body: Term, scale: Term, line: Term, unit: Range, given: Context) -> Fact:
    """The integral of a body that is scale·u**(line - 1)."""
    found = by_primitive(unit.of(body), scale * unit.var**line / line, given)
    return rules.rewrite(found, given, equal(found.rhs, scale / line, given))


def _in_body(rule: Rule, term: Term, given: Context) -> Fact | None:
    return inside(throughout(rule, enter=False))(term, given)


def _put_in_flat_parts(term: Term, given: Context) -> Fact | None:
    return _in_body(edges, term, given)


def _spell_out_the_body(term: Term, given: Context) -> Fact | None:
    return inside(spell_out)(term, given)


def _drop_moduli_of_known_sign(term: Term, given: Context) -> Fact | None:
    return _in_body(modulus, term, given)


STAGES = (
    Stage(
        "These need the terms as they were written: spelling out would turn binomial into Γ.",
        (
            Move(write_out, "Sum(j*binomial(n,j),(j,0,n)) == n*2^(n-1)"),
            Move(_by_a_lemma, "Sum(binomial(n,j)*x^j,(j,0,n)) == (1+x)^n"),
            Move(pull_out, "Sum((x+y)*F(j,x),(j,1,oo)) == (x+y)*x"),
            Move(_put_in_flat_parts, "Sum(F(0,j)*x^j,(j,0,oo)) == 1/(1-x) | x < 1"),
            Move(_absorb_the_index, "Sum(j*binomial(n,j),(j,0,n)) == n*2^(n-1)"),
            Move(
                _cut_a_binomial_sum_at_a_step,
                "Sum(F(0,j-1)*binomial(n,j)*x^(n-j),(j,0,n)) == (1+x)^n - x^n | x real",
            ),
            Move(
                _complete_a_binomial_sum, "Sum(binomial(n,j)*x^j,(j,1,n)) == (1+x)^n - 1 | x real"
            ),
            Move(_reverse_falling_shapes, "Sum(f(a+n-j,x),(j,0,n-1)) == F(a,x) - F(a+n,x)"),
        ),
    ),
    Stage(
        "The terms are made plain, and cut where their formula changes, so that they have a ratio.",
        (
            Move(_spell_out_the_body, "Sum(x^j/factorial(j),(j,2,oo)) == exp(x) - 1 - x"),
            Move(_drop_moduli_of_known_sign, "Sum(Abs(j),(j,1,n)) == n*(n+1)/2"),
            Move(_cut_at_a_step_or_kink, "Sum(Abs(j-n)/2^j,(j,0,oo)) == 2*n - 2 + 2^(2-n)"),
        ),
    ),
    Stage(
        "Series are known by their ratios. Telescoping first takes off the polynomial factor.",
        (
            Move(_as_a_wave, "Sum((-1)^j*x^(2*j)/factorial(2*j),(j,0,oo)) == cos(x)"),
            Move(
                _write_as_a_binomial,
                "Sum(j*x^j/(factorial(j)*factorial(n-j)),(j,0,n)) == n*x*(1+x)^(n-1)/factorial(n)",
            ),
            Move(_telescope, "Sum(j^2,(j,1,n)) == n*(n+1)*(2*n+1)/6"),
            Move(_as_a_known_series, "Sum(x^j/factorial(j),(j,2,oo)) == exp(x) - 1 - x"),
            Move(_as_every_nth_density, "Sum(x^(2*j)/factorial(2*j),(j,0,oo)) == cosh(x)"),
            Move(_as_a_renewal_sum, "Sum(f(2*j,x),(j,1,oo)) == (1 - exp(-2*x))/2"),
        ),
    ),
    Stage(
        "What is left becomes other sums or an integral. Its parts may diverge, so they come last.",
        (
            Move(_sum_by_parts, "Sum(F(j,x),(j,1,oo)) == x"),
            Move(_as_an_integral, "Sum(1/(j*2^j),(j,1,oo)) == log(2)"),
            Move(distribute, "Sum((1+x^j)/factorial(j),(j,0,oo)) == e + exp(x)"),
        ),
    ),
)
