"""The rows that an order depends on, which are all that the questions about rows look at."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from basestock.checks import Array

from ..options import ReadingOptions
from ..shape.grid import Grid
from ..time.dating import SaleDays
from .categories import Category, count_pairs
from .names import Naming
from .quantities import QuantityValues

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
    return UsedRows(
        numbers=grid.cells.index[is_used].to_numpy(),
        columns=[Category(grid, i, is_used) for i in grid.cells.columns if i not in taken],
        products=naming.group[is_used],
        days=days[is_used],
        quantities=quantities[is_used],
        are_periods=not grid.wide and (options.period == "row" or not has_dates),
    )
