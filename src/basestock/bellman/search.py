"""The best rules, on a lattice that is widened until it holds them and refined until they stand."""

import math
from collections.abc import Callable

import numpy as np

from ..checks import Array
from ..model import Model
from ..wider.rule import NEVER, Rule
from ..wider.schedule import OrderPeriod, schedule
from . import infinite_horizon
from .lattice import Lattice
from .newsvendor import MAX_UNITS, MAX_WORK, Newsvendor, too_many_units
from .period_costs import PeriodCosts
from .recursion import Recursion, TooNarrow

TOLERANCE = 1e-5  # of the largest level
MAX_PERIODS = 10_000
CELLS = (509, 2039, 8191, 32749, 131071, 524287, 2097143)  # primes: no two share their errors
_ENDLESS_AIM = 1e-8  # with one rule to find, more digits cost only milliseconds
_WIDEST = 1e9  # times the first guess at the range: beyond it, demand is lost within one cell
_RENEWAL_WORK = 50  # convolutions, to find one rule for ever under an order cost
_FLAT_CELLS = 100  # where F is level to rounding over so many, a finer lattice cannot help
_LEAST_UNITS = 64  # a smaller lattice is no quicker


def best_rules(period_costs: PeriodCosts, periods: int) -> tuple[list[Rule], float]:
    """The rules for 1, 2, ... periods left, which may stop once they repeat, and their error."""
    if periods > MAX_PERIODS:
        raise ValueError(
            f"periods is {periods:,}, and beyond the paper's model the limit is {MAX_PERIODS:,}; "
            "leave it out for a business that goes on"
        )
    orders = schedule(period_costs.model, periods)
    surplus_costs = _surplus_costs(period_costs.model, orders)
    return _search(
        period_costs, orders, lambda recursion: list(recursion.choose(orders, surplus_costs))
    )


def best_stationary_rule(period_costs: PeriodCosts) -> tuple[list[Rule], float]:
    """The one optimal rule of an infinite horizon, and its relative error."""
    model = period_costs.model
    if model.lists:
        raise ValueError(
            f"{model.lists[0]} is a list by period, so the horizon cannot be endless; give periods"
        )
    (order,) = schedule(model, 1)
    if model.whole_units and not model.order_cost:
        newsvendor = Newsvendor(model)
        level = float(newsvendor.level)
        return [Rule(level, level)], newsvendor.tied_levels() / max(level, 1)
    infinite_horizon.check(model)
    return _search(
        period_costs,
        [order],
        lambda recursion: [infinite_horizon.best_rule(recursion, order)],
        True,
    )


def _surplus_costs(model: Model, orders: list[OrderPeriod]) -> list[float]:
    """For each order, the cost of a unit that is never sold. Raises if that is a gain."""
    costs = []
    keeping = -model.salvage_value
    unbounded = False
    for j, order in reversed(list(enumerate(orders, 1))):
        keeping = order.h + model.discount * keeping
        unbounded |= any(demand.highest == math.inf for demand in order.demands)
        cost = order.c + keeping
        rounding = 1e-12 * (order.c + abs(keeping))
        if cost < -rounding or (cost <= rounding and unbounded):
            cause = f"salvage_value ({model.salvage_value:g}) repays" if model.salvage_value else ""
            raise ValueError(
                f"buying without end would pay in period {j}: "
                f"{cause or 'there is no cost in'} buying a unit then and holding it to the end"
            )
        costs.append(cost)
    return costs[::-1]


def _first_range(model: Model, orders: list[OrderPeriod], forever: bool) -> tuple[float, float]:
    """Guess the range of stocks to search, from the demand and the economic order quantity."""
    covered = max(sum(demand.mean for demand in order.demands) for order in set(orders))
    mean = covered / len(orders[0].demands)
    keeping = orders[0].h + (1 - model.discount) * orders[0].c
    batch = math.sqrt(2 * model.order_cost * mean / keeping) if keeping else 0
    batch = batch if forever else min(batch, len(orders) * mean)
    least = _LEAST_UNITS if model.whole_units else 0
    return -max(batch / 2, least / 4), max(2 * (covered + batch), least)


def _search(
    period_costs: PeriodCosts,
    orders: list[OrderPeriod],
    choose: Callable[[Recursion], list[Rule]],
    forever: bool = False,
) -> tuple[list[Rule], float]:
    """The rules that `choose` finds on a wide and fine enough lattice, and their relative error.

    The range doubles on `TooNarrow`. For continuous demand the step then shrinks fourfold, until
    the rules move by less than the tolerance or the next lattice would pass MAX_WORK.
    """
    model = period_costs.model
    bottom, top = _first_range(model, orders, forever)
    widest = _WIDEST * top
    work = len(orders) + len(set(orders)) * model.lead_time
    refining_work = work + (_RENEWAL_WORK if forever and model.order_cost else 0)
    mean_demand = max(demand.mean for demand in model.demands)

    def on_lattice(cells: int) -> tuple[list[Rule], float]:
        nonlocal bottom, top
        while True:
            span = top - bottom
            exact = model.whole_units
            if exact and span > min(MAX_UNITS, MAX_WORK / work):
                raise ValueError(too_many_units(bottom, top))
            if not exact and span > widest:
                raise ValueError(
                    f"found no best order between stocks of {bottom:g} and {top:g}; check the costs"
                )
            step = 1 if exact else span / cells
            recursion = Recursion(period_costs, Lattice(bottom, top, step, exact))
            try:
                return choose(recursion), recursion.level_error
            except TooNarrow as narrow:
                if narrow.below:
                    bottom = 2 * bottom - top / 8
                else:
                    top = 2 * top

    rules, level_error = on_lattice(CELLS[0])
    if model.whole_units:
        return rules, level_error / max(1, *(rule.level for rule in rules))
    for cells in CELLS[1:]:
        coarse = rules
        rules, level_error = on_lattice(cells)
        size = max(rule.level for rule in rules)
        error = max(_change(coarse, rules), level_error) / (size if size > 0 else mean_demand)
        aim = _ENDLESS_AIM if forever and cells < CELLS[3] else TOLERANCE
        is_flat = level_error > _FLAT_CELLS * (top - bottom) / cells
        if error <= aim or is_flat or 4 * cells * refining_work > MAX_WORK:
            break
    return rules, error


def _change(coarse: list[Rule], fine: list[Rule]) -> float:
    """The furthest that a point or a level moved. The shorter list goes on with its last rule."""
    size = max(len(coarse), len(fine))

    def points_and_levels(rules: list[Rule]) -> Array:
        padded = rules + [rules[-1]] * (size - len(rules))
        return np.array([(rule.point, rule.level) for rule in padded])

    before = points_and_levels(coarse)
    after = points_and_levels(fine)
    ordering = after > NEVER
    return float(abs(before[ordering] - after[ordering]).max(initial=0))
