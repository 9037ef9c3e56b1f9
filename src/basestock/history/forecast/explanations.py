"""Warnings that explain a forecast which is far from recent sales, or lags behind them.

Each public function returns the warnings by product, as a row of the table of sales.
"""

import numpy as np

from ...checks import Array
from ...tables import amount
from ..caution import Caution
from ..reading.time.calendar import Calendar
from .arrays import ratio, total
from .recent import Fit
from .spikes import MEND_OR_SKIP

_STAGES = 3  # that the recent past is cut into, to see whether each sold more than the one before
_STAGE_LENGTHS = (4, 16)  # in periods: the shortest and the longest
_CLEAR_RISE = 1.2  # standard errors
_LEAST_GROWTH = 0.003  # per period; a slower rise is lost in the safety stock


def about_rises(fit: Fit, calendar: Calendar) -> dict[int, list[str]]:
    """Warn where sales have risen twice in a row, and ahead of the forecasts both times."""
    shortest, longest = _STAGE_LENGTHS
    lengths = (np.count_nonzero(fit.record.exposure, axis=1) // _STAGES).clip(max=longest)
    found: dict[int, list[str]] = {}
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
                found[row] = [Caution(text, f"{what}; {effect}")]
    return found


def _growth(fit: Fit, rows: Array, length: int) -> Array:
    """The growth per period over the last three stages of this length, or 0 if it is unclear."""
    record = fit.record
    recent = slice(-_STAGES * length, None)
    demand = record.demand[rows, recent]
    exposure = record.exposure[rows, recent]

    def by_stage(values: Array) -> Array:
        return values.reshape(len(rows), -1, length).sum(axis=2)

    volumes = by_stage(exposure)
    means = ratio(by_stage(demand), volumes)
    residuals = demand - means.repeat(length, axis=1) * exposure
    dispersion = ratio(total(residuals**2), total(demand))
    variances = dispersion * ratio(means, volumes)  # of each stage's mean
    is_clear = np.diff(means) > _CLEAR_RISE * np.sqrt(variances[:, 1:] + variances[:, :-1])
    levels_before = np.nan_to_num(record.levels[rows, :-1][:, -(_STAGES - 1) * length :])
    errors = demand[:, length:] - levels_before * exposure[:, length:]
    is_rising = (is_clear & (by_stage(errors) > 0)).all(axis=1) & (means[:, 0] > 0)
    rise = np.where(is_rising, ratio(means[:, -1], means[:, 0]), 1)
    return rise ** (1 / ((_STAGES - 1) * length)) - 1


def about_large_orders(fit: Fit, calendar: Calendar) -> dict[int, list[str]]:
    """Say where recurring large orders lift the forecast above an ordinary period's sales."""
    found: dict[int, list[str]] = {}
    for row in fit.with_large_orders():
        periods = np.flatnonzero(fit.spikes.regular[row])
        size = amount(fit.sold[row, periods].mean(), 3)
        latest = calendar.name_of(calendar.starts[periods[-1]])
        effect = f"the forecast expects more of them, so {MEND_OR_SKIP}"
        text = f"{len(periods)} {calendar.unit}s had large orders of about {size}, last {latest}"
        found[row] = [Caution(f"{text}; {effect}", f"large orders recur; {effect}", text)]
    return found
