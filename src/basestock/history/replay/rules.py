"""Each rule's reorder point and level at one date, for one product."""

import math
from dataclasses import replace

import numpy as np

from ...checks import Array
from ...pattern import power
from ..forecast.outlook import Outlook
from ..forecast.smoothing import cover_of
from ..orders.counts import spread_quantile
from ..orders.solving import posed, step_for
from ..orders.terms import Terms
from .rivals import SAFETY_FACTOR, fill_rate_stock

Rule = tuple[float, float]  # at or below the first, order up to the second

MEANINGS = {
    "fill_rate": "exponential smoothing, with the textbook's safety stock for the same service",
    "planner": "exponential smoothing, plus 1.645 of its errors",
    "textbook": "the end-of-period model's level, on our forecast",
    "paper": "the paper's level on the whole past, as `plan` gives it",
    "forecast": "the paper's level on our forecast, as `plan --forecast` gives it",
    "hindsight": "the planner's rule, with the factor that turned out best for each product",
    "lost_sales": "the lost-sales rule on our forecast",
}
RIVAL = "fill_rate"  # which the others are measured against


def knows_too_little(outlook: Outlook) -> bool:
    """As when the shelf has been empty all along. A rule then orders nothing."""
    return len(outlook.totals) < 2


def decide(rule: str, outlook: Outlook, smoothed: tuple[float, float] | None, terms: Terms) -> Rule:
    """For a rule that has a level. Those in SMOOTHING go by the `smoothed` mean and error."""
    if knows_too_little(outlook):
        return 0.0, 0.0
    if smoothed and rule in SMOOTHING:
        return SMOOTHING[rule](*smoothed, terms)
    return textbook(outlook, terms) if rule == "textbook" else ours(outlook, terms)


def theta(terms: Terms) -> float:
    costs = terms.costs()
    return 1 - terms.keeping_cost() / (costs["holding_cost"] + costs["shortage_cost"])


def batch(means: Array | float, terms: Terms) -> Array:
    """Given a cost for each order, a planner adds the economic order quantity."""
    return np.sqrt(2 * terms.order_cost * means / (terms.keeping_cost() or 1))


def planner(mean: float, error: float, terms: Terms) -> Rule:
    point = (terms.wait + 1) * mean + SAFETY_FACTOR * error
    return point, point + float(batch(mean, terms))


def fill_rate(mean: float, error: float, terms: Terms) -> Rule:
    extra = float(batch(mean, terms))
    allowed = (1 - theta(terms)) * max(mean, extra)  # of the demand between two deliveries
    point = (terms.wait + 1) * mean + fill_rate_stock(error, allowed) if mean else 0.0
    return point, point + extra


SMOOTHING = {"planner": planner, "fill_rate": fill_rate}


def ours(outlook: Outlook, terms: Terms) -> Rule:
    return posed(outlook, terms, quick=True).rule()


def textbook(outlook: Outlook, terms: Terms) -> Rule:
    """The θ-quantile of the demand over the lead time and one period."""
    level = _quantile(outlook, terms)
    if not terms.order_cost:
        return level, level
    # power(0) is the end-of-period model only at whole lead times, so move its answer from there.
    whole = replace(terms, lead_time=math.floor(terms.wait), pattern=power(0))
    point, top = ours(outlook, whole)
    shift = level - _quantile(outlook, whole)
    return point + shift, top + shift


def _quantile(outlook: Outlook, terms: Terms) -> float:
    assert outlook.forecast
    step = step_for(outlook, terms, quick=True)
    cover = cover_of(terms.wait)
    means = outlook.means(len(cover))
    mean = cover @ means
    if not mean:
        return 0.0
    variance = outlook.forecast.dispersion * cover**2 @ means
    return step * spread_quantile(mean / step, variance / mean / step, theta(terms))
