"""Any source of sales as entries of product, slot and quantity."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import amount

from ..calendar import Calendar, day_of
from ..questions import Question
from .account import Account, AddedTogether, Disposition, SetAside, tallies, tally_of_rows
from .entries import Product, first_errors, list_products, long_table
from .files.sources import Content, Given, open_source
from .options import ReadingOptions
from .rows.bad_names import ask_about_names, ask_about_where, shortened_code
from .rows.categories import added_together
from .rows.measures import ask_about_measures
from .rows.mixed_rows import ask_about_mixed_rows
from .rows.names import name_rows
from .rows.non_sales import put_aside, sales_rows
from .rows.overlaps import ask_about_overlaps
from .rows.quantities import QuantityValues, read_quantities
from .rows.signs import ask_about_signs
from .rows.used import used_rows
from .shape.grid import Grid, read_grid
from .shape.passed_over import ask_about_periods, passed_over, unread_products
from .spelling.cells import has_value, read_number
from .spelling.values import map_cells
from .time.choice import DateChoice, choose_dates
from .time.dating import SaleDays, date_rows
from .time.outlying_dates import rows_for_calendar
from .time.placing import Placed, place
from .totals.asking import ask_about_totals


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
    unread: list[str]  # those of them that may be products
    filled_down: Array  # the numbers of the rows in which --fill-down filled a cell
    added_together: Callable[[pd.DataFrame], list[AddedTogether]]  # in the entries that are used
    dated_by: list[str]  # the headings of the columns that date the rows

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
        added = self.added_together(entries)
        filled = tally_of_rows(entries, self.filled_down, "--fill-down")
        used, left_out = tallies(entries, self.set_aside)
        merged = [each.product.spellings for each in self.histories if each.product.spellings]
        return Account(used, left_out, self.passed_over, added, filled, self.dated_by, merged)


def read_once(file: Given | Content, options: ReadingOptions, questions: list[Question]) -> Sales:
    """Find the table, keep the rows that are sales, read them, and place them in the calendar.

    They can be trusted only if this adds no `questions`.
    """
    set_aside = SetAside()
    grid = read_grid(open_source(file, options), options, set_aside, questions)

    choice = choose_dates(grid, options)
    grid = replace(grid, layout=grid.layout.dated_by(choice.dates))
    return _read_rows(grid, choice, _with_its_week_start(options, grid), set_aside)


def _read_rows(
    grid: Grid, choice: DateChoice, options: ReadingOptions, set_aside: SetAside
) -> Sales:
    """The steps after the header and the dates have been found."""
    possible_days = choice.possible_days
    is_sale, may_be_totals = sales_rows(grid, possible_days.max(axis=1), set_aside)
    if not is_sale.any():
        raise ValueError(f"{grid.source.name} has no rows of sales")
    if not is_sale.all():
        grid = grid.only(is_sale)
        possible_days = possible_days[is_sale]

    # --where comes before dates and quantities, so that a row it leaves out cannot stop the run.
    has_sales = _has_sales(grid, possible_days, options)
    ask_about_where(grid, has_sales, options)
    naming = name_rows(grid)
    ask_about_names(grid, naming, has_sales, options)
    if not naming.names:
        raise ValueError("no row has a name under --by")
    kept = rows_for_calendar(grid, possible_days, naming, options)
    if not kept.all():
        put_aside(grid, ~kept, "not picked by --where, and outside the calendar", set_aside)
        grid = grid.only(kept)
        naming = naming.only(kept)
    dating = date_rows(grid, possible_days[kept], naming.group, options)
    if grid.wide and (options.column or options.count):
        remedy = "leave out --column and --count; --by names the column of products"
        raise Question(f"the headings {dating.column} are periods, so {remedy}")
    matters = (naming.disposition == Disposition.USED)[:, None] & options.uses(dating.days)
    amounts = read_quantities(grid, matters, options)
    unused = passed_over(grid)
    rows = used_rows(grid, naming, dating, amounts, matters, unused, options)
    ask_about_measures(grid, rows, options)
    ask_about_signs(grid, rows, options)
    ask_about_mixed_rows(grid, rows, options)
    ask_about_overlaps(grid, rows, options)
    if grid.wide:
        ask_about_periods(grid, unused, options)

    products = list_products(grid, naming, dating)
    placed = place(long_table(grid, naming, amounts, dating), grid, dating, options)
    errors = {
        n: error for n, each in enumerate(products) if (error := shortened_code(grid, each.names))
    }
    if not options.all_rows:
        errors |= ask_about_totals(grid, may_be_totals, placed, products, rows)
    placed = replace(placed, errors=placed.errors | errors)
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
        passed_over=[grid.layout.names[i] for i in unused],
        unread=unread_products(grid, unused, amounts.values) if options.all_columns else [],
        filled_down=grid.filled_rows(grid.layout.find_all(options.fill_down, "--fill-down")),
        added_together=partial(
            added_together, columns=[] if rows.are_periods else rows.columns, rows=rows.numbers
        ),
        dated_by=list(dating.headings),
    )


def _has_sales(grid: Grid, possible_days: Array, options: ReadingOptions) -> Array:
    """Which rows have a quantity other than 0, on a day that may be in the history."""
    is_inside = np.asarray(options.uses(possible_days).any(axis=1) | ~possible_days.any(axis=1))
    if not grid.quantities.chosen:
        return is_inside
    cells = grid.cells[grid.quantities.chosen].to_numpy()
    is_sale = map_cells(cells.ravel(), lambda cell: has_value(cell) and max(read_number(cell)) != 0)
    return np.asarray(is_inside & is_sale.reshape(cells.shape).any(axis=1))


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
