"""Which columns date the rows, if several could.

1. The candidates are those of shape/date_columns.py that are fine enough for --period. Two kinds
   are passed over: year, month and a day that numbers the weekdays; and, unless there is no other,
   a column with a single date, like that of an export. A warning is given if that leaves a log
   without its days, or if the single date may be one day's sales.
2. If they put each row into the same period, the first by `Kind` is used, with three exceptions. A
   log is dated by its days, totals by the column that shows a short first or last period, and
   totals with a time of entry by their labels. A warning names the other columns, unless the file
   is a plain log or plain totals. Labels that only group the dates, like fiscal weeks, count as
   agreeing.
3. If they do not agree, the first by `Kind` is used, and a warning names its rivals. Two columns of
   full dates that are of the same kind stop the run, if they differ in the first rows.

A warning also names a column that is headed as dates but cannot be read.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import brief

from ...calendar import Frequency, day_of
from ...flags import flag
from ...questions import Question
from ..files.text import SAMPLE_ROWS
from ..options import ReadingOptions
from ..shape.date_columns import DateColumns, Kind
from ..shape.grid import Grid, is_blank
from ..spelling.dates import DATE_ORDERS
from ..spelling.headings import Role, suggests
from ..spelling.values import combined_codes, distinct
from ..where import picked_rows
from .bad_dates import unreadable_rivals
from .dating import possible_days_of
from .last_day import minutes_in
from .log_or_totals import (
    are_plain_totals,
    are_totals_of_stores,
    days_with_rows,
    has_one_row_each,
    short_ends,
    usual_days_per_period,
)

_HALF_A_PERIOD = {"week": 4, "month": 15}  # days from its first date to its last
_DAYS_THAT_PROVE_A_LOG = 3  # totals may have two, from a second store or a correction
_DAYS_IN_A_PLAIN_LOG = 4  # at least, in its median period
_WORKING_DAYS = {"week": 5, "month": 20}  # at least


@dataclass(frozen=True)
class DateChoice:
    dates: DateColumns | None
    possible_days: Array  # as `possible_days_of` gives them
    warnings: list[str]


class _Candidate:
    """Columns that could date the rows, read through the whole file when first needed."""

    def __init__(self, grid: Grid, dates: DateColumns, options: ReadingOptions) -> None:
        self.grid = grid
        self.dates = dates
        self.name = ",".join(grid.layout.names[i] for i in dates.columns)
        self.is_yearless = dates.kind == Kind.YEARLESS
        self.has_days = not (dates.unit or self.is_yearless)
        self.is_annotated = dates.kind in (Kind.ANNOTATED_DATES, Kind.ANNOTATED_OTHERS)
        self.is_headed_as_sales = dates.kind == Kind.PARTS or suggests(
            self.name, Role.SALE_DATE, Role.PERIOD_DATE
        )
        self._date_order = options.date_order

    @cached_property
    def possible_days(self) -> Array:
        return possible_days_of(self.grid, None if self.is_yearless else self.dates)

    @cached_property
    def days(self) -> Array:
        """Each row's first day, or 0. Periods without a year get any number for each value."""
        if self.is_yearless:
            cells = self.grid.cells[self.dates.columns[0]]
            return (distinct(cells)[0] + 1) * ~is_blank(cells)
        try:
            readings = self.possible_days
        except ValueError:  # its language is in doubt, which stops the run only if it is chosen
            return np.zeros(len(self.grid.cells), int)
        if self._date_order:
            return readings[:, DATE_ORDERS.index(self._date_order)]
        return min(readings.T, key=_misfits_and_span)

    @property
    def last_days(self) -> Array:
        """The last day of each row's week or month, or else its only day."""
        frequency = Frequency(self.dates.unit)
        return frequency.first_day(frequency.number(self.days) + 1) - 1

    @cached_property
    def distinct_days(self) -> Array:
        days = np.sort(pd.unique(self.days))
        return days[days > 0]

    @cached_property
    def products(self) -> Array:
        """A number for each row's product."""
        names = [self.grid.cells[i] for i in self.grid.naming]
        return combined_codes(names) if names else np.zeros(len(self.grid.cells), int)

    @property
    def varies(self) -> bool:
        return len(self.distinct_days) > 1


def _misfits_and_span(days: Array) -> tuple[int, int]:
    """The right order of day, month and year fits the most cells, and keeps them closest."""
    return int(np.sum(days == 0)), int(np.ptp(days[days > 0])) if days.any() else 0


def choose_dates(grid: Grid, options: ReadingOptions) -> DateChoice:
    """Follow the three steps above, unless --date-column has chosen already."""
    found = [_Candidate(grid, dates, options) for dates in grid.layout.candidates]
    if options.date_column and found:
        return DateChoice(found[0].dates, found[0].possible_days, [])
    weekdays = [each for each in found if any(_numbers_weekdays(each, other) for other in found)]
    found = [each for each in found if each not in weekdays]
    candidates = _eligible(found, options.period)
    if not candidates:
        return DateChoice(None, possible_days_of(grid, None), [])
    chosen, *others = candidates
    one_day = [each for each in found if _may_be_the_only_day(each, chosen)]
    is_picked = picked_rows(grid.cells, grid.where) if others or one_day else True
    moved = {other: _rows_moved(chosen, other, options) & is_picked for other in others + one_day}
    rivals = {other: rows for other, rows in moved.items() if rows.any()}
    _refuse_equal_rivals(chosen, rivals)
    if not rivals:
        for other in others:
            chosen = other if _is_better(other, chosen, options) else chosen
    warnings = _about_rivals(chosen, rivals, [] if chosen.is_yearless else unreadable_rivals(grid))
    agreeing = [each for each in candidates if each is not chosen and each not in rivals]
    warnings += _about_agreeing_columns(chosen, agreeing, options)
    if weekdays and chosen.dates.unit:
        warnings += _about_a_log_without_days(chosen, options.end)
    return DateChoice(chosen.dates, chosen.possible_days, warnings)


def _about_a_log_without_days(labels: _Candidate, end: int | None) -> list[str]:
    """Warn that its last period may be short, unless --end leaves that out or shows it whole."""
    first_day = labels.distinct_days[-1]
    if end and not first_day <= end < labels.last_days.max():
        return []
    return [
        f"the rows have weekdays but no dates, so each {labels.dates.unit} of {labels.name!r} "
        f"counts as whole; if the last one was not over, give --end {day_of(first_day - 1)}"
    ]


def _numbers_weekdays(parts: _Candidate, other: _Candidate) -> bool:
    """Whether `other` shows that the day of year, month and day is that of the week.

    That day is then at most 7, and most rows are really later in the same month.
    """
    is_year_month_day = parts.dates.kind == Kind.PARTS and parts.has_days
    if not is_year_month_day or other.is_yearless or other.dates.unit == "month":
        return False
    if any(day_of(day).day > 7 for day in parts.distinct_days):
        return False
    months = Frequency("month")
    in_both = (parts.days > 0) & (other.days > 0)
    days = parts.days[in_both]
    real_days = other.days[in_both]
    is_later = (real_days > days) & (months.number(real_days) == months.number(days))
    is_fixed_term = len(np.unique(real_days - days)) == 1
    if 2 * is_later.sum() <= len(days) or is_fixed_term:
        return False
    day_numbers = days - months.first_day(months.number(days))
    follows_weekdays = np.ptp((real_days - day_numbers) % 7) == 0
    return other.dates.unit == "week" or bool(follows_weekdays)


def _eligible(found: list[_Candidate], period: str | None) -> list[_Candidate]:
    """Step 1. Failing that, one that is too coarse, so that the error can name its period."""
    fine = [each for each in found if period in (None, "row") or each.dates.unit in (None, period)]
    varying = [each for each in fine if each.varies]
    if any(not each.is_yearless for each in varying):
        return varying
    coarse = [each for each in found if not each.is_yearless and each.varies]
    lone = [each for each in fine or found if not (each.is_yearless or _is_one_annotation(each))]
    return coarse[:1] or varying or lone


def _may_be_the_only_day(single: _Candidate, chosen: _Candidate) -> bool:
    """Whether a single date may be that of all sales, and `chosen` a term like "Best before".

    It may if its heading says so, or if it is too early to be the date of the export.
    """
    if not (single.has_days and len(single.distinct_days) == 1) or _is_one_annotation(single):
        return False
    if not (chosen.has_days and chosen.varies) or chosen.is_headed_as_sales:
        return False
    return single.is_headed_as_sales or bool(single.distinct_days[0] < chosen.distinct_days[-1])


def _is_one_annotation(candidate: _Candidate) -> bool:
    """Whether all rows have the same '15/06/2024 12:28 admin'. That is no day's sales."""
    if not candidate.is_annotated:
        return False
    cells = candidate.grid.cells[candidate.dates.columns[0]]
    return bool(cells[candidate.days > 0].nunique() == 1)


def _rows_moved(chosen: _Candidate, other: _Candidate, options: ReadingOptions) -> Array:
    """Which rows `other` would put into another period than `chosen` does."""
    frequency = options.frequency(options.period)
    in_both = (chosen.days > 0) & (other.days > 0)
    if chosen.is_yearless or other.is_yearless:
        moved = _rows_regrouped(chosen, other, frequency) & in_both
    else:
        is_earlier = frequency.number(other.last_days) < frequency.number(chosen.days)
        is_later = frequency.number(other.days) > frequency.number(chosen.last_days)
        moved = (is_earlier | is_later) & in_both
    if chosen.dates.kind == other.dates.kind and chosen.dates.are_full_dates:
        return moved | ((chosen.days == 0) & (other.days > 0))
    is_harmless = moved.any() and _is_another_calendar(other, chosen, options.period)
    return np.zeros_like(moved) if is_harmless else moved


def _rows_regrouped(one: _Candidate, other: _Candidate, frequency: Frequency) -> Array:
    """Periods without a year can differ from dates only by splitting the rows of one period."""
    dated, yearless = (other, one) if one.is_yearless else (one, other)
    if not dated.has_days:
        return np.zeros(len(dated.days), bool)
    values = pd.Series(yearless.days).where(yearless.days > 0)
    return np.asarray(values != values.groupby(frequency.number(dated.days)).transform("first"))


def _is_another_calendar(labels: _Candidate, dated: _Candidate, period: str | None) -> bool:
    """Whether the labels only group the dates, like weeks from Sunday or fiscal months.

    Each date then has one label. So has a date at a fixed term, like a due date, so the heading
    decides. In a log, a label's dates fill its period, and are headed like "Order date" or make
    weeks from Sunday. Totals have one date to a label, headed like "Date" or "Week ending".
    """
    if labels.has_days or not dated.has_days:
        return False
    pairs = pd.DataFrame({"day": dated.days, "label": labels.days}).drop_duplicates()
    pairs = pairs[(pairs > 0).all(axis=1)].sort_values("day")
    runs = pairs["day"].groupby((pairs["label"].diff() != 0).cumsum())
    usual_span = (runs.max() - runs.min()).median()
    fills_periods = usual_span >= _HALF_A_PERIOD.get(labels.dates.unit or period or "", 0)
    are_from_sunday = (pairs["day"] - pairs["label"]).between(-1, 5).all()
    is_a_log = fills_periods and (dated.is_headed_as_sales or are_from_sunday)
    are_totals = pairs["label"].is_unique and suggests(dated.name, Role.PERIOD_DATE)
    return bool(pairs["day"].is_unique and (is_a_log or are_totals))


def _differ(one: _Candidate, other: _Candidate) -> bool:
    """Whether some row has a day in both, and not the same."""
    return bool(((one.days != other.days) & (one.days > 0) & (other.days > 0)).any())


def _is_better(other: _Candidate, first: _Candidate, options: ReadingOptions) -> bool:
    """The three exceptions of step 2."""
    if other.is_yearless or ((other.days == 0) & (first.days > 0)).any():
        return False
    if not other.has_days:
        has_times_of_entry = first.has_days and _has_times(first)
        if not has_times_of_entry or _short_ends(first, options):
            return False
        return has_one_row_each(other.days, first.products)
    if not _differ(other, first):
        return False
    if _is_log(other, first):
        return True
    if len(other.distinct_days) < len(first.distinct_days):
        return False
    ends = _short_ends(other, options)
    ends_of_first = _short_ends(first, options)
    if ends_of_first:  # the last period matters more to the order
        return "last" in ends - ends_of_first
    return bool(ends)


def _is_log(dated: _Candidate, periods: _Candidate) -> bool:
    """Whether some product has rows on three days of one period.

    If two days are usual, they will do for dates without times that are headed like "Order date",
    unless two stores explain them.
    """
    days = days_with_rows(dated.days, periods.days, dated.products)
    if days.max() >= _DAYS_THAT_PROVE_A_LOG:
        return True
    if days.median() < 2 or not suggests(dated.name, Role.SALE_DATE) or _has_times(dated):
        return False
    return not are_totals_of_stores(dated.grid, dated.days, periods.days, dated.products)


def _short_ends(candidate: _Candidate, options: ReadingOptions) -> set[str]:
    if not candidate.has_days or options.period not in ("week", "month"):
        return set()
    return short_ends(candidate.distinct_days, options.period, options)


def _has_times(dated: _Candidate) -> bool:
    first_rows = dated.grid.only(slice(SAMPLE_ROWS))
    return bool((minutes_in(first_rows, dated.dates.columns[0]) > 0).any())


def _is_plain_log(dated: _Candidate, frequency: Frequency) -> bool:
    """Whether its periods have rows on four days, and a product on three that are not stores'.

    Dates like "Last sold" scatter too. So under any heading but one like "Order date", a single
    product must have rows on five days in seven, and '10:17 admin' is never plain.
    """
    if not dated.has_days or (dated.is_annotated and not dated.is_headed_as_sales):
        return False
    periods = np.where(dated.days > 0, frequency.first_day(frequency.number(dated.days)), 0)
    days = days_with_rows(dated.days, periods, dated.products)
    if dated.is_headed_as_sales:
        usual = usual_days_per_period(dated.distinct_days, frequency)
        is_busy = usual >= _DAYS_IN_A_PLAIN_LOG and days.max() >= _DAYS_THAT_PROVE_A_LOG
    else:
        is_busy = days.groupby("product").median().max() >= _WORKING_DAYS[str(frequency.unit)]
    return is_busy and not are_totals_of_stores(dated.grid, dated.days, periods, dated.products)


def _stands_for_periods(candidate: _Candidate, frequency: Frequency, may_be_a_stall: bool) -> bool:
    if not candidate.has_days:
        return True
    return not may_be_a_stall and are_plain_totals(candidate.distinct_days, frequency)


def _about_agreeing_columns(
    chosen: _Candidate, others: list[_Candidate], options: ReadingOptions
) -> list[str]:
    """Name the other columns of step 2, unless the file is a plain log or plain totals."""
    unit = options.period or chosen.dates.unit
    others = [each for each in others if each.has_days != chosen.has_days or _differ(each, chosen)]
    if not others or unit not in ("week", "month"):
        return []
    frequency = options.frequency(unit)
    # As in `holds_totals`, one product's dates a week apart may be the days of a market.
    is_table = chosen.grid.many or options.picks or options.has_pattern
    may_be_a_stall = unit == "week" and options.missing_days_closed and not is_table
    of_totals = [
        each for each in [chosen, *others] if _stands_for_periods(each, frequency, may_be_a_stall)
    ]
    if chosen in of_totals:
        others = [each for each in others if each not in of_totals]
    if not others or _is_plain_log(chosen, frequency):
        return []
    remedies = []
    for other in others:
        condition = f"{other.name!r} has the days of the sales or shows a short {unit}"
        if other in of_totals:
            condition = f"each row is the total of a whole {unit}"
        remedies.append(f"if {condition}, give {flag('date_column', other.name)}")
    names = " and ".join(repr(other.name) for other in others)
    return [
        f"the rows are dated by {chosen.name!r}, but {names} may give another order; "
        f"{'; '.join(remedies)}; {flag('date_column', chosen.name)} confirms the choice"
    ]


def _refuse_equal_rivals(chosen: _Candidate, rivals: dict[_Candidate, Array]) -> None:
    """Raise if full dates of the same kind differ. If they do so only later, a warning will do."""
    equals = [
        rival.name
        for rival, moved in rivals.items()
        if rival.dates.kind == chosen.dates.kind and rival.varies and moved[:SAMPLE_ROWS].any()
    ]
    if equals and chosen.dates.are_full_dates:
        names = brief([chosen.name, *(rival.name for rival in rivals)])
        raise Question(
            f"which column? Give --date-column with one of: {names}", {"date_column": chosen.name}
        )


def _about_rivals(
    chosen: _Candidate, rivals: dict[_Candidate, Array], unreadable: list[str]
) -> list[str]:
    if not (rivals or unreadable):
        return []
    findings = [
        f"{rival.name!r} puts {moved.sum():,} of {len(moved):,} rows into other periods"
        for rival, moved in rivals.items()
    ]
    remedies = [flag("date_column", rival.name) for rival in rivals]
    remedy = f"give {' or '.join(remedies)}" if rivals else "write them like 2024-01-31"
    return [
        f"the rows are dated by {chosen.name!r}, but {', and '.join([*findings, *unreadable])}; if "
        f"those are the dates of the sales, {remedy}; {flag('date_column', chosen.name)} confirms "
        "the choice"
    ]
