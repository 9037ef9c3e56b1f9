"""The pattern g: by time t in [0, 1], a share g(t) of the period's demand has arrived."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .checks import Array, number, numbers
from .numerics.patterns import BrokenLine, Pattern, Power

MAX_SHARES = 1000
MAX_CALLS = 4_000_000  # to examine a function that takes one time at a call
_ROUNDING = 1e-12  # what a user's formula may lose


def power(r: float) -> Pattern:
    """Return the pattern g(t) = t^r: even for `r` = 1, early below 1, late above 1.

    `power(0)` puts all demand at the start, which is the textbook end-of-period model.

    >>> float(power(0.5)(0.25))
    0.5
    """
    return Power(number("the pattern's exponent r", r, minimum=0))


def from_shares(shares: ArrayLike) -> Pattern:
    """Return the pattern of equally long days that sell in the proportions of `shares`.

    Demand is even within each day. The shares need not add up to 1.

    >>> float(from_shares([1, 0, 3])(0.5))
    0.25
    """
    daily = numbers("shares", shares)
    if daily.ndim != 1 or not 1 <= len(daily) <= MAX_SHARES:
        raise ValueError(f"shares must list 1 to {MAX_SHARES} numbers, not shape {daily.shape}")
    if daily.min() < 0 or daily.max() == 0:
        raise ValueError(f"shares must not be negative, nor all zero, but they are {daily}")
    cumulative = np.concatenate([[0], daily.cumsum()])
    return BrokenLine(np.arange(len(cumulative)) / len(daily), cumulative / cumulative[-1])


def checked_pattern(function: Callable[..., Any]) -> Pattern:
    """A plain function as a `Pattern`, once it is seen to rise to 1."""
    if isinstance(function, Pattern):
        return function
    if not callable(function):
        raise TypeError(
            f"pattern must be power(r), from_shares(...) or a function on [0, 1], not {function!r}"
        )
    if _takes_arrays(function):
        g = Pattern(partial(_shares_at, function))
    else:
        g = Pattern(partial(_shares_at, partial(_one_by_one, function)), MAX_CALLS)
    if abs(g(1.0) - 1) > _ROUNDING:
        raise ValueError(f"pattern must end at g(1) = 1, not at {g(1.0)}")
    times = np.union1d(np.linspace(0, 1, 4097), g.curve.edges)
    shares = g(times)
    i = np.argmin(np.diff(shares))
    if shares[i + 1] < shares[i] - _ROUNDING:
        raise ValueError(
            f"pattern must be non-decreasing, but it falls from "
            f"g({times[i]:g}) = {shares[i]:g} to g({times[i + 1]:g}) = {shares[i + 1]:g}"
        )
    return g


@np.errstate(all="ignore")
def _shares_at(function: Callable[[Array], Any], times: Array) -> Array:
    shares = np.asarray(function(times.flatten()), float)  # a copy, which the function may change
    bad = ~(np.isfinite(shares) & (shares >= -_ROUNDING))
    if bad.any():
        raise ValueError(
            f"pattern must be finite and not negative, "
            f"but g({times.flat[bad.argmax()]:g}) = {shares[bad][0]:g}"
        )
    return np.maximum(shares, 0).reshape(times.shape)


def _one_by_one(function: Callable[..., Any], times: Array) -> Array:
    return np.vectorize(function, otypes=[float])(times)


@np.errstate(all="ignore")
def _takes_arrays(function: Callable[..., Any]) -> bool:
    """Whether the function maps arrays as it maps numbers."""
    times = np.linspace(0, 1, 7)
    try:
        expected = _one_by_one(function, times)
    except (ArithmeticError, ValueError) as error:
        raise ValueError(f"pattern must be defined on all of [0, 1]: {error}") from error
    except (TypeError, AttributeError):
        expected = None  # it may take arrays only
    try:
        shares = np.asarray(function(times.copy()), float)
    except Exception as error:  # code written for one number fails on arrays in many ways
        if expected is None:
            raise TypeError(f"pattern must map a time to a number: {error}") from error
        return False
    return shares.shape == times.shape and (expected is None or np.allclose(shares, expected))
