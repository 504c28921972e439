"""The value of a curve on a complex ball, as c·t**p where t is very small or very large."""

from collections.abc import Callable
from math import prod
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx, fmpq

from rss_exact.numeric.arithmetic import Number
from rss_exact.numeric.effort import spend
from rss_exact.numeric.integrals.curves import Curve, is_whole
from rss_exact.numeric.special_functions import SPECIAL
from rss_exact.numeric.upper_gamma import upper_by_arb

Scaled = tuple[Number, acb]  # p and c
MOST_TERMS = 10**6
LIBRARY_SHAPE = 2000  # beyond it one call of Arb's can take minutes, and cannot be interrupted
STEPS = {"f": 3, "F": 8, "Q": 8, "gamma": 3, "erf": 5, "erfc": 5, "uppergamma": 30}
NAN = acb(arb.nan(), arb.nan())


class Place(NamedTuple):
    """Where t is: its powers, and at a singular end its logarithm."""

    power: Callable[[Number], acb]
    logarithm: Scaled | None
    analytic: bool  # whether the value must show that the curve is analytic there
    far: bool = False  # t is large

    def plain(self, value: Scaled) -> acb:
        return value[1] * self.power(value[0]) if value[0] else value[1]


def on_the_line(body: Curve) -> Callable[[acb, bool], acb]:
    return lambda t, analytic: value_on(body, Place(lambda _: t, None, analytic))[1]


def next_to_zero(depth: int) -> Place:
    """All of (0, exp(-depth)). There |log t| ≤ depth·t**(-1/depth)."""

    def power(p: Number) -> acb:
        return acb(arb(0).union(arb(-depth * p).exp())) if p > 0 else NAN

    return Place(power, (fmpq(-1, depth), acb(arb(0, depth))), False)


def value_on(item: Number, place: Place) -> Scaled:
    """Not a number where the curve may have no value, or is not analytic and has to be."""
    zero = 0
    if not isinstance(item, Curve):
        return zero, acb(item)
    spend(STEPS.get(kind := item.kind, 1 + len(item.parts) // 8))
    if kind == "polynomial":
        return _polynomial(item.parts, place)
    values = [value_on(part, place) for part in item.parts]
    powers, factors = zip(*values, strict=True)
    if not all(map(acb.is_finite, factors)):
        return zero, NAN
    if kind == "+":
        leading = (max if place.far else min)(powers)
        return leading, sum([place.plain((p - leading, c)) for p, c in values])
    if kind == "*":
        return sum(powers), prod(factors)
    power, factor = values[0]
    if kind == "^":
        return _power(values[0], item.parts[1], values[1], place)
    if kind in ("f", "F", "Q"):
        return _distribution(kind, item.parts[0], values[0], values[1], place)
    if kind == "abs" and not place.analytic:
        return power, acb(abs(factor))
    if kind == "abs":
        return power, factor if factor.real > 0 else -factor if factor.real < 0 else NAN
    if kind in ("log", "gamma") and not factor.real > 0:
        return zero, NAN
    if kind == "log" and power and place.logarithm:
        cost, log_t = place.logarithm
        return cost, log_t * arb(power) + place.plain((-cost, factor.log()))
    if kind in SPECIAL and (ball := SPECIAL[kind].ball):
        points = [place.plain(value) for value in values]
        return zero, ball(*points) if SPECIAL[kind].analytic(*points) else NAN
    return zero, getattr(place.plain(values[0]), kind)()


def _polynomial(found: tuple[Number, ...], place: Place) -> Scaled:
    if len(found) == 2 and not place.logarithm:  # the commonest case
        return 0, place.power(1) * found[1] + found[0]
    if place.far:
        return fmpq(len(found) - 1), acb_poly(list(reversed(found)))(place.power(-1))
    vanishing = (n for n, x in enumerate(found) if not x == 0)  # noqa: SIM201 (a ball is neither)
    order = next(vanishing, 0) if place.logarithm else 0
    rest = acb_poly(list(found[order:]))
    if rest.degree() < 1:
        return fmpq(order), acb(arb(found[order]))
    t = place.power(1)
    if rest.degree() > 1 and not place.logarithm:  # about the centre, its terms cancel less
        return fmpq(0), rest(acb_poly([t.mid(), 1]))(t - t.mid())
    return fmpq(order), rest(t)


def _power(base: Scaled, exponent: Number, value: Scaled, place: Place) -> Scaled:
    power, factor = base
    if is_whole(exponent):
        return power * exponent, factor ** int(exponent)
    if not factor.real > 0:
        return fmpq(0), NAN
    raised = (factor.log() * place.plain(value)).exp()
    if not power or isinstance(exponent, fmpq):
        return power * exponent if power else power, raised
    if isinstance(exponent, Curve):
        return fmpq(0), NAN
    whole = fmpq(int((power * exponent * 256).mid().floor().unique_fmpz()) - 1, 256)
    return whole, raised * place.power(power * exponent - whole)


def _distribution(kind: str, a: Number, shape: Scaled, point: Scaled, place: Place) -> Scaled:
    zero, size, x = fmpq(0), place.plain(shape), place.plain(point)
    if not (shape[1].real > 0 or size == 0 and kind != "f"):
        return zero, NAN
    if point[1].real < 0 or size == 0 and point[1].real > 0:
        return zero, acb(kind == ("Q" if point[1].real < 0 else "F"))
    if point[1] == 0 and size.real > 0 and kind != "f":
        return zero, acb(kind == "Q")
    if not point[1].real > 0:
        bounded = not place.analytic and (kind != "f" or size.real >= 1)
        return zero, acb(arb(0).union(arb(1))) if bounded else NAN
    if kind == "f" and size.real > 50 and abs(z := x / x.mid() - 1) < 0.5:
        # Its factors are huge and tiny, so take them together: |log(1 + z) - z| ≤ |z|² there.
        centre = x.mid()
        near = z * (size - 1 - centre) + (size - 1) * _disc(z.abs_upper() ** 2)
        return zero, ((size - 1) * centre.log() - centre - size.lgamma() + near).exp()
    if kind == "f":
        power, factor = _power(point, a - 1, (zero, size - 1), place)
        return power, factor * (-x).exp() * size.rgamma()
    if isinstance(a, Curve):
        return zero, _by_shape(kind, size, x, place) if x.real > 0 else NAN
    wide = place.analytic or x.rel_accuracy_bits() < 20
    if point[0] > 0 and not x.real > size.real + 1 and (wide or size.real < LIBRARY_SHAPE):
        # F_a(x)/x**a is the mean of exp(-xw) over a distribution on [0, 1], divided by Γ(a + 1).
        power, factor = _power(point, a, shape, place)
        bound = (-x.real).max(0).exp() * (size.real + 1).rgamma()
        spend(0 if wide else float(abs(x).mid()))  # its series has about so many terms
        factor *= _disc(bound) if wide else x.gamma_lower(size, regularized=2)
        return (power, factor) if kind == "F" else (zero, 1 - place.plain((power, factor)))
    if not x.real > 0:
        return zero, NAN
    if not wide:
        return zero, acb(distribution(kind, size.real, x.real))
    # Along the ray to x, |f_a| is at most f_a at the real part, times sec(arg x)**a.
    worst = x.real.upper() if kind == "F" else x.real.lower()
    secant = (1 + (abs(x.imag).upper() / x.real.lower()) ** 2).sqrt()
    return zero, _disc(distribution(kind, size.real, worst) * secant**size.real)


def _by_shape(kind: str, a: acb, x: acb, place: Place) -> acb:
    """F or Q, where the shape moves."""
    low = a.real.lower()
    if not (x.imag == 0 and low > -0.5):
        found = x.gamma_lower(a, regularized=1) if abs(a) < LIBRARY_SHAPE else NAN
    elif low > 0 and not place.analytic and a.rel_accuracy_bits() > 20:
        return acb(distribution(kind, a.real, x.real))
    else:
        # By its series, |F(σ + iτ, x)| ≤ F(σ, x)·Γ(σ + 1)/|Γ(σ + 1 + iτ)|, and F falls with σ ≥ 0.
        # Below 0, F(σ, x) = F(σ + 1, x) + f(σ + 1, x) ≤ 2 + 1/√x.
        real = 2 + x.real.rsqrt()
        if low > x.real:  # the claim tail-bounds
            density = (low * x.real.log() - x.real - (low + 1).lgamma()).exp()
            real = real.min(density * (low + 1) / (low + 1 - x.real))
        found = _disc(real * (a.imag.abs_upper() ** 2 * (low + 2) / (low + 1) ** 2 / 2).exp())
    return found if kind == "F" else 1 - found


def _disc(radius: arb) -> acb:
    side = arb(0, radius.abs_upper())
    return acb(side, side) if radius.is_finite() else NAN


def distribution(kind: str, a: arb, x: arb) -> arb:
    """F or Q at positive balls."""
    if x.mid() > a.mid():
        upper = upper_by_arb(a, x, regularized=1) if a < LIBRARY_SHAPE else _downward(a, x)
        return upper if kind == "Q" else 1 - upper
    lower = (
        x.gamma_lower(a, regularized=1)
        if 4 * x < ctx.prec and a < LIBRARY_SHAPE
        else _by_series(a, x)
    )
    return lower if kind == "F" else 1 - lower


def _by_series(a: arb, x: arb) -> arb:
    """F = f(a + 1, x)·Σ xⁿ/((a + 1)…(a + n)), for x ≤ a. Arb's is slow and wide at a large x."""
    term, total, small = arb(1), arb(0), arb(2) ** -ctx.prec
    for n in range(1, MOST_TERMS):
        total, term = total + term, term * x / (a + n)
        if n % 16 == 0:
            spend(4)
            if not term.mid() > small:
                break
    ratio = x / (a + n)
    rest = arb(0).union(term / (1 - ratio)) if ratio < 1 else arb.nan()
    return (total + rest) * (a * x.log() - x - (a + 1).lgamma()).exp()


def _downward(a: arb, x: arb) -> arb:
    """Q = f(a, x)·Σ (a - 1)…(a - n)/xⁿ, for x ≥ a. What is left is a multiple of Q(a - n, x)."""
    term, total, small = arb(1), arb(0), arb(2) ** -ctx.prec
    for n in range(1, MOST_TERMS):
        total, term = total + term, term * (a - n) / x
        if n % 16 == 0:
            spend(4)
            if not term.abs_upper() > small or n > a + x:
                break
    room = 1 - (a - n - 1).max(0) / x
    rest = arb(0, (term / room).abs_upper()) if room > 0 else arb.nan()
    return (total + rest) * ((a - 1) * x.log() - x - a.lgamma()).exp()
