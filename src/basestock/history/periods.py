"""From dated quantities to complete periods, their totals and their pattern."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..checks import Array
from .cells import weekday
from .records import Records

PERIODS = ("day", "week", "month", "row")
_CLOSED_HINT = "if nothing was sold because you were closed, give --missing-days-closed"
_EPOCH = date(1970, 1, 1).toordinal()


@dataclass(frozen=True, eq=False)
class History:
    """Period i sold sales[starts[i]:starts[i + 1]], a number for each of its days."""

    column: str
    period: str
    sales: Array
    starts: np.ndarray
    first_day: date | None
    last_day: date | None
    closed_days: int
    dropped: list[str]

    @cached_property
    def totals(self) -> Array:
        return np.add.reduceat(self.sales, self.starts[:-1])

    @cached_property
    def cumulative_shares(self) -> Array:
        """The share of all sales made by the end of each day. Short months are stretched."""
        lengths = np.diff(self.starts)
        times = np.linspace(0, 1, lengths.max() + 1)
        pooled = np.zeros(len(times))
        for length in np.unique(lengths):
            days = self.starts[:-1][lengths == length, None] + np.arange(length)
            sold = np.append(0, self.sales[days].sum(axis=0).cumsum())
            pooled += np.interp(times, np.linspace(0, 1, length + 1), sold)
        return pooled / pooled[-1] if pooled[-1] else times

    def by_period(self) -> list[Array]:
        return [self.sales[start:end] for start, end in pairwise(self.starts)]

    def first(self, periods: int) -> "History":
        end = self.starts[periods]
        last_day = self.first_day and date.fromordinal(self.first_day.toordinal() + end - 1)
        return replace(
            self, sales=self.sales[:end], starts=self.starts[: periods + 1], last_day=last_day
        )


def to_periods(records: Records, period: str | None, week_start: str, closed: bool) -> History:
    if period not in (None, *PERIODS):
        raise ValueError(f"--period must be one of {', '.join(PERIODS)}, not {period!r}")
    first_weekday = weekday(week_start)
    if records.days is None and period not in (None, "row"):
        raise ValueError(
            f"--period {period} needs dates, and none were found; give --date-column, "
            "or leave --period out if each row is one period"
        )
    if records.days is not None and period is None:
        raise ValueError(
            "the file has dates, so say how often you order: --period day, week or month, "
            "or --period row if each row is one period"
        )
    empty = np.isnan(records.quantities)
    if empty.any() and not closed:
        row = records.rows[empty.argmax()]
        raise ValueError(f"row {row}: {records.column!r} is empty; {_CLOSED_HINT}")
    quantities = np.nan_to_num(records.quantities)
    if records.days is None or period in (None, "row"):
        if records.days is not None:
            quantities = quantities[np.argsort(records.days, kind="stable")]
        starts, zeros = np.arange(len(quantities) + 1), int(empty.sum())
        return History(
            records.column, "row", quantities, starts, None, None, zeros, records.dropped
        )

    first = int(records.days.min())
    daily = np.bincount(records.days - first, quantities)
    known = np.bincount(records.days - first, ~empty) > 0
    days = first + np.arange(len(daily) + 1)  # with the day after the last
    starts = np.flatnonzero(_opens_period(days, str(period), first_weekday))
    if len(starts) < 2:
        span = f"{date.fromordinal(first)} to {date.fromordinal(days[-2])}"
        raise ValueError(f"the dates from {span} hold no complete {period}")
    begin, end = starts[0], starts[-1]
    missing = begin + np.flatnonzero(~known[begin:end])
    if len(missing) and not closed:
        sparse = 2 * len(missing) > end - begin
        hint = "; if each row is a whole period, give --period row" if sparse else ""
        raise ValueError(
            f"no row for {date.fromordinal(days[missing[0]])} ({len(missing):,} missing "
            f"day{'s' * (len(missing) > 1)} in all); {_CLOSED_HINT}{hint}"
        )
    partial = [
        f"{count} day{'s' * (count > 1)} of an incomplete {which} {period}"
        for count, which in [(int(begin), "first"), (int(len(daily) - end), "last")]
        if count
    ]
    return History(
        records.column,
        str(period),
        daily[begin:end],
        starts - begin,
        date.fromordinal(days[begin]),
        date.fromordinal(days[end - 1]),
        len(missing),
        records.dropped + partial,
    )


def _opens_period(days: np.ndarray, period: str, first_weekday: int) -> np.ndarray:
    if period == "week":
        return (days - 1) % 7 == first_weekday  # day 1 was a Monday
    dates = (days - _EPOCH).astype("datetime64[D]")
    return dates == dates.astype("datetime64[M]" if period == "month" else "datetime64[D]")
