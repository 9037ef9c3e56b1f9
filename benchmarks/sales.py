"""Time and memory of the commands on large sales files, and the replay's costs."""

import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from basestock.history.replay.rules import MEANINGS as RULES
from basestock.tables import Table

from .timing import KITCHEN, ROOT, verdict

WEEKLY = [
    "--period=week",
    *(f"--{name.replace('_', '-')}={value}" for name, value in KITCHEN.items()),
]


def command(*arguments: object) -> tuple[float, float, Any]:
    """The seconds and peak megabytes of a whole process, and its JSON."""
    start, words = (
        time.perf_counter(),
        [sys.executable, "-m", "basestock", *map(str, arguments), "--json"],
    )
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        answer = json.load(process.stdout)
        peak = os.wait4(process.pid, 0)[2].ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return time.perf_counter() - start, peak, answer


def write_log(file: Path, products: int, rows: int) -> None:
    generator = np.random.default_rng(0)
    minutes = np.sort(generator.integers(0, 728 * 24 * 60, rows))
    columns = {
        "date": (np.datetime64("2023-01-02T00:00") + minutes).astype(str),
        "sku": np.char.add("P", generator.integers(0, products, rows).astype(str)),
        "qty": generator.poisson(5, rows) + 1,
    }
    pd.DataFrame(columns).to_csv(file, index=False)


def large_files(file: Path) -> Table:
    rows = []
    for products, size, flags in [
        (1, 100_000, "--periods=8"),
        (1, 1_000_000, "--periods=8"),
        (1000, 125_000, "--by=sku --periods=8"),
        (4000, 500_000, "--by=sku --periods=8"),
        (4000, 500_000, "--by=sku --forecast"),
        (4000, 500_000, "--by=sku --forecast --lead-time=3d"),
    ]:
        with ProcessPoolExecutor(1) as pool:  # here, its memory would count as the command's
            pool.submit(write_log, file, products, size).result()
        seconds, memory, answer = command("plan", file, *WEEKLY, *flags.split())
        met = seconds <= 20 and memory <= 1000 and len(answer.get("plans", [])) == products
        target = verdict("20 s, 1 GB", met) if products == 4000 else ""
        rows.append(
            [f"{products:,}", f"{size:,}", flags, f"{seconds:.1f}", f"{memory:.0f}", target]
        )
    return Table(["products", "rows", "flags", "seconds", "MB", "target"], rows)


def replays() -> Table:
    rows = []
    for name, flag, targets in [
        ("yaz", "--column=all", (0.93, 0.96)),
        ("bakery", "--by=store,product", (0.88, 0.88)),
    ]:
        for lead_time, target in enumerate(targets):
            file = ROOT / "data" / f"{name}_daily_demand.csv"
            seconds, _, answer = command(
                "backtest", file, flag, *WEEKLY, f"--lead-time={lead_time}"
            )
            costs = {rule: score["cost"] for rule, score in answer["total"].items()}
            shares = [f"{cost / costs['planner']:.3f}" for cost in costs.values()]
            met = costs["forecast"] <= target * costs["planner"] and seconds <= 30
            rows.append(
                [name, lead_time, *shares, f"{seconds:.1f}", verdict(f"{target}, 30 s", met)]
            )
    return Table(["sales", "lead time", *RULES, "seconds", "target"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print("", large_files(Path(scratch) / "sales.csv"), replays(), sep="\n\n")
