"""The paper's six plots, redrawn. For 4.1 and 5.1 to 5.3 the parameters are our choice."""

import base64
from collections.abc import Callable, Sequence
from fractions import Fraction
from io import BytesIO
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from rss_exact import fill_rate
from rss_exact.audit.errata import without_undershoot
from rss_exact.audit.grid import Point, grid

BLUE, ORANGE = "#0b62a4", "#c9510c"


class Embedded(NamedTuple):
    number: str
    caption: str
    source: str


def _panels(count: int, x: str, y: str) -> tuple[Figure, list[Any]]:
    figure = Figure(figsize=(7.2, 3.5), layout="constrained")
    panels = [figure.add_subplot(1, count, place + 1) for place in range(count)]
    for panel in panels:
        panel.set_xlabel(x)
        panel.grid(alpha=0.25)
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel(y)
    return figure, panels


def _steps(last: int, each: int = 4) -> list[Fraction]:
    return [Fraction(n, each) for n in range(last * each + 1)]


def _curve(panel: Any, xs: Sequence[Fraction], ys: Sequence[Any], label: str, **style: Any) -> None:
    panel.plot(list(map(float, xs)), list(map(float, ys)), label=label, **style)
    panel.legend(frameon=False, fontsize="small")


def typical() -> Figure:
    """β against the reorder point, for a short and a long lead time."""
    figure, panels = _panels(2, "s", "β")
    for panel, (b, d) in zip(panels, ((2, 1), (2, 6)), strict=True):
        panel.set(title=f"b = {b}, d = {d}", ylim=(0, 1.02))
        for q in (0, 2, 5, 20):
            _curve(panel, _steps(14), [fill_rate(b, d, s, q) for s in _steps(14)], f"q = {q}")
    return figure


def continuous_review() -> Figure:
    """R = 0. The paper's formula leaves out the undershoot, so it lies above the true limit."""
    figure, panels = _panels(2, "s", "β")
    for panel, q in zip(panels, (1, 4), strict=True):
        panel.set(title=f"d = 1, q = {q}", ylim=(0.2, 1.02))
        printed = [without_undershoot(1, s, q) for s in _steps(4)]
        _curve(panel, _steps(4), printed, "the paper's formula", color=ORANGE, linestyle="--")
        limit = [fill_rate(0, 1, s, q, digits=4) for s in _steps(4, 3)]
        _curve(panel, _steps(4, 3), limit, "the limit R → 0", color=BLUE)
        small = [fill_rate("0.1", 1, s, q, digits=4) for s in _steps(4, 2)]
        _curve(
            panel,
            _steps(4, 2),
            small,
            "b = 0.1, certified",
            color="black",
            linestyle="",
            marker=".",
        )
    return figure


def no_gap() -> Figure:
    """q = 0, the (R, S) system."""
    figure, (panel,) = _panels(1, "S", "β")
    for b, d in ((1, 1), (5, 1), (1, 5), (5, 5)):
        _curve(panel, _steps(18), [fill_rate(b, d, s, 0) for s in _steps(18)], f"b = {b}, d = {d}")
    return figure


def no_lead_time() -> Figure:
    """L = 0. A larger q may postpone an order by a whole period, so β can fall as q rises."""
    figure, (panel,) = _panels(1, "q", "β")
    for b, s in ((2, 2), (8, 4), (10, 4), (10, 1)):
        _curve(panel, _steps(20), [fill_rate(b, 0, s, q) for q in _steps(20)], f"b = {b}, s = {s}")
    return figure


def _scatter(panel: Any, points: list[Point], height: Callable[[Point], float]) -> None:
    for inside, colour, label in ((False, "#8a8f98", "(6.1) fails"), (True, BLUE, "(6.1) holds")):
        chosen = [p for p in points if p.meets_condition == inside]
        panel.scatter(
            [2 * p.q - 3 * p.b for p in chosen], list(map(height, chosen)), 4, colour, label=label
        )
    panel.legend(frameon=False, fontsize="small", loc="lower right", markerscale=2)


def errors() -> Figure:
    """The error of the approximation on the grid. The four rings refute the bound of 0.6."""
    figure, (middle, high) = _panels(2, "2q − 3b", "100 (β$_T$ − β)")
    middle.set_title("0.6 < β < 0.9")
    high.set_title("β > 0.9")
    _scatter(middle, [p for p in grid() if 0.6 < p.exact < 0.9], lambda p: p.error)
    _scatter(high, points := [p for p in grid() if p.exact > 0.9], lambda p: p.error)
    worse = [p for p in points if p.meets_condition and abs(p.error) > 0.6]
    high.scatter(
        [2 * p.q - 3 * p.b for p in worse], [p.error for p in worse], 40, "none", edgecolors=ORANGE
    )
    return figure


def relative_errors() -> Figure:
    """The same error for β > 0.9, relative to 1 − β."""
    figure, (panel,) = _panels(1, "2q − 3b", "100 (β$_T$ − β) / (1 − β)")
    _scatter(panel, [p for p in grid() if p.exact > 0.9], lambda p: p.relative_error)
    return figure


FIGURES = {
    "4.1": typical,
    "5.1": continuous_review,
    "5.2": no_gap,
    "5.3": no_lead_time,
    "6.1": errors,
    "7.1": relative_errors,
}


def png(number: str) -> bytes:
    image = BytesIO()
    FIGURES[number]().savefig(image, format="png", dpi=170, metadata={"Software": None})
    return image.getvalue()


def embedded() -> list[Embedded]:
    return [
        Embedded(
            number,
            draw.__doc__ or "",
            "data:image/png;base64," + base64.b64encode(png(number)).decode(),
        )
        for number, draw in FIGURES.items()
    ]
