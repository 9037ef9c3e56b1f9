"""Layouts with a row for each sale."""

import numpy as np
import pandas as pd

from .shop import Export, Shop, by_product, rows_of


def till(shop: Shop) -> Export:
    """A line for each item on a receipt, with its price. The shop may have shut for a day."""
    date, receipt, item, price, quantity, amount = shop.word(shop.words.headings).split(",")
    sales = shop.sales
    if shop.maybe():
        sales = sales[sales["day"] != sales["day"].unique()[9]]
    prices = sales["product"].map(
        {name: 25 * shop.random.integers(2, 40) for name in shop.products}
    )
    table = pd.DataFrame({date: sales["day"], item: sales["product"]})
    if shop.maybe(0.7):
        table.insert(1, receipt, sales["receipt"].map(shop.word("{}|R{}").format))
    numbers = {price: prices, quantity: sales["units"]}
    for heading in shop.random.permutation(list(numbers)):
        table[heading] = numbers[heading]
    if shop.maybe():
        table[amount] = prices * sales["units"]
    more = ["--column", quantity, "--missing-days-closed"]
    return Export([list(table), *rows_of(table)], by_product(sales), ["--by", item], more)


def unit_by_unit(shop: Shop) -> Export:
    """A row for each unit sold, with its receipt's number."""
    sales = shop.sales
    units = sales.loc[sales.index.repeat(sales["units"]), ["day", "receipt", "product"]]
    rows = [["Date", "Receipt", "Item"], *rows_of(units)]
    return Export(rows, by_product(sales), ["--by", "Item"], ["--count"])


def sales_book(shop: Shop) -> Export:
    """The date is written once a day. Each day may end with its total, labelled or not."""
    label = shop.one_of([None, None, "", "Subtotal", shop.word(shop.words.totals)])
    rows: list[list[object]] = [["Date", "Item", "Qty"]]
    for day, lines in shop.sales.groupby("day"):
        for n, (product, units) in enumerate(rows_of(lines[["product", "units"]])):
            rows.append(["" if n else day, product, units])
        if label is not None:
            rows.append(["", label, lines["units"].sum()])
    if shop.maybe():
        return Export(
            rows, {"": shop.sales["units"].sum()}, ["--all-rows"], ["--fill-down", "Date"]
        )
    return Export(rows, by_product(shop.sales), ["--by", "Item"], ["--fill-down", "Date"])


def day_totals(shop: Shop) -> Export:
    """Each day's lines start or end with a dated total, under a label that could be a name."""
    label = shop.word(f"Day total|Total for the day|Total {{:%d.%m.}}|{shop.words.totals}")
    comes_first = shop.maybe()
    rows = [["Date", "Item", "Qty"]]
    for day, lines in shop.sales.groupby("day"):
        total = [[day, label.format(day), lines["units"].sum()]]
        sales = rows_of(lines[["day", "product", "units"]])
        rows += total + sales if comes_first else sales + total
    return Export(rows, by_product(shop.sales), ["--by", "Item"])


def listing(shop: Shop) -> Export:
    """Lines grouped by product, with undated subtotals that leave the void lines out."""
    sales = shop.sales
    is_inner = sales["day"].between(sales["day"].min(), sales["day"].max(), inclusive="neither")
    is_void = is_inner & (shop.random.random(len(sales)) < shop.one_of([0, 0.15]))
    sales = sales.assign(status=np.where(is_void, "void", "paid"))
    paid = by_product(sales[~is_void])
    label = shop.word(shop.words.subtotals)
    if not is_void.any() and shop.maybe(0.3):
        label = ""
    rows: list[list[object]] = [["Item", "Date", "Status", "Qty"]]
    for product, lines in sales.groupby("product"):
        rows += rows_of(lines[["product", "day", "status", "units"]])
        names = [label.format(product), ""] if "{}" in label else [product, label]
        rows.append([*names, "", paid[product]])
    rows.append([shop.word(shop.words.grand_totals), "", "", sum(paid.values())])
    return Export(rows, paid, ["--by", "Item"], ["--where", "Status!=void"] * bool(is_void.any()))


def with_returns(shop: Shop) -> Export:
    """One line in twenty is brought back on its day, as a negative row."""
    sales = shop.sales
    returns = sales.sample(frac=0.05, random_state=shop.random)
    lines = pd.concat([sales, returns.assign(units=-returns["units"])]).sort_index(kind="stable")
    rows = [["Date", "Item", "Qty"], *rows_of(lines[["day", "product", "units"]])]
    return Export(rows, by_product(lines), ["--by", "Item"], ["--returns", "net"])


def ledger(shop: Shop) -> Export:
    """Sales are the negative rows, among few or many receipts of goods."""
    issue, receipt = shop.word("Sale,Purchase|1,0|Расход,Приход|601,101").split(",")
    sales = shop.sales
    receipts = sales.sample(
        frac=shop.one_of([0.1, 1, 3, 9]), replace=True, random_state=shop.random
    )
    lines = pd.concat(
        [sales.assign(kind=issue, units=-sales["units"]), receipts.assign(kind=receipt, units=50)]
    )
    lines = lines.sort_index(kind="stable")[["day", "kind", "product", "units"]]
    rows = [["Posting Date", "Entry Type", "Item", "Quantity"], *rows_of(lines)]
    more = ["--negative-sales", "--where", f"Entry Type={issue}"]
    return Export(rows, by_product(sales), ["--by", "Item"], more)


LOGS = [till, unit_by_unit, sales_book, day_totals, listing, with_returns, ledger]
