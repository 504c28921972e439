"""Check the generated evaluator against a simulation, with lead times of one or two periods."""

from random import Random

from mixed import mixed_fill_rate  # type: ignore[import-not-found]

b, r, s, q, random = 2, 0.7, 5, 3, Random(1)
net = position = float(s + q)
due, served, demanded = [0.0, 0.0], 0.0, 0.0
for _ in range(10**6):
    net, due = net + due[0], [due[1], 0.0]
    if position < s:
        due[random.random() >= r] += s + q - position
        position = s + q
    demand = random.gammavariate(b, 1)
    served, demanded = served + min(demand, max(net, 0)), demanded + demand
    net, position = net - demand, position - demand

exact = mixed_fill_rate(b, b, 2 * b, r, s, q)
print(f"exact {exact}, simulated {served / demanded:.4f}")
assert abs(exact - served / demanded) < 0.002
