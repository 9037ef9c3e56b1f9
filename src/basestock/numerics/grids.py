"""The `Numerics` of Algorithm 3.2 for continuous demand: the integral of (3.7) on an even grid."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy import special

from ..checks import Array, Function
from .continuous import first_root
from .curves import Curve

TIE = 1e-14  # of s; where u rests at 0 within rounding, this picks the smallest root
_AT_TOP = 1 - 1e-13  # any closer, and the cells of the next grid are lost in rounding
DIRECT = 400  # up to this length, a direct convolution beats the FFT
_GAUSS_NODES, _GAUSS_WEIGHTS = special.roots_sh_legendre(3)
_TO_QUARTIC = np.linalg.inv(np.vander(np.linspace(0, 1, 5), increasing=True)).T


@dataclass
class EvenGrid:
    """The algorithm's calculus on even `cells`, a multiple of 4, from a level up to `top`."""

    short: Curve  # s = 1 − w
    survival: Curve  # 1 − Φ
    top: float
    cells: int

    def w_minus(self, ratio: Fraction) -> Function:
        complement = float(1 - ratio)
        return lambda z: complement - self.short(z)

    def root(self, u: Function, low: float) -> float:
        low = max(low, float(self.short.edges[0]))
        tie = TIE * self.short(low)
        root = first_root(lambda z: u(z) + tie, low, self.top)
        return self.top if root >= _AT_TOP * self.top else root

    def integral(self, u: Function, level: float) -> Function:
        """By parts, ∫ u(b) φ(z − b) db = u(level) Φ(z − level) + ∫ u′(b) Φ(z − b) db.

        That needs no density. On each cell we take u as a parabola, so u′ is linear, and the
        integral needs only the mean and the first moment of Φ there. The error is of fourth order.
        """
        grid = np.arange(self.cells + 1) * ((self.top - level) / self.cells)
        values, means, _ = _on_cells(lambda x: u(level + x), grid, self.short.edges - level)
        cdf, cdf_means, cdf_rises = _on_cells(
            lambda b: 1 - self.survival(b), grid, self.survival.edges
        )
        bulges = means - (values[:-1] + values[1:]) / 2  # of each parabola, above its chord
        total = values[0] * cdf
        total[1:] += convolve(values[1:] - values[:-1], cdf_means) + convolve(bulges, cdf_rises)
        fives = np.column_stack([total[:-1].reshape(-1, 4), total[4::4]])
        quartics = Curve(grid[::4], fives @ _TO_QUARTIC)
        return lambda z: quartics(z - level)


def _on_cells(f: Function, grid: Array, edges: Array) -> tuple[Array, Array, Array]:
    """f at the points of an even grid from 0, and its mean and rise on each cell.

    The rise is that of the least-squares line across the cell. f is smooth between `edges`.
    """
    inside = edges[edges.searchsorted(0, "right") : edges.searchsorted(grid[-1])]
    cuts = np.concatenate([grid, inside])
    cuts.sort(kind="stable")  # a merge, as both parts are in order
    widths = cuts[1:] - cuts[:-1]
    starts = cuts.searchsorted(grid[:-1])
    points = cuts[:-1] + _GAUSS_NODES[:, None] * widths
    values = f(np.concatenate([grid, points.ravel()]))
    areas = values[len(grid) :].reshape(points.shape) * _GAUSS_WEIGHTS[:, None] * (widths / grid[1])
    means = np.add.reduceat(areas.sum(axis=0), starts)
    moments = np.add.reduceat((areas * points).sum(axis=0), starts) / grid[1]
    return values[: len(grid)], means, 12 * (moments - means * np.arange(0.5, len(means)))


def convolve(values: Array, weights: Array) -> Array:
    """Σ weights[j] values[i − j] for each i; both are equally long."""
    size = len(values)
    if size <= DIRECT:
        return np.convolve(values, weights)[:size]
    from scipy import fft  # most runs never get here, and it takes time to load

    padded = fft.next_fast_len(2 * size, real=True)
    return fft.irfft(fft.rfft(values, padded) * fft.rfft(weights, padded), padded)[:size]
