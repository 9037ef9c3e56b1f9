"""The rows that an order depends on, which are all that the questions about rows look at."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from basestock.checks import Array

from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.harmless import is_a_document
from ..spelling.headings import Role, suggests
from ..time.dating import SaleDays
from ..where import forms_of
from .categories import FEW, Category, count_pairs, differs_within
from .names import Naming
from .quantities import QuantityValues

_PAID = re.compile("price|amount|total|sales|revenue", re.IGNORECASE)
_NEGATIVE = re.compile(r"^\W?[-(]\W?\d")
_MOST_OTHERS = 2  # columns beside the quantities that may be returns, and not other products


@dataclass(frozen=True)
class UsedRows:
    """Each array has a value for each of these rows."""

    numbers: Array  # in the file
    columns: list[Category]  # those that play no part
    products: Array
    days: Array  # 0 without dates
    quantities: Array  # by row and column; a return is negative, and NaN is left out
    are_periods: bool  # whether a product's rows follow each other, and are not added together

    @cached_property
    def units(self) -> Array:
        return np.nansum(self.quantities, axis=1)

    @cached_property
    def share_days(self) -> bool:
        """Whether some product has several rows on one day."""
        return count_pairs(self.products, self.days) < len(self.days)


def used_rows(
    grid: Grid,
    naming: Naming,
    dating: SaleDays,
    amounts: QuantityValues,
    matters: Array,
    unused: list[int],
    options: ReadingOptions,
) -> UsedRows:
    """Gather the rows in which a quantity `matters`. `unused` are the other columns of numbers."""
    is_used = np.asarray(matters.any(axis=1))
    quantities = np.where(matters, amounts.values, np.nan)[:, : len(grid.quantities.chosen) or 1]
    dates = grid.layout.dates.columns if grid.layout.dates else ()
    taken = {*grid.naming, *grid.quantities.chosen, *dates, grid.stockouts, grid.returns}
    if len(grid.quantities.others) > _MOST_OTHERS and not grid.by:
        taken |= set(grid.quantities.others)
    if options.all_columns:  # then any other numbers are asked about as products
        taken |= set(unused)
    has_dates = dating.kind != "rows"
    days = np.broadcast_to(dating.days[:, 0] * has_dates, is_used.shape)
    rows = UsedRows(
        numbers=grid.cells.index[is_used].to_numpy(),
        columns=[Category(grid, i, is_used) for i in grid.cells.columns if i not in taken],
        products=naming.group[is_used],
        days=days[is_used],
        quantities=quantities[is_used],
        are_periods=not grid.wide and (options.period == "row" or not has_dates),
    )
    return replace(rows, columns=[_by_form(each, grid, is_used, rows) for each in rows.columns])


def _by_form(column: Category, grid: Grid, is_used: Array, rows: UsedRows) -> Category:
    """Read a column by its forms if those tell kinds of sales apart, like INV-# and CN-#."""
    is_sale = rows.units > 0
    if column.is_harmless and _PAID.search(column.heading):
        may_differ = bool(column.spelt(_NEGATIVE)[is_sale].any())
    else:
        is_a_reference = not column.is_harmless or is_a_document(column.heading)
        is_text = not (column.is_numeric or column.is_measure or rows.are_periods)
        may_differ = is_a_reference and is_text and column.count > FEW
        # Names of products repeat, and references hardly do.
        may_differ = may_differ and 2 * count_pairs(rows.products, column.codes) > len(is_sale)
    if not may_differ or suggests(column.heading, Role.PRODUCT):
        return column
    if len(set(forms_of(column.values))) > FEW:
        return column
    forms = Category(grid, column.column, is_used, by_form=True)
    is_filled = is_sale & ~forms.is_empty
    return forms if differs_within(rows.products[is_filled], forms.codes[is_filled]) else column
