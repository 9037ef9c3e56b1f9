"""What a calendar lacks: days or periods with no row, and a last one that is not over."""

from datetime import date

import numpy as np

from basestock.tables import counted

from ...calendar import Frequency, day_of
from ...flags import as_words
from ...questions import Question
from ..options import ReadingOptions
from .dating import SaleDays
from .outlying_dates import outlying_date
from .periods import gap_flags
from .slots import DistinctDays, Slots


def warnings_about_last_day(days: DistinctDays) -> list[str]:
    """Say so if the last day was left out for stopping early."""
    if not days.cut_short_at:
        return []
    day = day_of(days.last)
    return [
        f"the rows of {day} stop at {days.cut_short_at}, well before the usual closing time, so "
        f"that day is left out; if it is a whole day, give --end {day}"
    ]


def _latest_today() -> int:
    """Tomorrow, which is today in a time zone that is ahead."""
    return date.today().toordinal() + 1


def warnings_about_future(days: DistinctDays, dating: SaleDays, frequency: Frequency) -> list[str]:
    """Warn of rows dated after today. `frequency` counts days, or the periods of totals."""
    dates = days.inside()
    now = frequency.number(_latest_today())
    if not (dating.is_real and (frequency.number(dates) > now).any()):
        return []
    text = f"rows are dated after today, up to {day_of(dates[-1])}, and count as past sales"
    ends = frequency.first_day(frequency.number(np.intersect1d(dates, days.of_sales_rows)) + 1) - 1
    past = ends[ends <= date.today().toordinal()]
    if not len(past):
        return [f"{text}; check their years, and --date-column"]
    return [f"{text}; if they are still to come, give --end {day_of(past[-1])}"]


def warnings_about_last_total(slots: Slots, options: ReadingOptions) -> list[str]:
    """Warn if the last total is for the current week or month, which is not over."""
    is_current = slots.numbers[-1] in slots.frequency.number([_latest_today() - 1, _latest_today()])
    if not (slots.are_totals and slots.calendar.frequency and is_current and not options.end):
        return []
    end = day_of(slots.frequency.first_day(slots.numbers[-1]) - 1)
    return [
        f"the last total is for this {slots.frequency.unit}, which is not over, and is taken as "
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
    unit = str(slots.frequency.unit) if slots.are_totals else "day"
    if slots.are_totals:
        day = day_of(slots.frequency.first_day(slots.numbers[absent[0]]))
        first = f"{day:%Y-%m}" if unit == "month" else f"the week of {day} ({day:%G-W%V})"
    else:
        first = str(day_of(slots.frequency.first_day(slots.numbers[0]) + absent[0]))
    if not dating.is_real:
        first = f"{unit} {absent[0] + 1} of the table"
    text = f"no row for {first} ({counted(len(absent), f'missing {unit}')} in all)"
    about_outlier, flags = outlying_date(days.inside()) if dating.is_real else ("", {})
    if about_outlier:
        raise Question(f"{text}; {about_outlier}", flags)
    flags = gap_flags(dating) if slots.are_totals else {"missing_days_closed": True}
    text += f"; if nothing was sold then, give {as_words(flags)}"
    if not slots.are_totals and 2 * len(absent) > complete and may_be_rows:
        text += "; if each row is a whole period, give --period row"
    raise Question("; ".join([text, *causes]), flags)
