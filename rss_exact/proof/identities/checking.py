"""`check` within a time limit. Only a process can be stopped within a long integer operation."""

import atexit
import json
import os
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from threading import Lock, Thread
from time import monotonic
from typing import Any

from rss_exact.errors import BadInput
from rss_exact.numeric.inputs import exact, within
from rss_exact.proof.findings import Checked, Counterexample

TIME_LIMIT = 20
START_UP = 60  # seconds for loading and for reading the statement, which the limit leaves out
MOST_QUESTIONS = 200  # for one process, whose caches grow


class _Worker:
    """A new interpreter on every platform, so the caller's main module is never run again."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "rss_exact.proof.identities.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path[1:]))},
        )
        self.owner, self.asked, self.answers = os.getpid(), 0, SimpleQueue[bytes]()
        Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        assert self.process.stdout
        with self.process.stdout as lines:
            for line in lines:
                self.answers.put(line)
        self.answers.put(b"")

    def ask(self, *question: object) -> None:
        assert self.process.stdin
        self.asked += 1
        with suppress(OSError):
            self.process.stdin.write(json.dumps(question).encode() + b"\n")
            self.process.stdin.flush()

    def answer(self, seconds: float) -> tuple[Checked, bool]:
        """And whether it is the last."""
        if not (line := self.answers.get(timeout=max(seconds, 0))):
            raise EOFError
        is_final, found = json.loads(line)
        if "refused" in found:
            raise BadInput(found["refused"])
        point = found.pop("counterexample")
        return Checked(**found, counterexample=point and Counterexample(**point)), is_final

    def stop(self) -> None:
        if self.owner == os.getpid():
            self.process.kill()
            self.process.wait()
            with suppress(OSError):
                assert self.process.stdin
                self.process.stdin.close()


_idle: list[_Worker] = []
_lock = Lock()


def _worker() -> _Worker:
    with _lock:
        _idle[:] = [x for x in _idle if x.owner == os.getpid() and x.process.poll() is None]
        return _idle.pop() if _idle else _Worker()


@atexit.register
def _stop_all() -> None:
    for worker in _idle:
        worker.stop()


def check(
    text: Any,
    where: Any = (),
    time_limit: float = TIME_LIMIT,
    *,
    model: bool = False,
) -> Checked:
    """Prove or refute 'LHS == RHS', or an inequality. Past `time_limit` seconds it is "undecided".

    Symbols are positive reals, and b, i, j, k, m, n positive integers; `where` changes that. With
    `model`, the names `beta`, `ET`, `alpha(j)`, `S` and the like are the model's quantities.
    A SymPy relation takes SymPy conditions, and its symbols have just their own assumptions.

    >>> check("F(a, x) - F(a + 1, x) == f(a + 1, x)").verdict
    'proved'
    """
    seconds = float(within(exact(time_limit, "the time limit"), "the time limit", 0, 10**6))
    clauses = list(where) if isinstance(where, Iterable) and not isinstance(where, str) else [where]
    if not isinstance(text, str):
        from rss_exact.proof.identities.relations import check_relation  # it loads SymPy

        return check_relation(text, clauses, seconds)
    if not all(isinstance(part, str) for part in clauses):
        raise BadInput("the conditions of a typed statement are given as text")
    text = " ".join(text.split())
    worker, found, reusable = _worker(), Checked("undecided", text), False
    try:
        worker.ask(text, clauses, bool(model))
        found, _ = worker.answer(START_UP)
        if not seconds:
            raise Empty
        deadline = monotonic() + seconds
        while not reusable:
            found, reusable = worker.answer(deadline - monotonic())
    except BadInput:
        reusable = True
        raise
    except Empty:
        found.reason = found.reason or f"no answer within the time limit of {seconds:g} s"
    except EOFError:
        found.reason = "the search ended without an answer"
    finally:
        if reusable and worker.asked < MOST_QUESTIONS:
            _idle.append(worker)
        else:
            worker.stop()
    found.typeset = partial(_typeset, text, clauses, bool(model))
    return found


def _typeset(text: str, where: list[str], in_model: bool) -> str:
    from rss_exact.proof.identities.relations import typeset

    return typeset(text, where, in_model)
