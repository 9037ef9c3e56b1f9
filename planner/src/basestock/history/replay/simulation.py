"""What orders would have cost on the sales that really followed."""

import math
from dataclasses import dataclass

import numpy as np

from basestock.checks import Array
from basestock.pattern import checked_pattern

from ..demand.table import DemandTable
from ..orders.terms import Terms

_SLICES = 64  # of a period that has no days, along a given pattern
_OWED = 1e-9  # of the period's sales: any less is rounding, not a backlog


@dataclass(frozen=True)
class Outcome:
    """How the rules did. Each array has a row for each rule, and a column for each order."""

    costs: Array
    time_in_stock: Array
    on_hand: Array
    time_known: Array  # one row: the share of each order's time in which demand is known


class Timeline:
    """One product's sales from period `start` on, as a line that is straight within a day.

    Time is counted in periods from `start`. The line is cut into pieces at each day and each
    delivery, so within a piece the stock falls evenly.
    """

    def __init__(self, history: DemandTable, terms: Terms, start: int) -> None:
        calendar = history.calendar
        sales = history.sold[0, calendar.starts[start] : calendar.starts[-1]]
        starts = calendar.starts[start:] - calendar.starts[start]
        periods = len(starts) - 1
        slices = 1
        if len(sales) == periods and terms.pattern is not None:
            slices = _SLICES
            ends = checked_pattern(terms.pattern)(np.linspace(0, 1, slices + 1)[1:])
            sales = np.outer(sales, np.diff(ends, prepend=0)).ravel()
        days = np.interp(np.arange(len(sales) + 1), starts * slices, np.arange(periods + 1))
        self.orders = max(periods - math.ceil(terms.lead_periods), 0)
        # The last of these is when one more would come.
        self.deliveries = terms.lead_periods + np.arange(self.orders + 1)
        self.times = np.union1d(days, self.deliveries)
        self.sold = np.interp(self.times, days, np.append(0, np.nan_to_num(sales).cumsum()))
        day_of_piece = np.searchsorted(days, self.times[:-1], side="right") - 1
        self.known = ~np.isnan(sales[day_of_piece])
        self.slots = day_of_piece // slices  # of each piece, counted from the start

    def at(self, times: Array | float) -> Array:
        return np.searchsorted(self.times, times)

    def by_order(self, rates: Array) -> Array:
        """Integrate `rates`, one for each piece, from each order's delivery to the next."""
        edges = self.at(self.deliveries)
        amounts = rates * np.diff(self.times) * self.known
        return np.add.reduceat(amounts[..., : edges[-1]], edges[:-1], axis=-1)

    def time_known(self) -> Array:
        """The share of each order's time in which demand is known."""
        return self.by_order(np.ones(len(self.known)))

    def shelf(self, before: Array, after: Array) -> tuple[Array, Array]:
        """From the stock at both ends of each piece: its time in stock, and mean stock on hand."""
        covered = after >= -_OWED * (1 + self.sold[1:])
        runs_out = ~covered & (before > 0)
        in_stock = np.divide(before, before - after, out=covered.astype(float), where=runs_out)
        return in_stock, in_stock * (before.clip(0) + after.clip(0)) / 2


def orders_up_to(points: Array, levels: Array, stock: Array, terms: Terms) -> Array:
    wanted = (stock <= points + _OWED) & (levels > stock + _OWED)
    return terms.in_packs(np.where(wanted, levels - stock, 0))


class BacklogSimulation:
    """Follows one product's stock and costs under given levels, with a backlog."""

    def __init__(self, history: DemandTable, terms: Terms, start: int) -> None:
        self.timeline = Timeline(history, terms, start)
        self.orders = self.timeline.orders
        self._terms = terms

    def _stock(self, points: Array, levels: Array) -> tuple[Array, Array, Array]:
        """Return each rule's orders, and its stock at the start and end of each piece."""
        line = self.timeline
        sold_before = line.sold[line.at(np.arange(self.orders))]
        bought = np.zeros(levels.shape)
        total = np.zeros(len(levels))
        for j in range(self.orders):
            position = total - sold_before[j]
            bought[:, j] = orders_up_to(points[:, j], levels[:, j], position, self._terms)
            total += bought[:, j]
        arrived = np.searchsorted(line.deliveries[:-1], line.times[:-1], side="right")
        delivered = np.column_stack([np.zeros(len(levels)), bought.cumsum(axis=1)])[:, arrived]
        return bought, delivered - line.sold[:-1], delivered - line.sold[1:]

    def follow(self, points: Array, levels: Array) -> Outcome:
        """Order up to each level whenever the stock is at or below its point."""
        line = self.timeline
        prices = self._terms.costs()
        bought, before, after = self._stock(points, levels)
        in_stock, held = line.shelf(before, after)
        owed = held - (before + after) / 2
        known = line.time_known()
        interest = (1 - prices["discount"]) * prices["purchase_cost"]
        costs = line.by_order(prices["holding_cost"] * held + prices["shortage_cost"] * owed)
        costs += interest * before[:, line.at(line.deliveries[:-1])] * known
        costs += prices["order_cost"] * (bought > 0)
        return Outcome(costs, line.by_order(in_stock), line.by_order(held), known)
