"""Any source of sales as entries of product, slot and quantity."""

from collections.abc import Container
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import amount, brief

from ..calendar import Calendar, day_of
from ..flags import Flags, quoted
from ..questions import Question
from ..warnings.warning import PlanWarning, about_the_file
from .account import Account, Disposition, SetAside, tallies, tally_of_rows
from .entries import Product, first_errors, list_products, long_table
from .files.sources import Content, Given, open_source
from .options import ReadingOptions
from .rows.cancelled import warnings_about_cancelled_rows
from .rows.categories import added_together, categorical_columns
from .rows.in_stock import warnings_about_stockouts
from .rows.mixed_products import mixed_columns, products_first, without_money
from .rows.names import Naming, name_rows, warnings_about_barcodes, warnings_about_encoding
from .rows.non_sales import put_aside, sales_rows
from .rows.quantities import QuantityValues, read_quantities
from .shape.grid import Grid, read_grid
from .shape.measures import warnings_about_measures
from .shape.passed_over import passed_over
from .spelling.headings import Role, suggests
from .time.choice import DateChoice, choose_dates
from .time.dating import SaleDays, date_rows
from .time.outlying_dates import rows_for_calendar
from .time.placing import Placed, place
from .totals.warnings import warnings_about_kept_totals


@dataclass(frozen=True)
class History:
    """What was read of one product that was asked for."""

    product: Product
    error: Question | None  # why it cannot be planned, if so
    rows: int
    closed_slots: int
    dropped: list[str]
    last_sold: date | None  # None if it never did, or the file has no dates


@dataclass(frozen=True)
class Sales:
    """A file's sales, placed in its calendar.

    Each of the `entries` has a `product`, a `slot`, a `quantity`, `sold_out` and a `disposition`. A
    product is an index into `histories`. One that was not asked for has a higher number.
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
    passed_over: list[str]  # the headings of columns of numbers that were not read
    filled_down: Array  # the numbers of the rows in which --fill-down filled a cell
    categorical_columns: list[pd.Series]  # whose rows may be added together
    dated_by: list[str]  # the headings of the columns that date the rows
    warnings: list[PlanWarning]

    def account(self, answered: Container[int], complete_only: bool = False) -> Account:
        """Count the rows and units that were used or left out.

        Rows of products not in `answered` count as skipped. With `complete_only`, those of an
        unfinished last period are left out too.
        """
        dispositions = self.entries["disposition"].to_numpy().copy()
        if complete_only:
            is_late = self.entries["slot"] >= self.calendar.starts[-1]
            dispositions[is_late & (dispositions == Disposition.USED)] = Disposition.INCOMPLETE
        skipped = [row for row in range(len(self.histories)) if row not in answered]
        dispositions[self.entries["product"].isin(skipped)] = Disposition.NOT_PLANNED
        entries = self.entries.assign(disposition=dispositions)
        added = added_together(entries, self.categorical_columns)
        filled = tally_of_rows(entries, self.filled_down, "--fill-down")
        used, left_out = tallies(entries, self.set_aside)
        return Account(used, left_out, self.passed_over, added, filled, self.dated_by)


def read_sales(file: Given | Content, options: ReadingOptions) -> Sales:
    """Find the table, keep the rows that are sales, read them, and place them in the calendar."""
    set_aside = SetAside()
    grid = read_grid(open_source(file, options), options, set_aside)

    choice = choose_dates(grid, options)
    grid = replace(grid, layout=grid.layout.dated_by(choice.dates))
    return _read_rows(grid, choice, _with_its_week_start(options, grid), set_aside)


def _read_rows(
    grid: Grid, choice: DateChoice, options: ReadingOptions, set_aside: SetAside
) -> Sales:
    """The steps after the header and the dates have been found."""
    possible_days = choice.possible_days
    is_sale, warnings = sales_rows(grid, possible_days.max(axis=1), set_aside)
    if not is_sale.any():
        raise ValueError(f"{grid.source.name} has no rows of sales")
    if not is_sale.all():
        grid = grid.only(is_sale)
        possible_days = possible_days[is_sale]

    # --where comes before dates and quantities, so that a row it leaves out cannot stop the run.
    naming = name_rows(grid)
    kept = rows_for_calendar(grid, possible_days, naming, options)
    if not kept.all():
        put_aside(grid, ~kept, "not picked by --where, and outside the calendar", set_aside)
        grid = grid.only(kept)
        naming = naming.only(kept)
    dating = date_rows(grid, possible_days[kept], naming.group, options)
    if grid.wide:
        _refuse_rows_as_periods(grid, dating, options)
    matters = (naming.disposition == Disposition.USED)[:, None] & options.uses(dating.days)
    amounts = read_quantities(grid, matters, naming.group, options)
    unread, about_columns = passed_over(grid, amounts.values, options)
    warnings += [*naming.warnings, *amounts.warnings]
    warnings += about_columns
    warnings += _warnings_about_rows(grid, naming, dating.days, amounts.values, options)

    products = list_products(grid, naming, dating)
    placed = place(long_table(grid, naming, amounts, dating), grid, dating, options)
    warnings += _warnings_about_mixing(grid, naming, amounts, dating, placed.calendar, options)
    if grid.questions:
        raise ValueError("\n".join(map(str, grid.questions)))
    # Only a forecast has a use for the products that were not asked for.
    in_table = None if options.forecast else len(products)
    return Sales(
        file=grid.source.name,
        format=grid.source.format,
        many=grid.many,
        histories=_histories(products, placed, amounts, dating, set_aside, options),
        entries=placed.entries,
        calendar=placed.calendar,
        opening=placed.opening[:in_table],
        unknown=placed.unknown,
        nets_returns=options.returns == "net",
        tells_stock_outs=options.in_stock is not None,
        set_aside=set_aside,
        passed_over=unread,
        filled_down=grid.filled_rows(grid.layout.find_all(options.fill_down, "--fill-down")),
        categorical_columns=categorical_columns(grid)
        if placed.calendar.period != "row" or grid.wide
        else [],
        dated_by=list(dating.headings),
        warnings=about_the_file(warnings),
    )


def _with_its_week_start(options: ReadingOptions, grid: Grid) -> ReadingOptions:
    """If pandas' weekly periods date the rows, weeks start as those do, unless a flag says when."""
    dates = grid.layout.dates.columns if grid.layout.dates else ()
    for i in grid.wide.days if grid.wide else dates:
        if i in grid.source.week_starts and options.week_start is None:
            return replace(options, week_start=grid.source.week_starts[i])
    return options


def _histories(
    products: list[Product],
    placed: Placed,
    amounts: QuantityValues,
    dating: SaleDays,
    set_aside: SetAside,
    options: ReadingOptions,
) -> list[History]:
    inside = (
        Disposition.USED,
        Disposition.RETURN,
        Disposition.OFF_THE_SHELF,
        Disposition.INCOMPLETE,
    )
    entries = placed.entries[placed.entries["disposition"].isin(inside)]
    errors = placed.errors | first_errors(entries, amounts, products, options)
    rows = np.bincount(entries["product"], minlength=len(products))
    returns = -np.bincount(entries["product"], np.fmin(entries["quantity"], 0), len(products))
    dropped = [*set_aside.notes(), *placed.dropped]
    last_sold = _last_sold(placed.entries) if dating.is_real and not dating.ambiguity else {}
    histories = []
    for i, product in enumerate(products):
        own = []
        if returns[i] and options.returns == "ignore":
            own = [f"returns of {amount(returns[i])}"]
        closed = int(placed.closed[i])
        error = errors.get(i)
        history = History(product, error, int(rows[i]), closed, dropped + own, last_sold.get(i))
        histories.append(history)
    return histories


def _last_sold(entries: pd.DataFrame) -> dict[int, date]:
    """Each product's last day with a sale, even if that is skipped or in an incomplete period."""
    is_inside = entries["disposition"].isin(
        (Disposition.USED, Disposition.INCOMPLETE, Disposition.SKIPPED)
    )
    days = entries["day"].where(is_inside & (entries["quantity"] > 0), 0)
    last_days = days.groupby(entries["product"]).max()
    return {product: day_of(day) for product, day in last_days.items() if day}


def _refuse_rows_as_periods(grid: Grid, dating: SaleDays, options: ReadingOptions) -> None:
    remedies = []
    flags: Flags = {}
    first_days = np.broadcast_to(dating.days[:, 0], len(grid.cells))
    if not grid.naming and not options.where and len(np.unique(first_days)) < len(first_days):
        labels = without_money(grid, grid.layout.labels)
        if names := products_first(grid.layout.names[i] for i in labels):
            flags["by"] = names[0]
        remedies.append(
            f"give --by {quoted(names[0])}" if names else "add a column of names for --by"
        )
    if options.column or options.count:
        remedies.append("leave out --column and --count")
    if remedies:
        text = f"the headings {dating.column} are periods; {', and '.join(remedies)}"
        raise Question(text, flags)


def _warnings_about_rows(
    grid: Grid, naming: Naming, days: Array, values: Array, options: ReadingOptions
) -> list[str]:
    """Warn of rows and columns that may not be sales, and raise if they cannot be."""
    used = (naming.group >= 0) & (naming.group < len(naming.names))
    warnings = warnings_about_kept_totals(grid, naming, used)
    warnings += warnings_about_encoding(grid, naming)
    warnings += warnings_about_barcodes(naming)
    warnings += warnings_about_cancelled_rows(grid, used & (values > 0).any(axis=1))
    if grid.wide:
        return warnings
    if options.forecast and grid.in_stock is None:
        warnings += warnings_about_stockouts(grid, used)
    chosen = grid.quantities.chosen
    return warnings + warnings_about_measures(
        grid.layout, chosen, values, days, bool(options.column)
    )


def _warnings_about_mixing(
    grid: Grid,
    naming: Naming,
    amounts: QuantityValues,
    dating: SaleDays,
    calendar: Calendar,
    options: ReadingOptions,
) -> list[str]:
    if grid.wide and len(dating.days) > 1:  # a row to a year
        return []
    days = None if dating.kind == "rows" or grid.wide else dating.days[:, 0]
    is_sale = (naming.disposition == Disposition.USED) & ~(amounts.values < 0).all(axis=1)
    mixed = mixed_columns(grid, is_sale, naming.group, days)
    if not mixed:
        return []
    how = "taken as periods of one product" if calendar.period == "row" else "added together"
    named = [name for name in mixed if suggests(name, Role.PRODUCT)][:2] or mixed[:1]
    return [
        f"rows that differ in {brief(map(repr, mixed), 3)} are {how}; for a plan each, give "
        f"--by {quoted(','.join([*options.by, *named]))}, or pick one with --where"
    ]
