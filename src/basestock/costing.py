"""`expected_cost`: what any levels cost, exactly where `simulate` draws a sample."""

from typing import overload

from numpy.typing import ArrayLike

from .bellman.evaluation import GivenRulesEvaluation
from .checks import Array, numbers, plain
from .model import Model
from .wider.rule import checked_rules


@overload
def expected_cost(
    model: Model, levels: ArrayLike, *, reorder_points: ArrayLike | None = None, stock: float = 0
) -> float: ...
@overload
def expected_cost(
    model: Model, levels: ArrayLike, *, reorder_points: ArrayLike | None = None, stock: ArrayLike
) -> Array: ...
def expected_cost(
    model: Model,
    levels: ArrayLike,
    *,
    reorder_points: ArrayLike | None = None,
    stock: ArrayLike = 0,
) -> float | Array:
    """Return the expected discounted cost of ordering up to given levels, optimal or not.

    model           the costs, demand and pattern
    levels          levels[n - 1] applies with n periods left, so their number is the horizon
    reorder_points  order only at or below these; by default, whenever below the level
    stock           the stock at the start, as a number or an array

    An `AccuracyWarning` is given if the estimated error is above the tolerance.

    >>> from scipy import stats
    >>> model = Model(purchase_cost=100, holding_cost=5, shortage_cost=200, discount=0.95,
    ...               demand=stats.poisson(6))
    >>> round(expected_cost(model, [7, 7, 7, 7]), 2)
    2463.13
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a basestock.Model, not {model!r}")
    rules = checked_rules(levels, reorder_points)
    stocks = numbers("stock", stock)
    periods = len(rules.levels)
    evaluation = GivenRulesEvaluation(model, periods)
    costs = evaluation.expected_costs(rules.rule(periods), rules.runs(periods - 1), stocks.ravel())
    return plain(costs.reshape(stocks.shape))
