"""Signs that a history is not the independent, identical periods that the model assumes."""

import numpy as np
from scipy import stats

from .periods import History

FEW_PERIODS = 20
_SIGNIFICANT = 0.01
_NOTICEABLE = 0.1  # a long history makes even a negligible correlation significant


def cautions(history: History) -> list[str]:
    totals, found = history.totals, []
    size = len(totals)
    if size < FEW_PERIODS:
        found.append(
            f"only {size} periods: too few to know how high demand can go "
            f"({FEW_PERIODS} or more are better)"
        )
    if 2 * history.closed_days > len(history.sales):
        found.append("most days were taken as closed; check the file for a mistyped date")
    if size < 6 or np.ptp(totals) == 0:
        return found
    ranks, time = stats.rankdata(totals), np.arange(size)
    trend = stats.linregress(time, ranks)
    if trend.pvalue < _SIGNIFICANT and abs(trend.rvalue) > _NOTICEABLE:
        before, after = (half.mean() for half in np.array_split(totals, 2))
        found.append(
            f"sales have {'an upward' if trend.slope > 0 else 'a downward'} trend, from a mean of "
            f"{before:.4g} in the first half to {after:.4g} in the second; the model assumes "
            "identical periods, so consider using recent ones only"
        )
    residuals = ranks - trend.intercept - trend.slope * time
    for lag in (1, 7) if history.period == "day" else (1,):
        correlation = residuals[lag:] @ residuals[:-lag] / max(residuals @ residuals, 1e-9)
        if abs(correlation) > max(stats.norm.isf(_SIGNIFICANT / 2) / np.sqrt(size), _NOTICEABLE):
            found.append(
                f"autocorrelation of {correlation:.2f} between periods {lag} apart; the model "
                "assumes independent periods, so it misjudges runs of high or low sales"
            )
    return found
