"""Beyond the paper: continuous review, as the limit b → 0 of the periodic model.

As b → 0, b·Σ_k turns into an integral over t = kb, and the difference C(kb, d) - C(kb, b + d) into
a derivative. These formulas are the definitions. Convergence is stated as an inequality whose bound
vanishes with b; the same inequalities evaluate the limits.
"""

from rss_exact.derive import (
    EK, ET, ET_0, REAL_B, Abs, Derivative, Eq, Equation, Expr, F, Inequality, Integral, Limit, S,
    Sum, Theorem, assume, at, b, backlog_0, beta, beta_0, c, calc, claim, cycle_demand_0,
    cycle_service_level, d, exp, f, k, mean_backlog, mean_on_hand, on_hand_0, oo, q, s,
    served as periodic_served, served_0, service_0, substitute, surplus, t, telescope, termwise, u,
    undershoot_0, undershoot_density, undershoot_density_0, unfilled_0, v, w, x, y,
)  # fmt: skip

from .model import fill_rate as def_beta
from .real_integrals import served_integral
from .real_shapes import at_least_one, by_served_demand, cycle_length, renewal_shortage, stock

LIMIT = [d >= 0, q >= 0]

demand, served, shortage, fill_rate, unfilled = cycle_demand_0, served_0, ET_0, beta_0, unfilled_0


def slope_from_0(term: Expr) -> Expr:
    """No shape is negative, so at d = 0 there is a slope from the right only."""
    return Limit((term.subs(d, c) - term.subs(d, 0)) / c, c, 0, "+")


limits = assume(
    "def-continuous",
    "The formulas for continuous review",
    Equation(demand(q), Integral(F(t, q), (t, 0, oo)), [q >= 0]),
    Equation(served, surplus(d, S), [*LIMIT, s <= 0]),
    Equation(served, -Integral(Derivative(stock(t, d), d), (t, 0, oo)), [d > 0, q >= 0, s > 0]),
    Equation(shortage, demand(q) - served, LIMIT),
    Equation(fill_rate, served / demand(q), [d >= 0, q > 0]),
    Equation(fill_rate, -Derivative(surplus(d, s), d), [d > 0, Eq(q, 0)]),
    Equation(unfilled, shortage / demand(q), [d >= 0, q > 0]),
    Equation(unfilled, Derivative(v(d, s), d), [d > 0, Eq(q, 0)]),
    Equation(undershoot_0, demand(q) - q, [q >= 0]),
    Equation(served, -Integral(slope_from_0(stock(t, d)), (t, 0, oo)), [Eq(d, 0), q >= 0, s > 0]),
    Equation(fill_rate, -slope_from_0(surplus(d, s)), [Eq(d, 0), Eq(q, 0)]),
    Equation(unfilled, slope_from_0(v(d, s)), [Eq(d, 0), Eq(q, 0)]),
    kind="definition",
)


@claim("cycle-demand-limit", "The mean demand in a cycle exceeds its limit W(q) by at most b")
def demand_limit() -> tuple[Theorem, ...]:
    """F falls with its shape, so each step of the integral over it lies between two terms."""
    given, falling = [b > 0, q >= 0], F(b * t, q)
    step, each = Integral(falling, (t, k, k + 1)), [*given, k >= 0]
    below = calc(step, each).le(Integral(F(k * b, q), (t, k, k + 1)), by=termwise())
    above = calc(F(k * b + b, q), each).eq(Integral(F(k * b + b, q), (t, k, k + 1)))
    tiled = (
        calc(Sum(step, (k, 0, oo)), given)
        .eq(Integral(falling, (t, 0, oo)), by=telescope(-Integral(falling, (t, k, oo))))
        .eq(Integral(F(t, q), (t, 0, oo)) / b, by=substitute(t, t / b))
        .eq(demand(q) / b, by=limits[0])
        .qed()
    )
    at_most = (
        calc(demand(q) / b, given)
        .eq(tiled.lhs, by=tiled)
        .le(Sum(F(k * b, q), (k, 0, oo)), by=termwise(below.eq(F(k * b, q)).qed()))
        .eq(EK, by=cycle_length)
        .qed()
    )
    at_least = (
        calc(EK - 1, given, [tiled])
        .eq(Sum(F(k * b + b, q), (k, 0, oo)), by=[cycle_length, substitute(k, k + 1)])
        .le(tiled.lhs, by=termwise(above.le(step, by=termwise()).qed()))
        .eq(demand(q) / b, by=tiled)
        .qed()
    )
    upper = calc(demand(q), given, [at_most]).le(b * EK).qed()
    lower = calc(b * EK, given, [at_least]).le(demand(q) + b).qed()
    return (
        upper,
        lower,
        calc(Abs(demand(q) - b * EK), given, [upper, lower]).le(b).qed(),
        calc(demand(q), [Eq(q, 0)]).eq(0, by=limits[0]).qed(),
    )


def near(limit: Expr, periodic: Expr, bound: Expr, *given: object) -> Inequality:
    return Inequality(Abs(limit - periodic, evaluate=False), bound, [b > 0, b <= 1, *given])


slope_error = 2 * b * (f(d + 1, s) + f(d + 2, s))

# docs/renewal.md derives these from the sample paths of a gamma process.
rates = assume(
    "limit-rates",
    "How fast each measure tends to its limit as b → 0; derived in the docs, not by the kernel",
    Inequality(served, periodic_served, [*REAL_B]),
    Inequality(periodic_served, served + b * F(d, s), [*REAL_B]),
    near(served, periodic_served, b * F(d, s), *LIMIT),
    near(shortage, ET, b * (1 - F(d + 2, s)), *LIMIT),
    near(fill_rate, beta, slope_error, d >= 0, Eq(q, 0), s > 0),
    near(unfilled, ET / b, slope_error, d >= 0, Eq(q, 0), s > 0),
    near(service_0, cycle_service_level, 6 * b * (1 + 1 / q) * F(d, s), d >= 0, q > 0),
    near(on_hand_0, mean_on_hand, b * F(d, S) + surplus(d, S) / EK, *LIMIT),
    near(backlog_0, mean_backlog, b * (1 - F(d + 1, s)) + 2 * v(d, s) / EK, *LIMIT),
    near(
        undershoot_density_0(u),
        undershoot_density(u),
        b * (q + 4) * (1 + 2 * (q + u) + 1 / u) * exp(-u) / u,
        q >= 0,
        u > 0,
    ),
    kind="unchecked",
)

edges = assume(
    "limit-edges",
    "The limits as b → 0 where q = 0, or where there is no stock or no backlog",
    Equation(shortage, 0, [d >= 0, Eq(q, 0)]),
    Equation(fill_rate, 0, [*LIMIT, S <= 0]),
    Equation(unfilled, 1, [*LIMIT, S <= 0]),
    Equation(service_0, 0, [*LIMIT, s <= 0]),
    Equation(service_0, F(d, s), [d >= 0, Eq(q, 0), s > 0]),
    Equation(on_hand_0, 0, [*LIMIT, S <= 0]),
    Equation(on_hand_0, surplus(d, s), [d >= 0, Eq(q, 0)]),
    Equation(backlog_0, 0, [Eq(d, 0), q >= 0, s >= 0]),
    Equation(backlog_0, v(d, s), [d >= 0, Eq(q, 0)]),
    Equation(undershoot_density_0(u), 0, [Eq(q, 0), u > 0]),
    kind="unchecked",
)


@claim("beta-range", "β lies between 0 and 1, for any real b")
def fill_rate_range() -> tuple[Theorem, ...]:
    lost = calc(0, REAL_B).le(renewal_shortage.theorems[0].rhs).eq(ET, by=renewal_shortage)
    return (
        calc(0, REAL_B, [served_integral[1], at_least_one])
        .le(periodic_served / (b * EK))
        .eq(beta, by=by_served_demand[1])
        .qed(),
        calc(beta, REAL_B, [lost.qed(), at_least_one])
        .eq(1 - ET / (b * EK), by=def_beta)
        .le(1)
        .qed(),
    )


@claim("continuous-review", "β tends to its limit as b → 0")
def convergence() -> Theorem:
    given = [b > 0, d >= 0, q > 0]
    positive = calc(0, [q > 0]).lt(Integral(F(t, q), (t, 0, oo))).eq(demand(q), by=limits[0]).qed()
    # What is served and what is demanded both exceed their limits by 0 to b, and β is their ratio.
    parts = {x: periodic_served - served, y: b * EK - demand(q), t: beta, w: demand(q)}
    sizes, ratio = [x >= 0, x <= b, y >= 0, y <= b, t >= 0, t <= 1, w > 0], (x - t * y) / w
    weighted = [calc(0, sizes).le(t * y).qed(), calc(t * y, sizes).le(y).qed()]
    known = [rates[0], rates[1], demand_limit[0], demand_limit[1], positive]
    known += [fill_rate_range[0], fill_rate_range[1], calc(b * F(d, s), given).le(b).qed()]

    def one_side(sign: int) -> Theorem:
        small = calc(sign * ratio, sizes, weighted).le(b / w).qed()
        here = at(small, b=b, **{var.name: part for var, part in parts.items()})
        bounded = calc(sign * ratio.xreplace(parts), given, [*known, here]).le(b / demand(q)).qed()
        return (
            calc(sign * (beta - fill_rate), given, [positive, at_least_one])
            .eq(bounded.lhs, by=[limits[4], by_served_demand[1]])
            .le(bounded.rhs, by=bounded)
            .qed()
        )

    both = calc(Abs(x), [x <= y, -x <= y]).le(y).qed()
    sides = [one_side(1), one_side(-1), at(both, x=beta - fill_rate, y=b / demand(q))]
    return calc(Abs(beta - fill_rate), given, sides).le(b / demand(q)).qed()


@claim("tiny-shapes", "Two shapes near 0 give nearly the same measures")
def nearby() -> tuple[Theorem, ...]:
    """So a b below the working precision can be replaced by a larger one, c."""
    triangle = calc(Abs(x - y), [Abs(t - x) <= u, Abs(t - y) <= w]).le(u + w).qed()

    def apart(place: int, limit: Expr, measure: Expr) -> Theorem:
        rate, bound, other = rates[place], rates.theorems[place].rhs, measure.subs(b, c)
        here = at(triangle, t=limit, x=measure, y=other, u=bound, w=bound.subs(b, c))
        given = [*rates.theorems[place].conditions, c > b, c <= 1]
        chain = calc(Abs(measure - other), given, [rate, at(rate, b=c), here])
        return chain.le(bound + bound.subs(b, c)).qed()

    return (
        apart(2, served, periodic_served),
        apart(3, shortage, ET),
        apart(6, service_0, cycle_service_level),
    )
