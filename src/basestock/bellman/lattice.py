"""Stocks on an even grid, and what a period's demand does to a function of them."""

import math

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..checks import Array, Function
from ..demand import Demand
from ..numerics.continuous import first_root
from ..numerics.grids import convolve

_WINDOW = 5  # nodes under one interpolating polynomial, whose error is then of fifth order
_TO_POWERS = np.linalg.inv(np.vander(np.arange(_WINDOW), increasing=True))
_RESOLVED = 0.25  # with more probability on one node, demand is not smooth at the scale of a step
_REMEMBERED = 32  # demands, since each serves several orders in a row


class Lattice:
    """The multiples of `step` from below `bottom` to above `top`.

    A function of the stock is an array shaped like `rows`. A `shift` adds a second row of stocks
    that much higher, since under whole-unit demand a fractional stock keeps its fraction. The
    `fractions` of levels add a row each, between those two.
    """

    def __init__(
        self,
        bottom: float,
        top: float,
        step: float,
        exact: bool,
        shift: float = 0,
        fractions: tuple[float, ...] = (),
    ) -> None:
        self.step = step
        self.exact = exact  # whole units, and a step of 1
        self.shift = shift
        self._first = math.floor(bottom / step) - _WINDOW
        self.nodes = step * np.arange(self._first, math.ceil(top / step) + _WINDOW + 1.0)
        self._fractions = fractions
        self._offsets = [0.0, *fractions, shift] if shift or fractions else [0.0]
        self.rows = np.add.outer(self._offsets, self.nodes)
        self._masses: dict[Demand, Array] = {}

    def from_zero(self) -> "Lattice":
        """This lattice, extended down to 0 if need be."""
        if self._first <= -_WINDOW:
            return self
        top = self.nodes[-1] - (_WINDOW + 0.5) * self.step
        return Lattice(0, top, self.step, self.exact, self.shift, self._fractions)

    def masses(self, demand: Demand) -> Array:
        """Demand with each value shared between the two nearest steps, so that its mean is kept.

        Those probabilities are the second differences of E min(B, y), negated and over the step.
        """
        if demand not in self._masses:
            if len(self._masses) >= _REMEMBERED:
                del self._masses[next(iter(self._masses))]
            sales = demand.sales(self.step * np.arange(len(self.nodes) + 1.0))
            mean_survival = np.concatenate([[1], (sales[1:] - sales[:-1]) / self.step])
            self._masses[demand] = mean_survival[:-1] - mean_survival[1:]
        return self._masses[demand]

    def after(self, values: Array, demand: Demand, kink: tuple[float, float] = (0, 0)) -> Array:
        """z ↦ E f(z − B), for an f that is 0 below the lattice.

        The masses integrate the linear interpolant of f exactly. For smooth demand we first
        subtract a twelfth of f's second differences, the Euler–Maclaurin correction, which takes
        the error from second order to third or fourth. `kink` is where f′ jumps, and by how much.
        """
        if not values.any():
            return 0 * values
        masses = self.masses(demand)
        if not demand.whole_units and masses.max() <= _RESOLVED:
            second_differences = np.diff(values, 2, prepend=0)
            values = values - np.hstack([second_differences, second_differences[:, -1:]]) / 12
            if kink[1]:
                cell, part = divmod(kink[0] / self.step - self._first, 1)
                area = kink[1] * self.step * (1 / 12 - part * (1 - part) / 2)
                values[:, int(cell) : int(cell) + 2] += area * np.array([1 - part, part])
        return np.array([convolve(row, masses) for row in values])

    def at(self, values: Array, stocks: Array) -> Array:
        """One row of values, interpolated. An exact lattice ignores a stock's fraction."""
        if self.exact:
            return values[np.floor(stocks).astype(int) - self._first]
        position = stocks / self.step - self._first
        start = self._window(np.floor(position).astype(int))
        return polyval(position - start, self._powers(values, start), tensor=False)

    def at_level(self, values: Array, level: float) -> float:
        """A function at one level, from the row that has the level's fraction."""
        return float(self.at(values[self.row_of(level)], np.array(level)))

    def row_of(self, level: float) -> int:
        return self._offsets.index(level % 1) if self.exact else 0

    def lowest(self, values: Array, i: int) -> float:
        """Where a function is least, between the neighbours of node i and not below 0."""
        if self.exact:
            return float(self.nodes[i])
        low = max(self.nodes[i] - self.step, 0)
        high = self.nodes[i] + self.step
        return first_root(self.near(values, i, slope=True), low, high)

    def near(self, values: Array, i: int, slope: bool = False) -> Function:
        """The function, or its slope, in the cell above node i and close to it."""
        start = self._window(np.array(i))
        powers = self._powers(values, start)
        origin = self.nodes[start]
        if slope:
            powers = powers[1:] * np.arange(1, _WINDOW) / self.step
        return lambda x: polyval((x - origin) / self.step, powers)

    def _window(self, cell: Array) -> Array:
        """The first node of each cell's polynomial. None spans 0, where costs may kink."""
        start = cell - _WINDOW // 2
        zero = -self._first
        start = np.where(
            cell < zero, np.minimum(start, zero + 1 - _WINDOW), np.maximum(start, zero)
        )
        return start.clip(0, len(self.nodes) - _WINDOW)

    def _powers(self, values: Array, start: Array) -> Array:
        """The coefficients of the polynomial through each window, in steps from its first node."""
        windows = values[np.add.outer(np.arange(_WINDOW), start)]
        powers = _TO_POWERS @ (windows - windows[0])
        powers[0] = windows[0]
        return powers


def series(weights: Array, terms: int) -> tuple[Array, Array]:
    """Σ weights^k over k < terms, and weights^terms, where a product is a convolution.

    By repeated squaring, so that a million periods take twenty steps.
    """
    one = np.eye(1, len(weights))[0]
    total = np.zeros(len(weights))
    power = one
    block = one
    while terms:
        if terms % 2:
            total = total + convolve(power, block)
            power = convolve(power, weights)
        block = block + convolve(weights, block)
        weights = convolve(weights, weights)
        terms = terms // 2 if weights.sum() > 1e-17 else min(terms // 2, 1)
    return total, power
