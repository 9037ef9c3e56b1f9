"""What one order is charged for holding and shortage, and what is charged at the end.

With a lead time of k + f periods, an order answers for the last 1 − f of the k-th period after it
and the first f of the next. Everything follows from the stock held over that time: the backlog is
what is held, less the mean stock.
"""

from ..checks import Array
from ..demand import Demand
from ..model import Model
from ..numerics.tabulation import MAX_VALUES
from ..wider.on_hand import OnHand
from ..wider.schedule import OrderPeriod
from .lattice import Lattice


class PeriodCosts:
    def __init__(self, model: Model, on_hand: OnHand | None = None) -> None:
        self.model = model
        self._whole = int(model.lead_time)
        self._part = model.lead_time % 1
        self.on_hand = on_hand or OnHand(model.g, self._part)
        # How much of the last of an order's demands comes before the next delivery.
        self.last_share = self.on_hand.share if self._part else 1
        _tabulate_past_the_levels(model)

    def running(self, order: OrderPeriod, lattice: Lattice) -> Array:
        """h E(held) + p E(owed), from this order's delivery to the next, for each stock."""
        held = self.held(order.demands, lattice)
        owed = held - lattice.rows + self.mean_demand(order.demands)
        return order.h * held + order.p * owed

    def held(self, demands: tuple[Demand, ...], lattice: Lattice) -> Array:
        """The stock on hand, averaged over demand and over the time that an order answers for."""
        full = lattice.from_zero() if self.model.lead_time else lattice
        stocks = full.rows.clip(0)
        now = demands[self._whole]
        held = self.on_hand.held_after(now, stocks)
        if self._part:
            held += full.after(self.on_hand.held_before(demands[-1], stocks), now)
        return _after_all(held, demands[: self._whole], full)[:, -len(lattice.nodes) :]

    def at_the_end(self, demands: tuple[Demand, ...], lattice: Lattice) -> tuple[Array, Array]:
        """The expected stock on hand and backlog, if these are the last order's demands."""
        full = lattice.from_zero()
        share = self.last_share
        left = full.rows.clip(0)
        if share:
            left = left - share * demands[-1].sales(left / share)
        left = _after_all(left, demands[:-1], full)[:, -len(lattice.nodes) :]
        mean = sum(demand.mean for demand in demands[:-1]) + share * demands[-1].mean
        return left, left - lattice.rows + mean

    def mean_demand(self, demands: tuple[Demand, ...]) -> float:
        """The demand since the order, averaged like `held`."""
        before = sum(demand.mean for demand in demands[: self._whole])
        early, late = self.on_hand.areas()
        now = demands[self._whole].mean
        return float(before + (late + self._part) * now + early * demands[-1].mean)


def _tabulate_past_the_levels(model: Model) -> None:
    """Tabulate whole units to a tail 1,000 times less likely than a shortage at the level."""
    c = min(_each(model.purchase_cost))
    overage = min(_each(model.holding_cost)) + (1 - model.discount) * c or c
    underage = max(_each(model.shortage_cost)) + model.final_backlog_cost
    for demand in model.demands:
        is_in_reach = 2 * demand.mean < MAX_VALUES  # or no lattice has a step of 1
        if demand.whole_units and underage and is_in_reach:
            demand.tail_sums(thin=overage / (overage + underage) / 1000)


def _each(cost: float | tuple[float, ...]) -> tuple[float, ...]:
    return cost if isinstance(cost, tuple) else (cost,)


def _after_all(values: Array, demands: tuple[Demand, ...], lattice: Lattice) -> Array:
    for demand in demands:
        values = lattice.after(values, demand)
    return values
