"""Where a product's sales allow a second future, far from the forecast.

Nothing here changes a forecast. orders/asking.py skips a product whose order would be wrong in that
future. Sales are compared in blocks: months, weeks, or for daily orders seven days.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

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
_PEAK = 2.3  # times the ordinary sales; in a short history, less is often chance
_DENSE = 2 / 3  # of a season's blocks are high
_WEEKDAYS = 3  # in a row; two may be Christmas and New Year
_FEWEST_ZEROS = 3  # blocks, to show that a product usually sells nothing
_SEASON = 4  # high blocks for each further run of them, since a quiet week can cut a season in two
# In blocks, by the number in a year:
_FEWEST_ORDINARY = {52: 8, 12: 4}
_BRIEF = {52: 3, 12: 2}  # a longer rise is believed
_LATELY = {52: 2, 12: 1}


class Doubt(NamedTuple):
    """An order is wrong in one of the two futures, unless its level is from `least` to `most`."""

    kind: Literal["peak", "past peak", "season", "pause", "weekday"]
    spans: list[range]  # the periods that show it
    high: float  # a period's demand in one future
    low: float = 0  # and in the other
    least: float = 0
    most: float = math.inf
    since: int = 0  # the first of the latest periods that sold `high`, in a peak that goes on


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
        weights = self.cover * np.where(self.size > 1, self.factors, 1)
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
    finders = _peaks, _pauses, _seasons, _weekdays
    return [(rows[n], doubt) for find in finders for n, doubt in find(past).items()]


def _peaks(past: _Past) -> dict[int, Doubt]:
    """Find the products whose high sales all lie in one part of the year, which may be over."""
    year = past.year
    seen = past.fit.fitted.exposure if past.size > 1 else past.fit.seen
    rates = past.rates(past.fit.sold[past.rows], seen[past.rows])
    is_known = rates >= 0
    in_order = np.sort(rates, axis=1)
    low, median = (np.take_along_axis(in_order, total(is_known) // n, axis=1) for n in (4, 2))
    best = np.fmax.reduce(rates, axis=1, keepdims=True)
    is_high = rates > low + _HIGH * (best - low)
    is_peak = _joined_to(is_high, rates > _RAISED * low)

    # Each year starts with the last block that the order covers. So a season that went on through
    # that block last year has high sales at both ends of the year, and is no single part of it.
    blocks = np.arange(-rates.shape[1], 0)
    years, time_of_year = np.divmod(blocks - past.weights.shape[1] + 1, year)
    in_season = is_known & _between(is_high, time_of_year)
    is_season = total(is_high) > _DENSE * total(in_season)
    # Scattered sales are intermittent demand, until the wait for more is as long as they lasted.
    in_spell = is_known & _between(is_high, blocks)
    since = total(is_known & (blocks > np.where(is_high, blocks, blocks[0]).max(1, keepdims=True)))
    is_peak |= np.where(is_season, in_season, in_spell)
    is_ordinary = is_known & ~is_peak
    is_over = since > 0

    has_recurred = is_season & (total(is_high & (years < -1)) > 0)
    has_recurred &= total(is_ordinary[:, -year:]) >= year // 3  # a shorter gap may be chance
    is_brief = total(is_peak) <= (year // 4 if _ends_long_peaks(past) else _BRIEF[year])
    may_end = np.where(is_season, is_over | is_brief, since >= total(in_spell))
    fewest = np.where(median > 0, _FEWEST_ORDINARY[year], _FEWEST_ZEROS)
    is_exception = total(is_ordinary) >= np.maximum(total(is_peak), fewest)
    # High but ordinary sales: the second best, or the best of the last quarter.
    ordinary = np.where(is_ordinary, rates, 0)
    usual = np.maximum(np.sort(ordinary)[:, [-2]], ordinary[:, -year // 4 :].max(1, keepdims=True))
    stands_out = (best > _PEAK * usual) & ((best > _PEAK * median) | (low == 0))
    is_open = stands_out & (has_recurred | (may_end & is_exception))

    # An order may also be as high as last year's sales, unless those were a one-off.
    is_yearly = total(is_high[:, year:] & is_high[:, :-year]) > 0
    is_expected = (past.size == 1) & (past.factors.max(axis=1, keepdims=True) > _RAISED)
    as_last_year = np.nan_to_num(rates[:, past.last_year]) * (is_yearly | is_expected | ~is_over)
    most = total(past.weights * np.maximum(_RAISED * usual, _FAR * as_last_year))
    found = {}
    for n in np.flatnonzero(is_open).tolist():
        runs = runs_of(is_peak[n])[-2:]  # this year's, and last year's
        highs = blocks[is_high[n]]
        if not is_over[n, 0]:  # it would go on as it has been lately
            highs = highs[highs > highs[-1] - _LATELY[year]]
        found[n] = Doubt(
            "past peak" if is_over[n, 0] else "peak",
            [past.periods(blocks[start], blocks[stop - 1] + 1) for start, stop in runs],
            high=rates[n, highs].mean(),
            low=np.median(rates[n, is_ordinary[n]]),
            most=most[n, 0],
            since=past.periods(highs[0], 0).start,
        )
    return found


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
    """Whether the order lasts into January, or follows a closure."""
    calendar = past.table.calendar
    last_period = calendar.day_at(calendar.periods_to_order + len(past.cover) - 0.5)
    is_january = bool(last_period and last_period.month == 1)
    return is_january or any(is_recent(closure, calendar) for closure in past.fit.closures)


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
    means = np.nan_to_num(fit.fitted.baselines[past.rows, -1:]) * past.factors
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
    spans = [past.periods(-year, past.last_year.max() + 1)]
    high = demand / past.cover.sum()
    return {
        n: Doubt("season", spans, high[n, 0], means[n].mean(), least=demand[n, 0] / _FAR)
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
