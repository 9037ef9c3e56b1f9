"""Fitting and integrating functions that may have kinks, jumps or infinite slopes.

Both share one idea. Sample a panel at 17 Chebyshev points; if the last coefficients of the
interpolant are not negligible, cut the panel in four. Trouble ends up inside panels too narrow to
matter. Each round treats all open panels in one vectorised call, which SciPy's `quad` cannot.
"""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy
from numpy.polynomial import Chebyshev, Polynomial, chebyshev
from numpy.typing import ArrayLike

from ..checks import Array, Function

EPS = float(np.finfo(float).eps)
_DEGREE = 16  # higher, and converting to powers of x loses digits
_NODES = (chebyshev.chebpts2(_DEGREE + 1) + 1) / 2
_BASIS = [Chebyshev.basis(k, domain=[0, 1]) for k in range(_DEGREE + 1)]
_TO_CHEBYSHEV = np.linalg.inv([basis(_NODES) for basis in _BASIS])
_TO_POWERS = np.array(
    [np.pad(t.convert(kind=Polynomial).coef, (0, _DEGREE - t.degree())) for t in _BASIS]
)
_BASIS_MEANS = np.array([0 if k % 2 else 1 / (1 - k * k) for k in range(_DEGREE + 1)])
_QUARTERS = np.linspace(0, 1, 5)
_TOWARD_ZERO = np.array([0, 1 / 16, 1 / 8, 1 / 3, 1])  # powers of x need shrinking panels there
_CORNER_WIDTH = 1e-4  # of its position; smooth functions never need panels so narrow
# More open at once than this suggests noise.
_FIT_PANELS = 128
_INTEGRAL_PANELS = 32
_NARROWEST = 1e-290  # any narrower, and a panel's width loses its digits
MAX_SAMPLES = 16_000_000  # for one curve, which then takes up to 800 MB
_BATCH = 2**17  # numbers at once, to stay in the processor's cache


class TooRough(ValueError):
    """Raised when a function has more jumps or kinks than a curve can follow."""


class Curve:
    """A piecewise polynomial, constant beyond its first and last edge.

    Row i of `powers` holds the coefficients of 1, x, x², ... as x crosses panel i from 0 to 1.
    Counting in panels keeps the coefficients in range however narrow a panel is.
    """

    def __init__(self, edges: Array, powers: Array, errors: Array | None = None) -> None:
        self.edges = edges
        self.powers = powers
        self.errors = np.zeros(len(powers)) if errors is None else errors
        self._edge_list = edges.tolist()
        self._panels = np.arange(len(edges), dtype=float)
        self._polynomial = scipy.interpolate.PPoly.construct_fast(
            powers.T[::-1].copy(), self._panels
        )

    def __call__(self, x: Any) -> Any:
        if not isinstance(x, float):
            return self._polynomial(np.interp(x, self.edges, self._panels))
        # Root-finding asks for one number at a time, and plain floats are ten times faster.
        edges = self._edge_list
        x = edges[0] if x < edges[0] else edges[-1] if x > edges[-1] else x
        i = bisect_left(edges, x, 1) - 1
        fraction = (x - edges[i]) / (edges[i + 1] - edges[i])
        value = 0.0
        for coefficient in self.powers[i].tolist()[::-1]:
            value = value * fraction + coefficient
        return value

    def panel(self, x: ArrayLike) -> Array:
        """The index of the panel that holds each x."""
        return np.asarray(self.edges[1:-1].searchsorted(x))

    def integral(self) -> "Curve":
        """The integral from the first edge."""
        rises = self.powers * np.diff(self.edges)[:, None] / np.arange(1, self.powers.shape[1] + 1)
        starts = np.append(0, rises.sum(axis=1).cumsum()[:-1])
        return Curve(self.edges, np.column_stack([starts, rises]))

    def corners(self) -> Array:
        """Find the kinks and jumps, which show as four tiny panels between two wider ones."""
        widths = np.diff(self.edges)
        inner = widths[1:-4]
        middles = self.edges[3:-3]
        narrowest = (widths[:-5] > 2 * inner) & (widths[5:] > 2 * inner)
        return middles[narrowest & (inner < _CORNER_WIDTH * middles)]


def fit(
    f: Function,
    edges: Array,
    rtol: float,
    atol: float,
    narrowest: float,
    max_samples: int = MAX_SAMPLES,
) -> Curve:
    """Approximate f between non-negative `edges`. The curve records the errors it ended with.

    A panel is done once its last three Chebyshev coefficients are below atol + rtol · min |f|, or
    it is no wider than `narrowest`.
    """
    left = edges[:-1]
    right = edges[1:]
    finished = []
    samples = 0
    while len(left):
        samples += len(left) * len(_NODES)
        if samples > max_samples:
            raise TooRough(f"has too many jumps or kinks to follow with {max_samples:,} samples")
        values = f(_spread(left, right, _NODES).ravel()).reshape(len(left), -1)
        coefficients, errors = _interpolate(values, left, right)
        slack = _slack(len(left), _FIT_PANELS + len(edges))
        done = errors <= (atol + rtol * abs(values).min(axis=1)) * slack
        done |= right - left <= max(narrowest, _NARROWEST)
        finished.append(np.column_stack([left, errors, coefficients])[done])
        left, right = _split(left[~done], right[~done])
    rows = np.concatenate(finished)
    rows = rows[np.argsort(rows[:, 0])]
    return Curve(np.append(rows[:, 0], edges[-1]), rows[:, 2:] @ _TO_POWERS, rows[:, 1])


def integrate(f: Callable[[Array, Array], Array], edges: Array, rtol: float, atol: float) -> Array:
    """One integral of f(x, row) for each row of sorted `edges`, by adaptive Clenshaw–Curtis."""
    size, per_row = edges.shape
    filled = edges[:, :-1] < edges[:, 1:]
    left = edges[:, :-1][filled]
    right = edges[:, 1:][filled]
    row = np.nonzero(filled)[0]
    totals = np.zeros(size)
    while len(left):
        values = f(_spread(left, right, _NODES), row[:, None])
        coefficients, errors = _interpolate(values, left, right)
        areas = coefficients @ _BASIS_MEANS * (right - left)
        tolerance = atol + rtol * abs(totals + np.bincount(row, areas, size))
        tolerance *= _slack(np.bincount(row, minlength=size), _INTEGRAL_PANELS + per_row)
        done = errors * (right - left) <= tolerance[row]
        totals += np.bincount(row[done], areas[done], size)
        left, right = _split(left[~done], right[~done])
        row = np.repeat(row[~done], 4)
    return totals


def in_batches(f: Callable[..., Array], width: int, *columns: Array) -> Array:
    """f(*columns), a few rows at a time, when each row takes `width` numbers of memory."""
    rows = max(1, _BATCH // max(width, 1))
    starts = range(0, max(len(columns[0]), 1), rows)
    return np.concatenate([f(*(column[i : i + rows] for column in columns)) for i in starts])


def _interpolate(values: Array, left: Array, right: Array) -> tuple[Array, Array]:
    """Each panel's Chebyshev coefficients, and its error beyond what rounding x explains."""
    coefficients = (values - values[:, :1]) @ _TO_CHEBYSHEV
    coefficients[:, 0] += values[:, 0]
    rounding = 2 * EPS * right / (right - left) * abs(values[:, -1] - values[:, 0])
    errors = np.maximum(abs(coefficients[:, -3:]).max(axis=1) - rounding, 0)
    return coefficients, np.where(right - left > _DEGREE * EPS * right, errors, 0)


def _spread(left: Array, right: Array, fractions: Array) -> Array:
    """A row of points for each panel, at these fractions of its width."""
    points = left[:, None] + (right - left)[:, None] * fractions
    points[:, -1] = right
    return points


def _split(left: Array, right: Array) -> tuple[Array, Array]:
    """Each panel's four parts."""
    cuts = _spread(left, right, _QUARTERS)
    cuts[left == 0] *= _TOWARD_ZERO
    return cuts[:, :-1].ravel(), cuts[:, 1:].ravel()


def _slack(open_panels: ArrayLike, expected: int) -> Array:
    """Return the factor that widens the tolerance as panels multiply, as they do on noise.

    Splitting cannot reduce noise, so each round then allows 4³ times the error, and soon ends.
    """
    return np.maximum(1, np.divide(open_panels, expected)) ** 3
