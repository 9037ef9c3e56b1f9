"""The stock on the shelf through one period, before a delivery inside it and after."""

from functools import cached_property, lru_cache

import numpy as np

from ..checks import Array, Function
from ..demand import Demand
from ..numerics.chords import Chords, is_straight
from ..numerics.continuous import ContinuousShortage
from ..numerics.patterns import BrokenLine, Pattern
from ..numerics.whole_units import WholeUnitShortage

_INSTANT = 1e-12  # a delivery comes this much before demand that falls due with it
_ROOM = 4  # a curve is fitted this many times as far as asked, since a lattice may widen


def shortage(demand: Demand, g: Pattern) -> ContinuousShortage | WholeUnitShortage:
    if demand.whole_units:
        return WholeUnitShortage(demand.tail_sums(), g)
    return ContinuousShortage(demand.survival, g)


class OnHand:
    """The stock held before and after one time in the period, for one pattern."""

    def __init__(self, g: Pattern, cut: float) -> None:
        self._g = g
        self._cut = cut
        self.share = float(g(cut * (1 - _INSTANT))) if cut else 0.0  # of demand, by the cut
        self._is_straight = is_straight(g)
        self._curves: dict[tuple[Demand, Pattern], tuple[float, Function]] = {}

    @cached_property
    def _early(self) -> Chords:
        return Chords(self._g, 0, self._cut)

    @cached_property
    def _late(self) -> Chords:
        return Chords(self._g, self._cut, 1)

    def areas(self) -> tuple[float, float]:
        """∫ g before the cut, and after it."""
        if self._is_straight:
            return self._early.area if self._cut else 0, self._late.area
        before = float(self._g.area(self._cut))
        return before, float(self._g.area(1.0)) - before

    def held_before(self, demand: Demand, stocks: Array) -> Array:
        """∫ E (z − g(t) B)⁺ dt until the cut, for each stock z ≥ 0."""
        if self._is_straight and demand.whole_units:
            return self._early.held(demand.tail_sums(), stocks)
        early = _until(self._g, self._cut, self.share)
        return self._cut * self._mean_left(demand, early, stocks, self.share)

    def held_after(self, demand: Demand, stocks: Array) -> Array:
        """The same from the cut on."""
        if self._is_straight and demand.whole_units:
            return self._late.held(demand.tail_sums(), stocks)
        return self._mean_left(demand, self._g, stocks, 1) - self.held_before(demand, stocks)

    def _mean_left(self, demand: Demand, g: Pattern, stocks: Array, share: float) -> Array:
        """The mean of E (z − share g(t) B)⁺ over a period."""
        if not share or not stocks.any():
            return stocks
        top = stocks.max() / share
        if (demand, g) not in self._curves or top > self._curves[demand, g][0]:
            self._curves[demand, g] = _ROOM * top, shortage(demand, g).area_up_to(_ROOM * top)
        _, area = self._curves[demand, g]
        return stocks - share * area(stocks.ravel() / share).reshape(stocks.shape)


@lru_cache(maxsize=4)  # solving and costing then share one pattern, and what is known of it
def _until(g: Pattern, time: float, share: float) -> Pattern:
    """The pattern of the demand before `time`, which is `share` of the period's."""
    if g.exponent is not None or not share:
        return g
    if isinstance(g, BrokenLine):
        times = np.append(g.corners[g.corners < time * (1 - _INSTANT)], time)
        return BrokenLine(times / time, np.minimum(g(times) / share, 1))
    return Pattern(lambda t: np.minimum(g(t * time) / share, 1), g.max_samples)
