"""One order with no order cost and no end in sight, in whole units.

Its level is the θ-quantile of the demand by a random time between its delivery and the next, so
nothing is carried backwards. One table of the stock held gives the level and all that follows.
"""

import numpy as np

from ..checks import Array
from ..demand import Demand
from ..model import Model
from ..wider.schedule import schedule
from ..wider.shelf import shortage
from .charges import Charges
from .lattice import Lattice

MAX_UNITS = 2**23
MAX_WORK = 1e8  # nodes × convolutions, about ten seconds
_TIE = 1e-14  # of the largest stock, which is what a difference of two stocks held is good to
NUDGE = 1e-8  # the relative step over which a slope is measured


class Newsvendor:
    """For a model whose demand is alike in all periods, or listed for those of one order.

    The table takes twice as long `with_time`, which `time_in_stock` needs.
    """

    def __init__(self, model: Model, with_time: bool = False) -> None:
        (self._order,) = schedule(model, 1)
        self._model = model
        self._charges = Charges(model)
        order = self._order
        theta = (order.p - (1 - model.discount) * order.c) / (order.h + order.p)
        *whole, last = (quantile(demand, theta) for demand in order.demands)
        top = sum(whole) + self._charges.last_share * last  # seldom too low
        while True:
            if top > min(MAX_UNITS, MAX_WORK / len(order.demands)):
                raise ValueError(too_many_units(0, top))
            self._nudge = NUDGE * (top + 1) if with_time and model.lead_time else 0
            self._lattice = Lattice(0, top, 1, exact=True, shift=self._nudge)
            self._held = self._charges.held(order.demands, self._lattice)
            held = self._held[0]
            # The rise of the stock held from z to z + 1 is the mean of w over that step.
            enough = held[1:] - held[:-1] >= theta - _TIE * len(held)
            enough &= self._lattice.nodes[:-1] >= 0
            if enough.any():
                break
            top = 2 * top + 8
        self.level = int(self._lattice.nodes[enough.argmax()])

    def covers(self, stock: float) -> bool:
        return stock % 1 == 0 and 0 <= stock <= self._lattice.nodes[-1]

    def time_in_stock(self, stock: float) -> float:
        """w at a stock that the table `covers`."""
        if not self._model.lead_time:
            short = shortage(self._model.B, self._model.g).at(np.array([stock], float))
            return min(max(1 - float(short[0]), 0.0), 1.0)
        at, just_above = self._held[:, self._node(stock)]
        return min(max(float(just_above - at) / self._nudge, 0.0), 1.0)

    def average_cost(self) -> float:
        """Of a period in the long run, goods included."""
        return self._running() + self._order.c * self._order.demands[0].mean

    def expected_cost(self, stock: float) -> float:
        """Of all periods to come, discounted, from a stock that is not above the level."""
        c = self._order.c
        refill = self._model.discount * c * self._order.demands[0].mean
        return c * (self.level - stock) + (self._running() + refill) / (1 - self._model.discount)

    def _running(self) -> float:
        held = float(self._held[0, self._node(self.level)])
        owed = held - self.level + self._charges.mean_demand(self._order.demands)
        return self._order.h * held + self._order.p * owed

    def _node(self, stock: float) -> int:
        return int(stock - self._lattice.nodes[0])


def quantile(demand: Demand, share: float) -> float:
    """The least value that demand stays within with this probability."""
    sums = demand.tail_sums()
    beyond: Array = sums.masses[::-1].cumsum()
    rarer = int(np.searchsorted(beyond, 1 - share, side="right"))
    return float(sums.values[-1 - rarer]) if rarer < len(beyond) else 0.0


def too_many_units(bottom: float, top: float) -> str:
    return (
        f"whole-unit stocks from {bottom:,.0f} to {top:,.0f} are past the limit of {MAX_UNITS:,} "
        f"units, or of {MAX_WORK:,.0f} units × periods; count in larger units or use a continuous "
        "distribution"
    )
