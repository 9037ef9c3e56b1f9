"""What given rules cost, and how long they stay in stock, on lattices refined until that stands."""

import math
import warnings
from collections.abc import Callable

import numpy as np

from ..checks import AccuracyWarning, Array
from ..model import Model
from ..wider.on_hand import shortage
from ..wider.rule import NEVER, Rule
from ..wider.schedule import OrderPeriod, schedule
from . import infinite_horizon
from .lattice import Lattice
from .newsvendor import MAX_WORK, NUDGE
from .period_costs import PeriodCosts
from .recursion import Recursion, Value
from .search import CELLS, best_stationary_rule, is_unbounded, never_pays

TOLERANCE = 1e-6
_ROUNDING = 1e-12  # of (h + p) × stock, which is all that a cost near zero is good to
_ALIKE = 8  # stocks within this factor of each other share a lattice


class PolicyEvaluation:
    """Works out a policy's costs, limit and time in stock, and keeps the curves it fits."""

    def __init__(self, model: Model, periods: int | None) -> None:
        self.model = model
        self._endless = periods is None
        self._period_costs = PeriodCosts(model)
        self._orders = schedule(model, periods or 1)

    def expected_costs(self, rule: Rule, runs: list[tuple[Rule, int]], stocks: Array) -> Array:
        """f at each stock, if the first order follows `rule`, and the later ones `runs`."""
        if self._endless and self.model.discount == 1:
            raise ValueError(
                "with no horizon and no discount the cost is infinite; see average_cost"
            )
        orders = self._orders[-1 - sum(length for _, length in runs) :]
        rules = [rule, *(later for later, _ in runs)]
        bottom = min(0 if r.level == NEVER else r.point for r in rules)
        if any(r.level == NEVER for r in rules):
            bottom = min([bottom, *(band.above for r in rules for band in r.others)])
        highest = max((band.level for r in rules for band in r.bands()), default=0)

        def on_lattice(lattice: Lattice, stocks: Array) -> Array:
            recursion = Recursion(self._period_costs, lattice)
            if self._endless:
                later: Value | None = infinite_horizon.value(recursion, orders[0], rule)
            else:
                later = recursion.follow(orders[1:], runs)
            return recursion.cost(orders[0], later, rule, stocks)

        heights = np.maximum(stocks, highest) - bottom
        costs = np.empty(len(stocks))
        waiting = np.ones(len(stocks), bool)
        while waiting.any():
            group = waiting & (heights >= heights[waiting].max() / _ALIKE)
            span = bottom, bottom + heights[group].max()
            costs[group] = _refined(self.model, orders, rule, span, stocks[group], on_lattice)
            waiting &= ~group
        return costs if self.model.salvage_value > 0 else costs.clip(0)

    def average_cost(self, rule: Rule) -> float:
        def on_lattice(lattice: Lattice, _: Array) -> Array:
            recursion = Recursion(self._period_costs, lattice)
            return np.array([infinite_horizon.average_cost(recursion, self._orders[0], rule)])

        span = rule.point, rule.level
        return float(_refined(self.model, self._orders, rule, span, np.zeros(1), on_lattice)[0])

    def time_in_stock(self, periods_left: int, levels: Array) -> Array:
        order = self._orders[-periods_left]
        if self.model.lead_time:
            return np.array([_slope_of_held(self._period_costs, order, z) for z in levels.tolist()])
        return 1 - shortage(order.demands[0], self.model.g).at(levels)

    def limit(self) -> float | None:
        """The endless policy's level."""
        model = self.model
        if model.lists:
            return None
        if never_pays(model):
            return NEVER
        if is_unbounded(model):
            return math.inf
        (rule,), _ = best_stationary_rule(self._period_costs)
        return int(rule.level) if model.whole_units else rule.level


def _refined(
    model: Model,
    orders: list[OrderPeriod],
    rule: Rule,
    span: tuple[float, float],
    stocks: Array,
    on_lattice: Callable[[Lattice, Array], Array],
) -> Array:
    bottom, top = span
    width = top - (min(bottom, 0) if model.lead_time or model.has_final_charges else bottom)
    width = max(width, TOLERANCE * orders[0].demands[0].mean)
    rounding = _ROUNDING * (orders[0].h + orders[0].p) * max(top, -bottom)
    stepped = len(orders) if model.lists or model.order_cost else 1  # a steady run is squared
    work = stepped + model.lead_time * (len(orders) if model.lists else 2)
    previous = np.full(len(stocks), np.inf)
    for cells in CELLS:
        step = max(math.ceil(width / cells), 1) if model.whole_units else width / cells
        if model.whole_units and (width <= CELLS[2] or width * len(orders) <= CELLS[-1]):
            step = 1  # hardly dearer than the lattices that it saves
        exact = model.whole_units and step == 1
        if rule.level > step and not exact:  # costs may kink at the level, so make it a node
            step = rule.level / math.ceil(rule.level / step)
        elif 0 < rule.level < step and width < CELLS[-1] * rule.level and not exact:
            step = rule.level
        shifts = stocks % 1 if exact else np.zeros(len(stocks))
        costs = np.empty(len(stocks))
        for shift in np.unique(shifts):
            lattice = Lattice(bottom, top, step, exact, shift)
            costs[shifts == shift] = on_lattice(lattice, stocks[shifts == shift])
        error = np.max((abs(costs - previous) - rounding) / np.maximum(abs(costs), 1e-100))
        if exact or (error <= TOLERANCE / 2 and cells > CELLS[1]):
            return costs
        if 4 * cells * work > MAX_WORK:
            break
        previous = costs
    message = f"the cost may be off by {error:.0e} relative; the tolerance is {TOLERANCE:.0e}"
    warnings.warn(message, AccuracyWarning, stacklevel=4)
    return costs


def _slope_of_held(period_costs: PeriodCosts, order: OrderPeriod, level: float) -> float:
    """w(level) under a lead time: the slope of the stock held, just above that level."""
    size = level + sum(demand.mean for demand in order.demands) or 1
    nudge = NUDGE * size
    share = np.inf
    for cells in CELLS:
        exact = period_costs.model.whole_units and level <= CELLS[-1]
        # Halfway between two nodes, the jump of w at 0 does no harm.
        step = 1 if exact else (level + nudge) / (cells + 0.5)
        shift = level % 1 if exact else level - cells * step
        lattice = Lattice(0, level + nudge, step, exact, shift + nudge)
        node = round((level - shift - lattice.nodes[0]) / step)
        at, above = period_costs.held(order.demands, lattice)[:, node]
        if shift:  # then the level is not on the first row
            unnudged = Lattice(0, level + nudge, step, exact, shift)
            at = period_costs.held(order.demands, unnudged)[-1, node]
        previous = share
        share = (above - at) / nudge
        if exact or abs(share - previous) <= TOLERANCE:
            return share
        if 8 * cells * period_costs.model.lead_time > MAX_WORK:
            break
    message = f"time_in_stock may be off by {abs(share - previous):.0e}"
    warnings.warn(message, AccuracyWarning, stacklevel=5)
    return share
