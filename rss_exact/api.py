"""The public numeric functions.

They share their arguments:

b, d      the gamma shapes of demand over the review period R and the lead time L, at scale 1.
          b = 0 stands for continuous review, the limit R → 0.
s, q      the reorder point, and S - s.
units     `mean`, `sd`, `review` and `lead_time`, in place of b and d. Then s, q and the results
          are in units of stock.
digits    significant digits, right to one unit in the last. By default, mpmath's precision.
backend   "arb", which certifies the digits, or "mpmath".

Inputs are exact: int, Fraction, Decimal, mpf, NumPy and SymPy numbers, or strings such as "1/3".
A float means the decimal that it prints as. Bad input raises ValueError.
Arrays, lists and pandas columns broadcast, and give an array of doubles.
"""

from functools import partial
from typing import Any

import mpmath

from rss_exact.errors import BadInput, unknown
from rss_exact.numeric.precision import as_mpf, bits_for
from rss_exact.numeric.with_arb import Arb
from rss_exact.values import quantities
from rss_exact.values.arrays import broadcasting
from rss_exact.values.case import Case, case, cycle_case
from rss_exact.values.reorder import Policy, policy


def _mpf(name: str, system: Case, digits: int | None, backend: str) -> mpmath.mpf:
    value = quantities.value(name, system, bits_for(digits), backend)
    return mpmath.inf if value is None else as_mpf(value, digits)


def _of_system(name: str, doc: str) -> Any:
    def function(
        b: Any = None,
        d: Any = None,
        s: Any = None,
        q: Any = None,
        digits: int | None = None,
        *,
        backend: str = "arb",
        **units: Any,
    ) -> mpmath.mpf:
        return _mpf(name, case(b, d, s, q, **units), digits, backend)

    function.__name__ = function.__qualname__ = name
    function.__doc__ = doc
    return broadcasting(function)


fill_rate = _of_system(
    "fill_rate",
    """β, the fraction of demand that is met from stock: equation (6.7). It is 0 for S ≤ 0.

    b and d are the gamma shapes of demand in a review period and in the lead time, s is the
    reorder point and q = S - s. Keywords `mean`, `sd`, `review` and `lead_time` replace b and d.

    >>> print(fill_rate(b=2, d=1, s=2, q=1))
    0.658958443180736
    >>> mpmath.nstr(fill_rate(mean=100, sd=25, review=1, lead_time=0, s=145, q=0), 6)
    '0.993295'
    """,
)

unfilled_fraction = _of_system(
    "unfilled_fraction",
    """1 - β, with all its digits even where β is close to 1. Arguments as for `fill_rate`.

    >>> print(unfilled_fraction(3, 2, 400, 5))
    1.0020649085464e-166
    """,
)

expected_shortage = _of_system(
    "expected_shortage",
    """E(T), the mean shortage in a replenishment cycle: (3.6). Arguments as for `fill_rate`.

    >>> mpmath.nstr(expected_shortage(2, 1, 2, 1, digits=30), 30)
    '0.875681369891954005065949354854'
    """,
)

cycle_service_level = _of_system(
    "cycle_service_level",
    """The chance that net stock is not negative just before a delivery. It is 0 for s ≤ 0.

    >>> mpmath.nstr(cycle_service_level(b=1, d=0, s=1, q=5), 6)  # 1 - 1/e
    '0.632121'
    """,
)

mean_on_hand = _of_system(
    "mean_on_hand",
    """E[Y - D]⁺ over all reviews: Y is the position just after one, D the demand in the next R + L.

    >>> mpmath.nstr(mean_on_hand(b=1, d=0, s=1, q=0), 6)  # 1/e
    '0.367879'
    """,
)

mean_backlog = _of_system(
    "mean_backlog",
    """E[D - Y]⁺, the backlog at the end of an average period. See `mean_on_hand`.

    >>> mpmath.nstr(mean_backlog(b=1, d=0, s=0, q=0), 6)
    '1.0'
    """,
)

tijms_groenevelt = _of_system(
    "tijms_groenevelt",
    """β_T, the approximation (6.2) of β, meant for 2q ≥ 3b. It may fall outside [0, 1].

    >>> mpmath.nstr(tijms_groenevelt(b=1, d=6, s=10, q=2), 5)
    '0.91996'
    """,
)


@broadcasting
def expected_cycle_length(
    b: Any = None, q: Any = None, digits: int | None = None, *, backend: str = "arb", **units: Any
) -> mpmath.mpf:
    """E(K), the mean number of review periods between two orders. At b = 0 < q it is infinite.

    >>> print(expected_cycle_length(b=1, q=2))
    3.0
    """
    return _mpf("expected_cycle_length", cycle_case(b, q, **units), digits, backend)


@broadcasting
def mean_undershoot(
    b: Any = None, q: Any = None, digits: int | None = None, *, backend: str = "arb", **units: Any
) -> mpmath.mpf:
    """How far below s the inventory position is, on average, when an order is placed.

    >>> print(mean_undershoot(b=3, q=0))
    3.0
    """
    return _mpf("mean_undershoot", cycle_case(b, q, **units), digits, backend)


@broadcasting
def undershoot_density(
    b: Any = None,
    q: Any = None,
    u: Any = None,
    digits: int | None = None,
    *,
    backend: str = "arb",
    **units: Any,
) -> mpmath.mpf:
    """The density of the undershoot of s, at u > 0.

    >>> mpmath.nstr(undershoot_density(b=1, q=7, u=1), 6)  # 1/e
    '0.367879'
    """
    system = cycle_case(b, q, **units)
    return as_mpf(quantities.undershoot_density(system, u, bits_for(digits), backend), digits)


@broadcasting
def reorder_point(
    b: Any = None,
    d: Any = None,
    q: Any = None,
    target: Any = None,
    digits: int | None = None,
    *,
    measure: str = "fill_rate",
    backend: str = "arb",
    **units: Any,
) -> mpmath.mpf:
    """The s at which `measure`, the fill rate or "cycle_service_level", equals `target`.

    The target lies between 0 and 1, and may be written "95%". For a fill rate s may be negative.

    >>> mpmath.nstr(reorder_point(b=2, d=1, q=5, target="0.95"), 5)
    '3.5058'
    """
    found = reorder_policy(b, d, q, target, digits, measure=measure, backend=backend, **units)
    return found["reorder_point"]


@partial(broadcasting, keys=Policy._fields)
def reorder_policy(
    b: Any = None,
    d: Any = None,
    q: Any = None,
    target: Any = None,
    digits: int | None = None,
    *,
    measure: str = "fill_rate",
    backend: str = "arb",
    **units: Any,
) -> dict[str, mpmath.mpf | None]:
    """`reorder_point` s, `order_up_to` S and `safety_factor` (s - b - d)/√(b + d) for a target.

    >>> mpmath.nstr(reorder_policy(b=2, d=1, q=5, target="0.95")["order_up_to"], 5)
    '8.5058'
    """
    found = policy(case(b, d, 0, q, **units), target, bits_for(digits), backend, measure)
    return {name: value and as_mpf(value, digits) for name, value in found._asdict().items()}


def enclosure(quantity: str, *, digits: int | None = None, **parameters: Any) -> Any:
    """A `flint.arb` ball that is guaranteed to hold the quantity, as tight as `digits` asks.

    `quantity` names one of the functions of b, d, s, q or of b, q, and takes its arguments.

    >>> enclosure("fill_rate", b=2, d=1, s=2, q=1, digits=20).str(20)
    '[0.65895844318073647202 +/- 2.81e-21]'
    """
    if quantity not in quantities.QUANTITIES:
        raise unknown("quantity", quantity, quantities.QUANTITIES)
    if quantities.QUANTITIES[quantity].of_cycle and not parameters.keys() & {"d", "s"}:
        system = cycle_case(**{"b": None, "q": None, **parameters})
    else:
        system = case(**parameters)
    bits = bits_for(digits)
    if not (value := quantities.value(quantity, system, bits)):
        raise BadInput("E(K) has no finite limit as b → 0")
    with Arb(2 * bits) as ar:
        return ar.real(value.number)
