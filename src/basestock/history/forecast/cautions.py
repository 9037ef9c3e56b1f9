"""Signs that a history does not suit what is done with it."""

import math

import numpy as np
from scipy import special

from ...checks import Array
from ...tables import amount, counted
from ..caution import Caution
from ..demand.table import DemandTable
from .outlook import Outlook

FEW_PERIODS = 20
_FEWEST_TO_TEST = 6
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
    if not outlook.forecast and len(totals) >= _FEWEST_TO_TEST and np.ptp(totals) > 0:
        found += _not_alike(totals, lags=(1, 7) if history.calendar.period == "day" else (1,))
    return found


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
