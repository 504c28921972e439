"""Three side remarks of the paper that are false."""

from fractions import Fraction

from rss_exact import api
from rss_exact.audit.grid import grid
from rss_exact.numeric.arithmetic import Number
from rss_exact.numeric.weights import alphas
from rss_exact.numeric.with_arb import Arb
from rss_exact.proof.findings import Counterexample, Verdict
from rss_exact.proof.kernel.terms import Condition, Conditions, symbol
from rss_exact.proof.language.enclosures import enclose
from rss_exact.proof.language.vocabulary import alpha
from rss_exact.proof.theory import theorem
from rss_exact.values.quantities import condition_6_1

UNORDERED = {"b": 3, "q": 2}
UNTOUCHED = "The main result, (3.6) and (6.7), does not use this remark."


def _erratum(verdict: Verdict, apart: bool, found: Counterexample, *notes: str) -> Verdict:
    verdict.erratum, verdict.notes = True, [*notes, UNTOUCHED]
    verdict.verdict, verdict.counterexample = ("refuted", found) if apart else ("undecided", None)
    return verdict


def weights_fall() -> tuple[Condition, Conditions]:
    """The counterexample, as a statement for Coq."""
    return alpha(3, *UNORDERED.values()) < alpha(2, *UNORDERED.values()), frozenset()


def increasing_weights() -> Verdict:
    with Arb(80) as ar:
        weights = alphas(ar, *map(ar.ratio, UNORDERED.values()))
    return _erratum(
        Verdict(
            "alpha-increasing",
            "The α_j are said to increase in j",
            "",
            "the α_j are strictly increasing in j",
            ["alpha-finite", "alpha-b2"],
        ),
        weights[2] < weights[1],
        Counterexample(
            {name: str(value) for name, value in UNORDERED.items()},
            {f"α_{j}": weight.str(8) for j, weight in enumerate(weights, 1)},
            "rss-exact eval --b 3 --d 0 --s 0 --q 2 --weights",
        ),
        "What holds: they do increase for b = 2 (alpha-b2).",
    )


def small_error(with_grid: bool) -> Verdict:
    point = {"b": 1, "d": 6, "s": 10, "q": 2}
    rate, approximation = (
        api.enclosure(name, digits=12, **point) for name in ("fill_rate", "tijms_groenevelt")
    )
    with Arb(80) as ar:
        error = 100 * (approximation - rate)
        apart = (
            condition_6_1(point["b"], point["q"])
            and rate > ar.ratio(9, 10)
            and abs(error) > ar.ratio(6, 10)
        )
    holds = "What holds: it is true on almost all of the grid; verify --full lists the rest."
    if with_grid:
        covered = [p for p in grid() if p.exact > 0.9 and p.meets_condition]
        worse = sorted((p for p in covered if abs(p.error) > 0.6), key=lambda p: -abs(p.error))
        listed = ", ".join(f"{p[:4]} by {p.error:+.2f}" for p in worse)
        holds = (
            f"What holds: it is true at {len(covered) - len(worse):,} of the {len(covered):,} "
            f"grid points that it covers. The exceptions (b, d, s, q) are {listed}."
        )
    return _erratum(
        Verdict(
            "tg-0.6",
            "|β_T - β| is said to be ≤ 0.6%",
            "",
            "for β > 0.9 under (6.1), β_T is within 0.6 percentage points of β",
            ["6.6", "6.7"],
        ),
        apart,
        Counterexample(
            {name: str(value) for name, value in point.items()},
            {"β": rate.str(8), "β_T": approximation.str(8), "100(β_T - β)": error.str(6)},
            "rss-exact eval --b 1 --d 6 --s 10 --q 2 --approximation",
        ),
        holds,
    )


def without_undershoot(*point: Fraction | int) -> Number:
    """The paper's fill rate for R = 0, at (d, s, q)."""
    formula = theorem("no-undershoot").theorems[0].fact.rhs
    with Arb(80) as ar:
        return enclose(
            formula, dict(zip(map(symbol, "dsq"), map(ar.rational, point), strict=True)), ar
        )


def continuous_formula() -> Verdict:
    printed = without_undershoot(1, 2, 1)
    balls = {
        f"β at b = {b}": api.enclosure("fill_rate", b=b, d=1, s=2, q=1, digits=9)
        for b in ("0.1", "0.01", "0")
    }
    return _erratum(
        Verdict(
            "case-R0",
            "No undershoot at R = 0",
            "",
            "for R = 0, E(T) = v_d(s) - v_d(S) and β = 1 - E(T)/q",
            ["real-fill-rate", "no-undershoot", "continuous-review"],
            assumes=["limit-rates"],
        ),
        all(ball < printed for ball in balls.values()),
        Counterexample(
            {"d": "1", "s": "2", "q": "1"},
            {name: ball.str(7) for name, ball in {"the formula": printed, **balls}.items()},
            "rss-exact eval --b 0 --d 1 --s 2 --q 1",
        ),
        "A gamma process jumps, so the undershoot of s does not vanish as R → 0. "
        f"The corrected limit is β = {float(balls['β at b = 0']):.8f} here; it rests on "
        "limit-rates (continuous-review).",
        "What holds: the formula is right for demand without undershoot, where the position is "
        "uniform on (s, S] (no-undershoot).",
    )
