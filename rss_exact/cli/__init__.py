"""The command line. Exit codes: 0 fine, 1 false or out of tolerance, 2 bad input, 3 undecided."""

import atexit
import gc
import io
import os
import signal
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from threading import current_thread, main_thread

from rss_exact.cli.options import parse
from rss_exact.errors import BadInput


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # β on a console that lacks it
    if current_thread() is main_thread():
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads would only take memory
    return _reported(partial(_run, arguments))


def _run(arguments: Sequence[str] | None) -> int:
    options = parse(sys.argv[1:] if arguments is None else arguments)
    # Imported on demand, so that the numeric commands start without SymPy.
    module, function = options.handler.split(".")
    if module in ("proofs", "verification") and arguments is None:  # the process is ours
        # Terms are kept for good, so looking for garbage is in vain, above all at the end.
        gc.set_threshold(20_000_000)
        atexit.register(gc.freeze)
    command = partial(getattr(import_module(f"rss_exact.cli.{module}"), function), options)
    words = getattr(options, "words", ())
    if getattr(options, "files", None) or any(word.endswith(".py") for word in words):
        from rss_exact.system.supervisor import supervised

        return supervised(partial(_reported, command))
    return command()


def _reported(command: Callable[[], int]) -> int:
    """The exit code. What goes wrong is told in one line."""
    try:
        code = command()
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (BadInput, OSError) as failure:
        named = isinstance(failure, OSError) and failure.filename
        cause = f"{named}: {getattr(failure, 'strerror', '')}" if named else failure
        print(f"rss-exact: {cause}", file=sys.stderr)
        return 2
    except MemoryError:
        print("rss-exact: there is not enough memory for this input", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("rss-exact: interrupted", file=sys.stderr)
        return 130
    return code
