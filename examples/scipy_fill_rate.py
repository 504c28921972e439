"""(3.6) and (6.7) in double precision, as one would first write them. It prints a CSV file."""

from scipy.stats import gamma, poisson

CASES = [(2, 1, 2, 1), (10, 10, 10, 20), (3, 2, 20, 5), (3, 2, 40, 5), (2, 15, 3, 1), (2, 40, 3, 1)]


def v(a: float, x: float) -> float:
    return a * (1 - gamma.cdf(x, a + 1)) - x * (1 - gamma.cdf(x, a))


print("b,d,s,q,fill_rate,expected_shortage,expected_cycle_length")
for b, d, s, q in CASES:
    alpha = {j: poisson.pmf(range(b - j, 200, b), q).sum() for j in range(1, b + 1)}
    shortage = sum(alpha[j] * v(d + j, s) for j in alpha) - v(d, s + q)
    demand = q + sum(j * alpha[j] for j in alpha)
    print(b, d, s, q, 1 - shortage / demand, shortage, demand / b, sep=",")
