"""Looking at the same time in other years."""

import math
from collections.abc import Iterator

import numpy as np

from basestock.checks import Array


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


def reached_twice(values: Array, year: float, size: int) -> tuple[Array, Array]:
    """For each of `size` periods, the second lowest and second highest value at its time of year.

    Its own year counts too, and NaN does not. With under two values, they are ∞ and −∞.
    """
    periods = values.shape[1]
    both = np.stack([values, -values])  # the highest values are the lowest of the negated ones
    both[np.isnan(both)] = np.inf
    lowest = np.full((2, len(values), size), np.inf)
    second = lowest.copy()
    lowest[..., :periods] = both
    for _, now, then in other_years(periods, year, size):
        runner_up = np.maximum(lowest[..., now], both[..., then])
        second[..., now] = np.minimum(second[..., now], runner_up)
        lowest[..., now] = np.minimum(lowest[..., now], both[..., then])
    return second[0], -second[1]
