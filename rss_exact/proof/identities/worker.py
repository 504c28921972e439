"""The process in which `check` runs: it reads questions and writes answers, a JSON line each."""

import gc
import json
import os
import signal
import sys
from dataclasses import asdict
from queue import SimpleQueue
from threading import Thread

from rss_exact.errors import BadInput
from rss_exact.proof.findings import Checked
from rss_exact.proof.identities.decision import decide, undecided
from rss_exact.proof.identities.hypotheses import identity
from rss_exact.proof.kernel.terms import Rejected
from rss_exact.proof.theory import paper


def _send(message: dict, is_final: bool = True) -> None:
    print(json.dumps([is_final, message]), flush=True)


def _so_far(found: Checked) -> None:
    _send(asdict(found), is_final=False)


def _answer(text: str, where: list[str], in_model: bool) -> None:
    """First the statement as it was read, which stands if time runs out; then the verdict."""
    try:
        _so_far(found := undecided(text, typed := identity(text, where, in_model)))
        try:
            found = decide(text, typed, _so_far)
        except BadInput:
            raise
        except Rejected as failure:
            found.reason = f"no rule applies: {failure}"
        except Exception as failure:  # a search that breaks down has shown nothing
            found.reason = f"the search failed: {type(failure).__name__}"
        _send(asdict(found))
    except (BadInput, Rejected) as failure:
        _send({"refused": str(failure)})


def _listen(asked: SimpleQueue) -> None:
    for line in sys.stdin:
        asked.put(json.loads(line))
    os._exit(0)  # the caller has gone


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(1_000_000, 10**9)  # terms are kept for good, so survivors get no second look
    paper()
    Thread(target=_listen, args=(asked := SimpleQueue[list](),), daemon=True).start()
    while True:
        _answer(*asked.get())


if __name__ == "__main__":
    main()
