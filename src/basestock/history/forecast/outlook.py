"""What an order is planned on: the whole past, or a forecast."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ...checks import Array
from ..demand.cases import case_sizes
from ..demand.pattern import daily_shares
from ..demand.table import DemandTable
from ..demand.totals import whole_periods
from .recent import Forecast, forecasts


@dataclass(frozen=True, eq=False)
class Outlook:
    """One product's. Without a forecast, each of its `totals` is equally likely to recur."""

    totals: Array  # of the periods that are known
    shares: Array  # of a period's demand, by day
    case: int  # all sales are multiples of it
    forecast: Forecast | None = None

    def means(self, periods: int) -> Array:
        """The mean demand of the order's period, and of those after it."""
        if self.forecast is None:
            return np.full(periods, self.totals.mean())
        return self.forecast.means[np.arange(periods) % len(self.forecast.means)]


def whole_past(table: DemandTable, products: Iterable[int]) -> dict[int, Outlook]:
    shares = daily_shares(table)
    totals = whole_periods(table, shares)
    known = ~np.isnan(totals)
    cases = case_sizes(table).tolist()
    return {i: Outlook(totals[i, known[i]], shares[i], cases[i]) for i in products}


def with_forecasts(
    outlooks: dict[int, Outlook], table: DemandTable, lead_times: dict[int, float]
) -> dict[int, Outlook]:
    """The lead times, in periods, say how far ahead the forecast's errors matter."""
    found = forecasts(table, lead_times)
    return {
        i: replace(outlook, shares=found[i].shares, forecast=found[i])
        for i, outlook in outlooks.items()
    }
