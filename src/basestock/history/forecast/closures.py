"""Weeks in which the whole shop sold nothing. They say nothing about any product's demand.

A pause is a run of slots in which no product sold. It is a closure, over or not, if:

- it follows the shop's first sale, and has lasted from 14 to 97 days. A shorter one is a long
  weekend, and a longer one an off season, which a stray sale does not cut in two;
- pauses are rare. A shop that ships on ten days of each month is not closed on the others;
- it is over, or else no off season was under way a year ago or began within four weeks of then;
- the median week sells three products or more, since one or two may just be out of stock;
- its chance is below 1 in 10,000, so that it is no quiet spell in intermittent demand.

In monthly totals, months stand in for weeks. --period row has no closures.
"""

from dataclasses import replace

import numpy as np

from ...checks import Array
from ..calendar import YEAR, Calendar
from ..demand.table import DemandTable
from .arrays import runs_of
from .season import has_yearly_season

# In days:
_WEEK = 7
_SHORTEST_CLOSURE = 2 * _WEEK
_SHORTEST_OFF_SEASON = 14 * _WEEK  # three months with the weekends around them are still less
_LEEWAY = 4 * _WEEK  # by which an off season may begin earlier than it did last year
_EARLY_REOPENING = 2 * _WEEK  # by which a yearly closure may end sooner
_RECENT = 62  # since a closure ended

_FEWEST_PRODUCTS = 3  # in a usual week; one or two may just be out of stock
# The share of the time that a shop's other pauses may take. With more, pausing is its rhythm.
_MOST_PAUSED = 1 / 4
_MOST_PAUSED_IN_MONTHS = 1 / 8  # monthly totals hide the pauses that do not fill a whole month
_NO_CHANCE = 1e-4  # small, since each week of the history is another try


def find_closures(table: DemandTable) -> list[range]:
    """Return the slots of each pause that is a closure, and neither chance nor the season."""
    calendar = table.calendar
    pauses = find_pauses(table)
    if not pauses:
        return []
    off_seasons = _off_seasons(table, pauses)
    # Before its first sale, a shop has not opened yet.
    short = [each for each in pauses if each.start > 0 and not _is_in(each.start, off_seasons)]
    if not short or not _are_rare(short, pauses, calendar):
        return []
    chance, span = _chance_of_an_empty_week(table, pauses)
    closures = [pause for pause in short if chance ** (len(pause) / span) < _NO_CHANCE]
    # A pause that is not over may yet become an off season, as it did last year.
    if paused_a_year_before(calendar.slots - 1, off_seasons, calendar):
        closures = [closure for closure in closures if closure.stop < calendar.slots]
    if has_yearly_season(calendar.period, calendar.periods):
        closures = _without_yearly_ones(closures, pauses, calendar)
    return closures


def is_recent(closure: range, calendar: Calendar) -> bool:
    """Whether a closure goes on, or ended in the last two months."""
    return (calendar.slots - closure.stop) * calendar.days_per_slot <= _RECENT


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
    shortest = _SHORTEST_CLOSURE / table.calendar.days_per_slot
    highest = np.fmax.reduce(table.sold, axis=0)  # NaN if no product's sales are known
    return [
        range(start, stop)
        for start, stop in runs_of(~(highest > 0))
        if stop - start >= shortest and np.count_nonzero(highest[start:stop] == 0) >= shortest
    ]


def paused_a_year_before(slot: int, pauses: list[range], calendar: Calendar) -> bool:
    """Whether one of these pauses was under way a year before this slot, or was about to begin."""
    days = calendar.days_per_slot
    then = slot - round(YEAR["day"] / days)
    leeway = round(_LEEWAY / days)
    return any(pause.start - leeway <= then < pause.stop for pause in pauses)


def _is_in(slot: int, pauses: list[range]) -> bool:
    return any(slot in pause for pause in pauses)


def _are_rare(short: list[range], pauses: list[range], calendar: Calendar) -> bool:
    """Whether the `short` pauses are exceptions. The shop's longest pause does not count."""
    longest = max((pause for pause in pauses if pause.start > 0), key=len)
    paused = sum(len(pause) for pause in short if pause != longest)
    trading = calendar.slots - sum(map(len, pauses))
    most = _MOST_PAUSED_IN_MONTHS if calendar.has_monthly_totals else _MOST_PAUSED
    return paused <= most * (paused + trading)


def _off_seasons(table: DemandTable, pauses: list[range]) -> list[range]:
    """The long pauses. Two count as one if they lie under half a usual week's sales apart."""
    days = table.calendar.days_per_slot
    sales = np.count_nonzero(table.sold > 0, axis=0)
    open_slots = table.calendar.slots - sum(map(len, pauses))
    usual_week = sales.sum() / max(open_slots, 1) * _WEEK / days
    joined = pauses[:1]
    for pause in pauses[1:]:
        if sales[joined[-1].stop : pause.start].sum() < usual_week / 2:
            joined[-1] = range(joined[-1].start, pause.stop)
        else:
            joined.append(pause)
    return [pause for pause in joined if len(pause) * days >= _SHORTEST_OFF_SEASON]


def _without_yearly_ones(
    closures: list[range], pauses: list[range], calendar: Calendar
) -> list[range]:
    """Leave a closure that comes each year to the season, so that it is foreseen.

    Its end may move. So it stays a closure, in all years, from two weeks before the earlier years'
    reopening until two months after this year's.
    """
    days = calendar.days_per_slot
    year = YEAR["day"] / days

    def share_a_time_of_year(one: range, other: range) -> bool:
        lag = round(round((one.start - other.start) / year) * year)
        return one.start - lag < other.stop and other.start < one.stop - lag

    def is_yearly(closure: range) -> bool:
        return any(share_a_time_of_year(closure, each) for each in pauses if each != closure)

    reopening = [closure for closure in closures if is_recent(closure, calendar)]
    soon = calendar.slots + round(_EARLY_REOPENING / days)
    in_earlier_years = [soon - round(years * year) for years in (1, 2)]
    if all(_is_in(slot, pauses) for slot in in_earlier_years if slot >= 0):
        reopening = [closure for closure in reopening if closure.stop < calendar.slots]
    return [
        closure
        for closure in closures
        if not is_yearly(closure) or any(share_a_time_of_year(closure, each) for each in reopening)
    ]


def _chance_of_an_empty_week(table: DemandTable, pauses: list[range]) -> tuple[float, int]:
    """The chance that an open shop sells nothing for a week, and the number of slots in a week.

    The chance is 1 for a shop that sells too seldom to tell. In monthly totals, months stand in.
    """
    span = max(round(_WEEK / table.calendar.days_per_slot), 1)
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
    chances_of_a_sale = selling[:, is_open].sum(axis=1) / (is_open.sum() + 0.5)
    # Products that are ordered together leave more weeks empty than independent ones would.
    seen = np.mean(products[is_open] == 0)
    return float(max(np.prod(1 - chances_of_a_sale), seen)), span
