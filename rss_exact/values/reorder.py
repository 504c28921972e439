"""The reorder point that meets a target fill rate or cycle service level.

Both rise with s, by the claims beta-monotone and service-monotone.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil, expm1, log, sqrt
from typing import Any, NamedTuple

from rss_exact.errors import BadInput, unknown
from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.inputs import LARGEST_STOCK, brief, share, written
from rss_exact.numeric.precision import GUARD, MOST_PRECISION, Value, bits_for, refine
from rss_exact.numeric.roots import TooClose, root, rounded
from rss_exact.values import quantities
from rss_exact.values.case import Case

TARGETS = ("fill_rate", "cycle_service_level")
LOGISTIC = 1.7  # the slope at which the logistic distribution is closest to the normal one


class Policy(NamedTuple):
    reorder_point: Value
    order_up_to: Value
    safety_factor: Value | None  # None where b + d = 0


def checked_target(target: Any) -> Fraction:
    if not 0 < (goal := share(target, "target")) < 1:
        hint = f"; for a percentage write {written(goal)}%" if 1 < goal < 100 else ""
        shown = brief(written(goal))
        raise BadInput(f"target must lie strictly between 0 and 1, and is {shown}{hint}")
    return goal


def policy(case: Case, target: Any, bits: int, backend: str, measure: str = "fill_rate") -> Policy:
    """s, S and (s - b - d)/√(b + d). The s of `case` is ignored.

    Of the guard bits among `bits`, the signs certify four; the rest come from interpolation.
    """
    gap, mean = _gap(case, target, backend, measure), case.b + case.d
    marks = {gap.origin: "the reorder point", gap.origin + mean: "the safety factor"}
    certain = bits - GUARD + 4
    most = MOST_PRECISION // 2 if quantities.has_weights(case) else 2 * bits + 600
    try:
        s = root(gap, *gap.start(marks, certain), marks, certain, most) - gap.origin
    except TooClose as stop:
        what = marks.get(stop.args[0])
        cause = f"{what} is 0, or too close to 0" if what else f"the {measure} is too flat"
        raise BadInput(f"for this target {cause} to find its digits with {most:,} bits") from None
    if s > LARGEST_STOCK:
        raise BadInput(f"the reorder point lies beyond {LARGEST_STOCK:,}")

    return _policy(case, s, bits, gap.arithmetic)


def whole_policy(case: Case, target: Any, bits: int, backend: str, measure: str) -> Policy:
    """With the least whole number of units of stock that meets the target."""
    gap = _gap(case, target, backend, measure)
    size = (case.q + 100 * (case.b + case.d) + 10**4) * case.scale
    certain = int(size).bit_length() + 12
    s = (root(gap, *gap.start((), certain), (), certain, MOST_PRECISION) - gap.origin) * case.scale
    least = ceil(s)
    if abs(s - (nearest := round(s))) < Fraction(1, 256):
        x = nearest / case.scale + gap.origin
        signs = (gap(x, precision) if x > 0 else -1 for precision in (64, 256, 1024))
        if (sign := next((found for found in signs if found is not None), None)) is None:
            raise BadInput(f"the {measure} at s = {nearest} is too close to the target to tell")
        least = nearest + (sign < 0)
    return _policy(case, least / case.scale, max(bits, certain + GUARD), gap.arithmetic)


def _gap(case: Case, target: Any, backend: str, measure: str) -> "_Gap":
    if measure not in TARGETS:
        raise unknown("measure", measure, TARGETS)
    goal, arithmetic = checked_target(target), quantities.arithmetic(backend)
    if measure != "fill_rate" and not (case.b or case.d or case.q):
        raise BadInput("with b = d = q = 0 the cycle service level jumps from 0 to 1 at s = 0")
    return _Gap(case, goal, measure, arithmetic)


def _policy(case: Case, s: Fraction, bits: int, arithmetic: type[Arithmetic]) -> Policy:
    def rational(x: Fraction) -> Value:
        return refine(lambda ar: ar.rational(x), arithmetic, bits)

    def safety(ar: Arithmetic) -> Number:
        return ar.rational(s - mean) / ar.call("sqrt", ar.rational(mean))

    factor = refine(safety, arithmetic, bits) if (mean := case.b + case.d) else None
    return Policy(rational(s * case.scale), rational((s + case.q) * case.scale), factor)


def as_written(
    case: Case, target: Any, digits: int, backend: str, measure: str, whole: bool
) -> list[str]:
    """The policy as it is written. A whole reorder point, and its S, are exact."""
    found = (whole_policy if whole else policy)(case, target, bits_for(digits), backend, measure)
    texts = [value.decimal(digits) if value else "" for value in found]
    if whole:
        s = round(found.reorder_point.fraction())
        texts[:2] = str(s), written(s + case.q * case.scale)
    return texts


class _Gap:
    """How far the measure is from the target at s = x - origin. Up to x = 0 the measure is 0.

    It is the logarithm of a ratio: for the measure or for its complement, whichever is smaller.
    """

    def __init__(
        self, case: Case, target: Fraction, measure: str, arithmetic: type[Arithmetic]
    ) -> None:
        self.case, self.target, self.measure, self.arithmetic = case, target, measure, arithmetic
        self.origin = case.q if measure == "fill_rate" else Fraction(0)
        self.high, self.memo = target > Fraction(1, 2), dict[Any, Any]()
        self.level = 1 - target if self.high else target
        self.precision = 0

    def __call__(self, x: Fraction, bits: int) -> Fraction | None:
        here = self.case._replace(s=x - self.origin)
        name = "unfilled_fraction" if self.high and self.measure == "fill_rate" else self.measure
        formula, subtracts = quantities.formula(name, here), self.high and name == self.measure

        def ratio(ar: Arithmetic) -> Number:
            found = (1 - formula(ar) if subtracts else formula(ar)) / ar.rational(self.level)
            # Far from the root the sign is enough, and more digits of a tiny difference are dear.
            is_lost = not ar.is_exact(found) and ar.accuracy(found) < 16
            return ar.real(ar.ratio(1, 256)) if is_lost and 256 * found < 1 else found

        # What does not depend on s is remembered for each precision, so that never falls.
        start = quantities.starting_precision(
            here, bits - 8 + subtracts * int(-_log(self.level) / log(2))
        )
        if start > self.precision:
            self.precision, self.memo = start + 4, {}
        found = refine(ratio, self.arithmetic, min(bits, 16), self.precision, self.memo).number
        with self.arithmetic(self.precision + 8) as ar:
            if ar.is_exact(found) and found in (0, 1):
                gap = Fraction(0 if found else -(10**10))
            elif ar.accuracy(logarithm := ar.call("log", found)) < 3:
                return None
            else:
                gap = Value(logarithm, ar.midpoint(logarithm)).fraction()
        return -gap if self.high else gap

    def start(self, marks: Iterable[Fraction], bits: int) -> tuple[Fraction, Fraction]:
        """A point just above the root if doubles can find it; then one more sign closes it in."""
        guess, width = self.first_guess()
        b, d, q = map(float, (self.case.b, self.case.d, self.case.q))
        if quantities.has_weights(self.case) or not b or self.level < 1e-12:
            return guess, width
        from rss_exact.values.guessing import improved  # SciPy is slow to load

        shift, missed = self.case.q - self.origin, float(1 - self.target)
        found = improved(b, d, q, float(guess + shift), missed, self.measure == "fill_rate")
        if not found or (x := Fraction(found[0]) - shift) <= 0:
            return guess, width
        aside = min(abs(x - mark) for mark in (Fraction(0), *marks)) * 3 / 2 ** (min(bits, 30) + 3)
        return rounded(x + aside, aside / 16 or x), Fraction(float(self.level) / found[1])

    def first_guess(self) -> tuple[Fraction, Fraction]:
        """A point and a width, as if undershoot plus lead-time demand were logistic."""
        b, d, q = map(float, (self.case.b, self.case.d, self.case.q))
        undershoot = max(b - q, min((b + 1) / 2, b + q))
        width = sqrt(d + (b if q < b else undershoot * (b + 5) / 6) + 0.01) / LOGISTIC
        if self.measure == "fill_rate":
            rest = _log(1 - self.target) + log((q + undershoot) / width + 1e-300)
            loss = 2.718281828**rest
            safety = -rest if rest < -20 else -loss if loss > 20 else -log(expm1(loss))
            guess = max(q + d + undershoot + safety * width, float(self.target) * q)
            width *= max(loss, 1) if self.high else max(float(self.target) * q / width, 1)
        else:
            guess = d + undershoot + (_log(self.target) - _log(1 - self.target)) * width
        guess = max(guess, (d + undershoot) / 4, 1e-3)
        return Fraction(int(guess * 2**20) | 1, 2**20), Fraction(int(width * 2**10), 2**10)


def _log(x: Fraction) -> float:
    return log(x.numerator) - log(x.denominator)
