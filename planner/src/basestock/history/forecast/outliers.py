"""Single periods that are far too high to learn a baseline from, such as one huge order."""

from dataclasses import dataclass

import numpy as np

from basestock.checks import Array

from ..calendar import YEAR
from .arrays import total
from .years import other_years

FAR = 3  # times a high but ordinary period
ABSURD = 10  # times that, for an outlier to be a mistake rather than a busy period
_HIGH = 0.9  # the quantile, of the periods that sold, that counts as high but ordinary
_FEWEST_SALES = 4
_ALIKE = 0.25  # of a peak's rise above the ordinary, for another period to count as high too
_FEWEST_LARGE_ORDERS = 3
_LARGEST_ORDER = 200  # times a high period; a barcode that is scanned three times is no order
_PEAK = 2  # times a high period, for a product to take part in a shop-wide peak


@dataclass(frozen=True, eq=False)
class Outliers:
    """Each mask has a row for each product, and a column for each period."""

    high: Array  # each product's high but ordinary total, as a column
    found: Array  # all of the outliers
    regular: Array  # those that are a product's recurring large orders
    shop_wide: Array  # those that most products had at once, which may be a season


def find_outliers(sold: Array, period: str, far: float = FAR) -> Outliers:
    """Find the period totals that are over `far` times their product's high but ordinary total.

    That is the 90th percentile of the periods that sold, and the forecast caps an outlier at it,
    since one huge order will not recur. A high week is no outlier if the week next to it, or the
    same week of another year, was high too. Lifting the cap for promoted goods did not pay.
    """
    sales = np.count_nonzero(sold, axis=1, keepdims=True)
    rank = np.floor(_HIGH * (sales - 1)).astype(int)
    high = np.take_along_axis(np.sort(sold, axis=1), np.minimum(rank - sales, -1), axis=1)
    peaks = (sold > far * high) & (sales >= _FEWEST_SALES)
    if not peaks.any():
        return Outliers(high, peaks, peaks, peaks)
    outliers = peaks & (_highest_nearby(sold, period) - high < _ALIKE * (sold - high))
    peaking = np.count_nonzero(sold > _PEAK * high, axis=0)
    shop_wide = outliers & (peaking > 1) & (2 * peaking > np.count_nonzero(sold, axis=0))
    possible_orders = peaks & ~shop_wide & (sold < _LARGEST_ORDER * high)
    regular = _large_orders(sold, possible_orders, outliers)
    return Outliers(high, outliers | regular, regular, shop_wide)


def _highest_nearby(sold: Array, period: str) -> Array:
    """The highest total of the two periods beside each, and of that time in other years."""
    padded = np.pad(sold, ((0, 0), (1, 1)))
    highest = np.maximum(padded[:, :-2], padded[:, 2:])
    if period in YEAR:
        around = np.maximum(sold, highest)
        for _, now, then in other_years(sold.shape[1], YEAR[period], sold.shape[1]):
            highest[:, now] = np.maximum(highest[:, now], around[:, then])
    return highest


def _large_orders(sold: Array, peaks: Array, outliers: Array) -> Array:
    """The peaks of a product with three or more outliers, but for any that dwarfs the third.

    Such a customer comes back. Peaks that are no outliers are included, since large orders fall
    side by side or a year apart by chance. If most peaks are like that, they are a season, and only
    the outliers count.
    """
    lone = peaks & outliers
    count = total(lone)
    if not (count >= _FEWEST_LARGE_ORDERS).any():
        return np.zeros_like(peaks)
    third = np.sort(sold * lone, axis=1)[:, [-_FEWEST_LARGE_ORDERS]]
    orders = np.where(2 * count >= total(peaks), peaks, lone)
    return orders & (_ALIKE * sold <= third)
