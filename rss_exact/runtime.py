"""All that a generated evaluator imports. These names stay; the modules behind them may change."""

from itertools import count

from rss_exact.errors import BadInput
from rss_exact.numeric.arithmetic import Arithmetic, Number, shared
from rss_exact.numeric.gamma import (
    F, F_run, Q, cut, cut_run, f, f_run, surplus, surplus_run, v, v_run,
)  # fmt: skip
from rss_exact.numeric.integrals.curves import curve
from rss_exact.numeric.integrals.quadrature import at_balls, integral
from rss_exact.numeric.precision import Family, member, no_formula, public
from rss_exact.numeric.renewal.measure import renewal_integral, renewal_moment
from rss_exact.numeric.series import series, vanishing
from rss_exact.numeric.special_functions import special
from rss_exact.numeric.weights import alpha, alphas
from rss_exact.numeric.with_arb import Arb

__all__ = [
    "Arb", "Arithmetic", "BadInput", "F", "F_run", "Family", "Number", "Q", "alpha", "alphas",
    "at_balls", "count", "curve", "cut", "cut_run", "f", "f_run", "integral", "member",
    "no_formula", "public", "renewal_integral", "renewal_moment", "series", "shared", "special",
    "surplus", "surplus_run", "v", "v_run", "vanishing",
]  # fmt: skip
