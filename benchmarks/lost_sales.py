"""The lost-sales rule: the time of an order, long lead times, and real sales."""

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pandas as pd
from scipy import stats

from basestock import power
from basestock.history import backtest
from basestock.lost_sales import LostSales
from basestock.tables import Table

from . import vn2
from .timing import ROOT, timed, verdict

CAPPED_BASE_STOCK = {(4, 6): 5.04, (4, 10): 5.27, (19, 6): 9.80, (19, 10): 10.66}


def order_times() -> Table:
    rows = []
    for mean in (5, 50, 500, 5000, 50_000):
        times = []
        for lead_time in (2, 2.5, 8, 32):
            rule = LostSales(
                demand=stats.poisson(mean), holding_cost=1, lost_sale_cost=9, lead_time=lead_time
            )
            on_order = [mean] * round(lead_time - 0.75)
            seconds, _ = timed(rule.order_quantity, mean, on_order)
            times.append(f"{1000 * seconds:.2f}")
        rows.append([f"{mean:,}", *times])
    return Table(["mean", "L = 2", "2.5", "8", "32"], rows, "Milliseconds for an order.")


def long_run(case: tuple[int, int]) -> tuple[float, float]:
    p, lead_time = case
    rule = LostSales(
        demand=stats.poisson(5),
        holding_cost=1,
        lost_sale_cost=p,
        lead_time=lead_time,
        pattern=power(0),
    )
    trial = rule.simulate(300_000)  # for a standard error of a third of the smallest margin
    return trial.mean, trial.standard_error


def long_lead_times() -> Table:
    with ProcessPoolExecutor() as pool:
        trials = list(pool.map(long_run, CAPPED_BASE_STOCK))
    rows = []
    for (case, capped), (mean, error) in zip(CAPPED_BASE_STOCK.items(), trials, strict=True):
        rows.append([*case, f"{mean:.2f} ± {error:.2f}", verdict(f"{capped:.2f}", mean < capped)])
    return Table(["lost sale", "lead time", "simulated cost", "capped base stock"], rows)


def own_sales(vn2_folder: Path | None) -> Table:
    """Each rule learns from what it would have sold. At a lead time of 2, ours must win."""
    bakery = ROOT / "data" / "bakery_daily_demand.csv"
    cases = [("bakery", bakery, "store,product", wait) for wait in ("0", "3d", "1", "2")]
    if vn2_folder:
        fifth = pd.read_csv(vn2_folder / vn2.SALES).iloc[3::5]
        cases += [("VN2, a fifth", fifth, "Store,Product", wait) for wait in ("0", "3d", "1", "2")]
    rows = []
    for name, sales, by, lead_time in cases:
        total = backtest(
            sales,
            by=by,
            period="week",
            holding_cost=vn2.HOLDING_COST,
            lost_sale_cost=vn2.LOST_SALE_COST,
            lead_time=lead_time,
        ).total
        ours = total.pop("lost_sales")["cost"]
        best = min(total, key=lambda rule: total[rule]["cost"])
        ratio = total[best]["cost"] / ours
        target = verdict("above 1", ratio > 1) if lead_time == "2" else ""
        rows.append([name, lead_time, best, f"{ratio:.3f}", target])
    return Table(["sales", "lead time", "best backlog rule", "its cost / ours", "target"], rows)


def challenge(folder: Path) -> Table:
    ours = vn2.cost(vn2.ours, folder)
    theirs = vn2.cost(vn2.four_weeks_of_cover, folder)
    rows = [
        ["the challenge's benchmark", f"{theirs:,.0f}", ""],
        ["plan --lost-sale-cost", f"{ours:,.0f}", verdict("36,000", ours <= 36_000)],
    ]
    return Table(["VN2 replay", "cost", "target"], rows)


if __name__ == "__main__":
    folder = vn2.given_folder()
    for measure in (order_times, long_lead_times):
        print("", measure(), sep="\n", flush=True)
    print("", own_sales(folder), sep="\n", flush=True)
    if folder:
        print("", challenge(folder), sep="\n")
    else:
        print("", vn2.skipped("lost sales on VN2, and its replay"), sep="\n")
