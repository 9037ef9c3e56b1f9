"""Demand as a table of whole steps: as observed, or spread around a forecast."""

import math

import numpy as np

from ...checks import Array
from ...demand import Demand
from ...numerics.tail_sums import TailSums
from ..forecast.outlook import Outlook

_TAIL = 1e-10  # the probability that a forecast's table may leave out
_DEVIATIONS = 7  # which a normal variable passes less often than that
_MOST_VALUES = 4_000_000


class Counts(Demand):
    """A table of whole values. SciPy's takes a millisecond to make, which 4,000 products feel."""

    whole_units = True

    def __init__(self, values: Array, masses: Array) -> None:
        masses = masses / masses.sum()
        self._table = values, masses
        self._sums = TailSums(values, masses)
        self.lowest = float(values[0])
        self.highest = float(values[-1])
        self.mean = float(values @ masses)

    @property
    def table(self) -> tuple[Array, Array]:
        return self._table

    def tail_sums(self, thin: float = 0) -> TailSums:
        return self._sums

    def __str__(self) -> str:
        return f"of {self.lowest:g} to {self.highest:g} units"


def coming_demand(outlook: Outlook, periods: int, step: float) -> Counts | list[Counts]:
    """For so many periods from the order's: a list, unless they are all alike."""
    if outlook.forecast is None:
        return observed(outlook.totals, step)
    means = outlook.means(periods).tolist()
    dispersion = outlook.forecast.dispersion / step
    by_mean = {mean: spread(mean / step, dispersion) for mean in set(means)}
    return by_mean[means[0]] if len(by_mean) == 1 else [by_mean[mean] for mean in means]


def observed(totals: Array, step: float) -> Counts:
    """Each past period's total, equally likely."""
    return Counts(*np.unique(np.floor(totals / step + 0.5 + 1e-9), return_counts=True))


def spread(mean: float, dispersion: float) -> Counts:
    return Counts(*spread_table(mean, dispersion))


def spread_table(mean: float, dispersion: float) -> tuple[Array, Array]:
    """Counts with this mean and variance over mean: negative binomial above 1, binomial below.

    They are close to normal for a large mean, and mostly 0 for a small one.
    """
    if mean < _TAIL:
        return np.zeros(1), np.ones(1)
    widest = max(dispersion, 1)
    reach = _DEVIATIONS * math.sqrt(mean * widest)
    bottom = math.floor(max(mean - reach - _DEVIATIONS, 0))
    top = math.floor(mean + reach - math.log(_TAIL) * widest)
    # Each probability is (a + b k) / (k + 1) times the one before.
    if dispersion >= 1:
        a = mean / dispersion
        b = 1 - 1 / dispersion
    else:
        trials = max(round(mean / (1 - dispersion)), math.ceil(mean * (1 - _TAIL)))
        if trials <= mean * (1 + _TAIL):  # every trial succeeds
            return np.full(1, float(trials)), np.ones(1)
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
    logs = np.concatenate([[0], np.log((a + b * k) / (k + 1)).cumsum()])
    masses = np.exp(logs - logs.max())
    masses /= masses.sum()
    kept = masses > _TAIL / len(masses)
    return values[kept], masses[kept]
