"""A file's periods: whether its dates are days or stand for totals, and which are missing."""

from datetime import date
from typing import Any

import numpy as np

from ..checks import Array
from ..tables import brief
from .reading.headings import says
from .reading.options import Reading
from .reading.sales import Sales

_EPOCH = date(1970, 1, 1).toordinal()
_SHORTEST = {"month": 27, "week": 6}  # the usual gap in days, at least, between two totals


class Calendar:
    """The complete periods between the days `first` and `last`.

    Sales go into slots: days, or whole periods if the file holds totals. Period i has the slots
    from starts[i] to starts[i + 1], and `missing` lists those without a row.
    """

    def __init__(self, sales: Sales, options: Reading, has_pattern: bool) -> None:
        self._sales, self._options, table = sales, options, sales.table
        self._known = np.unique(table["day"][table["quantity"].notna() | (table["fault"] != "")])
        days = self._known if sales.is_grid else np.unique(table["day"])
        if not len(days):
            raise ValueError(f"{sales.file} has no quantities")
        if (options.start or options.end) and sales.dating in ("none", "order"):
            raise ValueError("--start and --end need dates, and none were found")
        self.first, self.last = options.start or int(days[0]), options.end or int(days[-1])
        if self.first > self.last or self.last < days[0] or self.first > days[-1]:
            raise ValueError(
                f"--start and --end leave nothing of {_day(days[0])} to {_day(days[-1])}"
            )
        self.dropped: list[str] = []
        self.warnings: list[str] = []
        self._unit = sales.unit or self._spacing(days)
        self._gaps = set(np.diff(self._number(days, self._unit)))  # between dates, in that unit
        self.period = self._choose_period()
        if self.period == "row":
            self._review_rows(days)
        else:
            self._totals = self._holds_totals(days, has_pattern)
            self._lay_out()
        if sales.mixed:
            how = "taken as periods of one product" if self.period == "row" else "added together"
            named = [name for name in sales.mixed if says(name, "product")][:2] or sales.mixed[:1]
            self.warnings.append(
                f"rows that differ in {brief(map(repr, sales.mixed), 3)} are {how}; for a plan "
                f"each, give --by {','.join([*options.by, *named])!r}, or pick one with --where"
            )

    def slots(self, days: Array) -> Array:
        if self._totals:
            return np.searchsorted(self._numbers, self._number(days, self.period))
        return days - self._first_day(self._numbers[0])

    def opening(self, day: int | None) -> int:
        """The period that holds this day, or else the first."""
        return int(self._numbers.searchsorted(self._number(day, self.period))) if day else 0

    def span(self, opening: int) -> tuple[date | None, date | None]:
        if self._sales.dating == "order":
            return None, None
        first, after = self._first_day(np.array([self._numbers[opening], self._numbers[-1] + 1]))
        return _day(first), _day(after - 1)

    def _number(self, days: Array | int, unit: str | None) -> Any:
        """Which day, week or month each day is in, counted from some fixed one."""
        if unit == "month":
            return np.asarray(days - _EPOCH, "datetime64[D]").astype("datetime64[M]").astype(int)
        monday = 1 + self._options.week_start  # day 1 was a Monday
        return np.asarray((days - monday) // 7 if unit == "week" else days)

    def _first_day(self, numbers: Array) -> Array:
        if self.period == "month":
            return np.asarray(numbers, "datetime64[M]").astype("datetime64[D]").astype(int) + _EPOCH
        return 7 * numbers + 1 + self._options.week_start if self.period == "week" else numbers

    def _spacing(self, days: Array) -> str | None:
        """The unit that the dates are one to, if any."""
        if len(days) < 2 or self._sales.dating == "none" or self._sales.date_doubt:
            return None
        units = [u for u in _SHORTEST if np.diff(self._number(days, u)).all()]
        if (
            self._options.period in units
            and np.diff(self._number(days, self._options.period)).max() == 1
        ):
            return self._options.period
        return next((u for u in units if np.median(np.diff(days)) >= _SHORTEST[u]), None)

    def _is_sparser(self) -> bool:
        """Whether the dates are evenly more than one unit apart, like fortnights or quarters."""
        return len(self._gaps) == 1 and min(self._gaps) > 1

    def _choose_period(self) -> str:
        sales, period = self._sales, self._options.period
        if sales.dating == "none" or sales.unit == "row":
            if period not in (None, "row"):
                raise ValueError(
                    f"--period {period} needs dates, and none were found; leave --period out if "
                    "each row is one period, or give --date-column"
                )
            return "row"
        if sales.across and period in (None, "row"):
            return self._unit or "day"
        if period is None and sales.dating == "dates":
            how = "say how often you order: --period day, week or month; or"
            if self._unit and self._is_sparser():
                how = "they are too far apart for a week or a month, so give"
            elif self._unit:
                how = f"they are one to a {self._unit}, so give --period {self._unit}; or"
            raise ValueError(f"the file has dates; {how} --period row if each row is one period")
        if period is None:
            is_one_series = (
                not sales.repeats or self._options.by or self._options.where or self._options.count
            )
            return sales.unit if sales.unit and is_one_series else "row"
        if sales.unit in _SHORTEST and period not in (sales.unit, "row"):
            raise ValueError(
                f"{sales.date_column!r} names whole {sales.unit}s, so give --period {sales.unit}"
            )
        return period

    def _review_rows(self, days: Array) -> None:
        column, unit = self._sales.date_column, self._unit
        if self._options.count:
            raise ValueError("--count needs dates and --period day, week or month to count rows in")
        if self._sales.dating in ("none", "order"):
            return
        if self._sales.repeats:
            self.warnings.append(
                f"dates repeat in {column!r}, and each row is taken as a period; to add up the "
                f"rows of a {unit or 'week'}, give --period {unit or 'week'}"
            )
        elif unit and len(self._gaps) > 1:
            self.warnings.append(
                f"{column!r} skips some {unit}s, which are left out; if nothing was sold then, "
                f"give --period {unit} {self._gap_flags()}"
            )
        elif self._options.by or self._options.where:
            table = self._sales.table[self._sales.table["product"] >= 0].groupby("product")["day"]
            if (table.size() < len(days) - np.searchsorted(days, table.min())).any():
                self.warnings.append(
                    f"a date in {column!r} without a row for a product is left out, not taken as "
                    f"0; to count it, give --period {unit or 'day'}"
                )

    def _gap_flags(self) -> str:
        return "--missing-days-closed" + " --pattern 1" * (self._sales.unit is None)

    def _holds_totals(self, days: Array, has_pattern: bool) -> bool:
        """Dates a week apart are totals, unless the user says that the days between were closed."""
        sales, options, unit = self._sales, self._options, self._unit
        if sales.unit or not unit:
            return sales.unit == self.period
        gaps = self._gaps
        if not options.missing_days_closed and (unit != self.period or self._is_sparser()):
            remedy = f"--period {unit if min(gaps) == 1 else 'row'}"
            raise ValueError(
                f"the dates in {sales.date_column!r} are {min(gaps)} "
                f"{unit}{'s' * int(min(gaps) > 1)} or "
                f"more apart; if each stands for a period's total, give {remedy}"
            )
        on_month_edges = unit == "month" and any(
            {_day(d + n).day for d in days} == {1} for n in (0, 1)
        )
        is_table = sales.many or sales.across or options.where or on_month_edges
        if unit == self.period and (is_table or not options.missing_days_closed):
            return True
        if not (has_pattern and unit == self.period):
            remedy = "add --pattern 1" if max(gaps) > 1 else "leave out --missing-days-closed"
            self.warnings.append(
                f"{sales.date_column!r} has one date to a {unit}, and all of its sales are taken "
                "as made on that day, as --missing-days-closed asks; if they are totals of the "
                f"{unit}, " + f"give --period {unit} and " * (unit != self.period) + remedy
            )
        return False

    def _lay_out(self) -> None:
        period, first, last = self.period, self.first, self.last
        if self._totals:
            self._numbers = self._periods_with_totals()
            self.starts = np.arange(len(self._numbers) + 1)
        else:
            self._numbers = np.arange(
                self._number(first - 1, period) + 1, self._number(last + 1, period)
            )
        if not len(self._numbers):
            raise ValueError(
                f"the dates from {_day(first)} to {_day(last)} hold no complete {period}"
            )
        if not self._totals:
            days = self._first_day(np.append(self._numbers, self._numbers[-1] + 1))
            self.starts = days - days[0]
            self.dropped = [
                f"{count} day{'s' * (count > 1)} of an incomplete {which} {period}"
                for count, which in [
                    (int(days[0] - first), "first"),
                    (int(last + 1 - days[-1]), "last"),
                ]
                if count
            ]
        known = self._known[(self._known >= first) & (self._known <= last)]
        self.missing = np.setdiff1d(np.arange(self.starts[-1]), self.slots(known))
        if not self._options.missing_days_closed:
            self._refuse_gaps()

    def _periods_with_totals(self) -> Array:
        """Those whose date, or the date that they would have, lies between `first` and `last`."""
        ends = np.array([self.first, self.last])
        (low, high), known = self._number(ends, self.period), self._number(self._known, self.period)
        numbers = np.arange(low, high + 1)
        numbers = numbers[
            ~np.isin(numbers, known[(self._known < ends[0]) | (self._known > ends[1])])
        ]
        if self._sales.unit == "week":  # many calendars have no week 53
            in_53 = [_day(day + 3).isocalendar().week == 53 for day in self._first_day(numbers)]
            numbers = numbers[
                np.isin(numbers, known) | ~np.array(in_53, bool) | (self._sales.dating == "order")
            ]
        return numbers

    def _refuse_gaps(self) -> None:
        """A slot with no row at all. One with an empty cell is refused later, with its row."""
        days = np.unique(self._sales.table["day"])
        absent = np.setdiff1d(
            self.missing, self.slots(days[(days >= self.first) & (days <= self.last)])
        )
        if not len(absent):
            return
        if not self._totals:
            first, unit = str(_day(self._first_day(self._numbers[0]) + absent[0])), "day"
        else:
            day, unit = _day(self._first_day(self._numbers[absent[0]])), self.period
            first = f"{day:%Y-%m}" if unit == "month" else f"the week of {day} ({day:%G-W%V})"
        if self._sales.dating == "order":
            first = f"{unit} {absent[0] + 1} of the table"
        flags = self._gap_flags() if self._totals else "--missing-days-closed"
        remedy = f"if nothing was sold then, give {flags}"
        if not self._totals and 2 * len(absent) > self.starts[-1] and not self._options.count:
            remedy = f"if each row is a whole period, give --period row; {remedy}"
        count = f"{len(absent):,} missing {unit}{'s' * (len(absent) > 1)}"
        raise ValueError(f"no row for {first} ({count} in all); {remedy}")


def _day(ordinal: Array | int) -> date:
    return date.fromordinal(int(ordinal))
