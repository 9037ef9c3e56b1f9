"""The factors by which the weekday, or the time of year, raises each period's demand.

A period's factor comes from other years alone, so the past errors stay honest forecast errors.
"""

import numpy as np

from ...checks import Array
from .years import YEAR, other_years

_WEEK = 7
_FADE = 0.7  # the weight of a year, against the next nearer one
_LEAST_FACTOR = 0.01
_WIDTHS = {"week": (5, 1), "month": (1,)}  # periods: a broad season first, then single peaks
# Imagined evidence for the shared season, in units of a product's squared errors:
_USUAL_SHARE = 0.9  # how much of it a product is taken to have, before any is seen
_PRIOR_FOR_FILE = 30
_PRIOR_FOR_PRODUCT = 10
_CHANCE = 2  # squared standard errors, up to which a shared rise is taken for noise
_MARGIN = 0.5  # standard errors, by which a product's own season must repeat to count at all
_TRUST = 2  # on the season that repeats; in the replay, the plain estimate shrank it too far


def cycle(period: str) -> int:
    """After how many periods the factors repeat."""
    return _WEEK if period == "day" else round(YEAR.get(period, 1))


def factors(demand: Array, seen: Array, period: str, size: int) -> Array:
    """For so many periods from the first, which may reach past those of the history."""
    known = demand.shape[1]
    if period == "day":
        return _weekdays(demand, seen)[:, np.arange(size) % _WEEK]
    if period not in YEAR or known < cycle(period):
        return np.ones((len(demand), size))
    usual = _yearly_mean(demand, seen, cycle(period)) * seen
    demand = np.where(usual > 0, demand, 0)
    found = _shared(demand, usual, YEAR[period], size)
    for width in _WIDTHS[period]:
        found *= _own(demand, usual * found[:, :known], YEAR[period], size, width)
        found = found.clip(_LEAST_FACTOR)
    return found


def _ratio(top: Array, bottom: Array) -> Array:
    """0 where there is nothing to divide by."""
    return np.divide(top, bottom, out=np.zeros(np.broadcast(top, bottom).shape), where=bottom > 0)


def _total(values: Array) -> Array:
    """Over each product's periods."""
    return values.sum(axis=1, keepdims=True)


def _in_other_years(values: Array, year: float, size: int, width: int = 1) -> Array:
    sums = np.zeros((len(values), size))
    for distance, then in other_years(values, year, size):
        sums += _FADE ** (distance - 1) * then
    if width == 1:
        return sums
    padded = np.pad(sums, ((0, 0), (width // 2, width // 2)))
    return np.sum([padded[:, first : first + size] for first in range(width)], axis=0)


def _yearly_mean(demand: Array, seen: Array, year: int) -> Array:
    """Over the year around each period, or the nearest whole one; 0 for a younger product."""
    periods = demand.shape[1]
    first = (seen > 0).argmax(axis=1, keepdims=True)
    starts = np.minimum(np.maximum(np.arange(periods) - year // 2, first), periods - year)

    def over_a_year(values: Array) -> Array:
        sums = np.pad(values.cumsum(axis=1), ((0, 0), (1, 0)))
        return np.take_along_axis(sums, starts + year, 1) - np.take_along_axis(sums, starts, 1)

    return _ratio(over_a_year(demand), over_a_year(seen)) * (first <= periods - year)


def _shared(demand: Array, usual: Array, year: float, size: int) -> Array:
    """The season of the file's other products, as far as each product has followed it."""
    excess = demand - usual
    # Each product counts by its precision. The floor keeps a flat one from outweighing all.
    noise = _ratio(_total(excess**2), _total(usual)) + 0.001 * usual.max(axis=1, keepdims=True)
    excess = _ratio(excess, noise)
    weight = _ratio(usual, noise)
    others_excess = _in_other_years(excess.sum(axis=0) - excess, year, size)
    others_weight = _in_other_years(weight.sum(axis=0) - weight, year, size)
    rise = _ratio(others_excess, others_weight)
    significance = others_excess * rise
    rise *= _ratio(significance - _CHANCE, significance).clip(0)
    # Regress each product on that rise, and shrink its slope towards the whole file's.
    past_rise = rise[:, : demand.shape[1]]
    agreement = _total(excess * past_rise)
    evidence = _total(weight * past_rise**2)
    file_slope = agreement.sum() + _PRIOR_FOR_FILE * _USUAL_SHARE
    file_slope /= evidence.sum() + _PRIOR_FOR_FILE
    slope = (agreement + _PRIOR_FOR_PRODUCT * file_slope) / (evidence + _PRIOR_FOR_PRODUCT)
    return np.maximum(1 + slope.clip(0, 2) * rise, 0.1)


def _own(demand: Array, usual: Array, year: float, size: int, width: int) -> Array:
    """What is left of each product's season, as far as it has repeated from year to year."""
    known = demand.shape[1]
    excess = demand - usual
    volume = _in_other_years(usual, year, size, width)
    rise = _ratio(_in_other_years(excess, year, size, width), volume)
    # Only a period that has a counterpart in another year shows whether the season repeats.
    is_paired = volume[:, :known] > 0
    paired = usual * is_paired
    shortness = _ratio(paired, volume[:, :known])
    missed = excess * is_paired - paired * rise[:, :known]
    noise = _ratio(_total(missed**2), _total(paired * (1 + shortness)))
    noise = np.maximum(noise, _lumpiness(demand, usual))
    signal = _ratio(_total(excess * rise[:, :known]), _total(paired))  # the variance that repeats
    standard_error = _ratio(noise * np.sqrt(2 * _total(shortness)), _total(paired))
    signal = _TRUST * np.maximum(signal - _MARGIN * standard_error, 0)
    return 1 + rise * _ratio(signal * volume, signal * volume + noise)


def _lumpiness(demand: Array, usual: Array) -> Array:
    """The least noise of a slow mover, two of whose sales may fall a year apart by chance."""
    idle = 1 - _ratio(_total(demand > 0), _total(usual > 0))
    return 2 * idle * _ratio(_total(demand**2), _total(demand))


def _weekdays(demand: Array, seen: Array) -> Array:
    """Each weekday's sales against the mean, shrunk towards 1 by the part that chance explains."""
    weekday = np.arange(demand.shape[1]) % _WEEK
    is_weekday = weekday[:, None] == np.arange(_WEEK)
    counts = seen @ is_weekday
    days = _total(counts)
    mean = _ratio(_total(demand), days)
    means = np.where(counts > 0, _ratio(demand @ is_weekday, counts), mean)
    between = _total(counts * (means - mean) ** 2) / (_WEEK - 1)
    within = _ratio(_total((demand - seen * means[:, weekday]) ** 2), days - _WEEK)
    kept = _ratio(between - within, between).clip(0) * (days >= 2 * _WEEK)
    return 1 + kept * (_ratio(means, means.mean(axis=1, keepdims=True)) - 1)
