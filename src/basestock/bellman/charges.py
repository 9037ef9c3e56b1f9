"""What one order is charged for holding and shortage, and what is charged at the end.

With a lead time of k + f periods, an order answers for the last 1 − f of the k-th period after it
and the first f of the next. Everything follows from the stock held over that time: the backlog is
what is held, less the mean stock.
"""

from functools import lru_cache

import numpy as np

from ..checks import Array, Function
from ..demand import Demand
from ..model import Model
from ..numerics.continuous import ContinuousShortage
from ..numerics.patterns import BrokenLine, Pattern
from ..numerics.whole_units import WholeUnitShortage
from ..schedule import Order
from .lattice import Lattice

_INSTANT = 1e-12  # a delivery comes this much before demand that falls due with it


def shortage(demand: Demand, g: Pattern) -> ContinuousShortage | WholeUnitShortage:
    if demand.whole_units:
        return WholeUnitShortage(demand.tail_sums(), g)
    return ContinuousShortage(demand.survival, g)


class Charges:
    def __init__(self, model: Model) -> None:
        self.model = model
        self._whole, self._part = int(model.lead_time), model.lead_time % 1
        # The share of a period's demand that has come by the delivery, and the pattern until then.
        self._share = float(model.g(self._part * (1 - _INSTANT))) if self._part else 0.0
        self._early = _until(model.g, self._part, self._share)
        self._areas: dict[tuple[Demand, Pattern], tuple[float, Function]] = {}
        self._left = lru_cache(4)(self._mean_left)

    def running(self, order: Order, lattice: Lattice) -> Array:
        """Holding and shortage, from this order's delivery to the next."""
        held = self.held(order.demands, lattice)
        return order.h * held + order.p * (held - lattice.rows + self._mean_demand(order.demands))

    def held(self, demands: tuple[Demand, ...], lattice: Lattice) -> Array:
        """The stock on hand, averaged over demand and over the time that an order answers for."""
        full, now = lattice.from_zero() if self.model.lead_time else lattice, demands[self._whole]
        held = self._left(now, self.model.g, full, 1)
        if self._part:
            early, next_early = (
                self._left(d, self._early, full, self._share) for d in demands[-2:]
            )
            held = held + self._part * (full.after(next_early, now) - early)
        return self._after_all(held, demands[: self._whole], full)[:, -len(lattice.nodes) :]

    def at_the_end(self, demands: tuple[Demand, ...], lattice: Lattice) -> tuple[Array, Array]:
        """The expected stock on hand and backlog, if these are the last order's demands."""
        full, share = lattice.from_zero(), self._share if self._part else 1
        stock = full.rows.clip(0)
        left = stock - share * demands[-1].sales(stock / share) if share else stock
        left = self._after_all(left, demands[:-1], full)[:, -len(lattice.nodes) :]
        mean = sum(demand.mean for demand in demands[:-1]) + share * demands[-1].mean
        return left, left - lattice.rows + mean

    def _mean_demand(self, demands: tuple[Demand, ...]) -> float:
        """The demand since the order, averaged like `held`."""
        now, g = demands[self._whole].mean, self.model.g
        mean = sum(demand.mean for demand in demands[: self._whole]) + now * g.area(1.0)
        if self._part:
            mean += self._part * now + g.area(self._part) * (demands[-1].mean - now)
        return float(mean)

    def _mean_left(self, demand: Demand, g: Pattern, lattice: Lattice, share: float) -> Array:
        """The mean of E (y − share g(t) B)⁺ over the period, at each stock y."""
        stock = lattice.rows.clip(0)
        if not share:
            return stock
        top = stock.max() / share
        if top > self._areas.get((demand, g), (-1,))[0]:
            reach = 4 * top  # room for the lattice to widen
            self._areas[demand, g] = reach, shortage(demand, g).area_up_to(reach)
        area = self._areas[demand, g][1]
        return stock - share * area(stock.ravel() / share).reshape(stock.shape)

    @staticmethod
    def _after_all(values: Array, demands: tuple[Demand, ...], lattice: Lattice) -> Array:
        for demand in demands:
            values = lattice.after(values, demand)
        return values


@lru_cache(maxsize=4)  # solving and costing then share one pattern, and what is known of it
def _until(g: Pattern, time: float, share: float) -> Pattern:
    """The pattern of the demand before `time`, which is `share` of the period's."""
    if g.exponent is not None or not share:
        return g
    if isinstance(g, BrokenLine):
        times = np.append(g.corners[g.corners < time * (1 - _INSTANT)], time)
        return BrokenLine(times / time, np.minimum(g(times) / share, 1))
    return Pattern(lambda t: np.minimum(g(t * time) / share, 1))
