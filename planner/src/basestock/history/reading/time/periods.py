"""How long a period is, and whether a file's dates are days or stand for whole periods."""

from dataclasses import dataclass

import numpy as np

from basestock.checks import Array
from basestock.tables import counted

from ...calendar import Frequency
from ...flags import Flags, as_words, flag
from ...questions import Question
from ..options import ReadingOptions
from ..shape.grid import Grid
from .dating import SaleDays

_SHORTEST = {"month": 27, "week": 6}  # the usual gap in days, at least, between two totals
_AS_ROWS = "--period row if each row is one period"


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
    if period is None and not dating.unit:
        raise _ask_for_period(spacing, may_be_rows=not (repeats or options.count))
    if period is None and repeats and not (options.by or options.picks or options.count):
        text = f"several rows have the same {dating.unit} in {dating.column!r}"
        remedy = f"to add them up, give --period {dating.unit}; or {_AS_ROWS}"
        raise Question(f"{text}; {remedy}", {"period": str(dating.unit)})
    if period is None:
        return str(dating.unit)
    if dating.unit in _SHORTEST and period not in (dating.unit, "row"):
        text = f"{dating.column!r} names whole {dating.unit}s, so give --period {dating.unit}"
        raise Question(text, {"period": dating.unit})
    return period


def _ask_for_period(spacing: Spacing, may_be_rows: bool) -> ValueError:
    if spacing.unit and spacing.is_sparser and may_be_rows:
        how = f"they are too far apart for a week or a month, so give {_AS_ROWS}"
        return Question(f"the file has dates; {how}", {"period": "row"})
    how = "say how often you order: --period week, day or month"
    if spacing.unit and not spacing.is_sparser:
        how = f"they are one to a {spacing.unit}, so give --period {spacing.unit}"
    if may_be_rows:
        how += f"; or {_AS_ROWS}"
    return Question(f"the file has dates; {how}", {"period": spacing.unit or "week"})


def gap_flags(dating: SaleDays) -> Flags:
    """The flags to give if a period without a total sold nothing."""
    if dating.unit:
        return {"missing_days_closed": True}
    return {"missing_days_closed": True, "pattern": "1"}


def holds_totals(
    period: str,
    dating: SaleDays,
    spacing: Spacing,
    options: ReadingOptions,
    grid: Grid,
    may_be_rows: bool,
) -> bool:
    """Whether each row is a whole period's total, rather than one day's sales.

    Dates a week or a month apart are totals, but under --missing-days-closed they may be the days
    of a market.
    """
    unit = spacing.unit
    if dating.unit or not unit:
        return dating.unit == period
    gap = min(spacing.gaps)
    if not options.missing_days_closed and (unit != period or spacing.is_sparser):
        text = f"the dates in {dating.column!r} are {counted(gap, unit)} or more apart"
        if gap > 1 and not may_be_rows:
            closed = {"period": unit} | gap_flags(dating)
            remedy = f"if nothing was sold between them, give {as_words(closed)}"
            raise Question(f"{text}; {remedy}", closed)
        fitting = unit if gap == 1 else "row"
        remedy = f"if each stands for a period's total, give --period {fitting}"
        raise Question(f"{text}; {remedy}", {"period": fitting})
    is_table = grid.many or grid.wide or options.picks
    on_edges = unit == "month" and (all_firsts(spacing.days) or all_firsts(spacing.days + 1))
    are_totals = is_table or on_edges or options.has_pattern or not options.missing_days_closed
    if unit == period and are_totals:
        return True
    frequency = options.frequency(unit)
    is_steady = np.median(np.diff(frequency.number(spacing.days))) == 1
    if options.date_column or not (is_steady or are_regular(spacing.days, frequency)):
        return False
    flags: Flags = {"period": unit, "pattern": "1"}
    heading = dating.headings[0] if grid.wide else ",".join(dating.headings)
    raise Question(
        f"{dating.column!r} has one date to a {unit}; if each has the {unit}'s total, give "
        f"{as_words(flags)}; if all was sold on those days, give {flag('date_column', heading)}",
        flags,
    )


def all_firsts(days: Array) -> bool:
    """Whether each is the first day of a month."""
    return bool((Frequency("month").first_day(Frequency("month").number(days)) == days).all())


def are_regular(days: Array, frequency: Frequency) -> bool:
    """Whether these days are all as far from their periods' starts, or all from the ends."""
    periods = frequency.number(days)
    since_start = days - frequency.first_day(periods)
    until_end = frequency.first_day(periods + 1) - days
    return bool(np.ptp(since_start) == 0 or np.ptp(until_end) == 0)
