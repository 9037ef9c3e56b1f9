"""The table of each product's own stock, costs, lead time and pack size."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import brief

from ..questions import Question
from .account import SetAside
from .files.sources import Given, Source, open_source
from .files.text import SAMPLE_ROWS
from .options import ReadingOptions
from .rows.non_sales import sales_rows
from .shape.columns import QuantityColumns
from .shape.grid import Grid, collect, without_blanks
from .shape.layout import Layout, headed
from .spelling.cells import Row, filled, folded, key, product_name, tidy
from .spelling.headings import words
from .spelling.total_words import is_total_word
from .spelling.values import DecimalClues, map_cells, read_numbers
from .where import as_spelt_in, meets_where, value_key

_LEAST_DISCOUNT = 0.5
_HEADINGS = {
    "stock": "stock|on hand|in stock|stock on hand|inventory",
    "on_order": "on order",
    "purchase_cost": "purchase cost|unit cost|purchase price",
    "holding_cost": "holding cost",
    "shortage_cost": "shortage cost",
    "lost_sale_cost": "lost sales? cost",
    "order_cost": "order cost",
    "salvage_value": "salvage value",
    "final_backlog_cost": "final backlog cost",
    "discount": "discount",
    "service": "service|service level",
    "lead_time": "lead ?time(?: in)?(?: (days|weeks))?",
    "pack_size": "pack|pack ?size|case size",
}
_NAME_THE_STOCK = "name the column of what is on hand 'stock'"
_SUFFIXES = {"service": "%", "lead_time": r"/\d+|d|days?|w|weeks?|months?"}

Value = float | str  # a lead time may have a unit


@dataclass(frozen=True)
class Listing:
    names: dict[str, str]
    terms: dict[str, Value]
    error: Question | None


Listings = dict[tuple[str, ...], Listing]


def read_products(
    file: Given, keys: list[str], names: list[str], options: ReadingOptions
) -> tuple[Listings, list[str]]:
    """Read --products. Return each listing under its folded name, and any warnings.

    `keys` are the headings of the columns that name a product. `names` are the products in the
    sales, which are never taken for totals and help to settle this file's code page.
    """
    try:
        reading = ReadingOptions(by=(*keys, *names), sheet=options.sheet)
        return _read(open_source(file, reading, wanted=_has_header), keys, names, options)
    except ValueError as error:
        raise ValueError(f"--products: {error}") from error


def _term(heading: object) -> tuple[str, str] | None:
    """Return the term that a heading names and its unit, as for 'Lead time (days)'; or None."""
    for term, names in _HEADINGS.items():
        if found := re.fullmatch(names, words(tidy(heading))):
            return term, "".join(found.groups(""))
    return None


def _is_header(row: Sequence[object]) -> bool:
    return filled(row) > 1 and any(map(_term, row))


def _has_header(rows: list[Sequence[object]]) -> bool:
    return any(map(_is_header, rows))


def _layout(sample: list[Row]) -> Layout:
    for header, (_, row) in enumerate(sample[:-1]):
        if _is_header(row):
            return headed(sample, header, header + 1)
    _, widest = max(sample, key=lambda row: filled(row[1]), default=(0, ()))
    if _is_header(widest) or not filled(widest):
        raise ValueError("found no header with products under it")
    raise ValueError(
        f"none of its headings is known: {brief(repr(tidy(cell)) for cell in widest)}; "
        f"{_NAME_THE_STOCK}; it knows {', '.join(_HEADINGS)}"
    )


def _read(
    source: Source, keys: list[str], names: list[str], options: ReadingOptions
) -> tuple[Listings, list[str]]:
    set_aside = SetAside()
    rows = list(without_blanks(source.rows, set_aside))
    layout = _layout(rows[:SAMPLE_ROWS])
    terms = {i: term for i, name in enumerate(layout.names) if (term := _term(name))}
    if len({term for term, _ in terms.values()}) < len(terms):
        raise ValueError(
            f"two of these columns say the same: {brief(layout.names[i] for i in terms)}"
        )
    others = [i for i in range(len(layout.names)) if i not in terms]
    ids = [_id_column(layout, heading, others) for heading in keys]
    cells = collect(rows, layout, list(terms), set_aside)
    grid = Grid(source, layout, None, QuantityColumns(list(terms)), ids, [], None, cells, cells)
    is_listing, _ = sales_rows(grid, np.zeros(len(cells), int), set_aside)
    is_listing &= ~np.any([map_cells(cells[i], is_total_word, bool) for i in ids], axis=0)
    sold = {folded(name) for name in names}
    has_sales = np.all([cells[i].map(value_key).isin(sold) for i in ids], axis=0)
    cells = cells[is_listing | has_sales]  # a product is no total, whatever its name and stock
    asked = {key(condition.heading) for condition in options.where}
    filters = [i for i in others if key(layout.names[i]) in asked and i not in ids]
    for i in filters:
        cells = cells[_rows_picked(cells[i], layout.names[i], options)]
    sample = cells.iloc[:SAMPLE_ROWS, list(terms)].to_numpy().ravel()
    clues = DecimalClues(options.decimal, sample, source.delimiter == ",")
    listings = _listings(cells, dict(zip(keys, ids, strict=True)), terms, clues)
    unused = [layout.names[i] for i in others if i not in (*ids, *filters)]
    if not unused:
        return listings, []
    warning = f"--products: ignored column {brief(map(repr, unused))}"
    if "stock" not in dict(terms.values()):
        warning += f"; {_NAME_THE_STOCK}"
    return listings, [f"{warning}; it knows {', '.join(_HEADINGS)}"]


def _id_column(layout: Layout, heading: str, others: list[int]) -> int:
    """Find the column of names. If the products are columns of the sales, it is the first."""
    if heading == "column" and others and heading not in map(key, layout.names):
        return others[0]
    return layout.find(heading, "column")


def _rows_picked(column: pd.Series, heading: str, options: ReadingOptions) -> Array:
    conditions = [
        condition for condition in options.where if key(condition.heading) == key(heading)
    ]
    values = column.map(value_key)
    if (values == "").any() and all(value_key(each.value) for each in conditions):
        row = values.index[(values == "").argmax()]
        raise ValueError(f"row {row}: {heading!r} is empty, so --where cannot tell if it applies")
    return meets_where(values, as_spelt_in(values, conditions))


def _listings(
    cells: pd.DataFrame, ids: dict[str, int], terms: dict[int, tuple[str, str]], clues: DecimalClues
) -> Listings:
    owns: list[dict[str, Value]] = [{} for _ in cells.index]
    bad_cells: dict[int, str] = {}
    for i, (term, unit) in terms.items():
        values, found = _values(cells[i], term, unit, clues)
        bad_cells = found | bad_cells
        for n, value in values.items():
            owns[n][term] = value
    listings: Listings = {}
    for n, (number, *row) in enumerate(cells[list(ids.values())].itertuples()):
        names = dict(zip(ids, map(product_name, row), strict=True))
        error = Question(f"--products, {bad_cells[n]}") if n in bad_cells else None
        listing = Listing(names, owns[n], error)
        known = tuple(map(folded, names.values()))
        if float(listing.terms.get("discount", 1)) < _LEAST_DISCOUNT:
            text = f"--products, row {number}: discount is a factor such as 0.995, not a price cut"
            listing = replace(listing, error=Question(text))
        if known in listings and (listings[known].terms != listing.terms or listings[known].error):
            text = f"--products lists it again in row {number}, with other values"
            listing = replace(listing, error=Question(text))
        listings[known] = listing
    return listings


def _values(
    column: pd.Series, term: str, heading_unit: str, clues: DecimalClues
) -> tuple[dict[int, Value], dict[int, str]]:
    """The values of a column's filled cells, and the others' problems, each by position."""
    cells = column.to_numpy(object, copy=True)
    units = [heading_unit] * len(cells)
    if term in _SUFFIXES:
        for n, cell in enumerate(column):
            if found := re.fullmatch(rf"(.+?) ?({_SUFFIXES[term]})", tidy(cell).lower()):
                cells[n], units[n] = found.groups()
    if term.endswith(("cost", "value")):
        cells = map_cells(cells, lambda c: c.strip(" $€£¥") if isinstance(c, str) else c, object)
    numbers, bad_cells = read_numbers(cells, column.index, clues)
    values: dict[int, Value] = {}
    for n in np.flatnonzero(~np.isnan(numbers)).tolist():
        number = float(numbers[n])
        if units[n] == "%":
            values[n] = number / 100
        elif units[n]:
            values[n] = f"{np.format_float_positional(number, trim='-')}{units[n]}"
        else:
            values[n] = number
    return values, bad_cells
