"""The level of demand after each period, and the spread of the errors that it has made."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...checks import Array
from ..demand.totals import LEAST_SEEN

_SMOOTHINGS = np.array([0.04, 0.12, 0.3, 0.7])  # the weight of the latest period, slow to quick
_DISTRUST = 5  # flattens the smoothings' likelihoods, since a blend beats picking the best
_PATIENCE = 1.25  # above 1, since a few sales do not show that a slow mover has changed
SLOW_FADE = 0.015  # per period at full pace: of each smoothing's errors, and of large orders
_FADE = 0.04  # the same, for the spread and the daily shares
_PRIOR_SALES = 2  # imagined, so that two sales in a row by chance do not make a fast seller
_LARGEST_ERROR = 3  # standard deviations; one freak period must not set the spread
_FEWEST_ERRORS = 3
_LONG_WAITS = (1, 3)  # periods; between them, the mean of two dispersions gives way to the larger
_DOUBT = 20  # from simulated short histories, which it brings to their service level
_FEW_UNITS = 300
_TINY = 1e-300


def cover_of(lead_time: float) -> Array:
    """Return the share of each period that passes between an order and the next delivery.

    A lead time of 1.5 gives 1, 1 and 0.5.
    """
    return np.minimum(lead_time + 1 - np.arange(math.ceil(lead_time) + 1), 1)


def paces(sold: Array, is_known: Array) -> Array:
    """The share of periods in which each product sells, while it is on sale.

    A slow mover says little in most periods, so its past fades more slowly by this share. Goods
    with an off season have many zeros too, but sell again in the period after a sale.
    """
    selling = sold > 0
    overall = selling.sum(axis=1).clip(1) / is_known.sum(axis=1).clip(1)
    chances = (selling[:, :-1] & is_known[:, 1:]).sum(axis=1)
    sold_again = (selling[:, :-1] & selling[:, 1:]).sum(axis=1)
    after_a_sale = (sold_again + _PRIOR_SALES * overall) / (chances + _PRIOR_SALES)
    return np.maximum(overall, after_a_sale)


def fading(pace: Array, periods: int, fade: float = _FADE) -> Array:
    """The weight of each past period, for products with these `paces`."""
    return (1 - fade * pace[:, None]) ** np.arange(periods)[::-1]


def levels(demand: Array, exposure: Array, seen: Array, pace: Array) -> Array:
    """Return the level of demand after each period, or NaN before any demand is known.

    It is a blend of four exponential smoothings, weighted towards those that erred least. A
    period's `exposure` is its seasonal factor times the share of it that is `seen`.
    """
    periods = demand.shape[1]
    kept = 1 - _SMOOTHINGS[:, None, None] * pace**_PATIENCE
    observed = np.stack([demand.T, exposure.T, seen.T], axis=1)
    # By period and smoothing, the fading sums of each product's demand, exposure and share seen.
    sums = observed[:, None].repeat(len(_SMOOTHINGS), axis=1)
    lacking = LEAST_SEEN - seen
    has_gaps = lacking.max(axis=0) > 0
    for t in range(1, periods):
        kept_now = kept
        if has_gaps[t]:  # half a period of the past stays, or one day after a gap would be all
            seen_before = np.maximum(sums[t - 1, :, 2:], _TINY)
            kept_now = (lacking[:, t] / seen_before).clip(kept, 1)
        sums[t] += kept_now * sums[t - 1]
    means = sums[:, :, 0] / np.maximum(sums[:, :, 1], _TINY)
    is_known = exposure.cumsum(axis=1) > 0
    errors = demand.T[1:, None] - means[:-1] * exposure.T[1:, None]
    weights = fading(pace, periods - 1, SLOW_FADE) * _is_past_a_sliver(exposure)[:, :-1]
    squares = np.einsum("tsp,pt->sp", errors**2, weights) + _TINY
    evidence = np.count_nonzero(exposure, axis=1) * pace
    trust = np.exp(-evidence / (2 * _DISTRUST) * (np.log(squares) - np.log(squares.min(axis=0))))
    blend = np.einsum("tsp,sp->pt", means, trust / trust.sum(axis=0))
    return np.where(is_known, blend, np.nan)


def _is_past_a_sliver(exposure: Array) -> Array:
    """Whether the level after each period rests on half a period or more.

    A first sale on a day that has 2% of a week's sales makes a level of fifty times that sale. The
    error of such a level says nothing about those to come.
    """
    return exposure.cumsum(axis=1) >= LEAST_SEEN


@dataclass(frozen=True, eq=False)
class Record:
    """Each product's past demand beside its forecasts, with a column for each period."""

    demand: Array
    doubt: Array  # the variance of that demand, where it was estimated from a lower bound
    exposure: Array
    levels: Array  # after the period
    weights: Array

    def of(self, products: list[int]) -> "Record":
        return Record(*(values[products] for values in vars(self).values()))

    def dispersion(self, lead_time: float) -> Array:
        """Return each product's variance over mean for a period, from its forecast errors."""
        found, errors = self._from_errors(np.ones(1))
        if lead_time:  # a wrong level lasts through the wait, but long errors are few and overlap
            longer, count = self._from_errors(cover_of(lead_time))
            weight = np.interp(lead_time, _LONG_WAITS, [0.5, 1])
            blend = weight * np.maximum(found, longer) + (1 - weight) * np.minimum(found, longer)
            found = np.where(count >= _FEWEST_ERRORS, blend, found)
        # A few errors may all have been small by luck.
        margin = _DOUBT * (1 + lead_time) / (errors.clip(_FEWEST_ERRORS) + 1) ** 2
        # But a latecomer with few units may be a slow mover, which would keep its surplus.
        units = self.demand.sum(axis=1)
        is_late = self.exposure[:, 0] == 0
        return found * (1 + margin * np.where(is_late, units / (units + _FEW_UNITS), 1))

    def _from_errors(self, cover: Array) -> tuple[Array, Array]:
        """Return the dispersion of the errors over the time in `cover`, and their number."""
        products, periods = self.demand.shape
        if periods <= len(cover):
            return np.ones(products), np.zeros(products)

        def covered(values: Array, weights: Array) -> Array:
            return sliding_window_view(values[:, 1:], len(cover), axis=1) @ weights

        actual = covered(self.demand, cover)
        exposure = covered(self.exposure, cover)
        orders = actual.shape[1]
        counts = (self.levels[:, :orders] > 0) & (exposure > 0)  # none before the first sale
        counts &= _is_past_a_sliver(self.exposure)[:, :orders]
        expected = np.nan_to_num(self.levels[:, :orders]) * exposure
        weights = self.weights[:, -orders:] * counts
        volumes = (expected + actual) / 2 * (cover @ cover) / cover.sum()
        volume = (weights * volumes).sum(axis=1)

        def over_volume(squares: Array) -> Array:
            total = (weights * squares).sum(axis=1)
            return np.divide(total, volume, out=np.ones(products), where=volume > 0)

        squares = (actual - expected) ** 2
        largest = _LARGEST_ERROR**2 * over_volume(squares)[:, None] * volumes
        squares = np.minimum(squares, largest) + covered(self.doubt, cover**2)
        return over_volume(squares), counts.sum(axis=1)
