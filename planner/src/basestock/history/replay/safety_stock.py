"""What planners use: exponential smoothing, and a safety stock from its own past errors."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import special

from basestock.checks import Array

from ..forecast.outlook import Outlook
from ..forecast.smoothing import protection_interval

SAFETY_FACTOR = 1.645
_WEIGHTS = np.linspace(0.02, 1, 50)
_FACTORS = np.linspace(-8, 8, 3201)
_LOSSES = np.exp(-(_FACTORS**2) / 2) / math.sqrt(2 * math.pi) - _FACTORS * special.ndtr(-_FACTORS)


def smoothed_outlooks(
    outlooks: dict[int, Outlook], lead_times: dict[int, float]
) -> dict[int, tuple[float, float]]:
    """Return each product's smoothed mean, and its error over the lead time and one period."""
    longest = max(1, *(len(outlook.totals) for outlook in outlooks.values()))
    totals = np.full((len(outlooks), longest), np.nan)
    for row, outlook in zip(totals, outlooks.values(), strict=True):
        row[longest - len(outlook.totals) :] = outlook.totals
    means, errors = _smoothed(totals, np.array([lead_times[row] for row in outlooks]))
    return dict(zip(outlooks, zip(means.tolist(), errors.tolist(), strict=True), strict=True))


def _smoothed(totals: Array, lead_times: Array) -> tuple[Array, Array]:
    """Smooth each row with the weight that fits it best. A shorter history starts with NaN."""
    squares = np.zeros((len(totals), len(_WEIGHTS)))
    for error, _ in _smooth(totals, _WEIGHTS[None, :]):
        squares += error**2
    best = _WEIGHTS[squares.argmin(axis=1), None]
    means = np.hstack([mean for _, mean in _smooth(totals, best)])
    means[np.isnan(totals).cumprod(axis=1, dtype=bool)] = np.nan
    errors = np.zeros(len(totals))
    for lead_time in np.unique(lead_times).tolist():
        alike = lead_times == lead_time
        cover = protection_interval(lead_time)
        if totals.shape[1] <= len(cover):
            continue
        windows = np.lib.stride_tricks.sliding_window_view(totals[alike, 1:], len(cover), axis=1)
        missed = windows @ cover - cover.sum() * means[alike, : windows.shape[1]]
        known = np.count_nonzero(~np.isnan(missed), axis=1)
        errors[alike] = np.sqrt(np.nansum(missed**2, axis=1) / known.clip(1))
    return np.nan_to_num(means[:, -1]), errors


def _smooth(totals: Array, weights: Array) -> Iterator[tuple[Array, Array]]:
    """Yield each period's forecast error and the smoothed mean after it, by product and weight."""
    known = ~np.isnan(totals)
    first = totals[np.arange(len(totals)), known.argmax(axis=1), None]
    mean = first + 0 * weights
    for total in np.where(known, totals, first).T[:, :, None]:
        error = total - mean
        mean = mean + weights * error
        yield error, mean


def fill_rate_stock(error: float, allowed: float) -> float:
    """The safety stock kσ at which σG(k), the expected shortage, is the `allowed` one."""
    if allowed >= error * _LOSSES[0]:  # G(k) is −k down there
        return -allowed
    return error * float(np.interp(allowed / error, _LOSSES[::-1], _FACTORS[::-1]))
