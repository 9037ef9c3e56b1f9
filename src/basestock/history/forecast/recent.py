"""The forecast's steps, in order. docs/forecast.md has them in one table, with their reasons."""

from dataclasses import dataclass

import numpy as np

from ...checks import Array
from ..demand.pattern import daily_shares
from ..demand.table import DemandTable, by_period
from ..demand.totals import ROUNDS, period_totals
from . import season
from .launches import since_launch
from .smoothing import Record, fading, levels
from .spikes import find_spikes


@dataclass(frozen=True, eq=False)
class Forecast:
    means: Array  # of the order's period and those after it, until they repeat
    dispersion: float  # a period's variance over its mean
    season: float  # the share by which the time of year has raised the first mean
    shares: Array  # of a period's demand, by day


def forecasts(table: DemandTable, lead_times: dict[int, float]) -> dict[int, Forecast]:
    """For the products that have a lead time. The table's others only add to the season."""
    table = since_launch(table)
    calendar = table.calendar
    sold = by_period(np.nan_to_num(table.sold), calendar)
    periods = sold.shape[1]
    spikes, high = find_spikes(sold, calendar.period)

    # A slow mover says little in most periods, so its memory is counted in periods that sold.
    known = np.count_nonzero(by_period(~np.isnan(table.sold), calendar), axis=1)
    pace = np.count_nonzero(sold, axis=1).clip(1) / known.clip(1)
    weights = fading(pace, periods)

    # A few sales do not show a pattern, so one more is imagined, spread evenly.
    one_sale = (sold * ~spikes).sum(axis=1) / (table.sold > 0).sum(axis=1).clip(1)
    shares = daily_shares(table, (weights * ~spikes)[:, : calendar.periods], prior=one_sale)
    totals = period_totals(table, shares)

    cycle = season.cycle(calendar.period)
    first = calendar.periods + calendar.wait % cycle  # the order's period, or one just like it

    def fitted(demand: Array, doubt: Array) -> tuple[Record, Array]:
        demand = np.where(spikes, high * totals.seen, demand)
        factors = season.factors(demand, totals.seen, calendar.period, first + cycle)
        exposure = totals.seen * factors[:, :periods]
        level = levels(demand, exposure, pace)
        return Record(demand, doubt * ~spikes, exposure, level, weights), factors

    record, factors = fitted(totals.sold, np.zeros_like(sold))
    for _ in range(ROUNDS if totals.bounded.any() else 0):
        expected = np.nan_to_num(record.levels) * factors[:, :periods]
        record, factors = fitted(*totals.raised(expected, record.dispersion(0)))

    means = np.nan_to_num(record.levels[:, -1:]) * factors[:, first:]
    rises = np.zeros(len(sold)) if calendar.period == "day" else factors[:, first] - 1
    found = {}
    for lead_time in set(lead_times.values()):
        rows = [row for row, wait in lead_times.items() if wait == lead_time]
        dispersions = record.of(rows).dispersion(lead_time).tolist()
        for row, dispersion in zip(rows, dispersions, strict=True):
            found[row] = Forecast(means[row], dispersion, float(rises[row]), shares[row])
    return found
