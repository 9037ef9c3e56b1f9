"""Where a product's sales allow a second future, far from the forecast.

Nothing here changes a forecast. orders/asking.py skips a product whose order would be wrong in that
future. Sales are compared in blocks: months, weeks, or for daily orders seven days and also one.
"""

import math
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from basestock.checks import Array

from ..demand.table import DemandTable, by_period
from ..demand.totals import LEAST_SEEN
from .arrays import ratio, runs_of, total
from .closures import is_recent
from .discontinued import have_stopped
from .fitting import Fit
from .launches import SIGNIFICANT
from .outliers import ABSURD
from .weekdays import WEEK

_HIGH = 1 / 3  # of the way from low sales to the peak
_RAISED = 1.5  # times the ordinary sales
_FAR = 2  # times, between two futures
_PEAK = 2.3  # times the ordinary sales
_CHANCE = 0.005  # that steady sales have such high blocks, roughly
_DENSE = 2 / 3  # of a season's blocks are high
_WEEKDAYS = 3  # in a row; two may be Christmas and New Year
_FEWEST_BLOCKS = 4  # to measure the noise
_BRIEF = 2  # periods; a rise that lasts longer is believed
_LASTING = 3  # blocks; a shorter fall may be a holiday
_SEASON = 4  # high blocks for each further run of them, since a quiet week can cut a season in two
_LATELY = {364: 1, 52: 2, 12: 1}  # blocks, by the number in a year


class Doubt(NamedTuple):
    """An order is wrong in one of the two futures, unless its level is from `least` to `most`."""

    kind: Literal["peak", "past peak", "fall", "season", "pause", "weekday"]
    spans: list[range]  # the periods that show it
    high: float  # a period's demand in one future
    low: float = 0  # and in the other
    least: float = 0
    most: float = math.inf
    since: int | None = None  # the period from which the sales show only the latest rate


@dataclass(frozen=True, eq=False)
class _Past:
    """The sales of some products whose orders cover the same time."""

    fit: Fit
    table: DemandTable
    rows: list[int]
    cover: Array
    now: int  # the order's period
    size: int  # the periods in a block
    year: int  # the blocks in a year

    def coming(self, values: Array) -> Array:
        """The covered periods' values, from a cycle of them that starts with the order's."""
        return values[self.rows][:, np.arange(len(self.cover)) % values.shape[1]]

    @cached_property
    def factors(self) -> Array:
        return self.coming(self.fit.factors[:, self.fit.order_period :])

    @cached_property
    def weights(self) -> Array:
        """How many average periods of each coming block the order covers."""
        weights = self.cover * np.where(self.fit.period == "day", self.factors, 1)
        return np.add.reduceat(weights, np.arange(0, len(self.cover), self.size), axis=1)

    @property
    def last_year(self) -> Array:
        """The blocks a year before those, counted back from the order's."""
        return np.arange(self.weights.shape[1]) % self.year - self.year

    def rates(self, demand: Array, seen: Array) -> Array:
        """A period's demand in each block before the order's, or NaN. There are 2 years or more."""
        outliers = self.fit.outliers
        is_mistake = outliers.found[self.rows] & (demand > ABSURD * outliers.high[self.rows])
        demand = np.where(is_mistake, outliers.high[self.rows], demand)
        known = min(seen.shape[1], self.now)
        length = (self.now // (self.year * self.size) + 2) * self.year * self.size
        both = np.array([demand[:, :known], seen[:, :known]])
        both = np.pad(both, [(0, 0), (0, 0), (length - self.now, self.now - known)])
        sums, seen = both.reshape(2, len(self.rows), -1, self.size).sum(axis=3)
        return np.where(seen >= LEAST_SEEN * self.size, ratio(sums, seen), np.nan)

    def periods(self, first: int, after: int) -> range:
        """The periods of these blocks, which are counted back from the order's."""
        stop = min(self.now + after * self.size, self.fit.sold.shape[1])
        return range(max(self.now + first * self.size, 0), stop)


def find_doubts(
    table: DemandTable, fit: Fit, rows: list[int], cover: Array
) -> list[tuple[int, Doubt]]:
    """Return the doubts about these products, each with its row.

    Their orders must meet the share `cover` of each period's demand, from the order's period on.
    """
    now = table.calendar.periods + table.calendar.periods_to_order
    size = WEEK if fit.period == "day" else 1
    year = 12 if fit.period == "month" else 52
    past = _Past(fit, table, rows, cover, now, size, year)
    finders = _short_peaks, _peaks, _pauses, _seasons, _weekdays
    return [(rows[n], doubt) for find in finders for n, doubt in find(past).items()]


def _stand_out(rates: Array, is_high: Array, is_low: Array, tries: Array) -> Array:
    """Whether the high blocks exceed the low ones by more than the product's own noise explains.

    It is an approximate t-test on cube roots, which are nearly normal even for lumpy sales. The
    noise is that between neighbouring low blocks, so a trend adds little to it, and a peak's own
    rise and fall nothing. `tries` is the number of places where a peak would have been noticed.
    """
    roots = np.cbrt(rates)
    is_low_pair = is_low[:, 1:] & is_low[:, :-1]
    is_pair = is_low_pair | (is_high[:, 1:] & is_high[:, :-1])
    variance = _mean(np.diff(roots) ** 2, is_low_pair) / 2
    error = np.sqrt(ratio(variance, total(is_high)) + ratio(variance, total(is_low)))
    freedom = (2 * total(is_pair) + 1) / 3  # neighbouring pairs share a block
    critical = -special.stdtrit(freedom, _CHANCE / tries.clip(1))
    difference = _mean(roots, is_high) - _mean(roots, is_low)
    has_noise = total(is_low_pair) >= total(is_pair).clip(1, 2)  # one pair alone may agree by luck
    has_noise &= total(is_high | is_low) >= _FEWEST_BLOCKS
    return has_noise & (difference > critical * error)


def _mean(values: Array, where: Array) -> Array:
    return ratio(total(np.where(where, values, 0)), total(where))


def _peaks(past: _Past) -> dict[int, Doubt]:
    """Find the products whose high sales all lie in one spell or season, which may be over."""
    year = past.year
    is_daily = past.fit.period == "day"
    seen = past.fit.fitted.exposure if is_daily else past.fit.seen
    rates = past.rates(past.fit.sold[past.rows], seen[past.rows])
    is_known = rates >= 0
    is_latest = is_known & (is_known[:, ::-1].cumsum(axis=1)[:, ::-1] <= _LASTING)
    quartile = np.take_along_axis(np.sort(rates, axis=1), total(is_known) // 4, axis=1)
    low = np.minimum(quartile, _mean(rates, is_latest))
    best = np.fmax.reduce(rates, axis=1, keepdims=True)
    is_high = rates > low + _HIGH * (best - low)
    is_raised = _joined_to(is_high, rates > _RAISED * low)

    # Each year starts with the last block that the order covers. So a season that went on through
    # that block last year has high sales at both ends of the year, and is no single part of it.
    blocks = np.arange(-rates.shape[1], 0)
    years, time_of_year = np.divmod(blocks - past.weights.shape[1] + 1, year)
    in_season = is_known & _between(is_high, time_of_year)
    has_recurred = total(is_high) > _DENSE * total(in_season)
    has_recurred &= total(is_high & (years < -1)) > 0
    # A shorter gap between two seasons may be chance.
    has_recurred &= total((is_known & ~is_raised & ~in_season)[:, -year:]) >= year // 3
    in_spell = is_known & _between(is_high, blocks)
    is_peak = is_raised | np.where(has_recurred, in_season, in_spell)
    is_ordinary = is_known & ~is_peak

    is_later = blocks > np.where(is_high, blocks, blocks[0]).max(axis=1, keepdims=True)
    since = total(is_known & is_later)
    is_over = total(is_ordinary & is_later) > 0
    ends_now = _ends_long_peaks(past)
    longest = year // 4 if ends_now else _BRIEF // past.size
    # Scattered sales are intermittent demand, until the wait for more is as long as they lasted.
    is_dense = total(is_high) > _DENSE * total(in_spell)
    may_end = np.where(is_dense, is_over | (total(is_peak) <= longest), since >= total(in_spell))
    is_exception = total(is_ordinary) >= total(is_peak)
    # Sales that have stopped altogether are left to discontinued.py.
    is_fall = ~is_exception & is_over & (since >= _LASTING) & (low > 0)
    is_fall &= total(in_spell & ~is_raised) == 0
    is_open = has_recurred | (may_end & is_exception) | is_fall
    is_open &= _mean(rates, is_raised) > _PEAK * _mean(rates, is_ordinary)
    # A peak could have begun anywhere, and ended anywhere. One before Christmas is looked for.
    starts = total(is_peak if ends_now else is_known)
    tries = np.where(is_over, special.comb(total(is_known), 2), starts)
    is_open &= _stand_out(rates, is_raised, is_ordinary, tries)

    is_yearly = total(is_high[:, year:] & is_high[:, :-year]) > 0
    is_expected = (past.factors.max(axis=1, keepdims=True) > _RAISED) & (not is_daily)
    may_recur = ~is_fall & (is_yearly | is_expected | ~is_over)
    most = _most(past, rates, is_ordinary, is_peak & may_recur)
    found = {}
    for n in np.flatnonzero(is_open).tolist():
        runs = runs_of(is_peak[n])[-2:]  # this year's, and last year's
        spans = [past.periods(blocks[start], blocks[stop - 1] + 1) for start, stop in runs]
        high = rates[n, is_peak[n]].mean()
        doubt = Doubt("past peak", spans, high, rates[n, is_ordinary[n]].mean(), most=most[n, 0])
        if is_fall[n, 0]:
            after = past.periods(blocks[runs[-1][1] - 1] + 1, 0)
            latest = float(np.nanmean(rates[n, runs[-1][1] :]))
            doubt = doubt._replace(kind="fall", spans=[after], low=latest, since=after.start)
        elif not is_over[n, 0]:  # it would go on as it has been lately
            highs = blocks[is_high[n]]
            highs = highs[highs > highs[-1] - _LATELY[year]]
            start = past.periods(highs[0], 0).start
            doubt = doubt._replace(kind="peak", high=rates[n, highs].mean(), since=start)
        found[n] = doubt
    return found


def _short_peaks(past: _Past) -> dict[int, Doubt]:
    """Find the peaks of a few days that are over, which blocks of a week would hide."""
    if past.size == 1:
        return {}
    found = _peaks(replace(past, size=1, year=past.year * WEEK))
    return {
        n: doubt
        for n, doubt in found.items()
        if doubt.kind == "past peak" and sum(map(len, doubt.spans)) <= WEEK
    }


def _most(past: _Past, rates: Array, is_ordinary: Array, may_recur: Array) -> Array:
    """The highest level that suits ordinary sales, or last year's blocks that `may_recur`."""
    ordinary = np.where(is_ordinary, rates, 0)
    last_quarter = ordinary[:, -past.year // 4 :]
    high = np.maximum(np.sort(ordinary)[:, [-2]], last_quarter.max(axis=1, keepdims=True))
    usual = np.maximum(_RAISED * high, _FAR * _mean(rates, is_ordinary))
    as_last_year = np.where(may_recur, rates, 0)[:, past.last_year]
    return total(past.weights * np.maximum(usual, _FAR * as_last_year))


def _between(is_high: Array, times: Array) -> Array:
    """The blocks whose time is from the earliest of the high ones to the latest."""
    first = np.where(is_high, times, np.inf).min(axis=1, keepdims=True)
    last = np.where(is_high, times, -np.inf).max(axis=1, keepdims=True)
    return (first <= times) & (times <= last)


def _joined_to(is_high: Array, is_raised: Array) -> Array:
    """The high blocks, with the runs of raised ones that lead up to them and down from them."""
    blocks = np.arange(1, is_high.shape[1] + 1)

    def following(step: int) -> Array:
        high, gap = (
            np.maximum.accumulate(blocks * each[:, ::step], axis=1)
            for each in (is_high, ~is_raised)
        )
        return (high > gap)[:, ::step]

    return is_high | following(1) | following(-1)


def _ends_long_peaks(past: _Past) -> bool:
    """Whether Christmas or a closure lies between the latest sales and the order's end."""
    calendar = past.table.calendar
    latest = calendar.day_at(-past.size)
    last_covered = calendar.day_at(calendar.periods_to_order + len(past.cover) - 0.5)
    if latest and last_covered and latest <= date(latest.year, 12, 25) < last_covered:
        return True
    return any(is_recent(closure, calendar) for closure in past.fit.closures)


def _seasons(past: _Past) -> dict[int, Doubt]:
    """Find the products whose season began at this time last year, but is not in the forecast."""
    fit = past.fit
    year = past.year
    if fit.period == "row":
        return {}
    # The fit has dropped a season's first period as a launch.
    sold = by_period(np.nan_to_num(past.table.sold[past.rows]), past.table.calendar)
    is_known = by_period(~np.isnan(past.table.sold[past.rows]), past.table.calendar) > 0
    rates = past.rates(sold, is_known)
    then = np.nan_to_num(rates[:, past.last_year])
    baseline = np.nan_to_num(fit.fitted.baselines[past.rows, -1:])
    means = baseline * past.factors
    means *= ~past.coming(fit.discontinued.is_off_sale)
    demand = total(past.weights * then)
    forecast = total(past.cover * means)
    low = ratio(forecast, total(past.weights))
    is_high = rates > low + _HIGH * (then.max(axis=1, keepdims=True) - low)

    starts = np.diff(is_high[:, -year:].astype(int), prepend=0) > 0
    is_one_season = total(starts) <= 1 + total(is_high[:, -year:]) // _SEASON
    # It may be a little late, so it need not have begun exactly a year ago.
    before = slice(-year - 2 * _LATELY[year], -year)
    had_risen = total((rates[:, before] >= 0) & ~is_high[:, before]) >= _LATELY[year]
    # If the history starts with those sales, only a long pause since then makes them a season.
    had_risen |= np.isnan(rates[:, [before.start]]) & (2 * total(rates[:, -year:] == 0) >= year)
    earlier = past.last_year - year
    was_absent = (rates[:, earlier] >= 0).all(axis=1) & ~is_high[:, earlier].any(axis=1)
    is_missed = (demand > _FAR * forecast) & is_one_season & had_risen & ~was_absent[:, None]
    is_missed &= _stand_out(rates, is_high, (rates >= 0) & ~is_high, total(rates >= 0))
    spans = [past.periods(-year, past.last_year.max() + 1)]
    high = demand / past.cover.sum()
    otherwise = np.minimum(means, baseline).mean(axis=1)  # the forecast may have part of the season
    return {
        n: Doubt("season", spans, high[n, 0], otherwise[n], least=demand[n, 0] / _FAR)
        for n in np.flatnonzero(is_missed).tolist()
    }


def _pauses(past: _Past) -> dict[int, Doubt]:
    """Find the products that have stopped, and are expected back after no earlier pause."""
    found = {}
    for n in np.flatnonzero(past.coming(past.fit.discontinued.may_be_back).any(axis=1)).tolist():
        sold = past.fit.sold[past.rows[n]]
        pause = range(np.flatnonzero(sold)[-1] + 1, len(sold))
        found[n] = Doubt("pause", [pause], sold[sold > 0].mean(), most=0)
    return found


def _weekdays(past: _Past) -> dict[int, Doubt]:
    """Find the products that have stopped selling on a weekday that a daily order covers."""
    days = _WEEKDAYS * WEEK
    known = past.fit.sold.shape[1]
    if past.size == 1 or known < 2 * days:
        return {}
    sold = np.where(past.fit.seen[past.rows] > 0, past.fit.sold[past.rows], np.nan)
    latest = np.nan_to_num(sold[:, -days:]).reshape(-1, _WEEKDAYS, WEEK)
    weekdays = (past.now - known + np.arange(len(past.cover))) % WEEK
    most = _RAISED * latest.mean(axis=1)[:, weekdays] @ past.cover
    is_selling = np.all(latest.sum(axis=2) > 0, axis=1)
    found = {}
    for weekday in set(weekdays.tolist()):
        first = (known + weekday) % WEEK
        same_days = sold[:, first::WEEK]
        is_quiet = (same_days[:, -_WEEKDAYS:] == 0).all(axis=1)
        is_given_up = is_selling & is_quiet & have_stopped(same_days, SIGNIFICANT)
        for n in np.flatnonzero(is_given_up).tolist():
            weeks = np.flatnonzero(same_days[n] > 0)[-1] + 1
            pause = range(first + WEEK * weeks, known)
            found[n] = Doubt(
                "weekday", [pause], float(np.nanmean(same_days[n, :weeks])), most=most[n]
            )
    return found
