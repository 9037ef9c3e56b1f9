"""Monte Carlo costs from the model's definition. It shares no formula with the solver."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .checks import Array, count, number
from .model import Model
from .policy import Policy, given_rules, needs_horizon
from .wider.rule import Rule
from .wider.schedule import schedule

MAX_RUNS = 10_000_000
MAX_RUN_PERIODS = 10**9
_LOOKS = 8  # at the shelf, each at a random time in its part of the period: no bias from a grid


class Simulation(NamedTuple):
    """The mean discounted cost over all runs, and the standard error of that mean."""

    mean: float
    standard_error: float


def simulate(
    model: Model,
    levels: ArrayLike | Policy,
    *,
    reorder_points: ArrayLike | None = None,
    stock: float = 0,
    runs: int = 10_000,
    seed: int = 0,
) -> Simulation:
    """Simulate a policy or given levels. Return the `mean` cost and its `standard_error`.

    model           the costs, demand and pattern
    levels          a `Policy` from any model, with its own reorder points and horizon; or a list
                    in which levels[n - 1] applies with n periods left, so its length is the horizon
    reorder_points  with a list, order only at or below these; by default, whenever below the level
    stock           the stock at the start
    runs            how many times to play the horizon through
    seed            the same seed draws the same demands, so that policies compare sharply
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a basestock.Model, not {model!r}")
    rules = given_rules(levels, reorder_points)
    if isinstance(levels, Policy) and levels.endless:
        raise needs_horizon("a simulation cannot run for ever, though expected_cost can price it")
    orders = schedule(model, len(rules.levels))
    (whole, part) = divmod(model.lead_time, 1)
    demands = [order.demands[0] for order in orders] + list(orders[-1].demands[1:])
    most = min(MAX_RUNS // math.ceil(1 + whole / 10), MAX_RUN_PERIODS // len(demands))
    runs = count("runs", runs, most, minimum=2)
    generator = np.random.default_rng(count("seed", seed, 2**64, minimum=0))
    on_hand = np.full(runs, number("stock", stock))
    position = on_hand.copy()  # on hand and on order
    has_fallen = np.zeros(runs, bool)  # by continuous demand, since the last order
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
            rule = rules.rule(len(orders) - period)
            is_ordering, raised = _order(model, rule, position, has_fallen)
            on_order.append(raised - position)
            bill = orders[period].c * on_order[-1] + model.order_cost * is_ordering
            costs += model.discount**period * bill
            position = raised
            has_fallen &= ~is_ordering
        demand = distribution.sample(runs, generator)
        position -= demand
        if not distribution.whole_units:  # a draw of 0 may be an underflow, as from gamma(0.001)
            has_fallen |= (demand > 0) | (distribution.lowest >= 0)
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


def _order(model: Model, rule: Rule, position: Array, has_fallen: Array) -> tuple[Array, Array]:
    """Which runs place an order, and each run's inventory position after it.

    A position that seems to be on its level is below it if it `has_fallen`, by a demand too small
    to change a float.
    """
    raised = rule.with_rounding(model).after_order(position)
    is_ordering = raised > position
    for _, point, level in rule.bands():
        if point == level:
            is_ordering |= has_fallen & (abs(position - level) <= model.rounding(level))
    return is_ordering, raised
