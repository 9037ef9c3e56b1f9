"""Warnings about a time in which nothing at all sold. Each holds for every product."""

from datetime import date

from basestock.tables import counted

from ..calendar import Calendar
from ..demand.table import DemandTable
from ..forecast.closures import is_recent, without_closures
from ..forecast.discontinued import last_sale_of_all
from .warning import PlanWarning, about_the_file


def warnings_about_closures(table: DemandTable, closures: list[range]) -> list[PlanWarning]:
    """Name the recent closures, and closing zeros that are none."""
    calendar = table.calendar
    found = [
        f"nothing at all sold, {_taken_as_closed(calendar, closure)}"
        for closure in closures
        if is_recent(closure, calendar) and closure.stop < calendar.slots
    ]
    if closures and closures[-1].stop == calendar.slots:
        return about_the_file([*found, _still_closed(calendar, closures[-1])])
    last = last_sale_of_all(without_closures(table, closures))
    if last is not None:
        found.append(f"{_nothing_since(calendar, last)}, and the forecast follows those zeros")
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
