"""The demand to come, from the past alone. docs/forecast.md gives the steps and their reasons."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.signal import lfilter

from ...checks import Array
from ..demand.pattern import daily_shares
from ..demand.table import DemandTable

_SMOOTHINGS = (0.03, 0.1, 0.3, 0.5)  # the weight of the latest period, from slow to quick
_DISTRUST = 3  # flattens the smoothings' likelihoods, since a blend beats picking the best
_FADE = 0.03  # of the weight of past errors and daily shares, for each period that sold
_YEAR = {"week": 52, "month": 12}
_USUAL_YEARS = 2  # imagined years without a season, against which the real ones are weighed
_NEIGHBOURS = np.array([0.15, 0.7, 0.15])  # a holiday does not fall in the same week each year
_FEWEST_ERRORS = 3


@dataclass(frozen=True)
class Forecast:
    means: Array  # of the next period, or of each of the next seven days; they then repeat
    dispersion: float  # a period's variance over its mean
    season: float  # the share by which the time of year has raised the means
    shares: Array  # sold by the end of each day of a period


def forecasts(table: DemandTable, lead_times: dict[int, float]) -> dict[int, Forecast]:
    flat = Forecast(np.zeros(1), 1, 0, np.ones(1))
    enough = table.calendar.periods - table.opening > 1
    return {i: forecast(table.of(i), wait) if enough[i] else flat for i, wait in lead_times.items()}


def forecast(history: DemandTable, lead_time: float) -> Forecast:
    sold = history.totals[0]
    days = history.sold[0, : history.calendar.starts[-1]]
    size = len(sold)
    if size < 2:
        raise ValueError("a forecast needs at least 2 periods; leave out --forecast")
    # A slow mover says little in most periods, so its memory is counted in periods that sold.
    pace = max(float(np.mean(sold > 0)), 1 / size)
    fading = (1 - _FADE * pace) ** np.arange(size)[::-1]
    weekdays = _weekday_factors(sold) if history.calendar.period == "day" else np.ones(1)
    usual = np.resize(weekdays, size + len(weekdays))
    levels = _levels(sold, usual[:size], pace)

    # What was sold, and what was expected, over the time that each past order had to cover.
    cover = np.minimum(lead_time + 1 - np.arange(math.ceil(lead_time) + 1), 1)
    cover = cover if size - len(cover) >= _FEWEST_ERRORS else np.ones(1)
    actual, exposure = (sliding_window_view(a[1:size], len(cover)) @ cover for a in (sold, usual))
    past = len(actual)
    season = np.zeros(size)
    if history.calendar.period in _YEAR:
        season = _season(actual / exposure, levels, _YEAR[history.calendar.period])
    expected = (levels * (1 + season))[:past] * exposure
    volume = fading[-past:] @ (expected + actual) / 2 * (cover @ cover) / cover.sum()
    dispersion = fading[-past:] @ (actual - expected) ** 2 / volume if volume else 1.0
    # A few sales do not show a pattern, so one more is imagined, spread evenly.
    one_sale = days.sum() / max(np.count_nonzero(days), 1)
    shares = daily_shares(history, fading, prior=one_sale)[0]
    means = levels[-1] * (1 + season[-1]) * usual[size:]
    return Forecast(means, float(dispersion), float(season[-1]), shares)


def _levels(sold: Array, usual: Array, pace: float) -> Array:
    """After each period, a blend of exponentially weighted means, favouring the best so far."""
    sums = np.array([lfilter([1], [1, weight * pace - 1], [sold, usual]) for weight in _SMOOTHINGS])
    means = sums[:, 0] / np.maximum(sums[:, 1], 1e-9)
    squares = ((sold[1:] - means[:, :-1] * usual[1:]) ** 2).sum(axis=1) + 1e-300
    trust = np.exp(-len(sold) * pace / (2 * _DISTRUST) * (np.log(squares) - np.log(squares.min())))
    return trust @ means / trust.sum()


def _season(actual: Array, levels: Array, year: int) -> Array:
    """For each forecast, the share by which the level missed at that time in earlier years.

    It counts only as far as such echoes have come true, so it is 0 for a product with no season.
    """
    size, past = len(levels), len(actual)
    if past <= year:
        return np.zeros(size)
    errors = actual - levels[:past]
    nearby = np.convolve(errors, _NEIGHBOURS, "same")
    missed, base = np.zeros(size), _USUAL_YEARS * levels + 1e-300
    for lag in range(year, size, year):
        known = min(past, size - lag)
        missed[lag : lag + known] += nearby[:known]
        base[lag : lag + known] += levels[:known]
    echo = np.divide(missed, base, out=np.zeros(size), where=levels > 0)
    predicted = (echo * levels)[:past]
    # Ridge regression, so that an echo has to earn its weight.
    weight = predicted @ errors / (predicted @ predicted + np.mean(errors**2) + 1e-300)
    return np.maximum(np.clip(weight, 0, _USUAL_YEARS) * echo, -1)


def _weekday_factors(sold: Array) -> Array:
    """Each weekday's sales against the mean, shrunk towards 1 by the part that chance explains."""
    weekday = np.arange(len(sold)) % 7
    if len(sold) < 14 or not sold.any():
        return np.ones(7)
    counts = np.bincount(weekday)
    means = np.bincount(weekday, sold) / counts
    between = counts @ (means - sold.mean()) ** 2 / 6
    within = np.sum((sold - means[weekday]) ** 2) / (len(sold) - 7)
    kept = max(float(1 - within / between), 0) if between else 0
    return 1 + kept * (means / means.mean() - 1)
