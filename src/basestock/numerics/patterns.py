"""What the solver needs to know about a pattern g: its area, its corners and its inverse."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, Function
from .curves import EPS, Curve, fit

_CHORD_GAP = 1e-10  # how far a chord may stray from a curved pattern
_JUMP = 1e-6  # a rise this large in the last instant is a jump, not a steep curve


class Pattern:
    """Any g, given as a function of arrays."""

    exponent: float | None = None

    def __init__(self, function: Function) -> None:
        self._function = function

    def __call__(self, t: ArrayLike) -> Array:
        return self._function(np.asarray(t, float))

    @cached_property
    def curve(self) -> Curve:
        # An irrational first cut, so that no corner hides on a panel's edge.
        return fit(self, np.array([0, 1 / np.e, 1]), rtol=0, atol=1e-14, narrowest=1e-16)

    @cached_property
    def area(self) -> Function:
        """The paper's G, the integral of g from 0."""
        return self.curve.integral()

    @cached_property
    def corners(self) -> Array:
        """The times at which g kinks or jumps, with 0 and 1."""
        return np.concatenate([[0], self.curve.corners(), [1]])

    @cached_property
    def knots(self) -> tuple[Array, Array]:
        """Times and shares of a broken line that follows g to within _CHORD_GAP."""
        edges = self.curve.edges
        powers = self.curve.powers
        fractions = np.linspace(0, 1, 9)[1:-1, None]
        bulges = abs((fractions ** np.arange(1, powers.shape[1]) - fractions) @ powers[:, 1:].T)
        chords = np.ceil(np.sqrt(bulges.max(axis=0) / _CHORD_GAP)).clip(1)  # a gap is ∝ length²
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
        self.peak = 1.0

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
        self.knots = (times, shares)

    @cached_property
    def curve(self) -> Curve:
        times, shares = self.knots
        return Curve(times, np.column_stack([shares[:-1], np.diff(shares)]))

    def __call__(self, t: ArrayLike) -> Array:
        return np.interp(np.asarray(t, float), *self.knots)

    inverse = Pattern.rough_inverse

    def __repr__(self) -> str:
        return f"from_shares({np.diff(self.knots[1]).round(6).tolist()})"
