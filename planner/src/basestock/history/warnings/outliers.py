"""Warnings about outliers, which their texts call spikes, and about recurring large orders."""

import numpy as np

from basestock.checks import Array
from basestock.tables import amount, brief

from ..calendar import Calendar
from ..demand.table import DemandTable
from ..forecast.fitting import Fit
from ..forecast.outliers import ABSURD, Outliers, find_outliers
from ..forecast.season import has_yearly_season
from .warning import ByProduct, PlanWarning, Scope

# In periods. An older outlier hardly moves a forecast.
_OUTLIER_MEMORY = {"day": 28, "week": 26, "month": 6, "row": 26}
_MEND_OR_SKIP = "mend a mistake, or --skip it in a run for this product alone"


def warnings_about_outliers(
    table: DemandTable, sold: Array, rows: list[int], fit: Fit | None
) -> ByProduct:
    """Warn of the outliers that move these orders. `fit` is None without a forecast."""
    period = table.calendar.period
    outliers = fit.outliers if fit else find_outliers(sold, period, ABSURD)
    is_reported = _still_count(outliers, period) if fit else outliers.found
    reported = set(np.flatnonzero(is_reported.any(axis=1)).tolist())
    return {
        row: [_name_outliers(table, row, is_reported[row], outliers, bool(fit))]
        for row in reported.intersection(rows)
    }


def _still_count(outliers: Outliers, period: str) -> Array:
    """The outliers that are recent enough for their capping to move a forecast."""
    periods = outliers.found.shape[1]
    is_recent = np.arange(periods) >= periods - _OUTLIER_MEMORY[period]
    # Large orders and a shop-wide season have warnings of their own.
    is_seasonal = outliers.shop_wide & has_yearly_season(period, periods)
    return outliers.found & is_recent & ~outliers.regular & ~is_seasonal


def _name_outliers(
    table: DemandTable, row: int, is_reported: Array, outliers: Outliers, is_forecast: bool
) -> PlanWarning:
    history = table.of(row)
    calendar = history.calendar
    named = []
    for period in np.flatnonzero(is_reported)[::-1] - table.opening[row]:
        slots = calendar.slots_of(period)
        sold = np.nan_to_num(history.sold[0, slots])
        named.append(f"{amount(sold.sum())} ({calendar.name_of(slots.start + sold.argmax())})")
    effect = "the forecast counts a spike as a high period and no more"
    if not is_forecast:
        effect = f"the plan expects a spike again, so {_MEND_OR_SKIP}"
    high = amount(outliers.high[row, 0])
    text = f"sales of {brief(named, 3)} are far above a high {calendar.unit}'s {high}; {effect}"
    if outliers.shop_wide[row, is_reported].all():
        return PlanWarning(Scope.SHARED, text, f"sales have a shop-wide spike; {effect}", named[0])
    return PlanWarning(Scope.PRODUCT, text, f"sales have spikes; {effect}", named[0])


def warnings_about_large_orders(fit: Fit, calendar: Calendar) -> ByProduct:
    """Say where recurring large orders lift the forecast above an ordinary period's sales."""
    found: ByProduct = {}
    for row in fit.with_large_orders():
        periods = np.flatnonzero(fit.outliers.regular[row])
        size = amount(fit.sold[row, periods].mean(), 3)
        latest = calendar.name_of(calendar.starts[periods[-1]])
        effect = f"the forecast expects more of them, so {_MEND_OR_SKIP}"
        text = f"{len(periods)} {calendar.unit}s had large orders of about {size}, last {latest}"
        found[row] = [
            PlanWarning(Scope.PRODUCT, f"{text}; {effect}", f"large orders recur; {effect}", text)
        ]
    return found
