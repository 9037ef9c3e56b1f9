"""The arguments of a `Model` that the paper does not have."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..checks import is_list, number
from ..demand import Demand

UNIT_COSTS = ("purchase_cost", "holding_cost", "shortage_cost")
MAX_LEAD_TIME = 366  # a year of daily orders; each period of it is a convolution
_ROUNDING = 1e-13  # relative: a few hundred times the rounding of one float
_WHOLE_ROUNDING = 1e-10  # in units: the rounding in the fraction of a stock of a million


@dataclass(frozen=True, kw_only=True)
class WiderOptions:
    """With these defaults, and no lists by period, a model is the paper's."""

    lead_time: float = 0
    order_cost: float = 0
    salvage_value: float = 0
    final_backlog_cost: float = 0
    demands: tuple[Demand, ...] = field(init=False, repr=False, compare=False)  # each period's

    def __post_init__(self) -> None:
        for name in ("lead_time", "order_cost", "final_backlog_cost"):
            self._keep(name, number(name, getattr(self, name), minimum=0))
        self._keep("salvage_value", number("salvage_value", self.salvage_value))
        if self.lead_time > MAX_LEAD_TIME:
            raise ValueError(f"lead_time must be at most {MAX_LEAD_TIME:,}, not {self.lead_time:g}")

    def _keep(self, name: str, value: Any) -> None:
        object.__setattr__(self, name, value)  # the class is frozen

    @cached_property
    def lists(self) -> list[str]:
        """The names of what is given by period."""
        return [name for name in (*UNIT_COSTS, "demand") if isinstance(getattr(self, name), tuple)]

    @property
    def has_final_charges(self) -> bool:
        return bool(self.salvage_value or self.final_backlog_cost)

    @property
    def is_wider(self) -> bool:
        return bool(self.lists or self.lead_time or self.order_cost or self.has_final_charges)

    @cached_property
    def whole_units(self) -> bool:
        return all(demand.whole_units for demand in self.demands)

    def rounding(self, stock: float) -> float:
        """How close another stock must be to count as this one, as 8.3 − 6 counts as 2.3."""
        return max(_ROUNDING * abs(stock), self._least_rounding)

    @cached_property
    def _least_rounding(self) -> float:
        """A stock near 0 has the rounding of the larger one that demand was taken from."""
        return max(
            max(_ROUNDING * demand.mean, _WHOLE_ROUNDING if demand.whole_units else 0)
            for demand in self.demands
        )


def checked_cost(name: str, value: Any) -> float | tuple[float, ...]:
    """One cost, or a list of them by period."""
    if is_list(value):
        return tuple(number(name, each, minimum=0) for each in value)
    return number(name, value, minimum=0)
