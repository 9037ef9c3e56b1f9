"""Dates that must not stretch the calendar: those of rows that --where leaves out, and typos."""

import numpy as np

from basestock.checks import Array

from ...calendar import day_of
from ..account import Disposition
from ..options import ReadingOptions
from ..rows.names import Naming
from ..shape.grid import Grid
from ..spelling.dates import DATE_ORDERS
from ..spelling.headings import Role, suggests
from ..spelling.values import read_days

_FEW_DATES = 3
_LONG_CLOSURE = 31  # days
_FAR = 5  # times the longest gap between the other dates
_FEWEST_OTHERS = 4


def rows_for_calendar(
    grid: Grid, possible_days: Array, naming: Naming, options: ReadingOptions
) -> tuple[Array, list[str]]:
    """Which rows to go on with, and any warning about the others.

    A row that --where leaves out still shows that the shop was open on its day. It is dropped here
    if it has no date, or if an unusual gap cuts it off from the rows that are picked, unless more
    than three days of other products' sales lie beyond that gap.
    """
    is_picked = naming.disposition != Disposition.NOT_PICKED
    if not grid.layout.dates or is_picked.all():
        return np.ones(len(is_picked), bool), []
    misfits = possible_days == 0
    order = np.lexsort([misfits.sum(axis=0), misfits[is_picked].sum(axis=0)])[0]
    if options.date_order:
        order = DATE_ORDERS.index(options.date_order)
    kept = is_picked | ~misfits[:, order]
    if misfits[kept, order].any():  # a picked row's fault, which is reported with its cell
        return kept, []
    rows = grid.cells.index[kept]
    readings, ambiguity = read_days(possible_days[kept], rows, rows, options.date_order)
    if ambiguity:
        return kept, []
    days = readings[:, 0]
    are_sales = picks_among_products(grid) & (naming.group[kept] >= 0)
    last = _last_day(days, is_picked[kept], are_sales, options)
    first = -_last_day(-days, is_picked[kept], are_sales, options)
    is_cut_off = (days < first) | (days > last)
    kept[kept] = ~is_cut_off
    if not (is_cut_off & are_sales).any():
        return kept, []
    outlying = day_of(days[is_cut_off & are_sales][0])
    return kept, [
        f"the history runs from {day_of(first)} to {day_of(last)}; a gap cuts off {outlying}, "
        "which only rows that --where leaves out have"
    ]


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


def outlying_date(dates: Array) -> tuple[str, dict[str, str | bool]]:
    """If a few of these sorted dates lie far from the rest, say so, with the flag to drop them."""
    gaps = np.diff(dates)
    for count in range(1, _FEW_DATES + 1):
        if len(gaps) < count + _FEWEST_OTHERS:
            break
        for name, outlying, nearest, others in [
            ("end", dates[-count], dates[-count - 1], gaps[:-count]),
            ("start", dates[count - 1], dates[count], gaps[count:]),
        ]:
            distance = abs(int(outlying - nearest))
            # The longest other gap may lead to a second typo, so the next longest is the guide.
            if distance > max(_FAR * np.sort(others)[-2], _LONG_CLOSURE):
                text = (
                    f"{day_of(outlying)} lies {distance:,} days from the other dates; if it is "
                    f"mistyped, mend it or give --{name} {day_of(nearest)}"
                )
                return text, {name: str(day_of(nearest))}
    return "", {}
