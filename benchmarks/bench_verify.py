"""`rss-exact verify` against the release 1b6d51b, start-up included."""

import subprocess
import sys
from functools import partial

from release import ROOT, unpacked
from timing import side_by_side

if __name__ == "__main__":
    command = [sys.executable, "-m", "rss_exact", "verify"]
    run = partial(subprocess.run, command, check=True, capture_output=True)
    with unpacked("1b6d51b") as old:
        ours, theirs = side_by_side(partial(run, cwd=ROOT), partial(run, cwd=old), rounds=3)
    print(f"verify: {ours:.1f} s, which is {ours / theirs:.2f} of the time of 1b6d51b")
