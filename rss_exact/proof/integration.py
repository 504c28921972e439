"""Integrals of polynomials times f, F and v, and of their convolutions, reduced to a few lemmas."""

from sympy import Add, Dummy, Expr, Integral, Mul, S, Sum, exp, expand, gamma, oo, rf
from sympy import integrate as guess_antiderivative

from rss_exact.proof.claims import library
from rss_exact.proof.closing import by_lemma, edges, masked
from rss_exact.proof.kernel import rules
from rss_exact.proof.kernel.rules import Context, Theorem
from rss_exact.proof.kernel.signs import nonnegative, positive
from rss_exact.proof.kernel.terms import Range, free, fresh, replace, slope, subterms, unbind
from rss_exact.proof.rewriting import Rule, apply, attempt, everywhere, then, throughout
from rss_exact.proof.tactics import by_primitive, combination, distribute, rewriter
from rss_exact.symbolic.functions import F, Named, f, v


def integral(term: Expr, given: Context) -> Theorem | None:
    """The value of the integral, as far as it can be found."""
    if not isinstance(term, Integral):
        return None
    moves = (
        rules.collapse,
        _from_table,
        _in_body(edges),
        _in_body(by_lemma("loss", v)),
        _centre,
        _upper_tails,
        distribute,
        _sum_outside,
        _trim,
        _as_densities,
        _by_parts,
        _elementary,
    )
    for move in moves:
        if (found := attempt(move)(term, given)) and found.rhs != term:
            return then(found, throughout(integral), given)
    return None


integrate = rewriter("integration", integral, both=True, inside_first=True)


def _calls(over: Range, body: Expr) -> list[Expr]:
    """The f and F that move with the variable; first the densities, and first those that rise."""
    calls = (part for part in subterms(body) if isinstance(part, f | F))
    rates = {call: rate for call in calls if (rate := slope(call.args[1], over.var))}
    return sorted(
        rates, key=lambda p: (isinstance(p, F), rates[p].could_extract_minus_sign(), str(p))
    )


def _from_table(term: Expr, given: Context) -> Theorem | None:
    _, body = unbind(term)
    factors = Mul.make_args(body)
    if not all(isinstance(part, f | F) for part in factors):
        return None
    if len(factors) == 1:
        return apply(library("f-integral"), term, given)
    return apply(library("F-convolution" if body.has(F) else "convolution"), term, given)


def _in_body(rule: Rule) -> Rule:
    def move(term: Expr, given: Context) -> Theorem | None:
        over, body = unbind(term)

        def moving(part: Expr, inside: Context) -> Theorem | None:
            return rule(part, inside) if over.var in free(part) else None

        inner = everywhere(moving, body, given.within(over, body), enter=False)
        return inner and rules.termwise(over, inner, given)

    return move


def _centre(term: Expr, given: Context) -> Theorem | None:
    """Make the variable the argument of the leading density, or of exp(-·)."""
    over, body = unbind(term)
    points = [call.args[1] for call in _calls(over, body)]
    points = points or [-p.args[0] for p in Mul.make_args(body) if isinstance(p, exp)]
    if not points or over.var in points[:1] or not (rate := slope(points[0], over.var)):
        return None
    if not _calls(over, body) and not positive(rate, given.facts):
        return None
    new = fresh(over.var, [body, over.lo, over.hi, *given.conditions])
    old = ((new - replace(points[0], {over.var: S.Zero})) / rate).expand()
    moved = rules.change_variable(term, new, old, given)
    return then(moved, _tidy, given)


def _tidy(term: Expr, given: Context) -> Theorem:
    over, body = unbind(term)
    calls = {p: p.func(*map(expand, p.args)) for p in subterms(body) if isinstance(p, f | F | exp)}
    tidy = over._replace(lo=over.lo.expand(), hi=over.hi.expand()).of(body.xreplace(calls))
    return rules.algebra(term, tidy, given)


def _upper_tails(term: Expr, given: Context) -> Theorem | None:
    """Up to infinity only 1 - F may stand alone, so multiply out in terms of that."""
    over, body = unbind(term)
    calls = _calls(over, body)
    if over.hi != oo or not calls or isinstance(calls[0], f):
        return None
    tails = {call: Dummy() for call in calls}
    spread = masked(body.xreplace({call: 1 - tail for call, tail in tails.items()}), expand)
    primitive = S.Zero
    for piece in Add.make_args(spread):
        for call, tail in tails.items():
            weight, core = piece.as_independent(over.var, *tails.values(), as_Add=False)
            if (power := _degree(core / tail, over)) is not None:
                primitive += weight * _parts(call, power, over, upper=True)
    return by_primitive(term, primitive, given)


def _by_parts(term: Expr, given: Context) -> Theorem | None:
    over, body = unbind(term)
    calls = _calls(over, body)
    if len(calls) != 1 or not isinstance(calls[0], F):
        return None
    power = _degree(body / calls[0], over)
    return None if power is None else by_primitive(term, _parts(calls[0], power, over), given)


def _degree(monomial: Expr, over: Range) -> Expr | None:
    coefficient, power = monomial.as_coeff_exponent(over.var)
    return power if coefficient == 1 else None


def _parts(call: Expr, power: Expr, over: Range, upper: bool = False) -> Expr:
    """An antiderivative of u**power times F(a, u), or times 1 - F(a, u)."""
    shape, u = call.args[0], over.var
    this, later = (1 - F(a, u) if upper else F(a, u) for a in (shape, shape + power + 1))
    return (u ** (power + 1) * this - _moment(shape, power + 1) * later) / (power + 1)


def _moment(shape: Expr, power: Expr) -> Expr:
    return rf(shape, power) if power.is_Integer else gamma(shape + power) / gamma(shape)


def _sum_outside(term: Expr, given: Context) -> Theorem | None:
    sums = [part for part in Mul.make_args(unbind(term)[1]) if isinstance(part, Sum)]
    return rules.interchange(term, sums[0], given) if sums else None


def _trim(term: Expr, given: Context) -> Theorem | None:
    """Cut the range where an argument changes sign."""
    over, body = unbind(term)
    inside = over.enter(given.facts)
    for call in _calls(over, body):
        point = call.args[1]
        if not nonnegative(point, inside) and not nonnegative(-point, inside):
            root = (-replace(point, {over.var: S.Zero}) / slope(point, over.var)).expand()
            return rules.split(term, root, given)
    return None


def _as_densities(term: Expr, given: Context) -> Theorem | None:
    """u**p f(a, u), u**p exp(-u) and u**p (x - u)**r, as multiples of densities."""
    over, body = unbind(term)
    u = over.var
    pieces = [part.as_base_exp() for part in Mul.make_args(body)]
    power = Add(*(exponent for base, exponent in pieces if base == u))
    rest = Mul(*(base**exponent for base, exponent in pieces if base != u))
    own = [call for call in _calls(over, body) if isinstance(call, f) and call.args[1] == u]
    if own and power != 0:
        shape = own[0].args[0]
        part = _moment(shape, power), f(shape + power, u) * rest / own[0]
    elif rest == exp(-u):
        part = gamma(power + 1), f(power + 1, u)
    elif rest.is_Pow and over.lo == 0 and rest.base == over.hi - u:
        scale = gamma(power + 1) * gamma(rest.exp + 1) * exp(over.hi)
        part = scale, f(power + 1, u) * f(rest.exp + 1, rest.base)
    else:
        return None
    return combination(term, [part], given)


def _elementary(term: Expr, given: Context) -> Theorem | None:
    """SymPy proposes an antiderivative of powers and exponentials, and the kernel checks it."""
    over, body = unbind(term)
    if body.has(Named, Sum, Integral):
        return None
    power = _degree(body.powsimp(), over)
    if power is not None:
        return by_primitive(term, over.var ** (power + 1) / (power + 1), given)
    return by_primitive(term, guess_antiderivative(body, over.var, conds="none"), given)
