"""What an order is planned under: costs or a service level, lead time, stock and packs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from typing import Any, Self

from ..checks import number

_DAYS = {"day": 1, "week": 7, "month": 365.25 / 12}


@dataclass(frozen=True)
class Terms:
    service: float | None = None
    purchase_cost: float = 0
    holding_cost: float | None = None
    shortage_cost: float | None = None
    discount: float = 1
    lead_time: float | str = 0
    order_cost: float = 0
    salvage_value: float = 0
    final_backlog_cost: float = 0
    periods: int | None = None
    stock: float = 0
    pack_size: float | None = None
    forecast: bool = False
    pattern: Any = None
    resolution: float | None = None

    @classmethod
    def of(cls, arguments: Mapping[str, Any]) -> Self:
        return cls(
            **{f.name: arguments[f.name] for f in fields(cls) if arguments.get(f.name) is not None}
        )

    def updated(self, own: Mapping[str, Any]) -> Self:
        """With one product's own terms. Its service replaces a shortage cost, and the reverse."""
        rivals: dict[str, Any] = {"service": None, "shortage_cost": None}
        return replace(self, **(rivals | dict(own) if rivals.keys() & own else own))

    @property
    def has_money(self) -> bool:
        """Whether costs are in the user's money, and not just in the ratio that a service sets."""
        return self.holding_cost is not None

    def costs(self) -> dict[str, float]:
        """The costs of a `Model`."""
        names = "purchase_cost", "discount", "order_cost", "salvage_value", "final_backlog_cost"
        costs = {name: number(name, getattr(self, name)) for name in names}
        if self.service is None:
            if self.holding_cost is None or self.shortage_cost is None:
                raise ValueError(
                    "give --service, the share of time to be in stock, such as 0.97; "
                    "or --holding-cost and --shortage-cost"
                )
            own = {
                name: number(name, getattr(self, name))
                for name in ("holding_cost", "shortage_cost")
            }
            return costs | own
        service = number("service", self.service)
        if not 0 < service < 1:
            raise ValueError(f"--service must be between 0 and 1, such as 0.97, not {service:g}")
        if self.shortage_cost is not None:
            raise ValueError("--service sets the shortage cost, so give only one of the two")
        if not self.has_money and costs["discount"] == 1 and self.periods is None:
            costs["purchase_cost"] = 0  # every policy then pays the same for its goods
        if not self.has_money and any(cost for name, cost in costs.items() if name != "discount"):
            raise ValueError(
                "with --service, other costs need --holding-cost to be weighed against"
            )
        h = number("holding_cost", self.holding_cost) if self.has_money else 1
        interest = (1 - costs["discount"]) * costs["purchase_cost"]
        if h + interest == 0:
            raise ValueError("--service needs a holding cost above 0")
        return costs | {
            "holding_cost": h,
            "shortage_cost": (service * h + interest) / (1 - service),
        }  # θ = service

    def lead_periods(self, period: str) -> float:
        """The lead time in periods, from a number or from text such as 2/7, 3d or 2 weeks."""
        if not isinstance(self.lead_time, str):
            return number("lead_time", self.lead_time, minimum=0)
        text = self.lead_time.strip().lower().replace(",", ".")
        found = re.fullmatch(r"(-?\d*\.?\d+|\d+/[1-9]\d*) *(d|days?|w|weeks?|months?)?", text)
        if not found:
            raise ValueError(
                f"the lead time must be periods, such as 1.5, or days, such as 3d, not {text!r}"
            )
        length = number("lead_time", float(Fraction(found[1])), minimum=0)
        if found[2] and period not in _DAYS:
            raise ValueError(
                f"a lead time of {text} needs --period day, week or month; or give it in periods"
            )
        unit = next((unit for unit in _DAYS if unit[0] == (found[2] or " ")[0]), None)
        return length * _DAYS[unit] / _DAYS[period] if unit else length
