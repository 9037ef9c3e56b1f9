"""Whether a log's last day stops well before the usual closing time, as in a morning export."""

import re

import numpy as np
import pandas as pd

from basestock.checks import Array

from ..shape.grid import Grid
from ..spelling.cells import is_number, key, read_number
from ..spelling.dates import with_colons
from ..spelling.values import map_cells

_CLOCK = re.compile(r"(?<![\d:])(\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?(?:([ap])\.? ?m\b)?")
_DAY = 24 * 60  # minutes
_WEEKS = 8  # that the usual closing time is learnt from
_FEWEST_WEEKS = 2  # for the same weekday to be the guide; with fewer, all earlier days are
_WELL_BEFORE = 60  # minutes
_NEARLY_ALL = 0.85  # of those days must have gone on for that much longer
_LEAST_SHARE_LATER = 0.15  # of their rows
_FEWEST_ROWS_LATER = 4  # a day; a shop with fewer has quiet afternoons by chance


def early_end(grid: Grid, days: Array, last: int) -> str:
    """The time of day at which the `last` day's rows stop, if that is too early; else ''.

    `days` has each row's day. It is too early if, on nearly all of the last eight same weekdays,
    sales went on for an hour more, with at least four rows and 15% of the day's.
    """
    is_recent = (days >= last - 7 * _WEEKS) & (days <= last)
    is_alike = is_recent & (days % 7 == last % 7)
    if len(np.unique(days[is_alike])) > _FEWEST_WEEKS:
        is_recent = is_alike
    rows = pd.DataFrame({"day": days[is_recent], "minute": _minutes(grid, is_recent)}).dropna()
    end = rows["minute"][rows["day"] == last].max()
    earlier = rows[rows["day"] < last]
    if np.isnan(end) or earlier["day"].nunique() < _FEWEST_WEEKS:
        return ""
    closing_times = earlier.groupby("day")["minute"].max()
    is_later = earlier["minute"] > end
    is_early = (
        (closing_times >= end + _WELL_BEFORE).mean() >= _NEARLY_ALL
        and is_later.mean() >= _LEAST_SHARE_LATER
        and is_later.sum() >= _FEWEST_ROWS_LATER * len(closing_times)
    )
    return f"{end // 60:02.0f}:{end % 60:02.0f}" if is_early else ""


def _minutes(grid: Grid, rows: Array) -> Array:
    """Each of these rows' minutes since midnight, from its date or a column of times; or NaN."""
    assert grid.layout.dates
    date_column = grid.layout.dates.columns[0]
    grid = grid.only(rows)
    for i in (date_column, *grid.layout.labels):
        is_dates = i == date_column or i in grid.source.timestamps
        if is_dates or grid.cells[i].iloc[:10].map(_is_a_time_of_day).any():
            minutes = minutes_in(grid, i)
            if (minutes > 0).any():
                return minutes
    return np.full(len(grid.cells), np.nan)


def minutes_in(grid: Grid, column: int) -> Array:
    """The minutes since midnight in each cell of a column of dates or times; or NaN."""
    if column not in grid.source.timestamps:
        return map_cells(grid.cells[column], _minute_of, float)
    times = grid.source.timestamps[column][grid.cells.index].dt
    return np.asarray((60 * times.hour + times.minute).to_numpy(float))


def _is_a_time_of_day(cell: object) -> bool:
    return bool(_CLOCK.fullmatch(key(cell)))


def _minute_of(cell: object) -> float:
    if is_number(cell):  # a spreadsheet's day number has the time as its fraction
        return round(np.nanmin(read_number(cell)) % 1 * _DAY)
    found = _CLOCK.search(with_colons(key(cell)))
    if not found:
        return np.nan
    hour = int(found[1])
    if found[3]:
        hour = hour % 12 + (12 if found[3] == "p" else 0)
    return 60 * hour + int(found[2])
