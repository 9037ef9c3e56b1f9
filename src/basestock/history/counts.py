"""Sales as whole-unit demand: the step that they are counted in, and their distribution."""

import math

import numpy as np
from scipy import special

from ..checks import Array, number
from ..demand import Demand
from ..numerics.tail_sums import TailSums

_MOST_WHOLE_STEPS = 5_000_000
_MOST_FRACTIONAL_STEPS = 100_000
_MOST_QUICK_STEPS = 20_000  # a lattice or a forecast has a number for every step
_TAIL = 1e-10  # the probability that a forecast's table may leave out
_MOST_VALUES = 4_000_000


class Counts(Demand):
    """A table of whole values. SciPy's takes a millisecond to make, which 4,000 products feel."""

    whole_units = True

    def __init__(self, values: Array, masses: Array) -> None:
        self._table = values, masses / masses.sum()
        self._sums, self._thin = TailSums(*self._table), 0
        self.lowest, self.highest = float(values[0]), float(values[-1])
        self.mean = float(values @ self._table[1])

    @property
    def table(self) -> tuple[Array, Array]:
        return self._table

    def __str__(self) -> str:
        return f"of {self.lowest:g} to {self.highest:g} units"


def observed(totals: Array, step: float) -> Counts:
    """Each past period's total, equally likely."""
    return Counts(*np.unique(np.floor(totals / step + 0.5 + 1e-9), return_counts=True))


def spread(mean: float, dispersion: float) -> Counts:
    """Counts with this mean and variance over mean: negative binomial above 1, binomial below.

    They are close to normal for a large mean, and mostly 0 for a small one.
    """
    if mean < _TAIL:
        return Counts(np.zeros(1), np.ones(1))
    # Each probability is (a + b k) / (k + 1) times the one before.
    if dispersion >= 1:
        a, b = mean / dispersion, 1 - 1 / dispersion
        top = mean + 7 * math.sqrt(mean * dispersion) - math.log(_TAIL) * dispersion
    else:
        trials = max(round(mean / (1 - dispersion)), math.ceil(mean * (1 - _TAIL)))
        if trials <= mean * (1 + _TAIL):  # every trial succeeds
            return Counts(np.full(1, float(trials)), np.ones(1))
        b = -mean / (trials - mean)
        a, top = -b * trials, min(trials, mean + 7 * math.sqrt(mean) - math.log(_TAIL))
    k = np.arange(min(math.floor(top), _MOST_VALUES))
    masses = special.softmax(np.append(0, np.log((a + b * k) / (k + 1)).cumsum()))
    kept = np.flatnonzero(masses > _TAIL / len(masses))
    return Counts(kept.astype(float), masses[kept])


def resolution(totals: Array, given: float | None, quick: bool) -> float:
    """As given, or else the coarsest power of ten that rounds nothing, within a size limit."""
    largest = totals.max()
    if given is not None:
        step = number("--resolution", given)
        if step <= 0 or largest > _MOST_WHOLE_STEPS * step or 0 < 2 * largest < step:
            raise ValueError(
                f"--resolution must be positive and count the largest period's {largest:g} "
                f"in 1 to {_MOST_WHOLE_STEPS:,} steps, not {given}"
            )
        return step
    if largest > (_MOST_QUICK_STEPS if quick else _MOST_WHOLE_STEPS):
        return 10.0 ** math.ceil(math.log10(largest / (_MOST_QUICK_STEPS if quick else 1e6)))
    decimals = 0
    while (abs(totals - totals.round(decimals)) > 1e-12 * totals).any():
        if largest * 10 ** (decimals + 1) > (
            _MOST_QUICK_STEPS if quick else _MOST_FRACTIONAL_STEPS
        ):
            break
        decimals += 1
    return 10.0**-decimals


def in_units(steps: Array | float, step: float) -> Array:
    if step % 1 == 0:
        return np.asarray(steps) * int(step)
    return np.round(np.asarray(steps) * step, 9 - math.floor(math.log10(step)))
