"""A function of each row, on all cores and in order."""

from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from time import monotonic
from typing import Any, TypeVar

from rss_exact.cases.rows import Cases, Row
from rss_exact.errors import BadInput
from rss_exact.system.jobs import in_order, progress_bar
from rss_exact.values import quantities

Result = TypeVar("Result")
BLOCK = 400  # rows with an integer b that share their work
QUICK = 0.001  # seconds for a row
SLOW_BLOCK = 6  # of any other rows


def for_each_row(
    function: Callable[[Row, dict], Result], cases: Cases
) -> Iterator[tuple[Row, Result | None]]:
    """The function also gets a memo that neighbouring rows share. A bad row has no result, and
    goes into `cases.bad`; unless the job is to keep going, they are all refused at the end."""
    waiting: deque[list[Row]] = deque()

    def blocks() -> Iterator[list[Row]]:
        started = monotonic()
        for row in cases.rows:
            size = SLOW_BLOCK
            if row.case and not row.target and quantities.has_weights(row.case):
                size = BLOCK // (1 + int(row.case.b) // 20)
            # Quick rows are computed while the file is read. A bad row does not wait for slow ones.
            if size == SLOW_BLOCK or monotonic() - started > 1 + QUICK * row.number:
                cases.check_the_rest()
            waiting.append([row, *islice(cases.rows, min(size, cases.size // 16))])
            yield waiting[-1]

    with progress_bar(cases.size, "rows") as bar:
        for outcomes in in_order(partial(_block, function), blocks()):
            for row, (result, fault) in zip(waiting.popleft(), outcomes, strict=True):
                if fault:
                    cases.bad.add(row.number, fault)
                if cases.keep_going or not cases.bad.count:
                    yield row._replace(fault=fault), result
            bar.update(len(outcomes))
    if not cases.keep_going:
        cases.bad.refuse_any()


def _block(function: Callable[[Row, dict], Any], rows: list[Row]) -> list[tuple[Any, str | None]]:
    memo: dict = {}
    outcomes: list[tuple[Any, str | None]] = []
    for row in rows:
        try:
            outcomes.append((None if row.fault else function(row, memo), row.fault))
        except BadInput as failure:
            outcomes.append((None, str(failure)))
        if len(memo) > 5 * BLOCK or row.case and row.case.b > BLOCK:
            memo.clear()
    return outcomes
