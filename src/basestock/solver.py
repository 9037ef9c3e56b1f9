"""`solve`: the paper's model goes to Algorithm 3.2, and anything wider to the recursion."""

import math
import warnings
from fractions import Fraction
from functools import partial
from itertools import islice

import numpy as np

from .algorithm import algorithm_3_2
from .bellman import infinite_horizon
from .bellman.policies import best_decision_rules
from .checks import AccuracyWarning, Array, count
from .demand import Demand
from .model import Model
from .numerics.grids import DIRECT
from .numerics.refinement import TOLERANCE, Refinement, padded
from .numerics.whole_units import WholeGrid
from .policy import Policy

MAX_PERIODS = 1_000_000
MAX_RISING_PERIODS = 10_000
_LEAST_SHORT = 1e-13  # fitted curves and the FFT leave a noise of about 1e-15
_CAPPED = 1.0  # the error of levels that lie further out than that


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
    if model.ratios[1] == 1 and (model.B.whole_units or model.B.highest == math.inf):
        levels, limit, error = _levels_if_free_to_keep(model, periods)
    else:
        levels, limit, error, limit_error = _levels(model, periods or 1, model.ratios[1])
        error = max(error, limit_error)
    if error > TOLERANCE:
        message = f"the levels may be off by {error:.0e} relative; the tolerance is {TOLERANCE:.0e}"
        if error == _CAPPED and model.ratios[1] == 1:
            message = (
                f"the levels stop at {levels[-1]:g}, and with {levels.argmax() + 1:,} or more "
                "periods left the best may be higher; a shortage is then so rare that more stock "
                "would not change the cost"
            )
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    # Levels from different grids can cross by a rounding error.
    levels = np.maximum.accumulate(levels) if periods else np.array([limit])
    return Policy(model, levels, levels, error, endless=not periods, known_limit=limit)


def _levels(model: Model, periods: int, ratio: Fraction) -> tuple[Array, float, float, float]:
    """The levels, capped at the root of w = `ratio`; that root; and the errors of both."""
    kappa, _ = model.ratios
    if not model.B.whole_units:
        refinement = Refinement(model.B.survival, model.g, kappa, ratio)
        _refuse_long_rise(model, periods, refinement.limit)
        levels, error = refinement.levels(partial(algorithm_3_2, model), periods)
        return levels, refinement.limit, error, refinement.limit_error
    table = model.B.tail_sums(thin=float(1 - ratio) / 1000)  # far beyond the root
    grid = WholeGrid(table, model.g, kappa, ratio)
    _refuse_long_rise(model, periods, grid.limit)
    rising = [level for level, _ in islice(algorithm_3_2(model, grid), periods)]
    return padded(rising, periods).astype(int), grid.limit, 0.0, 0.0


def _levels_if_free_to_keep(model: Model, periods: int | None) -> tuple[Array, float, float]:
    """The levels, their limit and their error when θ = 1, so that the limit is the largest demand.

    That is too far to work up to, or infinite. So the levels are capped where the share of time
    short is small, and that share shrinks until they stay below the cap.
    """
    limit = model.B.highest
    if limit < math.inf:
        limit = math.ceil(limit * model.g.peak)
    if periods is None:
        infinite_horizon.check(model)
    if periods is None or model.ratios[0] == 1:
        return np.full(periods or 1, limit), limit, 0.0
    least = Fraction(_least_short(model.B))
    factor = Fraction(1, 10)
    while True:
        short = max(factor * (1 - model.ratios[0]), least)
        levels, cap, error, _ = _levels(model, periods, 1 - short)
        if levels[-1] < cap or cap >= limit:
            return levels, limit, error
        if short == least:
            return levels, limit, _CAPPED
        factor *= factor


def _least_short(demand: Demand) -> float:
    """The smallest share of time short that the algorithm can tell from rounding."""
    if not demand.whole_units or demand.tail_sums().largest > DIRECT:
        return _LEAST_SHORT
    # A short table is summed term by term, which keeps the digits of tiny probabilities.
    table = demand.tail_sums()
    return 0.0 if table.largest == demand.highest else min(1000 * table.masses[-1], _LEAST_SHORT)


def _refuse_long_rise(model: Model, periods: int, limit: float) -> None:
    if periods > MAX_RISING_PERIODS and limit > MAX_RISING_PERIODS * model.B.mean:
        raise ValueError(
            f"periods is {periods:,}, and the levels would still be rising after the limit of "
            f"{MAX_RISING_PERIODS:,}; use fewer periods"
        )
