"""One order with no order cost and no end in sight, in whole units.

Its level is the θ-quantile of the demand by a random time between its delivery and the next, so
nothing is carried backwards, and the stock held is needed at a few stocks only.
"""

import math
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from ..checks import Array, Function
from ..demand import Demand
from ..model import Model
from ..numerics.grids import convolve
from ..wider.schedule import schedule
from . import infinite_horizon
from .period_costs import PeriodCosts

MAX_UNITS = 2**23  # nodes of a lattice: 64 MB for each function on it
MAX_WORK = 1e8  # nodes × convolutions, about ten seconds
NUDGE = 1e-8  # the relative step over which a slope is measured: about √ε, which loses least
_TIE = 1e-14  # of the largest stock, which is what a difference of two stocks held is good to
_FAR_FROM_ONE = 1e-5  # a tie this small, beside 1 − θ, cannot move the level by its tolerance
_CUTS = 20  # levels that cost about as much to try together as one does alone


class Newsvendor:
    """Finds one order's `level` as a quantile. Demand is the same each period, or listed."""

    def __init__(self, model: Model) -> None:
        infinite_horizon.check(model)
        (order,) = schedule(model, 1)
        self.order = order
        self.period_costs = PeriodCosts(model)
        theta = (order.p - (1 - model.discount) * order.c) / (order.h + order.p)
        *whole, last = (demand.tail_sums().quantile(theta) for demand in order.demands)
        top = math.ceil(sum(whole) + self.period_costs.last_share * last)  # seldom too low
        level = None
        while level is None:
            if top > min(MAX_UNITS, MAX_WORK / len(order.demands)):
                raise ValueError(too_many_units(0, top))
            self.held = self.held_up_to(top + 1)
            self._tie = _TIE * (top + 10)
            self._top = top
            level = self._first_to_reach(theta - self._tie, top)
            top = 2 * top + 8
        if not all(demand.tail_sums().resolves(level) for demand in order.demands):
            raise ValueError(too_many_units(0, max(demand.mean for demand in order.demands)))
        self._theta = theta
        self.level = level

    def tied_levels(self) -> int:
        """How many higher levels rounding cannot tell from this one, if θ is very close to 1."""
        if self._theta == 1 or self._tie < _FAR_FROM_ONE * (1 - self._theta):
            return 0
        last = self._first_to_reach(self._theta + self._tie, self._top)
        return (self.level + self._top if last is None else last) - self.level

    def _first_to_reach(self, share: float, top: int) -> int | None:
        """Find the lowest level up to `top` whose time in stock reaches `share`, or None.

        The rise of the stock held from z to z + 1 is the mean of w over that step.
        """
        low = 0
        high = top + 1  # the level is in [low, high], where top + 1 stands for any beyond
        tried = _spaced(0 if top < 2 * _CUTS else top // 2, high)
        while low < high:
            rises = self.held.rises(tried)
            short = np.count_nonzero(rises < share)
            if short < len(tried):
                high = int(tried[short])
            if short:
                low = int(tried[short - 1]) + 1
            if high - low > _CUTS and 0 < short < len(tried):  # w is nearly straight between them
                guess = round(float(np.interp(share, rises[short - 1 : short + 1], [low, high])))
                tried = np.arange(max(guess - _CUTS // 2, low), min(guess + _CUTS // 2, high))
            elif low < high:
                tried = _spaced(low, high)
        return high if high <= top else None

    def held_up_to(self, top: int, fraction: float = 0, step: float = 1) -> "_Held":
        return _Held(self.period_costs, self.order.demands, top, fraction, step)


class _Part(NamedTuple):
    """Part of an order's period, and the demand that comes before it."""

    least: int  # of that demand
    masses: Array  # of that demand, from its least value up
    held: Array  # by the stock that it leaves, from 0 up
    rises: Array

    def mean(self, table: Array, stocks: list[int]) -> list[float]:
        """For each stock, average the table's entry at what the earlier demand leaves of it."""
        falling = table[::-1].copy()  # so that its end lines up with the start of the masses
        sizes = [max(stock - self.least + 1, 0) for stock in stocks]
        return [self.masses[:size].dot(falling[len(table) - size :]) for size in sizes]


class _Held:
    """`PeriodCosts.held` and its rise over a `step`, at whole stocks up to `top` plus a `fraction`.

    Each part of the order's period is a table of the stock held, which is averaged over the
    demand that comes before that part. A part with none before it needs no table.
    """

    def __init__(
        self,
        period_costs: PeriodCosts,
        demands: tuple[Demand, ...],
        top: int,
        fraction: float = 0,
        step: float = 1,
    ) -> None:
        whole, part = divmod(period_costs.model.lead_time, 1)
        self._on_hand = period_costs.on_hand
        self._now = demands[int(whole)]
        self._is_first = not whole
        self._offsets = np.array([[fraction], [fraction + step]])
        self._parts: list[_Part] = []
        if not period_costs.model.lead_time:
            return
        before = [_masses(demand, top) for demand in demands[: int(whole)]]
        if before:
            before = [reduce(convolve, before)]
            self._add(before[0], partial(self._on_hand.held_after, self._now), step)
        if part:
            masses = reduce(convolve, [*before, _masses(self._now, top)])
            self._add(masses, partial(self._on_hand.held_before, demands[-1]), step)

    def _add(self, masses: Array, held: Function, step: float) -> None:
        least = int((masses > 0).argmax())
        masses = masses[least:]
        stocks = np.arange(len(masses) + 1)
        if step == 1:
            table = held(stocks + self._offsets[0])
            self._parts.append(_Part(least, masses, table[:-1], table[1:] - table[:-1]))
        else:
            table, above = held(stocks[:-1] + self._offsets)
            self._parts.append(_Part(least, masses, table, above - table))

    def at(self, stock: int) -> float:
        held = sum(part.mean(part.held, [stock])[0] for part in self._parts)
        if self._is_first:
            held += self._on_hand.held_after(self._now, stock + self._offsets[0])[0]
        return float(held)

    def rises(self, stocks: Array) -> Array:
        rises = np.zeros(len(stocks))
        for part in self._parts:
            rises += part.mean(part.rises, stocks.tolist())
        if self._is_first:
            at, above = self._on_hand.held_after(self._now, stocks + self._offsets)
            rises += above - at
        return rises


def _spaced(low: int, high: int) -> Array:
    """Stocks to try: all from `low` to below `high` if they are few, or else some."""
    return np.arange(low, high, 1 if high - low <= 2 * _CUTS else (high - low) // _CUTS)


def _masses(demand: Demand, top: int) -> Array:
    """P(B = 0), ..., P(B = top)."""
    sums = demand.tail_sums()
    within = sums.values.searchsorted(top, side="right")
    masses = np.bincount(sums.values[:within].astype(int), sums.masses[:within], top + 1)
    masses = masses.astype(float, copy=False)  # with nothing to count, they are integers
    masses[0] = max(1 - sums.masses.sum(), 0)
    return masses


def too_many_units(bottom: float, top: float) -> str:
    return (
        f"whole-unit stocks from {bottom:,.0f} to {top:,.0f} are past the limit of {MAX_UNITS:,} "
        f"units, or of {MAX_WORK:,.0f} units × periods; count in larger units or use a continuous "
        "distribution"
    )
