"""Errors and warnings about a column of dates that is not used as it stands."""

import re

import numpy as np
import pandas as pd

from basestock.checks import Array

from ...calendar import Frequency
from ...flags import quoted
from ...questions import Question
from ..files.text import SAMPLE_ROWS
from ..options import ReadingOptions
from ..shape.date_columns import DateColumns
from ..shape.grid import Grid
from ..spelling.cells import tidy
from ..spelling.dates import read_date
from ..spelling.headings import Role, suggests

_FEWEST_DIGITS = 5  # in a date with its year; labels such as 'Day 3' or 'Mar 3' only count rows


def refuse_undated(grid: Grid, dates: DateColumns, undated: Array) -> None:
    """Raise for the first of these rows, with the flags that may get past it."""
    row = grid.cells[undated].iloc[0]
    names = grid.layout.names
    for i in dates.columns:
        if not tidy(row[i]):
            raise _about_an_empty_date(grid, i, undated)
    cell = tidy(dates.cell(row.to_numpy()))
    text = f"row {row.name}: {cell!r} is not a date"
    if len(dates.columns) > 1 or re.search(r"\d", cell):
        raise ValueError(text)
    condition = f"{names[dates.columns[0]]}!={cell}"
    remedy = f"if such rows are no sales, give --where {quoted(condition)}"
    raise Question(f"{text}; {remedy}", {"where": condition})


def _about_an_empty_date(grid: Grid, column: int, undated: Array) -> Question:
    """Offer to fill the dates down or to leave the rows out, as far as the file shows which."""
    heading = grid.layout.names[column]
    condition = f"{heading}!="
    text = f"row {grid.cells.index[undated.argmax()]}: the date is empty"
    leave_out = f"if such rows are no sales, like subtotals, give --where {quoted(condition)}"
    are_few = 5 * undated.sum() < len(undated)
    products = grid.of_products
    if are_few and products and grid.only(undated).are_blank(products).all():
        product = grid.layout.names[products[0]]
        return Question(f"{text}, and so is {product!r}; {leave_out}", {"where": condition})
    fill = f"if that means the same as the one above, give --fill-down {quoted(heading)}"
    written = grid.cells[column].to_numpy()[~undated]
    are_written_once = not are_few and (written[1:] != written[:-1]).all()
    alternative = "" if are_written_once else "where"
    return Question(f"{text}; {fill}; {leave_out}", {"fill_down": heading}, alternative=alternative)


def refuse_fiscal_years(days: Array, group: Array) -> None:
    """Raise if a product's months run on from December to January within one year's number."""
    months = pd.DataFrame(
        {"group": group, "month": Frequency("month").number(days)}
    ).drop_duplicates()
    for _, own in months[months["group"] >= 0].groupby("group")["month"]:
        steps = np.diff(own)
        direction = np.median(steps) if len(steps) else 0
        # Eleven months back from December is the same year's January.
        if abs(direction) == 1 and (steps == -11 * direction).any():
            raise ValueError(
                "January follows December under the same year, as in fiscal years; give each "
                "month its calendar year"
            )


def warnings_about_unread_dates(grid: Grid, options: ReadingOptions) -> list[str]:
    """In a file without dates, name a column that is headed as dates. Raise if they are needed."""
    for i in _unused_but_headed_as_dates(grid):
        cells = grid.cells[i].iloc[:SAMPLE_ROWS].map(tidy)
        is_full_date = _may_be_full_dates(cells)
        unread = _mostly_unread(cells[cells != ""] if options.period else cells[is_full_date])
        if unread.empty:
            continue
        text = f"{_cannot_be_read(grid.layout.names[i], unread)}; write them like 2024-01-31"
        if options.period and unread.is_unique and not is_full_date.any():
            raise ValueError(f"{text}, or leave --period out if each row is one period")
        if options.period:
            raise ValueError(text)
        return [f"{text}. Each row is taken as a period, which --period row confirms"]
    return []


def unreadable_rivals(grid: Grid) -> list[str]:
    """Describe each unused column that is headed as dates and varies, but cannot be read."""
    candidates = {i for dates in grid.layout.candidates for i in dates.columns}
    found = []
    for i in _unused_but_headed_as_dates(grid):
        if i in candidates:
            continue
        cells = grid.cells[i].iloc[:SAMPLE_ROWS].map(tidy)
        is_time_of_day = cells.str.fullmatch(r"\d\d?:[\d:.,]+\D*")
        unread = _mostly_unread(cells[_may_be_full_dates(cells) & ~is_time_of_day])
        varies = len(set(grid.cells[i]) - {""}) > 1
        if varies and 2 * len(unread) > len(cells):
            found.append(_cannot_be_read(grid.layout.names[i], unread))
    return found


def _unused_but_headed_as_dates(grid: Grid) -> list[int]:
    return [i for i in sorted(grid.spare) if suggests(grid.layout.names[i], Role.DATE)]


def _may_be_full_dates(cells: pd.Series) -> pd.Series:
    return cells.str.count(r"\d") >= _FEWEST_DIGITS


def _mostly_unread(cells: pd.Series) -> pd.Series:
    """The cells that are no dates, if they are most of these; else none."""
    unread = cells.loc[[not any(read_date(cell)) for cell in cells]]
    return unread if 2 * len(unread) > len(cells) else unread.iloc[:0]


def _cannot_be_read(heading: str, unread: pd.Series) -> str:
    example = f"{unread.iloc[0][:60]!r} in row {unread.index[0]}"
    return f"the dates in {heading!r} cannot be read, such as {example}"
