"""Writing a file whole, or not at all."""

import io
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from rss_exact.errors import BadInput


def would_overwrite(path: str | None, source: str) -> bool:
    return bool(path and os.path.exists(path) and os.path.samefile(path, source))


def _descriptor(path: str | Path) -> int | None:
    """The open stream that a name such as /dev/stdout stands for. Opening would erase it."""
    name = os.path.abspath(path)
    for _ in range(8):
        name = os.path.join(os.path.realpath(os.path.dirname(name)), os.path.basename(name))
        if found := re.fullmatch(rf"/(?:dev|proc/{os.getpid()}(?:/task/\d+)?)/fd/(\d+)", name):
            return int(found[1])
        if not os.path.islink(name):
            break
        name = os.path.join(os.path.dirname(name), os.readlink(name))
    return None


@contextmanager
def writing(path: str | Path | None, binary: bool = False) -> Iterator[IO[Any]]:
    """A stream whose content replaces the file once the block has ended well; None is stdout."""
    if path is None or path == "-":
        if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
            sys.stdout.reconfigure(encoding="utf-8", newline="")  # `> FILE` is as `-o FILE`
        yield sys.stdout
        return
    kind = "b" if binary else ""
    text: dict[str, Any] = {} if binary else {"encoding": "utf-8", "newline": ""}
    if os.path.isdir(path):
        raise BadInput(f"{path} is a folder")
    descriptor = _descriptor(path)
    if descriptor or os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
        sys.stdout.flush()
        with open(os.dup(descriptor) if descriptor else path, f"w{kind}", **text) as stream:
            yield stream
        return
    target = Path(path).resolve()
    if not target.parent.is_dir():
        raise BadInput(f"cannot write {path}: its folder does not exist")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise BadInput(f"cannot write {path}: permission denied")
    # The draft has no name, so even a process that is killed leaves nothing behind.
    with tempfile.TemporaryFile(f"w+{kind}", dir=target.parent, **text) as draft:
        yield draft
        draft.seek(0)
        finished = target.with_name(f".{target.name}.{os.getpid()}")
        try:
            with finished.open(f"x{kind}", **text) as copy:
                shutil.copyfileobj(draft, copy)
                copy.flush()
                os.fsync(copy.fileno())
            if target.exists():
                shutil.copymode(target, finished)
            finished.replace(target)
        finally:
            finished.unlink(missing_ok=True)
