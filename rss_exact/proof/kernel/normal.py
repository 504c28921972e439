"""A normal form: a rational function of the symbols and of one atom for each other subterm.

Two terms that both have a value and have the same normal form are equal.
"""

from functools import cache

from sympy import (
    Abs, Add, Derivative, Dummy, Expr, Mul, Pow, S, Symbol, cancel, exp, factor_list, factorial,
    factorint, gamma,
)  # fmt: skip

from .signs import nonnegative, nonzero, positive, whole
from .terms import BINDERS, Conditions, is_polynomial, replace, unbind


def same(left: Expr, right: Expr, given: Conditions) -> bool:
    if left == right:
        return True
    return (_normal(left, given, 0) - _normal(right, given, 0)).as_numer_denom()[0].expand() == 0


@cache
def _atom(*key: object, is_positive: bool | None = None) -> Dummy:
    return Dummy(positive=is_positive)


@cache
def _normal(term: Expr, given: Conditions, depth: int) -> Expr:
    if term.is_Add or term.is_Mul:
        return term.func(*(_normal(part, given, depth) for part in term.args))
    if term.is_Pow or isinstance(term, exp) or term is S.Exp1:
        base, exponent = term.as_base_exp()
        return _power(base, exponent, given, depth)
    if isinstance(term, BINDERS):
        # Bound variables are numbered by depth, so their names do not matter.
        over, body = unbind(term)
        over, name = over._replace(var=Symbol(f"#{depth}", real=True)), over.var
        inside = _canonical(replace(body, {name: over.var}), over.enter(given), depth + 1)
        bounds = (_canonical(bound, given, depth) for bound in (over.lo, over.hi))
        return _atom(over.kind, depth, *bounds, inside)
    if isinstance(term, Derivative):
        return _atom(term)
    for sign in (1, -1) if isinstance(term, Abs) else ():
        if nonnegative(sign * term.args[0], given):
            return sign * _normal(term.args[0], given, depth)
    if isinstance(term, factorial):
        return _normal(gamma(term.args[0] + 1), given, depth)
    if term.is_Function:
        return _atom(term.func, *(_canonical(part, given, depth) for part in term.args))
    return term


def _canonical(term: Expr, given: Conditions, depth: int) -> Expr:
    form = _normal(term, given, depth)
    if all(power.exp.is_positive for power in form.atoms(Pow)):
        return form.expand()
    return cancel(form).expand()


def _power(base: Expr, exponent: Expr, given: Conditions, depth: int) -> Expr:
    """The laws of exponents, each only where it is valid."""
    if exponent.is_Integer and base is not S.Exp1:
        return _normal(base, given, depth) ** exponent
    if base == 0 and positive(exponent, given):
        return S.Zero
    power = _canonical(exponent, given, depth)
    pieces = [piece.as_coeff_Mul(rational=True) for piece in Add.make_args(power)]
    if positive(base, given):
        result = S.One
        for factor, times in _positive_factors(base, given):
            root = factor if factor is S.Exp1 else _canonical(factor, given, depth)
            for count, piece in pieces:
                plain = piece == 1 and factor is not S.Exp1
                atom = root if plain else _atom(Pow, root, piece, is_positive=True)
                result *= atom ** (count * times)
        return result
    root = _canonical(base, given, depth)
    if is_polynomial(exponent) and whole(power, given):
        steps, rest = power.as_coeff_Add()
        if base == -1:
            rest = Add(*(part for part in Add.make_args(rest) if not whole(part / 2, given)))
        if nonzero(base, given) or steps >= 0 and nonnegative(rest, given):
            return root**steps * (_atom(Pow, root, rest) if rest else 1)
    return _atom(Pow, root, power)


def _positive_factors(base: Expr, given: Conditions) -> list[tuple[Expr, Expr]]:
    """A positive term as a product of integer powers of positive terms."""
    if base is S.Exp1:
        return [(base, S.One)]
    if base.is_Rational:
        return [(S(prime), S(times)) for prime, times in factorint(base.p, limit=99).items()] + [
            (S(prime), S(-times)) for prime, times in factorint(base.q, limit=99).items()
        ]
    if is_polynomial(base):
        content, parts = factor_list(base)
    else:
        content, rest = base.as_coeff_Mul(rational=True)
        parts = [p.args if p.is_Pow and p.exp.is_Integer else (p, 1) for p in Mul.make_args(rest)]
    parts = [(part if positive(part, given) else -part, S(times)) for part, times in parts]
    if content and all(positive(part, given) for part, _ in parts):
        return _positive_factors(abs(content), given) + parts
    return [(base, S.One)]
