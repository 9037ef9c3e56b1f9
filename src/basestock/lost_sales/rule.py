"""`LostSales`: what is given, and what it answers."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from numpy.typing import ArrayLike

from ..checks import count, is_list, number, numbers
from ..demand import Demand, checked_demands
from ..numerics.patterns import Pattern
from ..pattern import checked_pattern, power
from ..wider.options import MAX_LEAD_TIME
from .delivery import Delivery, Timing, largest_order
from .simulation import LongRun, SimulatedSystem, long_run

MAX_UNITS = 2_000_000  # in an order
MAX_STOCK = 100_000_000
MAX_COST_RATIO = 1e9
MAX_PERIODS = 10_000_000
_FEWEST_PERIODS = 100
_EVEN = power(1)


@dataclass(frozen=True, kw_only=True)
class LostSales:
    """A rule that is close to optimal, and with no lead time exactly so.

    demand          a scipy.stats distribution in whole units, or one for each period to come
    holding_cost    h, per unit in stock for a whole period
    lost_sale_cost  per unit of demand that finds the shelf empty
    lead_time       L, in periods, whole or not
    pattern         g, the share of a period's demand that has arrived by time t in [0, 1]

    >>> from scipy import stats
    >>> rule = LostSales(demand=stats.poisson(5), holding_cost=1, lost_sale_cost=4, lead_time=2)
    >>> rule.order_quantity(3, on_order=[5])
    5
    """

    demand: Any
    holding_cost: float
    lost_sale_cost: float
    lead_time: float = 0
    pattern: Callable[..., Any] = _EVEN

    def __post_init__(self) -> None:
        for name in ("holding_cost", "lost_sale_cost", "lead_time"):
            object.__setattr__(self, name, number(name, getattr(self, name), minimum=0))
        if not self.holding_cost or self.lost_sale_cost > MAX_COST_RATIO * self.holding_cost:
            raise ValueError(
                f"holding_cost must be above 0, and at least lost_sale_cost / {MAX_COST_RATIO:g}; "
                "if stock costs nothing to keep, no order is too large"
            )
        if self.lead_time > MAX_LEAD_TIME:
            raise ValueError(f"lead_time must be at most {MAX_LEAD_TIME:,}, not {self.lead_time:g}")
        checked_pattern(self._g)
        for demand in set(self._demands):
            self._check(demand)

    def _check(self, demand: Demand) -> None:
        if not demand.whole_units:
            raise ValueError(
                f"demand {demand} is continuous, and lost sales need whole units; use a discrete "
                "distribution such as poisson or nbinom, in a smaller unit if need be"
            )
        h = self.holding_cost
        exact_to = demand.tail_sums(thin=h / (h + self.lost_sale_cost) / 1000).exact_to
        if largest_order([demand], h, self.lost_sale_cost) > min(MAX_UNITS, exact_to):
            raise ValueError(
                f"demand {demand} may need an order past the limit of {MAX_UNITS:,} units; "
                "count in larger units"
            )

    @cached_property
    def _g(self) -> Pattern:
        return checked_pattern(self.pattern)

    @cached_property
    def _timing(self) -> Timing:
        return Timing(self._g, self.lead_time)

    @cached_property
    def _demands(self) -> tuple[Demand, ...]:
        """The demands from today's period to the one in which the next order is delivered."""
        needed = math.ceil(self.lead_time) + 1
        demands = checked_demands(self.demand)
        if not is_list(self.demand):
            return demands * needed
        if len(demands) < needed:
            raise ValueError(
                f"demand lists {len(demands):,} periods, but a lead time of {self.lead_time:g} "
                f"needs {needed:,}"
            )
        return demands[:needed]

    def delivery(self, stock: float, on_order: ArrayLike = ()) -> Delivery:
        """Check `stock` and `on_order`, and return the `Delivery` behind the other methods."""
        stock = number("stock", stock, minimum=0)
        under_way = numbers("on_order", on_order)
        needed = max(math.ceil(self.lead_time) - 1, 0)
        if under_way.shape != (needed,):
            raise ValueError(
                f"on_order must list the {needed:,} orders still under way with a lead time of "
                f"{self.lead_time:g}, soonest first, not {under_way.tolist()}"
            )
        if (under_way < 0).any():
            raise ValueError(f"on_order must not be negative, but it has {under_way.min():g}")
        if stock + under_way.sum() > MAX_STOCK:
            raise ValueError(f"stock and on_order are past the limit of {MAX_STOCK:,} units")
        return Delivery(self._timing, self._demands, stock, under_way.tolist())

    def order_quantity(self, stock: float, on_order: ArrayLike = ()) -> int:
        """Return the whole number of units to order now.

        `stock` is on hand after today's delivery. `on_order` lists the ⌈L⌉ − 1 orders that are
        still under way, soonest first.
        """
        return self._best(self.delivery(stock, on_order))

    def time_in_stock(self, stock: float, on_order: ArrayLike = ()) -> float:
        """Return the expected share of time in stock, from that order's delivery to the next.

        `stock` and `on_order` are as for `order_quantity`.
        """
        delivery = self.delivery(stock, on_order)
        return delivery.time_in_stock(self._best(delivery))

    def fill_rate(self, stock: float, on_order: ArrayLike = ()) -> float:
        """Return the expected share of demand met, from that order's delivery to the next.

        `stock` and `on_order` are as for `order_quantity`.
        """
        delivery = self.delivery(stock, on_order)
        return delivery.fill_rate(self._best(delivery))

    def _best(self, delivery: Delivery) -> int:
        return delivery.best_order(self.holding_cost, self.lost_sale_cost)

    def simulate(self, periods: int = 20_000, seed: int = 0) -> LongRun:
        """Follow the rule for so many `periods`. The same `seed` draws the same demands.

        Returns a period's `mean` cost, its `standard_error`, and the `time_in_stock` and
        `fill_rate`.
        """
        if is_list(self.demand):
            raise ValueError("a long run needs one demand for all periods, not a list")
        system = SimulatedSystem(
            demand=self._demands[0],
            g=self._g,
            lead_time=self.lead_time,
            holding_cost=self.holding_cost,
            lost_sale_cost=self.lost_sale_cost,
            order=self.order_quantity,
        )
        periods = count("periods", periods, MAX_PERIODS, minimum=_FEWEST_PERIODS)
        return long_run(system, periods, count("seed", seed, 2**64, minimum=0))
