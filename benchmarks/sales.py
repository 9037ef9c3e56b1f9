"""Time and memory of the commands on large sales files, and the replay's costs."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from basestock.tables import Table

from .timing import KITCHEN, ROOT, unpack, verdict

RELEASE = "1ac710e"  # which nothing may be slower than
BAKERY = ROOT / "data" / "bakery_daily_demand.csv"
WEEKLY = [
    "--period=week",
    *(f"--{name.replace('_', '-')}={value}" for name, value in KITCHEN.items()),
]
_TURNS = 3


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the process's peak
    answer: Any


def command(*arguments: object, source: Path = ROOT / "src") -> Run:
    words = [sys.executable, "-m", "basestock", *map(str, arguments), "--json"]
    environment = os.environ | {"PYTHONPATH": str(source)}
    start = time.perf_counter()
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
    ) as process:
        assert process.stdout
        output = process.stdout.read()
        peak = os.wait4(process.pid, 0)[2].ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Run(time.perf_counter() - start, peak, json.loads(output))


def write_log(file: Path, products: int, rows: int) -> None:
    generator = np.random.default_rng(0)
    minutes = np.sort(generator.integers(0, 728 * 24 * 60, rows))
    columns = {
        "date": (np.datetime64("2023-01-02T00:00") + minutes).astype(str),
        "sku": np.char.add("P", generator.integers(0, products, rows).astype(str)),
        "qty": generator.poisson(5, rows) + 1,
    }
    pd.DataFrame(columns).to_csv(file, index=False)


def log_of(folder: Path, products: int, rows: int) -> Path:
    file = folder / f"{products}_{rows}.csv"
    if not file.exists():
        with ProcessPoolExecutor(1) as pool:  # here, its memory would count as the command's
            pool.submit(write_log, file, products, rows).result()
    return file


def large_files(folder: Path) -> Table:
    rows = []
    for products, size, flags in [
        (1, 1_000_000, "--periods=8"),
        (4000, 500_000, "--by=sku --periods=8"),
        (4000, 500_000, "--by=sku --forecast"),
    ]:
        run = command("plan", log_of(folder, products, size), *WEEKLY, *flags.split())
        met = run.seconds <= 20 and run.megabytes <= 1000
        target = verdict("20 s, 1 GB", met) if products > 1 else ""
        measured = f"{run.seconds:.1f}", f"{run.megabytes:.0f}"
        rows.append([f"{products:,}", f"{size:,}", flags, *measured, target])
    return Table(["products", "rows", "flags", "seconds", "MB", "target"], rows)


def wide_files(folder: Path) -> Table:
    """Half a year of days, with a column for each product and perhaps another for its price."""
    rows = []
    for has_prices in (False, True):
        seconds = []
        for products in (1000, 3000):
            sold = np.random.default_rng(0).poisson(5, (182, products))
            table = pd.DataFrame(sold, pd.date_range("2024-01-01", periods=182)).add_prefix("good ")
            if has_prices:
                table = table.join(table.add_suffix(" price") * 0 + 25)
            table.to_csv(folder / "wide.csv", index_label="date")
            run = command("plan", folder / "wide.csv", "--column=all", *WEEKLY)
            assert len(run.answer["plans"]) == products
            seconds.append(run.seconds)
        ratio = seconds[1] / seconds[0]
        measured = [f"{value:.1f}" for value in (*seconds, ratio)]
        rows.append(["yes" if has_prices else "no", *measured, verdict("3", ratio <= 3)])
    return Table(["prices", "1,000 products", "3,000", "ratio", "target"], rows, "In seconds.")


def _median(runs: list[Run]) -> float:
    return statistics.median(run.seconds for run in runs)


def against_the_release(folder: Path) -> Table:
    if not unpack(RELEASE, folder, "src"):
        return Table([], [], f"Commit {RELEASE} is not in this checkout, so it was not timed.")
    catalogue = log_of(folder, 4000, 500_000)
    rows = []
    for name, words in [
        ("plan, 4,000 products", ["plan", catalogue, "--by=sku", "--forecast"]),
        ("backtest, the bakery", ["backtest", BAKERY, "--by=store,product"]),
    ]:
        words += [*WEEKLY, "--lead-time=3d"]
        old = []
        new = []
        for _ in range(_TURNS):
            old.append(command(*words, source=folder / "src"))
            new.append(command(*words))
        ratio = _median(old) / _median(new)
        memory = max(run.megabytes for run in new)
        measured = f"{_median(old):.1f}", f"{_median(new):.1f}", f"{ratio:.2f}", f"{memory:.0f}"
        rows.append([name, *measured, verdict("1, 1 GB", ratio >= 1 and memory <= 1e3)])
    return Table(["with --lead-time 3d", RELEASE, "now", "ratio", "MB", "target"], rows)


def with_lost_sales(folder: Path) -> Table:
    words = ["plan", log_of(folder, 4000, 500_000), "--by=sku", "--period=week", "--forecast"]
    rows = []
    for lead_time in ("3d", "2", "2.5"):
        flags = [*words, "--holding-cost=0.3", f"--lead-time={lead_time}"]
        waiting = command(*flags, "--shortage-cost=12").seconds
        leaving = command(*flags, "--lost-sale-cost=5").seconds
        ratio = leaving / waiting
        measured = f"{waiting:.1f}", f"{leaving:.1f}", f"{ratio:.2f}"
        rows.append([lead_time, *measured, verdict("2", ratio <= 2)])
    return Table(["lead time", "backlog", "lost sales", "ratio", "target"], rows)


def replays() -> Table:
    rules = "planner", "textbook", "paper", "forecast", "hindsight"
    rows = []
    for name, flag in [("yaz", "--column=all"), ("bakery", "--by=store,product")]:
        for lead_time in ("0", "3d", "1"):
            file = ROOT / "data" / f"{name}_daily_demand.csv"
            total = command("backtest", file, flag, *WEEKLY, f"--lead-time={lead_time}").answer[
                "total"
            ]
            shares = [f"{total[rule]['cost'] / total['fill_rate']['cost']:.3f}" for rule in rules]
            rows.append([name, lead_time, *shares])
    return Table(["sales", "lead time", *rules], rows, "Costs as a share of fill_rate's.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for measure in (against_the_release, large_files, wide_files, with_lost_sales):
            print("", measure(Path(scratch)), sep="\n", flush=True)
    print("", replays(), sep="\n")
