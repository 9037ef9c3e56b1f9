"""Monte Carlo costs from the model's definition. It shares no formula with the solver."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .checks import Array, count, number
from .model import Model
from .wider.rule import checked_rules
from .wider.schedule import OrderPeriod, schedule

MAX_RUNS = 10_000_000
MAX_RUN_PERIODS = 10**9
_LOOKS = 8  # at the shelf, each at a random time in its part of the period: no bias from a grid


class Simulation(NamedTuple):
    """The mean discounted cost over all runs, and the standard error of that mean."""

    mean: float
    standard_error: float


def simulate(
    model: Model,
    levels: ArrayLike,
    *,
    reorder_points: ArrayLike | None = None,
    stock: float = 0,
    runs: int = 10_000,
    seed: int = 0,
) -> Simulation:
    """Simulate ordering up to given levels. Return the `mean` cost and its `standard_error`.

    model           the costs, demand and pattern
    levels          levels[n - 1] applies with n periods left, so their number is the horizon
    reorder_points  order only at or below these; by default, whenever below the level
    stock           the stock at the start
    runs            how many times to play the horizon through
    seed            the same seed draws the same demands, so that policies compare sharply
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a basestock.Model, not {model!r}")
    rules = checked_rules(levels, reorder_points)
    targets = rules.levels[::-1]  # in calendar order
    points = rules.points[::-1]
    orders = schedule(model, len(targets))
    (whole, part) = divmod(model.lead_time, 1)
    demands = [order.demands[0] for order in orders] + list(orders[-1].demands[1:])
    most = min(MAX_RUNS // math.ceil(1 + whole / 10), MAX_RUN_PERIODS // len(demands))
    runs = count("runs", runs, most, minimum=2)
    generator = np.random.default_rng(count("seed", seed, 2**64, minimum=0))
    on_hand = np.full(runs, number("stock", stock))
    costs = np.zeros(runs)
    on_order: deque[Array] = deque()

    def charge(j: int, demand: Array, start: float, end: float) -> Array:
        """Holding and shortage between two times of this period, if order j answers for them."""
        total = np.zeros(runs)
        for look in range(_LOOKS if 0 <= j < len(orders) and start < end else 0):
            time = start + (end - start) * (look + generator.random(runs)) / _LOOKS
            now = on_hand - demand * model.g(time)
            total += np.where(now > 0, orders[j].h, -orders[j].p) * now * model.discount**j
        return total * (end - start) / _LOOKS

    for period, distribution in enumerate(demands):
        if period < len(orders):
            on_order.append(_order(on_hand + sum(on_order), points[period], targets[period]))
            costs += model.discount**period * _bill(model, orders[period], on_order[-1])
        demand = distribution.sample(runs, generator)
        due = period - int(whole)
        costs += charge(due - 1, demand, 0, part)
        if due == len(orders):  # the end comes when one more order would have
            demand *= model.g(part * (1 - 1e-12))
        elif due >= 0:
            on_hand += on_order.popleft()
            costs += charge(due, demand, part, 1)
        on_hand -= demand
    final = np.where(on_hand > 0, model.salvage_value, model.final_backlog_cost) * -on_hand
    costs += model.discount ** len(orders) * final
    return Simulation(float(costs.mean()), float(costs.std(ddof=1) / np.sqrt(runs)))


def _order(stock: Array, point: float, level: float) -> Array:
    # Adding up the pipeline can leave the stock a rounding error below the level.
    return np.where((stock <= point) & (level - stock > 1e-12 * abs(stock)), level - stock, 0)


def _bill(model: Model, order: OrderPeriod, quantity: Array) -> Array:
    return order.c * quantity + model.order_cost * (quantity > 0)
