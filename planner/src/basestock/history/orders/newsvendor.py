"""The costs and service of a level that is just a quantile.

A `Policy` gives the same figures from a lattice, which is too slow for thousands of products.
"""

from functools import cached_property

import numpy as np

from basestock.bellman.newsvendor import Newsvendor
from basestock.wider.on_hand import shortage

_NUDGE = 1e-8  # the relative step over which a slope is measured
_QUICK_UNITS = 2**14


class PricedNewsvendor(Newsvendor):
    def covers(self, stock: float) -> bool:
        """Whether `time_in_stock` is quick for this stock."""
        return 0 <= stock <= max(self.level, _QUICK_UNITS / len(self.order.demands))

    def time_in_stock(self, stock: float) -> float:
        """w: the slope of the stock held, just above this stock."""
        model = self.period_costs.model
        if model.lead_time:
            nudge = _NUDGE * (stock + 1)
            whole, fraction = divmod(stock, 1)
            held = self.held_up_to(int(whole), fraction, nudge)
            share = held.rises(np.array([int(whole)]))[0] / nudge
        else:
            share = 1 - shortage(model.B, model.g).at(np.array([stock], float))[0]
        return min(max(float(share), 0.0), 1.0)

    def average_cost(self) -> float:
        """The cost of a period in the long run, goods included."""
        return self._holding_and_shortage + self.order.c * self.order.demands[0].mean

    def expected_cost(self, stock: float) -> float:
        """The discounted cost of all periods to come, from a stock that is not above the level."""
        c = self.order.c
        alpha = self.period_costs.model.discount
        refill = alpha * c * self.order.demands[0].mean
        return c * (self.level - stock) + (self._holding_and_shortage + refill) / (1 - alpha)

    @cached_property
    def _holding_and_shortage(self) -> float:
        held = self.held.at(self.level)
        owed = held - self.level + self.period_costs.mean_demand(self.order.demands)
        return self.order.h * held + self.order.p * owed
