from rss_exact.derive import *

A, D, h = symbols("A D h")


@claim("eoq", "No order quantity costs less than the economic one")
def least():
    return calc(A * D / q + h * q / 2, [A > 0, D > 0, h > 0, q > 0]).ge(sqrt(2 * A * D * h)).qed()
