"""The functions that are defined over the kernel's own. They add nothing to the trusted base."""

from rss_exact.proof.kernel.function_table import TABLE, Abs, F, cos, erf, exp, f, gamma, sin, v
from rss_exact.proof.kernel.terms import ONE, OO, ZERO, Function, Range, integer, symbol

a, b, c, j, k, n, q, x, y = map(symbol, "abcjknqxy")

RANDOM = "~"  # begins the name of the symbol that stands for a random variable

factorial = Function("factorial", (n,), body=gamma(n + 1))

Max = Function("Max", (x, y), body=(x + y + Abs(x - y)) / 2)
Min = Function("Min", (x, y), body=(x + y - Abs(x - y)) / 2)
sinh = Function("sinh", (x,), body=(exp(x) - exp(-x)) / 2)
cosh = Function("cosh", (x,), body=(exp(x) + exp(-x)) / 2)

tanh = Function("tanh", (x,), body=(exp(2 * x) - 1) / (exp(2 * x) + 1))
tan = Function("tan", (x,), body=sin(x) / cos(x))

lowergamma = Function("lowergamma", (a, x), (a > 0, x >= 0), gamma(a) * F(a, x))
erfc = Function("erfc", (x,), body=1 - erf(x))

# E[x - Y]⁺, the mirror image of v.
surplus = Function("surplus", (a, x), (a >= 0,), v(a, x) - a + x)

# Those that a statement may name, in `check` and in a file.
_DEFINED = (factorial, Max, Min, sinh, cosh, tanh, tan, lowergamma, erfc, surplus)
TYPED = {function.name: function for function in (*TABLE, *_DEFINED)}

alpha = Function(
    "alpha",
    (j, b, q),
    (integer(b), integer(j), b >= 1, j >= 1, j <= b, q >= 0),
    exp(-q) * Range("Sum", k, ONE, OO).of(q ** (k * b - j) / factorial(k * b - j)),
    shown=1,
)

# The convolution of two densities at x, cut off at q.
cut = Function(
    "cut",
    (c, a, x, q),
    (c > 0, a > 0, q >= 0, x > q),
    Range("Integral", y, ZERO, q).of(f(c, y) * f(a, x - y)),
    shown=3,
)
