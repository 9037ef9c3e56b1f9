"""Warnings about a time in which nothing at all sold. Each holds for every product."""

from datetime import date, timedelta

from basestock.tables import counted

from ..calendar import Calendar, day_of
from ..demand.table import DemandTable
from ..forecast.closures import find_pauses, is_recent, paused_a_year_before, without_closures
from ..forecast.discontinued import last_sale_of_all
from ..forecast.season import cycle
from .warning import PlanWarning, about_the_file


def warnings_about_closures(
    table: DemandTable, closures: list[range], last_row: int
) -> list[PlanWarning]:
    """Name the recent closures, and closing zeros that are none.

    `last_row` is the last slot that the file has a row for. Zeros after it come from --end, so they
    cannot be periods that are still to come.
    """
    calendar = table.calendar
    found = [
        f"nothing at all sold, {_taken_as_closed(calendar, closure)}"
        for closure in closures
        if is_recent(closure, calendar) and closure.stop < calendar.slots
    ]
    if closures and closures[-1].stop == calendar.slots:
        latest = closures[-1]
        text = _still_closed(calendar, latest)
        if last_row >= latest.start and _may_be_to_come(calendar):
            text += _if_still_to_come(calendar, latest.start - 1)
        return about_the_file([*found, text])
    last = last_sale_of_all(without_closures(table, closures))
    if last is not None:
        text = f"{_nothing_since(calendar, last)}, and the forecast follows those zeros"
        if last_row > last and not _is_as_last_year(table, last):
            text += _if_still_to_come(calendar, last)
        found.append(text)
    return about_the_file(found)


def warnings_about_doubtful_closures(calendar: Calendar, pauses: list[range]) -> list[PlanWarning]:
    """Name the latest of these pauses, which may be holidays or the shop's way of trading."""
    if not pauses:
        return []
    first, last = _first_and_last(calendar, pauses[-1])
    text = f"nothing at all sold from {first} to {last}"
    remedy = f"give --skip {first}..{last}"
    if len(pauses) > 1:
        text += f", nor in {counted(len(pauses) - 1, 'earlier pause')}"
        remedy += " and the same for the others"
    if calendar.frequency is None:
        remedy = "add dates, and give --skip"
    effect = "this shop's sales come and go, so the forecast counts those zeros"
    condition = "if they were holidays, and the order is for a time without any"
    return about_the_file([f"{text}; {effect}; {condition}, {remedy}"])


def _still_closed(calendar: Calendar, closure: range) -> str:
    return (
        f"{_nothing_since(calendar, closure.start - 1)}, {_taken_as_closed(calendar, closure)}; "
        "the orders are for a shop that is open again"
    )


def _nothing_since(calendar: Calendar, last_sale: int) -> str:
    return f"nothing at all has sold since {calendar.name_of(last_sale)}"


def _taken_as_closed(calendar: Calendar, closure: range) -> str:
    first, last = _first_and_last(calendar, closure)
    return f"so the shop is taken as closed from {first} to {last}, which the forecast leaves out"


def _first_and_last(calendar: Calendar, pause: range) -> tuple[date, date] | tuple[str, str]:
    names = calendar.name_of(pause[0]), calendar.name_of(pause[-1])
    return calendar.days_of(pause[0], pause[-1]) or names


def _may_be_to_come(calendar: Calendar) -> bool:
    """Whether the history runs into the future, or is a table of totals that ends with a year."""
    days = calendar.days_of(calendar.slots - 1, calendar.slots - 1)
    if days is None:
        return calendar.period != "day" and calendar.slots % cycle(calendar.period) == 0
    return bool(days[1] > date.today() or (calendar.has_monthly_totals and days[1].month == 12))


def _is_as_last_year(table: DemandTable, last_sale: int) -> bool:
    """Whether the shop had the same pause a year earlier, as a canteen has each summer."""
    earlier = [pause for pause in find_pauses(table) if pause.stop <= last_sale]
    ends = last_sale + 1, table.calendar.slots - 1
    return bool(earlier) and all(paused_a_year_before(end, earlier, table.calendar) for end in ends)


def _if_still_to_come(calendar: Calendar, last_sale: int) -> str:
    remedy = "leave them out"
    if calendar.slot_days is not None:
        end = day_of(calendar.slot_days[last_sale])
        if calendar.slots_are_periods and (following := calendar.first_day(last_sale + 1)):
            end = following - timedelta(1)
        remedy = f"give --end {end}"
    elif calendar.period != "row":
        remedy += ", since --end needs dates"
    return f"; if they are periods still to come, {remedy}"
