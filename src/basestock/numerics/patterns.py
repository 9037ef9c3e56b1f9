"""What the solver needs to know about a pattern g: its area, its corners and its inverse."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, Function
from .curves import EPS, MAX_SAMPLES, Curve, TooRough, fit

_CHORD_GAP = 1e-10  # how far a chord may stray from a curved pattern
_JUMP = 1e-6  # a rise this large in the last instant is a jump, not a steep curve
_INSTANT = 1e-13  # a fitted curve holds each jump in a panel narrower than this
_BESIDE = 512 * EPS  # and so finds it to within this share of its time
_PEAK_NOISE = 30  # times the error that a panel records
_FEW_CORNERS = 32
_CLEAN = 1e-12  # a curve this close to its pattern has met no noise


class Pattern:
    """Any g, given as a function of arrays. Its curve may take up to `max_samples` of it."""

    exponent: float | None = None
    max_samples = MAX_SAMPLES

    def __init__(self, function: Function, max_samples: int = MAX_SAMPLES) -> None:
        self._function = function
        self.max_samples = max_samples

    def __call__(self, t: ArrayLike) -> Array:
        return self._function(np.asarray(t, float))

    @cached_property
    def curve(self) -> Curve:
        # An irrational first cut, so that no corner hides on a panel's edge.
        edges = np.array([0, 1 / np.e, 1])
        try:
            return fit(self, edges, 0, 1e-14, narrowest=1e-16, max_samples=self.max_samples)
        except TooRough as error:
            remedy = "do not round it, or give its rises to from_shares"
            raise ValueError(f"pattern {error}; {remedy}") from error

    @property
    def quick(self) -> Function:
        """g; or its curve, if g is slow to call and has many corners to integrate between."""
        is_slow = self.max_samples < MAX_SAMPLES
        return self.curve if is_slow and len(self.corners) > _FEW_CORNERS else self

    @cached_property
    def noise(self) -> float:
        """By how much the curve misses g on average, if g is too finely rough to follow."""
        noise = float(self.curve.errors @ np.diff(self.curve.edges))
        return noise if noise > _CLEAN else 0.0

    @cached_property
    def stairs(self) -> tuple[Array, Array] | None:
        """The shares that g rests at and for how long, if it rises by jumps alone."""
        edges = self.curve.edges
        shares = self.curve.powers[:, 0]  # at the start of each panel
        widths = np.diff(edges)
        if (widths[self.curve.powers[:, 1:].any(axis=1)] > _INSTANT).any():
            return None
        heights, which = np.unique(shares, return_inverse=True)
        return heights, np.bincount(which, widths)

    @cached_property
    def cuts(self) -> Array:
        """The corners, with each jump replaced by a time on either side of it.

        An integral that is cut there has no jump left to hunt for.
        """
        corners = self.corners[1:-1]
        before = corners * (1 - _BESIDE)
        after = np.minimum(corners * (1 + _BESIDE), 1)
        is_jump = self(after) - self(before) > _JUMP
        return np.unique([0, *corners[~is_jump], *before[is_jump], *after[is_jump], 1])

    @cached_property
    def area(self) -> Function:
        """The paper's G, the integral of g from 0."""
        return self.curve.integral()

    @cached_property
    def corners(self) -> Array:
        """The times at which g kinks or jumps, with 0 and 1."""
        found = self.curve.corners()
        if self.noise and len(found) > _FEW_CORNERS:  # they are a few of countless others
            found = found[:0]
        return np.concatenate([[0], found, [1]])

    @cached_property
    def knots(self) -> tuple[Array, Array]:
        """Times and shares of a broken line that follows g to within _CHORD_GAP."""
        edges = self.curve.edges
        powers = self.curve.powers
        fractions = np.linspace(0, 1, 9)[1:-1, None]
        bulges = abs((fractions ** np.arange(1, powers.shape[1]) - fractions) @ powers[:, 1:].T)
        gaps = np.maximum(_CHORD_GAP, _PEAK_NOISE * self.curve.errors)  # no chords to follow noise
        chords = np.ceil(np.sqrt(bulges.max(axis=0) / gaps)).clip(1)  # a gap is ∝ length²
        chords[np.diff(edges) < _CHORD_GAP / 100] = 1
        ends = np.append(0, chords.cumsum())
        times = np.interp(np.arange(ends[-1] + 1), ends, edges)
        return times, np.maximum.accumulate(self(times))

    @cached_property
    def peak(self) -> float:
        """The share just before the period ends: below 1 only if g jumps at the last instant."""
        share = float(self(1 - EPS))
        return 1.0 if share > 1 - _JUMP else share

    def rough_inverse(self, share: Array) -> Array:
        """`inverse`, read quickly off the knots."""
        return np.interp(share, *self.knots[::-1])

    def inverse(self, share: Array) -> Array:
        """For how long g(t) ≤ share, by bisection: g⁻¹, also where g is flat or jumps."""
        time = np.zeros(np.shape(share))
        for step in 0.5 ** np.arange(1, 54):
            time += step * (self(time + step) <= share)
        return time


class Power(Pattern):
    """g(t) = t^exponent, in closed form."""

    exponent: float

    def __init__(self, exponent: float) -> None:
        self.exponent = exponent
        self.corners = np.array([0.0, 1.0])
        self.cuts = self.corners
        self.peak = 1.0
        self.noise = 0.0
        self.stairs = None

    def __call__(self, t: ArrayLike) -> Array:
        return np.asarray(t, float) ** self.exponent

    def inverse(self, share: Array) -> Array:
        return np.minimum(share, 1) ** (1 / self.exponent if self.exponent else np.inf)

    rough_inverse = inverse

    def area(self, t: ArrayLike) -> Array:
        return np.power(t, self.exponent + 1) / (self.exponent + 1)

    def __repr__(self) -> str:
        return f"power({self.exponent:g})"


class BrokenLine(Pattern):
    """Straight lines through (times, shares)."""

    def __init__(self, times: Array, shares: Array) -> None:
        self.corners = times
        self.cuts = times
        self.knots = (times, shares)
        self.noise = 0.0
        self.stairs = None

    @cached_property
    def curve(self) -> Curve:
        times, shares = self.knots
        return Curve(times, np.column_stack([shares[:-1], np.diff(shares)]))

    def __call__(self, t: ArrayLike) -> Array:
        return np.interp(np.asarray(t, float), *self.knots)

    inverse = Pattern.rough_inverse

    def __repr__(self) -> str:
        return f"from_shares({np.diff(self.knots[1]).round(6).tolist()})"
