"""The numerics of Algorithm 3.2 for demand in whole units. docs/method.md explains them.

Derivatives become differences: the cost of one more unit at level z depends on the mean of
s = 1 − w over [z, z + 1]. With that mean in place of s, the recursion is a finite sum.
"""

import math
from bisect import bisect_left
from functools import cached_property

import numpy as np

from .atoms import Atoms
from .checks import Array
from .curves import EPS, Function, convolve, fit, in_batches
from .model import Model

MAX_LEVEL_SPAN = 2**23
MAX_TERMS = 300_000_000
_TIE = 1e-11  # relative: a unit that gains less than this is not bought


class WholeUnitDemand:
    """The steps of Algorithm 3.2 on the whole numbers from x̄₁ to the limit."""

    def __init__(self, model: Model) -> None:
        self.pattern = model._pattern
        self.atoms = Atoms(model._demand, thin=1e-3 * model._short_at_limit)
        if model._short_at_limit:
            self.limit = self._level_for(model._short_at_limit)
        elif model._demand.table or self.atoms.largest == model._demand.highest:
            self.limit = math.ceil(self.atoms.largest * self.pattern.peak)
        else:
            raise ValueError(
                "stock costs nothing to keep, so the levels depend on probabilities too small "
                "for a float; give a positive holding_cost"
            )
        self._first = self._level_for(model._short_at_end) if model._short_at_end else self.limit
        self.top = self.limit
        if self.limit - self._first > MAX_LEVEL_SPAN or self.limit > self.atoms.exact_to:
            raise ValueError(
                f"whole-unit demand {model._demand} with levels up to {self.limit:,} is past the "
                f"limit of {MAX_LEVEL_SPAN:,} units; count in larger units or use a continuous "
                "distribution"
            )
        self._levels = np.arange(self._first, self.limit + 1.0)
        self._short = self._tabulate(slope=model._short_at_limit / len(self._levels))

    def _level_for(self, share: float) -> int:
        def enough(z: int) -> bool:
            return self._mean_short(np.array([float(z)]))[0] * (1 - _TIE) <= share

        return bisect_left(range(int(self.atoms.largest)), True, key=enough)

    @cached_property
    def _terms(self) -> list[tuple[float, Array, Array]]:
        """(r, weights, y) such that s(z) = Σ weight · s_r(z / y), where s_r is s for t^r."""
        if self.pattern.exponent is not None:
            return [(self.pattern.exponent, np.ones(1), np.ones(1))]
        times, shares = self.pattern.knots
        lengths, rises = np.diff(times), np.diff(shares)
        flat = rises <= 1e-6 * lengths
        heights, which = np.unique((shares[:-1] + rises / 2)[flat], return_inverse=True)
        slowness = np.divide(lengths, rises, out=np.zeros(len(rises)), where=~flat)
        bends = -np.diff(slowness, prepend=0, append=0) * shares
        terms = [(0.0, np.bincount(which, lengths[flat]), heights), (1.0, bends, shares)]
        return [(r, w[(w != 0) & (y > 1e-100)], y[(w != 0) & (y > 1e-100)]) for r, w, y in terms]

    @cached_property
    def _work_per_level(self) -> tuple[int, bool]:
        """The length of the sum for one level, and whether it runs over values of demand."""
        terms, values = sum(len(y) for _, _, y in self._terms), len(self.atoms.values)
        return (values, True) if terms > max(64, values) else (terms, False)

    def _short_area(self, low: Array, width: Array) -> Array:
        """∫ s(z) dz over each [low, low + width], by the shorter of two sums."""
        work, over_values = self._work_per_level
        if work * len(low) > MAX_TERMS:
            raise ValueError(
                f"this pattern and whole-unit demand need a sum of over {MAX_TERMS:,} terms; "
                "use power or from_shares, or count in larger units"
            )
        method = self._sum_over_values if over_values else self._sum_over_terms
        return in_batches(method, work, low[:, None], width[:, None])

    def _sum_over_terms(self, low: Array, width: Array) -> Array:
        areas = [self.atoms.short_area(r, low / y, width / y) @ (w * y) for r, w, y in self._terms]
        return np.sum(areas, axis=0)

    def _sum_over_values(self, low: Array, width: Array) -> Array:
        def backlog(share: Array) -> Array:
            # The mean of (g − share)⁺ over the period. It is stationary in t: rough will do.
            t = self.pattern.rough_inverse(share)
            return self.pattern.area(1.0) - self.pattern.area(t) - share * (1 - t)

        values, masses = self.atoms.values, self.atoms.masses
        return (backlog(low / values) - backlog((low + width) / values)) @ (masses * values)

    def _is_cheap(self, levels: float) -> bool:
        work = self._work_per_level[0]
        return work <= 64 or levels < 200 or work * levels < 2e5

    def _mean_short(self, levels: Array) -> Array:
        return self._short_area(levels, np.ones(len(levels)))

    def _tabulate(self, slope: float) -> Array:
        """`_mean_short` at every level. If that is dear, interpolate wherever it proves smooth."""
        levels = self._levels
        if self._is_cheap(len(levels)):
            return self._mean_short(levels)
        noise = 1e-5 * slope + 2 * EPS * levels[-1]
        curve = fit(self._mean_short, levels[[0, -1]], 0, noise, narrowest=64)
        values, rough = curve(levels), curve.errors[curve.panel(levels)] > noise
        values[rough] = self._mean_short(levels[rough])
        return values

    def short_at(self, levels: Array) -> Array:
        """s(z) itself, for levels z ≥ 0."""
        values, masses = self.atoms.values, self.atoms.masses

        def batch(z: Array) -> Array:
            # A stock that runs down to exactly 0 is not short, however z / b rounds.
            return (1 - self.pattern.inverse(z[:, None] / values * (1 + 4 * EPS))) @ masses

        return in_batches(batch, len(values), levels)

    def integrals(self, top: float) -> tuple[Function, Function]:
        """∫₀^y s and ∫₀^y P(B > b) db, as functions of y up to `top`."""
        top = min(top, self.atoms.largest)
        short: Function = lambda y: self._short_area(0 * y, y)  # noqa: E731
        if not self._is_cheap(top):
            short = fit(short, np.array([0, top]), 1e-9, 1e-9, narrowest=1e-3)
        return short, lambda y: self.atoms.short_area(0, 0 * y, y)

    def short(self, z: Array) -> Array:
        return self._short[z.astype(int) - self._first]

    def root(self, u: Function, low: float) -> float:
        levels = self._levels[max(int(low) - self._first, 0) :]
        enough = u(levels) + _TIE * self.short(levels) >= 0
        return float(levels[enough.argmax()] if enough.any() else self.limit)

    def carry(self, u: Function, level: float) -> Function:
        """z ↦ Σ u(b) P(B = z − b) over the whole b in [level, z]: (3.7) as a sum."""
        levels = self._levels[int(level) - self._first :]
        near = self.atoms.values < len(levels)
        pmf = np.zeros(len(levels))
        pmf[self.atoms.values[near].astype(int)] = self.atoms.masses[near]
        pmf[0] = max(1 - self.atoms.masses.sum(), 0)
        carried = convolve(u(levels), pmf)
        return lambda z: carried[(z - level).astype(int)]
