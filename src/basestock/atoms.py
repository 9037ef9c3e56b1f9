"""Whole-unit demand as a table of values and masses, with closed forms from its tail sums."""

import numpy as np

from .checks import Array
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


def _tail_sums(terms: Array) -> Array:
    return np.append(terms[::-1].cumsum()[::-1], 0)


class Atoms:
    """The positive values of demand and their masses. A tail below `thin` may be binned."""

    def __init__(self, demand: Demand, thin: float) -> None:
        values, masses, self.exact_to = _tabulate(demand, thin)
        if abs(masses.sum() - 1) > 1e-4:
            raise ValueError(f"the probabilities of demand {demand} add up to {masses.sum():g}")
        kept = (values > 0) & (masses > 0)
        self.values, self.masses = values[kept].astype(float), masses[kept] / masses.sum()
        self.largest = float(self.values[-1]) if kept.any() else 0.0
        self._mass, self._moment = _tail_sums(self.masses), _tail_sums(self.masses * self.values)
        self._power_sums: dict[float, Array] = {}

    def has_closed_form(self, r: float) -> bool:
        """Whether (largest / smallest)^(1/r) fits a float."""
        return r == 0 or not self.largest or np.log(self.largest / self.values[0]) < 600 * r

    def short_area(self, r: float, low: Array, high: Array) -> Array:
        """∫ s(z) dz over [low, high] for the pattern t^r, where s(z) = Σ p (1 − (z/b)^(1/r)).

        Values beyond the interval are summed apart from those inside it. That avoids the
        difference of two large integrals, which would lose six digits at a level of a million.
        """
        low, high = np.minimum(low, self.largest), np.minimum(high, self.largest)
        inside = np.searchsorted(self.values, low, side="right")
        beyond = np.maximum(np.searchsorted(self.values, high), inside)
        mass, moment = self._mass, self._moment
        area = (high - low) * mass[beyond] - low * (mass[inside] - mass[beyond])
        area += (moment[inside] - moment[beyond]) / (1 + r)
        if r == 0 or not self.largest:
            return area
        q = 1 / r
        if r not in self._power_sums:
            self._power_sums[r] = _tail_sums(self.masses * (self.largest / self.values) ** q)
        sums = self._power_sums[r]
        with np.errstate(divide="ignore"):
            growth = -np.expm1((q + 1) * np.log1p((low - high) / np.maximum(high, 1e-300)))
        area += low * (low / self.largest) ** q * (sums[inside] - sums[beyond]) / (q + 1)
        return area - high * (high / self.largest) ** q * growth * sums[beyond] / (q + 1)
