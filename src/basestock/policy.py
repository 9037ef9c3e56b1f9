"""What `solve` returns."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .checks import Array, count, numbers
from .costs import expected_costs
from .model import Model
from .numerics.continuous import ContinuousShortage
from .numerics.whole_units import WholeUnitShortage


@dataclass(frozen=True, eq=False)
class Policy:
    """levels  x̄_1 .. x̄_N; levels[n - 1] applies with n periods left
    limit   the level that they tend to as the horizon grows
    error   an estimate of the largest relative error in those; 0 for whole units
    """

    model: Model = field(repr=False)
    levels: Array
    limit: float
    error: float
    _shortage: ContinuousShortage | WholeUnitShortage = field(repr=False)

    def order_quantity(self, stock: ArrayLike, periods_left: int | None = None) -> Any:
        """What to order with `stock` on hand; a backlog is a negative stock."""
        return _plain(np.maximum(self._levels(periods_left)[-1] - numbers("stock", stock), 0))

    def expected_cost(self, stock: ArrayLike, periods_left: int | None = None) -> Any:
        """f_n(stock): the expected discounted cost of the periods left, this order included."""
        stocks, levels = numbers("stock", stock), self._levels(periods_left).astype(float)
        top, s = 2 * max(stocks.max(initial=0), levels[-1], self.model.B.mean), self._shortage
        sales = s.demand.sales if isinstance(s, WholeUnitShortage) else s.survival.sales
        costs = expected_costs(self.model, (s.area_up_to(top), sales), levels, stocks.ravel())
        return _plain(costs.reshape(stocks.shape))

    def time_in_stock(self, level: ArrayLike) -> Any:
        """w(level): the expected share of a period without a backlog, starting from `level`."""
        levels = numbers("level", level)
        short = self._shortage.at(np.maximum(levels, 0).ravel()).reshape(levels.shape)
        return _plain(np.where(levels < 0, 0, np.clip(1 - short, 0, 1)))

    def _levels(self, periods_left: int | None) -> Array:
        if periods_left is None:
            return self.levels
        return self.levels[: count("periods_left", periods_left, len(self.levels))]


def _plain(values: Array) -> Any:
    return values if np.ndim(values) else float(values)
