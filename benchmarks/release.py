"""A release, unpacked from git, as a baseline."""

import io
import subprocess
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]


@contextmanager
def unpacked(revision: str = "d3546f3") -> Iterator[Path]:
    """A folder from which `python` imports that revision of rss_exact."""
    archive = subprocess.check_output(["git", "archive", revision], cwd=ROOT)
    with TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        Path(folder, "derivations").rename(Path(folder, "rss_exact", "derivations"))
        yield Path(folder)
