"""A replay of the VN2 challenge's sales, with lost sales and orders that take two weeks.

The shop starts with no stock after 105 of the 157 weeks, and plays 52. As in the challenge, each
week's true demand is revealed, and what is left at a week's end costs 0.2 and a lost sale 1.
The files are not in the project. The variable VN2 names their folder; see data/README.md.
"""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

from basestock import power
from basestock.checks import Array
from basestock.history import planning

SALES = "vn2_sales.csv.gz"
IN_STOCK = "vn2_in_stock.csv.gz"
KEYS = ["Store", "Product"]
HOLDING_COST = 0.2
LOST_SALE_COST = 1
LEAD_TIME = 2
_KNOWN = 105

# From the weeks known so far, the stock on hand and the order under way.
Buyer = Callable[[pd.DataFrame, pd.DataFrame, Array, Array], Array]


def given_folder() -> Path | None:
    """The folder with the two files, or None if the user named none."""
    name = os.environ.get("VN2")
    if not name:
        return None
    folder = Path(name).expanduser()
    for file in (SALES, IN_STOCK):
        if not (folder / file).is_file():
            sys.exit(f"VN2={name} has no {file}; see data/README.md")
    return folder


def skipped(what: str) -> str:
    return f"Skipped {what}: give make bench VN2=FOLDER, as data/README.md explains."


def read(folder: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The sales, and whether each product was in stock, with a column for each week."""
    sales = pd.read_csv(folder / SALES, index_col=KEYS)
    in_stock = pd.read_csv(folder / IN_STOCK, index_col=KEYS)
    return sales, in_stock.loc[sales.index, sales.columns]


def ours(sales: pd.DataFrame, in_stock: pd.DataFrame, stock: Array, on_order: Array) -> Array:
    rows = pd.DataFrame({"qty": sales.stack(), "in_stock": in_stock.stack()})
    # As in any replay, nobody is there to answer a question, so each product gets its order.
    with patch.object(planning, "open_futures", return_value={}):
        plans = planning.plan(
            rows.rename_axis([*KEYS, "date"]),
            by=KEYS,
            period="week",
            in_stock="in_stock",
            products=pd.DataFrame({"stock": stock, "on_order": on_order}, sales.index),
            holding_cost=HOLDING_COST,
            lost_sale_cost=LOST_SALE_COST,
            lead_time=LEAD_TIME,
            pattern=power(0),  # holding is charged at the week's end
        )
    orders = plans.to_frame().astype(dict.fromkeys(KEYS, int)).set_index(KEYS)["order"]
    return orders[sales.index].fillna(0).to_numpy()  # one that was never on sale is skipped


def four_weeks_of_cover(
    sales: pd.DataFrame, in_stock: pd.DataFrame, stock: Array, on_order: Array
) -> Array:
    """The challenge's benchmark: a mean of the last 13 weeks, under one season for all products."""
    known = sales.where(in_stock == 1)
    days = pd.date_range(sales.columns[0], periods=sales.shape[1] + 4, freq="7D")
    weeks = days.isocalendar()["week"].to_numpy()
    season = known.mean().groupby(weeks[:-4]).mean()
    level = (known / season[weeks[:-4]].to_numpy()).iloc[:, -13:].mean(axis=1).fillna(0)
    return (level * season[weeks[-4:]].sum() - stock - on_order).clip(0).round().to_numpy()


def cost(rule: Buyer, folder: Path) -> float:
    sales, in_stock = read(folder)
    weeks = sales.shape[1]
    stock = np.zeros(len(sales))
    due = np.zeros((weeks + LEAD_TIME, len(sales)))
    total = 0.0
    for week in range(_KNOWN, weeks):
        stock += due[week]
        if week + LEAD_TIME < weeks:
            known = sales.iloc[:, :week], in_stock.iloc[:, :week]
            due[week + LEAD_TIME] = rule(*known, stock.copy(), due[week + 1])
        demand = sales.iloc[:, week].to_numpy()
        lost = (demand - stock).clip(0)
        stock = (stock - demand).clip(0)
        if week >= _KNOWN + LEAD_TIME:
            total += HOLDING_COST * stock.sum() + LOST_SALE_COST * lost.sum()
    return total
