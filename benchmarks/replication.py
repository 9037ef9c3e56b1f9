"""The time of `make replicate`, in turns with as many kernels that do next to nothing."""

import compileall
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import nbformat

from basestock.tables import Table
from tools.execute import execute, in_parallel
from tools.notebooks import NOTEBOOKS, NotebookError

from .scaling import BARE_NOTEBOOK
from .timing import ROOT, timed

_PARTS = ["data", "figures", "notebooks", "src", "tools"]
_TURNS = 3


def replicate(checkout: Path) -> None:
    environment = {name: value for name, value in os.environ.items() if "MAKE" not in name}
    command = ["make", "replicate", "ACTIVE=1", f"PYTHON={shlex.quote(sys.executable)}"]
    subprocess.run(command, cwd=checkout, env=environment, check=True, stdout=subprocess.DEVNULL)


def kernels(code: str, scratch: Path) -> None:
    """Run some code in as many kernels as there are notebooks, two at a time as they are."""
    path = scratch / "bare.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), path)
    jobs = {name: partial(execute, path, scratch) for name in NOTEBOOKS}
    with in_parallel(jobs, quiet=True) as outcomes:
        for _, outcome in outcomes:
            if isinstance(outcome, NotebookError):
                raise outcome


def side_by_side(scratch: Path) -> Table:
    """It runs in a copy, so that this checkout's figures and site stay as they are."""
    checkout = scratch / "checkout"
    for part in _PARTS:
        shutil.copytree(ROOT / part, checkout / part)
    shutil.copy(ROOT / "Makefile", checkout)
    compileall.compile_dir(checkout, quiet=1)
    work = {
        "make replicate": partial(replicate, checkout),
        f"{len(NOTEBOOKS)} bare kernels": partial(kernels, "pass", scratch),
        f"{len(NOTEBOOKS)} that import and plot": partial(kernels, BARE_NOTEBOOK, scratch),
    }
    turns = [[timed(each, repeats=1)[0] for each in work.values()] for _ in range(_TURNS)]
    seconds = [statistics.median(times) for times in zip(*turns, strict=True)]
    rows = [
        [name, f"{time:.1f}", f"{seconds[0] / time:.1f}"]
        for name, time in zip(work, seconds, strict=True)
    ]
    return Table(["work", "s", "make replicate over it"], rows, f"Medians of {_TURNS} turns.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print("", side_by_side(Path(folder)), sep="\n")
