from rss_exact.derive import *


@claim("no-shortage", "The shortage vanishes faster than any power of s")
def vanishes():
    return calc(Limit(s**n * ET, s, oo), [*INTEGER_B, n > 0]).eq(0, by=theorem("3.6")).qed()


@claim("long-cycles", "A cycle lasts q/b periods in the long run")
def long_cycles():
    return calc(Limit(EK / q, q, oo), [Whole(b), b >= 1]).eq(1 / b, by=theorem("cycle-demand")).qed()
