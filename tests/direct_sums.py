"""What any levels cost under whole-unit demand, by following the stock's distribution forwards.

It takes a whole lead time and a pattern t^r, and shares no code or formula with the solver.
"""

import numpy as np
from scipy.signal import fftconvolve


def period_cost(stock, demand, r, h, p):
    """∫ h (stock − t^r demand)⁺ + p (t^r demand − stock)⁺ dt, each part on its own."""
    stock, demand = np.broadcast_arrays(np.asarray(stock, float), np.asarray(demand, float))
    if r == 0:
        return np.where(stock > demand, h, -p) * (stock - demand)
    share = np.divide(stock, demand, out=1.0 * (stock > 0), where=demand > 0).clip(0, 1)
    runs_out = share ** (1 / r)
    held = stock * runs_out - demand * runs_out ** (r + 1) / (r + 1)
    owed = demand * (1 - runs_out ** (r + 1)) / (r + 1) - stock * (1 - runs_out)
    return h * held + p * owed


def less(stocks, chances, values, masses):
    """The distribution of a stock less a demand."""
    left, which = np.unique(np.subtract.outer(stocks, values), return_inverse=True)
    return left, np.bincount(which.ravel(), np.outer(chances, masses).ravel())


def direct_cost(model, values, masses, levels, points=None, stock=0):
    points = levels if points is None else points
    stocks, chances, total = np.array([float(stock)]), np.ones(1), 0.0
    for j, (level, point) in enumerate(zip(levels[::-1], points[::-1], strict=True)):
        ordered = np.where((stocks <= point) & (stocks < level), level - stocks, 0)
        cost = chances @ (model.purchase_cost * ordered + model.order_cost * (ordered > 0))
        stocks = np.where(ordered > 0, level, stocks)
        delivered, weights = less(stocks, chances, [0], [1])
        for _ in range(int(model.lead_time)):
            delivered, weights = less(delivered, weights, values, masses)
        costs = model.pattern.exponent, model.holding_cost, model.shortage_cost
        cost += weights @ period_cost(delivered[:, None], values, *costs) @ masses
        total += model.discount**j * cost
        stocks, chances = less(stocks, chances, values, masses)
    left, weights = less(delivered, weights, values, masses)
    final = np.where(left > 0, model.salvage_value, model.final_backlog_cost) * -left
    return total + model.discount ** len(levels) * weights @ final


def cost_by_last_order(model, values, masses, levels, points):
    """`direct_cost` from no stock, for thousands of consecutive values and no lead time.

    For each recent order it keeps a top stock, and the chances of each whole number below that.
    """
    costs = model.pattern.exponent, model.holding_cost, model.shortage_cost
    orders, total = [(0.0, np.ones(1))], 0.0
    for j, (level, point) in enumerate(zip(levels[::-1], points[::-1], strict=True)):
        waiting, ordering, cost = [], 0.0, 0.0
        for top, chances in orders:
            stocks = top - np.arange(len(chances))
            low = stocks <= point
            ordering += chances[low].sum()
            cost += chances[low] @ (model.order_cost + model.purchase_cost * (level - stocks[low]))
            waiting.append((top, chances[~low]))
        orders = []
        for top, chances in [*waiting, (level, np.array([ordering]))]:
            if chances.sum() > 1e-14:
                stocks = top - np.arange(len(chances))
                ample = stocks > values[-1]  # then the cost is linear in demand
                cost += chances[ample] @ period_cost(stocks[ample], masses @ values, *costs)
                short = ~ample & (chances > 1e-16)
                cost += chances[short] @ period_cost(stocks[short, None], values, *costs) @ masses
                orders.append((top - values[0], fftconvolve(chances, masses)))
        total += model.discount**j * cost
    return total
