"""What happens on K = k, as single integrals, for any real b. `evalf` computes by these."""

from rss_exact.derive import S, Theorem, calc, claim, d, excess, f, k, ph, s, short, v

from ..measures import beyond, def_service
from ..model import def_h, event
from ..renewal import crossing, without_lead_time


@claim(
    "real-parts", "The density, the excess and the chance of a shortage on K = k, for any real b"
)
def parts() -> tuple[Theorem, ...]:
    found = []
    for phi, quantity, definition in ((v, excess(k), event[2]), (beyond, short(k), def_service[1])):
        integrated = without_lead_time(phi, quantity, definition)
        for case in crossing(phi):
            chain = calc(quantity, case.conditions).eq(case.lhs, by=integrated)
            found.append(chain.eq(case.rhs, by=case).qed())
    for case in crossing(f, d > 0, s > 0):
        chain = calc(ph(k, S), case.conditions).eq(case.lhs, by=def_h[0])
        found.append(chain.eq(case.rhs, by=case).qed())
    return tuple(found)
