"""`expected_cost`: what any policy or levels cost, exactly where `simulate` draws a sample."""

from typing import overload

from numpy.typing import ArrayLike

from .bellman.evaluation import GivenRulesEvaluation, PolicyEvaluation
from .checks import Array, numbers, plain
from .model import Model
from .policy import Policy, given_rules, needs_horizon

Levels = ArrayLike | Policy


@overload
def expected_cost(
    model: Model, levels: Levels, *, reorder_points: ArrayLike | None = None, stock: float = 0
) -> float: ...
@overload
def expected_cost(
    model: Model, levels: Levels, *, reorder_points: ArrayLike | None = None, stock: ArrayLike
) -> Array: ...
def expected_cost(
    model: Model, levels: Levels, *, reorder_points: ArrayLike | None = None, stock: ArrayLike = 0
) -> float | Array:
    """Return the expected discounted cost of following a policy or given levels, optimal or not.

    model           the costs, demand and pattern
    levels          a `Policy` from any model, with its own reorder points and horizon; or a list
                    in which levels[n - 1] applies with n periods left, so its length is the horizon
    reorder_points  with a list, order only at or below these; by default, whenever below the level
    stock           the stock at the start, as a number or an array

    An `AccuracyWarning` is given if the estimated error is above the tolerance.

    >>> from scipy import stats
    >>> from basestock import solve
    >>> model = Model(purchase_cost=100, holding_cost=5, shortage_cost=200, discount=0.95,
    ...               demand=stats.poisson(6))
    >>> round(expected_cost(model, solve(model, periods=4)), 2)
    2254.98
    >>> round(expected_cost(model, [7, 7, 7, 7]), 2)
    2463.13
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a basestock.Model, not {model!r}")
    rules = given_rules(levels, reorder_points)
    stocks = numbers("stock", stock)
    periods = len(rules.levels)
    is_endless = isinstance(levels, Policy) and levels.endless
    if is_endless and model.lists:
        raise needs_horizon(f"{model.lists[0]} is a list by period, which ends")
    if is_endless and model.discount == 1:
        raise needs_horizon("with no discount its cost is infinite (see policy.average_cost)")
    is_optimal = isinstance(levels, Policy) and levels.model is model
    kind = PolicyEvaluation if is_optimal else GivenRulesEvaluation
    evaluation = kind(model, None if is_endless else periods)
    costs = evaluation.expected_costs(rules.rule(periods), rules.runs(periods - 1), stocks.ravel())
    return plain(costs.reshape(stocks.shape))
