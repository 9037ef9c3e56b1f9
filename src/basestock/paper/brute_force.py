"""The Bellman equation (2.4), solved by brute force on a grid.

It starts from the definition of the cost and tries every order. It knows nothing of w, of
derivatives, or of the best policy being an order-up-to level.
"""

from dataclasses import dataclass

import numpy as np
from scipy import signal, special

from ..checks import Array
from ..model import Model


@dataclass(frozen=True)
class Solution:
    stocks: Array
    totals: list[Array]  # F_0 .. F_(N−1) of (2.5), at each stock
    costs: Array  # f_N at each stock
    levels: Array  # where each F is least
    orders_up_to: bool  # whether, at every stock, the best order was "up to the level, or nothing"

    def cost(self, stock: float) -> float:
        return float(np.interp(stock, self.stocks, self.costs))

    def slope(self, n: int, z: Array) -> Array:
        """F_n′(z), by differences."""
        return np.interp(z, self.stocks, np.gradient(self.totals[n], self.stocks))


def _one_period(model: Model, stocks: Array, demands: Array, masses: Array) -> Array:
    """H of (2.2): purchases, plus holding and shortage averaged over demand and time."""
    mass, moment = (np.append(0, terms.cumsum()) for terms in (masses, masses * demands))
    positive = stocks[stocks > 0]  # from the others, nothing is ever held
    held = np.zeros(len(stocks))
    mean_arrived = 0.0
    for root, weight in zip(*special.roots_sh_legendre(200), strict=True):
        arrived = float(model.pattern(root**2))  # t = root² takes the edge off √t
        duration = 2 * root * weight
        served = np.searchsorted(arrived * demands, positive)
        held[-len(positive) :] += duration * (positive * mass[served] - arrived * moment[served])
        mean_arrived += duration * arrived * moment[-1]
    owed = held - stocks + mean_arrived
    return model.purchase_cost * stocks + model.holding_cost * held + model.shortage_cost * owed


def solve_on_grid(model: Model, periods: int, step: float, rule: Array | None = None) -> Solution:
    """Demand and stock rounded to multiples of `step`. Given a `rule` of levels, follow it."""
    reach = int(model.demand.isf(1e-10) / step) + 2
    demands = step * np.arange(reach)
    masses = np.diff(model.demand.cdf(demands + step / 2), prepend=0)
    masses /= masses.sum()
    # Each period looks back by the largest demand, so the grid starts deep and shrinks.
    stocks = step * np.arange(-(periods + 1) * (reach - 1), reach)
    kept = slice(-2 * reach + 1, None)
    one_period = _one_period(model, stocks, demands, masses)
    costs = np.zeros(len(stocks))
    totals = []
    levels = []
    orders_up_to = True
    for n in range(periods):
        stocks = stocks[reach - 1 :]
        one_period = one_period[reach - 1 :]
        total = one_period + model.discount * signal.fftconvolve(costs, masses, "valid")
        level = stocks[total.argmin()] if rule is None else rule[n]
        up_to_level = np.interp(np.maximum(stocks, level), stocks, total)
        best = np.minimum.accumulate(total[::-1])[::-1]
        orders_up_to &= np.allclose(best, up_to_level, rtol=1e-12)
        costs = (best if rule is None else up_to_level) - model.purchase_cost * stocks
        totals.append(total[kept])
        levels.append(level)
    return Solution(stocks, totals, costs, np.array(levels), orders_up_to)
