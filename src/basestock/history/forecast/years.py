"""Looking at the same time in other years."""

import math
from collections.abc import Iterator

import numpy as np

from ...checks import Array

YEAR = {"day": 365.25, "week": 365.25 / 7, "month": 12}  # in periods


def other_years(values: Array, year: float, size: int) -> Iterator[tuple[int, Array]]:
    """Each distance in years, and what lands on each of `size` periods from that far; else 0."""
    known = values.shape[1]
    for years in range(-math.ceil(known / year), math.ceil(size / year) + 1):
        lag = round(years * year)
        first = max(lag, 0)
        after = min(known + lag, size)
        if years and first < after:
            shifted = np.zeros((len(values), size))
            shifted[:, first:after] = values[:, first - lag : after - lag]
            yield abs(years), shifted
