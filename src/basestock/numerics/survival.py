"""P(B > b) for continuous demand, as a curve, and the mean that follows from that curve."""

import math
from collections.abc import Callable

import numpy as np

from ..checks import LARGEST_NUMBER, Array, Function
from .curves import fit

_NOTHING = 1e-17  # a probability that rounding loses beside 1
_NOISY = 1e-9  # below it, a probability found as 1 − cdf has few digits left
_SLIP = 1e-5  # by how much a noisy distribution function may break the laws of probability
_DOUBLINGS = 8  # in one call, since SciPy charges by the call
_STEEPEST = 8  # a tail that falls faster than this power has nothing left to count
_MOST_CORNERS = 300  # more than that are noise


class Survival:
    """`curve` is P(B > b) from 0 to `end`, where rounding loses it; `corners` are its kinks."""

    def __init__(
        self, sf: Function, cdf: Function, support: tuple[float, float], median: float
    ) -> None:
        lowest, highest = support
        self.highest = highest
        # Start off the median, so that no corner of a symmetric density hides on a panel's edge.
        self._points, self._tail = _doublings(sf, max(0.93 * median, 1 / LARGEST_NUMBER), highest)
        self.end = self._points[-1]
        # If stock is free to keep, the levels close in on `highest`, and need digits there.
        self.toward_end = highest * (1 - 0.5 ** np.arange(1, 40 if self.end == highest else 1))
        edges = np.union1d([0, max(lowest, 0), *self._points], self.toward_end)
        self.curve = fit(sf, edges, rtol=1e-13, atol=1e-15, narrowest=1e-40 * median)
        _check(self.curve.edges, self.curve(self.curve.edges), cdf(self.curve.edges))
        found = self.curve.corners()
        corners = np.append(found if len(found) <= _MOST_CORNERS else [], support)
        self.corners = np.unique(corners[(corners > 0) & (corners <= self.end)])
        self.sales = self.curve.integral()  # y ↦ E min(B, y)

    def mean(self, stated: Callable[[], float]) -> float:
        """The area under the curve and its tail. `stated` is the mean that SciPy gives."""
        stops_short = len(self._tail) < 2 or (self._tail[-1] <= 0 and self._tail[-2] > _NOISY)
        if self.end == self.highest or stops_short:
            return self.sales(self.end)
        # A tail that ends in 0 or stalls was found by subtraction, so stop before its noise.
        exact = 0 < self._tail[-1] < self._tail[-2]
        last = len(self._tail) - 1 if exact else max(int(np.sum(self._tail > _NOISY)) - 1, 1)
        b = float(self._points[last])
        (before, beyond) = self._tail[last - 1 : last + 1]
        if beyond <= before / 2**_STEEPEST:
            return self.sales(self.end)
        return with_tail(self.sales(b), b * beyond, math.log2(before / beyond), stated)


def with_tail(body: float, edge: float, power: float, stated: Callable[[], float]) -> float:
    """A mean, from its `body` and a tail P(B > b) ∝ b^−power that starts at b P(B > b) = `edge`.

    The tail's area is edge/(power − 1). SciPy's `stated` mean may be a failed quadrature, so it
    counts only if it is within half of that area of ours.
    """
    if edge <= 1e-12 * body:
        return body
    if power <= 1 + _SLIP:
        return math.inf
    tail = edge / (power - 1)
    return mean if abs((mean := stated()) - body - tail) <= tail / 2 else body + tail


def _doublings(sf: Function, start: float, highest: float) -> tuple[Array, Array]:
    """start, 2 start, 4 start, ... until P(B > b) is lost to rounding, and its value at each."""
    points, tail = np.zeros((2, 0))
    while True:
        further = np.minimum(start * 2.0 ** (len(points) + np.arange(_DOUBLINGS)), highest)
        points = np.append(points, further)
        tail = np.append(tail, sf(further))
        stalled = (tail < _NOISY) & (np.diff(tail, prepend=1) >= 0)
        lost = (tail < _NOTHING) | stalled | (points >= min(highest, LARGEST_NUMBER**1.5))
        if lost.any():
            return points[: lost.argmax() + 1], tail[: lost.argmax() + 1]


def _check(points: Array, above: Array, below: Array) -> None:
    """Refuse probabilities that no distribution can have."""
    faults = {
        "is not between 0 and 1": abs(above - 0.5) - 0.5,
        "rises with b": above - np.minimum.accumulate(above),
        "and P(B ≤ b) do not add up to 1": abs(above + below - 1),
    }
    for fault, size in faults.items():
        if size.max() > _SLIP:
            i = size.argmax()
            raise ValueError(f"contradicts itself: P(B > b) {fault}, at b = {points[i]:g}")
