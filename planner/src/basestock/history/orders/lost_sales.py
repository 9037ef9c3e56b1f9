"""One product's order under lost sales: demand that is not met at once is gone."""

import math

import numpy as np

from basestock.advice import Advice
from basestock.lost_sales import LostSales

from ..forecast.outlook import Outlook
from .distributions import coming_demand
from .resolution import in_units
from .solving import FEWEST_STEPS, Order, backlog_order, pattern_of, step_for
from .terms import Terms


def order_for(outlook: Outlook, terms: Terms) -> Order:
    """Work out one product's order, with lost sales or with a backlog."""
    return lost_sales_order(outlook, terms) if terms.loses_sales else backlog_order(outlook, terms)


def lost_sales_order(outlook: Outlook, terms: Terms) -> Order:
    """Work out one product's order by the lost-sales rule.

    The units on order are spread evenly over the deliveries still due. If none is due, they count
    as on hand.
    """
    due = terms.deliveries_due
    stock = terms.stock if due else terms.stock + terms.on_order
    problem = LostSalesProblem(outlook, terms, stock, [terms.on_order / max(due, 1)] * due)
    steps = problem.order / problem.step
    no_level = np.array([np.nan])
    advice = Advice(
        levels=no_level,
        reorder_points=no_level,
        limit=None,
        stock=terms.stock,
        order_quantity=problem.order,
        time_in_stock=problem.delivery.time_in_stock(steps),
        periods=None,
        expected_cost=None,
        average_cost=None,
    )
    return Order(advice, outlook, problem.step, problem.pattern, problem.delivery.fill_rate(steps))


class LostSalesProblem:
    """One lost-sales order. `stock`, `on_order` and `order` are in the file's units."""

    def __init__(self, outlook: Outlook, terms: Terms, stock: float, on_order: list[float]) -> None:
        costs = terms.costs()
        h = costs["holding_cost"]
        p = costs["shortage_cost"]
        self.step = step_for(outlook, terms, quick=True, ceiling=_ceiling(outlook, h, p))
        self.pattern = pattern_of(outlook, terms)
        rule = LostSales(
            demand=coming_demand(outlook, math.ceil(terms.lead_periods) + 1, self.step),
            holding_cost=h,
            lost_sale_cost=p,
            lead_time=terms.lead_periods,
            pattern=self.pattern,
        )
        steps = np.round(np.array([stock, *on_order]) / self.step, 9)
        self.delivery = rule.delivery(steps[0], steps[1:])
        wanted = in_units(float(self.delivery.best_order(h, p)), self.step)
        self.order: float = terms.in_packs(wanted).item()


def _ceiling(outlook: Outlook, h: float, p: float) -> float:
    """Return the largest period total that may set the step size.

    One huge total would otherwise make the step too coarse for ordinary orders.
    """
    sales = outlook.totals[outlook.totals > 0]
    if outlook.forecast or not len(sales) or not h + p > 0:
        return math.inf
    return FEWEST_STEPS * float(np.quantile(sales, p / (h + p), method="inverted_cdf"))
