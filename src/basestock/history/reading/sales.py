"""Any source of sales as entries of product, slot and quantity."""

from collections.abc import Container
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...checks import Array
from ...tables import amount, brief
from .account import Account, Fate, SetAside, settle
from .entries import Product, first_faults, list_products, long_table
from .files.sources import Given, open_source
from .options import ReadingOptions
from .rows.doubts import doubts
from .rows.mixing import mixed_columns, products_first
from .rows.names import Naming, name_rows
from .rows.others import sales_rows
from .rows.quantities import QuantityValues, read_amounts
from .shape.grid import Grid, read_grid
from .spelling.headings import says
from .time.calendar import Calendar
from .time.dating import SaleDays, date_readings, date_rows
from .time.placing import Placed, place


@dataclass(frozen=True)
class History:
    """What was read of one product that was asked for."""

    product: Product
    fault: str  # why it cannot be planned, if so
    rows: int
    closed_slots: int
    dropped: list[str]


@dataclass(frozen=True)
class Sales:
    """Each of the `entries` has a `product`, a `slot`, a `quantity`, `sold_out` and a `fate`.

    A product is an index into `histories`, or past their end for the file's other products.
    """

    file: str
    format: str
    many: bool  # whether each product gets a plan of its own
    histories: list[History]
    entries: pd.DataFrame
    calendar: Calendar
    opening: Array  # each product's first period
    unknown: Array  # for each slot, whether it says nothing about any product
    nets_returns: bool
    tells_stock_outs: bool
    set_aside: SetAside
    warnings: list[str]

    def account(self, answered: Container[int], complete_only: bool = False) -> Account:
        """Of a run that answered for these products, perhaps without a last, partial period."""
        fates = self.entries["fate"].to_numpy().copy()
        if complete_only:
            is_late = self.entries["slot"] >= self.calendar.starts[-1]
            fates[is_late & (fates == Fate.USED)] = Fate.INCOMPLETE
        skipped = [row for row in range(len(self.histories)) if row not in answered]
        fates[self.entries["product"].isin(skipped)] = Fate.NOT_PLANNED
        return settle(self.entries.assign(fate=fates), self.set_aside)


def read_sales(file: Given, options: ReadingOptions) -> Sales:
    set_aside = SetAside()
    grid = read_grid(open_source(file, options), options, set_aside)

    readings = date_readings(grid)
    is_sale = sales_rows(grid, readings.max(axis=1), set_aside)
    if not is_sale.any():
        raise ValueError(f"{grid.source.name} has no rows of sales")
    grid = grid.only(is_sale)

    amounts = read_amounts(grid, options)
    naming = name_rows(grid)
    dating = date_rows(grid, readings[is_sale], naming.group, options)
    if grid.across:
        _refuse_rows_as_periods(grid, dating, options)
    warnings = [*dating.warnings, *naming.warnings, *amounts.warnings]
    warnings += doubts(grid, naming, dating.days, amounts.values, options)

    products = list_products(grid, naming, dating)
    placed = place(long_table(grid, naming, amounts, dating), grid, dating, options)
    warnings += placed.warnings
    warnings += _doubts_about_mixing(grid, naming, amounts, dating, placed.calendar, options)
    # Only a forecast has a use for the products that were not asked for.
    in_table = None if options.forecast else len(products)
    return Sales(
        file=grid.source.name,
        format=grid.source.format,
        many=grid.many,
        histories=_histories(products, placed, amounts.faults, set_aside, options),
        entries=placed.entries,
        calendar=placed.calendar,
        opening=placed.opening[:in_table],
        unknown=placed.unknown,
        nets_returns=options.returns == "net",
        tells_stock_outs=options.in_stock is not None,
        set_aside=set_aside,
        warnings=warnings,
    )


def _histories(
    products: list[Product],
    placed: Placed,
    messages: dict[int, str],
    set_aside: SetAside,
    options: ReadingOptions,
) -> list[History]:
    inside = (Fate.USED, Fate.RETURN, Fate.OFF_THE_SHELF, Fate.INCOMPLETE)
    entries = placed.entries[placed.entries["fate"].isin(inside)]
    faults = placed.faults | first_faults(entries, messages, products, options)
    rows = np.bincount(entries["product"], minlength=len(products))
    returns = -np.bincount(entries["product"], np.fmin(entries["quantity"], 0), len(products))
    dropped = [*set_aside.notes(), *placed.dropped]
    histories = []
    for i, product in enumerate(products):
        own = []
        if returns[i] and options.returns == "ignore":
            own = [f"returns of {amount(returns[i])}"]
        closed = int(placed.closed[i])
        histories.append(History(product, faults.get(i, ""), int(rows[i]), closed, dropped + own))
    return histories


def _refuse_rows_as_periods(grid: Grid, dating: SaleDays, options: ReadingOptions) -> None:
    remedies = []
    first_days = np.broadcast_to(dating.days[:, 0], len(grid.cells))
    if not grid.naming and not options.where and len(np.unique(first_days)) < len(first_days):
        names = products_first(grid.layout.names[i] for i in grid.layout.labels)
        remedies.append(f"give --by {names[0]!r}" if names else "add a column of names for --by")
    if options.column or options.count:
        remedies.append("leave out --column and --count")
    if remedies:
        raise ValueError(f"the headings {dating.column} are periods; {', and '.join(remedies)}")


def _doubts_about_mixing(
    grid: Grid,
    naming: Naming,
    amounts: QuantityValues,
    dating: SaleDays,
    calendar: Calendar,
    options: ReadingOptions,
) -> list[str]:
    if grid.across and len(dating.days) > 1:  # a row to a year
        return []
    days = None if dating.kind == "rows" or grid.across else dating.days[:, 0]
    is_sale = (naming.fate == Fate.USED) & ~(amounts.values < 0).all(axis=1)
    mixed = mixed_columns(grid, is_sale, naming.group, days)
    if not mixed:
        return []
    how = "taken as periods of one product" if calendar.period == "row" else "added together"
    named = [name for name in mixed if says(name, "product")][:2] or mixed[:1]
    return [
        f"rows that differ in {brief(map(repr, mixed), 3)} are {how}; for a plan each, give "
        f"--by {','.join([*options.by, *named])!r}, or pick one with --where"
    ]
