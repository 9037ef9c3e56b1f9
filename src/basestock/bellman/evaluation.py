"""What given rules cost, and how long they stay in stock."""

import math
import warnings
from functools import lru_cache, partial

import numpy as np

from ..checks import AccuracyWarning, Array
from ..demand import Demand
from ..model import Model
from ..numerics.patterns import Pattern
from ..wider.on_hand import OnHand, shortage
from ..wider.rule import NEVER, Rule
from ..wider.schedule import OrderPeriod, schedule
from . import infinite_horizon
from .convergence import TOLERANCE, Convergence, fractions_of, stepped_periods
from .jumps import RecursionWithJumps
from .lattice import Lattice
from .newsvendor import MAX_WORK, NUDGE
from .period_costs import PeriodCosts
from .policies import warn_if_inexact
from .recursion import Recursion
from .search import CELLS, best_stationary_rule

MAX_STEPPED_PERIODS = 20_000
_ALIKE = 8  # stocks within this factor share a lattice, so that a huge one cannot coarsen the rest

Runs = list[tuple[Rule, int]]  # each rule, with the number of periods in a row that have it


class PolicyEvaluation:
    """Works out a policy's costs, limit and time in stock, and keeps the curves it fits."""

    def __init__(self, model: Model, periods: int | None, on_hand: OnHand | None = None) -> None:
        self.model = model
        self._endless = periods is None
        self._orders = schedule(model, periods or 1)
        self._period_costs = PeriodCosts(model, on_hand)

    def expected_costs(self, rule: Rule, runs: Runs, stocks: Array) -> Array:
        """f at each stock, if the first order follows `rule`, and the later ones `runs`."""
        if self._endless and self.model.discount == 1:
            raise ValueError(
                "with no horizon and no discount the cost is infinite; see average_cost"
            )
        orders = self._orders[-1 - sum(length for _, length in runs) :]
        self._check_size(rule, runs)
        rule = rule.with_rounding(self.model)
        runs = [(later.with_rounding(self.model), length) for later, length in runs]
        lowest_rule = rule
        if not self._endless:
            lowest_rule, runs = _within_reach(self.model, orders, rule, runs, stocks)
        bottom, highest = _span([lowest_rule, *(later for later, _ in runs)])
        convergence = Convergence(self.model, orders, rule, runs)
        on_lattice = partial(self._on_lattice, orders, rule, runs)
        exactly = self._needs_exact_lattice(rule)
        heights = np.maximum(stocks, highest) - bottom
        costs = np.empty(len(stocks))
        waiting = np.ones(len(stocks), bool)
        while waiting.any():
            group = waiting & (heights >= heights[waiting].max() / _ALIKE)
            top = max(stocks[group].max(), highest, bottom)
            costs[group] = convergence.costs(bottom, top, stocks[group], on_lattice, exactly)
            waiting &= ~group
        return costs if self.model.salvage_value > 0 else costs.clip(0)

    def _check_size(self, rule: Rule, runs: Runs) -> None:
        """Raise if the rules would take too long. Those of `solve` never do."""

    def _needs_exact_lattice(self, rule: Rule) -> bool:
        return False

    def _on_lattice(
        self, orders: list[OrderPeriod], rule: Rule, runs: Runs, lattice: Lattice, stocks: Array
    ) -> tuple[Array, Array | float]:
        recursion = Recursion(self._period_costs, lattice)
        if self._endless:
            for_ever = infinite_horizon.value(recursion, orders[0], rule)
            return recursion.cost(orders[0], for_ever, rule, stocks), 0.0
        later = recursion.follow(orders[1:], runs)
        return recursion.cost(orders[0], later, rule, stocks), 0.0

    def average_cost(self, rule: Rule) -> float:
        def on_lattice(lattice: Lattice, _: Array) -> tuple[Array, float]:
            recursion = Recursion(self._period_costs, lattice)
            return np.array([infinite_horizon.average_cost(recursion, self._orders[0], rule)]), 0.0

        convergence = Convergence(self.model, self._orders, rule, [])
        stocks = np.array([rule.point])
        return float(convergence.costs(rule.point, rule.level, stocks, on_lattice)[0])

    def time_in_stock(self, periods_left: int, levels: Array) -> Array:
        order = self._orders[-periods_left]
        if self.model.lead_time:
            return np.array([_slope_of_held(self._period_costs, order, z) for z in levels.tolist()])
        return 1 - shortage(order.demands[0], self.model.g).at(levels)

    def limit(self) -> float | None:
        """The endless policy's level: None for lists, −∞ if no order pays, and ∞ if unbounded."""
        model = self.model
        if model.lists:
            return None
        if infinite_horizon.never_pays(model):
            return NEVER
        if infinite_horizon.is_unbounded(model):
            return math.inf
        (rule,), error = best_stationary_rule(self._period_costs)
        warn_if_inexact("limit", error, stacklevel=5)
        return int(rule.level) if model.whole_units else rule.level


class GivenRulesEvaluation(PolicyEvaluation):
    """The same for rules that need not be the best, so that costs may jump at a reorder point."""

    def __init__(self, model: Model, periods: int | None) -> None:
        super().__init__(model, periods, _on_hand(model.g, model.lead_time % 1, model.demands))

    def _check_size(self, rule: Rule, runs: Runs) -> None:
        if (stepped := 1 + stepped_periods(self.model, runs)) > MAX_STEPPED_PERIODS:
            raise ValueError(
                f"these levels need {stepped:,} periods to be worked out one by one, past the "
                f"limit of {MAX_STEPPED_PERIODS:,}; use fewer periods, or simulate"
            )
        fractions = fractions_of([rule, *(later for later, _ in runs)])
        if self.model.whole_units and stepped * len(fractions) > MAX_STEPPED_PERIODS:
            raise ValueError(
                f"demand comes in whole units, and the levels have {len(fractions):,} different "
                f"fractions in {stepped:,} periods, past the limit of {MAX_STEPPED_PERIODS:,} "
                "fractions × periods; round them"
            )

    def _needs_exact_lattice(self, rule: Rule) -> bool:
        """For ever, whole units pass a jump on to every stock above it: too many to list."""
        return self._endless and self.model.whole_units and not _is_continuous(rule)

    def _on_lattice(
        self, orders: list[OrderPeriod], rule: Rule, runs: Runs, lattice: Lattice, stocks: Array
    ) -> tuple[Array, Array | float]:
        later_rules = [rule] if self._endless else [later for later, _ in runs]
        if lattice.exact or all(_is_continuous(later) for later in later_rules):
            return super()._on_lattice(orders, rule, runs, lattice, stocks)

        def costs_by(recursion: RecursionWithJumps) -> Array:
            if self._endless:
                return recursion.cost(orders[0], recursion.for_ever(orders[0], rule), rule, stocks)
            return recursion.cost(orders[0], recursion.follow(orders[1:], runs), rule, stocks)

        recursion = RecursionWithJumps(self._period_costs, lattice)
        costs = costs_by(recursion)
        if not recursion.has_smoothed:
            return costs, 0.0
        worst = costs_by(RecursionWithJumps(self._period_costs, lattice, adds_error=True))
        return costs, abs(worst - costs)


def _is_continuous(rule: Rule) -> bool:
    """Whether the cost has no jump under this rule, optimal or not."""
    return rule.point == rule.level and not rule.others


@lru_cache(maxsize=2)
def _on_hand(g: Pattern, cut: float, demands: tuple[Demand, ...]) -> OnHand:
    """Callers price many levels under one model, whose `demands` then keep their fitted curves."""
    return OnHand(g, cut)


def _within_reach(
    model: Model, orders: list[OrderPeriod], rule: Rule, runs: Runs, stocks: Array
) -> tuple[Rule, Runs]:
    """The rules without reorder points that no stock can fall to, which would stretch the lattice.

    The first rule is applied to the stocks directly, so it only says what the lattice must hold.
    """
    raised = rule.after_order(stocks)
    most_demand = len(orders) * max(demand.practical_maximum() for demand in model.demands)
    floor = raised.min(initial=0) - most_demand

    def reachable(each: Rule) -> Rule:
        return Rule(NEVER, NEVER) if each.point < floor and not each.others else each

    if reachable(rule) != rule:
        is_ordering = (raised > stocks).any()
        rule = Rule(min(rule.level, 0), rule.level) if is_ordering else Rule(NEVER, NEVER)
    return rule, [(reachable(later), length) for later, length in runs]


def _span(rules: list[Rule]) -> tuple[float, float]:
    """The stock below which costs are straight, and the highest level."""
    bottom = min(0 if rule.level == NEVER else rule.point for rule in rules)
    if any(rule.level == NEVER for rule in rules):
        bottom = min([bottom, *(band.above for rule in rules for band in rule.others)])
    highest = max((band.level for rule in rules for band in rule.bands()), default=0)
    return bottom, highest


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
