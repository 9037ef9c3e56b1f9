"""The inventory model of the paper's section 2.1."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from .checks import is_list, number
from .demand import Demand, checked_demands
from .numerics.patterns import Pattern
from .pattern import checked_pattern, power
from .wider.options import UNIT_COSTS, WiderOptions, checked_cost

_EVEN = power(1)


@dataclass(frozen=True, kw_only=True)
class Model(WiderOptions):
    """The costs, demand and pattern of an inventory in which unmet demand is backlogged.

    purchase_cost  c, per unit ordered
    holding_cost   h, per unit in stock for a whole period
    shortage_cost  p, per unit backlogged for a whole period
    discount       α, what next period's money is worth today
    demand         B, a scipy.stats distribution of one period's total
    pattern        g, the share of that total which has arrived by time t in [0, 1]

    The rest go beyond the paper, as do lists of costs or demands by period (docs/wider.md):

    lead_time           the periods from an order to its delivery, whole or not
    order_cost          per order, whatever its size
    salvage_value       earned by each unit that is left after the last period
    final_backlog_cost  paid for each unit that is still owed then
    """

    purchase_cost: Any
    holding_cost: Any
    shortage_cost: Any
    discount: float
    demand: Any
    pattern: Callable[..., Any] = _EVEN
    g: Pattern = field(init=False, repr=False, compare=False)  # the pattern, checked

    def __post_init__(self) -> None:
        for name in UNIT_COSTS:
            self._keep(name, checked_cost(name, getattr(self, name)))
        super().__post_init__()
        self._keep("discount", number("discount", self.discount))
        if not 0 < self.discount <= 1:
            raise ValueError(f"discount must be above 0 and at most 1, not {self.discount:g}")
        self._keep("g", checked_pattern(self.pattern))
        self._keep("demands", checked_demands(self.demand))
        if is_list(self.demand):
            self._keep("demand", tuple(self.demand))
        if self.B.highest == math.inf and self.is_papers and self.ratios[0] == 1:
            raise ValueError(
                "the levels are unbounded: with holding_cost 0 and purchase_cost 0, stock costs "
                "nothing, and demand has no upper bound; give a positive holding_cost"
            )

    @cached_property
    def ratios(self) -> tuple[Fraction, Fraction]:
        """κ and θ as exact fractions, since their distance from 1 matters and may be tiny."""
        if set(self.lists) - {"demand"} or not self.holding_cost + self.shortage_cost:
            raise ValueError("κ and θ need costs that are alike in all periods, and h + p above 0")
        c = Fraction(self.purchase_cost)
        h = Fraction(self.holding_cost)
        p = Fraction(self.shortage_cost)
        kappa = (p - c) / (h + p)  # (3.4)
        theta = kappa + Fraction(self.discount) * c / (h + p)  # (3.10)
        return kappa, theta

    @property
    def kappa(self) -> float:
        """κ = (p − c)/(h + p): the share of the last period to spend in stock."""
        return float(self.ratios[0])

    @property
    def theta(self) -> float:
        """θ = κ + αc/(h + p): the share of time in stock when the end is far away."""
        return float(self.ratios[1])

    @property
    def B(self) -> Demand:
        """The demand, checked."""
        return self.demands[0]

    @property
    def is_papers(self) -> bool:
        """Whether the paper's assumptions hold, so that Algorithm 3.2 applies."""
        return not self.is_wider and self.shortage_cost > self.purchase_cost
