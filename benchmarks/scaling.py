"""Time and memory of reference models, long horizons, pricing, hopeless work and the notebooks."""

import tempfile
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
from scipy import stats

from basestock import Model, expected_cost, power, solve
from basestock.paper.examples import COSTS, EXAMPLES
from basestock.tables import Table
from tools.execute import execute
from tools.notebooks import NOTEBOOKS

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


def pricing() -> Table:
    """`expected_cost` on the optimal levels, beside the policy's own method."""
    models: dict[str, dict[str, Any]] = {
        "gamma(2, scale=10)": {"demand": stats.gamma(2, scale=10)},
        "poisson(6)": {"demand": stats.poisson(6)},
        "poisson(6), L = 1.5": {"demand": stats.poisson(6), "lead_time": 1.5},
        "norm(100, 42), K = 2,000": {"demand": stats.norm(100, 42), "order_cost": 2000},
    }
    rows = []
    for name, options in models.items():
        arguments: dict[str, Any] = {**COSTS, **options}
        policy = solve(Model(**arguments), 52)
        own, _ = timed(policy.expected_cost, 0)
        price = partial(expected_cost, reorder_points=policy.reorder_points)
        given, _ = timed(price, policy.model, policy.levels)
        times = f"{own * 1e3:.1f}", f"{given * 1e3:.1f}", f"{given / own:.2f}"
        rows.append([name, *times, verdict("2x", given <= 2 * own)])
    return Table(["52 periods", "method, ms", "function, ms", "ratio", "target"], rows)


def _outcome(demand: Any, pattern: Callable[..., Any]) -> str:
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            solve(Model(**COSTS, demand=demand, pattern=pattern), 12).expected_cost(0)
        except ValueError:
            return "refused"
    return "warned" if caught else "solved"


def hopeless_work() -> Table:
    models = {
        "gamma(0.001)": (stats.gamma(0.001), power(1)),
        "poisson(1e18)": (stats.poisson(1e18), power(1)),
        "round(t, 3)": (stats.uniform(0, 10), lambda t: round(t, 3)),
        "round(t, 4)": (stats.uniform(0, 10), lambda t: round(t, 4)),
        "round(t, 5)": (stats.uniform(0, 10), lambda t: round(t, 5)),
    }
    rows = []
    for name, given in models.items():
        seconds, outcome = timed(_outcome, *given, repeats=1)
        memory = peak_megabytes(_outcome, *given)
        target = verdict("10 s, 1 GB", seconds <= 10 and memory <= 1000)
        rows.append([name, outcome, f"{seconds:.1f}", f"{memory:.0f}", target])
    return Table(["model", "outcome", "s", "MB", "target"], rows)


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
        print("", pricing(), hopeless_work(), sep="\n\n", flush=True)
        print("", notebooks(Path(scratch)), sep="\n\n")
