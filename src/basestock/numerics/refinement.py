"""Continuous demand's levels, from finer and finer grids, with an estimate of their error."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import islice

import numpy as np

from ..checks import Array, Function
from .continuous import ContinuousShortage, first_root
from .curves import EPS
from .grids import TIE, EvenGrid
from .patterns import Pattern
from .survival import Survival

TOLERANCE = 1e-9
_CELLS = [96 * 4**k for k in range(7)]  # the first two grids are enough for the paper's examples
_MOST_WORK = 4e6  # cells × periods, a few seconds; past it we stop, and report the error
_HOPELESS = 1e-3  # a relative error from the fitted curves, which no grid can make up for
_BEST_GAIN = 4**4  # fourth order, and four times the cells; a change that shrinks more was luck
_SAFETY = 4  # the error left is taken as this many times the next change that we expect,
_LEAST_LEFT = 1 / 32  # but never below this share of the last one
_FIRST_GAIN = 16  # what we expect before any gain has been seen: second order only
_NUDGE = 1e-6  # the relative step over which a slope is measured

Algorithm = Callable[[EvenGrid], Iterator[tuple[float, Function]]]


class Refinement:
    """The levels between the root of w = κ and `limit`, the root of w = θ."""

    def __init__(self, survival: Survival, g: Pattern, kappa: Fraction, theta: Fraction) -> None:
        # s at the two roots.
        at_first = float(1 - kappa)
        at_limit = float(1 - theta)
        # A small κ is a small difference from s = 1, and needs more of its digits.
        rtol = np.clip(TOLERANCE / 100 * (1 - at_first), 1e-14, 1e-12)
        self.shortage = ContinuousShortage(survival, g, rtol, at_limit)
        low, high = self.shortage.bracket(at_first, at_limit)
        self._short = self.shortage.curve(low, high, not at_limit)
        self._survival = survival.curve
        self._one_level = at_first == at_limit  # as when goods are free
        # If stock is free to keep.
        self.limit = survival.highest * g.peak
        self.limit_error = 0.0
        if at_limit:
            u: Function = lambda z: at_limit - self._short(z)  # noqa: E731
            self.limit = first_root(lambda z: u(z) + TIE * at_limit, low, high)
            self.limit_error = self._root_error(u, self.limit)

    def levels(self, algorithm: Algorithm, periods: int) -> tuple[Array, float]:
        """The levels, and an estimate of the largest relative error in them."""
        if self._one_level:
            return np.full(periods, self.limit), self.limit_error
        levels, _ = self._levels_on(self._grid(self.limit, _CELLS[0]), algorithm, periods, False)
        changes, grid_errors, curve_errors = np.zeros((3, periods))
        unconverged = slice(periods)
        for cells in _CELLS[1:]:
            # Zoom in on the unconverged levels, which may lie far below the limit.
            grid = self._grid(min(self.limit, 2 * levels[unconverged][-1]), cells)
            finer, curve_errors[unconverged] = self._levels_on(grid, algorithm, unconverged.stop)
            change = abs(finer - levels[unconverged]) / np.maximum(finer, 1e-300)
            before = None if cells == _CELLS[1] else changes[unconverged]
            grid_errors[unconverged] = self._error_left(change, before)
            levels[unconverged] = finer
            changes[unconverged] = change
            inexact = np.flatnonzero(grid_errors > TOLERANCE)
            # If the fitted curves miss the tolerance by far, no grid can meet it: try less hard.
            most_work = _MOST_WORK / 8 if curve_errors.max() > _HOPELESS else _MOST_WORK
            if not len(inexact) or cells * min(inexact[-1], finer.argmax()) > most_work:
                break
            unconverged = slice(inexact[-1] + 1)
        return levels, float(max(grid_errors.max(), curve_errors.max()))

    def _grid(self, top: float, cells: int) -> EvenGrid:
        return EvenGrid(self._short, self._survival, top, cells)

    def _levels_on(
        self, grid: EvenGrid, algorithm: Algorithm, periods: int, with_errors: bool = True
    ) -> tuple[Array, Array]:
        """The levels on one grid, and the errors that they inherit from the fitted curves."""
        levels: list[float] = []
        errors: list[float] = []
        for level, u in islice(algorithm(grid), periods):
            room = 1 - levels[-1] / self.limit if levels else 1  # no level passes the limit
            if levels and 0 < level <= levels[-1]:  # above 0, only rounding stops their rise
                errors[-1] = room
                break
            levels.append(level)
            errors.append(min(self._root_error(u, level), room) if with_errors else 0)
        return padded(levels, periods), padded(errors, periods)

    def _error_left(self, change: Array, before: Array | None) -> Array:
        """Each level's error, from how far the last refinement and the one before it moved it.

        As in Richardson extrapolation, the changes are taken to shrink geometrically.
        """
        corners = self.shortage.corners
        erratic = np.any((corners > 0) & (corners < self.limit))  # then two grids may agree by luck
        if before is None:
            return np.full(len(change), np.inf) if erratic else change * _SAFETY / _FIRST_GAIN
        change = np.maximum(change, before / _BEST_GAIN)
        shrinkage = change / np.maximum(before, 1e-300)
        return change if erratic else change * np.clip(_SAFETY * shrinkage, _LEAST_LEFT, 1)

    def _root_error(self, u: Function, root: float) -> float:
        """The relative error in a root of u: the fitted curves' errors, over the slope of u."""
        panel = self._short.panel(root)
        noise = self._short.errors[panel] + 2 * EPS * abs(self._short.powers[panel, 0])
        noise += self._survival.errors[self._survival.panel(root) :].max()
        noise += self.shortage.g.noise
        rise = u(root) - u(root * (1 - _NUDGE))
        return float(_NUDGE * noise / max(rise, _NUDGE * noise, 1e-300)) if root else 0.0


def padded(values: list[float], size: int) -> Array:
    """The values, with the last one repeated up to `size`."""
    return np.append(values, np.full(size - len(values), values[-1]))
