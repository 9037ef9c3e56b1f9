"""Whole-unit demand as a table of values and masses, with closed forms from its tail sums."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..checks import Array
from .survival import with_tail

_SLIP = 1e-4  # by how much the probabilities may miss a sum of 1
_FLAT = 1e-12  # an exponent r below which t^r is 1 for all that floats can tell


class _Sums:
    """Sums of terms[i:] and of terms[i:j], each good to its own last digits."""

    def __init__(self, terms: Array) -> None:
        self._terms = terms
        self.beyond = np.zeros(len(terms) + 1)
        terms[::-1].cumsum(out=self.beyond[-2::-1])

    @cached_property
    def _rounded_away(self) -> Array:
        """The tail sums of what rounding took from `beyond`, as in compensated summation."""
        return _Sums(self._terms + np.diff(self.beyond)).beyond

    def between(self, i: Array, j: Array) -> Array:
        return (self.beyond[i] - self.beyond[j]) + (self._rounded_away[i] - self._rounded_away[j])


class TailSums:
    """The positive values of demand and their masses. None up to `exact_to` share a bin."""

    def __init__(
        self, values: Array, masses: Array, exact_to: float = math.inf, cut_off: bool = False
    ) -> None:
        if (fractional := values[values != np.floor(values)]).size:
            raise ValueError(
                f"must come in whole units, but takes the value {fractional[0]:g}; "
                "count it in a smaller unit, or use stats.rv_histogram"
            )
        total = masses.sum()
        if abs(total - 1) > _SLIP or masses.min() < -_SLIP:
            raise ValueError(f"has probabilities that add up to {abs(masses).sum():g}")
        kept = (values > 0) & (masses > 0)
        self.values = values[kept].astype(float, copy=False)
        self.masses = masses[kept] / total
        self.mass_at_zero = max(float(masses[values <= 0].sum() / total), 0.0)
        self.largest = float(self.values[-1]) if len(self.values) else 0.0
        self.exact_to = exact_to
        self._cut_off = cut_off
        self._mass = _Sums(self.masses)
        self._reciprocal = _Sums(self.masses / self.values)
        self._log_sums: dict[float, Array] = {}

    @cached_property
    def _moment(self) -> _Sums:
        return _Sums(self.masses * self.values)

    def binned_probability(self) -> float:
        """The probability of the values from `exact_to` up."""
        return float(self._mass.beyond[self.values.searchsorted(self.exact_to)])

    def resolves(self, level: float) -> bool:
        """Whether demand up to this level is known unit by unit, but for a thin tail."""
        return level <= self.exact_to or self.binned_probability() <= _SLIP

    def quantile(self, share: float) -> float:
        """The least value that demand stays within with this probability."""
        too_likely = np.count_nonzero(self._mass.beyond > 1 - share)
        return float(self.values[too_likely - 1]) if too_likely else 0.0

    def mean(self, stated: Callable[[], float]) -> float:
        """The table's mean, with a tail that goes on as its last two doublings suggest."""
        body = float(self._moment.beyond[0])
        starts = np.searchsorted(self.values, [self.largest / 4, self.largest / 2])
        both, last = self._moment.beyond[starts]
        is_tail = self._mass.beyond[starts[0]] < _SLIP  # and not the body of demand far from 0
        if not (self._cut_off and is_tail) or self.exact_to == math.inf or not 0 < last < both:
            return body
        shrinkage = last / (both - last)  # of each doubling's part of the mean: 2^(1 − power)
        edge = last * shrinkage * (-math.log2(shrinkage) / (1 - shrinkage) if shrinkage < 1 else 1)
        return with_tail(body, edge, 1 - math.log2(shrinkage), stated)

    def sales(self, y: Array) -> Array:
        """E min(B, y)."""
        beyond = self.values.searchsorted(y)
        return self._moment_below[beyond] + y * self._mass.beyond[beyond]

    def mean_sales(self, y: Array) -> Array:
        """The mean of E min(t B, y) over 0 ≤ t ≤ 1: b/2 for a value b < y, else y − y²/(2b)."""
        beyond = self.values.searchsorted(y)
        running_out = self._mass.beyond[beyond] - y / 2 * self._reciprocal.beyond[beyond]
        return self._moment_below[beyond] / 2 + y * running_out

    @cached_property
    def _moment_below(self) -> Array:
        """Near the mean, these are the mean less the rest, so that a backlog keeps its digits."""
        sums = np.zeros(len(self.values) + 1)
        (self.masses * self.values).cumsum(out=sums[1:])
        rest = self._moment.beyond
        half = sums.searchsorted(rest[0] / 2)
        np.subtract(rest[0], rest[half + 1 :], out=sums[half + 1 :])
        return sums

    def _power_sum(self, q: float, z: Array, i: Array, j: Array | None = None) -> Array:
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
        if r < _FLAT or not self.largest:
            return area
        q = 1 / r
        if any_inside:
            area += low * self._power_sum(q, low, inside, beyond) / (q + 1)
        growth = -np.expm1((q + 1) * np.log1p(-width / np.maximum(high, width).clip(1e-300)))
        return area - high * growth * self._power_sum(q, high, beyond) / (q + 1)
