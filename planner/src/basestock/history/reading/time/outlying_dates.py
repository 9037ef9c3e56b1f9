"""Dates that must not stretch the calendar: those of rows that --where leaves out, and typos."""

import numpy as np

from basestock.checks import Array

from ..account import Disposition
from ..options import ReadingOptions
from ..rows.names import Naming
from ..shape.grid import Grid
from ..spelling.headings import Role, suggests
from .dating import likeliest_days

_FEW_DATES = 3
_LONG_CLOSURE = 31  # days
_FAR = 5  # times the longest gap between the other dates
_HALF_A_YEAR = 180  # days


def rows_for_calendar(
    grid: Grid, possible_days: Array, naming: Naming, options: ReadingOptions
) -> Array:
    """Which rows to go on with.

    A row that --where leaves out still shows that the shop was open on its day. It is dropped here
    if it has no date, or if an unusual gap cuts it off from the rows that are picked, unless more
    than three days of other products' sales lie beyond that gap.
    """
    is_picked = naming.disposition != Disposition.NOT_PICKED
    if not grid.layout.dates or is_picked.all():
        return np.ones(len(is_picked), bool)
    days = likeliest_days(possible_days, options.date_order, is_picked)
    kept = is_picked | (days > 0)
    if not days[kept].all():  # a picked row's fault, which is reported with its cell
        return kept
    are_sales = picks_among_products(grid) & (naming.group[kept] >= 0)
    last = _last_day(days[kept], is_picked[kept], are_sales, options)
    first = -_last_day(-days[kept], is_picked[kept], are_sales, options)
    return kept & (days >= first) & (days <= last)


def picks_among_products(grid: Grid) -> bool:
    """Whether the rows that --where does not pick may be other products' sales."""
    headings = [grid.layout.names[i] for i, condition in grid.where if condition.keeps]
    if any(suggests(heading, Role.PRODUCT, Role.POSSIBLE_PRODUCT) for heading in headings):
        return True
    if any(i in grid.by for i, _ in grid.where):
        return True
    return not grid.by and not all(suggests(heading, Role.STATUS) for heading in headings)


def _last_day(days: Array, is_picked: Array, are_sales: Array, options: ReadingOptions) -> int:
    """The last of these days before an unusual gap that has only rows to ignore beyond it."""
    dates = np.unique(days)
    gaps = np.diff(dates)
    if not len(gaps):
        return int(dates[0])
    is_later = dates[:-1] >= days[is_picked].max()
    is_among_picked = ~is_later & (dates[:-1] >= days[is_picked].min())
    usual = max(gaps[is_among_picked].max(initial=1), np.sort(gaps)[(len(gaps) - 1) // 2])
    if usual >= 28:  # months differ in length
        usual += 3
    if options.missing_days_closed:
        usual += _LONG_CLOSURE
    for n in np.flatnonzero(is_later & (gaps > usual)):
        # Many days of other products' sales are no typo, and this product sold nothing on them.
        if len(np.unique(days[are_sales & (days > dates[n])])) <= _FEW_DATES:
            return int(dates[n])
    return int(dates[-1])


def usual_span(dates: Array, options: ReadingOptions) -> tuple[int, int]:
    """The first and last of these sorted dates, but for a few that lie far off, as typos do.

    Up to three may lie a month away, and up to a fifth of them half a year.
    """
    for first, last in options.skip:  # which explains a gap
        dates = np.union1d(dates, np.arange(max(first, dates[0]), min(last, dates[-1]) + 1))
    gaps = np.diff(dates)
    few = min(max(_FEW_DATES, len(dates) // 5), (len(gaps) - 3) // 2)
    if few < 1:
        return dates[0], dates[-1]
    # The longest gap among the others may be a yearly closure, so the next longest is the guide.
    usual = np.sort(gaps[few:-few])[-2]
    least = np.where(np.arange(few) < _FEW_DATES, _LONG_CLOSURE, _HALF_A_YEAR).clip(_FAR * usual)
    early = np.flatnonzero(gaps[:few] > least).max(initial=-1) + 1
    late = np.flatnonzero(gaps[::-1][:few] > least).max(initial=-1) + 1
    return dates[early], dates[-1 - late]
