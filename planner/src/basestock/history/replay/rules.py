"""The table of the replay's rules, and each one's levels for one product at one date."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from basestock import Model, power, solve
from basestock.checks import Array

from ..forecast.outlook import Outlook
from ..forecast.smoothing import protection_interval
from ..orders.distributions import count_quantile, empirical_distribution
from ..orders.solving import problem_for, step_for
from ..orders.terms import Terms
from .safety_stock import SAFETY_FACTOR, fill_rate_stock

Levels = tuple[float, float]  # at or below the first, order up to the second
Smoothed = tuple[float, float]  # a period's mean, and the error over the lead time and one period

BENCHMARK = "fill_rate"  # which the others are measured against


class Knowledge(NamedTuple):
    """What a rule knows about one product on the day of an order."""

    outlook: Outlook
    smoothed: Smoothed | None  # for a rule that learns by smoothing


class ReplayRule(NamedTuple):
    """A row of RULES."""

    meaning: str
    learns_by: Literal["smoothing", "whole past", "forecast"]
    levels: Callable[[Knowledge, Terms], Levels]


def knows_too_little(outlook: Outlook) -> bool:
    """Whether under two periods are known, as when the shelf has been empty all along."""
    return len(outlook.totals) < 2


def decide(rule: str, known: Knowledge, terms: Terms) -> Levels:
    """A rule's reorder point and level. With too little to go on, it orders nothing."""
    if knows_too_little(known.outlook):
        return 0.0, 0.0
    return RULES[rule].levels(known, terms)


def refuse_extremes(terms: Terms) -> None:
    """Raise if the costs leave the rules with no level to aim at."""
    costs = terms.costs()
    if terms.loses_sales and not costs["shortage_cost"]:
        raise ValueError("ordering never pays, as a lost sale costs nothing")
    any_demand = empirical_distribution(np.ones(1), step=1)
    model = Model(**costs, demand=any_demand, pattern=power(1))
    solve(replace(model, order_cost=0))  # raises if ordering never pays
    if not terms.carrying_cost():
        raise ValueError("stock costs nothing to keep; give a --holding-cost above 0")


def theta(terms: Terms) -> float:
    """The share of time in stock that the costs ask for."""
    costs = terms.costs()
    return 1 - terms.carrying_cost() / (costs["holding_cost"] + costs["shortage_cost"])


def economic_order_quantity(means: Array | float, terms: Terms) -> Array:
    """The economic order quantity, which a planner adds to the level if orders have a cost."""
    return np.sqrt(2 * terms.order_cost * means / terms.carrying_cost())


def planner(known: Knowledge, terms: Terms) -> Levels:
    """The smoothed demand until the next delivery, and a fixed number of its errors."""
    assert known.smoothed
    mean, error = known.smoothed
    point = (terms.lead_periods + 1) * mean + SAFETY_FACTOR * error
    return point, point + float(economic_order_quantity(mean, terms))


def fill_rate(known: Knowledge, terms: Terms) -> Levels:
    """The smoothed demand, and the safety stock that meets a share θ of it from the shelf."""
    assert known.smoothed
    mean, error = known.smoothed
    extra = float(economic_order_quantity(mean, terms))
    allowed = (1 - theta(terms)) * max(mean, extra)  # of the demand between two deliveries
    point = (terms.lead_periods + 1) * mean + fill_rate_stock(error, allowed) if mean else 0.0
    return point, point + extra


def planned_levels(known: Knowledge, terms: Terms) -> Levels:
    """What `plan` would give."""
    return problem_for(known.outlook, terms, quick=True).rule()


def textbook(known: Knowledge, terms: Terms) -> Levels:
    """The θ-quantile of the demand over the lead time and one period."""
    outlook = known.outlook
    level = _quantile(outlook, terms)
    if not terms.order_cost:
        return level, level
    # power(0) is the end-of-period model only at whole lead times, so move its answer from there.
    whole = replace(terms, lead_time=math.floor(terms.lead_periods), pattern=power(0))
    point, top = planned_levels(known, whole)
    shift = level - _quantile(outlook, whole)
    return point + shift, top + shift


def _quantile(outlook: Outlook, terms: Terms) -> float:
    assert outlook.forecast
    step = step_for(outlook, terms, quick=True)
    cover = protection_interval(terms.lead_periods)
    means = outlook.means(len(cover))
    mean = cover @ means
    if not mean:
        return 0.0
    variance = outlook.forecast.dispersion * cover**2 @ means
    return step * count_quantile(mean / step, variance / mean / step, theta(terms))


# Both replays run each of these. Each also adds one of its own, which has no level of this kind.
RULES = {
    "planner": ReplayRule("exponential smoothing, plus 1.645 of its errors", "smoothing", planner),
    "textbook": ReplayRule(
        "the end-of-period model's level, on our forecast", "forecast", textbook
    ),
    "paper": ReplayRule(
        "the paper's level on the whole past, as `plan --no-forecast` gives it",
        "whole past",
        planned_levels,
    ),
    "forecast": ReplayRule(
        "the paper's level on our forecast, as `plan` gives it",
        "forecast",
        planned_levels,
    ),
    BENCHMARK: ReplayRule(
        "exponential smoothing, with the textbook's safety stock for the same service",
        "smoothing",
        fill_rate,
    ),
}
HINDSIGHT = "hindsight"
LOST_SALES = "lost_sales"
MEANINGS = {name: rule.meaning for name, rule in RULES.items()} | {
    HINDSIGHT: "the planner's rule, with the factor that turned out best for each product",
    LOST_SALES: "the lost-sales rule on our forecast",
}
