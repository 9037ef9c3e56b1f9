"""Any source of sales as one tidy table of product, day and quantity."""

from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice, product
from typing import Any

import numpy as np
import pandas as pd

from ...checks import Array
from . import columns, records
from .cells import read_number
from .dates import NOT_A_DATE, counted_day
from .headings import says
from .layout import Dates, find_layout
from .names import Product, find_products
from .options import Reading
from .records import each
from .sources import open_source
from .text import SAMPLE_ROWS
from .wide import Across, find_wide


@dataclass
class Sales:
    """`table` has a row for each sale: `product`, an index into `products`, or -1 if --where
    leaves it out; `day`, an ordinal; `quantity`, NaN for an empty cell; its `row`; its `fault`."""

    file: str
    format: str
    table: Any = None
    products: list[Product] = field(default_factory=list)
    many: bool = False  # whether each product gets a plan of its own
    across: bool = False  # whether the periods were headings
    is_grid: bool = False  # whether each product has a cell for each period, even before its first
    repeats: bool = False  # whether a product has several rows on one day
    dating: str = "none"  # by full "dates", by "parts" or labels, by "order" alone, or "none"
    date_column: str = ""
    unit: str | None = None  # if each day stands for a whole week or month
    date_doubt: str = ""  # if the day and the month could be swapped
    mixed: list[str] = field(default_factory=list)  # columns whose values are taken together
    dropped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_sales(file: Any, options: Reading) -> Sales:
    return _Reader(file, options).read()


class _Reader:
    def __init__(self, file: Any, options: Reading) -> None:
        """Find the layout and the columns, and gather the cells."""
        source = open_source(file, options)
        self.dropped = records.Dropped()
        rows = source.rows if source.is_table else records.without_blanks(source.rows, self.dropped)
        sample = list(islice(rows, SAMPLE_ROWS))
        if len(sample) <= source.is_table:
            raise ValueError(f"{source.name} is empty")
        layout, across = find_wide(sample) or (find_layout(sample, options, source.is_table), None)
        self.options = options
        self.source = source
        self.layout = layout
        self.across = across
        self.by = layout.find_all(options.by, "--by")
        self.where = [(layout.find(name, "--where"), value) for name, value in options.where]
        self.keys = [*self.by, *dict(self.where)]
        self.quantities = layout.numeric
        self.column_each = False
        if not across:
            self.quantities, self.column_each = columns.choose_quantities(
                layout, options, self.keys
            )
        self.cells = records.collect(chain(sample, rows), layout, self.quantities, self.dropped)
        many = bool(self.by) or self.column_each
        self.sales = Sales(source.name, source.format, many=many, across=bool(across))
        self.sales.is_grid = bool(across) or self.column_each

    def read(self) -> Sales:
        sales = self.sales
        layout = self.layout
        date_cells, readings = self._drop_other_rows()
        values, faults = self._numbers()
        if self._ends_in_total(values, readings):
            self.dropped.add("a last row that equals the sum of the others", self.cells.index[-1:])
            self.cells, date_cells, readings, values, faults = (
                a[:-1] for a in (self.cells, date_cells, readings, values, faults)
            )
        index, products = find_products(self.cells, layout.names, self.by, self.where)
        days = (
            self._days_across(self.across)
            if self.across
            else self._days_down(date_cells, readings, index)[:, None]
        )
        fields = {
            "product": self._name_products(index, products),
            "day": days,
            "quantity": values,
            "row": self.cells.index.to_numpy()[:, None],
            "fault": faults,
        }
        flat = {name: np.broadcast_to(a, values.shape).ravel() for name, a in fields.items()}
        sales.table = pd.DataFrame({name: pd.Series(a, dtype=a.dtype) for name, a in flat.items()})
        sales.repeats = (
            sales.table[sales.table["product"] >= 0].duplicated(["product", "day"]).any()
        )
        sales.dropped = self.dropped.notes()
        self._review(index, days, values)
        return sales

    def _date_cells(self) -> Array:
        dates = self.layout.dates
        cells = self.cells
        if dates and len(dates.columns) > 1:
            return np.array([dates.cell(row) for row in cells.to_numpy()], object)
        return cells[dates.columns[0]].to_numpy() if dates else np.full(len(cells), "", object)

    def _drop_other_rows(self) -> tuple[Array, Array]:
        """Keep the rows that are sales. Give their dates as written, and in each date order."""
        layout = self.layout
        dates = self.layout.dates
        epoch = self.source.epoch
        date_cells = self._date_cells()
        readings = each(date_cells, lambda c: dates.read(c, epoch) if dates else NOT_A_DATE)
        names = layout.labels if self.across else self.keys
        dated = readings.max(axis=1) > 0
        kept = records.sales_rows(self.cells, layout, self.quantities, names, dated, self.dropped)
        if not kept.any():
            raise ValueError(f"{self.source.name} has no rows of sales")
        self.cells = self.cells[kept]
        return date_cells[kept], readings[kept]

    def _numbers(self) -> tuple[Array, Array]:
        """The quantities and their faults, shaped like their cells."""
        cells = self.cells
        if self.options.count:
            return np.ones((len(cells), 1)), np.full((len(cells), 1), "", object)
        others = cells.iloc[:SAMPLE_ROWS, self.layout.numeric].to_numpy().ravel().tolist()
        hints = self.options.decimal, others, self.source.delimiter == ","
        read = []
        for group in [self.quantities] if self.across else [[i] for i in self.quantities]:
            rows = cells.index.to_numpy().repeat(len(group))
            both = records.read_numbers(cells[group].to_numpy().ravel(), rows, *hints)
            read.append([part.reshape(len(cells), -1) for part in both])
        values, faults = map(np.hstack, zip(*read, strict=True))
        return values, faults

    def _ends_in_total(self, values: Array, readings: Array) -> bool:
        if self.source.is_table or self.across or self.options.count or readings[-1].any():
            return False
        return any(records.ends_in_total(column, bool(self.layout.dates)) for column in values.T)

    def _days_down(self, date_cells: Array, readings: Array, index: Array) -> Array:
        """Each row's day."""
        sales = self.sales
        dates = self.layout.dates
        if not dates:
            return self._days_by_number(index)
        sales.dating = "dates" if dates.plain else "parts"
        sales.unit = dates.unit
        sales.date_column = ", ".join(self.layout.names[i] for i in dates.columns)
        return self._settle(readings, date_cells, self.cells.index)

    def _days_by_number(self, index: Array) -> Array:
        """Without dates, a column may number the weeks. If none does, each row is the next."""
        sales = self.sales
        names = self.layout.names
        options = self.options
        for i, unit in product(self.layout.numeric, ("day", "week", "month")):
            if not says(names[i], unit) or i in (*self.quantities, *self.keys):
                continue
            numbers = each(self.cells[i], read_number)[:, 0]
            steps = pd.Series(numbers).groupby(index).diff()[index >= 0]
            if (steps < 0).any() or not np.isin(numbers, np.arange(10_000)).all():
                continue  # such as weeks that start again each year
            if options.period == unit or (self.keys and options.period is None):
                sales.dating = "order"
                sales.unit = unit
                sales.date_column = names[i]
                return each(numbers.astype(int), partial(counted_day, unit=unit))
            if (steps > 1).any():
                sales.warnings.append(
                    f"{names[i]!r} skips numbers, and those {unit}s are left out; if nothing was "
                    f"sold then, give --period {unit} --missing-days-closed"
                )
        return np.arange(len(index))

    def _days_across(self, across: Across) -> Array:
        """Each heading's day; or each cell's, if the headings are months and the rows years."""
        sales = self.sales
        layout = self.layout
        sales.dating = "parts" if across.real else "order"
        sales.unit = across.unit
        sales.date_column = f"{layout.names[min(across.days)]} to {layout.names[max(across.days)]}"
        headings = np.array([layout.names[i] for i in across.days], object)
        years = [i for i in layout.labels if says(layout.names[i], "year")]
        if across.real or across.unit != "month" or not years:
            rows = np.full(len(headings), layout.header_row)
            return self._settle(np.array([*across.days.values()]), headings, rows)
        sales.dating = "parts"
        months = Dates((0, 1), "month", "{}-{}")
        labels = np.array(
            [months.cell([y, m]) for y in self.cells[years[0]] for m in headings], object
        )
        days = self._settle(
            each(labels, months.read), labels, self.cells.index.repeat(len(headings))
        )
        return days.reshape(-1, len(headings))

    def _settle(self, readings: Array, cells: Array, rows: Array) -> Array:
        """One reading of the days. When each row is a period, which one may not matter."""
        options = self.options
        days, doubt = records.read_days(readings, cells, rows, options.date_order)
        if doubt:
            reordered = np.ptp(days.argsort(axis=0, kind="stable"), axis=1).any()
            dates_matter = options.period != "row" or self.across or options.start or options.end
            if dates_matter or (options.forecast and reordered):
                raise ValueError(doubt)
        self.sales.date_doubt = doubt
        return days[:, abs(np.diff(days, axis=0)).sum(axis=0).argmin()]  # nearest the file's order

    def _name_products(self, index: Array, products: list[Product]) -> Array:
        """Note the products with their columns, and give each quantity's."""
        headings = [self.layout.names[i] for i in self.quantities]
        if self.column_each:
            pairs = product(products, headings)
            self.sales.products = [
                Product(p.names | {"column": h}, p.spellings, h) for p, h in pairs
            ]
            return (index[:, None] * len(headings) + np.arange(len(headings))).clip(-1)
        column = self.sales.date_column if self.across else "".join(headings)
        self.sales.products = [replace(p, column=column or "count of rows") for p in products]
        return index[:, None]

    def _review(self, index: Array, days: Array, values: Array) -> None:
        """Stop a reading that cannot be right, and warn of one that may not be."""
        sales = self.sales
        layout = self.layout
        options = self.options
        chosen = index >= 0
        names = "".join(name for each in sales.products for name in each.names.values())
        if self.by and self.source.guess and not names.isascii():
            guess = f"the file is not UTF-8, and was read as {self.source.guess}"
            sales.warnings.append(f"{guess}; if the products' names look wrong, give --encoding")
        unused = [
            i for i in (*layout.labels, *layout.numeric) if i not in (*self.keys, *self.quantities)
        ]
        cells = self.cells.loc[chosen, unused]
        if self.across:
            self._refuse_rows_as_periods()
            sales.mixed = columns.mixed_rows(cells, layout, index[chosen]) if sales.repeats else []
            return
        dated = None if sales.dating == "none" else days[chosen, 0]
        sales.mixed = columns.mixed_columns(cells, layout, index[chosen], dated)
        sales.warnings += columns.doubts_about_count(layout) if options.count else []
        distinct = np.unique(days)
        is_log = len(distinct) < len(days) and np.diff(distinct).min(initial=7) < 7
        for i, column in zip(self.quantities, values.T, strict=False):
            sales.warnings += columns.doubts_about_quantity(
                layout, i, column, bool(is_log), bool(options.column)
            )

    def _refuse_rows_as_periods(self) -> None:
        remedies = ["leave out --column and --count"] * bool(
            self.options.column or self.options.count
        )
        if self.sales.repeats and not self.keys:
            name = columns.name_for_rows(self.layout)
            remedies.insert(0, f"give --by {name!r}" if name else "add a column of names for --by")
        if remedies:
            headings = self.sales.date_column
            raise ValueError(f"the headings {headings} are periods; {', and '.join(remedies)}")
