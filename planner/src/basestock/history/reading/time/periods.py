"""How long a period is, and whether a file's dates are days or stand for whole periods."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import counted

from ...calendar import day_of
from ...flags import Flags, as_words
from ...questions import Question
from ..options import ReadingOptions
from .dating import SaleDays

_SHORTEST = {"month": 27, "week": 6}  # the usual gap in days, at least, between two totals


@dataclass(frozen=True)
class Spacing:
    """How far apart a file's distinct `days` lie.

    `unit` is "week" or "month" if there is at most one date in each, and `gaps` are in that unit.
    """

    days: Array
    unit: str | None
    gaps: set[int]

    @property
    def is_sparser(self) -> bool:
        """Whether the dates are evenly more than one unit apart, like fortnights or quarters."""
        return len(self.gaps) == 1 and min(self.gaps) > 1


def spacing_of(days: Array, dating: SaleDays, options: ReadingOptions) -> Spacing:
    def gaps(unit: str | None) -> Array:
        return np.diff(options.frequency(unit).number(days))

    unit = dating.unit
    if not unit and len(days) > 1 and dating.kind != "rows" and not dating.ambiguity:
        units = [each for each in _SHORTEST if gaps(each).all()]
        if options.period in units and gaps(options.period).max() == 1:
            unit = options.period
        else:
            usual = np.median(np.diff(days))
            unit = next((each for each in units if usual >= _SHORTEST[each]), None)
    return Spacing(days, unit, set(gaps(unit).tolist()))


def choose_period(
    dating: SaleDays, spacing: Spacing, options: ReadingOptions, wide: bool, repeats: bool
) -> str:
    """Check --period against the dates, or choose it where the file leaves no choice.

    `repeats` says whether a product has several rows on one day.
    """
    period = options.period
    if dating.kind == "rows" or dating.unit == "row":
        if period not in (None, "row"):
            raise ValueError(
                f"--period {period} needs dates, and none were found; leave --period out if each "
                "row is one period, or give --date-column, or --fill-down if a date is written "
                "once for many rows"
            )
        return "row"
    is_uneven = bool(spacing.gaps - {1}) and not options.missing_days_closed
    if wide and period == "row" and is_uneven:
        return "row"
    if wide and period in (None, "row"):
        return spacing.unit or "day"
    if period is None and dating.kind == "dates":
        raise _ask_for_period(spacing, may_be_rows=not (repeats or options.count))
    if period is None:
        is_one_series = not repeats or options.by or options.picks or options.count
        return dating.unit if dating.unit and is_one_series else "row"
    if dating.unit in _SHORTEST and period not in (dating.unit, "row"):
        text = f"{dating.column!r} names whole {dating.unit}s, so give --period {dating.unit}"
        raise Question(text, {"period": dating.unit})
    return period


def _ask_for_period(spacing: Spacing, may_be_rows: bool) -> ValueError:
    as_rows = "--period row if each row is one period"
    if spacing.unit and spacing.is_sparser and may_be_rows:
        how = f"they are too far apart for a week or a month, so give {as_rows}"
        return Question(f"the file has dates; {how}", {"period": "row"})
    how = "say how often you order: --period week, day or month"
    if spacing.unit and not spacing.is_sparser:
        how = f"they are one to a {spacing.unit}, so give --period {spacing.unit}"
    if may_be_rows:
        how += f"; or {as_rows}"
    return Question(f"the file has dates; {how}", {"period": spacing.unit or "week"})


def gap_flags(dating: SaleDays) -> Flags:
    """The flags to give if a period without a total sold nothing."""
    if dating.unit:
        return {"missing_days_closed": True}
    return {"missing_days_closed": True, "pattern": "1"}


def warnings_about_rows(
    sales: pd.DataFrame, dating: SaleDays, spacing: Spacing, options: ReadingOptions, repeats: bool
) -> list[str]:
    """Warn of repeated or missing dates, given that each row is taken as a period."""
    if options.count:
        raise ValueError("--count needs dates and --period day, week or month to count rows in")
    if not dating.is_real:
        return []
    unit = spacing.unit
    if repeats:
        return [
            f"dates repeat in {dating.column!r}, and each row is taken as a period; to add up the "
            f"rows of a {unit or 'week'}, give --period {unit or 'week'}"
        ]
    if unit and len(spacing.gaps) > 1:
        return [
            f"{dating.column!r} skips some {unit}s, which are left out; if nothing was sold then, "
            f"give --period {unit} {as_words(gap_flags(dating))}"
        ]
    days = sales.groupby("product")["day"]
    since_launch = len(spacing.days) - np.searchsorted(spacing.days, days.min())
    if (options.by or options.where) and (days.size() < since_launch).any():
        return [
            f"a date in {dating.column!r} without a row for a product is left out, not taken as "
            f"0; to count it, give --period {unit or 'day'}"
        ]
    return []


def holds_totals(
    period: str,
    dating: SaleDays,
    spacing: Spacing,
    options: ReadingOptions,
    is_table: bool,
    may_be_rows: bool,
) -> bool:
    """Whether each row is a whole period's total, rather than one day's sales.

    Dates a week or a month apart are totals. The exception is a single series under --missing-days-
    closed, which is taken for a market stall unless a pattern is given.
    """
    unit = spacing.unit
    if dating.unit or not unit:
        return dating.unit == period
    gap = min(spacing.gaps)
    if not options.missing_days_closed and (unit != period or spacing.is_sparser):
        text = f"the dates in {dating.column!r} are {counted(gap, unit)} or more apart"
        if gap > 1 and not may_be_rows:
            flags = {"period": unit} | gap_flags(dating)
            remedy = f"if nothing was sold between them, give {as_words(flags)}"
            raise Question(f"{text}; {remedy}", flags)
        fitting = unit if gap == 1 else "row"
        remedy = f"if each stands for a period's total, give --period {fitting}"
        raise Question(f"{text}; {remedy}", {"period": fitting})
    on_month_edges = unit == "month" and (all_firsts(spacing.days) or all_firsts(spacing.days + 1))
    is_stall = options.missing_days_closed and not (
        is_table or on_month_edges or options.has_pattern
    )
    return unit == period and not is_stall


def all_firsts(days: Array) -> bool:
    """Whether each is the first day of a month."""
    return all(day_of(day).day == 1 for day in days)


def warnings_about_stall(period: str, dating: SaleDays, spacing: Spacing) -> list[str]:
    """Warn if dates a week or a month apart are being taken as single days of sales."""
    unit = spacing.unit
    if dating.unit or not unit:
        return []
    remedy = "add --pattern 1" if max(spacing.gaps) > 1 else "leave out --missing-days-closed"
    if unit != period:
        remedy = f"give --period {unit} and {remedy}"
    return [
        f"{dating.column!r} has one date to a {unit}, and all of its sales are taken as made on "
        f"that day, as --missing-days-closed asks; if they are totals of the {unit}, {remedy}"
    ]
