"""The factor by which each weekday raises a product's demand, for orders that are placed daily."""

import numpy as np

from basestock.checks import Array

from .arrays import ratio, total
from .smoothing import decay_weights, demand_probabilities

WEEK = 7
_DECAY = 0.01  # per day for a daily seller, so a week counts half after ten more


def weekday_factors(demand: Array, seen: Array) -> Array:
    """Each weekday's sales against the mean, shrunk towards 1 by the part that chance explains.

    Recent weeks count most, since a shop may change its opening days.
    """
    weekday = np.arange(demand.shape[1]) % WEEK
    is_weekday = weekday[:, None] == np.arange(WEEK)
    weights = decay_weights(demand_probabilities(demand, seen > 0), demand.shape[1], _DECAY)
    volumes = (weights * seen) @ is_weekday
    sums = (weights * demand) @ is_weekday
    mean = ratio(total(sums), total(volumes))
    means = np.where(volumes > 0, ratio(sums, volumes), mean)
    # As many days of equal weight would give each mean the same precision.
    counts = ratio(volumes**2, (weights**2 * seen) @ is_weekday)
    days = total(counts)
    between = total(counts * (means - mean) ** 2) / (WEEK - 1)
    squares = total(weights * (demand - seen * means[:, weekday]) ** 2)
    within = ratio(squares, total(volumes)) * ratio(days, days - WEEK)
    kept = ratio(between - within, between).clip(0) * (total(seen) >= 2 * WEEK)
    return 1 + kept * (ratio(means, means.mean(axis=1, keepdims=True)) - 1)
