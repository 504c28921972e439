"""The quantities of the inventory model. What is known of them is in the derivations."""

from rss_exact.symbolic.functions import Whole, b, d, function, k, q, s, u, w

REAL_B = (b > 0, d >= 0, q >= 0)
INTEGER_B = (Whole(b), b >= 1, d >= 0, q >= 0)

_CYCLE = (Whole(k), k >= 1, b > 0, q >= 0)

# P(K = k), and the densities of X_k and of X_k + Z on the event K = k. The paper's g_k and h_k
# are these divided by p_k; the products keep their meaning at q = 0, where p_k = 0 for k > 1.
p = function("p", (k, b, q), given=_CYCLE, latex="p_{%s}")
pg = function("pg", (k, w, b, q), given=[*_CYCLE, w >= q], latex="(pg)_{%s}(%s)")
ph = function("ph", (k, u, b, d, q), given=[*_CYCLE, d >= 0, u >= q], latex="(ph)_{%s}(%s)")

ET = function("ET", (b, d, s, q), given=REAL_B, latex="E(T)")()
EK = function("EK", (b, q), given=[b > 0, q >= 0], latex="E(K)")()
beta = function("beta", (b, d, s, q), given=REAL_B, latex=r"\beta")()
