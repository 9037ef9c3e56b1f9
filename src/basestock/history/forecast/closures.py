"""Weeks in which the whole shop sold nothing. They say nothing about any product's demand."""

from dataclasses import replace

import numpy as np

from ...checks import Array
from ..demand.table import DemandTable
from ..reading.time.calendar import Calendar
from .years import YEAR

# In days:
_WEEK = 7
_SHORTEST_CLOSURE = 2 * _WEEK
_SHORTEST_OFF_SEASON = 14 * _WEEK  # three months with the weekends around them are still less
_LEEWAY = 4 * _WEEK  # by which an off season may begin earlier than it did last year

_FEWEST_PRODUCTS = 3  # in a usual week; one or two may just be out of stock
_MOST_EMPTY_WEEKS = 1 / 8  # outside the pauses; a shop with more lives on occasional orders
_NO_CHANCE = 1e-4  # small, since each week of the history is another try


def find_closures(table: DemandTable) -> list[range]:
    """Return the slots of each pause that is a closure, and neither chance nor an off season."""
    calendar = table.calendar
    pauses = find_pauses(table)
    if not pauses:
        return []
    days = days_in_a_slot(calendar)
    off_seasons = [pause for pause in pauses if len(pause) * days >= _SHORTEST_OFF_SEASON]
    # Before its first sale, a shop has not opened yet.
    short = [pause for pause in pauses if pause.start > 0 and pause not in off_seasons]
    if not short:
        return []
    chance, span = _chance_of_an_empty_week(table, pauses)
    closures = [pause for pause in short if chance ** (len(pause) / span) < _NO_CHANCE]
    # A pause that is not over may yet become an off season, as it did last year.
    if paused_a_year_before(calendar.slots - 1, off_seasons, calendar):
        return [closure for closure in closures if closure.stop < calendar.slots]
    return closures


def without_closures(table: DemandTable, closures: list[range]) -> DemandTable:
    """Return the table with these slots unknown, as --skip would make them."""
    if not closures:
        return table
    sold = table.sold.copy()
    for closure in closures:
        sold[:, closure.start : closure.stop] = np.nan
    return replace(table, sold=sold)


def find_pauses(table: DemandTable) -> list[range]:
    """Return the runs of slots without any sale that have two weeks or more of known zeros."""
    if table.calendar.period == "row":  # a row may be any length of time
        return []
    shortest = _SHORTEST_CLOSURE / days_in_a_slot(table.calendar)
    highest = np.fmax.reduce(table.sold, axis=0)  # NaN if no product's sales are known
    edges = np.flatnonzero(np.diff(highest > 0, prepend=True, append=True))
    runs = edges.reshape(-1, 2)
    return [
        range(start, stop)
        for start, stop in runs[runs[:, 1] - runs[:, 0] >= shortest].tolist()
        if np.count_nonzero(highest[start:stop] == 0) >= shortest
    ]


def paused_a_year_before(slot: int, pauses: list[range], calendar: Calendar) -> bool:
    """Whether one of these pauses was under way a year before this slot, or was about to begin."""
    days = days_in_a_slot(calendar)
    then = slot - round(YEAR["day"] / days)
    leeway = round(_LEEWAY / days)
    return any(pause.start - leeway <= then < pause.stop for pause in pauses)


def days_in_a_slot(calendar: Calendar) -> float:
    """1, or the length of a period if the file has only period totals."""
    return YEAR["day"] / YEAR[calendar.period] if calendar.starts[1] == 1 else 1


def _chance_of_an_empty_week(table: DemandTable, pauses: list[range]) -> tuple[float, int]:
    """The chance that an open shop sells nothing for a week, and the number of slots in a week.

    The chance is 1 for a shop that sells too seldom to tell. In monthly totals, months stand in.
    """
    span = max(round(_WEEK / days_in_a_slot(table.calendar)), 1)
    is_paused = np.zeros(table.calendar.slots, bool)
    for pause in pauses:
        is_paused[pause.start : pause.stop] = True

    def by_week(slots: Array) -> Array:
        return np.logical_or.reduceat(slots, np.arange(0, slots.shape[-1], span), axis=-1)

    selling = by_week(table.sold > 0)
    products = selling.sum(axis=0)
    has_opened = products.cumsum() > 0
    is_known = by_week(~np.isnan(table.sold)).any(axis=0)
    is_open = is_known & ~by_week(is_paused)
    if not is_open.any() or np.median(products[is_known & has_opened]) < _FEWEST_PRODUCTS:
        return 1, span
    if np.mean(products[is_open] == 0) > _MOST_EMPTY_WEEKS:
        return 1, span
    chances_of_a_sale = selling[:, is_open].sum(axis=1) / (is_open.sum() + 0.5)
    return float(np.prod(1 - chances_of_a_sale)), span
