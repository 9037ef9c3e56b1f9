"""Stock held when whole-unit demand follows a pattern of straight chords, in closed form."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from ..checks import Array
from .patterns import BrokenLine, Pattern
from .tail_sums import TailSums

LEVEL_CHORD = 1e-6  # a chord with less slope counts as flat, since we divide by the slope
_MOST_CHORDS = 64
_BATCH = 12_000  # numbers at a time, so that they stay in the cache
_TINY = 1e-100


def is_straight(g: Pattern) -> bool:
    """Whether g is linear between few enough corners for `Chords` to be quick."""
    if isinstance(g, BrokenLine):
        return len(g.corners) <= _MOST_CHORDS
    return g.exponent in (0, 1)


class Chords:
    """A straight pattern between two times of the period."""

    def __init__(self, g: Pattern, start: float, end: float) -> None:
        times = [start, *(t for t in g.corners.tolist() if start < t < end), end]
        shares = g(times).tolist()
        self.area = 0.0  # ∫ g
        self._duration = end - start
        self._last_share = shares[-1]
        # A flat chord at the share y sells y sales(z / y). Along a rising one, time is share over
        # slope, so what it sells is the difference of y² mean_sales(z / y) between its ends.
        flat: dict[float, float] = defaultdict(float)
        ends: dict[float, float] = defaultdict(float)
        for (first, last), (low, high) in zip(pairwise(times), pairwise(shares), strict=True):
            length = last - first
            middle = (low + high) / 2
            self.area += length * middle
            if high - low <= LEVEL_CHORD * length:
                flat[middle] += length * middle
            else:
                ends[high] += length / (high - low) * high**2
                ends[low] -= length / (high - low) * low**2
        self._flat = _terms(flat)
        self._ends = _terms(ends)
        self._batch = _BATCH // len(shares)

    def held(self, demand: TailSums, stocks: Array) -> Array:
        """∫ E (z − g(t) B)⁺ dt, for each stock z ≥ 0."""
        flat = stocks.ravel()
        if len(flat) <= self._batch:
            return self._duration * stocks - self._sold(demand, flat).reshape(stocks.shape)
        sold = np.full(len(flat), self.area * (demand.values @ demand.masses))
        may_run_out = np.flatnonzero(flat < self._last_share * demand.largest)
        for first in range(0, len(may_run_out), self._batch):
            some = may_run_out[first : first + self._batch]
            sold[some] = self._sold(demand, flat[some])
        return self._duration * stocks - sold.reshape(stocks.shape)

    def _sold(self, demand: TailSums, stocks: Array) -> Array:
        sold = np.zeros(len(stocks))
        for terms, sales in ((self._flat, demand.sales), (self._ends, demand.mean_sales)):
            if terms:
                shares, weights = terms
                sold += weights @ sales(stocks / shares)
        return sold


def _terms(weights: dict[float, float]) -> tuple[Array, Array] | None:
    """The shares that sell anything as a column, and their weights."""
    shares = [share for share in weights if share > _TINY]
    if not shares:
        return None
    return np.array(shares)[:, None], np.array([weights[share] for share in shares])
