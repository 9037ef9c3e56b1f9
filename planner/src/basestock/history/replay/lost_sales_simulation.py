"""One product's stock under lost sales, and the censored sales that each rule gets to see."""

import numpy as np

from basestock.checks import Array

from ..demand.table import DemandTable
from ..orders.terms import Terms
from .simulation import Outcome, Timeline

_EMPTY = 1e-9  # units


class LostSalesSimulation:
    """One product's stock on hand under each rule, with lost sales.

    Arrays have a row for each rule, and periods count from the first order.
    """

    def __init__(self, history: DemandTable, terms: Terms, start: int, rules: int) -> None:
        self._line = Timeline(history, terms, start)
        self._terms = terms
        self._periods = history.calendar.periods - start
        self._stock = np.zeros(rules)
        self._bought = np.zeros((rules, self._line.orders))
        self._before = np.zeros((rules, len(self._line.times) - 1))  # negative once it has run out
        self._after = np.zeros_like(self._before)
        self.period = 0

    def state(self) -> tuple[Array, Array]:
        """The stock on hand after today's delivery, and the orders under way, soonest first."""
        lead_periods = self._terms.lead_periods
        arrives_today = lead_periods > 0 and lead_periods % 1 == 0
        today = self._placed(self.period - int(lead_periods)) if arrives_today else 0
        due = self._terms.deliveries_due
        on_order = [self._placed(j) for j in range(self.period - due, self.period)]
        return self._stock + today, np.reshape(on_order, (due, len(self._stock))).T

    def _placed(self, period: int) -> Array:
        if 0 <= period < self._line.orders:
            return self._bought[:, period]
        return np.zeros(len(self._stock))

    def order(self, quantities: Array) -> None:
        self._bought[:, self.period] = quantities

    def trade(self) -> tuple[Array, Array]:
        """Let a period pass. Return the sales in each slot, and whether the shelf ran out there."""
        line = self._line
        due = self.period - int(self._terms.lead_periods)
        first, after = line.at(np.array([self.period, self.period + 1]))
        cut = int(line.at(line.deliveries[due])) if due >= 0 else first
        self._sell(first, cut)
        self._stock = self._stock + self._placed(due)
        self._sell(cut, after)
        self.period += 1
        pieces = slice(first, after)
        _, slot_starts = np.unique(line.slots[pieces], return_index=True)
        sold = self._before[:, pieces].clip(0) - self._after[:, pieces].clip(0)
        ran_out = np.logical_or.reduceat(self._after[:, pieces] <= _EMPTY, slot_starts, axis=1)
        return np.add.reduceat(sold, slot_starts, axis=1), ran_out

    def _sell(self, first: int, after: int) -> None:
        """Sell through a run of the timeline's pieces that has no delivery inside it."""
        wanted = self._line.sold[first : after + 1] - self._line.sold[first]
        stock = self._stock[:, None] - wanted
        self._before[:, first:after] = stock[:, :-1]
        self._after[:, first:after] = stock[:, 1:]
        self._stock = stock[:, -1].clip(0)

    def outcome(self) -> Outcome:
        """Let the remaining periods pass, and return each rule's costs and service."""
        while self.period < self._periods:
            self.trade()
        line = self._line
        prices = self._terms.costs()
        in_stock, held = line.shelf(self._before, self._after)
        lost = self._before.clip(max=0) - self._after.clip(max=0)
        rates = prices["holding_cost"] * held + prices["shortage_cost"] * lost / np.diff(line.times)
        known = line.time_known()
        return Outcome(line.by_order(rates), line.by_order(in_stock), line.by_order(held), known)
