"""What `solve` returns."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .bellman.evaluation import PolicyEvaluation
from .checks import Array, count, numbers, plain
from .model import Model
from .tables import Table, policy_table
from .wider.rule import Band, DecisionRules, checked_rules


@dataclass(frozen=True, eq=False, repr=False)
class Policy:
    """The optimal orders for a model, as `solve` returns them.

    levels          levels[n - 1] is the stock to order up to with n periods left
    reorder_points  the stocks at or below which to order; the levels, if orders cost nothing
    error           an estimate of the largest relative error in those; 0 for whole units
    endless         whether there is no last period, and so just one level
    model           the `Model` that was solved
    """

    model: Model
    levels: Array
    reorder_points: Array
    error: float
    endless: bool = False
    known_limit: float | None = None
    other_bands: dict[int, tuple[Band, ...]] = field(default_factory=dict)  # by periods left

    def __post_init__(self) -> None:
        self.levels.flags.writeable = False
        self.reorder_points.flags.writeable = False

    @cached_property
    def limit(self) -> Any:
        """The level when the end is far away, or None if costs or demands differ by period.

        It is infinite if stock costs nothing to keep and demand has no upper bound.
        For whole units it is a whole number, so `time_in_stock(limit)` need not equal θ.
        """
        return self._evaluation.limit() if self.known_limit is None else self.known_limit

    @cached_property
    def average_cost(self) -> float | None:
        """An endless policy's undiscounted cost per period in the long run, goods included."""
        return self._evaluation.average_cost(self.rules.rule(1)) if self.endless else None

    @overload
    def order_quantity(self, stock: float, periods_left: int | None = None) -> float: ...
    @overload
    def order_quantity(self, stock: ArrayLike, periods_left: int | None = None) -> Array: ...
    def order_quantity(self, stock: ArrayLike, periods_left: int | None = None) -> float | Array:
        """Return what to order, given the `stock` on hand and on order, less any backlog.

        `stock` is a number or an array. `periods_left` defaults to the whole horizon.
        """
        stocks = numbers("stock", stock)
        rule = self.rules.rule(self._left(periods_left)).with_rounding(self.model)
        return plain(rule.after_order(stocks) - stocks)

    @overload
    def expected_cost(self, stock: float, periods_left: int | None = None) -> float: ...
    @overload
    def expected_cost(self, stock: ArrayLike, periods_left: int | None = None) -> Array: ...
    def expected_cost(self, stock: ArrayLike, periods_left: int | None = None) -> float | Array:
        """Return f_n(stock), the expected discounted cost from now on, this order included.

        `stock` is a number or an array. n is `periods_left`, by default the whole horizon.
        """
        stocks = numbers("stock", stock)
        n = self._left(periods_left)
        later = self.rules.runs(n - 1)
        costs = self._evaluation.expected_costs(self.rules.rule(n), later, stocks.ravel())
        return plain(costs.reshape(stocks.shape))

    @overload
    def time_in_stock(self, level: float, periods_left: int | None = None) -> float: ...
    @overload
    def time_in_stock(self, level: ArrayLike, periods_left: int | None = None) -> Array: ...
    def time_in_stock(self, level: ArrayLike, periods_left: int | None = None) -> float | Array:
        """Return w(level), the expected share of a period without a backlog.

        `level` is the stock after ordering, as a number or an array. `periods_left` says which
        period's demand applies, and defaults to the whole horizon.
        """
        levels = numbers("level", level)
        shares = self._evaluation.time_in_stock(self._left(periods_left), levels.clip(0).ravel())
        return plain(np.where(levels < 0, 0, shares.clip(0, 1).reshape(levels.shape)))

    def _left(self, periods_left: int | None) -> int:
        if periods_left is None:
            return len(self.levels)
        if self.endless:
            raise ValueError("periods_left does not apply to a policy with no horizon")
        return count("periods_left", periods_left, len(self.levels))

    @property
    def rules(self) -> DecisionRules:
        return DecisionRules(self.levels, self.reorder_points, self.other_bands)

    @cached_property
    def _evaluation(self) -> PolicyEvaluation:
        return PolicyEvaluation(self.model, None if self.endless else len(self.levels))

    def __getstate__(self) -> dict[str, Any]:
        """All but the evaluation, whose fitted curves cannot be pickled and can be made again."""
        state = vars(self).items()
        return {name: value for name, value in state if not isinstance(value, PolicyEvaluation)}

    def _table(self) -> Table:
        return policy_table(self.levels, self.reorder_points, self.endless)

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_markdown_(self) -> str:
        return self._table().markdown()


def given_rules(levels: ArrayLike | Policy, reorder_points: ArrayLike | None) -> DecisionRules:
    """The rules that `expected_cost` or `simulate` is asked to follow."""
    if not isinstance(levels, Policy):
        return checked_rules(levels, reorder_points)
    if reorder_points is not None:
        raise ValueError(
            "a policy brings its own reorder points; to try others, give policy.levels with them"
        )
    return levels.rules


def needs_horizon(reason: str) -> ValueError:
    return ValueError(
        f"the policy has no horizon, and {reason}. Give one from solve(model, periods=100); or, "
        "to follow this one for 100 periods, give np.repeat(policy.levels, 100) and "
        "reorder_points=np.repeat(policy.reorder_points, 100)"
    )
