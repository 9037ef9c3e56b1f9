"""The optimal order-up-to levels, by Algorithm 3.2 of Sakaguchi (2005).

Let w(z) be the expected share of a period spent in stock when it starts with z units, and let
κ and θ be the cost ratios of `Model`. The marginal cost of stock with n + 1 periods left is
(h + p) u_n(z), where

    u_0(z) = w(z) − κ
    u_n(z) = w(z) − θ + α ∫ u_{n−1}(b) φ(z − b) db    over x̄_n ≤ b ≤ z        (3.7)

and the level x̄_{n+1} is the root of u_n. The levels rise to the root of w = θ (3.10).
The code works with short(z) = 1 − w(z), so w − θ reads (1 − θ) − short.
"""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .checks import AccuracyWarning, Array, count, numbers
from .continuous import ContinuousDemand, Grid
from .costs import expected_costs
from .curves import Function
from .model import Model
from .whole_units import WholeUnitDemand

TOLERANCE = 1e-9
MAX_PERIODS = 1_000_000
MAX_RISING_PERIODS = 10_000
_CELLS = [96 * 4**k for k in range(7)]
_MAX_CELL_PERIODS = 4e6
_AT_TOP = 1 - 1e-13


def algorithm_3_2(
    model: Model, grid: Grid | WholeUnitDemand, rounding: Callable[[float], float] = float
) -> Iterator[tuple[float, Function]]:
    """Yield (x̄_1, u_0), (x̄_2, u_1), ... until the levels reach the top of the grid.

    `rounding` is applied to each level before it becomes the lower limit of (3.7).
    """

    def marginal(carried: Function) -> Function:
        return lambda z: model._short_at_limit - grid.short(z) + model.discount * carried(z)

    u: Function = lambda z: model._short_at_end - grid.short(z)  # noqa: E731   steps 2 and 3
    level = grid.root(u, 0.0)  # step 1: w(z) = κ
    yield level, u
    while (lower := rounding(level)) < grid.top * _AT_TOP:  # step 6
        u = marginal(grid.carry(u, lower))  # step 4: equation (3.7)
        level = grid.root(u, lower)  # step 5: equation (3.11)
        yield level, u


@dataclass(frozen=True, eq=False)
class Policy:
    """What `solve` returns.

    levels  x̄_1 .. x̄_N; levels[n - 1] applies with n periods left
    limit   the level that they tend to as the horizon grows
    error   an estimate of the largest relative error in those; 0 for whole units
    """

    model: Model = field(repr=False)
    levels: Array
    limit: float
    error: float
    _demand: ContinuousDemand | WholeUnitDemand = field(repr=False)

    def order_quantity(self, stock: ArrayLike, periods_left: int | None = None) -> Any:
        """What to order with `stock` on hand; a backlog is a negative stock."""
        return _plain(np.maximum(self._levels(periods_left)[-1] - numbers("stock", stock), 0))

    def expected_cost(self, stock: ArrayLike, periods_left: int | None = None) -> Any:
        """f_n(stock): the expected discounted cost of the periods left, this order included."""
        stocks, levels = numbers("stock", stock), self._levels(periods_left).astype(float)
        top = 2 * max(stocks.max(initial=0), levels[-1], self.model._demand.mean)
        costs = expected_costs(self.model, self._demand.integrals(top), levels, stocks.ravel())
        return _plain(costs.reshape(stocks.shape))

    def time_in_stock(self, level: ArrayLike) -> Any:
        """w(level): the expected share of a period without a backlog, starting from `level`."""
        levels = numbers("level", level)
        short = self._demand.short_at(np.maximum(levels, 0).ravel()).reshape(levels.shape)
        return _plain(np.where(levels < 0, 0, np.clip(1 - short, 0, 1)))

    def _levels(self, periods_left: int | None) -> Array:
        if periods_left is None:
            return self.levels
        return self.levels[: count("periods_left", periods_left, len(self.levels))]


def solve(model: Model, periods: int) -> Policy:
    """The optimal policy for a horizon of `periods`.

    >>> from scipy import stats
    >>> model = Model(purchase_cost=100, holding_cost=5, shortage_cost=200, discount=0.95,
    ...               demand=stats.poisson(6))
    >>> solve(model, periods=4).levels
    array([3, 7, 7, 7])
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a basestock.Model, not {model!r}")
    periods = count("periods", periods, MAX_PERIODS)
    demand = (WholeUnitDemand if model._demand.whole_units else ContinuousDemand)(model)
    if periods > MAX_RISING_PERIODS and demand.limit > MAX_RISING_PERIODS * model._demand.mean:
        raise ValueError(
            f"periods is {periods:,}, and the levels would still be rising after the limit of "
            f"{MAX_RISING_PERIODS:,}: they tend to {demand.limit:g}; use fewer periods"
        )
    if isinstance(demand, WholeUnitDemand):
        rising = [level for level, _ in islice(algorithm_3_2(model, demand), periods)]
        levels, error = _padded(rising, periods).astype(int), 0.0
    elif model.purchase_cost == 0:  # then κ = θ, and the first level is the limit
        levels, error = np.full(periods, demand.limit), demand.limit_error
    else:
        levels, error = _refined_levels(model, demand, periods)
    if error > TOLERANCE:
        message = f"the levels may be off by {error:.0e} relative; the tolerance is {TOLERANCE:.0e}"
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    levels.flags.writeable = False
    return Policy(model, levels, demand.limit, error, demand)


def _refined_levels(model: Model, demand: ContinuousDemand, periods: int) -> tuple[Array, float]:
    """Run the algorithm on finer and finer grids, each time up to the last level in doubt."""
    levels, _ = _levels_on(model, Grid(demand, demand.limit, _CELLS[0]), periods)
    changes, grid_errors, curve_errors = np.zeros((3, periods))
    in_doubt = slice(periods)
    for cells in _CELLS[1:]:
        grid = Grid(demand, min(demand.limit, 2 * levels[in_doubt][-1]), cells)
        finer, curve_errors[in_doubt] = _levels_on(model, grid, in_doubt.stop)
        change = abs(finer - levels[in_doubt]) / np.maximum(finer, 1e-300)
        before = None if cells == _CELLS[1] else changes[in_doubt]
        grid_errors[in_doubt] = _error_left(change, before, demand.has_corners)
        levels[in_doubt], changes[in_doubt] = finer, change
        unsure = np.flatnonzero(grid_errors > TOLERANCE)
        if not len(unsure) or cells * min(unsure[-1], finer.argmax()) > _MAX_CELL_PERIODS:
            break
        in_doubt = slice(unsure[-1] + 1)
    error = max(grid_errors.max(), curve_errors.max(), demand.limit_error)
    return np.maximum.accumulate(levels), float(error)


def _error_left(change: Array, before: Array | None, has_corners: bool) -> Array:
    """The error after a refinement, from how far it and the one before moved each level."""
    if before is None:  # corners make errors erratic, so the first two grids may agree by luck
        return np.full(len(change), np.inf) if has_corners else change / 4
    change = np.maximum(change, before / 256)  # at fourth order, a larger drop is luck too
    rate = change / np.maximum(before, 1e-300)
    return change if has_corners else change * np.clip(4 * rate, 1 / 32, 1)


def _levels_on(model: Model, grid: Grid, periods: int) -> tuple[Array, Array]:
    """The levels on one grid, and the errors that they inherit from the fitted curves."""
    levels: list[float] = []
    errors: list[float] = []
    for level, u in islice(algorithm_3_2(model, grid), periods):
        # The true level lies between the last one and the limit.
        room = 1 - levels[-1] / grid.demand.limit if levels else 1
        # Once above 0, levels rise strictly until u is lost in rounding.
        if levels and 0 < level <= levels[-1]:
            errors[-1] = room
            break
        levels.append(grid.top if level >= grid.top * _AT_TOP else level)
        errors.append(min(grid.demand.root_error(u, level), room))
    return _padded(levels, periods), _padded(errors, periods)


def _padded(values: list[float], size: int) -> Array:
    return np.append(values, np.full(size - len(values), values[-1]))


def _plain(values: Array) -> Any:
    return values if np.ndim(values) else float(values)
