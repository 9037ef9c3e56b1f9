"""What a calendar lacks: days or periods with no row, and a last one that is not over."""

from datetime import date

import numpy as np

from ....tables import counted
from ...flags import as_words, refusal
from ..options import ReadingOptions
from .calendar import Clock, day_of
from .dating import SaleDays
from .periods import gap_flags
from .slots import DistinctDays, Slots
from .strays import far_date


def doubts_about_last_day(days: DistinctDays) -> list[str]:
    """Say so if the last day was left out for stopping early."""
    if not days.cut_short_at:
        return []
    day = day_of(days.last)
    return [
        f"the rows of {day} stop at {days.cut_short_at}, well before the usual closing time, so "
        f"that day is left out; if it is a whole day, give --end {day}"
    ]


def doubts_about_future(days: DistinctDays, dating: SaleDays, clock: Clock) -> list[str]:
    """Warn of rows dated after today. `clock` counts days, or the periods of totals."""
    dates = days.inside()
    now = clock.number(date.today().toordinal())
    if not (dating.is_real and (clock.number(dates) > now).any()):
        return []
    text = f"rows are dated after today, up to {day_of(dates[-1])}, and count as past sales"
    ends = clock.first_day(clock.number(np.intersect1d(dates, days.of_sales_rows)) + 1) - 1
    past = ends[ends <= date.today().toordinal()]
    if not len(past):
        return [f"{text}; check their years, and --date-column"]
    return [f"{text}; if they are still to come, give --end {day_of(past[-1])}"]


def doubts_about_last_total(slots: Slots, options: ReadingOptions) -> list[str]:
    """Warn if the last total is for the current week or month, which is not over."""
    is_current = slots.numbers[-1] == slots.clock.number(date.today().toordinal())
    if not (slots.are_totals and slots.calendar.clock and is_current and not options.end):
        return []
    end = day_of(slots.clock.first_day(slots.numbers[-1]) - 1)
    return [
        f"the last total is for this {slots.clock.unit}, which is not over, and is taken as "
        f"whole; to leave it out, give --end {end}"
    ]


def refuse_gaps(
    slots: Slots,
    days: DistinctDays,
    dating: SaleDays,
    options: ReadingOptions,
    may_be_rows: bool,
    causes: list[str],
) -> None:
    """Raise for a slot with no row at all. One with an empty cell is refused later, by its row.

    `causes` are the warnings of rows after today, which may explain the gap.
    """
    complete = slots.calendar.starts[-1]
    accounted_for = slots.having(days.with_rows) | slots.skipped(options.skip)
    if not slots.are_totals:
        accounted_for |= slots.having(np.arange(days.last + 1, slots.last + 1))
    absent = np.flatnonzero(~accounted_for[:complete])
    if not len(absent):
        return
    unit = str(slots.clock.unit) if slots.are_totals else "day"
    if slots.are_totals:
        day = day_of(slots.clock.first_day(slots.numbers[absent[0]]))
        first = f"{day:%Y-%m}" if unit == "month" else f"the week of {day} ({day:%G-W%V})"
    else:
        first = str(day_of(slots.clock.first_day(slots.numbers[0]) + absent[0]))
    if not dating.is_real:
        first = f"{unit} {absent[0] + 1} of the table"
    text = f"no row for {first} ({counted(len(absent), f'missing {unit}')} in all)"
    about_slip, flags = far_date(days.inside()) if dating.is_real else ("", {})
    if about_slip:
        raise refusal(f"{text}; {about_slip}", **flags)
    flags = gap_flags(dating) if slots.are_totals else {"missing_days_closed": True}
    text += f"; if nothing was sold then, give {as_words(flags)}"
    if not slots.are_totals and 2 * len(absent) > complete and may_be_rows:
        text += "; if each row is a whole period, give --period row"
    raise refusal("; ".join([text, *causes]), **flags)
