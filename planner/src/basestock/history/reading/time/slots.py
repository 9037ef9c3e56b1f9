"""Laying a file's days out in slots: which periods are complete, and when the order is."""

from dataclasses import dataclass, replace

import numpy as np

from basestock.checks import Array
from basestock.tables import counted

from ...calendar import Calendar, Frequency, day_of
from ...questions import Question
from ..options import ReadingOptions
from .dating import SaleDays
from .periods import all_firsts

_SHORT = {"month": 25, "week": 7}  # days between two totals, below which one is not whole
_FEWEST_OPEN_DAYS = 12  # to show that the shop never sells on some weekday


@dataclass(frozen=True)
class DistinctDays:
    """The distinct days of a file."""

    with_rows: Array
    with_quantities: Array
    with_sales: Array
    first: int  # of the history
    last: int
    cut_short_at: str  # the time of the last day's last row, if that day is not whole


@dataclass(frozen=True)
class Slots:
    """A calendar, and how a file's days fall into it."""

    calendar: Calendar
    frequency: Frequency
    numbers: Array  # of each complete period, even if the dates are made up
    are_totals: bool
    first: int  # the history's first and last day
    last: int
    dropped: list[str]

    def of(self, days: Array) -> Array:
        """Each day's slot, or −1 if it has none."""
        if self.are_totals:
            numbers = self.frequency.number(days)
            slots = np.searchsorted(self.numbers, numbers).clip(max=len(self.numbers) - 1)
            return np.where(self.numbers[slots] == numbers, slots, -1)
        slots = days - self.frequency.first_day(self.numbers[0])
        return np.where((slots >= 0) & (slots < self.calendar.slots), slots, -1)

    def having(self, days: Array) -> Array:
        """For each slot, whether one of these days of the history is in it."""
        inside = days[(days >= self.first) & (days <= self.last)]
        return np.isin(np.arange(self.calendar.slots), self.of(inside))

    def skipped(self, spans: tuple[tuple[int, int], ...]) -> Array:
        """For each slot, whether one of its days is in one of these spans."""
        if self.are_totals:
            firsts = self.frequency.first_day(self.numbers)
            lasts = self.frequency.first_day(self.numbers + 1) - 1
        else:
            firsts = lasts = self.frequency.first_day(self.numbers[0]) + np.arange(
                self.calendar.slots
            )
        skipped = np.zeros(self.calendar.slots, bool)
        for first, last in spans:
            skipped |= (firsts <= last) & (lasts >= first)
        return skipped


def lay_out(
    period: str, are_totals: bool, days: DistinctDays, dating: SaleDays, options: ReadingOptions
) -> Slots:
    """Make the calendar, with a slot for each period if rows `are_totals`, else each day."""
    frequency = options.frequency(period)
    if are_totals:
        slots = _of_totals(frequency, days, dating, options)
    else:
        slots = _of_days(frequency, days, options)
    calendar = replace(slots.calendar, periods_to_order=_periods_to_order(slots, options))
    if dating.is_real:
        calendar = replace(calendar, frequency=frequency, numbers=slots.numbers)
    else:
        calendar = replace(calendar, slot_days=None)
    return replace(slots, calendar=calendar)


def _of_days(frequency: Frequency, days: DistinctDays, options: ReadingOptions) -> Slots:
    is_end_known = options.end or days.cut_short_at
    last = days.last if is_end_known else _after_closed_days(frequency, days)
    after_whole_days = last if days.cut_short_at else last + 1
    numbers = np.arange(
        int(frequency.number(days.first - 1)) + 1, int(frequency.number(after_whole_days))
    )
    _refuse_none(numbers, frequency, days, has_days=True)
    edges = frequency.first_day(np.append(numbers, numbers[-1] + 1))
    spare = {"first": int(edges[0] - days.first), "last": int(after_whole_days - edges[-1])}
    size = int(edges[-1] - edges[0])
    if options.forecast:  # which learns from the latest days too
        size += spare.pop("last")
    dropped = [
        f"{counted(count, 'day')} of an incomplete {which} {frequency.unit}"
        for which, count in spare.items()
        if count
    ]
    if days.cut_short_at:
        dropped.append(f"{day_of(last)}, which stops at {days.cut_short_at} (--end keeps it)")
    slot_days = edges[0] + np.arange(size)
    calendar = Calendar(str(frequency.unit), edges - edges[0], size, slot_days=slot_days)
    return Slots(calendar, frequency, numbers, False, days.first, last, dropped)


def _after_closed_days(frequency: Frequency, days: DistinctDays) -> int:
    """Return the history's last day, moved on over weekdays on which nothing ever sells.

    So a shop that is closed on Sundays has a complete week on Saturday.
    """
    end = int(frequency.first_day(frequency.number(days.last) + 1)) - 1
    left = np.arange(days.last + 1, end + 1)
    is_shown = len(days.with_sales) >= _FEWEST_OPEN_DAYS
    return end if is_shown and not np.isin(left % 7, days.with_sales % 7).any() else days.last


def _of_totals(
    frequency: Frequency, days: DistinctDays, dating: SaleDays, options: ReadingOptions
) -> Slots:
    """Lay out one slot for each period of the history, for a file of period totals."""
    dated = days.with_quantities
    known = frequency.number(dated)
    outside = (dated < days.first) | (dated > days.last)
    numbers = np.arange(int(frequency.number(days.first)), int(frequency.number(days.last)) + 1)
    numbers = numbers[~np.isin(numbers, known[outside])]
    if dating.unit == "week" and dating.is_real:  # many calendars have no week 53
        weeks = np.array(
            [day_of(day + 3).isocalendar().week for day in frequency.first_day(numbers)]
        )
        numbers = numbers[np.isin(numbers, known) | (weeks != 53)]
    dropped = []
    if not dating.unit:
        for which, n in _partial_totals(dated, str(frequency.unit), options).items():
            numbers = numbers[numbers != known[n]]
            dropped.append(
                f"the total of {day_of(dated[n])}, an incomplete {which} {frequency.unit}"
            )
    _refuse_none(numbers, frequency, days, has_days=False)
    slot_days = frequency.first_day(numbers)
    slot_days[np.isin(numbers, known)] = dated[np.isin(known, numbers)]
    starts = np.arange(len(numbers) + 1)
    calendar = Calendar(str(frequency.unit), starts, len(numbers), slot_days=slot_days)
    return Slots(calendar, frequency, numbers, True, days.first, days.last, dropped)


def _partial_totals(dated: Array, unit: str, options: ReadingOptions) -> dict[str, int]:
    """Find a first or last total that is not whole, like 5 January after months' ends."""
    partial: dict[str, int] = {}
    if len(dated) < 4:
        return partial
    gaps = np.diff(dated)
    if unit == "week" and (gaps[1:-1] % 7).any():
        return partial
    starts_late = unit == "month" and all_firsts(dated[1:]) and not all_firsts(dated[:1])
    ends_early = unit == "month" and all_firsts(dated[:-1] + 1) and not all_firsts(dated[-1:] + 1)
    if not options.start and (starts_late or gaps[0] < _SHORT[unit]):
        partial["first"] = 0
    if not options.end and (ends_early or gaps[-1] < _SHORT[unit]):
        partial["last"] = -1
    return partial


def _refuse_none(numbers: Array, frequency: Frequency, days: DistinctDays, has_days: bool) -> None:
    if not len(numbers):
        span = f"{day_of(days.first)} to {day_of(days.last)}"
        text = f"the dates from {span} hold no complete {frequency.unit}"
        if not has_days:
            raise ValueError(text)
        start, after = frequency.first_day(
            [frequency.number(days.first), frequency.number(days.last) + 1]
        )
        whole = f"--start {day_of(start)} --end {day_of(after - 1)} --missing-days-closed"
        remedy = f"if nothing was sold on the other days, give {whole}"
        if frequency.unit == "day":
            raise ValueError(f"{text}; {remedy}")
        raise Question(f"{text}; to order daily, give --period day; {remedy}", {"period": "day"})


def _periods_to_order(slots: Slots, options: ReadingOptions) -> int:
    """Count the periods between the last complete one and the order's."""
    frequency = slots.frequency
    following = int(slots.numbers[-1]) + 1
    if options.order_date is None:
        return int(frequency.number(slots.last)) + 1 - following
    number = int(frequency.number(options.order_date))
    asked = f"--order-date {day_of(options.order_date)}"
    if frequency.first_day(number) != options.order_date:
        before, after = map(day_of, frequency.first_day([number, number + 1]))
        remedy = ", or change --week-start" if frequency.unit == "week" else ""
        raise ValueError(
            f"{asked} does not start a {frequency.unit}; give {before} or {after}{remedy}"
        )
    if number < following:
        raise ValueError(
            f"{asked} is inside the history, which ends on {day_of(slots.last)}; to plan as "
            f"of then, give --end {day_of(options.order_date - 1)}"
        )
    return number - following
