"""Time and memory of the reference models, long horizons and the notebooks."""

import tempfile
from pathlib import Path

import nbformat
import numpy as np

from basestock.paper.examples import EXAMPLES
from basestock.tables import Table
from tools.execute import NOTEBOOKS, execute

from .timing import REFERENCE, peak_megabytes, set_up_and_solve, timed, verdict

BARE_NOTEBOOK = """import numpy, matplotlib.pyplot as plt
from scipy import integrate, optimize, stats
plt.plot([0, 1])
plt.show()"""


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
        print("", notebooks(Path(scratch)), sep="\n\n")
