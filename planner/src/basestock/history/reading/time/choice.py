"""Which columns date the rows, if several could. One is used only if all others give way to it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from basestock.checks import Array

from ...calendar import day_of
from ...flags import flag
from ...questions import Question
from ..options import ReadingOptions
from ..shape.date_columns import DateColumns, Kind
from ..shape.grid import Grid
from ..spelling.cells import tidy
from ..spelling.headings import Role, suggests
from ..spelling.languages import is_weekday
from ..spelling.values import combined_codes, distinct, map_cells
from ..where import picked_rows
from .bad_dates import unheaded_parts, unreadable_dates
from .dating import likeliest_days, possible_days_of
from .periods import are_regular
from .row_order import place_in_time

_UNITS = ("week", "month")
_WORKING_DAYS = {"week": 5, "month": 20}  # at least
_DAYS_THAT_PROVE_A_LOG = 3  # totals may have two, from a second store or a correction
_FIRST_ROWS = 5000  # rule out most columns as stores, at a fraction of the time
_LARGEST_NUMBER = 10**15


@dataclass(frozen=True)
class DateChoice:
    dates: DateColumns | None
    possible_days: Array  # as `possible_days_of` gives them


class _Candidate:
    """Columns that could date the rows, read through the whole file when first needed."""

    def __init__(self, grid: Grid, dates: DateColumns, options: ReadingOptions) -> None:
        self.grid = grid
        self.dates = dates
        self.options = options
        self.name = ",".join(grid.layout.names[i] for i in dates.columns)
        self.is_yearless = dates.kind == Kind.YEARLESS
        self.has_days = not (dates.unit or self.is_yearless)
        self.fits_period = options.period in (None, "row") or dates.unit in (None, options.period)
        self.is_headed_as_sales = dates.kind == Kind.PARTS or suggests(
            self.name, Role.SALE_DATE, Role.PERIOD_DATE
        )

    @cached_property
    def possible_days(self) -> Array:
        return possible_days_of(self.grid, None if self.is_yearless else self.dates)

    @cached_property
    def days(self) -> Array:
        """Each row's first day, or 0. A period without a year has its number instead."""
        if self.is_yearless:
            numbers = map_cells(self.grid.cells[self.dates.columns[0]], place_in_time, float)
            return np.nan_to_num(numbers).clip(max=_LARGEST_NUMBER).astype(int)
        try:
            readings = self.possible_days
        except ValueError:  # its language is in doubt, which stops the run only if it is chosen
            return np.zeros(len(self.grid.cells), int)
        return likeliest_days(readings, self.options.date_order, slice(None))

    @cached_property
    def varies(self) -> bool:
        return bool(self.days[self.days > 0].min(initial=_LARGEST_NUMBER) < self.days.max())

    @cached_property
    def is_daily_log(self) -> bool:
        """Whether a product has rows on five days in seven, which are not as many stores' totals.

        Under a heading like "Order date", three days of one period will do.
        """
        unit = "month" if self.options.period == "month" else "week"
        names = [self.grid.cells[i] for i in self.grid.naming]
        products = combined_codes(names) if names else np.zeros(len(self.days), int)
        periods = self.options.frequency(unit).number(self.days)
        rows = pd.DataFrame({"product": products, "period": periods, "day": self.days})
        rows = rows[self.days > 0]
        days = rows.groupby(["product", "period"])["day"].nunique()
        is_busy = days.groupby("product").median().max() >= _WORKING_DAYS[unit]
        if self.is_headed_as_sales and not is_busy:
            usual = rows.groupby("period")["day"].nunique().median()
            is_busy = min(days.max(), usual - 1) >= _DAYS_THAT_PROVE_A_LOG
        return bool(is_busy) and not _are_totals_of_stores(self.grid, rows)


def _are_totals_of_stores(grid: Grid, rows: pd.DataFrame) -> bool:
    """Whether some column of few values has each only once for a product and a period.

    So has a column of weekdays, which a log may have.
    """
    most_rows = rows.groupby(["product", "period"]).size().max()

    def tells_apart(some: pd.DataFrame, column: int) -> bool:
        stores, names = distinct(grid.cells[column].to_numpy()[some.index])
        if len(names) > 2 * most_rows:
            return False
        repeats = some.assign(store=stores).duplicated(["product", "period", "store"]).any()
        return not repeats and not all(is_weekday(tidy(name)) for name in names)

    spare = [i for i in grid.spare if not suggests(grid.layout.names[i], Role.DAY, Role.WEEKDAY)]
    return any(tells_apart(rows[:_FIRST_ROWS], i) and tells_apart(rows, i) for i in spare)


def choose_dates(grid: Grid, options: ReadingOptions) -> DateChoice:
    """Choose among the candidates of shape/date_columns.py, or ask for --date-column."""
    found = [_Candidate(grid, dates, options) for dates in grid.layout.candidates]
    if options.date_column and found:
        return DateChoice(found[0].dates, found[0].possible_days)
    dated = [each for each in found if not each.is_yearless]
    varying = [each for each in dated if each.varies]
    if not dated or (not varying and any(each.varies for each in found)):
        return DateChoice(None, possible_days_of(grid, None))
    # If none fits --period, a later question names the one that does.
    eligible = [each for each in varying if each.fits_period] or varying or dated
    eligible.sort(key=lambda each: (not each.has_days, np.sum(each.days == 0)))
    if not eligible[0].is_headed_as_sales:
        found += [_Candidate(grid, dates, options) for dates in unheaded_parts(grid)]
    rows = np.any([options.uses(each.days) & (each.days > 0) for each in eligible], axis=0)
    if len(found) > 1:
        rows &= picked_rows(grid.cells, grid.where)
    for chosen in eligible:
        if all(other is chosen or _gives_way(other, chosen, rows) for other in found):
            _refuse_doubtful(chosen, options)
            return DateChoice(chosen.dates, chosen.possible_days)
    rivals = [each for each in found if each in eligible or not _gives_way(each, eligible[0], rows)]
    fitting = [each for each in rivals if each.fits_period]
    raise _which_column(fitting if len(fitting) > 1 else rivals, rows)


def _gives_way(other: _Candidate, chosen: _Candidate, rows: Array) -> bool:
    """Whether, in these rows, `other` is no reason to doubt that `chosen` has the sales' dates."""
    rows = rows & (chosen.days > 0) & (other.days > 0)
    pairs = pd.DataFrame({"chosen": chosen.days[rows], "other": other.days[rows]})
    days, others = pairs.drop_duplicates().to_numpy().T
    if not len(days) or (other.dates.unit == chosen.dates.unit and (days == others).all()):
        return True
    if not other.varies:  # like the date of an export, unless it is that of one day's sales
        is_export = not other.has_days or (others[0] >= days.max() and not other.is_headed_as_sales)
        return chosen.varies and (is_export or chosen.is_headed_as_sales or not chosen.has_days)
    if not chosen.has_days and not other.has_days:
        is_coarser = other.dates.unit == "month" and chosen.dates.unit == "week"
        return other.is_yearless or is_coarser or not other.fits_period
    options = chosen.options
    shared = [unit for unit in _UNITS if _share_periods(days, others, unit, other)]
    is_grouping = len(np.unique(days)) == len(days)
    # Labels may start again each year.
    is_calendar = is_grouping and 10 * np.sum(np.diff(others[days.argsort()]) < 0) <= len(days)
    if is_calendar and not other.has_days and chosen.has_days and chosen.is_headed_as_sales:
        shared = list(_UNITS)  # labels of another calendar, such as fiscal weeks
    if other.is_yearless and options.period not in _UNITS:
        return is_grouping
    if not other.fits_period:
        return bool(shared)
    if not (shared and is_grouping):
        return False
    for unit in shared:
        frequency = options.frequency(unit)
        are_totals = are_regular(days, frequency)
        are_totals &= not other.has_days or are_regular(others, frequency)
        if are_totals and options.period in (unit, None, "row"):
            return True
    return 2 * len(np.unique(others)) <= len(days) and chosen.is_daily_log


def _share_periods(days: Array, others: Array, unit: str, other: _Candidate) -> bool:
    """Whether each of `days` is in the same week or month as its match in the `other` column."""
    if other.is_yearless:
        dates = list(map(day_of, days))
        own = [day.month if unit == "month" else day.isocalendar().week for day in dates]
        return bool((others == own).all())
    frequency = other.options.frequency(unit)
    is_same = frequency.number(days) == frequency.number(others)
    return other.dates.unit in (None, unit) and bool(is_same.all())


def _refuse_doubtful(chosen: _Candidate, options: ReadingOptions) -> None:
    """Ask if the chosen dates may be the export's, or the sales' own cannot be read."""
    answer = flag("date_column", chosen.name)
    for heading, fault in unreadable_dates(chosen.grid).items():
        if suggests(heading, Role.SALE_DATE) or not chosen.is_headed_as_sales:
            text = f"{fault}; or, if {chosen.name!r} dates the sales, give {answer}"
            raise Question(text, {"date_column": chosen.name})
    is_one_date = chosen.days.any() and not chosen.varies
    if is_one_date and not chosen.is_headed_as_sales and options.period != "row":
        raise Question(
            f"{chosen.name!r} has only {day_of(chosen.days.max())}; if all was sold then, give "
            f"{answer}; if each row is one period, give --period row",
            {"period": "row"},
        )


def _which_column(rivals: list[_Candidate], rows: Array) -> Question:
    """Show the rivals' cells in the row in which they differ most."""
    days = np.array([each.days for each in rivals])
    distances = np.ptp(days, axis=0) * (rows & days.all(axis=0))
    row = rivals[0].grid.cells.iloc[distances.argmax()]
    cells = [f"{tidy(each.dates.cell(row.to_numpy()))!r} in {each.name!r}" for each in rivals]
    answers = [flag("date_column", each.name) for each in rivals]
    likeliest = max(rivals, key=lambda each: each.fits_period and each.is_headed_as_sales)
    return Question(
        f"which column has the day of each sale, or the period of each total? Row {row.name} has "
        f"{', '.join(cells)}; give {' or '.join(answers)}",
        {"date_column": likeliest.name},
    )
