"""What an order is planned under: costs or a service level, lead time, stock and packs."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np

from basestock.checks import Array, count, number
from basestock.solver import MAX_PERIODS
from basestock.wider.options import MAX_LEAD_TIME

_DAYS = {"day": 1, "week": 7, "month": 365.25 / 12}
_LEAD_TIME = re.compile(r"(-?\d*\.?\d+|\d+/[1-9]\d*) *(d|days?|w|weeks?|months?)?")
_OTHER_COSTS = ("purchase_cost", "order_cost", "salvage_value", "final_backlog_cost")
_RIVALS = ("service", "shortage_cost", "lost_sale_cost")  # each says what a shortage costs


@dataclass(frozen=True)
class Terms:
    """The arguments of `plan` that decide an order once the sales are read."""

    service: float | None = None
    purchase_cost: float = 0
    holding_cost: float | None = None
    shortage_cost: float | None = None
    lost_sale_cost: float | None = None
    discount: float = 1
    lead_time: float | str = 0
    order_cost: float = 0
    salvage_value: float = 0
    final_backlog_cost: float = 0
    periods: int | None = None
    stock: float = 0
    on_order: float = 0
    pack_size: float | None = None
    pattern: Callable[..., Any] | None = None
    resolution: float | None = None
    lead_days: int | None = None  # set by `checked`, if the lead time was given in days or weeks

    @classmethod
    def given(cls, **arguments: Any) -> Self:
        """Make terms from `plan`'s arguments, where None means the default."""
        return cls(**{name: value for name, value in arguments.items() if value is not None})

    def updated(self, own: Mapping[str, Any]) -> Self:
        """Return these terms, overridden by one product's `own` from --products.

        Its own service level, shortage cost or lost-sale cost replaces all three.
        """
        replaced: dict[str, Any] = dict.fromkeys(_RIVALS) if own.keys() & _RIVALS else {}
        return replace(self, **replaced | dict(own))

    def checked(self, period: str) -> Self:
        """Check the terms, and return them with the lead time converted to periods."""
        self.costs()
        if self.pack_size is not None and number("pack_size", self.pack_size) <= 0:
            raise ValueError(f"the pack size must be above 0, not {self.pack_size:g}")
        lead_periods = _in_periods(self.lead_time, period)
        is_in_days = isinstance(self.lead_time, str) and re.search("[dw]", self.lead_time.lower())
        return replace(
            self,
            lead_time=lead_periods,
            lead_days=round(lead_periods * _DAYS[period]) if is_in_days else None,
            periods=None if self.periods is None else count("periods", self.periods, MAX_PERIODS),
            stock=number("stock", self.stock),
        )

    @property
    def lead_periods(self) -> float:
        """The lead time in periods, once `checked`."""
        return float(self.lead_time)

    @property
    def deliveries_due(self) -> int:
        """The number of earlier orders that arrive after today."""
        return max(math.ceil(self.lead_periods) - 1, 0)

    @property
    def loses_sales(self) -> bool:
        return self.lost_sale_cost is not None

    @property
    def has_money(self) -> bool:
        """Whether costs are in the user's money, and not just in the ratio that a service sets."""
        return self.holding_cost is not None

    @property
    def prices_shortage(self) -> bool:
        return any(getattr(self, name) is not None for name in _RIVALS)

    def costs(self) -> dict[str, float]:
        """The costs of a `Model`. Under lost sales, `shortage_cost` is that of a lost sale."""
        return dict(self._costs)

    @cached_property
    def _costs(self) -> dict[str, float]:
        costs = {name: number(name, getattr(self, name)) for name in (*_OTHER_COSTS, "discount")}
        if self.loses_sales:
            return costs | self._costs_of_lost_sales()
        if self.service is not None:
            return self._costs_for_service(costs)
        if self.holding_cost is None or self.shortage_cost is None:
            raise ValueError(
                "give --service, the share of time to be in stock, such as 0.97; "
                "or --holding-cost and --shortage-cost, or --lost-sale-cost if customers leave"
            )
        costs["holding_cost"] = number("holding_cost", self.holding_cost)
        costs["shortage_cost"] = number("shortage_cost", self.shortage_cost)
        return costs

    def _costs_of_lost_sales(self) -> dict[str, float]:
        defaults = Terms()
        for name in ("service", "shortage_cost", "periods", "discount", *_OTHER_COSTS):
            if getattr(self, name) != getattr(defaults, name):
                raise ValueError(
                    f"--lost-sale-cost does not go with --{name.replace('_', '-')}: it weighs what "
                    "a lost sale costs against --holding-cost alone, for a business that goes on"
                )
        if self.holding_cost is None or number("holding_cost", self.holding_cost) <= 0:
            raise ValueError("--lost-sale-cost needs a --holding-cost above 0")
        for name in ("stock", "on_order"):
            if number(name, getattr(self, name)) < 0:
                raise ValueError(
                    f"under --lost-sale-cost nothing is owed, so {name} must be 0 or more"
                )
        return {
            "holding_cost": float(self.holding_cost),
            "shortage_cost": number("lost_sale_cost", self.lost_sale_cost, minimum=0),
        }

    def _costs_for_service(self, costs: dict[str, float]) -> dict[str, float]:
        """Add a holding cost, and the shortage cost for which θ is the service level."""
        service = number("service", self.service)
        if not 0 < service < 1:
            raise ValueError(f"--service must be between 0 and 1, such as 0.97, not {service:g}")
        if self.shortage_cost is not None:
            raise ValueError("--service sets the shortage cost, so give only one of the two")
        if not self.has_money and costs["discount"] == 1 and self.periods is None:
            costs["purchase_cost"] = 0  # every policy then pays the same for its goods
        if not self.has_money and any(costs[name] for name in _OTHER_COSTS):
            raise ValueError(
                "with --service, other costs need --holding-cost to be weighed against"
            )
        h = number("holding_cost", self.holding_cost) if self.has_money else 1
        interest = (1 - costs["discount"]) * costs["purchase_cost"]
        if h + interest == 0:
            raise ValueError("--service needs a holding cost above 0")
        costs["holding_cost"] = h
        costs["shortage_cost"] = (service * h + interest) / (1 - service)
        return costs

    def carrying_cost(self) -> float:
        """The cost of keeping a unit for a period: holding, plus the interest on its price."""
        costs = self.costs()
        return costs["holding_cost"] + (1 - costs["discount"]) * costs["purchase_cost"]

    def in_packs(self, orders: Array) -> Array:
        """Round orders up to whole packs."""
        if self.pack_size is None:
            return orders
        packs = np.ceil(orders / self.pack_size - 1e-9) + 0  # adding 0 turns −0 into 0
        return np.round(packs * self.pack_size, 12)


def _in_periods(lead_time: float | str, period: str) -> float:
    """Convert a lead time to periods, from a number or from text such as 2/7, 3d or 2 weeks."""
    if isinstance(lead_time, str):
        length = _from_text(lead_time.strip().lower().replace(",", "."), period)
    else:
        length = number("lead_time", lead_time, minimum=0)
    if length > MAX_LEAD_TIME:
        raise ValueError(f"lead_time must be at most {MAX_LEAD_TIME:,} periods, not {length:g}")
    return length


def _from_text(text: str, period: str) -> float:
    found = _LEAD_TIME.fullmatch(text)
    if not found:
        raise ValueError(
            f"the lead time must be periods, such as 1.5, or days, such as 3d, not {text!r}"
        )
    length = number("lead_time", Fraction(found[1]), minimum=0)
    if not found[2]:
        return length
    if period not in _DAYS:
        raise ValueError(
            f"a lead time of {text} needs --period day, week or month; or give it in periods"
        )
    (unit,) = (unit for unit in _DAYS if unit.startswith(found[2][0]))
    return length * _DAYS[unit] / _DAYS[period]
