"""Each quantity of a case, computed by its generated formula to the accuracy asked for."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from itertools import starmap
from math import isqrt
from typing import NamedTuple

from mpmath import libmp

from rss_exact.errors import BadInput, unknown
from rss_exact.generated import formulas
from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.inputs import LARGEST_STOCK, exact, within
from rss_exact.numeric.precision import ALLOWANCE, GUARD, Value, refine
from rss_exact.numeric.weights import alpha
from rss_exact.numeric.with_arb import Arb
from rss_exact.values.case import Case


class Quantity(NamedTuple):
    symbol: str
    of_cycle: bool = False  # it depends on b and q alone
    in_stock: bool = False  # it is measured in units of stock


# Each has the generated formulas NAME and, for a finite limit as b → 0, continuous_NAME.
QUANTITIES = {
    "fill_rate": Quantity("β"),
    "unfilled_fraction": Quantity("1 - β"),
    "expected_shortage": Quantity("E(T)", in_stock=True),
    "expected_cycle_length": Quantity("E(K)", of_cycle=True),
    "cycle_service_level": Quantity("cycle service level"),
    "mean_undershoot": Quantity("mean undershoot", of_cycle=True, in_stock=True),
    "mean_on_hand": Quantity("mean on hand", in_stock=True),
    "mean_backlog": Quantity("mean backlog", in_stock=True),
    "tijms_groenevelt": Quantity("β_T"),
}
TINY_B = Fraction(1, 10**30)  # as in derivations/evaluators.py
STANDARD = tuple(QUANTITIES)[:4]
MEASURES = tuple(QUANTITIES)[4:8]


def arithmetic(backend: str) -> type[Arithmetic]:
    if backend == "arb":
        return Arb
    if backend == "mpmath":
        from rss_exact.numeric.with_mpmath import Mpmath

        return Mpmath
    raise unknown("backend", backend, ("arb", "mpmath"))


def is_certified(backend: str) -> bool:
    return backend == "arb"


def has_weights(case: Case) -> bool:
    return case.b.denominator == 1 and case.b.numerator > 0


def formula(name: str, case: Case) -> Callable[[Arithmetic], Number]:
    quantity = QUANTITIES[name]
    inputs: tuple[Fraction, ...] = (case.b, case.q) if quantity.of_cycle else case[:4]
    function = getattr(formulas, name if case.b else f"continuous_{name}", None)
    if function is None:
        raise BadInput(f"the {name.replace('_', ' ')} needs b > 0")
    pairs = [x.as_integer_ratio() for x in (inputs if case.b else inputs[1:])]

    def compute(ar: Arithmetic) -> Number:
        number = function(ar, *starmap(ar.ratio, pairs))
        return number * ar.rational(case.scale) if quantity.in_stock and case.scale != 1 else number

    return compute


def value(
    name: str, case: Case, bits: int, backend: str = "arb", memo: dict | None = None
) -> Value | None:
    """None stands for a quantity that has no finite limit at b = 0."""
    if name == "expected_cycle_length" and not case.b:
        # E(K) = 1 at q = 0 whatever b is; otherwise it grows like 1/b.
        return None if case.q else value(name, case._replace(b=Fraction(1)), bits, backend)
    if memo is None and not has_weights(case):
        memo = {}
    start = starting_precision(case, bits)
    return refine(formula(name, case), arithmetic(backend), bits, start, memo)


def values(
    names: tuple[str, ...], case: Case, bits: int, backend: str = "arb", memo: dict | None = None
) -> dict[str, Value | None]:
    """Quantities that share their work."""
    memo = {} if memo is None else memo
    return {name: value(name, case, bits, backend, memo) for name in names}


def decimals(found: dict[str, Value | None], digits: int) -> dict[str, str]:
    return {name: "inf" if x is None else x.decimal(digits) for name, x in found.items()}


def condition_6_1(b: Fraction | int, q: Fraction | int) -> bool:
    """Whether the approximation of Tijms and Groenevelt is meant to apply."""
    return 2 * q >= 3 * b


def approximation_error(case: Case, digits: int, backend: str) -> str:
    """β_T - β to `digits` decimal places. It can be exactly 0, and have no significant ones."""
    scale = 10**digits
    size = abs(case.d - case.s) / (case.q + Fraction(1, 2)) + case.b + case.d + 2  # bounds |β_T|
    bits = scale.bit_length() + int(size).bit_length() + GUARD
    rate, approximation = (
        refine(formula(name, case), arithmetic(backend), bits).mpf(bits)
        for name in ("fill_rate", "tijms_groenevelt")
    )
    fixed = [int(libmp.to_fixed(x._mpf_, bits)) for x in (approximation, rate)]
    units = round(Fraction((fixed[0] - fixed[1]) * scale, 2**bits))
    return format(Decimal(f"{Decimal(units)}e-{digits}"), "f")


def undershoot_density(case: Case, u: object, bits: int, backend: str) -> Value:
    point = within(exact(u, "u") / case.scale, "u", 0, LARGEST_STOCK)
    if not point:
        raise BadInput("the undershoot density needs u > 0")

    def density(ar: Arithmetic) -> Number:
        u, b, q = map(ar.rational, (point, case.b, case.q))
        if b:
            return formulas.undershoot_density(ar, u, b, q) / ar.rational(case.scale)
        return formulas.continuous_undershoot_density(ar, u, q) / ar.rational(case.scale)

    return refine(density, arithmetic(backend), bits, starting_precision(case, bits), {})


def weights(case: Case, bits: int, backend: str) -> list[Value]:
    if not has_weights(case):
        raise BadInput("the weights α_j need a positive integer b")
    memo: dict = {}

    def weight(j: int) -> Value:
        inputs = (Fraction(j), case.b, case.q)
        return refine(
            lambda ar: alpha(ar, *map(ar.rational, inputs)), arithmetic(backend), bits, memo=memo
        )

    return [weight(j) for j in range(1, int(case.b) + 1)]


def starting_precision(case: Case, bits: int) -> int:
    """Allow at once for the bits that v_{b+d} - v_d will lose, so as not to compute twice."""
    b, d = case.b, case.d.numerator // case.d.denominator
    if has_weights(case):
        return bits + ALLOWANCE + 2 * (b.numerator + d).bit_length()
    size = 2 + isqrt(d) + min(max(d - int(case.s), 0), d)
    at_0 = 2 * (bits + 4) + size.bit_length()  # a tiny b is evaluated like b = 0
    lost = (size * b.denominator // b.numerator).bit_length() if b else at_0
    return min(bits + lost, at_0 if b < TINY_B else bits + lost) + ALLOWANCE
