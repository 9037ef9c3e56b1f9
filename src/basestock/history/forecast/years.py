"""Looking at the same time in other years."""

import math
from collections.abc import Iterator

import numpy as np

from ...checks import Array

YEAR = {"day": 365.25, "week": 365.25 / 7, "month": 12}  # in periods


def other_years(periods: int, year: float, size: int) -> Iterator[tuple[int, slice, slice]]:
    """Pair `size` periods from the start with the history's `periods`, whole years apart.

    For each distance in years, earlier or later, yield that distance, the periods that have a
    counterpart so far away, and those counterparts.
    """
    for years in range(-math.ceil(periods / year), math.ceil(size / year) + 1):
        lag = round(years * year)
        first = max(lag, 0)
        after = min(periods + lag, size)
        if years and first < after:
            yield abs(years), slice(first, after), slice(first - lag, after - lag)


def second_lowest(values: Array, year: float, size: int) -> Array:
    """For each of `size` periods, the second lowest value at its time of year, its own included.

    The result is infinite where fewer than two years have a finite value.
    """
    periods = values.shape[1]
    lowest = np.full((len(values), size), np.inf)
    second = lowest.copy()
    lowest[:, :periods] = values
    for _, now, then in other_years(periods, year, size):
        second[:, now] = np.minimum(second[:, now], np.maximum(lowest[:, now], values[:, then]))
        lowest[:, now] = np.minimum(lowest[:, now], values[:, then])
    return second
