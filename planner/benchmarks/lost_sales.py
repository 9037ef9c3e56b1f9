"""The lost-sales rule on real sales."""

from pathlib import Path

import pandas as pd

from basestock.history import backtest
from basestock.tables import Table

from . import vn2
from .targets import ROOT, verdict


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
    print("", own_sales(folder), sep="\n", flush=True)
    if folder:
        print("", challenge(folder), sep="\n")
    else:
        print("", vn2.skipped("lost sales on VN2, and its replay"), sep="\n")
