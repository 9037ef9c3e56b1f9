"""The table of a whole-unit distribution: its body value by value, and a thin tail in bins."""

import math
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..checks import AccuracyWarning, Array, Function
from .curves import in_batches
from .tail_sums import TailSums

MAX_VALUES = 2**23  # tabulated one by one; a tail beyond them goes into bins
LARGEST_VALUE = 2**53  # above it, floats skip whole numbers
REMEDY = "count in larger units or use a continuous distribution"
_BINS = 2**15  # to a doubling, so a bin is about 3e-5 of its value wide
_NOTHING = 1e-18  # a probability that is lost beside 1, even a hundred times over
_ROUNDING = 1e-9  # by how much good probabilities may miss a sum of 1,
_NOISE = 1e-6  # and noisy ones
_BINS_ERROR = 1e-5  # the share of a smooth tail that its bins may miss
_TOO_MUCH = 1e-4  # to leave out of a table; `TailSums` refuses more
_ROUGH = 1e-5  # a second difference of the bins' masses, as a share of the mass
_BLOCK = 1024  # bins that are split together
_MOST_BLOCKS = 4  # to split in one run; with more, the pmf is lumpy or noisy throughout
_SPARE = 2**20  # values that splitting may add to one run


class _Table(NamedTuple):
    """The arguments of `TailSums`."""

    values: Array
    masses: Array
    exact_to: float
    cut_off: bool


class Probabilities(NamedTuple):
    """What is known of a whole-unit distribution."""

    pmf: Function
    cdf: Function
    below_support: Callable[[int], float]  # what the pmf's formula gives so many values below it
    support: tuple[float, float]
    median: float


def tabulate(given: Probabilities, thin: float, most_values: int = MAX_VALUES) -> TailSums:
    """All values that matter. A tail below `thin`, or past `most_values`, may be binned.

    A bin's mass is its width times the pmf at its middle, so bins can step over a rare bulk order.
    If they lack probability, MAX_VALUES are taken one by one, and a loss that remains is warned of.
    """
    lowest, highest = given.support
    if highest - lowest <= _BINS:
        return TailSums(values := np.arange(lowest, highest + 1), given.pmf(values))
    if given.median > LARGEST_VALUE / 2:
        raise ValueError(
            f"is too large for whole units, with a median of {given.median:g}; {REMEDY}"
        )
    table = _in_runs(given, thin, most_values)
    reach = table.values[0] + MAX_VALUES
    is_missed = given.median < reach and _bins_miss(table, given)
    if is_missed and table.exact_to < reach:
        table = _in_runs(given, 0, MAX_VALUES)
        is_missed = _bins_miss(table, given)
    missing = 1 - table.masses.sum()
    if table.values[-1] > LARGEST_VALUE / 2 and missing > _TOO_MUCH:
        raise ValueError(
            f"has a probability of {missing:.2g} above {LARGEST_VALUE:.0e}: its tail is too "
            "heavy for a finite mean, or its values too large for whole units"
        )
    sums = TailSums(*table)
    if is_missed:
        message = f"demand's probabilities miss a sum of 1 by {abs(missing):.0e}, which is ignored"
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    return sums


def _bins_miss(table: _Table, given: Probabilities) -> bool:
    """Whether the bins lack some of the tail's probability, as if they stepped over a value.

    What a pmf lacks because its support cuts it short, as 0 does a normal one, is not in the tail.
    """
    if table.exact_to == math.inf:
        return False
    # A cdf may add up the pmf, so ask it where the tail starts, and not millions of values on.
    beyond = table.masses[::-1].cumsum()[::-1]
    start = table.values[beyond < _NOISE].min(initial=table.exact_to)
    tail = 1 - float(given.cdf(start - 1))
    lacking = tail - table.masses[table.values >= start].sum()
    slack = _ROUNDING + _BINS_ERROR * tail
    if abs(lacking) <= slack:
        return False
    return abs(lacking - given.below_support(_BINS + int(start - table.values[0]))) > slack


def _in_runs(given: Probabilities, thin: float, most_values: int) -> _Table:
    """The table, in runs of doubling length, from a negligible cdf to a negligible pmf."""
    pmf, cdf, _, (lowest, highest), median = given
    reach = 64
    while median - reach > lowest and cdf(median - reach) > _NOTHING:
        reach *= 2
    start = max(median - reach, lowest)
    # If the median is out of reach, so are nearly all levels, and bins give the mean sooner.
    bins_from = start + most_values if median - start < most_values else start
    runs = []
    length = 2 * reach
    remaining = 1.0
    exact_to = math.inf
    while start < LARGEST_VALUE and start <= highest:
        if remaining > thin and start < bins_from:
            end = min(start + length, bins_from, highest + 1)
            values, masses = _one_by_one(pmf, start, end)
        else:
            end = min(start + min(length, _BINS) * _stride(length), highest + 1)
            values, masses = _in_bins(pmf, start, end, _SPARE)
        if len(values) < end - start:
            exact_to = min(exact_to, start)
        kept = masses != 0  # or a search for a rare demand would store millions of zeros
        kept[[0, -1]] = True
        runs.append([values[kept], masses[kept]])
        last_mass = masses[-1] / (2 * (end - values[-1]) - 1)  # of one value in the last bin
        start = end
        length = 2 * length
        remaining -= masses.sum()
        if remaining < _NOISE and last_mass * length < _NOTHING:
            if remaining < _ROUNDING or exact_to < math.inf:
                break
            if masses.any() and 1 - cdf(end) < _ROUNDING:  # then the pmf is only noisy
                break
            thin = 0  # a rare demand lies further up, where bins could miss it
    values, masses = np.hstack(runs)
    return _Table(values, masses, exact_to, cut_off=start <= highest and last_mass > 0)


def _one_by_one(pmf: Function, start: float, end: float) -> tuple[Array, Array]:
    values = np.arange(start, end)
    return values, in_batches(pmf, 1, values)


def _stride(length: float) -> int:
    """The width of a bin in a run of this length. It is odd, so that a bin has a middle."""
    return int(length) // _BINS | 1


def _in_bins(pmf: Function, start: float, end: float, spare: float) -> tuple[Array, Array]:
    """The middles and masses of bins from `start` to below `end`.

    A bin's mass is taken from its middle, which is right only where the pmf is smooth. So bins are
    split where it is not, as at either end of the support, while there are `spare` values left.
    """
    stride = _stride(end - start)
    if stride == 1:
        return _one_by_one(pmf, start, end)
    count = int(end - start) // stride
    middles = start + stride // 2 + stride * np.arange(-1.0, count + 1)  # and one on either side
    masses = stride * pmf(middles)
    is_rough = abs(np.diff(masses, 2)) > _ROUGH * masses[1:-1] + _NOTHING
    rough_blocks = np.unique(np.flatnonzero(is_rough) // _BLOCK).tolist()
    if len(rough_blocks) > _MOST_BLOCKS and end - start <= spare:
        return _one_by_one(pmf, start, end)
    if len(rough_blocks) > _MOST_BLOCKS or spare < _BINS:
        rough_blocks = []

    def part(first: int, last: int) -> tuple[Array, Array]:
        return middles[first + 1 : last + 1], masses[first + 1 : last + 1]

    parts = []
    done = 0
    for block in rough_blocks:
        first = block * _BLOCK
        parts.append(part(done, first))
        done = min(first + _BLOCK, count)
        share = spare / len(rough_blocks) - _BINS
        parts.append(_in_bins(pmf, start + stride * first, start + stride * done, share))
    parts.append(part(done, count))
    if start + stride * count < end:
        parts.append(_in_bins(pmf, start + stride * count, end, spare / 2))
    values, masses = np.hstack(parts)
    return values, masses
