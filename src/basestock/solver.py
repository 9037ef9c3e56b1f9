"""`solve`: the paper's model goes to Algorithm 3.2, and anything wider to the recursion."""

import warnings
from functools import partial
from itertools import islice

import numpy as np

from .algorithm import algorithm_3_2
from .bellman.policies import best_decision_rules
from .checks import AccuracyWarning, Array, count
from .model import Model
from .numerics.refinement import TOLERANCE, Refinement, padded
from .numerics.whole_units import WholeGrid
from .policy import Policy

MAX_PERIODS = 1_000_000
MAX_RISING_PERIODS = 10_000


def solve(model: Model, periods: int | None = None) -> Policy:
    """Return the optimal `Policy` for a `model`.

    `periods` is the number of periods left. Without it, the business goes on for ever. An
    `AccuracyWarning` is given if the estimated error is above the tolerance.

    >>> from scipy import stats
    >>> model = Model(purchase_cost=100, holding_cost=5, shortage_cost=200, discount=0.95,
    ...               demand=stats.poisson(6))
    >>> solve(model, periods=4).levels
    array([3, 7, 7, 7])
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a basestock.Model, not {model!r}")
    periods = None if periods is None else count("periods", periods, MAX_PERIODS)
    if not model.is_papers:
        book, error = best_decision_rules(model, periods)
        known = None if periods else book.levels[0].item()
        return Policy(model, book.levels, book.points, error, not periods, known, book.other_bands)
    find_levels = _whole_levels if model.B.whole_units else _levels
    levels, limit, error = find_levels(model, periods or 1)
    if error > TOLERANCE:
        message = f"the levels may be off by {error:.0e} relative; the tolerance is {TOLERANCE:.0e}"
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    # Levels from different grids can cross by a rounding error.
    levels = np.maximum.accumulate(levels) if periods else np.array([limit])
    return Policy(model, levels, levels, error, endless=not periods, known_limit=limit)


def _levels(model: Model, periods: int) -> tuple[Array, float, float]:
    numerics = Refinement(model.B.survival, model.g, *model.ratios)
    _refuse_long_rise(model, periods, numerics.limit)
    levels, error = numerics.levels(partial(algorithm_3_2, model), periods)
    return levels, numerics.limit, error


def _whole_levels(model: Model, periods: int) -> tuple[Array, float, float]:
    table = model.B.tail_sums(thin=float(1 - model.ratios[1]) / 1000)  # far beyond the limit
    if model.ratios[1] == 1 and not (model.B.table or table.largest == model.B.highest):
        raise ValueError(
            "stock costs nothing to keep, so the levels depend on probabilities too small "
            "for a float; give a positive holding_cost"
        )
    numerics = WholeGrid(table, model.g, *model.ratios)
    _refuse_long_rise(model, periods, numerics.limit)
    rising = [level for level, _ in islice(algorithm_3_2(model, numerics), periods)]
    return padded(rising, periods).astype(int), numerics.limit, 0.0


def _refuse_long_rise(model: Model, periods: int, limit: float) -> None:
    if periods > MAX_RISING_PERIODS and limit > MAX_RISING_PERIODS * model.B.mean:
        raise ValueError(
            f"periods is {periods:,}, and the levels would still be rising after the limit of "
            f"{MAX_RISING_PERIODS:,}: they tend to {limit:g}; use fewer periods"
        )
