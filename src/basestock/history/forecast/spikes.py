"""Single periods that are far too high to learn from, such as one huge order or a barcode."""

import numpy as np

from ...checks import Array
from .years import YEAR, other_years

FAR = 3  # times a high but ordinary period
_HIGH = 0.9  # the quantile, of the periods that sold, that counts as high but ordinary
_FEWEST_SALES = 4
_ALIKE = 0.25  # of a peak's rise above the ordinary, for another period to be its like


def find_spikes(sold: Array, period: str, far: float = FAR) -> tuple[Array, Array]:
    """Which of these totals are spikes, and each product's high but ordinary total.

    A peak with its like beside it is a step, and one with its like in another year is a season.
    """
    sales = np.count_nonzero(sold, axis=1, keepdims=True)
    rank = np.floor(_HIGH * (sales - 1)).astype(int)
    high = np.take_along_axis(np.sort(sold, axis=1), np.minimum(rank - sales, -1), axis=1)
    spikes = (sold > far * high) & (sales >= _FEWEST_SALES)
    if not spikes.any():
        return spikes, high
    padded = np.pad(sold, ((0, 0), (1, 1)))
    like = np.maximum(padded[:, :-2], padded[:, 2:])
    if period in YEAR:
        for _, then in other_years(np.maximum(sold, like), YEAR[period], sold.shape[1]):
            like = np.maximum(like, then)
    return spikes & (like - high < _ALIKE * (sold - high)), high
