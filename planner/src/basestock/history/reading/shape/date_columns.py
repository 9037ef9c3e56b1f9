"""The columns that could date the rows, judged from the first rows. time/choice.py picks one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import groupby, pairwise
from statistics import median

from basestock.checks import Array

from ..options import ReadingOptions
from ..spelling.cells import key, tidy
from ..spelling.dates import (
    EPOCH_1900,
    NOT_A_DATE,
    PossibleDays,
    is_two_numbers,
    read_date,
    read_label,
)
from ..spelling.headings import PARTS_OF_A_DATE, Role, suggests
from ..spelling.languages import names_a_week

_DAYS_IN_A_YEAR = 365
_NUMBERED = re.compile(r"\D*\d{1,4}")
_MOST_WEEKS_IN_A_MONTH = 6
# The sets of columns that make up a date: the unit of that date, and how to join their cells.
_SETS = {
    ("year", "month", "day"): (None, "{}-{}-{}"),
    ("year", "week"): ("week", "{}-W{}"),
    ("year", "month"): ("month", "{}-{}"),
}


class Kind(IntEnum):
    """What some columns hold. If they agree, the kind that comes first here dates the rows."""

    DATES = 0  # 2024-01-31, perhaps with a time
    PARTS = 1  # a set of columns, such as year, month and day
    LABELS = 2  # 2024-01 or 2024-W05
    YEARLESS = 3  # 5 or 'Jan' under a heading like "Week", which can only put the rows in order


@dataclass(frozen=True)
class DateColumns:
    """The columns that hold a row's date, and how to read them."""

    columns: tuple[int, ...]
    kind: Kind
    unit: str | None = None  # "week" or "month", if the cells name whole periods
    template: str = "{}"  # joins several columns

    def cell(self, row: Sequence[object] | Array) -> object:
        cells = [row[i] for i in self.columns]
        return cells[0] if len(cells) == 1 else self.template.format(*map(_part, cells))

    def read(self, cell: object, epoch: int = EPOCH_1900, language: str = "") -> PossibleDays:
        if not self.unit:
            return read_date(cell, epoch, language)
        label = read_label(cell, self.unit, language)
        if not label or label[0] != self.unit:
            return NOT_A_DATE
        return label[1], label[1], label[1]


def _part(cell: object) -> str:
    """A year, month or day, which an export may have written as 2024.0."""
    return tidy(cell).removesuffix(".0")


@dataclass(frozen=True)
class FirstRows:
    """The first rows under a header, and which of their columns hold full dates and numbers."""

    names: list[str]
    body: list[list[object]]
    full_dates: list[int]
    numeric: list[int]


def find_candidates(rows: FirstRows, options: ReadingOptions) -> list[DateColumns]:
    """List all that could date the rows, by `Kind`. Within a kind, the finest comes first."""
    quantities = {key(name) for name in options.column}
    free = [
        i
        for i, name in enumerate(rows.names)
        if key(name) not in quantities and i not in rows.full_dates
    ]
    labels = [found for i in free if (found := _labels_under_heading(rows, i))]
    labels.sort(key=lambda found: found.unit != "week")
    dated = [DateColumns((i,), Kind.DATES) for i in rows.full_dates]
    dated += [*_sets_of_parts(rows, free), *labels]
    in_use = {i for found in dated for i in found.columns}
    yearless = [
        DateColumns((i,), Kind.YEARLESS)
        for i in free
        if i not in in_use and _is_headed_as_periods(rows.names[i], options.period)
    ]
    return [*dated, *yearless]


def named_dates(rows: FirstRows, columns: list[int], period: str | None) -> DateColumns:
    """How to read the columns that --date-column names."""
    if len(columns) > 1:
        return _named_parts(rows, columns)
    (i,) = columns
    if i in rows.full_dates:
        return DateColumns((i,), Kind.DATES)
    if labels := _labels_under_heading(rows, i, "week" if period == "week" else "month"):
        return labels
    is_yearless = all(_NUMBERED.fullmatch(tidy(row[i])) for row in rows.body[:3])
    if _is_headed_as_periods(rows.names[i], period):
        is_yearless = not any(any(read_date(row[i], EPOCH_1900)) for row in rows.body)
    return DateColumns((i,), Kind.YEARLESS if is_yearless else Kind.DATES)


def _is_headed_as_periods(heading: str, period: str | None) -> bool:
    """Whether a heading names the periods that are planned in."""
    if period not in (None, "row"):
        return suggests(heading, Role(period))
    return suggests(heading, Role.DAY) or (
        suggests(heading, Role.PERIOD)
        and not suggests(heading, Role.POSSIBLE_QUANTITY, Role.POSSIBLE_DATE)
    )


def _parts_by_heading(names: list[str], columns: list[int]) -> dict[str, int]:
    return {part: i for part in PARTS_OF_A_DATE for i in columns if suggests(names[i], Role(part))}


def _joined(parts: tuple[str, ...], columns: dict[str, int]) -> DateColumns:
    unit, template = _SETS[parts]
    return DateColumns(tuple(columns[part] for part in parts), Kind.PARTS, unit, template)


def _dates_most_rows(dates: DateColumns, body: list[list[object]]) -> bool:
    return 2 * sum(any(dates.read(dates.cell(row))) for row in body) > len(body)


def _sets_of_parts(rows: FirstRows, free: list[int]) -> list[DateColumns]:
    columns = _parts_by_heading(rows.names, free)
    if "month" in columns and "week" in columns:
        weeks = {row[columns["week"]] for row in rows.body}
        if len(weeks) <= _MOST_WEEKS_IN_A_MONTH:  # they may be counted within the month
            del columns["week"]
    sets = [_joined(parts, columns) for parts in _SETS if set(parts) <= set(columns)]
    return [dates for dates in sets if _dates_most_rows(dates, rows.body)]


def _named_parts(rows: FirstRows, named: list[int]) -> DateColumns:
    """Tell the parts by their headings, or else by their order, with the year first."""
    columns = _parts_by_heading(rows.names, named)
    if len(columns) < len(named):
        second = rows.names[named[1]]
        is_week = len(named) == 2 and (suggests(second, Role.ANY_WEEK) or names_a_week(second))
        columns = dict(zip(("year", "week" if is_week else "month", "day"), named, strict=False))
    for parts in _SETS:
        if set(parts) == set(columns) and len(parts) == len(named):
            dates = _joined(parts, columns)
            if _dates_most_rows(dates, rows.body):
                return dates
    raise ValueError(
        f"--date-column {','.join(rows.names[i] for i in named)!r} makes no dates; give one "
        "column, or those of year,month,day or year,month or year,week"
    )


def _labels_under_heading(rows: FirstRows, i: int, asked: str = "") -> DateColumns | None:
    """Read column i as labels. Its heading says whether 202401 is a week, a month or a number.

    If it does not, the unit that the flags have `asked` for does.
    """
    heading = rows.names[i]
    is_week = suggests(heading, Role.ANY_WEEK)
    has_two_numbers = any(is_two_numbers(row[i]) for row in rows.body[:3])
    if has_two_numbers and not suggests(heading, Role.PERIOD):  # all languages load slowly
        is_week = asked == "week" or names_a_week(heading)
    if rows.numeric == [i] or not (is_week or asked or suggests(heading, Role.PERIOD)):
        return None if i in rows.numeric else labels_in(rows.body, i, None)
    # 13.2024 shows that 12.2024 was a week too, whatever the heading says.
    past_december = sum(
        bool(read_label(row[i], "week") and not read_label(row[i], "month")) for row in rows.body
    )
    return labels_in(rows.body, i, "week" if is_week or past_december > 1 else "month")


def labels_in(rows: list[list[object]], i: int, digits: str | None) -> DateColumns | None:
    """Return column i as the dates, if it holds labels of weeks or months."""
    found = [label for row in rows if (label := read_label(row[i], digits))]
    days = [day for (_, day), _ in groupby(found)]
    # Jan-01, Jan-02 are days, and 2010-11, 2011-12 are seasons: as months, they leap by years.
    leaps = len(days) > 1 and median(abs(b - a) for a, b in pairwise(days)) >= _DAYS_IN_A_YEAR
    if leaps or 2 * len(found) < len(rows):
        return None
    return DateColumns((i,), Kind.LABELS, unit=found[0][0])
