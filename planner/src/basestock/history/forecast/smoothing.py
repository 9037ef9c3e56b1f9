"""Exponential smoothing: the baseline after each period, and the spread of its errors.

The baseline is a period's mean demand without its season. It has no trend term, not even a damped
one, since that did not pay in the backtests.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from basestock.checks import Array

from ..demand.totals import LEAST_SEEN

_SMOOTHING_CONSTANTS = np.array([0.04, 0.12, 0.3, 0.7])  # the weight of the latest period
_TEMPERING = 5  # flattens the smoothings' likelihoods, since a blend beats picking the best
_INTERMITTENCY_EXPONENT = 1.25  # above 1, since a few sales do not show that demand has changed
_PRIOR_SALES = 2  # imagined, so that two sales in a row by chance do not make a fast seller

# The weight that the past loses in a period, for a product that sells in every period:
SLOW_DECAY = 0.015  # in each smoothing's errors, and in the chance of a large order
_DECAY = 0.04  # in the spread and the daily shares

_LARGEST_ERROR = 3  # standard deviations; one freak period must not set the spread
_FEWEST_ERRORS = 3
_LONG_LEAD_TIMES = (1, 3)  # periods; see `FittedValues.dispersion`
_SMALL_SAMPLE_MARGIN = 20  # from simulated short histories, which it brings to their service level
_FEW_UNITS = 300
_TINY = 1e-300


def protection_interval(lead_time: float) -> Array:
    """Return the share of each period that passes between an order and the next delivery.

    A lead time of 1.5 gives 1, 1 and 0.5.
    """
    return np.minimum(lead_time + 1 - np.arange(math.ceil(lead_time) + 1), 1)


def demand_probabilities(sold: Array, is_known: Array) -> Array:
    """The share of periods in which each product sells, while it is on sale.

    Intermittent demand says little in most periods, so its past decays more slowly by this share.
    Goods with an off season have many zeros too, but sell again in the period after a sale.
    """
    selling = sold > 0
    overall = selling.sum(axis=1).clip(1) / is_known.sum(axis=1).clip(1)
    chances = (selling[:, :-1] & is_known[:, 1:]).sum(axis=1)
    sold_again = (selling[:, :-1] & selling[:, 1:]).sum(axis=1)
    after_a_sale = (sold_again + _PRIOR_SALES * overall) / (chances + _PRIOR_SALES)
    return np.maximum(overall, after_a_sale)


def decay_weights(demand_probability: Array, periods: int, decay: float = _DECAY) -> Array:
    """The weight of each past period, for products with these `demand_probabilities`."""
    return (1 - decay * demand_probability[:, None]) ** np.arange(periods)[::-1]


def baselines(demand: Array, exposure: Array, seen: Array, demand_probability: Array) -> Array:
    """Return the baseline after each period, or NaN before any demand is known.

    It is a blend of four exponential smoothings, weighted towards those that erred least. A
    period's `exposure` is its seasonal factor times the share of it that is `seen`.
    """
    periods = demand.shape[1]
    kept = 1 - _SMOOTHING_CONSTANTS[:, None, None] * demand_probability**_INTERMITTENCY_EXPONENT
    observed = np.stack([demand.T, exposure.T, seen.T], axis=1)
    # By period and smoothing, the decaying sums of each product's demand, exposure and share seen.
    sums = observed[:, None].repeat(len(_SMOOTHING_CONSTANTS), axis=1)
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
    weights = decay_weights(demand_probability, periods - 1, SLOW_DECAY)
    weights = weights * _has_enough_exposure(exposure)[:, :-1]
    squares = np.einsum("tsp,pt->sp", errors**2, weights) + _TINY
    evidence = np.count_nonzero(exposure, axis=1) * demand_probability
    trust = np.exp(-evidence / (2 * _TEMPERING) * (np.log(squares) - np.log(squares.min(axis=0))))
    blend = np.einsum("tsp,sp->pt", means, trust / trust.sum(axis=0))
    return np.where(is_known, blend, np.nan)


def _has_enough_exposure(exposure: Array) -> Array:
    """Whether the baseline after each period rests on half a period or more.

    A first sale on a day that has 2% of a week's sales makes a baseline of fifty times that sale.
    Its error says nothing about those to come.
    """
    return exposure.cumsum(axis=1) >= LEAST_SEEN


@dataclass(frozen=True, eq=False)
class FittedValues:
    """Each product's past demand beside its forecasts, with a column for each period."""

    demand: Array
    censoring_variance: Array  # of that demand, where it was estimated from censored sales
    exposure: Array
    baselines: Array  # after the period
    weights: Array

    def of(self, products: list[int]) -> "FittedValues":
        return FittedValues(*(values[products] for values in vars(self).values()))

    def dispersion(self, lead_time: float) -> Array:
        """Return each product's variance over mean for a period, from its forecast errors.

        An error in the baseline lasts through the lead time, so errors are measured over one period
        and over the protection interval. The long ones are few and overlap. So the mean of the two
        results counts up to a lead time of 1, and the larger from 3 on.
        """
        found, errors = self._from_errors(np.ones(1))
        if lead_time:
            longer, count = self._from_errors(protection_interval(lead_time))
            weight = np.interp(lead_time, _LONG_LEAD_TIMES, [0.5, 1])
            blend = weight * np.maximum(found, longer) + (1 - weight) * np.minimum(found, longer)
            found = np.where(count >= _FEWEST_ERRORS, blend, found)
        # A few errors may all have been small by luck.
        margin = _SMALL_SAMPLE_MARGIN * (1 + lead_time) / (errors.clip(_FEWEST_ERRORS) + 1) ** 2
        # But a new product with few units may sell intermittently, and would keep its surplus.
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
        counts = (self.baselines[:, :orders] > 0) & (exposure > 0)  # none before the first sale
        counts &= _has_enough_exposure(self.exposure)[:, :orders]
        expected = np.nan_to_num(self.baselines[:, :orders]) * exposure
        weights = self.weights[:, -orders:] * counts
        volumes = (expected + actual) / 2 * (cover @ cover) / cover.sum()
        volume = (weights * volumes).sum(axis=1)

        def over_volume(squares: Array) -> Array:
            total = (weights * squares).sum(axis=1)
            return np.divide(total, volume, out=np.ones(products), where=volume > 0)

        squares = (actual - expected) ** 2
        largest = _LARGEST_ERROR**2 * over_volume(squares)[:, None] * volumes
        squares = np.minimum(squares, largest) + covered(self.censoring_variance, cover**2)
        return over_volume(squares), counts.sum(axis=1)
