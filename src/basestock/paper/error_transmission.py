"""Section 7: what an error in w, or in the first level alone, does to the later levels."""

from dataclasses import replace
from functools import cache

import numpy as np

from ..checks import Array
from ..solver import solve
from .examples import EXAMPLES
from .marginals import marginals

ERROR_IN_W = 5e-5
PERIODS_TO_LIMIT = 8  # by then, the levels of all four examples have reached their limits
LARGE = 2  # the multiple of the error in level 1 that we take "a large error" to mean
# How much too low w is in the step that finds level 1, and in each later step.
STEPS = {
    "every step": (ERROR_IN_W, ERROR_IN_W),
    "the first step alone": (ERROR_IN_W, 0),
    "the later steps alone": (0, ERROR_IN_W),
}


def errors_passed_on(section: str, error: float) -> Array:
    """How far x̄_2, x̄_3 and x̄_4 move for an error put into x̄_1, with w exact."""
    model = EXAMPLES[section].model
    exact, _ = marginals(model, 4)
    moved, _ = marginals(model, 4, lambda level: level + error * (level == exact[0]))
    return np.subtract(moved, exact)[1:]


@cache  # a verdict, a figure and a table all ask
def _levels(section: str, first: float, later: float) -> Array:
    """The levels when w is too low by `first` in the first step, and by `later` in the others."""
    model = EXAMPLES[section].model
    # The first step uses w − κ, and the others w − θ. So these are costs that raise κ and θ.
    total = model.holding_cost + model.shortage_cost
    c = model.purchase_cost + (later - first) * total / model.discount
    p = c + (model.kappa + first) * total
    wrong = replace(model, purchase_cost=c, holding_cost=total - p, shortage_cost=p)
    return solve(wrong, PERIODS_TO_LIMIT).levels


def multiples(section: str, steps: str) -> Array:
    """Each level's error when w is too low in these `STEPS`, over level 1's when it is in all."""
    exact = _levels(section, 0, 0)
    first_error = _levels(section, *STEPS["every step"])[0] - exact[0]
    return abs(_levels(section, *STEPS[steps]) - exact) / first_error
