"""The order of the rows in a file without dates."""

import re
from functools import partial

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import brief

from ...flags import flag
from ...questions import Question
from ..options import ReadingOptions
from ..shape.grid import Grid
from ..spelling.cells import key, tidy
from ..spelling.dates import WEEK, counted_day
from ..spelling.headings import Role, suggests, words
from ..spelling.languages import WORD, common_month, names_a_week
from ..spelling.values import map_cells
from .bad_dates import unreadable_dates

_COUNTER = re.compile(rf"(?:\d{{4}}[ /_-]*)?(?:{WEEK}|(?:[dmpqt]|day|month|period)[ ._-]?)\d+.*")
_LARGEST_NUMBER = 10_000  # of a numbered period
_ONE_WAY = 0.5  # of the steps between periods, net; their numbers start again each year
_AS_ROWS = "if each row is one period, oldest first, give --period row"


def days_by_position(
    grid: Grid, group: Array, options: ReadingOptions
) -> tuple[Array, str | None, str]:
    """Make up each row's day. Also return the unit and the heading of any column that gave them."""
    names = grid.layout.names
    named = grid.layout.find_all([options.date_column], "") if options.date_column else []
    columns = named or [i for i in sorted(grid.spare) if _may_hold_periods(grid, i, options)]
    steps = {i: _steps(grid, i, group) for i in columns}
    leader = next((i for i in columns if steps[i].any()), None)
    is_newest_first = leader is not None and _runs_backwards(steps[leader])
    for i in columns:
        units = [unit for unit in ("day", "week", "month") if suggests(names[i], Role(unit))]
        unit = next(iter(units), options.period if named else None)
        numbers = map_cells(grid.cells[i], place_in_time, float)
        onward = -steps[i] if is_newest_first else steps[i]
        is_counter = (named or i in grid.layout.numeric) and (numbers < _LARGEST_NUMBER).all()
        # Weeks that start again each year can only be taken row by row.
        if unit in (None, "row") or not is_counter or (onward < 0).any():
            continue
        if options.period == unit or (not options.period and (grid.naming or (onward > 1).any())):
            return map_cells(numbers.astype(int), partial(counted_day, unit=unit)), unit, names[i]
    if options.period != "row":
        _refuse_doubtful_order(grid, group, steps, options)
    positions = np.arange(len(group))
    if leader is not None and is_newest_first:
        return positions[::-1], None, names[leader]
    return positions, None, ""


def _may_hold_periods(grid: Grid, column: int, options: ReadingOptions) -> bool:
    heading = grid.layout.names[column]
    if suggests(heading, Role.PERIOD, Role.DAY, Role.MONTH, Role.YEAR, Role.QUARTER):
        return not suggests(heading, Role.POSSIBLE_QUANTITY, Role.MONEY)
    if all(map(_looks_like_a_period, grid.cells[column].iloc[:20])):
        return True
    return options.period == "week" and names_a_week(heading)


def _refuse_doubtful_order(
    grid: Grid, group: Array, steps: dict[int, Array], options: ReadingOptions
) -> None:
    """Ask unless the rows are periods in order, as far as any column shows."""
    names = grid.layout.names
    for fault in unreadable_dates(grid).values():
        raise Question(f"{fault}; or, {_AS_ROWS}", {"period": "row"})
    judged = [i for i in steps if len(steps[i])]
    if any(steps[i].all() and abs(np.sign(steps[i]).mean()) >= _ONE_WAY for i in judged):
        return
    for i in grid.spare:
        heading = names[i]
        cells = brief(map(tidy, grid.cells[i].iloc[:6]))
        if i in judged and not suggests(heading, Role.YEAR, Role.QUARTER):
            text = f"the periods in {heading!r} ({cells}) repeat or are out of order"
            remedy = f"add a column of dates or of years; or, {_AS_ROWS}"
            raise Question(f"{text}, and have no year; {remedy}", {"period": "row"})
        if i in grid.layout.numeric and i not in steps and not options.date_column:
            falls = _steps(grid, i, group) == -1
            if len(falls) > 2 and falls.mean() > 0.8:
                remedy = f"if the newest row comes first, give {flag('date_column', heading)}"
                text = f"{heading!r} counts down ({cells}); {remedy}; {_AS_ROWS}"
                raise Question(text, {"date_column": heading})


def _steps(grid: Grid, column: int, group: Array) -> Array:
    """How far a column moves on in time, from each of a product's rows to its next."""
    places = pd.Series(map_cells(grid.cells[column], place_in_time, float))
    steps = places.groupby(group).diff()[group >= 0].dropna().to_numpy()
    return -steps if "ago" in words(grid.layout.names[column]).split() else steps


def _runs_backwards(steps: Array) -> bool:
    falls = np.count_nonzero(steps < 0)
    rises = np.count_nonzero(steps > 0)
    return bool(falls > 2 * rises or (falls > rises and np.median(steps) == -1))


def _looks_like_a_period(cell: object) -> bool:
    text = key(cell)
    has_month = any(map(common_month, WORD.findall(text)))
    return has_month or bool(_COUNTER.fullmatch(text) or re.fullmatch(r"\d\d?[./]\d\d?\.", text))


def place_in_time(cell: object) -> float:
    """A number that rises with labels such as 7, W7, Mar, 14 Mar or Q1 2024."""
    text = key(cell).removesuffix(".0")
    numbers = [int(number) for number in re.findall(r"\d{1,8}", text)]
    years = [number for number in numbers if number > 1900]
    months = [month for month in map(common_month, WORD.findall(text)) if month]
    place = 0.0
    for part in (*years, *months, *(number for number in numbers if number <= 1900)):
        place = 1000 * place + part
    return place if numbers or months else np.nan
