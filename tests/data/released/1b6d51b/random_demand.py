from rss_exact.derive import *
from rss_exact.stats import Bernoulli, E, Gamma, Normal, P, Poisson, Uniform, indicator, variance

r, lam, evaluate, Distribution = symbols("r lam evaluate Distribution")
X, N, B = Gamma("X", a, 1), Poisson("N", lam), Bernoulli("B", r)
U, Z = Uniform("U", 0, 1), Normal("Z", 0, 1)
loss = function("loss", (a, r, x), given=[a > 0, r >= 0, r <= 1, x > 0], body=E(Max(B * X - x, 0)))


@claim("thinned-loss", "Demand that comes with chance r")
def thinned():
    return calc(loss(a, r, x), [a > 0, r >= 0, r <= 1, x > 0]).eq(r * v(a, x), by=loss).qed()


@claim("events", "Events joined by and, or and not")
def events():
    either = calc(P(Eq(N, 0) | Eq(N, 1)), [lam > 0]).eq((1 + lam) * exp(-lam)).qed()
    both = calc(P((U > Rational(1, 4)) & ~(U > Rational(1, 2)))).eq(Rational(1, 4)).qed()
    return either, both


@claim("given", "A mean on a condition")
def conditional():
    return calc(E(U, U > Rational(1, 2))).eq(Rational(3, 4)).qed()


@claim("law-in-a-sum", "A law that depends on the index")
def indexed():
    return calc(Sum(E(Gamma("Y", j, 1)), (j, 1, 3))).eq(6).qed()


@claim("spread", "Symbols with names that may be taken later")
def spread():
    if variance(Z) == E(Z) or X != X:
        raise AssertionError("Python's own comparisons tell formulas apart")
    return calc(variance(evaluate * Z + Distribution)).eq(evaluate**2).qed()


@claim("beyond", "rf and binomial where 1/gamma has a negative argument")
def beyond():
    rising = gamma(a + n) * gamma(1 - a) * sin(pi * a) / pi
    first = calc(rf(a, n), [Whole(n), n >= 0, a < 1, a + n > 0]).eq(rising).qed()
    chosen = gamma(a + 1) * gamma(x - a) * sin(pi * (x - a)) / pi / gamma(x + 1)
    return first, calc(binomial(a, x), [a > -1, x > a]).eq(chosen).qed()


choose = function("choose", (a, x), given=[a > -1], body=binomial(a, x))
rise = function("rise", (a, n), given=[Whole(n), n >= 0], body=rf(a, n))


@claim("choose", "A binomial coefficient")
def any_binomial():
    return calc(choose(a, x), [a > -1]).eq(choose.body, by=choose).qed()


@claim("rise", "A rising factorial")
def any_rising():
    return calc(rise(a, n), [Whole(n), n >= 0]).eq(rise.body, by=rise).qed()


evaluator("thinned_loss", thinned)
evaluator("choose", any_binomial)
evaluator("rise", any_rising)
