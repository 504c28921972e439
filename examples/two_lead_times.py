"""The fill rate when an order's lead-time demand has shape d1 with chance r, and else d2."""

from rss_exact.derive import (
    EK, ET, Expr, S, Sum, Theorem, Whole, alpha, b, calc, claim, d, evaluator, function, j, q, s,
    symbols, theorem, v,
)  # fmt: skip
from rss_exact.stats import Bernoulli, E

d1, d2, r = symbols("d1 d2 r")
# Lead times that differ by at most one review period cannot make orders cross.
GIVEN = [Whole(b), b >= 1, q >= 0, d1 >= 0, d1 <= d2, d2 <= d1 + b, r >= 0, r <= 1]

quick = Bernoulli("B", r)
lead_time = d1 * quick + d2 * (1 - quick)
served = 1 - E(ET.subs(d, lead_time)) / (b * EK)
beta2 = function("beta2", (b, d1, d2, r, s, q), given=GIVEN, body=served, latex=r"\beta_2")()


def mixed(term: Expr) -> Expr:
    return r * term.subs(d, d1) + (1 - r) * term.subs(d, d2)


@claim("two-lead-times", "The fill rate with two lead times")
def fill_rate() -> Theorem:
    shortage = Sum(alpha(j) * mixed(v(d + j, s)), (j, 1, b)) - mixed(v(d, S))
    demand = q + Sum(j * alpha(j), (j, 1, b))
    return (
        calc(beta2, GIVEN, knowing=[theorem("cycle-length-sign")])
        .eq(1 - mixed(ET) / (b * EK), by=beta2)
        .eq(1 - shortage / demand, by=[theorem("3.6"), theorem("cycle-demand")])
        .qed()
    )


evaluator("mixed_fill_rate", fill_rate)
