"""Stock held when whole-unit demand follows a pattern of straight chords, in closed form."""

import numpy as np

from ..checks import Array
from .patterns import BrokenLine, Pattern
from .tail_sums import TailSums

LEVEL_CHORD = 1e-6  # a chord with less slope counts as flat, since we divide by the slope
_MOST_CHORDS = 64
_TINY = 1e-100


def is_straight(g: Pattern) -> bool:
    if isinstance(g, BrokenLine):
        return len(g.corners) <= _MOST_CHORDS
    return g.exponent in (0, 1)


class Chords:
    """A straight pattern, cut in two at a time of the period."""

    def __init__(self, g: Pattern, cut: float) -> None:
        times = np.array(sorted({*g.corners.tolist(), cut}))
        shares = g(times)
        lengths = times[1:] - times[:-1]
        rises = shares[1:] - shares[:-1]
        flat = rises <= LEVEL_CHORD * lengths
        is_early = times[1:] <= cut
        spans = np.array([is_early, ~is_early]) * lengths  # two rows: before the cut, and after
        self._durations = spans.sum(axis=1, keepdims=True)
        self._shares = np.maximum(shares, _TINY)[:, None]
        self._middles = self._shares[:-1] + rises[:, None] / 2
        self._flat = flat
        self._flat_spans = spans[:, flat]
        # Along a rising chord, time is share over slope, so an integral is one over shares.
        self._slowness = spans / np.where(flat, np.inf, rises)
        self.areas = spans @ self._middles[:, 0]  # ∫ g before the cut, and after

    def held(self, demand: TailSums, stocks: Array) -> tuple[Array, Array]:
        """∫ E (z − g(t) B)⁺ dt before the cut and after it, for each stock z ≥ 0."""
        up_to = self._shares**2 * demand.mean_sales(stocks / self._shares)  # ∫₀^y E min(sB, z) ds
        sold = self._slowness @ (up_to[1:] - up_to[:-1])
        if self._flat_spans.size:
            heights = self._middles[self._flat]
            sold += self._flat_spans @ (heights * demand.sales(stocks / heights))
        before, after = self._durations * stocks - sold
        return before, after
