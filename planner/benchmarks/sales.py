"""Time and memory of the commands on large sales files, and the replay's costs."""

import json
import os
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

from .targets import ROOT, verdict

BAKERY = ROOT / "data" / "bakery_daily_demand.csv"
KITCHEN = {"purchase_cost": 8, "holding_cost": 0.3, "shortage_cost": 12, "discount": 0.995}
WEEKLY = [
    "--period=week",
    *(f"--{name.replace('_', '-')}={value}" for name, value in KITCHEN.items()),
]


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the process's peak
    answer: Any


def command(*arguments: object) -> Run:
    words = [sys.executable, "-m", "basestock", *map(str, arguments), "--json"]
    start = time.perf_counter()
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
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
        (1, 1_000_000, "--periods=8 --no-forecast"),
        (4000, 500_000, "--by=sku --periods=8 --no-forecast"),
        (4000, 500_000, "--by=sku"),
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
            run = command("plan", folder / "wide.csv", "--column=all", "--no-forecast", *WEEKLY)
            assert len(run.answer["plans"]) == products
            seconds.append(run.seconds)
        ratio = seconds[1] / seconds[0]
        measured = [f"{value:.1f}" for value in (*seconds, ratio)]
        rows.append(["yes" if has_prices else "no", *measured, verdict("3", ratio <= 3)])
    return Table(["prices", "1,000 products", "3,000", "ratio", "target"], rows, "In seconds.")


def with_lost_sales(folder: Path) -> Table:
    words = ["plan", log_of(folder, 4000, 500_000), "--by=sku", "--period=week"]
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
        for measure in (large_files, wide_files, with_lost_sales):
            print("", measure(Path(scratch)), sep="\n", flush=True)
    print("", replays(), sep="\n")
