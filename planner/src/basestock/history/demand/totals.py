"""Each period's sales, when some of its days may be unknown or sold out."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from basestock.checks import Array

from .pattern import slot_shares
from .table import DemandTable, as_whole, by_period

LEAST_SEEN = 0.5  # of a period, for it to stand for a whole one
ROUNDS = 5  # of uncensoring the sales and estimating again


@dataclass(frozen=True, eq=False)
class Totals:
    """Sales by product and period, with the share of each period that is known."""

    sold: Array  # on the days that are known
    seen: Array  # those days' usual share of the period's demand
    censored: Array  # the part of `sold` that is from days that sold out
    censored_share: Array  # the part of `seen` that those days are
    in_whole_units: Array  # by product

    def uncensored(self, expected: Array, dispersion: Array) -> tuple[Array, Array]:
        """Estimate the demand on the known days, and its variance, where the shelf sold out.

        A whole period's demand is taken as negative binomial, with the `expected` mean and this
        `dispersion`, or variance over mean. Sales on a day that sold out are censored.
        """
        cells = np.nonzero(self.censored)
        products, _ = cells
        bound = self.censored[cells]
        spread = np.maximum(dispersion[products], 1e-6 * bound)
        unit = np.where(self.in_whole_units[products], 1, spread / 2)  # fractions have no own
        mean = np.maximum(expected[cells] * self.censored_share[cells], 1e-6 * bound)
        given, variance = _at_least(bound / unit, mean / unit, spread / unit)
        demand = self.sold.copy()
        demand[cells] += (given * unit - bound).clip(0)
        censoring_variance = np.zeros_like(demand)
        censoring_variance[cells] = variance * unit**2
        return demand, censoring_variance


def _at_least(bound: Array, mean: Array, dispersion: Array) -> tuple[Array, Array]:
    """The mean and variance of a negative binomial, given that it reaches the bound."""
    extra = np.maximum(dispersion - 1, 1e-3)  # days that sold out look more alike than they were
    # Weighing the probabilities by k, and by k (k − 1), gives those of two of its relatives.
    shifts = np.arange(3)[:, None]
    least = bound - shifts
    tails = special.betainc(least.clip(1e-9), mean / extra + shifts, extra / (1 + extra))
    tails[least <= 0] = 1
    far = tails[0] < 1e-200  # out there, the excess is geometric
    tails[:, far] = 1
    given = mean * tails[1] / tails[0]
    squared = mean * (mean + extra) * tails[2] / tails[0] + given
    variance = np.where(far, extra * (1 + extra), squared - given**2)
    return np.where(far, bound + extra, given), variance.clip(0)


def period_totals(table: DemandTable, shares: Array) -> Totals:
    """Add up each period's known days. `shares` has each product's usual share by day."""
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
        censored=by_period(sold * table.sold_out, calendar),
        censored_share=by_period(usual * table.sold_out, calendar),
        in_whole_units=(sums == sums.round()).all(axis=1),
    )


def whole_periods(table: DemandTable, shares: Array) -> Array:
    """Estimate the demand of each complete period, for a plan without a forecast.

    A period with unknown days is scaled up, and one that sold out is uncensored. It is NaN if under
    half of it is known.
    """
    has_days = by_period(~np.isnan(table.sold), table.calendar) > 0
    is_partial = np.isnan(table.totals) & has_days[:, : table.calendar.periods]
    if not (is_partial.any() or table.sold_out.any()):
        return table.totals
    totals = period_totals(table, shares)
    demand = totals.sold
    censoring_variance = np.zeros_like(demand)
    exposure = totals.seen.sum(axis=1, keepdims=True).clip(1e-9)
    for _ in range(ROUNDS):
        mean = demand.sum(axis=1, keepdims=True) / exposure
        squares = ((demand - mean * totals.seen) ** 2 + censoring_variance).sum(axis=1)
        dispersion = squares / demand.sum(axis=1).clip(1e-300)
        demand, censoring_variance = totals.uncensored(
            np.broadcast_to(mean, demand.shape), dispersion
        )
    enough = totals.seen >= LEAST_SEEN
    scaled = np.divide(demand, totals.seen, out=np.full_like(demand, np.nan), where=enough)
    scaled[totals.in_whole_units] = scaled[totals.in_whole_units].round()
    return scaled[:, : table.calendar.periods]
