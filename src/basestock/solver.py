"""`solve`: from a model to its optimal policy."""

import warnings
from functools import partial
from itertools import islice

import numpy as np

from .algorithm import algorithm_3_2
from .checks import AccuracyWarning, count
from .model import Model
from .numerics.refinement import TOLERANCE, Refinement, padded
from .numerics.whole_units import WholeGrid
from .policy import Policy

MAX_PERIODS = 1_000_000
MAX_RISING_PERIODS = 10_000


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
    numerics = numerics_for(model)
    if periods > MAX_RISING_PERIODS and numerics.limit > MAX_RISING_PERIODS * model.B.mean:
        raise ValueError(
            f"periods is {periods:,}, and the levels would still be rising after the limit of "
            f"{MAX_RISING_PERIODS:,}: they tend to {numerics.limit:g}; use fewer periods"
        )
    if isinstance(numerics, WholeGrid):
        rising = [level for level, _ in islice(algorithm_3_2(model, numerics), periods)]
        levels, error = padded(rising, periods).astype(int), 0.0
    else:
        levels, error = numerics.levels(partial(algorithm_3_2, model), periods)
        levels = np.maximum.accumulate(levels)  # levels from different grids can cross by rounding
    if error > TOLERANCE:
        message = f"the levels may be off by {error:.0e} relative; the tolerance is {TOLERANCE:.0e}"
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    levels.flags.writeable = False
    return Policy(model, levels, numerics.limit, error, numerics.shortage)


def numerics_for(model: Model) -> Refinement | WholeGrid:
    at_first, at_limit = (float(1 - ratio) for ratio in model.ratios)
    if not model.B.whole_units:
        return Refinement(model.B.survival, model.g, at_first, at_limit)
    demand = model.B.tail_sums(thin=at_limit / 1000)  # far beyond the limit
    if not (at_limit or model.B.table or demand.largest == model.B.highest):
        raise ValueError(
            "stock costs nothing to keep, so the levels depend on probabilities too small "
            "for a float; give a positive holding_cost"
        )
    return WholeGrid(demand, model.g, at_first, at_limit)
