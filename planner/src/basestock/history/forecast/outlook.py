"""What an order is planned on: the empirical distribution of past periods, or a forecast."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from basestock.checks import Array

from ..demand.cases import case_sizes
from ..demand.pattern import daily_shares
from ..demand.table import DemandTable
from ..demand.totals import whole_periods
from .fitting import Fit, Forecast, forecasts


@dataclass(frozen=True, eq=False)
class Outlook:
    """One product's coming demand. Without a forecast, each past total is equally likely."""

    totals: Array  # of the periods that are known
    shares: Array  # of a period's demand, by day
    case: int  # all sales are multiples of it
    forecast: Forecast | None = None

    def means(self, periods: int) -> Array:
        """Return the mean demand in each of so many periods, starting with the order's."""
        if self.forecast is None:
            return np.full(periods, self.totals.mean())
        return self.forecast.means_over(periods)


def empirical_outlooks(table: DemandTable, products: Iterable[int]) -> dict[int, Outlook]:
    """Return an outlook without a forecast for each of these rows of the table."""
    shares = daily_shares(table)
    totals = whole_periods(table, shares)
    known = ~np.isnan(totals)
    cases = case_sizes(table).tolist()
    return {i: Outlook(totals[i, known[i]], shares[i], cases[i]) for i in products}


def with_forecasts(
    outlooks: dict[int, Outlook], fit: Fit, lead_times: dict[int, float]
) -> dict[int, Outlook]:
    """Add a forecast to each outlook. Its spread depends on the lead time, given in periods."""
    found = forecasts(fit, lead_times)
    return {
        i: replace(outlook, shares=found[i].shares, forecast=found[i])
        for i, outlook in outlooks.items()
    }
