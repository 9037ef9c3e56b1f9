"""Whether a column's dates are the days of a log, or stand for whole weeks or months.

The orders differ: a log has closed days and may end in mid-period, and totals have neither.
"""

import numpy as np
import pandas as pd

from ....checks import Array
from ...calendar import Frequency
from ..options import ReadingOptions
from .slots import partial_totals

_DAYS_THAT_PROVE_A_LOG = 3  # totals may have two, from a second store or a correction
_STEPS = {"week": [7], "month": [28, 29, 30, 31]}  # days from one total to the next


def is_log(days: Array, periods: Array, products: Array, has_times: bool) -> bool:
    """Whether some product has rows on three days of one period.

    Dates without times are no times of entry, so for them two days of the median product will do.
    """
    rows = pd.DataFrame({"product": products, "period": periods, "day": days})[periods > 0]
    counts = rows.groupby(["product", "period"])["day"].nunique()
    if counts.max() >= _DAYS_THAT_PROVE_A_LOG:
        return True
    return not has_times and bool(counts.groupby("product").max().median() >= 2)


def has_several_rows(periods: Array, products: Array) -> bool:
    """Whether some product has several rows in one period."""
    pairs = (products * (periods.max() + 1) + periods)[periods > 0]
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
