"""Layouts with a row or a column for each period."""

from datetime import timedelta
from typing import Any

import pandas as pd

from .shop import Export, Shop, by_product, rows_of

_WEEK_HEADINGS = "{0}|{0:W%V}|Week {0:%V}|{0:%G-W%V}|{0:%b %d} - {1:%b %d}|{0:%b %d-%y}"


def _by_week(shop: Shop, index: list[str]) -> pd.DataFrame:
    """The units with a column for each week, headed in one of several ways."""
    table = shop.sales.pivot_table("units", index, "week", "sum", fill_value=0)
    heading = shop.word(_WEEK_HEADINGS)
    return table.rename(columns=lambda day: heading.format(day, day + timedelta(6)))


def pivot(shop: Shop) -> Export:
    """A row for each store and product. A store may be deleted, and still count in the totals."""
    outer, inner = shop.random.permutation(["store", "product"]).tolist()
    table = _by_week(shop, [outer, inner])
    deleted = shop.words.stores.split("|")[0] if shop.maybe(0.4) else None
    label = shop.word(f"|{shop.words.subtotals}")
    grand_total = shop.word(f"|{shop.words.grand_totals}")
    if grand_total:
        table[grand_total] = table.sum(axis=1)
    rows = [[outer.title(), inner.title(), *table]]
    for group, block in table.groupby(level=0):
        shown = [[*names, *units] for names, units in block.iterrows() if deleted not in names]
        rows += shown
        if label and shown:
            names = [label.format(group), ""] if "{}" in label else [group, label]
            rows.append([*names, *block.sum()])
    if grand_total:
        rows.append([grand_total, "", *table.sum()])
    truth = by_product(shop.sales[shop.sales["store"] != deleted])
    return Export(rows, truth, ["--by", "Product"], has_unproved_totals=bool(deleted))


def flat_pivot(shop: Shop) -> Export:
    """A row for each product, beside its aisle. The total may count a row that a filter hides."""
    table = _by_week(shop, ["product"])
    rows = sorted([shop.word("Aisle A|Aisle B"), name, *units] for name, units in table.iterrows())
    if shop.maybe():
        hidden = shop.one_of([0, 1]) * table.iloc[0]
        rows.append(["", shop.word(shop.words.grand_totals), *(table.sum() + hidden)])
    return Export(
        [["Aisle", "Product", *table], *rows], by_product(shop.sales), ["--by", "Product"]
    )


def workbook_report(shop: Shop) -> Export:
    """Each store's name is one merged cell. Totals are formulas that were saved as 0."""
    table = _by_week(shop, ["store", "product"])
    label = shop.word(shop.words.subtotals)
    formulas = ["=SUM(0)"] * table.shape[1]
    rows: list[list[Any]] = [["Sales by week"], [], ["Store", "Product", *table]]
    merged = []
    for store, block in table.groupby(level=0):
        merged.append((len(rows), len(rows) + len(block) - 1))
        rows += [[*names, *units] for names, units in block.iterrows()]
        names = [label.format(store), ""] if "{}" in label else [store, label]
        rows.append([*names, *formulas])
    rows.append([shop.word(shop.words.grand_totals), "", *formulas])
    units = shop.sales.groupby(["store", "product"])["units"].sum()
    truth = {" / ".join(names): total for names, total in units.items()}
    return Export(rows, truth, ["--by", "Store,Product"], merged=merged)


def columns(shop: Shop) -> Export:
    """A row for each day and a column for each product, perhaps with a total and the takings."""
    table = shop.sales.pivot_table("units", "day", "product", "sum", fill_value=0)
    units = table.sum(axis=1)
    if shop.maybe():
        table[shop.word(shop.words.grand_totals)] = units
    if shop.maybe():
        table[shop.word(shop.words.takings)] = 75 * units
    rows = [["Date", *table], *rows_of(table.reset_index())]
    return Export(rows, by_product(shop.sales), ["--column", "all"])


def weekly_totals(shop: Shop) -> Export:
    """A row for each week and product, under a date, a label, or a year and a number."""
    week = shop.word(shop.words.weeks)
    heading, spelling = shop.one_of(
        [
            ("Date", "{0}"),
            ("Date", "{0:%b %d-%y}"),
            ("Period", "{0:%b %d} - {1:%b %d %Y}"),
            (week, "{0:%G-%V}"),
            (week, "{0:%V.%G}"),
            (week, "{0:%G%V}"),
            ("Year,Week", "{0:%G,%V}"),
        ]
    )
    units = shop.sales.groupby(["week", "product"])["units"].sum()
    rows = [[*heading.split(","), "Item", "Qty"]]
    for (day, product), total in units.items():
        rows.append([*spelling.format(day, day + timedelta(6)).split(","), product, total])
    return Export(rows, by_product(shop.sales), ["--by", "Item"])


def years_down(shop: Shop) -> Export:
    """A row for each year and a column for each month, with a total for each."""
    sold = shop.random.poisson(shop.one_of([1, 30]), (shop.one_of([2, 3, 4]), 12))
    total = shop.word(shop.words.grand_totals)
    months = pd.date_range("2021-01-01", periods=12, freq="MS").strftime("%b")
    rows = [["Year", *months, total]]
    rows += [[year, *units, units.sum()] for year, units in enumerate(sold, 2021)]
    rows.append([total, *sold.sum(axis=0), sold.sum()])
    return Export(rows, {"": sold.sum()}, [], period="month")


def undated(shop: Shop) -> Export:
    """A row for each numbered week, in either order, and a total that may be out of date."""
    units = shop.sales.groupby("week")["units"].sum().tolist()
    rows = [[f"W{n}", total] for n, total in enumerate(units, 1)][:: shop.one_of([1, -1])]
    label = f"{shop.word(shop.words.totals)} {shop.word('|2025')}".strip()
    rows.insert(shop.one_of([0, len(rows)]), [label, sum(units[: shop.one_of([-1, None])])])
    return Export([["When", "Qty"], *rows], {"": sum(units)}, [], period="row")


TABLES = [pivot, flat_pivot, workbook_report, columns, weekly_totals, years_down, undated]
