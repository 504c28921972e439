"""β for a non-integer b: how its cost grows."""

from functools import partial

from timing import moved, peak_memory, side_by_side

from rss_exact import fill_rate

SHAPES = ["2.001", "0.2001", "0.02", "0.002", "0.0002", "0.00002", "0.000002"]
LADDERS = [
    *([(b, "1.3", 6, 10**n) for n in range(10)] for b in ("0.000001", "0.2", "2.001")),
    [("800.5", "400", 1200, 10**n) for n in range(10)],
    *([(b, "1.3", 6, q) for b in SHAPES] for q in (3, 25, 1000)),
]


def one(b: str, d: str, s: int, q: int) -> None:
    fill_rate(b, d, moved(s), q, 30)


if __name__ == "__main__":
    points = [("0.2", "1.3", 25, 25), ("0.2", "1.3", 25, 250), ("0.02", "1.3", 25, 25)]
    base, larger_q, smaller_b = side_by_side(*(partial(one, *point) for point in points))
    print(f"{points[0]}: {base * 1e3:.0f} ms")
    print(f"ten times q: time × {larger_q / base:.2f}; a tenth of b: × {smaller_b / base:.2f}")
    for ladder in LADDERS:
        times = side_by_side(*(partial(one, *point) for point in ladder), rounds=2)
        print(f"{ladder[0]} to {ladder[-1]}, ms:", *(f"{time * 1e3:.1f}" for time in times))
        print(
            "  each over the one before:",
            *(f"{y / x:.1f}" for x, y in zip(times, times[1:], strict=False)),
        )
    memory = peak_memory("rss_exact.mean_backlog(0, '0.03', '0.001', 30, 30)")
    print(f"peak memory at b = 0: {memory:.0f} MB")
