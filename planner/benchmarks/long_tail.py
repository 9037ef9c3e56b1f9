"""A catalogue's long tail, as its owner meets it: a log without zeros, planned after each period.

The replay waits 26 periods for each product, so it hardly sees newcomers. This starts with the
file's eighth period, and takes each product from its first row on.
"""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.history import plan
from basestock.tables import Table

from . import vn2

SERVICE = 0.97
_FIRST_PLAN = 8  # periods of history
_NEWCOMER = 8  # periods since a product's first row, at most


def planned_after(periods: int, sales: pd.DataFrame, period: str) -> pd.DataFrame:
    """Each product's plan for a lead time of 1, with the sales of the two periods that it covers.

    `sales` has a row for each product, and a column for each period.
    """
    known = sales.iloc[:, :periods]
    log = known.rename_axis(index="sku", columns="date").stack().rename("qty")
    plans = plan(log[log > 0], by="sku", period=period, service=SERVICE, lead_time=1)
    sheet = plans.to_frame().set_index("sku")
    table = [line.split() for line in plans.text().splitlines()]
    marked = [words[0] for words in table if words[-1:] == ["!"]]
    return pd.DataFrame(
        {
            "forecast": sheet["forecast"],
            "level": sheet["level"],
            "is_marked": sheet.index.isin(marked),
            "age": periods - (known.loc[sheet.index] > 0).to_numpy().argmax(axis=1),
            "first": sales.iloc[:, periods][sheet.index],
            "second": sales.iloc[:, periods + 1][sheet.index],
        }
    )


def costs(stock: Array, sold: Array) -> Array:
    """Of a period that starts with this stock and sells evenly. Holding a unit costs 1."""
    in_stock = np.divide(stock, sold, out=(stock > 0) * 1.0, where=sold > 0).clip(0, 1)
    held = in_stock * (stock - in_stock * sold / 2)
    owed = held - (stock - sold / 2)
    return held + SERVICE / (1 - SERVICE) * owed


def every_plan(sales: pd.DataFrame, period: str) -> pd.DataFrame:
    """All the plans and their costs. Stock above a level stays, and a skipped product gets none."""
    lengths = range(_FIRST_PLAN, sales.shape[1] - 1)
    with ProcessPoolExecutor() as pool:
        by_date = list(pool.map(partial(planned_after, sales=sales, period=period), lengths))
    stock = pd.Series(0.0, sales.index)  # on hand and on order, less any backlog
    for plans in by_date:
        ordered_up_to = np.maximum(stock[plans.index], plans["level"].fillna(0))
        stock[plans.index] = ordered_up_to - plans["first"]
        plans["cost"] = costs(stock[plans.index].to_numpy(), plans["second"].to_numpy(float))
    return pd.concat(by_date)


def summary(plans: pd.DataFrame) -> Table:
    newcomers = plans[(plans["age"] <= _NEWCOMER) & plans["forecast"].notna()]
    rows = [
        ["cost of a product for a period", f"{plans['cost'].mean():.2f}"],
        [
            "newcomers' forecasts over their sales",
            f"{newcomers['forecast'].sum() / newcomers['first'].sum():.2f}",
        ],
        ["products marked", f"{plans['is_marked'].mean():.1%}"],
        ["products skipped", f"{plans['level'].isna().mean():.1%}"],
    ]
    return Table(["as a log without zeros", "measured"], rows)


def vn2_sales(folder: Path) -> pd.DataFrame:
    sales, _ = vn2.read(folder)
    return sales.set_axis([f"s{store}p{product}" for store, product in sales.index])


if __name__ == "__main__":
    if folder := vn2.given_folder():
        print("", summary(every_plan(vn2_sales(folder), "week")), sep="\n")
    else:
        print("", vn2.skipped("the long tail of the VN2 sales"), sep="\n")
