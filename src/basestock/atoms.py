"""Whole-unit demand as a table of values and masses, with closed forms from its tail sums."""

from functools import cached_property

import numpy as np

from .checks import Array
from .curves import Indices
from .demand import Demand

MAX_VALUES = 2**23  # tabulated one by one; a thin tail beyond them goes into bins
_BINS_PER_DOUBLING = 2**15


def _tabulate(demand: Demand, thin: float) -> tuple[Array, Array, float]:
    """Values, masses, and the largest value up to which none share a bin."""
    if demand.table:
        return *demand.table, np.inf
    if demand.highest - demand.lowest <= _BINS_PER_DOUBLING:
        values = np.arange(demand.lowest, demand.highest + 1)
        return values, demand.pmf(values), np.inf
    start, reach = np.floor(demand.signed_mean), 16
    while start - reach > demand.lowest and demand.cdf(start - reach) > 1e-18:
        reach *= 2
    start = max(start - reach, demand.lowest)
    runs, length, remaining, exact_to = [], 64, 1.0, np.inf
    while start < 2**53:
        one_by_one = remaining > thin and 2 * length <= MAX_VALUES
        stride = 1 if one_by_one else (length // _BINS_PER_DOUBLING) | 1
        if stride > 1:
            exact_to = min(exact_to, start)
        values = start + stride // 2 + stride * np.arange(length // stride)
        masses = stride * demand.pmf(values)
        runs.append([values, masses])
        start, length = start + stride * len(values), 2 * length
        remaining -= masses.sum()
        if remaining < 1e-6 and masses[-1] * length / stride < 1e-18:
            break
    values, masses = np.hstack(runs)
    return values, masses, exact_to


class _TailSums:
    """Sums of terms[i:] and of terms[i:j], each good to its own last digits."""

    def __init__(self, terms: Array) -> None:
        self._terms, self.beyond = terms, np.append(terms[::-1].cumsum()[::-1], 0)

    @cached_property
    def _rounded_away(self) -> Array:
        return _TailSums(self._terms + np.diff(self.beyond)).beyond

    def between(self, i: Indices, j: Indices) -> Array:
        return (self.beyond[i] - self.beyond[j]) + (self._rounded_away[i] - self._rounded_away[j])


class Atoms:
    """The positive values of demand and their masses. A tail below `thin` may be binned."""

    def __init__(self, demand: Demand, thin: float) -> None:
        values, masses, self.exact_to = _tabulate(demand, thin)
        if abs(masses.sum() - 1) > 1e-4:
            raise ValueError(f"the probabilities of demand {demand} add up to {masses.sum():g}")
        kept = (values > 0) & (masses > 0)
        self.values, self.masses = values[kept].astype(float), masses[kept] / masses.sum()
        self.largest = float(self.values[-1]) if kept.any() else 0.0
        self._mass = _TailSums(self.masses)
        self._log_sums: dict[float, Array] = {}

    @cached_property
    def _moment(self) -> _TailSums:
        return _TailSums(self.masses * self.values)

    @cached_property
    def _reciprocal(self) -> _TailSums:
        return _TailSums(self.masses / self.values)

    def _power_sum(self, q: float, z: Array, i: Indices, j: Indices | None = None) -> Array:
        """Σ p (z/b)^q over values[i:j], all of which are at least z."""
        if q == 1:
            return z * (self._reciprocal.beyond[i] if j is None else self._reciprocal.between(i, j))
        if j is not None:
            return self._power_sum(q, z, i) - self._power_sum(q, z, j)
        if q not in self._log_sums:  # in logarithms, since b^q overflows for a steep pattern
            logs = np.log(self.masses) - q * np.log(self.values / self.largest)
            self._log_sums[q] = np.append(np.logaddexp.accumulate(logs[::-1])[::-1], -np.inf)
        return np.exp(q * np.log(z / self.largest) + self._log_sums[q][i])

    @np.errstate(divide="ignore")
    def short_area(self, r: float, low: Array, width: Array) -> Array:
        """∫ s(z) dz over [low, low + width] for the pattern t^r: s(z) = Σ p (1 − (z/b)^(1/r)).

        Values beyond the interval are summed apart from those inside it. That avoids the
        difference of two large integrals, which would lose six digits at a level of a million.
        """
        low = np.minimum(low, self.largest)
        width = np.minimum(width, self.largest - low)
        high = np.minimum(low + width, self.largest)
        inside = np.searchsorted(self.values, low, side="right")
        beyond = np.maximum(np.searchsorted(self.values, high), inside)
        any_inside = (beyond > inside).any()
        area = width * self._mass.beyond[beyond]
        if any_inside:
            area += self._moment.between(inside, beyond) / (1 + r)
            area -= low * self._mass.between(inside, beyond)
        if r < 1e-12 or not self.largest:
            return area
        q = 1 / r
        if any_inside:
            area += low * self._power_sum(q, low, inside, beyond) / (q + 1)
        growth = -np.expm1((q + 1) * np.log1p(-width / np.maximum(high, width).clip(1e-300)))
        return area - high * growth * self._power_sum(q, high, beyond) / (q + 1)
