"""Whether the time in stock that a plan states is met on real sales, and when a rise is noticed."""

from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from basestock.history import backtest, plan
from basestock.tables import Table

from . import vn2
from .targets import ROOT, verdict

Sales = tuple[Path, dict[str, Any]]  # a file, and the flags that read it
SALES: dict[str, Sales] = {
    "restaurant": (ROOT / "data" / "yaz_daily_demand.csv", {"column": "all"}),
    "bakery": (ROOT / "data" / "bakery_daily_demand.csv", {"by": "store,product"}),
}
TERMS = [(0.97, 1), (0.9, 1), (0.99, 1), (0.97, 4), (0.97, 8), (0.97, 12)]  # service, lead time
LEAST_AT_FOUR = 0.95
_PRODUCTS = 2000


def replayed(sales: Sales, service: float, lead_time: int) -> tuple[float, float]:
    """The forecast rule's cost over the fill-rate rule's, and its time in stock."""
    path, options = sales
    total = backtest(path, period="week", service=service, lead_time=lead_time, **options).total
    ours = total["forecast"]
    return ours["cost"] / total["fill_rate"]["cost"], ours["time_in_stock"]


def time_in_stock(vn2_folder: Path | None) -> Table:
    sales = dict(SALES)
    if vn2_folder:
        sales["VN2"] = vn2_folder / vn2.SALES, {"by": "Store,Product"}
    cases = [(name, *terms) for name, terms in product(sales, TERMS)]
    names, services, lead_times = zip(*cases, strict=True)
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(replayed, [sales[name] for name in names], services, lead_times))
    rows = []
    for (name, service, lead_time), (cost, in_stock) in zip(cases, results, strict=True):
        target = verdict("95%", in_stock >= LEAST_AT_FOUR) if lead_time == 4 else ""
        rows.append([name, f"{service:.0%}", lead_time, f"{cost:.3f}", f"{in_stock:.1%}", target])
    return Table(
        ["sales", "service", "lead time", "cost / fill_rate's", "in stock", "target"], rows
    )


def share_called_rising(mean: float, growth: float, weeks: int, products: int = _PRODUCTS) -> float:
    """Of made-up products whose weekly sales are Poisson, around a rate that varies by 10%."""
    generator = np.random.default_rng(0)
    rates = mean * (1 + growth) ** np.arange(weeks) * generator.gamma(100, 0.01, (products, weeks))
    mondays = pd.date_range("2021-01-04", periods=weeks, freq="7D").astype(str)
    sales = pd.DataFrame(generator.poisson(rates), columns=mondays).rename_axis("sku")
    plans = plan(sales, by="sku", period="week", service=0.97)
    return float(plans.to_frame()["warnings"].str.contains("rising").mean())


def rises_noticed() -> Table:
    lengths = (26, 52, 104, 156)
    rows = []
    for growth, mean in product((0, 0.01), (2, 20, 200)):
        shares = [f"{share_called_rising(mean, growth, weeks):.2%}" for weeks in lengths]
        rows.append([f"{growth:.0%}", mean, *shares])
    header = ["growth a week", "first week's mean", *(f"{weeks} weeks" for weeks in lengths)]
    return Table(header, rows, "The share of products that are warned of rising sales.")


def with_promotions() -> Table:
    """Sixty made-up products over three years, each on promotion in one week of ten at random."""
    generator = np.random.default_rng(0)
    mondays = pd.date_range("2021-01-04", periods=156, freq="7D").astype(str)
    shape = 60, len(mondays)
    rows = []
    for lift in (1, 3, 6):
        lifts = np.where(generator.random(shape) < 0.1, lift * generator.gamma(4, 0.25, shape), 1)
        rates = 100 * (lifts.clip(1) if lift > 1 else 1) * generator.gamma(25, 0.04, shape)
        sales = pd.DataFrame(generator.poisson(rates), columns=mondays).rename_axis("sku")
        total = backtest(sales, by="sku", period="week", service=0.97, lead_time=1).total
        rows.append([lift, f"{total['forecast']['time_in_stock']:.1%}"])
    return Table(["a promotion's mean lift", "in stock"], rows, "For 97% and a lead time of 1.")


if __name__ == "__main__":
    folder = vn2.given_folder()
    for measure in (rises_noticed, with_promotions):
        print("", measure(), sep="\n", flush=True)
    print("", time_in_stock(folder), sep="\n")
    if not folder:
        print(vn2.skipped("the time in stock on VN2"))
