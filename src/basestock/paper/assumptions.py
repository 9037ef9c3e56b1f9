"""The paper's six assumptions on H, tested on each example's cost, taken from its definition."""

from functools import cache

import numpy as np

from ..tables import Table
from .agreement import require
from .claims import AGREE, Evidence, evidence
from .examples import EXAMPLES
from .typeset import PaperTable

_STEP = 1e-5  # of the mean demand, for a difference quotient

ASSUMPTIONS = [
    "H is piecewise continuous, and is least at level 1 and at no lower stock",
    "From R_1 on, H is made of pieces with continuous slopes, and R_1 < level 1 < R_2",
    "H′ never falls from R_1 on",
    "H′ tends to a limit above c",
    "R_1 = 0, and H′ ≥ αc just right of some R_2 > 0",
    "H has a slope just right of 0",
]


def _which_hold(example: Evidence) -> list[bool]:
    """Test the first three assumptions at ten stocks or more, and the others at one place each."""
    cost = cache(example.cost)  # each slope asks for it again
    step = _STEP * example.mean
    slack = AGREE * (example.h + example.p)
    first = example.levels[0]
    bound = 1.01 * example.limit  # R_2

    def slope(z: float, step: float) -> float:
        return (cost(z + step) - cost(z)) / step

    # Uniform demand ends at twice its mean, where a kink would be likeliest.
    stocks = np.sort([*first * np.array([0.1, 0.5, 0.99, 1.01, 2]), 2 * example.mean, bound])
    stocks = np.append(stocks, max(stocks) * np.array([1.2, 2, 4]))
    everywhere = np.append([-example.mean, 0], stocks)
    costs = np.array([cost(z) for z in everywhere])
    has_no_jump = abs(np.diff(costs)) <= (example.h + example.p) * np.diff(everywhere)
    right = np.array([slope(z, step) for z in stocks])
    left = np.array([slope(z, -step) for z in stocks])
    return [
        bool(has_no_jump.all() and (costs > cost(first)).all()),
        bool(abs(right - left).max() < slack and 0 < first < bound),
        bool((np.diff([slope(0, step), *right]) > -slack).all()),
        slope(example.end, example.end) > example.c,
        slope(bound, step) >= example.alpha * example.c,
        abs(slope(0, step) - slope(0, step / 100)) < slack,
    ]


def verdicts() -> Table:
    """Each assumption with its verdict. Raises unless all hold in all four examples."""
    for section in EXAMPLES:
        for number, holds in enumerate(_which_hold(evidence(section)), 1):
            require(holds, f"assumption {number} on H holds in {section}")
    rows = [[number, text, "holds in all four"] for number, text in enumerate(ASSUMPTIONS, 1)]
    return PaperTable(["no.", "assumption", "verdict"], rows)
