"""The time of `make replicate`, in turns with an earlier commit's, on this environment."""

import compileall
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from basestock.tables import Table

from .timing import ROOT, timed, unpack, verdict

EARLIER = "61ecde4"
MOST = 0.7  # of its time
_PARTS = ["data", "figures", "notebooks", "src", "tools"]
_TURNS = 3


def replicate(checkout: Path) -> None:
    environment = {name: value for name, value in os.environ.items() if "MAKE" not in name}
    environment["PYTHONPATH"] = str(checkout / "src")  # which the earlier Makefile does not set
    command = ["make", "replicate", "ACTIVE=1", f"PYTHON={shlex.quote(sys.executable)}"]
    subprocess.run(command, cwd=checkout, env=environment, check=True, stdout=subprocess.DEVNULL)


def side_by_side(scratch: Path) -> Table:
    """Both run in copies, so that this checkout's figures and site stay as they are."""
    earlier = scratch / "earlier"
    if not unpack(EARLIER, earlier, "Makefile", *_PARTS):
        return Table([], [], f"Commit {EARLIER} is not in this checkout, so it was not timed.")
    now = scratch / "now"
    for part in _PARTS:
        shutil.copytree(ROOT / part, now / part)
    shutil.copy(ROOT / "Makefile", now)
    compileall.compile_dir(scratch, quiet=1)
    rows = []
    shares = []
    for turn in range(1, _TURNS + 1):
        old, _ = timed(replicate, earlier, repeats=1)
        new, _ = timed(replicate, now, repeats=1)
        shares.append(new / old)
        rows.append([turn, f"{old:.1f}", f"{new:.1f}", f"{new / old:.0%}"])
    share = statistics.median(shares)
    caption = f"The median is {share:.0%}. {verdict(f'At most {MOST:.0%}', share <= MOST)}"
    return Table(["make replicate, turn", f"{EARLIER}, s", "now, s", "share"], rows, caption)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print("", side_by_side(Path(folder)), sep="\n")
