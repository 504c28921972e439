"""Written by `rss-exact generate`. Do not edit.

Functions: thinned_loss, choose, rise.
Each takes exact numbers (int, Fraction, or strings such as '0.1' and '1/3') and
`digits`, raises its precision as far as needed, and returns an mpmath.mpf.
Arb certifies the digits.

The theorems that it comes from:
    thinned-loss: Demand that comes with chance r
    choose: A binomial coefficient
    rise: A rising factorial
"""

from rss_exact.runtime import (
    Arb, Arithmetic, BadInput, Number, no_formula, public, shared, v,
)


@shared
def _thinned_loss(ar: Arithmetic, a: Number, r: Number, x: Number) -> Number:
    """loss(a, r, x), from thinned-loss."""
    if a > 0 and r >= 0 and r <= 1 and x > 0:  # 'thinned-loss'
        return r*v(ar, a, x)
    raise BadInput('thinned_loss needs a > 0, r ≥ 0, r ≤ 1, x > 0')


@shared
def _choose(ar: Arithmetic, a: Number, x: Number) -> Number:
    """choose(a, x), from choose."""
    if a > -1:  # 'choose'
        return (ar.call("exp", ar.call("lgamma", a + 1))/(ar.call("exp", ar.call("lgamma", a + 1 - x))*ar.call("exp", ar.call("lgamma", x + 1))) if a - x > -1 and a > -1 and x > -1 else (a + 1 - x)*(x + 1)*ar.call("exp", ar.call("lgamma", a + 1))/(ar.call("exp", ar.call("lgamma", a + 2 - x))*ar.call("exp", ar.call("lgamma", x + 2))) if a - x > -2 and a > -1 and x > -2 else ar.ratio(0) if a > -1 and x < 0 and x.denominator == 1 else ar.ratio(0) if (a - x).denominator == 1 and a < x and a > -1 else ar.ratio(1) if x == 0 else ar.call("exp", ar.call("lgamma", x - a))*ar.power(-1, x)/(ar.call("exp", ar.call("lgamma", -a))*ar.call("exp", ar.call("lgamma", x + 1))) if a < 0 and x >= 0 and x.denominator == 1 else ar.call("exp", ar.call("lgamma", a + 1))*ar.call("exp", ar.call("lgamma", x - a))*ar.call("sin", (x - a)*ar.pi())/(ar.call("exp", ar.call("lgamma", x + 1))*ar.pi()) if a < x and a > -1 else no_formula())
    raise BadInput('choose needs a > -1')


@shared
def _rise(ar: Arithmetic, a: Number, n: Number) -> Number:
    """rise(a, n), from rise."""
    if n.denominator == 1 and n >= 0:  # 'rise'
        return (ar.call("exp", ar.call("lgamma", a + n))/ar.call("exp", ar.call("lgamma", a)) if a + n > 0 and a > 0 else ar.ratio(1) if n == 0 else ar.call("exp", ar.call("lgamma", 1 - a))*ar.power(-1, n)/ar.call("exp", ar.call("lgamma", 1 - a - n)) if a + n < 1 and n >= 0 and n.denominator == 1 else ar.call("exp", ar.call("lgamma", 1 - a))*ar.call("exp", ar.call("lgamma", a + n))*ar.call("sin", a*ar.pi())/ar.pi() if a + n > 0 and a < 1 else no_formula())
    raise BadInput('rise needs n integer, n ≥ 0')


thinned_loss = public(_thinned_loss, Arb)
choose = public(_choose, Arb)
rise = public(_rise, Arb)
