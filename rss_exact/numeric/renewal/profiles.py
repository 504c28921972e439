"""What is averaged over the renewal measure: a function φ of the demand y since the last order.

Each profile bounds itself on an interval and on a disc, and gives its Taylor series and its area.
docs/renewal.md derives the bounds.
"""

from collections.abc import Sequence
from itertools import accumulate
from operator import mul
from typing import Protocol

from rss_exact.numeric.arithmetic import Arithmetic, Number
from rss_exact.numeric.gamma import F, F_run, Q, f, surplus, v

Part = tuple[Number, str, Number]  # c, K and a, for c·K_a(S - y)
# Each kind with its derivatives, up to sign.
CHAINS = {"f": "f", "F": "Ff", "Q": "Qf", "v": "vQf", "surplus": ("surplus", "F", "f")}


class Profile(Protocol):
    """Bounds are on the gross size, the sum of the absolute values of the parts."""

    def is_analytic(self, centre: Number, radius: Number) -> bool: ...

    def ceiling(self, y1: Number, y2: Number) -> Number: ...

    def on_disc(self, centre: Number, radius: Number) -> Number: ...

    def taylor(self, centre: Number, unit: Number, length: int) -> list[Number]:
        """The first coefficients of t ↦ φ(centre + unit·t); `length` is at least 3."""

    def area(self, y1: Number, y2: Number) -> tuple[Number, Number]:
        """The integral, and that of the gross size."""


class Power:
    """1 or y."""

    def __init__(self, order: int) -> None:
        self.order = order

    def is_analytic(self, centre: Number, radius: Number) -> bool:
        return True

    def ceiling(self, y1: Number, y2: Number) -> Number:
        return y2**self.order

    def on_disc(self, centre: Number, radius: Number) -> Number:
        return (centre + radius) ** self.order

    def taylor(self, centre: Number, unit: Number, length: int) -> list[Number]:
        return [centre, unit] if self.order else [1]

    def area(self, y1: Number, y2: Number) -> tuple[Number, Number]:
        return ((y2 - y1) * ((y1 + y2) / 2) ** self.order,) * 2


class Losses:
    """Σ c·K_a(S - y) for y ≤ S, where each K is f, F, Q = 1 - F, v or surplus."""

    def __init__(self, ar: Arithmetic, level: Number, parts: Sequence[Part]) -> None:
        self.ar, self.level = ar, level
        self.parts = [part for part in parts if part[2] or part[1] in ("F", "surplus")]

    def is_analytic(self, centre: Number, radius: Number) -> bool:
        return radius < self.level - centre

    def ceiling(self, y1: Number, y2: Number) -> Number:
        x1, x2 = self.level - y2, self.level - y1
        return sum(abs(c) * ceiling(self.ar, kind, a, x1, x2) for c, kind, a in self.parts)

    def on_disc(self, centre: Number, radius: Number) -> Number:
        ar, x, total = self.ar, self.level - centre, 0
        tilt = off_axis(ar, x, radius)
        for c, kind, a in self.parts:
            bound = tilt * ceiling(ar, "f", a, x - radius, x + radius)
            for primitive in CHAINS[kind][-2::-1]:
                bound = bound * radius + ceiling(ar, primitive, a, x, x)
            total += abs(c) * bound
        return total

    def taylor(self, centre: Number, unit: Number, length: int) -> list[Number]:
        each = [self._derivatives(part, self.level - centre, -unit, length) for part in self.parts]
        scale = self.ar.real(1)
        sums = map(sum, zip(*each, strict=True))
        return [total * (scale := scale / (n or 1)) for n, total in enumerate(sums)]

    def _derivatives(self, part: Part, x: Number, step: Number, length: int) -> list[Number]:
        """Of t ↦ c·K_a(x + step·t) at 0. Those of f follow from x f' = (a - 1 - x) f."""
        ar, (c, kind, a) = self.ar, part
        density, found = f(ar, a, x) if a else ar.real(0), []
        now = c * density
        if kind != "f":
            sign = -1 if kind in ("Q", "v") else 1
            tail = (Q if sign < 0 else F)(ar, a, x)
            found, now = [c * tail], now * (sign * step)
            if kind in ("v", "surplus"):
                value = sign * (x - a) * tail + x * density
                found, now = [c * value, found[0] * (sign * step)], now * (sign * step)
        near, bend = ar.real(step / x), ar.real(step * step / x)
        rate, before = ar.real(step * (a - 1 - x) / x), 0
        for n in range(length - len(found)):
            found.append(now)
            before, now = now, rate * now - n * (near * now + bend * before)
        return found

    def area(self, y1: Number, y2: Number) -> tuple[Number, Number]:
        x1, x2 = self.level - y2, self.level - y1
        each = [c * _area(self.ar, kind, a, x1, x2) for c, kind, a in self.parts]
        return sum(each), sum(map(abs, each))

    def moments(self, y1: Number, y2: Number, length: int) -> list[Number]:
        """∫ (x/X)^n φ for n = 0, 1, ..., where x = S - y runs up to X."""
        ar, top = self.ar, self.level - y1
        runs = [
            (sign * c, _power_moments(ar, kind, a, x, length))
            for c, kind, a in self.parts
            for sign, x in ((1, top), (-1, self.level - y2))
            if x
        ]
        return [sum(c * run[n] for c, run in runs) / ar.real(top) ** n for n in range(length)]


def off_axis(ar: Arithmetic, centre: Number, radius: Number) -> Number:
    """A bound on |f_a(z)|/f_a(|z|) = exp(|z| - Re z) on a disc to the right of 0."""
    return ar.call("exp", radius * radius / (2 * centre))


def ceiling(ar: Arithmetic, kind: str, a: Number, x1: Number, x2: Number) -> Number:
    """An upper bound on K_a over 0 ≤ x1 ≤ x ≤ x2, from one value of the density."""
    if a == 0:
        return {"F": 1, "surplus": x2}.get(kind, 0)
    if kind == "f":
        return f(ar, a, min(max(a - 1, x1), x2))
    if kind in ("F", "surplus"):
        if x2 >= a:
            return 1 if kind == "F" else x2 - a + x2 * f(ar, a, x2)
        ratio = (a + 1) / (a + 1 - x2)
        return f(ar, a + 1, x2) * (ratio if kind == "F" else min(a, ratio * ratio * x2 / (a + 1)))
    if x1 <= a:
        return 1 if kind == "Q" else a - x1 + x1 * f(ar, a, x1)
    ratio = x1 / (x1 - max(a - 1, 0))
    return f(ar, a, x1) * (ratio if kind == "Q" else min(x1, ratio * ratio))


def _power_moments(ar: Arithmetic, kind: str, a: Number, x: Number, length: int) -> list[Number]:
    """∫ t^n K_a(t) dt over [0, x], by parts. For f it is a(a + 1)...(a + n - 1) F_{a+n}(x)."""
    if kind == "f":
        rising = accumulate((a + n for n in range(length - 1)), mul, initial=ar.real(int(a > 0)))
        return list(map(mul, rising, F_run(ar, a, x, length)))
    slopes = _power_moments(ar, CHAINS[kind][1], a, x, length + 1)[1:]
    value = {"F": F, "Q": Q, "v": v, "surplus": surplus}[kind](ar, a, x)
    sign, point = 1 if kind in ("Q", "v") else -1, ar.real(x)
    return [(point**n * value + sign * slope) / n for n, slope in enumerate(slopes, 1)]


def _area(ar: Arithmetic, kind: str, a: Number, x1: Number, x2: Number) -> Number:
    """The claims f-integral and loss-integrals, and their mirror images."""

    def primitive(x: Number) -> Number:
        if kind == "f":
            return -Q(ar, a, x) if x1 > a else F(ar, a, x)
        if kind in ("F", "Q"):
            return surplus(ar, a, x) if kind == "F" else -v(ar, a, x)
        loss = v if kind == "v" else surplus
        return (x * loss(ar, a, x) - a * loss(ar, a + 1, x)) / 2

    return primitive(x2) - primitive(x1)
