"""The expected cost f_n(x) of (2.4), once the levels are known.

With m_n the least value of F_{n−1} and D_n(x) = F_{n−1}(x) − m_n above x̄_n and 0 below,
f_n(x) = m_n + D_n(x) − cx. We carry D_n on a lattice of stocks, with demand moved onto the
lattice so that its mean is kept, and refine the lattice until the cost stops moving.
"""

import math
import warnings

import numpy as np

from .checks import AccuracyWarning, Array, Function
from .model import Model
from .numerics.grids import convolve

TOLERANCE = 1e-6
_CELLS = (2053, 8209, 32771, 131101, 524309, 2097169)  # primes: no lattice repeats another's error


def expected_costs(
    model: Model, integrals: tuple[Function, Function], levels: Array, stocks: Array
) -> Array:
    """f_n at each stock, where n = len(levels)."""
    after_order = np.maximum(stocks, levels[-1])
    heights = after_order - levels[0]
    costs, waiting = np.empty(len(stocks)), np.ones(len(stocks), bool)
    while waiting.any():  # stocks of like size share a lattice
        group = waiting & (heights >= heights[waiting].max() / 8)
        costs[group] = _refined(model, integrals, levels, after_order[group])
        waiting &= ~group
    return costs + model.purchase_cost * (after_order - stocks)


def _refined(
    model: Model, integrals: tuple[Function, Function], levels: Array, stocks: Array
) -> Array:
    span = max(stocks.max() - levels[0], 1e-6 * model.B.mean)
    rounding = 1e-12 * (model.holding_cost + model.shortage_cost) * stocks.max()
    previous = np.full(len(stocks), np.inf)
    for cells in _CELLS:
        step, rise = span / cells, levels[-1] - levels[0]
        if model.B.whole_units:
            step = max(math.ceil(step), 1)
        elif rise > step:  # the cost can kink at the first level, so make that a node too
            step = rise / math.ceil(rise / step)
        exact = model.B.whole_units and step == 1
        # A fractional stock keeps its fraction until the first order, so it gets its own row.
        shifts = stocks % 1 if exact else np.zeros(len(stocks))
        costs = np.empty(len(stocks))
        for shift in np.unique(shifts):
            row = shifts == shift
            costs[row] = _on_lattice(model, integrals, levels, stocks[row], float(step), shift)
        error = float(np.max((abs(costs - previous) - rounding) / np.maximum(costs, 1e-100)))
        if exact or error <= TOLERANCE / 2:
            return costs
        previous = costs
    warnings.warn(
        f"expected_cost may be off by {error:.0e} relative; the tolerance is {TOLERANCE:.0e}",
        AccuracyWarning,
        stacklevel=4,
    )
    return costs


def _on_lattice(
    model: Model,
    integrals: tuple[Function, Function],
    levels: Array,
    stocks: Array,
    step: float,
    shift: float,
) -> Array:
    c, h, p, alpha = model.purchase_cost, model.holding_cost, model.shortage_cost, model.discount
    short_area, sales = integrals
    mean, last = model.B.mean, levels[-1]
    below, above = math.ceil((last - levels[0]) / step), math.ceil((stocks.max() - last) / step)
    nodes = last + step * np.arange(-below, above + 1.0)
    rows = np.array([nodes, nodes + shift] if shift else [nodes])
    mean_survival = np.diff(sales(step * np.arange(len(nodes) + 1.0))) / step
    weights = -alpha * np.diff(mean_survival, prepend=1)

    served = np.array([short_area(np.maximum(z, 0)) + np.minimum(z, 0) for z in rows])
    one_period = c * rows + h * (rows - served) + p * (mean * model.g.area(1.0) - served)
    with_future = one_period - alpha * c * (rows - mean)

    rising = int(np.searchsorted(levels, last)) + 1
    least, excess = 0.0, np.zeros(rows.shape)
    for n, level in enumerate(levels[:rising]):
        totals = (with_future if n else one_period) + [convolve(row, weights) for row in excess]
        best = np.interp(level, nodes, totals[0])
        least, excess = best + alpha * least, np.where(rows > level, totals - best, 0)

    # From here on the level stands still, each period is the same linear map, and we square it.
    settled, value = len(levels) - rising, excess[-1]
    gain, factor = with_future[0, below], alpha
    source = np.where(rows[-1] > last, with_future[-1] - gain, 0)
    while settled:
        if settled % 2:
            least, value = gain + factor * least, source + convolve(value, weights)
        gain, source = gain + factor * gain, source + convolve(source, weights)
        factor, weights, settled = factor**2, convolve(weights, weights), settled // 2
    return np.maximum(least + np.interp(stocks, rows[-1], value) - c * stocks, 0)
