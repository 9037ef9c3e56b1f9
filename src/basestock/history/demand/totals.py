"""Each period's sales, when some of its days may be unknown or sold out."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ...checks import Array
from .pattern import slot_shares
from .table import DemandTable, as_whole, by_period

LEAST_SEEN = 0.5  # of a period, for it to stand for a whole one
ROUNDS = 3  # of raising the lower bounds and estimating again


@dataclass(frozen=True, eq=False)
class Totals:
    """Products by periods. A last period that is not over is one that was partly seen."""

    sold: Array  # on the days that are known
    seen: Array  # those days' usual share of the period's demand
    bounded: Array  # the part of `sold` that is from days that sold out
    bounded_share: Array  # the part of `seen` that those days are
    in_whole_units: Array  # by product

    def raised(self, expected: Array, dispersion: Array) -> tuple[Array, Array]:
        """The demand on the known days, and its variance, given that some of them sold out.

        A whole period's demand is taken as gamma, with this mean and variance over mean.
        """
        cells = np.nonzero(self.bounded)
        products, _ = cells
        bound = self.bounded[cells]
        scale = np.maximum(dispersion[products], 1e-6 * bound)
        mean = np.maximum(expected[cells] * self.bounded_share[cells], 1e-6 * bound)
        shape = mean / scale
        least = (bound - 0.5 * self.in_whole_units[products]).clip(0)  # what rounds to the bound
        tails = special.gammaincc(shape + np.arange(3)[:, None], least / scale)
        far = tails[0] < 1e-200  # out there, the excess is exponential
        tails[:, far] = 1
        given = np.where(far, least + scale, mean * tails[1] / tails[0])
        squared = mean * (mean + scale) * tails[2] / tails[0]
        demand = self.sold.copy()
        demand[cells] += (given - bound).clip(0)
        variance = np.zeros_like(demand)
        variance[cells] = np.where(far, scale**2, squared - given**2).clip(0)
        return demand, variance


def period_totals(table: DemandTable, shares: Array) -> Totals:
    """`shares` are each product's, by day."""
    calendar = table.calendar
    known = ~np.isnan(table.sold)
    sold = np.where(known, table.sold, 0)
    usual = slot_shares(table, shares)
    seen = by_period(usual * known, calendar)
    seen[:, : calendar.periods][~np.isnan(table.totals)] = 1
    sums = as_whole(by_period(sold, calendar))
    return Totals(
        sold=sums,
        seen=seen,
        bounded=by_period(sold * table.sold_out, calendar),
        bounded_share=by_period(usual * table.sold_out, calendar),
        in_whole_units=(sums == sums.round()).all(axis=1),
    )


def whole_periods(table: DemandTable, shares: Array) -> Array:
    """The demand of each complete period, as if all were alike; NaN where too little was seen."""
    has_days = by_period(~np.isnan(table.sold), table.calendar) > 0
    is_partial = np.isnan(table.totals) & has_days[:, : table.calendar.periods]
    if not (is_partial.any() or table.sold_out.any()):
        return table.totals
    totals = period_totals(table, shares)
    demand = totals.sold
    doubt = np.zeros_like(demand)
    exposure = totals.seen.sum(axis=1, keepdims=True).clip(1e-9)
    for _ in range(ROUNDS):
        mean = demand.sum(axis=1, keepdims=True) / exposure
        squares = ((demand - mean * totals.seen) ** 2 + doubt).sum(axis=1)
        dispersion = squares / demand.sum(axis=1).clip(1e-300)
        dispersion = np.maximum(dispersion, totals.in_whole_units)  # sold-out days look too alike
        demand, doubt = totals.raised(np.broadcast_to(mean, demand.shape), dispersion)
    enough = totals.seen >= LEAST_SEEN
    scaled = np.divide(demand, totals.seen, out=np.full_like(demand, np.nan), where=enough)
    scaled[totals.in_whole_units] = scaled[totals.in_whole_units].round()
    return scaled[:, : table.calendar.periods]
