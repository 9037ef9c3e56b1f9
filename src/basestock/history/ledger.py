"""What orders would have cost on the sales that really followed."""

import math
from dataclasses import dataclass

import numpy as np

from ..checks import Array
from .fit import Fit, in_packs

_SLICES = 64  # of a period that has no days, along a given pattern
_OWED = 1e-9  # of the period's sales: any less is rounding, not a backlog


@dataclass(frozen=True)
class Outcome:
    """Each array has a row for each rule, and a column for each order."""

    costs: Array
    time_in_stock: Array
    on_hand: Array
    times: Array  # and, for each rule, the stock at these times:
    stock: Array


class Ledger:
    """The sales from period `start` on, even within a day, cut at each day and each delivery."""

    def __init__(self, fit: Fit, start: int) -> None:
        history, self._fit = fit.history, fit
        starts, sales = (
            history.starts[start:] - history.starts[start],
            history.sales[history.starts[start] :],
        )
        periods, lead_time = len(starts) - 1, fit.model.lead_time
        if len(sales) == periods and fit.terms.pattern is not None:
            shares = np.diff(fit.model.g(np.linspace(0, 1, _SLICES + 1)[1:]), prepend=0)
            starts, sales = starts * _SLICES, np.outer(sales, shares).ravel()
        days = np.interp(np.arange(len(sales) + 1), starts, np.arange(periods + 1))
        sold = np.append(0, sales.cumsum())
        self.orders = max(periods - math.ceil(lead_time), 0)
        deliveries = lead_time + np.arange(self.orders + 1)
        times = np.union1d(days[(days > deliveries[0]) & (days < deliveries[-1])], deliveries)
        self._times, self._firsts = times, np.searchsorted(times, deliveries[:-1])
        self._owner = np.searchsorted(deliveries, times[:-1], side="right") - 1
        self._sold, self._sold_before = np.interp(times, days, sold), sold[starts]

    def follow(self, points: Array, levels: Array) -> Outcome:
        """From no stock, order up to each level whenever the stock is at or below its point."""
        fit, model = self._fit, self._fit.model
        bought, total = np.zeros(levels.shape), np.zeros(len(levels))
        for j in range(self.orders):
            stock = total - self._sold_before[j]
            wanted = (stock <= points[:, j] + _OWED) & (levels[:, j] > stock + _OWED)
            bought[:, j] = in_packs(np.where(wanted, levels[:, j] - stock, 0), fit.terms.pack_size)
            total += bought[:, j]
        delivered = bought.cumsum(axis=1)[:, self._owner]
        before, after = delivered - self._sold[:-1], delivered - self._sold[1:]
        covered = after >= -_OWED * (1 + self._sold[1:])
        in_stock = np.divide(
            before, before - after, out=1.0 * covered, where=~covered & (before > 0)
        )
        held = in_stock * (before.clip(0) + after.clip(0)) / 2
        owed = held - (before + after) / 2

        def by_order(values: Array) -> Array:
            return np.add.reduceat(values * np.diff(self._times), self._firsts, axis=1)

        costs = by_order(model.holding_cost * held + model.shortage_cost * owed)
        costs += (1 - model.discount) * model.purchase_cost * before[:, self._firsts]
        costs += fit.terms.order_cost * (bought > 0)
        times = np.column_stack([self._times[:-1], self._times[1:]]).ravel()
        stock = np.stack([before, after], axis=-1).reshape(len(levels), -1)
        return Outcome(costs, by_order(in_stock), by_order(held), times, stock)
