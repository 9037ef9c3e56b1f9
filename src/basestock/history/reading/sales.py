"""Any source of sales as one tidy table of product, day and quantity."""

import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import chain, islice
from typing import Any

import numpy as np
import pandas as pd

from ...checks import Array
from ...tables import brief
from ..options import Reading
from . import columns, records
from .cells import key, product_name
from .layout import PART_NAMES, Dates, Layout, find_layout
from .records import Dropped, each
from .sources import open_source
from .text import SAMPLE_ROWS
from .wide import Across, find_wide


@dataclass(frozen=True)
class Product:
    names: dict[str, str]  # by column
    column: str  # of its quantities
    spellings: tuple[str, ...] = ()  # if several were merged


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
    dating: str = "none"  # "dates", "parts" or labels of a year, "order" alone, or "none"
    date_column: str = ""
    unit: str | None = None  # if each day stands for a whole week or month
    date_doubt: str = ""  # if the day and the month could be swapped
    mixed: list[str] = field(default_factory=list)  # columns whose values are taken together
    dropped: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_sales(file: Any, options: Reading) -> Sales:
    source, dropped = open_source(file, options), Dropped()
    rows = source.rows if source.is_table else records.without_blanks(source.rows, dropped)
    sample = list(islice(rows, SAMPLE_ROWS))
    if len(sample) <= source.is_table:
        raise ValueError(f"{source.name} is empty")
    layout, across = find_wide(sample) or (find_layout(sample, options, source.is_table), None)
    by = layout.find_all(options.by, "--by")
    where = [(layout.find(name, "--where"), value) for name, value in options.where]
    keys = list(dict.fromkeys([*by, *(i for i, _ in where)]))
    quantities, each_a_product = (
        (list(across.days), False) if across else columns.choose_quantities(layout, options, keys)
    )

    cells = records.collect(chain(sample, rows), layout, quantities, dropped)
    date_cells = _date_cells(cells, layout.dates)
    readings: Any = each(
        date_cells,
        lambda cell: layout.dates.read(cell, source.epoch) if layout.dates else (0, 0, 0),
    )
    kept = records.sales_rows(
        cells, layout, quantities, layout.labels if across else keys, readings.any(axis=1), dropped
    )
    cells, date_cells, readings = cells[kept], date_cells[kept], readings[kept]
    if cells.empty:
        raise ValueError(f"{source.name} has no rows of sales")

    others = cells.iloc[:SAMPLE_ROWS, layout.numeric].to_numpy().ravel().tolist()
    values, faults = _numbers(
        cells,
        [quantities] if across else [[i] for i in quantities],
        options.decimal,
        others,
        source.delimiter == ",",
    )
    undated_end = not (source.is_table or across or readings[-1].any()) and quantities
    if undated_end and any(records.ends_in_total(v, bool(layout.dates)) for v in values.T):
        dropped.add("a last row that equals the sum of the others", cells.index[-1:])
        cells, date_cells, readings, values, faults = (
            a[:-1] for a in (cells, date_cells, readings, values, faults)
        )

    sales = Sales(source.name, source.format, many=bool(by) or each_a_product, across=bool(across))
    if across:
        days = _days_across(sales, cells, layout, across, options)
    else:
        days = _days_down(sales, readings, date_cells, cells, layout, options)
    product, names, spellings = _products(cells, layout, by, where)
    headings = [layout.names[i] for i in quantities]
    if each_a_product:
        sales.products = [
            Product(n | {"column": h}, h, s)
            for n, s in zip(names, spellings, strict=True)
            for h in headings
        ]
        products = np.where(
            product[:, None] < 0, -1, product[:, None] * len(headings) + np.arange(len(headings))
        )
    else:
        column = (
            f"{headings[0]} to {headings[-1]}" if across else "".join(headings) or "count of rows"
        )
        sales.products = [Product(n, column, s) for n, s in zip(names, spellings, strict=True)]
        products = product[:, None]
    fields = {
        "product": products,
        "day": days,
        "quantity": values,
        "row": cells.index.to_numpy()[:, None],
        "fault": faults,
    }
    sales.table = pd.DataFrame(
        {
            name: pd.Series(flat := np.broadcast_to(a, values.shape).ravel(), dtype=flat.dtype)
            for name, a in fields.items()
        }
    )
    sales.dropped = dropped.notes()
    unused = [i for i in (*layout.labels, *layout.numeric) if i not in (*keys, *quantities)]
    _review(sales, cells.loc[product >= 0, unused], layout, product[product >= 0], options)
    return sales


def _date_cells(cells: Any, dates: Dates | None) -> Array:
    if dates and len(dates.columns) > 1:
        return np.array([dates.cell(row) for row in cells.to_numpy()], object)
    return cells[dates.columns[0]].to_numpy() if dates else np.full(len(cells), "", object)


def _numbers(
    cells: Any, groups: list[list[int]], decimal: str | None, others: list[Any], commas_split: bool
) -> tuple[Array, Array]:
    """The quantities and their faults, shaped like their cells. A group shares a decimal mark."""
    values, faults = (
        [np.ones((len(cells), 0 if groups else 1))],
        [np.full((len(cells), 0 if groups else 1), "", object)],
    )
    for group in groups:
        rows = cells.index.to_numpy().repeat(len(group))
        read = records.read_numbers(
            cells[group].to_numpy().ravel(), rows, decimal, others, commas_split
        )
        values.append(read[0].reshape(len(cells), -1))
        faults.append(read[1].reshape(len(cells), -1))
    return np.hstack(values), np.hstack(faults)


def _days_down(
    sales: Sales, readings: Array, date_cells: Array, cells: Any, layout: Layout, options: Reading
) -> Array:
    """A column of days; without dates, the rows' positions."""
    if not layout.dates:
        return np.arange(len(cells))[:, None]
    sales.dating, sales.unit = "dates" if layout.dates.plain else "parts", layout.dates.unit
    sales.date_column = ", ".join(layout.names[i] for i in layout.dates.columns)
    return _settled(
        sales, *records.read_days(readings, date_cells, cells.index, options.date_order), options
    )[:, None]


def _days_across(
    sales: Sales, cells: Any, layout: Layout, across: Across, options: Reading
) -> Array:
    """A row of days, or one for each row if the rows are years."""
    sales.dating, sales.unit = "parts" if across.real else "order", across.unit
    sales.date_column = "the headings"
    headings = np.array([layout.names[i] for i in across.days], object)
    years = [i for i in layout.labels if re.fullmatch(PART_NAMES["year"], key(layout.names[i]))]
    if years and across.unit == "month" and not across.real:
        sales.dating, months = "parts", Dates((0, 1), "month", "{}-{}")
        headings = np.array(
            [months.cell([year, m]) for year in cells[years[0]] for m in headings], object
        )
        readings, rows = each(headings, months.read), cells.index.repeat(len(across.days))
    else:
        readings, rows = (
            np.array([*across.days.values()]),
            np.full(len(headings), layout.header_row),
        )
    days = _settled(
        sales, *records.read_days(readings, headings, rows, options.date_order), options
    )
    return days.reshape(-1, len(across.days))


def _settled(sales: Sales, days: Array, doubt: str, options: Reading) -> Array:
    """One reading of the days. When each row is a period, which one may not matter."""
    alike = np.ptp(days.argsort(axis=0, kind="stable"), axis=1).max() == 0
    if doubt and (
        options.period != "row" or options.start or options.end or (options.forecast and not alike)
    ):
        raise ValueError(doubt)
    sales.date_doubt = doubt
    return days[:, abs(np.diff(days, axis=0)).sum(axis=0).argmin()]  # the one closest to the file's


def _products(
    cells: Any, layout: Layout, by: list[int], where: list[tuple[int, Any]]
) -> tuple[Array, list[dict[str, str]], list[tuple[str, ...]]]:
    """Each row's product, or -1; and each product's names, and its spellings if it has several."""
    shown = list(dict.fromkeys([*by, *(i for i, _ in where)]))
    names = pd.DataFrame(
        {i: each(cells[i], product_name).astype(object) for i in shown}, range(len(cells))
    )
    folded = pd.DataFrame(
        {i: each(names[i], str.casefold).astype(object) for i in shown}, names.index
    )
    chosen = np.ones(len(cells), bool)
    for i in dict(where):
        wanted = [product_name(value).casefold() for j, value in where if j == i]
        for value in set(wanted) - set(known := folded.loc[chosen, i].unique()):
            hints = get_close_matches(value, known) or known
            raise ValueError(
                f"no row has {layout.names[i]}={value}; there are rows for {brief(hints)}"
            )
        chosen &= folded[i].isin(wanted).to_numpy()
    product = np.full(len(cells), -1)
    product[chosen] = folded[chosen].groupby(by, sort=False).ngroup() if by else 0
    labels: dict[int, dict[str, str]] = {}
    spellings: dict[int, dict[tuple[str, ...], list[str]]] = {}
    for number, *row in (
        names.set_index(product).loc[chosen].reset_index(names="n").drop_duplicates().to_numpy()
    ):
        labels.setdefault(
            number,
            {
                layout.names[i]: name
                for i, name in zip(shown, row, strict=True)
                if i in (by or shown)
            },
        )
        spellings.setdefault(number, {}).setdefault(tuple(map(str.casefold, row)), []).append(
            " / ".join(row)
        )
    merged = [
        tuple(s for group in spellings[n].values() if len(group) > 1 for s in group) for n in labels
    ]
    return product, list(labels.values()), merged


def _review(sales: Sales, unused: Any, layout: Layout, product: Array, options: Reading) -> None:
    """Stop a reading that cannot be right, and warn of one that may not be."""
    table = sales.table[sales.table["product"] >= 0]
    repeats = table.duplicated(["product", "day"]).any()
    if sales.across:
        names = sorted(layout.labels, key=lambda i: not columns.is_about_products(layout.names[i]))
        if options.column or options.count or (repeats and not options.names):
            raise ValueError(
                f"the headings {sales.products[0].column} are periods, so each row is a product; "
                + (
                    f"give --by {layout.names[names[0]]!r}"
                    if names
                    else "add a column of names for --by"
                )
                + ", and no --column or --count" * bool(options.column or options.count)
            )
        differ = unused[[i for i in names if i in unused]].groupby(product).nunique().max() > 1
        sales.mixed = [layout.names[i] for i in differ.index[differ]] if repeats else []
        return
    days = table["day"].to_numpy()[:: len(table) // len(product)] if layout.dates else None
    sales.mixed = columns.mixed_columns(unused, layout, product, days)
    sales.warnings += columns.doubts_about_count(layout) if options.count else []
    headings = np.array([each.column for each in sales.products])[table["product"]]
    for name, values in () if options.count else table["quantity"].groupby(headings, sort=False):
        sales.warnings += columns.doubts_about_quantity(
            name, values.to_numpy(), repeats, bool(options.column)
        )
