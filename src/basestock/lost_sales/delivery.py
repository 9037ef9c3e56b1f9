"""The period that an order answers for: from its delivery to the next.

If the delivery falls inside a period, that is the rest of that period and the start of the next.
One more unit costs h for as long as it is on the shelf, and saves a lost sale if it is sold. If it
is not, it also costs λh, for what a surplus does to the periods after. The order is the number of
units that pay.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from ..bellman.newsvendor import NUDGE
from ..checks import Array
from ..demand import Demand
from ..numerics.grids import convolve
from ..numerics.patterns import Pattern
from ..wider.on_hand import OnHand
from .stock import Distribution, at_period_end, next_period, without_delivery

_NODES, _WEIGHTS = special.roots_sh_legendre(8)
_TIE = 1e-11  # of the costs: a unit that gains less is not bought


def surplus_charge(lead_time: float) -> float:
    """λ, fitted to Zipkin's test cases. With no lead time it is 0, and the rule is optimal."""
    return 0.6 * (math.sqrt(lead_time + 1) - 1)


def largest_order(demands: Sequence[Demand], h: float, p: float) -> float:
    """Return a bound on the order: no larger one pays over these periods, even from no stock."""
    share = 1 - h / (h + p) / len(demands)
    return sum(demand.tail_sums().quantile(share) for demand in demands)


class Timing:
    """Where in a period the deliveries fall."""

    def __init__(self, g: Pattern, lead_time: float) -> None:
        self.lead_time = lead_time
        self.part = lead_time % 1
        self._on_hand = OnHand(g, self.part)
        # A delivery between two periods is at the end of the first, after all of its demand.
        self.early = self._on_hand.share if self.part else 1.0
        self.late_shares = g(self.part + (1 - self.part) * _NODES) if self.part else np.zeros(0)

    def held(self, demand: Demand, stocks: Array) -> Array:
        """The stock held from a period's start until its delivery, for each opening stock."""
        if self.part:
            return self._on_hand.held_before(demand, stocks)
        return self._on_hand.held_after(demand, stocks)

    def sold(self, demand: Demand, stocks: Array) -> Array:
        """The units sold from a period's start until its delivery, for each opening stock."""
        return self.early * demand.sales(stocks / self.early) if self.early else 0 * stocks


class Delivery:
    """The costs and service of today's order, by its size. `demands` start with today's."""

    def __init__(
        self, timing: Timing, demands: Sequence[Demand], stock: float, on_order: Sequence[float]
    ) -> None:
        self._timing = timing
        self._last = demands[math.ceil(timing.lead_time)]
        self._covered = [self._last]
        self._is_empty = not stock and not any(on_order)
        self._left = Distribution.certain(stock)  # as the last period starts, but for the order
        self._late: Distribution | None = None  # the same at some times in the period before
        if not timing.lead_time:
            return
        spreads = {demand: Distribution.of(demand) for demand in set(demands[: len(on_order) + 1])}
        on_hand = self._left
        for demand, arriving in zip(demands, on_order, strict=False):
            on_hand = next_period(on_hand, spreads[demand], timing.early, arriving)
        demand = demands[len(on_order)]
        self._left = at_period_end(on_hand, spreads[demand], timing.early)
        if timing.part:
            self._covered = [demand, self._last]
            self._late = without_delivery(
                on_hand, spreads[demand], timing.early, timing.late_shares
            )

    def best_order(self, h: float, p: float) -> int:
        timing = self._timing
        most = int(largest_order(self._covered, h, p))
        left = self._left.on_whole_numbers(least=-most - 2)
        stocks = left.values[0] + np.arange(len(left.values) + most + 1)
        on_shelf = np.maximum(stocks, 0)
        held = np.diff(timing.held(self._last, on_shelf))
        sold = np.diff(timing.sold(self._last, on_shelf) + stocks - on_shelf)
        # For each order, the mean cost of one more unit, over the stocks that it may be added to.
        weights = np.concatenate([left.masses[::-1], np.zeros(most)])
        marginal = convolve(h * held - p * sold, weights)[len(left.masses) - 1 :]
        unsold = convolve(1 - sold, weights)[len(left.masses) - 1 :]
        if self._is_empty:  # a slow mover's only unit is no surplus, however long it waits
            unsold[0] = 0
        marginal += surplus_charge(timing.lead_time) * h * unsold
        if self._late:
            marginal += h * self._held_late(self._late, most)
        pays = marginal < -_TIE * (h + p)
        return most if pays.all() else int(pays.argmin())

    def _held_late(self, late: Distribution, most: int) -> Array:
        """For each order, how long one more unit is held in the period of its delivery."""
        masses = (1 - self._timing.part) * _WEIGHTS[:, None] * late.masses
        needs = Distribution(-late.values.ravel(), masses.ravel()).on_whole_numbers(0, most + 1)
        by_need = np.bincount(needs.values.astype(int), needs.masses, most + 1)
        return by_need.cumsum()[: most + 1]

    def time_in_stock(self, order: float) -> float:
        """The share of the time in which no customer would have been turned away yet."""
        left = self._left.on_whole_numbers(least=-order - 1)
        stocks = np.maximum(left.values + order, 0)
        nudge = NUDGE * (stocks[-1] + 1)
        at, just_above = self._timing.held(self._last, np.array([stocks, stocks + nudge]))
        share = left.masses @ (just_above - at) / nudge
        if self._late:
            is_stocked = self._late.values + order >= -nudge
            share += (1 - self._timing.part) * _WEIGHTS @ is_stocked @ self._late.masses
        return min(max(float(share), 0.0), 1.0)

    def fill_rate(self, order: float) -> float:
        early = self._timing.early
        stocks = self._left.values + order
        on_shelf = np.maximum(stocks, 0)
        lost = on_shelf - stocks + early * self._last.mean - self._timing.sold(self._last, on_shelf)
        demand = (1 - early) * self._covered[0].mean + early * self._last.mean
        return min(max(1 - float(self._left.masses @ lost) / demand, 0.0), 1.0) if demand else 1.0
