"""Whether a column's dates are the days of a log, or stand for whole weeks or months.

The orders differ: a log has closed days and may end in mid-period, and totals have neither.
"""

import numpy as np
import pandas as pd

from basestock.checks import Array

from ...calendar import Frequency
from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.headings import Role, suggests
from ..spelling.values import distinct
from .slots import partial_totals

_FIRST_ROWS = 5000  # rule out most columns, at a fraction of the time
_STEPS = {"week": [7], "month": [28, 29, 30, 31]}  # days from one total to the next


def days_with_rows(days: Array, periods: Array, products: Array) -> pd.Series:
    """On how many days each product has rows in each period."""
    rows = pd.DataFrame({"product": products, "period": periods, "day": days})[periods > 0]
    return rows.groupby(["product", "period"])["day"].nunique()


def are_totals_of_stores(grid: Grid, days: Array, periods: Array, products: Array) -> bool:
    """Whether some column names stores or the like, with one row for a product and a period.

    Order numbers tell the rows apart too, but they have far more values. So does a column of
    weekdays, so one that follows from the date must be headed like "Store".
    """
    most_rows = pd.Series(_pairs(products, periods)).value_counts().max()

    def tells_rows_apart(cells: pd.Series) -> bool:
        stores, names = distinct(cells)
        series = _pairs(products[: len(cells)], stores)
        return len(names) <= 2 * most_rows and not has_several_rows(periods[: len(cells)], series)

    for i in grid.spare:
        cells = grid.cells[i]
        if not (tells_rows_apart(cells.head(_FIRST_ROWS)) and tells_rows_apart(cells)):
            continue
        stores, _ = distinct(cells)
        follows_date = len(pd.unique(_pairs(days, stores))) == len(pd.unique(days))
        if not follows_date or suggests(grid.layout.names[i], Role.PRODUCT):
            return True
    return False


def _pairs(first: Array, second: Array) -> Array:
    """A number for each pair of these whole numbers."""
    return np.asarray(first * (second.max() + 1) + second)


def has_several_rows(periods: Array, products: Array) -> bool:
    """Whether some product has several rows in one period."""
    pairs = _pairs(products, periods)[periods > 0]
    return len(pd.unique(pairs)) < len(pairs)


def has_one_row_each(periods: Array, products: Array) -> bool:
    """Whether every product has just one row in every period."""
    is_dated = periods > 0
    pairs = len(pd.unique(products[is_dated])) * len(pd.unique(periods[is_dated]))
    return bool(is_dated.sum() == pairs) and not has_several_rows(periods, products)


def usual_days_per_period(dates: Array, frequency: Frequency) -> float:
    """How many of these distinct dates the median period has."""
    _, counts = np.unique(frequency.number(dates), return_counts=True)
    return float(np.median(counts))


def are_plain_totals(dates: Array, frequency: Frequency) -> bool:
    """Whether these distinct dates are all as far from their periods' starts, or from the ends."""
    periods = frequency.number(dates)
    since_start = dates - frequency.first_day(periods)
    until_end = frequency.first_day(periods + 1) - dates
    return bool(np.ptp(since_start) == 0 or np.ptp(until_end) == 0)


def short_ends(dates: Array, unit: str, options: ReadingOptions) -> set[str]:
    """Which of the "first" and "last" total is not whole, if the others' dates are regular."""
    inner_steps = np.diff(dates)[1:-1]
    periods = options.frequency(unit).number(dates)
    is_regular = np.isin(inner_steps, _STEPS[unit]).all() and np.diff(periods).all()
    return set(partial_totals(dates, unit, options)) if is_regular else set()
