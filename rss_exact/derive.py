"""Everything a derivation file needs, the paper's included. See docs/extending.md."""

from sympy import (
    Abs, Derivative, Eq, Expr, Integral, Limit, Max, Min, Ne, Rational, Sum, atan, binomial, cos,
    cosh, erf, erfc, exp, factorial, gamma, log, lowergamma, oo, pi, rf, sin, sinh, sqrt,
    uppergamma,
)  # fmt: skip

from rss_exact.proof.claims.declarations import (
    Equation, Inequality, assume, claim, evaluator, only_if,
)  # fmt: skip
from rss_exact.proof.language import pickling  # noqa: F401 (it enters itself with pickle)
from rss_exact.proof.language.model import (
    EK, ET, ET_0, INTEGER_B, REAL_B, M, backlog_0, beta, beta_0, beta_T, beta_theta, covered,
    cycle_demand_0, cycle_service_level, excess, g_k, h_k, mean_backlog, mean_on_hand,
    mean_undershoot, on_hand_0, p, pg, pg_theta, ph, ph_theta, served, served_0, service_0, short,
    stock, theta, undershoot_0, undershoot_density, undershoot_density_0, unfilled_0, v_theta,
)  # fmt: skip
from rss_exact.proof.language.sympy_functions import (
    F, S, a, alpha, b, c, cut, d, f, family, function, i, j, k, m, n, q, s, surplus, symbols, t, u,
    v, w, x, y,
)  # fmt: skip
from rss_exact.proof.language.theorems import Theorem
from rss_exact.proof.language.translation import Whole
from rss_exact.proof.tactics.calc import Calc, calc
from rss_exact.proof.tactics.reasons import (
    algebra, antiderivative, at, automatic, backwards, blocks, cases, induction, integrate,
    interchange, linearity, rearranging, split, substitute, telescope, termwise, tonelli,
)  # fmt: skip
from rss_exact.proof.theory import theorem

__all__ = [
    # stating
    "claim", "assume", "Equation", "Inequality", "evaluator", "only_if", "theorem", "calc", "Calc",
    "Theorem", "Expr",
    # reasons
    "algebra", "antiderivative", "at", "automatic", "backwards", "blocks", "cases", "induction",
    "integrate", "interchange", "linearity", "rearranging", "split", "substitute", "telescope",
    "termwise", "tonelli",
    # terms and conditions
    "symbols", "function", "family", "Whole", "Eq", "Ne", "Rational", "Sum", "Integral", "Limit",
    "Derivative", "oo", "pi", "exp", "log", "sqrt", "cos", "sin", "cosh", "sinh", "Abs", "Max",
    "Min", "atan",
    "gamma", "factorial", "binomial", "rf", "lowergamma", "uppergamma", "erf", "erfc",
    "f", "F", "v", "alpha", "surplus", "cut",
    "a", "b", "c", "d", "i", "j", "k", "m", "n", "q", "s", "S", "t", "u", "w", "x", "y", "theta",
    # the model
    "REAL_B", "INTEGER_B", "ET", "EK", "beta", "beta_T", "M",
    "p", "pg", "ph", "g_k", "h_k", "excess",
    "pg_theta", "ph_theta", "v_theta", "beta_theta", "stock", "covered", "served", "short",
    "undershoot_density", "mean_undershoot", "cycle_service_level", "mean_on_hand", "mean_backlog",
    "cycle_demand_0", "served_0", "ET_0", "beta_0", "unfilled_0", "service_0", "on_hand_0",
    "backlog_0", "undershoot_0", "undershoot_density_0",
]  # fmt: skip
