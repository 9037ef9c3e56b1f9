"""The inventory model of the paper's section 2.1."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from .checks import number
from .demand import Demand
from .numerics.patterns import Pattern
from .pattern import checked_pattern, power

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
    B: Demand = field(init=False, repr=False, compare=False)  # the demand, checked
    g: Pattern = field(init=False, repr=False, compare=False)  # the pattern, checked

    def __post_init__(self) -> None:
        for name in ("purchase_cost", "holding_cost", "shortage_cost"):
            object.__setattr__(self, name, number(name, getattr(self, name), minimum=0))
        object.__setattr__(self, "discount", number("discount", self.discount))
        if not 0 < self.discount <= 1:
            raise ValueError(f"discount must be above 0 and at most 1, not {self.discount:g}")
        if self.shortage_cost <= self.purchase_cost:
            raise ValueError("the paper assumes c < p")
        object.__setattr__(self, "g", checked_pattern(self.pattern))
        object.__setattr__(self, "B", Demand(self.demand))
        if self.ratios[1] == 1 and self.B.highest == float("inf"):
            raise ValueError(
                "the levels are unbounded: with holding_cost 0 and either discount 1 or "
                "purchase_cost 0, stock costs nothing to keep, and demand has no upper bound; "
                "give a positive holding_cost"
            )

    @cached_property
    def ratios(self) -> tuple[Fraction, Fraction]:
        """κ and θ exactly, because what counts is how far they are from 1, which may be tiny."""
        c, h, p = map(Fraction, (self.purchase_cost, self.holding_cost, self.shortage_cost))
        kappa = (p - c) / (h + p)  # (3.4)
        return kappa, kappa + Fraction(self.discount) * c / (h + p)  # (3.10)

    @property
    def kappa(self) -> float:
        """κ = (p − c)/(h + p): the share of the last period to spend in stock."""
        return float(self.ratios[0])

    @property
    def theta(self) -> float:
        """θ = κ + αc/(h + p): the share of time in stock when the end is far away."""
        return float(self.ratios[1])
