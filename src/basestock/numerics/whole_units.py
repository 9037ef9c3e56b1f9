"""The share of time short, and the `Numerics` of Algorithm 3.2, for demand in whole units.

Derivatives become differences: the cost of one more unit at level z depends on the mean of s over
[z, z + 1]. With that mean in place of s, the recursion is a finite sum.
"""

import math
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from ..checks import Array, Function
from .chords import LEVEL_CHORD
from .curves import EPS, fit, in_batches
from .grids import convolve
from .patterns import Pattern
from .tail_sums import TailSums

MAX_LEVEL_SPAN = 2**23
MAX_TERMS = 300_000_000
# relative: a unit that gains less is not bought, so rounding cannot break a tie upwards
_TIE = 1e-11
_SHORT_SUM = 64  # terms, which cost less than any way round them
_CUTS = 64  # levels that cost about as much to try together as one does alone
# Below either, summing everywhere beats fitting a curve.
_FEW_LEVELS = 200
_FEW_TERMS = 2e5


class WholeUnitShortage:
    """The share of time short, s = 1 − w, as a sum over demands or over the chords of g."""

    def __init__(self, demand: TailSums, g: Pattern) -> None:
        self.demand = demand
        self.g = g

    @cached_property
    def _terms(self) -> list[tuple[float, Array, Array]]:
        return _as_powers(self.g)

    @cached_property
    def _over_values(self) -> bool:
        return sum(len(y) for _, _, y in self._terms) > max(_SHORT_SUM, len(self.demand.values))

    @cached_property
    def _work(self) -> int:
        if self._over_values:
            return len(self.demand.values)
        return sum(len(y) for _, _, y in self._terms)

    def at(self, levels: Array) -> Array:
        """s(z) itself, for levels z ≥ 0."""
        values = self.demand.values
        masses = self.demand.masses

        def batch(z: Array) -> Array:
            # A stock that runs down to exactly 0 is not short, however z / b rounds.
            return (1 - self.g.inverse(z[:, None] / values * (1 + 4 * EPS))) @ masses

        return in_batches(batch, len(values), levels)

    def area(self, low: Array, width: Array) -> Array:
        """∫ s(z) dz over each [low, low + width]."""
        if self._work * len(low) > MAX_TERMS:
            raise ValueError(
                f"this pattern and whole-unit demand need a sum of over {MAX_TERMS:,} terms; "
                "use power or from_shares, or count in larger units"
            )
        method = self._sum_over_values if self._over_values else self._sum_over_terms
        return in_batches(method, self._work, low[:, None], width[:, None])

    def area_up_to(self, top: float) -> Function:
        """y ↦ ∫₀^y s, for y up to `top`."""
        top = min(top, self.demand.largest)
        area: Function = lambda y: self.area(0 * y, y)  # noqa: E731
        return area if self.is_cheap(top) else fit(area, np.array([0, top]), 1e-9, 1e-9, 1e-3)

    def is_cheap(self, levels: float) -> bool:
        return self._work <= _SHORT_SUM or levels < _FEW_LEVELS or self._work * levels < _FEW_TERMS

    def _sum_over_terms(self, low: Array, width: Array) -> Array:
        """The area as a sum over `_as_powers`, each term in closed form."""
        areas = [self.demand.short_area(r, low / y, width / y) @ (w * y) for r, w, y in self._terms]
        return np.sum(areas, axis=0)

    def _sum_over_values(self, low: Array, width: Array) -> Array:
        """The area as the fall in the mean backlog, Σ P(b) b ∫ (g(t) − z/b)⁺ dt."""

        def backlog(share: Array) -> Array:
            # The mean of (g − share)⁺ over the period. It is stationary in t: rough will do.
            t = self.g.rough_inverse(share)
            return self.g.area(1.0) - self.g.area(t) - share * (1 - t)

        values = self.demand.values
        masses = self.demand.masses
        return (backlog(low / values) - backlog((low + width) / values)) @ (masses * values)


@lru_cache(maxsize=4)  # one policy asks several times
def _as_powers(g: Pattern) -> list[tuple[float, Array, Array]]:
    """(r, weights, y) such that s(z) = Σ weight · s_r(z / y), where s_r is s for t^r.

    A flat chord of g acts like t⁰, and each kink between sloping chords like t¹.
    """
    if g.exponent is not None:
        return [(g.exponent, np.ones(1), np.ones(1))]
    times, shares = g.knots
    lengths = np.diff(times)
    rises = np.diff(shares)
    flat = rises <= LEVEL_CHORD * lengths
    heights, which = np.unique((shares[:-1] + rises / 2)[flat], return_inverse=True)
    slowness = np.divide(lengths, rises, out=np.zeros(len(rises)), where=~flat)
    kinks = -np.diff(slowness, prepend=0, append=0) * shares
    terms = [(0.0, np.bincount(which, lengths[flat]), heights), (1.0, kinks, shares)]
    return [(r, w[kept], y[kept]) for r, w, y in terms if (kept := (w != 0) & (y > 1e-100)).any()]


class WholeGrid:
    """The whole numbers from the root of w = κ to `limit`, the root of w = θ."""

    def __init__(self, demand: TailSums, g: Pattern, kappa: Fraction, theta: Fraction) -> None:
        # s at the two roots.
        at_first = float(1 - kappa)
        at_limit = float(1 - theta)
        self.shortage = WholeUnitShortage(demand, g)
        self._known: Array | None = None
        if demand.largest < _FEW_LEVELS and self.shortage.is_cheap(math.inf):
            self._known = self._mean_short(np.arange(demand.largest + 1))  # quickest all at once
        self._first = self._level_for(at_first)
        self.limit = self._level_for(at_limit)
        self.top: float = self.limit
        if self.limit - self._first > MAX_LEVEL_SPAN or self.limit > demand.exact_to:
            raise ValueError(
                f"whole-unit demand with levels up to {self.limit:,} is past the limit of "
                f"{MAX_LEVEL_SPAN:,} units; count in larger units or use a continuous distribution"
            )
        self._levels = levels = np.arange(self._first, self.limit + 1.0)
        if self.shortage.is_cheap(len(levels)):
            self._short = self._mean_short(levels)
        else:  # interpolate wherever that is good to a small part of the step between two levels
            noise = 1e-5 * at_limit / len(levels) + 2 * EPS * self.limit
            curve = fit(self._mean_short, levels[[0, -1]], 0, noise, narrowest=_SHORT_SUM)
            self._short = curve(levels)
            rough = curve.errors[curve.panel(levels)] > noise
            self._short[rough] = self._mean_short(levels[rough])

    def _mean_short(self, levels: Array) -> Array:
        if self._known is not None:
            return self._known[levels.astype(int)]
        return self.shortage.area(levels, np.ones(len(levels)))

    def _level_for(self, share: float) -> int:
        """The first level at which the mean of s is down to `share`."""
        largest = self.shortage.demand.largest
        if not share:
            return math.ceil(largest * self.shortage.g.peak)

        # The level is in [low, high].
        low = 0
        high = int(largest)
        while low < high:  # bisection, with many cuts at once if each is cheap
            cuts = _CUTS if self.shortage.is_cheap(math.inf) else 1
            tried = np.floor(low + (high - low) * np.arange(1, cuts + 1) / (cuts + 1))
            enough = self._mean_short(tried) * (1 - _TIE) <= share
            low = tried[~enough].max(initial=low - 1) + 1
            high = tried[enough].min(initial=high)
        return int(high)

    def w_minus(self, ratio: Fraction) -> Function:
        complement = float(1 - ratio)
        return lambda z: complement - self._short[z.astype(int) - self._first]

    def root(self, u: Function, low: float) -> float:
        start = max(int(low) - self._first, 0)
        enough = u(self._levels[start:]) + _TIE * self._short[start:] >= 0
        return float(self._levels[start + enough.argmax()] if enough.any() else self.limit)

    def integral(self, u: Function, level: float) -> Function:
        """z ↦ Σ u(b) P(B = z − b) over level ≤ b ≤ z."""
        levels = self._levels[int(level) - self._first :]
        sums = convolve(u(levels), self._pmf[: len(levels)])
        return lambda z: sums[(z - level).astype(int)]

    @cached_property
    def _pmf(self) -> Array:
        """P(B = 0), P(B = 1), ..., as far as the levels reach."""
        values = self.shortage.demand.values
        masses = self.shortage.demand.masses
        near = values < len(self._levels)
        pmf = np.bincount(values[near].astype(int), masses[near], len(self._levels))
        return np.append(self.shortage.demand.mass_at_zero, pmf[1:])
