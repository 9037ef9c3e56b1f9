"""Signs that a history does not suit what is done with it."""

import math
from datetime import timedelta

import numpy as np
from scipy import special

from ...checks import Array
from ...tables import amount, brief, counted
from ..caution import Caution
from ..demand.sums import sums_of_neighbours
from ..demand.table import DemandTable, by_period
from ..reading.time.calendar import day_of
from .outlook import Outlook
from .recent import Fit
from .season import has_yearly_season
from .spikes import MEND_OR_SKIP, Spikes, find_spikes
from .stops import last_sale_of_all

FEW_PERIODS = 20
_FEWEST_TO_TEST = 6
_ABSURD = 10  # times a high period; without a forecast, a lesser spike is just part of the past
_SPIKE_MEMORY = {"day": 28, "week": 26, "month": 6, "row": 26}  # periods
_SIGNIFICANT = 0.01
_NOTICEABLE = 0.1  # a long history makes even a negligible correlation significant


def cautions(
    table: DemandTable, outlooks: dict[int, Outlook], fit: Fit | None
) -> dict[int, list[str]]:
    """The warnings about each product in `outlooks`. `fit` is None without a forecast."""
    calendar = table.calendar
    about_file = _about_file(table) if fit else []
    sold = by_period(np.nan_to_num(table.sold), calendar)
    rows = list(outlooks)
    sums = {rows[n] for n in sums_of_neighbours(sold[rows])}
    about_lengths = _about_lengths(outlooks, fit, calendar.periods)
    spikes = fit.spikes if fit else find_spikes(sold, calendar.period, _ABSURD)
    is_reported = _still_count(spikes, calendar.period) if fit else spikes.found
    by_product = {}
    for row, outlook in outlooks.items():
        totals = outlook.totals
        found = by_product[row] = list(about_file)
        if row in sums:
            what = "the sum of the products beside it in every period"
            found.append(
                Caution(f"its sales are {what}; if it is a total, leave it out with --where")
            )
        found += about_lengths.get(row, [])
        if is_reported[row].any():
            found.append(_about_spikes(table, row, is_reported[row], spikes, bool(fit)))
        if not fit and len(totals) >= _FEWEST_TO_TEST and np.ptp(totals) > 0:
            found += _not_alike(totals, lags=(1, 7) if calendar.period == "day" else (1,))
    return by_product


def _about_lengths(
    outlooks: dict[int, Outlook], fit: Fit | None, periods: int
) -> dict[int, list[str]]:
    """Warn of each short history, or once for all if none is long."""
    if fit:  # which goes by the launch, and not by the first row
        since_launch = np.count_nonzero(fit.record.exposure[:, :periods], axis=1).clip(1)
        lengths = {row: int(since_launch[row]) for row in outlooks}
    else:
        lengths = {row: len(outlook.totals) for row, outlook in outlooks.items()}
    why = f"too few to know how high demand can go ({FEW_PERIODS} or more are better)"
    longest = max(lengths.values())
    if longest < FEW_PERIODS:
        return {row: [f"only {counted(longest, 'period')}: {why}"] for row in outlooks}
    return {
        row: [Caution(f"only {counted(length, 'period')}: {why}", f"the periods are {why}")]
        for row, length in lengths.items()
        if length < FEW_PERIODS
    }


def _still_count(spikes: Spikes, period: str) -> Array:
    """The spikes that are recent enough for their capping to move a forecast."""
    periods = spikes.found.shape[1]
    is_recent = np.arange(periods) >= periods - _SPIKE_MEMORY[period]
    # Large orders and a shop-wide season have warnings of their own.
    is_seasonal = spikes.shop_wide & has_yearly_season(period, periods)
    return spikes.found & is_recent & ~spikes.regular & ~is_seasonal


def _about_file(table: DemandTable) -> list[str]:
    """Warn if all products end in zeros, as when a table has months that are still to come."""
    calendar = table.calendar
    last = last_sale_of_all(table)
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


def _about_spikes(
    table: DemandTable, row: int, is_reported: Array, spikes: Spikes, is_forecast: bool
) -> str:
    history = table.of(row)
    calendar = history.calendar
    named = []
    for period in np.flatnonzero(is_reported)[::-1] - table.opening[row]:
        slots = calendar.slots_of(period)
        sold = np.nan_to_num(history.sold[0, slots])
        named.append(f"{amount(sold.sum())} ({calendar.name_of(slots.start + sold.argmax())})")
    effect = "the forecast counts a spike as a high period and no more"
    if not is_forecast:
        effect = f"the plan expects a spike again, so {MEND_OR_SKIP}"
    high = amount(spikes.high[row, 0])
    text = f"sales of {brief(named, 3)} are far above a high {calendar.unit}'s {high}; {effect}"
    if spikes.shop_wide[row, is_reported].all():
        return Caution(text, f"sales have a shop-wide spike; {effect}", named[0], is_shared=True)
    return Caution(text, f"sales have spikes; {effect}", named[0])


def _not_alike(totals: Array, lags: tuple[int, ...]) -> list[str]:
    """Warn of a trend or of autocorrelation, which a plan without a forecast assumes away."""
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
