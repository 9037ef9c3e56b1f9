"""Each sale's day: from a column of dates, from the headings, or from the order of the rows."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from basestock.checks import Array

from ...calendar import Frequency
from ...questions import Question
from ..files.text import SAMPLE_ROWS
from ..options import ReadingOptions
from ..shape.date_columns import DateColumns
from ..shape.grid import Grid
from ..shape.wide import WideFormat
from ..spelling.cells import key, tidy
from ..spelling.dates import DATE_ORDERS, with_colons, without_time
from ..spelling.headings import Role, suggests
from ..spelling.languages import WORD, any_month, language_of
from ..spelling.values import combined_codes, distinct, read_days
from .bad_dates import refuse_fiscal_years, refuse_undated, unswapped
from .row_order import days_by_position

_YEAR = re.compile(r"(?:fy ?)?((?:19|20)\d\d)(?:\.0|[/-]\d{2,4})?")


@dataclass(frozen=True)
class SaleDays:
    """The day of each quantity. `days` broadcasts to the grid's rows by its quantities."""

    days: Array
    kind: Literal["dates", "numbers", "rows"]  # the calendar's, numbered periods, or only rows
    column: str = ""
    unit: str | None = None  # if each day stands for a whole week or month
    ambiguity: Question | None = None  # if the day and the month could be swapped
    headings: tuple[str, ...] = ()  # of all the columns that the days come from

    @property
    def is_real(self) -> bool:
        return self.kind == "dates"


def possible_days_of(grid: Grid, dates: DateColumns | None) -> Array:
    """Each row's day in each order of day and month, with 0 where that does not fit."""
    if not dates:
        return np.zeros((len(grid.cells), 3), int)
    cells = _date_cells(grid, dates)
    if any(":" in with_colons(str(cell)) for cell in cells[:SAMPLE_ROWS]):
        cells = _without_times(cells)  # then far fewer are distinct
    codes, days = distinct(cells)
    texts = [cell for cell in days if isinstance(cell, str) and re.search(r"\d", cell)]
    words = {word for text in texts for word in WORD.findall(text)}
    language = language_of(words) if words and dates.unit != "week" else ""
    return np.array([dates.read(cell, grid.source.epoch, language) for cell in days])[codes]


def likeliest_days(readings: Array, date_order: str | None, rows: Array | slice) -> Array:
    """The order of day, month and year that fits the most of these rows, and keeps them closest."""
    if date_order:
        return readings[:, DATE_ORDERS.index(date_order)]

    def misfits_and_span(days: Array) -> tuple[int, int, int]:
        dated = days[days > 0]
        return np.sum(days[rows] == 0), -len(dated), np.ptp(dated) if len(dated) else 0

    return min(readings.T, key=misfits_and_span)


def _without_times(cells: Array) -> Array:
    """Cut the time of day off each cell of text."""
    if pd.api.types.infer_dtype(cells) == "string":
        # A million timestamps such as 2024-01-31T09:30 are cut far quicker all at once.
        starts = cells.astype("U14")
        marks = starts.view(np.uint32).reshape(-1, 14)
        has_dashes_and_colon = (marks[:, [4, 7, 13]] == [ord(mark) for mark in "--:"]).all()
        if has_dashes_and_colon and np.isin(marks[:, 10], [ord("T"), ord(" ")]).all():
            return starts.astype("U10").astype(object)
    written = (without_time(cell) if isinstance(cell, str) else cell for cell in cells.tolist())
    return np.fromiter(written, object, len(cells))


def _date_cells(grid: Grid, dates: DateColumns) -> Array:
    if len(dates.columns) == 1:
        return grid.cells[dates.columns[0]].to_numpy()
    # Joining the parts is slow, so it is done once for each distinct date.
    codes = combined_codes([grid.cells[i] for i in dates.columns])
    _, firsts = np.unique(codes, return_index=True)
    return np.array([dates.cell(row) for row in grid.cells.iloc[firsts].to_numpy()], object)[codes]


def date_rows(grid: Grid, readings: Array, group: Array, options: ReadingOptions) -> SaleDays:
    """`readings` are from `possible_days_of`, and `group` tells the products' rows apart."""
    dates = grid.layout.dates
    if grid.wide:
        return _by_headings(grid, grid.wide, options)
    if not dates:
        days, unit, heading = days_by_position(grid, group, options)
        named = (heading,) if heading else ()
        return SaleDays(days[:, None], "numbers" if unit else "rows", heading, unit, None, named)
    headings = tuple(grid.layout.names[i] for i in dates.columns)
    undated = readings.max(axis=1) == 0
    if undated.any():
        refuse_undated(grid, dates, undated)
    days, ambiguity = _settled(readings, _date_cells(grid, dates), grid.cells.index, options)
    if dates.unit == "month" and len(dates.columns) > 1:
        refuse_fiscal_years(days, group)
    return SaleDays(days[:, None], "dates", ", ".join(headings), dates.unit, ambiguity, headings)


def _settled(
    readings: Array, cells: Array, rows: Array, options: ReadingOptions
) -> tuple[Array, Question | None]:
    """Choose a day for each cell. Ask if day and month could be swapped, unless no order changes.

    In that case the question is returned, and the days are those that follow most closely.
    """
    days, ambiguity = read_days(readings, cells, rows, options.date_order)
    if not ambiguity:
        return unswapped(days[:, 0], readings, cells, options.date_order), None
    is_reordered = options.forecast and np.ptp(days.argsort(axis=0, kind="stable"), axis=1).any()
    if is_reordered or options.period != "row" or options.start or options.end or options.skip:
        raise ambiguity
    return days[:, abs(np.diff(days, axis=0)).sum(axis=0).argmin()], ambiguity


def _by_headings(grid: Grid, wide: WideFormat, options: ReadingOptions) -> SaleDays:
    """Date the quantities of a table that has its periods as headings."""
    layout = grid.layout
    if options.date_column:
        layout.find_all([options.date_column], "--date-column")
    headings = np.array([layout.names[i] for i in wide.days], object)
    column = f"{headings[0]} to {headings[-1]}"
    years = [i for i in layout.labels if suggests(layout.names[i], Role.ANY_YEAR)]
    if years and wide.unit == "month" and not wide.real:
        return _years_down(
            grid.cells[years[0]].rename(layout.names[years[0]]), headings, wide, column
        )
    rows = np.full(len(headings), layout.header_row)
    days, ambiguity = _settled(np.array([*wide.days.values()]), headings, rows, options)
    if ambiguity:
        raise ambiguity
    kind: Literal["dates", "numbers"] = "dates" if wide.real else "numbers"
    return SaleDays(days[None, :], kind, column, wide.unit, headings=tuple(headings))


def _years_down(years: pd.Series, headings: Array, wide: WideFormat, column: str) -> SaleDays:
    """Date a table with a row for each year and a column for each month."""
    numbers = []
    for row, cell in years.items():
        if not (found := _YEAR.fullmatch(key(cell))):
            raise ValueError(f"row {row}: {tidy(cell)!r} is not a year")
        numbers.append(int(found[1]))
    names = [WORD.findall(key(heading))[0] for heading in headings]
    offsets = Frequency("month").number([days[0] for days in wide.days.values()])
    first_month = any_month(names[offsets.argmin()], language_of(set(names)))
    offsets += first_month - 1 - offsets.min()
    months = 12 * (np.array(numbers)[:, None] - 1970) + offsets
    # 'April to March 2023' may start or end in 2023, so fiscal years have an order but no dates.
    kind: Literal["dates", "numbers"] = "dates" if offsets.max() < 12 else "numbers"
    days = Frequency("month").first_day(months)
    return SaleDays(days, kind, column, "month", headings=(str(years.name), *headings))
