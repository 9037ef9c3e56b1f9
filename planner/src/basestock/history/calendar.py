"""The periods of a history, the slots that they are cut into, and their dates."""

import math
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from basestock.checks import Array

YEAR = {"day": 365.25, "week": 365.25 / 7, "month": 12}  # in periods
_EPOCH = date(1970, 1, 1).toordinal()


def day_of(ordinal: Array | int) -> date:
    return date.fromordinal(int(ordinal))


@dataclass(frozen=True)
class Frequency:
    """Gives each day, week or month a running number."""

    unit: str | None
    week_start: int = 0

    def number(self, days: ArrayLike) -> Array:
        days = np.asarray(days, int)
        if self.unit == "month":
            return (days - _EPOCH).astype("datetime64[D]").astype("datetime64[M]").astype(int)
        if self.unit == "week":
            return (days - 1 - self.week_start) // 7  # day 1 was a Monday
        return days

    def first_day(self, numbers: ArrayLike) -> Array:
        numbers = np.asarray(numbers, int)
        if self.unit == "month":
            return numbers.astype("datetime64[M]").astype("datetime64[D]").astype(int) + _EPOCH
        if self.unit == "week":
            return 7 * numbers + 1 + self.week_start
        return numbers

    @lru_cache(maxsize=256)  # noqa: B019 (there are few, and each product asks the same)
    def day_at(self, number: int, time: float) -> date:
        """The day that begins nearest to `time` periods after the start of period `number`."""
        whole = math.floor(time)
        first, after = self.first_day([number + whole, number + whole + 1]).tolist()
        return day_of(min(first + round((time - whole) * (after - first)), date.max.toordinal()))


@dataclass(frozen=True)
class Calendar:
    """A history's periods, each cut into slots.

    A slot is a day, or a whole period if the file has only period totals. Period i has the slots
    from starts[i] to starts[i + 1]. Any slots after the last of `starts` are the first days of a
    period that is not over.
    """

    period: str  # day, week, month or row
    starts: Array
    slots: int
    periods_to_order: int = 0  # periods between the last complete one and the order's
    # Only with dates:
    frequency: Frequency | None = None
    numbers: Array | None = None  # of each complete period, as `frequency` counts
    slot_days: Array | None = None

    @property
    def unit(self) -> str:
        """What to call a period."""
        return "period" if self.period == "row" else self.period

    @property
    def periods(self) -> int:
        return len(self.starts) - 1

    @property
    def slots_are_periods(self) -> bool:
        """Whether each slot is a whole period, as for period totals and for daily orders."""
        return bool(self.starts[1] == 1)

    @property
    def has_monthly_totals(self) -> bool:
        return self.period == "month" and self.slots_are_periods

    @property
    def days_per_slot(self) -> float:
        """1, or the mean length of a period if each slot is one. A row has no length."""
        return YEAR["day"] / YEAR[self.period] if self.slots_are_periods else 1

    def until(self, periods: int) -> Self:
        """The calendar of an order placed after so many periods."""
        starts = self.starts[: periods + 1]
        numbers = None if self.numbers is None else self.numbers[:periods]
        return replace(
            self, starts=starts, slots=int(starts[-1]), periods_to_order=0, numbers=numbers
        )

    def since(self, period: int) -> Self:
        """The calendar of a product whose history starts then."""
        first = int(self.starts[period])
        if not first:
            return self
        return replace(
            self,
            starts=self.starts[period:] - first,
            slots=self.slots - first,
            numbers=None if self.numbers is None else self.numbers[period:],
            slot_days=None if self.slot_days is None else self.slot_days[first:],
        )

    def next_length(self) -> int:
        """The number of slots in the period after the last complete one."""
        if self.frequency is None or self.numbers is None or self.slots_are_periods:
            return int(self.starts[-1] - self.starts[-2])
        first, after = self.frequency.first_day(self.numbers[-1] + np.array([1, 2]))
        return int(after - first)

    def day_at(self, time: float) -> date | None:
        """The day that begins nearest to so many periods after the last complete one."""
        if self.frequency is None or self.numbers is None:
            return None
        return self.frequency.day_at(int(self.numbers[-1]) + 1, time)

    def first_day(self, period: int) -> date | None:
        if self.frequency is None or self.numbers is None:
            return None
        return self.frequency.day_at(int(self.numbers[period]), 0)

    def period_of(self, slots: ArrayLike) -> Array:
        """The period that each of these slots is in."""
        return np.searchsorted(self.starts, np.asarray(slots), side="right") - 1

    def slots_of(self, period: int) -> slice:
        """A period's slots. The one after the last complete period has those that are left."""
        after = self.starts[period + 1] if period < self.periods else self.slots
        return slice(int(self.starts[period]), int(after))

    def days_of(self, first: int, last: int) -> tuple[date, date] | None:
        """The first and last day of the slots from `first` to `last`, or None without dates."""
        if self.frequency is None or self.numbers is None or self.slot_days is None:
            return None
        if not self.slots_are_periods:
            return day_of(self.slot_days[first]), day_of(self.slot_days[last])
        start, after = self.frequency.first_day([self.numbers[first], self.numbers[last] + 1])
        return day_of(start), day_of(after - 1)

    def name_of(self, slot: int) -> str:
        """Name a slot for a message: by its date in the file, or else by its period's number."""
        if self.slot_days is not None:
            return day_of(self.slot_days[slot]).isoformat()
        return f"{self.unit} {self.period_of(slot) + 1} of {self.periods}"
