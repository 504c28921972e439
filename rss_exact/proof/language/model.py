"""The quantities of the inventory model. What is known of them is in the derivations.

One that depends on the model's parameters alone is an expression; the others are called.
"""

from typing import Any

from sympy import Expr, Integral, Sum, oo

from rss_exact.proof.language import sympy_functions
from rss_exact.proof.language.sympy_functions import (
    F, Named, S, a, b, c, d, f, function, k, q, s, surplus, symbols, u, w, x, y,
)  # fmt: skip
from rss_exact.proof.language.translation import Whole

theta = symbols("theta")
REAL_B = (b > 0, d >= 0, q >= 0)
INTEGER_B = (Whole(b), b >= 1, d >= 0, q >= 0)

_ANY_B = (b > 0, q >= 0)
_CYCLE = (Whole(k), k >= 1, *_ANY_B)
_SYSTEM = (b, d, s, q)


def _of_system(name: str, latex: str, body: Expr | None = None) -> Expr:
    return function(name, _SYSTEM, given=REAL_B, body=body, latex=latex)()


def _on_cycle(name: str, latex: str) -> Any:
    return function(name, (k, *_SYSTEM), given=[*_CYCLE, d >= 0], latex=latex)


def _below(name: str, family: type, latex: str) -> Any:
    """The mean of family(a, S - y) over demand y of shape c that stays below q."""
    body = Integral(f(c, y) * family(a, S - y), (y, 0, q))
    return function(name, (c, a, s, q), given=[c > 0, a >= 0, q >= 0], body=body, latex=latex)


# P(K = k), and the densities of X_k and of X_k + Z on the event K = k. The paper's g_k and h_k
# are these divided by p_k; the products keep their meaning at q = 0, where p_k = 0 for k > 1.
p = function("p", (k, b, q), given=_CYCLE, latex="p_{%s}")
pg = function("pg", (k, w, b, q), given=[*_CYCLE, w >= q], latex=r"p_{%s} g_{#1}(%s)")
ph = function("ph", (k, u, b, d, q), given=[*_CYCLE, d >= 0, u >= q], latex=r"p_{%s} h_{#1}(%s)")
excess = _on_cycle("excess", r"E\left([X_k + Z - S]^+;\, K = %s\right)")

ET = _of_system("ET", "E(T)")
EK = function("EK", (b, q), given=_ANY_B, latex="E(K)")()
beta = _of_system("beta", r"\beta")

# Section 6: the second loss moment, and the approximation (6.2).
M = function("M", (a, x), given=[a >= 0], latex="M_{%s}(%s)")
beta_T = _of_system("beta_T", r"\beta_T", 1 - (M(b + d, s) - M(d, s)) / ((2 * q + b + 1) * b))

# Section 7: the model at scale θ.
_SCALED = (*_CYCLE, theta > 0)
pg_theta = function(
    "pg_theta", (k, w, b, q, theta), given=[*_SCALED, w >= q], latex=r"(pg)^\theta_{%s}(%s)"
)
ph_theta = function(
    "ph_theta",
    (k, u, b, d, q, theta),
    given=[*_SCALED, d >= 0, u >= q],
    latex=r"(ph)^\theta_{%s}(%s)",
)
v_theta = function("v_theta", (a, x, theta), given=[a >= 0, theta > 0], latex=r"v^\theta_{%s}(%s)")
beta_theta = function(
    "beta_theta", (s, q, b, d, theta), given=[*REAL_B, theta > 0], latex=r"\beta^\theta(%s, %s)"
)

# Beyond the paper: the stock that is left on hand, and the chance that any is, after demand of
# shape c that stays below q and more of shape a; and the demand in a cycle that is met from stock.
stock = _below("stock", surplus, "C(%s, %s)")
covered = _below("covered", F, "P(%s, %s)")
served = _of_system(
    "served",
    "D",
    surplus(d, S)
    - surplus(b + d, S)
    + Sum(stock(k * b, d), (k, 1, oo))
    - Sum(stock(k * b, b + d), (k, 1, oo)),
)

undershoot_density = function(
    "undershoot_density", (u, b, q), given=[*_ANY_B, u > 0], latex=r"\psi(%s)"
)
mean_undershoot = function("mean_undershoot", (b, q), given=_ANY_B, latex="E(X_K - q)")()
cycle_service_level = _of_system("cycle_service_level", r"P(X_K + Z \leq S)")
mean_on_hand = _of_system("mean_on_hand", "E[Y - D]^+")
mean_backlog = _of_system("mean_backlog", "E[D - Y]^+")
short = _on_cycle("short", r"P(X_k + Z > S;\, K = %s)")


def _limit(name: str, latex: str) -> Expr:
    return function(name, (d, s, q), given=[d >= 0, q >= 0], latex=latex)()


# Continuous review, the limit b → 0.
cycle_demand_0 = function("cycle_demand_0", (q,), given=[q >= 0], latex="W(%s)")
served_0 = _limit("served_0", "D_0")
ET_0 = _limit("ET_0", "E_0(T)")
beta_0 = _limit("beta_0", r"\beta_0")
unfilled_0 = _limit("unfilled_0", r"\bar{\beta}_0")
service_0 = _limit("service_0", r"P_0(X + Z \leq S)")
on_hand_0 = _limit("on_hand_0", "E_0[Y - D]^+")
backlog_0 = _limit("backlog_0", "E_0[D - Y]^+")
undershoot_0 = function("undershoot_0", (q,), given=[q >= 0], latex="E_0(X - q)")()
undershoot_density_0 = function(
    "undershoot_density_0", (u, q), given=[q >= 0, u > 0], latex=r"\psi_0(%s)"
)


# The paper's conditional densities. They have no value where p_k = 0.
g_k = function(
    "g_k", (k, w, b, q), given=[*_CYCLE, w >= q], body=pg(k, w) / p(k), latex="g_{%s}(%s)"
)
h_k = function(
    "h_k",
    (k, u, b, d, q),
    given=[*_CYCLE, d >= 0, u >= q],
    body=ph(k, u) / p(k),
    latex="h_{%s}(%s)",
)

_ALL = [*vars(sympy_functions).values(), *globals().values()]
QUANTITIES = {type(x).__name__: x for x in _ALL if isinstance(x, Named)}
FUNCTIONS: dict[str, Any] = {
    x.__name__: x for x in _ALL if isinstance(x, type) and hasattr(x, "notation")
}
