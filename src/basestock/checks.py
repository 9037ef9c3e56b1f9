"""Argument checks, and the warning for answers that miss their tolerance."""

import math
from collections.abc import Callable
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Function = Callable[[Any], Any]  # of a number, or of each number in an array

LARGEST_NUMBER = 1e100  # products of two such numbers still fit a float


class AccuracyWarning(UserWarning):
    """The solver's estimate of its own error is above its tolerance."""


def number(name: str, value: Any, minimum: float = -math.inf) -> float:
    """`value` as a finite float of at least `minimum`."""
    if type(value) in (float, int) and minimum <= value and abs(value) <= LARGEST_NUMBER:
        return float(value)  # the usual case, which a large catalogue meets 100,000 times
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if value != value or abs(value) > LARGEST_NUMBER:  # type: ignore[operator]
        raise ValueError(f"{name} must be finite (at most {LARGEST_NUMBER:g}), not {value}")
    if float(value) < minimum:
        raise ValueError(f"{name} must be at least {minimum:g}, not {value}")
    return float(value)


def is_list(value: Any) -> bool:
    return (
        hasattr(value, "__len__")
        and getattr(value, "ndim", 1) > 0
        and not isinstance(value, str | bytes | dict | set)
    )


def count(name: str, value: Any, maximum: int, minimum: int = 1) -> int:
    """`value` as an int from `minimum` to `maximum`."""
    if number(name, value) % 1 or not minimum <= value <= maximum:
        raise ValueError(
            f"{name} must be a whole number from {minimum} to {maximum:,}, not {value}"
        )
    return int(value)


def numbers(name: str, values: ArrayLike) -> Array:
    """A number or an array of numbers, as a finite float array of the same shape."""
    array = np.asarray(values)
    if array.dtype.kind == "O":
        return np.array([number(name, value) for value in array.flat]).reshape(array.shape)
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must be a number or an array of numbers, not {values!r}")
    array = array.astype(float)
    if array.size:
        number(name, float(array.flat[np.argmax(abs(array))]))  # argmax finds a NaN first
    return array


def plain(values: Array) -> float | Array:
    """The reverse of `numbers`: an array without dimensions becomes a float."""
    return values if np.ndim(values) else float(values)
