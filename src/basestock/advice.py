"""What a policy says to do with the stock in hand, as the `solve` command prints it."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from .checks import Array
from .policy import Policy
from .tables import amount, counted, policy_table

_JSON_KEYS = (
    "levels",
    "limit",
    "order_quantity",
    "expected_cost",
    "time_in_stock",
    "stock",
    "reorder_points",
    "average_cost",
)


@dataclass(frozen=True, eq=False, repr=False)
class Advice:
    levels: Array
    reorder_points: Array
    limit: float | None
    stock: float
    order_quantity: float
    time_in_stock: float  # after ordering, over the period that this order answers for
    periods: int | None  # None if the business goes on
    expected_cost: float | None  # None with no horizon and no discount
    average_cost: float | None  # None with a horizon

    @classmethod
    def of(cls, policy: Policy, stock: float, order: float, **figures: Any) -> Self:
        """`figures` are the order's `time_in_stock`, `expected_cost` and `average_cost`."""
        periods = None if policy.endless else len(policy.levels)
        rules = policy.levels, policy.reorder_points, policy.limit
        return cls(*rules, stock, order, periods=periods, **figures)

    def json_fields(self) -> dict[str, object]:
        """JSON has no infinity, so a level of "never" and an unbounded limit are null."""
        return {key: _finite_or_none(getattr(self, key)) for key in _JSON_KEYS}

    def text(self) -> str:
        left = f" and {counted(self.periods, 'period')} left" if self.periods else ""
        lines = [
            f"Order now: {amount(self.order_quantity)}, with {amount(self.stock)} in stock{left}."
        ]
        if self.expected_cost is not None:
            of_what = "" if self.periods else " of all periods to come, discounted"
            lines.append(f"Expected cost{of_what}: {_money(self.expected_cost)}")
        if self.average_cost is not None:
            lines.append(f"Average cost of a period, goods included: {_money(self.average_cost)}")
        lines.append(f"In stock for {self.time_in_stock:.1%} of the period it covers, on average.")
        return "\n".join([*lines, *self._rule_lines()])

    def _rule_lines(self) -> list[str]:
        if self.periods is None:
            point = self.reorder_points[0]
            level = self.levels[0]
            when = f", at or below a stock of {amount(point)}" if point < level else ""
            return [f"Order up to {amount(level)}{when}."]
        lines = ["", repr(policy_table(self.levels, self.reorder_points, endless=False))]
        if self.limit is not None and math.isfinite(self.limit):
            lines.append(f"With the end far away, order up to {amount(self.limit)}.")
        return lines


def _money(cost: float) -> str:
    return f"{cost:,.2f}" if abs(cost) > 100 else f"{cost:,.6f}"


def _finite_or_none(value: float | Array | None) -> object:
    if isinstance(value, np.ndarray):
        return [_finite_or_none(each) for each in value.tolist()]
    return value if value is not None and math.isfinite(value) else None
