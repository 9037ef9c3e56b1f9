"""The forecast's steps, in order. The module of each step has its thresholds and their reasons."""

from dataclasses import dataclass, replace

import numpy as np

from basestock.checks import Array

from ..demand.pattern import daily_shares
from ..demand.table import DemandTable, by_period
from ..demand.totals import ROUNDS, period_totals
from . import season
from .closures import find_closures, without_closures
from .discontinued import Discontinued, find_discontinued
from .launches import since_launch
from .outliers import Outliers, find_outliers
from .smoothing import SLOW_DECAY, FittedValues, baselines, decay_weights, demand_probabilities


@dataclass(frozen=True, eq=False)
class LargeOrders:
    """Demand of two kinds: each period has one of the past `totals`, or else is ordinary."""

    chance: float  # of a large order in a period
    totals: Array
    ordinary: "Forecast"


@dataclass(frozen=True, eq=False)
class Forecast:
    """One product's coming demand. The means and the dispersion include any large orders."""

    means: Array  # of the order's period and those after it, until they repeat
    dispersion: float  # a period's variance over its mean
    season: float  # the share by which the time of year has raised the first mean
    shares: Array  # of a period's demand, by day
    large_orders: LargeOrders | None = None

    def means_over(self, periods: int) -> Array:
        """The means of so many periods, starting with the order's."""
        return self.means[np.arange(periods) % len(self.means)]


@dataclass(frozen=True, eq=False)
class Fit:
    """What was learnt from a table of sales. Each array has a row for each product."""

    period: str
    sold: Array  # in each period, outliers included
    seen: Array  # the share of each period that is known
    outliers: Outliers
    demand_probability: Array
    shares: Array  # of a period's demand, by day
    fitted: FittedValues
    factors: Array  # of the season, in the past periods and a cycle of coming ones
    order_period: int  # the column of `factors` that the order is for
    discontinued: Discontinued  # from the order's period on
    closures: list[range]  # the slots in which the whole shop was closed
    doubtful_closures: list[range]  # those in which it may have been; their zeros count

    def with_large_orders(self) -> list[int]:
        """The products whose large orders are expected to go on."""
        go_on = self.outliers.regular.any(axis=1) & ~self.discontinued.is_off_sale[:, 0]
        return np.flatnonzero(go_on).tolist()


def fit_sales(table: DemandTable) -> Fit:
    """Learn each product's season, baseline and pattern."""
    calendar = table.calendar
    table = table.with_first_zeros()
    closures, doubtful_closures = find_closures(table)
    table = since_launch(without_closures(table, closures))
    sold = by_period(np.nan_to_num(table.sold), calendar)
    periods = sold.shape[1]
    outliers = find_outliers(sold, calendar.period)
    is_ordinary = ~outliers.found
    demand_probability = demand_probabilities(sold, by_period(~np.isnan(table.sold), calendar) > 0)
    weights = decay_weights(demand_probability, periods)

    # A few sales do not show a pattern, so one more is imagined, spread evenly.
    one_sale = (sold * is_ordinary).sum(axis=1) / (table.sold > 0).sum(axis=1).clip(1)
    shares = daily_shares(table, (weights * is_ordinary)[:, : calendar.periods], prior=one_sale)
    totals = period_totals(table, shares)

    cycle = season.cycle(calendar.period)
    # The order's period, or one just like it:
    first = calendar.periods + calendar.periods_to_order % cycle
    capped = outliers.high * totals.seen

    def fit_once(demand: Array, censoring_variance: Array) -> tuple[FittedValues, Array]:
        # The season learns from a shop-wide outlier, but the baseline learns from none.
        demand = np.where(is_ordinary | outliers.shop_wide, demand, capped)
        factors = season.factors(demand, totals.seen, calendar.period, first + cycle)
        demand = np.where(outliers.shop_wide, capped * factors[:, :periods].clip(1), demand)
        exposure = totals.seen * factors[:, :periods]
        baseline = baselines(demand, exposure, totals.seen, demand_probability)
        variance = censoring_variance * is_ordinary
        return FittedValues(demand, variance, exposure, baseline, weights), factors

    fitted, factors = fit_once(totals.sold, np.zeros_like(sold))
    for _ in range(ROUNDS if totals.censored.any() else 0):
        expected = np.nan_to_num(fitted.baselines) * factors[:, :periods]
        fitted, factors = fit_once(*totals.uncensored(expected, fitted.dispersion(0)))
    discontinued = find_discontinued(table, sold, np.arange(first, first + cycle))
    return Fit(
        period=calendar.period,
        sold=sold,
        seen=totals.seen,
        outliers=outliers,
        demand_probability=demand_probability,
        shares=shares,
        fitted=fitted,
        factors=factors,
        order_period=first,
        discontinued=discontinued,
        closures=closures,
        doubtful_closures=doubtful_closures,
    )


def forecasts(fit: Fit, lead_times: dict[int, float]) -> dict[int, Forecast]:
    """Forecast the products in `lead_times`, which maps a row to its lead time in periods."""
    coming = fit.factors[:, fit.order_period :]
    means = np.nan_to_num(fit.fitted.baselines[:, -1:]) * coming * ~fit.discontinued.is_off_sale
    rises = np.zeros(len(means)) if fit.period == "day" else coming[:, 0] - 1
    found = {}
    for lead_time in set(lead_times.values()):
        rows = [row for row, lead_periods in lead_times.items() if lead_periods == lead_time]
        dispersions = fit.fitted.of(rows).dispersion(lead_time).tolist()
        for row, dispersion in zip(rows, dispersions, strict=True):
            found[row] = Forecast(means[row], dispersion, float(rises[row]), fit.shares[row])
    for row in found.keys() & fit.with_large_orders():
        found[row] = _with_large_orders(found[row], fit, row)
    return found


def _with_large_orders(ordinary: Forecast, fit: Fit, row: int) -> Forecast:
    """Add back a product's recurring large orders, which its baseline leaves out."""
    is_large = fit.outliers.regular[row]
    (weights,) = decay_weights(fit.demand_probability[[row]], len(is_large), SLOW_DECAY)
    weights = weights * (fit.fitted.exposure[row] > 0)
    chance = float(weights @ is_large / weights.sum())
    totals = fit.sold[row, is_large]
    means = (1 - chance) * ordinary.means + chance * totals.mean()
    ordinary_square = ordinary.means[0] * (ordinary.means[0] + ordinary.dispersion)
    mean_square = (1 - chance) * ordinary_square + chance * np.mean(totals**2)
    dispersion = float(mean_square / means[0] - means[0]) if means[0] else ordinary.dispersion
    large_orders = LargeOrders(chance, totals, ordinary)
    return replace(ordinary, means=means, dispersion=dispersion, large_orders=large_orders)
