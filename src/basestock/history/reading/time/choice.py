"""Which columns date the rows, if several could.

1. The candidates are those of shape/date_columns.py that are fine enough for --period. One that has
   a single date through the whole file, like that of an export, counts only if there is no other.
2. If they put each row into the same period, the finest is used, in silence.
3. If not, the first by `Kind` is used, and a warning names its rivals. Two columns of full dates
   that are of the same kind stop the run.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ....checks import Array
from ....tables import brief
from ...calendar import Frequency
from ...errors import InputError
from ...flags import flag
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

_HALF_A_PERIOD = {"week": 4, "month": 15}  # days from its first date to its last
_FEWEST_DAYS_IN_A_LOG = 3  # totals may have two, from a second store or a correction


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

    @property
    def varies(self) -> bool:
        return bool(np.count_nonzero(pd.unique(self.days)) > 1)


def _misfits_and_span(days: Array) -> tuple[int, int]:
    """The right order of day, month and year fits the most cells, and keeps them closest."""
    return int(np.sum(days == 0)), int(np.ptp(days[days > 0])) if days.any() else 0


def choose_dates(grid: Grid, options: ReadingOptions) -> DateChoice:
    """Follow the three steps above, unless --date-column has chosen already."""
    found = [_Candidate(grid, dates, options) for dates in grid.layout.candidates]
    if options.date_column and found:
        return DateChoice(found[0].dates, found[0].possible_days, [])
    candidates = _eligible(found, options.period)
    if not candidates:
        return DateChoice(None, possible_days_of(grid, None), [])
    chosen, *others = candidates
    is_picked = picked_rows(grid.cells, grid.where) if others else True
    moved = {other: _rows_moved(chosen, other, options) & is_picked for other in others}
    rivals = {other: rows for other, rows in moved.items() if rows.any()}
    _refuse_equal_rivals(chosen, rivals)
    if not rivals:
        for other in others:
            chosen = other if _is_better(other, chosen) else chosen
    warnings = _about_rivals(chosen, rivals, [] if chosen.is_yearless else unreadable_rivals(grid))
    return DateChoice(chosen.dates, chosen.possible_days, warnings)


def _eligible(found: list[_Candidate], period: str | None) -> list[_Candidate]:
    """Step 1. Failing that, one that is too coarse, so that the error can name its period."""
    fine = [each for each in found if period in (None, "row") or each.dates.unit in (None, period)]
    varying = [each for each in fine if each.varies]
    if any(not each.is_yearless for each in varying):
        return varying
    coarse = [each for each in found if not each.is_yearless and each.varies]
    lone = [each for each in fine or found if not (each.is_yearless or _is_one_annotation(each))]
    return coarse[:1] or varying or lone


def _is_one_annotation(candidate: _Candidate) -> bool:
    """Whether all rows have the same '15/06/2024 12:28 admin'. That is no day's sales."""
    if candidate.dates.kind not in (Kind.ANNOTATED_DATES, Kind.ANNOTATED_OTHERS):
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

    Each date then has one label. In a log, a label's dates fill its period. Totals have one date to
    a label, as a due date may, so there the dates must be headed like "Date" or "Week ending".
    """
    if labels.has_days or not dated.has_days:
        return False
    pairs = pd.DataFrame({"day": dated.days, "label": labels.days}).drop_duplicates()
    pairs = pairs[(pairs > 0).all(axis=1)].sort_values("day")
    runs = pairs["day"].groupby((pairs["label"].diff() != 0).cumsum())
    usual_span = (runs.max() - runs.min()).median()
    is_log = usual_span >= _HALF_A_PERIOD.get(labels.dates.unit or period or "", 0)
    are_totals = pairs["label"].is_unique and suggests(dated.name, Role.PERIOD_DATE)
    return bool(pairs["day"].is_unique and (is_log or are_totals))


def _is_better(other: _Candidate, first: _Candidate) -> bool:
    """Step 2: a log is dated by its days, and totals with a time of entry by their labels."""
    if other.is_yearless or ((other.days == 0) & (first.days > 0)).any():
        return False
    if other.has_days:
        return _is_log(other, first)
    return first.has_days and _has_times(first) and _are_totals(other)


def _products(grid: Grid) -> Array:
    """A number for each row's product."""
    return combined_codes([np.zeros(len(grid.cells)), *(grid.cells[i] for i in grid.naming)])


def _is_log(dated: _Candidate, periods: _Candidate) -> bool:
    """Whether some product has rows on three days or more of one period."""
    rows = pd.DataFrame(
        {"product": _products(dated.grid), "period": periods.days, "day": dated.days}
    )
    days = rows[periods.days > 0].groupby(["product", "period"])["day"].nunique()
    return bool(days.max() >= _FEWEST_DAYS_IN_A_LOG)


def _has_times(dated: _Candidate) -> bool:
    first_rows = dated.grid.only(slice(SAMPLE_ROWS))
    return bool((minutes_in(first_rows, dated.dates.columns[0]) > 0).any())


def _are_totals(labels: _Candidate) -> bool:
    """Whether every product has just one row for every label."""
    rows = pd.DataFrame({"product": _products(labels.grid), "label": labels.days})
    rows = rows[labels.days > 0]
    return bool(len(rows) == rows.nunique().prod() and not rows.duplicated().any())


def _refuse_equal_rivals(chosen: _Candidate, rivals: dict[_Candidate, Array]) -> None:
    """Raise if full dates of the same kind differ. If they do so only later, a warning will do."""
    equals = [
        rival.name
        for rival, moved in rivals.items()
        if rival.dates.kind == chosen.dates.kind and moved[:SAMPLE_ROWS].any()
    ]
    if equals and chosen.dates.are_full_dates:
        names = brief([chosen.name, *(rival.name for rival in rivals)])
        raise InputError(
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
