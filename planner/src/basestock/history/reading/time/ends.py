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
from .outlying_dates import usual_span

_LEAST_MISSED = 10  # units; fewer may fail to sell by chance
_LONGEST_PERIOD = 31  # days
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
    if last > max(_latest_today(), days[-1] + _LONGEST_PERIOD):
        raise Question(f"--end {day_of(last)} is after today, and far from the file's {span}")
    # A total's date stands for the days around it too.
    margin = np.median(np.diff(days)).clip(max=_LONGEST_PERIOD) - 1 if len(days) > 1 else 0
    for start, end in options.skip:
        if end < min(first, days[0] - margin) or start > max(last, days[-1] + margin):
            skip = f"--skip {day_of(start)}..{day_of(end)}"
            raise Question(f"{skip} is outside the file's dates, {span}; mend it or leave it out")
    if options.skip and options.uses(days).any():  # skipped days count, unless they are strays
        earliest, latest = usual_span(days, options)
        days = days[
            options.uses(days) | (days >= earliest) & (days <= min(latest, _latest_today()))
        ]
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
    earliest, latest = usual_span(dates, options)
    if dates[0] < earliest and not options.start:
        start = str(day_of(earliest))
        raise Question(
            f"{_far_from(dates[dates < earliest][-1], earliest)}, mend it or give --start {start}; "
            f"if it is right, give --start {day_of(dates[0])}",
            {"start": start},
        )
    if options.end:
        return
    today = date.today().toordinal()
    ends = totals.first_day(totals.number(dates) + 1) - 1
    is_far = dates > latest
    is_future = totals.number(dates) > totals.number(_latest_today())
    is_open = (ends >= today) & (totals.unit != "day" or _is_today_low(units))
    is_unsold = dates > dates[-1 - to_come]
    if is_far.any():
        doubt = _far_from(dates[is_far][0], latest)
    elif is_future.any():
        doubt = f"rows are dated after today, up to {day_of(dates[-1])}; if they are still to come"
    elif to_come:
        doubt = f"nothing was sold from {day_of(dates[-to_come])} on; if that was still to come"
    elif is_open.any():
        doubt = f"the {totals.unit} of {day_of(dates[-1])} is not over; to leave it out"
    else:
        return
    keep = f"if all rows are whole and past, give --end {day_of(ends[-1])}"
    is_past = (ends <= today) & ~(is_far | is_open | is_unsold) & np.isin(dates, of_sales)
    if not is_past.any():
        raise Question(f"{doubt}, no history is left, so check the years; {keep}")
    end = str(day_of(ends[is_past][-1]))
    raise Question(f"{doubt}, give --end {end}; {keep}", {"end": end})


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


def _is_today_low(units: pd.Series) -> bool:
    """Whether today has under half of the least on the four same weekdays before it."""
    today, *earlier = units.reindex(date.today().toordinal() - 7 * np.arange(5))
    least = pd.Series(earlier).min()
    return bool(least >= _LEAST_MISSED and 2 * today < least)
