"""python -m fuzz.sweep [POINTS [SEED [REORDER_POINTS]]]: random values within the limits.

A refusal, or a value that an independent method contradicts, makes it exit with 1.
"""

import math
import sys
from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from multiprocessing import Pool
from random import Random
from time import process_time

from flint import arb
from scipy.integrate import quad
from scipy.special import gammaincc

from rss_exact.generated import formulas
from rss_exact.numeric.gamma import F, surplus
from rss_exact.numeric.precision import bits_for
from rss_exact.numeric.with_arb import Arb
from rss_exact.system.time_limits import OutOfTime, time_limit
from rss_exact.values import quantities
from rss_exact.values.case import Case
from rss_exact.values.reorder import TARGETS, policy

DIGITS = 20
STALL = 60  # seconds
NAMES = quantities.STANDARD + quantities.MEASURES
BESIDE = Fraction(1, 10**40)
Balls = dict[str, arb]


def point(random: Random) -> Case:
    def spread(least: float, most: float) -> Fraction:
        return Fraction(f"{10 ** random.uniform(least, most):.4g}")

    whole = math.ceil(spread(-0.5, 3))
    b = random.choice([Fraction(0), whole + BESIDE, spread(-1, 1.5), *[spread(-6, 5)] * 4])
    d = random.choice([Fraction(0), spread(-3, 4), spread(-3, 4), spread(-1, 1.5)])
    q = random.choice([Fraction(0), *[spread(-3, 9)] * 5, *[spread(-1, 1.5)] * 4])
    width = Fraction(f"{math.sqrt(b + d + 1):.3g}") * spread(-1, 2)
    places = [b + d + width, b + d - width, d + width, spread(-4, 0) * (d or 1), -spread(-4, 0) * q]
    return Case(b, d, random.choice(places), q)


def by_series(case: Case) -> Balls:
    """The double series of the claims stock-series and covered-series."""
    last = float(case.q) + 25 * math.sqrt(case.q) + 70
    if not case.b or (last / case.b + 20) * (60 + abs(case.s) + case.q) > 60_000:
        return {}
    with Arb(300) as ar:
        b, d, s, q = map(ar.rational, case[:4])
        shapes = [k * b for k in range(1, int(last / case.b) + 2)]
        rest = ar.within(F(ar, shapes[-1], q) * 10**6)

        def mean(first: Callable, later: Callable, a: object) -> arb:
            top = first(ar, a, s + q)
            return top + sum(later(ar, c, a, s, q) for c in shapes) + rest * top

        length = 1 + sum(F(ar, c, q) for c in shapes) + rest
        on_hand = mean(surplus, formulas.stock, b + d)
        served = mean(surplus, formulas.stock, d) - on_hand
        position = s + q - (sum(c * F(ar, c + 1, q) for c in shapes) + rest * q) / length
        found = {
            "fill_rate": served / (b * length),
            "expected_shortage": b * length - served,
            "expected_cycle_length": length,
            "mean_on_hand": on_hand / length,
            "mean_backlog": on_hand / length - position + b + d,
        }
        if s > 0:
            covered = mean(F, formulas.covered, b + d) - mean(F, formulas.covered, d)
            found["cycle_service_level"] = covered + F(ar, d, s + q)
        return found


def by_weights(case: Case) -> Balls:
    """The formulas for an integer b, right beside one."""
    if case.b % 1 != BESIDE:
        return {}
    found = quantities.values(NAMES[:6], case._replace(b=case.b - BESIDE), bits_for(DIGITS))
    with Arb(300):
        return {name: arb(x.number) * arb(1, 1e-25) for name, x in found.items() if x}


def by_quadrature(case: Case) -> Balls:
    """In doubles, with the renewal function from its Hankel integral. For b = 0, at b = 1e-6."""
    b, d, s, q = (float(x) for x in (case.b or 1e-6, *case[1:4]))
    if not (b < 0.9 and q > 0.01 and 0.01 < s < d + 5 * math.sqrt(d) + 5 and d < 300):
        return {}

    def demand(y: float) -> float:
        def spectrum(log_t: float) -> float:
            t, shift = (
                math.exp(log_t),
                math.sinh(b * log_t / 2) ** 2 + math.sin(math.pi * b / 2) ** 2,
            )
            return (
                math.exp(-(1 + t) * y)
                * t
                / (1 + t)
                * b
                * math.sin(math.pi * b)
                / (4 * math.pi * shift)
            )

        return y + (1 + b) / 2 - quad(spectrum, -30, math.log(40 / y + 1), epsabs=1e-10)[0]

    def slope(x: float) -> float:
        return (gammaincc(b + d, x) - (gammaincc(d, x) if d else 0)) / b

    reach, whole = min(q, d + 10 * math.sqrt(d) + 40), demand(q)
    first = quad(slope, s + q, s + q + d + 10 * math.sqrt(d) + 40, epsabs=1e-9)[0] * whole
    later = quad(lambda x: (whole - demand(q - x)) * slope(s + x), 0, reach, epsabs=1e-9)[0]
    return {
        "expected_shortage": arb(first + later) * arb(1, 1e-6 if case.b else 1e-4) + arb(0, 2e-8)
    }


def examine(job: tuple[int, int]) -> tuple[float, Case, list[str], list[str]]:
    """The time, the point, the methods that confirm it to three digits or more, and the faults."""
    case, started = point(Random(str(job))), process_time()
    try:
        found = quantities.values(NAMES, case, bits_for(DIGITS))
    except ValueError as refusal:
        return 0, case, [], [f"refused: {refusal}"]
    seconds, methods, faults = process_time() - started, [], []
    for method in (by_series, by_weights, by_quadrature):
        others = method(case)
        with Arb(300):
            ours = {name: arb(x.number) for name, x in found.items() if x and name in others}
            faults += [f"{x}, {method.__name__}" for x in ours if not ours[x].overlaps(others[x])]
        if any(others[name].rel_accuracy_bits() > 10 for name in ours):
            methods.append(method.__name__)
    return seconds, case, methods, faults


def reorder(job: tuple[int, int]) -> tuple[float, Case, list[str], list[str]]:
    """A reorder point to 9 digits. The measure must pass its target within a unit of the last."""
    random = Random(f"reorder {job}")
    case, measure = point(random)._replace(s=Fraction(0)), random.choice(TARGETS)
    if random.random() < 0.15:
        case = case._replace(b=Fraction(math.ceil(10 ** random.uniform(0, 5))))
    if random.random() < 0.1:
        case = case._replace(d=Fraction(f"{10 ** random.uniform(4, 5):.4g}"))
    share = Fraction(f"{10 ** -random.uniform(0.31, random.choice([3, 3, 12])):.2g}")
    target, started = share if random.random() < 0.25 else 1 - share, process_time()
    asked = f"{measure} {float(target)}"
    if measure != "fill_rate" and not any(case[:4]):
        return 0, case, ["no root"], []
    try:
        with time_limit(STALL):
            found = policy(case, target, bits_for(9), "arb", measure).reorder_point.decimal(9)
    except (ValueError, OutOfTime) as refusal:
        return process_time() - started, case, [], [f"{asked}: {refusal!r}"]
    seconds, signs = process_time() - started, []
    s, unit = Fraction(found), Fraction(10) ** (Decimal(found).adjusted() - 8)
    for side in (s - unit, s + unit):
        for bits in (64, 128, 256):
            value = quantities.value(measure, case._replace(s=side), bits)
            with Arb(bits + 64) as ar:
                gap = arb(value.number if value else 0) - ar.rational(target)
            if gap > 0 or gap < 0:
                signs.append(gap > 0)
                break
    return seconds, case, [measure], [] if signs == [False, True] else [f"{asked}: {found}"]


def sweep(task: Callable, kind: str, count: int, seed: int) -> int:
    counts, times, failed = Counter[str](), [], 0
    with Pool() as pool:
        jobs = ((seed, number) for number in range(count))
        for seconds, case, methods, faults in pool.imap_unordered(task, jobs):
            times.append((seconds, f"(b, d, s, q) = {tuple(map(float, case[:4]))} {methods}"))
            counts.update([*methods, "confirmed" if methods else "not confirmed"])
            for fault in faults:
                failed += 1
                print(f"{times[-1][1]}: {fault}", flush=True)
    times.sort()
    print(f"{count:,} {kind}, {failed} faults:", dict(counts))
    print(f"median {times[count // 2][0]:.3f} s; slowest:")
    print(*(f"  {seconds:.2f} s at {where}" for seconds, where in times[:-9:-1]), sep="\n")
    return failed


def main(points: int = 2000, seed: int = 0, reorder_points: int = 2000) -> int:
    tasks = ((examine, "points", points), (reorder, "reorder points", reorder_points))
    return int(sum(sweep(*task, seed) for task in tasks if task[2]) > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
