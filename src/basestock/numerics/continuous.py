"""The share of time short, s, for continuous demand. The density is never used."""

from collections.abc import Callable
from functools import partial

import numpy as np
import scipy

from ..checks import Array, Function
from .curves import EPS, Curve, fit, in_batches, integrate
from .patterns import Pattern
from .survival import Survival

# Work is counted as panels of stock × panels of time.
_MOST_WORK = 2_500_000  # to cut a curve at all its corners, which then takes up to half a minute
_ROUGH_WORK = 150_000  # for one that has more
_TAIL_CUTS = 2.0 ** np.arange(6)  # multiples of the mean, which save rounds of splitting
_GROWTH = 1.8  # from one panel to the next: a logarithm then fits without a split
_CLOSEST = 1e-13  # to 0, as a share of the mean; s needs ever smaller panels there
_TRIALS = np.append(0.8 ** np.arange(1, 7), 0.2 * 0.6 ** np.arange(6))  # of a bound on the limit
_TINY_TRIALS = 0.1 ** np.append(np.arange(2, 8), np.arange(8, 100, 4))  # for a small κ
_AREA_SLACK = 10  # a curve cannot be fitted as closely as its values are known
_MARGIN = 1e-3  # the trials are rough, and count only if they clear their target by this much


def first_root(u: Function, low: float, high: float) -> float:
    """Where the rising function u reaches 0 in [low, high]; `high` if it does not."""
    # NumPy's floats would slow every step.
    low = float(low)
    high = float(high)
    if u(low) >= 0:
        return low
    if u(high) <= 0:
        return high
    return scipy.optimize.brentq(u, low, high, xtol=1e-300, rtol=16 * EPS, maxiter=2000)


class ContinuousShortage:
    """The share of time short, s = 1 − w, good to `rtol` wherever it is above `least`."""

    def __init__(
        self, survival: Survival, g: Pattern, rtol: float = 1e-12, least: float = 0.01
    ) -> None:
        self.survival = survival
        self.g = g
        self._rtol = rtol
        self._mean = survival.sales(survival.end)
        self.corners = np.outer(survival.corners, np.unique(g(g.cuts))).ravel()
        # There is no use in resolving the noise of an inexact distribution function.
        noise = survival.curve.errors[survival.curve.panel(_CLOSEST * self._mean) :].max()
        self._atol = max(rtol * least, noise if noise > 1e-12 else 1e-24, g.noise)

    def at(self, levels: Array, rtol: float = 0) -> Array:
        """s(z) = ∫₀¹ P(B > z / g(t)) dt, which is 1 minus (3.1), for levels z ≥ 0."""
        if self.g.exponent == 0:  # all demand comes at once
            return self.survival.curve(levels)
        return self._over_time(
            lambda _, b: self.survival.curve(b), levels, rtol or self._rtol, self._atol
        )

    def _over_time(self, f: Callable[..., Array], levels: Array, rtol: float, atol: float) -> Array:
        """∫ f(g(t), z / g(t)) dt for each level z, from when demand starts to the period's end."""
        if self.g.stairs:
            return self._over_stairs(f, levels, *self.g.stairs)
        cuts = self._mean * _TAIL_CUTS
        cuts = np.append(self.survival.corners, cuts[cuts < self.survival.end])

        def batch(z: Array) -> Array:
            @np.errstate(over="ignore")
            def integrand(t: Array, row: Array) -> Array:
                arrived = self.g.quick(t)
                return f(arrived, z[row] / np.maximum(arrived, 1e-300)) * (arrived > 0)

            # Cut the period where z / g(t) passes one of `cuts`, and at g's own corners.
            times = [np.tile(self.g.cuts, (len(z), 1)), self.g.rough_inverse(z[:, None] / cuts)]
            return integrate(integrand, np.sort(np.hstack(times)), rtol, atol)

        return in_batches(batch, 64 * (len(cuts) + len(self.g.cuts)), levels)

    def _over_stairs(
        self, f: Callable[..., Array], levels: Array, shares: Array, durations: Array
    ) -> Array:
        """The same integral as a sum, for a pattern that rests at these shares."""
        durations = durations[shares > 0]
        shares = shares[shares > 0]
        return in_batches(lambda z: f(shares, z[:, None] / shares) @ durations, len(shares), levels)

    def _fit(
        self, f: Function, edges: Array, rtol: float, atol: float, narrowest: float = 0
    ) -> Curve:
        """Fit f, with further edges at the corners of s unless they are too many.

        So many corners are each slight, so a curve can pass over them, and records its error.
        """
        corners = self.corners[(self.corners > edges.min()) & (self.corners < edges.max())]
        panels_of_time = len(self.survival.corners) + len(self.g.cuts)
        if len(np.unique(corners)) * panels_of_time <= _MOST_WORK:
            return fit(f, np.union1d(edges, corners), rtol, atol, narrowest)
        most_panels = _ROUGH_WORK / panels_of_time
        return fit(f, np.unique(edges), rtol, atol, narrowest=np.ptp(edges) / most_panels)

    def curve(self, low: float, high: float, toward_end: bool = False) -> Curve:
        """s as a curve on [low, high], with ever smaller panels `toward_end` of demand if asked."""
        if self.g.exponent == 0:
            return self.survival.curve
        start = max(low, _CLOSEST * min(high, self._mean))
        steps = np.geomspace(start, high, 2 + int(np.log(high / start) / np.log(_GROWTH)))
        cuts = self.survival.toward_end * self.g.peak * toward_end
        edges = np.concatenate([[low], steps, cuts[(cuts > low) & (cuts < high)]])
        return self._fit(self.at, edges, self._rtol, self._atol, narrowest=0 if low else start)

    def bracket(self, most: float, least: float) -> tuple[float, float]:
        """A stock at which s is above `most`, or else 0, and one at which it is below `least`."""
        end = self.survival.end
        # s(z) ≤ P(B > z), so a quantile of demand is high enough.
        quantile = first_root(lambda b: least - self.survival.curve(b), 0.0, end) if least else end
        high = (1 + _MARGIN) * (quantile or end)
        for trials in high * _TRIALS, high * _TINY_TRIALS:
            short = self.at(trials, _MARGIN / 100)
            high = trials[short < least * (1 - _MARGIN)].min(initial=high)
            if low := trials[short > most * (1 + _MARGIN) + EPS].max(initial=0):
                break
        return low, high

    def area_up_to(self, top: float) -> Function:
        """y ↦ ∫₀^y s = ∫₀¹ E min(g(t) B, y) dt, for y up to `top`. It is smoother than s."""
        if self.g.exponent == 0:
            return self.survival.sales
        top = min(top, self.survival.end)
        atol = max(self._rtol, self._atol) * self._mean
        area = partial(self._over_time, lambda g, b: g * self.survival.sales(b), rtol=0, atol=atol)
        return self._fit(area, np.array([0, top]), 0, _AREA_SLACK * atol)
