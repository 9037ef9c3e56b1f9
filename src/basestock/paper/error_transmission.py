"""The two readings of section 7: an error in the first level alone, or an error in w."""

from dataclasses import replace

import numpy as np

from ..checks import Array
from ..solver import solve
from .examples import EXAMPLES
from .marginals import marginals

ERROR_IN_W = 5e-5


def errors_passed_on(section: str, errors: Array) -> Array:
    """How far x̄_2, x̄_3 and x̄_4 move (columns) for each error put into x̄_1 (rows)."""
    model = EXAMPLES[section].model
    exact, _ = marginals(model, 4)

    def moved(error: float) -> list[float]:
        return marginals(model, 4, lambda level: level + error * (level == exact[0]))[0]

    return (np.array([moved(error) for error in errors]) - exact)[:, 1:]


def moves_from_error_in_w(section: str, periods: int) -> Array:
    """How far each level moves when w is too low by ERROR_IN_W everywhere."""
    model = EXAMPLES[section].model
    h = model.holding_cost
    p = model.shortage_cost
    # Lowering w is raising κ and θ alike, which is moving a little of h over to p.
    shift = ERROR_IN_W * (h + p)
    wrong = replace(model, holding_cost=h - shift, shortage_cost=p + shift)
    return solve(wrong, periods).levels - solve(model, periods).levels
