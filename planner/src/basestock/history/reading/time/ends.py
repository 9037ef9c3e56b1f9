"""Where a history starts and ends, and what makes that doubtful. --start and --end settle it."""

from datetime import date

import numpy as np
import pandas as pd

from basestock.checks import Array
from basestock.tables import counted

from ...calendar import Frequency, day_of
from ...questions import Question
from ..options import ReadingOptions
from .dating import SaleDays
from .outlying_dates import without_outliers

_LEAST_MISSED = 10  # units; fewer may fail to sell by chance
_UNLIKELY = 0.01


def _latest_today() -> int:
    """Tomorrow, which is today in a time zone that is ahead."""
    return date.today().toordinal() + 1


def history_span(days: Array, dating: SaleDays, options: ReadingOptions) -> tuple[int, int]:
    """Return the history's first and last day: --start and --end, or else the file's own."""
    if not dating.is_real:
        for flag in ("start", "end", "skip", "order_date"):
            if getattr(options, flag):
                raise ValueError(f"--{flag.replace('_', '-')} needs dates, and none were found")
    span = f"{day_of(days[0])} to {day_of(days[-1])}" if dating.is_real else ""
    first = options.start or int(days[0])
    last = options.end or int(days[-1])
    if first > last or last < days[0] or first > days[-1]:
        raise ValueError(f"--start and --end leave nothing of {span}")
    frequency = options.frequency(dating.unit)
    after = max(last + 1, frequency.first_day(frequency.number(days[-1]) + 1))
    for start, end in options.skip:
        if end < min(first, days[0]) - 6 or start >= after + 6:  # a total's date covers a week
            skip = f"--skip {day_of(start)}..{day_of(end)}"
            raise Question(f"{skip} is outside the file's dates, {span}; mend it or leave it out")
    if options.skip:  # skipped days count in the span, unless they are strays
        is_stray = (days > _latest_today()) | ~np.isin(days, without_outliers(days))
        days = days[options.uses(days) | ~is_stray] if options.uses(days).any() else days
    return options.start or int(days[0]), options.end or int(days[-1])


def refuse_doubtful_ends(
    units: pd.Series, of_sales: Array, dating: SaleDays, totals: Frequency, options: ReadingOptions
) -> None:
    """Ask about dates at either end that may be no part of the history.

    `units` has all that moved on each day with a row, and `of_sales` the days that are offered as
    the end. `totals` numbers the periods that the dates stand for, or else the days.
    """
    units = units[options.uses(units.index.to_numpy())]
    dates = units.index.to_numpy()
    if not len(dates):
        return
    to_come = _count_to_come(units.to_numpy())
    if not dating.is_real:
        if to_come and options.period != "row":
            raise Question(
                f"nothing was sold in the last {counted(to_come, 'period')}; if they are still to "
                "come, delete them; if they are real, give --period row",
                {"period": "row"},
            )
        return
    near = without_outliers(dates)
    if near[0] > dates[0] and not options.start:
        raise Question(
            f"{_far_from(dates[dates < near[0]][-1], near[0])}, mend it or give --start "
            f"{day_of(near[0])}; if it is right, give --start {day_of(dates[0])}",
            {"start": str(day_of(near[0]))},
        )
    if options.end:
        return
    today = date.today().toordinal()
    ends = totals.first_day(totals.number(dates) + 1) - 1
    is_future = totals.number(dates) > totals.number(_latest_today())
    is_open = (ends >= today) if totals.unit != "day" else (dates >= today) & _is_low(units)
    doubts = [
        (dates > near[-1], "{far}"),
        (is_future, "rows are dated after today, up to {last}; if they are still to come"),
        (is_open, "{last} is in a {unit} that is not over; to leave that out"),
        (dates > dates[-1 - to_come], "nothing was sold from {first} on; if that is still to come"),
    ]
    is_doubtful = np.any([found for found, _ in doubts], axis=0)
    for found, text in doubts:
        if not found.any():
            continue
        first = dates[found][0]
        names = {"first": day_of(first), "last": day_of(dates[-1]), "unit": totals.unit}
        text = text.format(far=_far_from(first, near[-1]), **names)
        keep = f"if all rows are past sales, give --end {day_of(ends[-1])}"
        sure = ends[~is_doubtful & np.isin(dates, of_sales)]
        if not len(sure):
            raise Question(f"{text}, there is no history; {keep}")
        end = str(day_of(sure[-1]))
        raise Question(f"{text}, give --end {end}; {keep}", {"end": end})


def _far_from(day: int, nearest: int) -> str:
    return f"{day_of(day)} lies {abs(day - nearest):,} days from the other dates; if it is mistyped"


def _count_to_come(units: Array) -> int:
    """Count the closing zeros, if they outlast all earlier ones and are unlikely to be chance."""
    sold = np.flatnonzero(units)
    if len(sold) < 2:
        return 0
    zeros = len(units) - 1 - sold[-1]
    earlier = units[sold[0] : sold[-1] + 1]
    is_unlikely = np.mean(earlier == 0) ** zeros < _UNLIKELY and zeros >= np.diff(sold).max()
    return int(zeros) if is_unlikely and zeros * earlier.mean() >= _LEAST_MISSED else 0


def _is_low(units: pd.Series) -> bool:
    """Whether the last day has under half of the least on the four same weekdays before it."""
    earlier = units.reindex(units.index[-1] - 7 * np.arange(1, 5)).min()
    return bool(earlier >= _LEAST_MISSED and 2 * units.iloc[-1] < earlier)
