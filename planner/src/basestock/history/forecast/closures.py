"""Weeks in which the whole shop sold nothing. They say nothing about any product's demand.

A pause is a run of slots in which no product sold. It is a closure, over or not, if:

- it follows the shop's first sale, and has lasted from 14 to 97 days. A shorter one is a long
  weekend, and a longer one an off season, which a stray sale does not cut in two;
- it is over, or else no off season was under way a year ago or began within four weeks of then;
- the median week sells three products or more, since one or two may just be out of stock;
- its chance is below 1 in 10,000, so that it is no quiet spell in intermittent demand;
- pausing is not the shop's way of trading. One that ships on ten days of each month, or lives on
  occasional orders, is not closed on the other days.

A pause that fails only the last test is doubtful: its zeros count, and a warning names it.
In monthly totals, months stand in for weeks. --period row has no closures.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from basestock.checks import Array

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
_MOST_PAUSED = 1 / 3
_MOST_PAUSED_IN_MONTHS = 1 / 8  # monthly totals hide the pauses that do not fill a whole month
_MOST_EMPTY_WEEKS = 1 / 8  # outside the pauses; a shop with more lives on occasional orders
_NO_CHANCE = 1e-4  # small, since each week of the history is another try


@dataclass(frozen=True)
class _OpenWeeks:
    """How a shop sells in the weeks outside its pauses. In monthly totals, months stand in."""

    slots: int  # in a week
    totals: Array  # of all products, in each week
    chance_of_no_sale: float  # in a week, if each product sold independently of the others

    @property
    def empty_share(self) -> float:
        return float(np.mean(self.totals == 0))

    @property
    def chance_of_no_order(self) -> float:
        """The chance of an empty week, if the products are ordered together.

        Orders of one size that arrive at random leave exp(−mean²/variance) of the weeks empty. Any
        more empty weeks than that are weeks off, and not chance.
        """
        variance = self.totals.var()
        explained = math.exp(-(self.totals.mean() ** 2) / variance) if variance else 0
        return min(self.empty_share, explained)

    def too_long_for(self, chance: float, pauses: list[range]) -> list[range]:
        """The pauses that this `chance` of an empty week does not explain."""
        return [pause for pause in pauses if chance ** (len(pause) / self.slots) < _NO_CHANCE]


def find_closures(table: DemandTable) -> tuple[list[range], list[range]]:
    """Return the slots of each closure, and those of each doubtful one."""
    calendar = table.calendar
    pauses = find_pauses(table)
    if not pauses:
        return [], []
    off_seasons = _off_seasons(table, pauses)
    # Before its first sale, a shop has not opened yet.
    short = [each for each in pauses if each.start > 0 and not _is_in(each.start, off_seasons)]
    weeks = _open_weeks(table, pauses) if short else None
    if weeks is None:
        return [], []
    possible = weeks.too_long_for(weeks.chance_of_no_sale, short)
    is_often_empty = weeks.empty_share > _MOST_EMPTY_WEEKS
    if is_often_empty:
        possible = weeks.too_long_for(weeks.empty_share, possible)
    # A pause that is not over may yet become an off season, as it did last year.
    if paused_a_year_before(calendar.slots - 1, off_seasons, calendar):
        possible = [pause for pause in possible if pause.stop < calendar.slots]
    if has_yearly_season(calendar.period, calendar.periods):
        possible = _without_yearly_ones(possible, pauses, calendar)
    if is_often_empty or not _are_rare(short, pauses, calendar):
        return [], possible
    closures = weeks.too_long_for(weeks.chance_of_no_order, possible)
    return closures, [pause for pause in possible if pause not in closures]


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


def _open_weeks(table: DemandTable, pauses: list[range]) -> _OpenWeeks | None:
    """Describe the weeks outside these pauses. Return None if the shop sells too seldom to tell."""
    span = max(round(_WEEK / table.calendar.days_per_slot), 1)
    starts = np.arange(0, table.calendar.slots, span)
    is_paused = np.zeros(table.calendar.slots, bool)
    for pause in pauses:
        is_paused[pause.start : pause.stop] = True

    def by_week(slots: Array) -> Array:
        return np.logical_or.reduceat(slots, starts, axis=-1)

    is_sale = table.sold > 0
    selling = by_week(is_sale)
    products = selling.sum(axis=0)
    has_opened = products.cumsum() > 0
    is_known = by_week(~np.isnan(table.sold)).any(axis=0)
    is_open = is_known & ~by_week(is_paused)
    if not is_open.any() or np.median(products[is_known & has_opened]) < _FEWEST_PRODUCTS:
        return None
    totals = np.add.reduceat(table.sold.sum(axis=0, where=is_sale), starts)
    chances_of_a_sale = selling[:, is_open].sum(axis=1) / (is_open.sum() + 0.5)
    return _OpenWeeks(span, totals[is_open], float(np.prod(1 - chances_of_a_sale)))
