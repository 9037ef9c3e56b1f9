"""The warning of rising sales, which the forecast lags."""

import numpy as np

from basestock.checks import Array

from ..calendar import Calendar
from ..forecast.arrays import ratio, total
from ..forecast.fitting import Fit
from .warning import ByProduct, PlanWarning, Scope

_STAGES = 3  # that the recent past is cut into, to see whether each sold more than the one before
_STAGE_LENGTHS = (4, 16)  # in periods: the shortest and the longest
_CLEAR_RISE = 1.2  # standard errors
_LEAST_GROWTH = 0.003  # per period; a slower rise is lost in the safety stock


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
