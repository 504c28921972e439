"""Evaluators whose values are exactly 0, tiny, or out of mpmath's reach."""

from rss_exact.derive import *


def ask_for(name, body, given):
    quantity = function(name, (a, c), given=given, body=body)
    evaluator(name, claim(name, name)(lambda: calc(quantity(a, c), given).eq(body, by=quantity).qed()), parameters=(a, c))


ask_for("rising", rf(a, c), [Whole(c), c >= 0])
ask_for("gap", erfc(a) - erfc(c), [])
ask_for("mass", Integral(exp(-((log(u) - c) ** 2) / a**2) / u, (u, 0, oo)), [a > 0])
ask_for("upper", uppergamma(a, c), [c > 0])
ask_for("wave", sin(pi * a) * exp(c), [])
