"""What a policy says to do with the stock in hand: the answer of `solve` and `plan` as commands."""

import math
from dataclasses import dataclass
from typing import Any

from .checks import Array
from .policy import Policy
from .tables import amount, policy_table


@dataclass(frozen=True, eq=False, repr=False)
class Advice:
    levels: Array
    reorder_points: Array
    limit: Any
    stock: float
    order_quantity: float
    time_in_stock: float  # after ordering, over the period that this order answers for
    periods: int | None  # None if the business goes on
    expected_cost: float | None  # None with no horizon and no discount
    average_cost: float | None  # None with a horizon

    def text(self) -> str:
        periods, endless = self.periods or 0, self.periods is None
        left = "" if endless else f" and {periods:,} period{'s' * (periods > 1)} left"
        lines = [
            f"Order now: {amount(self.order_quantity)}, with {amount(self.stock)} in stock{left}."
        ]
        costs = {
            "Expected cost" + " of all periods to come, discounted" * endless: self.expected_cost,
            "Average cost of a period, goods included": self.average_cost,
        }
        for name, cost in costs.items():
            if cost is not None:
                lines.append(f"{name}: {cost:,.{2 if abs(cost) > 100 else 6}f}")
        lines.append(f"In stock for {self.time_in_stock:.1%} of the period it covers, on average.")
        if endless:
            point, level = self.reorder_points[0], self.levels[0]
            when = f", at or below a stock of {amount(point)}" * bool(point < level)
            return "\n".join([*lines, f"Order up to {amount(level)}{when}."])
        lines += ["", repr(policy_table(self.levels, self.reorder_points, endless))]
        if self.limit is not None and math.isfinite(self.limit):
            lines.append(f"With the end far away, order up to {amount(self.limit)}.")
        return "\n".join(lines)


def advise(policy: Policy, stock: float, order: float, with_costs: bool = True) -> Advice:
    """`order` is the policy's own, or that rounded to whole packs."""
    finite = not policy.endless or policy.model.discount < 1
    level = round(stock + order, 9) if policy.model.whole_units else stock + order
    return Advice(
        levels=policy.levels,
        reorder_points=policy.reorder_points,
        limit=policy.limit,
        stock=stock,
        order_quantity=order,
        time_in_stock=policy.time_in_stock(level),
        periods=None if policy.endless else len(policy.levels),
        expected_cost=policy.expected_cost(stock) if finite and with_costs else None,
        average_cost=policy.average_cost if with_costs else None,
    )
