"""Known demand, written in random layouts, languages and spellings, with other columns beside it.

A file must give the right figures or a refusal, and never other figures.
"""

import csv
import io
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from datetime import date, timedelta
from math import isclose
from pathlib import Path
from random import Random
from statistics import mean, stdev
from tempfile import TemporaryDirectory
from typing import NamedTuple

from babel.dates import format_date

from fuzz.statements import listed
from rss_exact.cli import main

Table = list[list[str]]
LANGUAGES = listed("en; en; en; de; fr; es; pt; it; nl; pl; sv; da; fi; cs; hu; ro; tr; ru; el; ja")
ITEMS = listed("bolt; nut M8; 70011; A-17; washer; LED; gasket 2; Schraube; 0042; tuerca")
MONEY = listed("Price; Unit cost; Revenue; Amount; Sales $; Value (EUR); Net sales €")
COMMAND = "reorder-point --digits 2 --review 1 --lead-time 2 --q 30 --target 0.9 --history"


class Calendar(NamedTuple):
    unit: str
    texts: list[str]
    years: list[str] | None  # if they have a column of their own
    has_dates: bool


def calendar(random: Random) -> Calendar:
    unit, size = random.choice(["week", "month"]), random.randint(3, 30)
    language = random.choice(LANGUAGES)
    year = random.randint(2015, 2026)
    days: list[date]
    if unit == "week":
        days = [date.fromisocalendar(year, random.randint(1, 52), 1)]
        days += [days[0] + timedelta(7 * n) for n in range(1, size)]
        whole = "%G-W%V; %G%V; W%V %G; %Y-%m-%d; %d.%m.%Y; %d %b %Y"
        bare = "W%V; %V; KW %V; Week %V"
    else:
        start = 12 * year + random.randrange(12)
        days = [date(n // 12, n % 12 + 1, 1) for n in range(start, start + size)]
        whole, bare = "%Y-%m; %Y%m; %m/%Y; %Y-%m-%d; LLL y; LLLL y; LLL-yy", "LLL; LLLL; %m"
    is_whole = random.random() < 0.6
    form = random.choice(listed(whole if is_whole else bare))
    if language == "ja" and "y" in form and "%" not in form:
        form = "y年M月"
    texts = [
        day.strftime(form) if "%" in form else format_date(day, form, language) for day in days
    ]
    has_years = not is_whole and (random.random() < 0.6 or len({*texts}) < size)
    years = [day.strftime("%G" if unit == "week" else "%Y") for day in days]
    return Calendar(unit, texts, years if has_years else None, "%d" in form)


def _lines(random: Random, periods: Calendar, sold: dict[str, list[int]]) -> Table:
    heading = random.choice([periods.unit.title(), "Date" if periods.has_dates else "Period"])
    table = [[random.choice(listed("SKU; Item; Product; Product name")), heading, "Year"]]
    table[0].append(random.choice(listed("Quantity; Qty; Units sold; Demand; Qty (pcs)")))
    for n, text in enumerate(periods.texts):
        for item, amounts in sold.items():
            first = random.randint(0, amounts[n]) if random.random() < 0.2 else amounts[n]
            parts = [first, amounts[n] - first][: 1 + (first < amounts[n])]
            table += [
                [item, text, periods.years[n] if periods.years else "", str(x)] for x in parts
            ]
    return table


def _down(random: Random, periods: Calendar, sold: dict[str, list[int]]) -> Table:
    heading = random.choice([periods.unit.title(), "Date" if periods.has_dates else "Period"])
    years = periods.years or [""] * len(periods.texts)
    rows = [[x, years[n], *(str(y[n]) for y in sold.values())] for n, x in enumerate(periods.texts)]
    return [[heading, "Year", *sold], *rows[:: random.choice([1, 1, -1])]]


def _across(random: Random, periods: Calendar, sold: dict[str, list[int]]) -> Table:
    heading = random.choice(listed("SKU; Item; Artikel; Producto"))
    if not periods.years:
        way = random.choice([1, 1, -1])
        rows = ([item, *map(str, amounts[::way])] for item, amounts in sold.items())
        return [[heading, *periods.texts[::way]], *rows]
    # A row for each item and year, under each period that occurs, in the order of the year.
    new_year = next((n for n, year in enumerate(periods.years) if year != periods.years[0]), 0)
    texts = [*dict.fromkeys(periods.texts[new_year:] + periods.texts[:new_year])]
    table = [[heading, "Year", *texts]]
    for item, amounts in sold.items():
        cells = dict(zip(zip(periods.years, periods.texts, strict=True), amounts, strict=True))
        for year in dict.fromkeys(periods.years):
            table.append([item, year, *(str(cells.get((year, text), "")) for text in texts)])
    return table


def written(random: Random, periods: Calendar, sold: dict[str, list[int]]) -> Table:
    layout: Callable[..., Table] = random.choice([_lines, _down, _across])
    columns = [x for x in zip(*layout(random, periods, sold), strict=True) if any(x[1:])]
    size, extra = len(columns[0]) - 1, []
    if random.random() < 0.5:
        extra.append(
            (random.choice(MONEY), *(f"{random.uniform(1, 900):.2f}" for _ in range(size)))
        )
    if random.random() < 0.4:
        start = random.choice([0, 1])
        extra.append(
            (random.choice(["", "ID", "No", "Row"]), *map(str, range(start, start + size)))
        )
    for column in extra:
        columns.insert(random.choice([0, len(columns)]), column)
    if layout is not _across and random.random() < 0.5:
        random.shuffle(columns)
    return [list(row) for row in zip(*columns, strict=True)]


def hunt(random: Random) -> tuple[str, str | None]:
    periods = calendar(random)
    items = random.sample(ITEMS, random.randint(1, 3))
    sold = {item: [random.randint(1, 60) for _ in periods.texts] for item in items}
    table = written(random, periods, sold)
    flags = ["--period", periods.unit] * (periods.has_dates or random.random() < 0.5)
    with TemporaryDirectory() as folder:
        with (path := Path(folder, "sales.csv")).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=random.choice(",,;\t")).writerows(table)
        with redirect_stdout(out := io.StringIO()), redirect_stderr(err := io.StringIO()):
            code = main([*COMMAND.split(), str(path), *flags])
    if code == 2 and not out.getvalue():
        return "refused", None
    found = {x["item"]: x for x in csv.DictReader(io.StringIO(out.getvalue()))}
    if "item 'ID'" in err.getvalue() and len(table) == len(sold) + 1:  # each item's own number
        found = dict(zip(sold, found.values(), strict=False))
    if found.keys() == sold.keys() and all(_is_right(found[x], sold[x]) for x in sold):
        return "read", None
    return "misread", "\n".join([*map(",".join, table[:5]), f"{flags}", err.getvalue()])


def _is_right(row: dict[str, str], amounts: list[int]) -> bool:
    right = {"periods": len(amounts), "mean": mean(amounts), "sd": stdev(amounts)}
    return all(isclose(float(row[name]), value, rel_tol=1e-6) for name, value in right.items())
