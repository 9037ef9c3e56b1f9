"""The replay under lost sales. Each rule sees only what it would have sold."""

import math
from dataclasses import replace

import numpy as np

from basestock.checks import Array

from ..demand.table import DemandTable
from ..forecast.fitting import fit_sales
from ..forecast.outlook import Outlook, empirical_outlooks, with_forecasts
from ..orders.catalogue import Catalogue, Item
from ..orders.lost_sales import LostSalesProblem
from ..orders.terms import Terms
from . import rules
from .dates import order_dates
from .lost_sales_simulation import LostSalesSimulation
from .safety_stock import smoothed_outlooks
from .scores import Replay, replay_of
from .simulation import orders_up_to

_RULES = (*rules.RULES, rules.LOST_SALES)
_LEAST_VARIATION = 0.01
_LONGEST_SHORTAGE = 0.75  # of a period; about the best for these rules on the bakery and VN2


def suitable_shortage_cost(rule: str, terms: Terms, variation: float) -> float:
    """Convert the cost of a lost sale to a shortage cost, for a rule that assumes a backlog.

    `variation` is the standard deviation of the demand that an order covers, over a period's mean.
    """
    # Such a rule sees a shortage again in each period of the lead time, but it is lost just once.
    cost = terms.costs()["shortage_cost"] / (terms.lead_periods + 1)
    if rule == "textbook":
        return cost
    # The others charge it only while it lasts, which is longer for erratic demand than for steady.
    variation = max(variation, _LEAST_VARIATION)
    return cost / (_LONGEST_SHORTAGE * variation / (1 + variation))


class LostSalesReplay:
    """Runs every rule at every date. `starts` maps a product's row to its first order's period."""

    def __init__(self, table: DemandTable, catalogue: Catalogue, starts: dict[int, int]) -> None:
        self._table = table
        self._items = catalogue.items
        self._seen = [
            replace(table, sold=table.sold.copy(), sold_out=table.sold_out.copy()) for _ in _RULES
        ]
        self._simulations = {
            row: LostSalesSimulation(
                table.of(row), self._items[row].terms, start - table.opening[row], len(_RULES)
            )
            for row, start in starts.items()
        }
        self._levels: dict[int, list[Array]] = {row: [] for row in starts}
        self._errors: dict[int, ValueError] = {}
        for now, lead_times in order_dates(table, catalogue, starts):
            states = {row: self._simulations[row].state() for row in lead_times}
            orders = [self._orders(n, now, lead_times, states) for n in range(len(_RULES))]
            for row, (stock, on_order) in states.items():
                quantities = np.array([by_product[row] for by_product in orders])
                self._levels[row].append(stock + on_order.sum(axis=1) + quantities)
                self._simulations[row].order(quantities)
                self._show(row, now, *self._simulations[row].trade())

    def _orders(
        self, n: int, now: int, lead_times: dict[int, float], states: dict[int, tuple[Array, Array]]
    ) -> dict[int, float]:
        """The n-th rule's order for each product, given its stock and orders under way."""
        rule = _RULES[n]
        past = self._seen[n].until(now)
        outlooks = empirical_outlooks(past, lead_times)
        learns_by = "forecast" if rule == rules.LOST_SALES else rules.RULES[rule].learns_by
        smoothed = smoothed_outlooks(outlooks, lead_times) if learns_by == "smoothing" else {}
        if learns_by == "forecast":
            outlooks = with_forecasts(outlooks, fit_sales(past), lead_times)
        orders = dict.fromkeys(lead_times, 0.0)
        for row in lead_times.keys() - self._errors.keys():
            stock, on_order = (each[n] for each in states[row])
            terms = self._items[row].terms
            try:
                orders[row] = _order(rule, outlooks[row], smoothed.get(row), terms, stock, on_order)
            except ValueError as error:
                self._errors[row] = error
        return orders

    def _show(self, row: int, now: int, sold: Array, ran_out: Array) -> None:
        """Write a period's sales into each rule's own table."""
        slots = self._table.calendar.slots_of(now)
        demand = self._table.sold[row, slots]
        sold = np.where(demand % 1 == 0, sold.round(), sold)  # a till counts whole units
        ran_out = ran_out | self._table.sold_out[row, slots]
        unknown = np.isnan(demand) | (ran_out & (sold == 0))
        for n, seen in enumerate(self._seen):
            seen.sold[row, slots] = np.where(unknown[n], np.nan, sold[n])
            seen.sold_out[row, slots] = ran_out[n] & ~unknown[n]

    def result(self, item: Item) -> Replay:
        if item.row in self._errors:
            raise self._errors[item.row]
        levels = dict(zip(_RULES, np.transpose(self._levels[item.row]), strict=True))
        return replay_of(item, self._table, levels, self._simulations[item.row].outcome())


def _order(
    rule: str,
    outlook: Outlook,
    smoothed: rules.Smoothed | None,
    terms: Terms,
    stock: float,
    on_order: Array,
) -> float:
    if rules.knows_too_little(outlook):
        return 0.0
    if rule == rules.LOST_SALES:
        return LostSalesProblem(outlook, terms, stock, on_order.tolist()).order
    shortage_cost = suitable_shortage_cost(
        rule, terms, _variation(outlook, smoothed, terms.lead_periods)
    )
    waiting = replace(terms, lost_sale_cost=None, shortage_cost=shortage_cost)
    point, level = rules.decide(rule, rules.Knowledge(outlook, smoothed), waiting)
    # These rules' levels are not rounded, but a shop cannot sell part of a unit.
    if smoothed and (outlook.totals % 1 == 0).all():
        point = level = round(level)
    return float(orders_up_to(np.array(point), np.array(level), stock + on_order.sum(), terms))


def _variation(outlook: Outlook, smoothed: rules.Smoothed | None, lead_time: float) -> float:
    """The deviation of the demand that an order covers over a period's mean, as a rule sees it."""
    if smoothed:
        mean, deviation = smoothed
    else:
        mean = outlook.means(1)[0]
        variance = outlook.forecast.dispersion * mean if outlook.forecast else outlook.totals.var()
        deviation = math.sqrt(variance * (lead_time + 1))
    return deviation / mean if mean else 1
