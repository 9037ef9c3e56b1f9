"""The inventory model of the paper's section 2.1."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .checks import number
from .demand import Demand
from .pattern import Pattern, power

_EVEN = power(1)


@dataclass(frozen=True, kw_only=True)
class Model:
    """Costs, demand and pattern. Orders arrive at once, and unmet demand is backlogged.

    purchase_cost  c, per unit ordered
    holding_cost   h, per unit in stock for a whole period
    shortage_cost  p, per unit backlogged for a whole period
    discount       α, what next period's money is worth today
    demand         B, a scipy.stats distribution of one period's total
    pattern        g, the share of that total which has arrived by time t in [0, 1]
    """

    purchase_cost: float
    holding_cost: float
    shortage_cost: float
    discount: float
    demand: Any
    pattern: Callable[..., Any] = _EVEN
    _demand: Demand = field(init=False, repr=False, compare=False)
    _pattern: Pattern = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        for name in ("purchase_cost", "holding_cost", "shortage_cost"):
            object.__setattr__(self, name, number(name, getattr(self, name), minimum=0))
        object.__setattr__(self, "discount", number("discount", self.discount))
        if not 0 < self.discount <= 1:
            raise ValueError(f"discount must be above 0 and at most 1, not {self.discount:g}")
        if self.shortage_cost <= self.purchase_cost:
            raise ValueError(
                f"shortage_cost ({self.shortage_cost:g}) must be above purchase_cost "
                f"({self.purchase_cost:g}): the paper assumes c < p, because otherwise a backlog "
                "is cheaper than buying and nothing is ever ordered in the last period"
            )
        pattern = self.pattern if isinstance(self.pattern, Pattern) else Pattern(self.pattern)
        object.__setattr__(self, "_pattern", pattern)
        object.__setattr__(self, "_demand", Demand(self.demand))
        if self._short_at_limit == 0 and self._demand.highest == math.inf:
            raise ValueError(
                "the levels are unbounded: with holding_cost 0 and either discount 1 or "
                "purchase_cost 0, stock costs nothing to keep, and demand has no upper bound; "
                "give a positive holding_cost"
            )

    @property
    def kappa(self) -> float:
        """κ = (p − c)/(h + p) of (3.4): the share of the last period to spend in stock."""
        return (self.shortage_cost - self.purchase_cost) / (self.holding_cost + self.shortage_cost)

    @property
    def theta(self) -> float:
        """θ = κ + αc/(h + p) of (3.10): the share of time in stock when the end is far away."""
        return 1 - self._short_at_limit

    # 1 − κ and 1 − θ, formed without subtracting, because they may be tiny.

    @property
    def _short_at_end(self) -> float:
        return (self.holding_cost + self.purchase_cost) / (self.holding_cost + self.shortage_cost)

    @property
    def _short_at_limit(self) -> float:
        keeping = self.holding_cost + (1 - self.discount) * self.purchase_cost
        return keeping / (self.holding_cost + self.shortage_cost)
