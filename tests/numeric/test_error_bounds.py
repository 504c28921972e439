"""Each bound of docs/renewal.md against the true error. With the bound dropped, the check fails."""

import ast
import inspect
from itertools import product
from random import Random

import mpmath
import pytest
from flint import acb, arb, fmpq
from oracles import real

from rss_exact.generated import formulas
from rss_exact.numeric.gamma import F
from rss_exact.numeric.renewal import profiles, measure as renewal, density as renewal_density
from rss_exact.numeric.with_arb import Arb

SHAPES = [fmpq(1, 50), fmpq(1, 2), fmpq(3, 2), fmpq(2001, 1000), fmpq(5, 2), fmpq(81, 2)]


def multiples(b, y):
    return [k * b for k in range(1, int((2 * y + 90) / b) + 2)]


def density(b, z):
    return sum(z ** arb(t - 1) * (-z).exp() * arb(t).rgamma() for t in multiples(b, 40))


def served(ar, b, s=2):
    """A renewal integral, and the same by the double series."""
    d, s, q = fmpq(13, 10), fmpq(s), fmpq(9)
    found = renewal.renewal_integral(ar, b, s + q, fmpq(0), q, [(fmpq(1), "surplus", d)])
    return found, sum(formulas.stock(ar, t, d, s, q) for t in multiples(b, q))


def served_to_the_last(ar, b):
    return served(ar, b, -1)


def moment(ar, b, y, order=0):
    return sum(t**order * F(ar, t + order, y) for t in multiples(b, y))


def flat(ar, b):
    quadrature = renewal._Quadrature(ar, b, profiles.Power(0), 4, 0)
    y = 8 + b * b / 3
    return quadrature._flat(y, y + 1, 0), moment(ar, b, y + 1) - moment(ar, b, y)


def pruned(ar, b):
    quadrature = renewal._Quadrature(ar, b, profiles.Power(0), 60, 200)
    return quadrature.over(fmpq(0), fmpq(30)), moment(ar, b, fmpq(30))


def by_modes(order):
    return lambda ar, b: (
        renewal._by_modes(ar, b, fmpq(9), order, 0),
        moment(ar, b, fmpq(9), order),
    )


def at_a_node(y, bits):
    return lambda ar, b: (
        renewal_density.density_on(ar, b, fmpq(y), fmpq(y + 1), bits)(arb(y + 0.5)),
        density(b, arb(y + 0.5)),
    )


def at_the_origin(ar, b):
    found = renewal_density.moments_at_origin(ar, b, fmpq(1), 3, 1)[2]
    return found, sum(arb(t).rgamma() / (t + 2) for t in multiples(b, 1))


def nothing(*_):
    return arb(0)


def window(bits, edge=renewal_density._edge):
    return lambda step, y, _, direction: edge(step, y, bits, direction)


# The bound, what it is replaced by, what makes it the largest error, and the check.
BOUNDS = [
    (renewal, "gauss_rest", nothing, {"_gauss_points": lambda _: 3}, served),
    (renewal, "taylor_rest", nothing, {"_taylor_length": lambda _: 4}, served),
    (renewal, "chebyshev_rest", nothing, {"_chebyshev_points": lambda _: 3}, served_to_the_last),
    (renewal, "ripple", nothing, {}, flat),
    (renewal, "neglected", nothing, {}, pruned),
    (renewal, "modes_rest", nothing, {}, by_modes(0)),
    (renewal, "modes_rest", nothing, {}, by_modes(1)),
    (renewal_density, "geometric_tail", lambda *_: 1, {"_edge": window(-4)}, at_a_node(20, 90)),
    (renewal_density, "abel_plana_rest", nothing, {"_edge": window(150)}, at_a_node(1, 1)),
    (renewal_density, "abel_plana_rest", nothing, {"_edge": window(150)}, at_the_origin),
]


def holds(check, shapes):
    with Arb(140) as ar:
        return all(arb(found).overlaps(arb(true)) for found, true in (check(ar, b) for b in shapes))


@pytest.mark.parametrize("bound", BOUNDS, ids=lambda bound: bound[1])
def test_a_bound_covers_its_error_and_is_needed(monkeypatch, bound):
    module, name, dropped, starved, check = bound
    shapes = SHAPES[1:3] if check in (served, served_to_the_last) else SHAPES
    for step, coarse in starved.items():
        monkeypatch.setattr(module, step, coarse)
    assert holds(check, shapes)
    monkeypatch.setattr(module, name, dropped)
    assert not holds(check, shapes)


@pytest.mark.parametrize("b", SHAPES, ids=str)
def test_the_density_stays_below_its_ceilings(b):
    with Arb(80) as ar:
        for centre in (fmpq(1, 1000), fmpq(1, 2), fmpq(3), fmpq(20)):
            half = centre / 3
            ceiling = renewal_density.density_ceiling(ar, b, centre - half, centre + half)
            assert all(ceiling > density(b, arb(centre + n * half)) for n in (-1, 0, 1))
            on_disc = renewal._density_bounds(ar, b, centre, half)[0] / half
            for turn in range(5):
                z = acb(arb(centre)) + acb(arb(turn) / 4).exp_pi_i() * arb(half * 5 / 2)
                assert on_disc > abs(density(b, z))
            assert renewal_density.ripple(ar, b, centre) > abs(density(b, arb(centre)) - 1 / b)


def test_the_losses_stay_below_their_ceilings():
    def true(kind, a, z):
        upper, f = z.gamma_upper(a, regularized=1), z ** (a - 1) * (-z).exp() * a.rgamma()
        v = (a - z) * upper + z * f
        return {"f": f, "F": 1 - upper, "Q": upper, "v": v, "surplus": v - a + z}[kind]

    random = Random(0)
    with Arb(600) as ar:
        for kind, _ in product(profiles.CHAINS, range(60)):
            a, x = (fmpq(int(10 ** random.uniform(1, 4.7)), 1000) for _ in range(2))
            profile, radius = profiles.Losses(ar, x, [(1, kind, a)]), x * random.randrange(10) / 10
            for y in (-radius, 0, radius):
                value = true(kind, acb(arb(a)), acb(arb(x - y))).real
                assert not value > profile.ceiling(-radius, radius)
            z = acb(arb(x)) + acb(random.uniform(0, 1)).exp_pi_i() * arb(radius)
            assert not abs(true(kind, acb(arb(a)), z)) > profile.on_disc(0, radius)


LIMITS = [
    name
    for name, function in vars(formulas).items()
    if name.startswith("continuous") and "vanishing" in inspect.getsource(function)
]


@pytest.mark.parametrize("name", LIMITS)
def test_a_rate_of_convergence_holds_and_is_needed(monkeypatch, name):
    """The limit, from b = 2**-40, lies within the bound around the value at a large b."""
    source = inspect.getsource(getattr(formulas, name))
    letters = [x.arg for x in ast.parse(source).body[0].args.args[1:]]
    unbounded = dict(vars(formulas))
    exec(source.replace("+ ar.within(", "+ 0 * ("), unbounded)
    random, missed = Random(name), 0
    for _ in range(14):
        sizes = {x: fmpq(int(10 ** random.uniform(1, 4)), 1000) for x in "dsqu"}
        sizes |= {random.choice("dq" if name.endswith("fraction") else "dd"): fmpq(0)}
        sizes |= (
            {"q": fmpq(0)} if name.endswith("rate") else {"d": sizes["u"] * random.randrange(2)}
        )
        point, found = [sizes[x] for x in letters], []
        for b in (fmpq(1, 2**40), fmpq(1, random.choice([1, 3, 1000]))):
            unbounded["vanishing"] = lambda _, b=b: b
            monkeypatch.setattr(formulas, "vanishing", unbounded["vanishing"])
            with Arb(110, {}) as ar:
                found.append(arb(getattr(formulas, name)(ar, *point)))
                bare = arb(unbounded[name](ar, *point))
        assert found[0].overlaps(found[1]), point
        missed += not found[0].overlaps(bare)
    assert missed


def test_the_limit_of_the_undershoot_from_the_levy_measure():
    """Independent of the bounds: W' from its Hankel integral, against exp(-x)/x."""
    from rss_exact import cycle_service_level, mean_undershoot

    def demand(y):
        def rest(t):
            return (
                mpmath.exp(-(1 + mpmath.exp(t)) * y) / (1 + mpmath.exp(-t)) / (mpmath.pi**2 + t * t)
            )

        return y + 0.5 - mpmath.quad(rest, [-30, -3, 0, 3, 10, 40], maxdegree=4)

    q, s = real(2), real("0.7")
    with mpmath.workdps(9):
        slope = lambda y: demand(y) * mpmath.exp(y - q - s) / (q + s - y)  # noqa: E731
        beyond = demand(q) * mpmath.e1(s) - mpmath.quad(slope, [0, q], maxdegree=3)
        assert abs(mean_undershoot(0, 2) - (demand(q) - q)) < 1e-7
        assert abs(cycle_service_level(0, 0, "0.7", 2) - (1 - beyond)) < 1e-6
