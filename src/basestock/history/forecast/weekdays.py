"""The factor by which each weekday raises a product's demand, for orders that are placed daily."""

import numpy as np

from ...checks import Array
from .arrays import ratio, total

WEEK = 7


def weekday_factors(demand: Array, seen: Array) -> Array:
    """Each weekday's sales against the mean, shrunk towards 1 by the part that chance explains."""
    weekday = np.arange(demand.shape[1]) % WEEK
    is_weekday = weekday[:, None] == np.arange(WEEK)
    counts = seen @ is_weekday
    days = total(counts)
    mean = ratio(total(demand), days)
    means = np.where(counts > 0, ratio(demand @ is_weekday, counts), mean)
    between = total(counts * (means - mean) ** 2) / (WEEK - 1)
    within = ratio(total((demand - seen * means[:, weekday]) ** 2), days - WEEK)
    kept = ratio(between - within, between).clip(0) * (days >= 2 * WEEK)
    return 1 + kept * (ratio(means, means.mean(axis=1, keepdims=True)) - 1)
