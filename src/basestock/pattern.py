"""The pattern g: by time t in [0, 1], a share g(t) of the period's demand has arrived."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .checks import Array, number, numbers
from .curves import EPS, Curve, fit

MAX_SHARES = 1000
_CHORD_GAP = 1e-10  # how far a chord may stray from a curved pattern


class Pattern:
    """A plain function g, checked, with what the solver needs to know about it."""

    exponent: float | None = None

    def __init__(self, function: Callable[..., Any]) -> None:
        if not callable(function):
            raise TypeError(
                f"pattern must be power(r), from_shares(...) or a function on [0, 1], "
                f"not {function!r}"
            )
        self._function = _vectorised(function)
        end = self(1.0)
        if abs(end - 1) > 1e-12:
            raise ValueError(f"pattern must end at g(1) = 1, not at {end}")
        self._check_rises(np.linspace(0, 1, 4097))
        self._check_rises(self._curve.edges)

    def __call__(self, t: ArrayLike) -> Array:
        times = np.asarray(t, float)
        with np.errstate(all="ignore"):
            shares = np.asarray(self._function(times.ravel()), float)
        bad = ~(np.isfinite(shares) & (shares >= -1e-12))
        if bad.any():
            raise ValueError(
                f"pattern must be finite and not negative, "
                f"but g({times.flat[bad.argmax()]:g}) = {shares[bad][0]:g}"
            )
        return np.maximum(shares, 0).reshape(times.shape)

    def _check_rises(self, times: Array) -> None:
        shares = self(times)
        i = np.argmin(np.diff(shares))
        if shares[i + 1] < shares[i] - 1e-12:
            raise ValueError(
                f"pattern must be non-decreasing, but it falls from "
                f"g({times[i]:g}) = {shares[i]:g} to g({times[i + 1]:g}) = {shares[i + 1]:g}"
            )

    @cached_property
    def _curve(self) -> Curve:
        # An irrational first cut, so that no corner hides on a panel's edge.
        return fit(self, np.array([0, 1 / np.e, 1]), 0, 1e-14, narrowest=1e-16)

    @cached_property
    def _integral(self) -> Curve:
        return self._curve.integral()

    def area(self, t: ArrayLike) -> Array:
        """The paper's G, the integral of g from 0."""
        return self._integral(t)

    @cached_property
    def corners(self) -> Array:
        """The times at which g kinks or jumps, with 0 and 1."""
        return np.concatenate([[0], self._curve.corners(), [1]])

    @cached_property
    def knots(self) -> tuple[Array, Array]:
        """Times and shares of a broken line that follows g closely."""
        edges, powers = self._curve.edges, self._curve.powers
        fractions = np.linspace(0, 1, 9)[1:-1, None]
        bulges = abs((fractions ** np.arange(1, powers.shape[1]) - fractions) @ powers[:, 1:].T)
        chords = np.ceil(np.sqrt(bulges.max(axis=0) / _CHORD_GAP)).clip(1)
        chords[np.diff(edges) < 1e-12] = 1
        ends = np.append(0, chords.cumsum())
        times = np.interp(np.arange(ends[-1] + 1), ends, edges)
        return times, np.maximum.accumulate(self(times))

    @cached_property
    def peak(self) -> float:
        """The share just before the period ends: below 1 only if g jumps at the last instant."""
        share = float(self(1 - EPS))
        return 1.0 if share > 1 - 1e-6 else share

    def rough_inverse(self, share: Array) -> Array:
        """`inverse`, read quickly off the knots."""
        times, shares = self.knots
        return np.interp(share, shares, times)

    def inverse(self, share: Array) -> Array:
        """For how long g(t) ≤ share: the paper's g⁻¹, also where g is flat or jumps."""
        time = np.zeros(np.shape(share))
        for step in 0.5 ** np.arange(1, 54):
            time += step * (self(time + step) <= share)
        return time


class _Power(Pattern):
    exponent: float

    def __init__(self, exponent: float) -> None:
        self.exponent, self.corners, self.peak = exponent, np.array([0.0, 1.0]), 1.0

    def __call__(self, t: ArrayLike) -> Array:
        return np.asarray(t, float) ** self.exponent

    def inverse(self, share: Array) -> Array:
        return np.minimum(share, 1) ** (1 / self.exponent if self.exponent else np.inf)

    rough_inverse = inverse

    def area(self, t: ArrayLike) -> Array:
        return np.power(t, self.exponent + 1) / (self.exponent + 1)

    def __repr__(self) -> str:
        return f"power({self.exponent:g})"


class _Shares(Pattern):
    def __init__(self, cumulative: Array) -> None:
        self.corners = np.linspace(0, 1, len(cumulative))
        self.knots = self.corners, cumulative
        straight = np.column_stack([cumulative[:-1], np.diff(cumulative)])
        self._curve = Curve(self.corners, straight)

    def __call__(self, t: ArrayLike) -> Array:
        return np.interp(np.asarray(t, float), *self.knots)

    def inverse(self, share: Array) -> Array:
        return self.rough_inverse(share)

    def __repr__(self) -> str:
        return f"from_shares({np.diff(self.knots[1]).round(6).tolist()})"


def power(r: float) -> Pattern:
    """The pattern g(t) = t^r: even for r = 1, early below 1, late above 1.

    `power(0)` puts all demand at the start, which is the textbook end-of-period model.

    >>> float(power(0.5)(0.25))
    0.5
    """
    return _Power(number("the pattern's exponent r", r, minimum=0))


def from_shares(shares: ArrayLike) -> Pattern:
    """The piecewise-linear pattern of equally long days that sell in these proportions.

    >>> float(from_shares([1, 0, 3])(0.5))
    0.25
    """
    daily = numbers("shares", shares)
    if daily.ndim != 1 or not 1 <= len(daily) <= MAX_SHARES:
        raise ValueError(f"shares must list 1 to {MAX_SHARES} numbers, not shape {daily.shape}")
    if daily.min() < 0 or daily.max() == 0:
        raise ValueError(f"shares must not be negative, nor all zero, but they are {daily}")
    cumulative = np.append(0, daily.cumsum())
    return _Shares(cumulative / cumulative[-1])


def _vectorised(function: Callable[..., Any]) -> Callable[[Array], Any]:
    """The function itself if it maps arrays as it maps numbers, or else a loop over it."""
    one_by_one = np.vectorize(function, otypes=[float])
    times = np.linspace(0, 1, 7)
    with np.errstate(all="ignore"):
        try:
            expected = one_by_one(times)
        except (ArithmeticError, ValueError) as error:
            raise ValueError(f"pattern must be defined on all of [0, 1]: {error}") from error
        except (TypeError, AttributeError):
            expected = None  # it may take arrays only
        try:
            shares = np.asarray(function(times.copy()), float)
        except Exception as error:  # code written for one number fails on arrays in many ways
            if expected is None:
                raise TypeError(f"pattern must map a time to a number: {error}") from error
            return one_by_one
    if shares.shape == times.shape and (expected is None or np.allclose(shares, expected)):
        return lambda t: function(t.copy())
    return one_by_one
