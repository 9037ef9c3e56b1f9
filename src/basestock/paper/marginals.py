"""The functions u_n themselves, which the paper tabulates and the solver discards."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice
from typing import Any

import numpy as np

from ..algorithm import algorithm_3_2
from ..checks import Function, numbers, plain
from ..model import Model
from ..numerics.grids import EvenGrid
from ..numerics.patterns import Pattern
from ..numerics.refinement import Refinement
from ..numerics.survival import Survival
from ..numerics.whole_units import WholeGrid

REACH = 1.25  # the curves hold at least up to this multiple of the limit
_CELLS = 1024  # in that range
_WIDEST = 256  # times that range, for a grid that goes on to the largest demand


def marginals(
    model: Model, count: int, rounding: Callable[[float], float] = float
) -> tuple[list[float], list[Function]]:
    """The roots x̄_1 .. x̄_count and the curves u_0 .. u_(count − 1) of Algorithm 3.2.

    If demand is bounded, the curves hold up to its largest value, within 1.25 to 320 times the
    limit. Otherwise they hold up to 2.5 times the limit. Beyond that they raise a `ValueError`.
    `rounding` is applied to each level before the next curve is built on it.

    For demand in whole units they hold at whole stocks up to the limit, and end with a level that
    reaches it. Then u_n(z) is the cost of going from z to z + 1, over h + p.
    """
    if not model.is_papers:
        raise ValueError(
            "the curves u_n are drawn only for the paper's model, with c < p, "
            "and no lead time, order cost or change by period"
        )
    kappa, theta = model.ratios
    grid: EvenGrid | WholeGrid
    if model.B.whole_units:
        demand = model.B.tail_sums(thin=float(1 - theta) / 1000)  # far beyond the limit
        grid = WholeGrid(demand, model.g, Fraction(0), theta)  # with κ, it would start at level 1
    else:
        grid = _grid(model.B.survival, model.g, kappa, theta)
    steps = list(islice(algorithm_3_2(model, grid, rounding), count))

    def at(n: int, z: Any) -> Any:
        stocks = numbers("z", z)
        if (stocks > grid.top * (1 + 1e-12)).any():
            raise ValueError(f"u_{n} is known up to z = {grid.top:g}, not at {stocks.max():g}")
        _, u = steps[n]
        under_backlog = -(model.theta if n else model.kappa)  # where w is 0
        return plain(np.where(stocks < 0, under_backlog, u(stocks)))

    return [level for level, _ in steps], [partial(at, n) for n in range(len(steps))]


# Fitting is most of the work, and callers rerun a model with other roundings. The key is not the
# model itself, which cannot be hashed unless its pattern can.
@lru_cache(maxsize=4)
def _grid(survival: Survival, g: Pattern, kappa: Fraction, theta: Fraction) -> EvenGrid:
    solved = Refinement(survival, g, kappa, theta)
    near = REACH * (solved.limit or survival.sales(survival.end))
    top = 2 * near
    if survival.highest < math.inf:
        top = min(max(survival.highest, near), _WIDEST * near)
    is_free_to_keep = theta == 1
    short = solved.shortage.curve(0, top, is_free_to_keep)
    return EvenGrid(short, survival.curve, top, _CELLS * math.ceil(top / near))
