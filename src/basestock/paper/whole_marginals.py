"""The functions u_n for demand in whole units, which a copy of an example may have."""

from fractions import Fraction
from itertools import islice

from ..algorithm import algorithm_3_2
from ..checks import Function
from ..model import Model
from ..numerics.whole_units import WholeGrid


def whole_marginals(model: Model, count: int) -> tuple[list[float], list[Function]]:
    """As `marginals`, for whole stocks up to the limit. It stops at a level that reaches that.

    u_n(z) is the cost of going from z to z + 1, over h + p. A level is the first z with u_n ≥ 0.
    """
    if not model.is_papers:
        raise ValueError(
            "the curves u_n are drawn only for the paper's model, with c < p, "
            "and no lead time, order cost or change by period"
        )
    theta = model.ratios[1]
    demand = model.B.tail_sums(thin=float(1 - theta) / 1000)  # far beyond the limit
    grid = WholeGrid(demand, model.g, Fraction(0), theta)  # with κ, it would start at level 1
    steps = list(islice(algorithm_3_2(model, grid), count))
    return [level for level, _ in steps], [u for _, u in steps]
