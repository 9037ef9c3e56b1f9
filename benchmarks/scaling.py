"""Time and memory of the reference models, long horizons, large files and the notebooks."""

import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
import numpy as np

from basestock.history import plan
from basestock.paper.examples import COSTS, EXAMPLES
from basestock.tables import Table
from tools.execute import NOTEBOOKS, execute

from .timing import REFERENCE, set_up_and_solve, timed, verdict

BARE_NOTEBOOK = """import numpy, matplotlib.pyplot as plt
from scipy import integrate, optimize, stats
plt.plot([0, 1])
plt.show()"""


def peak_megabytes(work: Callable[..., Any], *args: Any) -> float:
    tracemalloc.start()
    work(*args)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def reference_models() -> Table:
    rows = []
    for case in REFERENCE:
        periods = len(case["levels"])
        seconds, policy = timed(set_up_and_solve, case, periods)
        memory = peak_megabytes(set_up_and_solve, case, periods)
        error = abs(policy.levels / case["levels"] - 1).max()
        target = verdict("100 ms, 100 MB", seconds <= 0.1 and memory <= 100)
        rows.append([case["name"], f"{seconds * 1e3:.1f}", f"{memory:.1f}", f"{error:.0e}", target])
    return Table(["model", "ms", "MB", "error", "target"], rows)


def long_horizons() -> Table:
    rows = []
    for case in REFERENCE[:4]:
        short, long = (timed(set_up_and_solve, case, periods)[0] for periods in (12, 10_000))
        times = f"{short * 1e3:.1f}", f"{long * 1e3:.1f}", f"{long / short:.2f}"
        rows.append([case["name"], *times, verdict("3x", long <= 3 * short)])
    return Table(["model", "12 periods, ms", "10,000 periods, ms", "ratio", "target"], rows)


def large_files(folder: Path) -> Table:
    rows, file, generator = [], folder / "sales.csv", np.random.default_rng(0)
    weekly = partial(plan, file, **COSTS, periods=8, period="week")  # type: ignore[arg-type]
    for size in (100_000, 1_000_000):
        minutes = generator.integers(0, 3650 * 24 * 60, size)
        times = (np.datetime64("2015-01-01T00:00") + minutes).astype(str)
        lines = map("{},{}\n".format, times, generator.poisson(3, size))
        file.write_text("date,sold\n" + "".join(lines))
        rows.append(
            [f"{size:,}", f"{timed(weekly, repeats=3)[0]:.2f}", f"{peak_megabytes(weekly):.0f}"]
        )
    return Table(["rows of sales", "seconds", "MB"], rows)


def notebooks(folder: Path) -> Table:
    bare, cell = folder / "bare.ipynb", nbformat.v4.new_code_cell(BARE_NOTEBOOK)
    nbformat.write(
        nbformat.v4.new_notebook(cells=[cell], metadata={"language_info": {"name": "python"}}), bare
    )
    turns = [
        [timed(execute, path, folder, repeats=1)[0] for path in (NOTEBOOKS[section], bare)]
        for section in 3 * list(EXAMPLES)
    ]
    ours, baseline = np.sum(turns, axis=0) / 3
    row = (
        f"{ours:.1f}",
        f"{baseline:.1f}",
        f"{ours / baseline:.2f}",
        verdict("1.5x", ours <= 1.5 * baseline),
    )
    return Table(["four examples, s", "four bare notebooks, s", "ratio", "target"], [row])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print("", reference_models(), long_horizons(), sep="\n\n", flush=True)
        print("", large_files(Path(scratch)), notebooks(Path(scratch)), sep="\n\n")
