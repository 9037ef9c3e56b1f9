"""What a policy says to do with the stock in hand: the answer of `solve` and `plan` as commands."""

import math
from dataclasses import dataclass

from ..bellman.newsvendor import Newsvendor
from ..checks import Array
from ..policy import Policy
from ..tables import amount, counted, policy_table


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


def advise(
    policy: Policy,
    stock: float,
    order: float,
    with_costs: bool = True,
    newsvendor: Newsvendor | None = None,
) -> Advice:
    """Describe an `order` from a `stock` under a policy: its levels, service and costs.

    The order may have been rounded to packs. If a `newsvendor` found the level, it is quicker to
    ask than the policy.
    """
    level = round(stock + order, 9) if policy.model.whole_units else stock + order
    expected_cost = None
    average_cost = None
    if with_costs:
        average_cost = newsvendor.average_cost() if newsvendor else policy.average_cost
    if with_costs and (not policy.endless or policy.model.discount < 1):
        costing = newsvendor if newsvendor and stock <= newsvendor.level else policy
        expected_cost = costing.expected_cost(stock)
    timing = newsvendor if newsvendor and newsvendor.covers(level) else policy
    return Advice(
        levels=policy.levels,
        reorder_points=policy.reorder_points,
        limit=policy.limit,
        stock=stock,
        order_quantity=order,
        time_in_stock=timing.time_in_stock(level),
        periods=None if policy.endless else len(policy.levels),
        expected_cost=expected_cost,
        average_cost=average_cost,
    )
