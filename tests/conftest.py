import atexit
import gc
import json
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from rss_exact.cli import main
from rss_exact.proof.theory import paper

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refuses(self, *causes):
        """Exit code 2 and one line that names the cause."""
        one_line = self.code == 2 and self.err.count("\n") == 1
        return one_line and all(cause in self.err for cause in causes)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder. The first argument is split at its spaces."""
    monkeypatch.chdir(tmp_path)

    def run(words, *more):
        return Outcome(main([*words.split(), *map(str, more)]), *capsys.readouterr())

    return run


# Terms are kept for good, so looking for garbage among them would take a third of the time.
gc.set_threshold(1_000_000)
atexit.register(gc.freeze)


@pytest.fixture(scope="session")
def proved_paper():
    """A command on a file runs in a copy of this process, which then has the lemmas at hand."""
    for claim in paper().claims.values():
        claim.outcome()


@pytest.fixture(autouse=True)
def lemmas_for_files(request):
    if "cli" in request.fixturenames and request.path.parent.name not in ("tables", "planning"):
        request.getfixturevalue("proved_paper")
