"""Signs that a history does not suit what is done with it.

Each public function returns the warnings by product, as a row of the table of sales.
"""

import math

import numpy as np
from scipy import special

from ...checks import Array
from ...tables import amount, brief
from ..caution import Caution
from ..demand.sums import sums_of_neighbours
from ..demand.table import DemandTable
from .outlook import Outlook
from .recent import Fit
from .season import has_yearly_season
from .spikes import MEND_OR_SKIP, Spikes, find_spikes

_FEWEST_TO_TEST = 6
_ABSURD = 10  # times a high period; without a forecast, a lesser spike is just part of the past
_SPIKE_MEMORY = {"day": 28, "week": 26, "month": 6, "row": 26}  # periods
_SIGNIFICANT = 0.01
_NOTICEABLE = 0.1  # a long history makes even a negligible correlation significant


def about_sums(sold: Array, rows: list[int], are_columns: bool) -> dict[int, list[str]]:
    """Warn of those of these products that only add up others. `sold` has the sales by period."""
    remedy = "list only the others in --column" if are_columns else "leave it out with --where"
    what = "the sum of the products beside it in every period"
    caution = Caution(f"its sales are {what}; if it is a total, {remedy}")
    return {rows[n]: [caution] for n in sums_of_neighbours(sold[rows])}


def about_spikes(
    table: DemandTable, sold: Array, rows: list[int], fit: Fit | None
) -> dict[int, list[str]]:
    """Warn of the spikes that move these products' orders. `fit` is None without a forecast."""
    period = table.calendar.period
    spikes = fit.spikes if fit else find_spikes(sold, period, _ABSURD)
    is_reported = _still_count(spikes, period) if fit else spikes.found
    reported = set(np.flatnonzero(is_reported.any(axis=1)).tolist())
    return {
        row: [_name_spikes(table, row, is_reported[row], spikes, bool(fit))]
        for row in reported.intersection(rows)
    }


def about_unlike_periods(outlooks: dict[int, Outlook], period: str) -> dict[int, list[str]]:
    """Warn where periods are not independent and identical, as a plan without a forecast needs."""
    lags = (1, 7) if period == "day" else (1,)
    return {
        row: _not_alike(outlook.totals, lags)
        for row, outlook in outlooks.items()
        if len(outlook.totals) >= _FEWEST_TO_TEST and np.ptp(outlook.totals) > 0
    }


def _still_count(spikes: Spikes, period: str) -> Array:
    """The spikes that are recent enough for their capping to move a forecast."""
    periods = spikes.found.shape[1]
    is_recent = np.arange(periods) >= periods - _SPIKE_MEMORY[period]
    # Large orders and a shop-wide season have warnings of their own.
    is_seasonal = spikes.shop_wide & has_yearly_season(period, periods)
    return spikes.found & is_recent & ~spikes.regular & ~is_seasonal


def _name_spikes(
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
