"""The rule that planners use: exponential smoothing, plus a multiple of its own past errors."""

import numpy as np
from scipy.signal import lfilter

from ..checks import Array

SAFETY_FACTOR = 1.645
_WEIGHTS = np.linspace(0.02, 1, 50)


def smoothed(totals: Array, lead_time: float, moments: range) -> tuple[Array, Array]:
    """After so many periods, each time refitted on those alone: the forecast for the lead time
    and one period, and the root mean square of such forecasts' past errors."""
    # forecasts[i, t] is weight i's forecast for period t, from the periods before it.
    starts = [[(1 - weight) * totals[0]] for weight in _WEIGHTS]
    after = [
        lfilter([w], [1, w - 1], totals, zi=zi)[0] for w, zi in zip(_WEIGHTS, starts, strict=True)
    ]
    forecasts = np.column_stack([np.full(len(_WEIGHTS), totals[0]), after])
    best = ((totals - forecasts[:, :-1]) ** 2).cumsum(axis=1).argmin(axis=0)
    cover, sold = lead_time + 1, np.append(0, totals.cumsum())
    means, errors = [], []
    for now in moments:
        forecast, origins = cover * forecasts[best[now - 1]], np.arange(1, int(now - cover) + 1)
        actual = np.interp(origins + cover, np.arange(now + 1), sold[: now + 1]) - sold[origins]
        means.append(forecast[now])
        errors.append(np.sqrt(np.mean((actual - forecast[origins]) ** 2)))
    return np.array(means), np.array(errors)
