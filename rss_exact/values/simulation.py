"""The simulation of Appendix A. It shares no formula with the evaluators.

A review without an order leaves net stock unchanged at its delivery moment, so only the reviews
with an order contribute to the shortage. Those are found by jumping along cumulative demand.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import whole_number
from rss_exact.values.case import Case, case

Floats = NDArray[np.float64]
CHUNK = 2**15  # periods in memory at once
MOST_PERIODS = 10**11
LONGEST_LEAD_TIME = 10**6  # in review periods, all of which are in memory
BATCHES = 32
STUDENT = 2.0395134  # the 97.5% point of Student's t with BATCHES - 1 degrees of freedom


class Estimate(NamedTuple):
    """`interval` is a 95% confidence interval, or None where the run cannot support one."""

    value: float
    interval: tuple[float, float] | None


class Cycles(NamedTuple):
    """The replenishment cycles that end in one stretch of periods."""

    period: NDArray[np.int64]  # the review at which each order is placed
    demand: Floats  # since the order before
    lead_time_demand: Floats
    drawn: Floats  # at the delivery moment of every review, S minus the net stock just before it
    periods_done: int
    pending: float  # demand since the last order


def simulate(
    b: Any = None,
    d: Any = None,
    s: Any = None,
    q: Any = None,
    periods: int = 10**6,
    seed: int = 0,
    *,
    progress: Callable[[int], object] | None = None,
    **units: Any,
) -> dict[str, Estimate]:
    """Estimates under the names of the exact functions, for any real b > 0 and d ≥ 0.

    Cycles depend on each other through their lead times, so the intervals come from batch means.
    `progress` is called with the number of periods simulated since its last call.

    >>> low, high = simulate(b=2, d=1, s=2, q=1)["fill_rate"].interval
    >>> round(low, 2), round(high, 2)
    (0.66, 0.66)
    """
    system = case(b, d, s, q, **units)
    periods, seed = (
        whole_number(periods, "periods", 2, MOST_PERIODS),
        whole_number(seed, "seed", 0, 2**64),
    )
    if not float(system.b):
        raise BadInput("the simulation needs b > 0; a small b comes close to continuous review")
    if system.scale > 10**290:
        raise BadInput("the simulation is in doubles, so it needs sd²/mean below 1e290")
    if system.d > LONGEST_LEAD_TIME * system.b:
        raise BadInput(f"the simulation needs a lead time of at most {LONGEST_LEAD_TIME:,} reviews")
    level, gap = float(system.s + system.q), float(system.q)
    totals, last, done, pending = np.zeros((9, BATCHES)), 0, 0, 0.0
    for found in cycles(system, periods, np.random.default_rng(seed)):
        after = level - found.lead_time_demand
        before = after - found.demand
        shortage = np.maximum(-before, 0) - np.maximum(-after, 0)
        lengths = np.diff(found.period, prepend=last)
        batch = found.period * BATCHES // periods
        for row, weights in enumerate(
            (None, shortage, found.demand, lengths, before >= 0, found.demand - gap)
        ):
            totals[row] += np.bincount(batch, weights, BATCHES)
        reviews = np.arange(
            found.periods_done - len(found.drawn), found.periods_done, dtype=np.int64
        )
        net, batch = level - found.drawn, reviews * BATCHES // periods
        for row, weights in enumerate((None, np.maximum(net, 0), np.maximum(-net, 0)), 6):
            totals[row] += np.bincount(batch, weights, BATCHES)
        last, pending = int(found.period[-1]) if len(lengths) else last, found.pending
        if progress:
            progress(found.periods_done - done)
        done = found.periods_done
    totals[2, -1] += pending
    return _estimates(totals, system, periods)


def cycles(system: Case, periods: int, random: np.random.Generator) -> Iterator[Cycles]:
    whole, part = divmod(system.d, system.b)  # exactly: a delivery may fall on a review

    def draw(size: int) -> tuple[Floats, Floats]:
        """Demand in each period up to the moment of delivery, and in all of it."""
        early = random.standard_gamma(float(part), size) if part else np.zeros(size)
        return early, early + random.standard_gamma(float(system.b - part), size)

    early, demand = draw(whole)
    pending, step = 0.0, max(CHUNK, whole)
    for first in range(0, periods, step):
        size = min(step, periods - first)
        more_early, more_demand = draw(size)
        early, demand = np.concatenate((early, more_early)), np.concatenate((demand, more_demand))
        total = np.concatenate(([0.0], np.cumsum(demand)))
        if system.q:
            orders = _order_moments(demand[:size], total[: size + 1], pending, float(system.q))
        else:  # demand is positive even where it underflows
            orders = np.arange(0 if first else 1, size, dtype=np.int64)
        reached = np.concatenate(([-pending], total[orders]))
        pending = float(total[size] - reached[-1])
        if system.q and len(orders):  # without the rounding error of the cumulative sum
            pending = float(demand[orders[-1] : size].sum())
        lead = total[whole : whole + size] - total[:size] + early[whole : whole + size]
        since = total[:size] - np.repeat(reached, np.diff(orders, prepend=-1, append=size - 1))
        drawn = (since + lead)[0 if first else 1 :]  # the first review follows no other
        yield Cycles(first + orders, np.diff(reached), lead[orders], drawn, first + size, pending)
        early, demand = early[size:], demand[size:]


def _order_moments(demand: Floats, total: Floats, pending: float, q: float) -> NDArray[np.int64]:
    """The reviews at which more than q has been demanded since the order before."""
    size, orders = len(demand), []
    if q < 1e-9 * total[-1]:  # q would drown in the rounding error of the cumulative sum
        for review, amount in enumerate(demand.tolist()):
            if pending > q:
                orders.append(review)
                pending = 0.0
            pending += amount
    else:
        following = np.searchsorted(total, total + q, side="right").tolist()
        review = int(np.searchsorted(total, q - pending, side="right"))
        while review < size:
            orders.append(review)
            review = following[review]
    return np.array(orders, dtype=np.int64)


def _estimates(totals: Floats, system: Case, periods: int) -> dict[str, Estimate]:
    orders, shortage, demand, lengths, covered, undershoot, reviews, on_hand, backlog = totals
    if not orders.any() or not demand.any():
        raise BadInput(f"no order was placed in {periods:,} periods; simulate more of them")
    # Batches are nearly independent only if each spans many cycles and lead times.
    long_enough = periods * system.b >= 10 * BATCHES * (system.b + system.d + system.q)

    def ratio(top: Floats, bottom: Floats, scale: float = 1.0) -> Estimate:
        value = float(top.sum() / bottom.sum())
        # A rare event that most batches have not seen gives no honest interval.
        seen = min(np.count_nonzero(top), np.count_nonzero(~np.isclose(top, bottom, 1e-9, 0)))
        if not long_enough or seen < BATCHES * 3 // 4:
            return Estimate(value * scale, None)
        error = STUDENT * float(np.std(top - value * bottom, ddof=1) / bottom.mean()) / BATCHES**0.5
        return Estimate(value * scale, ((value - error) * scale, (value + error) * scale))

    unfilled = ratio(shortage, demand)
    filled = unfilled.interval and (1 - unfilled.interval[1], 1 - unfilled.interval[0])
    return {
        "fill_rate": Estimate(1 - unfilled.value, filled),
        "unfilled_fraction": unfilled,
        "expected_shortage": ratio(shortage, orders, float(system.scale)),
        "expected_cycle_length": ratio(lengths, orders) if system.q else Estimate(1.0, (1.0, 1.0)),
        "cycle_service_level": ratio(covered, orders),
        "mean_undershoot": ratio(undershoot, orders, float(system.scale)),
        "mean_on_hand": ratio(on_hand, reviews, float(system.scale)),
        "mean_backlog": ratio(backlog, reviews, float(system.scale)),
    }
