"""The distribution of the stock on hand, when what cannot be sold is lost."""

import math
from typing import NamedTuple

import numpy as np

from ..checks import Array
from ..demand import Demand
from ..numerics.grids import convolve

_NEGLIGIBLE = 1e-13  # a probability
_MOST_PAIRS = 4096  # of a stock and a demand
_FEWEST_VALUES = 64  # of either, when they are merged to stay within that


class Distribution(NamedTuple):
    """A quantity's possible values, and their probabilities."""

    values: Array
    masses: Array

    @classmethod
    def certain(cls, value: float) -> "Distribution":
        return cls(np.array([value]), np.ones(1))

    @classmethod
    def of(cls, demand: Demand) -> "Distribution":
        sums = demand.tail_sums()
        none = max(1 - sums.masses.sum(), 0)
        return cls(
            np.concatenate([[0], sums.values]), np.concatenate([[none], sums.masses])
        ).likely()

    def likely(self) -> "Distribution":
        kept = self.masses > _NEGLIGIBLE
        return Distribution(self.values[kept], self.masses[kept])

    def on_whole_numbers(self, least: float = -math.inf, most: float = math.inf) -> "Distribution":
        """Move the values onto consecutive whole numbers, sharing each so that the mean is kept."""
        values = np.minimum(np.maximum(self.values, least), most)
        below = np.floor(values)
        first = below.min()
        index = (below - first).astype(int)
        upper = self.masses * (values - below)
        size = index.max() + 2
        masses = np.bincount(index, self.masses - upper, size) + np.bincount(index + 1, upper, size)
        return Distribution(first + np.arange(size), masses)

    def merged(self, most: int) -> "Distribution":
        """Merge sorted values into a few groups at their means, none very likely or very wide."""
        if len(self.values) <= most:
            return self
        position = np.arange(len(self.values)) / len(self.values)
        group = (most * (self.masses.cumsum() - self.masses + position) / 2).astype(int)
        masses = np.bincount(group, self.masses)
        sums = np.bincount(group, self.masses * self.values)
        return Distribution(sums[masses > 0] / masses[masses > 0], masses[masses > 0])


def without_delivery(
    stock: Distribution, demand: Distribution, early: float, shares: Array
) -> Distribution:
    """What would be left, were a delivery in the period empty, once `shares` of demand have come.

    The `early` share comes before the delivery, and loses what the shelf lacks. The rest draws on
    the delivery, so it may make the value negative. The values have a row for each share.
    """
    stock = stock.merged(max(_MOST_PAIRS // len(demand.values), _FEWEST_VALUES))
    demand = demand.merged(max(_MOST_PAIRS // len(stock.values), _FEWEST_VALUES))
    at_delivery = np.maximum(stock.values[:, None] - early * demand.values, 0)
    later = (shares[:, None, None] - early) * demand.values
    masses = stock.masses[:, None] * demand.masses
    return Distribution((at_delivery - later).reshape(len(shares), -1), masses.ravel())


def at_period_end(stock: Distribution, demand: Distribution, early: float) -> Distribution:
    """Like `without_delivery`, once all of the period's demand has come."""
    if early < 1:
        values, masses = without_delivery(stock, demand, early, np.ones(1))
        return Distribution(values[0], masses)
    # With nothing to draw on the delivery, this is a convolution.
    stock = stock.on_whole_numbers()
    demand = demand.on_whole_numbers(most=stock.values[-1])
    size = len(stock.values) + len(demand.values) - 1
    masses = convolve(_padded(stock.masses, size), _padded(demand.masses[::-1], size))
    values = stock.values[0] - demand.values[-1] + np.arange(size)
    return Distribution(np.maximum(values, 0), masses).likely()


def next_period(
    stock: Distribution, demand: Distribution, early: float, delivery: float
) -> Distribution:
    left = at_period_end(stock, demand, early)
    return Distribution(left.values + delivery, left.masses).on_whole_numbers(least=0).likely()


def _padded(masses: Array, size: int) -> Array:
    return np.concatenate([masses, np.zeros(size - len(masses))])
