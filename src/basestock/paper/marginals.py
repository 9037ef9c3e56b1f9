"""The functions u_n themselves, which the paper tabulates and the solver discards."""

from collections.abc import Callable
from functools import lru_cache
from itertools import islice

from ..algorithm import algorithm_3_2
from ..checks import Function
from ..model import Model
from ..numerics.grids import EvenGrid
from ..numerics.refinement import Refinement

REACH = 1.25  # the curves hold from 0 to this multiple of the limit


@lru_cache(maxsize=4)  # fitting is most of the work, and callers rerun a model with other roundings
def _grid(model: Model) -> EvenGrid:
    if model.B.whole_units or not model.is_papers:
        raise ValueError(
            "the curves u_n are drawn only for the paper's model, with continuous demand, c < p, "
            "and no lead time, order cost or change by period"
        )
    survival = model.B.survival
    solved = Refinement(survival, model.g, *model.ratios)
    top = REACH * solved.limit
    return EvenGrid(solved.shortage.curve(0, top, model.theta == 1), survival.curve, top, 1024)


def marginals(
    model: Model, count: int, rounding: Callable[[float], float] = float
) -> tuple[list[float], list[Function]]:
    """The roots x̄_1 .. x̄_count and the curves u_0 .. u_(count − 1) of Algorithm 3.2."""
    steps = list(islice(algorithm_3_2(model, _grid(model), rounding), count))
    return [level for level, _ in steps], [u for _, u in steps]
