"""The functions u_n themselves, which the paper tabulates and the solver discards."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from itertools import islice
from typing import Any

import numpy as np

from ..algorithm import algorithm_3_2
from ..checks import Function, numbers
from ..model import Model
from ..numerics.grids import EvenGrid
from ..numerics.patterns import Pattern
from ..numerics.refinement import Refinement
from ..numerics.survival import Survival

REACH = 1.25  # the curves hold at least up to this multiple of the limit
_CELLS = 1024
_WIDEST = 256  # times that range, for the grid that goes on to the largest demand


def marginals(
    model: Model, count: int, rounding: Callable[[float], float] = float
) -> tuple[list[float], list[Function]]:
    """The roots x̄_1 .. x̄_count and the curves u_0 .. u_(count − 1) of Algorithm 3.2.

    If demand is bounded, the curves hold up to its largest value, within 1.25 to 320 times the
    limit. Otherwise they hold up to 2.5 times the limit. Beyond that they raise a `ValueError`.
    `rounding` is applied to each level before the next curve is built on it.
    """
    if model.B.whole_units or not model.is_papers:
        raise ValueError(
            "the curves u_n are drawn only for the paper's model, with continuous demand, c < p, "
            "and no lead time, order cost or change by period"
        )
    curves = _Curves(model, count, rounding)
    return list(curves.levels), [partial(curves.at, n) for n in range(len(curves.levels))]


class _Grids:
    """One grid that holds the levels, and a wider one that is built only if it is asked for."""

    def __init__(self, survival: Survival, g: Pattern, kappa: Fraction, theta: Fraction) -> None:
        self._survival = survival
        self._free_to_keep = theta == 1
        self._solved = Refinement(survival, g, kappa, theta)
        top = REACH * (self._solved.limit or survival.sales(survival.end))
        self.near = self._grid(top, _CELLS)
        self.covered = 2 * top
        if survival.highest < math.inf:
            self.covered = min(max(survival.highest, top), _WIDEST * top)

    @cached_property
    def wide(self) -> EvenGrid:
        return self._grid(self.covered, _CELLS * math.ceil(self.covered / self.near.top))

    def _grid(self, top: float, cells: int) -> EvenGrid:
        short = self._solved.shortage.curve(0, top, self._free_to_keep)
        return EvenGrid(short, self._survival.curve, top, cells)


# Fitting is most of the work, and callers rerun a model with other roundings. The key is not the
# model itself, which cannot be hashed unless its pattern can.
_grids = lru_cache(maxsize=4)(_Grids)


class _Curves:
    """One run of Algorithm 3.2, with each u_n read from the grid that covers the stock."""

    def __init__(self, model: Model, count: int, rounding: Callable[[float], float]) -> None:
        self._model = model
        self._rounding = rounding
        self._grids = _grids(model.B.survival, model.g, *model.ratios)
        steps = list(islice(algorithm_3_2(model, self._grids.near, rounding), count))
        self.levels = [level for level, _ in steps]
        self._near = [u for _, u in steps]

    @cached_property
    def _wide(self) -> list[Function]:
        # Both grids start each integral at the same level, so that their curves join up.
        starts = map(self._rounding, self.levels)
        steps = algorithm_3_2(self._model, self._grids.wide, lambda _: next(starts))
        return [u for _, u in islice(steps, len(self.levels))]

    def at(self, n: int, z: Any) -> Any:
        """u_n(z), for a number or an array."""
        stocks = numbers("z", z)
        covered = self._grids.covered
        if (stocks > covered * (1 + 1e-12)).any():
            raise ValueError(f"u_{n} is known up to z = {covered:g}, not at {stocks.max():g}")
        values = self._near[n](stocks)
        is_far = stocks > self._grids.near.top * (1 + 1e-12)
        if is_far.any():
            values = np.where(is_far, self._wide[n](stocks), values)
        # Under a backlog, w is 0.
        values = np.where(stocks < 0, -(self._model.theta if n else self._model.kappa), values)
        return values if values.ndim else float(values)
