from rss_exact.derive import *


@claim("seasons", "A seasonal wave adds nothing over whole years, and little over any time")
def seasons():
    demand = a + c * sin(2 * pi * t)
    return (
        calc(Integral(demand, (t, x, x + n)), [Whole(n), n >= 0]).eq(a * n).qed(),
        calc(Abs(Integral(demand, (t, 0, x)) - a * x), [x >= 0, c >= 0]).le(c / pi).qed(),
    )
