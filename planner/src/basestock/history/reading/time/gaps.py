"""Days or periods with no row."""

import numpy as np

from basestock.tables import counted

from ...calendar import day_of
from ...flags import Flags, as_words
from ...questions import Question
from ..options import ReadingOptions
from .dating import SaleDays
from .periods import gap_flags
from .slots import DistinctDays, Slots


def refuse_gaps(
    slots: Slots,
    days: DistinctDays,
    dating: SaleDays,
    options: ReadingOptions,
    may_be_rows: bool,
) -> None:
    """Raise for a slot with no row at all. One with an empty cell is refused later, by its row."""
    complete = slots.calendar.starts[-1]
    accounted_for = slots.having(days.with_rows) | slots.skipped(options.skip)
    if not slots.are_totals:
        accounted_for |= slots.having(np.arange(days.last + 1, slots.last + 1))
    absent = np.flatnonzero(~accounted_for[:complete])
    if not len(absent):
        return
    unit = str(slots.frequency.unit) if slots.are_totals else "day"
    if slots.are_totals:
        day = day_of(slots.frequency.first_day(slots.numbers[absent[0]]))
        first = f"{day:%Y-%m}" if unit == "month" else f"the week of {day} ({day:%G-W%V})"
    else:
        first = str(day_of(slots.frequency.first_day(slots.numbers[0]) + absent[0]))
    if not dating.is_real:
        first = f"{unit} {absent[0] + 1} of the table"
    text = f"no row for {first} ({counted(len(absent), f'missing {unit}')} in all)"
    flags: Flags = gap_flags(dating) if slots.are_totals else {"missing_days_closed": True}
    text += f"; if nothing was sold then, give {as_words(flags)}"
    if may_be_rows and (
        not dating.is_real or (not slots.are_totals and 2 * len(absent) > complete)
    ):
        text += "; if each row is a whole period, give --period row"
    raise Question(text, flags)
