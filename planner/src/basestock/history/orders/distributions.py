"""The distribution of demand in whole steps: empirical, or around a forecast."""

import math

import numpy as np
from scipy import special

from basestock.checks import Array
from basestock.demand import Demand

from ..forecast.outlook import Outlook

_TAIL = 1e-10  # a probability that a forecast's table may neglect
_DEVIATIONS = 6  # a normal variable passes them once in a billion times
_MOST_VALUES = 4_000_000


def _table(values: Array, weights: Array) -> Demand:
    """A distribution of whole values, like SciPy's `rv_discrete` but much quicker to make."""
    return Demand(table=(values, weights / weights.sum()))


def coming_demand(outlook: Outlook, periods: int, step: float) -> Demand | list[Demand]:
    """Return the demand, in steps, of each of so many periods; or one, if all are alike."""
    if outlook.forecast is None:
        return empirical_distribution(outlook.totals, step)
    large_orders = outlook.forecast.large_orders
    forecast = large_orders.ordinary if large_orders else outlook.forecast
    means = forecast.means_over(periods).tolist()
    by_mean = {
        mean: count_distribution(mean / step, forecast.dispersion / step) for mean in set(means)
    }
    if large_orders:
        large = empirical_distribution(large_orders.totals, step)
        by_mean = {mean: _mixed(each, large, large_orders.chance) for mean, each in by_mean.items()}
    return by_mean[means[0]] if len(by_mean) == 1 else [by_mean[mean] for mean in means]


def empirical_distribution(totals: Array, step: float) -> Demand:
    """Return the distribution in which each of these totals is equally likely, in steps."""
    return _table(*np.unique(np.floor(totals / step + 0.5 + 1e-9), return_counts=True))


def _mixed(ordinary: Demand, large: Demand, chance: float) -> Demand:
    """Demand that is `large` with this chance, and otherwise `ordinary`."""
    assert ordinary.table and large.table
    values = np.append(ordinary.table[0], large.table[0])
    masses = np.append((1 - chance) * ordinary.table[1], chance * large.table[1])
    distinct, positions = np.unique(values, return_inverse=True)
    return _table(distinct, np.bincount(positions, masses))


def count_quantile(mean: float, dispersion: float, share: float) -> float:
    """Return the quantile of `count_distribution(mean, dispersion)` at this probability."""
    if dispersion > 1.001 and mean > 1:  # without a table
        value = special.nbdtrik(share, mean / (dispersion - 1), 1 / dispersion)
        return float(max(math.ceil(value - 1e-6), 0))
    return count_distribution(mean, dispersion).tail_sums().quantile(share)


def count_distribution(mean: float, dispersion: float) -> Demand:
    """Return a distribution of counts with this mean and `dispersion`, or variance over mean.

    It is negative binomial for a dispersion above 1, and binomial below. That is close to normal
    for a large mean, and mostly 0 for a small one.
    """
    if mean < _TAIL:
        return _table(np.zeros(1), np.ones(1))
    widest = max(dispersion, 1)
    reach = _DEVIATIONS * math.sqrt(mean * widest)
    bottom = math.floor(max(mean - reach - _DEVIATIONS, 0))
    top = math.floor(mean + max(reach + _DEVIATIONS**2 / 3 * widest, -math.log(_TAIL) * widest))
    # Each probability is (a + b k) / (k + 1) times the one before.
    if dispersion >= 1:
        a = mean / dispersion
        b = 1 - 1 / dispersion
    else:
        trials = max(round(mean / (1 - dispersion)), math.ceil(mean * (1 - _TAIL)))
        if trials <= mean * (1 + _TAIL):  # every trial succeeds
            return _table(np.full(1, float(trials)), np.ones(1))
        b = -mean / (trials - mean)
        a = -b * trials
        top = min(top, trials)
    if top - bottom > _MOST_VALUES:
        raise ValueError(
            f"the forecast spreads over {top - bottom:,} steps, past the limit of "
            f"{_MOST_VALUES:,}; give a coarser --resolution"
        )
    values = np.arange(bottom, top + 1.0)
    k = values[:-1]
    ratios = (a + b * k) / (k + 1)
    # Outwards from the likeliest value, so that no product overflows.
    mode = np.count_nonzero(ratios > 1)
    below = (1 / ratios[:mode][::-1]).cumprod()[::-1]
    masses = np.concatenate([below, [1], ratios[mode:].cumprod()])
    masses /= masses.sum()
    kept = masses > _TAIL / len(masses)
    return _table(values[kept], masses[kept])
