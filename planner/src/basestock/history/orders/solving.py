"""One product's model, and the solver's answer in the file's own units."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from basestock import Model, Policy, from_shares, power, solve
from basestock.advice import Advice
from basestock.bellman.search import MAX_PERIODS
from basestock.numerics.patterns import Pattern
from basestock.pattern import checked_pattern

from ..forecast.outlook import Outlook
from .distributions import coming_demand
from .newsvendor import PricedNewsvendor
from .resolution import given_step, in_units, natural_step
from .terms import Terms

_PERIODS_AHEAD = 14  # with an order cost, for an infinite horizon whose periods differ
_ORDERS_AHEAD = 3
_MOST_AHEAD = 366
FEWEST_STEPS = 100  # in a level, for the largest total to set the step


@dataclass(frozen=True, eq=False)
class Order:
    """One product's order, with the demand, step and pattern that it was worked out from."""

    advice: Advice
    outlook: Outlook
    step: float
    pattern: Pattern
    fill_rate: float | None = None  # only under lost sales


def backlog_order(outlook: Outlook, terms: Terms) -> Order:
    """Work out one product's order by the paper's model, in which unmet demand is backlogged."""
    problem = problem_for(outlook, terms)
    return Order(problem.advice(), outlook, problem.step, problem.model.g)


def _refuse_too_little(outlook: Outlook) -> None:
    if not len(outlook.totals):
        raise ValueError("none of its periods is known, after --skip and --in-stock")


def pattern_of(outlook: Outlook, terms: Terms) -> Pattern:
    if terms.pattern is not None:
        return checked_pattern(terms.pattern)
    return from_shares(outlook.shares) if len(outlook.shares) > 1 else power(1)


def step_for(outlook: Outlook, terms: Terms, quick: bool, ceiling: float = math.inf) -> float:
    """Choose the step to count a product in. `quick` allows fewer steps; see `natural_step`.

    Totals above `ceiling`, a hundred times the level, do not count, so that one outlier does not
    make the step coarse.
    """
    _refuse_too_little(outlook)
    largest = float(outlook.totals.max())
    if terms.resolution is not None:
        return given_step(terms.resolution, largest)
    if outlook.forecast:
        size = outlook.forecast.means.max() + outlook.forecast.dispersion
        ceiling = FEWEST_STEPS * size or largest
    step = natural_step(outlook.totals, min(largest, ceiling), quick)
    return max(step, float(outlook.case)) if outlook.case > 1 else step


def problem_for(outlook: Outlook, terms: Terms, quick: bool = False) -> "Problem":
    """Set up one product's problem, with a step that is fine enough for its level.

    If one huge total made the first step too coarse, the step is refined.
    """
    quick = bool(quick or outlook.forecast or terms.lead_periods or terms.order_cost)
    problem = Problem(outlook, terms, step_for(outlook, terms, quick))
    while not outlook.forecast:
        ceiling = FEWEST_STEPS * max(problem.highest_level(), problem.step)
        if ceiling >= outlook.totals.max():
            break
        finer = step_for(outlook, terms, quick, ceiling)
        if finer >= problem.step:
            break
        problem = replace(problem, step=finer)
    return problem


@dataclass(frozen=True, eq=False)
class Problem:
    """One product's model. It counts demand in steps, so its costs are scaled to match."""

    outlook: Outlook
    terms: Terms
    step: float

    @cached_property
    def horizon(self) -> int | None:
        """The number of periods to solve for, or None for an infinite horizon.

        With an order cost and a forecast that varies, later periods affect today's order. So 14
        periods and three more orders stand in for an infinite horizon, and leftovers are valued at
        their cost.
        """
        terms = self.terms
        forecast = self.outlook.forecast
        if terms.periods or not (terms.order_cost and forecast and np.ptp(forecast.means)):
            return terms.periods
        carrying = terms.carrying_cost() * forecast.means.mean()
        between_orders = math.sqrt(2 * terms.order_cost / carrying) if carrying > 0 else 0
        return min(_PERIODS_AHEAD + math.ceil(_ORDERS_AHEAD * between_orders), _MOST_AHEAD)

    @property
    def looks_ahead(self) -> bool:
        """Whether the horizon only stands in for an infinite horizon."""
        return self.horizon != self.terms.periods

    @cached_property
    def model(self) -> Model:
        costs = self.terms.costs()
        costs["order_cost"] /= self.step
        if self.looks_ahead:  # to an end that costs nothing
            costs["salvage_value"] = costs["purchase_cost"]
            costs["final_backlog_cost"] = costs["purchase_cost"]
        periods = (self.horizon or 1) + math.ceil(self.terms.lead_periods)
        return Model(
            **costs,
            demand=coming_demand(self.outlook, periods if periods <= MAX_PERIODS else 1, self.step),
            pattern=pattern_of(self.outlook, self.terms),
            lead_time=self.terms.lead_periods,
        )

    @cached_property
    def newsvendor(self) -> PricedNewsvendor | None:
        """The quick solver, if the level is just a quantile; else None."""
        model = self.model
        if self.horizon or model.order_cost:
            return None
        return PricedNewsvendor(model)

    @cached_property
    def policy(self) -> Policy:
        if not self.newsvendor:
            return solve(self.model, self.horizon)
        level = self.newsvendor.level
        levels = np.array([level])
        return Policy(self.model, levels, levels, error=0.0, endless=True, known_limit=level)

    def rule(self) -> tuple[float, float]:
        """Today's reorder point and level, in the file's units."""
        if self.newsvendor:
            return self.newsvendor.level * self.step, self.newsvendor.level * self.step
        return self.policy.reorder_points[-1] * self.step, self.policy.levels[-1] * self.step

    def highest_level(self) -> float:
        return self.policy.levels.max() * self.step if self.horizon else self.rule()[1]

    def advice(self) -> Advice:
        stock = self.terms.stock + self.terms.on_order
        steps = round(stock / self.step, 9)
        order = self.terms.in_packs(in_units(self.policy.order_quantity(steps), self.step)).item()
        advice = self._advice_in_steps(steps, order / self.step)
        return replace(
            advice,
            levels=in_units(advice.levels, self.step),
            reorder_points=in_units(advice.reorder_points, self.step),
            limit=advice.limit and in_units(advice.limit, self.step).item(),
            stock=stock,
            order_quantity=order,
            expected_cost=advice.expected_cost and advice.expected_cost * self.step,
            average_cost=advice.average_cost and advice.average_cost * self.step,
        )

    def _advice_in_steps(self, stock: float, order: float) -> Advice:
        with_costs = self.terms.has_money and not self.looks_ahead
        advice = _advise(self.policy, stock, order, with_costs, self.newsvendor)
        if not (self.horizon and self.model.lists):
            return advice
        # Periods that differ have no limit or long run, so those are for periods like the first.
        steady = replace(self.model, demand=self.model.B)
        if not self.looks_ahead:
            return replace(advice, limit=solve(steady, 1).limit)
        forever = _advise(solve(steady), stock, order, self.terms.has_money)
        return replace(
            forever,
            levels=advice.levels[-1:],
            reorder_points=advice.reorder_points[-1:],
            limit=advice.levels[-1],
            time_in_stock=advice.time_in_stock,
        )


def _advise(
    policy: Policy,
    stock: float,
    order: float,
    with_costs: bool,
    newsvendor: PricedNewsvendor | None = None,
) -> Advice:
    """Describe an `order`, which may have been rounded to packs. Ask the `newsvendor` if it can."""
    level = round(stock + order, 9)
    expected_cost = None
    average_cost = None
    if with_costs:
        average_cost = newsvendor.average_cost() if newsvendor else policy.average_cost
    if with_costs and (not policy.endless or policy.model.discount < 1):
        costing = newsvendor if newsvendor and stock <= newsvendor.level else policy
        expected_cost = costing.expected_cost(stock)
    timing = newsvendor if newsvendor and newsvendor.covers(level) else policy
    return Advice.of(
        policy,
        stock,
        order,
        time_in_stock=timing.time_in_stock(level),
        expected_cost=expected_cost,
        average_cost=average_cost,
    )
