"""Dates that are missing, cannot be read, or are not what they seem."""

import re
from datetime import date

import numpy as np
import pandas as pd

from basestock.checks import Array

from ...calendar import Frequency, day_of
from ...flags import Flags, quoted
from ...questions import Question
from ..files.text import SAMPLE_ROWS
from ..shape.date_columns import DateColumns, Kind
from ..shape.grid import Grid
from ..spelling.cells import key, tidy
from ..spelling.dates import DATE_ORDERS, read_date, read_yearless
from ..spelling.headings import Role, suggests
from ..spelling.languages import WORD
from ..where import forms_of

_FEWEST_DIGITS = 5  # in a date with its year; labels such as 'Day 3' or 'Mar 3' only count rows
_YEAR = r"(?:19|20)\d\d(?:\.0)?"


def refuse_undated(grid: Grid, dates: DateColumns, undated: Array) -> None:
    """Raise for the first of these rows, with the flags that may get past it."""
    row = grid.cells[undated].iloc[0]
    names = grid.layout.names
    for i in dates.columns:
        if not tidy(row[i]):
            raise _about_an_empty_date(grid, i, undated)
    cell = tidy(dates.cell(row.to_numpy()))
    text = f"row {row.name}: {cell!r} is not a date"
    if len(dates.columns) > 1:
        raise Question(text)
    column = grid.cells[dates.columns[0]]
    (form,) = forms_of([cell])  # 'Week #' answers for all weeks, unless dates are spelt so too
    is_like_dates = form.casefold() in forms_of([key(each) for each in column[~undated].unique()])
    alike = forms_of([key(each) for each in column[undated]]).count(form.casefold())
    if alike > 1 and not is_like_dates:
        text += f" ({alike:,} rows are like it)"
    condition = f"{names[dates.columns[0]]}!={cell if is_like_dates else form}"
    remedy = f"mend it; or, if such rows are no sales, give --where {quoted(condition)}"
    raise Question(f"{text}; {remedy}", {"where": condition})


def _about_an_empty_date(grid: Grid, column: int, undated: Array) -> Question:
    """Offer to fill the dates down or to leave the rows out, as far as the file shows which."""
    heading = grid.layout.names[column]
    condition = f"{heading}!="
    text = f"row {grid.cells.index[undated.argmax()]}: the date is empty"
    leave_out = f"if such rows are no sales, like subtotals, give --where {quoted(condition)}"
    fill = f"if that means the same as the one above, give --fill-down {quoted(heading)}"
    are_few = 5 * undated.sum() < len(undated)
    flags: Flags = {"where": condition} if are_few else {"fill_down": heading}
    return Question(f"{text}; {fill}; {leave_out}", flags)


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


def unswapped(days: Array, readings: Array, cells: Array, date_order: str | None) -> Array:
    """Mend the dates that a spreadsheet took in the wrong order, or ask.

    It exchanges day and month where it can, up to the 12th, and leaves the other cells as text.
    """
    is_text = (readings[:, 0] == 0) != (readings[:, 1] == 0)
    if not is_text.any() or (readings[~is_text, 0] != readings[~is_text, 1]).any():
        return days
    values, codes = np.unique(days[~is_text], return_inverse=True)
    dates = list(map(day_of, values))
    if any(each.day > 12 for each in dates) or all(each.day == each.month for each in dates):
        return days
    mended = days.copy()
    mended[~is_text] = np.array([date(d.year, d.day, d.month).toordinal() for d in dates])[codes]
    if 2 * np.ptp(days) < np.ptp(mended):
        return days
    if date_order:
        return mended
    order = DATE_ORDERS[readings[is_text][0].argmax()]
    n = (mended != days).argmax()
    raise Question(
        f"dates after the 12th are text, like {tidy(cells[is_text][0])!r}, so a spreadsheet may "
        f"have swapped day and month in the others; if {day_of(days[n])} means "
        f"{day_of(mended[n])}, give --date-order {order}; if not, write all like 2024-01-31",
        {"date_order": order},
    )


def unreadable_dates(grid: Grid) -> dict[str, str]:
    """By heading, describe each unused column that seems to hold dates that cannot be read."""
    candidates = [dates for dates in grid.layout.candidates if dates.kind != Kind.YEARLESS]
    found = {}
    for i in sorted(set(grid.spare).difference(*(dates.columns for dates in candidates))):
        heading = grid.layout.names[i]
        cells = grid.cells[i].iloc[:SAMPLE_ROWS].map(tidy)
        is_headed_so = suggests(heading, Role.DATE)
        # 'Period 5 2025' and 'Q1 2025' only count the rows, but a month's name changes.
        has_months = len({tuple(WORD.findall(cell)) for cell in cells}) > 2
        fewest_numbers = 1 if is_headed_so else 2 if has_months else 3
        unread = cells[[_is_like_a_date(cell, fewest_numbers) for cell in cells]]
        if 2 * len(unread) > len(cells) and len(set(grid.cells[i]) - {""}) > 1:
            found[heading] = (
                f"the dates in {heading!r} cannot be read, such as {unread.iloc[0][:60]!r} in row "
                f"{unread.index[0]}; write them like 2024-01-31"
            )
    return found


def _is_like_a_date(text: str, fewest_numbers: int) -> bool:
    """Whether a text has a date's digits, but is no date, week without a year or time of day."""
    numbers = re.findall(r"\d+", text)
    if len(numbers) < fewest_numbers or len("".join(numbers)) < _FEWEST_DIGITS:
        return False
    # Unless the heading vouches for them, the numbers must be one year and some small ones.
    large = [number for number in numbers if len(number) > 4 or int(number) > 59]
    if fewest_numbers > 1 and not (len(large) == 1 and re.fullmatch(_YEAR, large[0])):
        return False
    is_time = re.fullmatch(r"\d\d?:[\d:.,]+\D*", text)
    return not (is_time or any(read_date(text)) or any(read_yearless(text)))


def unheaded_parts(grid: Grid) -> list[DateColumns]:
    """Find neighbouring columns of year, month and day, whatever their headings."""
    rows = grid.cells.iloc[:SAMPLE_ROWS].to_numpy()
    years = [i for i in grid.spare if re.fullmatch(_YEAR, tidy(rows[0][i]))]
    orders = [(i, i + step, i + 2 * step) for i in years for step in (1, -1)]
    spare = [columns for columns in orders if set(columns) <= set(grid.spare)]
    known = [dates.columns for dates in grid.layout.candidates]
    sets = [DateColumns(each, Kind.PARTS, None, "{}-{}-{}") for each in spare if each not in known]
    return [dates for dates in sets if all(any(dates.read(dates.cell(row))) for row in rows[:-1])]
