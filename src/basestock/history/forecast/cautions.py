"""Signs that a history does not suit what is done with it."""

import math
from datetime import timedelta

import numpy as np
from scipy import special

from ...checks import Array
from ...tables import amount, brief, counted
from ..caution import Caution
from ..demand.table import DemandTable, by_period
from ..reading.time.calendar import day_of
from .launches import last_sale_if_stopped
from .outlook import Outlook
from .spikes import FAR, find_spikes

FEW_PERIODS = 20
_FEWEST_TO_TEST = 6
_ABSURD = 10  # times a high period; without a forecast, a lesser spike is just part of the past
_SIGNIFICANT = 0.01
_NOTICEABLE = 0.1  # a long history makes even a negligible correlation significant


def cautions(history: DemandTable, outlook: Outlook, closed_slots: int) -> list[str]:
    """About the one product in `history`."""
    totals = outlook.totals
    found: list[str] = []
    if len(totals) < FEW_PERIODS:
        why = f"too few to know how high demand can go ({FEW_PERIODS} or more are better)"
        size = counted(len(totals), "period")
        found.append(Caution(f"only {size}: {why}", f"the periods are {why}"))
    if 2 * closed_slots > history.calendar.starts[-1]:
        found.append(Caution("most days were taken as closed; check the file for a mistyped date"))
    found += _spikes(history, bool(outlook.forecast))
    if outlook.forecast and (last := last_sale_if_stopped(history.sold[0])) is not None:
        since = f"no sales since {history.calendar.name_of(last)}"
        remedy = "if a product is off sale, do not order it"
        found.append(Caution(f"{since}; {remedy}", f"sales have stopped; {remedy}", since))
    if not outlook.forecast and len(totals) >= _FEWEST_TO_TEST and np.ptp(totals) > 0:
        found += _not_alike(totals, lags=(1, 7) if history.calendar.period == "day" else (1,))
    return found


def cautions_about_file(table: DemandTable) -> list[str]:
    """For a forecast: a table whose last periods are still to come has zeros for all products."""
    calendar = table.calendar
    is_known = ~np.isnan(table.sold).all(axis=0)
    last = last_sale_if_stopped(np.where(is_known, np.nansum(table.sold, axis=0), np.nan))
    if last is None:
        return []
    remedy = "leave them out"
    if calendar.slot_days is not None:
        end = day_of(calendar.slot_days[last])
        if calendar.starts[1] == 1 and (following := calendar.first_day(last + 1)):
            end = following - timedelta(1)
        remedy = f"give --end {end}"
    elif calendar.period != "row":
        remedy += ", since --end needs dates"
    return [
        f"nothing at all has sold since {calendar.name_of(last)}, and the forecast follows those "
        f"zeros; if they are periods still to come, {remedy}"
    ]


def _spikes(history: DemandTable, is_forecast: bool) -> list[str]:
    calendar = history.calendar
    sold = np.nan_to_num(history.sold)
    totals = by_period(sold, calendar)
    spikes, high = find_spikes(totals, calendar.period, FAR if is_forecast else _ABSURD)
    if not spikes.any():
        return []
    edges = np.append(calendar.starts, calendar.slots)
    named = []
    for period in np.flatnonzero(spikes[0])[::-1]:
        busiest = edges[period] + sold[0, edges[period] : edges[period + 1]].argmax()
        named.append(f"{amount(totals[0, period])} ({calendar.name_of(busiest)})")
    effect = "the forecast counts a spike as a high period and no more"
    if not is_forecast:
        effect = "the plan expects a spike again, so mend or --skip a mistake"
    text = (
        f"sales of {brief(named, 3)} are far above a high {calendar.unit}'s {amount(high.item())}; "
        f"{effect}"
    )
    return [Caution(text, f"sales have spikes; {effect}", named[0])]


def _not_alike(totals: Array, lags: tuple[int, ...]) -> list[str]:
    """Rank correlations with time, and with earlier periods."""
    size = len(totals)
    found: list[str] = []
    in_order = np.sort(totals)  # ranks about their mean; SciPy's rankdata is ten times slower
    ranks = (in_order.searchsorted(totals) + in_order.searchsorted(totals, "right") - size) / 2
    time = np.arange(size) - (size - 1) / 2
    slope = ranks @ time / (time @ time)
    trend = slope * math.sqrt(time @ time / (ranks @ ranks))
    critical = special.stdtrit(size - 2, 1 - _SIGNIFICANT / 2)  # Student's t, for a correlation
    if abs(trend) > max(critical / math.sqrt(size - 2 + critical**2), _NOTICEABLE):
        before, after = (amount(half.mean(), 4) for half in np.array_split(totals, 2))
        remedy = "the model assumes identical periods, so give --forecast to follow recent ones"
        text = (
            f"sales have {'an upward' if slope > 0 else 'a downward'} trend, from a mean of "
            f"{before} in the first half to {after} in the second; {remedy}"
        )
        found.append(Caution(text, f"sales have a trend; {remedy}"))
    residuals = ranks - slope * time
    least = max(special.ndtri(1 - _SIGNIFICANT / 2) / math.sqrt(size), _NOTICEABLE)
    for lag in lags:
        correlation = residuals[lag:] @ residuals[:-lag] / max(float(residuals @ residuals), 1e-9)
        if abs(correlation) > least:
            why = (
                f"between periods {lag} apart; the model assumes independent periods, so it "
                "misjudges runs of high or low sales, which --forecast follows"
            )
            text = f"autocorrelation of {correlation:.2f} {why}"
            found.append(Caution(text, f"autocorrelation {why}"))
    return found
