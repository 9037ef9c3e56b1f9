"""Each sale's day: from a column of dates, from the headings, or from the order of the rows."""

import re
from dataclasses import dataclass
from functools import partial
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
from ..spelling.cells import key, read_number, tidy
from ..spelling.dates import WEEK, counted_day, with_colons, without_time
from ..spelling.headings import Role, suggests
from ..spelling.languages import WORD, any_month, common_month, language_of, names_a_week
from ..spelling.values import combined_codes, distinct, map_cells, read_days
from .bad_dates import (
    refuse_fiscal_years,
    refuse_undated,
    warnings_about_unread_dates,
)

_COUNTER = re.compile(rf"(?:\d{{4}}[ /_-]*)?(?:{WEEK}|(?:[dmpqt]|day|month|period)[ ._-]?)\d+.*")
_YEAR = re.compile(r"(?:fy ?)?((?:19|20)\d\d)(?:\.0|[/-]\d{2,4})?")
_LARGEST_NUMBER = 10_000  # of a numbered period
_ONE_WAY = 0.5  # of the steps between periods, net; their numbers start again each year


@dataclass(frozen=True)
class SaleDays:
    """The day of each quantity. `days` broadcasts to the grid's rows by its quantities."""

    days: Array
    # Full dates; parts of dates, such as 2024-01; numbered periods; or nothing but the rows.
    kind: Literal["dates", "parts", "numbers", "rows"]
    column: str = ""
    unit: str | None = None  # if each day stands for a whole week or month
    ambiguity: Question | None = None  # if the day and the month could be swapped
    warnings: tuple[str, ...] = ()
    headings: tuple[str, ...] = ()  # of all the columns that the days come from

    @property
    def is_real(self) -> bool:
        return self.kind in ("dates", "parts")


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
        return _by_position(grid, group, options)
    headings = tuple(grid.layout.names[i] for i in dates.columns)
    undated = readings.max(axis=1) == 0
    if undated.any():
        refuse_undated(grid, dates, undated)
    days, ambiguity = _settled(readings, _date_cells(grid, dates), grid.cells.index, options)
    _refuse_ambiguity(ambiguity, options.period != "row", options)
    if dates.unit == "month" and len(dates.columns) > 1:
        refuse_fiscal_years(days, group)
    kind: Literal["dates", "parts"] = "dates" if dates.are_full_dates else "parts"
    return SaleDays(
        days[:, None], kind, ", ".join(headings), dates.unit, ambiguity, headings=headings
    )


def _settled(
    readings: Array, cells: Array, rows: Array, options: ReadingOptions
) -> tuple[Array, Question | None]:
    """Choose a day for each cell, and return an error if day and month could be swapped.

    In that case it takes the order under which the days follow each other most closely.
    """
    days, ambiguity = read_days(readings, cells, rows, options.date_order)
    if ambiguity and options.forecast and np.ptp(days.argsort(axis=0, kind="stable"), axis=1).any():
        raise ambiguity
    return days[:, abs(np.diff(days, axis=0)).sum(axis=0).argmin()], ambiguity


def _refuse_ambiguity(
    ambiguity: Question | None, dates_matter: bool, options: ReadingOptions
) -> None:
    """Raise if day and month could be swapped, unless the plan would be the same either way."""
    if ambiguity and (dates_matter or options.start or options.end or options.skip):
        raise ambiguity


def _by_headings(grid: Grid, wide: WideFormat, options: ReadingOptions) -> SaleDays:
    """Date the quantities of a table that has its periods as headings."""
    layout = grid.layout
    headings = np.array([layout.names[i] for i in wide.days], object)
    column = f"{headings[0]} to {headings[-1]}"
    years = [i for i in layout.labels if suggests(layout.names[i], Role.ANY_YEAR)]
    if years and wide.unit == "month" and not wide.real:
        return _years_down(
            grid.cells[years[0]].rename(layout.names[years[0]]), headings, wide, column
        )
    rows = np.full(len(headings), layout.header_row)
    days, ambiguity = _settled(np.array([*wide.days.values()]), headings, rows, options)
    _refuse_ambiguity(ambiguity, True, options)
    kind: Literal["parts", "numbers"] = "parts" if wide.real else "numbers"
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
    kind: Literal["parts", "numbers"] = "parts" if offsets.max() < 12 else "numbers"
    days = Frequency("month").first_day(months)
    return SaleDays(days, kind, column, "month", headings=(str(years.name), *headings))


def _by_position(grid: Grid, group: Array, options: ReadingOptions) -> SaleDays:
    """Order a file without dates: by a column that numbers its periods, or else row by row."""
    names = grid.layout.names
    newest_first = _runs_backwards(grid, group)
    warnings = []
    if newest_first:
        warnings.append(f"{newest_first!r} runs from the newest to the oldest, and is read so")
    for i in grid.spare:
        units = [unit for unit in ("day", "week", "month") if suggests(names[i], Role(unit))]
        if not units or i not in grid.layout.numeric:
            continue
        numbers = map_cells(grid.cells[i], read_number)[:, 0]
        steps = _steps(numbers, group) * (-1 if newest_first else 1)
        if (steps < 0).any() or not np.isin(numbers, np.arange(_LARGEST_NUMBER)).all():
            continue  # such as weeks that start again each year
        (unit,) = units
        if options.period == unit or (grid.naming and options.period is None):
            days = map_cells(numbers.astype(int), partial(counted_day, unit=unit))
            return SaleDays(days[:, None], "numbers", names[i], unit, headings=(names[i],))
        if (steps > 1).any():
            warnings.append(
                f"{names[i]!r} skips numbers, and those {unit}s are left out; if nothing was "
                f"sold then, give --period {unit} --missing-days-closed"
            )
    if options.period != "row":
        warnings += warnings_about_unread_dates(grid, options)
        warnings += _warnings_about_order(grid, group, options)
    positions = np.arange(len(group))
    days = positions[::-1] if newest_first else positions
    return SaleDays(days[:, None], "rows", warnings=tuple(warnings))


def _warnings_about_order(grid: Grid, group: Array, options: ReadingOptions) -> list[str]:
    """Warn if the rows are no periods, going by a column of weeks, say. Raise under --period."""
    unordered = []
    for i in sorted(grid.spare):
        heading = grid.layout.names[i]
        is_named = suggests(heading, Role.PERIOD, Role.DAY, Role.MONTH) and not suggests(
            heading, Role.POSSIBLE_QUANTITY, Role.MONEY
        )
        if not (is_named or (options.period == "week" and names_a_week(heading))):
            continue
        steps = _steps(map_cells(grid.cells[i], _place_in_time, float), group)
        if not len(steps):
            continue
        if steps.all() and abs(np.sign(steps).mean()) >= _ONE_WAY:
            return []
        unordered.append(heading)
    if not unordered:
        return []
    cause = f"the periods in {unordered[0]!r} repeat or are out of order, and have no year"
    remedy = "add a column of dates or of years"
    if options.period:
        raise ValueError(f"--period {options.period} needs dates, but {cause}; {remedy}")
    return [f"{cause}; each row is taken as a period, which --period row confirms; or {remedy}"]


def _steps(numbers: Array, group: Array) -> Array:
    """Return the change in a number from each of a product's rows to its next."""
    return pd.Series(numbers).groupby(group).diff()[group >= 0].dropna().to_numpy()


def _runs_backwards(grid: Grid, group: Array) -> str:
    """Return the heading of a column of periods that runs newest first, or ''."""
    for i in sorted(grid.spare):
        heading = grid.layout.names[i]
        is_named = suggests(heading, Role.PERIOD, Role.YEAR, Role.QUARTER) and not suggests(
            heading, Role.POSSIBLE_QUANTITY
        )
        column = grid.cells[i]
        if not is_named and not all(map(_looks_like_a_period, column.iloc[:20])):
            continue
        steps = _steps(map_cells(column, _place_in_time, float), group)
        if "ago" in heading.casefold().replace("_", " ").split():
            steps = -steps
        falls = np.count_nonzero(steps < 0)
        rises = np.count_nonzero(steps > 0)
        if falls > 2 * rises or (falls > rises and np.median(steps) == -1):
            return heading
        if rises:
            return ""
    return ""


def _looks_like_a_period(cell: object) -> bool:
    text = key(cell)
    has_month = any(map(common_month, WORD.findall(text)))
    return has_month or bool(_COUNTER.fullmatch(text) or re.fullmatch(r"\d\d?[./]\d\d?\.", text))


def _place_in_time(cell: object) -> float:
    """A number that rises with labels such as 7, W7, Mar, 14 Mar or Q1 2024."""
    text = key(cell)
    numbers = [int(number) for number in re.findall(r"\d{1,8}", text)]
    years = [number for number in numbers if number > 1900]
    months = [month for month in map(common_month, WORD.findall(text)) if month]
    place = 0.0
    for part in (*years, *months, *(number for number in numbers if number <= 1900)):
        place = 1000 * place + part
    return place if numbers or months else np.nan
