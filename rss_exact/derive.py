"""Everything a derivation file needs, the paper's included. See docs/extending.md."""

from sympy import (
    Derivative, Eq, Expr, Integral, Ne, Rational, Sum, cos, exp, factorial, gamma, oo, pi, sin,
    sqrt,
)  # fmt: skip

from rss_exact.proof.automatic import automatic
from rss_exact.proof.calc import Calc, calc
from rss_exact.proof.claims import theorem
from rss_exact.proof.declarations import Equation, assume, claim, evaluator
from rss_exact.proof.integration import integrate
from rss_exact.proof.kernel.rules import Theorem
from rss_exact.proof.tactics import (
    algebra, antiderivative, at, backwards, blocks, cases, induction, interchange, linearity,
    rearranging, split, substitute, telescope, termwise, tonelli,
)  # fmt: skip
from rss_exact.symbolic.functions import (
    F, S, Whole, a, alpha, b, c, cut, d, f, function, i, j, k, m, n, q, s, surplus, symbols, t, u,
    v, w, x, y,
)  # fmt: skip
from rss_exact.symbolic.model import EK, ET, INTEGER_B, REAL_B, beta, p, pg, ph

__all__ = [
    # stating
    "claim", "assume", "Equation", "evaluator", "theorem", "calc", "Calc", "Theorem", "Expr",
    # reasons
    "algebra", "antiderivative", "at", "automatic", "backwards", "blocks", "cases", "induction",
    "integrate", "interchange", "linearity", "rearranging", "split", "substitute", "telescope",
    "termwise", "tonelli",
    # terms and conditions
    "symbols", "function", "Whole", "Eq", "Ne", "Rational", "Sum", "Integral", "Derivative", "oo",
    "pi", "exp", "sqrt", "cos", "sin", "gamma", "factorial",
    "f", "F", "v", "alpha", "surplus", "cut",
    "a", "b", "c", "d", "i", "j", "k", "m", "n", "q", "s", "S", "t", "u", "w", "x", "y",
    # the model
    "ET", "EK", "beta", "p", "pg", "ph", "REAL_B", "INTEGER_B",
]  # fmt: skip
