"""Warnings of a trend, which no plan follows, and of autocorrelation, which a forecast does."""

import math

import numpy as np
from scipy import special

from basestock.checks import Array
from basestock.tables import amount

from ..calendar import Calendar
from ..forecast.arrays import ratio, total
from ..forecast.fitting import Fit
from ..forecast.outlook import Outlook
from .warning import ByProduct, PlanWarning, Scope

_STAGES = 3  # that the recent past is cut into, to see whether each sold more than the one before
_STAGE_LENGTHS = (4, 16)  # in periods: the shortest and the longest
_CLEAR_RISE = 1.2  # standard errors
_LEAST_GROWTH = 0.003  # per period; a slower rise is lost in the safety stock

# Without a forecast, rank correlations are tested:
_FEWEST_TO_TEST = 6  # periods
_SIGNIFICANT = 0.01
_NOTICEABLE = 0.1  # a long history makes even a negligible correlation significant


def warnings_about_rising_sales(fit: Fit, calendar: Calendar) -> ByProduct:
    """Warn where sales have risen twice in a row, and ahead of the forecasts both times.

    Up to 48 of the last periods are cut into thirds, and the growth must be 0.3% a period or more.
    """
    shortest, longest = _STAGE_LENGTHS
    lengths = (np.count_nonzero(fit.fitted.exposure, axis=1) // _STAGES).clip(max=longest)
    found: ByProduct = {}
    for length in np.unique(lengths[lengths >= shortest]).tolist():
        rows = np.flatnonzero(lengths == length)
        for row, growth in zip(rows.tolist(), _growth(fit, rows, length), strict=True):
            if growth >= _LEAST_GROWTH:
                effect = (
                    "the forecast has no trend, so expect less time in stock than stated, most of "
                    "all at a long lead time"
                )
                what = "sales have kept rising ahead of the forecasts"
                text = f"{what}, by about {growth:.1%} a {calendar.unit}; {effect}"
                found[row] = [PlanWarning(Scope.PRODUCT, text, f"{what}; {effect}")]
    return found


def _growth(fit: Fit, rows: Array, length: int) -> Array:
    """The growth per period over the last three stages of this length, or 0 if it is unclear."""
    fitted = fit.fitted
    recent = slice(-_STAGES * length, None)
    demand = fitted.demand[rows, recent]
    exposure = fitted.exposure[rows, recent]

    def by_stage(values: Array) -> Array:
        return values.reshape(len(rows), -1, length).sum(axis=2)

    volumes = by_stage(exposure)
    means = ratio(by_stage(demand), volumes)
    residuals = demand - means.repeat(length, axis=1) * exposure
    dispersion = ratio(total(residuals**2), total(demand))
    variances = dispersion * ratio(means, volumes)  # of each stage's mean
    is_clear = np.diff(means) > _CLEAR_RISE * np.sqrt(variances[:, 1:] + variances[:, :-1])
    baselines_before = np.nan_to_num(fitted.baselines[rows, :-1][:, -(_STAGES - 1) * length :])
    errors = demand[:, length:] - baselines_before * exposure[:, length:]
    is_rising = (is_clear & (by_stage(errors) > 0)).all(axis=1) & (means[:, 0] > 0)
    rise = np.where(is_rising, ratio(means[:, -1], means[:, 0]), 1)
    return rise ** (1 / ((_STAGES - 1) * length)) - 1


def warnings_about_trend_or_autocorrelation(outlooks: dict[int, Outlook], period: str) -> ByProduct:
    """Warn where periods are not independent and identical, as a plan without a forecast needs."""
    lags = (1, 7) if period == "day" else (1,)
    return {
        row: _trend_or_autocorrelation(outlook.totals, lags)
        for row, outlook in outlooks.items()
        if len(outlook.totals) >= _FEWEST_TO_TEST and np.ptp(outlook.totals) > 0
    }


def _trend_or_autocorrelation(totals: Array, lags: tuple[int, ...]) -> list[PlanWarning]:
    """Warn of a trend or of autocorrelation, which a plan without a forecast assumes away."""
    size = len(totals)
    found = []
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
        found.append(PlanWarning(Scope.PRODUCT, text, f"sales have a trend; {remedy}"))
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
            found.append(PlanWarning(Scope.PRODUCT, text, f"autocorrelation {why}"))
    return found
