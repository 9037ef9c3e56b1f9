"""The inventory model of the paper's section 2.1, and the options that widen it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from .checks import is_list, number
from .demand import Demand, checked_demands
from .numerics.patterns import Pattern
from .pattern import checked_pattern, power

UNIT_COSTS = ("purchase_cost", "holding_cost", "shortage_cost")
MAX_LEAD_TIME = 366  # a year of daily orders; each period of it is a convolution
_EVEN = power(1)


@dataclass(frozen=True, kw_only=True)
class Model:
    """Costs, demand and pattern. Unmet demand is backlogged.

    purchase_cost  c, per unit ordered
    holding_cost   h, per unit in stock for a whole period
    shortage_cost  p, per unit backlogged for a whole period
    discount       α, what next period's money is worth today
    demand         B, a scipy.stats distribution of one period's total
    pattern        g, the share of that total which has arrived by time t in [0, 1]

    The other four, and lists of costs or demands by period, go beyond the paper: docs/wider.md.
    """

    purchase_cost: Any
    holding_cost: Any
    shortage_cost: Any
    discount: float
    demand: Any
    pattern: Callable[..., Any] = _EVEN
    lead_time: float = 0
    order_cost: float = 0
    salvage_value: float = 0
    final_backlog_cost: float = 0
    g: Pattern = field(init=False, repr=False, compare=False)  # the pattern, checked
    demands: tuple[Demand, ...] = field(init=False, repr=False, compare=False)  # each period's

    def __post_init__(self) -> None:
        def keep(name: str, value: Any) -> None:
            object.__setattr__(self, name, value)

        for name in (*UNIT_COSTS, "lead_time", "order_cost", "final_backlog_cost"):
            value = getattr(self, name)
            if name in UNIT_COSTS and is_list(value):
                keep(name, tuple(number(name, each, minimum=0) for each in value))
            else:
                keep(name, number(name, value, minimum=0))
        for name in ("discount", "salvage_value"):
            keep(name, number(name, getattr(self, name)))
        if not 0 < self.discount <= 1:
            raise ValueError(f"discount must be above 0 and at most 1, not {self.discount:g}")
        if self.lead_time > MAX_LEAD_TIME:
            raise ValueError(f"lead_time must be at most {MAX_LEAD_TIME:,}, not {self.lead_time:g}")
        keep("g", checked_pattern(self.pattern))
        keep("demands", checked_demands(self.demand))
        keep("demand", tuple(self.demand) if is_list(self.demand) else self.demand)
        if self.is_papers and self.ratios[1] == 1 and self.B.highest == float("inf"):
            raise ValueError(
                "the levels are unbounded: with holding_cost 0 and either discount 1 or "
                "purchase_cost 0, stock costs nothing to keep, and demand has no upper bound; "
                "give a positive holding_cost"
            )

    @cached_property
    def ratios(self) -> tuple[Fraction, Fraction]:
        """κ and θ exactly, because what counts is how far they are from 1, which may be tiny."""
        if set(self.lists) - {"demand"} or not self.holding_cost + self.shortage_cost:
            raise ValueError("κ and θ need costs that are alike in all periods, and h + p above 0")
        c, h, p = (Fraction(getattr(self, name)) for name in UNIT_COSTS)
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

    @property
    def B(self) -> Demand:
        """The demand, checked."""
        return self.demands[0]

    # The rest tells the paper's model from a wider one.

    @property
    def is_papers(self) -> bool:
        """Whether the paper's assumptions hold, so that Algorithm 3.2 applies."""
        wider = self.lists or self.lead_time or self.order_cost or self.has_final_charges
        return not wider and self.shortage_cost > self.purchase_cost

    @cached_property
    def lists(self) -> list[str]:
        """The names of what is given by period."""
        return [name for name in (*UNIT_COSTS, "demand") if isinstance(getattr(self, name), tuple)]

    @property
    def has_final_charges(self) -> bool:
        return bool(self.salvage_value or self.final_backlog_cost)

    @cached_property
    def whole_units(self) -> bool:
        return all(demand.whole_units for demand in self.demands)
