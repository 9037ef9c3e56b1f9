"""Warnings that explain a forecast which is far from recent sales, or lags behind them.

Each public function returns the warnings by product, as a row of the table of sales.
"""

import math

import numpy as np

from ...checks import Array
from ...tables import amount
from ..caution import Caution
from ..reading.time.calendar import Calendar
from .arrays import ratio, total
from .recent import Fit
from .season import has_yearly_season
from .years import YEAR

_LARGE_MOVE = 0.5  # of the forecast
_PART_OF_IT = 0.25  # of a rise or fall, for another period or year to count as having it too
_A_MONTH = {"week": 4, "month": 1}  # in periods
_STAGES = 3  # that the recent past is cut into, to see whether each sold more than the one before
_STAGE_LENGTHS = (4, 16)  # in periods: the shortest and the longest
_CLEAR_RISE = 1.2  # standard errors
_LEAST_GROWTH = 0.003  # per period; a slower rise is lost in the safety stock


def about_seasons(
    fit: Fit, calendar: Calendar, lead_times: dict[int, float]
) -> dict[int, list[str]]:
    """Warn where one earlier year moves the forecast of a period that the order covers by half."""
    known = fit.sold.shape[1]
    if not has_yearly_season(fit.period, known):
        return {}
    # A rise out of a slow season is larger than its factor alone says.
    lately = fit.factors[:, known - _A_MONTH[fit.period] : known].mean(axis=1).clip(max=1)
    found: dict[int, list[str]] = {}
    for row, lead_time in lead_times.items():
        covered = fit.factors[row, fit.order_period :][: math.ceil(lead_time) + 1]
        if covered.max() >= (1 + _LARGE_MOVE) * lately[row]:
            ahead = int(covered.argmax())
            base = lately[row]
        elif covered.min() <= 1 - _LARGE_MOVE:
            ahead = int(covered.argmin())
            base = 1
        else:
            continue
        period = fit.order_period + ahead
        if source := _only_source(fit, row, period, base):
            move = fit.factors[row, period] / base - 1
            found[row] = [_about_season(calendar, source, move)]
    return found


def _only_source(fit: Fit, row: int, period: int, base: float) -> range | None:
    """The earlier periods that a move of the factor from `base` comes from, if one year has all."""
    moves = fit.factors[row] / base - 1
    is_alike = moves / moves[period] >= _PART_OF_IT
    first = max(np.flatnonzero(~is_alike[:period]), default=-1) + 1
    after = period + min(np.flatnonzero(~is_alike[period:]), default=len(moves) - period)
    is_known = fit.record.exposure[row] > 0
    year = YEAR[fit.period]
    lags = [round(years * year) for years in range(1, math.ceil(period / year) + 1)]
    lags = [lag for lag in lags if 0 <= period - lag < len(is_known) and is_known[period - lag]]
    if len(lags) > 1:
        lags = [lag for lag in lags if _shows_move(fit, row, period - lag, moves[period])]
    if len(lags) != 1:
        return None
    return range(max(first - lags[0], is_known.argmax()), min(after - lags[0], len(is_known)))


def _shows_move(fit: Fit, row: int, period: int, move: float) -> bool:
    """Whether the product, or the whole file, had part of this move in that past period."""
    half = round(YEAR[fit.period] / 2)
    around = slice(max(period - half, 0), period + half)
    for sold in (fit.sold[[row]], fit.sold):
        usual = sold[:, around].sum(axis=0).mean()
        if usual and (sold[:, period].sum() / usual - 1) / move >= _PART_OF_IT:
            return True
    return False


def _about_season(calendar: Calendar, source: range, move: float) -> Caution:
    first = calendar.slots_of(source.start).start
    last = calendar.slots_of(source.stop - 1).stop - 1
    if days := calendar.days_of(first, last):
        when = f"{days[0]} to {days[1]}"
        remedy = f"give --skip {days[0]}..{days[1]}"
    else:
        when = f"{calendar.name_of(first)} to {calendar.name_of(last)}"
        remedy = "give the file dates, so that --skip can leave them out"
    detail = (
        f"the time of year moves the forecast by {move:+.0%}, going by the sales of {when} alone; "
        f"if those will not recur, as after a promotion, {remedy}"
    )
    gist = "the time of year moves the forecast by half or more, going by one earlier year"
    return Caution(detail, gist, detail)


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
    for row in np.flatnonzero(fit.spikes.regular.any(axis=1)).tolist():
        periods = np.flatnonzero(fit.spikes.regular[row])
        size = amount(fit.sold[row, periods].mean(), 3)
        latest = calendar.name_of(calendar.starts[periods[-1]])
        effect = "the forecast expects more of them, so mend or --skip any that are mistakes"
        text = f"{len(periods)} {calendar.unit}s had large orders of about {size}, last {latest}"
        found[row] = [Caution(f"{text}; {effect}", f"large orders recur; {effect}", text)]
    return found
