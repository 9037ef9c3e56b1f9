"""Stock held when whole-unit demand follows a pattern of straight chords, in closed form."""

import numpy as np

from ..checks import Array
from .patterns import BrokenLine, Pattern
from .tail_sums import TailSums

LEVEL_CHORD = 1e-6  # a chord with less slope counts as flat, since we divide by the slope
_MOST_CHORDS = 64
_BATCH = 12_000  # numbers at a time, so that they stay in the cache
_TINY = 1e-100


def is_straight(g: Pattern) -> bool:
    if isinstance(g, BrokenLine):
        return len(g.corners) <= _MOST_CHORDS
    return g.exponent in (0, 1)


class Chords:
    """A straight pattern between two times of the period."""

    def __init__(self, g: Pattern, start: float, end: float) -> None:
        times = np.array([start, *(t for t in g.corners.tolist() if start < t < end), end])
        shares = np.maximum(g(times), _TINY)
        lengths = times[1:] - times[:-1]
        rises = shares[1:] - shares[:-1]
        middles = shares[:-1] + rises / 2
        flat = rises <= LEVEL_CHORD * lengths
        self.area = float(lengths @ middles)  # ∫ g
        self._duration = end - start
        self._heights = middles[flat, None]
        self._flat_weights = (lengths * middles)[flat]
        # Along a rising chord, time is share over slope, so an integral is one over shares. That
        # is the difference of y² mean_sales(z / y) between the shares y at its ends.
        slowness = np.concatenate([[0], lengths / np.where(flat, np.inf, rises), [0]])
        weights = (slowness[:-1] - slowness[1:]) * shares**2
        counts = (weights != 0) & (shares > _TINY)
        self._shares = shares[counts, None]
        self._weights = weights[counts]

    def held(self, demand: TailSums, stocks: Array) -> Array:
        """∫ E (z − g(t) B)⁺ dt, for each stock z ≥ 0."""
        flat = stocks.ravel()
        held = self._duration * flat
        size = _BATCH // max(len(self._shares), 1)
        for first in range(0, len(flat), size):
            some = slice(first, first + size)
            held[some] -= self._weights @ demand.mean_sales(flat[some] / self._shares)
            if len(self._heights):
                held[some] -= self._flat_weights @ demand.sales(flat[some] / self._heights)
        return held.reshape(stocks.shape)
