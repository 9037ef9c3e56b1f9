"""The numerics of Algorithm 3.2 for continuous demand. docs/method.md explains them.

Everything is in terms of s(z) = 1 − w(z), the share of the period spent short, which keeps its
digits as w nears 1. Only the distribution function is used, never the density.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq

from .checks import Array
from .curves import EPS, Curve, Function, convolve, fit, in_batches, integrate, on_cells, through
from .demand import Demand
from .model import Model

_MOST_CORNERS = 300
_TIE = 1e-14  # where u rests at 0 within rounding, this picks the smallest root


def first_root(u: Function, low: float, high: float) -> float:
    """Where the rising function u reaches 0 in [low, high]; `high` if it does not."""
    if u(low) >= 0:
        return float(low)
    if u(high) <= 0:
        return float(high)
    return brentq(u, low, high, xtol=1e-300, rtol=16 * EPS, maxiter=2000)


def _fit_survival(demand: Demand, cuts: Array) -> Curve:
    """P(B > b), from 0 to where it is lost in rounding."""
    if demand.highest <= 0:
        raise ValueError(f"demand {demand} is never positive")
    # Off the mean, so that no corner of a symmetric density hides on a panel's edge.
    edges = [0.0, max(demand.lowest, 0.0), 0.93 * demand.signed_mean]
    tail = np.ones(1)
    while edges[-1] < demand.highest:
        further = np.minimum(edges[-1] * 2.0 ** np.arange(1, 9), demand.highest)
        tail = np.append(tail[-1], demand.survival(further))
        # A survival function found by subtraction stalls at its noise.
        lost = (tail[1:] < 1e-17) | ((tail[1:] < 1e-9) & (tail[1:] >= tail[:-1]))
        if lost.any() or further[-1] > 1e17 * demand.signed_mean:
            edges.extend(further[: lost.argmax() + 1] if lost.any() else further)
            break
        edges.extend(further)
    return fit(demand.survival, np.union1d(edges, cuts), 1e-13, 1e-15, 1e-40 * demand.signed_mean)


class ContinuousDemand:
    """The share of time short, s, for one model, and the two roots that bracket its levels."""

    def __init__(self, model: Model) -> None:
        self.model, self.pattern = model, model._pattern
        demand = model._demand
        # If θ = 1, s only touches 0 at the limit, and shrinking panels keep its digits there.
        self._toward_end = demand.highest * (
            1 - 0.5 ** np.arange(1, 1 if model._short_at_limit else 40)
        )
        self.survival = _fit_survival(demand, self._toward_end)
        self._end = self.survival.edges[-1]
        found = self.survival.corners()
        found = found if len(found) <= _MOST_CORNERS else found[:0]  # that many are noise
        corners = np.append(found, [demand.lowest, demand.highest])
        self._corners = np.unique(corners[(corners > 0) & (corners <= self._end)])
        self._short_corners = np.outer(self._corners, self.pattern(self.pattern.corners)).ravel()
        self._rtol = np.clip(1e-11 * model.kappa, 1e-14, 1e-12)
        # There is no use in resolving the noise of an inexact distribution function.
        noise = self.survival.errors[self.survival.panel(1e-20 * demand.signed_mean) :].max()
        self._atol = max(self._rtol * model._short_at_limit, noise if noise > 1e-12 else 1e-24)
        low, high = self._bracket()
        self.short = self.fit_short(low, high)
        if model._short_at_limit:
            target = model._short_at_limit * (1 + _TIE)
            self.limit = first_root(lambda z: target - self.short(z), low, high)
            self.limit_error = self.root_error(lambda z: -self.short(z), self.limit)
        else:
            self.limit, self.limit_error = demand.highest * self.pattern.peak, 0.0
        self.has_corners = bool(
            np.any((self._short_corners > 0) & (self._short_corners < self.limit))
        )

    def _bracket(self) -> tuple[float, float]:
        """Stocks a little below x̄₁ and a little above the limit."""
        at_end, at_limit = self.model._short_at_end, self.model._short_at_limit
        high = 1.001 * (self._exceeded(at_limit) if at_limit else self._end) or self._end  # w ≥ Φ
        # Level 0 is already in stock before demand starts, and whenever there is none.
        idle, any_demand = float(self.pattern.inverse(np.zeros(()))), self.survival(0.0)
        missing = (1 - idle) * any_demand - at_end
        # w(z) ≤ t + (1 − t) Φ(z / g(t)) for any t, and we choose t to make that less than κ.
        time, exceeded = idle + missing / 2, any_demand - missing / 2
        low = 0.999 * float(self.pattern(time)) * self._exceeded(exceeded) if missing > 0 else 0
        if low < 1e-100 * high:
            return 0.0, high
        trials = low * (high / low) ** (np.arange(1, 12) / 12)
        short = self.short_at(trials, rtol=1e-5)
        below, above = trials[short > at_end * 1.001], trials[short < at_limit * 0.999]
        return below.max(initial=low), above.min(initial=high)

    def _exceeded(self, probability: float) -> float:
        return first_root(lambda b: probability - self.survival(b), 0.0, self._end)

    def short_at(self, levels: Array, rtol: float = 0) -> Array:
        """s(z) = ∫₀¹ P(B > z / g(t)) dt, which is 1 minus (3.1), for levels z ≥ 0."""
        # Cut where z / g(t) meets a corner of the density, and a few times along its tail.
        tail = self.model._demand.signed_mean * np.array([1, 2, 4, 8, 16, 32])
        landmarks = np.append(self._corners, tail[tail < self._end])

        def batch(z: Array) -> Array:
            def integrand(t: Array, row: Array) -> Array:
                arrived = self.pattern(t)
                with np.errstate(over="ignore"):
                    needed = z[row] / np.maximum(arrived, 1e-300)
                return self.survival(needed) * (arrived > 0)

            crossings = self.pattern.rough_inverse(z[:, None] / landmarks)
            own = np.tile(self.pattern.corners, (len(z), 1))
            edges = np.sort(np.hstack([own, crossings]))
            return integrate(integrand, edges, rtol or self._rtol, self._atol)

        return in_batches(batch, 64 * (len(landmarks) + len(self.pattern.corners)), levels)

    def fit_short(self, low: float, high: float) -> Curve:
        """s as a curve on [low, high]."""
        start = max(low, 1e-13 * min(high, self.model._demand.signed_mean))
        steps = np.geomspace(start, high, 2 + int(np.log(high / start) / np.log(1.8)))
        cuts = np.append(self._short_corners, self._toward_end * self.pattern.peak)
        inside = cuts[(cuts > low) & (cuts < high)]
        edges = np.unique(np.concatenate([[low], steps, inside]))
        return fit(self.short_at, edges, self._rtol, self._atol, narrowest=0 if low else start)

    def root_error(self, u: Function, root: float) -> float:
        """The relative error in a root of u that comes from the errors of the fitted curves."""
        panel = self.short.panel(root)
        noise = self.short.errors[panel] + 2 * EPS * abs(self.short.powers[panel, 0])
        noise += self.survival.errors[self.survival.panel(root) :].max()
        below, at = u(root * (1 - 1e-6)), u(root)
        return float(1e-6 * noise / max(at - below, 1e-6 * noise, 1e-300)) if root else 0.0

    def integrals(self, top: float) -> tuple[Function, Function]:
        """∫₀^y s and ∫₀^y P(B > b) db, as functions of y up to `top`."""
        return self.fit_short(0.0, min(top, self._end)).integral(), self.survival.integral()


@dataclass
class Grid:
    """The steps of Algorithm 3.2 on `cells` even cells between the last level and `top`."""

    demand: ContinuousDemand
    top: float
    cells: int

    def short(self, z: Any) -> Array:
        return self.demand.short(z)

    def root(self, u: Function, low: float) -> float:
        low = max(low, self.demand.short.edges[0])
        tie = _TIE * self.short(low)
        return first_root(lambda z: u(z) + tie, low, self.top)

    def carry(self, u: Function, level: float) -> Function:
        """z ↦ ∫ u(b) φ(z − b) db over [level, z], the integral in (3.7), to fourth order."""
        survival = self.demand.survival
        grid = np.arange(self.cells + 1) * ((self.top - level) / self.cells)
        values, means, _ = on_cells(lambda x: u(level + x), grid, self.demand.short.edges - level)
        cdf, mean_cdf, tilts = on_cells(lambda b: 1 - survival(b), grid, survival.edges)
        # Exact where u is a parabola on each cell: a straight line and a bulge above it.
        bulges = means - (values[:-1] + values[1:]) / 2
        carried = values[0] * cdf
        carried[1:] += convolve(values[1:] - values[:-1], mean_cdf) + convolve(bulges, tilts)
        curve = through(grid, carried)
        return lambda z: curve(z - level)
