"""The seasonal factors by which the weekday, or the time of year, raises each period's demand.

One product's few years are noisy. So its factor is the season of the file's other products, times
what remains of its own. A period's factor is estimated from other years, so that past errors stay
honest forecast errors. Throughout, `usual` is the demand that a period would have had if there were
no season.
"""

import math

import numpy as np

from basestock.checks import Array

from ..calendar import YEAR
from ..demand.totals import LEAST_SEEN
from .arrays import ratio, runs_of, total
from .smoothing import demand_probabilities
from .weekdays import WEEK, weekday_factors
from .years import other_years, reached_twice

# With less history, the latest periods would have no factor, and a peak would be counted twice.
_FEWEST_PERIODS = {"week": 56, "month": 13}
_DECAY = 0.7  # the weight of a year, against the next nearer one
_LEAST_FACTOR = 0.01
_DEEPEST_NEW_DIP = 0.85  # of the median factor
_CLEAR_PEAK = 0.25  # above the usual demand
_WIDTHS = {"week": (5, 1), "month": (1,)}  # periods: a broad season first, then single peaks
# Imagined evidence for the shared season, in units of a product's squared errors:
_USUAL_SHARE = 0.9  # how much of it a product is taken to have, before any is seen
_PRIOR_FOR_FILE = 30
_PRIOR_FOR_MOVING_TOGETHER = 3
_PRIOR_FOR_PRODUCT = 10
_CHANCE = 2  # squared standard errors, up to which a shared rise is taken for noise
_LEAST_OVERLAP = 1 / 3  # of a year must have been seen twice, for a product's own season to count
_HIGHEST_NEW_PEAK = 2  # standard deviations of the season that repeats
_MARGIN = 1.5  # standard errors, by which a product's own season must repeat to count at all
_SIGNAL_WEIGHT = 2  # of the season that repeats, which the plain estimate shrank too far


def cycle(period: str) -> int:
    """Return the number of periods after which the factors repeat: 7, 52, 12 or 1."""
    return WEEK if period == "day" else round(YEAR.get(period, 1))


def has_yearly_season(period: str, periods: int) -> bool:
    """Whether a history of so many periods is long enough for the time of year to count."""
    return periods >= _FEWEST_PERIODS.get(period, np.inf)


def factors(demand: Array, seen: Array, period: str, size: int) -> Array:
    """Each product's factor in the history's periods and those after it, `size` in all.

    `seen` is the share of each period in which the demand is known.
    """
    known = demand.shape[1]
    if period == "day":
        return weekday_factors(demand, seen)[:, np.arange(size) % WEEK]
    if not has_yearly_season(period, known):
        return np.ones((len(demand), size))
    usual = _usual_demand(demand, seen, period)
    demand = np.where(usual > 0, demand, 0)
    relative = np.divide(demand, usual, out=np.full(usual.shape, np.nan), where=usual > 0)
    dips, peaks = reached_twice(relative, YEAR[period], size)
    found = _shared(demand, usual, YEAR[period], size)
    for width in _WIDTHS[period]:
        found *= _own(demand, usual, found, peaks, YEAR[period], width)
        found = found.clip(_LEAST_FACTOR)
    found = _without_new_dips(found, dips, known, cycle(period))
    return _bridged(found, seen, YEAR[period])


def _usual_demand(demand: Array, seen: Array, period: str) -> Array:
    """The mean of the year around each period, or of the nearest whole year.

    It is 0, which keeps a period out of the season, for a product that is too young to have one.
    It is also 0 for each product's first period: a shop may open with a sale, so that period is
    high for reasons that do not recur. But a first month counts if it is a peak, and the same month
    of the next year has half of that peak or more.
    """
    periods = np.arange(demand.shape[1])
    year = cycle(period)
    first = (seen > 0).argmax(axis=1, keepdims=True)
    starts = np.minimum(np.maximum(periods - year // 2, first), len(periods) - year)
    rows = np.arange(len(demand))[:, None]

    def over_a_year(values: Array) -> Array:
        sums = np.zeros((len(values), len(periods) + 1))
        values.cumsum(axis=1, out=sums[:, 1:])
        return sums[rows, starts + year] - sums[rows, starts]

    is_old_enough = len(periods) - first >= _FEWEST_PERIODS[period]
    usual = ratio(over_a_year(demand), over_a_year(seen)) * seen * is_old_enough
    counts = periods > first
    if period == "month":  # counting a first week in this way makes real orders dearer
        rises = ratio(demand, usual) - 1
        again = rises[rows, np.minimum(first + year, len(periods) - 1)]
        counts |= (periods == first) & (rises >= _CLEAR_PEAK) & (again >= rises / 2)
    return usual * counts


def _in_other_years(values: Array, year: float, size: int) -> Array:
    """For each of `size` periods, add up its counterparts' values. Nearer years count more."""
    sums = np.zeros((len(values), size))
    for distance, now, then in other_years(values.shape[1], year, size):
        sums[:, now] += _DECAY ** (distance - 1) * values[:, then]
    return sums


def _with_neighbours(values: Array, width: int) -> Array:
    """Add up the `width` periods around each."""
    sums = values.copy()
    for distance in range(1, width // 2 + 1):
        sums[:, distance:] += values[:, :-distance]
        sums[:, :-distance] += values[:, distance:]
    return sums


def _shared(demand: Array, usual: Array, year: float, size: int) -> Array:
    """The season of the file's other products, as far as each product follows it.

    A product takes it only as far as it moved with them, and as that has repeated. Otherwise one
    product's promotion would raise its neighbour.
    """
    excess = demand - usual
    # Each product counts by its precision. The floor keeps a flat one from outweighing all.
    noise = ratio(total(excess**2), total(usual)) + 0.001 * usual.max(axis=1, keepdims=True)
    excess = ratio(excess, noise)
    weight = ratio(usual, noise)
    others_excess = excess.sum(axis=0) - excess
    others_weight = weight.sum(axis=0) - weight

    # A product that stayed flat while its neighbour was on promotion does not share that peak.
    rise_at_the_time = _rise(others_excess, others_weight)
    share = _slope(excess, weight, rise_at_the_time, _PRIOR_FOR_MOVING_TOGETHER).clip(0, 1)
    rise = share * _rise(
        _in_other_years(others_excess, year, size), _in_other_years(others_weight, year, size)
    )

    # The periods that have been seen twice show how much of that rise comes back.
    repeated = _slope(excess, weight, rise[:, : demand.shape[1]], _PRIOR_FOR_FILE).clip(0, 2)
    return np.maximum(1 + repeated * rise, 0.1)


def _rise(excess: Array, weight: Array) -> Array:
    """The share by which sales were above the usual, less what chance would explain."""
    rise = ratio(excess, weight)
    significance = excess * rise
    return rise * ratio(significance - _CHANCE, significance).clip(0)


def _slope(excess: Array, weight: Array, rise: Array, prior_for_file: float) -> Array:
    """Regress each product's excess on a rise, and shrink its slope towards the whole file's."""
    agreement = total(excess * rise)
    evidence = total(weight * rise**2)
    file_slope = agreement.sum() + prior_for_file * _USUAL_SHARE
    file_slope /= evidence.sum() + prior_for_file
    return (agreement + _PRIOR_FOR_PRODUCT * file_slope) / (evidence + _PRIOR_FOR_PRODUCT)


def _own(demand: Array, usual: Array, found: Array, peaks: Array, year: float, width: int) -> Array:
    """The part of each product's season that the factors `found` miss, as far as it repeats.

    So that a promotion does not come back, it counts once a third of a year has been seen twice,
    and a peak seen once is held to two deviations of the season that repeats. It is measured over
    `width` periods around each. `peaks` is from `reached_twice`.
    """
    known = demand.shape[1]
    size = found.shape[1]
    expected = usual * found[:, :known]
    excess = demand - expected
    # Other years are measured against this period's factor. Against their own, which is 1 in a
    # first year, a peak that `found` already has would be counted again.
    volume = _with_neighbours(_in_other_years(usual, year, size) * found, width)
    sold = _with_neighbours(_in_other_years(demand, year, size), width)
    rise = ratio(sold - volume, volume)
    # Only a period that has a counterpart in another year shows whether the season repeats.
    is_paired = volume[:, :known] > 0
    paired = expected * is_paired
    paired_volume = total(paired)
    shortness = ratio(paired, volume[:, :known])
    missed = excess * is_paired - paired * rise[:, :known]
    noise = ratio(total(missed**2), total(paired * (1 + shortness)))
    noise = np.maximum(noise, _intermittent_noise(demand, expected))
    signal = ratio(total(excess * rise[:, :known]), paired_volume)  # the variance that repeats
    standard_error = ratio(noise * np.sqrt(2 * total(shortness)), paired_volume)
    signal = _SIGNAL_WEIGHT * np.maximum(signal - _MARGIN * standard_error, 0)
    signal *= total(paired > 0) >= 2 * _LEAST_OVERLAP * year  # both periods of a pair are counted
    # A peak that only one year shows, such as a promotion, is no higher than the rest suggests.
    rise = np.minimum(rise, np.maximum(_HIGHEST_NEW_PEAK * np.sqrt(signal), peaks / found - 1))
    return 1 + rise * ratio(signal * volume, signal * volume + noise)


def _intermittent_noise(demand: Array, usual: Array) -> Array:
    """Return a floor for the noise, so that two sales a year apart make no season."""
    idle = 1 - demand_probabilities(demand, usual > 0)[:, None]
    return 2 * idle * ratio(total(demand**2), total(demand))


def _without_new_dips(found: Array, dips: Array, known: int, year: int) -> Array:
    """Raise the factors of a dip that only one year shows, such as a stockout.

    Too little stock costs far more than too much, so a dip must be seen twice to count in full.
    Until then it goes at most 15% below the median factor, or below last month's if that is lower.
    `dips` is from `reached_twice`, and the first `known` periods are the history's.
    """
    median = np.sort(found[:, -year:])[:, [year // 2]]
    floor = np.minimum(_DEEPEST_NEW_DIP * median, dips)
    # An off season that has begun again does not end just because the rest was seen only once.
    lately = slice(known - math.ceil(year / 12), known)
    latest = np.maximum(found[:, lately], floor[:, lately]).mean(axis=1, keepdims=True)
    is_new = np.isinf(dips) & (np.arange(found.shape[1]) >= known)
    floor = np.where(is_new, np.minimum(floor, _DEEPEST_NEW_DIP * latest), floor)
    return np.maximum(found, floor)


def _bridged(found: Array, seen: Array, year: float) -> Array:
    """Give a time that was closed or skipped in all other years the factor from beside it.

    It gets the lower of the two, since a shop often closes right after its peak.
    """
    is_seen = seen.max(axis=0) >= LEAST_SEEN
    counted = np.array([is_seen, np.ones(len(is_seen))])
    seen_years, years = _in_other_years(counted, year, found.shape[1])
    is_blind = (years > 0) & (seen_years == 0)
    bridged = found.copy()
    for start, stop in runs_of(is_blind):
        if beside := [column for column in (start - 1, stop) if 0 <= column < len(is_blind)]:
            bridged[:, start:stop] = found[:, beside].min(axis=1, keepdims=True)
    return bridged
