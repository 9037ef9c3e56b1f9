"""The two readings of section 7: an error in the first level alone, or an error in w."""

from dataclasses import replace
from functools import cache

import numpy as np

from ..checks import Array
from ..solver import solve
from .examples import EXAMPLES
from .marginals import marginals

ERROR_IN_W = 5e-5
PERIODS_TO_LIMIT = 12  # by then, the levels of all four examples have reached their limits
LARGE = 2  # the multiple of the error in level 1 that we take "a large error" to mean


def errors_passed_on(section: str, errors: Array) -> Array:
    """How far x̄_2, x̄_3 and x̄_4 move (columns) for each error put into x̄_1 (rows)."""
    model = EXAMPLES[section].model
    exact, _ = marginals(model, 4)

    def moved(error: float) -> list[float]:
        return marginals(model, 4, lambda level: level + error * (level == exact[0]))[0]

    return (np.array([moved(error) for error in errors]) - exact)[:, 1:]


@cache  # a verdict, a figure and a table all ask
def moves_from_error_in_w(section: str, periods: int) -> Array:
    """How far each level moves when w is too low by ERROR_IN_W everywhere."""
    model = EXAMPLES[section].model
    h = model.holding_cost
    p = model.shortage_cost
    # Lowering w is raising κ and θ alike, which is moving a little of h over to p.
    shift = ERROR_IN_W * (h + p)
    wrong = replace(model, holding_cost=h - shift, shortage_cost=p + shift)
    return solve(wrong, periods).levels - solve(model, periods).levels


def grows_from_w(section: str) -> bool:
    """Whether an error in w moves level 3, and each one after it, LARGE times as far as level 1."""
    moves = moves_from_error_in_w(section, PERIODS_TO_LIMIT)
    return bool((moves[2:] >= LARGE * moves[0]).all())


def dies_out_alone(section: str) -> bool:
    """Whether an error in level 1 alone, as large as a rounding, moves later levels by less."""
    error = 0.001
    return bool((abs(errors_passed_on(section, np.array([error]))) < error).all())
